//! Whole-number units for the inner loop.
//!
//! Every conversion rounds in the plan's favour, so no feasible route looks late. The few that
//! look punctual only by rounding are caught by the [`judge`](crate::judge) before they are kept.

use crate::problem::{Problem, VehicleType, with_slack};
use crate::travel::largest_finite;

/// No time or length exceeds this, which leaves room to add a few without overflow.
pub const CEILING: i32 = 1 << 28;
/// The length and duration of a missing road: later than any deadline.
pub const NO_ROAD: i32 = 1 << 29;

/// Ticks per unit of length and of time.
#[derive(Clone, Copy)]
pub struct Ticks {
    pub per_length: f64,
    pub per_time: f64,
    /// The most ticks that a leg takes.
    pub longest_leg: f64,
}

impl Ticks {
    /// Without a matrix of durations, a leg takes the first vehicle type as many ticks as it is
    /// long. `longest` has each profile's longest leg.
    pub fn new(problem: &Problem, longest: &[[f64; 3]]) -> Self {
        let length = longest.iter().map(|leg| leg[0]).fold(0.0, f64::max);
        let time = |vehicle: &VehicleType| longest[vehicle.profile][1] / vehicle.speed_factor;
        let time = problem.fleet.iter().map(time).fold(0.0, f64::max);
        let horizon = if problem.is_untimed() { time } else { horizon(problem, time).max(time) };
        let speed = problem.travel().speed * problem.fleet[0].speed_factor;
        let (per_length, per_time) =
            match (&problem.travel().durations, fitting(length.max(horizon * speed))) {
                (Some(_), _) => (fitting(length), fitting(horizon)),
                (None, per_length) => (per_length, per_length * speed),
            };
        Self { per_length, per_time, longest_leg: time * per_time }
    }

    #[inline]
    pub fn time(self, time: f64) -> i32 {
        down(time * self.per_time)
    }

    pub fn deadline(self, time: f64) -> i32 {
        (with_slack(time.max(-1e300)) * self.per_time).ceil().clamp(-1.0, f64::from(CEILING)) as i32
    }
}

/// The nudge keeps a decimal such as 0.3 from losing a tick to its float lying just below.
#[inline]
pub fn down(ticks: f64) -> i32 {
    ((ticks + 1e-6) as i32).min(NO_ROAD)
}

/// The largest power of ten that keeps `span` under the ceiling, so that decimals stay exact.
pub fn fitting(span: f64) -> f64 {
    if span > 0.0 { 10f64.powi((f64::from(CEILING) / span).log10().floor() as i32) } else { 1.0 }
}

/// A time by which every feasible route has ended, as far as its legs, service and windows go.
fn horizon(problem: &Problem, longest_leg: f64) -> f64 {
    let service = problem.customers().map(|c| problem.service(c)).fold(0.0, f64::max);
    let per_stop = longest_leg * if problem.has_reloads() { 2.0 } else { 1.0 } + service;
    let last_ready = largest_finite(&problem.ready);
    let last_due = problem.customers().map(|customer| problem.due[customer]).fold(0.0, f64::max);
    let mut demands: Vec<f64> = problem.customers().map(|c| problem.demand_of(c)[0]).collect();
    demands.sort_unstable_by(f64::total_cmp);
    let ends = problem.fleet.iter().map(|vehicle| {
        let mut room = with_slack(vehicle.capacity[0]) * (1.0 + vehicle.reloads as f64);
        let fitting = demands.iter().take(vehicle.max_stops).take_while(|&&demand| {
            room -= demand;
            room >= 0.0
        });
        let opening = last_ready.max(vehicle.earliest);
        let busy = ((fitting.count() + 1) as f64 * per_stop).min(vehicle.max_duration);
        (opening + busy).min(last_due.max(opening) + per_stop).min(vehicle.latest)
    });
    ends.fold(0.0, f64::max)
}
