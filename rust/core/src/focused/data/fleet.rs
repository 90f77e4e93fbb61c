//! The vehicle types in ticks.

use std::collections::HashMap;
use std::sync::Arc;

use super::layout::Window;
use super::roads::{Atlas, Roads};
use super::ticks::CEILING;
use crate::judge::{Judge, Verdict};
use crate::problem::{Objective, Problem, VehicleType, with_slack};

/// The share of the smallest real cost that a whole plan's free driving is counted as.
const TIE: f64 = 1e-5;
/// What a vehicle counts as when the fewest come first, in the dearest of all other costs.
const VEHICLE: f64 = 1e4;
/// What getting a stranded vehicle home by way of further stops gains, in the same.
const RESCUE: f64 = 1e6;

/// A vehicle type as the scan sees it.
pub struct ScaledType {
    pub roads: Arc<Roads>,
    /// Types with the same number have the same roads and reload at the same depots.
    pub group: u32,
    pub start: usize,
    pub end: usize,
    pub leaving: Window,
    pub returning: Window,
    /// On all its trips together.
    pub capacity: Vec<f64>,
    pub max_duration: i32,
    /// Its reloads included.
    pub max_stops: usize,
    /// What giving it a first stop costs, beside the legs.
    pub fixed_cost: f64,
    /// For a tick of length, and for a tick on duty without driving.
    pub length_cost: f64,
    pub standing_cost: f64,
    /// What the search adds to the true cost of any route, and of a unit of its distance.
    pub surcharge: f64,
    pub tie: f64,
}

impl ScaledType {
    /// What the search counts for a route with this verdict.
    pub fn cost_of(&self, verdict: Verdict, per_cost: f64) -> f64 {
        per_cost * (verdict.cost + self.surcharge + self.tie * verdict.distance)
    }
}

pub struct Fleet {
    pub types: Vec<ScaledType>,
    /// Ticks per unit of cost. The cheapest type pays a tick for a tick of length.
    pub per_cost: f64,
    /// What a vehicle counts as, in ticks, if the fewest come first and no fixed cost says so.
    pub vehicle_charge: f64,
}

impl Fleet {
    /// `numbers` has the search's number for each node.
    pub fn new(judge: &Judge, atlas: &mut Atlas, numbers: &[usize]) -> Self {
        let (problem, ticks) = (&*judge.problem, atlas.ticks);
        let (tie, dearest) = scales(problem);
        let charge = if problem.objective == Objective::Vehicles { VEHICLE * dearest } else { 0.0 };
        // Under quoted rules, a plan with few vehicles is too hard to win back once penalties have
        // undone it. A dear vehicle makes them as good as strict.
        let is_fixed = problem.has_begun() || judge.rules.iter().any(|rule| rule.effort() > 0.0);
        let mut groups = HashMap::new();
        let scaled = |(type_id, vehicle): (usize, &VehicleType)| {
            let has_tolls = problem.profiles[vehicle.profile].tolls.is_some();
            // Driving is never quite free, so that plans of equal cost are settled by distance.
            let is_free = vehicle.distance_cost + vehicle.driving_cost == 0.0 && !has_tolls;
            let tie = if is_free { tie } else { 0.0 };
            let per_time = vehicle.driving_cost + vehicle.duration_cost;
            let rates = [vehicle.distance_cost + tie, per_time, f64::from(has_tolls)];
            let (roads, length_cost) = atlas.roads(type_id, rates);
            let surcharge = match (&vehicle.under_way, is_fixed) {
                (Some(_), _) => -judge.idle(type_id).map_or(RESCUE * dearest, |idle| idle.cost),
                (None, true) => charge,
                (None, false) => 0.0,
            };
            let earliest = ticks.time(vehicle.earliest).min(CEILING);
            let last_departure = ticks.deadline(vehicle.last_departure).max(earliest);
            let (opening, latest) = (problem.hours(vehicle.end)[0], ticks.deadline(vehicle.latest));
            let (trips, next) = (1.0 + vehicle.reloads as f64, groups.len() as u32);
            ScaledType {
                group: *groups
                    .entry((Arc::as_ptr(&roads), vehicle.reload_at.clone()))
                    .or_insert(next),
                roads,
                start: numbers[vehicle.start],
                end: numbers[vehicle.end],
                leaving: Window { ready: earliest, due: last_departure, service: 0 },
                returning: Window {
                    ready: ticks.time(opening).min(latest),
                    due: latest,
                    service: 0,
                },
                capacity: vehicle.capacity.iter().map(|&most| trips * with_slack(most)).collect(),
                max_duration: ticks.deadline(vehicle.max_duration),
                max_stops: vehicle.max_stops.saturating_add(vehicle.reloads),
                fixed_cost: judge.fixed_cost(type_id) + surcharge,
                length_cost,
                standing_cost: vehicle.duration_cost / ticks.per_time,
                surcharge,
                tie,
            }
        };
        let mut types: Vec<_> = problem.fleet.iter().enumerate().map(scaled).collect();
        let cheapest = types.iter().map(|scaled| scaled.length_cost).fold(f64::INFINITY, f64::min);
        for scaled in &mut types {
            scaled.fixed_cost /= cheapest;
            scaled.length_cost /= cheapest;
            scaled.standing_cost /= cheapest;
        }
        let vehicle_charge = if is_fixed { 0.0 } else { charge / cheapest };
        Self { types, per_cost: 1.0 / cheapest, vehicle_charge }
    }
}

/// The cost of a unit of distance to a vehicle that pays nothing for it, and the dearest of all
/// fixed costs, prizes and typical legs.
fn scales(problem: &Problem) -> (f64, f64) {
    let leg = |vehicle: &VehicleType| {
        let cost = |node: usize| {
            let leg = problem.leg(vehicle, 0, node);
            let per_time = vehicle.driving_cost + vehicle.duration_cost;
            vehicle.distance_cost * leg.length + per_time * leg.drive.least() + leg.toll
        };
        [typical(problem, cost).unwrap_or(0.0), vehicle.fixed_cost]
    };
    let costs = problem.fleet.iter().flat_map(leg).chain(problem.prize.iter().copied());
    let costs: Vec<f64> = costs.filter(is_positive).collect();
    let length = typical(problem, |node| problem.travel().distance(0, node)).unwrap_or(1.0);
    let least = costs.iter().copied().reduce(f64::min);
    let tie = least.map_or(1.0, |cost| TIE * cost / (length * problem.nodes() as f64));
    (tie, costs.into_iter().fold(tie * length, f64::max))
}

/// The median of the positive values among a sample of nodes.
pub fn typical(problem: &Problem, value: impl Fn(usize) -> f64) -> Option<f64> {
    let sample = (0..problem.nodes()).step_by(problem.nodes().div_ceil(64)).map(value);
    let mut values: Vec<f64> = sample.filter(is_positive).collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

fn is_positive(value: &f64) -> bool {
    *value > 0.0 && value.is_finite()
}
