"""Finds the choices that make the cheapest timetable, by carrying labels from point to point."""

from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.frontier import Frontier
from acofast.checking.timetable.labels import Label, Step
from acofast.checking.timetable.lateness import NO_LATENESS
from acofast.checking.timetable.legs import drive_to
from acofast.checking.timetable.outlook import Outlook
from acofast.checking.timetable.visits import Visit
from acofast.checking.tolerance import exceeds


class Draft(NamedTuple):
    """All of a timetable but its waits. `cost` is that of duty and lateness."""

    steps: list[Step]
    departure: float
    finish: float
    cost: float
    keeps_rules: bool


class _Mercy(NamedTuple):
    long_ride: bool = False
    late: bool = False
    any_break: bool = False


_NO_MERCY = _Mercy()
# Where no label gets past a point, the first of these that helps names the rule to blame.
_MERCIES = (
    _Mercy(long_ride=True),
    _Mercy(long_ride=True, late=True),
    _Mercy(long_ride=True, any_break=True),
    _Mercy(long_ride=True, late=True, any_break=True),
)


def cheapest(course: Course) -> Draft | None:
    """Among the cheapest, the one that finishes first, and then leaves last."""
    if course.soft and course.max_duration < inf:
        # Without the limit far fewer departures matter, and mostly it is kept anyway.
        draft = cheapest(replace(course, max_duration=inf))
        if draft is None or not exceeds(draft.finish - draft.departure, course.max_duration):
            return draft
    # A narrow pass is quick, and its result spares the full one nearly all of its labels.
    narrow = _Pass(course, width=2)
    draft = narrow.run()
    if narrow.frontier.is_whole:
        return draft
    return _Pass(course, rival=draft).run() or draft


def least_bad(course: Course) -> Draft:
    """For a course that no timetable keeps: break a rule only where there is no way on."""
    draft = _Pass(course, width=8, merciful=True).run()
    assert draft is not None
    return draft


class _Pass:
    def __init__(
        self,
        course: Course,
        *,
        width: int | None = None,
        rival: Draft | None = None,
        merciful: bool = False,
    ) -> None:
        self._course, self._rival, self._merciful = course, rival, merciful
        self._outlook = Outlook(course)
        self._pickups = {ride.pickup for ride in course.rides.values()}
        self.frontier = Frontier(self._outlook, width)

    def run(self) -> Draft | None:
        course, outlook = self._course, self._outlook
        first, last = course.ready[0], course.due[0]
        if exceeds(first, last) and not self._merciful:
            return None
        driven = course.driven if course.needs_rests else -inf
        labels = [Label(first, 0.0, max(first, last), {}, NO_LATENESS, driven, 0.0, 0, -inf, None)]
        for point in range(1, len(course.drives)):
            reached = self._advance(labels, point, _NO_MERCY)
            if self._merciful:
                reached = reached or self._force(labels, point)
            else:
                reached = [label for label in reached if self._has_hope(label, point)]
            if not reached:
                return None
            for label in reached:
                if label.driven > -inf and outlook.needs_no_rest(label, point):
                    label.driven = -inf
            labels = self.frontier.best_of(reached, point)
        return self._finish(labels)

    def _advance(self, labels: list[Label], point: int, mercy: _Mercy) -> list[Label]:
        course = self._course
        best_of = partial(self.frontier.best_of, point=point, on_leg=True)
        arrived = drive_to(course, point, labels, best_of, any_break=mercy.any_break)
        starts_ride = point in self._pickups
        visit = Visit(course, point, starts_ride, late=mercy.late, long_ride=mercy.long_ride)
        reached = [then for label in arrived for then in visit.ways(label)]
        if self._merciful:
            reached = [label for label in reached if label.finish_by == inf]
        if course.breaks:
            return [label for label in reached if self._outlook.keeps_breaks(label, point)]
        return reached

    def _force(self, labels: list[Label], point: int) -> list[Label]:
        for mercy in _MERCIES:
            if reached := self._advance(labels, point, mercy):
                by_time = mercy.late or mercy.any_break
                faults = [x.time if by_time else x.trail[1].ride for x in reached if x.trail]
                least = min(faults)
                return [x for x, fault in zip(reached, faults, strict=True) if fault == least]
        raise AssertionError("the last mercy lets every label pass")

    def _has_hope(self, label: Label, point: int) -> bool:
        if self._outlook.is_doomed(label, point):
            return False
        if self._rival is None:
            return True
        cost, finish = self._outlook.at_best(label, point)
        if exceeds(self._rival.cost, cost):
            return True
        return not (exceeds(cost, self._rival.cost) or exceeds(finish, self._rival.finish))

    def _finish(self, labels: list[Label]) -> Draft | None:
        limit = self._course.max_duration
        within = [
            label
            for label in labels
            if not (exceeds(label.work, limit) or exceeds(label.time, label.latest + limit))
        ]
        if not within and not self._merciful:
            return None
        ends = [self._priced(x) for x in within or [min(labels, key=lambda x: x.duration)]]
        if self._rival is not None:
            rival = self._rival
            ends.append(((rival.cost, rival.finish, -rival.departure, inf), None))
        for measure in range(4):
            least = min(rank[measure] for rank, _ in ends)
            ends = [end for end in ends if not exceeds(end[0][measure], least)]
        (cost, finish, departure, _), label = ends[0]
        if label is None:
            return None
        return Draft(label.steps(), -departure, finish, cost, not self._merciful)

    def _priced(self, label: Label) -> tuple[tuple[float, ...], Label | None]:
        """The label's rank with its best departure: cost, finish, departure negated, and work."""
        course = self._course
        worth = label.lateness.worth_leaving_until(course.duration_cost)
        wanted = max(worth, label.time - course.max_duration)
        departure = min(wanted, label.latest, label.time - label.work)
        if departure - course.ready[0] <= 1e-12 * abs(label.time):
            departure = course.ready[0]
        duty = course.duration_cost * (label.time - departure)
        cost = duty + label.lateness.cost_if_leaving_at(departure)
        return (cost, label.time, -departure, label.work), label
