import json

import pytest
from acofast.api.config import read_config
from acofast.cli import app
from sheet_samples import write
from typer.testing import CliRunner

ORDERS = "id,North,East,Crates,Boxes\ndepot,52.5,13.4,,\na,52.51,13.41,3,7\n"
COLUMNS = '[input.columns]\nlat = "North"\nlon = "East"\ndemand = "Crates"\n'


def converted(folder, config, *flags):
    orders, out = write(folder, ORDERS), folder / "day.json"
    config = write(folder, config, "daily.toml")
    done = CliRunner().invoke(
        app, ["convert", *map(str, (orders, out, "--config", config, *flags))]
    )
    return json.loads(out.read_text()) if done.exit_code == 0 else done.output


def test_a_config_file_holds_input_options(tmp_path):
    write(tmp_path, "name,capacity\nvan,9\n", "vans.csv")
    day = converted(tmp_path, 'seed = 3\nspeed = 24\n[input]\nfleet = "vans.csv"\n' + COLUMNS)
    assert (day["speed"], day["fleet"][0]["capacity"]) == (0.4, [9])
    assert day["customers"][0]["demand"] == [3]


def test_it_holds_the_options_of_profiles(tmp_path):
    write(tmp_path, "name,capacity,profile\nvan,9,\nbike,4,bike\n", "vans.csv")
    config = 'fleet = "vans.csv"\nspeed = 24\n[input.profiles.bike]\nspeed = 15\n' + COLUMNS
    day = converted(tmp_path, config, "--speed", 30)
    assert (day["speed"], day["profiles"]["bike"]["speed"]) == (0.5, 0.25)


def test_flags_override_it(tmp_path):
    flags = ("--capacity", 8, "--column", "demand=Boxes")
    day = converted(tmp_path, "capacity = 5\n" + COLUMNS, *flags)
    assert (day["fleet"][0]["capacity"], day["customers"][0]["demand"]) == ([8], [7])


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("[input]\ncapacty = 4", "Did you mean 'capacity'"),
        ("vehicles = 2.5", "vehicles must be a whole number"),
        ("sheet = [1, 2]", "sheet must be one text"),
        ("speed = 3\n[input]\nspeed = 4", "sets speed twice"),
    ],
)
def test_a_bad_input_option_is_named(tmp_path, config, words):
    assert words in converted(tmp_path, config)


def test_it_holds_the_settings_of_a_day(tmp_path):
    text = 'margin = 10\ndepart = "early"\nbalance = "stops"\nbalance-cost = 3'
    settings = read_config(write(tmp_path, text, "day.toml")).settings
    assert settings == {"margin": 10, "depart": "early", "balance": "stops", "balance_cost": 3}
