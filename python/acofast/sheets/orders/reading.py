"""The order sheet as values, in the order of its rows."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from acofast.files.faults import some
from acofast.model.clock import Clock
from acofast.model.fields import ORDER_FIELDS, Kind
from acofast.model.instance import Floats
from acofast.model.validation import AMOUNT, Fault
from acofast.sheets import locating
from acofast.sheets.columns import contents, measuring
from acofast.sheets.columns.matching import Column
from acofast.sheets.orders.goods import Goods
from acofast.sheets.orders.stops import Stops
from acofast.sheets.orders.windows import OrderWindows
from acofast.sheets.times.periods import Period
from acofast.sheets.values import numbers, units, words
from acofast.sheets.values.units import MINUTE, Unit

_PLAIN_TYPES = ("depot", "order", "delivery", "pickup")
# These are read together. Every other field is read alone, as its kind asks.
_JOINED = ("demand", "pickup", "ready", "due", "windows")


class OrderSheet:
    """`depots` and `order` are indices of rows: the latter with the depots first, as nodes."""

    def __init__(self, stops: Stops) -> None:
        self.sheet = sheet = stops.sheet
        self.layout, self.reading = sheet.layout, sheet.reading
        self.ids, self.depots, self.date = stops.ids, stops.depots, stops.date
        self._kind, self._closed = stops.kind, stops.closed
        self.has_sound_ids = stops.has_sound_ids
        self.order = np.concatenate([self.depots, np.delete(np.arange(sheet.size), self.depots)])
        self.geographic = bool(self.layout.all("lat"))
        self.coords = self._coords()
        self.goods = Goods(sheet, self._kind, self.depots)
        self.windows = OrderWindows(sheet)
        self.moments = {
            column.field.name: Period.of_columns(sheet, column, None)
            for column in self.layout.columns
            if column.field.kind is Kind.TIME and column.field.name not in _JOINED
        }

    def _coords(self) -> Floats | None:
        sheet, axes = self.sheet, []
        why = self.layout.find("unlocated")
        lost = [row for row, cell in enumerate(sheet.cells(why) if why else ()) if cell]
        mend = "Give the coordinate"
        if self.geographic and locating.can_look_up(self.reading):
            mend += " or an address"
        elif self.geographic and locating.has_address(self.layout):
            mend += f", or {locating.SOURCE_NEEDED}"
        for column, limit in zip(locating.axes(self.layout), (90, 180), strict=False):
            axes.append(axis := self._axis(column, sheet.cells(column)))
            # An order that was not found is never served, so the depot's place stands in for it.
            axis[lost] = np.where(
                np.isnan(axis[lost]), np.nan_to_num(axis[self.depots[0]]), axis[lost]
            )
            sheet.refuse(column, np.isnan(axis), f"the cell is empty. {mend}.")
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
            self.reading.note("If not all orders fit, those of a lower priority are left out.")
        if (minutes := self.reading.options.service) is not None:
            is_empty = [words.is_blank(c) for c in self.sheet.cells(self.layout.find("service"))]
            default = units.converted(float(minutes), MINUTE, unit)
            values["service"] = np.where(is_empty, default, values.get("service", 0.0))
            values["service"][self.depots] = 0
        if self._closed:  # no vehicle has this skill, so the plan lists them with the reason
            skills = values.setdefault("skills", [frozenset()] * self.sheet.size)
            for row in self._closed:
                skills[row] |= {"access while closed"}
        return {name: column for name, column in values.items() if column is not None}

    def _completed(self, column: Column, read: Any) -> Any:
        """With the default in empty cells, and at depots."""
        field = column.field
        if isinstance(read, list):
            return [field.default if entry is None else entry for entry in read]
        if field.default is None:  # each has a number of its own
            return np.where(np.isnan(read), np.nanmax([0, *read]) + 1 + np.arange(len(read)), read)
        if field.name == "priority" and contents.counts_down(column.heading):
            read = np.nanmax([0, *read]) + 1 - np.where(read > 0, read, math.nan)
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
        if self._kind and self._kind.place < self.layout.width:
            cells = self.layout.sample(self._kind.place)
            if not all(any(words.says(cell, name) for name in _PLAIN_TYPES) for cell in cells):
                places[self._kind.title] = self._kind.place
        return {title: self.sheet.table.column(place) for title, place in places.items()}
