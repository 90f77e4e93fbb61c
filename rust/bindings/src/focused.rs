//! The default engine.

use std::sync::Arc;

use acofast_core::focused::{self, CRITERIA, Facts, Settings, Swarm};
use pyo3::prelude::*;

use crate::problem::Problem;
use crate::reading::record;
use crate::remote::{self, RegionData};
use crate::search::{Routes, Score, Watch, from_python, to_python};

pub fn settings(params: &Bound<'_, PyAny>) -> PyResult<Settings> {
    let data = params.getattr("__dict__")?;
    Ok(
        record!(data => Settings { removed, string_length, blink, tail_swaps, elimination, penalties, vectors; }),
    )
}

pub fn swarm(swarm: &Bound<'_, PyAny>) -> PyResult<Swarm> {
    let data = swarm.getattr("__dict__")?;
    Ok(record!(data => Swarm { ants, shares, temperature, tolerance, strict, crowding; }))
}

#[pyclass(frozen, get_all, module = "acofast._core")]
pub struct DayFacts {
    hopeless: usize,
    fewest_vehicles: usize,
    fullness: f64,
    is_untimed: bool,
    effort: f64,
}

#[pyclass(module = "acofast._core")]
pub struct FocusedEngine(focused::Engine);

#[pymethods]
impl FocusedEngine {
    #[new]
    fn new(
        py: Python<'_>,
        problem: &Problem,
        params: &Bound<'_, PyAny>,
        seed: u64,
        threads: usize,
        initial: Routes,
        watch: &Watch,
    ) -> PyResult<Self> {
        let initial = from_python(initial);
        let (problem, settings) = (Arc::clone(&problem.0), settings(params)?);
        watch.over(py, |watch| {
            Self(focused::Engine::new(problem, settings, seed, threads, &initial, watch))
        })
    }

    #[getter]
    fn best(&self) -> Score {
        self.0.best_score().into()
    }

    #[getter]
    fn walks(&self) -> usize {
        self.0.walks()
    }

    #[getter]
    fn waiting(&self) -> usize {
        self.0.waiting()
    }

    fn facts(&self) -> DayFacts {
        let Facts { hopeless, fewest_vehicles, fullness, is_untimed, effort } = self.0.facts();
        DayFacts { hopeless, fewest_vehicles, fullness, is_untimed, effort }
    }

    #[getter]
    fn inner_leg(&self) -> f64 {
        self.0.inner_leg()
    }

    fn take_wins(&mut self) -> [usize; CRITERIA.len()] {
        self.0.take_wins()
    }

    fn best_routes(&self) -> Routes {
        to_python(&self.0.best_routes())
    }

    fn advance(&mut self, data: &Bound<'_, PyAny>, watch: &Watch) -> PyResult<()> {
        let swarm = swarm(data)?;
        watch.over(data.py(), |watch| self.0.advance(&swarm, watch))
    }

    fn squeeze(&mut self, data: &Bound<'_, PyAny>, watch: &Watch) -> PyResult<()> {
        let swarm = swarm(data)?;
        watch.over(data.py(), |watch| self.0.squeeze(&swarm, watch))
    }

    fn follow_trail(
        &mut self,
        data: &Bound<'_, PyAny>,
        ants: usize,
        spacing: f64,
        watch: &Watch,
    ) -> PyResult<bool> {
        let swarm = swarm(data)?;
        watch.over(data.py(), |watch| self.0.follow_trail(&swarm, ants, spacing, watch))
    }

    fn top_up(&mut self, py: Python<'_>, watch: &Watch) -> PyResult<bool> {
        watch.over(py, |watch| self.0.top_up(watch))
    }

    fn cram(&mut self, py: Python<'_>, watch: &Watch) -> PyResult<()> {
        watch.over(py, |watch| self.0.cram(watch))
    }

    fn pack(&mut self, py: Python<'_>, steps: usize, watch: &Watch) -> PyResult<bool> {
        watch.over(py, |watch| self.0.pack(steps, watch))
    }

    fn resume(&mut self) {
        self.0.resume();
    }

    fn restart(
        &mut self,
        py: Python<'_>,
        most_routes: Option<usize>,
        watch: &Watch,
    ) -> PyResult<()> {
        watch.over(py, |watch| self.0.restart(most_routes, watch))
    }

    fn eliminate_route(&mut self) {
        self.0.eliminate_route();
    }

    fn lend(&mut self, most: usize) -> Vec<RegionData> {
        self.0.lend(most).into_iter().map(remote::data).collect()
    }

    fn take_back(&mut self, regions: Vec<RegionData>) {
        self.0.take_back(regions.into_iter().map(remote::region).collect());
    }

    fn adopt(&mut self, routes: Routes) {
        self.0.adopt(&from_python(routes));
    }

    fn lay_trail(&mut self) -> Option<Score> {
        self.0.lay_trail().map(Score::from)
    }

    fn reset_trail(&mut self, plans: usize) {
        self.0.reset_trail(plans);
    }
}
