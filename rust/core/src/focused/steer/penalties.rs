//! Steers the price of lateness and overload so that the walk stays close to feasible.

use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::focused::plan::tally::Tally;
use crate::focused::plan::tour::Weights;
use crate::judge::Route;

/// How many tours may break a rule at a time even at a round's end, on average.
const ALWAYS_TOLERATED: f64 = 0.25;
/// By what share a price moves per ant, when twice the tolerated number of tours break its rule.
const DRIFT: f64 = 0.005 / 32.0;

/// An instance's own scale, so that no setting depends on the units of its data.
#[derive(Clone, Copy)]
pub struct Units {
    /// The cost of a typical leg.
    pub leg: f64,
    /// The cost of a tick spent driving.
    pub tick: f64,
    /// The whole cost over that of driving. Breaking a rule may save a vehicle, and must cost more.
    pub stake: f64,
}

impl Units {
    pub fn of(world: &World, routes: &[Route]) -> Self {
        let (mut cost, mut time, mut legs) = (0.0, 0.0, 0.0);
        for route in routes {
            let scaled = &world.layout.fleet[route.type_id];
            let mut here = scaled.start;
            for stop in route.stops.iter().copied().chain([scaled.end]) {
                let (length, duration) = scaled.roads.leg(here, stop);
                cost += scaled.length_cost * f64::from(length);
                (here, time, legs) = (stop, time + f64::from(duration), legs + 1.0);
            }
        }
        if cost > 0.0 {
            let fixed: f64 = routes
                .iter()
                .map(|route| world.layout.fleet[route.type_id].fixed_cost.max(0.0))
                .sum();
            return Self {
                leg: cost / legs,
                tick: cost / time.max(1.0),
                stake: 1.0 + fixed / cost,
            };
        }
        let alone = world.layout.customers().map(|customer| f64::from(world.alone[customer]));
        Self {
            leg: alone.fold(1.0, f64::max).min(world.forfeit / 1e3) / 4.0,
            tick: 1.0,
            stake: 1.0,
        }
    }
}

/// One scaled of violation.
struct Penalty {
    /// In [`Units`].
    price: f64,
    /// The violating tours seen, summed over all looks.
    seen: usize,
}

pub struct Penalties {
    time: Penalty,
    load: Penalty,
    looks: usize,
    pub units: Units,
}

impl Penalties {
    pub fn new(units: Units) -> Self {
        let penalty = |price| Penalty { price, seen: 0 };
        Self { time: penalty(20.0), load: penalty(10.0), looks: 0, units }
    }

    #[inline]
    pub fn weights(&self, layout: &Layout) -> Weights {
        let Units { leg, tick, stake } = self.units;
        let time = self.time.price * stake * tick;
        let waived = if layout.late_cost.is_finite() {
            (1.0 - time / layout.late_cost).max(0.0)
        } else {
            0.0
        };
        Weights { time, load: self.load.price * stake * leg, waived, crowding: 0.0 }
    }

    /// While part of its cost is waived, lateness counts as a broken rule.
    #[inline]
    pub fn observe(&mut self, tally: &Tally, weights: Weights) {
        self.looks += 1;
        self.time.seen += tally.late + if weights.waived > 0.0 { tally.paying } else { 0 };
        self.load.seen += tally.overloaded;
    }

    /// Raises a price whose violation was seen in more than `tolerated` tours at a time, and
    /// lowers it otherwise. Ants that take more `effort` are fewer, so each moves it further.
    pub fn steer(&mut self, tolerated: f64, effort: f64) {
        let expected = self.looks as f64 * (ALWAYS_TOLERATED + tolerated);
        for penalty in [&mut self.time, &mut self.load].into_iter().filter(|_| expected > 0.0) {
            let excess = (std::mem::take(&mut penalty.seen) as f64 / expected - 1.0).min(2.0);
            penalty.price = (penalty.price * (1.0 + DRIFT * effort * self.looks as f64 * excess))
                .clamp(0.5, 1e5);
        }
        self.looks = 0;
    }
}
