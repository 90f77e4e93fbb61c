//! Places a job on a day with rules that the scan does not see. They quote a price for its slots,
//! the cheapest first, until no other slot can win.

use super::Ant;
use super::candidates::Candidate;
use super::place::Care;
use super::placing::{Placing, Reload};
use super::scan::{Block, Request, Slot, scan};
use crate::focused::data::lanes::Lanes;
use crate::focused::data::layout::Layout;
use crate::focused::plan::tour::{Column, Tour};
use crate::problem::Job;
use crate::rules::{Price, Step, Visits};
use crate::work::Meter;

/// The most quotes for one job by an ant in haste, and by one that takes care on a day of one
/// customer. The latter shrinks with the day.
const MOST_QUOTES: usize = 32;
const MOST_THOROUGH_QUOTES: usize = 100_000;
/// The most that an ant in haste asks of one tour, for each visit. A rule that the scan does not see
/// often rules out a whole tour, whose slots would then use up all the quotes.
const MOST_OF_A_TOUR: usize = 3;
/// The steps of work that each may take on average: while no slot is known, and then for a better.
const STEPS_A_QUOTE: [usize; 2] = [2_000, 40];

/// The search for one job's place.
struct Bidding<'a> {
    layout: &'a Layout,
    job: Job,
    request: Request,
    best: Option<(usize, Placing, Price)>,
    quotes: usize,
    most_quotes: usize,
    meter: Meter,
    /// The tours of the latest quotes, and how many of those one tour may have.
    asked: [u32; MOST_QUOTES],
    most_of_a_tour: usize,
}

/// Fills `steps` with those from a position of a tour to the next by way of `new` visits. Returns
/// them, and the length that they add.
#[inline(always)]
fn detour<'a>(
    layout: &Layout,
    (tour, visits): (&Tour, &Visits),
    new: &[(usize, i32)],
    steps: &'a mut [Step; 4],
) -> (&'a [Step], i64) {
    let (roads, slot) = (&layout.fleet[visits.vehicle].roads, new[0].0);
    let (mut here, mut added) = (visits.nodes[slot], -i64::from(tour.column(Column::Length)[slot]));
    for (index, step) in steps[..=new.len()].iter_mut().enumerate() {
        let there = new.get(index).map_or(visits.nodes[slot + 1], |visit| visit.1);
        let (length, time) = roads.leg(here as usize, there as usize);
        *step = visits.step(here, there, time, index == new.len() && slot + 1 == visits.end());
        (added, here) = (added + i64::from(length), there);
    }
    (&steps[..=new.len()], added)
}

impl Bidding<'_> {
    /// Whether the tour has had its share of the quotes.
    fn is_done_with(&self, tour: u32) -> bool {
        self.asked.iter().filter(|&&asked| asked == tour).count() >= self.most_of_a_tour
    }

    fn goes_on(&self) -> bool {
        let steps = STEPS_A_QUOTE[usize::from(self.best.is_some())];
        self.quotes < self.most_quotes && self.meter.steps() < steps * self.most_quotes
    }

    /// The job in one slot, and perhaps a reload at the depot that is nearest for this type.
    #[inline(always)]
    fn placing(&self, type_id: usize, slot: usize, reload: Option<Reload>) -> Placing {
        let (job, placing) = (self.job, Placing::new(self.job, [slot; 2]));
        let Some(reload) = reload else { return placing };
        let roads = &self.layout.fleet[type_id].roads;
        let round_trip =
            |&&depot: &&usize| roads.leg(depot, job.first).0 + roads.leg(job.last, depot).0;
        let depot = self.layout.problem.fleet[type_id].reload_at.iter().min_by_key(round_trip);
        depot.map_or(placing, |&depot| placing.with(reload, depot))
    }
}

impl Ant {
    #[inline(never)]
    pub fn place_by_quotes<L: Lanes>(
        &mut self,
        lanes: L,
        layout: &Layout,
        job: Job,
        request: Request,
        care: Care,
    ) -> bool {
        let thorough = MOST_THOROUGH_QUOTES / self.draft.members.len();
        let least_base = self.candidates.iter().map(|candidate| candidate.base).fold(0.0, f32::min);
        let mut bidding = Bidding {
            layout,
            job,
            request: Request { least_base, ..request },
            best: None,
            quotes: 0,
            most_quotes: MOST_QUOTES.max(if care == Care::Hasty { 0 } else { thorough }),
            meter: Meter::start(),
            asked: [0; MOST_QUOTES],
            most_of_a_tour: if care == Care::Hasty { MOST_OF_A_TOUR } else { usize::MAX },
        };
        self.bid_together(lanes, &mut bidding, None);
        if job.is_pair() {
            bidding.quotes /= 2;
            self.bid_apart(lanes, &mut bidding);
        }
        if layout.has_reloads {
            self.candidates.retain(|candidate| {
                let tour = &self.draft.tours[candidate.tour as usize];
                let most = layout.problem.fleet[tour.totals.type_id].reloads;
                let reloads =
                    tour.stops().iter().filter(|&&stop| layout.problem.is_depot(stop as usize));
                most > tour.len() || reloads.count() < most
            });
            bidding.quotes /= 2;
            self.bid_together(lanes, &mut bidding, Some(Reload::Before));
            self.bid_together(lanes, &mut bidding, Some(Reload::After));
        }
        let Some((tour, placing, price)) = bidding.best else { return false };
        self.draft.insert(layout, tour, placing.visits(), Some(price));
        true
    }

    /// Scans the candidates for the visits that `placing` gives for a type.
    #[inline(never)]
    fn scan_for<L: Lanes, const ALL: bool>(
        &mut self,
        lanes: L,
        bidding: &Bidding,
        placing: &dyn Fn(usize) -> Placing,
    ) -> Option<Slot> {
        let (layout, tours, request) = (bidding.layout, &self.draft.tours, bidding.request);
        let block = |type_id: usize| {
            let (placing, roads) = (placing(type_id), &layout.fleet[type_id].roads);
            let first = Block::of(layout, placing.visits()[0].1 as usize);
            placing.visits()[1..]
                .iter()
                .fold(first, |block, v| block.then(layout, roads, v.1 as usize))
        };
        lanes.run(
            #[inline(always)]
            || {
                scan::<L, ALL>(
                    lanes,
                    (layout, tours),
                    &self.candidates,
                    block,
                    request,
                    &mut self.slots,
                )
            },
        )
    }

    /// Tries all of the job in one slot. Most often the scan's cheapest holds its price.
    fn bid_together<L: Lanes>(&mut self, lanes: L, bidding: &mut Bidding, reload: Option<Reload>) {
        let placing = |bidding: &Bidding, type_id| bidding.placing(type_id, 0, reload);
        bidding.asked.fill(0);
        let Some(first) = self.scan_for::<L, false>(lanes, bidding, &|t| placing(bidding, t))
        else {
            return;
        };
        self.bid_in(bidding, first, reload);
        if bidding.request.bound <= first.cost + 1e-5 * first.cost.abs() + 4.0 {
            return;
        }
        self.slots.clear();
        self.scan_for::<L, true>(lanes, bidding, &|type_id| placing(bidding, type_id));
        while let Some(slot) = take_cheapest(&mut self.slots, bidding) {
            if (slot.candidate.tour, slot.after) != (first.candidate.tour, first.after) {
                self.bid_in(bidding, slot, reload);
            }
        }
    }

    fn bid_in(&mut self, bidding: &mut Bidding, slot: Slot, reload: Option<Reload>) {
        let tour = &self.draft.tours[slot.candidate.tour as usize];
        if !reload.is_some_and(|reload| reload.is_idle(bidding.layout, tour, slot.after)) {
            let placing = bidding.placing(tour.totals.type_id, slot.after, reload);
            self.bid(bidding, slot.candidate, slot.cost, placing, None);
        }
    }

    /// Tries a pair's two visits in different slots. Each must fit by itself, and their costs add up.
    fn bid_apart<L: Lanes>(&mut self, lanes: L, bidding: &mut Bidding) {
        let job = bidding.job;
        bidding.asked.fill(0);
        bidding.most_of_a_tour = bidding.most_of_a_tour.saturating_mul(MOST_OF_A_TOUR);
        let alone = |node| move |_| Placing::new(Job { first: node, last: node }, [0; 2]);
        self.slots.clear();
        self.scan_for::<L, true>(lanes, bidding, &alone(job.first));
        let mut firsts = std::mem::replace(&mut self.slots, std::mem::take(&mut self.first_slots));
        let all =
            std::mem::replace(&mut self.candidates, std::mem::take(&mut self.other_candidates));
        self.candidates.clear();
        self.candidates.extend(firsts.iter().map(|slot| slot.candidate));
        self.candidates.dedup_by_key(|candidate| candidate.tour);
        self.slots.clear();
        self.scan_for::<L, true>(lanes, bidding, &alone(job.last));
        self.other_candidates = std::mem::replace(&mut self.candidates, all);
        let lasts = std::mem::take(&mut self.slots);
        add_cheapest_later(&mut firsts, &lasts);
        while let Some(first) = take_cheapest(&mut firsts, bidding) {
            let is_later = |last: &Slot| {
                last.candidate.tour == first.candidate.tour && last.after > first.after
            };
            let later = &lasts[lasts.iter().position(is_later).unwrap_or(0)..];
            let later = &later[..later.partition_point(is_later)];
            let own = first.cost - later.iter().map(|last| last.cost).fold(f32::INFINITY, f32::min);
            let mut marked = Marked::default();
            for last in later {
                if own + last.cost < bidding.request.bound
                    && bidding.goes_on()
                    && !bidding.is_done_with(first.candidate.tour)
                {
                    let placing = Placing::new(job, [first.after, last.after]);
                    self.bid(bidding, first.candidate, own + last.cost, placing, Some(&mut marked));
                }
            }
        }
        (self.first_slots, self.slots) = (firsts, lasts);
    }

    /// Has the rules quote for a placing that the scan priced at `estimate`, and keeps it if it is
    /// the best so far. A pair in two slots needs `marked`.
    fn bid(
        &mut self,
        bidding: &mut Bidding,
        candidate: Candidate,
        estimate: f32,
        placing: Placing,
        mut marked: Option<&mut Marked>,
    ) {
        let (layout, index, weights) = (bidding.layout, candidate.tour as usize, self.weights);
        let (tour, bound) = (&self.draft.tours[index], f64::from(bidding.request.bound));
        let (visits, old) = (tour.visits(layout, index), &tour.totals.quoted);
        let ([early_steps, steps], (early, late)) =
            (&mut self.steps, placing.visits().split_at(usize::from(marked.is_some())));
        let (slot, (steps, mut length)) = (late[0].0, detour(layout, (tour, &visits), late, steps));
        let mut first_steps: &[Step] = &[];
        if !early.is_empty() {
            let (steps, added) = detour(layout, (tour, &visits), early, early_steps);
            (first_steps, length) = (steps, length + added);
        }
        let scanned = match layout.quotes_times {
            true => layout.fleet[visits.vehicle].length_cost * length as f64,
            false => f64::from(estimate - candidate.base),
        };
        bidding.asked[bidding.quotes % MOST_QUOTES] = candidate.tour;
        bidding.quotes += 1;
        let least = f64::from(estimate - (candidate.base - candidate.sure).max(0.0));
        let mut price = Price::FREE;
        for (number, ledger) in self.draft.ledgers.iter_mut().enumerate() {
            price += match &mut marked {
                Some(Marked(ledgers)) => {
                    if number == *ledgers {
                        ledger.mark(&visits, early[0].0, first_steps);
                        *ledgers += 1;
                    }
                    ledger.quote_marked(&visits, slot, steps, slot + 1)
                }
                None => ledger.quote(&visits, slot, steps, slot + 1),
            };
            let added = price.excess_load - old.excess_load;
            if added > 0.0 && least + weights.load * added >= bound {
                return;
            }
        }
        let added = weights.value(&layout.in_ticks(price)) - weights.value(old);
        let cost = f64::from(candidate.sure) + scanned + added;
        if cost < bound && self.asks_judge && price.is_feasible() && tour.totals.price.is_feasible()
        {
            placing.apply(tour, &mut self.stops[0]);
            if layout.exact_cost(visits.vehicle, &self.stops[0]).is_none() {
                return;
            }
        }
        if cost < bound {
            (bidding.best, bidding.request.bound) = (Some((index, placing, price)), cost as f32);
        }
    }
}

/// How many ledgers have marked a pair's first visit.
#[derive(Default)]
struct Marked(usize);

/// Adds to the cost of each slot for a pair's first visit that of the cheapest later one for its
/// last. Both lists are in the scan's order, and `lasts` has no tour that `firsts` lacks.
fn add_cheapest_later(firsts: &mut [Slot], lasts: &[Slot]) {
    let mut lasts = lasts.iter().rev().peekable();
    for firsts in firsts.chunk_by_mut(|a, b| a.candidate.tour == b.candidate.tour).rev() {
        let (tour, mut least) = (firsts[0].candidate.tour, f32::INFINITY);
        for first in firsts.iter_mut().rev() {
            while let Some(last) =
                lasts.next_if(|last| last.candidate.tour == tour && last.after > first.after)
            {
                least = least.min(last.cost);
            }
            first.cost += least - first.candidate.base;
        }
        while lasts.next_if(|last| last.candidate.tour == tour).is_some() {}
    }
}

/// Removes the cheapest slot, if it might win.
#[inline]
fn take_cheapest(slots: &mut Vec<Slot>, bidding: &Bidding) -> Option<Slot> {
    let latest = bidding.asked[bidding.quotes.wrapping_sub(1) % MOST_QUOTES];
    if bidding.is_done_with(latest) {
        slots.retain(|slot| slot.candidate.tour != latest);
    }
    let (mut least, mut best) = (bidding.request.bound, usize::MAX);
    for (index, slot) in slots.iter().enumerate() {
        best = std::hint::select_unpredictable(slot.cost < least, index, best);
        least = if slot.cost < least { slot.cost } else { least };
    }
    (best < slots.len() && bidding.goes_on()).then(|| slots.swap_remove(best))
}
