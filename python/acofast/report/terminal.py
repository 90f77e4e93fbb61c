"""Plans as plain text, with the totals last so that they stay on the screen."""

import unicodedata
from collections.abc import Mapping, Sequence

from acofast.formats.plans.timetable import Timetable
from acofast.model.changes import Changes
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route, Stop
from acofast.report import doors, wording

_MOST_ROUTES = 100
_MOST_STOPS_IN_A_LINE = 60
_MOST_UNSERVED = 200
_MOST_DROPPED = 20


def routes(instance: Instance, plan: Plan, *, timetables: bool) -> list[str]:
    """Paragraphs: a timetable for each route, or else one list of the routes."""
    if timetables:
        timetable = Timetable(instance)
        return [_timetable(timetable, route) for route in plan.routes]
    lines = [_route_line(instance, route) for route in plan.routes[:_MOST_ROUTES]]
    return ["\n".join(lines + _more(plan.vehicles - len(lines)))]


def left_out(plan: Plan, *, in_full: bool) -> list[str]:
    """Paragraphs of unserved orders with their reasons, one for each cause."""
    paragraphs = []
    for heading, orders in wording.left_out(plan).items():
        most = _MOST_UNSERVED if orders[0].required else _MOST_DROPPED
        shown = orders if in_full else orders[:most]
        lines = [_one_line(f"  {order.id}: {order.reason}") for order in shown]
        title = f"{heading} ({len(orders):,}):"
        paragraphs.append("\n".join([title, *lines, *_more(len(orders) - len(shown))]))
    return paragraphs


def changes(changed: Changes | None) -> list[str]:
    """Paragraphs of who must be told what."""
    if not changed:
        return []
    drivers = ["Changes by driver:"]
    for label, own in changed.by_driver.items():
        drivers += [
            f"  {wording.vehicle_named(label)}",
            *(f"    {wording.change(one)}" for one in own),
        ]
    customers = [f"  {wording.change(one)}" for one in changed.by_customer.values()]
    paragraphs = [drivers, ["Changes by customer:", *customers] * bool(customers)]
    return ["\n".join(map(_one_line, lines)) for lines in paragraphs if lines]


def violations(plan: Plan) -> str:
    lines = [f"  {violation}" for violation in plan.violations]
    return "\n".join([f"Violations ({len(lines):,}):", *lines]) if lines else ""


def totals(instance: Instance, plan: Plan) -> dict[str, str | None]:
    size = wording.fleet_size(instance)
    estimate = " (an estimate)" if wording.is_estimated(instance) else ""
    parts = wording.cost_parts(plan.costs)
    cost = wording.amount(plan.cost) + (f" ({parts})" if parts else "")
    warnings = len(wording.sorted_notes(instance)[0])
    reloads = sum(len(route.reloads) for route in plan.routes)
    trips = f", on {plan.vehicles + reloads:,} trips" if reloads else ""
    return {
        "Warnings": f"{warnings}, at the top" if warnings else None,
        "Instance": instance.name,
        "Customers": wording.served(instance, plan),
        "Vehicles": f"{plan.vehicles}" + ("" if size is None else f" of {size}") + trips,
        "Distance": wording.distance(instance, plan.distance) + estimate,
        "Cost": cost if wording.has_costs(instance) else None,
        "Late": wording.lateness(instance, plan),
        "Timetable": wording.terms(instance, plan),
        "Changes": None if plan.changes is None else wording.changes(plan.changes),
    }


def facts(entries: Mapping[str, str | None]) -> str:
    return columns([(name, value) for name, value in entries.items() if value])


def columns(rows: Sequence[Sequence[str]], *, right: Sequence[int] = ()) -> str:
    """Rows aligned in columns, of which those in `right` are aligned right."""
    cells = [list(map(_one_line, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]

    def padded(place: int, cell: str) -> str:
        space = " " * (widths[place] - _width(cell))
        return space + cell if place in right else cell + space

    return "\n".join("  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in cells)


def _more(hidden: int) -> list[str]:
    return [f"  ... and {hidden:,} more: --timetable lists them all."] if hidden else []


def _heading(instance: Instance, route: Route) -> str:
    return _one_line(f"{wording.vehicle(route)}: {wording.route_facts(instance, route)}")


def _route_line(instance: Instance, route: Route) -> str:
    visits = route.visits
    ids = [v.id if isinstance(v, Stop) else f"[{v.id}]" for v in visits[:_MOST_STOPS_IN_A_LINE]]
    joint = " > " if any(" " in name for name in ids) else " "
    stops = joint.join([*ids, "..."] if len(visits) > len(ids) else ids)
    return f"{_heading(instance, route)}\n  {_one_line(stops)}"


def _timetable(timetable: Timetable, route: Route) -> str:
    instance, rows = timetable.instance, doors.rows(timetable, route)
    rows += timetable.undelivered(route)
    moment, extras = timetable.moment, instance.extras.values()
    figures = {
        "arrival": [moment(row.arrival) for row in rows],
        "wait": [wording.span(instance, row.wait) for row in rows],
        "start": [moment(row.start) for row in rows],
        "late": [wording.span(instance, row.late) for row in rows],
        "departure": [moment(row.departure) for row in rows],
        "off": [_loads(row.goods.delivered) for row in rows],
        "on": [_loads(row.goods.collected) for row in rows],
        "load left": [wording.loads(row.load) for row in rows],
    }
    if not any(figures["late"]):
        del figures["late"]
    if not (timetable.collects or route.reloads):
        del figures["off"], figures["on"]
    table = [
        ["stop", *("! " * bool(row.violations) + row.label for row in rows)],
        ["id", *(row.name for row in rows)],
        ["window", *("; ".join(timetable.windows_text(row.windows)) for row in rows)],
        *([heading, *cells] for heading, cells in figures.items()),
    ]
    if any(row.outcome for row in rows):
        table.append(["outcome", *(row.outcome or "" for row in rows)])
    if any(row.goods.role for row in rows):
        table.append(["shipment", *(wording.shipment(instance, row) for row in rows)])
    own = ([] if row.node is None else [cells[row.node] for cells in extras] for row in rows)
    table.append(["; ".join(instance.extras), *("; ".join(filter(None, cells)) for cells in own)])
    text = columns(list(zip(*table, strict=True)), right=(0, *range(3, 3 + len(figures))))
    faults = (_one_line(f"! {violation}") for violation in route.violations)
    return "\n".join([_heading(instance, route), text, *faults])


def _loads(values: Sequence[float]) -> str:
    return wording.loads(values) if any(values) else ""


def _one_line(text: str) -> str:
    return text if text.isprintable() else " ".join(text.replace("\t", " ").splitlines())


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in visible)
