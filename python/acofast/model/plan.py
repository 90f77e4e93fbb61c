"""Plans, as the checker derives them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from acofast.model.changes import Changes
from acofast.model.frozen import Frozen

# How long a failed stop is left alone before it is tried again, in the day's unit of time.
RETRY_AFTER = 30.0
_EMPTY: Mapping[str, float] = Frozen()


@dataclass(frozen=True, kw_only=True, slots=True)
class Visit:
    """A call at a node. `load` is what is on board after it, per dimension.

    In a replanned day, one that is over has an `outcome`, and the actual times that were reported.
    """

    node: int
    id: str
    arrival: float
    start: float
    departure: float
    load: tuple[float, ...]
    outcome: Literal["done", "failed"] | None = None
    actual_arrival: float | None = None
    actual_departure: float | None = None

    @property
    def wait(self) -> float:
        return self.start - self.arrival


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop(Visit):
    """A visit to a customer.

    At `start` begins the `setup`, if any is spent, and then the service. It is `late` by so much.
    `arrival` includes the breaks taken along the leg; one taken after arriving lies in the `wait`.
    """

    late: float = 0.0
    setup: float = 0.0
    trip: int = 1
    violations: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, slots=True)
class Reload(Visit):
    """A visit to a depot, `after` so many of the route's stops."""

    after: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Pause:
    """A break as taken: `after` so many visits, reloads included, and `driven` into the next leg.

    `index` points into the vehicle type's `breaks`, or is None for a break after so much driving.
    """

    after: int
    start: float
    end: float
    index: int | None
    driven: float


class Undelivered(NamedTuple):
    """An order whose goods were on board for a `trip` that does not deliver them."""

    node: int
    id: str
    trip: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Route:
    """One vehicle's day. Iterating gives the node numbers of its `visits`.

    `number` counts vehicles from 1 through the fleet's types in order, `vehicle` is the label
    people see, and `vehicle_type` indexes the fleet. `load` is what leaves the first depot.
    `costs` are the parts of `cost` that are not zero, by name. In a replanned day, a vehicle that
    has `broken` down ends at its last stop, and the actual times are those reported at its ends.
    """

    number: int
    vehicle: str
    vehicle_type: int
    stops: tuple[Stop, ...]
    departure: float
    finish: float
    distance: float
    cost: float
    load: tuple[float, ...]
    reloads: tuple[Reload, ...] = ()
    breaks: tuple[Pause, ...] = ()
    driving: float = 0.0
    costs: Mapping[str, float] = _EMPTY
    violations: tuple[str, ...] = ()
    broken: bool = False
    undelivered: tuple[Undelivered, ...] = ()
    actual_departure: float | None = None
    actual_arrival: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "costs", Frozen(self.costs))

    @property
    def duration(self) -> float:
        return self.finish - self.departure

    @property
    def visits(self) -> tuple[Stop | Reload, ...]:
        """Stops and reloads, in the order driven."""
        visits: list[Stop | Reload] = list(self.stops)
        for earlier, reload in enumerate(self.reloads):
            visits.insert(reload.after + earlier, reload)
        return tuple(visits)

    def __len__(self) -> int:
        return len(self.stops)

    def __iter__(self) -> Iterator[int]:
        return (visit.node for visit in self.visits)


@dataclass(frozen=True, kw_only=True, slots=True)
class Unserved:
    """A customer left out, and why. "impossible" is claimed only with proof."""

    node: int
    id: str
    required: bool
    kind: Literal["impossible", "did_not_fit", "not_worth_it"]
    reason: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Plan:
    """Routes with their timetables. `cost` adds their costs and lost prizes; `costs` by part.

    `violations` lists every rule the routes break, in words. A plan from `solve` has none.
    Routes and stops repeat those that are about them. `rounding`, `margin`, `depart` and `now`
    are the terms under which the timetables were derived. A replanned day adds `stock`,
    `retry_after`, and until when vehicles are `unavailable`, by label. It lists its `changes` from
    the plan before, as does one that was mended around the `pinned` orders.
    """

    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    distance: float
    cost: float
    violations: tuple[str, ...] = ()
    costs: Mapping[str, float] = _EMPTY
    rounding: str = field(default="exact", compare=False)
    margin: float = field(default=0.0, compare=False)
    depart: str = field(default="late", compare=False)
    now: float | None = field(default=None, compare=False)
    stock: bool = field(default=False, compare=False)
    retry_after: float = field(default=RETRY_AFTER, compare=False)
    unavailable: Mapping[str, float] = field(default=_EMPTY, compare=False)
    pinned: frozenset[str] = field(default=frozenset(), compare=False)
    changes: Changes | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "costs", Frozen(self.costs))
        object.__setattr__(self, "unavailable", Frozen(self.unavailable))

    @property
    def vehicles(self) -> int:
        return len(self.routes)

    @property
    def complete(self) -> bool:
        """Whether every required customer is served."""
        return not any(customer.required for customer in self.unserved)

    @property
    def feasible(self) -> bool:
        """Whether the routes break no rule. A feasible plan may still be incomplete."""
        return not self.violations
