"""Tabs of a workbook, laid out to be read and printed. Text in them is never a formula."""

import copy
import io
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from acofast.formats.plans.colours import BROKEN
from acofast.model.errors import import_extra
from acofast.sheets.cells import NOT_IN_XML, workbook_cell

_LONGEST_TITLE = 31
_WIDEST = 30
_LINE = 15.0  # points
_RED = BROKEN.removeprefix("#")
# Each look's font and background.
_LOOKS: dict[str, tuple[dict[str, Any], str]] = {
    "title": ({"b": True, "sz": 16}, ""),
    "label": ({"b": True}, ""),
    "fact": ({}, ""),
    "alarm": ({"b": True, "color": _RED}, ""),
    "heading": ({"b": True, "color": "FFFFFF"}, "182233"),
    "cell": ({}, ""),
    "link": ({"u": "single", "color": "1D4ED8"}, ""),
    "broken": ({"color": _RED}, "FFE1DE"),
}
_IN_TABLES = ("heading", "cell", "link", "broken")


class Link(NamedTuple):
    text: str
    url: str = ""
    tab: str = ""


Cell = str | float | Link | None


class Line(NamedTuple):
    """A row above a tab's table. A fact is a label and its value."""

    cells: list[str]
    look: Literal["title", "fact", "alarm"]


def require_openpyxl() -> Any:
    return import_extra("openpyxl", extra="excel", purpose="Writing .xlsx")


def safe_title(text: str) -> str:
    """Within Excel's rules for the name of a tab, whose length it counts in UTF-16."""
    plain = re.sub(r"[\\/*?:\[\]\s]", " ", NOT_IN_XML.sub(" ", text))
    short = plain.encode("utf-16-le")[: 2 * _LONGEST_TITLE].decode("utf-16-le", "ignore")
    return short.strip(" '") or "Route"


class Book:
    """A row with anything in the column `FAULTS` is red. The column `HIDDEN` is not shown."""

    FAULTS, HIDDEN = "Broken rule", "Exact times"

    def __init__(self) -> None:
        self._xl = require_openpyxl()
        self._book = self._xl.Workbook(write_only=True)
        self._styles: dict[str, Any] = {}

    def add(
        self,
        title: str,
        lines: Sequence[Line],
        rows: Sequence[Mapping[str, Cell]],
        running: str,
        colour: str = "",
    ) -> None:
        """`running` heads every printed page. A column with nothing in it is left out."""
        sheet = self._book.create_sheet(title)
        names = dict.fromkeys(name for row in rows for name in row)
        header = [name for name in names if any(row.get(name) not in (None, "") for row in rows)]
        self._lay_out(sheet, lines, header, rows)
        running = " ".join(NOT_IN_XML.sub(" ", running[:100]).split())
        sheet.oddHeader.left.text = running.replace("&", "&&")
        sheet.oddHeader.right.text = "Page &P of &N"
        sheet.sheet_properties.tabColor = colour.removeprefix("#") or None
        for line in lines:
            first = "label" if line.look == "fact" else line.look
            looks = zip(line.cells, (first, line.look), strict=False)
            sheet.append([self._cell(sheet, text, look) for text, look in looks])
        if lines:
            sheet.append([])
        sheet.append([self._cell(sheet, name, "heading") for name in header])
        for row in rows:
            look = "broken" if row.get(self.FAULTS) else "cell"
            sheet.append([self._cell(sheet, row.get(name), look) for name in header])
        sheet.close()  # or every tab holds a file open

    def content(self) -> bytes:
        content = io.BytesIO()
        self._book.save(content)
        return content.getvalue()

    def _lay_out(
        self,
        sheet: Any,
        lines: Sequence[Line],
        header: list[str],
        rows: Sequence[Mapping[str, Cell]],
    ) -> None:
        columns = [[*name.split(), *(row.get(name) for row in rows)] for name in header] or [[]]
        columns[0] += [
            line.cells[0] + " " * 4 * (line.look == "title")
            for line in lines
            if len(line.cells) > 1
        ]
        widths = [min(max(map(len, _lines(*column)), default=0), _WIDEST) + 2 for column in columns]
        for place, width in enumerate(widths, start=1):
            column = sheet.column_dimensions[self._xl.utils.get_column_letter(place)]
            column.width, column.hidden = width, header[place - 1 : place] == [self.HIDDEN]
        top = len(lines) + 1 + bool(lines)
        # Not every spreadsheet fits a row to its text on opening a file.
        for number, row in enumerate([dict(zip(header, header, strict=True)), *rows], start=top):
            cells = (
                (row.get(name), w)
                for name, w in zip(header, widths, strict=False)
                if name != self.HIDDEN
            )
            depth = max((_depth(cell, width) for cell, width in cells), default=1)
            sheet.row_dimensions[number].height = min(depth, 25) * _LINE + 2
        if lines:
            sheet.row_dimensions[1].height = 1.6 * _LINE
        sheet.print_title_rows = f"{top}:{top}"
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.bottom = 0.4
        sheet.page_margins.top, sheet.page_margins.header = 0.7, 0.35

    def _cell(self, sheet: Any, value: Cell, look: str) -> Any:
        cell = workbook_cell(self._xl, sheet, value.text if isinstance(value, Link) else value)
        if isinstance(value, Link):
            tab = "'{}'!A1".format(value.tab.replace("'", "''")) if value.tab else None
            target = value.url or None
            cell.hyperlink = self._xl.worksheet.hyperlink.Hyperlink("", location=tab, target=target)
            look = "link" if look == "cell" else look
        self._dress(cell, look)
        return cell

    def _dress(self, cell: Any, look: str) -> None:
        # Setting a font or a border looks it up each time, which is most of the cost of a cell.
        if look in self._styles:
            cell._style = copy.copy(self._styles[look])
            return
        styles, (font, ground) = self._xl.styles, _LOOKS[look]
        cell.font = styles.Font(**{"name": "Calibri", "sz": 11} | font)
        cell.alignment = styles.Alignment("left", "top", wrap_text=look in _IN_TABLES)
        if look in _IN_TABLES:
            cell.border = styles.Border(bottom=styles.Side("thin", color="CDD5E0"))
        if ground:
            cell.fill = styles.PatternFill("solid", fgColor=ground)
        self._styles[look] = cell._style


def _lines(*cells: Cell) -> list[str]:
    texts = (cell.text if isinstance(cell, Link) else str(cell) for cell in cells if cell)
    return [line for text in texts for line in text.split("\n")]


def _depth(cell: Cell, width: int) -> int:
    """How many lines it takes when wrapped."""
    room = width - 2
    return sum(1 if len(line) <= room else len(textwrap.wrap(line, room)) for line in _lines(cell))
