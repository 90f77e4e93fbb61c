//! One ant's attempt to improve the plan: ruin, perturb, place, and have the result judged.

mod candidates;
pub mod losses;
mod perturb;
mod place;
mod placing;
mod quotes;
pub mod repair;
mod retype;
mod ruin;
mod scan;
mod scatter;
pub mod squeeze;
mod tails;

use std::cmp::Reverse;

use crate::focused::data::dice::Dice;
use crate::focused::data::lanes::Lanes;
use crate::focused::data::world::World;
use crate::focused::plan::draft::{Draft, UNSERVED};
use crate::focused::plan::tour::Weights;
use crate::rules::Step;
use candidates::Candidate;
use losses::{Bulk, Losses};
use perturb::Perturbation;
use scan::Slot;

// The shares of ants that go on placing when they are over their threshold.
const PERSISTING_IN_MIXED_FLEETS: f64 = 0.3;
const PERSISTING_ON_ODD_ROADS: f64 = 0.02;
/// The share of ants that pay more than its prize to place an optional job.
const OVERPAYING: f64 = 0.5;
// The shares of ants that line up their jobs by these, while some are left out.
const BY_PRIORITY: f64 = 0.8;
const SMALL_FIRST: f64 = 0.3;

/// One thread's draft and scratch space. Its ants use it in turn.
pub struct Ant {
    pub draft: Draft,
    pub dice: Dice,
    pub weights: Weights,
    pub bulk: Bulk,
    /// How many of the spare vehicles must stay unused.
    pub reserve: usize,
    perturbations: Vec<(Perturbation, f64)>,
    /// Whether the judge must agree to each insertion, and not only to the finished tours.
    asks_judge: bool,
    /// The tours that this ant cut, and the slot that each cut left.
    gaps: Vec<(usize, usize)>,
    /// The jobs to place. Each is the low half of a number that sorts them.
    queue: Vec<u64>,
    candidates: Vec<Candidate>,
    other_candidates: Vec<Candidate>,
    /// Per tour, the last placement that considered it.
    seen: Vec<u64>,
    placements: u64,
    slots: Vec<Slot>,
    first_slots: Vec<Slot>,
    steps: [[Step; 4]; 2],
    stops: [Vec<i32>; 2],
}

impl Ant {
    pub fn new(world: &World, dice: Dice) -> Self {
        Self {
            draft: Draft::new(&world.layout),
            dice,
            weights: Weights::STRICT,
            bulk: Bulk::default(),
            reserve: 0,
            perturbations: perturb::table(world),
            asks_judge: false,
            gaps: Vec::new(),
            queue: Vec::new(),
            candidates: Vec::new(),
            other_candidates: Vec::new(),
            seen: Vec::new(),
            placements: 0,
            slots: Vec::new(),
            first_slots: Vec::new(),
            steps: Default::default(),
            stops: Default::default(),
        }
    }

    /// Rebuilds the plan around `seed`. Returns the change in value if it is below `threshold`;
    /// the caller then commits, or else undoes.
    #[inline(always)]
    pub fn attempt<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        seed: usize,
        criterion: usize,
        threshold: f64,
    ) -> Option<f64> {
        let (layout, perturbation) = (&world.layout, self.draw_perturbation());
        let gathers = perturbation == Perturbation::Gather && self.draft.is_unserved(seed as u32);
        if gathers {
            self.gather(world, seed);
        }
        self.ruin(world, seed, !gathers && (layout.has_prizes || self.draft.tally.missing > 0));
        self.reshape(layout, perturbation);
        self.line_up(world, criterion);
        let mut lost = Losses::new(self.bulk);
        let was_left_out = self.draft.taken().iter().filter(|taken| taken.1 == UNSERVED);
        was_left_out.for_each(|&(customer, _)| lost.add(world, customer as usize, -1.0));
        if perturbation == Perturbation::Scatter {
            return self.scatter(world, lost).filter(|&change| change < threshold);
        }
        let placed =
            usize::from(perturbation == Perturbation::OpenRoute && self.open_route(layout));

        // Placing a job rarely lowers the value, so an ant that is over the threshold gives up.
        // A few go on, for the detours that do and the routes that then fit a cheaper vehicle.
        let mixed = layout.fleet.len() > 1;
        let share = if mixed { PERSISTING_IN_MIXED_FLEETS } else { PERSISTING_ON_ODD_ROADS };
        let persists = (mixed || !layout.metric || layout.quotes_times) && self.dice.chance(share);
        // Optional jobs that pay only together must be tried together.
        let overpays = layout.has_prizes && self.dice.chance(OVERPAYING);
        let markup = if overpays { 1.0 + 2.0 * self.dice.exponential() } else { 1.0 };
        self.choose_care(world);
        let mut change = self.draft.change(self.weights);
        for index in placed..self.queue.len() {
            let customer = self.queue[index] as u32 as usize;
            let room = if persists { f64::INFINITY } else { threshold - change };
            let markup = if gathers && index <= self.queue.len() / 4 { f64::MAX } else { markup };
            let bound = (room - lost.total()).min(markup * world.loss(customer));
            if self.place(lanes, world, customer, bound) {
                change = self.draft.change(self.weights);
            } else if !lost.add_within(world, customer, room) {
                return None;
            }
        }
        if mixed {
            self.fit_types(layout);
            change = self.draft.change(self.weights);
        }
        if change + lost.total() < threshold && self.draft.verify(layout) {
            change = self.draft.change(self.weights);
        }
        Some(change + lost.total()).filter(|&change| change < threshold)
    }

    /// Where the judge often refuses what the rules' bounds let pass, more ants ask it as they go.
    #[inline(always)]
    fn choose_care(&mut self, world: &World) {
        self.asks_judge = world.layout.quotes_times && self.dice.chance(self.draft.refusals);
    }

    /// Sorts the jobs taken up into `queue`.
    #[inline(always)]
    fn line_up(&mut self, world: &World, criterion: usize) {
        let customer = |ticket: u64| ticket as u32 as usize;
        let ticket = |taken: &(u32, u32)| world.criteria.ticket(criterion, taken.0, &mut self.dice);
        self.queue.clear();
        self.queue.extend(self.draft.taken().iter().map(ticket));
        if world.layout.jobs.has_pairs() {
            self.queue.retain(|&ticket| world.layout.jobs.is_first(customer(ticket)));
        }
        self.queue.sort_unstable();
        if self.draft.tally.missing > 0 {
            if self.bulk.time > 0.0 && self.dice.chance(SMALL_FIRST) {
                self.queue.sort_by_key(|&ticket| self.bulk.of(world, customer(ticket)).to_bits());
            }
            if !world.layout.judge.priority.0.is_empty() && self.dice.chance(BY_PRIORITY) {
                self.queue.sort_by_key(|&ticket| Reverse(world.loss(customer(ticket)).to_bits()));
            }
        }
    }

    fn may_open(&self) -> bool {
        self.draft.spare.iter().sum::<usize>() > self.reserve
    }
}

#[cfg(test)]
#[path = "../../../tests/unit/placing.rs"]
mod tests;
