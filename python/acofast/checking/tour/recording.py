"""Writes a tour down as a plan holds it."""

from collections.abc import Iterable
from dataclasses import fields

from acofast.checking.tour.constraints import shifted
from acofast.checking.tour.timed import Tour, by_part
from acofast.model.plan import Reload, Route, Stop, Visit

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
    )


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
    }
    # Filled column by column, frozen records take a third of their constructor's time.
    stops = list(map(Stop.__new__, [Stop] * count))
    for name, fill in _FILLERS:
        list(map(fill, stops, columns[name]))
    return stops


def _reload(stop: Stop, after: int) -> Reload:
    shared = {field.name: getattr(stop, field.name) for field in fields(Visit)}
    return Reload(after=after, **shared)
