"""Which column of the fleet sheet holds what."""

from collections.abc import Sequence

import numpy as np

from acofast.files.faults import brief
from acofast.model.fields import Kind
from acofast.sheets.columns import unused
from acofast.sheets.columns.headings import parse_heading, without_unit
from acofast.sheets.columns.loads import Load
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.places import COORDINATES, PLACE
from acofast.sheets.columns.vocabulary import (
    ANY_LOAD,
    FLEET,
    Meaning,
    Trust,
    known_load,
    load_by_unit,
    load_key,
    role_of,
)
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.table.roles import without_remarks
from acofast.sheets.values import numbers, words

_RIVALS = (("shift", "shift_start"), ("shift", "shift_end"), ("reloads", "trips"))

_RULES = [name for name in FLEET.fields if name not in PLACE]


class FleetLayout(Layout):
    """`label` is the column that names the vehicles."""

    def __init__(self, table: Table, reading: Reading) -> None:
        super().__init__(table, FLEET, reading.options.fleet_columns, reading)
        self.table = self._only_vehicles()
        self.table = self._without_sums()
        self.watch_status("vehicles")
        self._settle_numbers()
        self.label = self._choose_label()
        for one, other in _RIVALS:
            if (first := self.find(one)) and (second := self.find(other)):
                reading.refuse(
                    f"{table.source} gives {one} in two ways: {brief(first.title)} and "
                    f"{brief(second.title)}. Keep one."
                )

    def propose(self, title: str) -> list[Meaning]:
        if listed := super().propose(title):
            return listed
        heading = parse_heading(title)
        if rest := heading.after_removing("capacity_of"):
            key = known_load(rest) or load_key(" ".join(without_unit(rest)))
            return [Meaning("capacity", key * (key != ANY_LOAD), Trust.FIRM)]
        if heading.key in words.named("most_of") and load_by_unit(heading):
            return [Meaning("capacity")]
        known = known_load(heading.after_removing("most_of") or heading)
        return [Meaning("capacity", known)] if known else []

    def _only_vehicles(self) -> Table:
        """A vehicle needs evidence: a cell in a column of rules, if any row has one."""
        places = [c.place for c in self.columns if c.field.kind is not Kind.TEXT or c.meaning.end]
        places += [place for place in self.unknown if self.holds_figures(place)]

        # Where nothing limits loads, or a program made the rows, a short name is enough.
        may_be_bare = not self.all("capacity") or not (self.table.delimiter or self.table.tab)

        def is_remark(row: Sequence[str]) -> bool:
            stated = {row[place] for place in places} - {""}
            is_prose = len(set(row) - {""}) == 1 and all(len(text.split()) > 2 for text in stated)
            is_name = may_be_bare and all(
                len(text.split()) < 3 and text[-1:] != ":" for text in row
            )
            return is_prose if stated else not is_name

        remarks = [index for index, row in enumerate(self.table.rows()) if is_remark(row)]
        return without_remarks(self.table, remarks, "a vehicle")

    def _without_sums(self) -> Table:
        """A last row with no name is a total if it adds up the others, perhaps by their count."""
        table, count = self.table, self.find("count")
        names = [table.column(column.place) for column in self.all("name")]
        if (
            table.size < 3
            or not names
            or any(cells[-1] for cells in names)
            or not all(names[0][:-1])
        ):
            return table
        figures = np.nan_to_num(
            [[numbers.loosely(c) for c in cells] for cells in table.columns], posinf=0
        )
        counts = figures[count.place, :-1] if count else 1
        stated = figures[figures[:, -1] > 0]
        sums = (stated[:, :-1].sum(axis=1), (stated[:, :-1] * counts).sum(axis=1))
        if not stated.size or not np.isclose(sums, stated[:, -1]).any(axis=0).all():
            return table
        last = [table.size - 1]
        note = f"{table.source}: {table.row_names(last)} holds totals, and was left out."
        return table.without(last, "total", note)

    def _settle_numbers(self) -> None:
        """Under Number or Vehicle number, 12 may name a vehicle or count twelve."""
        has_own = any(role_of(title) in ("driver", "registration") for title in self.table.header)
        count, names = self.find("count"), self.all("name")
        if count and count.meaning.trust is not Trust.FIRM and has_own and not names:
            cells = self.table.column(count.place)
            if len(set(cells)) == len(cells) > 1:
                self.assign(count.place, Meaning("name"))
        for column in [] if count or has_own else names:
            may_count = any(meaning.name == "count" for meaning in FLEET.meanings(column.title))
            cells = self.table.column(column.place)
            if column.is_mapped or not may_count or not all(map(str.isdigit, cells)):
                continue
            if cells[1:] and cells == [str(n) for n in range(1, len(cells) + 1)] and names[1:]:
                continue  # the rows are numbered
            is_count = len(cells) == 1 or len(set(cells)) < len(cells) or len(names) > 1
            taken, other = ("count", "name") if is_count else ("name", "count")
            self.assign(column.place, Meaning(taken))
            mend = self.option(other, column.place)
            self.doubt(column.place, f"was taken for the vehicles' {taken}. If not, add {mend}.")

    def _choose_label(self) -> Column | None:
        """The best column that tells the rows apart. A type that does not becomes the category."""

        def tells_apart(place: int) -> bool:
            cells = list(filter(None, self.table.column(place)))
            return len(set(cells)) == len(cells) > 0

        names = self.all("name")
        label = next((column for column in names if tells_apart(column.place)), None)
        spare = [
            place
            for role in ("registration", "driver")
            for place in self.unknown
            if role_of(self.table.header[place]) == role and all(self.table.column(place))
        ]
        if not names:  # a driver names a vehicle, but not a type
            count = self.find("count")
            is_single = not count or set(self.table.column(count.place)) <= {"", "0", "1"}
            spare = spare[::-1] * is_single
        if not label and (place := next(filter(tells_apart, spare), None)) is not None:
            label = self.assign(place, Meaning("name"))
            self.kept.append(place)
        label = label or next(iter(names), None)
        for column in names:
            if column is not label:
                self.pass_through(column)
                is_type = any(m.name == "category" for m in FLEET.meanings(column.title))
                if not self.find("category") and (is_type or not tells_apart(column.place)):
                    self.assign(column.place, Meaning("category"))
        for column in self.all("category")[1:]:
            self.pass_through(column)
        return label

    def claim_loads(self, loads: Sequence[Load]) -> list[Column]:
        """Columns that are capacities only because the orders have such a load."""
        limited = {column.meaning.of or ANY_LOAD for column in self.all("capacity")}
        keys = {load.key for load in loads} - ({ANY_LOAD, *limited} if limited else set())
        claimed = []
        for place in list(self.unknown):
            if (key := load_key(self.table.header[place])) in keys:
                keys.remove(key)
                claimed.append(self.assign(place, Meaning("capacity", key * (key != ANY_LOAD))))
        return claimed

    def vet_unknown(self) -> None:
        """In a fleet, a column of figures that is not understood is likely to be a rule."""
        for column in [column for column in self.columns if column.field.name in COORDINATES]:
            if self.sample(column.place):
                self.refuse(column.place, "only the vehicles of an order sheet can have places.")
        for place in self.unknown:
            title = self.table.header[place]
            role, meant = role_of(title), FLEET.misspelt(title)
            if not title or role not in ("", "driver"):
                continue
            if meant and not role:
                self.refuse(place, f"did you mean {meant}? Rename it.")
            elif self.holds_times(place) or (
                self.holds_figures(place) and (not role or words.mentions(title, "rule"))
            ):
                self.refuse(
                    place,
                    "it holds figures that may be a rule. Say what it means with "
                    f"{self.option('NAME', place)}; the names are {', '.join(_RULES)}.",
                )
        unused.vet(self, unused.Known())
