"""The HTML report: one file that loads nothing unasked, and reads well even without scripts."""

import base64
import hashlib
from importlib import resources

from acofast._core import __version__
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.report import search_wording, wording
from acofast.report.handout import Handout
from acofast.report.page import changes, convergence, excerpt, sheets, tables, timeline
from acofast.report.page.markup import Html, tag
from acofast.report.page.route_map import RouteMap
from acofast.report.scene import Scene
from acofast.report.tiles import Tiles

# A notebook stores every output in its own file.
_MOST_CUSTOMERS_EMBEDDED = 2_000
_TOO_LARGE = 'Too large to show in full here. Use result.save("plan.html").'


def render(
    instance: Instance, plan: Plan, search: SearchRecord | None, tiles: Tiles | None = None
) -> str:
    part, handout = excerpt.of(plan), Handout(instance)
    route_map = RouteMap(Scene(instance, part, plan), tiles)
    overview = tag("div", route_map.section(), tables.routes(instance, part), class_="overview")
    sections = [
        _alerts(instance, part, excerpt.caveat(part, plan), *route_map.scene.warnings),
        _totals(instance, plan, search),
        _drivers(instance, part),
        overview,
        changes.section(handout, part),
        tables.left_out(handout, part),
        timeline.section(handout.timetable, part),
        convergence.section(instance, search) if search else None,
    ]
    return _document(instance, plan, search, sections, sheets.section(handout, route_map), tiles)


def embed(instance: Instance, plan: Plan, search: SearchRecord, *, caption: str) -> str:
    """The report in a frame of its own, so that it and the notebook cannot touch each other."""
    if len(instance.customers) > _MOST_CUSTOMERS_EMBEDDED:
        sections = [
            _alerts(instance, plan, _TOO_LARGE),
            _totals(instance, plan, search),
            convergence.section(instance, search),
        ]
        page, height = _document(instance, plan, search, sections, None), 560
    else:
        page, height = render(instance, plan, search), 820
    frame = tag(
        "iframe",
        srcdoc=page,
        sandbox="allow-scripts allow-modals allow-popups allow-popups-to-escape-sandbox",
        title=f"Plan for {instance.name}",
        style=f"width:100%;height:{height}px;border:1px solid #d8dde5;border-radius:8px",
    )
    # The caption is what remains where a viewer strips frames.
    return tag("div", tag("code", caption), frame)


def _document(
    instance: Instance,
    plan: Plan,
    search: SearchRecord | None,
    sections: list[Html | None],
    handouts: Html | None,
    tiles: Tiles | None = None,
) -> str:
    script = Html(_asset("page.js") + (_asset("tiles.js") if tiles else ""))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    policy += f"; img-src {tiles.origin}" if tiles else ""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"Plan for {instance.name}"),
        tag("style", _asset("page.css"), _asset("streets.css"), _asset("sheets.css")),
    )
    main = tag("main", sections, _notes(instance, plan, search))
    body = tag("body", _banner(instance, plan), main, handouts, tag("script", script))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _asset(name: str) -> Html:
    return Html(resources.files("acofast.report.page").joinpath(name).read_text(encoding="utf-8"))


def _banner(instance: Instance, plan: Plan) -> Html:
    complete, status = plan.complete and plan.feasible, wording.served(instance, plan)
    if plan.violations:
        status += f", {wording.count(len(plan.violations), 'broken rule')}"
    return tag(
        "header",
        tag("h1", f"Plan for {instance.name}"),
        tag("span", status, class_="status" if complete else "status bad"),
        tag(
            "nav",
            tag("button", "Show all routes", id="clear", hidden=""),
            tag("button", "Print all", data_print="all"),
        ),
        id="banner",
    )


def _alerts(instance: Instance, plan: Plan, *caveats: str) -> Html | None:
    lines = [
        *(tag("li", warning, class_="warning") for warning in wording.sorted_notes(instance)[0]),
        *(tag("li", caveat, class_="warning") for caveat in caveats if caveat),
        *(tag("li", violation, class_="fault") for violation in plan.violations),
    ]
    return tag("ul", lines, id="alerts") if lines else None


def _drivers(instance: Instance, plan: Plan) -> Html:
    """On a phone, each driver's way past the overview."""
    links = (
        tag("a", " · ".join([wording.vehicle(route), *crew[:1]]), href=f"#sheet-{index}")
        for index, route in enumerate(plan.routes)
        for crew in [list(filter(None, instance.fleet[route.vehicle_type].extras.values()))]
    )
    return tag("nav", links, id="drivers", aria_label="Driver sheets")


def _totals(instance: Instance, plan: Plan, search: SearchRecord | None) -> Html:
    clock = instance.clock
    size, estimated = wording.fleet_size(instance), wording.is_estimated(instance)
    served = wording.orders_served(instance, plan)
    tiles = [
        ("Orders served", f"{served:,}", f"of {instance.order_count:,}"),
        ("Vehicles", f"{plan.vehicles:,}", "" if size is None else f"of {size:,}"),
        ("Distance", wording.distance(instance, plan.distance), "an estimate" if estimated else ""),
    ]
    if wording.has_costs(instance):
        tiles.append(("Cost", wording.amount(plan.cost), wording.cost_parts(plan.costs)))
    if routes := plan.routes:
        first, last = min(r.departure for r in routes), max(r.finish for r in routes)
        waiting = sum(stop.wait for route in routes for stop in route.stops)
        working = clock.format_span(sum(route.duration for route in routes))
        tiles += [
            ("Working time", working, wording.hours(instance, first, last)),
            ("Waiting", clock.format_span(waiting), "at customers"),
        ]
    if reloads := sum(len(route.reloads) for route in routes):
        tiles.append(("Trips", f"{len(routes) + reloads:,}", wording.count(reloads, "reload")))
    if late := wording.lateness(instance, plan):
        stops, _, detail = late.partition(", ")
        tiles.append(("Late", stops, detail))
    if search and search.balance:
        gain = search_wording.balance(instance, plan, search) or ""
        tiles.append(("Balanced by", search.balance.measure, gain))
    return tag("div", (_tile(*tile) for tile in tiles), id="totals")


def _tile(name: str, value: str, detail: str) -> Html:
    kind = "card wide" if len(detail) > 45 else "card"
    return tag("div", tag("span", name), tag("b", value), tag("small", detail), class_=kind)


def _notes(instance: Instance, plan: Plan, search: SearchRecord | None) -> Html:
    record = search and search_wording.against_record(instance, plan, search)
    lines = [
        *wording.sorted_notes(instance)[1],
        *([f"Timetable: {terms}."] if (terms := wording.terms(instance, plan)) else []),
        *([f"Best known: {record}."] if record else []),
        *([] if instance.roads else ["The map joins stops by straight lines, not by roads."]),
        f"Planned by acofast {__version__}: {wording.method(search)}."
        if search
        else f"Checked by acofast {__version__}.",
    ]
    return tag("ul", (tag("li", line) for line in lines), id="notes")
