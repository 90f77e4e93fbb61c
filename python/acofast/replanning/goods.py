"""Follows the goods that were not delivered as planned, and restates their orders to suit.

Goods on a broken vehicle become a shipment from there. Goods that come back are released at the
depot when they arrive. The rest stay on board, where only their own vehicle can deliver them.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from acofast.model.begun import Begun, Spare
from acofast.model.errands import FAILED, FETCH, FETCH_RETURN, Errand
from acofast.model.instance import Floats, Instance
from acofast.model.roster import Roster
from acofast.model.shipment import Shipment
from acofast.replanning.places import Place, with_errands
from acofast.replanning.track import ARRIVAL, DEPARTURE, Call, Track


class Ride(NamedTuple):
    """A trip that has an order's goods and does not deliver them. `ends` is its last call."""

    track: Track
    trip: int
    ends: Call

    @property
    def stops_at(self) -> float:
        """A broken vehicle can be unloaded while its driver finishes a break."""
        is_stranded = self.ends is self.track.calls[-1] and self.track.is_broken
        return (self.track.calls[-2] if is_stranded else self.ends).times[ARRIVAL]


@dataclass
class Whereabouts:
    """Where an order's goods are taken from: its `demand` from a depot, and `load` from a node."""

    demand: Floats
    source: int | None
    load: Floats
    release: float = -math.inf


class Restatement:
    """`day` is the instance with its errands. It has no vehicle under way yet.

    By vehicle number, `tied` has the orders that only it can serve, and `spares` its other goods.
    With `terms.stock`, the `reissued` orders are loaded again although their goods are on board.
    """

    def __init__(
        self, stated: Instance, tracks: list[Track], terms: Begun, reissued: Collection[str] = ()
    ) -> None:
        self._stated, self._tracks, self._terms = stated, tracks, terms
        self._reissued, self._roster = reissued, Roster(stated)
        self._nodes = {name: node for node, name in enumerate(stated.ids)}
        self._calls = {call.id: (track, call) for track in tracks for call in track.calls}
        self._shipments = {end: s for s in stated.shipments for end in (s.pickup, s.delivery)}
        self._errands: dict[Errand, Place] = {}
        self._breakdowns: dict[int, Place] = {}
        # What a node loads that is carried to its trip's end, and each errand's setup.
        self._pickups: dict[int, Floats] = defaultdict(lambda: np.zeros(len(stated.load_names)))
        self._setups: dict[int, float] = {}
        self._goods: dict[int, Whereabouts] = {}
        self._withdrawn: set[int] = set()
        self.tied: dict[int, set[int]] = defaultdict(set)
        self.spares: dict[int, list[Spare]] = defaultdict(list)
        for track in tracks:
            self._add_past_errands(track)
        for node, rides in self._rides().items():
            for ride in sorted(rides, key=lambda ride: ride.stops_at):
                self._follow(node, ride)
        for track in tracks:
            if track.is_broken:
                self._add_returns(track)
        self.day = self._restated()

    def _add(self, errand: Errand, place: Place) -> int:
        self._errands.setdefault(errand, place)
        return len(self._stated.ids) + list(self._errands).index(errand)

    def _add_past_errands(self, track: Track) -> None:
        day = self._stated
        place = Place(day.fleet[self._roster.type_of(track.number) or 0].start)
        for call in track.calls:
            errand = None if call.id in self._nodes else call.errand
            name = errand.subject if errand and errand.kind == FAILED else call.id
            if name in self._nodes:
                place = Place(self._nodes[name])
            elif errand and errand.point and day.coords is not None:
                place = Place.at(day, errand.point)
            elif errand and errand.source:
                place = self._breakdown_of(errand.source) or place
            if errand and (errand.is_position or name in self._nodes):
                self._add(errand, place)
        if track.is_broken:
            self._breakdowns[track.number] = place

    def _breakdown_of(self, label: str) -> Place | None:
        """A vehicle may break down at the place of another, whose track may come later."""
        for track in self._tracks:
            if track.vehicle == label and track.is_broken and track.number not in self._breakdowns:
                self._breakdowns[track.number] = Place(0)
                self._add_past_errands(track)
            if track.vehicle == label:
                return self._breakdowns.get(track.number)
        return None

    def _rides(self) -> dict[int, list[Ride]]:
        rides = defaultdict(list)
        for track in self._tracks:
            trips = track.trips(self._stated)
            visits = set(zip((call.id for call in track.calls), trips, strict=True))
            undelivered = track.undelivered | set(self._picked_up(track, trips))
            for name, trip in sorted(undelivered - visits):
                if self._nodes.get(name, 0) >= self._stated.depots and trip <= trips[-1]:
                    ends = trips.index(trip + 1) if trip < trips[-1] else -1
                    rides[self._nodes[name]].append(Ride(track, trip, track.calls[ends]))
        return rides

    def _picked_up(self, track: Track, trips: list[int]) -> Iterator[tuple[str, int]]:
        """The deliveries whose pickup has begun."""
        for before, call, trip in zip(track.calls, track.calls[1:], trips[1:], strict=False):
            node = self._nodes.get(call.id)
            shipment = self._shipments.get(-1 if node is None else node)
            if shipment and shipment.pickup == node and before.times[DEPARTURE] < self._terms.now:
                yield self._stated.ids[shipment.delivery], trip

    def _follow(self, node: int, ride: Ride) -> None:
        track, goods = ride.track, self._goods.get(node) or self._as_stated(node)
        kind = self._stated.fleet[self._roster.type_of(track.number) or 0]
        is_last = ride.ends is track.calls[-1]
        before = track.calls[next(k for k, call in enumerate(track.calls) if call is ride.ends) - 1]
        is_stranded = is_last and track.is_broken
        is_back = before.times[DEPARTURE] < self._terms.now and (kind.returns or not is_last)
        shipment = self._shipments.get(node)
        is_picked = goods.source is not None and self._is_on(goods.source, track)
        # The depot has no stock of what one customer sends to another.
        is_stocked = self._terms.stock and not (
            shipment and shipment.delivery == node and is_picked
        )
        is_planned = (name := self._stated.ids[node]) in self._calls or name in self._reissued
        if not (is_stranded or is_back or (is_stocked and is_planned)):
            self.tied[track.number].add(node)
            return
        self._goods[node], on_board = goods, goods.demand
        self.spares[track.number].append(Spare(node, ride.trip, tuple(on_board.tolist())))
        if is_picked and goods.source is not None:
            self._pickups[goods.source] += goods.load
            on_board, goods.source = on_board + goods.load, None
        fetch, goods.demand = Errand(FETCH, self._stated.ids[node], source=track.vehicle), on_board
        if is_stocked and fetch.id not in self._calls:
            return
        if not is_stranded:
            goods.release = ride.ends.times[ARRIVAL]
        elif goods.source is not None or (shipment and shipment.pickup == node):
            # An order is an end of one shipment at most.
            self._withdrawn.add(node)
        else:
            goods.demand, goods.load, goods.source = (
                0 * on_board,
                on_board,
                self._fetch(fetch, track),
            )

    def _as_stated(self, node: int) -> Whereabouts:
        demand, shipment = self._stated.demand[node], self._shipments.get(node)
        if shipment and shipment.delivery == node:
            return Whereabouts(demand, shipment.pickup, np.array(shipment.load))
        return Whereabouts(demand, None, 0 * demand)

    def _id(self, node: int) -> str:
        ids = self._stated.ids
        return ids[node] if node < len(ids) else list(self._errands)[node - len(ids)].id

    def _is_on(self, node: int, track: Track) -> bool:
        """Whether the track has begun a visit to the node."""
        name = self._id(node)
        pairs = zip(track.calls, track.calls[1:], strict=False)
        return any(
            call.id == name and before.times[DEPARTURE] < self._terms.now for before, call in pairs
        )

    def _fetch(self, errand: Errand, broken: Track) -> int:
        """Moving all the goods takes as long as a reload of the broken vehicle."""
        node = self._add(errand, self._breakdowns[broken.number])
        self._setups[node] = self._stated.fleet[
            self._roster.type_of(broken.number) or 0
        ].reload_time
        return node

    def _add_returns(self, track: Track) -> None:
        """What it has collected on its last trip must still reach a depot."""
        trips = track.trips(self._stated)
        for call in (
            call for call, trip in zip(track.calls, trips, strict=True) if trip == trips[-1]
        ):
            errand = None if call.id in self._nodes else call.errand
            name = errand.subject if errand and errand.kind == FETCH_RETURN else call.id
            if name in self._nodes and (load := self._stated.pickup[self._nodes[name]]).any():
                fetch = Errand(FETCH_RETURN, name, source=track.vehicle)
                self._pickups[self._fetch(fetch, track)] += load

    def _restated(self) -> Instance:
        stated, size = self._stated, len(self._stated.ids)
        if not (self._errands or self._goods):
            return stated.replace(begun=self._terms)
        given = with_errands(stated, self._errands)
        for node, load in self._pickups.items():
            _column(given, "pickup", 0.0, wide=True)[node] += load
        for node, time in self._setups.items():
            _column(given, "setup", 0.0)[node] = time
        shipments = [s for s in stated.shipments if s.delivery not in self._goods]
        for node, goods in self._goods.items():
            release = _column(given, "release", -math.inf)
            given["demand"][node], release[node] = goods.demand, max(release[node], goods.release)
            own = self._shipments.get(node)
            own = own if own and own.delivery == node else None
            if own and own.pickup != goods.source:
                self._limit_ride(given, own)
            if own and own.pickup == goods.source:
                shipments.append(own)
            elif goods.source is not None:
                name = own.id if own and own.id else f"for {stated.ids[node]}"
                shipments.append(Shipment(goods.source, node, goods.load, id=name))
        self._wait_after_failures(given)
        errands = dict(enumerate(self._errands, start=size))
        withdrawn = frozenset(node for node in self._withdrawn if not self._is_done(node))
        begun = replace(self._terms, errands=errands, withdrawn=withdrawn, stated=stated)
        given.update(shipments=shipments, begun=begun, strict=False)
        return Instance(**given)

    def _is_done(self, node: int) -> bool:
        return any(self._is_on(node, track) for track in self._tracks)

    def _limit_ride(self, given: dict[str, Any], shipment: Shipment) -> None:
        """A ride that is interrupted must still end in time."""
        node, (_, pickup) = shipment.delivery, self._calls[self._stated.ids[shipment.pickup]]
        ends = pickup.times[DEPARTURE] + shipment.max_ride
        if ends < given["ready"][node]:
            self._withdrawn.add(node)
        elif ends < self._stated.last_start[node]:
            if "max_late" in given or "late_cost" in given:
                _column(given, "max_late", math.inf)[node] = max(ends - given["due"][node], 0)
            given["due"][node] = min(given["due"][node], ends)

    def _wait_after_failures(self, given: dict[str, Any]) -> None:
        for errand in (errand for errand in self._errands if errand.kind == FAILED):
            node, (_, call) = self._nodes[errand.subject], self._calls[errand.id]
            again = call.times[ARRIVAL] + self._terms.retry_after
            if again > given["due"][node] or again == math.inf:
                self._withdrawn.add(node)
            elif again > given["ready"][node]:
                given["ready"][node] = again


def _column(given: dict[str, Any], name: str, default: float, *, wide: bool = False) -> Floats:
    """The argument, which is made if no order states it."""
    if name not in given:
        given[name] = np.full(given["demand"].shape if wide else len(given["ids"]), default)
    column: Floats = given[name]
    return column
