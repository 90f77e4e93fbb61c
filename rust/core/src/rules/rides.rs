//! A shipment rides for at most its `max_ride`.
//!
//! Each ride is taken by itself, as short as the windows along it allow. Only the exact timetable
//! sees breaks, and that putting one pickup off may lengthen another ride.

use std::sync::Arc;

use super::{Call, Price, Rule, Step, Topic, min, positive};
use crate::problem::{Jobs, Problem, Span, with_slack};

/// Further rides at one time are left to the exact timetable.
const MOST_RIDES: usize = 6;

pub struct Rides {
    problem: Arc<Problem>,
    jobs: Jobs,
    /// At both ends of each shipment.
    limits: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Ride {
    ends_at: usize,
    /// The time that it may still take.
    left: f64,
    /// What the clock shows if it began as late as it can.
    latest: f64,
}

/// A tail is a head in which time runs backwards.
#[derive(Clone, Copy, Default)]
pub struct Aboard {
    rides: [Ride; MOST_RIDES],
    count: usize,
    excess: f64,
}

impl Aboard {
    #[inline(always)]
    fn pass(&mut self, time: f64) {
        for ride in &mut self.rides[..self.count] {
            (ride.left, ride.latest) = (ride.left - time, ride.latest + time);
        }
    }

    /// Stays at `node` from a time within the span on, and perhaps begins a ride to another node.
    #[inline(always)]
    fn visit(&mut self, node: usize, [ready, due]: Span, stay: f64, begins: Option<(usize, f64)>) {
        for index in (0..self.count).rev() {
            let ride = &mut self.rides[index];
            let wait = positive(ready - ride.latest);
            (ride.left, ride.latest) = (ride.left - wait, min(ride.latest + wait, due));
            if ride.ends_at == node {
                self.excess += positive(-ride.left);
                self.count -= 1;
                self.rides[index] = self.rides[self.count];
            }
        }
        self.pass(stay);
        if let Some((ends_at, left)) = begins.filter(|_| self.count < MOST_RIDES) {
            self.rides[self.count] = Ride { ends_at, left, latest: due + stay };
            self.count += 1;
        }
    }
}

impl Rides {
    /// The ride that begins at `node`, if that is not where it `ends`.
    #[inline(always)]
    fn ride(&self, node: usize, ends: usize) -> Option<(usize, f64)> {
        (ends != node && self.limits[node].is_finite()).then(|| (ends, self.limits[node]))
    }

    #[inline(always)]
    fn visit(&self, vehicle: usize, step: &Step) -> (Span, f64) {
        let [ready, due] = self.problem.hours(step.to);
        let stay = self.problem.stay(&self.problem.fleet[vehicle], step.from, step.to);
        ([ready, with_slack(due)], stay)
    }
}

impl Rule for Rides {
    type Head = Aboard;
    type Tail = Aboard;
    const TOPIC: Topic = Topic::Timetable;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        problem.shipments.iter().find(|shipment| shipment.max_ride.is_finite())?;
        let mut limits = vec![f64::INFINITY; problem.nodes()];
        for shipment in &problem.shipments {
            limits[shipment.pickup] = with_slack(shipment.max_ride);
            limits[shipment.delivery] = with_slack(shipment.max_ride);
        }
        Some(Self { problem: Arc::clone(problem), jobs: Jobs::new(problem, |node| node), limits })
    }

    fn effort(&self) -> f64 {
        1.5
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [Aboard]) {
        if step.call == Call::Customer {
            let (hours, stay) = self.visit(vehicle, step);
            head[0].pass(step.drive.least());
            head[0].visit(step.to, hours, stay, self.ride(step.to, self.jobs.of(step.to).last));
        }
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [Aboard]) {
        if step.call == Call::Customer {
            let ([ready, due], stay) = self.visit(vehicle, step);
            let ride = self.ride(step.to, self.jobs.of(step.to).first);
            tail[0].visit(step.to, [-due - stay, -ready - stay], stay, ride);
            tail[0].pass(step.drive.least());
        }
    }

    #[inline(always)]
    fn join(&self, _: usize, head: &[Aboard], tail: &[Aboard]) -> Option<Price> {
        let excess_time = head[0].excess + tail[0].excess;
        (head[0].count == 0).then_some(Price { excess_time, ..Price::FREE })
    }
}
