"""A table whose columns are read as values. A bad cell is recorded, and reading goes on."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from acofast.files.faults import brief, some
from acofast.model.fields import Kind
from acofast.sheets.cells import Typed, Uncomputed
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.table import Table
from acofast.sheets.values import numbers
from acofast.sheets.values.numbers import Unreadable

T = TypeVar("T")
_LONGEST_VALUE = 200
_LONGEST_LIST = 5_000
_LISTS = (Kind.WINDOWS, Kind.BREAKS, Kind.NAMES, Kind.DEPOTS)
_WORDS = (Kind.TEXT, Kind.NAMES, Kind.DEPOT, Kind.DEPOTS, Kind.FLAG)


class Sheet:
    """Rows go by their index in the table. `label` is the column that names them in messages."""

    def __init__(self, layout: Layout, label: Column | None) -> None:
        self.layout, self.label, self.reading = layout, label, layout.reading
        # By a row's name and a column's place: the heading of a cell that was moved there.
        self.moved: dict[str, Mapping[int, str]] = {}
        self._reported: set[tuple[int, str]] = set()
        layout.put_on_record()
        overfull = set(self.table.overfull)
        for index, number in enumerate(self.table.numbers if overfull else ()):
            if number in overfull:
                self.fault(
                    index,
                    None,
                    "has more cells than there are headings. Put quotes around a cell that "
                    f"holds {self.table.delimiter!r}, or add the missing heading.",
                )

    @property
    def table(self) -> Table:
        return self.layout.table

    @property
    def size(self) -> int:
        return self.layout.table.size

    def cells(self, column: Column | None) -> list[str]:
        return [""] * self.size if column is None else self.table.column(column.place)

    def names_of(self, rows: Sequence[int]) -> str:
        """The first few of these rows, for a message."""
        names = [self._name(row) or f"row {self.table.numbers[row]}" for row in rows[:8]]
        return some(names + [""] * len(rows[8:]))  # the rest are only counted

    def fault(self, index: int, column: Column | None, problem: str) -> None:
        """Record a problem, unless its cell has one already."""
        moved = self.moved.get(self._name(index), {})
        title = moved.get(column.place, column.title) if column else ""
        cell = self.table.numbers[index], title
        if column and cell in self._reported:
            return
        self._reported.add(cell)
        self.reading.faults.add(
            self.table.source,
            self.table.numbers[index],
            problem,
            label=self._name(index),
            column=title,
        )

    def _name(self, index: int) -> str:
        return self.table.column(self.label.place)[index] if self.label else ""

    def refuse(self, column: Column | None, bad: NDArray[np.bool_], problem: str) -> None:
        """Record a problem of the cells that are `bad`."""
        for index in np.flatnonzero(bad).tolist():
            cell = self.table.column(column.place)[index] if column else ""
            self.fault(index, column, f"'{brief(cell)}' " * bool(cell) + problem)

    def blame(self, column: Column | None, cells: Sequence[str], causes: Mapping[str, str]) -> None:
        """Record a problem for each of `cells` that is among `causes`."""
        for index, cell in enumerate(cells if causes else ()):
            if cell in causes:
                self.fault(index, column, f"'{brief(cell)}' {causes[cell]}")

    def lookup(
        self, column: Column | None, cells: Sequence[str], read: Callable[[str], T], blank: T
    ) -> dict[str, T]:
        """The value of each different cell; `blank` where it is empty or bad."""
        longest = _LONGEST_LIST if column and column.field.kind in _LISTS else _LONGEST_VALUE
        values, causes = dict.fromkeys(cells, blank), {}
        for cell in filter(None, values):
            try:
                if len(cell) > longest:
                    raise Unreadable("is far too long. Check the cell.")
                if type(cell) is Uncomputed:
                    raise Unreadable(numbers.UNCOMPUTED)
                values[cell] = read(cell)
            except Unreadable as problem:
                causes[cell] = str(problem)
        self.blame(column, cells, causes)
        return values

    def parse(self, column: Column | None, read: Callable[[str], T], blank: T) -> list[T]:
        cells = self.cells(column)
        return list(map(self.lookup(column, cells, read, blank).__getitem__, cells))

    def mark(self, cells: Sequence[str]) -> str:
        """The decimal mark to read `cells` by. Other columns may show what 1,234 means."""
        if decimal := self.reading.options.decimal:
            is_typed = not self.table.delimiter and set(map(type, filter(None, cells))) == {Typed}
            return "." if is_typed else numbers.MARKS[decimal]
        written = cells if self.table.delimiter else [c for c in cells if type(c) is not Typed]
        if "." not in (text := "".join(written)) and "," not in text:
            return "."
        evidence = numbers.marks_shown(dict.fromkeys(written)) or self._shared_marks
        return numbers.choose_mark(evidence, self.table.delimiter)

    @functools.cached_property
    def _shared_marks(self) -> set[str]:
        """Coordinates come last, as they are often pasted from a map."""
        amounts = [c for c in self.layout.columns if c.field.kind not in (*_WORDS, Kind.TIME)]
        for columns in (amounts + self.layout.all("x", "y"), self.layout.all("lat", "lon")):
            cells = [cell for column in columns for cell in dict.fromkeys(self.cells(column))]
            if shown := numbers.marks_shown(cells):
                return shown
        return set()
