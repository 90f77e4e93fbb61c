"""One vehicle's day as the earlier plan has it, in a form that the news can change."""

from dataclasses import dataclass, field
from itertools import accumulate

from acofast.model.errands import BROKEN_DOWN, Errand
from acofast.model.instance import Instance
from acofast.model.plan import Pause, Route, Stop, Visit

ARRIVAL, SERVICE, DEPARTURE = range(3)
# The index of a call, and which of its times.
Moment = tuple[int, int]


@dataclass
class Report:
    """What really happened at a call or in a break. `place` says where that was stated."""

    place: str
    arrival: float | None = None
    departure: float | None = None
    outcome: str | None = None


@dataclass
class Call:
    """`times` are its arrival, start and departure. A route's two ends have no `id`."""

    id: str
    times: list[float]
    report: Report | None = None

    @property
    def errand(self) -> Errand | None:
        return Errand.named(self.id)


@dataclass
class Track:
    """`calls` begin with the departure and end with the finish, and a pause comes `after` one.

    `undelivered` has the id and the trip of goods that ride without being delivered on it.
    """

    number: int
    vehicle: str
    calls: list[Call]
    pauses: list[Pause] = field(default_factory=list)
    pause_reports: dict[Pause, Report] = field(default_factory=dict)
    undelivered: set[tuple[str, int]] = field(default_factory=set)

    @classmethod
    def of(cls, route: Route, number: int) -> "Track":
        def report(*facts: float | str | None) -> Report | None:
            return None if set(facts) == {None} else Report(f"vehicle {route.vehicle}", *facts)  # type: ignore[arg-type]

        def call(v: Visit) -> Call:
            facts = v.actual_arrival, v.actual_departure, v.outcome
            return Call(v.id, [v.arrival, v.start, v.departure], report(*facts))

        first = Call("", [route.departure] * 3, report(None, route.actual_departure))
        last = Call("", [route.finish] * 3, report(route.actual_arrival))
        calls = [first, *map(call, route.visits), last]
        undelivered = {(spare.id, spare.trip) for spare in route.undelivered}
        return cls(number, route.vehicle, calls, list(route.breaks), undelivered=undelivered)

    @property
    def departure(self) -> float:
        return self.calls[0].times[DEPARTURE]

    @property
    def is_broken(self) -> bool:
        errand = self.calls[-2].errand
        return errand is not None and errand.kind == BROKEN_DOWN

    @property
    def last_reported(self) -> int:
        """The index of the last call with a report, or -1."""
        return max((k for k, call in enumerate(self.calls) if call.report), default=-1)

    def trips(self, day: Instance) -> list[int]:
        """The trip that each call lies on. A reload belongs to the one that it begins."""
        depots = day.ids[: day.depots]
        return list(accumulate((call.id in depots for call in self.calls[1:]), initial=1))

    def to_route(self) -> Route:
        """Only its ids, times and reports hold. Reloads stand among the stops."""
        first, *visits, last = self.calls
        return Route(
            number=self.number,
            vehicle=self.vehicle,
            vehicle_type=0,
            stops=tuple(map(_stop, visits)),
            departure=self.departure,
            finish=last.times[SERVICE],
            distance=0,
            cost=0,
            load=(),
            breaks=tuple(self.pauses),
            broken=self.is_broken,
            actual_departure=first.report.departure if first.report else None,
            actual_arrival=last.report.arrival if last.report else None,
        )

    def drop_misfit_pauses(self, error: float = 0.0) -> None:
        """Those that no longer lie between their two calls. Such a break is still owed."""
        calls, error = self.calls, 2 * error + 1e-6
        self.pauses = [
            pause
            for pause in self.pauses
            if calls[pause.after].times[SERVICE] - error <= pause.start
            if pause.end <= calls[pause.after + 1].times[SERVICE] + error
        ]

    def insert(self, index: int, call: Call) -> None:
        """The vehicle is at `call` and not where the plan has it, so what follows is to come.

        It finishes there a break that it has begun.
        """
        self.pauses = [p for p in self.pauses if p.after < index and p.start < call.times[ARRIVAL]]
        for pause in (pause for pause in self.pauses if pause.end > call.times[SERVICE]):
            call.times = [pause.start, pause.end, pause.end]
        for later in self.calls[index:]:
            later.times = [max(planned, call.times[DEPARTURE]) for planned in later.times]
        self.calls.insert(index, call)


def _stop(call: Call) -> Stop:
    arrival, start, departure = call.times
    report = call.report or Report("")
    return Stop(
        node=-1,
        id=call.id,
        arrival=arrival,
        start=start,
        departure=departure,
        load=(),
        outcome="done" if report.outcome else None,
        actual_arrival=report.arrival,
        actual_departure=report.departure,
    )
