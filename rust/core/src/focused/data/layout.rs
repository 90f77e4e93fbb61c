//! The problem as the inner loop sees it: renumbered by place and measured in ticks.

use std::ops::Range;
use std::sync::Arc;

use super::fleet::{Fleet, ScaledType, typical};
use super::roads::{Atlas, Roads};
use super::ticks::{CEILING, Ticks};
use crate::judge::{Judge, Route, Score};
use crate::problem::{Jobs, Objective, Problem};
use crate::rules::{AnyRule, Topic};

/// From the first opening to the last deadline, and the least service.
#[derive(Clone, Copy, Default)]
pub struct Window {
    pub ready: i32,
    pub due: i32,
    pub service: i32,
}

/// What tours keep of time for the scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    Untimed,
    Windows,
    /// The time on duty as well, as that is paid or limited.
    Duty,
}

/// Depots keep their numbers, and so does the extra node at which open routes start and end.
pub struct Layout {
    pub problem: Arc<Problem>,
    pub judge: Judge,
    /// The rules that the scan does not see in full. They quote a price for its best slots.
    pub quoted: Vec<Arc<dyn AnyRule>>,
    /// Whether some of those replace what the scan makes of times, and of loads.
    pub quotes_times: bool,
    pub quotes_loads: bool,
    /// About how many ants of a plain day take as long as one of this day's.
    pub effort: f64,
    pub timing: Timing,
    pub ticks: Ticks,
    /// The time that a tick takes, rounded down.
    pub tick: f64,
    pub per_cost: f64,
    pub vehicle_charge: f64,
    /// What the drafts' tallies go by. Vehicles under way count with no tour, so tours do not.
    pub objective: Objective,
    /// Each node's number in the problem.
    pub original: Arc<[usize]>,
    /// The inverse of that.
    pub numbers: Vec<usize>,
    pub jobs: Jobs,
    pub windows: Vec<Window>,
    /// The least cost of a tick of lateness, if some deadline is soft.
    pub late_cost: f64,
    /// The same, if the windows end at the soft deadlines. Otherwise it is infinite.
    pub scanned_late_cost: f64,
    /// Row-major. A job's first visit has the demand of both.
    demand: Vec<f64>,
    pub per_load: Vec<f64>,
    /// In ticks; infinite for required customers.
    pub prize: Vec<f64>,
    pub fleet: Vec<ScaledType>,
    /// The first type's roads, which tell what is near what.
    pub roads: Arc<Roads>,
    /// The excess that a tour is given if only the judge finds fault with it.
    pub hidden_excess: f64,
    /// Whether no customer has a window of its own, so that a route may be reordered freely.
    pub windowless: bool,
    /// Whether a detour is never shorter or faster than the direct leg.
    pub metric: bool,
    /// Whether the scan must mind skills, limits on stops or several load dimensions.
    pub restricted: bool,
    pub has_groups: bool,
    pub has_prizes: bool,
    pub has_reloads: bool,
    /// Per node, whether no vehicle can serve it. The search leaves these alone.
    pub hopeless: Vec<bool>,
}

impl Layout {
    /// `order` lists the customers as they are to be numbered.
    pub fn new(problem: Arc<Problem>, order: impl Iterator<Item = usize>) -> Self {
        let original: Arc<[usize]> =
            (0..problem.depots).chain(order).chain([problem.nowhere()]).collect();
        let (nodes, mut numbers) = (&original[..problem.nodes()], vec![0; original.len()]);
        original.iter().enumerate().for_each(|(node, &original)| numbers[original] = node);
        let (judge, mut atlas) =
            (Judge::new(Arc::clone(&problem)), Atlas::new(&problem, &original));
        let Fleet { types, per_cost, vehicle_charge } = Fleet::new(&judge, &mut atlas, &numbers);
        let (ticks, jobs) = (atlas.ticks, Jobs::new(&problem, |node| numbers[node]));

        let quoted: Vec<_> =
            judge.rules.iter().filter(|rule| rule.effort() > 0.0).cloned().collect();
        let quotes = |topic| quoted.iter().any(|rule| rule.topic() == topic);
        let has_duty =
            problem.fleet.iter().any(|v| v.max_duration.is_finite() || v.duration_cost > 0.0);
        let timing = match problem.is_untimed() {
            true => Timing::Untimed,
            false if has_duty && !quotes(Topic::Time) => Timing::Duty,
            false => Timing::Windows,
        };

        // Lateness that costs less than driving would hide the hard deadlines from the scan.
        let (late_after, late_costs) = (problem.column("late_after"), problem.column("late_cost"));
        let least = late_costs.0.iter().copied().filter(|&cost| cost > 0.0).reduce(f64::min);
        let late_cost = least.map_or(f64::INFINITY, |cost| cost * per_cost / ticks.per_time);
        let roads = Arc::clone(&types[0].roads);
        let [length, time] = [0, 1].map(|part| {
            typical(&problem, |node| f64::from(<[i32; 2]>::from(roads.leg(0, node))[part]))
                .unwrap_or(1.0)
        });
        let scans_lateness = late_cost * time >= 0.25 * types[0].length_cost * length;
        let window = |&node: &usize| {
            let is_soft = scans_lateness && late_costs.at(node) > 0.0;
            let due = problem.due[node].min(if is_soft { late_after.at(node) } else { f64::MAX });
            let (due, service) = (ticks.deadline(due), ticks.time(problem.service(node)));
            Window {
                ready: ticks.time(problem.ready[node]).min(due),
                due,
                service: service.min(CEILING),
            }
        };

        let mut demand: Vec<f64> =
            nodes.iter().flat_map(|&n| problem.demand_of(n)).copied().collect();
        for shipment in &problem.shipments {
            let [first, last] =
                [shipment.pickup, shipment.delivery].map(|n| numbers[n] * problem.dimensions);
            (0..problem.dimensions)
                .for_each(|d| demand[first + d] += std::mem::take(&mut demand[last + d]));
        }
        let has_access = judge.rules.iter().any(|rule| rule.topic() == Topic::Access);
        let effort: f64 = quoted.iter().map(|rule| rule.effort()).sum();
        Self {
            effort: 1.0 + effort + f64::from(jobs.has_pairs()),
            quotes_times: quotes(Topic::Time),
            quotes_loads: quotes(Topic::Load),
            timing,
            ticks,
            tick: (1.0 - 1e-12) / ticks.per_time,
            per_cost,
            vehicle_charge,
            objective: if problem.has_begun() { Objective::Distance } else { problem.objective },
            windows: nodes.iter().map(window).chain([Window::default()]).collect(),
            late_cost,
            scanned_late_cost: if scans_lateness { late_cost } else { f64::INFINITY },
            demand,
            per_load: problem.per_load(),
            prize: nodes.iter().map(|&node| problem.prize[node] * per_cost).collect(),
            hidden_excess: (time / 8.0).ceil(),
            windowless: problem.is_windowless(),
            metric: problem
                .profiles
                .iter()
                .all(|travel| travel.is_metric() && travel.tolls.is_none()),
            restricted: problem.dimensions > 1 || has_access,
            has_groups: types.iter().any(|scaled| scaled.group > 0),
            has_prizes: problem.customers().any(|customer| !problem.is_required(customer)),
            has_reloads: problem.has_reloads(),
            hopeless: Vec::new(),
            fleet: types,
            roads,
            jobs,
            quoted,
            judge,
            original,
            numbers,
            problem,
        }
    }

    #[inline]
    pub fn customers(&self) -> Range<usize> {
        self.problem.customers()
    }

    #[inline(always)]
    pub fn is_timed(&self) -> bool {
        self.timing != Timing::Untimed
    }

    /// Whether a route has stops that cannot come and go by themselves: pairs or reloads.
    #[inline(always)]
    pub fn has_links(&self) -> bool {
        self.jobs.has_pairs() | self.has_reloads
    }

    #[inline]
    pub fn demand(&self, node: usize, dimension: usize) -> f64 {
        self.demand[node * self.per_load.len() + dimension]
    }

    #[inline]
    pub fn is_required(&self, customer: usize) -> bool {
        self.prize[customer].is_infinite()
    }

    #[inline]
    pub fn may_serve(&self, type_id: usize, customer: usize) -> bool {
        self.problem.fleet[type_id].may_serve(self.original[customer])
    }

    #[inline]
    pub fn priority(&self, customer: usize) -> u64 {
        self.judge.priority.at(self.original[customer]) as u64
    }

    /// Whether `stops` keep the rules that no penalty lifts, such as skills and their number.
    #[inline]
    pub fn admits(&self, type_id: usize, stops: &[i32]) -> bool {
        !(self.restricted | self.has_links()) || self.judge.admits(type_id, self.originals(stops))
    }

    /// The exact cost of a route in ticks, or `None` if it breaks a rule.
    pub fn exact_cost(&self, type_id: usize, stops: &[i32]) -> Option<f64> {
        if stops.is_empty() {
            return Some(0.0);
        }
        let verdict = self.judge.route(type_id, self.originals(stops))?;
        Some(self.fleet[type_id].cost_of(verdict, self.per_cost))
    }

    pub fn score(&self, routes: &[Route]) -> Option<Score> {
        self.judge.score(&self.export(routes))
    }

    /// What a plan with this score costs in a draft, or nearly.
    pub fn cost_of(&self, routes: &[Route], score: &Score) -> f64 {
        let surcharge = |route: &Route| self.fleet[route.type_id].surcharge.max(0.0);
        let idle = (0..self.fleet.len()).filter_map(|type_id| self.judge.idle(type_id));
        let tie = self.fleet.iter().map(|scaled| scaled.tie).fold(f64::INFINITY, f64::min);
        let added = tie * score.distance + routes.iter().map(surcharge).sum::<f64>();
        self.per_cost * (score.cost + added - idle.map(|idle| idle.cost).sum::<f64>())
    }

    /// Drops the reloads that would leave a trip empty.
    pub fn drop_empty_trips(&self, type_id: usize, stops: &mut Vec<i32>) {
        if self.has_reloads {
            let is_reload = |node: i32| self.problem.is_depot(node as usize);
            let mut empty = self.problem.fleet[type_id].left().is_none();
            stops.retain(|&node| {
                !(std::mem::replace(&mut empty, is_reload(node)) && is_reload(node))
            });
            stops.pop_if(|node| is_reload(*node));
        }
    }

    /// The vehicles that the required customers' load alone calls for.
    pub fn fewest_vehicles(&self) -> usize {
        if self.objective != self.problem.objective {
            return usize::MAX;
        }
        let needed = |d: usize| {
            let largest = self.fleet.iter().map(|scaled| scaled.capacity[d]).fold(0.0, f64::max);
            (self.load_due(d) / largest).ceil() as usize
        };
        (0..self.per_load.len()).map(needed).fold(self.due().take(1).count(), usize::max)
    }

    /// The share of the whole fleet's room that the required customers take.
    pub fn fullness(&self, dimension: usize) -> f64 {
        let fleet = self.problem.fleet.iter().zip(&self.fleet).filter(|(v, _)| v.count > 0);
        let room: f64 = fleet.map(|(v, scaled)| v.count as f64 * scaled.capacity[dimension]).sum();
        self.load_due(dimension) / room.max(f64::MIN_POSITIVE)
    }

    pub fn load_due(&self, dimension: usize) -> f64 {
        self.due().map(|customer| self.demand(customer, dimension)).sum()
    }

    /// The required customers that some vehicle might serve.
    pub fn due(&self) -> impl Iterator<Item = usize> {
        self.customers().filter(|&customer| !self.hopeless[customer] && self.is_required(customer))
    }

    /// Routes in the problem's own numbers.
    pub fn export(&self, routes: &[Route]) -> Vec<Route> {
        renumber(routes, &self.original)
    }

    /// The inverse of [`Self::export`].
    pub fn import(&self, routes: &[Route]) -> Vec<Route> {
        renumber(routes, &self.numbers)
    }

    fn originals(&self, stops: &[i32]) -> impl Iterator<Item = usize> {
        stops.iter().map(|&stop| self.original[stop as usize])
    }
}

fn renumber(routes: &[Route], numbers: &[usize]) -> Vec<Route> {
    let renumbered = |route: &Route| Route {
        type_id: route.type_id,
        stops: route.stops.iter().map(|&stop| numbers[stop]).collect(),
    };
    routes.iter().map(renumbered).collect()
}
