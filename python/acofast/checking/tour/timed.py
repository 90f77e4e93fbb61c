"""A route with its timetable and costs."""

import math
from collections.abc import Iterable
from operator import gt

from acofast.checking.gauge import Gauge
from acofast.checking.timetable import Wishes, timetable
from acofast.checking.tolerance import exceeds
from acofast.checking.tour.constraints import course_of, past_of
from acofast.checking.tour.itinerary import Itinerary

_COST_PARTS = ("fixed", "distance", "duration", "driving", "service", "legs", "lateness")
_NO_WISHES = Wishes()


class Tour(Itinerary):
    """`times` are the cheapest that keep the rules, or sensible ones if none do.

    `late` says by how much a point starts after its `due`, and `by_part` names the `costs`.
    """

    def __init__(
        self,
        gauge: Gauge,
        number: int,
        vehicle_type: int,
        visits: list[int],
        wishes: Wishes = _NO_WISHES,
    ) -> None:
        super().__init__(gauge, number, vehicle_type, visits)
        self.course = course_of(self)
        self.times = timetable(self.course, wishes, past_of(self))
        self.late = self._lateness()
        kind, starts, soft = self.kind, self.times.starts, self.course.soft
        self.costs = (
            kind.fixed_cost,
            kind.distance_cost * self.distance,
            kind.duration_cost * (starts[-1] - starts[0]),
            kind.driving_cost * self.driving,
            kind.service_cost * self.serving,
            self.leg_costs,
            math.fsum([soft[k].price * by for k, by in self.late.items() if k in soft]),
        )
        self.cost = math.fsum(self.costs)

    def _lateness(self) -> dict[int, float]:
        starts, soft = self.times.starts, self.course.soft
        due = self.course.due
        if soft:
            due = [soft[k].due if k in soft else last for k, last in enumerate(due)]
        if not any(map(gt, starts, due)):
            return {}
        both = enumerate(zip(starts, due, strict=True))
        return {point: start - limit for point, (start, limit) in both if exceeds(start, limit)}


def by_part(costs: Iterable[float]) -> dict[str, float]:
    """Those that are not zero, by name."""
    return {name: cost for name, cost in zip(_COST_PARTS, costs, strict=False) if cost}
