"""The orders that are left to plan, and which vehicles may serve them."""

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from acofast.model.begun import BegunRoute
from acofast.model.fields import Kind
from acofast.model.fleet import Break, VehicleType
from acofast.model.instance import Instance
from acofast.model.roster import Roster
from acofast.search.native.scope import Scope

T = TypeVar("T", bound=Hashable)
# The kinds of field that reach the engine as they are.
NUMBERS = frozenset({
    Kind.TIME, Kind.SPAN, Kind.LENGTH, Kind.LOAD, Kind.MONEY, Kind.MONEY_PER_LENGTH,
    Kind.MONEY_PER_TIME, Kind.FACTOR, Kind.COUNT, Kind.FLAG,
})  # fmt: skip


class Orders:
    """Nobody may serve an order that is begun or out of scope, and it is free to leave out.

    Goods on board need no loading, so their order unloads them as it would a shipment.
    """

    def __init__(self, instance: Instance, scope: Scope) -> None:
        self.instance, self.scope, self.roster = instance, scope, Roster(instance)
        self.now = instance.begun.now if instance.begun else -math.inf
        self.begun: dict[int, BegunRoute] = dict(instance.begun.routes) if instance.begun else {}
        earliest = (self.earliest(kind) for kind in instance.fleet)
        self.origin = min([*earliest, *(route.leaves for route in self.begun.values())])
        self.demand, self.prize = instance.demand, instance.prize
        in_scope = np.ones(len(instance.ids), dtype=np.bool_)
        if scope.orders is not None:
            in_scope[instance.depots :] = [n in scope.orders for n in instance.customers]
            self.prize = np.where(in_scope, math.inf, 0)
        # The nodes that some vehicle may visit.
        self._open = in_scope & instance.located
        self._open[list(instance.begun.withdrawn if instance.begun else ())] = False
        self.unavailable = instance.begun.unavailable if instance.begun else {}
        # Per node, its usual vehicle where that matters, and the one it is pinned to; or else 0.
        self.usual, self._pinned = np.zeros((2, len(instance.ids)), dtype=np.int64)
        if scope.change_cost:
            self.usual[list(scope.usual)] = list(scope.usual.values())
        if pinned := list(scope.pinned):
            self._pinned[pinned], self.prize = [scope.usual[n] for n in pinned], self.prize.copy()
            self.prize[pinned] = np.where(in_scope[pinned], math.inf, 0)
        self._all_open = not pinned and bool(self._open.all())
        # Per node, 0 or the vehicle that carries its goods; -1 if it can no longer be served.
        self.carrier = np.zeros(len(instance.ids), dtype=np.int64)
        # These come before all others: what is pinned, and the shipments that have been picked up.
        self.promised = list(pinned)
        if instance.shipments or self.begun:
            self._settle()
        self._skills = _classes(instance.skills) if any(instance.skills) else None
        self._fixed = _classes(instance.fixed_vehicle) if instance.states("fixed_vehicle") else None
        self._ranges_for = cache(self.roster.ranges_for)

    def earliest(self, kind: VehicleType) -> float:
        return max(self.instance.earliest_start(kind), self.now)

    def breaks(self, given: Iterable[Break]) -> list[dict[str, object]]:
        """One whose last window has closed is waived."""
        return [
            {
                "length": pause.length,
                "windows": [
                    (max(opens - self.origin, 0), closes - self.origin)
                    for opens, closes in pause.windows or [(-math.inf, math.inf)]
                ],
                "max_load": pause.max_load or (),
                "skippable": pause.skippable,
            }
            for pause in given
            if pause.last_start >= self.now
        ]

    @cached_property
    def last_opening(self) -> float:
        """After this, no vehicle waits for an order or a depot."""
        instance = self.instance
        if self.begun or instance.states("windows") or instance.states("release"):
            return math.inf
        return float(instance.ready.max())

    def singled_out(self) -> set[int]:
        """The vehicles that may differ from the rest of their type."""
        fixed = [self._ranges_for(text) for text in self._fixed[0]] if self._fixed else []
        alone = {r[0] for ranges in fixed for r in ranges if len(r) == 1}
        usual = self.scope.usual.values() if self.scope.change_cost or self.scope.pinned else ()
        return alone.union(self.begun, self.unavailable, usual)

    def allowed(self, kind: VehicleType, number: int) -> bytes:
        """A flag for each node, or nothing if the vehicle may serve all."""
        if self.unavailable.get(number) == math.inf:
            return bytes(len(self._open))
        if not (self.begun or self._skills or self._fixed) and self._all_open:
            return b""
        allowed = self._open & ((self.carrier == 0) | (self.carrier == number))
        allowed &= (self._pinned == 0) | (self._pinned == number)
        if self._skills:
            needs, which = self._skills
            allowed &= np.array([need <= kind.skills for need in needs])[which]
        if self._fixed:
            texts, which = self._fixed
            fits = [any(number in numbers for numbers in self._ranges_for(t)) for t in texts]
            allowed &= np.array(fits)[which]
        return b"" if allowed.all() else allowed.tobytes()

    def _settle(self) -> None:
        self.demand, self.prize = self.demand.copy(), self.prize.copy()
        for shipment in self.instance.shipments:
            prizes = self.prize[ends := [shipment.pickup, shipment.delivery]]
            if np.isfinite(prizes).any() and not self._pinned[ends].any():
                self.prize[ends] = np.where(np.isfinite(prizes), prizes, 0)
        for number, route in self.begun.items():
            aboard, done = (
                list(route.on_board),
                [n for n in route.visits if n >= self.instance.depots],
            )
            self.carrier[aboard], self.demand[aboard] = number, 0
            self.carrier[done], self.prize[done] = -1, 0
        for shipment in self.instance.shipments if self.begun else ():
            if self.carrier[shipment.pickup] < 0 < self.carrier[shipment.delivery]:
                self.promised.append(shipment.delivery)
                self.prize[shipment.delivery] = math.inf if self._open[shipment.delivery] else 0


def _classes(values: Sequence[T]) -> tuple[list[T], NDArray[np.intp]]:
    """The distinct values, and which of them each entry is."""
    numbers: dict[T, int] = {}
    which = [numbers.setdefault(value, len(numbers)) for value in values]
    return list(numbers), np.array(which, dtype=np.intp)
