//! Swaps the tails of two routes, a change that no run of single insertions would find.

use super::Ant;
use crate::focused::data::layout::Layout;
use crate::focused::data::roads::Roads;
use crate::focused::plan::tour::{Column, Tour};
use crate::rules::positive;

/// The share of swaps that may part pairs.
const PARTING: f64 = 0.5;

/// The two halves of a tour that is cut in one slot.
#[derive(Clone, Copy)]
struct Cut {
    last: usize,
    next: usize,
    depart: i32,
    latest: i32,
    length: i32,
    /// The lateness that arises where the halves meet.
    warp: i32,
}

impl Cut {
    #[inline(always)]
    fn of(layout: &Layout, tour: &Tour, slot: usize) -> Self {
        if !layout.is_timed() {
            let (node, length) = (tour.column(Column::Node), tour.column(Column::Length)[slot]);
            return Self {
                last: node[slot] as usize,
                next: node[slot + 1] as usize,
                depart: 0,
                latest: i32::MAX,
                length,
                warp: 0,
            };
        }
        let (depart, latest) =
            (tour.column(Column::Depart)[slot], tour.column(Column::Latest)[slot + 1]);
        let node = tour.column(Column::Node);
        Self {
            last: node[slot] as usize,
            next: node[slot + 1] as usize,
            depart,
            latest,
            length: tour.column(Column::Length)[slot],
            warp: (depart + tour.column(Column::Time)[slot] - latest).max(0),
        }
    }

    /// The change in length and lateness if this head goes on to the other's tail.
    #[inline(always)]
    fn join(self, roads: &Roads, other: Self) -> (f64, f64) {
        let (length, time) = roads.leg(self.last, other.next);
        let warp = (self.depart + time - other.latest).max(0);
        (f64::from(length - self.length), f64::from(warp - self.warp))
    }
}

impl Ant {
    /// Cuts one ruined tour at its gap and another wherever the swap then costs least. Some ants
    /// keep to cuts between jobs, and the others take up the pairs that their cuts part.
    pub fn swap_tails(&mut self, layout: &Layout) {
        if self.gaps.len() < 2 {
            return;
        }
        let other = 1 + self.dice.below(self.gaps.len() - 1);
        let mut pair = [self.gaps[0], self.gaps[other]];
        if self.dice.chance(0.5) {
            pair.swap(0, 1);
        }
        let [(a, mut cut_a), (b, _)] = pair;
        let (tour_a, tour_b) = (&self.draft.tours[a], &self.draft.tours[b]);
        if tour_a.is_empty() || tour_b.is_empty() {
            return;
        }
        let keeps_pairs = layout.jobs.has_pairs() && !self.dice.chance(PARTING);
        if keeps_pairs {
            cut_a =
                between_jobs(layout, tour_a).min_by_key(|slot| slot.abs_diff(cut_a)).unwrap_or(0);
        }
        let Some(cut_b) = self.best_cut(layout, tour_a, cut_a, tour_b, keeps_pairs) else { return };
        let types = [tour_a.totals.type_id, tour_b.totals.type_id];
        let ((head_a, tail_a), (head_b, tail_b)) =
            (tour_a.stops().split_at(cut_a), tour_b.stops().split_at(cut_b));
        let job = |stop: i32| layout.jobs.of(stop as usize);
        let mut parted = Vec::new();
        for (head, tail) in
            [(head_a, tail_a), (head_b, tail_b)].into_iter().filter(|_| layout.jobs.has_pairs())
        {
            parted.extend(
                head.iter()
                    .map(|&stop| job(stop))
                    .filter(|job| job.is_pair() && tail.contains(&(job.last as i32))),
            );
        }
        let mut routes = std::mem::take(&mut self.stops);
        for ((stops, halves), type_id) in
            routes.iter_mut().zip([[head_a, tail_b], [head_b, tail_a]]).zip(types)
        {
            stops.clear();
            halves.iter().for_each(|half| stops.extend_from_slice(half));
            if !parted.is_empty() {
                stops.retain(|&stop| !parted.contains(&job(stop)));
            }
            layout.drop_empty_trips(type_id, stops);
        }
        if layout.admits(types[0], &routes[0]) && layout.admits(types[1], &routes[1]) {
            parted.iter().for_each(|job| self.draft.take_up_job(layout, job.first as u32));
            self.draft.reassign(layout, a, types[0], &routes[0]);
            self.draft.reassign(layout, b, types[1], &routes[1]);
        }
        self.stops = routes;
    }

    fn best_cut(
        &self,
        layout: &Layout,
        a: &Tour,
        slot_a: usize,
        b: &Tour,
        keeps_pairs: bool,
    ) -> Option<usize> {
        let demand = |&stop: &i32| layout.demand(stop as usize, 0);
        let cut_a = Cut::of(layout, a, slot_a);
        let tail_a: f64 = a.stops()[slot_a..].iter().map(demand).sum();
        let load_weight = self.weights.load * layout.per_load[0];
        let (mut tail_b, mut best) = (b.totals.load, (f64::INFINITY, None));
        let [roads_a, roads_b] = [a, b].map(|tour| &*layout.fleet[tour.totals.type_id].roads);
        let (time_weight, mut open) = (self.weights.time.min(layout.scanned_late_cost), 0);
        for slot in 0..=b.len() {
            let cut_b = Cut::of(layout, b, slot);
            let (first, second) = (cut_a.join(roads_a, cut_b), cut_b.join(roads_b, cut_a));
            let gained = tail_b - tail_a;
            let overload = positive(gained - a.totals.room) + positive(-gained - b.totals.room);
            let cost =
                first.0 + second.0 + time_weight * (first.1 + second.1) + load_weight * overload;
            let idle = (slot_a, slot) == (0, 0) || (slot_a, slot) == (a.len(), b.len());
            if cost < best.0 && !idle && (open == 0 || !keeps_pairs) {
                best = (cost, Some(slot));
            }
            tail_b -= b.stops().get(slot).map_or(0.0, demand);
            open += b.stops().get(slot).map_or(0, |&stop| layout.jobs.opens(stop as usize));
        }
        best.1
    }
}

/// The slots at which no job is half done.
#[inline(always)]
fn between_jobs(layout: &Layout, tour: &Tour) -> impl Iterator<Item = usize> {
    let mut open = 0;
    let is_closed = move |&(_, &stop): &(usize, &i32)| {
        open += layout.jobs.opens(stop as usize);
        open == 0
    };
    std::iter::once(0).chain((1..).zip(tour.stops()).filter(is_closed).map(|(slot, _)| slot))
}
