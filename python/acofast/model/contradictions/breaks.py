"""Breaks that a vehicle could not take even with nothing else to do."""

import math

import numpy as np

from acofast.model.contradictions.drives import least_drives
from acofast.model.day import Day
from acofast.model.fleet import Break, VehicleType
from acofast.model.validation import Vetter, exceeds

_MOST_RESTS_A_LEG = 1_000


def beyond_the_shift(vet: Vetter, day: Day) -> None:
    for index, kind in enumerate(day.fleet):
        if kind.breaks and (problem := _misfit(day, kind)):
            vet.add_for_type("breaks", problem, index, kind.name)


def endless_rests(vet: Vetter, day: Day) -> None:
    """A timetable lists every rest, so a slip of the unit must not ask for millions."""
    for index, kind in enumerate(day.fleet):
        if kind.break_after < math.inf:
            drives = least_drives(day, kind, kind.start, np.arange(len(day.ids)))
            drives = np.sort(drives[np.isfinite(drives) & (drives > 0)])
            if len(drives) and drives[len(drives) // 2] > _MOST_RESTS_A_LEG * kind.break_after:
                problem = (
                    f"break_after {kind.break_after:g} would need over {_MOST_RESTS_A_LEG:,} "
                    "breaks on an ordinary leg. Give it in the unit of the other times."
                )
                vet.add_for_type("break_after", problem, index, kind.name)


def _misfit(day: Day, kind: VehicleType, finish: float = -math.inf) -> str | None:
    """Takes each break as early as it can be, but for those that a route may skip by `finish`."""
    opens = free = day.earliest_start(kind)
    closes = min(kind.shift_end, float(day.due[kind.end]) if kind.returns else math.inf)
    hours = f"from {day.clock.format(opens)}"
    hours += f" to {day.clock.format(closes)}" if closes < math.inf else ""
    needed = {
        number: pause
        for number, pause in enumerate(kind.breaks, 1)
        if not pause.skippable or exceeds(finish, pause.last_start)
    }
    for number, pause in needed.items():
        name, end = _described(day, pause, number), pause.first_end(free)
        if (alone := pause.first_end(opens)) == math.inf or exceeds(alone, closes):
            return f"{name} lies outside the working day, {hours}. Move it, or change the shift."
        if end == math.inf or exceeds(end, closes):
            return (
                f"{name} cannot follow the breaks before it, which last until "
                f"{day.clock.format(free)}, in a day {hours}. Widen its window, or drop a break."
            )
        free = end
    if free > finish:
        return _misfit(day, kind, free)
    first = min((pause.last_start for pause in needed.values()), default=free)
    least = max(sum(pause.length for pause in needed.values()), free - first)
    if exceeds(least, kind.max_duration):
        return (
            f"its breaks alone span {day.clock.format_span(least)}, more than max_duration "
            f"{day.clock.format_span(kind.max_duration)}. Allow more time, or drop a break."
        )
    return None


def _described(day: Day, pause: Break, number: int) -> str:
    times = " or ".join(" to ".join(map(day.clock.format, window)) for window in pause.windows[:3])
    start = f", starting {times}" if times else ""
    return f"break {pause.id or number!r:.40} ({day.clock.format_span(pause.length)}{start})"
