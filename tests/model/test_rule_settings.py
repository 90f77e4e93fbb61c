"""Bad and impossible settings of the rules are named when the instance is made."""

import pickle
from math import inf

import acofast
import pytest
from acofast import Break, InputError, Instance, Profile, Shipment, VehicleType
from random_days import RULES, random_day


def day(**rules):
    return Instance(coords=[[0, 0], [10, 0], [30, 0]], ids=["yard", "cafe", "inn"], **rules)


def vans(**fields):
    return {"fleet": [VehicleType(name="van", count=2, **fields)]}


IMPOSSIBLE = [
    (vans(shift_end=300, breaks=[Break(30, (400, 420))]), "'van': break 1 .* outside the working"),
    (vans(shift_start=60, breaks=[Break(5, (0, 50))]), "outside the working day"),
    (vans(breaks=[Break(30, (90, 99))]) | {"due": [100, inf, inf]}, "outside the working day"),
    (vans(breaks=[Break(30, (10, 20)), Break(5, (15, 25))]), "break 2 .* cannot follow"),
    (vans(breaks=[Break(30, (0, 9), skippable=True), Break(5, (8, 9))], shift_end=20), "break 1"),
    (vans(max_duration=20, breaks=[Break(30)]), "breaks alone span 30"),
    ({"shipments": [Shipment(1, 2, max_ride=19)]}, "cafe: max_ride 19 is shorter than the drive"),
    (
        {"shipments": [Shipment(1, 2)], "ready": [0, 50, 0], "due": [inf, inf, 40]},
        "inn: this delivery closes at 40, before its pickup cafe opens",
    ),
    ({"release": [0, 50, 0], "due": [inf, 40, inf]}, "cafe: release 50 is after the last time"),
    (
        {"shipments": [Shipment(1, 2)], "fixed_vehicle": ["", "van 1", "van 2"], **vans()},
        "Fix both ends to one vehicle",
    ),
]


@pytest.mark.parametrize(("rules", "words"), IMPOSSIBLE)
def test_impossible_settings_are_named_or_else_leave_orders_unserved(rules, words):
    with pytest.raises(InputError, match=words):
        day(**rules)
    plan = acofast.solve(day(**rules, strict=False), generations=2, threads=1).plan
    assert plan.feasible
    assert not plan.complete


@pytest.mark.parametrize(
    "rules",
    [
        vans(shift_end=300, breaks=[Break(30, (400, 420), skippable=True)]),
        vans(shift_end=90, breaks=[Break(30, (60, 70))]),
        {"shipments": [Shipment(1, 2, max_ride=20)]},
        {"shipments": [Shipment(1, 2, max_ride=10)], **vans(speed_factor=2)},
        {"release": [0, 50, 0], "due": [inf, 40, inf], "late_cost": 1},
        {"shipments": [Shipment(1, 2)], "fixed_vehicle": ["", "van", "van 2"], **vans()},
    ],
)
def test_settings_that_only_just_work_are_planned(rules):
    assert acofast.solve(day(**rules), generations=2, threads=1).plan.complete


@pytest.mark.parametrize(
    "rules",
    [
        vans(shift_end=22, breaks=[Break(30, (0, 30), skippable=True), Break(1, (10, 11))]),
        vans(start="anywhere", shift_start=0, breaks=[Break(5, (0, 9))]) | {"ready": [50, 0, 0]},
    ],
)
def test_breaks_that_a_route_can_keep_are_no_contradiction(rules):
    assert acofast.check(day(**rules), [[1]]).feasible
    assert acofast.check(day(**rules), []).unserved[0].kind == "did_not_fit"


@pytest.mark.parametrize(
    ("tea", "shift_end", "order"),
    [
        (Break(15, id="tea"), inf, ["lunch", "tea"]),
        (Break(15, (100, 235), id="tea"), inf, ["lunch", "tea"]),
        (Break(15, (100, 235), id="tea"), 240, ["tea", "lunch"]),
        (Break(15, (100, 120), id="tea"), inf, ["tea", "lunch"]),
        (Break(15, (100, 120), skippable=True, id="tea"), inf, ["tea", "lunch"]),
    ],
)
def test_breaks_are_sorted_only_if_their_order_cannot_be_kept(tea, shift_end, order):
    van = VehicleType(breaks=[Break(30, (200, 260), id="lunch"), tea], shift_end=shift_end)
    assert [pause.id for pause in van.breaks] == order


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"pickup": [0, -1, 0]}, "cafe: pickup is -1"),
        ({"demand": [[0, 0]] * 3, "pickup": [0, 1, 0]}, "pickup has 1 load dimensions"),
        ({"windows": [None, [(9, 5)], None]}, "cafe: a window ends at 5"),
        ({"windows": [None, "8-10", None]}, "cafe: windows is '8-10'"),
        ({"windows": [[(0, 5), (9, 99)], None, None]}, "yard: a depot has one window"),
        ({"max_late": [0, 5, 0]}, "cafe: max_late needs a late_cost"),
        ({"priority": [0, 1.5, 0]}, "cafe: priority is 1.5"),
        ({"fixed_vehicle": ["", "van 3", ""], **vans()}, "'van 3' is not in the fleet"),
        ({"service_by_type": {"bike": 3}, **vans()}, "'bike', which is no vehicle type"),
        ({"shipments": [Shipment("cafe", "pub")]}, "has no delivery: 'pub'"),
        ({"shipments": [Shipment(0, 1)]}, "has no pickup"),
        ({"shipments": [Shipment(1, 2), Shipment(2, 1)]}, "and of another"),
        (vans(reloads=1, reload_at=3), "uses depot 3"),
        (vans(profile="bike"), "no profile 'bike'"),
        (vans(breaks=[Break(5, max_load=[1, 2])]), "max_load has 2 load dimensions"),
        (vans(break_after=0.001, break_length=1), "in the unit of the other times"),
        ({"profiles": {"bike": Profile(distances=[[0]])}}, "profile 'bike' has the wrong shape"),
    ],
)
def test_bad_values_are_named(rules, words):
    with pytest.raises(InputError, match=words):
        day(**rules)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"break_after": 270}, "needs a break_length"),
        ({"break_length": 45}, "needs break_after"),
        ({"breaks": [(30, 600)]}, "Break objects"),
        ({"reloads": -1}, "reloads is -1"),
        ({"speed_factor": 0}, "speed_factor is 0"),
    ],
)
def test_bad_vehicle_types_are_named(fields, words):
    with pytest.raises(InputError, match=words):
        VehicleType(**fields)


def test_a_result_with_every_rule_passes_through_a_pickle():
    instance, terms = random_day(2, RULES), {"generations": 5, "threads": 1, "params": {"ants": 9}}
    earlier = acofast.solve(instance, **terms)
    result = acofast.solve(instance, initial=earlier, now=30, balance="stops", **terms)
    assert pickle.loads(pickle.dumps(result)) == result
