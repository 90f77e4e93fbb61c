"""Runs the chosen algorithm, on the user's instance or on one derived from it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from acofast.api import judging
from acofast.api.options import SolveOptions
from acofast.api.stages.bundles import BUNDLED_UNTIL, bundled
from acofast.api.stages.stage import Stage
from acofast.checking import Routes, check, starting_routes
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.search.algorithms.base import Algorithm, Search
from acofast.search.control.progress import Progress
from acofast.search.native import WHOLE, Handover, Scope
from acofast.search.params import Params

if TYPE_CHECKING:
    from acofast.workers.cluster import ClusterPool

# Each vehicle's visits, by its number.
Numbered = dict[int, list[int]]


@dataclass(frozen=True)
class Searcher:
    """The terms of one call of `solve`."""

    instance: Instance
    options: SolveOptions
    method: Algorithm[Any]
    params: Params
    threads: int
    cluster: "ClusterPool | None"
    scope: Scope = WHOLE

    def search(self, day: Instance, initial: Routes | None, progress: Progress) -> Numbered:
        if initial is None and day.begun is not None:
            initial = {}
        if initial is None and self.method.takes_initial and (bundles := bundled(day)):
            first = self._run(bundles.day, None, Stage(progress, BUNDLED_UNTIL))
            return self._run(day, bundles.parted(first), Stage(progress, 1))
        return self._run(day, initial, progress)

    def _run(self, day: Instance, initial: Routes | None, progress: Progress) -> Numbered:
        objective, rounding, seed = self.options.objective, self.options.rounding, self.options.seed
        handover = Handover(day, objective=objective, rounding=rounding, scope=self.scope)
        start = None if initial is None else handover.typed(starting_routes(day, initial))
        helpers = None
        if self.cluster is not None:
            from acofast.search.remote.helpers import Helpers

            helpers = Helpers(self.cluster, handover.data, seed)
        search = Search(
            problem=handover.problem,
            customers=len(day.customers),
            objective=objective,
            seed=seed,
            threads=self.threads,
            initial=start,
            progress=progress,
            helpers=helpers,
        )
        return handover.numbered(self.method.run(search, self.params))

    def checked(self, routes: Numbered) -> Plan:
        """The plan for the user's instance, whichever was searched."""
        rounding, margin, depart = self.options.rounding, self.options.margin, self.options.depart
        plan = judging.judged(
            self.instance, routes, rounding=rounding, margin=margin, depart=depart
        )
        if plan.violations and (faults := self._avoidable(plan)):
            raise RuntimeError(f"a fault in acofast: its plan fails the check. {faults[0]}")
        return plan

    def _avoidable(self, plan: Plan) -> list[str]:
        """A vehicle under way may be bound to break a rule, even if it goes straight home."""
        begun = dict(starting_routes(self.instance, {}))
        homeward = check(self.instance, begun, rounding=self.options.rounding)
        bound = {route.number for route in homeward.routes if route.violations}
        excused = {words for r in plan.routes if r.number in bound for words in r.violations}
        return [words for words in plan.violations if words not in excused]


def numbered(plan: Plan) -> Numbered:
    return {route.number: list(route) for route in plan.routes}
