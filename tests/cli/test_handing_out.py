"""What a dispatcher does with a plan: edit it, print it, and make it again at midday."""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from output_samples import ORDERS, command

SHEET = ("orders.csv", "--capacity", 10, "--vehicles", 2)
BRIEF = ("--generations", 3, "--threads", 1)
LATE = "late by"


@pytest.fixture(autouse=True)
def _orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")
    Path("good.csv").write_text("vehicle,id\n1,007\n1,Bakery\n1,Café\n", encoding="utf-8")


def printed(*arguments):
    ran = command(*arguments, "--json")
    assert ran.exit_code == 0, ran.output
    return json.loads(ran.stdout)


def test_check_writes_every_form_with_its_broken_rules():
    Path("edited.csv").write_text("vehicle,id\n1,Bakery\n1,007\n1,Café\n", encoding="utf-8")
    names = [f"p.{end}" for end in ("html", "csv", "json", "geojson", "xlsx", "sol", "svg")]
    ran = command("check", *SHEET, "edited.csv", "--timetable", *(f"--out={n}" for n in names))
    assert ran.exit_code == 3
    assert "! 2  007" in ran.stdout
    assert all(LATE in Path(name).read_text(encoding="utf-8") for name in names[:4])
    assert LATE in str(list(openpyxl.load_workbook("p.xlsx")["Vehicle 1"].values))
    assert Path("p.sol").read_text().endswith("Violations 1\n")
    assert "1 broken rule" in Path("p.svg").read_text(encoding="utf-8")
    for name in ("p.csv", "p.json", "p.xlsx", "p.sol"):
        assert "fails: 1 violation" in command("check", *SHEET, name).stdout


def test_check_never_overwrites_the_plan():
    ran = command("check", *SHEET, "good.csv", "--out", "good.csv")
    assert (ran.exit_code, "overwrite the plan" in ran.stderr) == (2, True)


@pytest.mark.parametrize("name", ["p.json", "p.csv", "p.xlsx"])
def test_margin_and_depart_move_the_departure_and_stay_with_the_plan(name):
    def leaves(*arguments):
        return printed("check", *SHEET, *arguments)["routes"][0]["departure"]

    usual = leaves("good.csv")
    assert leaves("good.csv", "--margin", 4, "--out", name) == usual - 4
    assert (leaves(name), leaves(name, "--margin", 0)) == (usual - 4, usual)
    assert leaves("good.csv", "--depart", "early", "--out", name) == usual - 10
    assert leaves(name) == usual - 10
    Path("c.toml").write_text("margin = 3\n")
    assert leaves("good.csv", "--config", "c.toml") == usual - 3


def test_run_takes_the_terms_of_the_day():
    record = printed("run", *SHEET, *BRIEF, "--margin", 4, "--depart", "early")
    assert (record["margin"], record["depart"]) == (4, "early")
    ran = command("run", *SHEET, *BRIEF, "--balance", "stops", "--balance-cost", 2)
    assert "Balance    longest route" in ran.stdout
    assert "2% allowed" in ran.stdout


def test_the_summary_says_what_the_whole_fleet_did_for_balance(tmp_path):
    (tmp_path / "cross.csv").write_text("id,x,y\ndepot,0,0\nn,0,10\ne,10,0\ns,0,-10\nw,-10,0\n")
    (tmp_path / "all.toml").write_text('balance = "distance"\nbalance_fleet = "all"')
    run = ("run", "cross.csv", "--generations", 100, "--threads", 1, "--config", "all.toml")
    assert "5% allowed, even with the whole fleet" in command(*run).stdout
    run += ("--balance-cost", 50)
    assert "20.00, down from 62.43, with 4 vehicles in place of 1," in command(*run).stdout
    assert "no shorter one" in command(*run, "--balance-fleet", "used").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--now", "11:30"), "--initial"),
        (("--now", "teatime", "--initial", "good.csv"), "teatime"),
        (("--balance-cost", 3), "needs --balance"),
        (("--balance-fleet", "all"), "--balance-fleet needs --balance"),
        (("--balance", "stop"), "Did you mean 'stops'"),
        (("--depart", "soon"), "late, early"),
        (("--margin", -5), "0 or more"),
    ],
)
def test_bad_terms_are_named(arguments, message):
    ran = command("run", *SHEET, *BRIEF, *arguments)
    assert (ran.exit_code, message in ran.stderr) == (2, True)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_replanning_at_midday_keeps_what_has_begun(suffix):
    first = printed("check", *SHEET, "good.csv", "--depart", "early", "--out", f"am{suffix}")
    Path("orders.csv").write_text(ORDERS + "New,1,1,1,,,5,Lane 3\n", encoding="utf-8")
    again = ("--initial", f"am{suffix}", "--now", "09:30", "--out", f"pm{suffix}")
    second = printed("run", *SHEET, *BRIEF, *again)
    before, after = (plan["routes"][0] for plan in (first, second))
    assert (second["now"], second["depart"]) == (570, "early")
    assert [s["start"] for s in after["stops"][:2]] == [s["start"] for s in before["stops"][:2]]
    assert second["routes"][1]["departure"] >= 570
    assert second["routes"][1]["stops"][0].pop("change") == "added"
    assert printed("check", *SHEET, f"pm{suffix}")["routes"] == second["routes"]


def test_warnings_stand_at_the_top_of_the_summary_once():
    Path("bare.csv").write_text("id,x,y\nDepot,0,0\nA,3,4\n")
    arguments = ["run", "bare.csv", "--capacity", "5", "--generations", "1"]
    ran = command(*arguments)
    assert ran.stderr.startswith("Warning")
    assert ran.stdout.startswith(ran.stderr)
    program = [sys.executable, "-m", "acofast", *arguments]
    both = subprocess.run(program, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert both.stdout.startswith(ran.stderr)
    assert both.stdout.count(ran.stderr) == 1


def test_run_names_the_rounding_of_published_figures_until_it_is_used():
    arguments = ("run", Path(__file__).parents[1] / "fixtures/dialects/names.vrp", *BRIEF)
    assert "--rounding round" in command(*arguments).stdout
    assert "--rounding round" not in command(*arguments, "--rounding", "round").stdout
