"""The fleet as the engine's vehicle types: groups of vehicles that it need not tell apart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from acofast.model.fields import VEHICLE_FIELDS, Kind
from acofast.model.fleet import VehicleType
from acofast.search.native.orders import NUMBERS, Orders
from acofast.search.native.under_way import resumed


@dataclass
class Group:
    """A vehicle under way is a group of its own."""

    vehicle: dict[str, Any]
    begun: tuple[int, ...] = ()
    numbers: list[range] = field(default_factory=list)
    count: int = 0

    def has(self, number: int) -> bool:
        return any(number in numbers for numbers in self.numbers)


class Vehicles:
    """The groups, with a type for each of the `profiles` and `stays` that they refer to."""

    def __init__(self, orders: Orders) -> None:
        self._orders, self._instance = orders, orders.instance
        self.profiles: dict[object, VehicleType] = {}
        self.stays: dict[object, VehicleType] = {}
        self._usual = set(orders.scope.usual.values()) if orders.scope.change_cost else ()
        groups: dict[object, Group] = {}
        for kind, numbers in self._runs():
            if route := orders.begun.get(numbers[0]):
                kind = route.vehicle(kind)
            vehicle, allowed = self._stated(kind, numbers[0]), orders.allowed(kind, numbers[0])
            key: object = repr(vehicle), allowed
            group = Group(vehicle | {"allowed": allowed})
            if route:
                key, group = (
                    numbers[0],
                    Group(resumed(group.vehicle, orders, kind, route), route.visits),
                )
            group = groups.setdefault(key, group)
            group.numbers.append(numbers)
            group.count = min(group.count + len(numbers), len(self._instance.customers))
        self.groups = list(groups.values())

    def _runs(self) -> Iterator[tuple[VehicleType, range]]:
        """The vehicles in scope, in runs of numbers that are alike in every way."""
        fleet, roster, chosen = (
            self._instance.fleet,
            self._orders.roster,
            self._orders.scope.vehicles,
        )
        firsts = {roster.numbers_of_type(kind)[0] for kind in range(len(fleet))}
        apart = {number + after for number in self._orders.singled_out() for after in (0, 1)}
        if chosen is not None:
            # Where a run of chosen numbers begins, and where it has ended.
            apart |= chosen ^ {number + 1 for number in chosen}
        for first, end in pairwise(sorted(firsts | apart | {roster.size + 1})):
            if chosen is None or first in chosen:
                yield fleet[roster.type_of(first) or 0], range(first, end)

    def _stated(self, kind: VehicleType, number: int) -> dict[str, Any]:
        """Every declared number goes by its name, so a new rule finds its own."""
        instance, orders, scope = self._instance, self._orders, self._orders.scope
        declared = {
            name: getattr(kind, name) - orders.origin
            if field.kind == Kind.TIME
            else getattr(kind, name)
            for name, field in VEHICLE_FIELDS.items()
            if field.kind in NUMBERS and not field.descriptive and name != "count"
        }
        last_departure = math.inf if kind.starts_anywhere else float(instance.due[kind.start])
        earliest, latest = orders.earliest(kind), instance.latest_finish(kind)
        if (until := orders.unavailable.get(number, math.inf)) < math.inf:
            earliest = max(earliest, until)
        longest = min(kind.max_duration, scope.max_duration)
        # A deadline is quicker to test than a duration, and does as well where nothing opens late.
        if orders.last_opening <= earliest and not kind.breaks:
            latest = min(latest, earliest + longest)
        if earliest + longest >= latest and not orders.begun:
            longest = math.inf
        nowhere, stops = len(instance.ids), min(len(instance.customers), scope.max_stops)
        by_type = kind.type_key in instance.service_by_type.keys() | instance.setup_by_type.keys()
        return declared | {
            "start": nowhere if kind.starts_anywhere else kind.start,
            "end": kind.end if kind.returns else nowhere,
            "earliest": earliest - orders.origin,
            "last_departure": last_departure - orders.origin,
            "latest": latest - orders.origin,
            "max_duration": longest,
            "max_distance": min(kind.max_distance, scope.max_distance),
            "max_stops": int(min(kind.max_stops or stops, stops)),
            "reload_at": kind.reload_at if kind.reloads else (),
            "breaks": orders.breaks(kind.breaks),
            "profile": _entry(self.profiles, kind.profile, kind),
            "stays": _entry(self.stays, by_type and kind.type_key, kind),
            "number": number if number in self._usual else 0,
            "under_way": None,
        }


def _entry(table: dict[object, VehicleType], key: object, kind: VehicleType) -> int:
    """The index of `key` in `table`, to which it is added if it is new."""
    table.setdefault(key, kind)
    return list(table).index(key)
