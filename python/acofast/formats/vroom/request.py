"""A request that has been read. Times are seconds and distances metres, as in the JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray

Json = dict[str, Any]
Window = tuple[int, float]
ALWAYS: Window = (0, math.inf)
# A speed factor makes fractions of seconds, which VROOM keeps in hundredths.
TICKS = 100


class Place(NamedTuple):
    """`row` is its row in `Request.matrices`. The others are what the request gave, if anything."""

    row: int
    location_index: int | None
    location: list[float] | None


class Matrices(NamedTuple):
    """One profile's legs, between the places in use only. Infinity is no road."""

    durations: NDArray[Any] | None = None
    distances: NDArray[Any] | None = None
    costs: NDArray[Any] | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Task:
    """A job, or an end of the shipment with the number `shipment`."""

    type: str
    id: int
    description: str
    place: Place
    setup: int
    service: int
    setup_per_type: Mapping[str, int]
    service_per_type: Mapping[str, int]
    windows: tuple[Window, ...]
    delivery: tuple[int, ...]
    pickup: tuple[int, ...]
    skills: frozenset[int]
    priority: int
    shipment: int | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Break:
    type = "break"
    id: int
    description: str
    service: int
    windows: tuple[Window, ...]
    max_load: tuple[int, ...] | None


class Step(NamedTuple):
    """An entry of a vehicle's `steps`. In plan mode it must begin within `bounds`."""

    subject: Task | Break | None
    bounds: Window = ALWAYS


class Rates(NamedTuple):
    fixed: int
    per_hour: int
    per_km: int
    per_task_hour: int


@dataclass(frozen=True, kw_only=True, eq=False)
class Vehicle:
    """`pace` is the ticks it needs for a second of its matrix.

    `steps` are none at all, or begin and end with one that has no subject.
    """

    id: int
    description: str
    profile: str
    type: str
    start: Place | None
    end: Place | None
    capacity: tuple[int, ...]
    skills: frozenset[int]
    shift: Window
    pace: int
    max_tasks: float
    max_travel_time: float
    max_distance: float
    rates: Rates
    breaks: tuple[Break, ...]
    steps: tuple[Step, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    """`tasks` are the jobs, then each shipment's pickup and delivery.

    `locations` has the longitude and latitude of each row, if known. `matrices` has an entry for
    each profile in use. `with_distances` says whether the answer states distances.
    """

    vehicles: tuple[Vehicle, ...]
    tasks: tuple[Task, ...]
    locations: tuple[list[float] | None, ...]
    matrices: Mapping[str, Matrices]
    with_distances: bool
    warnings: tuple[str, ...]
    # Why a task cannot be reached, where the roads have told.
    off_the_map: Mapping[Task, str]


def is_request(content: object) -> bool:
    """Whether JSON is meant as a request, however faulty."""
    if not isinstance(content, dict) or content.keys() & {"format", "depots", "routes"}:
        return False
    return bool(content.keys() & {"vehicles", "jobs", "shipments"})


def is_answer(content: object) -> bool:
    return isinstance(content, dict) and "code" in content and "format" not in content
