//! Every leg has a road.

use super::sum::Sum;
use super::{Price, Step};
use crate::problem::{Problem, VehicleType};

pub struct MissingRoads {
    /// The excess that each one counts as.
    time: f64,
    is_scanned: bool,
}

impl Sum for MissingRoads {
    const COUNTS_PAST: bool = false;

    fn new(problem: &Problem) -> Option<Self> {
        let travel = problem.profiles.iter().find(|travel| !travel.is_complete())?;
        let time = travel.longest_leg()[1].max(1.0) * problem.nodes() as f64;
        // To the scan a missing road is a late one.
        Some(Self { time, is_scanned: super::time::is_scanned(problem) })
    }

    fn is_scanned(&self) -> bool {
        self.is_scanned
    }

    #[inline(always)]
    fn measure(problem: &Problem, vehicle: &VehicleType, step: &Step) -> f64 {
        f64::from(!problem.leg(vehicle, step.from, step.to).has_road())
    }

    #[inline(always)]
    fn price(&self, _: usize, missing: f64) -> Price {
        Price { excess_time: self.time * missing, ..Price::FREE }
    }
}
