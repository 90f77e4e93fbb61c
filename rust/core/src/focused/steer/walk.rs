//! One thread's share of a generation: its ants, one after another, on one draft.

use super::heats::Heats;
use super::pace::Pace;
use super::penalties::{Penalties, Units};
use super::seeds::Seeds;
use super::swarm::Swarm;
use crate::focused::ant::Ant;
use crate::focused::ant::losses::Bulk;
use crate::focused::ant::repair::Filling;
use crate::focused::ant::squeeze::Waiting;
use crate::focused::data::criteria::CRITERIA;
use crate::focused::data::dice::Dice;
use crate::focused::data::lanes::{Lanes, Portable};
use crate::focused::data::world::World;
use crate::focused::line::Line;
use crate::focused::plan::keeper::Keeper;
use crate::focused::plan::part::Part;
use crate::focused::plan::tour::Weights;
use crate::watch::Watch;

/// The share of its penalties that a start is judged with, since later ants mend most of them.
const UNMENDED: f64 = 0.4;

/// What leaving out a mean demand of a scarce load is worth, in typical legs.
const BULK_OF_LOAD: f64 = 4.0;

pub enum Task<'a> {
    /// Add whoever is left out.
    Complete(Filling<'a>),
    /// Find room for the required customers that are left out.
    Squeeze(Swarm, &'a Watch),
    Anneal(Swarm, &'a Watch),
}

pub struct Walker {
    pub ant: Ant,
    pub keeper: Keeper,
    pub waiting: Waiting,
    pub penalties: Penalties,
    /// Per criterion, how many ants improved the plan.
    pub wins: [usize; CRITERIA.len()],
    pub seeds: Seeds,
    pub heats: Heats,
    pub line: Line,
    /// Whether the last reordering of a long trip made the plan worse or broke a rule.
    pub line_was_refused: bool,
}

impl Walker {
    pub fn new(world: &World, dice: Dice) -> Self {
        let urgency = vec![0; world.layout.windows.len()];
        Self {
            ant: Ant::new(world, dice),
            keeper: Keeper::default(),
            waiting: Waiting { customers: Vec::new(), urgency },
            penalties: Penalties::new(Units::of(world, &[])),
            wins: Default::default(),
            seeds: Seeds::default(),
            heats: Heats::default(),
            line: Line::default(),
            line_was_refused: false,
        }
    }

    /// Takes on `part`, to which it may add `spare` vehicles per type but `more_routes` in all.
    pub fn load(&mut self, world: &World, part: &Part, spare: &[usize], more_routes: usize) {
        self.ant.draft.load(&world.layout, part, spare);
        self.ant.reserve = spare.iter().sum::<usize>().saturating_sub(more_routes);
        self.keeper.reset(&self.ant.draft, world.layout.objective);
        self.seeds.reset();
    }

    /// Anneals a start from the trail for as long as it keeps up with others that were judged
    /// against their hosts. Returns the number of ants used.
    pub fn race(&mut self, world: &World, swarm: &Swarm, watch: &Watch, host_cost: f64) -> usize {
        let (first, last) = swarm.temperature;
        let (mut used, mut from) = (0, first);
        for (heat, share) in Heats::ends() {
            let ants = ((share * swarm.ants as f64) as usize).saturating_sub(used).max(1);
            let to = first * (last / first).powf(share);
            let part = Swarm { ants, temperature: (from, to), ..*swarm };
            self.perform(world, &Task::Anneal(part, watch));
            (used, from) = (used + ants, to);
            let full = self.penalties.weights(&world.layout);
            let weights =
                Weights { time: UNMENDED * full.time, load: UNMENDED * full.load, ..full };
            let excess = (self.ant.draft.value(weights) - host_cost) / self.penalties.units.leg;
            if !self.heats.passes(heat, excess) {
                break;
            }
        }
        used
    }

    /// Does `task` on the loaded draft, with the widest vectors allowed.
    pub fn perform(&mut self, world: &World, task: &Task) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) =
            crate::focused::data::lanes::Avx2::detect().filter(|_| world.settings.vectors)
        {
            return avx2.run(
                #[inline(always)]
                || self.perform_with(avx2, world, task),
            );
        }
        self.perform_with(Portable, world, task);
    }

    #[inline(always)]
    fn perform_with<L: Lanes>(&mut self, lanes: L, world: &World, task: &Task) {
        (self.ant.weights, self.ant.bulk) = (Weights::STRICT, Bulk::default());
        match task {
            Task::Squeeze(swarm, watch) => self.squeeze(lanes, world, swarm, watch),
            Task::Anneal(swarm, watch) => {
                let ants = self.ants_beside_lines(world, swarm);
                self.anneal(lanes, world, &Swarm { ants, ..*swarm }, watch);
                self.straighten(world, &Swarm { ants: swarm.ants - ants, ..*swarm }, watch);
            }
            Task::Complete(filling) => {
                if filling.forced {
                    self.ant.weights = self.penalties.weights(&world.layout);
                }
                self.ant.complete(lanes, world, *filling, &self.seeds.focus);
                self.keeper.reset(&self.ant.draft, world.layout.objective);
            }
        }
    }

    #[inline(always)]
    fn anneal<L: Lanes>(&mut self, lanes: L, world: &World, swarm: &Swarm, watch: &Watch) {
        let (first, last) = swarm.temperature;
        let cooling = (last / first).powf(1.0 / swarm.ants as f64);
        let mut temperature = first * self.penalties.units.leg;
        if swarm.tolerance > 0.0 {
            let Units { leg, tick, .. } = self.penalties.units;
            self.ant.bulk = Bulk { time: tick, load: BULK_OF_LOAD * leg };
        }
        let mut pace = Pace::new(world, swarm, watch);
        for turn in 0..swarm.ants {
            let ant = &mut self.ant;
            if pace.is_due(turn) {
                if pace.is_over() || ant.draft.members.is_empty() {
                    break;
                }
                if !swarm.strict {
                    let tolerated = swarm.tolerance * ant.draft.tally.tours as f64;
                    self.penalties.steer(tolerated, world.layout.effort);
                    ant.weights = self.penalties.weights(&world.layout);
                    // At a round's end lateness has its true cost, lest the best plan pay for some.
                    if swarm.tolerance == 0.0 && self.seeds.focus.is_empty() {
                        ant.weights.waived = 0.0;
                    }
                }
                ant.weights.crowding = swarm.crowding * self.penalties.units.leg;
            }
            let seed = self.seeds.draw(world, ant);
            let criterion = swarm.draw_criterion(&mut ant.dice);
            temperature *= cooling;
            // Half a tick lets an equally good plan through.
            let threshold = temperature * ant.dice.exponential() + 0.5;
            match ant.attempt(lanes, world, seed, criterion, threshold) {
                Some(change) => {
                    self.wins[criterion] += usize::from(change < -1.0);
                    self.commit(world);
                }
                None => ant.draft.undo(),
            }
            self.penalties.observe(&self.ant.draft.tally, self.ant.weights);
        }
    }

    #[inline(always)]
    fn squeeze<L: Lanes>(&mut self, lanes: L, world: &World, swarm: &Swarm, watch: &Watch) {
        self.waiting.customers = self.ant.draft.missing(&world.layout);
        let mut pace = Pace::new(world, swarm, watch);
        for turn in 0..swarm.ants {
            if self.waiting.customers.is_empty() || pace.is_due(turn) && pace.is_over() {
                break;
            }
            let criterion = swarm.draw_criterion(&mut self.ant.dice);
            if self.ant.squeeze(lanes, world, &mut self.waiting, criterion) {
                self.commit(world);
            } else {
                self.ant.draft.undo();
            }
        }
    }

    #[inline(always)]
    pub fn commit(&mut self, world: &World) {
        self.keeper.note_changes(&self.ant.draft);
        self.ant.draft.commit(&world.layout);
        self.keeper.consider(&self.ant.draft, world.layout.objective);
    }
}
