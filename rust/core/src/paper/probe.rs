//! The colony's steps one at a time, for tests and benchmarks.

use super::guide::Criterion;
use super::map::{DEPOT, Node};
use super::moves::Kind;
use super::mutation::Mutation;
use super::worker::Worker;
use super::{Colony, to_routes};
use crate::judge::Route;
use crate::watch::Watch;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Eliminate,
    Descend(&'static [Kind]),
    Mutate(Mutation),
}

impl Colony {
    /// The plans that `ants` ants build on today's trails, before any improvement.
    pub fn build(&mut self, criterion: Criterion, ants: usize) -> Vec<Vec<Route>> {
        let (watch, mut walk) = (Watch::unlimited(), Vec::new());
        let mut builder = Worker::new(&self.ground, &watch).builder;
        let (settings, weights) = (&self.ground.settings, &self.trail.weights);
        let build = |_| {
            builder.build(settings, weights, criterion, &mut self.random, &mut walk);
            to_routes(&walk)
        };
        (0..ants).map(build).collect()
    }

    /// What `step` makes of feasible `routes`.
    pub fn improve(&mut self, step: Step, routes: &[Vec<Node>]) -> Vec<Route> {
        let (watch, mut walk) = (Watch::unlimited(), routes.join(&DEPOT));
        let mut worker = Worker::new(&self.ground, &watch);
        worker.plan.load(&walk);
        match step {
            Step::Eliminate => worker.eliminate(),
            Step::Descend(kinds) => worker.descend(kinds),
            Step::Mutate(mutation) => worker.mutate(&[mutation], &mut self.random),
        }
        worker.plan.store(&mut walk);
        to_routes(&walk)
    }

    /// The plans of the last generation, group by group.
    pub fn last_generation(&self) -> Vec<Vec<Route>> {
        self.berths.iter().map(|berth| to_routes(&berth.ant.walk)).collect()
    }

    /// The trail on each arc, a row per node.
    pub fn trail(&self) -> &[f64] {
        &self.trail.levels
    }
}
