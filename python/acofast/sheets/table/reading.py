"""The table in a text file, or in the right tab of a workbook."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from acofast.files.tables import is_workbook, workbook_suffix
from acofast.files.text import MEGABYTE, decode, require_size
from acofast.model.errors import InputError
from acofast.sheets.table.delimited import text_grid
from acofast.sheets.table.grid import Grid, Recognise, count_known
from acofast.sheets.table.header import tabulate
from acofast.sheets.table.table import MOST_COLUMNS, Table

if TYPE_CHECKING:
    from acofast.sheets.table.workbook import Workbook

MOST_SHEET_BYTES = 128 * MEGABYTE

# How well a tab's title suits what is looked for. It counts for more than the headings.
Suits = Callable[[str], int]


def open_workbook(data: bytes, source: str) -> "Workbook":
    from acofast.sheets.table.calamine import Ods, Xls
    from acofast.sheets.table.xlsx import Xlsx

    suffix = workbook_suffix(data)
    readers: dict[str, Callable[[bytes, str, str], Workbook]] = {".xls": Xls, ".ods": Ods}
    return readers.get(suffix, Xlsx)(data, source, suffix)


def require_no_tab(sheet: str | None, source: str, flag: str) -> None:
    if sheet is not None:
        raise InputError(f"{source} is not a workbook, so it has no worksheets. Drop {flag}.")


def parse_rows(
    data: bytes,
    source: str,
    *,
    encoding: str | None,
    sheet: str | None,
    known: Recognise,
    suits: Suits = lambda title: 0,
    flag: str = "--sheet",
) -> Table:
    """The table in a text file or a workbook, its cells trimmed and unescaped.

    `known` recognises headings, which helps to find the tab, the delimiter and the header.
    `sheet` names the tab, as the user did with `flag`.
    """
    require_size(len(data), source, most=MOST_SHEET_BYTES)
    if not is_workbook(data):
        require_no_tab(sheet, source, flag)
        text, notes = decode(data, source, encoding)
        return tabulate(replace(text_grid(text, source, known), notes=notes), known)
    book = open_workbook(data, source)
    grid = _best_tab(book, known, suits, flag) if sheet is None else book.grid(book.find(sheet))
    return replace(tabulate(grid, known), other_tabs=[t for t in book.titles if t != grid.tab])


def _best_tab(book: "Workbook", known: Recognise, suits: Suits, flag: str) -> Grid:
    def fitness(title: str) -> tuple[int, int, int]:
        head = book.head(title)
        headings = max((count_known(row[:MOST_COLUMNS], known) for row in head), default=0)
        return min(headings, 2) if head else -1, suits(title), headings

    best, *ties = book.fittest(fitness)
    others = ", ".join(repr(title) for title in book.titles if title != best)
    note = f"{book.source}: read the worksheet {best!r}, not {others}. See {flag}."
    grid, notes = book.grid(best), ["Warning: " * bool(ties) + note] if others else []
    return replace(grid, notes=[*notes, *grid.notes])
