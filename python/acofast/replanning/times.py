"""Times as a dispatcher gives them."""

import datetime as dt
import math
import numbers
from contextlib import suppress
from decimal import Decimal

from acofast.model.clock import Clock
from acofast.model.errors import InputError

Time = float | str | dt.time | dt.datetime

_EXAMPLES = {
    "number": "a plain number, as the instance's times are",
    "clock": "a time such as 11:30, or 01:30 +1 after midnight",
    "datetime": "a time such as 11:30 on the first day, or a date and time: 2027-03-01 11:30",
}


def time_of(given: object, clock: Clock, name: str = "now") -> float:
    """A number is in the instance's own terms. Anything else is read as its sheet was written."""
    time = math.nan
    with suppress(ValueError, ArithmeticError):
        if isinstance(given, numbers.Real) and not isinstance(given, bool):
            time = float(given)
        elif isinstance(given, str) and clock.kind == "number":
            time = float(Decimal(given) - int(clock.origin or 0))
        elif isinstance(given, str | dt.time | dt.datetime) and clock.kind != "number":
            time = _minutes(given, clock)
    if not math.isfinite(time):
        raise InputError(f"{name} is {given!r:.40}. Give {_EXAMPLES[clock.kind]}.")
    return time


def _minutes(given: str | dt.time | dt.datetime, clock: Clock) -> float:
    if isinstance(given, str):
        from acofast.sheets.values.moments import moment

        read = moment(given)
        if read is None or read.minutes is None:
            return math.nan
        if read.date is None:
            return read.minutes
        given = dt.datetime.fromisoformat(given.strip().replace("Z", "+00:00"))
    if isinstance(given, dt.datetime) and clock.kind == "datetime":
        origin = dt.datetime.fromisoformat(clock.origin or "")
        if not (given.tzinfo and origin.tzinfo):
            given, origin = given.replace(tzinfo=None), origin.replace(tzinfo=None)
        return (given - origin) / dt.timedelta(minutes=1)
    return given.hour * 60 + given.minute + given.second / 60


def rounding_error(clock: Clock) -> float:
    """How far a time can be from what a sheet shows of it, less a hair."""
    return 0.4999 / _ticks(clock)


def rounded_up(time: float, clock: Clock) -> float:
    """To a time that a sheet shows exactly."""
    return math.ceil(time * _ticks(clock) - 1e-6) / _ticks(clock) if time < math.inf else time


def _ticks(clock: Clock) -> int:
    """How many times a sheet tells apart in one unit."""
    return 100 if clock.kind == "number" else 60 if "ss" in (clock.pattern or "") else 1
