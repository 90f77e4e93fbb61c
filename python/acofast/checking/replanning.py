"""What of an earlier plan has begun by some moment."""

import math
import numbers
from dataclasses import replace
from itertools import accumulate

from acofast.checking.gauge import Gauge
from acofast.checking.given import Routes, number_in
from acofast.checking.tour import Itinerary, driven_since_rest
from acofast.checking.verdict import check
from acofast.model.begun import Begun, BegunRoute
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route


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
    """
    if isinstance(now, bool) or not isinstance(now, numbers.Real) or not math.isfinite(now):
        raise InputError(f"now must be a time of the day, not {now!r:.40}.")
    if not isinstance(earlier, Plan):
        earlier = check(instance, earlier, rounding=rounding, margin=margin, depart=depart)
    gauge = Gauge(instance.replace(begun=None) if instance.begun else instance, rounding)
    nodes = {name: node for node, name in enumerate(instance.ids)}
    routes = {}
    for route in earlier.routes:
        if route.departure < now and any(stop.id in nodes for stop in route.stops):
            number = number_in(gauge.roster, route)
            if number > gauge.roster.size or number in routes:
                raise InputError(
                    f"vehicle {route.vehicle} left at {instance.clock.format(route.departure)} "
                    "in the earlier plan, but the fleet has no such vehicle. Add it to the fleet."
                )
            routes[number] = _begun_route(gauge, number, route, nodes, float(now))
    return Begun(float(now), routes)


def _begun_route(
    gauge: Gauge, number: int, route: Route, nodes: dict[str, int], now: float
) -> BegunRoute:
    depots, all_visits = gauge.instance.depots, route.visits
    known = [visit for visit in all_visits if visit.id in nodes]
    vehicle_type = gauge.roster.type_of(number) or 0
    kind = gauge.instance.fleet[vehicle_type]
    path, starts = [nodes[visit.id] for visit in known], [visit.start for visit in known]
    left = sum(visit.departure < now for visit in known)
    homeward = left == len(known) and kind.returns
    may_reload = sum(node < depots for node in path) < kind.reloads and kind.end in kind.reload_at
    closed = homeward and not may_reload
    if homeward and may_reload:
        path, starts = [*path, kind.end], [*starts, route.finish]
    done = min(left + 1, len(path))

    known_before = list(accumulate((visit.id in nodes for visit in all_visits), initial=0))
    pauses = [replace(pause, after=known_before[pause.after]) for pause in route.breaks]
    # A vehicle that has no depot to return to may have paused after its last stop.
    pauses = [p for p in pauses if closed or p.after < done or p.start < now]
    itinerary = Itinerary(gauge, number, vehicle_type, path)
    leaves = starts[done - 1] + itinerary.stays[done]
    loaded = path[done - 1] >= depots
    left_depots = [route.departure, *(x.departure for x in known if nodes[x.id] < depots)]
    return BegunRoute(
        departure=route.departure,
        visits=tuple(path[:done]),
        starts=tuple(starts[:done]),
        on_board=_on_board(gauge, path, done) if loaded else frozenset(),
        closed=closed,
        pauses=tuple(pauses),
        driven=driven_since_rest(kind, itinerary.drives[: done + 1], pauses),
        leaves=leaves if closed else max(leaves, now, *(pause.end for pause in pauses)),
        loaded=loaded,
        left_depot=max(time for time in left_depots if time < now),
    )


def _on_board(gauge: Gauge, path: list[int], done: int) -> frozenset[int]:
    """The trip's goods from the depot that are not yet delivered, and the shipments picked up."""
    past, goods = set(path[:done]), set()
    for node in path[done:]:
        if node < gauge.instance.depots:
            break
        if gauge.needs_loading(node):
            goods.add(node)
    goods.update(gauge.shipments[node].delivery for node in past & gauge.shipments.keys())
    return frozenset(goods - past)
