//! Finds the jobs that no vehicle can serve, so that the search spends nothing on them.

use std::collections::HashMap;

use super::layout::Layout;
use crate::problem::{Column, Job, Jobs, Problem, VehicleType, with_slack};
use crate::rules::Goods;

/// The search for shortcuts looks at no more legs than this. Beyond it, any leg might be free.
const MOST_LEGS: usize = 60_000_000;

/// Per node, whether it is a customer that is proved impossible to serve.
pub fn hopeless(layout: &Layout) -> Vec<bool> {
    let (problem, goods) = (&*layout.problem, Goods::new(&layout.problem));
    let (pickup, cargo) = (problem.column("pickup"), problem.column("cargo"));
    let suits = |vehicle: &VehicleType, node: usize| {
        let fits = |(at, &capacity): (usize, &f64)| {
            problem.demand[at].max(pickup.at(at) + cargo.at(at)) <= with_slack(capacity)
        };
        (goods.may_join(node, vehicle.left()) || vehicle.reloads > 0 && goods.may_join(node, None))
            && vehicle.may_serve(node)
            && (node * problem.dimensions..).zip(&vehicle.capacity).all(fits)
    };
    let (jobs, mut shortcuts) = (Jobs::new(problem, |node| node), Shortcuts::new(problem));
    let mut hopeless = vec![false; problem.nodes()];
    for job in problem.customers().filter(|&node| jobs.is_first(node)).map(|node| jobs.of(node)) {
        let mut suited = problem.fleet.iter().enumerate().filter(|(_, vehicle)| {
            job.visits().count() <= vehicle.max_stops && job.visits().all(|n| suits(vehicle, n))
        });
        let possible = suited.any(|(type_id, vehicle)| {
            layout.judge.route(type_id, job.visits()).is_some()
                || shortcuts.allow(type_id, vehicle, job)
        });
        job.visits().for_each(|node| hopeless[layout.numbers[node]] = !possible);
    }
    hopeless
}

/// Tells whether a job that fails on a route of its own might succeed on a longer one.
struct Shortcuts<'a> {
    problem: &'a Problem,
    has_setup: bool,
    release: Column,
    max_driving: Vec<f64>,
    /// The least driving between a depot and every node: by profile, depot and direction.
    times: HashMap<(usize, usize, bool), Vec<f64>>,
}

impl<'a> Shortcuts<'a> {
    fn new(problem: &'a Problem) -> Self {
        let has_setup = problem.stays.iter().any(|stays| !stays.setup.is_zero());
        let max_driving = problem.setting("max_driving", f64::INFINITY);
        Self {
            problem,
            has_setup,
            release: problem.column("release"),
            max_driving,
            times: HashMap::new(),
        }
    }

    /// Whether other stops can help, and the job keeps its windows and limits by the fastest ways.
    fn allow(&mut self, type_id: usize, vehicle: &VehicleType, job: Job) -> bool {
        let problem = self.problem;
        let company_helps = self.has_setup
            || vehicle.reloads > 0
            || vehicle.break_after.is_finite()
            || vehicle.under_way.is_some()
            || !problem.profiles[vehicle.profile].is_metric();
        let mut clock =
            job.visits().map(|node| self.release.at(node)).fold(vehicle.earliest, f64::max);
        company_helps
            && job.visits().all(|node| {
                let [there, back] = [true, false].map(|outward| self.least(vehicle, node, outward));
                let ([ready, due], stay) = (problem.hours(node), problem.stay(vehicle, node, node));
                let start = ready.max(clock).max(vehicle.earliest + there);
                clock = start + stay;
                (there + back).is_finite()
                    && start <= with_slack(due)
                    && start + stay + back <= with_slack(vehicle.latest)
                    && there + stay + back <= with_slack(vehicle.max_duration)
                    && there + back <= with_slack(self.max_driving[type_id])
            })
    }

    fn least(&mut self, vehicle: &VehicleType, node: usize, outward: bool) -> f64 {
        let (problem, nodes) = (self.problem, self.problem.nodes());
        let depot = if outward { vehicle.start } else { vehicle.end };
        let time = |from: usize, to: usize| {
            let (from, to) = if outward { (from, to) } else { (to, from) };
            problem.leg(vehicle, from, to).drive.least() * vehicle.speed_factor
        };
        if depot == problem.nowhere() || problem.profiles[vehicle.profile].is_metric() {
            return time(depot, node) / vehicle.speed_factor;
        }
        let key = (vehicle.profile, depot, outward);
        if (self.times.len() + 1) * nodes * nodes <= MOST_LEGS {
            self.times.entry(key).or_insert_with(|| fastest(nodes, depot, time));
        }
        self.times.get(&key).map_or(0.0, |times| times[node] / vehicle.speed_factor)
    }
}

/// Dijkstra's method on the complete graph.
fn fastest(nodes: usize, source: usize, time: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut times = vec![f64::INFINITY; nodes];
    times[source] = 0.0;
    let mut open: Vec<usize> = (0..nodes).collect();
    while let Some(least) =
        (0..open.len()).min_by(|&a, &b| times[open[a]].total_cmp(&times[open[b]]))
    {
        let settled = open.swap_remove(least);
        for &other in &open {
            times[other] = times[other].min(times[settled] + time(settled, other));
        }
    }
    times
}
