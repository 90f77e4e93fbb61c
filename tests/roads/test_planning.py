"""From an order sheet and --roads to a checked plan."""

import json
import socket

import acofast
import numpy as np
import pytest
from acofast import InputError, Instance, Profile, VehicleType
from acofast.cli import app
from acofast.roads import Roads
from acofast.roads.planning import on_roads
from routing_servers import like_osrm, stand_in
from street_grid import BLOCK_METRES, ISLAND_ROW, corner, orders
from typer.testing import CliRunner

BLOCK = BLOCK_METRES / 1000
PARIS = {"id": "Paris", "lat": 48.8566, "lon": 2.3522}
PAIR = [{"id": "depot", "lat": 47, "lon": 9}, {"id": "a", "lat": 47.03, "lon": 9.03}]


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def sheet(folder, rows):
    path = folder / "orders.csv"
    path.write_text("id,lat,lon\n" + "".join("{id},{lat},{lon}\n".format(**row) for row in rows))
    return path


def warnings(day):
    return [note for note in day.notes if note.startswith("Warning: on the roads")]


@pytest.mark.parametrize(("unit", "time"), [(None, 10), ("s", 600), ("h", 1 / 6)])
def test_roads_give_kilometres_and_the_sheets_unit_of_time(stand_in_url, unit, time):
    day = acofast.read(PAIR, roads=stand_in_url, time_unit=unit)
    (route,) = acofast.check(day, [["a"]]).routes
    assert (route.distance, route.duration) == pytest.approx((12, 2 * time))
    assert f"OSRM at {stand_in_url}" in day.notes[-1]
    assert "OpenStreetMap contributors" in day.notes[-1]
    assert not [note for note in day.notes if "estimate" in note]


def test_run_check_and_convert_agree(stand_in_url, tmp_path):
    path, plan, day = sheet(tmp_path, PAIR), tmp_path / "plan.json", tmp_path / "day.json"
    roads = ("--roads", f"{stand_in_url}?key=sesame")
    assert command("run", path, *roads, "--generations", 1, "--out", plan).exit_code == 0
    assert json.loads(plan.read_text())["distance"] == pytest.approx(12)
    checked = command("check", path, plan, *roads)
    assert (checked.exit_code, "12.00 km" in checked.stdout) == (0, True)
    assert command("convert", path, day, *roads).exit_code == 0
    assert "sesame" not in day.read_text() + plan.read_text()
    stored = acofast.read(day)
    assert acofast.check(stored, plan).distance == pytest.approx(12)
    assert not stored.roads, "opening a file must not call a server"
    assert acofast.read(day, roads=stand_in_url).notes == stored.notes


def test_a_failing_server_writes_no_plan(tmp_path):
    with stand_in(lambda _: (500, b"")) as (url, _):
        ran = command("run", sheet(tmp_path, PAIR), "--roads", url, "--out", tmp_path / "p.json")
    assert ran.exit_code == 2
    assert not (tmp_path / "p.json").exists()


@pytest.mark.parametrize(
    ("source", "options", "complaint"),
    [
        ("example", {}, "needs latitudes and longitudes"),
        (PAIR, {"speed": 40}, "--speed has no effect with --roads"),
        (PAIR, {"detour": 1.3}, "--detour has no effect with --roads"),
        (PAIR, {"durations": np.ones((2, 2))}, "--durations has no effect with --roads"),
    ],
)
def test_what_cannot_go_with_roads_is_refused_before_any_request(source, options, complaint):
    with stand_in(like_osrm) as (url, asked), pytest.raises(InputError, match=complaint):
        acofast.read(source, roads=url, **options)
    assert not asked


def test_orders_off_the_roads_are_named_and_the_rest_are_served(town):
    rows = orders(depot=(0.5, 0), a=(5.5, 0), farm=(3.5, -2), isle=(ISLAND_ROW, 0.5))
    day = acofast.read([*rows, PARIS], roads=town)
    far, cut_off, doubtful = warnings(day)
    assert "cannot be served: Paris (501 km)" in far
    assert "no way leads from a depot and back for isle" in cut_off
    assert "farm (445 m)" in doubtful
    plan = acofast.check(day, acofast.solve(day, generations=2, seed=1))
    assert plan.feasible
    assert plan.distance == pytest.approx(10 * BLOCK, rel=0.01)
    assert [(order.id, order.kind) for order in plan.unserved] == [
        ("isle", "impossible"),
        ("Paris", "impossible"),
    ]
    assert all("no road" in order.reason for order in plan.unserved)


def test_a_depot_off_the_map_is_an_error(town):
    with pytest.raises(InputError, match=r"depot.*Paris.*far from every road.*swapped"):
        acofast.read([PARIS, *orders(a=(1, 1))], roads=town)


def test_an_extract_needs_no_network(town, tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)
    day = acofast.read(orders(depot=(0.5, 0), a=(5.5, 0)), roads=town)
    acofast.solve(day, generations=1).save(tmp_path / "plan.html")
    assert 'class="streets"' in (tmp_path / "plan.html").read_text()


def across_the_river(*fleet, **values):
    profiles = {kind.profile: Profile() for kind in fleet if kind.profile}
    coords = [corner(6.5, 3), corner(6.5, 4)]
    return Instance(coords=coords, geographic=True, fleet=fleet, profiles=profiles, **values)


def test_each_vehicle_has_the_roads_of_its_profile_and_size(town):
    day = across_the_river(
        VehicleType(name="van", count=1),
        VehicleType(name="bike", count=1, profile="bike", height=2),
        VehicleType(name="small", count=1, profile="truck", height=2.5, gross_weight=5),
        VehicleType(name="tall", count=1, profile="truck", height=3.8, gross_weight=5),
        VehicleType(name="heavy", count=1, height=2.5, gross_weight=18),
    )
    day = on_roads(Roads(town), day, 1)
    blocks = [day.travel_for(kind).distances[0, 1] / BLOCK for kind in day.fleet]
    assert blocks == pytest.approx([6, 2, 6, 14, 14], rel=0.02)
    assert on_roads(Roads(town), day, 1) == day


def test_a_fleet_sheet_chooses_the_roads_and_survives_conversion(town, tmp_path):
    fleet = tmp_path / "fleet.csv"
    fleet.write_text("name,count,profile,height (m)\nVan,1,,\nBike,1,bike,\nLorry,1,truck,3.8\n")
    path = sheet(tmp_path, orders(depot=(6.5, 3), a=(6.5, 4)))
    day = acofast.read(path, fleet=fleet, roads=town, service=5)
    assert not [note for note in day.notes if note.startswith("Warning")]
    (route,) = acofast.check(day, acofast.solve(day, generations=2)).routes
    assert (route.vehicle[:4], round(route.distance / BLOCK)) == ("Bike", 4)
    stored = tmp_path / "day.json"
    assert command("convert", path, stored, "--fleet", fleet, "--roads", town).exit_code == 0
    again = acofast.read(stored)
    assert [round(again.travel_for(k).distances[0, 1] / BLOCK) for k in again.fleet] == [6, 2, 14]


def test_a_ride_is_held_against_the_roads_not_a_straight_line(stand_in_url):
    def read(max_ride):
        ends = {"shipment": "s", "max_ride": max_ride, "lon": 9}
        pickup = {"id": "from", "type": "pickup", "lat": 47.1, **ends}
        delivery = {"id": "to", "type": "delivery", "lat": 47.46, **ends}
        return acofast.read([PAIR[0], pickup, delivery], roads=stand_in_url)

    # An hour by road, and 80 minutes at the speed that is assumed without roads.
    assert acofast.check(read(65), [["from", "to"]]).feasible
    with pytest.raises(InputError, match="max_ride"):
        read(55)


def test_each_profile_may_have_its_own_source(town, osrm_url):
    day = across_the_river(VehicleType(name="van"), VehicleType(name="bike", profile="bike"))
    day = on_roads(Roads([osrm_url, f"bike={town}"]), day, 1)
    assert dict(day.roads) == {"": osrm_url, "bike": str(town)}


def test_a_lone_source_gives_its_profile_to_the_fleet(town):
    day = acofast.read(orders(depot=(6.5, 3), a=(6.5, 4)), roads=f"bike={town}")
    assert acofast.check(day, [["a"]]).distance == pytest.approx(4 * BLOCK, rel=0.02)


def test_a_size_in_the_wrong_unit_is_refused(stand_in_url):
    with pytest.raises(InputError, match=r"'Big'.*gross_weight is 18000\. Give it in tonnes"):
        on_roads(
            Roads(stand_in_url), across_the_river(VehicleType(name="Big", gross_weight=18e3)), 1
        )


def test_liechtenstein(liechtenstein):
    places = {"Vaduz": (47.1410, 9.5209), "Malbun": (47.1027, 9.6083), "Ruggell": (47.2396, 9.5270)}
    rows = [{"id": name, "lat": lat, "lon": lon} for name, (lat, lon) in places.items()]
    day = acofast.read([*rows, PARIS], roads=liechtenstein)
    # Malbun is 8 km away as the crow flies, and 1,100 m higher.
    assert 12 < day.distances[0, 1] < 17
    assert 15 < day.durations[0, 1] < 35
    plan = acofast.check(day, acofast.solve(day, generations=2, seed=1))
    assert (plan.feasible, [order.id for order in plan.unserved]) == (True, ["Paris"])
