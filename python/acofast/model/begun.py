"""The part of a day that can no longer be changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, NamedTuple

from acofast.model.errands import Errand
from acofast.model.fleet import VehicleType
from acofast.model.frozen import Frozen
from acofast.model.plan import RETRY_AFTER, Pause


class PastCall(NamedTuple):
    """When a vehicle reached a place and left it, and those times as they were reported."""

    arrival: float
    departure: float
    actual_arrival: float | None = None
    actual_departure: float | None = None


class Spare(NamedTuple):
    """An order's goods, on a `trip` that does not deliver them. `load` came from the depot."""

    node: int
    trip: int
    load: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class BegunRoute:
    """What one vehicle has done or is bound to.

    `visits` are the nodes done or being driven to, reloads included, with their `starts` and
    `calls`. `on_board` are the customers whose goods it carries, and which no other vehicle can
    serve; `spares` tie no order to it. If `closed`, it takes no more. `pauses` are its breaks so
    far, and `driven` is its driving since the last rest, on reaching the last visit. It `leaves`
    that no sooner than stated. Once `loaded`, it has `left_depot` and needs a reload for any more
    goods from one; otherwise that visit is a reload. With an `ending`, it is known when it finishes
    if it is given no more work.
    """

    departure: float
    visits: tuple[int, ...]
    starts: tuple[float, ...]
    calls: tuple[PastCall, ...]
    actual_departure: float | None = None
    on_board: frozenset[int] = frozenset()
    spares: tuple[Spare, ...] = ()
    closed: bool = False
    broken: bool = False
    pauses: tuple[Pause, ...] = ()
    driven: float = 0.0
    leaves: float = 0.0
    loaded: bool = True
    left_depot: float = -inf
    ending: PastCall | None = None

    def vehicle(self, kind: VehicleType) -> VehicleType:
        """One that has broken down ends where it stands, and its limits no longer matter."""
        limits = dict.fromkeys(("shift_end", "max_duration", "max_distance", "max_driving"), inf)
        return replace(kind, returns=False, **limits) if self.broken else kind  # type: ignore[arg-type]


@dataclass(frozen=True)
class Begun:
    """The vehicles that have left by `now`, by number, and what has gone wrong so far.

    `unavailable` says until when a vehicle cannot set out. The `errands` are the instance's last
    nodes, and no vehicle may serve the `withdrawn` orders. Where those made it necessary to restate
    the orders, `stated` is the instance as it was given.
    """

    now: float
    routes: Mapping[int, BegunRoute]
    unavailable: Mapping[int, float] = field(default_factory=dict)
    errands: Mapping[int, Errand] = field(default_factory=dict)
    withdrawn: frozenset[int] = frozenset()
    stock: bool = False
    retry_after: float = RETRY_AFTER
    stated: Any = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("routes", "unavailable", "errands"):
            vars(self)[name] = Frozen(getattr(self, name))
