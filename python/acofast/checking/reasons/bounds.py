"""What keeps a vehicle from serving an order, whatever else its route holds."""

import math
from collections.abc import Callable

import numpy as np

from acofast.checking.gauge import ROUNDING_LOSS, Gauge, amount
from acofast.checking.tolerance import exceeds
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats

# A shortest-path search is quadratic. On larger maps a looser bound stands in.
_MOST_SEARCHED_POINTS = 2_000


class Bounds:
    """Breaks, setup, the gaps between windows and a shipment's other end are left out."""

    def __init__(self, gauge: Gauge) -> None:
        self._gauge, self._nodes = gauge, np.arange(len(gauge.instance.ids))
        self._under_way = {gauge.roster.type_of(number) for number in gauge.begun}
        self._known: dict[object, Floats] = {}

    def obstacle(self, vehicle_type: int, node: int) -> str:
        """The first rule that is sure to be broken, in words."""
        gauge, instance = self._gauge, self._gauge.instance
        kind, shipment = instance.fleet[vehicle_type], gauge.shipments.get(node)
        if lacking := instance.skills[node] - kind.skills:
            return f"it needs the skill {', '.join(sorted(lacking))}, which the vehicle lacks"
        goods = {"demand": instance.demand[node], "pickup": instance.pickup[node]}
        if shipment:
            goods["load"] = goods["pickup" if node == shipment.pickup else "demand"] + shipment.load
        for name, loads in goods.items():
            for dimension, (load, limit) in enumerate(zip(loads, kind.capacity, strict=True)):
                if exceeds(load, limit):
                    return (
                        f"its {name} of {gauge.load(load, dimension)} is more than the vehicle's "
                        f"capacity of {amount(limit)}"
                    )
        leaving = max(
            gauge.earliest(kind), -math.inf if vehicle_type in self._under_way else gauge.now
        )
        if exceeds(leaving, closes := gauge.last_leaving(kind)):
            lead = "it is already" if leaving == gauge.now else "the shift starts at"
            depot = f"{gauge.place(kind.start)} closes at {gauge.moment(closes)}"
            return f"{lead} {gauge.moment(leaving)}, after {depot}"
        return self._on_the_way(kind, node, leaving)

    def _on_the_way(self, kind: VehicleType, node: int, leaving: float) -> str:
        gauge, moment, span = self._gauge, self._gauge.moment, self._gauge.span
        out, back = (self._least(kind, node, outward, True) for outward in (True, False))
        if out == math.inf:
            return f"no road leads to it from {gauge.place(kind.start)}"
        if back == math.inf:
            return f"no road leads from it to {gauge.place(kind.end)}"
        released = gauge.instance.release[node] - gauge.origin
        held = f"its goods are released at {moment(released)}, " if released > leaving else ""
        # Goods that are released late might be fetched from a nearer depot.
        fetched = released + (out if kind.reload_at == (kind.start,) else 0)
        arrival = max(leaving + out, gauge.now, fetched)
        due, last = gauge.due[node], gauge.last_start[node]
        if exceeds(arrival, last):
            closes = moment(due) + (f", or {moment(last)} at the latest" if last > due else "")
            arrives = f"the earliest arrival is {moment(arrival)}"
            return f"{held}its window closes at {closes}, and {arrives}"
        stay = gauge.stays(kind)[0][node]
        opens = gauge.ready[kind.end] if kind.returns else -math.inf
        finish = max(max(arrival, gauge.ready[node]) + stay + back, opens)
        if exceeds(finish, latest := gauge.latest(kind)):
            by_shift = latest == kind.shift_end - gauge.origin
            limit = "the shift ends" if by_shift else f"{gauge.place(kind.end)} closes"
            ends = f"{moment(finish)}, and {limit} at {moment(latest)}"
            return f"{held}the earliest finish after serving it is {ends}"
        length = self._least(kind, node, True, False) + self._least(kind, node, False, False)
        duration = max(out + stay + back, finish - min(gauge.last_leaving(kind), last - out))
        for least, most, words, text in (
            (length, kind.max_distance, amount, "is at least {} long, over the distance limit"),
            (duration, kind.max_duration, span, "takes at least {}, over the duration limit"),
            (out + back, kind.max_driving, span, "takes at least {} of driving, over the limit"),
        ):
            if exceeds(least, most):
                return f"the trip {text.format(words(least))} of {words(most)}"
        return ""

    def _least(self, kind: VehicleType, node: int, outward: bool, timed: bool) -> float:
        """The length or (if `timed`) duration of the way from the start, or else to the end.

        No route beats it, although matrices and rounding can make a detour the faster way.
        """
        if kind.starts_anywhere if outward else not kind.returns:
            return 0.0
        depot = kind.start if outward else kind.end
        key = depot, outward, timed, self._gauge.pace(kind), kind.reloads > 0
        if key not in self._known:
            self._known[key] = self._ways(kind, depot, outward, timed)
        return float(self._known[key][node])

    def _legs(self, kind: VehicleType, node: int, outward: bool, timed: bool) -> Floats:
        ends = (node, self._nodes) if outward else (self._nodes, node)
        return self._gauge.legs(kind, ends[0], ends[1])[timed]

    def _ways(self, kind: VehicleType, depot: int, outward: bool, timed: bool) -> Floats:
        gauge, travel = self._gauge, self._gauge.instance.travel_for(kind)
        direct = self._legs(kind, depot, outward, timed)
        stays = gauge.stays(kind)[0] if timed else np.zeros_like(direct)
        speed = (travel.speed or 1) * kind.speed_factor
        loss = ROUNDING_LOSS[gauge.rounding] / (speed if timed else 1)
        first = 0 if kind.reloads else gauge.instance.depots
        by_matrix = travel.distances is not None or travel.durations is not None
        if by_matrix or (loss and len(direct) <= _MOST_SEARCHED_POINTS):
            return _shortest(direct, stays, first, lambda k: self._legs(kind, k, outward, timed))
        # Each visit on the way can save one leg's rounding, less the time spent there.
        savings = np.maximum(loss - stays[gauge.instance.depots :], 0).sum() + loss * kind.reloads
        return np.maximum(direct - 2 * loss - float(savings), 0)


def _shortest(direct: Floats, stays: Floats, first: int, legs: Callable[[int], Floats]) -> Floats:
    """Dijkstra's method. A way leads through the nodes from `first` on, and stays at each."""
    best = direct.copy()
    settled = np.zeros_like(best)
    settled[:first] = np.inf
    while True:
        node = int((best + settled).argmin())
        if best[node] + settled[node] == np.inf:
            return best
        settled[node] = np.inf
        np.minimum(best, best[node] + stays[node] + legs(node), out=best)
