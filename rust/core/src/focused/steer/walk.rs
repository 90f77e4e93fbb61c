//! One thread's share of a generation: its ants, one after another, on one draft.

use super::heats::Heats;
use super::pace::Pace;
use super::penalties::{Penalties, Units};
use super::seeds::Seeds;
use crate::focused::ant::Ant;
use crate::focused::ant::losses::Bulk;
use crate::focused::ant::repair::Filling;
use crate::focused::ant::squeeze::Waiting;
use crate::focused::data::criteria::{CRITERIA, DEMAND, RANDOM};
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

/// What a generation's ants are to do.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub watch: &'a Watch,
    pub ants: usize,
    /// Each ant draws its criterion from this list.
    pub criteria: &'a [usize],
    /// At the first ant and at the last, in typical legs.
    pub temperature: (f64, f64),
    /// The share of tours that may be late or overloaded at a time. `None` allows none.
    pub tolerance: Option<f64>,
    /// Whether ants would rather leave out large orders than small ones.
    pub minds_bulk: bool,
    /// In typical legs.
    pub crowding: f64,
}

/// Asked now and then during a long task, which stops early on `false`.
pub type GoOn<'a> = &'a (dyn Fn() -> bool + Sync);

pub enum Task<'a> {
    /// Make the draft feasible and add whoever fits, until told to stop.
    Complete {
        criterion: usize,
        go_on: GoOn<'a>,
    },
    /// Add everyone, at a price if need be.
    Force {
        go_on: GoOn<'a>,
    },
    /// Find room for the required customers that are left out.
    Squeeze(&'a Assignment<'a>),
    Anneal(&'a Assignment<'a>),
}

impl<'a> Task<'a> {
    pub fn completing(lenient: bool, go_on: GoOn<'a>) -> Self {
        if lenient { Self::Force { go_on } } else { Self::Complete { criterion: RANDOM, go_on } }
    }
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
    pub fn race(&mut self, world: &World, assignment: &Assignment, host_cost: f64) -> usize {
        let (first, last) = assignment.temperature;
        let (mut used, mut from) = (0, first);
        for (heat, share) in Heats::ends() {
            let ants = ((share * assignment.ants as f64) as usize).saturating_sub(used).max(1);
            let to = first * (last / first).powf(share);
            self.perform(
                world,
                &Task::Anneal(&Assignment { ants, temperature: (from, to), ..*assignment }),
            );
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
        let (criterion, go_on) = match *task {
            Task::Squeeze(assignment) => return self.squeeze(lanes, world, assignment),
            Task::Anneal(assignment) => {
                let ants = self.ants_beside_lines(world, assignment);
                self.anneal(lanes, world, &Assignment { ants, ..*assignment });
                return self.straighten(world, assignment, assignment.ants - ants);
            }
            Task::Complete { criterion, go_on } => {
                self.ant.evict(&world.layout);
                (criterion, go_on)
            }
            Task::Force { go_on } => {
                self.ant.weights = self.penalties.weights(&world.layout);
                (DEMAND, go_on)
            }
        };
        let (ant, layout) = (&mut self.ant, &world.layout);
        let forced = matches!(task, Task::Force { .. });
        for required in [true, false] {
            // A start from the trail looks only at the optional customers that it displaced.
            let pool = if forced && !required { &self.seeds.focus } else { &ant.draft.members };
            let waits =
                |&c: &u32| ant.draft.is_unserved(c) && layout.is_required(c as usize) == required;
            let jobs =
                pool.iter().copied().filter(waits).filter(|&c| layout.jobs.is_first(c as usize));
            let waiting =
                jobs.flat_map(|c| layout.jobs.of(c as usize).visits().map(|c| c as u32)).collect();
            // Optional customers that pay only together are easier to drop later than to add.
            let markup = if forced { 2.0 } else { 1.0 + 20.0 * ant.dice.unit().powi(2) };
            ant.fill(lanes, world, waiting, Filling { criterion, markup, go_on });
        }
        self.keeper.reset(&ant.draft, world.layout.objective);
    }

    #[inline(always)]
    fn anneal<L: Lanes>(&mut self, lanes: L, world: &World, assignment: &Assignment) {
        let (first, last) = assignment.temperature;
        let cooling = (last / first).powf(1.0 / assignment.ants as f64);
        let mut temperature = first * self.penalties.units.leg;
        if assignment.minds_bulk && crate::knob(9) == 0.0 {
            let Units { leg, tick, .. } = self.penalties.units;
            self.ant.bulk = Bulk { time: tick, load: BULK_OF_LOAD * leg };
        }
        let mut pace = Pace::new(world, assignment);
        for turn in 0..assignment.ants {
            let ant = &mut self.ant;
            if pace.is_due(turn) {
                if pace.is_over() || ant.draft.members.is_empty() {
                    break;
                }
                if let Some(tolerance) = assignment.tolerance {
                    self.penalties.steer(tolerance * ant.draft.tally.tours as f64);
                    ant.weights = self.penalties.weights(&world.layout);
                }
                ant.weights.crowding = assignment.crowding * self.penalties.units.leg;
            }
            let seed = self.seeds.draw(world, ant);
            let criterion = ant.dice.pick(assignment.criteria);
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
    fn squeeze<L: Lanes>(&mut self, lanes: L, world: &World, assignment: &Assignment) {
        self.waiting.customers = self.ant.draft.missing(&world.layout);
        let mut pace = Pace::new(world, assignment);
        for turn in 0..assignment.ants {
            if self.waiting.customers.is_empty() || pace.is_due(turn) && pace.is_over() {
                break;
            }
            let criterion = self.ant.dice.pick(assignment.criteria);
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
