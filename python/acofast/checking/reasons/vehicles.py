"""What keeps an order off all of a plan's vehicles, wherever in their routes it might go."""

from bisect import bisect_left
from functools import cache

import numpy as np

from acofast.checking.gauge import Gauge
from acofast.checking.reasons.trials import Job
from acofast.checking.tolerance import lenient
from acofast.checking.tour import Tour
from acofast.model.instance import Floats


class Vehicles:
    def __init__(self, gauge: Gauge, tours: list[Tour]) -> None:
        self._gauge, self._tours = gauge, sorted(tours, key=lambda tour: tour.number)
        self._numbers = [tour.number for tour in self._tours]
        self._room = np.array([_room(tour) for tour in self._tours])
        self._takers, self._in_words = cache(self._takers_of), cache(self._goods_in_words)

    def none_unused(self, node: int) -> str:
        """In words, if every vehicle that may take the order is in use."""
        instance = self._gauge.instance
        count, unused, _ = self._takers(instance.skills[node], instance.fixed_vehicle[node])
        if unused or not count:
            return ""
        if count == 1:
            return "the 1 vehicle that may take it is in use"
        return f"all {count} vehicles that may take it are in use"

    def no_route(self, job: Job) -> str:
        """In words, if no route may take the job or has room for it."""
        gauge, instance = self._gauge, self._gauge.instance
        for node in job if self._tours and job[0] not in gauge.carriers else ():
            skills, owner = instance.skills[node], instance.fixed_vehicle[node]
            room = self._takers(skills, owner)[2]
            if owner and not len(room):
                return f"it is fixed to vehicle {owner}, which has no route that may take it"
            if skills and not len(room):
                return f"no vehicle in use has the skill {', '.join(sorted(skills))}"
            load = gauge.shipments[node].load if len(job) > 1 else (0.0,) * len(instance.load_names)
            goods = (*instance.demand[node].tolist(), *instance.pickup[node].tolist(), *load)
            if any(goods) and not (room >= goods).all(axis=1).any():
                route = "no route that may take it" if skills or owner else "no route"
                return f"{route} has room left for its {self._in_words(goods)}"
        return ""

    def _takers_of(self, skills: frozenset[str], owner: str) -> tuple[int, bool, Floats]:
        """How many vehicles may take such an order, whether one is unused, and the others' room."""
        fleet, roster = self._gauge.instance.fleet, self._gauge.roster
        runs = roster.ranges_for(owner) if owner else map(roster.numbers_of_type, range(len(fleet)))
        count, used = 0, list[int]()
        for run in runs:
            if skills <= fleet[roster.type_of(run.start) or 0].skills:
                count += len(run)
                used += range(*(bisect_left(self._numbers, n) for n in (run.start, run.stop)))
        return count, len({self._numbers[k] for k in used}) < count, self._room[used]

    def _goods_in_words(self, goods: tuple[float, ...]) -> str:
        loads = zip(("demand", "pickup", "load"), np.reshape(goods, (3, -1)).tolist(), strict=True)
        return " and its ".join(
            f"{name} of {' and '.join(map(self._gauge.load, load, range(len(load))))}"
            for name, load in loads
            if any(load)
        )


def _room(tour: Tour) -> Floats:
    """The most that it might take: from a depot, to a depot, and between two stops.

    A vehicle that may reload again, or is under way, counts as empty: a trial says more of it.
    """
    as_empty = tour.done or len(tour.reloads) < tour.kind.reloads
    loads = np.zeros_like(tour.loads) if as_empty else np.array(tour.loads)
    firsts, lasts = zip(*((trip[0], trip[-1]) for trip in tour.trips), strict=True)
    least = [some.min(axis=0) for some in (loads[list(firsts)], loads[list(lasts)], loads)]
    return np.ravel(np.maximum(lenient(np.array(tour.kind.capacity)) - least, 0))
