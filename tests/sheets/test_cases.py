"""Sheets as businesses keep them. Each folder of `cases` shows one habit."""

from math import inf
from pathlib import Path

import acofast
import numpy as np
import pytest
from acofast import Break
from sheet_samples import said, warned

CASES = Path(__file__).parent / "cases"
FLEET = {"fleet": "fleet.csv"}
FOUR_WINDOWS = {"ready": [360, 480, 480, 840, 840], "due": [1020, 600, 600, 960, 960]}
ONE_WINDOW = {"due": [inf, inf, inf, inf, 960]}
UNCONVERTED = {"distances": [0, 4, 3]}

# The file, its options, what the instance must hold, and the words of each warning.
READINGS = [
    ("amount-money/orders.csv", {}, {"demand": [0, 60, 60, 60, 60]}, ["Cases was taken"]),
    (
        "cp932-garbled/orders.csv",
        {"encoding": "cp932", "capacity": 2000},
        {"service": [0, 10, 5, 15]},
        [],
    ),
    ("date-column/orders.xlsx", {}, {"date": None}, ["2 different days"]),
    (
        "date-column/orders.xlsx",
        {"date": "2027-03-01"},
        {"ids": ("depot", "A2", "A4"), "date": "2027-03-01"},
        [],
    ),
    ("depot-names/c03-depot1-depot2.csv", {}, {"depots": 2}, ["depots are depot1"]),
    ("depot-names/c03-depot-last.csv", {}, {"demand": [0, 4, 3, 5, 2, 6, 4]}, ["is Main Depot"]),
    (
        "dot-times-h/orders.csv",
        {"time_unit": "h"},
        {"ready": [360, 510], "service": [0, 10]},
        ["as 09:45"],
    ),
    ("dot-times-h/orders.csv", {"time_unit": "clock"}, {"due": [1020, 585]}, []),
    ("dup-cust/orders.csv", {}, {"ids": ("depot", "5001", "5002")}, []),
    ("fleet-amount-traceback/orders.csv", FLEET, {"count": [3], "capacity": [12]}, []),
    (
        "fleet-break/orders.csv",
        FLEET,
        {"shift_start": [600, 600], "max_duration": [240, 240], "breaks": [(Break(30),)] * 2},
        ["In workshop", "no window"],
    ),
    ("fleet-cost-mile/orders.csv", FLEET, {"distance_cost": [1.6 / 1.609344]}, []),
    ("fleet-footer-row/orders.csv", FLEET, {"count": [2], "capacity": [30]}, ["row 4"]),
    ("fleet-lbs-kg/orders.csv", FLEET, {"capacity": [997.903214]}, []),
    (
        "fleet-row-per-vehicle/c02.csv",
        {"fleet": "c02-fleet2.csv"},
        {"name": ["11", "12"], "category": ["Van", "Van"], "count": [1, 1]},
        ["is_frozen holds yes and no"],
    ),
    (
        "fleet-sheet-day/orders.xlsx",
        {"fleet": "fleet.xlsx", "sheet": "Tuesday"},
        {"capacity": [10]},
        [],
    ),
    (
        "fleet-sheet-day/orders.xlsx",
        {"fleet": "fleet.xlsx", "sheet": "Tuesday", "fleet_sheet": "monday"},
        {"capacity": [40]},
        [],
    ),
    ("fleet-total-row/orders.csv", FLEET, {"count": [2, 1], "capacity": [30, 20]}, []),
    ("fleet-vehicle-number/orders.csv", FLEET, {"name": ["12", "14"], "count": [1, 1]}, []),
    (
        "french-colis/orders.csv",
        {},
        {"ready": [360, 480, 840], "due": [1080, 630, 960], "service": [0, 15, 15]},
        [],
    ),
    ("from-to-dash/orders.csv", {}, {"ready": [360, -inf, -inf, -inf, 900]}, []),
    ("hidden-rows/orders.xlsx", {}, FOUR_WINDOWS, ["rows 4, 5 are hidden"]),
    ("hidden-rows/orders.xlsx", {"hidden": "read"}, FOUR_WINDOWS, []),
    ("hidden-rows/orders.xlsx", {"hidden": "skip"}, {"ids": ("depot", "A1", "A4")}, []),
    (
        "json-matrix-km/orders.csv",
        {"distances": "ors.json"},
        {"distances": [0, 2.89, 4.64, 3.92]},
        [],
    ),
    (
        "json-matrix-km/orders.csv",
        {"distances": "good.json"},
        {"distances": [0, 2.8912, 4.64, 3.9189]},
        [],
    ),
    ("late-penalty/orders.csv", {}, {"prize": [inf] * 5}, ["Penalty (late) is not used"]),
    (
        "matrix-half-zero/orders.csv",
        {"distances": "m.csv"},
        UNCONVERTED,
        ["both halves", "straight line"],
    ),
    (
        "matrix-title-miles/orders.csv",
        {"distances": "m.csv"},
        {"distances": [0, 6.437376, 4.828032]},
        [],
    ),
    (
        "matrix-two-tabs/orders.csv",
        {"distances": "roads.xlsx", "durations": "roads.xlsx"},
        UNCONVERTED | {"durations": [0, 25, 20]},
        [],
    ),
    ("merged-windows/orders.xlsx", {}, FOUR_WINDOWS, []),
    ("military/orders.csv", {}, {"ready": [360, *[510] * 4], "due": [1020, *[540] * 4]}, []),
    ("night-cross/orders.csv", {}, {"ready": [1320, 1380, 1500], "due": [1800, 1500, 1620]}, []),
    ("night-ready-only/orders.csv", {}, {"ready": [1320, 1380, 1680, -inf]}, []),
    ("one-workbook/day.xlsx", {"fleet": "day.xlsx"}, {"count": [2], "capacity": [40]}, []),
    ("one-workbook/day.xlsx", {"capacity": None}, {"count": [2], "capacity": [40]}, []),
    (
        "pickup-weight/orders.csv",
        {},
        {"demand": [0, 10, 10, 10, 10], "pickup": [0, 35, 35, 0, 35]},
        [],
    ),
    ("second-window/orders.csv", {}, {"windows": ((), ((480, 720), (840, 1020)))}, []),
    ("service-hrs/orders.csv", {}, {"service": [0, 30, 90]}, []),
    ("service-mmss/orders.csv", {}, {"service": [0, 5.5, 4]}, []),
    ("service-unknown2/orders.csv", {}, {"service": [0, 20, 20]}, []),
    ("slot-any/orders.csv", {}, ONE_WINDOW, []),
    ("tab-thousands/orders.csv", {"capacity": 2000}, {"demand": [0, 1250, 980, 1100]}, []),
    (
        "tuesday/tuesday.csv",
        {"fleet": "vans.csv"},
        {"date": "2027-03-02", "name": ["Luton", "Fridge", "Transit", "Spare"]},
        ["column Priority", "00118 (row 20)"],
    ),
    ("two-row-header/orders.xlsx", {}, FOUR_WINDOWS | {"geographic": True}, []),
    ("units-cells/orders.csv", {}, {"demand": [0, 12, 7.5], "service": [0, 10, 5]}, []),
    ("xy-degrees/orders.csv", {}, {"geographic": False}, ["look like degrees"]),
    ("xy-degrees/orders.csv", {"columns": {"lon": "X", "lat": "Y"}}, {"geographic": True}, []),
    ("zero-two/orders.csv", {}, {}, ["A2 (row 4), A3 (row 5)"]),
]


@pytest.fixture
def read(monkeypatch):
    def read(path, **options):
        monkeypatch.chdir((CASES / path).parent)
        given = options if "fleet" in options else {"capacity": 100} | options
        return acofast.read(Path(path).name, **given)

    return read


def held(instance, name):
    """An attribute of each vehicle type, the legs from the depot, or an attribute of the day."""
    if name != "ids" and hasattr(instance.fleet[0], name):
        return [
            kind.capacity[0] if name == "capacity" else getattr(kind, name)
            for kind in instance.fleet
        ]
    value = getattr(instance, name)
    if isinstance(value, np.ndarray):
        return (value[0] if name in ("distances", "durations") else value.ravel()).tolist()
    return value


@pytest.mark.parametrize(
    ("path", "options", "right", "warnings"), READINGS, ids=[r[0] for r in READINGS]
)
def test_it_is_read_rightly(read, path, options, right, warnings):
    instance = read(path, **options)
    for name, value in right.items():
        is_figures = isinstance(value, list) and isinstance(value[0], int | float)
        assert held(instance, name) == (pytest.approx(value) if is_figures else value), name
    assert len(warned(instance)) == len(warnings), warned(instance)
    for words, warning in zip(warnings, warned(instance), strict=True):
        assert words in warning


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("cp932-garbled/orders.csv", "line 2: .* As cp932 it reads .* --encoding"),
        (
            "xlsx-formula-zero/orders.xlsx",
            r"row 4 \(c3\), column demand: .* formula with no result",
        ),
    ],
)
def test_it_is_refused_by_its_cause(read, path, words):
    with pytest.raises(acofast.InputError, match=words):
        read(path)


def test_a_negative_leg_from_osrm_is_mended(read):
    mended, good = (
        read("osrm-negative/orders.csv", distances=n) for n in ("table.json", "good.json")
    )
    assert mended == good
    assert "-0.3 from a to b" in said(mended)


def test_a_fleets_own_columns_reach_its_vehicles(read):
    luton = read("tuesday/tuesday.csv", fleet="vans.csv").fleet[0]
    assert dict(luton.extras) == {"Driver": "Driver A", "Registration": "AB12 CDE"}
