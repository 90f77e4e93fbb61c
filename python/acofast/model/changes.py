"""What differs between two plans of a day, for those who must be told."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from acofast.model.errands import Errand


@dataclass(frozen=True, kw_only=True, slots=True)
class Change:
    """One order's change. Times are those of the start of service, as the plans write them.

    The vehicle and the time are empty on the side on which the order is not served. `shift` is
    by how much it starts later, if both plans say when.
    """

    id: str
    kind: Literal["moved", "added", "dropped", "shifted"]
    old_vehicle: str = ""
    new_vehicle: str = ""
    old_time: str = ""
    new_time: str = ""
    shift: float | None = None

    @property
    def words(self) -> str:
        """Such as "moved from Van 1 at 09:10 to Van 2 at 09:40"."""
        sides = (self.old_vehicle, self.old_time), (self.new_vehicle, self.new_time)
        old, new = (
            f"{'vehicle ' * name.isdecimal()}{name}{time and f' at {time}'}" for name, time in sides
        )
        return {
            "moved": f"moved from {old} to {new}",
            "added": f"added to {new}",
            "dropped": f"dropped from {old}",
            "shifted": f"shifted from {self.old_time} to {self.new_time}",
        }[self.kind]


@dataclass(frozen=True, slots=True)
class Changes:
    """Iterating gives each `Change`. It is false if there is none."""

    changes: tuple[Change, ...] = ()

    def __iter__(self) -> Iterator[Change]:
        return iter(self.changes)

    def __len__(self) -> int:
        return len(self.changes)

    @property
    def by_customer(self) -> dict[str, Change]:
        """By the order's id. A fetch from a broken vehicle concerns drivers alone."""
        return {change.id: change for change in self if not Errand.named(change.id)}

    @property
    def by_driver(self) -> dict[str, list[Change]]:
        """By the vehicle's label. A moved order is listed under both of its vehicles."""
        drivers: dict[str, list[Change]] = {}
        for change in self:
            for label in dict.fromkeys(filter(None, (change.old_vehicle, change.new_vehicle))):
                drivers.setdefault(label, []).append(change)
        return dict(sorted(drivers.items(), key=lambda item: (len(item[0]), item[0])))
