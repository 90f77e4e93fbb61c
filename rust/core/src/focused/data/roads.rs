//! Every leg's length and duration in ticks, for the vehicle types that find them alike.
//!
//! "Length" is what a vehicle pays for: distance, driving time and tolls, mixed by its rates.

use std::collections::HashMap;
use std::sync::Arc;

use super::plane::Plane;
use super::table::Table;
use super::ticks::{NO_ROAD, Ticks, down, fitting};
use crate::problem::Problem;
use crate::travel::Geometry;

/// Above this many nodes, legs between coordinates are computed when needed.
const MOST_DENSE_NODES: usize = 2_200;
/// So are those of further vehicle types, once the tables hold this many legs.
const MOST_TABLED: usize = 24_000_000;

pub struct Roads {
    problem: Arc<Problem>,
    /// One of the types that use them.
    type_id: usize,
    original: Arc<[usize]>,
    /// Ticks of length for a unit of distance, of time and of toll.
    mix: [f64; 3],
    per_time: f64,
    pub lengths: Option<Arc<Table>>,
    /// `None` beside a table of lengths means that the two are the same.
    pub durations: Option<Arc<Table>>,
    /// Stands in for the tables on a large day in the plane.
    pub plane: Option<Plane>,
    /// Whether a leg's duration differs from its length.
    pub timed_apart: bool,
    /// Whether it does not, and is the same in both directions.
    pub is_simple: bool,
}

/// A profile, and the bits of the ticks for a unit of distance, of time at its speed, and of toll.
type Key = (usize, [u64; 3]);

/// Makes roads, which share what they can.
pub struct Atlas {
    problem: Arc<Problem>,
    original: Arc<[usize]>,
    longest: Vec<[f64; 3]>,
    pub ticks: Ticks,
    tables: HashMap<Key, Arc<Table>>,
    roads: HashMap<[Key; 2], Arc<Roads>>,
}

impl Atlas {
    pub fn new(problem: &Arc<Problem>, original: &Arc<[usize]>) -> Self {
        let longest: Vec<_> = problem.profiles.iter().map(|travel| travel.longest_leg()).collect();
        Self {
            problem: Arc::clone(problem),
            original: Arc::clone(original),
            ticks: Ticks::new(problem, &longest),
            longest,
            tables: HashMap::new(),
            roads: HashMap::new(),
        }
    }

    /// The roads of a type that pays these rates for distance, time and toll, and what it then
    /// pays for a tick of length.
    pub fn roads(&mut self, type_id: usize, rates: [f64; 3]) -> (Arc<Roads>, f64) {
        let (vehicle, Ticks { per_length, per_time, .. }) =
            (&self.problem.fleet[type_id], self.ticks);
        let (travel, pace) = (&self.problem.profiles[vehicle.profile], 1.0 / vehicle.speed_factor);
        let by_distance = |[distance, time, toll]: [f64; 3]| match travel.durations {
            None => [distance + time / (travel.speed * vehicle.speed_factor), 0.0, toll],
            Some(_) => [distance, time, toll],
        };
        let rates = by_distance(rates);
        let (mix, rate) = match rates {
            [rate, 0.0, 0.0] => ([per_length, 0.0, 0.0], rate / per_length),
            [0.0, rate, 0.0] => ([0.0, per_time, 0.0], rate / per_time),
            _ => {
                let [length, time, toll] = self.longest[vehicle.profile];
                let scale = fitting(rates[0] * length + rates[1] * time * pace + rates[2] * toll);
                (rates.map(|rate| rate * scale), 1.0 / scale)
            }
        };
        // Rounded to fewer bits, so that float noise does not tell equal tables apart.
        let key = |[distance, time, toll]: [f64; 3]| {
            (vehicle.profile, [distance, time * pace, toll].map(|part| (part.to_bits() + 8) >> 4))
        };
        let keys = [key(mix), key(by_distance([0.0, per_time, 0.0]))];
        if !self.roads.contains_key(&keys) {
            let roads = Arc::new(self.survey(type_id, mix, keys));
            self.roads.insert(keys, roads);
        }
        (Arc::clone(&self.roads[&keys]), rate)
    }

    fn survey(&mut self, type_id: usize, mix: [f64; 3], keys: [Key; 2]) -> Roads {
        let (problem, size, timed_apart) = (&self.problem, self.original.len(), keys[0] != keys[1]);
        let travel = &problem.profiles[problem.fleet[type_id].profile];
        let mut roads = Roads {
            problem: Arc::clone(problem),
            type_id,
            original: Arc::clone(&self.original),
            mix,
            per_time: self.ticks.per_time,
            lengths: None,
            durations: None,
            plane: None,
            timed_apart,
            is_simple: !timed_apart && travel.is_symmetric(),
        };
        let by_matrix = matches!(travel.geometry, Geometry::Matrix(_)) || !travel.is_symmetric();
        let new = keys.iter().filter(|key| !self.tables.contains_key(key)).count();
        let has_room =
            self.roads.is_empty() || (self.tables.len() + new) * size * size <= MOST_TABLED;
        if (by_matrix || problem.nodes() <= MOST_DENSE_NODES) && (has_room || new == 0) {
            let [lengths, durations] = [0, 1].map(|part| {
                let entry = |from, to| <[i32; 2]>::from(roads.measure(from, to))[part];
                let table = || Arc::new(Table::new(size, travel.is_symmetric(), entry));
                Arc::clone(self.tables.entry(keys[part]).or_insert_with(table))
            });
            roads.is_simple = !timed_apart && lengths.is_symmetric();
            (roads.lengths, roads.durations) = (Some(lengths), timed_apart.then_some(durations));
        } else if roads.is_simple && self.roads.len() < 4 {
            roads.plane = Plane::new(travel, &self.original[..size - 1], self.ticks);
        }
        roads
    }
}

impl Roads {
    /// The length and the duration of a leg.
    #[inline(always)]
    pub fn leg(&self, from: usize, to: usize) -> (i32, i32) {
        let Some(lengths) = &self.lengths else {
            let Some(plane) = &self.plane else { return self.measure(from, to) };
            let length = plane.length(from, to);
            return (length, length);
        };
        let length = lengths.at(from, to);
        (length, self.durations.as_ref().map_or(length, |durations| durations.at(from, to)))
    }

    fn measure(&self, from: usize, to: usize) -> (i32, i32) {
        let vehicle = &self.problem.fleet[self.type_id];
        let leg = self.problem.leg(vehicle, self.original[from], self.original[to]);
        if !leg.has_road() {
            return (NO_ROAD, NO_ROAD);
        }
        let ([per_distance, per_time, per_toll], time) = (self.mix, leg.drive.least());
        let length = down(per_distance * leg.length + per_time * time + per_toll * leg.toll);
        (length, if self.timed_apart { down(self.per_time * time) } else { length })
    }
}
