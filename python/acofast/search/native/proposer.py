"""The engine's slots for the orders that a plan leaves out, by vehicle number."""

from bisect import bisect_left
from itertools import chain

from acofast import _core
from acofast.model.instance import Instance
from acofast.search.native.handover import Handover


class Proposer:
    """What `checking.Proposer` asks for. `routes` may break any rule."""

    def __init__(self, instance: Instance, rounding: str, routes: dict[int, list[int]]) -> None:
        handover, used = Handover(instance, objective="distance", rounding=rounding), sorted(routes)
        self._vehicles: list[tuple[int, tuple[int, ...]]] = []
        typed = []
        for index, group in enumerate(handover.groups):
            runs = (
                used[bisect_left(used, r.start) : bisect_left(used, r.stop)] for r in group.numbers
            )
            unused = next(([n] for n in chain(*group.numbers) if n not in routes), [])
            for number in chain(*runs, () if group.begun else unused):
                self._vehicles.append((number, group.begun))
                typed.append((index, routes.get(number, [])[len(group.begun) :]))
        self._native = _core.Proposer(handover.problem, typed)

    def fits_alone(self, job: tuple[int, ...]) -> bool:
        return self._native.fits_alone(job[0], job[-1])

    def propose(self, job: tuple[int, ...], unused: bool) -> tuple[float, int, list[int]] | None:
        if (found := self._native.propose(job[0], job[-1], unused)) is None:
            return None
        index, visits, cost = found
        number, begun = self._vehicles[index]
        return cost, number, [*begun, *visits]
