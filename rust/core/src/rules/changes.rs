//! An order costs its `change_cost` more on any vehicle but its usual one.

use std::sync::Arc;

use super::{Call, Price, Rule, Step};
use crate::problem::{Column, Problem};

pub struct Changes {
    cost: Column,
    /// A vehicle's number for each order, and for each type that is one such vehicle.
    usual: Column,
    numbers: Vec<f64>,
}

impl Rule for Changes {
    type Head = f64;
    type Tail = f64;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        let (cost, usual) = (problem.column("change_cost"), problem.column("usual_vehicle"));
        (!cost.is_zero()).then(|| Self { cost, usual, numbers: problem.setting("number", 0.0) })
    }

    #[inline(always)]
    fn forward(&self, vehicle: usize, step: &Step, head: &mut [f64]) {
        if step.call == Call::Customer && self.usual.at(step.to) != self.numbers[vehicle] {
            head[0] += self.cost.at(step.to);
        }
    }

    #[inline(always)]
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [f64]) {
        self.forward(vehicle, step, tail);
    }

    #[inline(always)]
    fn join(&self, _: usize, head: &[f64], tail: &[f64]) -> Option<Price> {
        Some(Price { cost: head[0] + tail[0], ..Price::FREE })
    }
}
