"""Sheets as businesses keep them. Each folder of `cases` shows one habit."""

from math import inf
from pathlib import Path

import acofast
import numpy as np
import pytest
from acofast import Break, Shipment
from sheet_samples import planned, said, warned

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
# The same for exports of order systems.
READINGS += [
    (
        "brazil-real/orders.csv",
        FLEET | {"depot": "CD"},
        {"distance_cost": [2.5], "capacity": [3000]},
        [],
    ),
    (
        "break-after-cell/orders.csv",
        FLEET,
        {
            "break_after": [inf, 270],
            "break_length": [0, 45],
            "breaks": [(Break(30, (690, 810)),), ()],
        },
        [],
    ),
    (
        "coordinate-headings/orders.csv",
        {},
        {"geographic": True, "coords": [50.85, 4.35, 50.87, 4.38, 50.82, 4.31]},
        ["priority=Priority", "Scheduled Date holds times"],
    ),
    ("date-window-no-warning/orders.csv", {"capacity": None}, {"due": [1080, 500, 500]}, []),
    ("dated-break/orders.csv", FLEET, {"breaks": [(Break(30, (720, 780)),)]}, []),
    (
        "fleet-start-coordinates/orders.csv",
        FLEET,
        {
            "start": [1, 2],
            "coords": [52.5, 13.4, 52.55, 13.3, 52.45, 13.5, 52.52, 13.41, 52.48, 13.35],
        },
        [],
    ),
    ("fleet-total-unlabelled/orders.csv", FLEET, {"count": [2, 1]}, []),
    ("lon-lat-heading/orders.csv", {}, {"coords": [48.8566, 2.3522, 48.87, 2.33, 48.84, 2.31]}, []),
    ("no-depot-row/visits.csv", {"capacity": None}, {"depots": 1}, ["SO-1 (row 2)"]),
    ("no-depot-row/orders.csv", {"depot": "47.1, 9.5"}, {"demand": [0, 100, 50, 70]}, []),
    (
        "one-row-shipment/orders.csv",
        {},
        {"shipments": (Shipment(1, 2, 2, id="J1"), Shipment(3, 4, 1, id="J2"))},
        [],
    ),
    (
        "opening-hours-days/orders.csv",
        {},
        {"windows": ((), ((600, 840), (1020, 1200)), (), ()), "due": [1080, 1200, 1020, inf]},
        [],
    ),
    ("order-lines/orders.csv", {}, {"ids": ("depot", "SO1", "SO2"), "demand": [0, 10, 3]}, []),
    ("pickup-flag/orders.csv", {}, {"pickup": [0, 0, 1, 1]}, ["type=Pickup"]),
    ("pickup-flag/orders.csv", {"columns": {"type": "Pickup"}}, {"pickup": [0, 0, 20, 50]}, []),
    (
        "routific-types/orders.csv",
        FLEET,
        {"name": ["Driver 1", "Driver 2"], "skills": [set(), {"fridge"}]},
        ["priority=Priority"],
    ),
    (
        "rules-in-columns/orders.csv",
        FLEET,
        {},
        [
            "Position in route",
            "Same vehicle as",
            "skills=Temp",
            "Visits per week",
            "Allowed days",
            "fixed_vehicle=Route",
            "fixed_vehicle=Driver",
            "skills=Fridge",
        ],
    ),
    (
        "ship-date-wins/orders.csv",
        {"date": "2027-03-02"},
        {"ids": ("depot", "A")},
        ["date=Ship date"],
    ),
    ("slot-label/orders.csv", {}, {"ready": [420, 480, 720], "due": [1140, 720, 1020]}, []),
    ("tab-by-date/day.xlsx", {"date": "2027-03-02"}, {"ids": ("depot", "B")}, []),
    (
        "tab-customers-not-orders/day.xlsx",
        {},
        {"ids": ("depot", "SO1", "SO2"), "demand": [0, 100, 200], "due": [1080, 720, 900]},
        [],
    ),
    (
        "tab-depots/day.xlsx",
        {"capacity": None},
        {"ids": ("Main", "A", "B"), "due": [1080, 720, 900]},
        [],
    ),
    (
        "type-heading-french/orders.csv",
        FLEET,
        {"ids": ("Dépôt", "C1", "C2", "C3"), "demand": [0, 120.5, 0, 30], "pickup": [0, 0, 80, 0]},
        [],
    ),
    ("type-return/orders.csv", {}, {"demand": [0, 40, 0, 0], "pickup": [0, 0, 30, 20]}, []),
    ("unit-column/orders.csv", {"capacity": 1000}, {"demand": [0, 600, 800, 0.5, 408.233133]}, []),
    (
        "weekday-hours/orders.csv",
        {"columns": {"demand": "Cases"}},
        {"due": [1080, inf, 720]},
        ["closed on this day, and stay unserved: Inn"],
    ),
    (
        "weight-per-unit/orders.csv",
        {"capacity": {"weight": 500, "demand": inf}},
        {"demand": [0, 0, 20, 500, 16, 400]},
        [],
    ),
    ("yes-no-skills/orders.csv", FLEET, {"skills": [set(), {"refrigerated", "tail lift"}]}, []),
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


@pytest.mark.parametrize(
    ("path", "options", "vehicles"),
    [
        ("yes-no-skills/orders.csv", FLEET, {"A": "reefer", "B": "reefer"}),
        ("routific-types/orders.csv", FLEET, {"1": "Driver 2", "2": "Driver 2"}),
        (
            "rules-in-columns/orders.csv",
            FLEET | {"columns": {"skills": "Temp"}},
            dict.fromkeys("ABC", "Van 2"),
        ),
        ("weekday-hours/orders.csv", {}, {"Shop": "1"}),
    ],
)
def test_the_plan_keeps_the_rule(read, path, options, vehicles):
    assert planned(read(path, **options)) == vehicles


def test_a_negative_leg_from_osrm_is_mended(read):
    mended, good = (
        read("osrm-negative/orders.csv", distances=n) for n in ("table.json", "good.json")
    )
    assert mended == good
    assert "-0.3 from a to b" in said(mended)


def test_a_fleets_own_columns_reach_its_vehicles(read):
    luton = read("tuesday/tuesday.csv", fleet="vans.csv").fleet[0]
    assert dict(luton.extras) == {"Driver": "Driver A", "Registration": "AB12 CDE"}
