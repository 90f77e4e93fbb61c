"""Checks the routes that an order might be served by, up to a fixed amount of work."""

from collections import Counter
from collections.abc import Callable
from typing import Literal, Protocol

from acofast.checking.gauge import Gauge
from acofast.checking.rules import breaches
from acofast.checking.tour import Tour
from acofast.model.instance import Instance

# An order's node, or a shipment's pickup and delivery.
Job = tuple[int, ...]
Purpose = Literal["proof", "room", "obstacle"]

# Work is counted in stops with a plain timetable. Such a stop takes about 3 microseconds.
_MOST_WORK: dict[Purpose, int] = {"proof": 100_000, "room": 60_000, "obstacle": 25_000}
_WORK_OF_A_ROUTE = 50
_WORK_OF_A_CHOICE = 25


class Proposer(Protocol):
    """Knows where to look. Nothing that it says is taken on trust."""

    def fits_alone(self, job: Job) -> bool:
        """Whether some vehicle with no other work could serve it."""

    def propose(self, job: Job, unused: bool) -> tuple[float, int, list[int]] | None:
        """The added cost, number and visits of the best vehicle among the unused, or the others.

        If the job fits none, the cost is infinite and the visits come nearest to fitting.
        """


# From an instance, its rounding and each vehicle's visits.
NewProposer = Callable[[Instance, str, dict[int, list[int]]], Proposer]


class Trials:
    def __init__(self, gauge: Gauge) -> None:
        self._gauge, self._work = gauge, Counter[Purpose]()

    def run(self, purpose: Purpose, number: int, visits: list[int]) -> Tour | str | None:
        """The tour, or else the first rule that it breaks. None if that is too much work."""
        gauge, vehicle_type = self._gauge, self._gauge.roster.type_of(number) or 0
        kind = gauge.instance.fleet[vehicle_type]
        has_choices = kind.breaks or kind.break_length or gauge.uses & {"windows", "late_cost"}
        each = _WORK_OF_A_CHOICE if has_choices or gauge.shipments else 1
        work = self._work[purpose] + _WORK_OF_A_ROUTE + each * (len(visits) + 1)
        if work > _MOST_WORK[purpose]:
            return None
        self._work[purpose] = work
        tour = Tour(gauge, number, vehicle_type, visits)
        return next((breach.deed for breach in breaches(tour)), tour)
