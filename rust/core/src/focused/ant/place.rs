//! Puts one job in its cheapest slot.

use super::Ant;
use super::scan::{Block, Request};
use crate::focused::data::lanes::Lanes;
use crate::focused::data::world::World;

/// How many of a customer's neighbours suggest routes for it.
const CONSULTED: usize = 10;
const CONSULTED_FOR_PAIRS: usize = 16;

impl Ant {
    /// Looks among the routes of the customer's neighbours and those this ant has changed, and
    /// overlooks a slot now and then. Returns whether some slot costs less than `bound`.
    #[inline(always)]
    pub fn place<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        customer: usize,
        bound: f64,
    ) -> bool {
        let is_pair = world.layout.jobs.of(customer).is_pair();
        self.list_near(
            world,
            customer,
            if is_pair { CONSULTED_FOR_PAIRS } else { CONSULTED },
            true,
        );
        let blink = (self.dice.unit() * world.slots_per_blink) as i32;
        self.place_among_listed(lanes, world, customer, bound, Some(blink))
    }

    /// The same in the listed tours or a new one. Without a slot to `blink` at, it takes more care.
    #[inline(always)]
    pub fn place_among_listed<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        customer: usize,
        bound: f64,
        blink: Option<i32>,
    ) -> bool {
        let (layout, bound) = (&world.layout, bound.min(world.forfeit) as f32);
        if world.alone[customer] < bound {
            self.list_blanks(layout);
        }
        let request = Request {
            time_weight: self.weights.time.min(layout.scanned_late_cost) as f32,
            bound,
            least_base: 0.0,
            blink: blink.unwrap_or(-1),
            rough: blink.is_some() || !layout.is_timed(),
        };
        self.set_bases(layout, customer, bound);
        if self.asks_judge || !layout.quoted.is_empty() || layout.has_links() {
            return self.place_by_quotes(lanes, layout, layout.jobs.of(customer), request);
        }
        let (tours, block) = (&self.draft.tours, |_| Block::of(layout, customer));
        let Some(slot) =
            self.scanner.scan::<L, false>(lanes, layout, tours, &self.candidates, block, request)
        else {
            return false;
        };
        self.draft.insert(layout, slot.candidate.tour as usize, &[(slot.after, customer as i32)]);
        true
    }
}
