"""Decides when the working day begins, and what the sheets left unsaid about their times."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from acofast.model.clock import DAY, Clock
from acofast.model.errors import InputError
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats
from acofast.sheets.reading import Reading
from acofast.sheets.times.disguises import stated
from acofast.sheets.times.periods import Period
from acofast.sheets.values.units import MINUTE, Unit, spelt_out

_FAR = 10_000
# In minutes: when a night shift may begin at the earliest, and how long it may last.
_EVENING, _LONGEST_NIGHT = 15 * 60, 16 * 60


def carry_past_midnight(
    windows: Sequence[Period],
    depots: Sequence[int],
    shift: Period | None,
    others: Sequence[Period],
    reading: Reading,
) -> None:
    """On a night shift, times before work begins are in the morning after.

    `windows` are the orders' and the `depots`' own. Releases and breaks are among the `others`.
    """
    hours = [(period, np.array(depots)) for period in windows]
    if shift:
        hours.append((shift, np.arange(shift.opens.sheet.size)))
    for period, own in hours:
        for row in own[_is_night(period.opens.values[own], period.closes.values[own])]:
            span = period.opens.values[row], period.closes.values[row]
            if _all_within(windows, depots, *span):
                period.closes.values[row] += DAY
                reading.note(f"{period.closes.cells[row]} is on the second day: work ends then.")
    begins = max((period.opens.values[own].min() for period, own in hours), default=0)
    ends = min((period.closes.values[own].max() for period, own in hours), default=0)
    if not DAY < ends < math.inf:
        return
    for period in (*windows, *others, *filter(None, [shift])):
        opens, closes = period.opens.values, period.closes.values
        is_morning = (np.maximum(opens, 0) + DAY <= ends) & (opens < begins)
        moved = is_morning & (opens <= closes) & (closes < begins)
        moved |= is_morning & np.isfinite(opens) & np.isinf(closes) & (ends - DAY < begins)
        crosses = (closes < opens) & ~is_morning & (closes < begins) & (closes < DAY)
        if period in windows:
            moved[depots] = crosses[depots] = False
        opens[moved] += DAY
        closes[moved | crosses] += DAY
        if rows := np.flatnonzero(moved | crosses).tolist():
            names = period.opens.sheet.names_of(rows)
            reading.note(f"Work passes midnight, so these windows are on the second day: {names}.")


def _is_night(opens: Floats, closes: Floats) -> NDArray[np.bool_]:
    return (opens >= _EVENING) & (closes < opens) & (closes + DAY <= opens + _LONGEST_NIGHT)


def _all_within(windows: Sequence[Period], depots: Sequence[int], start: float, end: float) -> bool:
    """Whether orders have times, and none in the day between a night's `end` and its `start`."""
    times = np.concatenate([np.delete(edge.values, depots) for p in windows for edge in p])
    times = times[np.isfinite(times)]
    return bool(times.size) and not ((times > end) & (times < start)).any()


def note_unit(source: str, periods: Sequence[Period], unit: Unit, reading: Reading) -> None:
    """With real roads, plain numbers need a unit, and minutes are assumed."""
    edges = [edge for period in periods for edge in period]
    times = stated(edges)
    is_assumed = unit == MINUTE and not any(edge.unit for edge in edges)
    if is_assumed and times.size and 0 < np.abs(times).max() <= 24:
        raise InputError(
            f"{source}: the times are plain numbers up to {times.max():g}, which could be hours. "
            "Write clock times such as 8:30, or say what they are: "
            "--time-unit clock, --time-unit h or --time-unit min."
        )
    if times.any():
        reading.note(f"Times are plain numbers, read as {spelt_out(unit)}. See --time-unit.")


def open_depots(
    ready: Floats,
    due: Floats,
    depots: Sequence[int],
    fleet: Sequence[VehicleType],
    slack: Floats,
    clock: Clock,
    reading: Reading,
) -> None:
    """Give an opening time to each depot that has none. No stop takes longer than its `slack`.

    That is 0, or midnight, unless the times lie far from it. Then it is early enough to hold
    nobody up, so that the plan does not depend on how far.
    """
    blank = [row for row in depots if ready[row] == -math.inf]
    if not blank:
        return
    shifts = np.array([(kind.shift_start, kind.shift_end) for kind in fleet])
    times = np.concatenate([ready, due, shifts.ravel()])
    times = times[np.isfinite(times)]
    first = float(times.min()) if times.size else 0.0
    if np.isfinite(shifts[:, 0]).all():
        ready[blank] = min(shifts[:, 0].min(), due[blank].min())
        return
    safe = float(np.floor(first - slack[ready == -math.inf].sum()))
    remote = clock.kind == "number" and (safe > _FAR or clock.origin is not None)
    far = (first < 0 or remote) and math.isfinite(safe)
    ready[blank] = safe if far else min(first, 0.0)
    if not far and ((times.size and safe < 0) or clock.kind != "number"):
        reading.note(
            f"The depot has no ready time, so vehicles may leave from {clock.format(0)}. "
            "Give it one to set the start of the day."
        )
