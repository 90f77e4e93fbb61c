//! Orders with a number in `sequence` are visited in rising order. The others may go anywhere.

use std::sync::Arc;

use super::{Price, Rule, Step, Topic};
use crate::problem::{Column, Problem};

pub struct Sequence(Column);

#[derive(Clone, Copy, Default)]
pub struct Part {
    /// The number nearest to where it is joined, or 0 if it has none.
    nearest: f64,
    broken: bool,
}

impl Part {
    /// Adds a visit with `number`, which is out of order if it lies on the wrong side of the last.
    #[inline(always)]
    fn add(&mut self, number: f64, is_wrong: impl Fn(f64) -> bool) {
        if number > 0.0 {
            self.broken |= self.nearest > 0.0 && is_wrong(self.nearest);
            self.nearest = number;
        }
    }
}

impl Rule for Sequence {
    type Head = Part;
    type Tail = Part;
    const TOPIC: Topic = Topic::Access;

    fn new(problem: &Arc<Problem>) -> Option<Self> {
        Some(problem.column("sequence")).filter(|numbers| !numbers.is_zero()).map(Self)
    }

    #[inline(always)]
    fn forward(&self, _: usize, step: &Step, head: &mut [Part]) {
        let number = self.0.at(step.to);
        head[0].add(number, |before| number < before);
    }

    #[inline(always)]
    fn backward(&self, _: usize, step: &Step, tail: &mut [Part]) {
        let number = self.0.at(step.to);
        tail[0].add(number, |after| number > after);
    }

    #[inline(always)]
    fn join(&self, _: usize, head: &[Part], tail: &[Part]) -> Option<Price> {
        let (head, tail) = (head[0], tail[0]);
        let crosses = tail.nearest > 0.0 && head.nearest > tail.nearest;
        Some(Price::forbidden_if(head.broken | tail.broken | crosses))
    }
}
