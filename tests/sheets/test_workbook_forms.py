"""Workbooks of each form, and those whose styles or repeats dwarf their cells.

The three files named round are one workbook, as LibreOffice saves it in each form.
"""

import io
import zipfile
from pathlib import Path

import acofast
import openpyxl
import pytest
from acofast import InputError
from acofast.sheets.cells import workbook_cell
from acofast.sheets.table import styles, worksheet
from acofast.sheets.table.reading import open_workbook

BOOKS = Path(__file__).with_name("workbooks")


def opened(name):
    return open_workbook((BOOKS / name).read_bytes(), name)


def altered(name, part, old, new):
    """The workbook with one replacement in one of its parts."""
    copy = io.BytesIO()
    with zipfile.ZipFile(BOOKS / name) as source, zipfile.ZipFile(copy, "w") as target:
        assert old in source.read(part)
        for member in source.infolist():
            content = source.read(member)
            target.writestr(member, content.replace(old, new, member.filename == part))
    return copy.getvalue()


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_each_form_gives_the_same_day_whatever_its_name(tmp_path, suffix):
    (tmp_path / "round.csv").write_bytes((BOOKS / f"round{suffix}").read_bytes())
    day, same = (
        acofast.read(path, capacity=50, speed=30).replace(extras={})
        for path in (tmp_path / "round.csv", BOOKS / "round.xlsx")
    )
    assert day == same
    assert day.ids == ("Depot", "007", "8", "9")
    assert day.demand[:, 0].tolist() == [0, 12.5, 20, 3]
    assert (day.ready.tolist(), day.due[0]) == ([420, 510, 510, 540], 26 * 60)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_tabs_rows_and_merges(suffix):
    book = opened(f"round{suffix}")
    assert book.titles == ["Read me", "Orders", "Empty"]
    assert (book.head("Empty"), book.head(book.find("old"))) == ([], [["id", "lat", "lon"]])
    grid = book.grid("Orders")
    rows = dict(grid.rows)
    assert list(rows) == [2, 4, 5, 6, 7, 8]
    assert rows[6][8::3] == ["2027-03-02", "Café, back door\nRing twice"]
    assert grid.looks.merged_down == {(7, 5)}


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_hidden_rows_and_errors_are_seen(suffix):
    grid = opened(f"round{suffix}").grid("Orders")
    assert (grid.looks.hidden_rows, dict(grid.rows)[7][11]) == ({8}, "#N/A")


def test_an_xls_says_that_they_are_not():
    notes = acofast.read(BOOKS / "round.xls", capacity=50, speed=30).notes
    assert any("hidden rows are read like any other" in note for note in notes)


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_a_file_cut_short_is_refused(suffix):
    with pytest.raises(InputError, match=f"cut is not a readable {suffix} workbook"):
        open_workbook((BOOKS / f"round{suffix}").read_bytes()[:3000], "cut")


def test_an_ods_that_repeats_a_value_without_end_is_refused():
    empty = b'"1048567"><table:table-cell '
    full = empty + b'office:value-type="float" office:value="1" '
    with pytest.raises(InputError, match="over 30,000,000 cells"):
        open_workbook(altered("round.ods", "content.xml", empty, full), "endless.ods")


def test_styles_that_no_cell_has_are_not_kept():
    book = opened("styles.xlsx")
    assert len(list(book.grid(book.titles[0]).rows)) > 1
    assert len(book._styles._listed) < 150_000


def test_a_style_beyond_the_limit_is_not_taken_for_a_plain_one(monkeypatch):
    monkeypatch.setattr(styles, "_MOST_BYTES", 1)
    data = altered("round.xlsx", "xl/styles.xml", b"<fonts", b" " * 2**17 + b"<fonts")
    with pytest.raises(InputError, match="more styles than Excel allows"):
        open_workbook(data, "styled.xlsx").grid("Orders")


def test_endless_formatting_in_a_tab_is_refused(monkeypatch):
    monkeypatch.setattr(worksheet, "_MOST_OTHER_ELEMENTS", 100)
    assert opened("round.xlsx").grid("Orders").tab == "Orders"
    columns = b"<cols>" + b"<col/>" * 200 + b"</cols><sheetData>"
    data = altered("round.xlsx", "xl/worksheets/sheet2.xml", b"<sheetData>", columns)
    with pytest.raises(InputError, match="too much formatting"):
        open_workbook(data, "styled.xlsx").grid("Orders")


def test_escaped_carriage_returns_vanish():
    day, by_id = (acofast.read(BOOKS / n, capacity=5, speed=30) for n in ("crlf.xlsx", "idcr.xlsx"))
    assert any("Landstrasse 1\n9490 Vaduz" in cells for cells in day.extras.values())
    assert "A" in by_id.ids
    assert by_id.due[by_id.ids.index("A")] < float("inf")


def test_text_that_looks_like_an_escape_survives_writing():
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("Tab")
    sheet.append([workbook_cell(openpyxl, sheet, "part_x0041_x0042_")])
    book.save(content)
    assert open_workbook(content.getvalue(), "own.xlsx").head("Tab") == [["part_x0041_x0042_"]]
