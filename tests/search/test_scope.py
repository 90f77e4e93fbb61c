"""A `Scope` narrows a search to some orders and vehicles, and caps every route."""

from math import inf

import acofast
import pytest
from acofast import VehicleType
from acofast.search.algorithms.base import Search
from acofast.search.algorithms.focused import FOCUSED
from acofast.search.control.progress import Limits, Progress
from acofast.search.native import Handover, Scope

CROSS = acofast.Instance(coords=[[0, 0], [0, 10], [10, 0], [0, -10], [-10, 0]], vehicles=6)
DAYS = {"plain": CROSS, "with rules": CROSS.replace(priority=[0, 1, 2, 3, 4])}


@pytest.fixture(params=DAYS)
def day(request):
    return DAYS[request.param]


def searched(day, **scope):
    handover = Handover(day, objective="distance", rounding="exact", scope=Scope(**scope))
    search = Search(
        problem=handover.problem,
        customers=len(day.customers),
        objective="distance",
        seed=1,
        threads=1,
        initial=None,
        progress=Progress(Limits(generations=10)),
    )
    plan = acofast.check(day, handover.numbered(FOCUSED.run(search, FOCUSED.defaults)))
    assert not plan.violations
    return plan


def test_the_orders_in_scope_are_served_whatever_their_prizes_and_no_others(day):
    plan = searched(day.replace(prize=[inf, 1, 999, 1, inf]), orders=frozenset({1, 3}))
    assert [order.node for order in plan.unserved] == [2, 4]


def test_the_vehicles_in_scope_keep_their_numbers(day):
    day = day.replace(fleet=[VehicleType(count=3), VehicleType(count=10**6, fixed_cost=1)])
    plan = searched(day, vehicles=frozenset({2, 3, 4, 900}), max_stops=1)
    assert [route.number for route in plan.routes] == [2, 3, 4, 900]


@pytest.mark.parametrize("cap", [{"max_stops": 2}, {"max_duration": 35}, {"max_distance": 35}])
def test_a_cap_holds_for_every_route(day, cap):
    assert [len(route) for route in searched(day, **cap).routes] == [2, 2]


@pytest.mark.parametrize("field", ["max_stops", "max_duration", "max_distance"])
def test_a_cap_does_not_lift_a_vehicles_own_limit(day, field):
    day = day.replace(fleet=[VehicleType(**{field: 1 if field == "max_stops" else 20})])
    assert searched(day, **{field: 99}).vehicles == 4
