//! Short searches by the default engine. In a debug build every sum is checked for overflow, and
//! every changed tour against one built afresh.

mod common;

use std::sync::Arc;

use acofast_core::focused::{CRITERIA, Engine, Helper, Settings, Swarm};
use acofast_core::judge::{Judge, Route, Score};
use acofast_core::problem::Problem;
use acofast_core::watch::Watch;
use common::Rule::*;
use common::{Dice, NODES, SETTINGS, day, problem};

/// Passes through every kind of generation.
fn search(problem: &Arc<Problem>, vectors: bool) -> (Vec<Route>, Score) {
    let settings = Settings { vectors, ..SETTINGS };
    let swarm = Swarm {
        ants: 300,
        shares: [1; CRITERIA.len()],
        temperature: (2.0, 0.1),
        tolerance: 0.03,
        strict: false,
        crowding: 1.0,
    };
    let watch = Watch::unlimited();
    let mut engine = Engine::new(problem.clone(), settings.clone(), 1, 2, &[], &watch);
    engine.squeeze(&swarm, &watch);
    engine.eliminate_route();
    engine.squeeze(&swarm, &watch);
    engine.cram(&watch);
    engine.advance(&swarm, &watch);
    engine.reset_trail(4);
    let mut helper = Helper::new(problem.clone(), settings, 2);
    let regions = engine
        .lend(2)
        .into_iter()
        .map(|region| helper.anneal(region, &swarm, false, &watch))
        .collect();
    engine.take_back(regions);
    for _ in 0..2 {
        engine.restart(None, &watch);
        engine.advance(&swarm, &watch);
        engine.lay_trail();
    }
    engine.follow_trail(&swarm, 100, 0.3, &watch);
    let routes = engine.best_routes();
    let score = Judge::new(problem.clone()).score(&routes).expect("the best plan breaks no rule");
    (routes, score)
}

#[test]
fn a_working_day_keeps_its_rules_and_uses_reloads() {
    for seed in 0..6 {
        let (routes, score) =
            search(&day(seed, 4, &[Returns, Shipments, Reloads, Releases, Gaps, Breaks]), true);
        assert!(routes.iter().any(|route| route.stops.contains(&0)), "seed {seed}: {routes:?}");
        assert!(score.unserved < NODES / 2, "seed {seed}: {score:?}");
    }
}

#[test]
fn an_ample_fleet_serves_everyone() {
    for seed in 0..12 {
        assert_eq!(search(&problem(seed, NODES), true).1.unserved, 0, "seed {seed}");
    }
}

#[test]
fn a_small_fleet_gets_a_partial_plan() {
    for seed in 0..12 {
        let (_, score) = search(&problem(seed, 2), true);
        assert!(score.vehicles == 2 && score.unserved > 0, "seed {seed}: {score:?}");
    }
}

#[test]
fn vector_instructions_do_not_change_the_plan_under_any_rule() {
    for seed in 0..24 {
        let problem = day(seed, 6, &Dice::new(seed).mix());
        assert_eq!(search(&problem, true), search(&problem, false), "seed {seed}");
    }
}
