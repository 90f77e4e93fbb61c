"""Addresses in sheets, and the templates and exports of other systems, on a made-up map."""

from pathlib import Path

import acofast
import pytest
from acofast.cli import app
from made_up_map import at, metres, two_towns
from sheet_samples import load, planned, refusal, said, warned, workbook, write
from typer.testing import CliRunner

EXPORTS = Path(__file__).parent / "exports"
DEPOT = "10 High Street, Upton"
# Metres north and east: of that depot, of 2 High Street and of Mühlenstraße 5.
PLACES = [(100, 10), (0, 10), (50, 920)]
BY_PIECE = [{"name": "van", "capacity": 10}]
BY_WEIGHT = [{"name": "van", "Capacity (kg)": 10, "Capacity (l)": 100}]


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ACOFAST_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield two_towns().write(tmp_path_factory.mktemp("maps") / "towns.osm")


def assert_at(day, places):
    assert max(metres(p, *place) for p, place in zip(day.coords, places, strict=True)) < 5


@pytest.mark.parametrize(
    ("name", "fleet", "ids", "delivered", "collected", "due"),
    [
        ("circuit", BY_PIECE, ["EXT-001", "EXT-002"], [4, 2], [0, 0], [660, 900]),
        ("onfleet", BY_PIECE, ["0", "1"], [4, 0], [0, 2], [660, 900]),
        ("shopify", BY_PIECE, ["#1001", "#1002"], [4, 2], [0, 0], None),
        ("woocommerce", BY_PIECE, ["501", "502"], [4, 2], [0, 0], None),
        ("odoo", [{"Capacity (kg)": 10}], ["S00021", "S00022"], [4, 2], [0, 0], None),
        ("sap", BY_WEIGHT, ["80001001", "80001002"], [4, 2], [0, 0], None),
    ],
)
def test_an_export_needs_only_a_depot_and_a_fleet(
    extract, name, fleet, ids, delivered, collected, due
):
    day = acofast.read(EXPORTS / f"{name}.csv", depot=DEPOT, fleet=fleet, addresses=extract)
    assert list(day.ids) == ["depot", *ids]
    assert_at(day, PLACES)
    assert (day.demand[1:, 0].tolist(), day.pickup[1:, 0].tolist()) == (delivered, collected)
    if due:
        assert (day.due[1:].tolist(), day.service[1:].tolist()) == (due, [10, 5])
    assert [warning for warning in warned(day) if "taken for the load" not in warning] == []
    assert list(planned(day).keys() ^ ids) == []


def test_routifics_stops_and_drivers(extract):
    fleet = EXPORTS / "routific-drivers.csv"
    day = acofast.read(EXPORTS / "routific.csv", fleet=fleet, addresses=extract)
    assert_at(day, [PLACES[0], (1000, 0), *PLACES[1:]])
    assert [(kind.start, kind.end) for kind in day.fleet] == [(0, 0), (0, 1)]
    assert planned(day)["Customer A"] == "Driver 2"
    assert not warned(day)


def test_optimoroutes_orders(extract):
    fleet = [
        {"name": "A", "driver": "Driver 1", "capacity": 10},
        {
            "name": "B",
            "driver": "Driver 2",
            "capacity": 10,
            "Vehicle features": "FR;LG",
            "Skills": "GAS",
        },
    ]
    day = acofast.read(EXPORTS / "optimoroute.csv", depot=DEPOT, fleet=fleet, addresses=extract)
    assert (day.demand[1:, 0].tolist(), day.pickup[1:, 0].tolist()) == ([4, 0, 0], [0, 2, 0])
    assert planned(day) == {"ORD-1": "B", "ORD-2": "A", "ORD-3": "B"}
    assert not warned(day)


@pytest.mark.parametrize(
    "headings",
    [
        "Street,House number,Postcode,Town",
        "Ship-to Street,House No.,Ship-to Postal Code,Ship-to City",
        "Straße,Nr,PLZ,Ort",
        "Rue,N°,Code postal,Ville",
        "Calle,Número,CP,Población",
        "Rua,Número,CEP,Cidade",
        "Via,Civico,CAP,Comune",
        "Straat,Huisnummer,Postcode,Plaats",
    ],
)
def test_an_address_in_several_cells(tmp_path, extract, headings):
    rows = "depot,High Street,10,,Upton\na,High Street,2,1111,\nb,Mühlenstr.,5,,Upton\n"
    text = f"id,{headings}\n{rows}"
    day = load(tmp_path, text, capacity=None, addresses=extract)
    assert_at(day, PLACES)
    assert list(day.extras) == headings.split(",")
    assert not warned(day)


@pytest.mark.parametrize(
    "heading",
    [
        "Delivery address",
        "Location",
        "Lieferadresse",
        "Adresse de livraison",
        "Dirección",
        "Morada",
        "Indirizzo",
        "Afleveradres",
    ],
)
def test_an_address_in_one_cell(tmp_path, extract, heading):
    text = f'id,{heading}\na,"2 High St, Upton"\nb,MUEHLENSTRASSE 5\n\nPrinted at the office,\n'
    assert_at(load(tmp_path, text, capacity=None, addresses=extract, depot=DEPOT), PLACES)


DOUBTFUL = f"""\
id,address,lat,lon
depot,"{DEPOT}",,
pinned,Nowhere 1,{at(5, 5)[0]},{at(5, 5)[1]}
between,"6 High Street, Upton",,
twice,2 High Street,,
lost,9 Absent Road,,
"""


def test_a_doubtful_address_is_never_guessed(tmp_path, extract):
    day = load(tmp_path, DOUBTFUL, capacity=None, addresses=extract)
    between, twice, lost = warned(day)
    assert "row 4 (between)" in between
    assert "interpolated" in between
    assert "ambiguous" in twice
    assert "was not found" in lost
    assert "Downham" in day.unlocated[3]
    assert planned(day).keys() == {"pinned", "between"}


def test_an_order_with_no_address_stays_unserved(tmp_path, extract):
    text = "Order,Address,Qty\na,Mühlenstraße 5,1\nb,,2\n"
    day = load(tmp_path, text, addresses=extract, depot=DEPOT)
    assert "have no address, and stay unserved: b." in warned(day)[0]
    assert (len(day.customers), list(planned(day))) == (2, ["a"])


def test_a_street_in_the_second_line_and_a_number_in_two_cells(tmp_path, extract):
    text = "Bestelnummer,Naam,Address 1,Address 2\n7,Klant A,Unit 4,Mühlenstraße 5\n"
    day = load(tmp_path, text, capacity=None, addresses=extract, depot=DEPOT)
    assert day.ids[1] == "7"
    assert_at(day, PLACES[::2])
    text = "Straat,Huisnr,Toevoeging,Plaats\nHigh Street,12,A,Upton\n"
    day = load(tmp_path, text, capacity=None, addresses=extract, depot=DEPOT)
    assert not warned(day)


def test_the_address_book_wins_and_may_stand_in_a_config_file(tmp_path, extract):
    orders = write(tmp_path, DOUBTFUL)
    write(tmp_path, "address,lat,lon\n2 High Street,50.01,10\n9 Absent Road,50,10.01\n", "book.csv")
    config = write(tmp_path, f"addresses = '{extract}'\naddress_book = 'book.csv'\n", "daily.toml")
    out = tmp_path / "day.json"
    done = CliRunner().invoke(app, ["convert", str(orders), str(out), "--config", str(config)])
    assert done.exit_code == 0, done.output
    assert acofast.read(out).coords[3:].tolist() == [[50.01, 10], [50, 10.01]]


def test_the_extract_of_the_roads_is_the_default(tmp_path, extract, monkeypatch):
    monkeypatch.setattr("acofast.api.reading._putting_on", lambda *_: lambda day, _: day)
    text = 'id,address\na,"2 High St, Upton"\nb,Mühlenstraße 5\n'
    assert_at(load(tmp_path, text, capacity=None, roads=extract, depot=DEPOT), PLACES)
    assert "--addresses" in refusal(tmp_path, text, roads="http://127.0.0.1:1")


def test_a_depot_or_a_home_must_be_found(tmp_path, extract):
    text = 'id,address\na,"2 High St, Upton"\n'
    assert "--depot 2 High Street: '2 High Street' is ambiguous" in refusal(
        tmp_path, text, addresses=extract, depot="2 High Street"
    )
    assert "row 3 (depot): '1 Absent Road' was not found" in refusal(
        tmp_path, text + "depot,1 Absent Road\n", addresses=extract
    )
    assert "fleet, row 1 (van): '1 Absent Road' was not found" in refusal(
        tmp_path, text, addresses=extract, fleet=[{"name": "van", "Home address": "1 Absent Road"}]
    )


@pytest.mark.parametrize(
    "home",
    [
        {"Home": DEPOT},
        {"Startadresse": DEPOT},
        {"Home street": "10 High Street", "Home town": "Upton"},
        {"Address": DEPOT},
    ],
)
def test_a_drivers_home(tmp_path, extract, home):
    text = 'id,address\na,"2 High St, Upton"\nb,Mühlenstraße 5\n'
    assert_at(load(tmp_path, text, addresses=extract, fleet=[{"name": "van", **home}]), PLACES)


def test_a_home_is_not_dropped_in_silence(tmp_path):
    fleet = [{"name": "van", "Home address": DEPOT}]
    assert "--addresses" in said(
        load(tmp_path, "id,lat,lon\ndepot,50,10\na,50,10.1\n", fleet=fleet)
    )


def test_addresses_at_both_ends_and_on_a_tab_of_depots(tmp_path, extract):
    jobs = 'Job,Pickup address,Drop-off address\nJ1,"2 High St, Upton",Mühlenstraße 5\n'
    path = workbook(tmp_path, Jobs=jobs, Depots=f'Depot,Address\nMain,"{DEPOT}"')
    day = acofast.read(path, addresses=extract)
    assert day.ids == ("Main", "J1 pickup", "J1")
    assert_at(day, PLACES)
    assert day.extras["Drop-off address"] == (DEPOT, "2 High St, Upton", "Mühlenstraße 5")
