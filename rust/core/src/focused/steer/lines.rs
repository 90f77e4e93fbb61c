//! Gives a share of a generation to reordering long routes as a whole.

use std::ops::Range;

use super::swarm::Swarm;
use super::walk::Walker;
use crate::focused::ant::Ant;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::focused::line::Effort;
use crate::focused::plan::tour::{Column, Tour};
use crate::watch::Watch;

const SHORTEST_LINE: usize = 200;
/// The share of the work on a long route that reorders it: beside other routes, and alone.
const BESIDE: f64 = 0.3;
const ALONE: f64 = 0.99;
const ANTS_PER_KICK: usize = 4;
/// A kick's temperature, as a share of an ant's.
const HEAT: f64 = 0.5;

impl Walker {
    /// The ants that are left once the long trips have had their share.
    pub fn ants_beside_lines(&self, world: &World, swarm: &Swarm) -> usize {
        let (layout, draft) = (&world.layout, &self.ant.draft);
        if !layout.windowless || !self.seeds.focus.is_empty() {
            return swarm.ants;
        }
        let lines = draft.real_tours().flat_map(|tour| lines(layout, &draft.tours[tour]));
        let on_lines: usize = lines.map(|line| line.len()).sum();
        let alone =
            draft.tally.tours == 1 && on_lines == draft.members.len() && layout.roads.is_simple;
        let share = if alone && !self.line_was_refused { ALONE } else { BESIDE };
        let ants = share * (on_lines * swarm.ants) as f64 / draft.members.len().max(1) as f64;
        swarm.ants - ants.ceil() as usize
    }

    /// Reorders each long trip, for as long as the swarm would take in all.
    pub fn straighten(&mut self, world: &World, swarm: &Swarm, watch: &Watch) {
        let (layout, mut reordered) = (&world.layout, Vec::new());
        for index in self.ant.draft.real_tours().filter(|_| swarm.ants > 0) {
            let lines: Vec<_> = lines(layout, &self.ant.draft.tours[index]).collect();
            for line in lines.into_iter().take_while(|_| !watch.expired()) {
                let Ant { draft, dice, weights, .. } = &mut self.ant;
                let (tour, old) = (&draft.tours[index], draft.tours[index].totals);
                let effort = Effort {
                    kicks: swarm.ants * line.len() / (draft.members.len() * ANTS_PER_KICK),
                    heat: HEAT * swarm.temperature.1 * old.length as f64 / tour.len() as f64,
                    watch,
                };
                let roads = &layout.fleet[old.type_id].roads;
                let nodes = &tour.column(Column::Node)[line.start..line.end + 2];
                self.line.straighten(world, roads, nodes, &effort, dice, &mut reordered);
                let mut stops = tour.stops().to_vec();
                stops[line].copy_from_slice(&reordered);
                draft.reassign(layout, index, old.type_id, &stops);
                draft.verify(layout);
                // The kicks have been judged already, unless they saw only the sum of both directions.
                let judged = roads.is_simple && draft.is_feasible();
                self.line_was_refused = !judged && draft.change(*weights) > 0.0;
                if self.line_was_refused { draft.undo() } else { self.commit(world) }
            }
        }
    }
}

/// The long runs of stops that may go in any order: none is a reload or half of a pair.
fn lines(layout: &Layout, tour: &Tour) -> impl Iterator<Item = Range<usize>> {
    let is_fixed = |&stop: &i32| {
        layout.problem.is_depot(stop as usize) || layout.jobs.of(stop as usize).is_pair()
    };
    let runs = tour.stops().split(is_fixed).scan(0, |start, run| {
        let first = std::mem::replace(start, *start + run.len() + 1);
        Some(first..first + run.len())
    });
    runs.take_while(|_| tour.len() >= SHORTEST_LINE).filter(|run| run.len() >= SHORTEST_LINE)
}
