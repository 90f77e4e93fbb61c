//! Finds room for customers that no route can take: those of an emptied route, or those that a
//! tight fleet left over.
//!
//! Plans stay feasible and distance is ignored. A customer grows more urgent for every ant that
//! leaves it out, so hard customers push easier ones out until all fit.

use super::Ant;
use crate::focused::data::lanes::Lanes;
use crate::focused::data::world::World;

/// The most waiting customers that one ant tries to place.
const MOST_TRIED: usize = 12;
/// The share of ants that work beside a waiting customer. The rest make room anywhere.
const BESIDE: f64 = 0.5;

#[derive(Default)]
pub struct Waiting {
    pub customers: Vec<u32>,
    /// Per node, how many ants have left it out.
    pub urgency: Vec<u32>,
}

impl Ant {
    /// One ant's attempt. Returns whether it should be committed.
    #[inline(always)]
    pub fn squeeze<L: Lanes>(
        &mut self,
        lanes: L,
        world: &World,
        waiting: &mut Waiting,
        criterion: usize,
    ) -> bool {
        let (layout, customers) = (&world.layout, &mut waiting.customers);
        let tried = customers.len().min(MOST_TRIED);
        for index in 0..tried {
            let drawn = index + self.dice.below(customers.len() - index);
            customers.swap(index, drawn);
            self.draft.take_up_job(layout, customers[index]);
            waiting.urgency[customers[index] as usize] += 1;
        }
        let urgency = |customer: usize| u64::from(waiting.urgency[customer]);
        let before: u64 = customers[..tried].iter().map(|&c| urgency(c as usize)).sum();
        let near = world.neighbours.of(customers[0] as usize);
        let seed = if !near.is_empty() && self.dice.chance(BESIDE) {
            self.dice.pick(&near[..near.len().min(20)])
        } else {
            self.dice.pick(&self.draft.members)
        };
        self.ruin(world, seed as usize, false);
        let perturbation = self.draw_perturbation();
        self.reshape(layout, perturbation);
        self.choose_care(world);
        self.line_up(world, criterion);
        let (mut left_out, mut after) = (0, 0);
        for index in 0..self.queue.len() {
            let customer = self.queue[index] as u32 as usize;
            if !self.place(lanes, world, customer, world.loss(customer))
                && layout.prize[customer].is_infinite()
            {
                (left_out, after) = (left_out + 1, after + urgency(customer));
                if left_out >= tried && after >= before {
                    return false;
                }
            }
        }
        let draft = &mut self.draft;
        if draft.is_feasible() {
            draft.verify(layout);
        }
        if !draft.is_feasible() {
            return false;
        }
        customers.drain(..tried);
        let taken = draft.taken().iter().map(|taken| taken.0);
        customers.extend(taken.filter(|&c| draft.is_missing(layout, c as usize)));
        true
    }
}
