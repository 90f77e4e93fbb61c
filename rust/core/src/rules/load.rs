//! The load fits on every leg, in every dimension.
//!
//! `demand` comes from the depot at a trip's start, `pickup` is carried to its end, and `cargo`
//! goes on at one customer and off at another.

use std::sync::Arc;

use super::{Call, Price, Rule, Step, Topic, max, positive};
use crate::problem::{Problem, with_slack};

pub struct Load {
    problem: Arc<Problem>,
    /// What each visit does to the load on board, row-major. Empty if it only takes off demand.
    change: Vec<f64>,
    capacity: Vec<Vec<f64>>,
    per_load: Vec<f64>,
    is_scanned: bool,
}

/// Part of a trip in one dimension, with the excess of the whole trips beyond it.
#[derive(Clone, Copy, Default)]
pub struct Part {
    /// What it takes from the depot.
    demand: f64,
    /// By how much the load has changed at its end, and by how much it rises at most.
    change: f64,
    rise: f64,
    excess: f64,
}

impl Load {
    #[inline(always)]
    fn step(&self, vehicle: usize, step: &Step, parts: &mut [Part], add: impl Fn(&mut Part, f64)) {
        let row = step.to * parts.len();
        for (d, part) in parts.iter_mut().enumerate() {
            if step.call == Call::Customer {
                let demand = self.problem.demand[row + d];
                part.demand += demand;
                add(part, self.change.get(row + d).copied().unwrap_or(-demand));
            } else if step.call == Call::Reload {
                let over = positive(part.demand + part.rise - self.capacity[vehicle][d]);
                *part = Part { excess: part.excess + over, ..Part::default() };
            }
        }
    }
}

impl Rule for Load {
    type Head = Part;
    type Tail = Part;
    const TOPIC: Topic = Topic::Load;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        let (pickup, cargo) = (problem.column("pickup"), problem.column("cargo"));
        let delivers = pickup.is_zero() && cargo.is_zero();
        let change = |at: usize| pickup.at(at) + cargo.at(at) - problem.demand[at];
        let capacity = problem.fleet.iter().map(|v| v.capacity.iter().copied().map(with_slack));
        let capacity: Vec<Vec<f64>> = capacity.map(Iterator::collect).collect();
        capacity.iter().flatten().any(|limit| limit.is_finite()).then(|| Self {
            problem: Arc::clone(problem),
            change: (0..problem.demand.len()).take_while(|_| !delivers).map(change).collect(),
            capacity,
            per_load: problem.per_load(),
            is_scanned: delivers && !problem.has_reloads() && !problem.has_begun(),
        })
    }

    fn effort(&self) -> f64 {
        if self.is_scanned { 0.0 } else { 0.5 }
    }

    #[inline(always)]
    fn width(&self, _: usize) -> usize {
        self.per_load.len()
    }

    fn start(&self, vehicle: usize, head: &mut [Part]) {
        for (d, part) in head.iter_mut().enumerate() {
            part.change = self.problem.fleet[vehicle].carried(d);
            part.rise = part.change;
        }
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [Part]) {
        self.step(vehicle, step, head, |part, change| {
            part.change += change;
            part.rise = max(part.rise, part.change);
        });
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [Part]) {
        self.step(vehicle, step, tail, |part, change| part.rise = positive(part.rise + change));
    }

    #[inline(always)]
    fn join(&self, vehicle: usize, head: &[Part], tail: &[Part]) -> Option<Price> {
        let mut excess_load = 0.0;
        for (d, (head, tail)) in head.iter().zip(tail).enumerate() {
            let peak = head.demand + tail.demand + max(head.rise, head.change + tail.rise);
            let over = positive(peak - self.capacity[vehicle][d]);
            excess_load += self.per_load[d] * (head.excess + over + tail.excess);
        }
        Some(Price { excess_load, ..Price::FREE })
    }
}
