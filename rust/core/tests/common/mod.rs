//! Random problems, with any mix of rules.
#![allow(dead_code)]

use std::collections::HashMap;
use std::sync::Arc;

use acofast_core::focused::Settings;
use acofast_core::problem::{
    Break, Column, Job, Jobs, Objective, Problem, Shipment, Stays, UnderWay, VehicleType,
};
use acofast_core::travel::{Geometry, Rounding, Travel};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub const NODES: usize = 41;
const CLOSING: f64 = 1000.0;
const INF: f64 = f64::INFINITY;

pub const SETTINGS: Settings = Settings {
    removed: 10.0,
    string_length: 10,
    blink: 0.01,
    tail_swaps: 0.2,
    elimination: true,
    penalties: true,
    vectors: true,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    NoWindows,
    Skills,
    MaxDistance,
    MaxDriving,
    MaxDuration,
    MissingRoads,
    Tolls,
    Speeds,
    PaidTime,
    ServiceCost,
    Returns,
    Shipments,
    Rides,
    Reloads,
    Releases,
    Gaps,
    Soft,
    Setup,
    Breaks,
    OddBreaks,
    Rests,
    Anywhere,
    UnderWay,
    Changes,
    Sequence,
}

use Rule::*;
pub const RULES: [Rule; 25] = [
    NoWindows,
    Skills,
    MaxDistance,
    MaxDriving,
    MaxDuration,
    MissingRoads,
    Tolls,
    Speeds,
    PaidTime,
    ServiceCost,
    Returns,
    Shipments,
    Rides,
    Reloads,
    Releases,
    Gaps,
    Soft,
    Setup,
    Breaks,
    OddBreaks,
    Rests,
    Anywhere,
    Rule::UnderWay,
    Changes,
    Sequence,
];

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Whole numbers, so that limits are often met exactly.
    pub fn draw(&mut self, count: usize, low: u32, high: u32) -> Vec<f64> {
        (0..count).map(|_| f64::from(self.0.random_range(low..=high))).collect()
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }

    /// For each customer, with a chance of one in `rarity`. Zero for the depot.
    fn some(&mut self, rarity: usize, low: u32, high: u32) -> Vec<f64> {
        let values = self.draw(NODES, low, high).into_iter().enumerate();
        values
            .map(|(node, value)| if node > 0 && self.below(rarity) == 0 { value } else { 0.0 })
            .collect()
    }

    pub fn mix(&mut self) -> Vec<Rule> {
        RULES.into_iter().filter(|_| self.below(4) == 0).collect()
    }

    pub fn jobs(&mut self, problem: &Problem) -> Vec<Job> {
        let jobs = Jobs::new(problem, |node| node);
        let mut all: Vec<_> =
            problem.customers().filter(|&c| jobs.is_first(c)).map(|c| jobs.of(c)).collect();
        all.shuffle(&mut self.0);
        all
    }
}

/// Plain delivery, on which every customer can be served alone. The seed also picks a plane or a
/// matrix that breaks the triangle inequality, the objective, and the width of the windows.
pub fn problem(seed: u64, vehicles: usize) -> Arc<Problem> {
    day(seed, vehicles, &[])
}

pub fn day(seed: u64, vehicles: usize, rules: &[Rule]) -> Arc<Problem> {
    let mut dice = Dice::new(seed);
    let geometry = if seed.is_multiple_of(2) && !rules.contains(&MissingRoads) {
        Geometry::Plane(dice.draw(2 * NODES, 0, 70).as_chunks().0.to_vec())
    } else {
        Geometry::Matrix(matrix(&mut dice, 1, 100))
    };
    let width = [100.0, 200.0, 400.0][seed as usize % 3];
    let ready = dice.some(1, 0, 400);
    let mut due: Vec<f64> = ready.iter().map(|ready| ready + width).collect();
    due[0] = CLOSING;
    let service = Column(dice.some(1, 0, 10).into());
    let mut problem = Problem {
        profiles: vec![Travel { rounding: Rounding::Round, ..Travel::new(NODES, geometry) }],
        depots: 1,
        dimensions: 1,
        demand: dice.some(1, 1, 20),
        ready,
        due,
        gaps: Vec::new(),
        stays: vec![Stays { service, setup: Column::default(), place: Column::default() }],
        prize: vec![INF; NODES],
        shipments: Vec::new(),
        columns: HashMap::new(),
        fleet: vec![van(vehicles)],
        objective: if seed % 4 < 2 { Objective::Distance } else { Objective::Vehicles },
    };
    RULES
        .iter()
        .filter(|rule| rules.contains(rule))
        .for_each(|&rule| add(&mut problem, rule, &mut dice));
    if rules.contains(&Speeds) {
        let bike =
            VehicleType { speed_factor: 0.5, distance_cost: 0.5, ..problem.fleet[0].clone() };
        problem.fleet.push(VehicleType { fixed_cost: 20.0, end: NODES, under_way: None, ..bike });
    }
    Arc::new(problem)
}

fn matrix(dice: &mut Dice, low: u32, high: u32) -> Vec<f64> {
    let mut entries = dice.draw(NODES * NODES, low, high);
    entries.iter_mut().step_by(NODES + 1).for_each(|diagonal| *diagonal = 0.0);
    entries
}

fn van(count: usize) -> VehicleType {
    VehicleType {
        count,
        capacity: vec![100.0],
        fixed_cost: 0.0,
        distance_cost: 1.0,
        driving_cost: 0.0,
        duration_cost: 0.0,
        start: 0,
        end: 0,
        earliest: 0.0,
        last_departure: CLOSING,
        latest: CLOSING,
        max_duration: INF,
        max_stops: NODES,
        allowed: Vec::new(),
        reloads: 0,
        reload_time: 0.0,
        reload_at: Vec::new(),
        breaks: Vec::new(),
        break_after: INF,
        break_length: 0.0,
        profile: 0,
        stays: 0,
        speed_factor: 1.0,
        under_way: None,
        settings: HashMap::new(),
    }
}

fn add(problem: &mut Problem, rule: Rule, dice: &mut Dice) {
    let Problem { columns, fleet, profiles, ready, due, shipments, .. } = problem;
    let (van, travel) = (&mut fleet[0], &mut profiles[0]);
    let mut column =
        |name: &str, values: Vec<f64>| _ = columns.insert(name.into(), Column(values.into()));
    let pause = |length, windows: &[[f64; 2]], skippable| Break {
        length,
        windows: windows.to_vec(),
        max_load: vec![],
        skippable,
    };
    match rule {
        NoWindows => (*ready, *due) = (vec![0.0; NODES], vec![CLOSING; NODES]),
        Skills => (van.allowed, van.max_stops) = ((0..NODES).map(|n| n % 7 != 3).collect(), 6),
        MaxDistance => _ = van.settings.insert("max_distance".into(), 230.0),
        MaxDriving => _ = van.settings.insert("max_driving".into(), 220.0),
        MaxDuration => van.max_duration = 330.0,
        MissingRoads => {
            let Geometry::Matrix(lengths) = &mut travel.geometry else { unreachable!() };
            lengths.iter_mut().filter(|length| **length > 85.0).for_each(|length| *length = INF);
        }
        Tolls => {
            (travel.tolls, travel.durations) = (Some(matrix(dice, 0, 9)), Some(matrix(dice, 9, 60)))
        }
        Speeds => {}
        Changes => {
            van.settings.insert("number".into(), 1.0);
            column("usual_vehicle", dice.some(1, 1, 2));
            column("change_cost", dice.some(2, 1, 30));
        }
        Sequence => column("sequence", dice.some(2, 1, 1000)),
        PaidTime => (van.duration_cost, van.driving_cost) = (0.5, 0.25),
        ServiceCost => _ = van.settings.insert("service_cost".into(), 2.0),
        Returns => column("pickup", dice.some(2, 10, 45)),
        Shipments | Rides if shipments.is_empty() => {
            let mut cargo = vec![0.0; NODES];
            for (pickup, delivery) in (1..=12).zip(13..) {
                (cargo[pickup], cargo[delivery]) = (35.0, -35.0);
                due[delivery] = due[delivery].max(due[pickup] + 100.0).min(CLOSING);
                shipments.push(Shipment { pickup, delivery, max_ride: INF });
            }
            column("cargo", cargo);
            if rule == Rides {
                add(problem, rule, dice);
            }
        }
        Shipments => {}
        Rides => {
            shipments.iter_mut().for_each(|shipment| shipment.max_ride = dice.draw(1, 60, 160)[0])
        }
        Reloads => {
            (van.reloads, van.reload_time, van.reload_at, van.capacity) =
                (2, 10.0, vec![0], vec![55.0])
        }
        Releases => column("release", dice.some(3, 1, 250)),
        Gaps => {
            let gap = |node: usize| {
                let (closes, width) = (ready[node] + 30.0, due[node] - ready[node]);
                if node % 2 == 1 { vec![[closes, closes + width / 3.0]] } else { vec![] }
            };
            problem.gaps = (0..NODES).map(gap).collect();
        }
        Soft => {
            column("late_after", (0..NODES).map(|node| (ready[node] + due[node]) / 2.0).collect());
            let least = dice.below(2) as f64 * 0.75;
            column(
                "late_cost",
                dice.some(2, 1, 9).iter().map(|cost| cost * (0.25 + least)).collect(),
            );
        }
        Setup => {
            problem.stays[0].setup = Column(dice.some(1, 1, 9).into());
            problem.stays[0].place = Column(dice.draw(NODES, 0, 3).into());
        }
        Breaks => {
            van.breaks =
                vec![pause(20.0, &[[150.0, 220.0]], false), pause(30.0, &[[380.0, 420.0]], true)]
        }
        OddBreaks => {
            let light = Break {
                max_load: vec![45.0],
                ..pause(10.0, &[[60.0, 80.0], [200.0, 260.0]], false)
            };
            van.breaks.splice(..0, [pause(25.0, &[[0.0, 450.0]], true), light]);
        }
        Rests => (van.break_after, van.break_length) = (70.0, 20.0),
        Anywhere => (van.start, van.last_departure) = (NODES, INF),
        Rule::UnderWay => {
            let past = vec![van.start, NODES - 1];
            (van.count, van.start, van.earliest, van.last_departure) = (1, NODES - 1, 40.0, INF);
            van.under_way = Some(UnderWay {
                past,
                carried: vec![10.0],
                driven: 25.0,
                unpaid: None,
                left: Some(5.0),
            });
            van.allowed.resize(NODES, true);
            (van.allowed[NODES - 1], problem.prize[NODES - 1]) = (false, 0.0);
            problem.demand.iter_mut().step_by(2).for_each(|demand| *demand = 0.0);
        }
    }
}

/// Visits in their order, each with the slot of a route that it goes in.
pub type Insertion = Vec<(usize, usize)>;

/// Every way to add `job` to a route of so many `stops`, also with a reload just before or after it.
pub fn insertions(problem: &Problem, job: Job, stops: usize) -> Vec<Insertion> {
    let mut all = Vec::new();
    for first in 0..=stops {
        let together: Insertion = job.visits().map(|node| (first, node)).collect();
        if problem.has_reloads() {
            all.push([&[(first, 0)], &together[..]].concat());
            all.push([&together[..], &[(first, 0)]].concat());
        }
        all.push(together);
        let later = (first + 1..=stops).filter(|_| job.is_pair());
        all.extend(later.map(|last| vec![(first, job.first), (last, job.last)]));
    }
    all
}

pub fn inserted(stops: &[usize], insertion: &Insertion) -> Vec<usize> {
    let mut stops = stops.to_vec();
    insertion.iter().rev().for_each(|&(slot, node)| stops.insert(slot, node));
    stops
}
