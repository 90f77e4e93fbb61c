"""A route as rows in the order driven, which every table and chart of a plan is made from."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from acofast.model import errands
from acofast.model.instance import Instance
from acofast.model.plan import Pause, Reload, Route, Stop

STOP, START, END, RELOAD, BREAK, REST = "stop", "start", "end", "reload", "break", "rest"
UNDELIVERED = errands.UNDELIVERED
# What really happened at a visit: its fields, keys and columns.
REPORTED = ("actual_arrival", "actual_departure", "outcome")
Load = tuple[float, ...]
Windows = tuple[tuple[float, float], ...]


class Goods(NamedTuple):
    """What comes off a vehicle and what goes on.

    At a shipment's end, `role` is pickup or delivery, and `partner` is the other end's node.
    """

    delivered: Load = ()
    collected: Load = ()
    shipment: str = ""
    role: str = ""
    partner: int | None = None


class Row(NamedTuple):
    """`label` counts customers from 1, or else is the `kind`. `load` is on board afterwards.

    A break has no `node`, nor has the start of a route that begins at its first stop. A break
    falls when `driven` of its leg is done; that is None once the vehicle has arrived.
    """

    kind: str
    label: str
    trip: int
    load: Load
    node: int | None = None
    name: str = ""
    arrival: float | None = None
    start: float | None = None
    departure: float | None = None
    windows: Windows = ()
    goods: Goods = Goods()
    late: float = 0.0
    setup: float = 0.0
    driven: float | None = None
    violations: tuple[str, ...] = ()
    outcome: str | None = None
    actual_arrival: float | None = None
    actual_departure: float | None = None
    # A break's `Pause.driven`, even once the vehicle has arrived.
    into_leg: float = 0.0

    @property
    def wait(self) -> float:
        return 0.0 if self.arrival is None or self.start is None else self.start - self.arrival

    @property
    def id(self) -> str:
        return "" if self.node is None else self.name

    @property
    def times(self) -> tuple[float | None, float | None, float | None]:
        return self.arrival, self.start, self.departure


class Timetable:
    """Makes the rows of an instance's routes, and tells which columns they need."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.collects = instance.states("pickup") or bool(instance.shipments)
        self.carries = self.collects or bool(instance.demand.any())
        self.reloads = any(kind.reloads for kind in instance.fleet)
        self.allows_lateness = instance.states("late_cost")
        self._ends: dict[int, Goods] = {}
        self._moments: dict[int, str] = {}
        self._ticks = 60 if "ss" in (instance.clock.pattern or "") else 1
        self._opening = float(instance.ready[0])
        self._nothing = nothing = (0.0,) * len(instance.load_names)
        for number, shipment in enumerate(instance.shipments, start=1):
            name, load = shipment.id or str(number), shipment.load
            self._ends[shipment.pickup] = Goods(nothing, load, name, "pickup", shipment.delivery)
            self._ends[shipment.delivery] = Goods(load, nothing, name, "delivery", shipment.pickup)

    def goods(self, node: int) -> Goods:
        off = self.instance.demand[node]
        if not self.collects:
            return Goods(tuple(off.tolist()), self._nothing)
        on = self.instance.pickup[node]
        if (end := self._ends.get(node)) is None:
            return Goods(tuple(off.tolist()), tuple(on.tolist()))
        off, on = off + end.delivered, on + end.collected
        return end._replace(delivered=tuple(off.tolist()), collected=tuple(on.tolist()))

    def windows(self, node: int) -> Windows:
        """When a customer's service may start; none if at any time."""
        ready, due = self.instance.ready.item(node), self.instance.due.item(node)
        if due == math.inf and ready <= self._opening:
            return self.instance.windows[node]
        return self.instance.windows[node] or ((ready, due),)

    def moment(self, time: float | None) -> str:
        """As the input wrote its own times; empty for none."""
        if time is None or math.isinf(time):
            return ""
        clock = self.instance.clock
        if clock.kind == "number":
            return clock.format(time)
        # A large day shows the same minutes or seconds again and again.
        tick = math.floor(time * self._ticks + 0.5)
        if (text := self._moments.get(tick)) is None:
            text = self._moments[tick] = clock.format(tick / self._ticks)
        return text

    def windows_text(self, spans: Windows) -> list[str]:
        ends = ((self.moment(ready), self.moment(due)) for ready, due in spans)
        return [f"{a} - {b}" if a and b else f"from {a}" if a else b and f"by {b}" for a, b in ends]

    def unplanned(self, node: int) -> Row:
        """An order that is on no route."""
        name, windows = self.instance.ids[node], self.windows(node)
        return Row(STOP, "", 0, (), node, name, windows=windows, goods=self.goods(node))

    def rows(self, route: Route) -> list[Row]:
        kind, ids = self.instance.fleet[route.vehicle_type], self.instance.ids
        first = Row(
            START, START, 1, route.load, departure=route.departure, goods=Goods((), route.load)
        )._replace(actual_departure=route.actual_departure)
        rows = [
            first if kind.starts_anywhere else first._replace(node=kind.start, name=ids[kind.start])
        ]
        pauses = defaultdict(list)
        for pause in route.breaks:
            pauses[pause.after].append(pause)
        visits, stops = route.visits, 0
        for done, visit in enumerate(visits):
            rows += self._breaks(route, pauses.get(done, []), rows[-1], visit.arrival)
            stops += isinstance(visit, Stop)
            rows.append(self._visit(visit, stops, rows[-1]))
        rows += self._breaks(route, pauses.get(len(visits), []), rows[-1], route.finish)
        if returns(self.instance, route):
            trip, load = rows[-1].trip, rows[-1].load
            last = Row(END, END, trip, load, kind.end, ids[kind.end], route.finish)
            rows.append(last._replace(goods=Goods(load, ()), actual_arrival=route.actual_arrival))
        return rows

    def undelivered(self, route: Route) -> list[Row]:
        """A row for each order whose goods it carries and does not deliver."""
        return [
            Row(
                UNDELIVERED, UNDELIVERED, trip, (), node, errands.Errand(UNDELIVERED, name, trip).id
            )
            for node, name, trip in route.undelivered
        ]

    def _visit(self, visit: Stop | Reload, place: int, previous: Row) -> Row:
        shared = visit.load, visit.node, visit.id, visit.arrival, visit.start, visit.departure
        if isinstance(visit, Reload):
            goods = Goods(previous.load, visit.load)
            return Row(RELOAD, RELOAD, previous.trip + 1, *shared, goods=goods, **_reported(visit))
        return Row(
            STOP,
            str(place),
            visit.trip,
            *shared,
            windows=self.windows(visit.node),
            goods=self.goods(visit.node),
            late=visit.late,
            setup=visit.setup,
            violations=visit.violations,
            **_reported(visit),
        )

    def _breaks(
        self, route: Route, pauses: list[Pause], previous: Row, arrival: float
    ) -> Iterator[Row]:
        planned = self.instance.fleet[route.vehicle_type].breaks
        for pause in pauses:
            own = None if pause.index is None else planned[pause.index]
            kind = REST if own is None else BREAK
            yield Row(
                kind,
                kind,
                previous.trip,
                previous.load,
                name=own.id if own else "",
                start=pause.start,
                departure=pause.end,
                windows=own.windows if own else (),
                driven=None if pause.driven and pause.end > arrival + 1e-6 else pause.driven,
                into_leg=pause.driven,
            )


def _reported(visit: Stop | Reload) -> dict[str, Any]:
    if visit.outcome is None and visit.actual_arrival is None:
        return {}
    return {name: getattr(visit, name) for name in REPORTED}


def returns(instance: Instance, route: Route) -> bool:
    """Whether it ends at a depot."""
    return instance.fleet[route.vehicle_type].returns and not route.broken


def path_of(instance: Instance, route: Route) -> list[int]:
    """The nodes a vehicle passes, depots included."""
    kind = instance.fleet[route.vehicle_type]
    return [
        *[kind.start] * (not kind.starts_anywhere),
        *route,
        *[kind.end] * returns(instance, route),
    ]


def own_violations(route: Route) -> list[str]:
    """Those that are about the route as a whole, and about none of its stops."""
    at_stops = {violation for stop in route.stops for violation in stop.violations}
    return [violation for violation in route.violations if violation not in at_stops]


def peak_load(route: Route) -> Load:
    """The most on board at any time, in each dimension."""
    loads = (visit.load for visits in (route.stops, route.reloads) for visit in visits)
    return tuple(map(max, zip(route.load, *loads, strict=True)))


def figure(value: float) -> str:
    """A load or a prize in full, without the dust that sums of floats gather."""
    return f"{value:.12g}"
