//! Prices every slot of some tours for a few visits in a row, a vector at a time.
//!
//! It sees legs, the hull of each stop's windows and the time on duty. Where that is all there is,
//! its price is exact. Otherwise it is a lower bound, and the quoted rules have the last word.

use super::candidates::Candidate;
use crate::focused::data::lanes::{Lanes, WIDTH};
use crate::focused::data::layout::{Layout, Timing, Window};
use crate::focused::data::plane::Plane;
use crate::focused::data::roads::Roads;
use crate::focused::data::ticks::CEILING;
use crate::focused::plan::tour::{Column, Tour};

/// Visits in a row, as one.
#[derive(Clone, Copy)]
pub struct Block {
    first: usize,
    last: usize,
    window: Window,
    /// Of the legs within it.
    length: i32,
}

/// What to price.
#[derive(Clone, Copy)]
pub struct Request {
    pub time_weight: f32,
    /// Only slots cheaper than this count.
    pub bound: f32,
    /// No candidate's base is below this, nor is it above zero.
    pub least_base: f32,
    /// A slot to pass over, counting through the candidates in order.
    pub blink: i32,
    /// Whether legs may be misjudged by a few ticks.
    pub rough: bool,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub cost: f32,
    pub candidate: Candidate,
    /// The position that it follows.
    pub after: usize,
}

/// The legs into a block from all nodes, and out of it.
struct Rows<'a> {
    length_to: &'a [i32],
    length_from: &'a [i32],
    time_to: &'a [i32],
    time_from: &'a [i32],
    /// If given, legs are measured in it, and the rows are not read.
    plane: Option<&'a Plane>,
    timed_apart: bool,
}

#[derive(Default)]
pub struct Scanner {
    /// Stand in for the rows of roads that have no tables.
    rows: [Vec<i32>; 4],
    pub slots: Vec<Slot>,
}

impl Block {
    #[inline(always)]
    pub fn of(layout: &Layout, node: usize) -> Self {
        Self { first: node, last: node, window: layout.windows[node], length: 0 }
    }

    /// With `node` after it (Vidal et al. 2013). Time warp within it is overlooked.
    #[inline]
    pub fn then(self, layout: &Layout, roads: &Roads, node: usize) -> Self {
        let (a, b, (length, time)) =
            (self.window, layout.windows[node], roads.leg(self.last, node));
        let gap = (a.service + time).min(CEILING);
        let wait = (b.ready - gap - a.due).max(0);
        let ready = (b.ready - gap).max(a.ready) - wait;
        let service = (gap + wait + b.service).min(CEILING);
        let window = Window { ready, due: (b.due - gap).min(a.due).max(ready), service };
        Self { last: node, window, length: (self.length + length).min(CEILING), ..self }
    }
}

// Where legs come from: points, one symmetric table, or tables that may differ by direction.
const MEASURED: u8 = 0;
const SIMPLE: u8 = 1;
const DIRECTED: u8 = 2;
const UNTIMED: u8 = Timing::Untimed as u8;
const WINDOWS: u8 = Timing::Windows as u8;
const DUTY: u8 = Timing::Duty as u8;

/// A slot's id is its candidate's index above this many bits of position.
const SLOT_BITS: usize = 21;
const MOST_AT_ONCE: usize = 1 << (30 - SLOT_BITS);

impl Scanner {
    /// The cheapest slot or, if `ALL`, none: all are then added to `slots`. Candidates of one group
    /// must be side by side. `block` is asked for each group, with one of its types.
    #[inline(always)]
    pub fn scan<L: Lanes, const ALL: bool>(
        &mut self,
        lanes: L,
        layout: &Layout,
        tours: &[Tour],
        mut candidates: &[Candidate],
        block: impl Fn(usize) -> Block,
        mut request: Request,
    ) -> Option<Slot> {
        let (type_of, mut best) = (|c: &Candidate| tours[c.tour as usize].totals.type_id, None);
        while let Some(type_id) = candidates.first().map(type_of) {
            let (scaled, block) = (&layout.fleet[type_id], block(type_id));
            let mut count = candidates.len().min(MOST_AT_ONCE);
            if layout.has_groups {
                count = candidates[..count]
                    .partition_point(|c| layout.fleet[type_of(c)].group == scaled.group);
            }
            let (some, roads, is_one) =
                (&candidates[..count], &*scaled.roads, block.first == block.last);
            let plane = roads.plane.as_ref().filter(|_| request.rough && is_one);
            let rows = rows(&mut self.rows, roads, plane, tours, some, block);
            let scan = Scan { layout, tours, candidates: some, rows, block, request };
            macro_rules! scan {
                ($legs:ident) => {
                    match layout.timing {
                        Timing::Untimed => {
                            scan.run::<L, $legs, UNTIMED, ALL>(lanes, &mut self.slots)
                        }
                        Timing::Windows => {
                            scan.run::<L, $legs, WINDOWS, ALL>(lanes, &mut self.slots)
                        }
                        Timing::Duty => scan.run::<L, $legs, DUTY, ALL>(lanes, &mut self.slots),
                    }
                };
            }
            let (cost, id) = match (plane, roads.is_simple && is_one) {
                (Some(_), _) => scan!(MEASURED),
                (None, true) => scan!(SIMPLE),
                (None, false) => scan!(DIRECTED),
            };
            if cost < request.bound {
                let (candidate, after) =
                    (some[id as usize >> SLOT_BITS], id as usize % (1 << SLOT_BITS));
                (best, request.bound) = (Some(Slot { cost, candidate, after }), cost);
            }
            candidates = &candidates[count..];
        }
        best
    }
}

#[inline(always)]
fn rows<'a>(
    spare: &'a mut [Vec<i32>; 4],
    roads: &'a Roads,
    plane: Option<&'a Plane>,
    tours: &[Tour],
    candidates: &[Candidate],
    Block { first, last, .. }: Block,
) -> Rows<'a> {
    let [length_to, time_to, length_from, time_from] = match &roads.lengths {
        Some(lengths) => {
            let times = roads.durations.as_ref().unwrap_or(lengths);
            [lengths.to(first), times.to(first), lengths.from(last), times.from(last)]
        }
        None if plane.is_some() => [&[][..]; 4],
        None => measure_rows(spare, roads, tours, candidates, [first, last]),
    };
    Rows { length_to, length_from, time_to, time_from, plane, timed_apart: roads.timed_apart }
}

fn measure_rows<'a>(
    rows: &'a mut [Vec<i32>; 4],
    roads: &Roads,
    tours: &[Tour],
    candidates: &[Candidate],
    [first, last]: [usize; 2],
) -> [&'a [i32]; 4] {
    let used = if roads.is_simple && first == last { 1 } else { 4 };
    rows[..used].iter_mut().for_each(|row| row.resize(roads.nodes(), 0));
    let [length_to, time_to, length_from, time_from] = rows;
    for tour in candidates.iter().map(|candidate| &tours[candidate.tour as usize]) {
        for node in tour.column(Column::Node)[..tour.len() + 2].iter().map(|&node| node as usize) {
            if used == 1 {
                length_to[node] = roads.leg(node, first).0;
            } else {
                (length_to[node], time_to[node]) = roads.leg(node, first);
                (length_from[node], time_from[node]) = roads.leg(last, node);
            }
        }
    }
    [length_to, time_to, length_from, time_from].map(|row| &row[..])
}

struct Scan<'a> {
    layout: &'a Layout,
    tours: &'a [Tour],
    candidates: &'a [Candidate],
    rows: Rows<'a>,
    block: Block,
    request: Request,
}

impl Scan<'_> {
    #[inline(always)]
    fn run<L: Lanes, const LEGS: u8, const TIMES: u8, const ALL: bool>(
        &self,
        v: L,
        all: &mut Vec<Slot>,
    ) -> (f32, i32) {
        // A slot's two ends lie in neighbouring lanes, so eight nodes price seven slots.
        let offsets = v.load(&[0, 1, 2, 3, 4, 5, 6, 1 << SLOT_BITS]);
        let (rows, request, window, zero) =
            (&self.rows, self.request, self.block.window, v.splat(0));
        let (ready, due, service) =
            (v.splat(window.ready), v.splat(window.due), v.splat(window.service));
        let time_weight = v.splat_float(request.time_weight);
        let mut best = (v.splat_float(request.bound), zero);
        // Times only grow along a punctual tour, so on a long one the slots worth pricing form a
        // stretch: outside it time warp alone would cost more than the bound.
        let margin = (request.bound - request.least_base) / request.time_weight;
        let margin = margin.clamp(0.0, CEILING as f32) as i32 + 1;
        let (too_early, too_late) = (window.ready + window.service - margin, window.due + margin);
        let mut blink = request.blink;
        let plane =
            rows.plane.map(|plane| (&plane.rough[..], plane.rough[self.block.first], plane.ruler));

        for (index, &candidate) in self.candidates.iter().enumerate() {
            let tour = &self.tours[candidate.tour as usize];
            let scaled = &self.layout.fleet[tour.totals.type_id];
            let (first, slots) = ((index << SLOT_BITS) as i32, tour.len() + 1);
            let (end, skip) = (v.splat(first + slots as i32), v.splat(first.wrapping_add(blink)));
            let inner = if LEGS == DIRECTED { self.block.length as f32 } else { 0.0 };
            let rate = scaled.length_cost as f32;
            let (base, rate) = (v.splat_float(candidate.base + rate * inner), v.splat_float(rate));
            let (mut k, mut last) = (0, slots);
            if TIMES != UNTIMED && slots > 2 * WIDTH && tour.totals.warp == 0 {
                let (depart, latest) = (tour.column(Column::Depart), tour.column(Column::Latest));
                for probe in (4..slots).step_by(4) {
                    k += 4 * usize::from(latest[probe] < too_early);
                    last -= 4 * usize::from(depart[slots - probe] > too_late);
                }
            }
            while k < last {
                macro_rules! at {
                    ($column:ident, $k:expr) => {
                        v.load(tour.vector(Column::$column, $k))
                    };
                }
                let (node, length) = (at!(Node, k), at!(Length, k));
                let length_to = match plane {
                    Some((points, centre, ruler)) if LEGS == MEASURED => {
                        v.measure(points, tour.vector(Column::Node, k), centre, ruler)
                    }
                    _ => v.gather(rows.length_to, node),
                };
                let length_from = match LEGS {
                    DIRECTED => v.shift_down(v.gather(rows.length_from, node)),
                    _ => v.shift_down(length_to),
                };
                let mut cost =
                    v.add_weighted(base, rate, v.sub(v.add(length_to, length_from), length));
                if TIMES != UNTIMED {
                    let (time_to, time_from, time) = if LEGS == DIRECTED && rows.timed_apart {
                        let time_from = v.shift_down(v.gather(rows.time_from, node));
                        (v.gather(rows.time_to, node), time_from, at!(Time, k))
                    } else {
                        (length_to, length_from, length)
                    };
                    let (depart, latest) = (at!(Depart, k), at!(Latest, k + 1));
                    let (arrival, onward) = (v.add(depart, time_to), v.add(service, time_from));
                    let next_arrival = v.add(v.min(v.max(arrival, ready), due), onward);
                    let old_warp = v.max(v.sub(v.add(depart, time), latest), zero);
                    let late_here = v.max(v.sub(arrival, due), zero);
                    let late_after = v.max(v.sub(next_arrival, latest), zero);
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
                        let before = tour.totals.duration;
                        let limit = v.splat(scaled.max_duration);
                        let too_long =
                            v.sub(v.max(duration, limit), v.splat(before.max(scaled.max_duration)));
                        let driven = v.sub(v.add(time_to, time_from), time);
                        let standing = v.sub(v.sub(duration, v.splat(before)), driven);
                        cost = v.add_weighted(
                            cost,
                            v.splat_float(scaled.standing_cost as f32),
                            standing,
                        );
                        cost = v.add_weighted(cost, time_weight, too_long);
                    }
                    cost = v.add_weighted(
                        cost,
                        time_weight,
                        v.sub(v.add(late_here, late_after), old_warp),
                    );
                }
                if ALL {
                    let (costs, lanes) = v.below(cost, best.0);
                    let mut lanes = lanes & ((1 << (slots - k).min(WIDTH - 1)) - 1);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize % WIDTH;
                        if (k + lane) as i32 != blink {
                            all.push(Slot { cost: costs[lane], candidate, after: k + lane });
                        }
                        lanes &= lanes - 1;
                    }
                } else {
                    best = v.keep_cheaper(
                        best,
                        (cost, v.add(v.splat(first + k as i32), offsets)),
                        end,
                        skip,
                    );
                }
                k += WIDTH - 1;
            }
            blink -= slots as i32;
        }
        v.cheapest(best)
    }
}
