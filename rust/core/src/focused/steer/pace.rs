//! Keeps a generation short and its ants alert to the clock, however slow the rules make them.

use super::swarm::Swarm;
use crate::focused::data::world::World;
use crate::watch::Watch;
use crate::work::Meter;

/// Ants between two looks at the clock.
const BATCH: usize = 32;
/// A generation ends early after this many steps of the rules, and so many more for each ant.
const MOST_STEPS: usize = 2_000_000;
const STEPS_AN_ANT: usize = 200;

pub struct Pace<'a> {
    watch: &'a Watch,
    /// The work since the generation began, and since the last look at the clock.
    meters: Option<[Meter; 2]>,
    most_steps: usize,
}

impl<'a> Pace<'a> {
    pub fn new(world: &World, swarm: &Swarm, watch: &'a Watch) -> Self {
        Self {
            watch,
            meters: world.layout.quotes_times.then(|| [Meter::start(), Meter::start()]),
            most_steps: MOST_STEPS + STEPS_AN_ANT * swarm.ants,
        }
    }

    /// Whether it is time for a look at the clock.
    #[inline(always)]
    pub fn is_due(&mut self, turn: usize) -> bool {
        turn.is_multiple_of(BATCH) || self.meters.as_mut().is_some_and(|[_, lap]| lap.lap())
    }

    pub fn is_over(&self) -> bool {
        self.watch.expired() || self.meters.iter().any(|[all, _]| all.steps() > self.most_steps)
    }
}
