//! One way through the start of a route: a choice of windows and breaks, for any departure.
//!
//! Moments are kept as the departure that would reach them without waiting. A vehicle that leaves
//! at `d` is then at the current activity at `busy + max(d, earliest)`.

use super::lateness::Lateness;
use crate::problem::{Span, VehicleType, with_slack};
use crate::rules::{max, min};

/// A soft deadline, and the cost of each unit of time after it.
pub type Soft = Option<(f64, f64)>;

/// An activity during a limited ride. The ride's end may yet put it off.
#[derive(Clone)]
struct Mark {
    node: Option<usize>,
    busy: f64,
    earliest: f64,
    latest: f64,
    soft: Soft,
    /// At a delivery: its pickup's mark, and how long the vehicle may wait between the two.
    ride: Option<(usize, f64)>,
}

#[derive(Clone, Default)]
pub struct Clock {
    /// Driving, work and breaks so far.
    pub busy: f64,
    earliest: f64,
    departure: Span,
    /// The number of breaks taken or left out, and the earliest end of the last on this leg.
    pub breaks: usize,
    pub break_end: f64,
    /// The latest finish, given the breaks left out.
    pub finish_by: f64,
    /// Driving since the last rest.
    pub driven: f64,
    /// Shipments on board whose ride is limited.
    pub riders: usize,
    lateness: Lateness,
    marks: Vec<Mark>,
}

impl Clock {
    pub fn new(vehicle: &VehicleType, departure: Span) -> Self {
        let (earliest, finish_by, driven) = (departure[0], vehicle.latest, vehicle.driven());
        Self { earliest, departure, finish_by, driven, ..Self::default() }
    }

    /// The earliest that it can be by now.
    #[inline]
    pub fn now(&self) -> f64 {
        self.busy + self.earliest
    }

    /// The latest that it may be of use to be by now.
    #[inline]
    pub fn latest(&self) -> f64 {
        if self.riders > 0 { f64::MAX } else { self.busy + max(self.departure[1], self.earliest) }
    }

    #[inline]
    pub fn wait_until(&mut self, moment: f64) {
        self.earliest = max(self.earliest, moment - self.busy);
    }

    /// Starts an activity within `window`. Returns whether that is possible.
    #[inline]
    pub fn enter(&mut self, [from, to]: Span, node: Option<usize>, soft: Soft) -> bool {
        self.wait_until(from);
        let (busy, earliest, latest) = (self.busy, self.earliest, with_slack(to) - self.busy);
        self.departure[1] = max(min(self.departure[1], to - busy), self.departure[0]);
        if self.riders > 0 {
            self.marks.push(Mark { node, busy, earliest, latest, soft, ride: None });
        } else if let Some((due, cost)) = soft {
            self.lateness.add(due - busy, earliest, cost, self.departure[1]);
        }
        earliest <= latest
    }

    /// Has the activity just entered start within `limit` of the start at `pickup`, by putting
    /// that off if need be. Returns whether that is possible.
    pub fn end_ride(&mut self, pickup: usize, limit: f64) -> bool {
        self.riders -= 1;
        let Some(first) = self.marks.iter().rposition(|mark| mark.node == Some(pickup)) else {
            return false;
        };
        let last = self.marks.len() - 1;
        let spare = with_slack(limit) - (self.busy - self.marks[first].busy);
        self.marks[last].ride = Some((first, spare));
        // Putting a pickup off can lengthen only rides that end earlier, so one pass settles all.
        let (mut delivery, mut moved) = (last, last);
        while delivery >= moved && delivery > 0 {
            if let Some((first, spare)) = self.marks[delivery].ride {
                let earliest = self.marks[delivery].earliest - spare;
                let ride = self.marks[first..delivery].iter_mut();
                for mark in ride.take_while(|mark| mark.earliest < earliest) {
                    (mark.earliest, moved) = (earliest, moved.min(first));
                    if earliest > mark.latest {
                        return false;
                    }
                }
            }
            delivery -= 1;
        }
        if self.riders == 0 {
            for Mark { busy, earliest, soft, .. } in self.marks.drain(..) {
                let Some((due, cost)) = soft else { continue };
                self.lateness.add(due - busy, earliest, cost, self.departure[1]);
            }
        }
        spare >= 0.0
    }

    /// Drops the departures that add more in lateness than they can save in paid time.
    #[inline]
    pub fn narrow(&mut self, vehicle: &VehicleType) {
        if vehicle.max_duration.is_infinite() {
            let steep = self.lateness.steep_from(vehicle.duration_cost);
            self.departure[1] = min(self.departure[1], steep);
        }
    }

    /// Whether, for each departure of `other`, this has one that is here no later at no greater
    /// cost, and that leaves no sooner if the time on duty is limited.
    pub fn is_no_worse(&self, other: &Self, vehicle: &VehicleType) -> bool {
        let ([first, last], [_, own_last]) = (other.departure, self.departure);
        let (limited, last) = (vehicle.max_duration.is_finite(), min(last, 1e30));
        // Without a limit, it pays to leave as late as delays nothing.
        let first = if limited { first } else { min(other.earliest, last) };
        let holds = |departure: f64| {
            let own =
                if limited { departure } else { min(max(departure, self.earliest), own_last) };
            let paid = vehicle.duration_cost * (departure - own);
            self.busy + max(own, self.earliest) <= other.busy + max(departure, other.earliest)
                && self.lateness.at(own) + paid <= other.lateness.at(departure)
        };
        let bends = self.lateness.bends().chain(other.lateness.bends());
        let mut bends = bends.chain([self.earliest, other.earliest, own_last]);
        (!limited || own_last >= last)
            && holds(first)
            && (first == last
                || holds(last) && bends.all(|at| at <= first || at >= last || holds(at)))
    }

    /// At the route's end: the least cost of lateness and duty, over all departures.
    pub fn least_cost(&self, vehicle: &VehicleType) -> Option<f64> {
        let spare = with_slack(vehicle.max_duration) - self.busy;
        let first = max(self.departure[0], self.earliest - spare);
        let last = min(self.departure[1], self.earliest);
        let cost = |at: f64| vehicle.duration_cost * (self.now() - at) + self.lateness.at(at);
        let best = self.lateness.steep_from(vehicle.duration_cost);
        (first <= last).then(|| cost(best.clamp(first, last)))
    }
}
