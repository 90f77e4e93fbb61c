"""From a sheet's rows of vehicles and ids to routes, however a person has edited them."""

import functools
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from acofast.files.faults import brief, some
from acofast.files.versions import require_format
from acofast.formats.plans.cells import (
    actual_time,
    exact_times,
    stated_time,
    unavailable_cell,
    unavailable_in,
)
from acofast.formats.plans.stored import (
    NEVER,
    NEWEST_FORMAT,
    Stated,
    StoredPlan,
    id_restorer,
    number_vehicles,
    outcome_of,
    terms_of,
    vehicle_number,
)
from acofast.formats.plans.timetable import (
    BREAK,
    END,
    RELOAD,
    REPORTED,
    REST,
    START,
    STOP,
    UNDELIVERED,
    figure,
)
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.model.roster import Roster
from acofast.sheets.values.words import says

# The columns that are read, with the headings each may have, best first.
HEADINGS = {
    "vehicle": ("vehicle", "route"),
    "id": ("id", "order", "customer"),
    "stop": ("stop",),
    "format": ("format",),
    "arrival": ("arrival", "arrive"),
    "start": ("start",),
    "departure": ("departure", "leave"),
    "actual_arrival": ("actual_arrival", "actual arrival"),
    "actual_departure": ("actual_departure", "actual departure"),
    "outcome": ("outcome",),
    "pinned": ("pinned",),
    "exact": ("exact_times", "exact times"),
}
TERMS = ("rounding", "margin", "depart", "now", "stock", "retry_after", "unavailable")
_TOTAL = re.compile(r"(?i)\b((sub|sous)?tota(l[es]?|al|ux|is)|sum(me|a)?|gesamt\w*|\w*ergebnis)\b")


class Entry(NamedTuple):
    """A row as typed. `place` says where to find it."""

    place: str
    vehicle: str
    stop: str
    id: str
    arrival: str
    start: str
    departure: str
    actual_arrival: str
    actual_departure: str
    outcome: str
    pinned: str
    exact: str


def column_of(name: str, header: list[str]) -> int | None:
    lowered = [heading.lower() for heading in header]
    return next((lowered.index(word) for word in HEADINGS[name] if word in lowered), None)


def terms(instance: Instance, plan: Plan) -> dict[str, str]:
    """The unusual ones, as cells."""
    clock, cells = instance.clock, terms_of(plan)
    words = {"now": clock.format(plan.now or 0), "stock": "yes"}
    words["unavailable"] = unavailable_cell(plan.unavailable, clock)
    return {k: words.get(k) or (v if isinstance(v, str) else figure(v)) for k, v in cells.items()}


def require_version(cell: str, source: str) -> None:
    require_format(cell.removesuffix(".0").removesuffix(",0"), source, newest=NEWEST_FORMAT)


def assigned(entries: Iterable[Entry], instance: Instance) -> list[Entry]:
    """The rows that give a vehicle something to do: no totals, and no orders left out."""
    roster, ids = Roster(instance), set(instance.ids)

    @functools.cache
    def names_total(label: str) -> bool:
        return bool(_TOTAL.search(label)) and not vehicle_number(instance, roster, label)

    def is_total(entry: Entry) -> bool:
        if names_total(entry.vehicle):
            return True
        return entry.id not in ids and bool(_TOTAL.search(f"{entry.stop} {entry.id}"))

    return [entry for entry in entries if entry.vehicle and not is_total(entry)]


def to_plan(
    entries: list[Entry], terms: Mapping[str, str], source: str, instance: Instance
) -> StoredPlan:
    """A vehicle visits its rows from top to bottom. Breaks are placed afresh, so are not read."""
    restore = id_restorer(instance, (entry.id for entry in entries))
    depots, orders = set(instance.ids[: instance.depots]), set(instance.ids[instance.depots :])

    def is_visit(entry: Entry) -> bool:
        if entry.stop in (START, END):
            return bool(entry.id) and entry.id not in depots
        return entry.stop not in (BREAK, REST, UNDELIVERED) or entry.id in orders

    entries = [Entry(e.place, e.vehicle, e.stop.lower(), restore(e.id), *e[4:]) for e in entries]
    visits = list(filter(is_visit, entries))
    if nameless := [entry.place for entry in visits if not entry.id]:
        raise InputError(
            f"{source}, {some(nameless)}: a stop with no id. Fill it in, or delete the row."
        )
    numbers, notes = number_vehicles(instance, dict.fromkeys(entry.vehicle for entry in visits))
    routes: dict[int, list[Entry]] = {}
    for entry in visits:
        routes.setdefault(numbers[entry.vehicle], []).append(entry)
    if moved := [route[0].vehicle for route in routes.values() if _descends(route)]:
        notes.append(
            f"The stop numbers of vehicle {some(moved)} are out of order. Stops are visited in "
            "the order of the rows: to go by the numbers, sort the sheet by them."
        )
    stops = {number: _between(route, depots) for number, route in routes.items()}

    def times() -> dict[int, list[Stated]]:
        rows: dict[int, list[Entry]] = {}
        roster, kept = Roster(instance), {id(entry) for route in stops.values() for entry in route}
        for entry in entries:
            number = numbers.get(entry.vehicle) or vehicle_number(instance, roster, entry.vehicle)
            if stops.get(number):
                rows.setdefault(number, []).append(entry)

        def kind(place: int, entry: Entry) -> str:
            if id(entry) in kept:
                return STOP
            return (END if place else START) if is_visit(entry) else entry.stop

        return {
            number: list(_rows(own, list(itertools.starmap(kind, enumerate(own))), source, clock))
            for number, own in rows.items()
        }

    def term(name: str, cell: str, clock: Clock) -> float:
        if math.isnan(value := math.inf if cell == NEVER else stated_time(cell, clock)):
            raise InputError(f"{source}: {name} must be a time, not {cell!r:.40}.")
        return value

    def optional(name: str, clock: Clock) -> float | None:
        return term(name, terms[name], clock) if terms.get(name) else None

    clock, until = instance.clock, unavailable_in(terms.get("unavailable", ""))
    return StoredPlan(
        routes={number: [entry.id for entry in route] for number, route in stops.items()},
        rounding=terms.get("rounding") or None,
        margin=optional("margin", Clock()),
        depart=terms.get("depart") or None,
        now=optional("now", clock),
        times=times,
        rounds_times=True,
        notes=tuple(notes),
        source=source,
        labels={number: label for label, number in numbers.items()},
        stock=says(terms.get("stock", ""), "yes"),
        retry_after=optional("retry_after", Clock()),
        unavailable={label: term("unavailable", cell or NEVER, clock) for label, cell in until},
        pinned=frozenset(entry.id for entry in visits if _is_pinned(entry, source)),
    )


def _rows(entries: list[Entry], kinds: list[str], source: str, clock: Clock) -> Iterator[Stated]:
    """Of one vehicle."""
    numbers = [_stop_number(entry) for entry in entries]
    below = list(itertools.accumulate(reversed([*numbers, math.inf]), min))[::-1]
    for entry, kind, number, least in zip(entries, kinds, numbers, below[1:], strict=False):
        place = f"{source}, {entry.place}" + f" ({brief(entry.id)})" * bool(entry.id)
        shown = [stated_time(cell, clock) for cell in (entry.arrival, entry.start, entry.departure)]
        exact = exact_times(entry.exact, shown, clock)
        near = next((time for time in shown if not math.isnan(time)), math.nan)
        arrival, start, departure, driven = exact or [*shown, math.nan]
        actuals: dict[str, Any] = {
            name: actual_time(cell, clock, near, f"{place}: {name}")
            for name in REPORTED[:2]
            if (cell := getattr(entry, name))
        }
        yield Stated(
            kind,
            entry.id,
            arrival,
            start,
            departure,
            driven=driven,
            is_exact=bool(exact),
            in_place=(number <= least and number < math.inf) or entry.stop == RELOAD,
            place=place,
            outcome=outcome_of(entry.outcome, place) if kind == STOP else None,
            **actuals,
        )


def _stop_number(entry: Entry) -> float:
    return int(entry.stop) if entry.stop.isdecimal() and len(entry.stop) < 10 else math.inf


def _is_pinned(entry: Entry, source: str) -> bool:
    if entry.pinned and not (says(entry.pinned, "yes") or says(entry.pinned, "no")):
        raise InputError(
            f"{source}, {entry.place}: pinned is {entry.pinned!r:.40}. Give yes or no."
        )
    return bool(entry.pinned) and says(entry.pinned, "yes")


def _descends(route: list[Entry]) -> bool:
    numbers = [number for number in map(_stop_number, route) if number < math.inf]
    return any(later < earlier for earlier, later in itertools.pairwise(numbers))


def _between(route: list[Entry], depots: set[str]) -> list[Entry]:
    """A route written by hand may begin and end with its depot. Between them, one is a reload."""
    first, last = (end.id in depots and end.stop != RELOAD for end in (route[0], route[-1]))
    return route[first : len(route) - last]
