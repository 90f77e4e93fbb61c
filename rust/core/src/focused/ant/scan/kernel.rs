//! The scan's inner loop, compiled for each source of legs and for what tours keep of time.

use std::ops::Range;

use super::{Block, Candidate, Request, Slot};
use crate::focused::data::lanes::{Lanes, WIDTH};
use crate::focused::data::layout::{Layout, Timing};
use crate::focused::data::roads::Roads;
use crate::focused::data::ticks::CEILING;
use crate::focused::plan::tour::{Column, Tour};

// Legs come from one symmetric table, from tables that may differ by direction, from points a
// vector at a time, or one by one.
pub const SIMPLE: u8 = 0;
pub const DIRECTED: u8 = 1;
pub const PLANE: u8 = 2;
pub const COMPUTED: u8 = 3;
pub const UNTIMED: u8 = Timing::Untimed as u8;
pub const WINDOWS: u8 = Timing::Windows as u8;
pub const DUTY: u8 = Timing::Duty as u8;

/// A slot's id is its candidate's index above this many bits of position.
pub const SLOT_BITS: usize = 21;

pub struct Kernel<'a> {
    pub layout: &'a Layout,
    pub tours: &'a [Tour],
    pub candidates: &'a [Candidate],
    pub roads: &'a Roads,
    pub block: Block,
    pub request: Request,
}

impl Kernel<'_> {
    /// The cheapest slot's cost and id or, if `ALL`, every slot below the bound in `all`.
    #[inline(always)]
    pub fn run<L: Lanes, const LEGS: u8, const TIMES: u8, const ALL: bool>(
        &self,
        v: L,
        all: &mut Vec<Slot>,
    ) -> (f32, i32) {
        // A slot's two ends lie in neighbouring lanes, so eight nodes price seven slots.
        let offsets = v.load(&[0, 1, 2, 3, 4, 5, 6, 1 << SLOT_BITS]);
        let (Block { first, last, window, .. }, roads) = (self.block, self.roads);
        let [ready, due, service, zero] =
            [v.splat(window.ready), v.splat(window.due), v.splat(window.service), v.splat(0)];
        let time_weight = v.splat_float(self.request.time_weight);
        let (mut best, mut blink) = ((v.splat_float(self.request.bound), zero), self.request.blink);
        // Beyond this margin round the window, time warp alone would cost more than the bound.
        let margin = (self.request.bound - self.request.least_base) / self.request.time_weight;
        let margin = margin.clamp(0.0, CEILING as f32) as i32 + 1;
        let (too_early, too_late) = (window.ready + window.service - margin, window.due + margin);
        let [lengths_to, lengths_from, times_to, times_from] = match &roads.lengths {
            Some(lengths) if LEGS == SIMPLE => [lengths.from(first); 4],
            Some(lengths) if LEGS == DIRECTED => {
                let times = roads.durations.as_ref().unwrap_or(lengths);
                [lengths.to(first), lengths.from(last), times.to(first), times.from(last)]
            }
            _ => [&[][..]; 4],
        };

        for (index, &candidate) in self.candidates.iter().enumerate() {
            let tour = &self.tours[candidate.tour as usize];
            let (scaled, slots) = (&self.layout.fleet[tour.totals.type_id], tour.len() + 1);
            let id = (index << SLOT_BITS) as i32;
            let (end, skip) = (v.splat(id + slots as i32), v.splat(id.wrapping_add(blink)));
            let rate = scaled.length_cost as f32;
            let inner =
                if matches!(LEGS, SIMPLE | PLANE) { 0.0 } else { rate * self.block.length as f32 };
            let (base, rate) = (v.splat_float(candidate.base + inner), v.splat_float(rate));
            let timely =
                if TIMES == UNTIMED { 0..slots } else { timely(tour, too_early, too_late) };
            let mut k = timely.start;
            while k < timely.end {
                macro_rules! at {
                    ($column:ident, $k:expr) => {
                        v.load(tour.vector(Column::$column, $k))
                    };
                }
                let (nodes, length) = (tour.vector(Column::Node, k), at!(Length, k));
                let [length_to, length_from, time_to, time_from] = match (LEGS, &roads.plane) {
                    (SIMPLE, _) => both_ways(v, v.gather(lengths_to, v.load(nodes))),
                    (PLANE, Some(plane)) => both_ways(
                        v,
                        v.measure(&plane.rough, nodes, plane.rough[first], plane.ruler),
                    ),
                    (DIRECTED, _) => {
                        let nodes = v.load(nodes);
                        let (to, from) = (
                            v.gather(lengths_to, nodes),
                            v.shift_down(v.gather(lengths_from, nodes)),
                        );
                        match TIMES != UNTIMED && roads.timed_apart {
                            true => [
                                to,
                                from,
                                v.gather(times_to, nodes),
                                v.shift_down(v.gather(times_from, nodes)),
                            ],
                            false => [to, from, to, from],
                        }
                    }
                    _ => {
                        let legs = compute(roads, &nodes[..WIDTH.min(slots + 1 - k)], first, last);
                        [v.load(&legs[0]), v.load(&legs[1]), v.load(&legs[2]), v.load(&legs[3])]
                    }
                };
                let detour = v.sub(v.add(length_to, length_from), length);
                let mut cost = v.add_weighted(base, rate, detour);
                if TIMES != UNTIMED {
                    let time = if matches!(LEGS, SIMPLE | PLANE) { length } else { at!(Time, k) };
                    let (depart, latest) = (at!(Depart, k), at!(Latest, k + 1));
                    let (arrival, onward) = (v.add(depart, time_to), v.add(service, time_from));
                    let next_arrival = v.add(v.min(v.max(arrival, ready), due), onward);
                    if TIMES == DUTY {
                        let (busy, total) =
                            (at!(Busy, k), v.splat(tour.column(Column::Busy)[slots]));
                        let new_total = v.add(v.sub(total, time), v.add(time_to, onward));
                        let remaining = v.sub(v.sub(total, busy), time);
                        let finish = v.max(v.add(next_arrival, remaining), at!(Finish, k + 1));
                        let last_arrival = v.min(due, v.sub(latest, onward));
                        let leave = v.min(at!(Leave, k), v.sub(last_arrival, v.add(time_to, busy)));
                        let leave = v.max(leave, v.splat(scaled.leaving.ready));
                        let duration = v.max(new_total, v.sub(finish, leave));
                        let (before, limit) =
                            (v.splat(tour.totals.duration), v.splat(scaled.max_duration));
                        let driving = v.sub(v.add(time_to, time_from), time);
                        let paid = v.splat_float(scaled.standing_cost as f32);
                        cost = v.add_weighted(cost, paid, v.sub(v.sub(duration, before), driving));
                        let too_long = v.sub(v.max(duration, limit), v.max(before, limit));
                        cost = v.add_weighted(cost, time_weight, too_long);
                    }
                    let old_warp = v.max(v.sub(v.add(depart, time), latest), zero);
                    let late_here = v.max(v.sub(arrival, due), zero);
                    let late_after = v.max(v.sub(next_arrival, latest), zero);
                    let warp = v.sub(v.add(late_here, late_after), old_warp);
                    cost = v.add_weighted(cost, time_weight, warp);
                }
                if ALL {
                    let (costs, below) = v.below(cost, best.0);
                    let mut lanes = below & ((1 << (slots - k).min(WIDTH - 1)) - 1);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize % WIDTH;
                        if (k + lane) as i32 != blink {
                            all.push(Slot { cost: costs[lane], candidate, after: k + lane });
                        }
                        lanes &= lanes - 1;
                    }
                } else {
                    let ids = v.add(v.splat(id + k as i32), offsets);
                    best = v.keep_cheaper(best, (cost, ids), end, skip);
                }
                k += WIDTH - 1;
            }
            blink -= slots as i32;
        }
        v.cheapest(best)
    }
}

/// Times only grow along a punctual tour, so on a long one the slots worth pricing form a stretch.
#[inline(always)]
fn timely(tour: &Tour, too_early: i32, too_late: i32) -> Range<usize> {
    let (slots, mut first, mut end) = (tour.len() + 1, 0, tour.len() + 1);
    if slots > 2 * WIDTH && tour.totals.warp == 0 {
        let (depart, latest) =
            (&tour.column(Column::Depart)[..slots], &tour.column(Column::Latest)[..=slots]);
        if slots > 32 * WIDTH {
            return latest[1..].partition_point(|&time| time < too_early)
                ..depart.partition_point(|&time| time <= too_late);
        }
        for probe in (4..slots).step_by(4) {
            first += 4 * usize::from(latest[probe] < too_early);
            end -= 4 * usize::from(depart[slots - probe] > too_late);
        }
    }
    first..end
}

/// The lengths and the times to a stop and from it, where all four are one.
#[inline(always)]
fn both_ways<L: Lanes>(v: L, to: L::Int) -> [L::Int; 4] {
    [to, v.shift_down(to), to, v.shift_down(to)]
}

/// The same for the slots between `nodes`, on roads without tables.
fn compute(roads: &Roads, nodes: &[i32], first: usize, last: usize) -> [[i32; WIDTH]; 4] {
    let mut legs = [[0; WIDTH]; 4];
    for (lane, &node) in nodes.iter().enumerate() {
        let to = roads.leg(node as usize, first);
        (legs[0][lane], legs[2][lane]) = to;
        if lane > 0 {
            let is_same = roads.is_simple && first == last;
            (legs[1][lane - 1], legs[3][lane - 1]) =
                if is_same { to } else { roads.leg(last, node as usize) };
        }
    }
    legs
}
