//! One route, with what it takes to price any insertion in constant time.
//!
//! A tour may be late or overloaded, at a price. Lateness is time warp (Nagata, Bräysy and
//! Dullaert 2010): a vehicle that arrives after a deadline pays to go back to it.

mod duty;
mod quotes;
mod totals;
mod untimed;

pub use totals::{Totals, Weights};

use crate::focused::data::lanes::WIDTH;
use crate::focused::data::layout::{Layout, Timing, Window};
use crate::rules::{Price, positive};

/// The columns of a tour. Position 0 is the start depot and slot `k` follows position `k`.
#[derive(Clone, Copy)]
pub enum Column {
    Node,
    /// The length of the leg that follows. An untimed tour has no further columns.
    Length,
    /// The earliest departure.
    Depart,
    /// The latest arrival that adds no lateness further on.
    Latest,
    /// The duration of the leg that follows.
    Time,
    /// Driving and service up to the departure. This and the rest exist only for [`Timing::Duty`].
    Busy,
    /// The latest start from the depot that keeps all deadlines up to here.
    Leave,
    /// The earliest end of the tour that the windows from here on allow.
    Finish,
}

const UNTIMED_COLUMNS: usize = Column::Depart as usize;
const PLAIN_COLUMNS: usize = Column::Busy as usize;
const ALL_COLUMNS: usize = Column::Finish as usize + 1;

#[derive(Clone, Default)]
pub struct Tour {
    pub totals: Totals,
    /// The load dimensions after the first.
    pub other_loads: Vec<f64>,
    /// Column after column, each `stride` long and padded so that a vector read never leaves it.
    cells: Vec<i32>,
    stride: usize,
    /// How many positions at its start and at its end are as the quoted rules last saw them.
    same: [usize; 2],
}

impl Tour {
    #[inline(always)]
    pub fn column(&self, column: Column) -> &[i32] {
        &self.cells[column as usize * self.stride..][..self.stride]
    }

    /// A vector's worth of `column`, from position `k` on.
    #[inline(always)]
    pub fn vector(&self, column: Column, k: usize) -> &[i32; WIDTH] {
        let at = column as usize * self.stride + k;
        self.cells[at..at + WIDTH].try_into().expect("the slice is one vector long")
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.totals.stops
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.totals.stops == 0
    }

    #[inline]
    pub fn stops(&self) -> &[i32] {
        self.cells.get(1..=self.len()).unwrap_or(&[])
    }

    /// The index of `customer` among the stops.
    #[inline]
    pub fn position_of(&self, customer: usize) -> usize {
        self.stops().iter().position(|&stop| stop as usize == customer).expect("it is in this tour")
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        (self.totals, self.stride, self.same) = (other.totals, other.stride, other.same);
        self.cells.clone_from(&other.cells);
        if !other.other_loads.is_empty() {
            self.other_loads.clone_from(&other.other_loads);
        }
    }

    /// Makes this the tour of a vehicle of that type through `stops`.
    pub fn assign(&mut self, layout: &Layout, type_id: usize, stops: &[i32]) {
        self.same = [0; 2];
        if !layout.quoted.is_empty() && !self.is_empty() && type_id == self.totals.type_id {
            let (old, equal) = (self.stops(), |(a, b): &(&i32, &i32)| a == b);
            let first = old.iter().zip(stops).take_while(equal).count();
            let rest = old[first..].iter().rev().zip(stops[first..].iter().rev());
            self.same = [first + 1, rest.take_while(equal).count() + 1];
        }
        (self.totals.type_id, self.totals.stops) = (type_id, stops.len());
        self.stride = stride_for(stops.len());
        self.cells.resize(self.stride * columns(layout), 0);
        if !layout.is_timed() {
            return self.assign_untimed(layout, stops);
        }
        let [node, _, _, length, time] = self.plain_columns();
        node[0] = layout.fleet[type_id].start as i32;
        node[1..=stops.len()].copy_from_slice(stops);
        node[stops.len() + 1] = layout.fleet[type_id].end as i32;
        for k in 0..=stops.len() {
            (length[k], time[k]) =
                layout.fleet[type_id].roads.leg(node[k] as usize, node[k + 1] as usize);
        }
        self.refresh(layout);
    }

    /// Cuts out `count` stops from `position` on. [`Self::refresh`] must follow.
    #[inline(always)]
    pub fn cut(&mut self, layout: &Layout, position: usize, count: usize) {
        self.same =
            [self.same[0].min(position), self.same[1].min(self.len() + 2 - position - count)];
        if !layout.is_timed() {
            return self.cut_untimed(layout, position, count);
        }
        let (roads, end) = (&layout.fleet[self.totals.type_id].roads, self.len() + 2 - count);
        let [node, _, _, length, time] = self.plain_columns();
        for k in (position..end).step_by(WIDTH) {
            for column in [&mut *node, length, time] {
                column.copy_within(k + count..k + count + WIDTH, k);
            }
        }
        let k = position - 1;
        (length[k], time[k]) = roads.leg(node[k] as usize, node[k + 1] as usize);
        self.totals.stops -= count;
    }

    /// Derives all times and totals from the nodes and legs.
    #[inline(always)]
    pub fn refresh(&mut self, layout: &Layout) {
        if !layout.is_timed() {
            return self.total_up(layout);
        }
        let (scaled, stops) = (&layout.fleet[self.totals.type_id], self.len());
        let [node, depart, latest, length, time] =
            self.plain_columns().map(|c| &mut c[..stops + 2]);
        if stops == 0 {
            (length[0], time[0]) = (0, 0);
        }
        let (mut clock, mut deadline) = (scaled.leaving.ready, scaled.returning.due);
        let (mut warp, mut total, mut load) = (0, i64::from(length[0]), 0.0);
        (depart[0], latest[stops + 1]) = (clock, deadline);
        // Both directions share a loop, so that their chains of dependent sums overlap.
        for k in 1..=stops {
            let window = layout.windows[node[k] as usize];
            let arrival = clock + time[k - 1];
            warp += i64::from((arrival - window.due).max(0));
            clock = window.departure(arrival);
            depart[k] = clock;
            total += i64::from(length[k]);
            load += layout.demand(node[k] as usize, 0);

            let back = stops + 1 - k;
            deadline = layout.windows[node[back] as usize].latest_arrival(deadline - time[back]);
            latest[back] = deadline;
        }
        warp += i64::from((clock + time[stops] - scaled.returning.due).max(0));
        (self.totals.length, self.totals.load) = (total, load);
        self.totals.warp = if stops == 0 { 0 } else { warp };
        if layout.per_load.len() > 1 {
            self.sum_other_loads(layout);
        }
        self.total_up(layout);
    }

    /// Inserts `customer` in `slot`.
    #[inline(always)]
    pub fn insert(&mut self, layout: &Layout, slot: usize, customer: usize) {
        let (roads, stops) = (&layout.fleet[self.totals.type_id].roads, self.len() + 1);
        self.same = [self.same[0].min(slot + 1), self.same[1].min(stops - slot)];
        if stops + 2 + WIDTH > self.stride {
            self.widen(layout);
        }
        if !layout.is_timed() {
            return self.insert_untimed(layout, slot, customer);
        }
        let mut columns = self.plain_columns();
        let mut k = slot + 1 + (stops - slot - 1) / WIDTH * WIDTH;
        loop {
            for column in &mut columns {
                column.copy_within(k..k + WIDTH, k + 1);
            }
            if k == slot + 1 {
                break;
            }
            k -= WIDTH;
        }
        let [node, depart, latest, length, time] = columns.map(|column| &mut column[..stops + 2]);
        let (at, window) = (slot + 1, layout.windows[customer]);
        let (old_length, old_warp) = (length[slot], depart[slot] + time[slot] - latest[at + 1]);
        node[at] = customer as i32;
        (length[slot], time[slot]) = roads.leg(node[slot] as usize, customer);
        (length[at], time[at]) = roads.leg(customer, node[at + 1] as usize);
        let arrival = depart[slot] + time[slot];
        depart[at] = window.departure(arrival);
        latest[at] = window.latest_arrival(latest[at + 1] - time[at]);
        let warp = (arrival - window.due).max(0) + (depart[at] + time[at] - latest[at + 1]).max(0);
        let detour = length[slot] + length[at] - old_length;

        let mut clock = depart[at];
        for k in at + 1..=stops {
            clock = layout.windows[node[k] as usize].departure(clock + time[k - 1]);
            if std::mem::replace(&mut depart[k], clock) == clock {
                break;
            }
        }
        let mut deadline = latest[at];
        for k in (1..at).rev() {
            deadline = layout.windows[node[k] as usize].latest_arrival(deadline - time[k]);
            if std::mem::replace(&mut latest[k], deadline) == deadline {
                break;
            }
        }

        self.totals.stops = stops;
        self.totals.length += i64::from(detour);
        self.totals.warp += i64::from(warp - if stops > 1 { old_warp.max(0) } else { 0 });
        self.totals.load += layout.demand(customer, 0);
        for (dimension, load) in self.other_loads.iter_mut().enumerate() {
            *load += layout.demand(customer, dimension + 1);
        }
        self.total_up(layout);
    }

    /// What these stops would save at most in a vehicle of another type, by their legs and load.
    pub fn most_saved_as(&self, layout: &Layout, type_id: usize, weights: Weights) -> f64 {
        let (old, new, last) =
            (&layout.fleet[self.totals.type_id], &layout.fleet[type_id], self.len());
        let (node, length) = (self.column(Column::Node), self.column(Column::Length));
        let leg = |from: usize, to: i32| i64::from(new.roads.leg(from, to as usize).0);
        let inner = match new.group == old.group {
            true => self.totals.length - i64::from(length[0] + length[last]),
            false => (1..last).map(|k| leg(node[k] as usize, node[k + 1])).sum(),
        };
        let length = leg(new.start, node[1]) + inner + leg(node[last] as usize, new.end as i32);
        let overload = positive(self.totals.load - new.capacity[0]) * layout.per_load[0];
        let least = new.fixed_cost + new.length_cost * length as f64 + weights.load * overload;
        // Time at the stops stays paid, unless the new type is paid less.
        let Price { cost, waiting, lateness, .. } = self.totals.price;
        let legs = old.fixed_cost + old.length_cost * self.totals.length as f64;
        let paid_alike = old.standing_cost > 0.0 && new.standing_cost >= old.standing_cost;
        let stays = if paid_alike { cost - legs - waiting - lateness } else { 0.0 };
        weights.value(&self.totals.price) - least - stays
    }

    /// Prices what the scan sees, unless a quoted rule does that in its place.
    #[inline(always)]
    fn total_up(&mut self, layout: &Layout) {
        let (scaled, totals) = (&layout.fleet[self.totals.type_id], &mut self.totals);
        let opening = if totals.stops > 0 { scaled.fixed_cost } else { 0.0 };
        totals.room = scaled.capacity[0] - totals.load;
        let mut overload = positive(-totals.room) * layout.per_load[0];
        for (d, load) in (1..).zip(&self.other_loads) {
            overload += positive(load - scaled.capacity[d]) * layout.per_load[d];
        }
        totals.price = Price {
            cost: opening + scaled.length_cost * totals.length as f64,
            excess_time: if layout.quotes_times { 0.0 } else { totals.warp as f64 },
            excess_load: if layout.quotes_loads { 0.0 } else { overload },
            ..Price::FREE
        };
        if layout.timing == Timing::Duty {
            self.refresh_duty(layout);
        }
    }

    fn sum_other_loads(&mut self, layout: &Layout) {
        let stops = &self.cells[1..=self.totals.stops];
        let load = |d| stops.iter().map(|&stop| layout.demand(stop as usize, d)).sum::<f64>();
        self.other_loads.clear();
        self.other_loads.extend((1..layout.per_load.len()).map(load));
    }

    #[inline(always)]
    fn plain_columns(&mut self) -> [&mut [i32]; PLAIN_COLUMNS] {
        let (node, rest) = self.cells.split_at_mut(self.stride);
        let (length, rest) = rest.split_at_mut(self.stride);
        let (depart, rest) = rest.split_at_mut(self.stride);
        let (latest, rest) = rest.split_at_mut(self.stride);
        [node, depart, latest, length, &mut rest[..self.stride]]
    }

    #[cold]
    fn widen(&mut self, layout: &Layout) {
        let (old, new) = (self.stride, stride_for(self.len() + self.len() / 8 + 1));
        self.cells.resize(new * columns(layout), 0);
        for column in (1..columns(layout)).rev() {
            self.cells.copy_within(column * old..(column + 1) * old, column * new);
        }
        self.stride = new;
    }
}

fn columns(layout: &Layout) -> usize {
    match layout.timing {
        Timing::Untimed => UNTIMED_COLUMNS,
        Timing::Windows => PLAIN_COLUMNS,
        Timing::Duty => ALL_COLUMNS,
    }
}

fn stride_for(stops: usize) -> usize {
    (stops + 2 + WIDTH + 2).next_multiple_of(WIDTH)
}

impl Window {
    #[inline(always)]
    pub fn departure(self, arrival: i32) -> i32 {
        arrival.max(self.ready).min(self.due) + self.service
    }

    #[inline(always)]
    pub fn latest_arrival(self, latest_departure: i32) -> i32 {
        (latest_departure - self.service).min(self.due).max(self.ready)
    }
}
