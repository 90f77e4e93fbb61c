//! The default engine's helper on another machine.

use std::sync::Arc;

use acofast_core::focused::{Helper, Part, Region, Share, Units};
use pyo3::prelude::*;

use crate::focused::{settings, swarm};
use crate::problem::Problem;
use crate::search::{Routes, Watch, from_python, to_python};

/// A [`Region`] as a dictionary, which Python only carries.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct RegionData {
    routes: Routes,
    unserved: Vec<usize>,
    spare: Vec<usize>,
    more_routes: usize,
    best: Routes,
    units: [f64; 3],
    lenient: bool,
}

pub fn data(Region { share, units, lenient }: Region) -> RegionData {
    let Share { part: Part { routes, unserved }, spare, more_routes, best } = share;
    let (routes, best) = (to_python(&routes), to_python(&best));
    let units = [units.leg, units.tick, units.stake];
    RegionData { routes, unserved, spare, more_routes, best, units, lenient }
}

pub fn region(data: RegionData) -> Region {
    let RegionData { unserved, spare, more_routes, units: [leg, tick, stake], lenient, .. } = data;
    let (part, best) =
        (Part { routes: from_python(data.routes), unserved }, from_python(data.best));
    let share = Share { part, spare, more_routes, best };
    Region { share, units: Units { leg, tick, stake }, lenient }
}

#[pyclass(module = "acofast._core")]
pub struct FocusedHelper(Helper);

#[pymethods]
impl FocusedHelper {
    #[new]
    fn new(problem: &Problem, params: &Bound<'_, PyAny>, seed: u64) -> PyResult<Self> {
        let (problem, settings) = (Arc::clone(&problem.0), settings(params)?);
        Ok(Self(params.py().detach(|| Helper::new(problem, settings, seed))))
    }

    fn anneal(
        &mut self,
        lent: RegionData,
        ants: &Bound<'_, PyAny>,
        repeats: bool,
        watch: &Watch,
    ) -> PyResult<RegionData> {
        let swarm = swarm(ants)?;
        watch.over(ants.py(), |watch| data(self.0.anneal(region(lent), &swarm, repeats, watch)))
    }
}
