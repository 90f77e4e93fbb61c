"""The plan that a search starts from: what has begun, what is pinned, and the price of a change."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from acofast import checking
from acofast.api.judging import PlanLike, loaded, routes_in
from acofast.api.options import SolveOptions
from acofast.api.result import Result
from acofast.files.faults import brief, some
from acofast.formats.plans import outline
from acofast.formats.plans.stored import StoredPlan, vehicle_number
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.model.roster import Roster
from acofast.replanning.comparing import changes
from acofast.replanning.news import News
from acofast.replanning.resuming import Resumption
from acofast.search.native import Scope

# The costs that grow with every order. A change is priced at their mean.
_RUNNING_COSTS = ("distance", "duration", "driving", "service", "legs")


class Start:
    """`instance` is the day as it stands, `routes` start the search, and `scope` holds it near.

    `keywords` are those of `solve`.
    """

    def __init__(
        self,
        instance: Instance,
        initial: PlanLike,
        options: SolveOptions,
        keywords: Mapping[str, Any],
    ) -> None:
        self.instance, self.scope, self._options = instance, Scope(), options
        self._earlier = earlier = loaded(instance, initial)
        self.routes = routes_in(earlier)
        self._resumption: Resumption | None = None
        self._before: outline.Outline | None = None
        own_pins = earlier.pinned if isinstance(earlier, Plan | StoredPlan) else frozenset()
        if keywords["now"] is not None:
            self._resume(News.given(instance, keywords))
        if keywords["now"] is not None or own_pins or keywords["pinned"] or options.change_cost:
            self._before = self._before or _outline(instance, self._timed(earlier))
            self._keep_near(own_pins, keywords["pinned"])

    def _terms(self) -> dict[str, Any]:
        return {name: getattr(self._options, name) for name in ("rounding", "margin", "depart")}

    def _timed(self, earlier: checking.Routes | StoredPlan) -> Plan | StoredPlan:
        if isinstance(earlier, Plan | StoredPlan):
            return earlier
        return checking.check(self.instance, earlier, **self._terms())

    def _resume(self, news: News) -> None:
        earlier = self._timed(self._earlier)
        terms = earlier.terms if isinstance(earlier, StoredPlan) else {}
        self._resumption = Resumption(self.instance, earlier, news.now, self._terms() | terms)
        self._before = _outline(self.instance, earlier)
        self._resumption.hear(news)
        self.instance, self.routes = self._resumption.day(), self._resumption.routes

    def _keep_near(self, own_pins: frozenset[str], pins: object) -> None:
        day = self.instance
        routes = dict(checking.starting_routes(day, self.routes))
        usual = {
            node: number for number, nodes in routes.items() for node in nodes if node >= day.depots
        }
        pinned = own_pins | _pinned_ids(day, pins, routes)
        kept = tuple(node for node in usual if day.ids[node] in pinned)
        if loose := sorted(pinned.intersection(day.ids).difference(day.ids[node] for node in kept)):
            note = f"Warning: {some(loose)} cannot stay where the plan has it, and is not pinned."
            self.instance = day.replace(notes=[*day.notes, note])
        if (price := self._options.change_cost) is None:
            costs = checking.check(day, routes, rounding=self._options.rounding).costs
            price = math.fsum(costs.get(part, 0) for part in _RUNNING_COSTS) / max(len(usual), 1)
        self.scope = Scope(usual=usual, change_cost=price, pinned=kept)

    @property
    def may_reissue(self) -> bool:
        """Whether goods that are on board may be loaded again for another vehicle."""
        begun = self.instance.begun
        return bool(self._resumption and begun and begun.stock and _on_board(self.instance))

    def reissue(self, routes: Mapping[int, list[int]]) -> None:
        """Let the depot supply the orders that their own vehicles do not serve in `routes`."""
        assert self._resumption is not None
        stuck = _on_board(self.instance).difference(*routes.values())
        ids = self.instance.ids
        self._resumption.reissue({ids[node] for node in stuck})
        self.instance = self._resumption.day().replace(notes=self.instance.notes)
        self.routes = {number: [ids[node] for node in nodes] for number, nodes in routes.items()}

    def compared(self, result: Result) -> Result:
        """With what has changed, if the search was to keep near its start."""
        if self._before is None:
            return result
        day, plan = result.instance, result.plan
        pinned = frozenset(day.ids[node] for node in self.scope.pinned)
        if lost := [order.id for order in plan.unserved if order.id in pinned]:
            note = f"Warning: {some(lost)} is pinned where it breaks a rule, and so is left out."
            day = day.replace(notes=[*day.notes, note])
        found = changes(self._before, outline.of_plan(plan, day.clock))
        return replace(result, instance=day, plan=replace(plan, changes=found, pinned=pinned))


def _on_board(day: Instance) -> set[int]:
    return (
        set[int]().union(*(route.on_board for route in day.begun.routes.values()))
        if day.begun
        else set()
    )


def _outline(day: Instance, plan: Plan | StoredPlan) -> outline.Outline:
    if isinstance(plan, Plan):
        return outline.of_plan(plan, day.clock)
    return outline.of_stored(plan, day)


def _pinned_ids(day: Instance, pins: object, routes: Mapping[int, list[int]]) -> set[str]:
    """A vehicle stands for all its orders."""
    if isinstance(pins, str) or not isinstance(pins, Iterable):
        pins = [] if pins is None else [pins]
    orders, roster, ids = set(day.ids[day.depots :]), Roster(day), set()
    for name in map(str, pins):
        if name in orders:
            ids.add(name)
        elif route := routes.get(vehicle_number(day, roster, name.removeprefix("Vehicle "))):
            ids.update(day.ids[node] for node in route if node >= day.depots)
        else:
            raise InputError(f"pinned: the plan has no order or vehicle {brief(name)!r}.")
    return ids
