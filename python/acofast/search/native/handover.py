"""An instance as the engine's problem, and plans in both directions."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from acofast import _core
from acofast.model.instance import Instance
from acofast.search.native.columns import columns, stays, windows
from acofast.search.native.orders import Orders
from acofast.search.native.scope import WHOLE, Scope
from acofast.search.native.vehicles import Vehicles

# A plan as Rust states it: each route's group of vehicles and visits.
TypedRoutes = list[tuple[int, list[int]]]


class Handover:
    """Times are shifted to start at 0, so that a large offset costs no precision."""

    def __init__(
        self, instance: Instance, *, objective: str, rounding: str, scope: Scope = WHOLE
    ) -> None:
        orders = Orders(instance, scope)
        vehicles = Vehicles(orders)
        self.groups = vehicles.groups
        self._drivers: dict[int, int] = {}
        space = {"coords": instance.coords, "geographic": instance.geographic, "rounding": rounding}
        self.data: dict[str, object] = {
            "profiles": [vars(instance.travel_for(k)) | space for k in vehicles.profiles.values()],
            "objective": objective,
            "depots": instance.depots,
            "demand": orders.demand,
            **windows(orders),
            "stays": [stays(orders, kind) for kind in vehicles.stays.values()],
            "prize": orders.prize,
            "shipments": [vars(s) for s in instance.shipments if orders.carrier[s.pickup] >= 0],
            "columns": columns(orders),
            "fleet": [group.vehicle | {"count": group.count} for group in self.groups],
        }
        self.problem = _core.Problem(self.data)

    def typed(self, routes: Iterable[tuple[int, list[int]]]) -> TypedRoutes:
        """A start for the engine, from the visits of the vehicles in scope, less what has begun."""
        typed = []
        for number, visits in routes:
            index = next((i for i, group in enumerate(self.groups) if group.has(number)), None)
            if index is not None:
                typed.append((index, visits[len(self.groups[index].begun) :]))
                self._drivers.update(dict.fromkeys(visits, number))
        return typed

    def numbered(self, routes: TypedRoutes) -> dict[int, list[int]]:
        """Visits by vehicle number. A route stays with the vehicle that had most of it before."""
        plan = {s.numbers[0][0]: list(s.begun) for s in self.groups if s.begun}
        numbers = self._kept_numbers(routes)
        taken = set(numbers.values())
        free = [(n for n in chain(*group.numbers) if n not in taken) for group in self.groups]
        for index, (group, visits) in enumerate(routes):
            number = numbers.get(index) or next(free[group])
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
            if free and self.groups[routes[index][0]].has(number):
                numbers[index] = number
                taken.add(number)
        return numbers


def to_problem(instance: Instance, *, objective: str, rounding: str) -> _core.Problem:
    return Handover(instance, objective=objective, rounding=rounding).problem
