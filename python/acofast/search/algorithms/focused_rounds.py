"""The rounds and generations that the default engine's loop is made of."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from acofast import _core
from acofast.search.algorithms.base import Search
from acofast.search.algorithms.focused_params import FocusedParams
from acofast.search.control import schedule
from acofast.search.control.population import Population
from acofast.search.control.restart import Restart
from acofast.search.control.schedule import cooled, steps

if TYPE_CHECKING:
    from acofast.search.remote.helpers import Helpers

# Demand, ready, due and distance, then far, window and random: focused/data/criteria.rs.
_CRITERIA = 7
_SHARES = 10 * _CRITERIA
_ONLY_RANDOM = [0] * (_CRITERIA - 1) + [1]
_RESIZE_EVERY = 8
# The share of routes that may be late or overloaded when a round starts. It falls to none.
_TOLERANCE = 0.03
# On a larger day some route is always late or overloaded, so penalties yield no plan to keep.
_LARGE = 2_000
# Legs between customers under this share of the mean leg.
_FAR_OUT = 0.25
# The heat of a round that starts from the user's plan, low enough to keep its shape.
_WARM = 0.15


@dataclass(frozen=True, kw_only=True)
class Swarm:
    """What a generation is to do: focused/steer/swarm.rs."""

    ants: int
    shares: list[int]
    temperature: tuple[float, float] = (1.0, 1.0)
    tolerance: float = 0.0
    strict: bool = False
    crowding: float = 0.0


class Rounds:
    """Holds the engine. Each `end` is a share of the whole budget."""

    def __init__(self, search: Search, params: FocusedParams) -> None:
        self.search, self.params, self.progress = search, params, search.progress
        self._watch = search.progress.watch
        self.engine = _core.FocusedEngine(
            search.problem, params, search.seed, search.threads, search.initial or [], self._watch
        )
        self.day = self.engine.facts()
        customers, effort = search.customers, self.day.effort
        self._ants = params.ants or schedule.ants_per_generation(customers, effort)
        self.budget = search.threads * schedule.ants_expected(
            self.progress.limits, customers=customers, per_generation=self._ants, effort=effort
        )
        self.progress.pace = self.progress.pace or search.threads * self._ants / self.budget
        self._population = Population(_SHARES, _CRITERIA)
        self._restarted = False

    def missing(self) -> int:
        """Required customers left out that some vehicle might serve."""
        return self.engine.best.unserved - self.day.hopeless

    def squeeze(self) -> None:
        """With as many ants as on a plain day, however slow: no rule should cost an order."""
        ants = self.params.ants or schedule.ants_per_generation(self.search.customers)
        self.engine.squeeze(replace(self._swarm(), ants=ants), self._watch)
        self._record()

    def restart(self, end: float, most_routes: int | None = None) -> bool:
        """Build a plan from nothing for a round until `end`. Returns whether everyone fits."""
        self.engine.restart(most_routes, self._watch)
        self._population.reset()
        self._restarted = True
        halfway = (self.progress.fraction + end) / 2
        while self.engine.waiting and self.progress.running() and self.progress.fraction < halfway:
            self.squeeze()
        return not self.engine.waiting

    def anneal(
        self,
        end: float,
        *,
        warm: bool = False,
        crammed: bool = False,
        crowding: float = 0.0,
        helpers: "Helpers | None" = None,
    ) -> float:
        """One round. Returns its cost, infinite if it serves fewer customers than the best plan."""
        engine, params, customers = self.engine, self.params, self.search.customers
        ants = self.budget * max(end - self.progress.fraction, 1e-12) / engine.walks
        heat = schedule.heat(
            customers=customers, vehicles=engine.best.vehicles, ants=ants, effort=self.day.effort
        )
        if self.day.is_untimed and customers > _LARGE:
            # Far from the depot the mean leg is so long that its heat would undo the savings.
            heat *= min(engine.inner_leg / _FAR_OUT, 1) ** 2
        cold = params.final_temperature * engine.inner_leg
        hot = max(params.temperature * (min(heat, _WARM) if warm else heat), cold)
        better_strict = self.day.is_untimed or customers > _LARGE
        strict = better_strict and not (crammed or engine.waiting)
        for begin, finish in steps(self.progress, end):
            early = max(1 - finish / 0.9, 0)
            swarm = self._swarm(
                temperature=(cooled(hot, cold, begin), cooled(hot, cold, finish)),
                tolerance=_TOLERANCE * early,
                strict=strict,
                crowding=crowding * early**2,
            )
            if helpers:
                helpers.advance(engine, swarm, params, self.progress)
            else:
                engine.advance(swarm, self._watch)
            self._record()
        found = engine.lay_trail()
        return found.cost if found and found.unserved == engine.best.unserved else math.inf

    def follow_trail(self, end: float, *, round_length: float) -> None:
        params, progress = self.params, self.progress
        ants = schedule.trail_ants(params.trail_ants, self.search.customers)
        stall = Restart(params.restart_after)
        hot = params.trail_temperature * math.sqrt(self.engine.inner_leg)
        for position, _ in steps(progress, end):
            swarm = self._swarm(temperature=(hot, hot / 3))
            spacing = params.spacing * (1 - position)
            improved = self.engine.follow_trail(swarm, ants, spacing, self._watch)
            self._record()
            if stall.is_due(improved=improved) and progress.running():
                round_end = min(progress.fraction + round_length, end)
                self.restart(round_end)
                self.anneal(round_end)

    def top_up(self) -> None:
        """Add to the best plan whoever fits in it as it stands."""
        if self.progress.stopped_by != "target" and self.engine.top_up(self._watch):
            self.progress.amend(self.engine.best)

    def _swarm(self, **terms: Any) -> Swarm:
        shares = self._population.sizes if self.params.criteria else _ONLY_RANDOM
        return Swarm(ants=self._ants, shares=list(shares), **terms)

    def _record(self) -> None:
        self.progress.record(self.engine.best, restarted=self._restarted)
        self._restarted = False
        if self.params.dynamic_population and self.progress.generation % _RESIZE_EVERY == 0:
            groups = zip(self.engine.take_wins(), self._population.sizes, strict=True)
            rates = [wins / size for wins, size in groups]
            self._population.shift(towards=rates.index(max(rates)), away=rates.index(min(rates)))
