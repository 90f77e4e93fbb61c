"""The address book."""

import csv

import openpyxl
import pytest
from acofast import InputError
from acofast.addresses import Address, locate, locating
from made_up_map import metres

HIGH = Address(street="High Street", number="2", postcode="1111", city="Upton", country="FD")
LOST = Address("Café by the Mill")


@pytest.fixture
def book(tmp_path):
    return tmp_path / "book.csv"


def rows(book, delimiter=","):
    with book.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


@pytest.mark.parametrize(
    "text",
    [
        'address,lat,lon\n"High Street 2, 1111 Upton, FD",50.5,10.25\n',
        "Our corrections\n\nAddress;Latitude;Longitude\n2 HIGH ST. UPTON;50,5;10,25\n",
        "street\thouse number\tcity\tlat\tlng\nHigh St\t2\tUpton\t50.5\t10.25",
        'address,lat,lon\n2 High St Upton,"(50.5, 10.25)",\n2 High St Upton,,\n',
        'address,corrected address\n2 High St Upton,"50.5,10.25"\n',
    ],
)
def test_it_wins_over_the_map(book, extract, text):
    book.write_text(text)
    for source in extract, None:
        (match,) = locate([HIGH], source=source, book=book)
        assert (match.quality, match.point) == ("exact", (50.5, 10.25))
    assert book.read_text() == text


def test_a_row_is_for_one_door_only(book):
    book.write_text('address,lat,lon\n"Flat 2, 12 High Street",50.5,10.25\n')
    others = ["Flat 12, 2 High Street", "Flat 2, 12a High Street", "Flat 2, 12 High Road"]
    assert [match.point for match in locate(list(map(Address, others)), book=book)] == [None] * 3


def test_a_corrected_address_is_looked_up_in_its_stead(book, extract):
    book.write_text("address,corrected address\ncafe by the mill,Mühlenstr. 5\n", encoding="utf-8")
    (match,) = locate([LOST], source=extract, book=book)
    assert (match.quality, match.address) == ("exact", LOST)
    assert metres(match.point, 50, 920) < 2


def test_doubtful_addresses_are_added_once_and_then_corrected(book, extract):
    addresses = [HIGH, Address("2 High Street"), Address("2 HIGH ST"), Address("=1+1"), Address()]
    first = locate(addresses, source=extract, book=book)
    assert locate(addresses, source=extract, book=book) == first
    header, unsure, formula = rows(book)
    assert header == ["address", "lat", "lon", "corrected address", "remark"]
    assert (unsure[:4], formula[0]) == (["2 HIGH ST", "", "", ""], "'=1+1")
    assert all(str(candidate) in unsure[4] for candidate in first[1].candidates)
    book.write_bytes(book.read_bytes().replace(b"2 HIGH ST,,", b"2 HIGH ST,50.5,10.25"))
    assert locate(addresses, source=extract, book=book)[1].point == (50.5, 10.25)


def test_what_the_planner_typed_is_kept(book, extract):
    book.write_bytes('Who;lon;lat;address\r\n"Zoë; twice";10,25;50,5;Gate 1'.encode("cp1252"))
    locate([LOST], source=extract, book=book)
    _, own, added = rows(book, ";")
    assert own == ["Zoë; twice", "10,25", "50,5", "Gate 1"]
    assert added[:4] == ["", "", "", "Café by the Mill"]


def test_a_book_that_was_saved_meanwhile_is_left_alone(book, monkeypatch, capsys):
    saved, look_up = "address,lat,lon\nGate 1,50.5,10.25\n", locating._looked_up
    monkeypatch.setattr(locating, "_looked_up", lambda *a: book.write_text(saved) and look_up(*a))
    assert locate([LOST], book=book)[0].quality == "not found"
    assert book.read_text() == saved
    assert "were not added" in capsys.readouterr().err


def test_a_workbook_is_read_and_never_rewritten(tmp_path):
    workbook, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    for row in ["street", "number", "city", "lat", "lon"], ["High St", 2, "Upton", 50.5, 10]:
        workbook.active.append(row)
    workbook.save(path)
    saved = path.read_bytes()
    assert [match.point for match in locate([HIGH, LOST], book=path)] == [(50.5, 10), None]
    assert path.read_bytes() == saved


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,address,weight\n1,Gate 1,5\n", "not an address book"),
        ("address,lat,lon\nGate 1,50.5,\n", r"row 2 \(Gate 1\): '50.5' is not a latitude and"),
        ('address,lat,lon\nGate 1,"50,5",\n', "row 2.* is not a latitude and"),
        ("address,lat,lon\nGate 1, Upton,50.5,10.2\n", "row 2.*put quotes around"),
        ("address,lat,lon\nGate 1,50,5,10,25\n", "row 2.*with decimal points"),
        ("address,lat,lon\nGate 1,150.5,10.2\n", "row 2.*lat and then lon"),
        ("address,lat,lon\n,50.5,10.2\n", "row 2 has no address"),
        ("address,lat,lon\nGate 1,50.5,10.2\ngate 1,50.6,10.2\n", "row 3.*row 2 puts it elsewhere"),
        ('address,lat,lon\n"Gate 1,50.5,10.2\n', "stray quotation mark"),
        ("PK\x03\x04junk", "not a readable workbook"),
    ],
)
def test_a_bad_book_is_named_and_left_alone(book, text, message):
    book.write_text(text)
    with pytest.raises(InputError, match=f"book.csv.*{message}"):
        locate([LOST], book=book)
    assert book.read_text() == text
