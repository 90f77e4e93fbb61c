"""All that a file or one tab of a workbook shows, before any row has a role."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

# The number that a spreadsheet shows beside a row, and its cells. Empty rows are skipped.
Row = tuple[int, list[str]]
# Tells whether a cell is a heading that the caller knows.
Recognise = Callable[[str], object]

# How far down a header is looked for, in rows that are not empty.
HEAD_ROWS = 30
# How far a merged cell is spread. A larger one is decoration.
_WIDEST_MERGE = 200
_DATUM = re.compile(r"-?\d+[.,:]\d+")
_WORD = re.compile(r"[^\W\d]")


@dataclass(frozen=True)
class Looks:
    """What a workbook shows besides its values. Rows go by their numbers, columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    # Cells that repeat the one above, with which they are merged.
    merged_down: set[tuple[int, int]] = field(default_factory=set)


class Area(NamedTuple):
    """Of merged cells, with rows and columns counted from 1."""

    left: int
    top: int
    right: int
    bottom: int


@dataclass(frozen=True, kw_only=True)
class Grid:
    """`delimiter` is that of delimited text, and `tab` the title of a worksheet."""

    source: str
    rows: Iterator[Row]
    delimiter: str = ""
    tab: str = ""
    looks: Looks = field(default_factory=Looks)
    notes: list[str] = field(default_factory=list)


def count_known(cells: Sequence[str], known: Recognise) -> int:
    """How many cells are known headings. A row with several decimals or times is data."""
    if sum(map(bool, map(_DATUM.fullmatch, cells))) > 1:
        return 0
    return sum(bool(known(cell)) for cell in set(cells) if len(cell) < 100 and _WORD.search(cell))


def filled(cells: Iterable[str]) -> list[str]:
    return [cell for cell in cells if cell]


def spread(area: Area, rows: dict[int, list[str]], looks: Looks) -> None:
    """Give every cell of a merged area its text, unless it is a title with a row to itself."""
    left, top, right, bottom = area
    first = rows.get(top, [])
    if len(first) < left or not first[left - 1] or len(filled(first)) == 1:
        return
    right = min(right, left + _WIDEST_MERGE)
    for number in range(top, min(bottom, top + len(rows)) + 1):
        if cells := rows.get(number):
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [first[left - 1]] * (right - left + 1)
            if number > top:
                looks.merged_down.add((number, left - 1))
