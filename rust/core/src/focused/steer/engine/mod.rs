//! The engine that Python steers, one generation at a time.

mod following;
pub mod remote;
mod rounds;
pub mod shares;

use std::sync::Arc;
use std::time::Duration;

use super::penalties::Units;
use super::savings;
use super::swarm::Swarm;
use super::trail::{Found, Trail};
use super::walk::{Task, Walker};
use crate::crew::Crew;
use crate::focused::ant::repair::Filling;
use crate::focused::data::criteria::{CRITERIA, FAR, READY};
use crate::focused::data::dice::Dice;
use crate::focused::data::world::{Settings, World};
use crate::focused::plan::part::Part;
use crate::judge::{Route, Score};
use crate::problem::Problem;
use crate::watch::Watch;

/// From this many customers on, a day without windows starts from savings.
const SAVINGS_FROM: usize = 200;
const LONG_ROUTE: usize = 200;
/// How long the first plan may take in spite of a time limit, and how much longer on a large day.
const GRACE: Duration = Duration::from_millis(600);
const GRACE_A_CUSTOMER: Duration = Duration::from_micros(500);
const LARGE: usize = 2_000;
/// How long a last look for room may outlast a time limit.
const LAST_GRACE: Duration = Duration::from_millis(100);

/// What Python needs to know of the day.
#[derive(Clone, Copy)]
pub struct Facts {
    /// The required customers that no vehicle can serve.
    pub hopeless: usize,
    /// No complete plan has fewer vehicles than this.
    pub fewest_vehicles: usize,
    /// The share of the fleet's room that the required loads take, where it is greatest.
    pub fullness: f64,
    /// Whether only lengths and loads count.
    pub is_untimed: bool,
    /// About how many ants of a plain day take as long as one of this day's.
    pub effort: f64,
}

/// One plan on its way through a round, worked on by one or more threads.
struct Walk {
    current: Part,
    best: Option<Found>,
}

pub struct Engine {
    world: World,
    crew: Crew,
    walkers: Vec<Walker>,
    walks: Vec<Walk>,
    best: Found,
    trail: Trail,
    dice: Dice,
    /// The most routes that a plan of this round may have.
    most_routes: usize,
    /// Whether this round began with everyone forced in.
    crammed: bool,
    /// The most threads that share one plan.
    most_regions: usize,
}

impl Engine {
    /// Builds a first plan around `initial`, which need be neither complete nor feasible. Half a plan
    /// helps nobody, so that may outlast a time limit by a little.
    pub fn new(
        problem: Arc<Problem>,
        settings: Settings,
        seed: u64,
        threads: usize,
        initial: &[Route],
        watch: &Watch,
    ) -> Self {
        let world = World::new(problem, settings);
        let (layout, customers) = (&world.layout, world.layout.customers().len());
        let in_time =
            watch.with_grace(GRACE + GRACE_A_CUSTOMER * customers.saturating_sub(LARGE) as u32);
        let go_on = || !watch.is_cancelled() && in_time();
        let saves = initial.is_empty()
            && layout.windowless
            && layout.roads.is_simple
            && customers >= SAVINGS_FROM;
        // A long route is cheapest to build from its start on.
        let vehicles: usize = layout.problem.fleet.iter().map(|vehicle| vehicle.count).sum();
        let criterion =
            if customers >= LONG_ROUTE * vehicles && !layout.windowless { READY } else { FAR };
        let start = Part::whole(
            layout,
            if saves { savings::routes(layout, &go_on) } else { layout.import(initial) },
        );
        let mut dice = Dice::new(seed);
        let mut engine = Self {
            walkers: (0..threads).map(|_| Walker::new(&world, dice.fork())).collect(),
            crew: Crew::new(threads),
            best: Found::new(&world.layout, Vec::new()).expect("the empty plan is feasible"),
            trail: Trail::new(1),
            most_routes: usize::MAX,
            crammed: false,
            most_regions: threads,
            walks: vec![Walk { current: start.clone(), best: None }],
            world,
            dice,
        };
        if let Some(found) = Found::new(&engine.world.layout, start.routes) {
            engine.offer(&found);
        }
        engine.perform(1, &Task::Complete(Filling { criterion, forced: false, go_on: &go_on }));
        let first = engine.walks[0].current.routes.clone();
        engine.begin(|_| first.clone());
        engine
    }

    pub fn best_score(&self) -> Score {
        self.best.score
    }

    pub fn best_routes(&self) -> Vec<Route> {
        self.world.layout.export(&self.best.routes)
    }

    /// The number of plans that a round improves side by side.
    pub fn walks(&self) -> usize {
        self.walks.len()
    }

    /// The required customers that this round's plans leave out, the hopeless aside.
    pub fn waiting(&self) -> usize {
        let unserved = self.walks.iter().flat_map(|walk| &walk.current.unserved);
        unserved.filter(|&&customer| self.world.layout.is_required(customer)).count()
    }

    pub fn facts(&self) -> Facts {
        let layout = &self.world.layout;
        Facts {
            hopeless: self.world.hopeless,
            fewest_vehicles: layout.fewest_vehicles(),
            fullness: (0..layout.per_load.len()).map(|d| layout.fullness(d)).fold(0.0, f64::max),
            is_untimed: !layout.is_timed(),
            effort: layout.effort,
        }
    }

    /// Per criterion, how many ants have improved a plan since the last call.
    pub fn take_wins(&mut self) -> [usize; CRITERIA.len()] {
        let wins = self.walkers.iter_mut().map(|walker| std::mem::take(&mut walker.wins));
        wins.reduce(|a, b| std::array::from_fn(|i| a[i] + b[i])).unwrap_or_default()
    }

    /// Adds to the best plan the required customers that fit in it. Returns whether any did.
    pub fn top_up(&mut self, watch: &Watch) -> bool {
        let before = self.best.score;
        if !self.serves_all() {
            self.resume();
            self.perform(1, &Task::Complete(Filling::new(false, &watch.with_grace(LAST_GRACE))));
        }
        self.best.score != before
    }

    /// The best plan's mean leg between customers, as a share of its mean leg.
    pub fn inner_leg(&self) -> f64 {
        let layout = &self.world.layout;
        let (mut inner, mut outer, mut legs) = (0.0, 0.0, 0.0);
        for Route { type_id, stops } in &self.best.routes {
            let scaled = &layout.fleet[*type_id];
            let length = |from: usize, to: usize| f64::from(scaled.roads.leg(from, to).0);
            inner += stops.windows(2).map(|pair| length(pair[0], pair[1])).sum::<f64>();
            outer += length(scaled.start, stops[0]) + length(stops[stops.len() - 1], scaled.end);
            legs += (stops.len() - 1) as f64;
        }
        let whole = inner + outer;
        let share = inner / legs * (legs + 2.0 * self.best.routes.len() as f64) / whole;
        if share > 0.0 { share.clamp(0.02, 1.0) } else { 1.0 }
    }

    /// Runs one generation of the round, by annealing.
    pub fn advance(&mut self, swarm: &Swarm, watch: &Watch) {
        let task = Task::Anneal(swarm.strict_unless(self.is_lenient()), watch);
        self.perform(self.walkers.len() / self.walks.len(), &task);
    }

    /// Runs one generation that only tries to place required customers that are left out.
    pub fn squeeze(&mut self, swarm: &Swarm, watch: &Watch) {
        self.perform(1, &Task::Squeeze(*swarm, watch));
    }

    fn serves_all(&self) -> bool {
        self.best.score.unserved <= self.world.hopeless
    }

    /// While even the best plan leaves someone out, penalties would only pull the walk away from
    /// feasible plans.
    fn is_lenient(&self) -> bool {
        self.world.settings.penalties && (self.crammed || self.serves_all())
    }

    fn offer(&mut self, found: &Found) {
        if found.beats(&self.best, &self.world.layout) {
            self.best = found.clone();
            let units = Units::of(&self.world, &found.routes);
            self.walkers.iter_mut().for_each(|walker| walker.penalties.units = units);
        }
    }
}
