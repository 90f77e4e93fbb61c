import json
import math
import shlex
from dataclasses import replace
from pathlib import Path

import acofast
import pytest
import typer
from acofast.cli import convert as command_line
from acofast.formats import instance_json
from acofast.formats.converting import convert
from sheet_samples import MIXED_FLEET, MIXED_ORDERS, PLANE, assert_same, load, refusal, write
from typer.testing import CliRunner

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "instance-format-1.json"
TEXT = FORMAT_1.read_text(encoding="utf-8")


def run_convert(*words):
    app = typer.Typer()
    app.command()(command_line.convert)
    result = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def test_format_1_still_reads():
    monday = acofast.read(FORMAT_1)
    assert (monday.ids, monday.depots) == (("North", "South", "007", "b"), 2)
    assert monday.clock.format(monday.due[2]) == "01.03.2027 12:00"
    assert (monday.ready[3], monday.prize[2], monday.distances[2, 3]) == (
        -math.inf,
        math.inf,
        math.inf,
    )
    assert (monday.fleet[0].end, monday.fleet[1].count) == (1, None)
    assert monday.fleet[1].capacity == (90, math.inf)
    assert json.loads(instance_json.dump(monday)) == json.loads(TEXT)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 4', "Upgrade"),
        ('"format": 1', '"routes": []', "is a plan"),
        ('"prize"', '"prise"', "customers[1]: unknown key 'prise'. Did you mean 'prize'?"),
        ('"due": 720', '"due": NaN', "NaN, which is not JSON"),
        ('"due": 720', '"due": "12:00"', "due must be a number"),
        ('"due": 720', '"due": 720, "due": 1', "twice"),
        ('"due": 720', '"due": 720,,', "line 18"),
        ('{\n "format"', '// Monday\n{"format"', "not valid JSON"),
        ('"max_stops": 25', '"max_stops": 2.5', "whole number"),
        ("[300, 1.5]", "300", "needs 2 numbers"),
        ('"end": "South", "returns": true', '"end": "West"', "unknown depot 'West'"),
        ("[0, 12, 3.5, 10]", "[0]", "wrong shape"),
        ('"lat": 52.53, ', "", "needs lat and lon"),
        ('"2027-03-01"', '"Monday"', "origin"),
    ],
)
def test_bad_json_is_refused(tmp_path, old, new, words):
    assert words in refusal(tmp_path, TEXT.replace(old, new), capacity=None)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", ".json"])
@pytest.mark.parametrize("source", ["city", "matrices", "estimates"])
def test_the_printed_command_reads_the_same_instance(tmp_path, source, suffix):
    if source == "estimates":
        fleet = write(tmp_path, MIXED_FLEET, "vans.csv")
        instance = load(tmp_path, MIXED_ORDERS, fleet=fleet, speed=17, detour=1.2)
        instance = replace(instance, extras={"dues": ["1"] * 4, "type": ["x"] * 4})
    else:
        instance = acofast.read("city" if source == "city" else FORMAT_1)
    lines = convert(instance, tmp_path / f"my day{suffix}")
    _, _, *arguments = shlex.split(lines[-1].removeprefix("Run it with: "))
    run_convert(*arguments, tmp_path / "back.json")
    assert_same(acofast.read(tmp_path / "back.json"), instance)


@pytest.mark.parametrize("suffix", [".vrp", ".txt"])
def test_benchmark_forms(tmp_path, suffix):
    plain = load(tmp_path, PLANE, vehicles=2)
    assert "does not keep the ids" in "".join(convert(plain, tmp_path / f"plain{suffix}"))
    assert_same(replace(acofast.read(tmp_path / f"plain{suffix}"), ids=plain.ids), plain)
    with pytest.raises(acofast.InputError, match=r"(?i)json"):
        convert(acofast.read("city"), tmp_path / f"city{suffix}")
    assert not (tmp_path / f"city{suffix}").exists()


def test_a_constraint_that_a_sheet_would_change_is_refused(tmp_path):
    fleet = [acofast.VehicleType(skills=["Lift"])]
    picky = acofast.Instance(coords=[(0, 0), (1, 1)], skills=[[], ["lift"]], fleet=fleet)
    with pytest.raises(acofast.InputError, match="would lose or change the skills"):
        convert(picky, tmp_path / "orders.csv")
    assert not list(tmp_path.iterdir())


def test_a_file_that_was_not_named_is_not_overwritten(tmp_path):
    mine = write(tmp_path, "mine", "day-fleet.csv")
    with pytest.raises(acofast.InputError, match="exists"):
        convert(acofast.read("city"), tmp_path / "day.csv")
    assert mine.read_text() == "mine"


def test_the_city_template_runs_as_documented(tmp_path):
    assert len(acofast.read("CITY").customers) == 72
    run_convert("city", tmp_path / "orders.csv")
    assert "--fleet" in refusal(tmp_path, (tmp_path / "orders.csv").read_text(), capacity=None)
    for day in (
        acofast.read("city"),
        acofast.read(tmp_path / "orders.csv", capacity=40, vehicles=6),
    ):
        assert acofast.solve(day, algorithm="acosdci", generations=5, threads=1).plan.complete


def test_public_fleets_survive_a_sheet(tmp_path, public):
    for name in ("hfvrp-X110-HD", "mdvrptw-PR11A", "sdvrptw-PR01", "pcvrptw-C1_10_1"):
        before = acofast.read(public / "fleets" / f"{name}.vrp")
        convert(before, tmp_path / f"{name}.csv")
        after = acofast.read(tmp_path / f"{name}.csv", fleet=tmp_path / f"{name}-fleet.csv")
        assert_same(after, before)
