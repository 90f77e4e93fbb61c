//! What an ant counts for the jobs that it leaves out.

use crate::focused::data::world::World;

/// What it is worth, on an overloaded day, to leave out an order that takes much from a vehicle.
/// Serving small orders in its place makes room for more, though no plan is better for it yet.
#[derive(Clone, Copy, Default)]
pub struct Bulk {
    /// For a tick of service, and for a mean demand of a load that is too much for the fleet.
    pub time: f64,
    pub load: f64,
}

impl Bulk {
    #[inline]
    pub fn of(self, world: &World, customer: usize) -> f64 {
        self.time * f64::from(world.layout.windows[customer].service)
            + self.load * world.bulk(customer)
    }
}

/// Forfeits dwarf all else, so they are summed apart.
pub struct Losses {
    bulk: Bulk,
    forfeits: f64,
    rest: f64,
}

impl Losses {
    pub fn new(bulk: Bulk) -> Self {
        Self { bulk, forfeits: 0.0, rest: 0.0 }
    }

    #[inline]
    pub fn add(&mut self, world: &World, customer: usize, sign: f64) {
        if !world.layout.is_required(customer) {
            self.rest += sign * world.loss(customer);
        } else if world.layout.jobs.is_first(customer) {
            self.forfeits += sign * world.loss(customer);
            self.rest -= sign * self.bulk.of(world, customer);
        }
    }

    #[inline]
    pub fn total(&self) -> f64 {
        self.forfeits + self.rest
    }

    /// Whether an ant with `room` left under its threshold, these losses aside, may add one more.
    #[inline]
    pub fn add_within(&mut self, world: &World, customer: usize, room: f64) -> bool {
        self.add(world, customer, 1.0);
        self.total() < room
    }
}
