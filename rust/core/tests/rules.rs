//! The rules' quick prices against the judge's, for random routes and every slot.

mod common;

use acofast_core::judge::Judge;
use acofast_core::rules::{Ledger, Price, Step, Topic, Visits};
use common::Rule::{self, *};
use common::{Dice, Insertion, NODES, day, inserted, insertions};

/// A route in the form that ledgers read. All times here are whole, so a tick is one.
struct Route {
    nodes: Vec<i32>,
    ticks: Vec<i32>,
    original: Vec<usize>,
}

impl Route {
    fn new(judge: &Judge, stops: &[usize]) -> Self {
        let vehicle = &judge.problem.fleet[0];
        let nodes = [&[vehicle.start], stops, &[vehicle.end]].concat();
        let time =
            |leg: &[usize]| judge.problem.leg(vehicle, leg[0], leg[1]).drive.least().min(1e6);
        let ticks = nodes.windows(2).map(|leg| time(leg) as i32).collect();
        Self {
            nodes: nodes.iter().map(|&node| node as i32).collect(),
            ticks,
            original: (0..=NODES).collect(),
        }
    }

    fn visits(&self) -> Visits<'_> {
        let Self { nodes, ticks, original } = self;
        Visits { route: 0, vehicle: 0, nodes, ticks, original, tick: 1.0, depots: 1 }
    }

    fn steps(&self) -> Vec<Step> {
        (0..self.ticks.len()).map(|k| self.visits().step_from(k)).collect()
    }
}

fn quote(ledger: &mut dyn Ledger, old: &Route, steps: &[Step], insertion: &Insertion) -> Price {
    let (first, last) = (insertion[0].0, insertion[insertion.len() - 1].0);
    if first == last {
        return ledger.quote(
            &old.visits(),
            first,
            &steps[first..=first + insertion.len()],
            first + 1,
        );
    }
    ledger.mark(&old.visits(), first, &steps[first..first + 2]);
    ledger.quote_marked(&old.visits(), last, &steps[last + 1..last + 3], last + 1)
}

/// Grows a route job by job, and returns how many slots were feasible and how many were not.
/// A price that need not be `exact` must bound the judge's.
fn compare(seed: u64, rules: &[Rule], exact: bool) -> [usize; 2] {
    // Setup brings in the rule of time, which the scan otherwise stands in for.
    let judge = Judge::new(day(seed, 1, &[rules, &[Setup]].concat()));
    let (problem, vehicle, mut dice) = (&judge.problem, &judge.problem.fleet[0], Dice::new(seed));
    let mut ledgers: Vec<_> = judge.rules.iter().map(|rule| rule.clone().ledger()).collect();
    let (mut stops, mut same, mut counts) = (Vec::new(), [0; 2], [0; 2]);
    for job in dice.jobs(problem) {
        let old = Route::new(&judge, &stops);
        for ledger in &mut ledgers {
            ledger.change(&old.visits(), same);
            if dice.below(2) == 0 {
                ledger.commit(&old.visits());
            }
        }
        let mut feasible = Vec::new();
        for insertion in insertions(problem, job, stops.len()) {
            let new = inserted(&stops, &insertion);
            let (steps, mut quick) = (Route::new(&judge, &new).steps(), Price::FREE);
            let place = || format!("seed {seed}, {rules:?}: {insertion:?} into {stops:?}");
            for (rule, ledger) in judge.rules.iter().zip(&mut ledgers) {
                let (price, whole) =
                    (quote(&mut **ledger, &old, &steps, &insertion), rule.price(0, &steps));
                if !matches!(rule.topic(), Topic::Time | Topic::Timetable) {
                    assert!((price.excess_load - whole.excess_load).abs() < 1e-6, "{}", place());
                    assert_eq!(
                        (price.cost, price.excess_time),
                        (whole.cost, whole.excess_time),
                        "{}",
                        place()
                    );
                }
                quick += price;
            }
            let legs = steps.iter().map(|step| problem.leg(vehicle, step.from, step.to));
            let per_time = vehicle.driving_cost + vehicle.duration_cost;
            let legs: f64 =
                legs.map(|leg| leg.length + per_time * leg.drive.least() + leg.toll).sum();
            let verdict = judge.route(0, new.iter().copied());
            counts[usize::from(verdict.is_none())] += 1;
            let Some(verdict) = verdict else {
                assert!(!exact || !quick.is_feasible(), "no excess: {}", place());
                continue;
            };
            let margin = verdict.cost - (judge.fixed_cost(0) + legs + quick.cost);
            assert!(quick.is_feasible(), "{quick:?} for a feasible route: {}", place());
            assert!(margin > -1e-6 && (!exact || margin < 1e-6), "off by {margin}: {}", place());
            feasible.push(insertion);
        }
        same = [usize::MAX / 64; 2];
        if !feasible.is_empty() {
            let chosen = &feasible[dice.below(feasible.len())];
            same = [chosen[0].0 + 1, stops.len() + 1 - chosen[chosen.len() - 1].0];
            stops = inserted(&stops, chosen);
        }
    }
    counts
}

#[test]
fn the_quick_price_is_the_judges_where_no_two_choices_of_time_meet() {
    let mixes: &[&[Rule]] = &[
        &[Skills],
        &[MaxDistance],
        &[MaxDriving],
        &[MissingRoads],
        &[ServiceCost, Tolls],
        &[Changes, Sequence],
        &[Returns, Shipments],
        &[Returns, Shipments, Reloads],
        &[Releases, Reloads, PaidTime, MaxDuration],
        &[Gaps, Breaks],
        &[Soft, Gaps],
        &[NoWindows, Rides],
        &[NoWindows, Rests, PaidTime, MaxDuration],
        &[Anywhere, PaidTime],
        &[UnderWay, Reloads, Releases, MaxDriving, PaidTime],
    ];
    for rules in mixes {
        let counts: Vec<_> = (0..12).map(|seed| compare(seed, rules, true)).collect();
        let [feasible, infeasible] =
            [0, 1].map(|side| counts.iter().map(|c| c[side]).sum::<usize>());
        assert!(feasible > 100 && infeasible > 100, "{rules:?}: {feasible} and {infeasible}");
    }
}

#[test]
fn the_quick_price_bounds_the_judges_under_any_mix() {
    let feasible: usize =
        (0..600).map(|seed| compare(seed, &Dice::new(seed).mix(), false)[0]).sum();
    assert!(feasible > 5_000, "{feasible}");
}

#[test]
fn the_quick_price_bounds_the_judges_under_mixes_of_the_rules_of_time() {
    let all =
        [MaxDuration, PaidTime, Rides, Reloads, Releases, Gaps, Soft, Breaks, OddBreaks, Rests];
    for seed in 0..1 << all.len() {
        let rules: Vec<_> =
            (0..all.len()).filter(|bit| seed >> bit & 1 == 1).map(|bit| all[bit]).collect();
        compare(seed, &rules, false);
    }
}
