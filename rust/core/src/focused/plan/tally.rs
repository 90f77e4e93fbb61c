//! Sums over a whole draft.

use super::tour::Totals;
use crate::focused::data::layout::Layout;
use crate::problem::Objective;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Of tours, plus the prizes of optional customers left out.
    pub cost: f64,
    pub tours: usize,
    /// Tours with an excess of time, and of load.
    pub late: usize,
    pub overloaded: usize,
    /// Tours that pay for lateness.
    pub paying: usize,
    /// Required customers left out.
    pub missing: usize,
    pub lost_priority: u64,
}

impl Tally {
    pub fn is_feasible(&self) -> bool {
        self.late + self.overloaded == 0
    }

    #[inline]
    pub fn beats(&self, other: &Self, objective: Objective) -> bool {
        let rank = |tally: &Self, margin: f64| {
            let tours = if objective == Objective::Vehicles { tally.tours } else { 0 };
            (tally.lost_priority, tally.missing, tours, tally.cost + margin)
        };
        rank(self, 1e-3) < rank(other, 0.0)
    }

    #[inline]
    pub fn replace(&mut self, old: &Totals, new: &Totals) {
        let count = |sum: &mut usize, part: fn(&Totals) -> f64| {
            *sum = *sum + usize::from(part(new) > 0.0) - usize::from(part(old) > 0.0);
        };
        self.cost += new.price.cost - old.price.cost;
        count(&mut self.tours, |totals| totals.stops as f64);
        count(&mut self.late, |totals| totals.price.excess_time);
        count(&mut self.overloaded, |totals| totals.price.excess_load);
        count(&mut self.paying, |totals| totals.price.lateness);
    }

    #[inline]
    pub fn leave_out(&mut self, layout: &Layout, customer: usize, sign: isize) {
        if layout.is_required(customer) {
            self.missing = self.missing.wrapping_add_signed(sign);
            let priority = sign as i64 * layout.priority(customer) as i64;
            self.lost_priority = self.lost_priority.wrapping_add_signed(priority);
        } else {
            self.cost += sign as f64 * layout.prize[customer];
        }
    }
}
