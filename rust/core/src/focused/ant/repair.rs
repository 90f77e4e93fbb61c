//! Builds a feasible plan from any routes, or from none.

use super::Ant;
use super::candidates::Candidate;
use super::place::Care;
use crate::focused::data::criteria::{DEMAND, RANDOM};
use crate::focused::data::lanes::Lanes;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::work::Meter;

/// With more tours than this, trying them all for every customer would take too long.
const MOST_TOURS_TRIED: usize = 400;
/// They are tried only for one who fits nowhere near, until so many stops have been looked at.
const MOST_STOPS_TRIED: usize = 50_000_000;
/// About how many times as long it takes to try a tour where rules must quote.
const QUOTING: usize = 10;
/// They then try all tours only on a day of so many customers, and otherwise so many near ones.
const MOST_QUOTED_IN_FULL: usize = 1_200;
const MOST_QUOTED: usize = 8;
/// Once so many jobs have been found not to fit a tour, all that follow them are taken up too.
const MOST_MISFITS: usize = 40;

/// Where a job is tried, in this order.
enum Reach {
    Near,
    Everywhere,
    NewRoute,
}

const REACHES: [Reach; 3] = [Reach::Near, Reach::Everywhere, Reach::NewRoute];

/// How to place the jobs that a plan leaves out.
#[derive(Clone, Copy)]
pub struct Filling<'a> {
    pub criterion: usize,
    /// Whether all go in, at a penalty if need be. Otherwise the plan is first made feasible.
    pub forced: bool,
    /// Asked now and then. The work stops early on `false`.
    pub go_on: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Filling<'a> {
    pub fn new(forced: bool, go_on: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { criterion: if forced { DEMAND } else { RANDOM }, forced, go_on }
    }
}

impl Ant {
    /// Places the required jobs and then the optional ones: if forced, only those in `focus`.
    #[inline(always)]
    pub fn complete<L: Lanes>(&mut self, lanes: L, world: &World, filling: Filling, focus: &[u32]) {
        let layout = &world.layout;
        if !filling.forced {
            self.evict(layout);
        }
        for required in [true, false] {
            let pool = if filling.forced && !required { focus } else { &self.draft.members };
            let waits =
                |&c: &usize| self.draft.is_unserved(c as u32) && layout.is_required(c) == required;
            let jobs =
                pool.iter().map(|&c| c as usize).filter(|&c| waits(&c) && layout.jobs.is_first(c));
            let waiting = jobs.flat_map(|c| layout.jobs.of(c).visits()).map(|c| c as u32).collect();
            self.fill(lanes, world, waiting, filling);
        }
    }

    /// Drops from each infeasible tour the jobs that make it so, and returns their visits.
    fn evict(&mut self, layout: &Layout) -> Vec<u32> {
        for index in self.draft.real_tours() {
            let tour = &self.draft.tours[index];
            let (type_id, stops) = (tour.totals.type_id, tour.stops());
            if !(tour.totals.price.is_feasible() && layout.admits(type_id, stops)) {
                let (mut kept, stops) = (feasible_part(layout, type_id, stops), stops.to_vec());
                self.draft.reassign(layout, index, type_id, &kept);
                kept.sort_unstable();
                let customers =
                    stops.into_iter().filter(|&stop| !layout.problem.is_depot(stop as usize));
                let dropped = customers.filter(|stop| kept.binary_search(stop).is_err());
                dropped.for_each(|stop| self.draft.take_up(stop as u32));
            }
        }
        let evicted = self.draft.taken().iter().map(|taken| taken.0).collect();
        self.draft.verify(layout);
        self.draft.commit(layout);
        evicted
    }

    /// Places each of the `waiting` customers' jobs that fits anywhere, and commits. Many are first
    /// placed without asking the judge each time.
    #[inline(always)]
    fn fill<L: Lanes>(&mut self, lanes: L, world: &World, mut waiting: Vec<u32>, filling: Filling) {
        let (layout, strict) = (&world.layout, self.weights.is_strict());
        self.asks_judge = strict && waiting.len() <= 50.max(self.draft.members.len() / 10);
        while !waiting.is_empty() {
            waiting.drain(..).for_each(|customer| self.draft.take_up(customer));
            self.line_up(world, filling.criterion);
            self.place_queue(lanes, world, filling);
            self.draft.verify(layout);
            self.draft.commit(layout);
            if strict
                && !std::mem::replace(&mut self.asks_judge, true)
                && !self.draft.tally.is_feasible()
            {
                waiting = self.evict(layout);
            }
        }
    }

    #[inline(always)]
    fn place_queue<L: Lanes>(&mut self, lanes: L, world: &World, filling: Filling) {
        let (layout, members, mut meter) =
            (&world.layout, self.draft.members.len(), Meter::start());
        let effort = if layout.quoted.is_empty() { 1 } else { QUOTING };
        // Optional jobs that pay only together are easier to drop later than to add.
        let markup = if filling.forced { 2.0 } else { 1.0 + 20.0 * self.dice.unit().powi(2) };
        let is_small =
            layout.roads.lengths.is_some() && (effort == 1 || members <= MOST_QUOTED_IN_FULL);
        let mut looks_left = MOST_STOPS_TRIED / (effort * members);
        for index in 0..self.queue.len() {
            if (index % 64 == 63 || meter.lap()) && !(filling.go_on)() {
                break;
            }
            let customer = self.queue[index] as u32 as usize;
            let few = is_small && self.draft.tours.len() <= MOST_TOURS_TRIED;
            for reach in if few { &REACHES[1..] } else { &REACHES } {
                let mut bound = markup * world.loss(customer);
                self.candidates.clear();
                let care = match reach {
                    Reach::Near => {
                        // Without a bound, soft deadlines would have every slot of a long route priced.
                        if layout.scanned_late_cost.is_finite() {
                            bound =
                                bound.min(f64::from(world.alone[customer]).max(0.0) + world.detour);
                        }
                        self.list_near(world, customer, usize::MAX, false);
                        self.candidates.truncate(if effort > 1 { MOST_QUOTED } else { usize::MAX });
                        self.list_latest(if effort > 1 { 2 } else { 8 });
                        Care::Thorough
                    }
                    Reach::Everywhere if few || looks_left > 0 => {
                        looks_left -= usize::from(!few);
                        self.list_all();
                        Care::Thorough
                    }
                    Reach::Everywhere => continue,
                    Reach::NewRoute => Care::Exhaustive,
                };
                if self.place_among_listed(lanes, world, customer, bound, care) {
                    break;
                }
            }
        }
    }

    /// Adds the newest tours, which have room even if no neighbour is in them yet.
    fn list_latest(&mut self, count: usize) {
        for tour in self.draft.real_tours().rev().take(count) {
            let unseen = self.candidates.iter().all(|listed| listed.tour as usize != tour);
            if unseen && !self.draft.tours[tour].is_empty() {
                self.candidates.push(Candidate::of(tour));
            }
        }
    }
}

/// The route without each job that does not fit after those before it. Jobs are tried in runs
/// that grow while they fit, so a long route with few faults is judged only a few times.
fn feasible_part(layout: &Layout, type_id: usize, stops: &[i32]) -> Vec<i32> {
    let (problem, vehicle) = (&layout.problem, &layout.problem.fleet[type_id]);
    let mut reloads = 0;
    let may_stay = |&stop: &i32| {
        let is_reload = vehicle.reload_at.contains(&(stop as usize));
        reloads += usize::from(is_reload);
        !problem.is_depot(stop as usize) || is_reload && reloads <= vehicle.reloads
    };
    let stops: Vec<i32> = stops.iter().copied().filter(may_stay).collect();
    let starts_job = |&node: &usize| !problem.is_depot(node) && layout.jobs.is_first(node);
    let jobs: Vec<usize> = stops.iter().map(|&stop| stop as usize).filter(starts_job).collect();
    let (mut chosen, mut kept) = (std::collections::HashSet::<usize>::new(), Vec::new());
    let (mut next, mut run, mut misfits) = (0, 1, 0);
    while next < jobs.len() && misfits < MOST_MISFITS {
        let tried = &jobs[next..jobs.len().min(next + run)];
        chosen.extend(tried);
        let stays =
            |node: usize| problem.is_depot(node) || chosen.contains(&layout.jobs.of(node).first);
        let mut trial = stops.iter().copied().filter(|&stop| stays(stop as usize)).collect();
        layout.drop_empty_trips(type_id, &mut trial);
        if layout.exact_cost(type_id, &trial).is_some() {
            (kept, next, run) = (trial, next + tried.len(), 2 * run);
        } else {
            tried.iter().for_each(|job| _ = chosen.remove(job));
            (next, misfits) = (next + usize::from(run == 1), misfits + usize::from(run == 1));
            run = (tried.len() / 2).max(1);
        }
    }
    kept
}
