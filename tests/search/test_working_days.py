"""What the engine makes of days whose rules of time meet, and of those that make it work hard."""

from math import inf

import numpy as np
import pytest
from acofast import Break, Instance, VehicleType, check, read, solve

HOUR = 3600


def routes(day, generations=30, **options):
    plan = solve(day, generations=generations, threads=1, **options).plan
    assert plan.feasible
    return [list(route) for route in plan.routes]


def test_a_vehicle_that_starts_anywhere_waits_for_its_end_depot_only_at_the_end():
    van = VehicleType(start="anywhere", end=1, shift_start=0)
    coords = [[0, 0], [1, 0], [10, 0]]
    day = Instance(depots=2, coords=coords, ready=[0, 20, 0], due=[inf, inf, 5], fleet=[van])
    assert routes(day) == [[2]]


def test_a_skippable_break_is_left_out_before_one_that_is_taken():
    breaks = [Break(5, (0, 30), skippable=True), Break(1, (10, 11))]
    van = VehicleType(count=1, shift_end=12, breaks=breaks)
    assert routes(Instance(coords=[[0, 0], [5, 0]], fleet=[van], strict=False)) == [[1]]


def test_breaks_are_taken_in_the_order_given():
    van = VehicleType(breaks=[Break(30, (200, 260), id="lunch"), Break(15, id="tea")])
    (route,) = solve(Instance(coords=[[0, 0], [5, 0]], fleet=[van]), generations=2).plan.routes
    assert [(pause.start, pause.end) for pause in route.breaks][1][0] >= 230


def test_many_breaks_with_many_windows_are_planned():
    windows = [[(1000 * b + 40 * w, 1000 * b + 40 * w + 10) for w in range(20)] for b in range(32)]
    van = VehicleType(count=1, duration_cost=1, breaks=[Break(60, several) for several in windows])
    coords = [(0, 0), *[(600, 0), (700, 300)] * 10]
    plan = solve(Instance(coords=coords, fleet=[van]), generations=3, threads=1).plan
    assert plan.complete
    assert len(plan.routes[0].breaks) == 32


def test_a_long_route_with_lunch_rests_paid_time_and_soft_deadlines_is_priced_as_checked():
    random = np.random.default_rng(1)
    ready = random.integers(8, 15, 150) * HOUR
    lunch = Break(1800, (11.5 * HOUR, 13 * HOUR))
    van = VehicleType(
        count=1, duration_cost=1, breaks=[lunch], break_after=2 * HOUR, break_length=1800
    )
    day = Instance(
        coords=random.uniform(0, 800, (151, 2)),
        ready=[6 * HOUR, *ready],
        due=[22 * HOUR, *ready + 2 * HOUR],
        late_cost=1,
        service=120,
        fleet=[van],
    )
    result = solve(day, generations=5, threads=1)
    assert result.plan.complete
    assert result.history[-1].cost == pytest.approx(result.plan.cost, rel=1e-3)


def test_lateness_far_dearer_than_driving_loses_no_order():
    day = Instance(coords=[[0, 0], [10, 0]], due=[inf, 1], late_cost=1e6)
    assert routes(day) == [[1]]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_small_return_costs_a_tight_fleet_no_order(seed, public):
    plain = read(public / "solomon" / "R112.txt").replace(vehicles=9)
    pickup = np.zeros_like(plain.demand)
    pickup[1] = 1
    day = plain.replace(pickup=pickup)
    plan = solve(day, seed=seed, threads=1, target=1e9).plan
    assert check(day, plan).complete
