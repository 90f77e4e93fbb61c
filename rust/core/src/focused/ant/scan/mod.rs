//! Prices every slot of some tours for a few visits in a row, a vector at a time.
//!
//! It sees legs, the hull of each stop's windows and the time on duty. Where that is all there is,
//! its price is exact. Otherwise it is a lower bound, and the quoted rules have the last word.

mod kernel;

use kernel::{COMPUTED, DIRECTED, DUTY, Kernel, PLANE, SIMPLE, SLOT_BITS, UNTIMED, WINDOWS};

use super::candidates::Candidate;
use crate::focused::data::lanes::Lanes;
use crate::focused::data::layout::{Layout, Timing, Window};
use crate::focused::data::roads::Roads;
use crate::focused::data::ticks::CEILING;
use crate::focused::plan::tour::Tour;

const MOST_AT_ONCE: usize = 1 << (30 - SLOT_BITS);

/// Visits in a row, as one.
#[derive(Clone, Copy)]
pub struct Block {
    first: usize,
    last: usize,
    window: Window,
    /// Of the legs within it.
    length: i32,
}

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

impl Block {
    #[inline(always)]
    pub fn of(layout: &Layout, node: usize) -> Self {
        Self { first: node, last: node, window: layout.windows[node], length: 0 }
    }

    /// With `node` after it (Vidal et al. 2013). Time warp within it is overlooked.
    #[inline]
    pub fn then(self, layout: &Layout, roads: &Roads, node: usize) -> Self {
        let (a, b) = (self.window, layout.windows[node]);
        let (length, time) = roads.leg(self.last, node);
        let gap = (a.service + time).min(CEILING);
        let wait = (b.ready - gap - a.due).max(0);
        let ready = (b.ready - gap).max(a.ready) - wait;
        let service = (gap + wait + b.service).min(CEILING);
        let window = Window { ready, due: (b.due - gap).min(a.due).max(ready), service };
        Self { last: node, window, length: (self.length + length).min(CEILING), ..self }
    }
}

/// The cheapest slot or, if `ALL`, none: all are then added to `slots`. Candidates of one group
/// must be side by side. `block` is asked for each group, with one of its types.
#[inline(always)]
pub fn scan<L: Lanes, const ALL: bool>(
    lanes: L,
    (layout, tours): (&Layout, &[Tour]),
    mut listed: &[Candidate],
    block: impl Fn(usize) -> Block,
    mut request: Request,
    slots: &mut Vec<Slot>,
) -> Option<Slot> {
    let (type_of, mut best) = (|c: &Candidate| tours[c.tour as usize].totals.type_id, None);
    while let Some(type_id) = listed.first().map(type_of) {
        let (scaled, block) = (&layout.fleet[type_id], block(type_id));
        let mut candidates = &listed[..listed.len().min(MOST_AT_ONCE)];
        if layout.has_groups {
            let is_alike = |c: &Candidate| layout.fleet[type_of(c)].group == scaled.group;
            candidates = &candidates[..candidates.partition_point(is_alike)];
        }
        let (roads, is_one) = (&*scaled.roads, block.first == block.last);
        let kernel = Kernel { layout, tours, candidates, roads, block, request };
        macro_rules! run {
            ($legs:ident) => {
                match layout.timing {
                    Timing::Untimed => kernel.run::<L, $legs, UNTIMED, ALL>(lanes, slots),
                    Timing::Windows => kernel.run::<L, $legs, WINDOWS, ALL>(lanes, slots),
                    Timing::Duty => kernel.run::<L, $legs, DUTY, ALL>(lanes, slots),
                }
            };
        }
        let (cost, id) = match (&roads.lengths, &roads.plane) {
            (Some(_), _) if roads.is_simple && is_one => run!(SIMPLE),
            (Some(_), _) => run!(DIRECTED),
            (_, Some(_)) if request.rough && is_one => run!(PLANE),
            _ => run!(COMPUTED),
        };
        if cost < request.bound {
            let (index, after) = (id as usize >> SLOT_BITS, id as usize % (1 << SLOT_BITS));
            (best, request.bound) =
                (Some(Slot { cost, candidate: candidates[index], after }), cost);
        }
        listed = &listed[candidates.len()..];
    }
    best
}
