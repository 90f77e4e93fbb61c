//! Keeps one rule's heads and tails for every route of a plan, and prices changes from them.
//!
//! A change spoils the heads after it and the tails before it. They are made again only as far as
//! a later question needs, and apart from the old ones, so that an undo costs nothing.

use std::sync::Arc;

use super::{Call, Price, Rule, Step};
use crate::travel::Drive;
use crate::work;

/// A route as the search holds it. Position 0 is its start.
#[derive(Clone, Copy)]
pub struct Visits<'a> {
    /// Its place in the ledger.
    pub route: usize,
    pub vehicle: usize,
    /// Each position's node in the search's numbers, and the ticks that the leg after it takes.
    pub nodes: &'a [i32],
    pub ticks: &'a [i32],
    /// What turns those into the problem's numbers and times.
    pub original: &'a [usize],
    pub tick: f64,
    pub depots: usize,
}

impl Visits<'_> {
    /// The position of its end.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.nodes.len() - 1
    }

    #[inline(always)]
    pub fn step(&self, from: i32, to: i32, ticks: i32, is_last: bool) -> Step {
        Step {
            from: self.original[from as usize],
            to: self.original[to as usize],
            call: Call::new((to as usize) < self.depots, is_last),
            drive: Drive::new(self.tick * f64::from(ticks)),
        }
    }

    /// The step from position `k` to the next.
    #[inline(always)]
    pub fn step_from(&self, k: usize) -> Step {
        self.step(self.nodes[k], self.nodes[k + 1], self.ticks[k], k + 1 == self.end())
    }
}

pub trait Ledger: Send + Sync {
    /// Notes that only so many positions at a route's start and at its end are as they were.
    fn change(&mut self, visits: &Visits, same: [usize; 2]);
    fn commit(&mut self, visits: &Visits);
    fn undo(&mut self, route: usize);

    /// The price of a route that takes `steps` from position `from` to position `to`.
    fn quote(&mut self, visits: &Visits, from: usize, steps: &[Step], to: usize) -> Price;
    /// Remembers the head of a route that takes `steps` from position `from` to the next.
    fn mark(&mut self, visits: &Visits, from: usize, steps: &[Step]);
    /// Like [`Self::quote`], for that route. `from` may not fall from one call to the next.
    fn quote_marked(&mut self, visits: &Visits, from: usize, steps: &[Step], to: usize) -> Price;
}

/// A route's heads from its start on, or its tails from its end back.
#[derive(Clone, Default)]
struct Track<T> {
    /// As of the last commit. The first `valid` cells still hold, and `fresh` follows them.
    kept: Vec<T>,
    valid: usize,
    fresh: Vec<T>,
}

impl<T: Copy + Default> Track<T> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.valid + self.fresh.len()
    }

    #[inline(always)]
    fn truncate(&mut self, cells: usize) {
        self.valid = self.valid.min(cells);
        self.fresh.truncate(cells - self.valid);
    }

    /// Entry `index`. `make` turns a copy of the entry before into each one that is missing.
    #[inline(always)]
    fn entry(&mut self, index: usize, width: usize, make: impl Fn(usize, &mut [T])) -> &[T] {
        let at = index * width;
        if at < self.valid {
            return &self.kept[at..at + width];
        }
        if at >= self.len() {
            for next in (self.len() as u32 / width as u32) as usize..=index {
                let end = self.fresh.len();
                for cell in 0..width {
                    self.fresh.push(match (end, next) {
                        (_, 0) => T::default(),
                        (0, _) => self.kept[self.valid - width + cell],
                        _ => self.fresh[end - width + cell],
                    });
                }
                make(next, &mut self.fresh[end..]);
            }
        }
        &self.fresh[at - self.valid..][..width]
    }

    fn commit(&mut self) {
        self.kept.truncate(self.valid);
        self.kept.append(&mut self.fresh);
        self.valid = self.kept.len();
    }

    #[inline(always)]
    fn undo(&mut self) {
        self.valid = self.kept.len();
        self.fresh.clear();
    }
}

pub struct Tracks<R: Rule> {
    rule: Arc<R>,
    heads: Vec<Track<R::Head>>,
    tails: Vec<Track<R::Tail>>,
    /// The head of the route being priced.
    cursor: Vec<R::Head>,
    /// The head that was marked, and the position that it has reached.
    marked: (Vec<R::Head>, usize),
}

/// Fewer steps than this are not worth counting as work.
const FEW_STEPS: usize = 8;

impl<R: Rule> Tracks<R> {
    pub fn new(rule: Arc<R>) -> Self {
        Self { rule, heads: vec![], tails: vec![], cursor: vec![], marked: (vec![], 0) }
    }

    /// Puts the cursor at position `k`.
    #[inline(always)]
    fn seek(&mut self, visits: &Visits, k: usize) {
        let (rule, vehicle) = (&*self.rule, visits.vehicle);
        let head = self.heads[visits.route].entry(k, rule.width(vehicle), |k, head| match k {
            0 => rule.start(vehicle, head),
            _ => rule.forward(vehicle, &visits.step_from(k - 1), head),
        });
        copy(head, &mut self.cursor);
    }

    /// Takes the cursor along `steps` to position `to`, and on until the rule can tell the price.
    #[inline(always)]
    fn finish(&mut self, visits: &Visits, steps: &[Step], to: usize) -> Price {
        let (rule, vehicle, end) = (&*self.rule, visits.vehicle, visits.end());
        let (head, tails) = (&mut self.cursor[..], &mut self.tails[visits.route]);
        let (mut steps, mut k) = (steps.iter(), to);
        loop {
            let step = match steps.next() {
                Some(&step) => step,
                None => {
                    let tail = tails.entry(end - k, head.len(), |back, tail| match back {
                        0 => rule.end(vehicle, tail),
                        _ => rule.backward(vehicle, &visits.step_from(end - back), tail),
                    });
                    let price = rule.join(vehicle, head, tail);
                    if price.is_some() || k == end {
                        if k - to > FEW_STEPS {
                            work::add((k - to) * head.len());
                        }
                        return price.unwrap_or(Price::FORBIDDEN);
                    }
                    k += 1;
                    visits.step_from(k - 1)
                }
            };
            rule.forward(vehicle, &step, head);
        }
    }
}

#[inline(always)]
fn copy<T: Copy + Default>(from: &[T], to: &mut Vec<T>) {
    to.resize(from.len(), T::default());
    match (from, &mut to[..]) {
        ([only], [copy]) => *copy = *only,
        (_, to) => to.copy_from_slice(from),
    }
}

impl<R: Rule> Ledger for Tracks<R> {
    fn change(&mut self, visits: &Visits, [at_start, at_end]: [usize; 2]) {
        let (route, width) = (visits.route, self.rule.width(visits.vehicle));
        if route >= self.heads.len() {
            self.heads.resize(route + 1, Track::default());
            self.tails.resize(route + 1, Track::default());
        }
        self.heads[route].truncate(at_start * width);
        self.tails[route].truncate(at_end * width);
    }

    fn commit(&mut self, visits: &Visits) {
        self.seek(visits, visits.end());
        self.quote(visits, 1, &[], 1);
        self.heads[visits.route].commit();
        self.tails[visits.route].commit();
    }

    fn undo(&mut self, route: usize) {
        if route < self.heads.len() {
            self.heads[route].undo();
            self.tails[route].undo();
        }
    }

    fn quote(&mut self, visits: &Visits, from: usize, steps: &[Step], to: usize) -> Price {
        self.seek(visits, from);
        self.finish(visits, steps, to)
    }

    fn mark(&mut self, visits: &Visits, from: usize, steps: &[Step]) {
        self.seek(visits, from);
        steps.iter().for_each(|step| self.rule.forward(visits.vehicle, step, &mut self.cursor));
        std::mem::swap(&mut self.cursor, &mut self.marked.0);
        self.marked.1 = from + 1;
    }

    fn quote_marked(&mut self, visits: &Visits, from: usize, steps: &[Step], to: usize) -> Price {
        for k in std::mem::replace(&mut self.marked.1, from)..from {
            self.rule.forward(visits.vehicle, &visits.step_from(k), &mut self.marked.0);
        }
        copy(&self.marked.0, &mut self.cursor);
        self.finish(visits, steps, to)
    }
}
