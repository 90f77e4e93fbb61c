"""`balance`: the shortest longest route that the allowed cost can buy."""

import itertools
import os
import signal
from math import inf

import acofast
import pytest
from acofast import VehicleType
from trials import Trial

SIZES = {"stops": len, "duration": lambda r: r.duration, "distance": lambda r: r.distance}
# Five orders to the east and one to the west, which its window keeps on a van of its own.
LOPSIDED = acofast.Instance(
    coords=[[0, 0], [-20, 0], [2, 1], [10, 5], [20, 4], [20, -4], [8, -5]],
    due=[inf, 20, 60, 60, 60, 60, 60],
    service=2,
    vehicles=4,
)
CROSS = acofast.Instance(coords=[[0, 0], [0, 10], [10, 0], [0, -10], [-10, 0]], vehicles=4)


def solved(day, **options):
    return acofast.solve(
        day, **{"generations": 100, "threads": 1, "params": {"ants": 60}} | options
    )


def longest(plan, measure):
    return max(map(SIZES[measure], plan.routes), default=0)


def served(plan):
    return {stop.node for route in plan.routes for stop in route.stops}


@pytest.fixture(scope="module")
def plans_for_two():
    day = LOPSIDED.replace(due=[inf, 20, 90, 90, 90, 90, 90], demand=1, capacity=5)
    orders = itertools.permutations(range(2, 7))
    plans = (acofast.check(day, [(1, *o[:k]), o[k:]]) for o in orders for k in range(5))
    return day, [plan for plan in plans if plan.feasible]


@pytest.mark.parametrize("allowed", [0, 5, 15, 40])
@pytest.mark.parametrize("measure", SIZES)
def test_balance_agrees_with_brute_force(measure, allowed, plans_for_two):
    day, plans = plans_for_two
    cheapest = min(plan.cost for plan in plans)
    ceiling = cheapest * (1 + allowed / 100) + 1e-9
    best = min((round(longest(p, measure), 6), p.cost) for p in plans if p.cost <= ceiling)
    result = solved(day, balance=measure, balance_cost=allowed)
    assert (longest(result.plan, measure), result.plan.cost) == pytest.approx(best)
    record = result.balance
    assert (record.measure, record.allowed) == (measure, allowed)
    assert (record.cheapest, record.longest) == pytest.approx((cheapest, best[0]))


def test_no_vehicle_is_added_however_much_is_allowed():
    result = solved(LOPSIDED, balance="stops", balance_cost=1000)
    assert (result.plan.vehicles, result.balance.longest_before) == (2, 5)
    assert result.balance.longest < 5


def test_the_whole_fleet_gives_each_arm_of_a_cross_its_van():
    plan = solved(CROSS, balance="distance", balance_cost=1000).plan
    assert plan.vehicles == 1
    result = solved(CROSS, balance="distance", balance_cost=1000, balance_fleet="all")
    assert [route.distance for route in result.plan.routes] == [20] * 4
    assert (result.balance.fleet, result.balance.vehicles_before) == ("all", 1)


@pytest.mark.parametrize("objective", ["distance", "vehicles"])
@pytest.mark.parametrize("measure", SIZES)
@pytest.mark.parametrize(
    ("vans", "allowed", "stops"),
    [
        ({"count": None}, 1000, [1, 1, 1, 1]),
        ({"count": 3}, 1000, [2, 2]),
        # One, two and four routes cost 62.43, 68.28 and 80, besides their vans.
        ({}, 5, [4]),
        ({}, 10, [2, 2]),
        ({"fixed_cost": 100}, 60, [4]),
        ({"fixed_cost": 100}, 190, [2, 2]),
        ({"fixed_cost": 100}, 200, [1, 1, 1, 1]),
    ],
)
def test_the_fleet_and_the_cost_limit_the_vans_added(vans, allowed, stops, measure, objective):
    day = CROSS.replace(fleet=[VehicleType(**vans)])
    terms = {"balance": measure, "balance_cost": allowed, "objective": objective}
    plan = solved(day, balance_fleet="all", **terms).plan
    assert [len(route) for route in plan.routes] == stops


def test_the_fewest_vehicles_stay_the_yardstick_though_more_are_cheaper():
    day = acofast.Instance(
        coords=[[0, 0], [10, 0], [-10, 0], [11, 0]], due=[inf, 10, 35, inf], ready=[0, 0, 0, 50]
    )
    terms = {"objective": "vehicles", "balance": "distance", "balance_cost": 0}
    result = solved(day, balance_fleet="all", **terms)
    assert (result.balance.cheapest, result.balance.vehicles_before) == (62, 1)
    assert (result.plan.cost, result.plan.vehicles) == (42, 2)


@pytest.mark.parametrize(("demand", "stops"), [(0, [1, 1, 1, 1]), (1, [4])])
def test_replanning_calls_out_idle_vans_for_all_but_goods_on_board(demand, stops):
    day = CROSS.replace(demand=[0, *[demand] * 4], capacity=4)
    driven = acofast.check(day, {2: [1, 2, 3, 4]})
    terms = {"balance": "stops", "balance_cost": 1000, "balance_fleet": "all"}
    plan = solved(day, initial=driven, now=5, **terms).plan
    assert [len(route) for route in plan.routes] == stops
    assert next(route for route in plan.routes if route.number == 2).stops[0].node == 1


def test_no_optional_order_is_dropped_or_added_for_balance():
    day = LOPSIDED.replace(prize=[inf, inf, 0, 12, 12, 12, 12])
    assert served(solved(day, balance="stops", balance_cost=500).plan) == served(solved(day).plan)


def test_orders_stay_on_the_vehicles_they_are_fixed_to():
    day = LOPSIDED.replace(
        fleet=[VehicleType(name="lorry", fixed_cost=999), VehicleType(name="van", count=4)],
        fixed_vehicle=["", "van 4", "van", "", "van 2", "", ""],
    )
    result = solved(day, balance="stops", balance_cost=100)
    assert [route.vehicle for route in result.plan.routes] == ["van 2", "van 4"]
    assert result.balance.longest < result.balance.longest_before


def test_balance_keeps_the_margin():
    day = acofast.generate(30, seed=3)
    plan = solved(day, balance="stops", balance_cost=30, margin=8).plan
    loose = solved(day, margin=8).plan

    def short(plan):
        stops = (stop for route in plan.routes for stop in route.stops)
        return {
            s.node for s in stops if s.start > max(day.ready[s.node], day.due[s.node] - 8) + 1e-6
        }

    assert short(plan) <= short(loose)


def test_all_searches_share_one_budget_history_and_callback():
    seen = []
    result = solved(LOPSIDED, balance="distance", balance_cost=50, callback=seen.append)
    assert [now.generation for now in seen] == list(range(1, 101))
    assert (result.generations, result.stopped_by) == (100, "generations")
    assert not any(now.unserved for now in seen)
    assert result.history[-1].cost == result.plan.cost
    assert solved(LOPSIDED, balance="distance", balance_cost=50).plan == result.plan


@pytest.mark.parametrize("at", [1, 39, 40, 41, 70])
def test_a_search_stopped_at_any_point_gives_a_plan_within_the_cost(at):
    result = solved(LOPSIDED, balance="duration", callback=lambda now: now.generation == at)
    assert (result.generations, result.stopped_by) == (at, "callback")
    assert result.plan.complete
    assert result.plan.cost <= result.balance.cheapest * 1.05


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT to itself")
def test_ctrl_c_ends_all_searches():
    def interrupt(now):
        if now.generation == 50:
            signal.raise_signal(signal.SIGINT)

    result = solved(LOPSIDED, balance="duration", callback=interrupt)
    assert (result.interrupted, result.generations) == (True, 50)


def test_a_time_limit_ends_it_and_a_target_only_the_first_search():
    result = solved(LOPSIDED, balance="stops", generations=None, time_limit=0.1, target=1e6)
    assert result.stopped_by == "time_limit"


def test_a_day_without_routes_has_nothing_to_balance():
    result = solved(LOPSIDED.replace(prize=0), balance="stops")
    assert (result.plan.vehicles, result.balance.longest) == (0, 0)


@pytest.mark.parametrize("fleet", ["used", "all"])
@pytest.mark.parametrize("seed", range(24))
def test_random_days_keep_their_orders_and_their_cost_limit(seed, fleet):
    trial, measure = Trial.of(seed), list(SIZES)[seed // 8]
    terms = {"objective": trial.objective, "rounding": trial.rounding}
    result = solved(trial.day, balance=measure, balance_cost=30, balance_fleet=fleet, **terms)
    record = result.balance
    assert trial.standing(result.plan)[:2] == trial.standing(trial.best)[:2]
    assert result.plan.cost <= record.cheapest * 1.3 + 1e-9
    assert longest(result.plan, measure) == record.longest <= record.longest_before


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"balance": "stops", "balance_fleet": "whole"}, "Valid: used, all"),
        ({"balance": "stop"}, "Did you mean 'stops'"),
        ({"balance": "stops", "balance_cost": -1}, "a percentage"),
        ({"balance": "stops", "balance_cost": "5%"}, "a percentage"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(acofast.InputError, match=words):
        solved(LOPSIDED, **options)
