//! Slots for the orders that a plan leaves out.

use acofast_core::problem::Job;
use acofast_core::proposer;
use pyo3::prelude::*;

use crate::problem::Problem;
use crate::search::{Routes, from_python};

type Proposal = (usize, Vec<usize>, f64);

#[pyclass(module = "acofast._core")]
pub struct Proposer(proposer::Proposer);

#[pymethods]
impl Proposer {
    #[new]
    fn new(problem: &Problem, routes: Routes) -> Self {
        Self(proposer::Proposer::new(problem.0.clone(), from_python(routes)))
    }

    fn fits_alone(&self, first: usize, last: usize) -> bool {
        self.0.fits_alone(Job { first, last })
    }

    fn propose(&mut self, first: usize, last: usize, unused: bool) -> Option<Proposal> {
        self.0.propose(Job { first, last }, unused)
    }
}
