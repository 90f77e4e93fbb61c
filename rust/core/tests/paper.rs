//! Short searches on random problems. In a debug build they run the colony's own assertions,
//! which compare every move's promised saving with the real one.

mod common;

use std::sync::Arc;

use acofast_core::judge::{Judge, Route, Score};
use acofast_core::paper::moves::Kind;
use acofast_core::paper::{Colony, Settings};
use acofast_core::problem::Problem;
use acofast_core::watch::Watch;
use common::{NODES, problem};

const ACOSDCI: Settings = Settings {
    ants: 8,
    alpha: 1.0,
    beta: 4.0,
    evaporation: 0.7,
    deposit: 0.6,
    initial_trail: 1.0,
    trail_floor: 1e-12,
    selection: true,
    shortlist_size: 20,
    shortlist_boost: 10.0,
    elimination: true,
    excess_size: 3,
    moves: &Kind::ALL,
    early_fitness: false,
    carry_vehicles: false,
    repeat_weight: 1.0,
    mutations: 0,
    elite: 0,
    vectors: true,
};

fn search(problem: &Arc<Problem>, settings: Settings, threads: usize) -> (Vec<Route>, Score) {
    let (mut colony, watch) =
        (Colony::new(problem.clone(), settings, 1, threads), Watch::unlimited());
    for _ in 0..3 {
        colony.advance([settings.ants / 4; 4], &watch);
    }
    colony.tabu_search(5, 3, &watch);
    let routes = colony.routes();
    let score = Judge::new(problem.clone()).score(&routes).expect("the best plan breaks no rule");
    (routes, score)
}

#[test]
fn an_ample_fleet_serves_everyone() {
    let mutating = Settings { moves: &[], mutations: 2, elite: 2, ..ACOSDCI };
    for seed in 0..12 {
        for settings in [ACOSDCI, mutating] {
            assert_eq!(search(&problem(seed, NODES), settings, 1).1.unserved, 0, "seed {seed}");
        }
    }
}

#[test]
fn a_small_fleet_gets_a_partial_plan() {
    for seed in 0..12 {
        let (_, score) = search(&problem(seed, 2), ACOSDCI, 1);
        assert!(score.vehicles == 2 && score.unserved > 0, "seed {seed}: {score:?}");
    }
}

#[test]
fn threads_and_vector_instructions_do_not_change_the_plan() {
    for seed in 0..6 {
        let problem = problem(seed, NODES);
        let portable = search(&problem, Settings { vectors: false, ..ACOSDCI }, 1);
        assert_eq!(search(&problem, ACOSDCI, 3), portable, "seed {seed}");
    }
}
