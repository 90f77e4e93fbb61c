"""What orders deliver and collect, and the shipments that pair their rows."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acofast.files.faults import brief
from acofast.model.instance import Floats
from acofast.model.shipment import Shipment
from acofast.sheets.columns import loads, measuring
from acofast.sheets.columns.loads import Load
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ANY_LOAD
from acofast.sheets.orders.layout import load_name
from acofast.sheets.values import words
from acofast.sheets.values.units import Unit


class Goods:
    """`demand` and `pickup` have a row for each of the sheet's, and a column for each of `loads`.

    `ends` holds the rows of each shipment's pickup and delivery.
    """

    def __init__(self, sheet: Sheet, kind: Column | None, depots: Sequence[int]) -> None:
        self._sheet, self._kind, self._depots = sheet, kind, depots
        cells = sheet.cells(kind) if kind else []
        marks = {cell for cell in set(cells) if words.says(cell, "pickup")}
        self._collects = [row for row, cell in enumerate(cells if marks else ()) if cell in marks]
        self.ends = self._pairs()
        self.loads: list[Load] = []
        given = {name: self._columns(name) for name in ("demand", "pickup", "shipment_load")}
        self.loads = self.loads or [Load.named(ANY_LOAD)]
        self.demand, self.pickup, self._shipped = map(self._table, given.values())
        if not given["shipment_load"]:
            rows = [row for pair in self.ends.values() for row in pair]
            self._shipped[rows] = np.maximum(self.demand[rows], self.pickup[rows])
            self.demand[rows] = self.pickup[rows] = 0
        paired = {pickup for pickup, _ in self.ends.values()}
        returns = [r for r in self._collects if r not in paired and not self.pickup[r].any()]
        if returns:
            self.pickup[returns], self.demand[returns] = self.demand[returns], 0
            names = sheet.names_of(returns)
            sheet.reading.note(f"Pickups with no shipment go to the depot: {names}.")

    @property
    def carried(self) -> list[bool]:
        """For each load, whether any order has it."""
        return [bool(load.any()) for load in (self.demand + self.pickup + self._shipped).T]

    def _pairs(self) -> dict[str, tuple[int, int]]:
        sheet, column = self._sheet, self._sheet.layout.find("shipment")
        rows: dict[str, list[int]] = {}
        for row, cell in enumerate(sheet.cells(column) if column else ()):
            if not words.is_blank(cell) and row not in self._depots:
                rows.setdefault(str(cell), []).append(row)
        collects, ends = set(self._collects), {}
        if column and not collects and not column.is_mapped:
            # Without pickups, it is a reference number.
            is_paired = rows and all(len(found) == 2 for found in rows.values())
            warning = "pairs rows, but none has the type pickup, so all are plain deliveries."
            sheet.layout.pass_through(column, warning if is_paired else "")
            return {}
        for name, found in rows.items():
            pickups = [row for row in found if row in collects]
            deliveries = [row for row in found if row not in collects]
            if len(pickups) == len(deliveries) == 1:
                ends[name] = pickups[0], deliveries[0]
                continue
            role, own = ("pickup", pickups) if len(pickups) != 1 else ("delivery", deliveries)
            cause = (
                f"has a {role} in each of {sheet.table.row_names(own)}" if own else f"has no {role}"
            )
            mend = "Give it one row of the type pickup, and one of the type delivery."
            sheet.fault((own or found)[-1], column, f"shipment {brief(name)} {cause}. {mend}")
        return ends

    def _columns(self, name: str) -> dict[int, Floats]:
        """The columns of one field, by the load that they go with. They may bring in new loads."""
        sheet = self._sheet
        columns = sorted(sheet.layout.all(name), key=lambda column: column.place)
        read = [loads.read_load(sheet, column, load_name(column, columns)) for column in columns]
        matched = loads.match(self.loads, [load for load, _ in read])
        found = {}
        for number, (column, (load, amounts)) in enumerate(zip(columns, read, strict=True)):
            amounts = self._vetted(column, amounts)
            if number in matched:
                place = matched.index(number)
                found[place] = loads.in_unit_of(sheet, column, load, self.loads[place], amounts)
            elif name != "demand" and load.key == ANY_LOAD and self.loads:
                example = f"{name} {self.loads[0].key}"
                problem = f"there are several loads. Say which it is, as in '{example}'."
                sheet.layout.refuse(column.place, problem)
            else:
                found[len(self.loads)] = amounts
                self.loads.append(load if name == "demand" else replace(load, name=load.key))
        return found

    def _vetted(self, column: Column, amounts: Floats) -> Floats:
        sheet = self._sheet
        deliveries = [delivery for _, delivery in self.ends.values()]
        amounts[deliveries] = np.abs(amounts[deliveries])  # some write what comes off as negative
        amounts = measuring.vetted(sheet, column, amounts)
        if stated := sheet.names_of([row for row in self._depots if amounts[row] > 0]):
            sheet.reading.warn(
                f"a depot has no {column.field.name}, so that of {stated} is ignored. "
                "If it is an order, add a row for the depot."
            )
        amounts[self._depots] = 0
        top, repeats = sheet.table.numbers[0], sheet.table.looks.merged_down
        if merged := sorted(row for row, place in repeats if place == column.place and row > top):
            sheet.layout.warn(
                column.place,
                f"has a cell merged over several rows, as in row {merged[0]}, and each was given "
                "its whole amount. If they share it, give each its own part.",
            )
        empty = np.isnan(amounts)
        only_delivers = not (self._collects or sheet.layout.all("pickup"))
        if column.field.name == "demand" and only_delivers and empty.any():
            names = sheet.names_of(np.flatnonzero(empty).tolist())
            sheet.reading.note(f"An empty {brief(column.title)} counts as 0: {names}.")
        return np.where(empty, 0, amounts)

    def _table(self, columns: dict[int, Floats]) -> Floats:
        table = np.zeros((self._sheet.size, len(self.loads)))
        for place, amounts in columns.items():
            table[:, place] = amounts
        return table

    def shipments(self, ids: Sequence[str], unit: Unit) -> list[Shipment]:
        """Either row may give the load and the longest ride. If both do, they must agree."""
        sheet, found = self._sheet, []
        column = sheet.layout.find("max_ride")
        rides = measuring.values(sheet, column, unit) if column else np.full(sheet.size, math.nan)
        unused = np.isfinite(rides) | self._shipped.any(axis=1)
        for name, pair in self.ends.items():
            rows = list(pair)
            unused[rows] = False
            amounts, ride = self._shipped[rows], rides[rows]
            differs = {"load": amounts.any(axis=1).all() and np.ptp(amounts, axis=0).any()}
            differs["max_ride"] = np.ptp(ride) > 0 if np.isfinite(ride).all() else False
            for what in filter(differs.get, differs):
                problem = (
                    f"shipment {brief(name)} has another {what} in row "
                    f"{sheet.table.numbers[pair[0]]}. Give the same at both ends, or at one only."
                )
                sheet.fault(pair[1], None, problem)
            longest = np.fmin.reduce([*ride, math.inf])
            found.append(Shipment(ids[pair[0]], ids[pair[1]], amounts.max(axis=0), longest, name))
        if not sheet.reading.faults:
            column = next(iter(sheet.layout.all("max_ride", "shipment_load")), None)
            sheet.refuse(column, unused, "is for shipments, and this row is in none. Remove it.")
        return found
