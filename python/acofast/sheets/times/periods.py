"""The cells of a sheet that hold moments, in pairs that open and close something."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from acofast.files.faults import brief
from acofast.model.clock import Clock
from acofast.model.fields import Kind
from acofast.sheets.columns.headings import without
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.values import units, windows
from acofast.sheets.values.units import Unit


@dataclass(eq=False)
class Edge:
    """For each row, the text of an opening or of a closing. The time line fills in `values`."""

    sheet: Sheet
    column: Column | None
    cells: Sequence[str]
    closing: bool

    def __post_init__(self) -> None:
        self.values = np.full(len(self.cells), self.blank)

    def fill(self, times: Mapping[str, float]) -> None:
        """Set `values` from the time that each different cell stands for."""
        self.values = np.fromiter(map(times.__getitem__, self.cells), float, len(self.cells))

    @property
    def blank(self) -> float:
        return math.inf if self.closing else -math.inf

    @property
    def unit(self) -> Unit | None:
        """The unit of plain numbers. Opening hours and Heure de fin name none."""
        if self.column is None:
            return None
        heading = self.column.heading
        last = without(heading.stem[1:][-1:], "filler") * (self.column.field.kind is Kind.TIME)
        return units.named_in(last + heading.bracket, ["time"])


class Period(NamedTuple):
    opens: Edge
    closes: Edge

    @classmethod
    def of_columns(cls, sheet: Sheet, opening: Column | None, closing: Column | None) -> "Period":
        return cls(
            Edge(sheet, opening, sheet.cells(opening), False),
            Edge(sheet, closing, sheet.cells(closing), True),
        )

    def vet(self, names: tuple[str, str], clock: Clock) -> None:
        """Record the rows in which it closes before it opens."""
        sheet = self.opens.sheet
        for index in np.flatnonzero(self.closes.values < self.opens.values).tolist():
            opening, closing = (brief(edge.cells[index]) for edge in self)
            mend = "Swap them"
            if clock.kind == "clock":
                mend += f', or write "{closing} +1" or give dates if the window passes midnight'
            problem = f"{names[1]} {closing} is before {names[0]} {opening}. {mend}."
            sheet.fault(index, self.closes.column, problem)
        sheet.refuse(
            self.opens.column, self.opens.values == math.inf, "never comes. Leave it empty."
        )


def listed(sheet: Sheet, column: Column, rows: Iterable[Sequence[windows.Ends]]) -> list[Period]:
    """The first window of each row, the second, and so on."""
    return [
        Period(*(Edge(sheet, column, [pair[side] for pair in nth], bool(side)) for side in (0, 1)))
        for nth in itertools.zip_longest(*rows, fillvalue=("", ""))
    ]


def in_one_column(sheet: Sheet, column: Column) -> list[Period]:
    return listed(sheet, column, sheet.parse(column, windows.several, []))
