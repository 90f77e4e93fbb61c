//! What is feasible and what it costs: every rule's price, with the exact timetable.

mod breaks;
mod clock;
mod lateness;
mod pruning;
mod score;
mod timetable;

use std::cell::RefCell;
use std::sync::Arc;

pub use score::{Route, Score};
use timetable::Timetable;

use crate::problem::{Column, Jobs, Problem};
use crate::rules::{self, AnyRule, Call, Step, Topic};
use crate::travel::Leg;

thread_local! {
    static STEPS: RefCell<Vec<Step>> = RefCell::default();
}

/// A feasible route's figures.
#[derive(Clone, Copy, Debug, Default)]
pub struct Verdict {
    pub distance: f64,
    pub cost: f64,
}

pub struct Judge {
    pub problem: Arc<Problem>,
    pub rules: Vec<Arc<dyn AnyRule>>,
    pub priority: Column,
    jobs: Jobs,
    timetable: Timetable,
}

impl Judge {
    pub fn new(problem: Arc<Problem>) -> Self {
        Self {
            rules: rules::binding(&problem),
            priority: problem.column("priority"),
            jobs: Jobs::new(&problem, |node| node),
            timetable: Timetable::new(&problem),
            problem,
        }
    }

    /// Sends a vehicle of that type to `visits`. `None` if that breaks a rule.
    pub fn route(&self, type_id: usize, visits: impl Iterator<Item = usize>) -> Option<Verdict> {
        let (problem, vehicle) = (&*self.problem, &self.problem.fleet[type_id]);
        self.with_steps(type_id, visits, |steps| {
            let mut verdict = Verdict { distance: 0.0, cost: self.fixed_cost(type_id) };
            for step in steps.iter_mut() {
                let leg = Some(problem.leg(vehicle, step.from, step.to)).filter(Leg::has_road)?;
                step.drive = leg.drive;
                verdict.distance += leg.length;
                verdict.cost += self.leg_cost(type_id, leg);
            }
            for rule in self.exact_rules() {
                verdict.cost += Some(rule.price(type_id, steps)).filter(|p| p.is_feasible())?.cost;
            }
            verdict.cost += self.timetable.least_cost(vehicle, steps)?;
            Some(verdict)
        })
    }

    /// Whether `visits` keep the rules that no penalty lifts.
    pub fn admits(&self, type_id: usize, visits: impl Iterator<Item = usize>) -> bool {
        let mut rules = self.rules.iter().filter(|rule| rule.topic() == Topic::Access);
        let mut kept =
            |steps: &mut [Step]| rules.all(|rule| rule.price(type_id, steps).is_feasible());
        self.with_steps(type_id, visits, |steps| Some(kept(steps))) == Some(true)
    }

    /// A vehicle that gets no stops. One under way must still get home, and is stranded, with
    /// `None`, if it can do so only by way of further stops.
    pub fn idle(&self, type_id: usize) -> Option<Verdict> {
        match self.problem.fleet[type_id].under_way.as_ref().map(|under_way| under_way.unpaid) {
            None => Some(Verdict::default()),
            Some(None) => self.route(type_id, [].into_iter()),
            Some(Some(unpaid)) => self.with_steps(type_id, [].into_iter(), |steps| {
                let past: f64 =
                    self.exact_rules().map(|rule| rule.price(type_id, steps).cost).sum();
                Some(Verdict { distance: 0.0, cost: self.fixed_cost(type_id) + past - unpaid })
            }),
        }
    }

    /// Those whose price the exact timetable does not replace.
    pub fn exact_rules(&self) -> impl Iterator<Item = &Arc<dyn AnyRule>> {
        self.rules.iter().filter(|rule| !matches!(rule.topic(), Topic::Time | Topic::Timetable))
    }

    /// What a vehicle costs before its next leg.
    pub fn fixed_cost(&self, type_id: usize) -> f64 {
        let vehicle = &self.problem.fleet[type_id];
        let past = vehicle.under_way.iter().flat_map(|under_way| under_way.past.windows(2));
        let legs = past.map(|leg| self.problem.leg(vehicle, leg[0], leg[1])).filter(Leg::has_road);
        legs.fold(vehicle.fixed_cost, |cost, leg| cost + self.leg_cost(type_id, leg))
    }

    #[inline]
    pub fn leg_cost(&self, type_id: usize, leg: Leg) -> f64 {
        let vehicle = &self.problem.fleet[type_id];
        vehicle.distance_cost * leg.length + vehicle.driving_cost * leg.drive.least() + leg.toll
    }

    /// What `judge` makes of the route's steps, if its jobs are whole.
    pub fn with_steps<T>(
        &self,
        type_id: usize,
        visits: impl Iterator<Item = usize>,
        judge: impl FnOnce(&mut [Step]) -> Option<T>,
    ) -> Option<T> {
        let vehicle = &self.problem.fleet[type_id];
        STEPS.with_borrow_mut(|steps| {
            let (mut here, mut reloads) = (vehicle.start, 0);
            let mut step = |to: usize, is_last: bool| {
                let call = Call::new(self.problem.is_depot(to), is_last);
                reloads += usize::from(call == Call::Reload);
                Step { from: std::mem::replace(&mut here, to), to, call, ..Step::default() }
            };
            steps.clear();
            steps.extend(visits.map(|node| step(node, false)));
            let whole = self.jobs.are_whole(steps.iter().map(|step| step.to));
            steps.push(step(vehicle.end, true));
            (whole && reloads <= vehicle.reloads).then(|| judge(steps))?
        })
    }
}
