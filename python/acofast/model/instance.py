"""The routing problem, as users state it."""

import dataclasses
import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from acofast.model import vetting
from acofast.model.arrays import same
from acofast.model.begun import Begun
from acofast.model.clock import Clock
from acofast.model.contradictions import refuse_contradictions
from acofast.model.day import Day
from acofast.model.errors import InputError, unknown
from acofast.model.fleet import VehicleType
from acofast.model.profile import Profile
from acofast.model.shipment import Shipment
from acofast.model.validation import Floats as Floats
from acofast.model.windows import WindowsLike


@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance(Day):
    """Depots, customers and a fleet. Nodes `0..depots-1` are depots; the rest are customers.

    Give `coords` (x and y, or latitude and longitude with `geographic=True`), or a `distances`
    matrix, or both: then the matrix rules and the coordinates only draw maps. A leg takes its
    entry in `durations`, or else its length over `speed`. Infinity means no road, and so does a
    number that dwarfs all others, unless `literal_roads` is set. `durations` alone also serve as
    distances. `roads` says, by profile, which map or server the matrices came from.

    Per-node values are arrays with a row for every node, or one number for all of them.
    `demand` may have a column per load dimension. A window bounds the start of service. A finite
    `prize` makes a customer optional: leaving it out costs that much. Text in `unlocated` says why
    a customer's place is unknown. It is then never served, and its coordinates are only a stand-in.

    Give `capacity` and `vehicles` for identical vehicles at node 0, or a `fleet`.
    `extras` are columns of text that pass through to the outputs; `notes` are remarks on how the
    input was read, which the outputs repeat.

    Bad values raise one `InputError` that lists them all. So do settings that contradict each
    other, such as a ride shorter than its drive, unless `strict` is False: then what they
    concern stays unserved or unused.
    """

    def __init__(
        self,
        *,
        coords: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        demand: ArrayLike = 0.0,
        ready: ArrayLike = 0.0,
        due: ArrayLike = np.inf,
        service: ArrayLike = 0.0,
        prize: ArrayLike = np.inf,
        skills: Sequence[Iterable[str]] | None = None,
        capacity: float | Iterable[float] | None = None,
        vehicles: int | None = None,
        fleet: Iterable[VehicleType] | None = None,
        depots: int = 1,
        name: str = "instance",
        ids: Iterable[object] | None = None,
        load_names: Iterable[str] | None = None,
        geographic: bool = False,
        speed: float = 1.0,
        detour: float = 1.0,
        clock: Clock | None = None,
        extras: Mapping[str, Sequence[str]] | None = None,
        notes: Iterable[str] = (),
        pickup: ArrayLike = 0.0,
        shipments: Iterable[Shipment] = (),
        release: ArrayLike = -np.inf,
        windows: Sequence[WindowsLike | None] | None = None,
        late_cost: ArrayLike = np.inf,
        max_late: ArrayLike = np.inf,
        setup: ArrayLike = 0.0,
        place: ArrayLike | None = None,
        priority: ArrayLike = 0,
        fixed_vehicle: str | Sequence[str | int | None] = "",
        service_by_type: Mapping[str, ArrayLike] | None = None,
        setup_by_type: Mapping[str, ArrayLike] | None = None,
        profiles: Mapping[str, Profile] | None = None,
        date: str | dt.date | None = None,
        begun: Begun | None = None,
        strict: bool = True,
        literal_roads: bool = False,
        roads: Mapping[str, str] | None = None,
        unlocated: str | Sequence[str | None] = "",
    ) -> None:
        self.__setstate__(vetting.vetted(locals()))
        refuse_contradictions(self)

    def __eq__(self, other: object) -> bool:
        """Equal in all but their notes, and how their input was taken."""
        if not isinstance(other, Instance):
            return NotImplemented
        aside = dict.fromkeys(("notes", "strict", "literal_roads", "roads"))
        return same(self.arguments() | aside, other.arguments() | aside)

    def __hash__(self) -> int:
        return hash((self.name, len(self.ids), self.fleet))

    def __repr__(self) -> str:
        counts = [kind.count or 0 for kind in self.fleet]
        return (
            f"Instance(name={self.name!r}, customers={len(self.customers)}, "
            f"depots={self.depots}, vehicles={sum(counts) if all(counts) else None})"
        )

    def replace(self, **changes: Any) -> "Instance":
        """A copy with other values for some of the constructor's arguments.

        `capacity` and `vehicles` change the vehicle type, of which there must be only one.
        """
        own = {"capacity": "capacity", "vehicles": "count"}
        names = [*(field.name for field in dataclasses.fields(self)), *own]
        for key in sorted(changes.keys() - names):
            raise unknown("field", key, names)
        if "fleet" not in changes and changes.keys() & own:
            if len(self.fleet) > 1:
                raise InputError("this instance has several vehicle types. Replace its fleet.")
            fields = {field: changes.pop(key) for key, field in own.items() if key in changes}
            changes["fleet"] = [dataclasses.replace(self.fleet[0], **fields)]
        return Instance(**self.arguments() | changes)
