"""A stored plan with the times it states, from which replanning learns what has begun."""

import dataclasses
import itertools
import math
from collections.abc import Iterator

from acofast import checking
from acofast.files.faults import some
from acofast.formats.plans.stored import Stated, StoredPlan
from acofast.formats.plans.timetable import BREAK, END, REST, START
from acofast.model.clock import Clock
from acofast.model.fleet import Break
from acofast.model.instance import Instance
from acofast.model.plan import Pause, Plan, Route, Stop
from acofast.model.roster import Roster


def earlier_plan(stored: StoredPlan, instance: Instance) -> tuple[Plan, list[str]]:
    """The plan, with notes. Only its ids and times hold: it still has its cancelled orders.

    From where a route was edited, and in a file without times, they are derived again.
    """
    derived = checking.check(instance, stored.routes, **stored.terms)
    routes = {route.number: route for route in derived.routes}
    roster, ids, edited = Roster(instance), set(instance.ids), []
    tolerance = _rounding_error(instance.clock) if stored.rounds_times else 0.0
    stated = stored.times()
    for number, rows in stated.items():
        fresh = routes.get(number) or _unplanned(number, roster.label(number))
        visits = [row for row in rows if row.kind not in (START, END, BREAK, REST)]
        trusted = _in_order(rows[0], visits)
        if trusted < len(visits):
            edited.append(fresh.vehicle)
        if trusted and not _agree(fresh, rows[0], visits, 1.01 * tolerance):
            stops = _unrounded(fresh, visits[:trusted], tolerance)
            stops += _retimed(fresh, sum(stop.id in ids for stop in stops), stops[-1].departure)
            owed = dict(enumerate(instance.fleet[fresh.vehicle_type].breaks))
            routes[number] = _route(fresh, rows, stops, trusted, owed)
    if not stated and routes:
        notes = ["It states no times, so what has begun is judged by times derived again."]
    elif edited:
        notes = [
            f"The times of vehicle {some(edited)} do not follow its stops, and were derived again."
        ]
    else:
        notes = []
    return dataclasses.replace(derived, routes=tuple(routes.values())), notes


def _rounding_error(clock: Clock) -> float:
    """How far a time can be from what a sheet shows of it, less a hair."""
    step = 0.01 if clock.kind == "number" else 1 / 60 if "ss" in (clock.pattern or "") else 1
    return 0.4999 * step


def _unrounded(fresh: Route, visits: list[Stated], tolerance: float) -> list[Stop]:
    """At the derived time if that reads the same, else at the earliest: rounding must not delay."""
    derived, stops = {visit.id: visit.start for visit in fresh.visits}, []
    for visit in visits:
        gap = derived.get(visit.id, math.inf) - visit.start
        shift = gap if abs(gap) <= tolerance else -tolerance
        stops.append(
            _stop(visit.id, *(t + shift for t in (visit.arrival, visit.start, visit.departure)))
        )
    return stops


def _in_order(first: Stated, visits: list[Stated]) -> int:
    """How many visits, from the first on, have times that no later visit's precede."""
    if first.kind != START or math.isnan(first.departure):
        return 0
    starts = [math.inf if math.isnan(visit.start) else visit.start for visit in visits]
    soonest = list(itertools.accumulate(reversed(starts), min))[::-1]
    for place, (visit, bound) in enumerate(zip(visits, soonest, strict=True)):
        if not first.departure <= visit.start <= min(bound, visit.departure):
            return place
    return len(visits)


def _agree(fresh: Route, first: Stated, visits: list[Stated], tolerance: float) -> bool:
    return (
        [visit.id for visit in visits] == [visit.id for visit in fresh.visits]
        and abs(first.departure - fresh.departure) < tolerance
        and all(
            abs(a.start - b.start) < tolerance for a, b in zip(visits, fresh.visits, strict=True)
        )
    )


def _retimed(fresh: Route, done: int, free: float) -> Iterator[Stop]:
    """The visits after the first `done`, none sooner than it can be reached from time `free`."""
    visits = fresh.visits
    left = visits[done - 1].departure if 0 < done <= len(visits) else fresh.departure
    for visit in visits[done:]:
        arrival = free + visit.arrival - left
        start = max(arrival, visit.start)
        left, free = visit.departure, start + visit.departure - visit.start
        yield _stop(visit.id, arrival, start, free)


def _route(
    fresh: Route, rows: list[Stated], stops: list[Stop], trusted: int, owed: dict[int, Break]
) -> Route:
    """Reloads stand among the stops, where their ids tell them apart."""
    finish = rows[-1].arrival
    if not (rows[-1].kind == END and trusted == len(stops) and finish >= stops[-1].departure):
        way_home = fresh.finish - fresh.visits[-1].departure if fresh.stops else 0
        finish = stops[-1].departure + way_home
    arrivals = [*(stop.arrival for stop in stops), finish]
    breaks = (pause for pause in _pauses(rows, arrivals, owed) if pause.after <= trusted)
    return dataclasses.replace(
        fresh,
        departure=rows[0].departure,
        finish=finish,
        stops=tuple(stops),
        reloads=(),
        breaks=tuple(breaks),
    )


def _pauses(rows: list[Stated], arrivals: list[float], owed: dict[int, Break]) -> Iterator[Pause]:
    after, driven, since = 0, 0.0, rows[0].departure
    for row in rows[1:]:
        if row.kind not in (BREAK, REST):
            after, driven, since = after + 1, 0.0, row.departure
        elif after < len(arrivals) and row.start <= row.departure:
            driven += max(min(row.start, arrivals[after]) - since, 0)
            since = row.departure
            yield Pause(
                after=after,
                start=row.start,
                end=row.departure,
                index=_claim_break(row, owed) if row.kind == BREAK else None,
                driven=driven if math.isnan(row.driven) else row.driven,
            )


def _claim_break(row: Stated, owed: dict[int, Break]) -> int | None:
    """Take from `owed` the break that a row fits best.

    Breaks may be skipped, and a file may number them otherwise.
    """

    def misfit(index: int) -> tuple[bool, bool, bool]:
        # A sheet may round its times to the minute.
        length, windows = owed[index].length, owed[index].windows
        outside = all(not opens - 1 < row.start < closes + 1 for opens, closes in windows)
        unlike = abs(row.departure - row.start - length) >= 1
        return unlike, outside and bool(windows), index != row.break_index

    if not owed:
        return None
    del owed[index := min(owed, key=misfit)]
    return index


def _stop(id: str, arrival: float, start: float, departure: float) -> Stop:
    arrival = start if math.isnan(arrival) else arrival
    return Stop(node=-1, id=id, arrival=arrival, start=start, departure=departure, load=())


def _unplanned(number: int, vehicle: str) -> Route:
    """For a route whose orders are all cancelled, or whose vehicle is."""
    return Route(
        number=number,
        vehicle=vehicle,
        vehicle_type=0,
        stops=(),
        departure=0,
        finish=0,
        distance=0,
        cost=0,
        load=(),
    )
