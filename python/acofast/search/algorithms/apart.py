"""A whole search that a worker runs on its own, for a search on another machine."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from acofast import _core
from acofast.search.algorithms.base import Search
from acofast.search.control.progress import Limits, Progress
from acofast.search.native import TypedRoutes
from acofast.search.params import Params

Run = Callable[[Search, Any], TypedRoutes]


@dataclass(frozen=True, eq=False)
class SearchErrand:
    """`terms` are the rest of a `Search`."""

    run: Run
    params: Params
    limits: Limits
    terms: dict[str, Any]
    problem: dict[str, object]
    seed: int

    def perform(self, cancelled: Callable[[], bool]) -> TypedRoutes:
        progress = Progress(self.limits, lambda _: cancelled())
        problem = _core.Problem(self.problem)
        search = Search(problem=problem, seed=self.seed, threads=1, progress=progress, **self.terms)
        return self.run(search, self.params)


def errands_like(
    run: Run, search: Search, params: Params, share: float
) -> Callable[[dict[str, object], int], SearchErrand]:
    """Makes, from a problem and a seed, a search like this one with `share` of its budget."""
    whole = search.progress.limits
    limits = Limits(
        seconds=whole.seconds and whole.seconds * share,
        generations=whole.generations and math.ceil(whole.generations * share),
        target=whole.target,
    )
    terms = {name: getattr(search, name) for name in ("customers", "objective", "initial")}
    return lambda problem, seed: SearchErrand(run, params, limits, terms, problem, seed)
