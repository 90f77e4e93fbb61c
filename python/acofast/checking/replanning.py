"""What of an earlier plan has begun by some moment."""

import math
import numbers
from dataclasses import replace
from itertools import accumulate, takewhile

from acofast.checking.gauge import Gauge
from acofast.checking.given import Routes, number_in
from acofast.checking.tour import Itinerary, driven_since_rest
from acofast.checking.verdict import check
from acofast.model.begun import Begun, BegunRoute, PastCall
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route, Visit


def begun_by(
    instance: Instance,
    earlier: Routes,
    now: float,
    *,
    rounding: str = "exact",
    margin: float = 0.0,
    depart: str = "late",
) -> Begun:
    """A vehicle is bound to a visit once it has left the one before. Cancelled orders are skipped.

    A `Plan` keeps its own times. Bare routes get those that `check` gives them on these terms.
    What the instance says has gone wrong is kept.
    """
    if isinstance(now, bool) or not isinstance(now, numbers.Real) or not math.isfinite(now):
        raise InputError(f"now must be a time of the day, not {now!r:.40}.")
    if not isinstance(earlier, Plan):
        earlier = check(instance, earlier, rounding=rounding, margin=margin, depart=depart)
    blank = replace(instance.begun or Begun(0, {}), now=float(now), routes={})
    is_blank = not (instance.begun and instance.begun.routes)
    gauge = Gauge(instance if is_blank else instance.replace(begun=blank), rounding)
    nodes = {name: node for node, name in enumerate(instance.ids)}
    routes = {}
    for route in earlier.routes:
        if route.departure < now and any(stop.id in nodes for stop in route.stops):
            number = number_in(gauge.roster, route)
            if number > gauge.roster.size or number in routes:
                raise no_such_vehicle(route.vehicle, instance.clock.format(route.departure))
            routes[number] = _begun_route(gauge, number, route, nodes, float(now))
    return replace(blank, routes=routes)


def no_such_vehicle(label: str, left: str) -> InputError:
    return InputError(
        f"vehicle {label:.40} left at {left} in the earlier plan, but the fleet has no such "
        "vehicle, or marks it as not available. Keep it in the fleet. If it has broken down, "
        "say so with --broken."
    )


def _begun_route(
    gauge: Gauge, number: int, route: Route, nodes: dict[str, int], now: float
) -> BegunRoute:
    depots, vehicle_type = gauge.instance.depots, gauge.roster.type_of(number) or 0
    kind, known = gauge.instance.fleet[vehicle_type], [v for v in route.visits if v.id in nodes]
    path, starts = [nodes[visit.id] for visit in known], [visit.start for visit in known]
    calls = [_call(visit) for visit in known]
    left = sum(visit.departure < now for visit in known)
    reported = max((k for k, visit in enumerate(known, 1) if _is_reported(visit)), default=0)
    # A vehicle that is out of service, or may not reload, cannot set out again.
    is_idle = gauge.unavailable.get(number) == math.inf
    homeward = left == len(known) and kind.returns and not route.broken
    may_reload = sum(node < depots for node in path) < kind.reloads and kind.end in kind.reload_at
    closed = route.broken or is_idle or (homeward and not may_reload)
    is_over = homeward or route.broken or (left == len(known) and route.finish <= now)
    ending = PastCall(route.finish, route.finish, route.actual_arrival) if is_over else None
    if homeward and not closed:
        path, starts = [*path, kind.end], [*starts, max(route.finish, now)]
        calls.append(PastCall(route.finish, starts[-1], route.actual_arrival))
    done = len(path) if closed else min(max(left + 1, reported), len(path))

    known_before = list(accumulate((visit.id in nodes for visit in route.visits), initial=0))
    pauses = [replace(pause, after=known_before[pause.after]) for pause in route.breaks]
    # A vehicle that has no depot to return to may have paused after its last stop.
    pauses = [p for p in pauses if closed or p.after < done or p.start < now]
    itinerary, last = Itinerary(gauge, number, vehicle_type, path), calls[done - 1]
    if last.departure > now or done > reported:
        last = last._replace(
            departure=max(last.departure, starts[done - 1] + itinerary.stays[done])
        )
    if path[done - 1] == kind.end and not homeward:
        ending = last._replace(departure=starts[done - 1])
    loaded = path[done - 1] >= depots
    left_depots = [route.departure, *(x.departure for x in known if nodes[x.id] < depots)]
    return BegunRoute(
        departure=route.departure,
        actual_departure=route.actual_departure,
        visits=tuple(path[:done]),
        starts=tuple(starts[:done]),
        calls=(*calls[: done - 1], calls[done - 1] if is_over and loaded else last),
        on_board=on_board(gauge, path, done) if loaded else frozenset(),
        closed=closed,
        broken=route.broken,
        pauses=tuple(pauses),
        driven=driven_since_rest(kind, itinerary.drives[: done + 1], pauses),
        leaves=last.departure if closed else max(last.departure, now, *(p.end for p in pauses)),
        loaded=loaded,
        left_depot=max(time for time in left_depots if time < now),
        ending=ending,
    )


def _call(visit: Visit) -> PastCall:
    return PastCall(visit.arrival, visit.departure, visit.actual_arrival, visit.actual_departure)


def _is_reported(visit: Visit) -> bool:
    return (visit.outcome, visit.actual_arrival, visit.actual_departure) != (None, None, None)


def on_board(gauge: Gauge, path: list[int], done: int) -> frozenset[int]:
    """The trip's goods from the depot that are not yet delivered, and the shipments picked up."""
    depots = gauge.instance.depots
    past = set(takewhile(lambda node: node >= depots, reversed(path[:done])))
    goods = set(filter(gauge.needs_loading, takewhile(lambda node: node >= depots, path[done:])))
    goods.update(gauge.shipments[node].delivery for node in past & gauge.shipments.keys())
    return frozenset(goods - past)
