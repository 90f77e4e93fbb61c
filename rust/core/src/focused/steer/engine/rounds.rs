//! The ways in which a round starts and ends.

use super::{Engine, Walk};
use crate::focused::ant::repair::Filling;
use crate::focused::plan::part::Part;
use crate::focused::steer::packing;
use crate::focused::steer::regions::room_for_regions;
use crate::focused::steer::trail::Trail;
use crate::focused::steer::walk::Task;
use crate::judge::{Route, Score};
use crate::problem::Objective;
use crate::watch::Watch;

impl Engine {
    /// Starts a round from the best plan.
    pub fn resume(&mut self) {
        self.begin(|engine| engine.best.routes.clone());
    }

    /// Starts a round from the best plan with everyone forced in, at a price. Penalties then work
    /// the excess off, which finds packings and roads that no feasible step leads to.
    pub fn cram(&mut self, watch: &Watch) {
        self.cram_into(self.best.routes.clone(), watch);
    }

    /// Starts a round from a packing of all loads, if `steps` find one. Returns whether they did.
    pub fn pack(&mut self, steps: usize, watch: &Watch) -> bool {
        packing::pack(&self.world.layout, steps)
            .map(|routes| self.cram_into(routes, watch))
            .is_some()
    }

    fn cram_into(&mut self, routes: Vec<Route>, watch: &Watch) {
        self.begin(|_| routes.clone());
        self.crammed = true;
        self.perform(1, &Task::Complete(Filling::new(self.is_lenient(), &|| !watch.expired())));
    }

    /// Starts a round from nothing, with at most `most_routes` routes.
    pub fn restart(&mut self, most_routes: Option<usize>, watch: &Watch) {
        self.begin(|_| Vec::new());
        self.most_routes = self.most_routes.min(most_routes.unwrap_or(usize::MAX));
        self.perform(1, &Task::Complete(Filling::new(false, &|| !watch.expired())));
    }

    /// Starts a round from the best plan less one of its short routes, and allows no new one.
    pub fn eliminate_route(&mut self) {
        self.begin(|engine| {
            let mut routes = engine.best.routes.clone();
            let drawn =
                (0..3).map(|_| engine.dice.below(routes.len())).filter(|&r| r < routes.len());
            if let Some(shortest) = drawn.min_by_key(|&index| routes[index].stops.len()) {
                routes.swap_remove(shortest);
            }
            routes
        });
        self.most_routes = self.best.routes.len().saturating_sub(1);
    }

    /// Ends the round and adds its best plans to the trail. Returns the best of those.
    pub fn lay_trail(&mut self) -> Option<Score> {
        let layout = &self.world.layout;
        let finds = self.walks.iter_mut().filter_map(|walk| walk.best.take());
        let laid = finds.inspect(|found| self.trail.found(layout, found.clone()));
        laid.reduce(|a, b| if b.beats(&a, layout) { b } else { a }).map(|found| found.score)
    }

    /// Starts a round from the best plan, the first of those that found a trail of `plans` plans.
    /// Threads share a plan only if there are too few to go round.
    pub fn reset_trail(&mut self, plans: usize) {
        self.most_regions = (self.walkers.len() / plans.max(1)).max(1);
        self.resume();
        self.trail = Trail::new(plans.next_multiple_of(self.walks.len()));
    }

    pub(super) fn begin(&mut self, mut start: impl FnMut(&mut Self) -> Vec<Route>) {
        self.crammed = false;
        self.limit_routes();
        self.walkers.iter_mut().for_each(|walker| walker.waiting.urgency.fill(0));
        let walks =
            self.walkers.len().div_ceil(room_for_regions(&self.best.routes).min(self.most_regions));
        let starts: Vec<_> = (0..walks).map(|_| start(self)).collect();
        let walk = |routes| Walk { current: Part::whole(&self.world.layout, routes), best: None };
        self.walks = starts.into_iter().map(walk).collect();
    }

    pub(super) fn limit_routes(&mut self) {
        let counted = self.world.layout.objective == Objective::Vehicles && self.serves_all();
        self.most_routes = if counted { self.best.score.vehicles } else { usize::MAX };
    }
}
