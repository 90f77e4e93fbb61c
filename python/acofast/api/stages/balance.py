"""Shortens the longest route, by searching again under ever tighter limits on all routes."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from acofast.api.stages.margin import keeping_margins
from acofast.api.stages.searcher import Searcher, numbered
from acofast.api.stages.stage import Stage
from acofast.model.history import Balance
from acofast.model.plan import Plan, Route
from acofast.search.control.progress import Progress

# Shares of the budget: the cheapest plan until the first, then tries, and the rest to polish.
CHEAPEST_UNTIL = 0.4
_TRIES_UNTIL = 0.88
_ONE_TRY = 0.05
# Once the bisection is this narrow, relatively, any gain is tried for.
_NARROW = 0.005
_ANY_GAIN = 1e-4


class Measure(NamedTuple):
    """The field of `Scope` that caps it, a route's size, and the part that others could take."""

    limit: str
    size: Callable[[Route], float]
    work: Callable[[Route], float]


def _distance(route: Route) -> float:
    return route.distance


def _unwaiting(route: Route) -> float:
    return route.duration - sum(visit.wait for visit in route.visits)


MEASURES = {
    "stops": Measure("max_stops", len, len),
    "duration": Measure("max_duration", lambda route: route.duration, _unwaiting),
    "distance": Measure("max_distance", _distance, _distance),
}


def balanced(
    searcher: Searcher, cheapest: Plan, whole: Progress, measure: str
) -> tuple[Plan, Balance]:
    """The plan with the shortest longest route that `balance_cost` and `balance_fleet` allow."""
    balancer = _Balancer(searcher, cheapest, whole, measure)
    if cheapest.routes and whole.running():
        balancer.run()
    best, cheapest = balancer.best, balancer.cheapest
    return best, Balance(
        measure=measure,
        allowed=searcher.options.balance_cost,
        fleet=searcher.options.balance_fleet,
        cheapest=cheapest.cost,
        longest_before=balancer.longest(cheapest),
        longest=balancer.longest(best),
        vehicles_before=cheapest.vehicles,
    )


class _Balancer:
    def __init__(self, searcher: Searcher, cheapest: Plan, whole: Progress, measure: str) -> None:
        options = searcher.options
        # Under a cap only the cost counts: the scope says how many vehicles may drive.
        self._searcher = replace(searcher, options=replace(options, objective="distance"))
        self._saves_vehicles = options.objective == "vehicles"
        self._day = keeping_margins(searcher.instance, cheapest)
        self._orders = frozenset(stop.node for route in cheapest.routes for stop in route.stops)
        used = frozenset(route.number for route in cheapest.routes)
        vehicles = used if options.balance_fleet == "used" else None
        self._scope = replace(searcher.scope, orders=self._orders, vehicles=vehicles, change_cost=0)
        self._lost_prizes = cheapest.cost - math.fsum(route.cost for route in cheapest.routes)
        self._whole, self._measure, self._allowed = whole, MEASURES[measure], options.balance_cost
        self._counts = measure == "stops"
        self.best = self.cheapest = cheapest
        # What the last try found, if only its cost was wrong. The next try goes on from it.
        self._too_dear: Plan | None = None

    def longest(self, plan: Plan) -> float:
        return max(map(self._measure.size, plan.routes), default=0)

    def run(self) -> None:
        whole, plan = self._whole, self.best
        vehicles = len(self._scope.vehicles or ()) or sum(self._day.vehicle_counts)
        even = math.fsum(map(self._measure.work, plan.routes)) / min(vehicles, len(self._orders))
        failed, met, share = even, self.longest(plan), _ONE_TRY
        while whole.running() and whole.fraction < _TRIES_UNTIL:
            limit = self._between(failed, met)
            if limit <= 0 or (self._counts and limit < even):
                break
            end = min(whole.fraction + share, _TRIES_UNTIL + _ONE_TRY / 2)
            if self._meets(limit, end, settles=True):
                met = min(limit, self.longest(self.best))
                # A short try can fail where a later one succeeds.
                failed = min(failed, met * 0.98) if failed >= met else failed
            else:
                failed = limit
                # With nothing easier left to try, try harder.
                if self._between(failed, met) <= failed * (1 + _NARROW):
                    share *= 2
        while whole.running():
            self._meets(met, 1.0, settles=False)

    def _between(self, failed: float, met: float) -> float:
        if self._counts:
            return min(math.ceil((failed + met) / 2), met - 1)
        return (failed + met) / 2 if failed < met * (1 - _NARROW) else met * (1 - _ANY_GAIN)

    def _meets(self, limit: float, end: float, *, settles: bool) -> bool:
        """Search under `limit`. One that `settles` stops at the first plan that is cheap enough."""
        ceiling = self.cheapest.cost * (1 + self._allowed / 100)
        target = max(ceiling - self._lost_prizes, 0) if settles else None
        stage = Stage(self._whole, end, target=target, shown=self.best)
        cap: dict[str, Any] = {self._measure.limit: limit}
        searcher = replace(self._searcher, scope=replace(self._scope, **cap))
        start, self._too_dear = self._too_dear, None
        if start is None or not settles or self.longest(start) > limit:
            start = self.best
        found = searcher.search(self._day, numbered(start), stage)
        if self._orders.difference(*found.values()):
            return False
        plan = searcher.checked(found)
        if plan.cost > ceiling * (1 + 1e-12):
            self._too_dear = plan
            return False
        if self._rank(plan) < self._rank(self.best):
            self.best = plan
            adds_vehicles = self._saves_vehicles and plan.vehicles > self.cheapest.vehicles
            if plan.cost <= self.cheapest.cost * (1 + 1e-12) and not adds_vehicles:
                self.cheapest = plan
        return True

    def _rank(self, plan: Plan) -> tuple[float, float]:
        """Float dust in the longest route must not pay for a dearer plan."""
        return float(f"{self.longest(plan):.10g}"), plan.cost
