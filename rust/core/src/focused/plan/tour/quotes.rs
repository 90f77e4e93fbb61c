//! A tour as the quoted rules see it, and as the judge does.

use super::{Column, Tour};
use crate::focused::data::layout::{Layout, Timing};
use crate::rules::{Price, Visits};

impl Layout {
    /// A rule's price in ticks. Any excess is at least one.
    #[inline(always)]
    pub fn in_ticks(&self, price: Price) -> Price {
        let excess_time = price.excess_time * self.ticks.per_time;
        Price {
            cost: price.cost * self.per_cost,
            lateness: price.lateness * self.per_cost,
            waiting: price.waiting * self.per_cost,
            excess_time: if excess_time > 0.0 { excess_time + 1.0 } else { 0.0 },
            excess_load: price.excess_load,
        }
    }
}

impl Tour {
    /// `index` is its place in the draft.
    #[inline(always)]
    pub fn visits<'a>(&'a self, layout: &'a Layout, index: usize) -> Visits<'a> {
        Visits {
            route: index,
            vehicle: self.totals.type_id,
            nodes: &self.column(Column::Node)[..self.len() + 2],
            ticks: self.column(if layout.is_timed() { Column::Time } else { Column::Length }),
            original: &layout.original,
            tick: layout.tick,
            depots: layout.problem.depots,
        }
    }

    /// How many positions at its start and at its end have not changed since the last call.
    #[inline(always)]
    pub fn take_same(&mut self) -> [usize; 2] {
        let all = self.len() + 2;
        std::mem::replace(&mut self.same, [all; 2]).map(|count| count.min(all))
    }

    /// Takes in what the quoted rules make of the tour.
    pub fn set_quoted(&mut self, layout: &Layout, price: Price) {
        self.total_up(layout);
        self.totals.quoted = if self.is_empty() { Price::FREE } else { layout.in_ticks(price) };
        self.totals.price += self.totals.quoted;
    }

    /// Has the judge price a tour that looks feasible, if the two might differ. Returns whether
    /// it was asked.
    #[inline]
    pub fn verify(&mut self, layout: &Layout) -> bool {
        let asks = self.totals.price.is_feasible()
            && !self.is_empty()
            && (layout.quotes_times || layout.is_timed() && self.is_borderline(layout));
        if asks {
            match layout.exact_cost(self.totals.type_id, self.stops()) {
                Some(cost) if layout.quotes_times => self.totals.price.cost = cost,
                Some(_) => {}
                None => self.totals.price.excess_time = layout.hidden_excess,
            }
        }
        asks
    }

    /// Whether the tour keeps its deadlines by so little that rounding may decide.
    fn is_borderline(&self, layout: &Layout) -> bool {
        let (slots, doubt) = (self.len() + 1, 2 * self.len() as i32 + 4);
        let legs = self.column(Column::Depart).iter().zip(self.column(Column::Time));
        let arrivals = legs.zip(&self.column(Column::Latest)[1..=slots]);
        let spare = arrivals.map(|((depart, time), latest)| latest - depart - time).min();
        let spare_duty = layout.fleet[self.totals.type_id].max_duration - self.totals.duration;
        spare <= Some(doubt) || layout.timing == Timing::Duty && spare_duty <= 2 * doubt
    }
}
