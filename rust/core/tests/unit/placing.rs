//! The scan and the quotes together, against trying every slot with the judge.

#[path = "../common/mod.rs"]
mod common;

use common::Rule::{self, *};
use common::{Dice as Random, SETTINGS, day, inserted, insertions};

use super::Ant;
use super::place::Care;
use super::placing::Reload;
use super::scan::{Block, Request, scan};
use crate::focused::data::dice::Dice;
use crate::focused::data::lanes::Portable;
use crate::focused::data::world::World;
use crate::focused::plan::part::Part;
use crate::judge::Route;

/// Grows a route by random feasible insertions, and has an ant try each job on the way. It must find
/// a slot if there is one and, where the quick price is `exact`, the cheapest.
fn compare(seed: u64, rules: &[Rule], exact: bool) -> usize {
    let world = World::new(day(seed, 1, rules), SETTINGS);
    let (layout, mut random) = (&world.layout, Random::new(seed));
    let (mut ant, mut stops, mut placed) = (Ant::new(&world, Dice::new(seed)), Vec::new(), 0);
    let type_id = layout.fleet.len() - 1;
    let cost = |stops: &[usize]| {
        layout.exact_cost(type_id, &stops.iter().map(|&s| s as i32).collect::<Vec<_>>())
    };
    for job in
        random.jobs(&layout.problem).iter().map(|job| layout.jobs.of(layout.numbers[job.first]))
    {
        let routes =
            Vec::from_iter((!stops.is_empty()).then(|| Route { type_id, stops: stops.clone() }));
        let mut spare = vec![0; layout.fleet.len()];
        spare[type_id] = usize::from(stops.is_empty());
        ant.draft.load(layout, &Part { routes, unserved: job.visits().collect() }, &spare);
        let tour = &ant.draft.tours
            [if stops.is_empty() { 2 + type_id } else { ant.draft.real_tours().start }];
        let mut ways = insertions(&layout.problem, job, stops.len());
        ways.retain(|way| match (way[0], way[way.len() - 1]) {
            ((slot, 0), _) => !Reload::Before.is_idle(layout, tour, slot),
            (_, (slot, 0)) => !Reload::After.is_idle(layout, tour, slot),
            _ => true,
        });
        let ways: Vec<_> = ways
            .into_iter()
            .filter_map(|way| Some((cost(&inserted(&stops, &way))?, way)))
            .collect();
        let place = format!("seed {seed}, {rules:?}: {job:?} into {stops:?}");

        ant.list_all();
        ant.list_blanks(layout, true);
        ant.set_bases(layout, job.first, world.forfeit as f32);
        let time_weight = ant.weights.time.min(layout.scanned_late_cost) as f32;
        let request = Request {
            time_weight,
            bound: world.forfeit as f32,
            least_base: 0.0,
            blink: -1,
            rough: false,
        };
        for (exact_cost, way) in ways.iter().filter(|(_, way)| way[0].0 == way[way.len() - 1].0) {
            let then = |block: Block, visit: &(usize, usize)| {
                block.then(layout, &layout.fleet[type_id].roads, visit.1)
            };
            let block = |_| way[1..].iter().fold(Block::of(layout, way[0].1), then);
            ant.slots.clear();
            scan::<_, true>(
                Portable,
                (layout, &ant.draft.tours),
                &ant.candidates,
                block,
                request,
                &mut ant.slots,
            );
            let slot = ant.slots.iter().find(|slot| slot.after == way[0].0);
            let bound =
                f64::from(slot.unwrap_or_else(|| panic!("the scan drops {way:?}: {place}")).cost);
            if layout.quoted.is_empty() {
                let added = exact_cost - cost(&stops).unwrap_or(0.0);
                assert!(
                    (bound - added).abs() < 1e-5 * exact_cost.abs(),
                    "{bound} is not {added}: {place}"
                );
            }
        }

        ant.asks_judge = !exact;
        ant.list_all();
        ant.draft.take_up_job(layout, job.first as u32);
        let found =
            ant.place_among_listed(Portable, &world, job.first, f64::INFINITY, Care::Thorough);
        let least = ways.iter().map(|way| way.0).reduce(f64::min);
        // On odd roads a pair may fit only as a whole, and the scan tries each end by itself.
        let may_miss = job.is_pair() && seed % 2 == 1
            || job.is_pair() && rules.iter().any(|r| [MissingRoads, Tolls].contains(r));
        assert!(found == least.is_some() || may_miss && !found, "found: {found}, {place}");
        if let Some(least) = least.filter(|_| found && exact && !may_miss) {
            let own = cost(&ant.draft.to_part().routes[0].stops).expect("it is feasible");
            assert!(own - least < 1e-5 * least.abs(), "{own} is not {least}: {place}");
        }
        ant.draft.undo();
        if !ways.is_empty() {
            (stops, placed) = (inserted(&stops, &ways[random.below(ways.len())].1), placed + 1);
        }
    }
    placed
}

#[test]
fn an_ant_finds_the_cheapest_slot_where_the_quick_price_is_exact() {
    let mixes: &[&[Rule]] = &[
        &[],
        &[NoWindows],
        &[Skills, MissingRoads],
        &[PaidTime, MaxDuration],
        &[PaidTime, Tolls, Speeds],
        &[Anywhere, MaxDistance, MaxDriving],
        &[Returns, ServiceCost],
        &[Changes, Sequence],
        &[Shipments, Returns],
        &[Reloads, Releases, Skills],
        &[Gaps, Breaks],
    ];
    for rules in mixes {
        assert!((0..24).map(|seed| compare(seed, rules, true)).sum::<usize>() > 60, "{rules:?}");
    }
}

#[test]
fn no_feasible_slot_is_dropped_under_any_mix() {
    assert!(
        (0..600).map(|seed| compare(seed, &Random::new(seed).mix(), false)).sum::<usize>() > 1_000
    );
}
