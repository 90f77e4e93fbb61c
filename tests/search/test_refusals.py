"""The paper's algorithms name each rule that they cannot model, rather than ignore it."""

from math import inf

import acofast
import pytest
from acofast import Break, Profile, Shipment, VehicleType
from acofast.model.begun import Begun
from acofast.model.features import Feature
from acofast.model.fields import ORDER_FIELDS, VEHICLE_FIELDS
from acofast.search.algorithms import ALGORITHMS

DAY = acofast.Instance(coords=[[0, 0], [3, 4], [6, 8]], due=100)
OTHERS = [name for name in ALGORITHMS if name != "focused"]


def vans(**fields):
    return {"fleet": [VehicleType(name="van", **fields)]}


RULES = [
    ("returns", {"pickup": [0, 1, 0]}),
    ("shipments", {"shipments": [Shipment(1, 2)]}),
    ("a longest ride", {"shipments": [Shipment(1, 2, max_ride=9)]}),
    ("release times", {"release": 5}),
    ("several windows", {"windows": [None, [(0, 9), (20, 29)], None]}),
    ("soft deadlines", {"late_cost": 1, "max_late": [0, 5, inf]}),
    ("setup times", {"setup": 2, "place": [0, 1, 1]}),
    ("priorities", {"priority": [0, 1, 2]}),
    ("fixed to a vehicle", {"fixed_vehicle": "1"}),
    ("whose place is unknown", {"unlocated": ["", "", "no such street"]}),
    ("times by vehicle type", {"service_by_type": {"van": 3}, **vans()}),
    ("times by vehicle type", {"setup_by_type": {"van": 3}, **vans()}),
    ("start at their first stop", vans(starts_anywhere=True)),
    ("reloads", vans(reloads=1, reload_at=0)),
    ("a reload time", vans(reloads=1, reload_time=5)),
    ("breaks", vans(breaks=[Break(5)])),
    ("breaks after so much driving", vans(break_after=8, break_length=2)),
    ("a limit on driving time", vans(max_driving=50)),
    ("costs for time", vans(duration_cost=1)),
    ("costs for time", vans(driving_cost=1)),
    ("costs for time", vans(service_cost=1)),
    ("travel profiles", {"profiles": {"slow": Profile(speed=0.5)}, **vans(profile="slow")}),
    ("speed factors", vans(speed_factor=2)),
    ("a day that has begun", {"begun": Begun(5, {})}),
]


@pytest.mark.parametrize(("name", "changes"), RULES)
def test_each_rule_is_refused_by_name(name, changes):
    for algorithm in OTHERS:
        with pytest.raises(acofast.InputError, match=f"cannot model .*{name}"):
            acofast.solve(DAY.replace(**changes), algorithm=algorithm)


def test_no_declared_rule_is_missing_from_the_list():
    fields = [*ORDER_FIELDS.values(), *VEHICLE_FIELDS.values()]
    declared = {field.feature for field in fields if field.format > 1} - {None}
    assert all(any(name in Feature(rule) for name, _ in RULES) for rule in declared)


@pytest.mark.parametrize(
    ("options", "task"), [({"balance": "stops"}, "balance"), ({"now": 5}, "replan a day")]
)
def test_options_that_need_warm_starts_are_refused(options, task):
    for algorithm in OTHERS:
        with pytest.raises(acofast.InputError, match=f"{algorithm} cannot {task}"):
            acofast.solve(DAY, algorithm=algorithm, **options)
