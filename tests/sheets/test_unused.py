"""The cells decide whether a column may pass unused, and what is settled is settled once."""

import shlex
import tomllib
from pathlib import Path

import acofast
import pytest
from acofast.cli import app
from sheet_samples import load, warned, write
from typer.testing import CliRunner

FLEET = [{"name": "Van", "count": 2, "Zone": "North"}]


def sheet(heading, *cells):
    rows = [f'SO{n},52.5{n},13.4,"{cell}"' for n, cell in enumerate(cells, 1)]
    return "\n".join([f'id,lat,lon,"{heading}"', "depot,52.5,13.4,", *rows]) + "\n"


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Xyz", ["8:00", "9:30"], '"due=Xyz"'),
        ("Xyz", ["2027-03-01 08:00", "2027-03-01 09:00"], '"due=Xyz"'),
        ("Xyz", ["8:00-12:00", "13:00-17:00"], '"windows=Xyz"'),
        ("Xyz", ["8-12", "13-17"], '"windows=Xyz"'),
        ("Xyz", ["Mo-Fr 08:00-12:00", "Sa 09:00-10:00"], '"opening_hours=Xyz"'),
        ("Xyz", ["52.51234", "52.52345"], "holds degrees"),
        ("Xyz", ["52.51, 13.41", "52.52, 13.42"], "holds coordinates"),
        ("Pickup lat", ["52.51", "52.52"], "holds degrees"),
        ("Xyz", ["KG", "TO"], "holds units"),
        ("Xyz", ["15 min", "5 min"], '"service=Xyz"'),
        ("Xyz", ["yes", "no"], '"skills=Xyz"'),
        ("Xyz", ["x", ""], '"skills=Xyz"'),
        ("Xyz", ["Frozen", "Ambient"], '"skills=Xyz"'),
        ("Xyz", ["Zustellung", "Abholung"], '"type=Xyz"'),
        ("Xyz", ["Urgent", "Normal"], '"priority=Xyz"'),
        ("Xyz", ["AM", "PM"], "such as 'AM'"),
        ("Xyz", ["SO2", ""], "names other rows"),
        ("Xyz", ["Van 1", "Van 2"], '"fixed_vehicle=Xyz"'),
        ("Vehicle type", ["Van", ""], "names vehicles"),
        ("From depot", ["North", "South"], "names depots"),
        ("Zone", ["North", "South"], "twin in the fleet sheet"),
        ("Type", ["Delivery", "Exchange"], "unknown type 'Exchange'"),
        ("Due (end of unloading)", ["8:00", "9:00"], "'end unloading' in its brackets"),
        ("Slot", ["8:00-9:00", "soon", "later"], "such as 'soon'"),
    ],
)
def test_a_column_that_may_hold_a_rule_draws_a_warning(tmp_path, heading, cells, words):
    text = sheet(heading, *cells)
    (warning,) = warned(load(tmp_path, text, fleet=FLEET))
    assert words in warning
    assert not warned(load(tmp_path, text, fleet=FLEET, columns={"keep": heading}))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Contact", ["Customer A", "Customer B"]),
        ("Xyz", ["+44 116 496 0000", "0116 496 0001"]),
        ("Xyz", ["12.50", "£8.00"]),
        ("Xyz", ["SO1", "SO2"]),
        ("Xyz", ["S0021", "M0022"]),
        ("Xyz", ["2027-03-01", "2027-02-11"]),
        ("Floor", ["1", "2"]),
        ("Notes", ["before 10:00", "urgent"]),
        ("Created at", ["2027-03-01 08:12:44", "2027-03-01 09:00:01"]),
        ("Paid", ["yes", "no"]),
        ("Fragile", ["no", "no"]),
        ("Type", ["Hotel", "Shop"]),
    ],
)
def test_names_numbers_prices_and_notes_stay_quiet(tmp_path, heading, cells):
    assert not warned(load(tmp_path, sheet(heading, *cells), fleet=FLEET))


@pytest.mark.parametrize(
    ("heading", "cells", "columns", "right"),
    [
        ("Priority (1=highest)", ["1", "3", ""], None, [3, 1, 0]),
        ("Priority", ["High", "Low", "Medium"], {"priority": "Priority"}, [2, 0, 1]),
    ],
)
def test_priorities_that_count_down_or_are_words(tmp_path, heading, cells, columns, right):
    day = load(tmp_path, sheet(heading, *cells), capacity=None, columns=columns)
    assert (day.priority[1:].tolist(), warned(day)) == (right, [])


MONDAY = """\
Order No,Lat,Lon,Weight (kg),Booked,Type,Status
S1,52.51,13.4,5,8:00,Delivery,open
S2,52.52,13.4,6,9:00,Exchange,open
"""


def warnings_of(command):
    done = CliRunner().invoke(app, shlex.split(command))
    assert done.exit_code == 0, done.output
    return [line for line in done.output.splitlines() if line.startswith("Warning")]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, MONDAY)
    write(tmp_path, "name,Capacity (kg),Airbag\nvan,90,yes\n", "vans.csv")
    (tmp_path / "settings").mkdir()
    return tmp_path


def test_a_saved_reading_warns_only_of_what_has_changed(folder):
    options = "--fleet vans.csv --depot '52.5, 13.4' --speed 25 --date 2027-03-01"
    assert len(warnings_of(f"inspect orders.csv {options} --save settings/daily.toml")) == 4
    saved = tomllib.loads(Path("settings/daily.toml").read_text("utf-8"))["input"]
    assert (saved["fleet"], saved["speed"], "date" in saved) == ("../vans.csv", 25, False)
    later = "inspect orders.csv --config settings/daily.toml"
    assert warnings_of(later) == []
    for old, new, words in [
        ("Exchange", "Repair", "'Repair'"),
        ("Booked", "Agreed", "Agreed holds times"),
        ("Exchange,open", "Exchange,cancelled", "'cancelled' in row 3"),
        ("Weight (kg)", "Heft", "Weight (kg) is missing"),
        ("Booked", "Due", "Due now gives due"),
    ]:
        write(folder, MONDAY.replace(old, new))
        assert any(words in warning for warning in warnings_of(later)), new


def test_saving_again_keeps_the_other_settings(folder):
    write(folder, "time_limit = 3\nspeed = 20\n\n[params]\nants = 5\n", "daily.toml")
    flags = "--capacity weight=inf --column 'keep=Booked' --service 4"
    warnings_of(f"inspect orders.csv --config daily.toml {flags} --save daily.toml")
    warnings_of("inspect orders.csv --config daily.toml --save daily.toml")
    saved = tomllib.loads(Path("daily.toml").read_text("utf-8"))
    assert (saved["time_limit"], saved["params"], saved["input"]["speed"]) == (3, {"ants": 5}, 20)
    day = acofast.read("orders.csv", **saved["input"])
    assert day.service[1] == 4
    assert [warning for warning in warned(day) if "depot has no" not in warning] == []


def test_a_reading_is_not_saved_over_a_sheet(folder):
    done = CliRunner().invoke(app, shlex.split("inspect orders.csv --capacity 9 --save orders.csv"))
    assert (done.exit_code, Path("orders.csv").read_text()) == (2, MONDAY)


def test_the_first_stored_reading_still_holds(folder):
    stored = Path(__file__).parents[1] / "fixtures/reading-format-1.toml"
    assert warnings_of(f"inspect orders.csv --config {shlex.quote(str(stored))}") == []
