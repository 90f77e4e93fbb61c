"""Phrases that the terminal, the page and the picture share."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping

from acofast.formats.plans import timetable
from acofast.model.changes import Change, Changes
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route, Unserved
from acofast.report import doors

_COSTS = {
    "duration": "time on duty",
    "driving": "time driving",
    "service": "time serving",
    "prizes": "lost prizes",
}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def amount(value: float) -> str:
    """A distance or a cost."""
    return f"{value:.3g}" if 0 < abs(value) < 0.1 else f"{value:.2f}"


def is_estimated(instance: Instance) -> bool:
    """Whether distances are great-circle kilometres."""
    return instance.geographic and instance.distances is None


def _in_km(instance: Instance) -> bool:
    return is_estimated(instance) or bool(instance.roads)


def distance(instance: Instance, value: float) -> str:
    return amount(value) + (" km" if _in_km(instance) else "")


def has_costs(instance: Instance) -> bool:
    """Whether a plan's cost can differ from its distance."""
    priced = any(
        kind.distance_cost != 1
        or any((kind.fixed_cost, kind.duration_cost, kind.driving_cost, kind.service_cost))
        or instance.travel_for(kind).costs is not None
        for kind in instance.fleet
    )
    return priced or instance.states("prize") or instance.states("late_cost")


def named_costs(parts: Mapping[str, float]) -> list[tuple[str, float]]:
    return [(_COSTS.get(name, name), value) for name, value in parts.items()]


def cost_parts(parts: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {amount(value)}" for name, value in named_costs(parts))


def fleet_size(instance: Instance) -> int | None:
    unlimited = any(kind.count is None for kind in instance.fleet)
    return None if unlimited else sum(instance.vehicle_counts)


def vehicle(route: Route) -> str:
    return vehicle_named(route.vehicle)


def vehicle_named(label: str) -> str:
    return f"Vehicle {label}" if label.isdecimal() else label


def change(one: Change) -> str:
    return f"{one.id}: {one.words}"


def changes(all_of_them: Changes) -> str:
    """How many orders changed, in each way."""
    kinds = Counter(one.kind for one in all_of_them.by_customer.values())
    return ", ".join(f"{number:,} {kind}" for kind, number in kinds.items()) or "none"


def load(value: float, capacity: float) -> str:
    limit = f" of {timetable.figure(capacity)}" if capacity < math.inf else ""
    return timetable.figure(value) + limit


def loads(values: Iterable[float]) -> str:
    return " / ".join(map(timetable.figure, values))


def load_name(instance: Instance, dimension: int) -> str:
    name = instance.load_names[dimension]
    return "load" if name == "demand" else name


def shipment(instance: Instance, row: timetable.Row) -> str:
    """Its name and its other end; empty for a stop that is in none, or whose id says it all."""
    goods = row.goods
    if goods.partner is None or row.node in instance.errands:
        return ""
    if errand := instance.errands.get(goods.partner):
        return f"from {errand.source}"
    way = "to" if goods.role == "pickup" else "from"
    return f"{goods.shipment} {way} {instance.ids[goods.partner]}"


def route_size(instance: Instance, route: Route) -> list[str]:
    late = sum(stop.late > 0 for stop in route.stops)
    stops = max(doors.stop_numbers(instance, route), default=0)
    served = sum(stop.node not in instance.errands for stop in route.stops)
    orders = f"{count(served, 'order')} at " * (stops < served)
    facts = [
        orders + count(stops, "stop") + f" ({late} late)" * bool(late),
        count(len(route.reloads) + 1, "trip") * bool(route.reloads),
        count(len(route.breaks), "break") * bool(route.breaks),
        "distance " * (not _in_km(instance)) + distance(instance, route.distance),
        f"cost {amount(route.cost)}" * (route.cost != route.distance),
    ]
    return list(filter(None, facts))


def hours(instance: Instance, start: float, end: float) -> str:
    clock = instance.clock
    label = "time " if clock.kind == "number" else ""
    return f"{label}{clock.format(start)} to {clock.format(end)}"


def route_facts(instance: Instance, route: Route) -> str:
    kind, facts = instance.fleet[route.vehicle_type], route_size(instance, route)
    facts += [
        f"{load_name(instance, dimension)} {load(value, kind.capacity[dimension])}"
        for dimension, value in enumerate(timetable.peak_load(route))
    ]
    facts.append(hours(instance, route.departure, route.finish))
    if kind.starts_anywhere:
        facts.append("from its first stop")
    elif instance.depots > 1:
        facts.append(f"from depot {instance.ids[kind.start]}")
    if route.broken:
        facts.append("broken down")
    elif not kind.returns:
        facts.append("no return")
    elif kind.end != kind.start:
        facts.append(f"to depot {instance.ids[kind.end]}")
    return ", ".join(facts)


def span(instance: Instance, time: float) -> str:
    """A wait or a delay; empty for none."""
    return instance.clock.format_span(time) if time >= 0.005 else ""


def lateness(instance: Instance, plan: Plan) -> str:
    late = [stop.late for route in plan.routes for stop in route.stops if stop.late > 0]
    if not late:
        return ""
    total, most = map(instance.clock.format_span, (sum(late), max(late)))
    return f"{count(len(late), 'stop')}, {total} in all, {most} at most"


def terms(instance: Instance, plan: Plan) -> str:
    """How the timetables were derived, where that is not as usual."""
    clock = instance.clock
    parts = [
        "" if plan.now is None else f"replanned at {clock.format(plan.now)}",
        f"a margin of {clock.format_span(plan.margin)} before deadlines" * bool(plan.margin),
        *(
            f"{vehicle_named(label)} "
            + (f"held until {clock.format(until)}" if until < math.inf else "out of service")
            for label, until in plan.unavailable.items()
        ),
        "leaving early" * (plan.depart == "early"),
    ]
    return ", ".join(filter(None, parts))


def verdict(plan: Plan) -> str:
    faults = []
    if plan.violations:
        faults.append(count(len(plan.violations), "violation"))
    if missing := sum(order.required for order in plan.unserved):
        faults.append(f"{count(missing, 'required customer')} unserved")
    return f"fails: {' and '.join(faults)}" if faults else "passes: feasible and complete"


def sorted_notes(instance: Instance) -> tuple[list[str], list[str]]:
    """The warnings, and the other notes."""
    warnings = [note for note in instance.notes if note.startswith("Warning")]
    return warnings, [note for note in instance.notes if not note.startswith("Warning")]


def left_out(plan: Plan) -> dict[str, list[Unserved]]:
    """Unserved orders under a heading for each cause that occurs."""
    groups: dict[str, list[Unserved]] = {
        "Unserved, impossible": [],
        "Unserved, not in this plan": [],
        "Optional orders dropped": [],
    }
    impossible, unfitted, optional = groups.values()
    for order in plan.unserved:
        required = impossible if order.kind == "impossible" else unfitted
        (required if order.required else optional).append(order)
    return {heading: orders for heading, orders in groups.items() if orders}


def orders_served(instance: Instance, plan: Plan) -> int:
    return instance.order_count - sum(order.node not in instance.errands for order in plan.unserved)


def served(instance: Instance, plan: Plan) -> str:
    required = sum(order.required for order in plan.unserved)
    parts = [f"{orders_served(instance, plan):,} of {instance.order_count:,} served"]
    if required:
        parts.append(f"{required:,} unserved")
    if optional := len(plan.unserved) - required:
        parts.append(f"{optional:,} optional dropped")
    return ", ".join(parts)


def method(search: SearchRecord) -> str:
    return (
        f"algorithm {search.algorithm}, objective {search.objective}, "
        f"rounding {search.rounding}, seed {search.seed}"
    )
