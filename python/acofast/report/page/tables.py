"""The page's lists: routes with their loads, and orders left out."""

import math

from acofast.formats.plans import timetable
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route, Unserved
from acofast.report import wording
from acofast.report.handout import Handout
from acofast.report.page import sheets
from acofast.report.page.markup import Html, card, marked, stacked, table, tag


def routes(instance: Instance, plan: Plan) -> Html:
    search = tag("input", type="search", placeholder="Find an order", aria_label="Find an order")
    items = [_route(instance, index, route) for index, route in enumerate(plan.routes)]
    listing = tag("div", items or tag("p", "No route to show."), class_="listing")
    found = tag("p", id="found", role="status")
    return card("Routes and loads", found, listing, name="routes", aside=search)


def _route(instance: Instance, index: int, route: Route) -> Html:
    capacity = instance.fleet[route.vehicle_type].capacity
    facts = wording.route_size(instance, route)
    facts.append(wording.hours(instance, route.departure, route.finish))
    name, costs = wording.vehicle(route), wording.cost_parts(route.costs)
    broken = wording.count(len(route.violations), "broken rule")
    gauges = [
        _gauge(wording.load_name(instance, dimension), load, capacity[dimension])
        for dimension, load in enumerate(timetable.peak_load(route))
    ]
    return tag(
        "button",
        tag("span", tag("b", name), tag("span", " · ".join(facts)), class_="line"),
        tag("span", costs, class_="parts") if len(route.costs) > 1 else None,
        tag("span", broken, class_="parts bad") if route.violations else None,
        tag("span", gauges, class_="gauges"),
        aria_pressed="false",
        **marked(index),
    )


def _gauge(name: str, load: float, capacity: float) -> list[Html]:
    share = min(load / capacity, 1) if 0 < capacity < math.inf else 0
    is_over = load > capacity and not math.isclose(load, capacity)
    return [
        tag("span", name),
        tag("span", tag("i", style=f"width:{share:.1%}"), class_="gauge" + " over" * is_over),
        tag("span", wording.load(load, capacity)),
    ]


def left_out(handout: Handout, plan: Plan) -> Html | None:
    if not plan.unserved:
        return None
    header = ["Order", "Window", "To do", "Reason"]
    groups = (
        [
            tag("h3", f"{heading} ({len(orders):,})", class_="bad" if orders[0].required else None),
            table(header, (_order(handout, order) for order in orders)),
        ]
        for heading, orders in wording.left_out(plan).items()
    )
    return card("Orders left out", groups, name="unserved")


def _order(handout: Handout, order: Unserved) -> Html:
    row = handout.timetable.unplanned(order.node)
    return tag(
        "tr",
        tag("th", sheets.place(handout, row)),
        tag("td", stacked(handout.timetable.windows_text(row.windows)), class_="tight"),
        tag("td", stacked(handout.tasks(row)), class_="tight"),
        tag("td", order.reason, class_="reason"),
        data_node=order.node,
    )
