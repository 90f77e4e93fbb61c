//! A vehicle serves only the orders that it may, and at most `max_stops` of them.

use super::sum::Sum;
use super::{Call, Price, Step, Topic};
use crate::problem::{Problem, VehicleType};

/// A stop that the vehicle may not make counts as more stops than any may.
const BARRED: f64 = 1e20;

pub struct Access {
    max_stops: Vec<f64>,
    /// The scan takes a reload for a stop.
    has_reloads: bool,
}

impl Sum for Access {
    const TOPIC: Topic = Topic::Access;
    const COUNTS_PAST: bool = false;

    fn new(problem: &Problem) -> Option<Self> {
        let binds =
            |v: &VehicleType| !v.allowed.is_empty() || v.max_stops < problem.customers().len();
        problem.fleet.iter().any(binds).then(|| Self {
            max_stops: problem.fleet.iter().map(|vehicle| vehicle.max_stops as f64).collect(),
            has_reloads: problem.has_reloads(),
        })
    }

    fn is_scanned(&self) -> bool {
        !self.has_reloads
    }

    #[inline(always)]
    fn measure(_: &Problem, vehicle: &VehicleType, step: &Step) -> f64 {
        match step.call {
            Call::Customer if vehicle.may_serve(step.to) => 1.0,
            Call::Customer => BARRED,
            _ => 0.0,
        }
    }

    #[inline(always)]
    fn price(&self, vehicle: usize, stops: f64) -> Price {
        Price::forbidden_if(stops > self.max_stops[vehicle])
    }
}
