"""Times of day that look like plain numbers: 0830, 8.30, 8-12, or a spreadsheet's 0.354."""

import datetime as dt
import re
from collections.abc import Callable, Sequence

import numpy as np

from acofast.model.clock import DAY
from acofast.model.fields import Kind
from acofast.model.instance import Floats
from acofast.sheets.reading import Reading
from acofast.sheets.times.periods import Edge
from acofast.sheets.values.moments import Date, Moment, bare_time

# Turns a cell and its number into the time that it stands for, if any.
Disguise = Callable[[str, float], Moment | None]

# Spreadsheets count days from here. These counts are the years 1982 to 2091.
SERIAL_ORIGIN = dt.date(1899, 12, 30)
_SERIAL_DAYS = (30_000, 70_000)
_LAST_HHMM = 2400
_EARLIEST_HHMM = 400


def stated(edges: Sequence[Edge]) -> Floats:
    values: Floats = np.concatenate([np.zeros(0), *(edge.values for edge in edges)])
    return values[np.isfinite(values)]


def find(
    edges: Sequence[Edge], reading: Reading, on_globe: bool, is_timed: bool
) -> Disguise | None:
    """How the plain numbers of `edges` stand for times of day. None if they do not."""
    values, option = stated(edges), reading.options.time_unit
    if option == "clock" or any(e.column and e.column.heading.pattern == "hhmm" for e in edges):
        return _bare_or_serial
    if is_timed:
        return _among_clock_times
    if not option and _are_serials(values):
        reading.note("Times are spreadsheet day numbers (0.5 is noon), and were read as such.")
        return _serial
    names = {option, *(edge.unit and edge.unit.name for edge in edges)} - {None}
    if not values.size or values.max() > _LAST_HHMM or values.min() < 0 or names - {"h"}:
        return None
    cells = {cell for edge in edges for cell in set(edge.cells) if cell[:1].isdigit()}
    found = {cell: bare_time(cell) for cell in sorted(cells)}
    times = {cell: one.minutes or 0 for cell, one in found.items() if one}
    if not times or len(times) < len(found):
        return None
    is_range = any(edge.column and edge.column.field.kind is Kind.WINDOWS for edge in edges)
    verdict = _verdict(times, values, is_real=on_globe or bool(names), is_range=is_range)
    if names and verdict != "dotted" and values.max() <= 24:
        return None
    example = max(times, key=lambda cell: times[cell] % 60)
    shown = f"{int(times[example] // 60):02}:{int(times[example] % 60):02}"
    if verdict == "doubtful":
        reading.warn(
            f"times such as {example} were read as minutes. If that is {shown}, "
            "add --time-unit clock; if not, --time-unit min."
        )
    elif verdict:
        mend = "See --time-unit." if verdict != "dotted" else "For decimal hours, write 8.5."
        reading.note(
            "Warning: " * (verdict != "sure") + f"{example} was read as {shown}, and so on. {mend}"
        )
    return _bare_or_serial if verdict not in ("", "doubtful") else None


def _verdict(times: dict[str, float], values: Floats, *, is_real: bool, is_range: bool) -> str:
    """How likely numbers that could all be times of day are such. Empty if not at all."""
    past_hour = {minutes % 60 for minutes in times.values()} - {0}
    if any(re.fullmatch(r"0\d{3}", cell) for cell in times) and all(len(c) == 4 for c in times):
        return "sure"
    if not is_real:
        return ""
    if values.max() <= 24:
        # As decimal hours, 8.15 and 8.30 would be odd times; 8.25 and 8.50 would not.
        is_dotted = past_hour and all(m % 5 == 0 for m in past_hour) and past_hour - {25, 50}
        return "dotted" if is_dotted else "sure" if is_range and not past_hour else ""
    if values.min() < _EARLIEST_HHMM or any(minutes % 5 for minutes in past_hour):
        return ""
    if not (values % 15).any():
        return "doubtful" if values.max() > DAY else ""
    return "likely" if past_hour <= {15, 30, 45} else "doubtful"


def _bare_or_serial(cell: str, value: float) -> Moment | None:
    return bare_time(cell) or _serial(cell, value)


def _among_clock_times(cell: str, value: float) -> Moment | None:
    """A time whose cell lost its format, or that is written as only times are."""
    is_padded = value >= 1 and re.fullmatch(
        r"0\d{3}|[12]\d(00|15|30|45)|\d\d?[.,](00|15|30|45)", cell
    )
    return bare_time(cell) if is_padded else _serial(cell, value)


def _serial(cell: str, days: float) -> Moment | None:
    is_dated = _SERIAL_DAYS[0] <= days <= _SERIAL_DAYS[1] and days % 1
    if not (is_dated or 0 <= days < 1):
        return None
    day = SERIAL_ORIGIN + dt.timedelta(int(days))
    date = Date(day.year, day.day, day.month, False, "YYYY-MM-DD ") if is_dated else None
    return Moment(round(days % 1 * DAY * 60) / 60, "HH:mm", date)


def _are_serials(days: Floats) -> bool:
    """Whether numbers are days that fall on whole minutes, some with endless decimals."""
    spans = ((0, 1), _SERIAL_DAYS)
    if not days.size or not any(low <= days.min() and days.max() <= high for low, high in spans):
        return False
    whole = np.abs(days * DAY - np.round(days * DAY)) < 0.01
    return bool(whole.all() and (np.abs(days - np.round(days, 4)) > 1e-7).any())
