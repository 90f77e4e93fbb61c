"""An instance's legs and times, as the checker measures and words them."""

import math
from collections.abc import Mapping
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from acofast.model.begun import BegunRoute
from acofast.model.errors import unknown
from acofast.model.fields import ORDER_FIELDS
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats, Instance
from acofast.model.roster import Roster
from acofast.model.shipment import Shipment

Nodes = NDArray[np.intp]

# The most that each rounding can take off one leg.
ROUNDING_LOSS = {"exact": 0.0, "dimacs": 0.1, "round": 0.5}


def amount(value: float) -> str:
    """A load, length or cost, in words."""
    if 0 < abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:.3f}".rstrip("0").rstrip(".")


class Gauge:
    """Times count from the earliest departure, so that a large offset costs no precision.

    `uses` names the fields beyond format 1 that some order sets.
    """

    def __init__(self, instance: Instance, rounding: str) -> None:
        if rounding not in ROUNDING_LOSS:
            raise unknown("rounding", rounding, ROUNDING_LOSS)
        self.instance = instance
        self.rounding = rounding
        self.roster = Roster(instance)
        self.uses = {n for n, f in ORDER_FIELDS.items() if f.format > 1 and instance.states(n)}
        self.origin = min(map(instance.earliest_start, instance.fleet))
        self.ready = instance.ready - self.origin
        self.due = instance.due - self.origin
        self.last_start = instance.last_start - self.origin
        self.now = instance.begun.now - self.origin if instance.begun else -math.inf
        self.begun: Mapping[int, BegunRoute] = instance.begun.routes if instance.begun else {}
        self.unavailable = instance.begun.unavailable if instance.begun else {}
        self.withdrawn = instance.begun.withdrawn if instance.begun else frozenset()
        self.carriers = {node: n for n, route in self.begun.items() for node in route.on_board}
        self.shipments: dict[int, Shipment] = {
            end: each for each in instance.shipments for end in (each.pickup, each.delivery)
        }
        self._stays: dict[str, tuple[Floats, Floats | None]] = {}
        self._ranges_for = cache(self.roster.ranges_for)

    @cached_property
    def has_reloads(self) -> bool:
        return any(kind.reloads for kind in self.instance.fleet)

    def earliest(self, kind: VehicleType) -> float:
        """The first moment at which a vehicle may leave, on a day that has not begun."""
        return self.instance.earliest_start(kind) - self.origin

    def last_leaving(self, kind: VehicleType) -> float:
        return math.inf if kind.starts_anywhere else float(self.due[kind.start])

    def latest(self, kind: VehicleType) -> float:
        """The last moment at which a vehicle may finish."""
        return self.instance.latest_finish(kind) - self.origin

    def stays(self, kind: VehicleType) -> tuple[Floats, Floats | None]:
        """Each node's service, and its setup if any node has one."""
        if (key := kind.type_key) not in self._stays:
            has_setup = self.uses & {"setup", "setup_by_type"}
            setup = self.instance.setup_for(kind) if has_setup else None
            self._stays[key] = self.instance.service_for(kind), setup
        return self._stays[key]

    def fixed_to(self, node: int) -> list[range]:
        """The numbers of the vehicles that the order's `fixed_vehicle` allows."""
        return self._ranges_for(self.instance.fixed_vehicle[node])

    def is_fixed_elsewhere(self, node: int, number: int) -> bool:
        if "fixed_vehicle" not in self.uses or not self.instance.fixed_vehicle[node]:
            return False
        return not any(number in numbers for numbers in self.fixed_to(node))

    def may_serve(self, number: int, node: int) -> bool:
        """Whether the order is to be had, and neither fixed to another vehicle nor on board one."""
        is_free = self.carriers.get(node, number) == number and node not in self.withdrawn
        return is_free and not self.is_fixed_elsewhere(node, number)

    def pace(self, kind: VehicleType) -> object:
        """The same for types whose legs and stays are the same."""
        own_stays = self.uses & {"service_by_type", "setup_by_type"}
        return kind.profile, kind.speed_factor, kind.type_key if own_stays else ""

    def needs_loading(self, node: int) -> bool:
        """Whether the order's goods come from a depot."""
        return bool(self.instance.demand[node].any())

    def legs(
        self, kind: VehicleType, origins: Nodes | int, targets: Nodes | int
    ) -> tuple[Floats, Floats]:
        """Lengths and durations."""
        travel = self.instance.travel_for(kind)
        lengths = self.instance.lengths(kind, origins, targets)
        if self.rounding == "dimacs":
            # The nudge keeps 0.3 from falling to 0.2 when its float lies just below.
            lengths = np.floor(lengths * 10 + 1e-9) / 10
        elif self.rounding == "round":
            lengths = np.floor(lengths + 0.5)
        if travel.durations is None:
            durations = lengths / (travel.speed or 1.0)
        else:
            durations = np.asarray(travel.durations[origins, targets])
            lengths = np.where(np.isinf(durations), np.inf, lengths)
        return lengths, durations if kind.speed_factor == 1 else durations / kind.speed_factor

    def moment(self, time: float) -> str:
        return self.instance.clock.format(float(time + self.origin))

    def span(self, length: float) -> str:
        # A breach too small for the clock's own format must not read as zero.
        return f"{length:.2g}" if 0 < length < 0.01 else self.instance.clock.format_span(length)

    def load(self, value: float, dimension: int) -> str:
        """An amount, with its dimension's name where that tells something."""
        name = self.instance.load_names[dimension]
        return amount(value) if name == "demand" else f"{amount(value)} ({name})"

    def place(self, node: int) -> str:
        instance = self.instance
        if node in instance.errands:
            return instance.ids[node]
        if node >= instance.depots:
            return f"customer {instance.ids[node]}"
        return "the depot" if instance.depots == 1 else f"depot {instance.ids[node]}"

    def shipment(self, shipment: Shipment) -> str:
        if shipment.id:
            return f"shipment {shipment.id}"
        ids = self.instance.ids
        return f"the shipment from {ids[shipment.pickup]} to {ids[shipment.delivery]}"
