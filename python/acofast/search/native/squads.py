"""Groups the vehicles that the engine need not tell apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from acofast.model.fleet import VehicleType
from acofast.search.native.orders import Orders
from acofast.search.native.under_way import resumed
from acofast.search.native.working_day import WorkingDay


@dataclass
class Squad:
    """One of the engine's vehicle types. A vehicle under way is a squad of its own."""

    vehicle: dict[str, Any]
    begun: tuple[int, ...] = ()
    numbers: list[range] = field(default_factory=list)
    count: int = 0

    def has(self, number: int) -> bool:
        return any(number in numbers for numbers in self.numbers)


def form_squads(orders: Orders, day: WorkingDay | None) -> list[Squad]:
    squads: dict[object, Squad] = {}
    for kind, numbers in _runs(orders):
        vehicle = _vehicle(orders, kind) | {"duty": day and day.duty(kind)}
        allowed = orders.allowed(kind, numbers[0])
        key: object = repr(vehicle), allowed
        squad = Squad(vehicle | {"allowed": allowed})
        if route := orders.begun.get(numbers[0]):
            key, squad = (
                numbers[0],
                Squad(resumed(squad.vehicle, orders, kind, route), route.visits),
            )
        squad = squads.setdefault(key, squad)
        squad.numbers.append(numbers)
        squad.count = min(squad.count + len(numbers), len(orders.instance.customers))
    return list(squads.values())


def _runs(orders: Orders) -> Iterator[tuple[VehicleType, range]]:
    """The vehicles in scope, in runs of numbers that are alike in every way."""
    fleet, roster, chosen = orders.instance.fleet, orders.roster, orders.scope.vehicles
    firsts = {roster.numbers_of_type(kind)[0] for kind in range(len(fleet))}
    apart = {number + after for number in orders.singled_out() for after in (0, 1)}
    if chosen is not None:
        # Where a run of chosen numbers begins, and where it has ended.
        apart |= chosen ^ {number + 1 for number in chosen}
    for first, end in pairwise(sorted(firsts | apart | {roster.size + 1})):
        if chosen is None or first in chosen:
            yield fleet[roster.type_of(first) or 0], range(first, end)


def _vehicle(orders: Orders, kind: VehicleType) -> dict[str, Any]:
    closing = float(orders.instance.due[kind.end]) if kind.returns else math.inf
    stops = min(len(orders.instance.customers), orders.scope.max_stops)
    earliest, latest = orders.earliest(kind), min(kind.shift_end, closing)
    longest = min(kind.max_duration, orders.scope.max_duration)
    # A deadline is quicker to test than a duration, and does as well where nothing opens late.
    if orders.last_opening <= earliest and not kind.breaks:
        latest = min(latest, earliest + longest)
    if earliest + longest >= latest and not orders.begun:
        longest = math.inf
    return {
        "capacity": kind.capacity,
        "fixed_cost": kind.fixed_cost,
        "distance_cost": kind.distance_cost,
        "start": kind.start,
        "end": kind.end if kind.returns else None,
        "earliest": earliest - orders.origin,
        "latest": latest - orders.origin,
        "max_duration": longest,
        "max_distance": min(kind.max_distance, orders.scope.max_distance),
        "max_stops": int(stops if kind.max_stops is None else min(kind.max_stops, stops)),
    }
