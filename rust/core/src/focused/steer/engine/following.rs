//! A generation that follows the trail.

use super::{Engine, Swarm};
use crate::focused::ant::repair::Filling;
use crate::focused::plan::part::Part;
use crate::focused::steer::pace::Pace;
use crate::focused::steer::trail::Found;
use crate::focused::steer::walk::{Task, Walker};
use crate::watch::Watch;

impl Engine {
    /// Each thread follows the trail to new plans, and gives each up to `ants` of the swarm. The
    /// trail keeps its plans `spacing` apart, as a share of their first differences. Returns
    /// whether the trail improved.
    pub fn follow_trail(
        &mut self,
        swarm: &Swarm,
        ants: usize,
        spacing: f64,
        watch: &Watch,
    ) -> bool {
        self.crammed = false;
        self.limit_routes();
        let mut walkers = std::mem::take(&mut self.walkers);
        let mut shifts: Vec<_> = walkers.iter_mut().map(|walker| (walker, Vec::new())).collect();
        self.crew.run(&mut shifts, |(walker, finds)| {
            let (mut used, pace) = (0, Pace::new(&self.world, swarm, watch));
            while used < swarm.ants && !pace.is_over() {
                let Some(spent) = self.try_start(walker, swarm, ants, watch) else { break };
                used += spent;
                finds.extend(
                    walker.keeper.best().and_then(|routes| Found::new(&self.world.layout, routes)),
                );
            }
        });
        let finds: Vec<Found> = shifts.into_iter().flat_map(|(_, finds)| finds).collect();
        self.walkers = walkers;
        let mut improved = false;
        for found in finds {
            self.offer(&found);
            improved |= self.trail.reinforce(&self.world.layout, found, spacing);
        }
        improved
    }

    /// Returns the number of ants used, or `None` if the trail is empty.
    fn try_start(
        &self,
        walker: &mut Walker,
        swarm: &Swarm,
        ants: usize,
        watch: &Watch,
    ) -> Option<usize> {
        let (world, layout) = (&self.world, &self.world.layout);
        let mut start = self.trail.follow(layout, &mut walker.ant.dice)?;
        start.routes.truncate(self.most_routes);
        let plan = Part::whole(layout, start.routes);
        walker.load(world, &plan, &plan.spare(layout), self.most_routes - plan.routes.len());
        walker.seeds.focus = start.focus;
        let (lenient, go_on) = (self.is_lenient(), || !watch.expired());
        walker.perform(world, &Task::Complete(Filling::new(lenient, &go_on)));
        let swarm = Swarm { ants, ..swarm.strict_unless(lenient) };
        Some(walker.race(world, &swarm, watch, start.host_cost))
    }
}
