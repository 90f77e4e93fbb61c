//! Changes a tour that keeps no times. Its totals follow each change, so its length hardly matters.

use super::{Tour, WIDTH};
use crate::focused::data::layout::Layout;

impl Tour {
    pub(super) fn assign_untimed(&mut self, layout: &Layout, stops: &[i32]) {
        let scaled = &layout.fleet[self.totals.type_id];
        let (roads, (node, length)) = (&scaled.roads, self.cells.split_at_mut(self.stride));
        (node[0], node[stops.len() + 1]) = (scaled.start as i32, scaled.end as i32);
        node[1..=stops.len()].copy_from_slice(stops);
        for k in 0..=stops.len() {
            length[k] = if stops.is_empty() {
                0
            } else {
                roads.leg(node[k] as usize, node[k + 1] as usize).0
            };
        }
        self.totals.length = length[..=stops.len()].iter().map(|&leg| i64::from(leg)).sum();
        self.totals.load = stops.iter().map(|&stop| layout.demand(stop as usize, 0)).sum();
        self.sum_other_loads(layout);
        self.total_up(layout);
    }

    #[inline(always)]
    pub(super) fn cut_untimed(&mut self, layout: &Layout, position: usize, count: usize) {
        for k in position..position + count {
            self.add_load(layout, self.cells[k] as usize, -1.0);
        }
        self.totals.stops -= count;
        let (stops, (node, length)) = (self.totals.stops, self.cells.split_at_mut(self.stride));
        let roads = &layout.fleet[self.totals.type_id].roads;
        let before: i64 =
            length[position - 1..position + count].iter().map(|&leg| i64::from(leg)).sum();
        for k in (position..stops + 2).step_by(WIDTH) {
            node.copy_within(k + count..k + count + WIDTH, k);
            length.copy_within(k + count..k + count + WIDTH, k);
        }
        let k = position - 1;
        length[k] =
            if stops == 0 { 0 } else { roads.leg(node[k] as usize, node[k + 1] as usize).0 };
        self.totals.length += i64::from(length[k]) - before;
    }

    #[inline(always)]
    pub(super) fn insert_untimed(&mut self, layout: &Layout, slot: usize, customer: usize) {
        let (stops, (node, length)) = (self.totals.stops, self.cells.split_at_mut(self.stride));
        for k in (slot + 1..stops + 2).step_by(WIDTH).rev() {
            node.copy_within(k..k + WIDTH, k + 1);
            length.copy_within(k..k + WIDTH, k + 1);
        }
        let (roads, before) = (&layout.fleet[self.totals.type_id].roads, length[slot]);
        node[slot + 1] = customer as i32;
        length[slot] = roads.leg(node[slot] as usize, customer).0;
        length[slot + 1] = roads.leg(customer, node[slot + 2] as usize).0;
        self.totals.length += i64::from(length[slot] + length[slot + 1] - before);
        self.totals.stops += 1;
        self.add_load(layout, customer, 1.0);
        self.total_up(layout);
    }

    #[inline(always)]
    fn add_load(&mut self, layout: &Layout, customer: usize, sign: f64) {
        self.totals.load += sign * layout.demand(customer, 0);
        for (dimension, load) in (1..).zip(&mut self.other_loads) {
            *load += sign * layout.demand(customer, dimension);
        }
    }
}
