//! The rules that a route must keep, with a file for each.
//!
//! A rule sums up the start of a route in a head and the rest in a tail. It can move a head
//! forward over a step and a tail backward, and price a head joined to a tail. That is enough to
//! judge a whole route, and for a [`Ledger`] to price a change without walking the route again.

mod access;
mod changes;
mod ledger;
mod limits;
mod load;
mod price;
mod rides;
mod roads;
mod sequence;
mod service;
mod sum;
mod time;
mod trips;

use std::sync::Arc;

pub use ledger::{Ledger, Visits};
pub use price::Price;
pub use trips::Goods;

use crate::problem::Problem;
use crate::travel::Drive;
use sum::Summed;

/// The rules that bind on `problem`. Those that most often rule out a slot cheaply come first.
pub fn binding(problem: &Arc<Problem>) -> Vec<Arc<dyn AnyRule>> {
    fn rule<R: Rule>(problem: &Arc<Problem>) -> Option<Arc<dyn AnyRule>> {
        R::new(problem).map(|rule| Arc::new(rule) as _)
    }
    let all = [
        rule::<load::Load>,
        rule::<trips::Trips>,
        rule::<Summed<access::Access>>,
        rule::<sequence::Sequence>,
        rule::<Summed<limits::MaxDistance>>,
        rule::<Summed<limits::MaxDriving>>,
        rule::<Summed<roads::MissingRoads>>,
        rule::<time::Time>,
        rule::<rides::Rides>,
        rule::<Summed<service::ServiceCost>>,
        rule::<changes::Changes>,
    ];
    all.iter().filter_map(|rule| rule(problem)).collect()
}

/// What a step ends at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Call {
    #[default]
    Customer,
    Reload,
    End,
}

/// A leg and the visit that it leads to, in the problem's own numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    pub from: usize,
    pub to: usize,
    pub call: Call,
    /// Ants round this down. Only rules of [`Topic::Time`] and [`Topic::Timetable`] may read it.
    pub drive: Drive,
}

impl Call {
    #[inline(always)]
    pub fn new(is_depot: bool, is_last: bool) -> Self {
        match (is_last, is_depot) {
            (true, _) => Self::End,
            (_, true) => Self::Reload,
            _ => Self::Customer,
        }
    }
}

/// How a rule stands to the judge and to the ants' vector scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// Its price is exact, and is added to the others.
    Other,
    /// The same, but no penalty lifts it: its price is [`Price::FORBIDDEN`] or nothing.
    Access,
    /// Its price is exact, and replaces what the scan makes of loads.
    Load,
    /// Its price is a lower bound on the exact timetable's, which the judge uses in its place.
    Timetable,
    /// The same, and it replaces what the scan makes of times.
    Time,
}

/// Heads and tails are slices, as a rule may need an entry for each load dimension or break.
/// `vehicle` is an index into the fleet.
pub trait Rule: Send + Sync + Sized + 'static {
    /// What matters of a route up to the departure from some visit.
    type Head: Copy + Default + Send + Sync;
    /// What matters of a route from that departure on.
    type Tail: Copy + Default + Send + Sync;
    const TOPIC: Topic = Topic::Other;

    /// `None` if no route of this problem can break the rule or pay for it.
    fn new(problem: &Arc<Problem>) -> Option<Self>;

    /// About how many plain ants' time it adds to an ant. Zero if the scan sees all of it.
    fn effort(&self) -> f64 {
        0.4
    }

    fn width(&self, _vehicle: usize) -> usize {
        1
    }

    /// The head at a route's start and the tail at its end. Both come filled with defaults.
    fn start(&self, _vehicle: usize, _head: &mut [Self::Head]) {}
    fn end(&self, _vehicle: usize, _tail: &mut [Self::Tail]) {}

    fn forward(&self, vehicle: usize, step: &Step, head: &mut [Self::Head]);
    fn backward(&self, vehicle: usize, step: &Step, tail: &mut [Self::Tail]);

    /// The whole route's price. `None` asks for the head to be moved on by a step, and is no
    /// answer at the route's end.
    fn join(&self, vehicle: usize, head: &[Self::Head], tail: &[Self::Tail]) -> Option<Price>;
}

/// A [`Rule`] of any type. A day pays only for those that bind on it.
pub trait AnyRule: Send + Sync {
    fn topic(&self) -> Topic;
    fn effort(&self) -> f64;
    /// The price of a whole route.
    fn price(&self, vehicle: usize, steps: &[Step]) -> Price;
    fn ledger(self: Arc<Self>) -> Box<dyn Ledger>;
}

impl<R: Rule> AnyRule for R {
    fn topic(&self) -> Topic {
        R::TOPIC
    }

    fn effort(&self) -> f64 {
        Rule::effort(self)
    }

    fn price(&self, vehicle: usize, steps: &[Step]) -> Price {
        let price = |head: &mut [R::Head], tail: &mut [R::Tail]| {
            self.start(vehicle, head);
            self.end(vehicle, tail);
            steps.iter().for_each(|step| self.forward(vehicle, step, head));
            self.join(vehicle, head, tail).unwrap_or(Price::FORBIDDEN)
        };
        match self.width(vehicle) {
            1 => price(&mut [R::Head::default()], &mut [R::Tail::default()]),
            n => price(&mut vec![R::Head::default(); n], &mut vec![R::Tail::default(); n]),
        }
    }

    fn ledger(self: Arc<Self>) -> Box<dyn Ledger> {
        Box::new(ledger::Tracks::new(self))
    }
}

/// `f64::max` without the cost of caring about NaN.
#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn positive(value: f64) -> f64 {
    max(value, 0.0)
}
