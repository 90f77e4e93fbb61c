"""The cells of one worksheet, with what openpyxl's streaming reader leaves out.

That is merged cells, hidden rows, and whether a value comes from a formula. Its other reader
has them, but is several times slower and cannot show a formula and its result together.
"""

import functools
import re
from collections.abc import Iterator, Sequence
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from acofast.model.errors import InputError
from acofast.sheets.cells import Uncomputed, tidy
from acofast.sheets.table.grid import Area, Looks, Row, filled, spread
from acofast.sheets.table.styles import Style, Styles
from acofast.sheets.table.workbook import MOST_CELLS, too_many_cells

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ROW, _MERGE, _ITEM, _INLINE = (f"{_MAIN}{name}" for name in ("row", "mergeCell", "si", "is"))
_VALUE, _FORMULA, _TEXT, _RUN = (f"{_MAIN}{name}" for name in ("v", "f", "t", "r"))
_TRUE = ("1", "true")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
# Beside its rows a tab has column widths, links and conditional formats, but never so many.
_MOST_OTHER_ELEMENTS = 2_000_000


class Worksheet:
    """`is_stale` means that the workbook asks for its formulas to be worked out on opening."""

    def __init__(
        self, source: str, strings: Sequence[str], styles: Styles, *, is_stale: bool
    ) -> None:
        self.looks = Looks()
        self._source, self._strings, self._styles = source, strings, styles
        self._is_stale = is_stale
        self._merges: list[str] = []
        self._zeros: list[tuple[list[str], int, str]] = []
        self._computed_columns: set[int] = set()

    def stream(self, xml: IO[bytes]) -> Iterator[Row]:
        """The rows as they are stored, which is enough to tell what a tab holds."""
        number, seen, most = 0, 0, _MOST_OTHER_ELEMENTS
        for count, (_, element) in enumerate(iterparse(xml)):
            tag = element.tag
            if tag == _ROW:
                number = int(float(element.get("r", number + 1)))
                cells = self._cells(element, number)
                if (seen := seen + len(cells) + 1) > MOST_CELLS:
                    raise too_many_cells(self._source)
                if element.get("hidden") in _TRUE:
                    self.looks.hidden_rows.add(number)
                element.clear()
                most = count + _MOST_OTHER_ELEMENTS
                if any(cells):
                    yield number, cells
            elif count > most:
                raise InputError(f"{self._source} has too much formatting. Save it as CSV.")
            elif tag == _MERGE:
                self._merges.append(element.attrib["ref"])

    def read(self, xml: IO[bytes]) -> list[Row]:
        """The rows as a person sees them."""
        from openpyxl.utils.cell import range_boundaries

        rows = dict(self.stream(xml))
        # Programs store 0 for a result that they do not know. Beside real results, 0 is one too.
        for cells, place, formula in self._zeros:
            if place not in self._computed_columns:
                cells[place] = formula
        for area in self._merges:
            spread(Area(*(int(edge or 1) for edge in range_boundaries(area))), rows, self.looks)
        return list(rows.items())

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        struck = 0
        for cell in row:
            style = self._styles[cell.get("s", "0")]
            text, formula = self._text(cell, style), cell.find(_FORMULA)
            if name := cell.get("r"):
                cells += [""] * (_place(name.rstrip("0123456789")) - len(cells))
            if formula is not None:
                written, stored = Uncomputed(f"={formula.text or ''}"), cell.findtext(_VALUE)
                if not stored and cell.get("t") != "str":
                    text = written
                elif stored == "0" and self._is_stale:
                    self._zeros.append((cells, len(cells), written))
                else:
                    self._computed_columns.add(len(cells))
            struck += style.struck and bool(text)
            cells.append(text)
        if struck and (2 * struck > len(filled(cells))):
            self.looks.struck_rows.add(number)
        return cells

    def _text(self, cell: Element, style: Style) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_string, cell.iter(_INLINE)))
        stored = cell.findtext(_VALUE)
        if not stored:
            return ""
        if kind == "n":
            return style.show(stored)
        if kind == "s":
            return self._strings[int(stored)]
        return ("true" if stored in _TRUE else "false") if kind == "b" else _unescaped(stored)


def shared_strings(xml: IO[bytes]) -> Iterator[str]:
    """The texts that cells refer to by number."""
    for _, element in iterparse(xml):
        if element.tag == _ITEM:
            yield _string(element)
            element.clear()


def _string(element: Element) -> str:
    """A text may be stored in runs of several fonts."""
    runs = (element, *element.iter(_RUN))
    return _unescaped("".join([run.findtext(_TEXT, "") for run in runs]))


def _unescaped(text: str) -> str:
    """A character that XML would lose is stored as _x000D_ (ECMA-376, ST_Xstring)."""
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return tidy(text)


@functools.cache
def _place(letters: str) -> int:
    from openpyxl.utils.cell import column_index_from_string

    return int(column_index_from_string(letters)) - 1
