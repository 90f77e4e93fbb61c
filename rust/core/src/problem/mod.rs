//! The data of a routing problem. Python validates it; nothing here knows its name.

mod job;
mod vehicle;

use std::collections::HashMap;
use std::sync::Arc;

pub use job::{Job, Jobs, Shipment};
pub use vehicle::{Break, UnderWay, VehicleType};

use crate::travel::{Drive, Leg, Travel};

/// The first and the last moment at which something may start.
pub type Span = [f64; 2];

/// The largest value that still counts as within `limit`. The margin forgives float summation
/// and is a tenth of the Python checker's, so whatever passes here passes there.
#[inline]
pub fn with_slack(limit: f64) -> f64 {
    limit + 1e-9 + 1e-12 * limit.abs()
}

/// What makes one plan better than another, after serving the most required customers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// Least total cost, which for a plain fleet is distance.
    Distance,
    /// Fewest vehicles, then least total cost.
    Vehicles,
}

/// A number for each node, or a row of them for loads. Empty if no order states it.
#[derive(Clone, Debug, Default)]
pub struct Column(pub Arc<[f64]>);

impl Column {
    /// Zero where nothing is stated.
    #[inline(always)]
    pub fn at(&self, index: usize) -> f64 {
        self.0.get(index).copied().unwrap_or(0.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(|&value| value == 0.0)
    }
}

/// The time that some vehicle types spend at each node.
#[derive(Clone, Debug)]
pub struct Stays {
    pub service: Column,
    /// Spent unless the vehicle comes from a node with the same number in `place`.
    pub setup: Column,
    pub place: Column,
}

/// Nodes `0..depots` are depots and the rest customers. Times count from the earliest
/// departure of any vehicle, so none is negative.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The roads as each sort of vehicle finds them. At least one.
    pub profiles: Vec<Travel>,
    pub depots: usize,
    /// The number of load dimensions, at least one.
    pub dimensions: usize,
    /// Row-major, a row per node.
    pub demand: Vec<f64>,
    pub ready: Vec<f64>,
    /// The latest start of service, however late that counts as; may be infinite.
    pub due: Vec<f64>,
    /// Per node, the times between its windows, in order. Empty if no order has several.
    pub gaps: Vec<Vec<Span>>,
    /// At least one. Vehicle types that work equally fast share an entry.
    pub stays: Vec<Stays>,
    /// What leaving a customer out costs. Infinity marks a required one.
    pub prize: Vec<f64>,
    pub shipments: Vec<Shipment>,
    /// The further numbers that orders state, by their declared names.
    pub columns: HashMap<String, Column>,
    pub fleet: Vec<VehicleType>,
    pub objective: Objective,
}

impl Problem {
    #[inline]
    pub fn nodes(&self) -> usize {
        self.ready.len()
    }

    /// The node at which open routes start or end. Legs to it and from it are free.
    #[inline]
    pub fn nowhere(&self) -> usize {
        self.nodes()
    }

    #[inline]
    pub fn customers(&self) -> std::ops::Range<usize> {
        self.depots..self.nodes()
    }

    #[inline]
    pub fn is_depot(&self, node: usize) -> bool {
        node < self.depots
    }

    /// The first profile, which tells what is near what.
    #[inline]
    pub fn travel(&self) -> &Travel {
        &self.profiles[0]
    }

    #[inline]
    pub fn leg(&self, vehicle: &VehicleType, from: usize, to: usize) -> Leg {
        if from.max(to) == self.nowhere() {
            return Leg::default();
        }
        let travel = &self.profiles[vehicle.profile];
        let (length, time) = travel.leg(from, to);
        Leg { length, drive: Drive::new(time / vehicle.speed_factor), toll: travel.toll(from, to) }
    }

    /// The time that `vehicle` spends at customer or reload `to`, coming from `from`.
    #[inline(always)]
    pub fn stay(&self, vehicle: &VehicleType, from: usize, to: usize) -> f64 {
        if self.is_depot(to) {
            return vehicle.reload_time;
        }
        let Stays { service, setup, place } = &self.stays[vehicle.stays];
        let sets_up = !setup.0.is_empty() && place.0.get(from) != place.0.get(to);
        service.at(to) + if sets_up { setup.at(to) } else { 0.0 }
    }

    /// The least time that any vehicle spends at a customer.
    pub fn service(&self, customer: usize) -> f64 {
        self.stays.iter().map(|stays| stays.service.at(customer)).fold(f64::INFINITY, f64::min)
    }

    /// From the opening of a node's first window to the close of its last.
    #[inline]
    pub fn hours(&self, node: usize) -> Span {
        self.ready.get(node).map_or([0.0, f64::INFINITY], |&ready| [ready, self.due[node]])
    }

    #[inline]
    pub fn gaps(&self, node: usize) -> &[Span] {
        self.gaps.get(node).map_or(&[], Vec::as_slice)
    }

    pub fn column(&self, name: &str) -> Column {
        self.columns.get(name).cloned().unwrap_or_default()
    }

    /// A number that each vehicle type may state, by its declared name.
    pub fn setting(&self, name: &str, default: f64) -> Vec<f64> {
        let stated = |vehicle: &VehicleType| vehicle.settings.get(name).copied();
        self.fleet.iter().map(|vehicle| stated(vehicle).unwrap_or(default)).collect()
    }

    /// Whether no customer's window is narrower than the vehicles' hours.
    pub fn is_windowless(&self) -> bool {
        let opening = self.fleet.iter().map(|v| v.earliest).fold(f64::INFINITY, f64::min);
        let closing = self.fleet.iter().map(|vehicle| vehicle.latest).fold(0.0, f64::max);
        self.gaps.is_empty()
            && self.column("late_cost").is_zero()
            && self.customers().all(|c| self.ready[c] <= opening && self.due[c] >= closing)
    }

    /// Whether no order of stops can be late, last too long, or need a missing road.
    pub fn is_untimed(&self) -> bool {
        let free = |v: &VehicleType| {
            let reloads_by = v.reload_at.iter().map(|&depot| self.due[depot]);
            let limit = reloads_by.fold(v.latest.min(v.max_duration), f64::min);
            limit.min(v.last_departure).is_infinite()
                && v.duration_cost == 0.0
                && v.breaks.is_empty()
        };
        self.is_windowless()
            && self.fleet.iter().all(free)
            && self.shipments.iter().all(|shipment| shipment.max_ride.is_infinite())
            && self.profiles.iter().all(Travel::is_complete)
    }

    /// Whether some vehicle is under way.
    pub fn has_begun(&self) -> bool {
        self.fleet.iter().any(|vehicle| vehicle.under_way.is_some())
    }

    pub fn has_reloads(&self) -> bool {
        self.fleet.iter().any(|vehicle| vehicle.reloads > 0)
    }

    #[inline]
    pub fn demand_of(&self, node: usize) -> &[f64] {
        &self.demand[node * self.dimensions..][..self.dimensions]
    }

    /// Per load dimension, the reciprocal of a customer's mean load. Excess load counts in these.
    pub fn per_load(&self) -> Vec<f64> {
        let (pickup, cargo) = (self.column("pickup"), self.column("cargo"));
        let size = |at: usize| self.demand[at].max(pickup.at(at)).max(cargo.at(at).abs());
        let per_load = |d: usize| {
            let total: f64 = self.customers().map(|c| size(c * self.dimensions + d)).sum();
            if total > 0.0 { self.customers().len() as f64 / total } else { 1.0 }
        };
        (0..self.dimensions).map(per_load).collect()
    }

    #[inline]
    pub fn is_required(&self, customer: usize) -> bool {
        self.prize[customer].is_infinite()
    }
}
