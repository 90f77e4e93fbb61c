//! Proposes a slot for a job that a plan leaves out: the cheapest that keeps the rules, or else the
//! one that comes nearest to it. Python's checker decides what a proposal shows.

use std::sync::Arc;

use crate::judge::{Judge, Route};
use crate::problem::{Job, Problem, with_slack};
use crate::rules::{Price, max, min};
use crate::travel::Leg;
use crate::work::{self, Meter};

/// In steps: for one job, and for all. Used and unused vehicles each get as much, about 0.15 s.
const WORK_FOR_A_JOB: usize = 50_000;
const MOST_WORK: usize = 2_000_000;
/// Only so many of the best slots for each end of a shipment are paired.
const MOST_PAIRED: usize = 200;

pub struct Proposer {
    judge: Judge,
    tours: Vec<Tour>,
    work_done: [usize; 2],
}

struct Tour {
    route: Route,
    gaps: Vec<Gap>,
    /// Without a timetable, if it breaks a rule.
    cost: f64,
    is_unused: bool,
}

/// A leg, with its earliest departure and latest arrival if there were no breaks or setups.
struct Gap {
    ends: [usize; 2],
    leaves: f64,
    due: f64,
    /// What a detour saves. An unused vehicle saves nothing, and adds its fixed cost.
    cost: f64,
}

/// The gaps of a job's first and last visit, and perhaps a reload before or after the job.
#[derive(Clone, Copy)]
struct Slot {
    tour: usize,
    gaps: [usize; 2],
    reloads: [Option<usize>; 2],
    /// Its time warp and the cost of its detour, as far as the gaps tell.
    bound: [f64; 2],
}

/// A missing road is the concern of its own rule.
fn leg(problem: &Problem, type_id: usize, [from, to]: [usize; 2]) -> Leg {
    Some(problem.leg(&problem.fleet[type_id], from, to)).filter(Leg::has_road).unwrap_or_default()
}

impl Tour {
    fn new(judge: &Judge, route: Route) -> Self {
        let (problem, type_id) = (&*judge.problem, route.type_id);
        let vehicle = &problem.fleet[type_id];
        let is_unused = route.stops.is_empty() && vehicle.under_way.is_none();
        let (mut gaps, mut from, mut leaves) = (Vec::new(), vehicle.start, vehicle.earliest);
        for &to in route.stops.iter().chain([&vehicle.end]) {
            let (ends, leg) = ([from, to], leg(problem, type_id, [from, to]));
            let cost = if is_unused { -vehicle.fixed_cost } else { judge.leg_cost(type_id, leg) };
            gaps.push(Gap { ends, leaves, due: vehicle.latest, cost });
            let start = max(leg.drive.arrive(leaves), problem.hours(to)[0]);
            (from, leaves) = (to, start + problem.stay(vehicle, to, to));
        }
        for (k, &stop) in route.stops.iter().enumerate().rev() {
            let leave_by = leg(problem, type_id, gaps[k + 1].ends).drive.leave_by(gaps[k + 1].due);
            gaps[k].due = min(leave_by - problem.stay(vehicle, stop, stop), problem.due[stop]);
        }
        let by_legs = gaps.iter().fold(judge.fixed_cost(type_id), |cost, gap| cost + gap.cost);
        let verdict = judge.route(type_id, route.stops.iter().copied()).filter(|_| !is_unused);
        Self { cost: verdict.map_or(by_legs, |verdict| verdict.cost), route, gaps, is_unused }
    }

    /// A slot's `bound`, for `new` visits in one gap.
    fn bound(&self, judge: &Judge, gap: &Gap, new: impl Iterator<Item = usize>) -> [f64; 2] {
        let (problem, type_id) = (&*judge.problem, self.route.type_id);
        let (mut from, mut clock, mut bound) = (gap.ends[0], gap.leaves, [0.0, -gap.cost]);
        for (to, due) in new.map(|node| (node, problem.due[node])).chain([(gap.ends[1], gap.due)]) {
            let leg = leg(problem, type_id, [from, to]);
            let start = max(leg.drive.arrive(clock), problem.hours(to)[0]);
            bound =
                [max(bound[0], start - with_slack(due)), bound[1] + judge.leg_cost(type_id, leg)];
            (from, clock) = (to, start + problem.stay(&problem.fleet[type_id], to, to));
        }
        bound
    }

    fn with(&self, job: Job, Slot { gaps: [i, j], reloads, .. }: Slot) -> Vec<usize> {
        let (old, last) = (&self.route.stops, job.is_pair().then_some(job.last));
        let [before, after] = reloads.each_ref().map(Option::as_slice);
        [&old[..i], before, &[job.first], &old[i..j], last.as_slice(), after, &old[j..]].concat()
    }
}

impl Proposer {
    /// A route without stops stands for the unused vehicles of its type.
    pub fn new(problem: Arc<Problem>, routes: Vec<Route>) -> Self {
        let judge = Judge::new(problem);
        let tours = routes.into_iter().map(|route| Tour::new(&judge, route)).collect();
        Self { judge, tours, work_done: [0; 2] }
    }

    /// Whether some vehicle with no other work could serve the job.
    pub fn fits_alone(&self, job: Job) -> bool {
        (0..self.judge.problem.fleet.len()).any(|k| self.judge.route(k, job.visits()).is_some())
    }

    /// A route's index, its new stops, and what they add to the cost: infinity if they break a rule.
    /// `None` if no such vehicle may serve the job, or the work allowed is done.
    pub fn propose(&mut self, job: Job, unused: bool) -> Option<(usize, Vec<usize>, f64)> {
        if self.work_done[usize::from(unused)] > MOST_WORK {
            return None;
        }
        let (in_all, slots) = (Meter::start(), self.slots(job, unused, true));
        let (in_ranking, mut best, mut least) = (Meter::start(), None, [f64::INFINITY; 3]);
        for slot in slots {
            if [0.0, slot.bound[0], slot.bound[1]] >= least || in_ranking.steps() > WORK_FOR_A_JOB {
                break;
            }
            if let Some(rank) = self.rank(job, slot).filter(|&rank| rank < least) {
                (best, least) = (Some(slot), rank);
            }
        }
        self.work_done[usize::from(unused)] += in_all.steps();
        let cost = if least[0] + least[1] == 0.0 { least[2] } else { f64::INFINITY };
        best.map(|slot| (slot.tour, self.tours[slot.tour].with(job, slot), cost))
    }

    /// The most promising first.
    fn slots(&self, job: Job, unused: bool, with_reloads: bool) -> Vec<Slot> {
        let (problem, mut slots) = (&*self.judge.problem, Vec::new());
        for (index, tour) in self.tours.iter().enumerate() {
            let vehicle = &problem.fleet[tour.route.type_id];
            if tour.is_unused != unused || !job.visits().all(|node| vehicle.may_serve(node)) {
                continue;
            }
            let made = tour.route.stops.iter().filter(|&&stop| problem.is_depot(stop)).count();
            let depots =
                if with_reloads && made < vehicle.reloads { &vehicle.reload_at[..] } else { &[] };
            for (k, gap) in tour.gaps.iter().enumerate() {
                let mut add = |reloads: [Option<usize>; 2]| {
                    let new = reloads[0].into_iter().chain(job.visits()).chain(reloads[1]);
                    let bound = tour.bound(&self.judge, gap, new);
                    slots.push(Slot { tour: index, gaps: [k; 2], reloads, bound });
                };
                add([None; 2]);
                for &depot in depots {
                    problem.customers().contains(&gap.ends[0]).then(|| add([Some(depot), None]));
                    problem.customers().contains(&gap.ends[1]).then(|| add([None, Some(depot)]));
                }
            }
        }
        if job.is_pair() {
            let alone = |node| self.slots(Job { first: node, last: node }, unused, false);
            let (firsts, lasts) = (alone(job.first), alone(job.last));
            for a in firsts.iter().take(MOST_PAIRED) {
                for b in
                    lasts.iter().take(MOST_PAIRED).filter(|b| a.tour == b.tour && a.gaps < b.gaps)
                {
                    let bound = [max(a.bound[0], b.bound[0]), a.bound[1] + b.bound[1]];
                    slots.push(Slot { gaps: [a.gaps[0], b.gaps[0]], bound, ..*a });
                }
            }
        }
        work::add(3 * slots.len() + self.tours.len() / 8);
        slots.sort_by(|a, b| {
            a.bound[0].total_cmp(&b.bound[0]).then(a.bound[1].total_cmp(&b.bound[1]))
        });
        slots
    }

    /// A slot's excess load, excess time and cost. `None` if the route holds only part of a job.
    fn rank(&self, job: Job, slot: Slot) -> Option<[f64; 3]> {
        let (tour, mut price) = (&self.tours[slot.tour], Price::FREE);
        let (type_id, stops) = (tour.route.type_id, tour.with(job, slot));
        work::add(stops.len() / 2);
        self.judge.with_steps(type_id, stops.iter().copied(), |steps| {
            for rule in self.judge.exact_rules() {
                price += rule.price(type_id, steps);
            }
            Some(())
        })?;
        let verdict = price.is_feasible().then(|| self.judge.route(type_id, stops.into_iter()));
        let late = price.excess_time + slot.bound[0] + f64::MIN_POSITIVE;
        let miss = [price.excess_load, late, slot.bound[1]];
        Some(verdict.flatten().map_or(miss, |verdict| [0.0, 0.0, verdict.cost - tour.cost]))
    }
}
