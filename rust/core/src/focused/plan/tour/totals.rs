//! A tour's sums, and what they are worth to an ant.

use crate::rules::Price;

/// The penalty on a unit of each kind of excess, in ticks.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    /// Per tick of time warp or beyond a route limit.
    pub time: f64,
    /// Per mean load too much.
    pub load: f64,
    /// The share of the cost of lateness that is waived, so that it is no dearer than time warp.
    pub waived: f64,
    /// Per square root of a tour's stops. That draws stops from small tours to large ones, and so
    /// empties tours that no single step would gain from emptying.
    pub crowding: f64,
}

impl Weights {
    /// So high that any excess costs more than leaving a customer out.
    pub const STRICT: Self = Self { time: 1e22, load: 1e30, waived: 0.0, crowding: 0.0 };

    #[inline(always)]
    pub fn is_strict(self) -> bool {
        self.time >= Self::STRICT.time
    }

    #[inline(always)]
    pub fn charge(self, stops: usize) -> f64 {
        if self.crowding > 0.0 { self.crowding * (stops as f64).sqrt() } else { 0.0 }
    }

    /// Cost plus penalties.
    #[inline(always)]
    pub fn value(self, price: &Price) -> f64 {
        let penalties = self.time * price.excess_time + self.load * price.excess_load;
        price.cost - self.waived * price.lateness + penalties
    }
}

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub type_id: usize,
    pub stops: usize,
    pub length: i64,
    /// By the windows that the scan sees.
    pub warp: i64,
    /// The shortest time on duty, if the scan needs it.
    pub duration: i32,
    /// In the first load dimension, and the capacity left there.
    pub load: f64,
    pub room: f64,
    /// Of the whole tour, and the part of that which the quoted rules add. Both are in ticks.
    pub price: Price,
    pub quoted: Price,
}

impl Totals {
    #[inline]
    pub fn value(&self, weights: Weights) -> f64 {
        weights.value(&self.price) + weights.charge(self.stops)
    }
}
