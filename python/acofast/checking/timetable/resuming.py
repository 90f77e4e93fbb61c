"""The timetable of a course whose first points lie in the past."""

from dataclasses import dataclass, replace
from math import inf
from typing import TypeVar

from acofast.checking.timetable.course import Course, Ride, Timetable
from acofast.model.plan import Pause

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Past:
    """The times at the first points. `driven` is the driving since the last rest by then."""

    arrivals: list[float]
    starts: list[float]
    leaves: list[float]
    pauses: tuple[Pause, ...]
    driven: float

    @property
    def last(self) -> int:
        return len(self.starts) - 1

    def timetable(self) -> Timetable:
        """Of a course that is all in the past."""
        duration = self.starts[-1] - self.starts[0]
        return Timetable(self.arrivals, self.starts, self.leaves, duration, self.pauses)


def joined(past: Past, rest: Timetable) -> Timetable:
    """The past as it was, and then the timetable of the rest."""
    last, leave = past.last, rest.starts[0]
    pauses = [pause for pause in past.pauses if pause.after < last or pause.start < leave]
    return Timetable(
        past.arrivals + rest.arrivals[1:],
        past.starts + rest.starts[1:],
        past.leaves[:-1] + rest.leaves,
        rest.starts[-1] - past.starts[0],
        (*pauses, *(replace(pause, after=pause.after + last) for pause in rest.pauses)),
        rest.proven,
    )


def rest_of(course: Course, past: Past) -> Course:
    """A course that departs from the last point begun. Limits that run already become deadlines."""
    last = past.last
    leave = max(past.leaves[last], course.holds.get(last, -inf))

    def ahead(by_point: dict[int, _Value]) -> dict[int, _Value]:
        return {point - last: value for point, value in by_point.items() if point > last}

    due, rides = [leave, *course.due[last + 1 :]], {}
    for point, (pickup, limit) in ahead(course.rides).items():
        if pickup > last:
            rides[point] = Ride(pickup - last, limit)
        else:
            due[point] = min(due[point], past.starts[pickup] + course.stays[pickup] + limit)

    breaks, finish_by = [], min(course.shift_end, past.starts[0] + course.max_duration)
    begun = {pause.index: pause for pause in past.pauses}
    last_begun = max((index for index in begun if index is not None), default=0)
    for owed in course.breaks:
        if (pause := begun.get(owed.index)) is None and owed.skippable and owed.index < last_begun:
            finish_by = min(finish_by, owed.windows[-1][1])
        elif pause is None:
            breaks.append(replace(owed, barred=frozenset(k - last for k in owed.barred)))
        elif pause.after >= last and pause.start >= leave:
            fixed = ((pause.start, pause.start),)
            breaks.append(replace(owed, windows=fixed, skippable=False, barred=frozenset()))
    return replace(
        course,
        drives=[0.0, *course.drives[last + 1 :]],
        stays=[0.0, *course.stays[last + 1 :]],
        ready=[leave, *course.ready[last + 1 :]],
        due=due,
        reloads=frozenset(point - last for point in course.reloads if point > last),
        holds=ahead(course.holds),
        windows=ahead(course.windows),
        soft=ahead(course.soft),
        rides=rides,
        breaks=tuple(breaks),
        driven=past.driven,
        shift_end=finish_by,
        max_duration=inf,
    )
