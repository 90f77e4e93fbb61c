"""Returns, shipments, reloads and the working day, as sheets state them."""

import shlex
from math import inf

import acofast
import numpy as np
import pytest
from acofast import Break, Profile, Shipment, VehicleType
from acofast.cli import app
from acofast.datasets.generated_rules import RULES
from acofast.formats.converting import convert
from acofast.model.fields import ORDER_FIELDS, VEHICLE_FIELDS
from acofast.sheets.columns.vocabulary import FLEET, ORDERS
from sheet_samples import load, refusal, said, warned, write
from typer.testing import CliRunner

PARCELS = """\
id,type,shipment,lat,lon,kg,window,max_ride
depot,depot,,52.50,13.40,,7:00-18:00,
shop,pickup,S1,52.51,13.41,5,8:00-12:00,45 min
home,delivery,S1,52.52,13.45,5,,
empties,Pick-up,,52.53,13.40,7,,
plain,,,52.49,13.39,2,,
"""


def day(headings, *rows):
    lines = [f"o{n},52.5{n},13.4,{row}" for n, row in enumerate(rows, 1)]
    depot = "depot,52.5,13.4" + "," * (headings.count(",") + 1)
    return "\n".join([f"id,lat,lon,{headings}", depot, *lines]) + "\n"


def vehicle(folder, **columns):
    orders = day("kg,ready", "5,8:00")
    return load(folder, orders, fleet=[{"name": "van", "capacity": 9, **columns}]).fleet[0]


def test_every_declared_field_is_a_heading():
    for vocabulary, fields in ((ORDERS, ORDER_FIELDS), (FLEET, VEHICLE_FIELDS)):
        for name in fields.keys() - {"extras"}:
            assert name in [meaning.name for meaning in vocabulary.meanings(name)]


def test_shipments_and_returns(tmp_path):
    instance = load(tmp_path, PARCELS)
    assert instance.shipments == (Shipment(1, 2, 5, max_ride=45, id="S1"),)
    assert instance.demand[:, 0].tolist() == [0, 0, 0, 0, 2]
    assert instance.pickup[:, 0].tolist() == [0, 0, 0, 7, 0]
    for unloaded in ("", "-5"):
        assert load(tmp_path, PARCELS.replace("13.45,5", f"13.45,{unloaded}")) == instance


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("delivery,S1", "delivery,", "row 3 (shop), column shipment: shipment S1 has no delivery"),
        ("plain,,", "plain,,S2", "row 6 (plain), column shipment: shipment S2 has no pickup"),
        ("Pick-up,", "Pick-up,S1", "has a pickup in each of rows 3, 5"),
        ("13.45,5", "13.45,6", "row 4 (home): shipment S1 has another load in row 3"),
        ("45 min", "1 min", "row 3 (shop), column max_ride"),
        ("13.39,2,,", "13.39,2,,30", "row 6 (plain), column max_ride: '30' is for shipments"),
    ],
)
def test_a_bad_shipment_gets_its_row_and_cause(tmp_path, old, new, words):
    assert words in refusal(tmp_path, PARCELS.replace(old, new))


def test_pickups_go_with_their_loads(tmp_path):
    text = day("Weight (kg),Volume,Pickup volume,Returns (t)", "100,2,1,0.25")
    instance = load(tmp_path, text, capacity=[900, 8])
    assert instance.pickup[1].tolist() == [250, 1]
    assert "several loads" in refusal(
        tmp_path, day("weight,volume,pickup", "1,2,3"), capacity=[9, 9]
    )
    assert "--capacity" in refusal(tmp_path, day("pickup", "3"), capacity=None)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("window", "8:00-10:00; 14:00-16:00"),
        ("windows", '"14-16h, 8-10h"'),
        ("Slot", "8-10am or 2-4pm"),
        ("Window 1,Window 2", "8:00-10:00,14:00-16:00"),
        ("ready,due,ready2,due2", "8:00,10:00,14:00,16:00"),
        ("tw1_start,tw1_end,tw2_start,tw2_end", "8:00,10:00,14:00,16:00"),
        ("Morning from,Morning to,Afternoon from,Afternoon to", "8:00,10:00,14:00,16:00"),
        ("ready,due,window", "8:00,16:00,7:00-10:00; 14:00-17:00"),
    ],
)
def test_several_windows(tmp_path, headings, cells):
    instance = load(tmp_path, day(headings, cells))
    assert instance.windows[1] == ((480, 600), (840, 960))
    assert (instance.ready[1], instance.due[1]) == (480, 960)


def test_the_rules_of_an_order(tmp_path):
    headings = (
        "due,release,Late cost (per hour),max_late,Setup (s),priority,fixed_vehicle,service bike"
    )
    fleet = [{"name": "van", "count": 2}, {"name": "bike"}]
    instance = load(
        tmp_path, day(headings, "12:00,9:30,30,1 h,90,3,van 2,4", ",,,,,,,"), fleet=fleet
    )
    stated = [
        getattr(instance, n)[1:].tolist()
        for n in ("release", "late_cost", "max_late", "setup", "priority")
    ]
    assert stated == [[570, -inf], [0.5, inf], [60, inf], [1.5, 0], [3, 0]]
    assert instance.fixed_vehicle == ("", "van 2", "")
    assert instance.service_for(instance.fleet[1]).tolist() == [0, 4, 0]
    assert not warned(instance)


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("due,release", "9:00,10:00", "row 3 (o1), column release"),
        ("due,max_late", "9:00,10", "row 3 (o1): max_late needs a late_cost"),
        ("setup", "-1", "column setup: '-1' is negative"),
        (
            "fixed_vehicle",
            "lorry",
            "column fixed_vehicle: fixed_vehicle 'lorry' is not in the fleet",
        ),
        ("window", "8:00-10:00; 16:00-14:00", "due 14:00 is before ready 16:00"),
    ],
)
def test_a_bad_rule_gets_its_row_and_cause(tmp_path, headings, cells, words):
    assert words in refusal(tmp_path, day(headings, cells))


@pytest.mark.parametrize(
    ("heading", "cells", "warns"),
    [
        ("priority", ["high", "1"], True),
        ("priority", ["2.5", "1"], True),
        ("setup", ["yes", "no"], True),
        ("release", ["approved", ""], True),
        ("Late penalty", ["5", "2"], True),
        ("Shipment", ["S1", "S1"], True),
        ("Shipment", ["S1", "S2"], False),
        ("Place", ["Leeds", "York"], False),
        ("Returns", ["none", "call first"], False),
        ("Opening days", ["Mon-Fri", "Sat"], True),
    ],
)
def test_a_rules_heading_over_something_else_passes_through(tmp_path, heading, cells, warns):
    instance = load(tmp_path, day(heading, *cells), capacity=None)
    assert list(instance.extras[heading][1:]) == cells
    assert instance.replace(extras={}) == load(tmp_path, day("", "", ""), capacity=None)
    assert [heading in warning for warning in warned(instance)] == [True] * warns


@pytest.mark.parametrize(
    ("columns", "breaks"),
    [
        ({"breaks": "12:00-13:00 30 min"}, [Break(30, (720, 780))]),
        ({"Lunch": "45 min between 11:30 and 1 pm"}, [Break(45, (690, 780))]),
        ({"Break": "30 min between 12:00 and 13:00"}, [Break(30, (720, 780))]),
        ({"Pause": "12h-13h30 (1 h 15 min)"}, [Break(75, (720, 810))]),
        ({"Break": "12:00-12:45"}, [Break(45, (720, 720))]),
        ({"Break": "12:00 30 min"}, [Break(30, (720, 720))]),
        (
            {"breaks": "tea 10:00-10:30 15; 12:00-13:00 0:30"},
            [Break(15, (600, 630), id="tea"), Break(30, (720, 780))],
        ),
        (
            {"Break 1": "10:00-10:30 15", "Break 2": "12:00-12:30"},
            [Break(15, (600, 630)), Break(30, (720, 720))],
        ),
        (
            {"Break start": "12:00", "Break end": "13:00", "Break (min)": 20},
            [Break(20, (720, 780))],
        ),
        ({"Break window": "12:00-13:00", "Break duration": 20}, [Break(20, (720, 780))]),
        (
            {"breaks": "9:00-9:30 or 11:00-11:30 10 min skippable max load 4"},
            [Break(10, [(540, 570), (660, 690)], 4, True)],
        ),
        ({"breaks": "none"}, []),
    ],
)
def test_breaks(tmp_path, columns, breaks):
    assert vehicle(tmp_path, **columns).breaks == tuple(breaks)


def test_the_rules_of_a_vehicle(tmp_path):
    columns = {
        "start": "anywhere",
        "Max trips": 3,
        "reload_time": "0:20",
        "reload_at": "Depot",
        "break_after": "4 h 30 min",
        "break_length": 45,
        "Max driving (h)": 9,
        "Hourly rate": "£24",
        "driving_cost": "6 per hour",
        "speed_factor": 0.8,
        "Height (cm)": 280,
        "width": 2.1,
        "Length": "20 ft",
        "GVW (kg)": 3500,
    }
    assert vehicle(tmp_path, **columns) == VehicleType(
        name="van",
        count=1,
        capacity=9,
        start="anywhere",
        reloads=2,
        reload_time=20,
        break_after=270,
        break_length=45,
        max_driving=540,
        duration_cost=0.4,
        driving_cost=0.1,
        speed_factor=0.8,
        height=2.8,
        width=2.1,
        length=6.096,
        gross_weight=3.5,
    )
    assert vehicle(tmp_path, reloads="unlimited").reloads == VehicleType(reloads=None).reloads


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"shift": "7:00-11:00", "breaks": "12:00-13:00 30 min"}, "row 1 (van), column breaks"),
        ({"breaks": "13:00-12:00 30 min"}, "its end 12:00 is before"),
        ({"break_after": 270}, "row 1 (van): break_after needs a break_length"),
        ({"reloads": 1, "reload_at": "North"}, "'North' is not a depot"),
        ({"reloads": 1.5}, "is not a count"),
        ({"gross_weight": 3500}, "gross_weight (kg)"),
        ({"shift": "7:00-11:00; 14:00-18:00"}, "split shift"),
        ({"Fixed cost (per hour)": 20}, "not a rate"),
    ],
)
def test_a_bad_vehicle_gets_its_row_and_cause(tmp_path, columns, words):
    with pytest.raises(acofast.InputError) as error:
        vehicle(tmp_path, **columns)
    assert words in str(error.value)


PROFILED = [{"name": "van"}, {"name": "bike", "profile": "bike"}]
DEPOT_LAST = "id,lat,lon\na,52.51,13.4\ndepot,52.5,13.4\n"


def test_each_profile_has_its_own_roads(tmp_path):
    times = write(tmp_path, "s,a,depot\na,0,300\ndepot,240,0\n", "bike.csv")
    instance = load(tmp_path, DEPOT_LAST, fleet=PROFILED, profiles={"bike": {"durations": times}})
    assert instance.profiles["bike"] == Profile(durations=[[0, 4], [5, 0]])
    slow = load(tmp_path, DEPOT_LAST, fleet=PROFILED, profiles={"bike": {"speed": 15}})
    assert slow.profiles["bike"] == Profile(speed=0.25)
    assert "no roads of its own" in said(load(tmp_path, DEPOT_LAST, fleet=PROFILED))
    misspelt = {"bkie": {"speed": 15}}
    assert "Did you mean 'bike'" in refusal(tmp_path, DEPOT_LAST, fleet=PROFILED, profiles=misspelt)


def test_a_speed_for_each_vehicle(tmp_path):
    mixed = load(tmp_path, DEPOT_LAST, fleet=[{"Speed (km/h)": 45}, {"Speed (km/h)": 15}])
    assert [mixed.travel_for(kind).speed for kind in mixed.fleet] == [0.75, 0.25]
    assert load(tmp_path, DEPOT_LAST, fleet=[{"speed": "30 mph"}]).speed == pytest.approx(0.804672)


def written_and_read(instance, path):
    """By the command that `convert` prints."""
    words = shlex.split(convert(instance, path)[-1].partition("acofast run ")[2])
    copy = path.with_suffix(".json")
    done = CliRunner().invoke(app, ["convert", words[0], str(copy), *words[1:]])
    assert done.exit_code == 0, done.output
    return acofast.read(copy)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_generated_days_go_back_into_sheets(tmp_path, suffix):
    instance = acofast.generate(24, rules=list(RULES))
    copy = written_and_read(instance, tmp_path / f"day{suffix}")
    for name in ORDER_FIELDS.keys() - {"place"}:
        np.testing.assert_equal(getattr(copy, name), getattr(instance, name), err_msg=name)
    assert copy.fleet == instance.fleet
    assert len(copy.shipments) == len(instance.shipments) > 0


def test_every_field_goes_back_into_a_sheet(tmp_path):
    breaks = [Break(10, [(-5, 20), (40, inf)], max_load=[3, inf], skippable=True, id="tea")]
    rests = {"break_after": 50, "break_length": 5, "max_driving": 400}
    van = VehicleType(
        name="van",
        count=2,
        capacity=[9, 9],
        reloads=None,
        reload_at=[0, 1],
        breaks=breaks,
        extras={"Axles": "2"},
        **rests,
    )
    bike = VehicleType(
        name="b1",
        category="bike",
        capacity=[4, 4],
        start="anywhere",
        end=1,
        profile="e bike",
        speed_factor=0.5,
        service_cost=2,
        height=1.5,
    )
    instance = acofast.Instance(
        name="day",
        coords=[(0, 0), (9, 9), (1, 2), (3, 4), (5, 5)],
        depots=2,
        load_names=["weight", "trays"],
        demand=[[0, 0], [0, 0], [1, 0], [0, 0], [1, 2]],
        pickup=[[0, 0], [0, 0], [0, 0], [0, 1], [0, 0]],
        shipments=[Shipment(2, 3, [2, 1], 90, "S")],
        windows=[None, None, None, None, [(0, 10), (20, inf)]],
        setup=[0, 0, 1, 1, 2],
        place=[0, 1, 2, 2, 3],
        service_by_type={"bike": [0, 0, 3, np.nan, 0]},
        fixed_vehicle=["", "", "", "", "van 2"],
        fleet=[van, bike],
        profiles={"e bike": Profile(durations=np.ones((5, 5)) - np.eye(5), detour=1.2)},
        date="2027-03-01",
    )
    assert written_and_read(instance, tmp_path / "day.csv") == instance
    priced = instance.replace(profiles={"e bike": Profile(costs=np.ones((5, 5)))})
    with pytest.raises(acofast.InputError, match="lose or change the profiles"):
        written_and_read(priced, tmp_path / "priced.csv")
