//! Where a job's visits go in a tour, with the reload that they may bring.

use crate::focused::data::layout::Layout;
use crate::focused::plan::tour::Tour;
use crate::problem::Job;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reload {
    Before,
    After,
}

/// Nodes in their order, each with its slot. Slot `k` follows position `k`.
#[derive(Clone, Copy)]
pub struct Placing {
    visits: [(usize, i32); 3],
    count: usize,
}

impl Placing {
    #[inline(always)]
    pub fn new(job: Job, [first, last]: [usize; 2]) -> Self {
        let visits = [(first, job.first as i32), (last, job.last as i32), (0, 0)];
        Self { visits, count: 1 + usize::from(job.is_pair()) }
    }

    #[inline]
    pub fn with(mut self, reload: Reload, depot: usize) -> Self {
        let (first, last) = (self.visits[0].0, self.visits[self.count - 1].0);
        self.visits[self.count] =
            (if reload == Reload::Before { first } else { last }, depot as i32);
        self.count += 1;
        if reload == Reload::Before {
            self.visits[..self.count].rotate_right(1);
        }
        self
    }

    #[inline(always)]
    pub fn visits(&self) -> &[(usize, i32)] {
        &self.visits[..self.count]
    }

    /// Fills `stops` with the tour's and its own.
    pub fn apply(&self, tour: &Tour, stops: &mut Vec<i32>) {
        stops.clear();
        stops.extend_from_slice(tour.stops());
        self.visits().iter().rev().for_each(|&(slot, node)| stops.insert(slot, node));
    }
}

impl Reload {
    /// Whether, beside a job in `slot`, it would leave a trip empty.
    #[inline]
    pub fn is_idle(self, layout: &Layout, tour: &Tour, slot: usize) -> bool {
        let is_reload = |&stop: &i32| layout.problem.is_depot(stop as usize);
        match (self, slot) {
            (Self::Before, 0) => layout.problem.fleet[tour.totals.type_id].left().is_none(),
            (Self::Before, _) => is_reload(&tour.stops()[slot - 1]),
            (Self::After, _) => tour.stops().get(slot).is_none_or(is_reload),
        }
    }
}
