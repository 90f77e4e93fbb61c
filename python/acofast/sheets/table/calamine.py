"""An .xls or .ods workbook, whose values python-calamine reads."""

import io
import itertools
import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from acofast.model.errors import import_extra
from acofast.sheets.cells import cell_text, elapsed
from acofast.sheets.table import ods
from acofast.sheets.table.grid import HEAD_ROWS, Area, Grid, Looks, Row, spread
from acofast.sheets.table.workbook import Workbook

# An .ods time of 24:00 or more comes as an ISO 8601 duration.
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S")


class Xls(Workbook):
    def _open(self, data: bytes) -> dict[str, bool]:
        calamine = import_extra(
            "python_calamine",
            extra="excel",
            purpose=f"Reading {self._suffix}",
            package="python-calamine",
        )
        self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            tab.name: tab.visible == calamine.SheetVisibleEnum.Visible
            for tab in self._book.sheets_metadata
            if tab.typ == calamine.SheetTypeEnum.WorkSheet
        }

    def head(self, title: str) -> list[list[str]]:
        with self._reading():
            rows = _rows(self._book.get_sheet_by_name(title))
            return [cells for _, cells in itertools.islice(rows, HEAD_ROWS)]

    def grid(self, title: str) -> Grid:
        with self._reading():
            tab, looks = self._book.get_sheet_by_name(title), Looks()
            rows = dict(_rows(tab))
            for (top, left), (bottom, right) in tab.merged_cell_ranges or ():
                spread(Area(left + 1, top + 1, right + 1, bottom + 1), rows, looks)
        note = (
            f"{self.source} is an .xls workbook, in which hidden rows are read like any other, and "
            "errors such as #N/A as empty cells. To have those pointed out, save it as .xlsx."
        )
        return Grid(
            source=self.source, rows=iter(rows.items()), tab=title, looks=looks, notes=[note]
        )


class Ods(Xls):
    def _open(self, data: bytes) -> dict[str, bool]:
        archive = ZipFile(io.BytesIO(data))
        self._require_unpackable(archive)
        with archive.open("content.xml") as xml:
            self._layouts = ods.layouts(xml, self.source)
        return super()._open(data)

    def grid(self, title: str) -> Grid:
        with self._reading():
            rows, layout = dict(_rows(self._book.get_sheet_by_name(title))), self._layouts[title]
        for (number, place), error in layout.errors.items():
            if cells := rows.get(number):
                cells += [""] * (place + 1 - len(cells))
                cells[place] = error
        looks = Looks(hidden_rows={number for number in rows if layout.hides(number)})
        for area in layout.merges:
            spread(area, rows, looks)
        return Grid(source=self.source, rows=iter(rows.items()), tab=title, looks=looks)


def _rows(tab: Any) -> Iterator[Row]:
    """The reader's rows begin at the top of the tab, but at its first column with a value."""
    if tab.start is None:
        return
    margin = [""] * tab.start[1]
    for number, values in enumerate(tab.iter_rows(), 1):
        while values and values[-1] == "":
            values.pop()
        if any(cells := list(map(_text, values))):
            yield number, margin + cells


def _text(value: object) -> str:
    if isinstance(value, str) and (parts := _DURATION.fullmatch(value)):
        return elapsed(int(parts[1]) * 3600 + int(parts[2]) * 60 + float(parts[3]))
    return cell_text(value)
