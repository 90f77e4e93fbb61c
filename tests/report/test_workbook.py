import acofast
import openpyxl
import pytest
from acofast import InputError, Instance, VehicleType
from acofast.api import saving
from acofast.formats.plans.loading import load_plan
from acofast.report import workbook
from output_samples import FORMULA, full_day, mixed_day, result_of

FULL = full_day()


@pytest.fixture
def path(tmp_path):
    FULL.save(tmp_path / "plan.xlsx")
    return tmp_path / "plan.xlsx"


def table(sheet, first):
    rows = list(sheet.values)
    header, *body = rows[[row[0] for row in rows].index(first) :]
    return [dict(zip(header, row, strict=True)) for row in body]


def row_of(sheet, order):
    return next(row[0].row for row in sheet.iter_rows() if row[1].value == order)


def test_it_has_an_overview_a_tab_for_each_driver_and_the_orders_left_out(path):
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Overview", "Van", "Lorry", "Left out"]
    van = table(book["Overview"], "Vehicle")[0]
    figures = [van[name] for name in ("Driver", "Trips", "Most load", "Cost", "Cost: lateness")]
    assert figures == ["Driver A", 2, 8, 272, 30]
    stops = table(book["Van"], "Stop")
    assert [row["Stop"] for row in stops] == ["start", 1, 2, 3, "reload", 4, "break", "end"]
    assert (stops[2]["To do"], stops[5]["Late"]) == ("Collect 3\nShipment S1 to Lab", "15 min")
    assert book["Van"].oddHeader.left.text == "Van Tuesday 2 Mar 2027"
    assert table(book["Left out"], "Order")[0]["Reason"] == FULL.plan.unserved[0].reason


def test_text_stays_text(path):
    mixed_day().save(path)
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
    assert {"007", FORMULA} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}


def test_any_name_of_a_vehicle_makes_a_tab_that_reads_back(path):
    names = ["A/B", "A B", "a b", "Overview", "Left out", "Format", "Total", "'x' & y", "Vehicle"]
    names += ["L" * 40, "L" * 41, "\N{DELIVERY TRUCK}" * 20, "???"]
    fleet = [VehicleType(name=name, count=1, extras={"Vehicle": "other"}) for name in names]
    instance = Instance(coords=[(k, 0) for k in range(len(names) + 1)], fleet=fleet)
    result = result_of(instance, [[k + 1] for k in range(len(names))])
    result.save(path)
    titles = openpyxl.load_workbook(path).sheetnames
    assert all(len(title.encode("utf-16-le")) <= 62 for title in titles)
    assert acofast.check(instance, path) == result.plan


def test_a_stop_can_move_to_another_tab(path):
    book = openpyxl.load_workbook(path)
    van, lorry = book["Van"], book["Lorry"]
    van.delete_rows(row_of(van, "Inn"))
    lorry.insert_rows(row := row_of(lorry, "Farm"))
    lorry.cell(row, 2, "inn")
    book.create_sheet("Scribbles")["A1"] = "ring the farm"
    book.save(path)
    stored = load_plan(path, FULL.instance)
    assert stored.routes == {1: ["Mill", "Lab", "Yard", "Cafe"], 2: ["Inn", "Farm"]}
    assert "'Scribbles'" in stored.notes[0]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda book: book.copy_worksheet(book["Van"]), "'Van' and 'Van Copy' are both for"),
        (lambda book: book["Van"].cell(1, 2, "Lorry"), "so that they agree"),
        (lambda book: book["Van"].delete_rows(row_of(book["Van"], "Order")), "headings .* gone"),
        (
            lambda book: book["Van"].cell(row_of(book["Van"], "Inn"), 2, ""),
            "'Van', row 9: .* no id",
        ),
        (lambda book: book["Overview"].cell(row_of(book["Overview"], "2"), 2, 4), "newer"),
    ],
)
def test_an_edit_that_could_be_misread_is_named(path, edit, message):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)
    with pytest.raises(InputError, match=message):
        load_plan(path, FULL.instance)


def test_a_huge_day_is_refused_before_the_search(path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ORDERS", 5)
    with pytest.raises(InputError, match=r"up to 5 orders, not 6\. Write \.csv"):
        saving.ensure_savable(path, FULL.instance)
