"""All about a route that does not depend on its timetable."""

import math

import numpy as np

from acofast.checking.gauge import Gauge, Nodes
from acofast.model.begun import Spare
from acofast.model.instance import Floats
from acofast.model.shipment import Shipment


class Itinerary:
    """Point 0 is the departure, then come the `visits`, and the last point is the finish.

    Lists have an entry for each point, and a leg is listed at the point it leads to. A route that
    starts anywhere, or does not return, has a leg of no length there. `gaps` are the legs without
    a road, and each of the `trips` runs from its depot to its last stop. The first `done` visits
    have begun, and only the points `ahead` can still be changed.
    """

    def __init__(self, gauge: Gauge, number: int, vehicle_type: int, visits: list[int]) -> None:
        instance = gauge.instance
        self.gauge, self.number, self.vehicle_type = gauge, number, vehicle_type
        self.label, self.begun = gauge.roster.label(number), gauge.begun.get(number)
        kind = instance.fleet[vehicle_type]
        self.kind = kind = self.begun.vehicle(kind) if self.begun else kind
        self.visits, self.done, self.is_over = self._with_past(visits)
        self.path = [kind.start, *self.visits, kind.end]
        self.nodes = nodes = np.array(self.path)
        self.end = len(self.path) - 1
        self.ahead = range(self.done + 1 if self.done else 0, self.end + 1)
        self.stops, self.reloads, self.trips = self.visits, [], [range(self.end)]
        if gauge.has_reloads:
            self.stops = [node for node in self.visits if node >= instance.depots]
            self.reloads = [k for k, node in enumerate(self.visits, 1) if node < instance.depots]
            self.trips = list(map(range, [0, *self.reloads], [*self.reloads, self.end]))
        self._measure_legs(nodes)
        self._measure_stays(nodes)
        self.shipments, self.undelivered = self._shipments(), self._undelivered()
        self.loads: list[tuple[float, ...]] = []
        for trip in self.trips:
            self.loads += map(tuple, self._loads_on(trip).tolist())

    def _with_past(self, visits: list[int]) -> tuple[list[int], int, bool]:
        """The visits, how many of them have begun, and whether the route ends with those."""
        if self.begun is None:
            return visits, 0, False
        past = list(self.begun.visits)
        # A vehicle that is back at its depot and does not go out again has finished there.
        if self.kind.returns and past[-1:] == [self.kind.end] and visits in (past, past[:-1]):
            return past[:-1], len(past) - 1, True
        if visits[: len(past)] != past:
            return visits, 0, False
        return visits, len(past), visits == past and (self.begun.closed or not self.kind.returns)

    def _measure_legs(self, nodes: Nodes) -> None:
        kind = self.kind
        first, last = int(kind.starts_anywhere), self.end - (not kind.returns)
        origins, targets = nodes[first:last], nodes[first + 1 : last + 1]
        lengths, durations = self.gauge.legs(kind, origins, targets)
        before, after = [0.0] * (first + 1), [0.0] * (self.end - last)
        self.lengths: list[float] = before + lengths.tolist() + after
        self.drives: list[float] = before + durations.tolist() + after
        self.gaps = []
        if math.inf in self.lengths:
            self.gaps = [k for k, length in enumerate(self.lengths) if length == math.inf]
        for gap in self.gaps:
            self.lengths[gap] = self.drives[gap] = 0.0
        self.distance, self.driving = math.fsum(self.lengths), math.fsum(self.drives)
        self.leg_costs = 0.0
        if (costs := self.gauge.instance.travel_for(kind).costs) is not None:
            self.leg_costs = math.fsum(costs[origins, targets][np.isfinite(lengths)].tolist())

    def _measure_stays(self, nodes: Nodes) -> None:
        service, setup = self.gauge.stays(self.kind)
        stays = service[nodes]
        self.setups = [0.0] * len(nodes)
        if setup is not None:
            places = self.gauge.instance.places[nodes]
            moved = np.append(False, places[1:] != places[:-1])
            moved[1] |= self.kind.starts_anywhere
            self.setups = (setup[nodes] * moved).tolist()
            stays = stays + self.setups
        self.stays: list[float] = stays.tolist()
        self.serving = math.fsum(self.stays)
        for point in self.reloads:
            self.stays[point] = self.kind.reload_time

    def _shipments(self) -> dict[Shipment, tuple[int | None, int | None]]:
        """The points of each one's pickup and delivery, where the route has them."""
        by_end = self.gauge.shipments
        if not by_end:
            return {}
        points = {node: k for k, node in reversed(list(enumerate(self.path))) if node in by_end}
        met = (by_end[node] for node in reversed(points))
        return {each: (points.get(each.pickup), points.get(each.delivery)) for each in met}

    @property
    def present_trip(self) -> range:
        """The points of the trip that the last begun visit lies on, from its depot on."""
        return next(trip for trip in self.trips if self.done in trip)

    def _loads_on(self, trip: range) -> Floats:
        """The load on leaving each of its points. A depot takes all that is on board."""
        instance, nodes = self.gauge.instance, self.nodes
        # Summed from the back, starting with a depot's zeros, so that exactly nothing is left.
        on_board = instance.demand.take(nodes[trip.stop : trip.start : -1], 0).cumsum(0)[::-1]
        if "pickup" in self.gauge.uses:
            on_board[1:] += instance.pickup[nodes[trip.start + 1 : trip.stop]].cumsum(0)
        for shipment, (pickup, delivery) in self.shipments.items():
            if pickup is not None and pickup in trip:
                until = trip.stop if delivery is None or delivery < pickup else delivery
                on_board[pickup - trip.start : until - trip.start] += shipment.load
        for spare in self.undelivered:
            if self.trips[spare.trip - 1] == trip:
                on_board += spare.load
        return on_board

    def _undelivered(self) -> list[Spare]:
        """The goods that stay on board to the end of their trip."""
        if not (self.done and self.begun):
            return []
        trip, demand = self.present_trip, self.gauge.instance.demand
        left = sorted(self.begun.on_board.difference(self.path[trip.start : trip.stop]))
        number = self.trips.index(trip) + 1
        return [*self.begun.spares, *(Spare(n, number, tuple(demand[n].tolist())) for n in left)]
