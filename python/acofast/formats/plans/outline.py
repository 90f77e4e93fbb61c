"""Who serves each order and when: what two plans are compared by, read with no instance."""

import contextlib
import datetime as dt
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from acofast.files.tables import is_workbook
from acofast.files.text import PathLike, decode, parse_json, read_bytes
from acofast.formats.plans import json_reader, listing, loading, plan_csv, plan_xlsx, sol
from acofast.formats.plans.stored import StoredPlan
from acofast.formats.plans.timetable import BREAK, END, RELOAD, REST, START, STOP, UNDELIVERED
from acofast.model.clock import DAY, Clock
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.model.roster import Roster
from acofast.sheets.values.moments import moment


class Service(NamedTuple):
    """`time` is the start of service as the plan writes it, if it does."""

    vehicle: str = ""
    time: str = ""
    is_over: bool = False

    def since(self, other: "Service") -> float | None:
        """By how much it starts later."""
        own, its = _number(self.time), _number(other.time)
        if own is None or its is None:
            return None
        # Where only one of them has a date, they are taken to be on the same day.
        shift = own - its
        return (shift + DAY / 2) % DAY - DAY / 2 if (own > 1e8) != (its > 1e8) else round(shift, 9)


# By the order's id.
Outline = dict[str, Service]


def of_plan(plan: Plan, clock: Clock) -> Outline:
    return {
        stop.id: Service(route.vehicle, clock.format(stop.start), bool(stop.outcome))
        for route in plan.routes
        for stop in route.stops
    }


def of_stored(plan: StoredPlan, instance: Instance) -> Outline:
    """With the times that the file states, which are what people were told."""
    depots, roster = instance.ids[: instance.depots], Roster(instance)
    return {
        row.id: Service(
            roster.label(number), "" if math.isnan(row.start) else instance.clock.format(row.start)
        )
        for number, rows in plan.rows(instance).items()
        for row in rows
        if row.kind == STOP and row.id not in depots
    }


def of_file(path: PathLike) -> Outline:
    data, source = read_bytes(path), str(path)
    if is_workbook(data):
        if (entries := plan_xlsx.entries_of(data, source)) is not None:
            return dict(_listed(entries))
    elif (text := decode(data, source, None)[0]).lstrip().startswith(("{", "[")):
        return dict(_recorded(parse_json(text, source), source))
    elif loading.is_sol(text, source):
        routes = sol.parse(text, source).items()
        return {
            str(node): Service(str(number)) for number, nodes in routes for node in nodes if node
        }
    return dict(_listed(plan_csv.entries_of(data, source, None)[0]))


def _recorded(record: Any, source: str) -> Iterator[tuple[str, Service]]:
    for (label, _), route in zip(json_reader.listed(record, source), record["routes"], strict=True):
        for stop in (stop if isinstance(stop, dict) else {"id": stop} for stop in route["stops"]):
            start = stop.get("start")
            text = stop.get("start_text") or (
                Clock().format(start)
                if isinstance(start, int | float) and abs(start) < 1e300
                else ""
            )
            yield str(stop["id"]), Service(label, str(text), bool(stop.get("outcome")))


def _listed(entries: Iterable[listing.Entry]) -> Iterator[tuple[str, Service]]:
    for entry in entries:
        is_order = entry.stop.lower() not in (START, END, RELOAD, BREAK, REST, UNDELIVERED)
        if is_order and entry.vehicle and entry.id:
            yield entry.id, Service(entry.vehicle, entry.start, bool(entry.outcome))


def _number(time: str) -> float | None:
    """A time with a date counts from the first day of the calendar."""
    with contextlib.suppress(ValueError):
        if (written := moment(time)) is None or written.minutes is None:
            return number if abs(number := float(time.replace(",", "."))) < 1e300 else None
        if (date := written.date) is None:
            return written.minutes
        return dt.date(date.year, date.b, date.a).toordinal() * DAY + written.minutes
    return None
