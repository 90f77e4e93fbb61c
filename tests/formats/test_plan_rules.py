"""Stored plans of days with returns, shipments, reloads and breaks, and their times."""

import csv
import dataclasses
import json
import math
import random
from pathlib import Path

import acofast
import pytest
from acofast import Break, Instance, VehicleType, checking
from acofast.api import saving
from acofast.formats.plans.loading import load_plan
from acofast.model.clock import Clock
from acofast.replanning.resuming import Resumption
from output_samples import full_day, mixed_day

FIXTURES = Path(__file__).parents[1] / "fixtures"
FULL = full_day()
WITH_TIMES = [".json", ".csv", ".xlsx"]
CLOCKS = [
    Clock(),
    Clock(kind="clock", pattern="h:mm A"),
    Clock(kind="clock", pattern="HH:mm:ss"),
    Clock(kind="datetime", origin="2027-03-02", pattern="MM/DD/YYYY HH:mm"),
]


def saved(instance, plan, path):
    saving.save(instance, plan, None, path)
    return path


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write(rows, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def begun(instance, path, now):
    stored = load_plan(path, instance)
    resumption = Resumption(instance, stored, now, stored.terms)
    return resumption.day().begun, resumption.notes


@pytest.mark.parametrize("suffix", [".sol", *WITH_TIMES])
def test_reloads_read_back(tmp_path, suffix):
    FULL.save(tmp_path / f"plan{suffix}")
    assert acofast.check(FULL.instance, tmp_path / f"plan{suffix}") == FULL.plan


@pytest.mark.parametrize(
    ("name", "day"),
    [
        *((f"plan-format-2{suffix}", FULL) for suffix in WITH_TIMES),
        ("plan-format-1.xlsx", mixed_day()),
    ],
)
def test_each_format_is_still_read(name, day):
    assert acofast.check(day.instance, FIXTURES / name) == day.plan


def test_only_a_new_rule_makes_format_2(tmp_path):
    for day, version in (mixed_day(), 1), (FULL, 2):
        plan = acofast.check(day.instance, day.plan, margin=5, depart="early")
        record = json.loads(saved(day.instance, plan, tmp_path / "p.json").read_text())
        rows = rows_of(saved(day.instance, plan, tmp_path / "p.csv"))
        assert {record["format"], *(int(row["format"]) for row in rows)} == {version}


def test_json_holds_every_rule(tmp_path):
    FULL.save(tmp_path / "plan.json")
    record = json.loads((tmp_path / "plan.json").read_text())
    promised = json.loads((FIXTURES / "plan-format-2.json").read_text())
    for part in (lambda r: r, lambda r: r["routes"][0], lambda r: r["routes"][0]["stops"][1]):
        assert part(promised).keys() <= part(record).keys()
    assert record["costs"] == {"distance": 230, "duration": 102, "lateness": 30, "prizes": 7}
    van, lorry = record["routes"]
    seen = [(s["load"], s["trip"], s["late"], s.get("partner")) for s in van["stops"]]
    assert seen == [([2], 1, 0, None), ([5], 1, 0, "Lab"), ([2], 1, 0, "Mill"), ([0], 2, 15, None)]
    assert [(r["after"], r["id"], r["load"]) for r in van["reloads"]] == [(3, "Yard", [8])]
    pauses = [(b["id"], b["start_text"], b["driven"]) for b in van["breaks"] + lorry["breaks"]]
    assert pauses == [("Lunch", "10:20", 6), (None, "09:00", 60)]


def test_csv_and_geojson_hold_every_rule(tmp_path):
    rows = rows_of(saved(FULL.instance, FULL.plan, tmp_path / "plan.csv"))
    names = ("stop", "trip", "late", "collected", "load_left", "shipment_end")
    assert [",".join(row[name] for name in names) for row in rows[2:7]] == [
        "2,1,0,3,5,pickup",
        "3,1,0,0,2,delivery",
        "reload,2,,8,8,",
        "4,2,15,0,0,",
        "break,2,,,0,",
    ]
    costs = (float(c) for row in rows for name, c in row.items() if name.startswith("cost_") and c)
    assert sum(costs) == FULL.plan.cost
    path = saved(FULL.instance, FULL.plan, tmp_path / "plan.geojson")
    features = [feature["properties"] for feature in json.loads(path.read_text())["features"]]
    assert (features[0]["trips"], features[0]["cost_lateness"]) == (2, 30)
    assert [f["departure_text"] for f in features if f["role"] == "reload"] == ["09:25"]
    assert [f["id"] for f in features if f.get("shipment") == "S1"] == ["Mill", "Lab"]


@pytest.mark.parametrize("suffix", WITH_TIMES)
def test_a_cancelled_order_does_not_move_the_morning(tmp_path, suffix):
    path = saved(FULL.instance, FULL.plan, tmp_path / f"plan{suffix}")
    ids = [name.replace("Inn", "New") for name in FULL.instance.ids]
    day, notes = begun(FULL.instance.replace(ids=ids), path, 9 * 60 + 10)
    van, lorry = day.routes[1], day.routes[2]
    assert (van.departure, van.visits, notes) == (480, (2, 3, 0), [])
    assert van.starts == pytest.approx((505, 520, 555), abs=0 if suffix == ".json" else 0.5)
    assert [(pause.start, pause.driven) for pause in lorry.pauses] == [(540, 60)]


def test_times_are_derived_again_from_where_a_route_was_edited(tmp_path):
    rows = rows_of(saved(FULL.instance, FULL.plan, tmp_path / "plan.csv"))
    rows[0]["vehicle"] = "VAN"
    rows[1] |= {"start": "08:12", "departure": "08:17"}  # as the driver rang in
    rows.insert(2, dict.fromkeys(rows[0], "") | {"vehicle": "Van", "id": "Kiosk"})
    day, (note,) = begun(FULL.instance, write(rows, tmp_path / "plan.csv"), 8 * 60 + 20)
    assert day.routes[1].visits == (1, 6)
    drive, lunch = math.hypot(300, 10), 30
    assert day.routes[1].starts == pytest.approx((492, 497 + drive + lunch), abs=0.5)
    assert "vehicle Van" in note
    FULL.save(tmp_path / "plan.sol")
    day, (note,) = begun(FULL.instance, tmp_path / "plan.sol", 500)
    assert day == checking.begun_by(FULL.instance, FULL.plan, 500)
    assert "no times" in note


@pytest.mark.parametrize("seed", range(12))
def test_a_replanned_day_reads_back_with_its_terms_and_times(tmp_path, seed):
    """Each deadline is met in its last moment, so a time that is rounded up would break it."""
    dice, suffix = random.Random(seed), WITH_TIMES[seed % 3]
    van = VehicleType(count=1, reloads=1, shift_start=1380.3, breaks=Break(20, (1400, 1500)))
    coords = [(dice.uniform(0, 30), dice.uniform(0, 30)) for _ in range(9)]
    instance = Instance(coords=coords, fleet=[van], service=[0] + [3.3] * 8, clock=CLOCKS[seed % 4])
    routes = [[1, 2, 3, 4, 0, 5, 6, 7, 8]]
    morning = acofast.check(instance, routes, depart="early")
    instance = instance.replace(due=[math.inf, *(s.start for s in morning.routes[0].stops)])
    now = dice.randrange(1400, 1500)
    under_way = instance.replace(begun=checking.begun_by(instance, morning, now))
    plan = acofast.check(under_way, routes, depart="early")
    assert plan.feasible
    path = saved(under_way, plan, tmp_path / f"plan{suffix}")

    earlier_start = instance.replace(fleet=[dataclasses.replace(van, shift_start=1300)])
    stored = load_plan(path, earlier_start)
    assert (stored.now, stored.depart, stored.margin) == (now, "early", None)
    day, notes = begun(earlier_start, path, now)
    again = acofast.check(earlier_start.replace(begun=day), routes, depart="early")
    assert (again.violations, notes) == ((), [])
    starts = [[stop.start for stop in each.routes[0].stops] for each in (plan, again)]
    assert starts[1] == pytest.approx(starts[0], abs=1e-6 if suffix == ".json" else 1)


def test_a_sheet_with_totals_is_read_without_them(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("vehicle,id,format\nVan,Inn,2\nVan,Subtotal,4\nVan Total,1,6\nTotal,,8\n")
    assert load_plan(path, FULL.instance).routes == {1: ["Inn"]}


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_stored_break_is_known_though_an_earlier_one_was_skipped(suffix, tmp_path):
    breaks = [acofast.Break(5, (0, 99), skippable=True), acofast.Break(2, (30, 31))]
    day = acofast.Instance(coords=[[0, 0], [10, 0]], fleet=[acofast.VehicleType(breaks=breaks)])
    earlier = acofast.solve(day.replace(due=[99, 12]), generations=1, threads=1)
    earlier.save(path := tmp_path / f"plan.{suffix}")
    (route,) = begun(day, path, 40)[0].routes.values()
    assert [(pause.index, pause.start) for pause in route.pauses] == [(1, 30)]
