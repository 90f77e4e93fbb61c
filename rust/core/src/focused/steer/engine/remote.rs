//! What passes between the engine and workers on other machines, in the problem's own numbers.

use std::sync::Arc;

use super::shares::Share;
use super::{Engine, Generation, Swarm};
use crate::focused::data::dice::Dice;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::{Settings, World};
use crate::focused::plan::part::Part;
use crate::focused::steer::penalties::Units;
use crate::focused::steer::regions::room_for_regions;
use crate::focused::steer::trail::Found;
use crate::focused::steer::walk::{Task, Walker};
use crate::judge::Route;
use crate::problem::Problem;
use crate::watch::Watch;

/// A share of the round's plan, with all that a worker needs beside the problem.
pub struct Region {
    pub routes: Vec<Route>,
    pub unserved: Vec<usize>,
    pub spare: Vec<usize>,
    pub more_routes: usize,
    pub best: Vec<Route>,
    pub units: [f64; 3],
    pub lenient: bool,
}

impl Region {
    fn new(layout: &Layout, share: Share, units: [f64; 3], lenient: bool) -> Self {
        let Share { part, spare, more_routes, best } = share;
        let unserved = part.unserved.iter().map(|&customer| layout.original[customer]).collect();
        let (routes, best) = (layout.export(&part.routes), layout.export(&best));
        Self { routes, unserved, spare, more_routes, best, units, lenient }
    }

    fn into_share(self, layout: &Layout) -> Share {
        let unserved = self.unserved.iter().map(|&customer| layout.numbers[customer]).collect();
        let (part, best) =
            (Part { routes: layout.import(&self.routes), unserved }, layout.import(&self.best));
        Share { part, spare: self.spare, more_routes: self.more_routes, best }
    }
}

impl Engine {
    /// The round's plan in up to `most` regions. [`Self::take_back`] must follow with them all,
    /// whether they were worked on or not.
    pub fn lend(&mut self, most: usize) -> Vec<Region> {
        self.walks.truncate(1);
        let shares = self.share_out(room_for_regions(&self.best.routes).min(most));
        let (units, lenient) = (self.walkers[0].penalties.units.into(), self.is_lenient());
        let region = |share: Share| {
            let best = share.part.routes.clone();
            Region::new(&self.world.layout, Share { best, ..share }, units, lenient)
        };
        shares.into_iter().map(region).collect()
    }

    pub fn take_back(&mut self, regions: Vec<Region>) -> Generation {
        let shares =
            regions.into_iter().map(|region| region.into_share(&self.world.layout)).collect();
        let improved = self.gather(shares);
        Generation { best: self.best.score, improved }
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
        let (units, lenient) = (region.units, region.lenient);
        let (mut share, assignment) =
            (region.into_share(&self.world.layout), swarm.assignment(lenient, watch));
        self.walker.penalties.units = Units::from(units);
        share.work(&mut self.walker, &self.world, &Task::Anneal(&assignment), || {
            repeats && !watch.expired()
        });
        Region::new(&self.world.layout, share, units, lenient)
    }
}
