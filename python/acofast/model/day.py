"""The attributes of an instance, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from acofast.model import places
from acofast.model.arrays import lock
from acofast.model.begun import Begun
from acofast.model.clock import Clock
from acofast.model.errands import Errand
from acofast.model.fields import ORDER_FIELDS
from acofast.model.fleet import VehicleType
from acofast.model.profile import Profile
from acofast.model.shipment import Shipment
from acofast.model.validation import Floats, Wholes
from acofast.model.vetting.orders import blank, is_stated
from acofast.model.windows import Windows


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Day:
    """All of `Instance` but its constructor, which needs this much to look for contradictions."""

    name: str
    depots: int
    ids: tuple[str, ...]
    coords: Floats | None
    geographic: bool
    distances: Floats | None
    durations: Floats | None
    speed: float
    detour: float
    demand: Floats
    load_names: tuple[str, ...]
    ready: Floats
    due: Floats
    service: Floats
    prize: Floats
    skills: tuple[frozenset[str], ...]
    fleet: tuple[VehicleType, ...]
    clock: Clock
    extras: Mapping[str, tuple[str, ...]]
    notes: tuple[str, ...]
    pickup: Floats
    shipments: tuple[Shipment, ...]
    release: Floats
    windows: tuple[Windows, ...]
    late_cost: Floats
    max_late: Floats
    setup: Floats
    place: Wholes | None
    priority: Wholes
    fixed_vehicle: tuple[str, ...]
    service_by_type: Mapping[str, Floats]
    setup_by_type: Mapping[str, Floats]
    unlocated: tuple[str, ...]
    profiles: Mapping[str, Profile]
    date: str | None
    begun: Begun | None
    strict: bool
    literal_roads: bool
    roads: Mapping[str, str]

    def arguments(self) -> dict[str, Any]:
        """What the constructor needs to make this instance again."""
        return dict(vars(self)["_stated"])

    __getstate__ = arguments

    def __setstate__(self, state: dict[str, Any]) -> None:
        lock(state)
        vars(self).update(state, _stated=state)

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            """A field that no order uses takes up no memory until it is asked for."""
            if name not in ORDER_FIELDS or "demand" not in vars(self):
                raise AttributeError(f"'Instance' object has no attribute {name!r}")
            vars(self)[name] = column = blank(ORDER_FIELDS[name], *self.demand.shape)
            lock(column)
            return column

    def states(self, name: str) -> bool:
        """Whether any order sets this field to other than its default."""
        stated = vars(self)["_stated"]
        return name in stated and is_stated(ORDER_FIELDS[name], stated[name])

    @cached_property
    def located(self) -> NDArray[np.bool_]:
        """A flag for each node: whether its coordinates are its own, and no stand-in."""
        if not self.states("unlocated"):
            return np.ones(len(self.ids), dtype=np.bool_)
        return np.array([not why for why in self.unlocated])

    @property
    def customers(self) -> range:
        """The customers' node numbers."""
        return range(self.depots, len(self.ids))

    @property
    def errands(self) -> Mapping[int, Errand]:
        """The last of the customers, on a day that has gone wrong. They are not orders."""
        return self.begun.errands if self.begun else {}

    @property
    def order_count(self) -> int:
        return len(self.customers) - len(self.errands)

    @property
    def vehicle_counts(self) -> tuple[int, ...]:
        """Vehicles per type; an unlimited type has one per customer. They are numbered in order."""
        most = max(self.order_count, 1)
        return tuple(most if kind.count is None else kind.count for kind in self.fleet)

    @property
    def last_start(self) -> Floats:
        """When service must start at the latest: at `due`, or later where that is soft."""
        if not self.states("late_cost"):
            return self.due
        return np.where(np.isfinite(self.late_cost), self.due + self.max_late, self.due)

    @cached_property
    def places(self) -> Wholes:
        """A number for each node, the same for nodes at one place."""
        if self.place is not None:
            return self.place
        if self.coords is not None:
            return places.by_coordinates(self.coords)
        assert self.distances is not None
        return places.by_legs(self.distances, self.durations)

    def earliest_start(self, kind: VehicleType) -> float:
        """With neither a start depot nor a `shift_start`, it is when the first depot opens."""
        if not kind.starts_anywhere:
            return max(kind.shift_start, float(self.ready[kind.start]))
        if kind.shift_start > -np.inf:
            return kind.shift_start
        return float(self.ready[: self.depots].min())

    def latest_finish(self, kind: VehicleType) -> float:
        """When its shift ends, or sooner if it returns to a depot that closes."""
        return min(kind.shift_end, float(self.due[kind.end]) if kind.returns else np.inf)

    def lengths(self, kind: VehicleType, origins: Wholes | int, targets: Wholes | int) -> Floats:
        """Of the legs between these nodes, before any rounding."""
        travel = self.travel_for(kind)
        if travel.distances is not None:
            return np.asarray(travel.distances[origins, targets])
        assert self.coords is not None
        here, there = self.coords.take(origins, 0), self.coords.take(targets, 0)
        detour = travel.detour or 1.0
        return places.direct_lengths(here, there, geographic=self.geographic, detour=detour)

    def service_for(self, kind: VehicleType) -> Floats:
        return _or_plain(self.service_by_type.get(kind.type_key), self.service)

    def setup_for(self, kind: VehicleType) -> Floats:
        return _or_plain(self.setup_by_type.get(kind.type_key), self.setup)

    def travel_for(self, kind: VehicleType) -> Profile:
        """Its profile with nothing left out, before its `speed_factor`."""
        return self._travel[kind.profile]

    @cached_property
    def _travel(self) -> dict[str, Profile]:
        shared = ("distances", "durations", "speed", "detour")
        base = Profile.sharing(**{name: getattr(self, name) for name in shared})
        return {"": base} | {name: profile.over(base) for name, profile in self.profiles.items()}


def _or_plain(own: Floats | None, plain: Floats) -> Floats:
    return plain if own is None else np.where(np.isnan(own), plain, own)
