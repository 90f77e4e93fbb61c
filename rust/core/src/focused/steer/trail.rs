//! The trail: the arcs of earlier rounds' best plans, which guide new starts.
//!
//! An arc's strength is the number of remembered plans that use it, and a start adopts it with a
//! chance in proportion. Storing arcs by plan keeps the trail linear in the number of customers.

use super::blend::{Arcs, follow_arcs, graft_routes};
use crate::focused::data::dice::Dice;
use crate::focused::data::layout::Layout;
use crate::judge::{Route, Score};

/// The host is the best of this many plans drawn from the trail.
const TOURNAMENT: usize = 4;
/// The share of starts that take single arcs from the donor. The rest take whole routes.
const BY_ARCS: f64 = 0.3;

/// A feasible plan in the layout's numbers, with its exact score.
#[derive(Clone)]
pub struct Found {
    pub routes: Vec<Route>,
    pub score: Score,
}

impl Found {
    pub fn new(layout: &Layout, routes: Vec<Route>) -> Option<Self> {
        layout.score(&routes).map(|score| Self { routes, score })
    }

    pub fn beats(&self, other: &Self, layout: &Layout) -> bool {
        self.score.beats(&other.score, layout.problem.objective)
    }
}

struct Deposit {
    plan: Found,
    arcs: Arcs,
    /// As a draft counts it, in ticks.
    cost: f64,
}

impl Deposit {
    fn new(layout: &Layout, plan: Found) -> Self {
        Self {
            arcs: Arcs::new(layout, &plan.routes),
            cost: layout.cost_of(&plan.routes, &plan.score),
            plan,
        }
    }
}

/// One remembered plan, changed in places to follow another.
pub struct Start {
    pub routes: Vec<Route>,
    /// The customers around the changes.
    pub focus: Vec<u32>,
    /// The cost of the plan before the changes, in ticks.
    pub host_cost: f64,
}

pub struct Trail {
    /// Best plan first.
    deposits: Vec<Deposit>,
    most: usize,
    /// The sum and the count of the distances between the plans that founded the trail.
    spread: (usize, usize),
}

impl Trail {
    /// A trail that remembers at most `most` plans.
    pub fn new(most: usize) -> Self {
        Self { deposits: Vec::new(), most, spread: (0, 0) }
    }

    pub fn widen(&mut self) {
        self.most += 1;
    }

    /// Adds the best plan of a round that did not follow the trail.
    pub fn found(&mut self, layout: &Layout, plan: Found) {
        let new = Deposit::new(layout, plan);
        self.spread.0 +=
            self.deposits.iter().map(|old| old.arcs.distance(&new.arcs)).sum::<usize>();
        self.spread.1 += self.deposits.len();
        self.lay(layout, new, 0);
    }

    /// Offers a plan that was found by following the trail. Returns whether it was kept.
    pub fn reinforce(&mut self, layout: &Layout, plan: Found, spacing: f64) -> bool {
        let radius = spacing * self.spread.0 as f64 / self.spread.1.max(1) as f64;
        self.lay(layout, Deposit::new(layout, plan), radius as usize)
    }

    /// Of two plans within `radius` only the better stays, so that the trail keeps its variety.
    /// When the trail is full the worst plan evaporates.
    fn lay(&mut self, layout: &Layout, new: Deposit, radius: usize) -> bool {
        let rank = self.deposits.partition_point(|old| !new.plan.beats(&old.plan, layout));
        let alike = |old: &Deposit| old.arcs.distance(&new.arcs) <= radius;
        if rank >= self.most || self.deposits[..rank].iter().any(alike) {
            return false;
        }
        self.deposits.retain(|old| !alike(old));
        self.deposits.insert(rank, new);
        self.deposits.truncate(self.most);
        true
    }

    /// `None` while the trail is empty.
    pub fn follow(&self, layout: &Layout, dice: &mut Dice) -> Option<Start> {
        let count = self.deposits.len();
        let first = (0..TOURNAMENT).map(|_| dice.below(count)).min()?;
        let host = self.deposits.get(first)?;
        let host_cost = host.cost;
        let donor = &self.deposits[(first + 1 + dice.below(count - 1)) % count];
        let differing: Vec<_> = host.arcs.differing(&donor.arcs).collect();
        if differing.is_empty() {
            return Some(Start { routes: host.plan.routes.clone(), focus: Vec::new(), host_cost });
        }
        // Arcs say nothing of vehicle types, shipments or trips, which call for whole routes.
        let routes = if layout.fleet.len() == 1 && !layout.has_links() && dice.chance(BY_ARCS) {
            follow_arcs(layout, &host.arcs, &donor.arcs, &differing, dice)
        } else {
            graft_routes(layout, &host.plan.routes, &donor.plan.routes, dice.pick(&differing), dice)
        };
        let arcs = Arcs::new(layout, &routes);
        let focus = arcs.differing(&host.arcs).map(|customer| customer as u32).collect();
        Some(Start { routes, focus, host_cost })
    }
}
