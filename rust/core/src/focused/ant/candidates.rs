//! Lists the tours in which a job is tried, with what it costs in each whatever the slot.

use super::Ant;
use crate::focused::data::layout::Layout;
use crate::focused::data::world::World;
use crate::focused::plan::draft::{FIRST_BLANK, FOREIGN, UNSERVED};
use crate::focused::plan::tour::Tour;
use crate::problem::Job;
use crate::rules::positive;

const MOST_BLANKS: usize = 24;

#[derive(Clone, Copy, Default)]
pub struct Candidate {
    pub tour: u32,
    /// The least that the job costs there beside its legs and times.
    pub base: f32,
    /// The part of that which no quote replaces.
    pub sure: f32,
}

impl Candidate {
    #[inline(always)]
    pub fn of(tour: usize) -> Self {
        Self { tour: tour as u32, ..Self::default() }
    }
}

impl Ant {
    /// Lists the tours of the customer's nearest `count` neighbours, and perhaps those touched.
    #[inline(always)]
    pub fn list_near(&mut self, world: &World, customer: usize, count: usize, touched: bool) {
        let (draft, neighbours) = (&self.draft, world.neighbours.of(customer));
        let neighbours = &neighbours[..count.min(neighbours.len())];
        let touched = if touched { &draft.touched[..] } else { &[] };
        if draft.tours.len() <= u128::BITS as usize {
            let tours = neighbours.iter().map(|&neighbour| draft.tour_of[neighbour as usize]);
            let used =
                touched.iter().copied().filter(|&tour| !draft.tours[tour as usize].is_empty());
            return list_few(&mut self.candidates, tours.chain(used), draft.tours.len());
        }
        self.placements += 1;
        self.seen.resize(draft.tours.len(), 0);
        let (seen, now) = (&mut self.seen[..], self.placements);
        (seen[UNSERVED as usize], seen[FOREIGN as usize]) = (now, now);
        self.candidates.resize(touched.len() + neighbours.len(), Candidate::default());
        // Writing every entry and counting the good ones avoids a branch that cannot be predicted.
        let (candidates, mut listed) = (&mut self.candidates[..], 0);
        for &tour in touched {
            seen[tour as usize] = now;
            candidates[listed].tour = tour;
            listed += usize::from(!draft.tours[tour as usize].is_empty());
        }
        for &neighbour in neighbours {
            let tour = draft.tour_of[neighbour as usize];
            candidates[listed].tour = tour;
            listed += usize::from(std::mem::replace(&mut seen[tour as usize], now) != now);
        }
        self.candidates.truncate(listed);
    }

    /// Lists every tour in use.
    pub fn list_all(&mut self) {
        let used = self.draft.real_tours().filter(|&tour| !self.draft.tours[tour].is_empty());
        self.candidates.clear();
        self.candidates.extend(used.map(Candidate::of));
    }

    /// Adds a blank tour for each type that has a vehicle to spare. Unless `all` are wanted, a long
    /// run of types from one depot is only sampled.
    #[inline(always)]
    pub fn list_blanks(&mut self, layout: &Layout, all: bool) {
        let types = if self.may_open() { layout.fleet.len() } else { 0 };
        let samples = !all && types > MOST_BLANKS;
        let (first, mut run) = (if samples { self.dice.below(types) } else { 0 }, (0, 0));
        for type_id in (first..types).chain(0..first).filter(|&t| self.draft.spare[t] > 0) {
            let depot = layout.fleet[type_id].start;
            run = (depot, if run.0 == depot { run.1 + 1 } else { 1 });
            if !samples || run.1 <= MOST_BLANKS {
                self.candidates.push(Candidate::of(FIRST_BLANK + type_id));
            }
        }
    }

    /// Sets each candidate's base, drops those that it alone rules out, and sorts them by group.
    #[inline(always)]
    pub fn set_bases(&mut self, layout: &Layout, customer: usize, bound: f32) {
        let (weights, tours, job) = (self.weights, &self.draft.tours, layout.jobs.of(customer));
        let (demand, weight) = (layout.demand(customer, 0), weights.load * layout.per_load[0]);
        let (candidates, mut kept) = (&mut self.candidates[..], 0);
        let visits = 1 + usize::from(job.is_pair());
        for index in 0..candidates.len() {
            let listed = candidates[index].tour;
            let tour = &tours[listed as usize];
            let mut load = weight * positive(demand - positive(tour.totals.room));
            let mut sure = weights.charge(tour.len() + visits) - weights.charge(tour.len());
            if tour.is_empty() {
                sure += layout.fleet[tour.totals.type_id].fixed_cost;
            }
            if layout.restricted {
                load += weights.load * other_overload(layout, tour, job);
            }
            let mut base = sure + load;
            sure = if layout.quotes_loads { sure } else { base };
            if layout.quotes_times {
                // It may fill as much of the tour's waiting as it takes time.
                let service: f64 =
                    job.visits().map(|node| f64::from(layout.windows[node].service)).sum();
                let rate = layout.fleet[tour.totals.type_id].standing_cost;
                let longest = service + 2.0 * visits as f64 * layout.ticks.longest_leg;
                base += rate * service - tour.totals.quoted.waiting.min(rate * longest);
            }
            candidates[kept] = Candidate { tour: listed, base: base as f32, sure: sure as f32 };
            // A detour can be negative, so a tour with no base cost stays in whatever the bound.
            kept += usize::from(base as f32 <= bound.max(0.0));
        }
        self.candidates.truncate(kept);
        if layout.has_groups {
            let type_of = |listed: &Candidate| tours[listed.tour as usize].totals.type_id;
            self.candidates.sort_by_key(|listed| layout.fleet[type_of(listed)].group);
        }
    }
}

/// Lists each of `tours` once. All are below `end`, which is at most 128.
#[inline(always)]
fn list_few(candidates: &mut Vec<Candidate>, tours: impl Iterator<Item = u32>, end: usize) {
    let words = if end <= 64 {
        [tours.fold(0u64, |set, tour| set | 1 << tour), 0]
    } else {
        let set = tours.fold(0u128, |set, tour| set | 1 << tour);
        [set as u64, (set >> 64) as u64]
    };
    candidates.clear();
    for (first, mut word) in [(0, words[0] & !(1 << UNSERVED | 1 << FOREIGN)), (64, words[1])] {
        while word != 0 {
            candidates.push(Candidate::of((first + word.trailing_zeros()) as usize));
            word &= word - 1;
        }
    }
}

/// The overload that `job` adds beyond the first dimension; infinite if it may not join.
#[inline(always)]
fn other_overload(layout: &Layout, tour: &Tour, job: Job) -> f64 {
    let (type_id, customer) = (tour.totals.type_id, job.first);
    let scaled = &layout.fleet[type_id];
    let is_full = tour.len() + usize::from(job.is_pair()) >= scaled.max_stops;
    if is_full || !job.visits().all(|node| layout.may_serve(type_id, node)) {
        return f64::INFINITY;
    }
    let added = |(d, load): (usize, &f64)| {
        positive(layout.demand(customer, d) - positive(scaled.capacity[d] - load))
            * layout.per_load[d]
    };
    (1..).zip(&tour.other_loads).map(added).sum()
}
