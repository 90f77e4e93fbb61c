//! The cheapest timetable of a route, over all departures, windows and places for breaks.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::breaks::Course;
use super::clock::{Clock, Soft};
use crate::problem::{Column, Problem, Shipment, VehicleType, with_slack};
use crate::rules::{Call, Step};
use crate::work;

/// The ways kept for one number of breaks: fewer on a long route, so as to bound the work.
const MOST_CLOCKS: usize = 96;
const FEWEST_CLOCKS: usize = 8;
const CLOCKS_A_ROUTE: usize = 4_000;

thread_local! {
    static CLOCKS: RefCell<Vec<Clock>> = RefCell::default();
}

pub struct Timetable {
    problem: Arc<Problem>,
    release: Column,
    late_after: Column,
    late_cost: Column,
    pickup: Column,
    cargo: Column,
    /// The shipments whose ride is limited, by both their ends.
    rides: HashMap<usize, Shipment>,
}

impl Timetable {
    pub fn new(problem: &Arc<Problem>) -> Self {
        let [release, late_after, late_cost, pickup, cargo] =
            ["release", "late_after", "late_cost", "pickup", "cargo"].map(|n| problem.column(n));
        let limited = problem.shipments.iter().filter(|shipment| shipment.max_ride.is_finite());
        let rides =
            limited.flat_map(|&ride| [(ride.pickup, ride), (ride.delivery, ride)]).collect();
        Self { problem: Arc::clone(problem), release, late_after, late_cost, pickup, cargo, rides }
    }

    /// The cost of duty and lateness, or `None` if no timetable keeps the rules.
    pub fn least_cost(&self, vehicle: &VehicleType, steps: &[Step]) -> Option<f64> {
        let problem = &*self.problem;
        let minds_load = vehicle.breaks.iter().any(|pause| !pause.max_load.is_empty());
        let loads = if minds_load { self.loads(vehicle, steps) } else { Vec::new() };
        let mut course = Course {
            vehicle,
            time: 0.0,
            load: &[],
            opens: 0.0,
            stay: 0.0,
            onward: None,
            is_delicate: minds_load || !self.rides.is_empty(),
            most_clocks: (CLOCKS_A_ROUTE / steps.len()).clamp(FEWEST_CLOCKS, MOST_CLOCKS),
        };
        let pauses = !vehicle.breaks.is_empty() || vehicle.break_after.is_finite();
        work::add(2 * steps.len());
        CLOCKS.with_borrow_mut(|clocks| {
            clocks.clear();
            clocks.push(self.departure(vehicle, steps)?);
            for (k, step) in steps.iter().enumerate() {
                let is_last = step.call == Call::End;
                let stay = if is_last { 0.0 } else { problem.stay(vehicle, step.from, step.to) };
                let release =
                    if step.call == Call::Reload { self.release(&steps[k + 1..]) } else { 0.0 };
                if pauses {
                    let opens = problem.gaps(step.to).last().map(|gap| gap[1]);
                    course.opens = opens.unwrap_or(problem.hours(step.to)[0]).max(release);
                    course.load = loads.chunks(problem.dimensions).nth(k).unwrap_or(&[]);
                    course.onward = steps.get(k + 1).map(|next| next.drive.least());
                    (course.time, course.stay) = (step.drive.least(), stay);
                    course.drive(clocks);
                } else {
                    clocks.iter_mut().for_each(|clock| clock.busy += step.drive.least());
                }
                if is_last {
                    break;
                }
                self.start_service(clocks, vehicle, &steps[..=k]);
                clocks.retain_mut(|clock| {
                    clock.busy += stay;
                    clock.wait_until(release);
                    clock.narrow(vehicle);
                    let next = vehicle.breaks.get(clock.breaks);
                    next.is_none_or(|next| clock.now() <= with_slack(next.closes()))
                });
                match clocks.len() {
                    0 => return None,
                    1 => {}
                    _ => course.prune(clocks, 0),
                }
            }
            let opening = problem.hours(vehicle.end)[0];
            let costs = clocks.iter_mut().filter_map(|clock| {
                let closing = vehicle.finish_by(clock.breaks)?.min(clock.finish_by);
                clock.enter([opening, closing], None, None).then(|| clock.least_cost(vehicle))?
            });
            costs.reduce(f64::min)
        })
    }

    fn departure(&self, vehicle: &VehicleType, steps: &[Step]) -> Option<Clock> {
        let first = vehicle.earliest.max(self.release(steps));
        if vehicle.under_way.is_some() {
            let mut clock = Clock::new(vehicle, [vehicle.earliest; 2]);
            clock.wait_until(first);
            return Some(clock);
        }
        // Leaving later can only shorten the time on duty.
        let matters = vehicle.duration_cost > 0.0 || vehicle.max_duration.is_finite();
        let last = if matters { vehicle.last_departure.max(first) } else { first };
        (first <= with_slack(vehicle.last_departure)).then(|| Clock::new(vehicle, [first, last]))
    }

    /// When the trip that begins with `steps` may leave.
    fn release(&self, steps: &[Step]) -> f64 {
        let trip = trip(steps).take_while(|_| !self.release.0.is_empty());
        trip.map(|node| self.release.at(node)).fold(0.0, f64::max)
    }

    /// A row for each leg.
    fn loads(&self, vehicle: &VehicleType, steps: &[Step]) -> Vec<f64> {
        let (dimensions, demand) = (self.problem.dimensions, &self.problem.demand);
        let mut loads = vec![0.0; steps.len() * dimensions];
        for d in 0..dimensions {
            let loaded = |k: usize| trip(&steps[k..]).map(|n| demand[n * dimensions + d]).sum();
            let mut load: f64 = loaded(0);
            load += vehicle.carried(d);
            for (k, step) in steps.iter().enumerate() {
                loads[k * dimensions + d] = load;
                let at = step.to * dimensions + d;
                load = match step.call {
                    Call::Customer => load - demand[at] + self.pickup.at(at) + self.cargo.at(at),
                    _ => loaded(k + 1),
                };
            }
        }
        loads
    }

    /// Replaces `clocks` by every way to start the visit that `steps` end with.
    #[inline]
    fn start_service(&self, clocks: &mut Vec<Clock>, vehicle: &VehicleType, steps: &[Step]) {
        let node = steps[steps.len() - 1].to;
        let (late_cost, [ready, due]) = (self.late_cost.at(node), self.problem.hours(node));
        let soft: Soft = (late_cost > 0.0).then(|| (self.late_after.at(node), late_cost));
        let ride = if self.rides.is_empty() { None } else { self.rides.get(&node) };
        for index in (0..clocks.len()).rev() {
            clocks[index].riders += usize::from(ride.is_some_and(|ride| ride.pickup == node));
            let mut window = [ready, due];
            for &[closes, reopens] in self.problem.gaps(node) {
                if clocks[index].latest() <= with_slack(closes) {
                    window[1] = closes;
                    break;
                }
                if clocks[index].now() <= with_slack(closes) {
                    let mut clock = clocks[index].clone();
                    if clock.enter([window[0], closes], Some(node), soft) {
                        clocks.push(clock);
                    }
                }
                window[0] = reopens;
            }
            if !clocks[index].enter(window, Some(node), soft) {
                clocks.swap_remove(index);
            }
        }
        if let Some(ride) = ride.filter(|ride| ride.delivery == node) {
            let pickup = steps.iter().rfind(|step| step.to == ride.pickup);
            let stay = pickup.map_or(0.0, |step| self.problem.stay(vehicle, step.from, step.to));
            clocks.retain_mut(|clock| clock.end_ride(ride.pickup, stay + ride.max_ride));
        }
    }
}

/// The customers of the trip that begins with `steps`.
fn trip(steps: &[Step]) -> impl Iterator<Item = usize> {
    steps.iter().take_while(|step| step.call == Call::Customer).map(|step| step.to)
}
