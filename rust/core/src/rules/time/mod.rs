//! Windows, releases, breaks, rests, lateness and time on duty, which all bear on each other.
//!
//! Heads and tails have an entry for each number of breaks taken. Where several timetables lead to
//! an entry, it takes the best of each of their figures, so the price is a lower bound. Excess is
//! time warp (Nagata, Bräysy and Dullaert 2010): a vehicle that comes after a deadline pays to go
//! back to it.

mod head;
mod tail;

use std::sync::Arc;

use head::Head;
use tail::Tail;

use super::{Call, Price, Rule, Step, Topic, max, min, positive};
use crate::problem::{Break, Problem, Span, VehicleType, with_slack};

/// Later than any real time, and the time warp of what cannot be done at all.
const NEVER: f64 = 1e30;

pub struct Time {
    problem: Arc<Problem>,
    /// One for each node, and last the one for a route's end.
    stops: Vec<Stop>,
    hours: Vec<Hours>,
    has_releases: bool,
    /// The least cost of a unit of lateness.
    late_cost: f64,
}

#[derive(Clone, Copy)]
pub struct Stop {
    ready: f64,
    due: f64,
    late_after: f64,
    late_cost: f64,
    release: f64,
    /// In the first load dimension: what stays on board after it, and what was on board for it.
    loaded: f64,
    unloaded: f64,
}

/// A vehicle type's terms, with the judge's slack.
pub struct Hours {
    pauses: Vec<Pause>,
    break_after: f64,
    /// The breaks that are long enough to count as rests.
    long_breaks: f64,
    max_duration: f64,
    /// Whether time on duty is paid or limited.
    has_duty: bool,
}

pub struct Pause {
    length: f64,
    windows: Vec<Span>,
    max_load: f64,
    is_rest: bool,
    /// Whether it might be left out although a later break is taken.
    may_pass: bool,
}

/// All that one step asks of time.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    step: &'a Step,
    stop: &'a Stop,
    gaps: &'a [Span],
    stay: f64,
}

/// Whether one window a stop, the shifts and the time on duty are all that there is to time.
pub fn is_scanned(problem: &Problem) -> bool {
    let plain = |v: &VehicleType| v.breaks.is_empty() && v.break_after.is_infinite();
    problem.is_untimed()
        || problem.gaps.is_empty()
            && problem.shipments.is_empty()
            && matches!(&problem.stays[..], [stays] if stays.setup.is_zero())
            && problem.column("late_cost").is_zero()
            && problem.column("release").is_zero()
            && !(problem.has_reloads() || problem.has_begun())
            && problem.fleet.iter().all(plain)
}

fn deadline(time: f64) -> f64 {
    with_slack(time.clamp(-1.0, NEVER))
}

impl Hours {
    fn new(vehicle: &VehicleType) -> Self {
        let pause = |(index, given): (usize, &Break)| {
            let outlasts = |later: &Break| {
                (!later.skippable || later.closes() < given.closes())
                    && later.windows[0][0] + later.length <= deadline(given.closes())
            };
            Pause {
                length: given.length,
                windows: given.windows.iter().map(|&[from, to]| [from, deadline(to)]).collect(),
                max_load: given.max_load.first().map_or(NEVER, |&most| with_slack(most)),
                is_rest: given.length >= vehicle.break_length,
                may_pass: given.skippable && vehicle.breaks[index + 1..].iter().any(outlasts),
            }
        };
        let pauses: Vec<Pause> = vehicle.breaks.iter().enumerate().map(pause).collect();
        Self {
            long_breaks: pauses.iter().filter(|pause| pause.is_rest).count() as f64,
            pauses,
            break_after: deadline(vehicle.break_after),
            max_duration: deadline(vehicle.max_duration),
            has_duty: vehicle.duration_cost > 0.0 || vehicle.max_duration.is_finite(),
        }
    }
}

impl Time {
    #[inline(always)]
    fn visit<'a>(&'a self, vehicle: &VehicleType, step: &'a Step) -> Visit<'a> {
        let (node, stay) = match step.call {
            Call::End => (self.problem.nowhere(), 0.0),
            _ => (step.to, self.problem.stay(vehicle, step.from, step.to)),
        };
        Visit { step, stop: &self.stops[node], gaps: self.problem.gaps(node), stay }
    }

    /// The price with one number of breaks taken in the head, and whether the tail might add to it.
    #[inline(always)]
    fn price(&self, type_id: usize, head: &Head, tail: &Tail) -> (Price, bool) {
        let (vehicle, hours) = (&self.problem.fleet[type_id], &self.hours[type_id]);
        let held_up =
            (tail.release > head.released).then(|| head.await_goods(vehicle, tail.release));
        let head = held_up.as_ref().unwrap_or(head);
        let mut price = Price {
            cost: head.lateness,
            lateness: head.lateness,
            excess_time: head.warp + positive(head.clock - tail.latest) + tail.warp,
            ..Price::FREE
        };
        let clock = min(head.clock, tail.latest);
        let mut open = (clock > tail.punctual)
            | (tail.driving > 0.0) & (head.driven + tail.driving > hours.break_after);
        if hours.has_duty {
            let (driving, mut busy) = (head.driving + tail.driving, head.busy + tail.busy);
            if driving + vehicle.driven() > hours.break_after && driving > 0.0 {
                let rests = ((driving + vehicle.driven()) / hours.break_after).ceil() - 1.0;
                busy += vehicle.break_length * positive(rests - hours.long_breaks);
            }
            let finish = max(clock + tail.busy, tail.finish);
            let duration = |leave: f64| max(busy, finish - max(leave, vehicle.earliest));
            let leave = min(head.leave, tail.latest - head.busy);
            price.excess_time += positive(duration(leave) - hours.max_duration);
            // Where lateness costs more than waiting, leaving so late as to add some never pays.
            let deters = self.late_cost >= vehicle.duration_cost;
            let paid = duration(if deters { min(leave, head.leave_punctually) } else { leave });
            open |= deters & (duration(tail.punctual - head.busy) > paid);
            price.cost += vehicle.duration_cost * (paid - driving);
            price.waiting = vehicle.duration_cost * (paid - busy);
        }
        (price, open)
    }
}

impl Rule for Time {
    type Head = Head;
    type Tail = Tail;
    const TOPIC: Topic = Topic::Time;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        if is_scanned(problem) {
            return None;
        }
        let [late_after, late_cost, release, pickup, cargo] =
            ["late_after", "late_cost", "release", "pickup", "cargo"].map(|n| problem.column(n));
        let stop = |node: usize| {
            let ([ready, due], row) = (problem.hours(node), node * problem.dimensions);
            Stop {
                ready,
                due: deadline(due),
                late_after: if late_cost.at(node) > 0.0 { late_after.at(node) } else { NEVER },
                late_cost: late_cost.at(node),
                release: release.at(node),
                loaded: pickup.at(row) + cargo.at(row),
                unloaded: problem.demand.get(row).unwrap_or(&0.0) - cargo.at(row),
            }
        };
        Some(Self {
            problem: Arc::clone(problem),
            stops: (0..=problem.nowhere()).map(stop).collect(),
            hours: problem.fleet.iter().map(Hours::new).collect(),
            has_releases: !release.is_zero(),
            late_cost: late_cost.0.iter().copied().filter(|&cost| cost > 0.0).fold(NEVER, min),
        })
    }

    fn effort(&self) -> f64 {
        let effort = |hours: &Hours| {
            let rests = hours.break_after < NEVER;
            let further = [hours.has_duty, rests, self.late_cost < NEVER, !hours.pauses.is_empty()];
            further.into_iter().fold(0.8, |effort, has| if has { 1.5 * effort } else { effort })
        };
        self.hours.iter().map(effort).fold(0.0, max)
    }

    #[inline(always)]
    fn width(&self, vehicle: usize) -> usize {
        self.hours[vehicle].pauses.len() + 1
    }

    fn start(&self, vehicle: usize, head: &mut [Head]) {
        head.fill(Head { warp: NEVER, ..Head::default() });
        head[0] = Head::leaving(&self.problem.fleet[vehicle]);
    }

    fn end(&self, vehicle: usize, tail: &mut [Tail]) {
        let vehicle = &self.problem.fleet[vehicle];
        for (taken, tail) in tail.iter_mut().enumerate() {
            *tail = Tail::finishing(self.problem.hours(vehicle.end)[0], vehicle.finish_by(taken));
        }
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [Head]) {
        let (vehicle, hours) = (&self.problem.fleet[vehicle], &self.hours[vehicle]);
        let visit = self.visit(vehicle, step);
        if self.has_releases && visit.stop.release > head[0].released {
            head.iter_mut().for_each(|head| *head = head.await_goods(vehicle, visit.stop.release));
        }
        for (taken, pause) in hours.pauses.iter().enumerate() {
            let before = head[taken];
            head[taken + 1].merge(&before.pause(vehicle, pause, step.drive));
            if pause.may_pass {
                head[taken + 1].merge(&before);
            }
        }
        for head in head {
            head.go_to(vehicle, hours, visit);
        }
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [Tail]) {
        let (visit, hours) = (self.visit(&self.problem.fleet[vehicle], step), &self.hours[vehicle]);
        for tail in &mut *tail {
            tail.come_from(visit);
        }
        for (taken, pause) in hours.pauses.iter().enumerate().rev() {
            let after = tail[taken + 1];
            tail[taken].merge(&after.pause(pause, step.drive));
            if pause.may_pass {
                tail[taken].merge(&after);
            }
        }
    }

    #[inline(always)]
    fn join(&self, vehicle: usize, head: &[Head], tail: &[Tail]) -> Option<Price> {
        let (mut best, mut open) = self.price(vehicle, &head[0], &tail[0]);
        for (head, tail) in head.iter().zip(tail).skip(1) {
            let other = self.price(vehicle, head, tail);
            if (other.0.excess_time, other.0.cost, other.1) < (best.excess_time, best.cost, open) {
                (best, open) = other;
            }
        }
        (!open).then_some(best)
    }
}
