//! What passes between the engine and workers on other machines, in the problem's own numbers.

use std::sync::Arc;

use super::shares::Share;
use super::{Engine, Swarm};
use crate::focused::data::dice::Dice;
use crate::focused::data::world::{Settings, World};
use crate::focused::steer::penalties::Units;
use crate::focused::steer::regions::room_for_regions;
use crate::focused::steer::trail::Found;
use crate::focused::steer::walk::{Task, Walker};
use crate::judge::Route;
use crate::problem::Problem;
use crate::watch::Watch;

/// A share of the round's plan, with all that a worker needs beside the problem.
pub struct Region {
    pub share: Share,
    pub units: Units,
    pub lenient: bool,
}

impl Share {
    fn renumbered(mut self, numbers: &[usize]) -> Self {
        let routes = self.part.routes.iter_mut().chain(&mut self.best);
        let nodes = routes.flat_map(|route| &mut route.stops).chain(&mut self.part.unserved);
        nodes.for_each(|node| *node = numbers[*node]);
        self
    }
}

impl Engine {
    /// The round's plan in up to `most` regions. [`Self::take_back`] must follow with them all,
    /// whether they were worked on or not.
    pub fn lend(&mut self, most: usize) -> Vec<Region> {
        self.walks.truncate(1);
        let shares = self.share_out(room_for_regions(&self.best.routes).min(most));
        let (units, lenient) = (self.walkers[0].penalties.units, self.is_lenient());
        let region = |share: Share| {
            let share = Share { best: share.part.routes.clone(), ..share };
            Region { share: share.renumbered(&self.world.layout.original), units, lenient }
        };
        shares.into_iter().map(region).collect()
    }

    pub fn take_back(&mut self, regions: Vec<Region>) {
        let share = |region: Region| region.share.renumbered(&self.world.layout.numbers);
        self.gather(regions.into_iter().map(share).collect());
    }

    /// Adds to the trail a plan that was found elsewhere.
    pub fn adopt(&mut self, routes: &[Route]) {
        if let Some(found) = Found::new(&self.world.layout, self.world.layout.import(routes)) {
            self.offer(&found);
            self.trail.widen();
            self.trail.found(&self.world.layout, found);
        }
    }
}

/// Anneals the regions that an engine elsewhere lends out.
pub struct Helper {
    world: World,
    walker: Walker,
}

impl Helper {
    pub fn new(problem: Arc<Problem>, settings: Settings, seed: u64) -> Self {
        let world = World::new(problem, settings);
        Self { walker: Walker::new(&world, Dice::new(seed)), world }
    }

    /// Runs the swarm once or, if it `repeats`, until the watch expires.
    pub fn anneal(
        &mut self,
        region: Region,
        swarm: &Swarm,
        repeats: bool,
        watch: &Watch,
    ) -> Region {
        let mut share = region.share.renumbered(&self.world.layout.numbers);
        let task = Task::Anneal(swarm.strict_unless(region.lenient), watch);
        self.walker.penalties.units = region.units;
        share.work(&mut self.walker, &self.world, &task, repeats);
        Region { share: share.renumbered(&self.world.layout.original), ..region }
    }
}
