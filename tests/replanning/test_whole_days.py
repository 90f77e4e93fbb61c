"""Whole days on which things go wrong, replanned five times through every form of file."""

import math
import random
from collections import Counter

import acofast
import pytest
from acofast.model.errands import Errand
from acofast.model.subset import subset

RULES = ["", "returns", "shipments", "reloads,releases", "breaks,paid-time", "windows,rests"]
RULES += ["shipments,returns,reloads,breaks,paid-time,soft-windows"]
QUICK = {"generations": 12, "threads": 1, "params": {"ants": 60}}


def some_day(seed):
    day = acofast.generate(24, seed=seed, rules=RULES[seed % len(RULES)])
    if seed % 3 == 1:
        legs = [
            day.lengths(day.fleet[0], node, range(len(day.ids))) for node in range(len(day.ids))
        ]
        day = day.replace(distances=legs, strict=False)
    return day.replace(vehicles=8) if len(day.fleet) == 1 else day


def news_at(now, plan, day, dice):
    out = [
        route for route in plan.routes if route.departure < now < route.finish and not route.broken
    ]
    news = {"late": {}, "broken": [], "actuals": {}, "positions": {}}
    for route in out:
        fresh = [s for s in route.stops if not s.outcome and s.departure < now and s.id in day.ids]
        draw = dice.random()
        if draw < 0.12:
            news["broken"].append(route.vehicle)
        elif draw < 0.3:
            news["late"][route.vehicle] = dice.uniform(1, 60)
        elif draw < 0.4:
            news["positions"][route.vehicle] = dice.choice(day.coords[1:]) * (1 + 1e-5)
        elif draw < 0.7 and fresh:
            news["actuals"][fresh[-1].id] = {"outcome": "failed"}
        elif draw < 0.8 and fresh:
            left = dice.uniform(fresh[-1].departure, now)
            news["actuals"][fresh[-1].id] = {"actual_departure": left}
    return news


def assert_the_past_stays(before, after):
    """All that the earlier plan had as over when it was made."""
    routes = {route.vehicle: route for route in after.routes}
    for old in (route for route in before.routes if route.departure < before.now):
        over = [(v.id, v.arrival, v.start) for v in old.visits if v.departure < before.now]
        new = routes[old.vehicle]
        assert new.departure == pytest.approx(old.departure)
        assert [v.id for v in new.visits[: len(over)]] == [name for name, *_ in over]
        for visit, (_, *times) in zip(new.visits, over, strict=False):
            assert [visit.arrival, visit.start] == pytest.approx(times)


def assert_nothing_new_is_past(before, after):
    for route in after.routes:
        old = next((r for r in before.routes if r.vehicle == route.vehicle), None)
        known = {visit.id for visit in old.visits} if old else set()
        assert old or route.departure >= after.now
        for visit in (visit for visit in route.visits if visit.start < after.now - 1e-6):
            errand = Errand.named(visit.id)
            assert visit.id in known or (errand.kind == "failed" and errand.subject in known)


def assert_goods_are_accounted_for(day, plan):
    """Follows each order's goods through the plan's own rows, in the order of time."""
    served = Counter(s.id for route in plan.routes for s in route.stops if not Errand.named(s.id))
    left_out = Counter(order.id for order in plan.unserved if not Errand.named(order.id))
    assert served + left_out == Counter(day.ids[day.depots :])
    senders = {day.ids[s.delivery]: day.ids[s.pickup] for s in day.shipments}
    for node, name in enumerate(day.ids):
        if name in senders or day.demand[node].any():
            assert_one_journey(name, senders.get(name), plan)


def assert_one_journey(name, sender, plan):
    rides = []
    for route in plan.routes:
        departures = [route.departure, *(reload.departure for reload in route.reloads)]
        ends = [*(reload.arrival for reload in route.reloads), route.finish]
        delivered = {stop.trip for stop in route.stops if stop.id == name}
        for trip in delivered | {spare.trip for spare in route.undelivered if spare.id == name}:
            stops = [stop for stop in route.stops if stop.trip == trip]
            taken = [s for s in stops if s.id == sender or s.id.startswith(f"{name} (fetch from")]
            source = taken[0].id if taken else "depot"
            end = "depot" if trip <= len(route.reloads) or not route.broken else route.vehicle
            loaded = taken[0].start if taken else departures[trip - 1]
            rides.append(
                (loaded, source, "delivered" if trip in delivered else end, ends[trip - 1])
            )
    where, since = sender or "depot", -math.inf
    for loaded, source, end, time in sorted(rides):
        is_from_stock = plan.stock and source == "depot" and not sender
        assert is_from_stock or source in (where, f"{name} (fetch from {where})"), (name, rides)
        assert is_from_stock or source != "depot" or loaded >= since - 1e-6, (name, rides)
        where, since = end, time


@pytest.mark.parametrize("seed", [*range(28), 76, 90, 102, 139])
def test_no_goods_are_lost_and_the_past_never_changes(seed, tmp_path):
    whole, dice = some_day(seed), random.Random(seed)
    paired = {end for s in whole.shipments for end in (s.pickup, s.delivery)}
    comes = {
        node: 0 if node in paired else dice.choice([0] * 9 + [1, 2, 3, 4])
        for node in whole.customers
    }
    day = subset(whole, [node for node in comes if not comes[node]])
    result = acofast.solve(day, **QUICK)
    first, last = (
        min(r.departure for r in result.plan.routes),
        max(r.finish for r in result.plan.routes),
    )
    stock = dice.random() < 0.3
    for turn, now in enumerate(sorted(dice.sample(range(int(first) + 1, int(last)), 5)), start=1):
        day, before = subset(whole, [node for node in comes if comes[node] <= turn]), result.plan
        result.save(path := tmp_path / f"{turn}.{dice.choice(['json', 'csv', 'csv', 'xlsx'])}")
        news = news_at(now, before, day, dice) | {
            "stock": stock,
            "change_cost": dice.choice([None, 0]),
        }
        result = acofast.solve(day, initial=dice.choice([path, result]), now=now, **news, **QUICK)
        plan = result.plan
        if before.now is not None:
            assert_the_past_stays(before, plan)
        assert_nothing_new_is_past(before, plan)
        assert_goods_are_accounted_for(day, plan)
        for route in plan.routes:
            times = [
                route.departure,
                *(t for v in route.visits for t in (v.arrival, v.start, v.departure)),
            ]
            assert [*times, route.finish] == pytest.approx(sorted([*times, route.finish]))
        result.save(saved := tmp_path / f"check.{dice.choice(['json', 'csv', 'xlsx'])}")
        for form in saved, plan:
            again = acofast.check(day, form)
            assert (again.cost, again.violations) == (pytest.approx(plan.cost), plan.violations)
