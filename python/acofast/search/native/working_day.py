"""The rules beyond plain delivery, in the form that Rust reads."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from acofast.model.features import stated_fields
from acofast.model.fleet import Break, VehicleType
from acofast.model.instance import Instance
from acofast.model.profile import Profile
from acofast.model.validation import Floats
from acofast.model.windows import Windows, clipped
from acofast.search.native.orders import Orders

# Fields that came after format 1, and still leave the day one of plain delivery.
_PLAIN = ("fixed_vehicle", "place", "max_late", "reload_at", "profile")
_AS_STATED = (
    "starts_anywhere", "reload_time", "reload_at", "break_after", "break_length", "max_driving",
    "duration_cost", "driving_cost", "service_cost", "speed_factor",
)  # fmt: skip


def needs_rules(instance: Instance) -> bool:
    profiles = {kind.profile for kind in instance.fleet}
    return (
        instance.begun is not None
        or len(profiles) > 1
        or instance.travel_for(instance.fleet[0]).costs is not None
        or any(field.format > 1 and field.name not in _PLAIN for field in stated_fields(instance))
    )


def travel(instance: Instance, profile: Profile, rounding: str) -> dict[str, object]:
    return vars(profile) | {
        "coords": instance.coords,
        "geographic": instance.geographic,
        "rounding": rounding,
    }


def breaks(orders: Orders, given: Iterable[Break]) -> list[dict[str, object]]:
    """One whose last window has closed is waived."""
    timed = ((pause, pause.windows or ((-math.inf, math.inf),)) for pause in given)
    return [
        {
            "length": pause.length,
            "windows": _shifted(windows, orders.origin),
            "max_load": pause.max_load or (),
            "skippable": pause.skippable,
        }
        for pause, windows in timed
        if windows[-1][1] >= orders.now
    ]


class WorkingDay:
    """Ask for each vehicle's `duty` first: `rules` holds the tables that those refer to."""

    def __init__(self, orders: Orders, rounding: str) -> None:
        self._orders, self._instance, self._rounding = orders, orders.instance, rounding
        self._stays: dict[str | None, VehicleType] = {}
        self._profiles: dict[str, VehicleType] = {}

    def duty(self, kind: VehicleType) -> dict[str, Any]:
        instance = self._instance
        by_type = instance.service_by_type.keys() | instance.setup_by_type.keys()
        own_roads = kind.profile != instance.fleet[0].profile
        own_roads |= instance.travel_for(kind).costs is not None
        closing = math.inf if kind.starts_anywhere else float(instance.due[kind.start])
        return {name: getattr(kind, name) for name in _AS_STATED} | {
            "last_departure": closing - self._orders.origin,
            "reloads": kind.reloads,
            "breaks": breaks(self._orders, kind.breaks),
            "profile": _entry(self._profiles, kind.profile, kind) if own_roads else None,
            "stays": _entry(self._stays, kind.type_key if kind.type_key in by_type else None, kind),
            "under_way": None,
        }

    def rules(self) -> dict[str, object]:
        instance = self._instance
        cargo = self._orders.demand - instance.demand
        for shipment in instance.shipments:
            cargo[shipment.pickup] += shipment.load
            cargo[shipment.delivery] -= shipment.load
        return {
            "orders": self._rows(),
            "pickup": instance.pickup,
            "cargo": cargo,
            "stays": [
                {"service": instance.service_for(kind), "setup": instance.setup_for(kind)}
                for kind in self._stays.values()
            ],
            "profiles": [
                travel(instance, instance.travel_for(kind), self._rounding)
                for kind in self._profiles.values()
            ],
        }

    def _rows(self) -> Iterable[tuple[object, ...]]:
        """Each node's fields, in the order of Rust's `Order`."""
        instance, orders, nodes = self._instance, self._orders, len(self._instance.ids)
        deliveries: list[int | None] = [None] * nodes
        pickups, rides = deliveries.copy(), [math.inf] * nodes
        for shipment in instance.shipments:
            if orders.carrier[shipment.pickup] >= 0:
                deliveries[shipment.pickup] = shipment.delivery
                pickups[shipment.delivery] = shipment.pickup
                rides[shipment.pickup] = rides[shipment.delivery] = shipment.max_ride
        sets_up = instance.states("setup") or instance.setup_by_type
        columns = (
            instance.due - orders.origin,
            np.nan_to_num(instance.late_cost, posinf=0),
            instance.release - orders.origin,
            instance.places if sets_up else np.arange(nodes),
            orders.priority,
        )
        flags = np.stack([orders.carrier > 0, ~instance.demand.any(axis=1)])
        return zip(
            self._windows(),
            *(column.tolist() for column in columns),
            deliveries,
            pickups,
            rides,
            *flags.tolist(),
            strict=True,
        )

    def _windows(self) -> Iterable[Windows]:
        instance = self._instance
        hulls = zip(instance.ready.tolist(), instance.last_start.tolist(), strict=True)
        limits = self._ride_ends().tolist()
        for several, (ready, last), limit in zip(instance.windows, hulls, limits, strict=True):
            windows = (*several[:-1], (several[-1][0] if several else ready, last))
            # A window that closes before it opens is never met.
            windows = clipped(windows, -math.inf, limit) or ((ready, -math.inf),)
            yield _shifted(windows, self._orders.origin)

    def _ride_ends(self) -> Floats:
        """When the rides that have begun must end."""
        instance, orders = self._instance, self._orders
        ends = np.full(len(instance.ids), np.inf)
        for shipment in instance.shipments:
            number = int(orders.carrier[shipment.delivery])
            if number > 0 and shipment.pickup in (route := orders.begun[number]).visits:
                kind, node = instance.fleet[orders.roster.type_of(number) or 0], shipment.pickup
                index = route.visits.index(node)
                before = route.visits[index - 1] if index else kind.start
                moved = instance.places[before] != instance.places[node]
                sets_up = moved or (kind.starts_anywhere and not index)
                stay = instance.service_for(kind)[node] + sets_up * instance.setup_for(kind)[node]
                ends[shipment.delivery] = route.starts[index] + stay + shipment.max_ride
        return ends


def _shifted(windows: Windows, origin: float) -> Windows:
    return tuple((max(opens - origin, 0), closes - origin) for opens, closes in windows)


def _entry(table: dict[Any, VehicleType], key: object, kind: VehicleType) -> int:
    """The index of `key` in `table`, to which it is added if it is new."""
    table.setdefault(key, kind)
    return list(table).index(key)
