//! Places jobs at random, breaking any rule on the way.
//!
//! On a tiny day this finds the routes that no run of feasible insertions leads to.

use super::Ant;
use super::losses::Losses;
use super::placing::{Placing, Reload};
use crate::focused::data::world::World;
use crate::focused::plan::tour::Totals;

/// The share of jobs that are left out, where some may have to be.
const LEAVING_OUT: f64 = 0.25;
/// The share of jobs that bring a reload, where the vehicle has one to spare.
const RELOADING: f64 = 0.4;

impl Ant {
    /// Returns the change in value, if the tours keep all rules in the end.
    pub fn scatter(&mut self, world: &World, mut lost: Losses) -> Option<f64> {
        let layout = &world.layout;
        let overloaded = self.draft.tally.missing > 0;
        for index in 0..self.queue.len() {
            let customer = self.queue[index] as u32 as usize;
            self.list_all();
            self.list_blanks(layout, true);
            self.candidates.retain(|listed| {
                layout.may_serve(self.draft.tours[listed.tour as usize].totals.type_id, customer)
            });
            let may_wait = overloaded || !layout.is_required(customer);
            if self.candidates.is_empty() || may_wait && self.dice.chance(LEAVING_OUT) {
                lost.add(world, customer, 1.0);
                continue;
            }
            let tour = self.dice.pick(&self.candidates).tour as usize;
            let Totals { type_id, stops, .. } = self.draft.tours[tour].totals;
            let (job, vehicle) = (layout.jobs.of(customer), &layout.problem.fleet[type_id]);
            let first = self.dice.below(stops + 1);
            let mut placing =
                Placing::new(job, [first, first + self.dice.below(stops + 1 - first)]);
            if vehicle.reloads > 0 && self.dice.chance(RELOADING) {
                let reload = self.dice.pick(&[Reload::Before, Reload::After]);
                placing = placing.with(reload, self.dice.pick(&vehicle.reload_at));
            }
            self.draft.insert(layout, tour, placing.visits(), None);
        }
        let mut tours = self.draft.touched.iter().map(|&tour| &self.draft.tours[tour as usize]);
        tours.all(|tour| layout.exact_cost(tour.totals.type_id, tour.stops()).is_some()).then(
            || {
                self.draft.verify(layout);
                let vehicles = layout.vehicle_charge * self.draft.tours_added();
                self.draft.change(self.weights) + lost.total() + vehicles
            },
        )
    }
}
