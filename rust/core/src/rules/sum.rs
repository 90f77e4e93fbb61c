//! The simplest sort of rule, which adds up one number along a route.

use std::sync::Arc;

use super::{Call, Price, Rule, Step, Topic};
use crate::problem::{Problem, VehicleType};

pub trait Sum: Send + Sync + Sized + 'static {
    const TOPIC: Topic = Topic::Other;
    /// Whether what a vehicle under way has done counts too.
    const COUNTS_PAST: bool = true;

    fn new(problem: &Problem) -> Option<Self>;

    /// Whether the scan sees all of it.
    fn is_scanned(&self) -> bool {
        false
    }

    fn measure(problem: &Problem, vehicle: &VehicleType, step: &Step) -> f64;
    fn price(&self, vehicle: usize, total: f64) -> Price;
}

pub struct Summed<S> {
    problem: Arc<Problem>,
    sum: S,
}

impl<S: Sum> Rule for Summed<S> {
    type Head = f64;
    type Tail = f64;
    const TOPIC: Topic = S::TOPIC;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        S::new(problem).map(|sum| Self { problem: Arc::clone(problem), sum })
    }

    fn effort(&self) -> f64 {
        if self.sum.is_scanned() { 0.0 } else { 0.3 }
    }

    fn start(&self, vehicle: usize, head: &mut [f64]) {
        let under_way = self.problem.fleet[vehicle].under_way.iter().filter(|_| S::COUNTS_PAST);
        for leg in under_way.flat_map(|under_way| under_way.past.windows(2)) {
            let call = Call::new(self.problem.is_depot(leg[1]), false);
            self.forward(
                vehicle,
                &Step { from: leg[0], to: leg[1], call, ..Step::default() },
                head,
            );
        }
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [f64]) {
        let amount = S::measure(&self.problem, &self.problem.fleet[vehicle], step);
        // A missing road is the concern of its own rule.
        head[0] += if amount.is_finite() { amount } else { 0.0 };
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [f64]) {
        self.forward(vehicle, step, tail);
    }

    #[inline(always)]
    fn join(&self, vehicle: usize, head: &[f64], tail: &[f64]) -> Option<Price> {
        Some(self.sum.price(vehicle, head[0] + tail[0]))
    }
}
