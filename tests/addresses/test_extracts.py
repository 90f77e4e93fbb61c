"""Addresses in an OpenStreetMap extract."""

import importlib.util
import random
import sys
from pathlib import Path

import pytest
from acofast import InputError
from acofast.addresses import Address, index, locate
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_map import Map, metres


def found(extract, address):
    return locate([Address(address) if isinstance(address, str) else address], source=extract)[0]


@pytest.mark.parametrize(
    ("address", "north", "east"),
    [
        ("2 High Street, Upton", 0, 10),
        ("HIGH ST. 2 DOWNHAM", 0, 10_010),
        ("High Street 2, Niederheim", 0, 10_010),
        ("10 High St, 2222", 100, 10_010),
        ("Upton, High Street No. 10", 100, 10),
        ("The Inn\nFlat 2, 10 High Street\nUpton FD-1111\nFreedonia", 100, 10),
        ("10 High Street Apt 2, Upton 1111-0042", 100, 10),
        (Address(street="High St", number="12 a", city="upton", country="Anywhere"), 200, 10),
        (Address("10 High Street", city="Downham"), 100, 10_010),
        ("High Street 42, Upton", 500, 10),
        ("40 - 44 High Street, Upton", 500, 10),
        ("High Street 52, Upton", 560, 10),
        ("Mühlenstr.5", 50, 920),
        ("MUEHLEN STRASSE 5, Freedonia", 50, 920),
        ("muhlenstrasse 7", 300, 930),
        ("5, r. du Moulin", 50, 920),
        ("Outfarm 3", 2000, 2000),
        ("4 bis av. Gare", -2000, 0),
        ("1 Elm Rd", -2500, -2000),
        ("1 Ave B", -1300, -2000),
        ("1 N Park Dr", -900, -2000),
        ("St. Annag. 1", -500, -2000),
        ("C/ Alcala, 1, 3º B", -100, -2000),
        ("C.so Italia 1", 300, -2000),
        ("Pça. da Sé, nº 1", 700, -2000),
        ("Kerkstr 1", 1100, -2000),
    ],
)
def test_exact(extract, address, north, east):
    match = found(extract, address)
    assert (match.quality, match.respelt) == ("exact", False), match.describe()
    assert metres(match.point, north, east) < 2


@pytest.mark.parametrize("address", ["Mülenstraße 5", "Mühlensrt. 5", "Mühlenstraße 5, Uptin"])
def test_one_slip_is_corrected_and_told(extract, address):
    match = found(extract, address)
    assert (match.quality, match.respelt) == ("exact", True)
    assert match.label == "Mühlenstraße 5, 1111 Upton"


@pytest.mark.parametrize(
    ("address", "quality", "north", "east", "doubt"),
    [
        ("4 High Street, Upton", "interpolated", 25, 10, "no number 4"),
        ("10b High Street, Upton", "interpolated", 100, 10, "no number 10b"),
        ("25 Long Row", "interpolated", 1400, 0, "only the range"),
        ("12a High Street", "interpolated", 200, 10, "on only one"),
        ("1 Market Hall", "interpolated", 10, -1000, "further along"),
        ("90 High Street, Upton", "street only", 560, 10, "no number 90"),
        ("Mühlenstraße, 1111 Upton", "street only", 150, 900, "no house number"),
        ("3 Quiet Lane, Upton", "street only", -900, 100, "no number 3"),
    ],
)
def test_placed_with_a_doubt(extract, address, quality, north, east, doubt):
    match = found(extract, address)
    assert match.quality == quality
    assert metres(match.point, north, east) < (2 if quality == "interpolated" else 110)
    assert doubt in match.describe()


BOTH = ["High Street 2, 1111 Upton", "High Street 2, 2222 Downham"]


@pytest.mark.parametrize(
    ("address", "quality", "candidates"),
    [
        ("2 High Street", "ambiguous", BOTH),
        ("2 High Street, 2222 Upton", "ambiguous", BOTH),
        ("1 Elb Road", "ambiguous", ["Elk Road 1", "Elm Road 1"]),
        ("High Street", "ambiguous", ["High Street, 1111", "High Street, 2222"]),
        ("2 High Street, Farport", "not found", BOTH),
        ("2 High Street, 9999", "not found", BOTH),
        ("2 Old High Street, Upton", "not found", BOTH),
        ("Mühlenstraße 5, Downham", "not found", ["Mühlenstraße 5"]),
        ("Mülenstrase 5", "not found", ["Mühlenstraße 5"]),
        ("1 6th Avenue", "not found", ["5th Avenue 1"]),
        ("1 Avenue D", "not found", ["Avenue B 1"]),
        ("1 S Park Dr", "not found", []),
        ("1 Elm Ct", "not found", []),
        ("Upton", "not found", []),
        (" ", "not found", []),
    ],
)
def test_never_guessed(extract, address, quality, candidates):
    match = found(extract, address)
    assert (match.quality, match.point) == (quality, None)
    assert [label for label in candidates if label not in match.describe()] == []


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(st.sampled_from(["High", "St", "2", "a", "Upton", ",", "-", "no"]) | st.text()))
def test_any_text_gets_a_match_that_reads_as_one_line(extract, words):
    match = found(extract, " ".join(words))
    assert (match.point is None) == (match.quality in ("ambiguous", "not found"))
    assert match.describe().isprintable()


def test_the_index_is_built_once_and_again_when_the_extract_changes(tmp_path, monkeypatch):
    town, path, builds, build = Map(), tmp_path / "growing.osm", [], index._build
    monkeypatch.setattr(index, "_build", lambda *paths: builds.append(build(*paths)))
    town.house(0, 0, "Old Road", 1)
    town.write(path)
    assert [found(path, "1 New Way").quality for _ in range(2)] == ["not found"] * 2
    town.house(0, 500, "New Way", 1)
    assert found(town.write(path), "1 New Way, Anytown").quality == "exact"
    assert len(builds) == 2


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("absent.osm.pbf", None, "absent.osm.pbf does not exist"),
        ("orders.csv", "id", "orders.csv is not an extract"),
        ("cut.osm.pbf", "junk", "cannot read addresses from cut.osm.pbf"),
        ("cut.osm", '<osm version="0.6"><node', "cannot read addresses from cut.osm"),
        ("odd.osm", '<osm version="0.6"><node id="1" lat="x" lon="y"/></osm>', "cannot read"),
        ("sea.osm", '<osm version="0.6"/>', "has no addresses"),
    ],
)
def test_a_bad_extract_is_named(tmp_path, name, content, message):
    if content:
        (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        found(tmp_path / name, "1 High Street")


def test_a_missing_library_is_named(extract, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    with pytest.raises(InputError, match=r"acofast\[addresses\].*pip install .*osmium"):
        found(extract, "1 High Street")


@pytest.mark.parametrize("name", ["liechtenstein-2021.osm.pbf", "helsinki-2019.osm.pbf"])
def test_real_addresses_as_people_type_them(public, name):
    if not (path := public / "addresses" / name).exists():
        pytest.skip(f"needs {name} in the folder addresses of ACOFAST_DATA")
    script = Path(__file__).parents[2] / "benches" / "addresses.py"
    spec = importlib.util.spec_from_file_location("addresses_bench", script)
    spec.loader.exec_module(bench := importlib.util.module_from_spec(spec))
    dice, houses = random.Random(3), [house for house in bench.houses_in(path) if house.city]
    matches = locate([bench.mixed(house, dice) for house in houses], source=path)
    pairs = zip(matches, houses, strict=True)
    misses = [(bench.metres(m.point, house.point), m.quality) for m, house in pairs if m.point]
    assert sum(off <= 60 for off, _ in misses) >= 0.97 * len(houses)
    assert [off for off, quality in misses if off > 200 and quality == "exact"] == []
