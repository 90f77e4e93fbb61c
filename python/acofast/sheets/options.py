"""What a user can say about an instance besides its file."""

import datetime as dt
import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from acofast.files.tables import TableLike
from acofast.files.text import PathLike
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance

Capacity = float | Iterable[float] | Mapping[str, float]
Columns = Mapping[str, str | Sequence[str]]
MatrixLike = PathLike | ArrayLike
Place = str | tuple[float, float]
Profiles = Mapping[str, Mapping[str, Any]]
# What `inspect --save` stores: the "warnings" that were seen, and each sheet's meanings by heading.
Settled = Mapping[str, Sequence[str] | Mapping[str, str]]

# The options that a profile may have for itself.
TRAVEL = ("distances", "durations", "speed", "detour", "distances_sheet", "durations_sheet")
_CHOICES = {
    "decimal": ("point", "comma", ".", ","),
    "dates": ("dmy", "mdy"),
    "time_unit": ("s", "min", "h", "clock"),
    "hidden": ("skip", "read"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `acofast.read`, which documents them."""

    capacity: Capacity | None = None
    vehicles: int | None = None
    fleet: TableLike | None = None
    columns: Columns | None = None
    speed: float | None = None
    detour: float | None = None
    distances: MatrixLike | None = None
    durations: MatrixLike | None = None
    time_unit: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None
    date: str | dt.date | None = None
    hidden: str | None = None
    fleet_columns: Columns | None = None
    fleet_sheet: str | None = None
    distances_sheet: str | None = None
    durations_sheet: str | None = None
    profiles: Profiles | None = None
    depot: Place | None = None
    service: float | None = None
    addresses: PathLike | None = None
    address_book: PathLike | None = None
    settled: Settled | None = None
    # Puts a finished instance on real roads, given the minutes in its unit of time.
    roads: Callable[[Instance, float], Instance] | None = None

    @property
    def has_matrix(self) -> bool:
        return self.distances is not None or self.durations is not None

    @property
    def day(self) -> dt.date | None:
        try:
            return None if self.date is None else dt.date.fromisoformat(str(self.date)[:10])
        except ValueError:
            raise InputError(f"--date {self.date!s:.40}: write it like 2027-03-01.") from None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise unknown(f"--{name.replace('_', '-')}", getattr(self, name), choices)
        for name, example in (("speed", 30), ("detour", 1.3)):
            value = getattr(self, name)
            if value is not None and not (
                isinstance(value, numbers.Real) and 0 < float(value) < math.inf
            ):
                raise InputError(f"--{name} must be above 0, such as {example}, not {value!r}.")
        if self.service is not None and not (
            isinstance(self.service, numbers.Real) and 0 <= float(self.service) < math.inf
        ):
            raise InputError(f"--service must be minutes from 0, such as 5, not {self.service!r}.")
        for name in ("addresses", "address_book"):
            if not isinstance(getattr(self, name), str | os.PathLike | None):
                raise InputError(f"{name} must be a path, not {getattr(self, name)!r:.40}.")
        if not _is_settled({} if self.settled is None else self.settled):
            raise InputError("settled is not as it was saved. Write it again with inspect --save.")
        if self.vehicles is not None and not (
            isinstance(self.vehicles, numbers.Integral) and self.vehicles > 0
        ):
            raise InputError(f"--vehicles must be a whole number above 0, not {self.vehicles!r}.")
        for name in ("columns", "fleet_columns"):
            if not isinstance(getattr(self, name), Mapping | None):
                raise InputError(f'{name} must map names to headings, like {{"id": "Code"}}.')
        profiles = {} if self.profiles is None else self.profiles
        for own in profiles.values() if isinstance(profiles, Mapping) else [None]:
            if not isinstance(own, Mapping):
                raise InputError('profiles must map names to options: {"bike": {"speed": 15}}.')
            for name in own.keys() - TRAVEL:
                raise unknown("option of a profile", name, TRAVEL)


def _is_settled(given: object) -> bool:
    return isinstance(given, Mapping) and all(
        isinstance(part, list | tuple if name == "warnings" else Mapping)
        for name, part in given.items()
    )
