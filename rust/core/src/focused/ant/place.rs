//! Puts one job in its cheapest slot.

use super::Ant;
use super::scan::{Block, Request, scan};
use crate::focused::data::lanes::Lanes;
use crate::focused::data::world::World;

/// How many of a customer's neighbours suggest routes for it. Rules close more of them to it.
const CONSULTED: usize = 10;
const CONSULTED_UNDER_RULES: usize = 20;

/// How hard to look for a slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Care {
    /// Overlooks a slot now and then, and may misjudge a leg by a few ticks.
    Hasty,
    Thorough,
    /// Tries every spare vehicle type too, however many there are.
    Exhaustive,
}

impl Ant {
    /// Looks among the routes of the customer's neighbours and those this ant has changed.
    /// Returns whether some slot costs less than `bound`.
    #[inline(always)]
    pub fn place<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        customer: usize,
        bound: f64,
    ) -> bool {
        let consulted = if world.layout.effort > 1.0 { CONSULTED_UNDER_RULES } else { CONSULTED };
        self.list_near(world, customer, consulted, true);
        self.place_among_listed(lanes, world, customer, bound, Care::Hasty)
    }

    /// The same in the listed tours or a new one.
    #[inline(always)]
    pub fn place_among_listed<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        customer: usize,
        bound: f64,
        care: Care,
    ) -> bool {
        let (layout, bound, hasty) =
            (&world.layout, bound.min(world.forfeit) as f32, care == Care::Hasty);
        let request = Request {
            time_weight: self.weights.time.min(layout.scanned_late_cost) as f32,
            bound,
            least_base: 0.0,
            blink: if hasty { (self.dice.unit() * world.slots_per_blink) as i32 } else { -1 },
            rough: hasty || !layout.is_timed(),
        };
        if world.alone[customer] < bound {
            self.list_blanks(layout, care == Care::Exhaustive);
        }
        self.set_bases(layout, customer, bound);
        if self.asks_judge || !layout.quoted.is_empty() || layout.has_links() {
            return self.place_by_quotes(lanes, layout, layout.jobs.of(customer), request, care);
        }
        let (plan, block) = ((layout, &self.draft.tours[..]), |_| Block::of(layout, customer));
        let best = scan::<L, false>(lanes, plan, &self.candidates, block, request, &mut self.slots);
        let Some(slot) = best else { return false };
        self.draft.insert(
            layout,
            slot.candidate.tour as usize,
            &[(slot.after, customer as i32)],
            None,
        );
        true
    }
}
