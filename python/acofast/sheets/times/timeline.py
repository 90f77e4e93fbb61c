"""Puts the moments of all sheets on one time line, and finds how they were written."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from acofast.model.clock import DAY, Clock
from acofast.model.errors import InputError
from acofast.model.fields import Kind
from acofast.sheets.reading import Reading
from acofast.sheets.times import disguises
from acofast.sheets.times.calendar import Calendar
from acofast.sheets.times.periods import Edge, Period
from acofast.sheets.values import numbers, units, windows
from acofast.sheets.values.moments import Moment, bare_time, moment
from acofast.sheets.values.numbers import Unreadable
from acofast.sheets.values.units import MINUTE, UNITS, Unit

Said = dict[str, float | Moment]


def place_all(
    periods: Sequence[Period],
    reading: Reading,
    *,
    on_globe: bool,
    given: Clock | None = None,
    likely_unit: Unit | None = None,
) -> tuple[Clock, Unit]:
    """Fill in the values of `periods`. Returns the clock, unless it is `given`, and its unit."""
    edges = [edge for period in periods for edge in period if any(edge.cells)]
    said = {edge: _read(edge) for edge in edges}
    named = UNITS.get(reading.options.time_unit or "")
    is_timed = any(isinstance(value, Moment) for found in said.values() for value in found.values())
    if given:
        is_timed = given.kind != "number"
    if is_timed and not given and named not in (None, MINUTE):
        raise InputError(
            "--time-unit is for times that are plain numbers; with clock times it is minutes. "
            'To give service in seconds, head its column "service (s)".'
        )
    disguise = (
        None if given and not is_timed else disguises.find(edges, reading, on_globe, is_timed)
    )
    if disguise is None:
        times = disguises.stated(edges)
        if on_globe and likely_unit and (times.size or reading.options.durations is None):
            # The unit of service is that of the windows too, if they are of that size.
            likely_unit = likely_unit if times.size and _fits(times.max(), likely_unit) else None
        unit = named or next(filter(None, (e.unit for e in edges if not given)), likely_unit)
        return _as_numbers(said, unit or MINUTE, given), unit or MINUTE

    moments = {edge: _as_moments(edge, found, disguise) for edge, found in said.items()}
    distinct = list(dict.fromkeys(one for found in moments.values() for one in found.values()))
    calendar = Calendar(distinct, reading.options.dates, given, reading.notes)
    for edge, found in moments.items():
        _place(edge, found, calendar)
        _explain(edge, "date and time" if calendar.days else "time of day")
    for opens, closes in periods:
        until_midnight = (closes.values == 0) & (opens.values != 0) & (not calendar.days)
        closes.values[until_midnight] = DAY
    return given or calendar.clock(), MINUTE


def _place(edge: Edge, moments: dict[str, Moment], calendar: Calendar) -> None:
    def minutes(cell: str) -> float:
        return calendar.minutes(moments[cell], edge.closing) if cell in moments else edge.blank

    edge.fill(edge.sheet.lookup(edge.column, edge.cells, minutes, edge.blank))


def _fits(latest: float, unit: Unit) -> bool:
    return latest > DAY if unit.size < 1 else latest * unit.size <= 7 * DAY


def _explain(edge: Edge, unit: str) -> None:
    if edge.column:
        edge.sheet.layout.units[edge.column.place] = unit


def _read(edge: Edge) -> Said:
    """Set the plain numbers. Returns what each different cell says, unless all are such."""
    mark = edge.sheet.mark(edge.cells)
    plain = numbers.plain_numbers(edge.cells, mark, edge.blank)
    if plain is not None:
        edge.values = plain
        return {}

    def read(cell: str) -> float | Moment:
        if windows.is_any_time(cell):
            return edge.blank
        cell = windows.one_end(cell, closing=edge.closing)
        if found := moment(cell):
            return found
        has_words = re.search(r"[^\d\s.,'eE+=-]", cell) and cell[0] != "="
        if has_words and math.isnan(numbers.loosely(cell)):
            raise Unreadable(
                "is not a time. Write a number, 8:30, 2:15 PM or 2027-03-01 08:30, "
                "or leave it empty for any time."
            )
        return numbers.number(cell, mark)

    said: Said = edge.sheet.lookup(edge.column, edge.cells, read, edge.blank)
    edge.fill({cell: edge.blank if isinstance(v, Moment) else v for cell, v in said.items()})
    return said


def _as_moments(edge: Edge, said: Said, disguise: disguises.Disguise) -> dict[str, Moment]:
    said = said or dict(zip(edge.cells, edge.values.tolist(), strict=True))
    # Among clock times, a window of 6-9 is in hours.
    is_range = edge.column and edge.column.field.kind is Kind.WINDOWS
    hours = {cell: bare_time(cell) for cell in said if is_range and len(cell) < 3}
    found = {
        cell: value if isinstance(value, Moment) else disguise(cell, value) or hours.get(cell)
        for cell, value in said.items()
        if value != edge.blank
    }
    cause = "is a plain number among clock times. Write it like 8:00."
    edge.sheet.blame(edge.column, edge.cells, {c: cause for c, one in found.items() if not one})
    return {cell: one for cell, one in found.items() if one}


def _as_numbers(said: dict[Edge, Said], unit: Unit, given: Clock | None) -> Clock:
    """Plain numbers. Those too large for a float to tell apart are counted from the least."""
    cause = "is a clock time, but the instance's times are plain numbers."
    for edge, found in said.items():
        timed = {cell: cause for cell, value in found.items() if isinstance(value, Moment)}
        edge.sheet.blame(edge.column, edge.cells, timed)
        with np.errstate(over="ignore"):
            edge.values = units.converted(edge.values, edge.unit, unit)
        _explain(edge, (edge.unit or unit).name)
    finite = disguises.stated(list(said))
    is_huge = finite.size and np.abs(finite).min() >= 2**53
    clock = given or Clock(origin=str(int(finite.min())) if is_huge else None)
    for edge in said if clock.origin else ():
        for index in np.flatnonzero(np.isfinite(edge.values)).tolist():
            cell = edge.cells[index].replace(",", ".")
            exact = Decimal(cell if re.fullmatch(r"-?\d+(\.\d+)?", cell) else edge.values[index])
            edge.values[index] = float(exact - int(clock.origin or 0))
    return clock
