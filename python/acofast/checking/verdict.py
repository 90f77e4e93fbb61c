"""`check`: from routes to a plan with timetables, costs and violations."""

import math
import numbers
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

from acofast.checking.gauge import Gauge
from acofast.checking.given import Routes, numbered_routes
from acofast.checking.reasons import NewProposer, explain_unserved
from acofast.checking.rules import breaches
from acofast.checking.timetable import Wishes
from acofast.checking.tour import Tour, by_part, route_of
from acofast.files.bulk import without_collecting
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance
from acofast.model.plan import Plan

DEPARTURES = ("late", "early")


@without_collecting()
def check(
    instance: Instance,
    plan: Routes,
    *,
    rounding: str = "exact",
    margin: float = 0.0,
    depart: str = "late",
    proposer: NewProposer | None = None,
) -> Plan:
    """Derive a plan's timetables and cost, and list every rule it breaks.

    `margin` and `depart` choose among the timetables that keep the rules, and break none.
    Without a `proposer` of slots, the orders left out are listed and not explained.
    """
    validate_wishes(margin, depart)
    gauge = Gauge(instance, rounding)
    tours, violations = _tours(gauge, plan, Wishes(float(margin), depart == "early"))
    violations += _fleet_violations(gauge, tours)
    visits = Counter(chain.from_iterable(tour.stops for tour in tours))
    repeats = _repeats(gauge, tours, visits)
    violations += repeats.values()
    routes = []
    for tour in tours:
        own = [(f"Vehicle {tour.label} {deed}.", point) for deed, point in breaches(tour)]
        violations += (text for text, _ in own)
        if repeats:
            own += ((repeats[node], k) for k, node in enumerate(tour.path) if node in repeats)
        routes.append(route_of(tour, own))

    left_out = [node for node in instance.customers if node not in visits]
    unserved = explain_unserved(gauge, tours, left_out, proposer)
    lost = [float(instance.prize[order.node]) for order in unserved if not order.required]
    parts = zip(*(tour.costs for tour in tours), strict=True)
    return Plan(
        routes=tuple(routes),
        unserved=unserved,
        distance=math.fsum(route.distance for route in routes),
        cost=math.fsum([*(route.cost for route in routes), *lost]),
        violations=tuple(violations),
        costs=by_part(map(math.fsum, parts)) | ({"prizes": math.fsum(lost)} if any(lost) else {}),
        rounding=rounding,
        margin=float(margin),
        depart=depart,
        **_terms_of_begun(gauge),
    )


def _terms_of_begun(gauge: Gauge) -> dict[str, Any]:
    if (begun := gauge.instance.begun) is None:
        return {}
    return {
        "now": begun.now,
        "stock": begun.stock,
        "retry_after": begun.retry_after,
        "unavailable": {gauge.roster.label(n): until for n, until in begun.unavailable.items()},
    }


def validate_wishes(margin: float, depart: str) -> None:
    if isinstance(margin, bool) or not (isinstance(margin, numbers.Real) and 0 <= margin < 1e15):
        raise InputError(f"the margin must be a length of time, 0 or more, not {margin!r:.40}.")
    if depart not in DEPARTURES:
        raise unknown("depart", depart, DEPARTURES)


def _tours(gauge: Gauge, plan: Routes, wishes: Wishes) -> tuple[list[Tour], list[str]]:
    """The routes that can be followed, and a violation for whatever had to be set aside."""
    roster, customers = gauge.roster, gauge.instance.customers
    visitable = range(customers.stop) if gauge.has_reloads else customers
    tours, violations = [], []
    for number, stops in numbered_routes(gauge.instance, plan):
        vehicle_type = roster.type_of(number)
        if vehicle_type is None:
            violations.append(
                f"There is no vehicle {number}: the fleet's vehicles are numbered 1 to "
                f"{roster.size}. Its stops count as unserved."
            )
            continue
        known = []
        for stop in stops:
            if isinstance(stop, int) and stop in visitable:
                known.append(stop)
            else:
                violations.append(f"Vehicle {roster.label(number)} visits {_stray(gauge, stop)}.")
        if any(node in customers for node in known):
            tours.append(Tour(gauge, number, vehicle_type, known, wishes))
    return tours, violations


def _stray(gauge: Gauge, stop: int | str) -> str:
    if isinstance(stop, str):
        return f"the unknown customer {stop!r}: no order has that id"
    customers = gauge.instance.customers
    if 0 <= stop < customers.start:
        return f"{gauge.place(stop)} (node {stop}) as a stop: a route lists customers only"
    if not customers:
        return f"the unknown customer {stop}: there are no customers"
    return f"the unknown customer {stop}: customers are numbered {customers[0]} to {customers[-1]}"


def _fleet_violations(gauge: Gauge, tours: list[Tour]) -> Iterator[str]:
    fleet = gauge.instance.fleet
    if len(fleet) == 1 and (count := fleet[0].count) is not None and len(tours) > count:
        yield f"Too many vehicles: the plan has {len(tours)} routes and the fleet only {count}."
    for label, routes in Counter(tour.label for tour in tours).items():
        if routes > 1:
            yield f"Vehicle {label} has {routes} routes, and may drive only one."
    for number in sorted(gauge.begun.keys() - {tour.number for tour in tours}):
        left = gauge.instance.clock.format(gauge.begun[number].departure)
        yield f"Vehicle {gauge.roster.label(number)} left at {left}, and must keep its route."


def _repeats(gauge: Gauge, tours: list[Tour], visits: Counter[int]) -> dict[int, str]:
    visitors = defaultdict(list)
    for tour in tours if len(visits) < visits.total() else ():
        for node in tour.stops:
            if visits[node] > 1:
                visitors[node].append(tour.label)
    repeats = {}
    for node, labels in visitors.items():
        name = gauge.instance.ids[node]
        by = " and ".join(f"vehicle {label}" for label in dict.fromkeys(labels))
        repeats[node] = f"Customer {name} is visited {len(labels)} times, by {by}."
    return repeats
