//! Hands out the round's plans in shares, and puts them together again.

use super::{Engine, LAST_GRACE};
use crate::focused::ant::repair::Filling;
use crate::focused::data::world::World;
use crate::focused::plan::part::Part;
use crate::focused::steer::regions::{deal, divide};
use crate::focused::steer::trail::Found;
use crate::focused::steer::walk::{Task, Walker};
use crate::judge::Route;

/// What one thread works on.
pub struct Share {
    pub part: Part,
    /// The vehicles of each type that it may add, and how many in all.
    pub spare: Vec<usize>,
    pub more_routes: usize,
    /// The best feasible routes that it passed through.
    pub best: Vec<Route>,
}

impl Share {
    /// Has `walker` do `task`. An anneal that `repeats` goes on until its watch expires.
    pub fn work(&mut self, walker: &mut Walker, world: &World, task: &Task, repeats: bool) {
        walker.load(world, &self.part, &self.spare, self.more_routes);
        walker.perform(world, task);
        while repeats && matches!(task, Task::Anneal(_, watch) if !watch.expired()) {
            walker.perform(world, task);
        }
        self.part = walker.ant.draft.to_part();
        if let (Task::Anneal(_, watch), true) = (task, walker.keeper.is_empty()) {
            let go_on = watch.with_grace(LAST_GRACE);
            walker.perform(world, &Task::Complete(Filling::new(false, &go_on)));
        }
        self.best = walker.keeper.best().unwrap_or_default();
    }
}

impl Engine {
    /// Has each walk do `task` in `regions` parts.
    pub(super) fn perform(&mut self, regions: usize, task: &Task) {
        let mut shares = self.share_out(regions);
        let mut shifts: Vec<_> = self.walkers.iter_mut().zip(&mut shares).collect();
        self.crew.run(&mut shifts, |(walker, share)| share.work(walker, &self.world, task, false));
        self.gather(shares);
    }

    /// So many shares of each walk in turn. [`Self::gather`] must follow.
    pub(super) fn share_out(&mut self, regions: usize) -> Vec<Share> {
        let (layout, mut shares) = (&self.world.layout, Vec::new());
        for walk in &mut self.walks {
            let plan = std::mem::take(&mut walk.current);
            let mut spare = plan.spare(layout);
            spare.push(
                self.most_routes.saturating_sub(plan.routes.len()).min(layout.original.len()),
            );
            let spare = deal(&spare, regions, &mut self.dice);
            for (part, mut spare) in
                divide(layout, plan, regions, &mut self.dice).into_iter().zip(spare)
            {
                let more_routes = spare.pop().expect("it was pushed above");
                shares.push(Share { part, spare, more_routes, best: Vec::new() });
            }
        }
        shares
    }

    pub(super) fn gather(&mut self, mut shares: Vec<Share>) {
        let (layout, regions) = (&self.world.layout, shares.len() / self.walks.len());
        let mut finds = Vec::new();
        for (walk, shares) in self.walks.iter_mut().zip(shares.chunks_mut(regions)) {
            let mut routes = Vec::new();
            for share in shares {
                walk.current.routes.append(&mut share.part.routes);
                walk.current.unserved.append(&mut share.part.unserved);
                routes.append(&mut share.best);
            }
            let is_better =
                |new: &Found| walk.best.as_ref().is_none_or(|old| new.beats(old, layout));
            if let Some(found) = Found::new(layout, routes).filter(is_better) {
                walk.best = Some(found.clone());
                finds.push(found);
            }
        }
        finds.iter().for_each(|found| self.offer(found));
    }
}
