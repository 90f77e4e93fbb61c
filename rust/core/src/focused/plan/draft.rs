//! The plan under search. Changes since the last commit can be undone.

use super::part::Part;
use super::tally::Tally;
use super::tour::{Totals, Tour, Weights};
use crate::focused::data::layout::Layout;
use crate::judge::Route;
use crate::rules::{Ledger, Price};

/// Stand-ins for a tour's index: a customer in no tour, and one that another thread holds.
pub const UNSERVED: u32 = 0;
pub const FOREIGN: u32 = 1;
/// Next come one empty tour per vehicle type, for pricing a new route; then the real ones.
pub const FIRST_BLANK: usize = 2;

/// How many of the judge's latest verdicts count towards the share of refusals.
const REFUSALS_REMEMBERED: f64 = 200.0;

pub struct Draft {
    pub tours: Vec<Tour>,
    /// One for each quoted rule.
    pub ledgers: Vec<Box<dyn Ledger>>,
    pub tour_of: Vec<u32>,
    /// The customers that this draft may move.
    pub members: Vec<u32>,
    /// Unused vehicles, per type.
    pub spare: Vec<usize>,
    /// As of the last commit.
    pub tally: Tally,
    /// The share of tours that looked feasible and that the judge refused, lately.
    pub refusals: f64,
    /// The tours changed since the last commit.
    pub touched: Vec<u32>,
    /// The customers taken up since the last commit, and where each was.
    taken: Vec<(u32, u32)>,
    /// Customers that changed tours without being taken up.
    carried: Vec<(u32, u32)>,
    backups: Vec<Tour>,
    is_touched: Vec<bool>,
    /// Empty tours that are not touched.
    free: Vec<u32>,
    first_real: usize,
}

impl Draft {
    pub fn new(layout: &Layout) -> Self {
        let first_real = FIRST_BLANK + layout.fleet.len();
        let mut draft = Self {
            tours: vec![Tour::default(); first_real],
            ledgers: layout.quoted.iter().map(|rule| rule.clone().ledger()).collect(),
            tour_of: vec![FOREIGN; layout.windows.len()],
            members: Vec::new(),
            spare: Vec::new(),
            tally: Tally::default(),
            refusals: 0.0,
            touched: Vec::new(),
            taken: Vec::new(),
            carried: Vec::new(),
            backups: Vec::new(),
            is_touched: vec![false; first_real],
            free: Vec::new(),
            first_real,
        };
        for index in FIRST_BLANK..first_real {
            draft.tours[index].assign(layout, index - FIRST_BLANK, &[]);
            draft.requote(layout, index, None);
            draft.commit_ledgers(layout, index);
        }
        draft
    }

    /// Replaces the contents by `part`, which may use `spare` more vehicles of each type.
    pub fn load(&mut self, layout: &Layout, part: &Part, spare: &[usize]) {
        self.tour_of.fill(FOREIGN);
        self.tally = Tally::default();
        self.spare = spare.to_vec();
        self.free.clear();
        self.tours.resize_with(self.first_real + part.routes.len(), Tour::default);
        self.is_touched.resize(self.tours.len(), false);
        let mut stops = Vec::new();
        for (index, route) in (self.first_real..).zip(&part.routes) {
            stops.clear();
            stops.extend(route.stops.iter().map(|&stop| stop as i32));
            layout.drop_empty_trips(route.type_id, &mut stops);
            let tour = &mut self.tours[index];
            if tour.totals.type_id != route.type_id || tour.stops() != stops {
                tour.assign(layout, route.type_id, &stops);
                self.requote(layout, index, None);
                self.verify_tour(layout, index);
                self.commit_ledgers(layout, index);
            }
            self.tally.replace(&Totals::default(), &self.tours[index].totals);
            route.stops.iter().for_each(|&stop| self.tour_of[stop] = index as u32);
        }
        for &customer in &part.unserved {
            self.tour_of[customer] = UNSERVED;
            self.tally.leave_out(layout, customer, 1);
        }
        self.members.clear();
        let members = layout.customers().filter(|&customer| self.tour_of[customer] != FOREIGN);
        self.members.extend(members.map(|customer| customer as u32));
    }

    /// The indices of the tours that may hold customers.
    pub fn real_tours(&self) -> std::ops::Range<usize> {
        self.first_real..self.tours.len()
    }

    pub fn unserved(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|&c| c as usize).filter(|&c| self.tour_of[c] == UNSERVED)
    }

    #[inline]
    pub fn is_unserved(&self, customer: u32) -> bool {
        self.tour_of[customer as usize] == UNSERVED
    }

    /// Whether `customer` starts a job that is required and in no tour.
    #[inline]
    pub fn is_missing(&self, layout: &Layout, customer: usize) -> bool {
        self.tour_of[customer] == UNSERVED
            && layout.is_required(customer)
            && layout.jobs.is_first(customer)
    }

    pub fn missing(&self, layout: &Layout) -> Vec<u32> {
        self.members.iter().copied().filter(|&c| self.is_missing(layout, c as usize)).collect()
    }

    pub fn to_part(&self) -> Part {
        let used = self.tours[self.first_real..].iter().filter(|tour| !tour.is_empty());
        Part { routes: used.map(to_route).collect(), unserved: self.unserved().collect() }
    }

    #[inline]
    pub fn is_touched(&self, tour: usize) -> bool {
        self.is_touched[tour]
    }

    /// The tour, to be changed.
    #[inline(always)]
    pub fn touch(&mut self, tour: usize) -> &mut Tour {
        if !std::mem::replace(&mut self.is_touched[tour], true) {
            if self.backups.len() == self.touched.len() {
                self.backups.push(Tour::default());
            }
            self.backups[self.touched.len()].copy_from(&self.tours[tour]);
            self.touched.push(tour as u32);
        }
        &mut self.tours[tour]
    }

    /// Notes that `customer` now waits for a place. The caller cuts it from its tour.
    #[inline]
    pub fn take_up(&mut self, customer: u32) {
        let from = std::mem::replace(&mut self.tour_of[customer as usize], UNSERVED);
        self.taken.push((customer, from));
    }

    /// The same for all visits of its job.
    #[inline]
    pub fn take_up_job(&mut self, layout: &Layout, customer: u32) {
        layout.jobs.of(customer as usize).visits().for_each(|visit| self.take_up(visit as u32));
    }

    /// The customers taken up since the last commit, and where each was.
    #[inline]
    pub fn taken(&self) -> &[(u32, u32)] {
        &self.taken
    }

    /// Brings a tour up to date after cuts.
    #[inline(always)]
    pub fn mend(&mut self, layout: &Layout, index: usize) {
        let tour = &mut self.tours[index];
        tour.refresh(layout);
        self.spare[tour.totals.type_id] += usize::from(tour.is_empty());
        self.requote(layout, index, None);
    }

    /// Gives a tour another vehicle type or other stops, which may come from other tours.
    pub fn reassign(&mut self, layout: &Layout, index: usize, type_id: usize, stops: &[i32]) {
        let old = self.touch(index).totals;
        self.tours[index].assign(layout, type_id, stops);
        self.requote(layout, index, None);
        // Two tours may trade types, so a count can dip below zero for a moment.
        self.spare[old.type_id] = self.spare[old.type_id].wrapping_add(usize::from(old.stops > 0));
        self.spare[type_id] = self.spare[type_id].wrapping_sub(usize::from(!stops.is_empty()));
        for &stop in stops {
            let from = std::mem::replace(&mut self.tour_of[stop as usize], index as u32);
            if from != index as u32 {
                self.carried.push((stop as u32, from));
            }
        }
    }

    /// An empty tour, touched.
    pub fn vacant(&mut self) -> usize {
        // A first plan touches every tour and empties none.
        let emptied =
            self.touched.iter().copied().take(16).find(|&t| self.tours[t as usize].is_empty());
        let index = emptied.or_else(|| self.free.pop()).map_or(self.tours.len(), |t| t as usize);
        if index == self.tours.len() {
            self.tours.push(self.tours[FIRST_BLANK].clone());
            self.is_touched.push(false);
        }
        self.touch(index);
        index
    }

    /// Inserts visits that were taken up. Each slot is one of the tour as it was, and none is
    /// before the last. Naming a blank tour opens a new one.
    #[inline(always)]
    pub fn insert(
        &mut self,
        layout: &Layout,
        index: usize,
        visits: &[(usize, i32)],
        quote: Option<Price>,
    ) {
        if index < self.first_real {
            let (stops, vacant): (Vec<_>, _) =
                (visits.iter().map(|v| v.1).collect(), self.vacant());
            return self.reassign(layout, vacant, index - FIRST_BLANK, &stops);
        }
        for &(slot, node) in visits.iter().rev() {
            self.touch(index).insert(layout, slot, node as usize);
            self.tour_of[node as usize] = index as u32;
        }
        self.requote(layout, index, quote);
    }

    /// Adds the quoted rules' price to a tour that has changed. They are asked unless it is `known`.
    #[inline(always)]
    fn requote(&mut self, layout: &Layout, index: usize, known: Option<Price>) {
        if !self.ledgers.is_empty() {
            let tour = &mut self.tours[index];
            let (same, visits) = (tour.take_same(), tour.visits(layout, index));
            self.ledgers.iter_mut().for_each(|ledger| ledger.change(&visits, same));
            let first_same = (visits.nodes.len() - same[1]).clamp(1, visits.end());
            match known {
                Some(price) => tour.set_quoted(layout, price),
                None => self.quote_at(layout, index, first_same),
            }
        }
    }

    /// Prices a tour by joining its head and its tail at position `k`.
    fn quote_at(&mut self, layout: &Layout, index: usize, k: usize) {
        let (visits, mut price) = (self.tours[index].visits(layout, index), Price::FREE);
        self.ledgers.iter_mut().for_each(|ledger| price += ledger.quote(&visits, k, &[], k));
        self.tours[index].set_quoted(layout, price);
    }

    /// Gives the touched tours their true prices, which must precede a commit. Returns whether any
    /// may have changed.
    #[inline]
    pub fn verify(&mut self, layout: &Layout) -> bool {
        let mut changed = layout.quotes_times;
        for position in 0..self.touched.len() {
            let (index, old) = (self.touched[position] as usize, &self.backups[position]);
            let tour = &mut self.tours[index];
            if tour.totals.length == old.totals.length
                && tour.totals.type_id == old.totals.type_id
                && tour.stops() == old.stops()
                && !tour.is_empty()
            {
                changed |= tour.totals.price.excess_time != old.totals.price.excess_time;
                tour.totals = old.totals;
                self.ledgers.iter_mut().for_each(|ledger| ledger.undo(index));
            } else {
                changed |= self.verify_tour(layout, index);
            }
        }
        changed
    }

    fn verify_tour(&mut self, layout: &Layout, index: usize) -> bool {
        if layout.quotes_times {
            // Time warp depends a little on where head and tail are joined.
            self.quote_at(layout, index, self.tours[index].len() + 1);
        }
        let tour = &mut self.tours[index];
        let asked = tour.verify(layout);
        if asked {
            let refused = f64::from(!tour.totals.price.is_feasible());
            self.refusals += (refused - self.refusals) / REFUSALS_REMEMBERED;
        }
        asked
    }

    /// Whether no touched tour has any excess.
    pub fn is_feasible(&self) -> bool {
        self.touched.iter().all(|&tour| self.tours[tour as usize].totals.price.is_feasible())
    }

    /// Cost plus penalties, as of the last commit.
    pub fn value(&self, weights: Weights) -> f64 {
        let penalty = |tour: &Tour| tour.totals.value(weights) - tour.totals.price.cost;
        self.tally.cost + self.tours[self.first_real..].iter().map(penalty).sum::<f64>()
    }

    /// The change in the tours' cost and penalties since the last commit.
    #[inline(always)]
    pub fn change(&self, weights: Weights) -> f64 {
        let mut change = 0.0;
        for (&tour, old) in self.touched.iter().zip(&self.backups) {
            change += self.tours[tour as usize].totals.value(weights) - old.totals.value(weights);
        }
        change
    }

    /// The change in the number of tours since the last commit.
    pub fn tours_added(&self) -> f64 {
        let added = |(&tour, old): (&u32, &Tour)| {
            f64::from(old.is_empty()) - f64::from(self.tours[tour as usize].is_empty())
        };
        self.touched.iter().zip(&self.backups).map(added).sum()
    }

    pub fn commit(&mut self, layout: &Layout) {
        for (&tour, old) in self.touched.iter().zip(&self.backups) {
            let tour = &self.tours[tour as usize];
            debug_assert!(matches_a_fresh_tour(layout, tour));
            self.tally.replace(&old.totals, &tour.totals);
        }
        for position in (0..self.touched.len()).take_while(|_| !layout.quoted.is_empty()) {
            self.commit_ledgers(layout, self.touched[position] as usize);
        }
        for &(customer, from) in &self.taken {
            let to = self.tour_of[customer as usize];
            if (to == UNSERVED) != (from == UNSERVED) {
                let sign = if to == UNSERVED { 1 } else { -1 };
                self.tally.leave_out(layout, customer as usize, sign);
            }
        }
        self.close();
    }

    fn commit_ledgers(&mut self, layout: &Layout, index: usize) {
        let visits = self.tours[index].visits(layout, index);
        self.ledgers.iter_mut().for_each(|ledger| ledger.commit(&visits));
    }

    #[inline]
    pub fn undo(&mut self) {
        for (&tour, old) in self.touched.iter().zip(&mut self.backups) {
            self.ledgers.iter_mut().for_each(|ledger| ledger.undo(tour as usize));
            let (tour, spare) = (&mut self.tours[tour as usize], &mut self.spare);
            let (freed, used) = (tour.totals.type_id, old.totals.type_id);
            spare[freed] = spare[freed].wrapping_add(usize::from(!tour.is_empty()));
            spare[used] = spare[used].wrapping_sub(usize::from(!old.is_empty()));
            std::mem::swap(tour, old);
        }
        for &(customer, from) in self.carried.iter().rev().chain(&self.taken) {
            self.tour_of[customer as usize] = from;
        }
        self.close();
    }

    #[inline]
    fn close(&mut self) {
        for tour in self.touched.drain(..) {
            self.is_touched[tour as usize] = false;
            if self.tours[tour as usize].is_empty() {
                self.free.push(tour);
            }
        }
        self.taken.clear();
        self.carried.clear();
    }
}

pub fn to_route(tour: &Tour) -> Route {
    let stops = tour.stops().iter().map(|&stop| stop as usize).collect();
    Route { type_id: tour.totals.type_id, stops }
}

/// Whether incremental updates have kept a tour's totals right.
fn matches_a_fresh_tour(layout: &Layout, tour: &Tour) -> bool {
    let mut fresh = Tour::default();
    fresh.assign(layout, tour.totals.type_id, tour.stops());
    let (a, b) = (tour.totals, fresh.totals);
    let is_feasible = || layout.exact_cost(a.type_id, tour.stops()).is_some();
    (a.length, a.warp, a.duration) == (b.length, b.warp, b.duration)
        && (a.load - b.load).abs() <= 1e-6 * (1.0 + b.load)
        && (!a.price.is_feasible() || !layout.admits(a.type_id, tour.stops()) || is_feasible())
}
