"""What python-calamine does not tell of an .ods file: extent, merges, errors and hidden rows."""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from acofast.sheets.table.grid import Area
from acofast.sheets.table.workbook import MOST_CELLS, too_many_cells

_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass
class Layout:
    """Of one tab. `errors` are by row number and place. `hidden` has where runs begin and end."""

    merges: list[Area] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden: list[int] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def hides(self, number: int) -> bool:
        return bisect_right(self.hidden, number) % 2 == 1


def layouts(xml: IO[bytes], source: str) -> dict[str, Layout]:
    """By title. A few bytes can repeat a cell a billion times, and the reader would store each."""
    survey, parser = _Survey(), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = survey.start, survey.text
    parser.ParseFile(xml)
    if sum(tab.height * tab.width for tab in survey.tabs.values()) > MOST_CELLS:
        raise too_many_cells(source)
    return survey.tabs


class _Survey:
    def __init__(self) -> None:
        self.tabs: dict[str, Layout] = {}
        self._tab, self._rows, self._place = Layout(), range(1, 1), 0
        self._error: tuple[int, int] | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        def count(key: str) -> int:
            return max(int(attributes.get(f"table:number-{key}", 1)), 1)

        if name in _CELLS:
            tab, top, place = self._tab, self._rows.start, self._place
            self._place += count("columns-repeated")
            is_error = attributes.get("calcext:value-type") == "error"
            self._error = (top, place) if is_error else None
            if any(key.startswith("office:") for key in attributes):
                tab.height, tab.width = self._rows[-1], max(tab.width, self._place)
                across, down = count("columns-spanned"), count("rows-spanned")
                if across * down > 1:
                    tab.merges.append(Area(place + 1, top, place + across, top + down - 1))
        elif name == "table:table-row":
            self._rows = range(self._rows.stop, self._rows.stop + count("rows-repeated"))
            self._place = 0
            if attributes.get("table:visibility", "visible") != "visible":
                self._tab.hidden += self._rows.start, self._rows.stop
        elif name == "table:table":
            self._tab = self.tabs.setdefault(attributes.get("table:name", ""), Layout())
            self._rows = range(1, 1)

    def text(self, text: str) -> None:
        if self._error and text.strip():
            self._tab.errors[self._error], self._error = text.strip(), None
