"""Each vehicle's breaks, from cells that list them and from columns for their parts."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acofast.files.faults import brief
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.fleet import Break
from acofast.sheets.columns import measuring
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.times.periods import Period, listed
from acofast.sheets.values import breaks, numbers, quantities, units
from acofast.sheets.values.breaks import WrittenBreak
from acofast.sheets.values.moments import date_of, dates_in
from acofast.sheets.values.numbers import Unreadable
from acofast.sheets.values.units import Unit
from acofast.sheets.values.windows import Ends, is_time

_PARTS = ("breaks", "break_start", "break_end", "break_length")


class FleetBreaks:
    """`lengths` are the columns that give a break its length. Any other is for `break_after`.

    A break with no date is on the day of its row's cell among `shift_starts`.
    """

    def __init__(self, sheet: Sheet, shift_starts: Sequence[str]) -> None:
        self._sheet, layout = sheet, sheet.layout
        self._days = list(map(date_of, shift_starts))
        # By row, the break that comes after so much driving, and its column.
        self._rests: dict[int, tuple[Column | None, WrittenBreak]] = {}
        self.lengths: list[Column] = []
        # For each nth break: its column, the column of its length, what rows say, and its windows.
        self._nth: list[tuple[Column, Column, list[WrittenBreak | None], list[Period]]] = []
        for number in sorted({column.meaning.of for column in layout.all(*_PARTS)}):
            cell, start, end, length = (layout.find(name, number) for name in _PARTS)
            length = None if not number and layout.find("break_after") else length
            if column := cell or start or end or length:
                rows = self._written(cell, start, end, length)
                self.lengths += filter(None, [length])
                for place in range(max(map(len, rows))):
                    nth = [row[place] if row[place:] else None for row in rows]
                    periods = listed(sheet, column, [one.windows if one else [] for one in nth])
                    self._nth.append((column, length or column, nth, periods))

    @property
    def periods(self) -> list[Period]:
        return [period for *_, periods in self._nth for period in periods]

    def _written(
        self, cell: Column | None, start: Column | None, end: Column | None, length: Column | None
    ) -> list[list[WrittenBreak]]:
        sheet, rows = self._sheet, []
        listing: list[list[WrittenBreak]] = sheet.parse(cell, breaks.several, [])
        for row, (own, *parts) in enumerate(
            zip(listing, *map(sheet.cells, (start, end, length)), strict=True)
        ):
            for rest in (one for one in own if one.after):
                if self._rests.setdefault(row, (cell, rest))[1] is not rest:
                    sheet.fault(row, cell, "has two breaks after so much driving. Keep one.")
            own = [one for one in own if not one.after]
            opens, closes, span = ("" if not any(map(str.isdigit, p)) else p for p in parts)
            if opens or closes:
                # A start and a length, with no end, fix the break.
                window = (opens, closes or (opens if end is None else ""))
                timeless = [one for one in own if not one.windows][:1]
                own = [one for one in own if one not in timeless]
                own.append(replace(timeless[0] if timeless else WrittenBreak(), windows=[window]))
            elif span and not own:
                own = [WrittenBreak()]
            own = [replace(one, windows=self._dated(row, one.windows)) for one in own]
            rows.append([replace(one, length=one.length or span) for one in own])
        return rows

    def _dated(self, row: int, written: list[Ends]) -> list[Ends]:
        def dated(end: str) -> str:
            is_undated = self._days[row] and is_time(end) and not dates_in(end)
            return self._days[row] + end if is_undated else end

        return [(dated(opens), dated(closes)) for opens, closes in written]

    def rests(self, unit: Unit) -> dict[str, list[float | None]]:
        """Each row's `break_after` and `break_length`, if any cell gives such a break."""
        found: dict[str, list[float | None]] = {}
        for row, (column, rest) in self._rests.items():
            for name, text in (("break_after", rest.after), ("break_length", rest.length)):
                spans = found.setdefault(name, [None] * self._sheet.size)
                try:
                    amount, own = quantities.span(text, "?," if "," in text else ".")
                    spans[row] = units.converted(amount, own or units.MINUTE, unit)
                except Unreadable as error:
                    self._sheet.fault(row, column, f"'{brief(text)}' {error}")
        return found

    def settle(self, clock: Clock, unit: Unit) -> list[list[Break]]:
        sheet = self._sheet
        found: list[list[Break]] = [[] for _ in range(sheet.size)]
        for column, of_length, nth, periods in self._nth:
            for period in periods:
                period.vet(("the break's start", "its end"), clock)
            stated = measuring.unit_of(sheet, of_length, ["time"])
            for row, written in enumerate(nth):
                pairs = [(p.opens.values[row], p.closes.values[row]) for p in periods]
                windows = [pair for pair in pairs if np.isfinite(pair).any()]
                try:
                    found[row] += [_break(written, windows, stated, unit)] if written else []
                except (Unreadable, InputError) as error:
                    cause = str(error).removeprefix("a break: ")
                    sheet.fault(row, column, f"'{brief(sheet.cells(column)[row])}' {cause}")
            if any(written and not written.windows for written in nth):
                sheet.layout.doubt(
                    column.place,
                    "gives a break no window, so it may be taken at any time, even at the start. "
                    "Say when it may begin: 12:00-13:00 30 min.",
                )
        return found


def _break(
    written: WrittenBreak, windows: list[tuple[float, float]], stated: Unit | None, unit: Unit
) -> Break:
    if written.length:
        amount, own = quantities.span(written.length, "?.")
        length = units.converted(amount, own or stated, unit)
    elif math.isfinite(length := windows[0][1] - windows[0][0] if windows else math.inf) and length:
        windows = [(windows[0][0], windows[0][0])]
    else:
        raise Unreadable("has no length. Write the break like 12:00-13:00 30 min.")
    most = [numbers.number(text, "?.") for text in written.max_load] or None
    return Break(length, windows, most, written.skippable, written.id)
