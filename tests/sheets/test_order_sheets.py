import datetime as dt
import math

import acofast
import openpyxl
import pandas as pd
import pytest
from sheet_samples import DAY, PLANE, assert_same, load, refusal, said, write


def test_a_clean_sheet_is_read_exactly(tmp_path):
    day = load(tmp_path, DAY, vehicles=2, speed=24, detour=1.3)
    assert day.ids == ("depot", "007", "B2", "C3")
    assert day.geographic
    assert day.coords[2].tolist() == [52.4995, 13.44]
    assert day.demand[:, 0].tolist() == [0, 2.5, 12, 4]
    assert day.ready.tolist() == [420, 510, 540, -math.inf]
    assert day.due.tolist() == [1080, 600, 855, math.inf]
    assert day.service.tolist() == [0, 10, 7.5, 5]
    assert (day.speed, day.detour) == (0.4, 1.3)
    assert day.fleet == (acofast.VehicleType(count=2, capacity=40),)
    assert dict(day.extras) == {"address": ("Yard 1", "Café Müller", "Quay 2, rear", "")}
    assert "estimates" in said(day)
    assert "depot is depot (row 2)" in said(day)


SEMICOLONS = DAY.replace(",", ";").replace(".", ",").replace("2; rear", "2, rear")
SAVED_AS = {
    "byte-order mark": DAY.encode("utf-8-sig"),
    "utf-16": DAY.encode("utf-16"),
    "utf-16 with no mark": DAY.encode("utf-16-be"),
    "utf-32": DAY.encode("utf-32"),
    "windows": DAY.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac line ends": DAY.replace("\n", "\r"),
    "decomposed accents": DAY.replace("é", "e\u0301"),
    "semicolons": SEMICOLONS,
    "declared separator": "sep=;\n" + SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "row of units": DAY.replace("address\n", "address\n-,°,°,-,hh:mm,hh:mm,min,-\n"),
    "title": "Orders, Monday\n,,\n\n" + DAY,
    "empty rows": DAY.replace("\n", "\n\n,,,,,,,\n"),
    "spaces": SEMICOLONS.replace(";", " ; ").replace("\n", "\u00a0 \n"),
    "empty columns": "".join(f",{line},,\n" for line in DAY.splitlines()),
    "row numbers": "".join(f"{n or ''},{line}\n" for n, line in enumerate(DAY.splitlines())),
    "header again": DAY.replace("C3", DAY.splitlines()[0] + "\nC3"),
    "comment": DAY.replace("C3", "# late order\nC3"),
    "totals": DAY + "Total,,,18.5,,,,\n",
    "totals of coordinates too": DAY + "Total,210.0605,53.579,18.5,,,,\n",
    "no-break spaces": DAY.replace(" ", "\u00a0"),
    "fenced": f"```csv\n{DAY}```\n",
    "protected id": DAY.replace("007", '="007"'),
    "half days": DAY.replace("18:00", "6 p.m.").replace("14:15", "2:15 PM"),
    "units": DAY.replace(",10,", ",0:10,").replace(",7.5,", ",7 min 30 s,"),
    "synonyms": DAY.replace(
        "id,lat,lon,demand,ready,due,service",
        "Order No.,LATITUDE,Lng,Qty,Earliest delivery time,Window End,Service time (min)",
    ),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_files_as_people_save_them(tmp_path, way):
    assert_same(load(tmp_path, SAVED_AS[way]), load(tmp_path, DAY))


def test_a_code_page_is_assumed_aloud_or_asked_for(tmp_path):
    assert "Windows-1252" in said(load(tmp_path, DAY.encode("cp1252")))
    cyrillic = DAY.replace("Café Müller", "Пекарня").encode("cp1251")
    assert "line 3" in refusal(tmp_path, cyrillic)
    assert load(tmp_path, cyrillic, encoding="cp1251").extras["address"][1] == "Пекарня"
    assert "unknown encoding" in refusal(tmp_path, cyrillic, encoding="klingon")


def test_a_customer_may_be_called_total(tmp_path):
    assert load(tmp_path, DAY.replace("C3", "Total")).ids[-1] == "Total"


def test_solomons_headings(tmp_path):
    headings = "CUST NO.,XCOORD.,YCOORD.,DEMAND,READY TIME,DUE DATE,SERVICE TIME\n"
    assert_same(load(tmp_path, headings + PLANE.partition("\n")[2]), load(tmp_path, PLANE))


@pytest.mark.parametrize(
    ("cells", "options", "demands"),
    [
        ("1.250;2,5", {}, [1250, 2.5]),
        ("1.250;2.5", {}, [1.25, 2.5]),
        ("1,250;2", {}, [1.25, 2]),
        ("1 250,5;1'000", {}, [1250.5, 1000]),
        ("1.250;2", {"decimal": "comma"}, [1250, 2]),
        ("1.250;2", {"decimal": "point"}, [1.25, 2]),
        ("1,250.5;1e3", {}, [1250.5, 1000]),
    ],
)
def test_decimal_marks(tmp_path, cells, options, demands):
    first, second = cells.split(";")
    text = f"id;x;y;demand\nd;0;0;\na;1;1;{first}\nb;2;2;{second}\n"
    assert load(tmp_path, text, **options).demand[1:, 0].tolist() == demands


@pytest.mark.parametrize("text", ["x;y;demand\n0;0;\n1;1;1.250", 'x,y,demand\n0,0,\n1,1,"1,250"'])
def test_an_ambiguous_number_is_not_guessed(tmp_path, text):
    assert "--decimal" in refusal(tmp_path, text)


def test_the_depot_is_found_by_id_or_type_or_place(tmp_path):
    assert load(tmp_path, "id,x,y\na,1,1\nDEPOT,0,0\n").ids == ("DEPOT", "a")
    several = load(tmp_path, "id,type,x,y\na,shop,1,1\nN,Depot,0,0\nS,depot,2,2\n")
    assert (several.ids, several.depots) == (("N", "S", "a"), 2)
    assert [kind.start for kind in several.fleet] == [0, 1]
    assert several.extras["type"][2] == "shop"
    first = load(tmp_path, "id,x,y,demand\na,1,1,3\nb,0,0,1\n")
    assert "first row, a (row 2)" in said(first)
    assert "that of a is ignored" in said(first)


@pytest.mark.parametrize(
    ("typo", "meant"),
    [("demnad", "demand"), ("Deu", "due"), ("servce time", "service"), ("Redy Time", "ready")],
)
def test_a_misspelt_heading_is_refused(tmp_path, typo, meant):
    text = PLANE.replace(meant, typo)
    assert f"did you mean {meant}?" in refusal(tmp_path, text)
    assert_same(load(tmp_path, text, columns={meant: typo}), load(tmp_path, PLANE))
    assert typo in load(tmp_path, text, columns={"keep": typo}).extras


def test_ordinary_headings_pass_through(tmp_path):
    headings = ["name", "Phone", "price", "city", "date", "notes", "height", "zip", "state", "road"]
    text = f"id,x,y,{','.join(headings)}\nd,0,0{',1' * 10}\n"
    assert list(load(tmp_path, text).extras) == headings


@pytest.mark.parametrize(
    ("heading", "words"),
    [("deadline", "all mean due"), ("due2", "second due")],
)
def test_a_constraint_never_passes_through(tmp_path, heading, words):
    assert words in refusal(tmp_path, f"id,x,y,due,{heading}\nd,0,0,90,\na,1,1,50,70\n")


def test_a_mapped_demand_sets_other_loads_aside(tmp_path):
    text = "id,x,y,Pallets,Weight\nd,0,0,,\na,1,1,2,300\n"
    mapped = load(tmp_path, text, columns={"demand": "pallets"})
    assert (mapped.demand[1].tolist(), list(mapped.extras)) == ([2], ["Weight"])
    both = load(tmp_path, text, capacity={"weight": 900, "pallets": 8})
    assert (both.demand[1].tolist(), both.fleet[0].capacity) == ([2, 300], (8, 900))
    assert "Did you mean 'Pallets'" in refusal(tmp_path, text, columns={"demand": "Palets"})


def test_demand_and_capacity_need_each_other(tmp_path):
    assert "--capacity N" in refusal(tmp_path, PLANE, capacity=None)
    assert load(tmp_path, PLANE, capacity=math.inf).fleet[0].capacity == (math.inf,)
    assert "no demand column" in said(load(tmp_path, "x,y,Crates\n0,0,\n1,1,2\n"))
    assert "weight=N" in refusal(tmp_path, "x,y,weight,volume\n0,0,,\n1,1,2,3\n")


def test_all_bad_rows_are_reported_at_once(tmp_path):
    rows = "007,52,13,1,,,,\nD,52,13,-1,,,,\nE,52,13,1,9:00,8:30,,\nF,NaN,13,1,,,,\n"
    rows += "G,152,13,1,,,,\nH,52,,1,,,,\nI,52,13,1,soon,,,\nJ,52,13,1,5,,,,,5\n"
    lines = refusal(tmp_path, DAY + rows).splitlines()
    for place, cause in [
        ("row 6 (007), column id", "row 3"),
        ("row 7 (D), column demand", "negative"),
        ("row 8 (E), column due", "due 8:30 is before ready 9:00. Swap them"),
        ("row 9 (F), column lat", "not a number"),
        ("row 10 (G), column lat", "90"),
        ("row 11 (H), column lon", "empty"),
        ("row 12 (I), column ready", "not a time"),
        ("row 13 (J)", "more cells"),
    ]:
        assert any(place in line and cause in line for line in lines), place


def test_an_open_quote_does_not_swallow_rows(tmp_path):
    assert "row 3: a cell has a stray quotation" in refusal(tmp_path, PLANE.replace("a,3", '"a,3'))


def test_a_far_outlier_is_named(tmp_path):
    assert "Warning" not in said(load(tmp_path, DAY))
    notes = said(load(tmp_path, DAY + "Z,13.4,52.5,1,,,,\n"))
    assert "Z (row 6) is a far outlier" in notes
    assert "swapped" in notes


def test_degrees_with_hemispheres(tmp_path):
    text = "lat\tlon\n52°30'36\"N\t13,25 W\n"
    assert load(tmp_path, text).coords.tolist() == [[52.51, -13.25]]


def test_limits_on_size(tmp_path, monkeypatch):
    monkeypatch.setattr("acofast.sheets.table.table.MOST_ROWS", 6_000)
    huge = tmp_path / "huge.csv"
    with huge.open("wb") as file:
        file.truncate(2**28 + 1)
    with pytest.raises(acofast.InputError, match="too large"):
        acofast.read(huge)
    assert "1,000,000 orders" in refusal(tmp_path, "x,y\n" + "1,2\n" * 6_001)
    assert "5,000" in refusal(tmp_path, "x,y\n" + "1,2\n" * 5_002, distances="unread.csv")
    assert "limit is 200" in refusal(tmp_path, "x,y" + ",a" * 200 + "\n1,2\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"id,x,y\n", "no rows"),
        (b"1,2,3\n4,5,6\n", "x and y"),
        (b"PK\x03\x04junk", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0junk", "Save it as"),
        (bytes(range(256)), "not a text file"),
        (b"Route #1: 1 2\n", "is a plan"),
    ],
)
def test_what_is_no_order_sheet(tmp_path, content, words):
    assert words in refusal(tmp_path, content)


def test_frames_and_records(tmp_path):
    clean = load(tmp_path, DAY)
    frame = pd.read_csv(write(tmp_path, DAY), dtype={"id": str})
    for table in (
        frame,
        frame.set_index("id"),
        frame.convert_dtypes(),
        frame.to_dict("records"),
        frame.to_dict("list"),
        write(tmp_path, frame.to_json(orient="records"), "orders.json"),
    ):
        assert_same(acofast.read(table, capacity=40), clean)
    with pytest.raises(acofast.InputError, match="list of dicts"):
        acofast.read([1, 2])


def workbook(folder, rows, styles=None):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Monday")
    for row in rows:
        sheet.append(row)
    for cell, style in (styles or {}).items():
        sheet[cell].number_format = style
    book.save(folder / "orders.xlsx")
    return folder / "orders.xlsx"


def test_a_workbook(tmp_path):
    rows = [
        ["Orders"],
        [],
        DAY.splitlines()[0].split(","),
        ["depot", 52.52, 13.405, None, dt.time(7), dt.timedelta(hours=18), None, "Yard 1"],
        [7, 52.531, 13.384, 2.5, dt.time(8, 30), 10 / 24, dt.time(0, 10), "Café Müller"],
        ["B2", "52,4995", 13.44, 12, "9:00", dt.time(14, 15), 7.5, "Quay 2, rear"],
        ["C3", 52.51, 13.35, 4, None, None, 5],
    ]
    path = workbook(tmp_path, rows, {"A5": "000", "F6": "h:mm AM/PM"})
    day = acofast.read(path, capacity=40)
    assert_same(day, load(tmp_path, DAY))
    assert day.clock.format(855) == "2:15 PM"
    assert "'Monday'" in said(day)
    with pytest.raises(acofast.InputError, match="Did you mean 'Monday'"):
        acofast.read(path, sheet="Mondy")


def test_a_formula_with_no_result_is_not_an_empty_cell(tmp_path):
    path = workbook(tmp_path, [["x", "y", "due"], [0, 0, 90], [1, 1, "=C2-10"]])
    with pytest.raises(acofast.InputError, match=r"row 3, column due: .* formula with no result"):
        acofast.read(path)
