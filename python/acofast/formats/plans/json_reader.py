"""Reads a JSON plan: its vehicles and ids, and what it states about them."""

import datetime as dt
import json
import math
from decimal import Decimal
from typing import Any

from acofast.files.faults import brief
from acofast.files.versions import require_format
from acofast.formats.plans.cells import actual_time
from acofast.formats.plans.stored import (
    NEVER,
    NEWEST_FORMAT,
    Stated,
    StoredPlan,
    number_vehicles,
    outcome_of,
)
from acofast.formats.plans.timetable import BREAK, END, REPORTED, REST, START, STOP, UNDELIVERED
from acofast.model.clock import Clock
from acofast.model.errands import Errand
from acofast.model.errors import InputError
from acofast.model.instance import Instance

_SHAPE = 'such as {"vehicle": "1", "stops": [{"id": "27"}]}'
_RELOAD = '{"after": 3, "id": "depot"}'


def listed(record: object, source: str) -> list[tuple[str, list[dict[str, Any]]]]:
    """Each route's vehicle and visits."""
    if isinstance(record, dict):
        require_format(record.get("format", 1), source, newest=NEWEST_FORMAT)
    if not isinstance(record, dict) or not isinstance(record.get("routes"), list):
        raise InputError(f'{source} is not a plan. It needs "routes": a list of objects {_SHAPE}.')
    return [_route(route, k, source) for k, route in enumerate(record["routes"], start=1)]


def parse(record: Any, source: str, instance: Instance) -> StoredPlan:
    labelled = listed(record, source)
    numbers, notes = number_vehicles(instance, (label for label, _ in labelled))
    shift = _shift(record.get("clock"), instance.clock)
    routes: dict[int, list[str]] = {}
    timed = {}
    for (label, visits), route in zip(labelled, record["routes"], strict=True):
        if numbers[label] in routes:
            raise InputError(f"{source}: vehicle {label} has two routes. Join them, or rename one.")
        routes[numbers[label]] = [str(visit["id"]) for visit in visits]
        if visits:
            timed[numbers[label]] = route, visits, f"{source}, vehicle {brief(label)}"
    if record.get("instance", instance.name) != instance.name:
        notes.append(f"The plan was made for {record['instance']!r:.60}, not {instance.name!r}.")
    cost, margin, now = record.get("cost"), record.get("margin"), record.get("now")
    retry_after, until = record.get("retry_after"), record.get("unavailable") or {}
    if not isinstance(until, dict) or not all(t is None or _is_number(t) for t in until.values()):
        raise InputError(f"{source}: unavailable must map vehicles to times, or to null for good.")
    for name, value in ("margin", margin), ("now", now), ("retry_after", retry_after):
        if value is not None and not _is_number(value) and (name, value) != ("retry_after", NEVER):
            raise InputError(f"{source}: {name} must be a number, not {value!r:.40}.")
    rounding, depart = (
        None if record.get(name) is None else str(record[name]) for name in ("rounding", "depart")
    )
    return StoredPlan(
        routes=routes,
        cost=Decimal(repr(cost)) if _is_number(cost) and record["cost"] >= 0 else None,
        rounding=rounding,
        margin=margin,
        depart=depart,
        now=None if now is None else now + shift,
        times=lambda: {n: _times(*route, shift, instance.clock) for n, route in timed.items()},
        source=source,
        labels={number: label for label, number in numbers.items()},
        stock=record.get("stock") is True,
        retry_after=math.inf if retry_after == NEVER else retry_after,
        unavailable={label: math.inf if t is None else t + shift for label, t in until.items()},
        pinned=frozenset(str(v["id"]) for _, visits in labelled for v in visits if v.get("pinned")),
        notes=tuple(notes),
    )


def _route(route: object, place: int, source: str) -> tuple[str, list[dict[str, Any]]]:
    """The vehicle's label, and its stops with the reloads among them."""
    where = f"{source}, route {place}"
    if not isinstance(route, dict) or not isinstance(route.get("stops"), list):
        raise InputError(f"{where}: a route must be an object {_SHAPE}.")
    visits = [stop if isinstance(stop, dict) else {"id": stop} for stop in route["stops"]]
    reloads = route.get("reloads") or []
    if not isinstance(reloads, list) or not all(_fits(r, len(visits)) for r in reloads):
        raise InputError(
            f'{where}: "reloads" must be a list of objects such as {_RELOAD}, where "after" '
            f"counts stops, from 0 to {len(visits)}."
        )
    for earlier, reload in enumerate(sorted(reloads, key=lambda reload: reload["after"])):
        visits.insert(reload["after"] + earlier, reload)
    label = route.get("vehicle", place)
    for name in (label, *(visit.get("id") for visit in visits)):
        if type(name) not in (str, int):
            raise InputError(
                f"{where}: {json.dumps(name):.40} cannot name a vehicle or a stop. "
                f"Write a route {_SHAPE}."
            )
    return str(label), visits


def _fits(reload: object, stops: int) -> bool:
    after = reload.get("after") if isinstance(reload, dict) else None
    return type(after) is int and 0 <= after <= stops


def _times(
    route: dict[str, Any], visits: list[dict[str, Any]], place: str, shift: float, clock: Clock
) -> list[Stated]:
    def time(holder: dict[str, Any], name: str, offset: float = shift) -> float:
        return float(holder[name] + offset) if _is_number(holder.get(name)) else math.nan

    def row(kind: str, holder: dict[str, Any], where: str, **planned: Any) -> Stated:
        """An actual time is a number like the others, or text as the orders' times are written."""
        near = next((t for t in planned.values() if isinstance(t, float)), math.nan)
        actuals: dict[str, Any] = {
            name: value + shift
            if _is_number(value)
            else actual_time(str(value), clock, near, f"{where}: {name}")
            for name in {START: REPORTED[1:2], END: REPORTED[:1]}.get(kind, REPORTED[:2])
            if (value := holder.get(name)) is not None
        }
        outcome = outcome_of(holder.get("outcome"), where) if kind == STOP else None
        return Stated(kind, is_exact=True, place=where, outcome=outcome, **planned, **actuals)

    pauses: dict[int, list[Stated]] = {}
    for pause in route["breaks"] if isinstance(route.get("breaks"), list) else []:
        if isinstance(pause, dict) and type(pause.get("after")) is int:
            index = pause["index"] if type(pause.get("index")) is int else None
            times = {"start": time(pause, "start"), "departure": time(pause, "end")}
            stated = row(REST if index is None else BREAK, pause, f"{place}, a break", **times)
            stated = stated._replace(break_index=index, driven=time(pause, "driven", 0))
            pauses.setdefault(pause["after"], []).append(stated)
    rows = [row(START, route, place, departure=time(route, "departure")), *pauses.get(0, [])]
    for done, visit in enumerate(visits, start=1):
        name, times = (
            str(visit["id"]),
            {n: time(visit, n) for n in ("arrival", "start", "departure")},
        )
        rows += [
            row(STOP, visit, f"{place}, stop {brief(name)}", id=name, **times),
            *pauses.get(done, []),
        ]
    spares = route["undelivered"] if isinstance(route.get("undelivered"), list) else []
    for spare in (spare for spare in spares if isinstance(spare, dict)):
        trip = spare["trip"] if type(spare.get("trip")) is int else 1
        rows.append(Stated(UNDELIVERED, Errand(UNDELIVERED, str(spare.get("id")), trip).id))
    return [*rows, row(END, route, place, arrival=time(route, "finish"))]


def _shift(stated: Any, clock: Clock) -> float:
    """What to add to a plan's times, since new orders can move the origin of the instance's."""
    try:
        if clock.kind == "datetime":
            then, now = map(dt.datetime.fromisoformat, (stated["origin"], clock.origin or ""))
            return (then - now) / dt.timedelta(minutes=1)
        return float(int(stated["origin"] or 0) - int(clock.origin or 0))
    except (KeyError, TypeError, ValueError, OverflowError):
        return 0.0


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
