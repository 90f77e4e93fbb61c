"""An instance as the engine's problem, and plans in both directions."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from acofast import _core
from acofast.model.instance import Instance
from acofast.search.native.orders import Orders
from acofast.search.native.scope import WHOLE, Scope
from acofast.search.native.squads import form_squads
from acofast.search.native.working_day import WorkingDay, needs_rules, travel

# A plan as Rust states it: each route's squad and visits.
TypedRoutes = list[tuple[int, list[int]]]


class Handover:
    """Times are shifted to start at 0, so that a large offset costs no precision."""

    def __init__(
        self, instance: Instance, *, objective: str, rounding: str, scope: Scope = WHOLE
    ) -> None:
        orders = Orders(instance, scope)
        day = WorkingDay(orders, rounding) if needs_rules(instance) else None
        self._squads = form_squads(orders, day)
        self._drivers: dict[int, int] = {}
        base = instance.travel_for(instance.fleet[0])
        self.data: dict[str, object] = {
            "travel": travel(instance, base, rounding),
            "objective": objective,
            "depots": instance.depots,
            "demand": orders.demand,
            "ready": np.maximum(instance.ready - orders.origin, 0),
            "due": instance.last_start - orders.origin,
            "service": instance.service,
            "prize": orders.prize,
            "fleet": [squad.vehicle | {"count": squad.count} for squad in self._squads],
            "begun": [squad.begun for squad in self._squads],
            "rules": day and day.rules(),
        }
        self.problem = _core.Problem(self.data)

    def typed(self, routes: Iterable[tuple[int, list[int]]]) -> TypedRoutes:
        """A start for the engine, from the visits of the vehicles in scope, less what has begun."""
        typed = []
        for number, visits in routes:
            index = next((i for i, squad in enumerate(self._squads) if squad.has(number)), None)
            if index is not None:
                typed.append((index, visits[len(self._squads[index].begun) :]))
                self._drivers.update(dict.fromkeys(visits, number))
        return typed

    def numbered(self, routes: TypedRoutes) -> dict[int, list[int]]:
        """Visits by vehicle number. A route stays with the vehicle that had most of it before."""
        plan = {s.numbers[0][0]: list(s.begun) for s in self._squads if s.begun}
        numbers = self._kept_numbers(routes)
        taken = set(numbers.values())
        free = [(n for n in chain(*squad.numbers) if n not in taken) for squad in self._squads]
        for index, (squad, visits) in enumerate(routes):
            number = numbers.get(index) or next(free[squad])
            plan[number] = plan.get(number, []) + visits
        return dict(sorted(plan.items()))

    def _kept_numbers(self, routes: TypedRoutes) -> dict[int, int]:
        if not self._drivers:
            return {}
        shared = Counter(
            (index, self._drivers[node])
            for index, (_, visits) in enumerate(routes)
            for node in visits
            if node in self._drivers
        )
        numbers: dict[int, int] = {}
        taken = set()
        for (index, number), _ in shared.most_common():
            free = index not in numbers and number not in taken
            if free and self._squads[routes[index][0]].has(number):
                numbers[index] = number
                taken.add(number)
        return numbers


def to_problem(instance: Instance, *, objective: str, rounding: str) -> _core.Problem:
    return Handover(instance, objective=objective, rounding=rounding).problem
