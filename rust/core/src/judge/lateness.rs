//! The cost of lateness as a function of the departure: convex, and linear between its bends.

use crate::rules::positive;

#[derive(Clone, Default)]
pub struct Lateness {
    /// At the earliest departure.
    least: f64,
    /// In order: each departure at which the cost starts to rise faster, and by how much.
    bends: Vec<(f64, f64)>,
}

impl Lateness {
    /// Adds a stop that is late for departures after `punctual`, and no later for any up to
    /// `earliest`. No departure is after `last`.
    pub fn add(&mut self, punctual: f64, earliest: f64, cost: f64, last: f64) {
        self.least += cost * positive(earliest - punctual);
        let bend = punctual.max(earliest);
        self.bends.truncate(self.bends.partition_point(|&(at, _)| at < last));
        if bend < last {
            self.bends.insert(self.bends.partition_point(|&(at, _)| at < bend), (bend, cost));
        }
    }

    /// The departure from which each unit of time costs at least `rate`.
    pub fn steep_from(&self, rate: f64) -> f64 {
        let mut slope = 0.0;
        let steep = self.bends.iter().find(|&&(_, rise)| {
            slope += rise;
            slope >= rate
        });
        steep.map_or(f64::INFINITY, |&(at, _)| at)
    }

    #[inline]
    pub fn at(&self, departure: f64) -> f64 {
        let passed = self.bends.iter().take_while(|&&(at, _)| at < departure);
        passed.fold(self.least, |cost, &(at, rise)| cost + rise * (departure - at))
    }

    #[inline]
    pub fn bends(&self) -> impl Iterator<Item = f64> {
        self.bends.iter().map(|&(at, _)| at)
    }
}
