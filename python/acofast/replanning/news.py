"""What a dispatcher says has happened, vetted and matched to the fleet."""

import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from acofast.files.faults import brief, some
from acofast.formats.plans.stored import outcome_of, vehicle_number
from acofast.formats.plans.timetable import REPORTED
from acofast.model.errands import Point
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance
from acofast.model.limits import LARGEST_AMOUNT
from acofast.model.roster import Roster
from acofast.replanning.times import time_of
from acofast.replanning.track import Report, Track

_EXAMPLES = {
    "late": '{"Van 2": 40}',
    "positions": '{"Van 2": [47.14, 9.52]}',
    "actuals": '{"A17": {"outcome": "failed"}}',
}


@dataclass(frozen=True, kw_only=True)
class News:
    """Vehicles go by number. `stock` and `retry_after` are None where the plan's own hold."""

    now: float
    late: Mapping[int, float] = field(default_factory=dict)
    broken: frozenset[int] = frozenset()
    positions: Mapping[int, Point] = field(default_factory=dict)
    actuals: Mapping[str, Report] = field(default_factory=dict)
    stock: bool | None = None
    retry_after: float | None = None

    @classmethod
    def given(cls, day: Instance, keywords: Mapping[str, Any]) -> "News":
        """From the keywords of `solve`, which documents them."""
        broken, stock, retry_after = (keywords[name] for name in ("broken", "stock", "retry_after"))
        if not isinstance(stock, bool | None):
            raise InputError(f"stock is {stock!r:.40}. Give True or False.")
        if retry_after is not None and not (_is_number(retry_after) and retry_after >= 0):
            raise InputError(f"retry_after is {retry_after!r:.40}. Give minutes, 0 or more.")
        if isinstance(broken, str) or not isinstance(broken, Iterable):
            broken = [] if broken is None else [broken]
        late, positions, actuals = (_pairs(keywords, n) for n in ("late", "positions", "actuals"))
        return cls(
            now=time_of(keywords["now"], day.clock),
            late={vehicle(day, label, "late"): _delay(label, delay) for label, delay in late},
            broken=frozenset(vehicle(day, label, "broken") for label in broken),
            positions={vehicle(day, v, "positions"): _point(day, v, p) for v, p in positions},
            actuals={str(name): _report(day, name, facts) for name, facts in actuals},
            stock=stock,
            retry_after=retry_after,
        )

    def attach_actuals(self, day: Instance, tracks: list[Track]) -> None:
        """An order's facts go to its last visit, and a vehicle's to the ends of its route."""
        depots = day.ids[: day.depots]
        calls = {call.id: call for t in tracks for call in t.calls[1:-1] if call.id not in depots}
        by_number, roster = {track.number: track for track in tracks}, Roster(day)
        for name, report in self.actuals.items():
            if name in calls:
                calls[name].report = report
            elif track := by_number.get(vehicle_number(day, roster, name)):
                if report.outcome:
                    raise InputError(f"{report.place}: only an order has an outcome.")
                if report.departure is not None:
                    track.calls[0].report = Report(report.place, departure=report.departure)
                if report.arrival is not None:
                    track.calls[-1].report = Report(report.place, arrival=report.arrival)
            else:
                raise InputError(f"{report.place}: no route of the plan has that order or vehicle.")


def vehicle(day: Instance, label: object, option: str) -> int:
    """The number of the vehicle that an option names."""
    roster = Roster(day)
    text = str(label).strip()
    number = vehicle_number(day, roster, text) or vehicle_number(
        day, roster, text.removeprefix("Vehicle ").removeprefix("vehicle ")
    )
    if not 0 < number <= roster.size:
        labels = [roster.label(number) for number in range(1, min(roster.size, 10_000) + 1)]
        raise InputError(
            f"{option}: the fleet has no vehicle {brief(text)!r}. Its vehicles are {some(labels)}."
        )
    return number


def _pairs(keywords: Mapping[str, Any], name: str) -> Iterable[tuple[Any, Any]]:
    if not isinstance(given := keywords[name], Mapping | None):
        raise InputError(f"{name} is {given!r:.40}. Give a mapping, such as {_EXAMPLES[name]}.")
    return (given or {}).items()


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and value == value


def _delay(label: object, delay: Any) -> float:
    if not (_is_number(delay) and 0 <= delay < LARGEST_AMOUNT):
        raise InputError(f"late: {label!s:.40} is late by {delay!r:.40}. Give minutes, 0 or more.")
    return float(delay)


def _point(day: Instance, label: object, point: Any) -> Point:
    where = f"the position of {label!s:.40}"
    if day.coords is None:
        raise InputError(f"{where} is of no use, as the orders have no coordinates. Drop it.")
    limits = (90, 180) if day.geographic else (LARGEST_AMOUNT,) * 2
    values = list(point) if isinstance(point, Iterable) else []
    if len(values) != 2 or not all(
        _is_number(value) and abs(value) <= limit
        for value, limit in zip(values, limits, strict=True)
    ):
        wanted = "its latitude and longitude in degrees" if day.geographic else "its x and y"
        raise InputError(f"{where} is {point!r:.40}. Give {wanted}.")
    x, y = (round(float(value), 9) for value in values)
    low, high = day.coords.min(axis=0), day.coords.max(axis=0)
    # Degrees the wrong way round would send the other vehicles across the world.
    reach = max(3 * math.dist(low, high), 1.0) if day.geographic else math.inf
    if math.dist((x, y), (low + high) / 2) > reach:
        raise InputError(f"{where}, {x}, {y}, is far from all orders. Give the latitude first.")
    return x, y


def _report(day: Instance, name: object, facts: object) -> Report:
    place = f"actuals, {brief(str(name))}"
    if not isinstance(facts, Mapping):
        raise InputError(f"{place}: give a mapping of {', '.join(REPORTED)}, not {facts!r:.40}.")
    for key in facts.keys() - set(REPORTED):
        raise InputError(f"{place}: {unknown('key', key, REPORTED)}")
    arrival, departure = (
        None if facts.get(key) is None else time_of(facts[key], day.clock, f"{place}: {key}")
        for key in REPORTED[:2]
    )
    outcome = outcome_of(facts.get("outcome"), place)
    if (arrival, departure, outcome) == (None, None, None):
        raise InputError(f"{place}: nothing is stated. Give one of {', '.join(REPORTED)}.")
    return Report(place, arrival, departure, outcome)
