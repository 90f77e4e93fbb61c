//! The paper's colony, a generation per call.

use acofast_core::paper::guide::Criterion;
use acofast_core::paper::moves::Kind;
use acofast_core::paper::mutation::Mutation;
use acofast_core::paper::probe::Step;
use acofast_core::paper::{self, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::problem::Problem;
use crate::reading::record;
use crate::search::{Routes, Score, Watch, to_python};

fn moves_named(name: &str) -> PyResult<&'static [Kind]> {
    Ok(match name {
        "none" => &[],
        "exchange" => &[Kind::Exchange],
        "one_move" => &[Kind::OneMove],
        "two_opt" => &[Kind::TwoOpt],
        "all" => &Kind::ALL,
        _ => return Err(PyValueError::new_err(format!("no moves are called {name}"))),
    })
}

fn settings_from(values: &Bound<'_, PyAny>) -> PyResult<Settings> {
    Ok(record!(values => Settings {
        ants, alpha, beta, evaporation, deposit, initial_trail, trail_floor, selection,
        shortlist_size, shortlist_boost, elimination, excess_size, early_fitness, carry_vehicles,
        repeat_weight, mutations, elite, vectors;
        moves: moves_named(&values.get_item("moves")?.extract::<String>()?)?,
    }))
}

/// Criteria are numbered in the order of the groups.
#[pyclass(frozen, get_all, module = "acofast._core")]
pub struct ColonyGeneration {
    improved: bool,
    best_criterion: usize,
    worst_criterion: usize,
}

#[pyclass(module = "acofast._core")]
pub struct Colony(paper::Colony);

#[pymethods]
impl Colony {
    #[new]
    fn new(
        py: Python<'_>,
        problem: &Problem,
        settings: &Bound<'_, PyAny>,
        seed: u64,
        threads: usize,
    ) -> PyResult<Self> {
        let (problem, settings) = (problem.0.clone(), settings_from(settings)?);
        Ok(Self(py.detach(|| paper::Colony::new(problem, settings, seed, threads))))
    }

    fn advance(
        &mut self,
        py: Python<'_>,
        sizes: [usize; 4],
        watch: &Watch,
    ) -> PyResult<ColonyGeneration> {
        let generation = watch.over(py, |watch| self.0.advance(sizes, watch))?;
        Ok(ColonyGeneration {
            improved: generation.improved,
            best_criterion: generation.best_criterion as usize,
            worst_criterion: generation.worst_criterion as usize,
        })
    }

    fn reset_trails(&mut self) {
        self.0.reset_trails();
    }

    fn tabu_search(
        &mut self,
        py: Python<'_>,
        steps: usize,
        tenure: usize,
        watch: &Watch,
    ) -> PyResult<()> {
        watch.over(py, |watch| self.0.tabu_search(steps, tenure, watch))
    }

    fn score(&self) -> Score {
        self.0.score().into()
    }

    fn routes(&self) -> Routes {
        to_python(&self.0.routes())
    }

    // The rest is for tests and benchmarks.

    fn build(&mut self, criterion: usize, ants: usize) -> Vec<Routes> {
        self.0.build(Criterion::ALL[criterion], ants).iter().map(|plan| to_python(plan)).collect()
    }

    fn improve(&mut self, step: &str, routes: Vec<Vec<u16>>) -> PyResult<Routes> {
        let step = match step {
            "eliminate" => Step::Eliminate,
            "interchange" => Step::Mutate(Mutation::Interchange),
            "shift" => Step::Mutate(Mutation::Shift),
            "inverse" => Step::Mutate(Mutation::Inverse),
            moves => Step::Descend(moves_named(moves)?),
        };
        Ok(to_python(&self.0.improve(step, &routes)))
    }

    fn last_generation(&self) -> Vec<Routes> {
        self.0.last_generation().iter().map(|plan| to_python(plan)).collect()
    }

    fn trail(&self) -> Vec<f64> {
        self.0.trail().to_vec()
    }
}
