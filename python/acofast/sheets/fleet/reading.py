"""The fleet sheet: a row for each kind of vehicle."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from acofast.files.faults import brief, some
from acofast.files.text import read_bytes
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.fields import VEHICLE_FIELDS, Kind
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats
from acofast.model.validation import Fault, ModelError
from acofast.sheets.columns import loads, measuring
from acofast.sheets.columns.loads import Load
from acofast.sheets.columns.matching import Column, recogniser
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import FLEET, role_of
from acofast.sheets.fleet import capacities
from acofast.sheets.fleet.breaks import FleetBreaks
from acofast.sheets.fleet.layout import FleetLayout
from acofast.sheets.options import Options
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table, from_records, parse_rows
from acofast.sheets.table.reading import MOST_SHEET_BYTES, require_no_tab
from acofast.sheets.table.roles import as_shown, without_totals
from acofast.sheets.times.periods import Period, in_one_column
from acofast.sheets.values import windows, words
from acofast.sheets.values.numbers import Unreadable
from acofast.sheets.values.units import MINUTE, Unit

# These are read together with others. Every other field is read alone, as its kind asks.
_JOINED = (Kind.LOAD, Kind.TIME, Kind.DEPOT, Kind.DEPOTS, Kind.BREAKS)
# No road vehicle is as large as this in metres or tonnes, so the unit must be another.
_LARGEST = {Kind.METRES: (60, "cm"), Kind.TONNES: (200, "kg")}
# In money for a minute.
_HIGHEST_WAGE = 5
_NOWHERE = -1


class FleetSheet:
    """Read in steps, since its loads shape the order sheet, whose times it then shares.

    `orders` is the table of the orders, which may be another tab of the same workbook.
    """

    def __init__(self, reading: Reading, orders: Table | None = None) -> None:
        self._reading = reading
        table = without_totals(as_shown(_table(reading.options, orders), reading.options.hidden))
        if not table.size:
            raise InputError(f"{table.source} lists no vehicles. Add a row for each kind.")
        self.layout = layout = FleetLayout(table, reading)
        reading.notes.extend(layout.table.notes)
        self.sheet = sheet = Sheet(layout, layout.label)
        self._capacities = list(map(self._capacity, layout.all("capacity")))
        self.shift = self._shift()
        self.breaks = FleetBreaks(sheet, self.shift.opens.cells)
        self._profiles = list(map(str, sheet.cells(layout.find("profile"))))
        self._rows: list[int] = []
        self._apply_speeds()

    @property
    def limits(self) -> list[Load]:
        return [load for _, load, _ in self._capacities]

    @property
    def profiles(self) -> list[str]:
        return list(dict.fromkeys(name for name in self._profiles if not words.is_blank(name)))

    def _capacity(self, column: Column) -> tuple[Column, Load, Floats]:
        load, amounts = loads.read_load(self.sheet, column, column.title)
        return column, load, measuring.vetted(self.sheet, column, amounts)

    def _shift(self) -> Period:
        sheet, find = self.sheet, self.layout.find
        both = find("shift")
        first, *more = (in_one_column(sheet, both) if both else []) or [
            Period.of_columns(sheet, find("shift_start"), find("shift_end"))
        ]
        if more:
            is_split = (np.array([edge.cells for edge in more[0]]) != "").any(axis=0)
            problem = "is a split shift. Give one shift, and the gap as a break."
            sheet.refuse(both, is_split, problem)
        return first

    def _apply_speeds(self) -> None:
        """One speed for all is the day's. Otherwise each speed is a profile."""
        column, options = self.layout.find("speed"), self._reading.options
        if column is None or np.isnan(speeds := measuring.values(self.sheet, column, MINUTE)).all():
            return
        if options.roads or options.durations is not None or any(self._profiles):
            problem = "driving times come from roads or profiles. Give a speed_factor instead."
            self.layout.refuse(column.place, problem)
        elif np.ptp(speeds) == 0:
            self._reading.options = replace(options, speed=options.speed or float(speeds[0]))
        else:
            self._profiles = ["" if np.isnan(speed) else f"speed {speed:g}" for speed in speeds]
            own = {
                name: {"speed": v} for name, v in zip(self._profiles, speeds, strict=True) if name
            }
            self._reading.options = replace(options, profiles={**own, **(options.profiles or {})})

    def kinds(
        self,
        wanted: Sequence[Load],
        carried: Sequence[bool],
        depots: Sequence[str],
        clock: Clock,
        unit: Unit,
    ) -> list[VehicleType]:
        """The vehicle types; none after a fault. Each load that is `carried` needs a limit."""
        sheet, layout = self.sheet, self.layout
        columns: dict[str, Any] = {"count": [1] * sheet.size, "profile": self._profiles}
        columns["capacity"] = self._limits_on(wanted, carried).tolist()
        layout.vet_unknown()
        for column in layout.all(*VEHICLE_FIELDS, "available", "one_way", "trips"):
            if column.field.kind not in _JOINED and column not in self.breaks.lengths:
                columns[column.field.name] = self._entries(column, clock, unit)
        self.shift.vet(("shift start", "shift end"), clock)
        columns["shift_start"], columns["shift_end"] = (edge.values for edge in self.shift)
        columns |= {"breaks": self.breaks.settle(clock, unit), "extras": self._extras()}
        for name, spans in self.breaks.rests(unit).items():
            stated = columns.get(name, spans)
            columns[name] = [own or other for own, other in zip(spans, stated, strict=True)]
        columns |= self._depots(depots)
        self._vet_names()
        rows = [
            _arguments(dict(zip(columns, row, strict=True)))
            for row in zip(*columns.values(), strict=True)
        ]
        if self._reading.faults:
            return []
        self._rows = [index for index, row in enumerate(rows) if row["count"] != 0]
        if not self._rows:
            raise InputError(f"{sheet.table.source}: every count is 0. Give at least one vehicle.")
        if idle := sheet.names_of([index for index, row in enumerate(rows) if row["count"] == 0]):
            self._reading.note(f"Not available, and left out of the fleet: {idle}.")
        kinds = []
        for number, index in enumerate(self._rows):
            try:
                kinds.append(VehicleType(**rows[index]))
            except ModelError as error:
                for fault in error.faults:
                    self.blame(replace(fault, vehicle_type=number))
        return kinds

    def blame(self, fault: Fault) -> None:
        """Record what the model finds wrong with a vehicle type at its row."""
        problem = re.sub(r"^(vehicle type (\d+|'.*?'|\".*?\")|the fleet): ", "", fault.message)
        column = next(iter(self.layout.all(fault.field)), None)
        self.sheet.fault(self._rows[fault.vehicle_type or 0], column, problem)

    def _entries(self, column: Column, clock: Clock, unit: Unit) -> list[Any]:
        """A column's values, with None where it is empty."""
        read = measuring.values(self.sheet, column, unit)
        if isinstance(read, list):
            return read
        largest, example = _LARGEST.get(column.field.kind, (math.inf, ""))
        problem = (
            f"is too large for a vehicle. Name its unit, as in '{column.field.name} ({example})'."
        )
        self.sheet.refuse(column, read > largest, problem)
        if clock.kind != "number":
            self._doubt_minutes(column, read)
        return [None if math.isnan(value) else value for value in read.tolist()]

    def _doubt_minutes(self, column: Column, read: Floats) -> None:
        """Bare figures are in minutes, but wages and working days are often meant in hours."""
        name, cells = column.field.name, "".join(self.sheet.cells(column))
        says_unit = ":" in cells or any(map(str.isalpha, cells))
        if measuring.unit_of(self.sheet, column, ["time"]) or says_unit:
            return
        if column.field.kind is Kind.MONEY_PER_TIME and (read > _HIGHEST_WAGE).any():
            mend = f"If it is for an hour, head it '{name} (per hour)'."
            self.layout.doubt(column.place, f"was read as a cost for each minute. {mend}")
        elif column.field.kind is Kind.SPAN and column.field.default and (read <= 24).any():
            mend = f"If it holds hours, head it '{name} (h)'."
            self.layout.doubt(column.place, f"was read as minutes. {mend}")

    def _limits_on(self, wanted: Sequence[Load], carried: Sequence[bool]) -> Floats:
        sheet, reading, source = self.sheet, self._reading, self.sheet.table.source
        self._capacities += map(self._capacity, self.layout.claim_loads(wanted))
        matched = loads.match(wanted, self.limits)
        if spare := [load.name for n, load in enumerate(self.limits) if n not in matched]:
            problem = f"no load of the orders matches {some(spare)} in {source}."
            reading.doubt(f"fleet: {some(spare)}", problem)
        overridden = capacities.limits(reading.options.capacity, wanted)
        table = np.full((sheet.size, len(wanted)), math.nan)
        for place, (load, number) in enumerate(zip(wanted, matched, strict=True)):
            if number is not None:
                column, own, amounts = self._capacities[number]
                table[:, place] = loads.in_unit_of(sheet, column, own, load, amounts)
            elif carried[place] and place not in overridden:
                heading = f"capacity {brief(load.name)}" if wanted[1:] else "capacity"
                reading.refuse(
                    f"{source} does not say how much {brief(load.name)} a vehicle carries. "
                    f"Add a column '{heading}', empty where there is no limit."
                )
        is_free = np.isnan(table).all(axis=1)
        if is_free.any() and not is_free.all() and not overridden:
            names = sheet.names_of(np.flatnonzero(is_free).tolist())
            reading.warn(
                f"{source} gives no capacity for {names}, so there is no limit. Write inf if so."
            )
        return np.where(np.isnan(table), math.inf, table)

    def _extras(self) -> list[dict[str, str]]:
        places, table = self.layout.texts(), self.sheet.table
        if places:
            self._reading.note(f"Passed through from {table.source}: {some(list(places))}.")
        return [{t: str(row[p]) for t, p in places.items() if row[p]} for row in table.rows()]

    def _vet_names(self) -> None:
        sheet, first = self.sheet, dict[str, int]()
        for index, name in enumerate(sheet.cells(self.layout.label)):
            if name and first.setdefault(name, index) != index:
                problem = f"row {sheet.table.numbers[first[name]]} has this name too. Rename one."
                sheet.fault(index, self.layout.label, problem)
        count, header = self.layout.find("count"), sheet.table.header
        plates = [p for p in self.layout.unknown if role_of(header[p]) == "registration"]
        rows = sheet.table.rows() if plates else ()
        if count and any(row[plates[0]] and row[count.place] not in ("", "0", "1") for row in rows):
            mend = f"If it names them, add {self.layout.option('name', count.place)}."
            self.layout.warn(count.place, f"counts several vehicles with one registration. {mend}")

    def _depots(self, depots: Sequence[str]) -> dict[str, list[Any]]:
        sheet, find = self.sheet, self.layout.find
        for index, cell in enumerate(sheet.cells(find("start"))):
            if not cell and len(depots) > 1:
                problem = f"has no start depot. Name one of {some(list(depots))} under 'start'."
                sheet.fault(index, find("start"), problem)

        def several(cell: str) -> list[int]:
            parts = [cell] if cell in depots else re.split("[,;|]", cell)
            return [_depot(depots, "", part.strip()) for part in parts]

        return {
            "start": sheet.parse(find("start"), lambda c: _depot(depots, "anywhere", c), None),
            "end": sheet.parse(find("end"), lambda c: _depot(depots, "no_return", c), None),
            "reload_at": sheet.parse(find("reload_at"), several, None),
        }


def _table(options: Options, orders: Table | None) -> Table:
    """Among tabs, the one for the orders' day is likeliest, then one with a title like Fleet."""
    if not isinstance(options.fleet, str | os.PathLike):
        require_no_tab(options.fleet_sheet, "fleet", "--fleet-sheet")
        return from_records(options.fleet, "fleet")
    is_shared = orders and os.path.realpath(orders.source) == os.path.realpath(options.fleet)

    def suits(title: str) -> int:
        if orders and words.key(title) == words.key(orders.tab):
            return -1 if is_shared else 2
        is_same_day = orders and set(words.split(orders.tab)) & set(words.split(title))
        return words.mentions(title, "fleet_tab") * (2 if is_same_day else 1)

    table = parse_rows(
        read_bytes(options.fleet, most=MOST_SHEET_BYTES),
        str(options.fleet),
        sheet=options.fleet_sheet,
        flag="--fleet-sheet",
        encoding=options.encoding,
        known=recogniser(FLEET, options.fleet_columns),
        suits=suits,
    )
    return replace(table, source=f"{table.source}, worksheet {table.tab}") if is_shared else table


def _depot(depots: Sequence[str], nowhere: str, cell: str) -> int:
    """The depot that a cell names. The word list `nowhere` has the phrases for none."""
    if f"depot {cell}" in depots:  # an order had its id
        return depots.index(f"depot {cell}")
    for spelt in (str, str.casefold, words.key):
        if spelt(cell) and spelt(cell) in (names := list(map(spelt, depots))):
            return names.index(spelt(cell))
    if nowhere and words.says(cell, nowhere):
        return _NOWHERE
    if len(depots) == 1 and words.says(cell, "depot"):
        return 0
    is_time = windows.is_time(cell) or windows.is_padded_time(cell)
    mend = (
        "Head times 'shift start' and 'shift end'."
        if is_time
        else "Mark depots by the type 'depot' in the orders, or give this one's coordinates."
    )
    raise Unreadable(f"is not a depot; those are {some(list(depots))}. {mend}")


def _arguments(row: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `VehicleType` for a row in which None is an empty cell."""
    given = {"count": 1} | {name: value for name, value in row.items() if value is not None}
    if not given.pop("available", True):
        given["count"] = 0
    if "trips" in given:
        given["reloads"] = given.pop("trips") - 1
    is_one_way = given.pop("one_way", False) or given.get("end") == _NOWHERE
    if is_one_way or not given.get("returns", True):
        given |= {"returns": False, "end": None}
    if given.get("start") == _NOWHERE:
        given["start"] = "anywhere"
    unlimited = [name for name in ("count", "max_stops") if given.get(name) == math.inf]
    return given | dict.fromkeys(unlimited)
