"""A plan as a workbook: an overview, a tab for each driver, and the orders left out."""

import math
from collections.abc import Iterator

from acofast.formats.plans import listing, plan_xlsx, timetable
from acofast.formats.plans.cells import exact_cell
from acofast.formats.plans.colours import colour
from acofast.formats.plans.plan_xlsx import CHANGES, LEFT_OUT, OVERVIEW
from acofast.formats.plans.stored import plan_format, vehicle_number
from acofast.formats.plans.timetable import UNDELIVERED, Row
from acofast.model.changes import Changes
from acofast.model.errors import InputError
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan, Route
from acofast.model.roster import Roster
from acofast.report import contacts, doors, search_wording, terminal, wording
from acofast.report.handout import Handout
from acofast.report.tabs import Book, Cell, Line, Link, require_openpyxl, safe_title

MOST_ORDERS = 20_000


def admit(instance: Instance) -> None:
    require_openpyxl()
    if len(instance.customers) > MOST_ORDERS:
        raise InputError(
            f"a workbook has a tab for each driver and holds up to {MOST_ORDERS:,} orders, "
            f"not {len(instance.customers):,}. Write .csv, which spreadsheets open too."
        )


def dump(instance: Instance, plan: Plan, search: SearchRecord | None) -> bytes:
    admit(instance)
    book, handout = Book(), Handout(instance)
    titles = list(_titles(instance, plan))
    book.add(
        OVERVIEW, _facts(instance, plan, search), _routes(handout, plan, titles), instance.name
    )
    for index, (route, title) in enumerate(zip(plan.routes, titles, strict=True)):
        running = f"{wording.vehicle(route)}  {handout.date(route)}"
        rows = doors.rows(handout.timetable, route) + handout.timetable.undelivered(route)
        stops = [_stop(handout, row) | _replanned(handout, plan, row) for row in rows]
        book.add(title, _heading(handout, route), stops, running, colour(index))
    book.add(LEFT_OUT, [], _left_out(handout, plan), f"{instance.name}: orders left out")
    if plan.changes is not None:
        book.add(CHANGES, [], _changes(handout, plan.changes), f"{instance.name}: what changed")
    return book.content()


def _titles(instance: Instance, plan: Plan) -> Iterator[str]:
    """A title that had to be altered must not come to name another tab or vehicle."""
    roster, taken = (
        Roster(instance),
        {name.casefold() for name in (OVERVIEW, LEFT_OUT, CHANGES, "History")},
    )
    for place, route in enumerate(plan.routes, start=1):
        title = safe_title(wording.vehicle(route))
        named = plan_xlsx.titled_vehicle(instance, roster, title)
        misleads = named and vehicle_number(instance, roster, named) != route.number
        if misleads or title.casefold() in taken:
            title = f"{title[:23]} ~{place}"
        taken.add(title.casefold())
        yield title


def _facts(instance: Instance, plan: Plan, search: SearchRecord | None) -> list[Line]:
    facts = terminal.totals(instance, plan) | {"Date": instance.date, "Warnings": None}
    if search:
        facts["Balance"] = search_wording.balance(instance, plan, search)
        facts["Settings"] = wording.method(search)
    else:
        facts["Verdict"] = wording.verdict(plan)
    terms = {"format": plan_format(instance, plan), "rounding": plan.rounding}
    terms |= listing.terms(instance, plan)
    warnings, notes = wording.sorted_notes(instance)
    return [
        Line([f"Plan for {instance.name}"], "title"),
        *(Line([text], "alarm") for text in (*warnings, *plan.violations)),
        *(Line([name, text], "fact") for name, text in facts.items() if text),
        *(Line([name.capitalize(), str(value)], "fact") for name, value in terms.items()),
        *(Line(["Note", note], "fact") for note in notes),
    ]


def _routes(handout: Handout, plan: Plan, titles: list[str]) -> list[dict[str, Cell]]:
    instance, moment = handout.instance, handout.timetable.moment
    rows = []
    for route, title in zip(plan.routes, titles, strict=True):
        row: dict[str, Cell] = {"Vehicle": Link(wording.vehicle(route), tab=title)}
        figures: dict[str, Cell] = {
            "Stops": (stops := max(doors.stop_numbers(instance, route), default=0)),
            "Orders": len(route) if stops < len(route) else None,
            "Trips": len(route.reloads) + 1 if handout.timetable.reloads else None,
            "Breaks": len(route.breaks) or None,
            "Late stops": sum(stop.late > 0 for stop in route.stops) or None,
            "Leaves": moment(route.departure),
            "Finishes": moment(route.finish),
            "On duty": instance.clock.format_span(route.duration),
            "Distance": round(route.distance, 2),
        }
        for dimension, load in enumerate(timetable.peak_load(route)):
            figures[f"Most {wording.load_name(instance, dimension)}"] = round(load, 9)
        if wording.has_costs(instance):
            figures["Cost"] = round(route.cost, 2)
            figures |= {f"Cost: {n}": round(v, 2) for n, v in wording.named_costs(route.costs)}
        crew = {f"{k} (fleet)" if k in row | figures else k: v for k, v in handout.crew(route)}
        rows.append(row | crew | figures | {Book.FAULTS: " ".join(route.violations)})
    return rows


def _heading(handout: Handout, route: Route) -> list[Line]:
    facts = [
        ("Date", handout.date(route)),
        *handout.crew(route),
        *handout.common.items(),
        ("Route", wording.route_facts(handout.instance, route)),
    ]
    return [
        Line([plan_xlsx.VEHICLE, route.vehicle], "title"),
        *(Line(list(fact), "fact") for fact in facts),
        *(Line([violation], "alarm") for violation in timetable.own_violations(route)),
    ]


def _stop(handout: Handout, row: Row) -> dict[str, Cell]:
    instance = handout.instance
    arrival, start, departure = map(handout.timetable.moment, row.times)
    details = _details(handout, row.node)
    return {
        "Stop": int(row.label) if row.label.isdecimal() else row.label,
        "Order": row.id,
        "Where": details.pop("Where"),
        "Window": "\n".join(handout.timetable.windows_text(row.windows)),
        "Arrive": arrival,
        "Wait": wording.span(instance, row.wait),
        "Start": start,
        "Late": wording.span(instance, row.late),
        "Leave": departure,
        "To do": "\n".join(handout.tasks(row)),
        "On board": handout.aboard(row, "\n"),
        **details,
        Book.FAULTS: " ".join(row.violations),
    }


def _replanned(handout: Handout, plan: Plan, row: Row) -> dict[str, Cell]:
    cells: dict[str, Cell] = {"Pinned": "yes" * (row.id in plan.pinned)}
    if plan.now is None or row.kind == UNDELIVERED:
        return cells
    return cells | {
        "Actual arrival": handout.timetable.moment(row.actual_arrival),
        "Actual departure": handout.timetable.moment(row.actual_departure),
        "Outcome": row.outcome,
        Book.HIDDEN: exact_cell(row),
    }


def _changes(handout: Handout, changes: Changes) -> list[dict[str, Cell]]:
    nodes = {name: node for node, name in enumerate(handout.instance.ids)}
    rows: list[dict[str, Cell]] = [
        {"Tell": wording.vehicle_named(label), "Order": change.id, "Change": change.words}
        for label, own in changes.by_driver.items()
        for change in own
    ]
    for name, change in changes.by_customer.items():
        details = _details(handout, nodes.get(name))
        rows.append(
            {
                "Tell": "The customer",
                "Order": name,
                "Change": change.words,
                "Where": details["Where"],
                "Phone": details["Phone"],
            }
        )
    return rows or [{"Order": "Nothing changed."}]


def _left_out(handout: Handout, plan: Plan) -> list[dict[str, Cell]]:
    instance, rows = handout.instance, []
    for order in plan.unserved:
        node, prize = order.node, float(instance.prize[order.node])
        visit = handout.timetable.unplanned(node)
        own: dict[str, Cell] = {
            "Order": order.id,
            "Status": "unserved" if order.required else "optional, dropped",
            "Reason": order.reason,
            "Window": "\n".join(handout.timetable.windows_text(visit.windows)),
            "To do": "\n".join(handout.tasks(visit)),
            "Prize": prize if prize < math.inf else None,
        }
        rows.append(own | _details(handout, node))
    return rows or [{"Order": "Every order is served."}]


def _details(handout: Handout, node: int | None) -> dict[str, Cell]:
    """The order sheet's own columns, gathered into few enough to print."""
    if node is None:
        return dict.fromkeys(("Where", "Phone", "Details", "Map"))
    details, directions = handout.details(node), handout.directions(node)
    phones = "\n".join(details.phones)
    call = next((link for _, link in contacts.dialled(phones) if link), "")
    others = "; ".join(f"{heading}: {text}" for heading, text in details.others)
    return {
        "Where": "\n".join(filter(None, [details.name, details.address])),
        "Phone": Link(phones, url=call) if call else phones,
        "Details": "\n".join(filter(None, [*details.notes, others])),
        "Map": directions and Link("Navigate", url=directions),
    }
