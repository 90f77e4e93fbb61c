"""The page's sheet for each driver: a table on paper, and cards on a phone."""

from collections.abc import Iterable

from acofast.formats.plans.timetable import STOP, Row, own_violations
from acofast.model.changes import Change
from acofast.model.plan import Route
from acofast.report import contacts, doors, wording
from acofast.report.handout import Handout
from acofast.report.page.markup import Content, Html, marked, stacked, table, tag
from acofast.report.page.route_map import RouteMap

_HEADER = ("Stop", "Order", "Window", "Arrive", "Start", "Leave", "To do", "On board", "Done")


def section(handout: Handout, route_map: RouteMap) -> Html | None:
    if not (routes := route_map.plan.routes):
        return None
    changes = route_map.plan.changes.by_driver if route_map.plan.changes else {}
    pages = (
        _sheet(handout, index, route, route_map.inset(route), changes.get(route.vehicle, []))
        for index, route in enumerate(routes)
    )
    return tag("section", tag("h2", "Driver sheets"), pages, id="sheets")


def _sheet(handout: Handout, index: int, route: Route, inset: Html, changes: list[Change]) -> Html:
    instance, name = handout.instance, wording.vehicle(route)
    date, crew = handout.date(route), handout.crew(route)
    undated = tag("span", "Date:", class_="blank")
    estimated = wording.is_estimated(instance) and instance.durations is None
    title = tag(
        "div",
        tag("p", instance.name, " · ", tag("b", date) if date else undated),
        tag("h3", name),
        tag("p", _labelled(crew), class_="crew"),
        tag(
            "p",
            wording.route_facts(instance, route),
            f", {instance.clock.format_span(route.duration)} in all.",
            " Distances and driving times are estimates." * estimated,
        ),
        tag("p", _labelled(handout.common.items())),
        _faults(own_violations(route)),
        (tag("p", wording.change(change), class_="changed") for change in changes),
        tag("button", "Print this sheet", data_print=index),
    )
    # A table's head is what browsers repeat on every printed page.
    running = " · ".join(filter(None, [name, *(text for _, text in crew[:2]), date]))
    rows = (_row(handout, *each) for each in doors.with_repeats(handout.timetable, route))
    return tag(
        "article",
        tag("header", title, inset),
        table(_HEADER, rows, above=running),
        id=f"sheet-{index}",
        class_="card sheet",
        **marked(index),
    )


def _row(handout: Handout, row: Row, same_stop: bool) -> Html:
    """A further order at the stop above has no number, address or arrival of its own."""
    instance, is_order = handout.instance, row.kind == STOP
    arrival, start, departure = map(handout.timetable.moment, row.times)
    label, arrival = ("", "") if same_stop else (row.label, arrival)
    wait, late = wording.span(instance, row.wait), wording.span(instance, row.late)
    return tag(
        "tr",
        tag("td", label, class_="number"),
        tag("th", place(handout, row, addressed=not same_stop), _faults(row.violations)),
        tag("td", stacked(handout.timetable.windows_text(row.windows)), class_="opens"),
        tag("td", arrival, wait and tag("small", f"wait {wait}"), class_="arrive"),
        tag("td", start, late and tag("small", f"{late} late", class_="bad"), class_="begin"),
        tag("td", departure, class_="leave"),
        tag("td", stacked(handout.tasks(row)), class_="tasks"),
        tag("td", handout.aboard(row), class_="aboard"),
        tag("td", row.outcome, class_="tick" if is_order and not row.outcome else "outcome"),
        data_node=row.node if is_order else None,
        data_stop=row.label if is_order else None,
        class_=f"at-{row.kind}"
        + " same-stop" * same_stop
        + " broken" * bool(row.violations)
        + " past" * bool(row.outcome),
    )


def place(handout: Handout, row: Row, *, addressed: bool = True) -> Content:
    """Who and where, with links to ring them and to get there."""
    if row.node is None:
        return None
    details, directions = handout.details(row.node), handout.directions(row.node)
    if not addressed:
        details, directions = details._replace(address=""), ""
    phones = (
        tag("a", text, href=link) if link else text
        for phone in details.phones
        for text, link in contacts.dialled(f"{phone} ")
    )
    away = {"target": "_blank", "rel": "noreferrer"}
    return [
        tag("b", row.id, data_own=""),
        " ",
        details.name and tag("b", details.name, data_own=""),
        tag(
            "div",
            details.address and tag("span", details.address, data_own="", class_="address"),
            " ",
            tag("span", phones, data_own="", class_="phones") if details.phones else None,
            directions and tag("a", "Navigate", href=directions, class_="go", **away),
        ),
        (tag("div", note, data_own="", class_="remark") for note in details.notes),
        " ",
        tag("small", _labelled(details.others)) if details.others else None,
    ]


def _labelled(pairs: Iterable[tuple[str, str]]) -> list[Html]:
    return [
        tag("span", tag("em", f"{heading}: "), tag("span", text, data_own=""), " ", class_="pair")
        for heading, text in pairs
    ]


def _faults(violations: Iterable[str]) -> list[Html]:
    return [tag("p", violation, class_="fault") for violation in violations]
