"""Chooses the depots among all that offer one: the rows, `--depot`, a tab and the fleet."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import replace

from acofast.files.faults import brief
from acofast.sheets import depots, locating
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.depots import Depot
from acofast.sheets.table import Table
from acofast.sheets.values import numbers

_MOST_NAMED = 8


class ChosenDepots:
    """`own` are the rows that are depots, found as `how` says, and `added` the depots beyond them.

    `ids` are those of the rows. A depot with no order number takes one of the other `names`.
    """

    def __init__(self, sheet: Sheet, own: list[int], how: str, names: Sequence[Column]) -> None:
        self._sheet, self._how, self._names = sheet, how, names
        self.own, self.added = own, list[Depot]()
        if sheet.label is None:
            sheet.reading.note("There is no id column, so the rows are numbered from 0.")
            self.ids = list(map(str, range(sheet.size)))
        elif sheet.table.delimiter:
            self.ids = list(sheet.cells(sheet.label))
        else:
            self.ids = sheet.parse(sheet.label, str, "")

    def add_others(
        self, fleet: Sheet | None, tab: Callable[[], Table | None], day: dt.date | None
    ) -> None:
        """A row that is only taken for a depot gives way to one that is stated elsewhere."""
        sheet, ids, given = self._sheet, self.ids, self._sheet.reading.options.depot
        axes = [column.field.name for column in locating.axes(sheet.layout)]
        if self._how == "named":
            if given is not None and given not in [ids[row] for row in self.own]:
                problem = f"--depot is not used, as {sheet.table.source} has its own depot."
                sheet.reading.doubt("depot: not used", problem)
        elif isinstance(given, str) and given in ids:
            self.own, self._how = [ids.index(given)], "named"
        elif given is not None:
            self.own, self.added = [], [depots.of_option(sheet.reading, axes)]
        elif table := tab():
            listed = depots.of_tab(table, sheet.reading, day)
            # A row with a listed depot's name is that depot. Numbers may match by chance.
            names = {depot.id for depot in listed if not depot.id.isdigit()}
            self.own, self._how = [row for row in self.own if ids[row] in names], "named"
            self.added = [d for d in listed if d.id not in [ids[row] for row in self.own]]
        for row in self.own:
            others = (sheet.cells(column)[row] for column in self._names)
            ids[row] = ids[row] or str(next(filter(None, others), "depot"))
        if fleet:
            self._add_starts(fleet, axes)
        taken = set(ids) if self.added else set()
        self.added = [replace(d, id=f"depot {d.id}") if d.id in taken else d for d in self.added]
        why = sheet.cells(sheet.layout.find("unlocated"))
        depots.require_located(sheet, {row: why[row] for row in self.own if why[row]})
        self._account_for()

    def _add_starts(self, fleet: Sheet, axes: Sequence[str]) -> None:
        starts = fleet.cells(fleet.layout.find("start"))
        if self._how == "first" and self.own and self.ids[0] in starts:
            self._how = "named"
        sure = [] if self._how == "first" else self.own
        known = [*(Depot.in_row(self._sheet, row, self.ids[row]) for row in sure), *self.added]
        self.added += depots.of_fleet(fleet, known, axes)
        self.own = sure if self.added else self.own

    def _account_for(self) -> None:
        reading, ids, numbered = self._sheet.reading, self.ids, self._sheet.table.numbers
        found = [
            *((ids[r], numbered[r]) for r in self.own),
            *((d.id, d.number) for d in self.added),
        ]
        names = [f"{brief(name)} (row {number})" for name, number in found[:_MOST_NAMED]]
        said = f"{'depots are' if names[1:] else 'depot is'} {', '.join(names)}"
        said += f" and {len(found) - _MOST_NAMED:,} more" if found[_MOST_NAMED:] else ""
        how, mend = self._how if self.own else "named", ""
        if how == "first":
            said = f'depot is the first row, {names[0]}, as no id or type is "depot"'
        if how == "first" and not self._begins_like_a_benchmark():
            mend = (
                ', so it is not served. If it is an order, give the depot with --depot "LAT, LON" '
                f'or its address; if not, add --depot "{brief(ids[0])}".'
            )
        elif how == "guessed" and self.own != [0]:
            mend = ", going by the name. To be sure, write depot in a column headed type."
        if mend:
            reading.doubt(f"depot: {ids[self.own[0]]}", f"the {said}{mend}")
        else:
            reading.note(f"The {said}.")

    def _begins_like_a_benchmark(self) -> bool:
        """Whether the first row is a node with no load, as a depot is, and no real address."""
        sheet, first = self._sheet, self.ids[0]
        loads = [sheet.cells(column)[0] for column in sheet.layout.all("demand", "pickup")]
        if any(cell and numbers.loosely(cell) != 0 for cell in loads):
            return False
        is_plane = not sheet.layout.all("lat")
        return (first == "0" and bool(sheet.label)) or (
            is_plane and bool(loads or first in ("0", "1"))
        )
