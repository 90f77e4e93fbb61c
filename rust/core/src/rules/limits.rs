//! A route drives at most `max_distance`, and for at most `max_driving`.

use super::sum::Sum;
use super::{Price, Step, positive};
use crate::problem::{Problem, VehicleType, with_slack};

pub struct MaxDistance {
    limits: Vec<f64>,
    /// The time that a unit of length takes, roughly.
    pace: f64,
}

pub struct MaxDriving(Vec<f64>);

/// Each vehicle type's limit, if some route might reach it with legs as long as `longest` says.
fn limits(
    problem: &Problem,
    name: &str,
    longest: impl Fn(&VehicleType, [f64; 3]) -> f64,
) -> Option<Vec<f64>> {
    let limits = Some(problem.setting(name, f64::INFINITY));
    let limits = limits.filter(|limits| limits.iter().any(|limit| limit.is_finite()))?;
    let legs: Vec<_> = problem.profiles.iter().map(|travel| travel.longest_leg()).collect();
    let most = |v: &VehicleType| 2.0 * problem.nodes() as f64 * longest(v, legs[v.profile]);
    let binds = problem.fleet.iter().zip(&limits).any(|(vehicle, &limit)| limit < most(vehicle));
    binds.then(|| limits.into_iter().map(with_slack).collect())
}

impl Sum for MaxDistance {
    fn new(problem: &Problem) -> Option<Self> {
        let limits = limits(problem, "max_distance", |_, [length, ..]| length)?;
        let [length, time, _] = problem.travel().longest_leg();
        Some(Self { limits, pace: if length * time > 0.0 { time / length } else { 1.0 } })
    }

    #[inline(always)]
    fn measure(problem: &Problem, vehicle: &VehicleType, step: &Step) -> f64 {
        problem.leg(vehicle, step.from, step.to).length
    }

    #[inline(always)]
    fn price(&self, vehicle: usize, distance: f64) -> Price {
        Price { excess_time: self.pace * positive(distance - self.limits[vehicle]), ..Price::FREE }
    }
}

impl Sum for MaxDriving {
    fn new(problem: &Problem) -> Option<Self> {
        limits(problem, "max_driving", |vehicle, [_, time, _]| time / vehicle.speed_factor)
            .map(Self)
    }

    #[inline(always)]
    fn measure(problem: &Problem, vehicle: &VehicleType, step: &Step) -> f64 {
        problem.leg(vehicle, step.from, step.to).drive.least()
    }

    #[inline(always)]
    fn price(&self, vehicle: usize, driving: f64) -> Price {
        Price { excess_time: positive(driving - self.0[vehicle]), ..Price::FREE }
    }
}
