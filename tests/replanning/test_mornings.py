"""A dispatcher's mornings, on sheets and the command line."""

import csv
import datetime as dt
import json
import math
import re
import shlex
import shutil
from pathlib import Path

import acofast
import openpyxl
import pytest
from acofast import Break, InputError, Instance, Shipment, VehicleType
from acofast.cli import app
from typer.testing import CliRunner

FIXTURES = Path(__file__).parents[1] / "fixtures" / "replanning"
QUICK = {"generations": 20, "threads": 1}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in a copy of a folder of fixtures."""

    def run(folder, line):
        if not (tmp_path / "orders.csv").exists():
            shutil.copytree(FIXTURES / folder, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)
        words = [word.replace("_", " ") if "Van_" in word else word for word in line.split()]
        quick = ["--generations", "20", "--threads", "1"] * (words[0] == "run")
        result = CliRunner().invoke(app, [*words, *quick], catch_exceptions=False)
        return result.exit_code, result.output

    return run


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def edited(path, new, **cells_by_id):
    """The sheet with cells typed into the first row of each id."""
    table = rows(path)
    for name, cells in cells_by_id.items():
        next(row for row in table if row["id"] == name).update(cells)
    with open(new, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in table for key in row)))
        writer.writeheader()
        writer.writerows(table)


def visits(path, vehicle):
    return [row["id"] for row in rows(path) if row["vehicle"] == vehicle]


def road(*places, **more):
    return Instance(
        coords=[(0, 0), *((x, 0) for x in places)], ids=["depot", *"ABCDEFG"[: len(places)]], **more
    )


def replan(day, routes, now, **news):
    """The new plan, which must check to its own cost."""
    result = acofast.solve(day, initial=acofast.check(day, routes), now=now, **news, **QUICK)
    again = acofast.check(day, result.plan)
    assert (again.cost, again.violations) == (
        pytest.approx(result.plan.cost),
        result.plan.violations,
    )
    return result.plan


def stops(plan):
    return {route.vehicle: [visit.id for visit in route.visits] for route in plan.routes}


BREAKDOWN = "run orders.csv --initial morning.csv --now 8:20 -o new.csv"


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_another_van_fetches_the_goods_of_a_broken_one(run, suffix):
    code, output = run(
        "breakdown", f"{BREAKDOWN} --fleet fleet.csv --broken Van_1 -o out.{suffix} -o out.html"
    )
    assert (code, "3 of 3 served" in output) == (0, True)
    assert visits("new.csv", "Van 1") == [
        "depot",
        "A",
        "Van 1 (broken down)",
        "B (undelivered)",
        "C (undelivered)",
    ]
    rescue = visits("new.csv", "Van 2")
    assert sorted(rescue[1:3]) == ["B (fetch from Van 1)", "C (fetch from Van 1)"]
    assert sorted(rescue[3:5]) == ["B", "C"]
    assert next(row["departure"] for row in rows("new.csv") if row["vehicle"] == "Van 2") == "08:20"
    assert "B: moved from Van 1 at 08:39 to Van 2" in output
    code, output = run("breakdown", f"check orders.csv out.{suffix} --fleet fleet.csv")
    assert (code, "passes" in output) == (0, True)
    page = Path("out.html").read_text()
    assert all(words in page for words in ("What changed", "Now, 08:20", "moved from Van 1"))


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_a_stored_replan_opens_whole(run, suffix):
    stored = f"replanned-format-3.{suffix}"
    code, output = run("breakdown", f"check orders.csv {stored} --fleet fleet.csv")
    assert (code, "3 of 3 served" in output) == (0, True)
    run("breakdown", f"run orders.csv --fleet fleet.csv --initial {stored} --now 8:25 -o new.csv")
    assert visits("new.csv", "Van 1")[:3] == ["depot", "A", "Van 1 (broken down)"]
    assert acofast.diff(stored, "new.csv").by_customer == {}


def test_with_stock_they_are_loaded_again_at_the_depot(run):
    assert run("breakdown", f"{BREAKDOWN} --fleet fleet.csv --broken Van_1 --stock")[0] == 0
    assert sorted(visits("new.csv", "Van 2")) == ["B", "C", "depot", "depot"]
    assert run("breakdown", "check orders.csv new.csv --fleet fleet.csv")[0] == 0
    Path("no-stock.csv").write_text(Path("new.csv").read_text().replace(",yes,", ",,"))
    assert run("breakdown", "check orders.csv no-stock.csv --fleet fleet.csv")[0] == 3


def test_a_van_that_has_left_is_never_renamed(run):
    code, output = run("breakdown", f"{BREAKDOWN} --fleet fleet_broken.csv")
    assert (code, Path("new.csv").exists()) == (2, False)
    assert "vehicle Van 1 left at 08:00" in output
    assert "--broken" in output


def test_what_a_van_can_no_longer_deliver_moves_if_there_is_stock(run):
    code, output = run("breakdown", f"{BREAKDOWN} --fleet fleet_short.csv")
    assert (code, "Vehicle Van 1 brings its goods back" in output) == (3, True)
    run("breakdown", f"{BREAKDOWN} --fleet fleet_short.csv --stock")
    assert sorted(visits("new.csv", "Van 2")) == ["B", "C", "depot", "depot"]


LATE = "run orders.csv --vehicles 1 --now 8:55 -o new.csv --initial"


@pytest.mark.parametrize("plan", ["actual", "actual_departure", "actual_blanked", "columns"])
def test_a_late_driver_is_late_from_there_on(run, plan):
    run("late-driver-ignored", "--version")
    edited("morning.csv", "columns.csv", A={"actual_arrival": "8:28", "actual_departure": "08:54"})
    code, output = run("late-driver-ignored", f"{LATE} {plan}.csv")
    a, b, c = (next(row for row in rows("new.csv") if row["id"] == name) for name in "ABC")
    assert (code, a["departure"], b["arrival"], c["status"]) == (3, "08:54", "08:58", "unserved")
    assert a["arrival"] == ("08:04" if plan == "actual_departure" else "08:28")
    assert (a["outcome"], b["outcome"]) == ("done", "")
    assert "C: dropped from vehicle 1" in output
    assert run("late-driver-ignored", "check orders.csv new.csv --vehicles 1")[0] == 3


def test_minutes_behind_the_plan_do_the_same(run):
    assert run("late-driver-ignored", f"{LATE} morning.csv --late 1=40")[0] == 3
    assert [row["arrival"] for row in rows("new.csv") if row["id"] == "B"] == ["08:59"]


def test_actual_times_are_read_from_a_workbook_and_from_json(run):
    run("late-driver-ignored", "check orders.csv morning.csv --vehicles 1 -o m.xlsx -o m.json")
    book = openpyxl.load_workbook("m.xlsx")
    tab = book["Vehicle 1"]
    top = next(row[0].row for row in tab.iter_rows() if row[0].value == "Stop")
    column = tab.max_column + 1
    tab.cell(top, column, "Actual departure")
    tab.cell(top + 2, column, dt.time(8, 54))
    book.save("m.xlsx")
    record = json.loads(Path("m.json").read_text())
    record["routes"][0]["stops"][0]["actual_departure"] = "08:54"
    Path("m.json").write_text(json.dumps(record))
    for name in "m.xlsx", "m.json":
        assert run("late-driver-ignored", f"{LATE} {name}")[0] == 3
        assert [row["actual_departure"] for row in rows("new.csv") if row["id"] == "A"] == ["08:54"]


@pytest.mark.parametrize(
    ("cells", "flags", "words"),
    [
        ({"A": {"actual_departure": "09:10"}}, "", ["row 3 (A)", "is after now, 08:55"]),
        ({"A": {"actual_arrival": "8:30", "actual_departure": "8:20"}}, "", ["row 3 (A)", "Swap"]),
        (
            {"A": {"actual_departure": "8:40"}, "B": {"actual_arrival": "8:30"}},
            "",
            ["row 4 (B)", "row 3 (A)"],
        ),
        (
            {"A": {"actual_departure": "8:40"}, "B": {"actual_arrival": "8:40"}},
            "",
            ["row 4 (B)", "a drive of 4.4 min"],
        ),
        ({"A": {"actual_arrival": "soon"}}, "", ["row 3 (A): actual_arrival is 'soon'"]),
        ({"A": {"outcome": "maybe"}}, "", ["row 3 (A): the outcome is 'maybe'"]),
        ({"A": {"pinned": "perhaps"}}, "", ["row 3: pinned is 'perhaps'"]),
        ({}, "--late Van_9=5", ["no vehicle 'Van 9'"]),
        ({}, "--broken 2", ["no vehicle '2'"]),
        ({}, "--late 1", ["write it like"]),
        ({}, "--late 1=-5", ["0 or more"]),
        ({}, "--at 1=9.5,47.2", ["latitude first"]),
        ({}, "--retry-after soon", ["minutes, or never"]),
        ({}, "--pin Z", ["no order or vehicle 'Z'"]),
    ],
)
def test_bad_news_is_refused_and_no_plan_is_touched(run, cells, flags, words):
    run("late-driver-ignored", "--version")
    edited("morning.csv", "typed.csv", **cells)
    before = Path("typed.csv").read_bytes()
    code, output = run("late-driver-ignored", f"{LATE} typed.csv {flags}")
    assert (code, Path("new.csv").exists(), Path("typed.csv").read_bytes()) == (2, False, before)
    assert all(some in " ".join(output.split()) for some in words), output


def test_news_needs_now():
    with pytest.raises(InputError, match="late is for replanning"):
        acofast.solve(road(10), initial=[[1]], late={1: 5})


def test_a_failed_stop_is_tried_again_after_a_while():
    day = road(10, 20, demand=1, service=2, vehicles=2)
    plan = replan(day, [[1, 2]], 15, actuals={"A": {"outcome": "failed"}})
    assert stops(plan) == {"1": ["A (failed)", "B", "A"]}
    assert [(s.outcome, s.start) for s in plan.routes[0].stops] == [
        ("failed", 10),
        (None, 22),
        (None, 40),
    ]
    assert plan.routes[0].load == (2,)


@pytest.mark.parametrize(("due", "wait"), [(30, None), (99, math.inf)])
def test_or_else_it_is_brought_back(due, wait):
    day = road(10, 20, demand=1, due=[999, due, 999])
    plan = replan(day, [[1, 2]], 15, actuals={"A": {"outcome": "failed"}}, retry_after=wait)
    (order,), (route,) = plan.unserved, plan.routes
    assert order.reason.startswith("Failed at 10. Vehicle 1 brings its goods back to the depot.")
    assert ([spare.id for spare in route.undelivered], route.stops[-1].load) == (["A"], (1,))


def test_goods_that_come_back_can_go_out_again_but_no_sooner():
    day = road(10, 20, demand=1, vehicles=2)
    plan = replan(day, [[1, 2]], 25, actuals={"B": {"outcome": "failed"}}, retry_after=0)
    assert stops(plan) == {"1": ["A", "B (failed)"], "2": ["B"]}
    assert plan.routes[1].departure == plan.routes[0].finish == 40


def test_a_failed_pickup_leaves_its_shipment_to_anyone():
    day = road(10, 12, 30, shipments=[Shipment(1, 2, 1)], vehicles=1)
    plan = replan(day, [[1, 2, 3]], 20, actuals={"A": {"outcome": "failed"}})
    assert stops(plan) == {"1": ["A (failed)", "C", "A", "B"]}


def test_shipments_and_returns_are_fetched_even_with_stock():
    day = road(10, 20, 50, shipments=[Shipment(1, 3, 4)], pickup=[0, 0, 2, 0], vehicles=2)
    plan = replan(day, [[1, 2, 3]], 30, broken="1", stock=True)
    assert stops(plan)["1"] == ["A", "B", "1 (broken down at 30, 0)"]
    assert sorted(stops(plan)["2"]) == ["B (fetch return from 1)", "C", "C (fetch from 1)"]
    assert (plan.complete, plan.routes[0].distance, plan.routes[0].stops[-1].load) == (
        True,
        30,
        (6,),
    )


def test_a_van_that_breaks_before_it_leaves_stays_out_of_service():
    day = road(10, ready=[0, 100], vehicles=2)
    plan = replan(day, [[1]], 5, broken=[1])
    assert (
        stops(plan) == stops(acofast.solve(day, initial=plan, now=9, **QUICK).plan) == {"2": ["A"]}
    )


def test_a_van_that_is_late_before_it_leaves_is_held():
    plan = replan(road(10, vehicles=1), [[1]], 5, late={"1": 20})
    assert (plan.routes[0].departure, dict(plan.unavailable)) == (20, {"1": 20})


def test_a_van_that_says_where_it_is_may_turn_round():
    plan = replan(road(10, 20, vehicles=1), [[1, 2]], 5, positions={"1": (30, 0)})
    assert stops(plan) == {"1": ["1 (position at 30, 0)", "B", "A"]}
    assert [stop.start for stop in plan.routes[0].stops] == [5, 15, 25]


def test_a_stop_whose_window_will_have_closed_goes_to_another_van():
    day = road(40, 50, due=[999, 60, 999], vehicles=2)
    plan = replan(day, [[1, 2]], 10, actuals={"1": {"actual_departure": 2}}, late={"1": 30})
    assert stops(plan)["1"][0].startswith("1 (position at")
    assert plan.complete


def test_a_break_moves_with_a_delay():
    day = road(10, 40, fleet=[VehicleType(count=1, breaks=[Break(5, (20, 60))])])
    plan = replan(day, [[1, 2]], 45, actuals={"A": {"actual_departure": 30}})
    assert [(pause.start, pause.end) for pause in plan.routes[0].breaks] == [(40, 45)]
    assert plan.routes[0].stops[1].start == 65


def test_a_sheet_keeps_the_break_that_ends_an_open_route(tmp_path):
    van = VehicleType(returns=False, breaks=[Break(length=4, windows=[(12, 12)])], duration_cost=1)
    day = road(10, due=[99, 10], fleet=[van])
    result = acofast.solve(day, initial=acofast.check(day, [["A"]]), now=14, **QUICK)
    result.save(path := tmp_path / "plan.csv")
    assert acofast.check(day, path).routes[0].finish == result.plan.routes[0].finish == 16


def test_a_reload_is_not_added_in_the_past_and_waiting_for_it_is_paid():
    van = VehicleType(count=1, reloads=1, reload_time=3, duration_cost=1)
    for prize, made in (60, ["A"]), (200, ["A", "depot", "B"]):
        day = road(10, 5, demand=1, prize=[math.inf, math.inf, prize], fleet=[van])
        plan = replan(day, [[1]], 100)
        assert stops(plan) == {"1": made}
    assert (plan.routes[0].reloads[0].arrival, plan.routes[0].reloads[0].start) == (20, 100)


def test_moving_an_order_has_a_price():
    day = Instance(
        coords=[(0, 0), (50, 0), (50, 9), (50, 10), (50, 20)],
        ready=[0] + [200] * 4,
        demand=1,
        capacity=2,
    )
    routes = [[1, 3], [2, 4]]
    assert not replan(day, routes, 1).changes
    assert {change.kind for change in replan(day, routes, 1, change_cost=0).changes} >= {"moved"}


def test_pinned_orders_stay_in_their_sequence_and_the_rest_make_room():
    day = road(10, 20, 30, 40, demand=1, capacity=3, vehicles=2)
    plan = acofast.solve(day, initial=[[3, 1, 4, 2]], pinned=["C", "A", "D"], **QUICK).plan
    assert stops(plan) == {"1": ["C", "A", "D"], "2": ["B"]}
    assert [(change.id, change.kind) for change in plan.changes] == [("B", "moved")]


def test_pins_are_read_from_a_sheet_and_kept_in_the_next(run):
    run("breakdown", "--version")
    edited("morning.csv", "hand.csv", C={"vehicle": "Van 2", "pinned": "x"})
    assert (
        run("breakdown", "run orders.csv --fleet fleet.csv --initial hand.csv -o new.csv")[0] == 0
    )
    assert [(row["vehicle"], row["pinned"]) for row in rows("new.csv") if row["id"] == "C"] == [
        ("Van 2", "yes")
    ]


def test_a_pin_that_breaks_a_rule_is_reported():
    day = road(10, 20, due=[99, 10, 99], vehicles=1)
    result = acofast.solve(day, initial=[[2, 1]], pinned="1", **QUICK)
    assert (len(result.plan.unserved), result.plan.feasible) == (1, True)
    assert "is pinned where it breaks a rule" in result.instance.notes[-1]


@pytest.mark.parametrize("old", ["csv", "json", "xlsx"])
@pytest.mark.parametrize("new", ["csv", "json", "xlsx"])
def test_diff_compares_any_two_forms_as_the_replan_did(run, old, new):
    run("breakdown", f"check orders.csv morning.csv --fleet fleet.csv -o old.{old}")
    run("breakdown", f"{BREAKDOWN} --fleet fleet.csv --broken Van_1 -o new.{new} -o told.json")
    code, output = run("breakdown", f"diff old.{old} new.{new} --json")
    assert (code, json.loads(output)["changes"]) == (
        0,
        json.loads(Path("told.json").read_text())["changes"],
    )
    changes = acofast.diff(f"old.{old}", f"new.{new}")
    assert (sorted(changes.by_customer), list(changes.by_driver)) == (
        ["B", "C"],
        ["Van 1", "Van 2"],
    )
    assert run("breakdown", f"diff new.{new} new.csv") == (0, "Nothing changed.\n")


def test_diff_lists_each_kind_of_change():
    old = acofast.check(road(10, 20, 30, 40), [[1, 2, 3]])
    new = acofast.check(road(10, 20, 30, 40, ready=[0, 26, 0, 0, 0]), [[1, 4], [2]])
    kinds = {change.id: change.kind for change in acofast.diff(old, new)}
    assert kinds == {"A": "shifted", "B": "moved", "C": "dropped", "D": "added"}
    assert "A" not in acofast.diff(old, new, shift=16).by_customer


def test_a_shipment_that_was_picked_up_is_delivered_whatever_its_prize():
    day = road(10, 90, shipments=[Shipment(1, 2)], prize=[0, 1, 1], vehicles=1)
    assert stops(replan(day, [[1, 2]], 5)) == {"1": ["A", "B"]}


def test_the_manuals_morning_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs/replanning.md").read_text("utf-8")
    for name, text in re.findall(r"(?s)`(\w+\.csv)`:\n\n```csv\n(.*?)```", page):
        Path(name).write_text(text)
    for line in "".join(re.findall(r"(?s)```sh\n(.*?)```", page)).splitlines():
        words = shlex.split(line)[1:]
        quick = ["--generations", "20", "--threads", "1"] * (words[0] == "run")
        done = CliRunner().invoke(app, words + quick)
        assert done.exit_code == 0, done.output
    assert sum("(fetch from Van 1)" in name for name in visits("0820.csv", "Van 2")) == 2
