"""`now`: what has begun stays, and the rest of the day is planned again."""

import datetime as dt
import random

import acofast
import pytest
from acofast.model.clock import Clock
from acofast.model.subset import subset
from acofast.replanning.times import time_of
from trials import Trial

CLOCK = Clock(kind="clock")
DATES = Clock(kind="datetime", origin="2027-03-01")
ZONED = Clock(kind="datetime", origin="2027-03-01T00:00+01:00")


def solved(day, **options):
    return acofast.solve(day, generations=40, threads=1, params={"ants": 60}, **options)


def past(plan, now):
    """Every service that has started."""
    stops = ((route.number, stop) for route in plan.routes for stop in route.stops)
    return {(number, stop.id): stop.start for number, stop in stops if stop.start < now}


@pytest.mark.parametrize(
    ("now", "clock", "time"),
    [
        (690, CLOCK, 690),
        ("11:30", CLOCK, 690),
        ("2:15 pm", CLOCK, 855),
        ("01:30 +1", CLOCK, 1530),
        (dt.time(11, 30), CLOCK, 690),
        (dt.datetime(2027, 3, 2, 11, 30), CLOCK, 690),
        ("11:30", DATES, 690),
        ("2027-03-02 11:30", DATES, 2130),
        ("2027-03-01T10:30Z", ZONED, 690),
        (dt.datetime(2027, 3, 1, 11, 30), ZONED, 690),
        ("12.5", Clock(), 12.5),
        ("1700000000000000042", Clock(origin="1700000000000000000"), 42),
    ],
)
def test_now_is_read_as_the_days_times_are(now, clock, time):
    assert time_of(now, clock) == time


@pytest.mark.parametrize(
    ("now", "clock"),
    [
        ("11:30", Clock()),
        ("1130", CLOCK),
        ("11:75", CLOCK),
        ("02/03/2027 11:30", DATES),
        (float("nan"), CLOCK),
        (True, CLOCK),
        ([11, 30], CLOCK),
    ],
)
def test_an_unclear_now_is_refused(now, clock):
    with pytest.raises(acofast.InputError, match=r"^now is .*Give "):
        time_of(now, clock)


def test_now_needs_a_plan():
    with pytest.raises(acofast.InputError, match="Give it as initial"):
        solved(acofast.generate(3), now=5)


def test_new_goods_wait_for_a_vehicle_at_the_depot_while_returns_join_one_on_the_road():
    day = acofast.Instance(
        coords=[[0, 0], [10, 0], [20, 0], [19, 0], [18, 0]],
        demand=[0, 1, 1, 1, 0],
        pickup=[0, 0, 0, 0, 1],
        vehicles=2,
        capacity=9,
    )
    morning = acofast.check(subset(day, [1, 2]), [[1, 2]])
    plan = solved(day, initial=morning, now=5).plan
    first, second = plan.routes
    assert (first.departure, first.stops[0].node, plan.now) == (0, 1, 5)
    assert 2 in first
    assert (3 in second, second.departure, plan.complete) == (True, 5, True)


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_stored_plan_keeps_its_own_times(suffix, tmp_path):
    day = acofast.Instance(coords=[[0, 0], [10, 0], [20, 0]], ready=[0, 0, 100], due=[999, 60, 999])
    solved(day, depart="early", initial=[[1, 2]]).save(path := tmp_path / f"plan.{suffix}")
    (route,) = solved(day, initial=path, now=15).plan.routes
    assert (route.departure, route.stops[0].start) == (0, 10)


@pytest.mark.parametrize("seed", range(40))
def test_random_days_keep_their_past(seed):
    day, dice = Trial.of(seed, customers=8).day, random.Random(seed)
    known = {node for node in day.customers if dice.random() < 0.7}
    known |= {end for s in day.shipments for end in (s.pickup, s.delivery)}
    earlier = solved(subset(day, sorted(known))).plan
    balance = {"balance": "stops", "balance_cost": 50}
    options = [{}, {"margin": 5}, balance, balance | {"balance_fleet": "all"}][seed % 4]
    for now in sorted(dice.uniform(0, 100) for _ in range(2)):
        plan = solved(day, initial=earlier, now=now, **options).plan
        assert past(plan, now) == pytest.approx(past(earlier, now))
        earlier = plan
