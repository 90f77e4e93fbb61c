//! The default engine.

use std::sync::Arc;

use acofast_core::focused::{self, CRITERIA, Settings, Swarm};
use pyo3::prelude::*;

use crate::problem::Problem;
use crate::remote::{self, RegionData};
use crate::search::{Routes, Score, Watch, from_python, to_python};

#[derive(FromPyObject)]
pub struct Params {
    removed: f64,
    string_length: usize,
    blink: f64,
    tail_swaps: f64,
    elimination: bool,
    penalties: bool,
    vectors: bool,
}

impl From<Params> for Settings {
    fn from(params: Params) -> Self {
        Self {
            removed: params.removed,
            string_length: params.string_length,
            blink: params.blink,
            tail_swaps: params.tail_swaps,
            elimination: params.elimination,
            penalties: params.penalties,
            vectors: params.vectors,
        }
    }
}

type Groups = [usize; CRITERIA.len()];

#[derive(FromPyObject)]
pub struct SwarmData {
    ants: usize,
    shares: Groups,
    temperature: (f64, f64),
    tolerance: f64,
    strict: bool,
    crowding: f64,
}

pub fn swarm(
    SwarmData { ants, shares, temperature, tolerance, strict, crowding }: SwarmData,
) -> Swarm {
    let groups = shares.into_iter().enumerate();
    let criteria = groups.flat_map(|(group, share)| std::iter::repeat_n(group, share)).collect();
    Swarm { ants, criteria, temperature, tolerance, strict, crowding }
}

#[pyclass(frozen, get_all, module = "acofast._core")]
pub struct FocusedGeneration {
    best: Score,
    improved: bool,
}

impl From<focused::Generation> for FocusedGeneration {
    fn from(focused::Generation { best, improved }: focused::Generation) -> Self {
        Self { best: best.into(), improved }
    }
}

#[pyclass(module = "acofast._core")]
pub struct FocusedEngine(focused::Engine);

#[pymethods]
impl FocusedEngine {
    #[new]
    fn new(
        py: Python<'_>,
        problem: &Problem,
        params: Params,
        seed: u64,
        threads: usize,
        initial: Routes,
        watch: &Watch,
    ) -> PyResult<Self> {
        let initial = from_python(initial);
        let (problem, settings) = (Arc::clone(&problem.0), params.into());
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

    #[getter]
    fn hopeless(&self) -> usize {
        self.0.hopeless()
    }

    #[getter]
    fn fewest_vehicles(&self) -> usize {
        self.0.fewest_vehicles()
    }

    #[getter]
    fn inner_leg(&self) -> f64 {
        self.0.inner_leg()
    }

    #[getter]
    fn is_untimed(&self) -> bool {
        self.0.is_untimed()
    }

    #[getter]
    fn effort(&self) -> f64 {
        self.0.effort()
    }

    #[getter]
    fn fullness(&self) -> f64 {
        self.0.fullness()
    }

    fn take_wins(&mut self) -> Groups {
        self.0.take_wins()
    }

    fn best_routes(&self) -> Routes {
        to_python(&self.0.best_routes())
    }

    fn advance(
        &mut self,
        py: Python<'_>,
        data: SwarmData,
        watch: &Watch,
    ) -> PyResult<FocusedGeneration> {
        watch.over(py, |watch| self.0.advance(&swarm(data), watch).into())
    }

    fn squeeze(
        &mut self,
        py: Python<'_>,
        data: SwarmData,
        watch: &Watch,
    ) -> PyResult<FocusedGeneration> {
        watch.over(py, |watch| self.0.squeeze(&swarm(data), watch).into())
    }

    fn follow_trail(
        &mut self,
        py: Python<'_>,
        data: SwarmData,
        ants: usize,
        spacing: f64,
        watch: &Watch,
    ) -> PyResult<FocusedGeneration> {
        watch.over(py, |watch| self.0.follow_trail(&swarm(data), ants, spacing, watch).into())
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

    fn take_back(&mut self, regions: Vec<RegionData>) -> FocusedGeneration {
        self.0.take_back(regions.into_iter().map(remote::region).collect()).into()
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
