"""Writes a tour down as a plan holds it."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from acofast.checking.tolerance import exceeds
from acofast.checking.tour.constraints import shifted
from acofast.checking.tour.timed import Tour, by_part
from acofast.model.errands import FAILED
from acofast.model.plan import Reload, Route, Stop, Undelivered, Visit

_FILLERS = [(field.name, getattr(Stop, field.name).__set__) for field in fields(Stop)]


def route_of(tour: Tour, violations: list[tuple[str, int | None]]) -> Route:
    """Each violation comes with the point that it is about, if any."""
    origin, times = tour.gauge.origin, tour.times
    stops = _stops(tour, violations)
    reloads = [_reload(stops.pop(k - 1 - n), k - 1 - n) for n, k in enumerate(tour.reloads)]
    return Route(
        number=tour.number,
        vehicle=tour.label,
        vehicle_type=tour.vehicle_type,
        stops=tuple(stops),
        departure=origin + times.starts[0],
        finish=origin + times.starts[-1],
        distance=tour.distance,
        cost=tour.cost,
        load=tour.loads[0],
        reloads=tuple(reloads),
        breaks=shifted(times.pauses, origin),
        driving=tour.driving,
        costs=by_part(tour.costs),
        violations=tuple(text for text, _ in violations),
        **_as_begun(tour),
    )


def _as_begun(tour: Tour) -> dict[str, Any]:
    if not (tour.done and (begun := tour.begun)):
        return {}
    ids, ending = tour.gauge.instance.ids, begun.ending if tour.is_over else None
    return {
        "broken": begun.broken,
        "undelivered": tuple(Undelivered(s.node, ids[s.node], s.trip) for s in tour.undelivered),
        "actual_departure": begun.actual_departure,
        "actual_arrival": ending and ending.actual_arrival,
    }


def _reports(tour: Tour) -> dict[str, list[object]]:
    """The outcome and the actual times of each visit, as columns."""
    names = ("outcome", "actual_arrival", "actual_departure")
    columns: dict[str, list[object]] = {name: [None] * len(tour.visits) for name in names}
    gauge, calls = tour.gauge, tour.begun.calls[: tour.done] if tour.begun else ()
    for k, call in enumerate(calls):
        errand = gauge.instance.errands.get(tour.visits[k])
        is_over = not exceeds(tour.times.leaves[k + 1], gauge.now)
        # A vehicle that waits at its last stop for new work leaves it later than was reported.
        is_held = exceeds(tour.times.leaves[k + 1], call.departure - gauge.origin)
        columns["outcome"][k] = "done" if is_over else None
        if errand and errand.kind == FAILED:
            columns["outcome"][k] = "failed"
        columns["actual_arrival"][k] = call.actual_arrival
        columns["actual_departure"][k] = None if is_held else call.actual_departure
    return columns


def _stops(tour: Tour, violations: list[tuple[str, int | None]]) -> list[Stop]:
    """One for each visit, reloads included."""
    origin, times, count = tour.gauge.origin, tour.times, len(tour.visits)
    late, trips = [0.0] * (count + 2), [1] * count
    marks: list[tuple[str, ...]] = [()] * (count + 2)
    for point, by in tour.late.items():
        late[point] = by
    for text, about in violations:
        marks[about or 0] += (text,)
    for number, trip in enumerate(tour.trips[1:], 2):
        trips[trip.start - 1 : trip.stop - 1] = [number] * len(trip)
    columns: dict[str, Iterable[object]] = {
        "node": tour.visits,
        "id": map(tour.gauge.instance.ids.__getitem__, tour.visits),
        "arrival": map(origin.__add__, times.arrivals[1:]),
        "start": map(origin.__add__, times.starts[1:]),
        "departure": map(origin.__add__, times.leaves[1:]),
        "load": tour.loads[1:],
        "late": late[1:],
        "setup": tour.setups[1:],
        "trip": trips,
        "violations": marks[1:],
        **_reports(tour),
    }
    # Filled column by column, frozen records take a third of their constructor's time.
    stops = list(map(Stop.__new__, [Stop] * count))
    for name, fill in _FILLERS:
        list(map(fill, stops, columns[name]))
    return stops


def _reload(stop: Stop, after: int) -> Reload:
    shared = {field.name: getattr(stop, field.name) for field in fields(Visit)}
    return Reload(after=after, **shared)
