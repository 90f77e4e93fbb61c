//! `acofast._core`: a thin, private layer over `acofast-core`.

use pyo3::prelude::*;

mod bundled;
mod focused;
mod paper;
mod problem;
mod proposer;
mod reading;
mod remote;
mod search;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(bundled::bundled, module)?)?;
    module.add_class::<paper::Colony>()?;
    module.add_class::<paper::ColonyGeneration>()?;
    module.add_class::<focused::DayFacts>()?;
    module.add_class::<focused::FocusedEngine>()?;
    module.add_class::<remote::FocusedHelper>()?;
    module.add_class::<problem::Problem>()?;
    module.add_class::<proposer::Proposer>()?;
    module.add_class::<search::Score>()?;
    module.add_class::<search::Watch>()?;
    Ok(())
}
