"""Vehicle types and their breaks."""

import math
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from acofast.model.fields import BREAK_FIELDS, VEHICLE_FIELDS, Field
from acofast.model.limits import ANY_RELOADS, MOST_BREAKS
from acofast.model.record import Record
from acofast.model.validation import Vetter, exceeds
from acofast.model.windows import Windows, WindowsLike


@dataclass(frozen=True, init=False, repr=False)
class Break(Record):
    """A pause of `length` that starts within one of its `windows`, or at any time without them.

    `max_load` bounds what is on board meanwhile. One that is `skippable` may be left out by a
    route that finishes by the end of its last window.
    """

    FIELDS = BREAK_FIELDS
    REQUIRED = ("length",)

    length: float
    windows: Windows
    max_load: tuple[float, ...] | None
    skippable: bool
    id: str

    def __init__(
        self,
        length: float,
        windows: WindowsLike = (),
        max_load: float | Iterable[float] | None = None,
        skippable: bool = False,
        id: str = "",
    ) -> None:
        vet = Vetter(f"break {id!r:.40}" if id else "a break")
        self._fill(vet, locals())
        vet.raise_any()

    @property
    def last_start(self) -> float:
        return self.windows[-1][1] if self.windows else math.inf

    def first_end(self, free: float) -> float:
        """When it is over if taken as soon as possible from `free` on. Infinite if too late."""
        windows = self.windows or ((free, free),)
        starts = (max(opens, free) for opens, closes in windows if not exceeds(free, closes))
        return next(starts, math.inf) + self.length


@dataclass(frozen=True, init=False, repr=False)
class VehicleType(Record):
    """`count` identical vehicles; None means as many as are needed.

    `start`, `end` and `reload_at` are depot numbers, and the others default to `start`. With
    `returns=False` a route ends when its last service does. With `start="anywhere"` it begins at
    its first stop: then `starts_anywhere` is set, and the hours of `start` do not hold it back.
    `max_duration` counts from the latest useful departure. A vehicle may serve an order if it has
    all of the order's skills. Its size in metres and `gross_weight` in tonnes, 0 if not known,
    only choose the roads that it may use on a map.
    """

    FIELDS = VEHICLE_FIELDS

    name: str
    count: int | None
    capacity: tuple[float, ...]
    fixed_cost: float
    distance_cost: float
    start: int
    end: int
    returns: bool
    shift_start: float
    shift_end: float
    max_duration: float
    max_distance: float
    max_stops: int | None
    skills: frozenset[str]
    category: str
    extras: Mapping[str, str]
    height: float
    width: float
    length: float
    gross_weight: float
    starts_anywhere: bool
    reloads: int
    reload_time: float
    reload_at: tuple[int, ...]
    breaks: tuple[Break, ...]
    break_after: float
    break_length: float
    max_driving: float
    duration_cost: float
    driving_cost: float
    service_cost: float
    profile: str
    speed_factor: float

    def __init__(
        self,
        *,
        name: str = "",
        count: int | None = None,
        capacity: float | Iterable[float] = math.inf,
        fixed_cost: float = 0.0,
        distance_cost: float = 1.0,
        start: int | Literal["anywhere"] = 0,
        end: int | None = None,
        returns: bool = True,
        shift_start: float = -math.inf,
        shift_end: float = math.inf,
        max_duration: float = math.inf,
        max_distance: float = math.inf,
        max_stops: int | None = None,
        skills: Iterable[str] = (),
        category: str = "",
        extras: Mapping[str, str] | None = None,
        height: float = 0.0,
        width: float = 0.0,
        length: float = 0.0,
        gross_weight: float = 0.0,
        starts_anywhere: bool = False,
        reloads: float | None = 0,
        reload_time: float = 0.0,
        reload_at: int | Iterable[int] | None = None,
        breaks: Break | Iterable[Break] = (),
        break_after: float = math.inf,
        break_length: float = 0.0,
        max_driving: float = math.inf,
        duration_cost: float = 0.0,
        driving_cost: float = 0.0,
        service_cost: float = 0.0,
        profile: str = "",
        speed_factor: float = 1.0,
    ) -> None:
        vet = Vetter(f"vehicle type {name!r:.40}" if name else "the fleet")
        if isinstance(start, str) and start == "anywhere":
            start, starts_anywhere = 0 if end is None else end, True
        if reloads is None or (isinstance(reloads, numbers.Real) and reloads > ANY_RELOADS):
            reloads = ANY_RELOADS
        self._fill(vet, locals())
        vars(self).update(
            end=self.start if end is None else self.end,
            reload_at=self.reload_at if self.reloads and self.reload_at else (self.start,),
            breaks=self._ordered_breaks(vet),
        )
        if self.shift_end < self.shift_start:
            vet.add(
                "shift_end",
                f"shift_end {self.shift_end:.15g} is before shift_start {self.shift_start:.15g}. "
                "Swap them.",
            )
        if self.break_after < math.inf and self.break_length == 0:
            vet.add("break_length", "break_after needs a break_length. Say how long the break is.")
        if self.break_after == math.inf and self.break_length > 0:
            vet.add("break_after", "break_length needs break_after. Say after how much driving.")
        vet.raise_any()

    @property
    def type_key(self) -> str:
        """What `service_by_type` and `setup_by_type` call this type."""
        return self.category or self.name

    def _usual(self, field: Field) -> object:
        from_start = {"end": self.start, "reload_at": (self.start,)}
        return from_start.get(field.name, super()._usual(field))

    def _ordered_breaks(self, vet: Vetter) -> tuple[Break, ...]:
        """In the order given, unless more of them fit the shift in the order of their windows."""
        given = [pause for pause in self.breaks if isinstance(pause, Break)]
        if not len(self.breaks) == len(given) <= MOST_BREAKS:
            vet.add("breaks", f"breaks is a list of up to {MOST_BREAKS} Break objects.")

        def merit(breaks: list[Break]) -> tuple[int, int]:
            return self._fitting(b for b in breaks if not b.skippable), self._fitting(breaks)

        return tuple(max(given, sorted(given, key=lambda pause: pause.windows[:1]), key=merit))

    def _fitting(self, breaks: Iterable[Break]) -> int:
        free, count = self.shift_start, 0
        for pause in breaks:
            if (end := pause.first_end(free)) < math.inf and not exceeds(end, self.shift_end):
                free, count = end, count + 1
        return count
