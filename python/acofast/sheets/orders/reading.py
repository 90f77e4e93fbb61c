"""The order sheet as values, in the order of its rows."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from acofast.files.faults import brief, some
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.fields import ORDER_FIELDS, Kind
from acofast.model.instance import Floats
from acofast.model.validation import AMOUNT, Fault
from acofast.sheets.columns import contents, measuring
from acofast.sheets.columns.loads import Load
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.orders import rows
from acofast.sheets.orders.goods import Goods
from acofast.sheets.orders.layout import AXES, OrderLayout
from acofast.sheets.orders.windows import OrderWindows
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.table.roles import as_shown
from acofast.sheets.times.periods import Period
from acofast.sheets.values import numbers, words
from acofast.sheets.values.units import Unit

_PLAIN_TYPES = ("depot", "order", "delivery", "pickup")
# These are read together. Every other field is read alone, as its kind asks.
_JOINED = ("demand", "pickup", "ready", "due", "windows")


class OrderSheet:
    """`depots` and `order` are indices of rows: the latter with the depots first, as nodes."""

    def __init__(
        self, table: Table, limits: Sequence[Load], types: Collection[str], reading: Reading
    ) -> None:
        self.reading = reading
        table = as_shown(table, reading.options.hidden)
        self.layout = layout = OrderLayout(table, limits, types, reading)
        self._require_rows_and_places()
        layout.table = rows.only_stops(layout)
        layout.table, self.date = rows.one_day(layout)
        reading.notes[:0] = layout.table.notes
        layout.watch_status("orders")
        label, self._kind, labels = rows.choose_labels(layout)
        self.sheet = sheet = Sheet(layout, label)
        self.depots, how = rows.find_depots(layout, self._kind, labels)
        self.has_sound_ids = True
        self.ids = self._ids(label, labels)
        self._note_depots(how)
        self.order = np.concatenate([self.depots, np.delete(np.arange(sheet.size), self.depots)])
        self.geographic = bool(layout.all("lat", "position"))
        self.coords = self._coords()
        self.goods = Goods(sheet, self._kind, self.depots)
        self.windows = OrderWindows(sheet)
        self.moments = {
            column.field.name: Period.of_columns(sheet, column, None)
            for column in layout.columns
            if column.field.kind is Kind.TIME and column.field.name not in _JOINED
        }

    def _require_rows_and_places(self) -> None:
        table, reading = self.layout.table, self.reading
        given = sorted(column.field.name for column in self.layout.all(*AXES, "position"))
        has_places = given in (["x", "y"], ["lat", "lon"], ["position"])
        if not has_places and (given or not reading.options.has_matrix):
            self.layout.put_on_record()
            found = some([heading for heading in table.header if heading]) or "none"
            reading.refuse(
                f"{table.source} needs the columns x and y, or lat and lon; its headings are "
                f"{found}. Add a row of headings, name yours with --column lat=HEADING --column "
                "lon=HEADING, or give road matrices with --distances. Addresses are not looked up."
            )
            reading.faults.raise_any()
        if not table.size:
            raise InputError(
                f"{table.source} has no rows below its headings. Add a depot and orders."
            )

    def _ids(self, column: Column | None, others: Sequence[Column]) -> list[str]:
        sheet = self.sheet
        if column is None:
            self.reading.note("There is no id column, so the rows are numbered from 0.")
            return list(map(str, range(sheet.size)))
        ids = list(sheet.cells(column)) if sheet.table.delimiter else sheet.parse(column, str, "")
        for row in self.depots:  # a depot has no order number
            names = (sheet.table.column(other.place)[row] for other in others)
            ids[row] = ids[row] or str(next(filter(None, names), "depot"))
        if "" not in ids and len(set(ids)) == len(ids):
            return ids
        self.has_sound_ids, first = False, dict[str, int]()
        mend = "Give each row an id of its own"
        mend += ", or name another column: --column id=HEADING." if others[1:] else "."
        for row, name in enumerate(ids):
            if not name:
                sheet.fault(row, column, f"the id is empty. {mend}")
            elif first.setdefault(name, row) != row:
                twin = sheet.table.numbers[first[name]]
                sheet.fault(row, column, f"duplicate id: row {twin} has it too. {mend}")
        return ids

    def _note_depots(self, how: str) -> None:
        names = [f"{self.ids[row]} (row {self.sheet.table.numbers[row]})" for row in self.depots]
        said = f"{'depots are' if names[1:] else 'depot is'} {some(names)}"
        if how == "first":
            said = f'depot is the first row, {brief(names[0])}, as no id or type is "depot"'
        if how == "guessed" and self.depots != [0]:
            self.reading.warn(
                f"the {said}, going by the name. To be sure, write depot in a column headed type."
            )
        else:
            self.reading.note(f"The {said}.")

    def _coords(self) -> Floats | None:
        sheet, find = self.sheet, self.layout.find
        if both := find("position"):
            pairs = sheet.parse(both, contents.position, ("", ""))
            sides = [(both, [pair[side] for pair in pairs]) for side in (0, 1)]
        else:
            sides = [(column, sheet.cells(column)) for column in filter(None, map(find, AXES))]
        axes = []
        for (column, cells), limit in zip(sides, (90, 180), strict=False):
            axes.append(axis := self._axis(column, cells))
            sheet.refuse(column, np.isnan(axis), "the cell is empty. Give the coordinate.")
            sheet.refuse(column, np.abs(axis) > AMOUNT.high, "is too large for a place. Check it.")
            if self.geographic:
                self.layout.units[column.place] = "degrees"
                sheet.refuse(
                    column,
                    np.abs(axis) > limit,
                    f"is outside -{limit} to {limit}. Give degrees with a decimal mark, "
                    "and check that lat and lon are not swapped.",
                )
        return np.column_stack(axes) if axes else None

    def _axis(self, column: Column, cells: Sequence[str]) -> Floats:
        is_comma = any("," in cell for cell in cells[:20])
        mark = ("," if is_comma else ".") if self.geographic else self.sheet.mark(cells)
        if (plain := numbers.plain_numbers(cells, mark, math.nan)) is not None:
            return plain

        def read(cell: str) -> float:
            return numbers.degrees(cell) if self.geographic else numbers.number(cell, mark)

        found = self.sheet.lookup(column, cells, read, math.nan)
        return np.array([found[cell] for cell in cells])

    def fields(self, clock: Clock, unit: Unit) -> dict[str, Any]:
        """The arguments of `Instance` that the sheet states, with an entry for each row."""
        ready, due, several = self.windows.settle(clock)
        values: dict[str, Any] = {"ready": ready, "due": due, "windows": several}
        values |= {"demand": self.goods.demand, "pickup": self.goods.pickup}
        for name, period in self.moments.items():
            period.vet((name, name), clock)
            values[name] = period.opens.values
        for column in self.layout.all(*ORDER_FIELDS.keys() - values.keys()):
            name, read = column.field.name, measuring.values(self.sheet, column, unit)
            if column.field.kind is Kind.SPANS_BY_TYPE:
                values.setdefault(name, {})[column.meaning.of] = read
            else:
                values[name] = self._completed(column, read)
        if np.any(values.get("priority", 0)):
            self.reading.note("If not all orders fit, those of a higher priority are served first.")
        return {name: column for name, column in values.items() if column is not None}

    def _completed(self, column: Column, read: Any) -> Any:
        """With the default in empty cells, and at depots."""
        field = column.field
        if isinstance(read, list):
            return [field.default if entry is None else entry for entry in read]
        if field.default is None:  # each has a number of its own
            return np.where(np.isnan(read), np.nanmax([0, *read]) + 1 + np.arange(len(read)), read)
        stated = [self.ids[row] for row in self.depots if read[row] > 0]
        if stated and field.kind is Kind.SPAN and field.default == 0:
            self.reading.warn(
                f"a depot has no {field.name} time, so that of {some(stated)} is ignored. "
                "To allow for loading, open the depot later."
            )
        read[self.depots] = math.nan
        return np.where(np.isnan(read), field.default, read)

    def blame(self, node: int, fault: Fault) -> None:
        """Record what the model finds wrong with a node at its row."""
        row = int(self.order[node])
        problem = fault.message.partition(f" {self.ids[row][:40]}: ")[2]
        column = next(iter(self.layout.all(fault.field)), None)
        self.sheet.fault(row, column, problem or fault.message)

    def extras(self) -> dict[str, list[str]]:
        places = self.layout.texts()
        if self._kind:
            cells = self.layout.sample(self._kind.place)
            if not all(any(words.says(cell, name) for name in _PLAIN_TYPES) for cell in cells):
                places[self._kind.title] = self._kind.place
        return {title: self.sheet.table.column(place) for title, place in places.items()}
