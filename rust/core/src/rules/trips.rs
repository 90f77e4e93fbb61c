//! Reloads divide a route into trips. A vehicle makes only those that it may, and none with a
//! shipment on board. A trip that has left keeps the goods it has, and can load no others.

use std::sync::Arc;

use super::{Call, Price, Rule, Step, Topic};
use crate::problem::{Column, Jobs, Problem};

/// Tells which trips an order can be on.
pub struct Goods {
    problem: Arc<Problem>,
    aboard: Column,
    release: Column,
}

impl Goods {
    pub fn new(problem: &Arc<Problem>) -> Self {
        let (aboard, release) = (problem.column("aboard"), problem.column("release"));
        Self { problem: Arc::clone(problem), aboard, release }
    }

    /// Whether `customer` can join a trip that `left` the depot then, or has yet to.
    #[inline]
    pub fn may_join(&self, customer: usize, left: Option<f64>) -> bool {
        let aboard = self.aboard.at(customer) > 0.0;
        left.map_or(!aboard, |left| {
            let needs_nothing = self.problem.demand_of(customer).iter().all(|&load| load == 0.0);
            aboard
                || needs_nothing
                    && self.release.0.get(customer).is_none_or(|&release| release <= left)
        })
    }
}

pub struct Trips {
    goods: Goods,
    jobs: Jobs,
}

#[derive(Clone, Copy, Default)]
pub struct Part {
    reloads: u32,
    /// Shipments picked up less those delivered, on the trip at hand.
    open: i32,
    /// Whether an order of that trip rules out its being the route's first, or a later one.
    not_first: bool,
    not_later: bool,
    broken: bool,
}

impl Trips {
    #[inline(always)]
    fn step(&self, vehicle: usize, step: &Step, part: &mut Part, is_first: bool) {
        let vehicle = &self.goods.problem.fleet[vehicle];
        if step.call == Call::Customer {
            part.open += self.jobs.opens(step.to);
            part.not_first |= !self.goods.may_join(step.to, vehicle.left());
            part.not_later |= !self.goods.may_join(step.to, None);
        } else if step.call == Call::Reload {
            let misplaced = if is_first { part.not_first } else { part.not_later };
            let allowed = part.open == 0 && !misplaced && vehicle.reload_at.contains(&step.to);
            let broken = part.broken | !allowed;
            *part = Part { reloads: part.reloads + 1, broken, ..Part::default() };
        }
    }
}

impl Rule for Trips {
    type Head = Part;
    type Tail = Part;
    const TOPIC: Topic = Topic::Access;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        (problem.has_reloads() || problem.has_begun())
            .then(|| Self { goods: Goods::new(problem), jobs: Jobs::new(problem, |node| node) })
    }

    fn effort(&self) -> f64 {
        1.5
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [Part]) {
        let is_first = head[0].reloads == 0;
        self.step(vehicle, step, &mut head[0], is_first);
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [Part]) {
        self.step(vehicle, step, &mut tail[0], false);
    }

    #[inline(always)]
    fn join(&self, vehicle: usize, head: &[Part], tail: &[Part]) -> Option<Price> {
        let (head, tail) = (head[0], tail[0]);
        let misplaced = match head.reloads {
            0 => head.not_first | tail.not_first,
            _ => head.not_later | tail.not_later,
        };
        let reloads = (head.reloads + tail.reloads) as usize;
        let too_many = reloads > self.goods.problem.fleet[vehicle].reloads;
        let split = head.open + tail.open != 0;
        Some(Price::forbidden_if(head.broken | tail.broken | misplaced | too_many | split))
    }
}
