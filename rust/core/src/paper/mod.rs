//! The colony of Kosolsombat and Ratanavilisagul (2022), whose ants each build a whole plan.
//!
//! [`Settings`] switch its parts on and off, which also gives the paper's three rivals.
//! The caller sizes the groups and decides on restarts, between generations.

mod ants;
mod elimination;
mod fitting;
pub mod guide;
mod map;
pub mod moves;
pub mod mutation;
mod partial;
mod plan;
pub mod probe;
mod sieve;
mod tables;
mod tabu;
mod trail;
mod worker;

use std::sync::{Arc, Mutex};

use rand::{Rng, SeedableRng};

use self::ants::Builder;
use self::guide::{Criterion, Guide};
use self::map::{DEPOT, Map, Node};
use self::moves::Kind;
use self::sieve::Sieve;
use self::trail::Trail;
use self::worker::{Ant, Rank, Worker};
use crate::crew::Crew;
use crate::judge::{Judge, Route, Score};
use crate::problem::Problem;
use crate::watch::Watch;

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The Python parameters of the same names say what these mean.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub ants: usize,
    pub alpha: f64,
    pub beta: f64,
    pub evaporation: f64,
    pub deposit: f64,
    pub initial_trail: f64,
    pub trail_floor: f64,
    pub selection: bool,
    pub shortlist_size: usize,
    pub shortlist_boost: f64,
    pub elimination: bool,
    pub excess_size: usize,
    /// The moves of the neighbourhood search.
    pub moves: &'static [Kind],
    pub early_fitness: bool,
    pub carry_vehicles: bool,
    pub repeat_weight: f64,
    pub mutations: usize,
    /// If not 0, only this many of a generation's ants lay trail.
    pub elite: usize,
    /// Whether to use the processor's vector instructions.
    pub vectors: bool,
}

/// What a generation tells the caller.
#[derive(Clone, Copy, Debug)]
pub struct Generation {
    /// Whether it found the best plan since the trails were last reset: the paper's GR.
    pub improved: bool,
    pub best_criterion: Criterion,
    pub worst_criterion: Criterion,
}

/// All that stays fixed during a search.
struct Ground {
    map: Map,
    guide: Guide,
    sieve: Sieve,
    settings: Settings,
}

/// One ant's orders and its outcome. Its own seed makes it the same on any thread.
struct Berth {
    criterion: Criterion,
    seed: u64,
    ant: Ant,
    /// What ranks the ant among its generation, and sets how much trail it lays.
    fitness: Rank,
    /// The ant's plan cut down to the fleet, if it needed that.
    salvaged: Option<Ant>,
}

pub struct Colony {
    judge: Judge,
    ground: Ground,
    trail: Trail,
    crew: Crew,
    threads: usize,
    random: Random,
    berths: Vec<Berth>,
    round_best: Option<Rank>,
    /// The best plan as it was at the last tabu search.
    searched: Option<Rank>,
    /// The best plan that the fleet can drive, and the judge's verdict on it.
    best: Ant,
    score: Score,
}

fn to_routes(walk: &[Node]) -> Vec<Route> {
    let route = |stops: &[Node]| Route {
        type_id: 0,
        stops: stops.iter().map(|&stop| stop.into()).collect(),
    };
    plan::routes_of(walk).map(route).collect()
}

impl Colony {
    /// `problem` has one depot, one plain vehicle type and one load dimension.
    pub fn new(problem: Arc<Problem>, settings: Settings, seed: u64, threads: usize) -> Self {
        let (map, judge) = (Map::new(&problem), Judge::new(problem));
        let (guide, sieve) = (Guide::new(&map), Sieve::new(&map, settings.vectors));
        let mut best = Ant { walk: vec![DEPOT], rank: Rank::default() };
        best.assess(&map);
        // Ants that inherit vehicles must wait for each other.
        let threads = if settings.carry_vehicles { 1 } else { threads.min(settings.ants).max(1) };
        Self {
            trail: Trail::new(
                &map,
                settings,
                Builder::new(&map, &guide).nearest_neighbour_length(),
            ),
            ground: Ground { map, guide, sieve, settings },
            crew: Crew::new(threads),
            threads,
            random: Random::seed_from_u64(seed),
            berths: Vec::new(),
            round_best: None,
            searched: None,
            best,
            score: judge.score(&[]).expect("a plan with no routes breaks no rule"),
            judge,
        }
    }

    pub fn score(&self) -> Score {
        self.score
    }

    pub fn routes(&self) -> Vec<Route> {
        to_routes(&self.best.walk)
    }

    /// Runs a generation with `sizes` ants per criterion, at least one in all. If `watch`
    /// expires, the ants raised so far make up the generation.
    pub fn advance(&mut self, sizes: [usize; 4], watch: &Watch) -> Generation {
        self.enlist(sizes);
        self.raise_ants(watch);
        // Among equals the lot decides, lest a criterion win for standing first.
        let mut ranking: Vec<usize> = (0..self.berths.len()).collect();
        let key = |index: usize| (self.berths[index].fitness, self.berths[index].seed);
        ranking.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).expect("lengths are numbers"));
        self.keep_best();
        self.update_trail(&ranking);

        let (first, last) = (&self.berths[ranking[0]], &self.berths[ranking[ranking.len() - 1]]);
        let leader = self.leader().rank;
        let improved = self.round_best.is_none_or(|best| leader.beats(&best));
        if improved {
            self.round_best = Some(leader);
        }
        Generation { improved, best_criterion: first.criterion, worst_criterion: last.criterion }
    }

    /// Algorithm 1, lines 53-54. The overall best plan is kept.
    pub fn reset_trails(&mut self) {
        self.trail.reset();
        self.round_best = None;
    }

    /// Tabu search from the best plan, whose result then lays trail as one whole generation. It
    /// would only repeat itself from the same start, so then the last generation's best ant serves.
    pub fn tabu_search(&mut self, steps: usize, tenure: usize, watch: &Watch) {
        let repeat = self.searched.replace(self.best.rank) == Some(self.best.rank);
        let mut found = if repeat { self.leader() } else { &self.best }.clone();
        let mut worker = Worker::new(&self.ground, watch);
        tabu::run(&mut worker.plan, &mut found, steps, tenure, watch);
        worker.plan.load(&found.walk);
        worker.descend(self.ground.settings.moves);
        found.record(&worker.plan);
        let ants = self.ground.settings.ants as f64;
        self.trail.lay(&self.ground.map, &found.walk, found.rank.length, ants);
        self.trail.settle();
        if found.fits_fleet(&self.ground.map) {
            self.offer(found);
        }
    }

    /// The last generation's best ant.
    fn leader(&self) -> &Ant {
        let ants = self.berths.iter().map(|berth| &berth.ant);
        ants.reduce(|best, ant| if ant.rank < best.rank { ant } else { best }).unwrap_or(&self.best)
    }

    fn enlist(&mut self, sizes: [usize; 4]) {
        let criterion = Criterion::Demand;
        let empty = || Berth {
            criterion,
            seed: 0,
            ant: Ant::default(),
            fitness: Rank::default(),
            salvaged: None,
        };
        self.berths.resize_with(sizes.iter().sum(), empty);
        let groups = Criterion::ALL.into_iter().zip(sizes);
        let criteria = groups.flat_map(|(criterion, size)| std::iter::repeat_n(criterion, size));
        for (berth, criterion) in self.berths.iter_mut().zip(criteria) {
            (berth.criterion, berth.seed, berth.salvaged) =
                (criterion, self.random.next_u64(), None);
        }
    }

    fn raise_ants(&mut self, watch: &Watch) {
        let (ground, weights) = (&self.ground, &self.trail.weights);
        let wanting = self.score.unserved > 0;
        let queue = Mutex::new(self.berths.iter_mut().enumerate());
        let take = || queue.lock().expect("no thread panics with the lock").next();
        self.crew.run(&mut vec![(); self.threads], |()| {
            let mut worker = Worker::new(ground, watch);
            while let Some((index, berth)) = take() {
                if index > 0 && watch.expired() {
                    berth.ant.walk.clear();
                    continue;
                }
                let mut random = Random::seed_from_u64(berth.seed);
                berth.fitness = worker.raise(&mut berth.ant, berth.criterion, weights, &mut random);
                if wanting && (berth.ant.rank.unserved > 0 || !berth.ant.fits_fleet(&ground.map)) {
                    worker.salvage(berth.salvaged.insert(Ant::default()), &mut random);
                }
            }
        });
        self.berths.retain(|berth| !berth.ant.walk.is_empty());
    }

    fn keep_best(&mut self) {
        let plans = self.berths.iter().flat_map(|berth| berth.salvaged.iter().chain([&berth.ant]));
        let drivable = plans.filter(|ant| ant.fits_fleet(&self.ground.map));
        let best = drivable.reduce(|best, ant| if ant.rank < best.rank { ant } else { best });
        if let Some(best) = best.filter(|best| best.rank.beats(&self.best.rank)) {
            self.offer(best.clone());
        }
    }

    /// Makes `ant` the best plan, if the judge finds it feasible and better.
    fn offer(&mut self, ant: Ant) {
        let score = self.judge.score(&to_routes(&ant.walk));
        debug_assert!(score.is_some(), "an ant's plan is infeasible: {:?}", ant.walk);
        if let Some(score) =
            score.filter(|score| score.beats(&self.score, self.judge.problem.objective))
        {
            (self.best, self.score) = (ant, score);
        }
    }

    /// Equation 14, or a rival's variation on it. `ranking` lists the ants, best first.
    fn update_trail(&mut self, ranking: &[usize]) {
        let Ground { map, settings, .. } = &self.ground;
        let berths = ranking.iter().map(|&index| &self.berths[index]);
        let walks = berths.map(|berth| (&berth.ant.walk, berth.fitness.length));
        self.trail.evaporate();
        if settings.elite == 0 {
            walks.for_each(|(walk, length)| self.trail.lay(map, walk, length, 1.0));
        } else {
            let (best, shares) = ((&self.best.walk, self.best.rank.length), 1..=settings.elite + 1);
            for ((walk, length), share) in std::iter::once(best).chain(walks).zip(shares.rev()) {
                self.trail.lay(map, walk, length, share as f64);
            }
        }
        self.trail.settle();
        self.trail.discourage(map, &self.berths[ranking[0]].ant.walk, settings.repeat_weight);
    }
}
