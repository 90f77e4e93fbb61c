"""The cells of a plan's sheet that hold times, as they are written and read."""

import contextlib
import csv
import datetime as dt
import io
import math
from collections.abc import Mapping
from decimal import Decimal

from acofast.formats.plans.timetable import Row
from acofast.model.clock import DAY, Clock
from acofast.model.errors import InputError
from acofast.sheets.values.moments import bare_time, moment

_UNTIL = " until "


def stated_time(cell: str, clock: Clock) -> float:
    """A time as the clock wrote it, or as a spreadsheet rewrote it. NaN if it is none."""
    with contextlib.suppress(ArithmeticError, ValueError):
        if clock.kind == "number":
            time = float(Decimal(cell.replace(",", ".")) - int(clock.origin or 0))
            return time if math.isfinite(time) else math.nan
        if (written := moment(cell)) is None or written.minutes is None:
            return math.nan
        if clock.kind == "clock":
            return written.minutes
        if date := written.date:
            swapped = date.swappable and (clock.pattern or "").startswith("M")
            day = dt.datetime(date.year, *((date.a, date.b) if swapped else (date.b, date.a)))
            origin = dt.datetime.fromisoformat(clock.origin or "").replace(tzinfo=None)
            return (day - origin) / dt.timedelta(minutes=1) + written.minutes
    return math.nan


def actual_time(cell: str, clock: Clock, planned: float, place: str) -> float:
    """A time that was typed in. One without a date is on the day nearest to the `planned` one."""
    time = math.nan
    with contextlib.suppress(ArithmeticError, ValueError):
        written = None if clock.kind == "number" else moment(cell) or bare_time(cell)
        if (
            written is None
            or written.minutes is None
            or (written.date and clock.kind == "datetime")
        ):
            time = stated_time(cell, clock)
        else:
            days = 0 if math.isnan(planned) else round((planned - written.minutes) / DAY)
            time = written.minutes + DAY * max(days, 0)
    if math.isnan(time):
        example = "a number" if clock.kind == "number" else "a time such as 08:54"
        raise InputError(f"{place} is {cell!r:.40}. Give {example}, or nothing.")
    return time


def exact_cell(row: Row) -> str:
    """A row's times before they are rounded, so that a replanned day keeps its past exactly."""
    times = (*row.times, row.into_leg)
    return "/".join("" if time is None else repr(float(time)) for time in times).join("()")


def exact_times(cell: str, shown: list[float], clock: Clock) -> list[float] | None:
    """Undo `exact_cell`. None if the times `shown` have been typed over."""
    try:
        *times, driven = (float(part or "nan") for part in cell.strip("()").split("/"))
        pairs = list(zip(times, shown, strict=True))
        # New orders can move the origin of dates.
        days = next(round((b - a) / DAY) for a, b in pairs if not math.isnan(a + b))
    except (ValueError, OverflowError, StopIteration):
        return None
    times = [time + DAY * days * (clock.kind == "datetime") for time in times]
    pairs = list(zip(times, shown, strict=True))
    is_same = all(clock.format(a) == clock.format(b) for a, b in pairs) and math.isfinite(driven)
    return [*times, driven] if is_same else None


def unavailable_cell(until: Mapping[str, float], clock: Clock) -> str:
    """Such as "Van 1;Van 2 until 11:10"."""
    text = io.StringIO()
    entries = (
        k if time == math.inf else k + _UNTIL + clock.format(time) for k, time in until.items()
    )
    csv.writer(text, delimiter=";", lineterminator="").writerow(entries)
    return text.getvalue()


def unavailable_in(cell: str) -> list[tuple[str, str]]:
    """Undo `unavailable_cell`: each vehicle, with its time or else nothing."""
    entries = next(csv.reader([" ".join(cell[:100_000].splitlines())], delimiter=";"), [])
    parts = (entry.rpartition(_UNTIL) for entry in entries)
    return [(label, time) if word else (time, "") for label, word, time in parts]
