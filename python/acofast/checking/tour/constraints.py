"""The constraints that a route puts on its timetable."""

import math
from collections.abc import Sequence
from dataclasses import replace

from acofast.checking.timetable import Course, DueBreak, Past, Ride, Soft
from acofast.checking.tolerance import exceeds
from acofast.checking.tour.itinerary import Itinerary
from acofast.model.fleet import VehicleType
from acofast.model.plan import Pause
from acofast.model.windows import Windows

_ANY_TIME = ((-math.inf, math.inf),)


def course_of(route: Itinerary) -> Course:
    gauge, kind = route.gauge, route.kind
    ready, due = gauge.ready[route.nodes].tolist(), gauge.last_start[route.nodes].tolist()
    holds = _holds(route)
    ready[0] = max(gauge.earliest(kind), gauge.now, holds.pop(0, -math.inf))
    if (until := gauge.unavailable.get(route.number, math.inf)) < math.inf:
        ready[0] = max(ready[0], until - gauge.origin)
    due[0] = gauge.last_leaving(kind)
    if not kind.returns:
        ready[-1], due[-1] = -math.inf, math.inf
    return Course(
        drives=route.drives,
        stays=route.stays,
        ready=ready,
        due=due,
        reloads=frozenset(route.reloads),
        holds=holds,
        windows=_windows(route),
        soft=_soft(route),
        rides=_rides(route),
        breaks=_breaks(route),
        break_after=kind.break_after,
        break_length=kind.break_length,
        shift_end=kind.shift_end - gauge.origin,
        max_duration=kind.max_duration,
        duration_cost=kind.duration_cost,
    )


def past_of(route: Itinerary) -> Past | None:
    if not (route.done and route.begun):
        return None
    origin, begun = route.gauge.origin, route.begun
    calls = zip(begun.calls[: route.done], begun.starts, strict=False)
    rows = [(begun.departure,) * 3, *((c.arrival, start, c.departure) for c, start in calls)]
    if route.is_over and begun.ending:
        rows.append((begun.ending.arrival, begun.ending.departure, begun.ending.departure))
    arrivals, starts, leaves = (
        [time - origin for time in column] for column in zip(*rows, strict=True)
    )
    pauses = shifted(begun.pauses, -origin)
    driven = driven_since_rest(route.kind, route.drives[: route.done + 1], pauses)
    return Past(arrivals, starts, leaves, pauses, driven)


def shifted(pauses: tuple[Pause, ...], by: float) -> tuple[Pause, ...]:
    return pauses and tuple(replace(p, start=p.start + by, end=p.end + by) for p in pauses)


def driven_since_rest(kind: VehicleType, drives: list[float], pauses: Sequence[Pause]) -> float:
    """On reaching the last point of `drives`."""
    for pause in reversed(pauses):
        is_rest = kind.break_length and not exceeds(kind.break_length, pause.end - pause.start)
        if pause.after < len(drives) - 1 and (is_rest or pause.index is None):
            return max(0.0, math.fsum(drives[pause.after + 1 :]) - pause.driven)
    return math.fsum(drives)


def _holds(route: Itinerary) -> dict[int, float]:
    """A trip waits at its depot for its releases, and nothing new starts in the past."""
    gauge, holds = route.gauge, {}
    for trip in route.trips if "release" in gauge.uses else ():
        orders = route.path[trip.start + 1 : trip.stop]
        last = gauge.instance.release[orders].max(initial=-math.inf)
        if last > -math.inf and trip.start >= route.done:
            holds[trip.start] = float(last) - gauge.origin
    if route.done and route.begun and not route.is_over:
        leaves = gauge.now if route.begun.closed else route.begun.leaves - gauge.origin
        holds[route.done] = max(holds.get(route.done, -math.inf), gauge.now, leaves)
    return holds


def _windows(route: Itinerary) -> dict[int, Windows]:
    gauge = route.gauge
    if "windows" not in gauge.uses:
        return {}
    several = (gauge.instance.windows[node] for node in route.path)
    return {k: _since(windows, gauge.origin) for k, windows in enumerate(several) if windows}


def _soft(route: Itinerary) -> dict[int, Soft]:
    gauge = route.gauge
    if "late_cost" not in gauge.uses:
        return {}
    due, prices = gauge.due[route.nodes].tolist(), gauge.instance.late_cost[route.nodes].tolist()
    terms = enumerate(map(Soft, due, prices))
    return {k: soft for k, soft in terms if max(soft) < math.inf}


def _rides(route: Itinerary) -> dict[int, Ride]:
    return {
        delivery: Ride(pickup, shipment.max_ride)
        for shipment, (pickup, delivery) in route.shipments.items()
        if shipment.max_ride < math.inf and pickup and delivery and pickup < delivery
    }


def _breaks(route: Itinerary) -> tuple[DueBreak, ...]:
    """On a day that has begun, a break whose time has passed is no longer owed."""
    gauge, owed = route.gauge, []
    begun = {pause.index for pause in route.begun.pauses} if route.done and route.begun else ()
    is_broken = bool(route.begun and route.begun.broken)
    for index, pause in enumerate(route.kind.breaks):
        windows = _since(pause.windows, gauge.origin) or _ANY_TIME
        if index in begun or (windows[-1][1] >= gauge.now and not is_broken):
            barred = frozenset(
                k
                for k, load in enumerate(route.loads if pause.max_load else (), 1)
                if any(map(exceeds, load, pause.max_load or ()))
            )
            owed.append(DueBreak(index, pause.length, windows, pause.skippable, barred))
    return tuple(owed)


def _since(windows: Windows, origin: float) -> Windows:
    return tuple((opens - origin, closes - origin) for opens, closes in windows)
