//! How good a whole plan is.

use super::{Judge, Verdict};
use crate::problem::Objective;

/// A stranded vehicle is worse than any orders left out.
const STRANDED: u64 = 1 << 44;

/// One vehicle's visits, in order. A depot among them is a reload.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Route {
    /// An index into the fleet.
    pub type_id: usize,
    pub stops: Vec<usize>,
}

/// Of a feasible, possibly partial, plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    /// The sum of the priorities of required customers left out.
    pub lost_priority: u64,
    /// Required customers left out.
    pub unserved: usize,
    pub vehicles: usize,
    /// The routes' costs and the prizes of optional customers left out.
    pub cost: f64,
    pub distance: f64,
}

impl Judge {
    /// `None` if one of `routes` is infeasible or the fleet is exceeded.
    pub fn score(&self, routes: &[Route]) -> Option<Score> {
        let (problem, mut score) = (&self.problem, Score::default());
        let mut served = vec![false; problem.nodes()];
        let mut spare: Vec<usize> = problem.fleet.iter().map(|vehicle| vehicle.count).collect();
        for route in routes.iter().filter(|route| !route.stops.is_empty()) {
            score.add(self.route(route.type_id, route.stops.iter().copied())?);
            spare[route.type_id] = spare[route.type_id].checked_sub(1)?;
            score.vehicles += 1;
            for &stop in &route.stops {
                debug_assert!(!served[stop] || problem.is_depot(stop), "{stop} is served twice");
                served[stop] = true;
            }
        }
        for type_id in (0..spare.len()).filter(|&type_id| spare[type_id] > 0) {
            score.vehicles += usize::from(problem.fleet[type_id].under_way.is_some());
            match self.idle(type_id) {
                Some(verdict) => score.add(verdict),
                None => score.lost_priority += STRANDED,
            }
        }
        for customer in problem.customers().filter(|&customer| !served[customer]) {
            if problem.is_required(customer) {
                score.unserved += 1;
                score.lost_priority += self.priority.at(customer) as u64;
            } else {
                score.cost += problem.prize[customer];
            }
        }
        Some(score)
    }
}

impl Score {
    /// Whether this plan is better than `other` by more than float noise. Distance settles equal costs.
    pub fn beats(&self, other: &Self, objective: Objective) -> bool {
        let rank = |score: &Self| match objective {
            Objective::Distance => (score.lost_priority, score.unserved, 0),
            Objective::Vehicles => (score.lost_priority, score.unserved, score.vehicles),
        };
        let less = |a: f64, b: f64| a < b * (1.0 - 1e-12);
        let shorter = !less(other.cost, self.cost) && less(self.distance, other.distance);
        rank(self) < rank(other)
            || rank(self) == rank(other) && (less(self.cost, other.cost) || shorter)
    }

    fn add(&mut self, verdict: Verdict) {
        self.distance += verdict.distance;
        self.cost += verdict.cost;
    }
}
