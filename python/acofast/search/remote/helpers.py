"""Hands parts of a search to a cluster, and does without whatever does not come back."""

import itertools
import math
import time
import uuid
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from acofast import _core
from acofast.model.errors import InputError
from acofast.search.control.progress import Progress
from acofast.search.native import TypedRoutes
from acofast.search.params import Params
from acofast.search.remote.regions import RegionErrand
from acofast.workers.cluster import ClusterPool
from acofast.workers.task import Failure, Task

# A region is out for this share of the time limit, within these seconds.
_EXCHANGES = 100
_SHORTEST_ERRAND, _LONGEST_ERRAND = 0.3, 10.0
# Seconds: for an errand's way there and back, and the most by which it may be late.
_ROUND_TRIP = 0.1
_GRACE = 10.0
_POLL = 0.05


class Helpers:
    """The workers of `pool`, for the problem that `problem` describes."""

    def __init__(self, pool: ClusterPool, problem: dict[str, object], seed: int) -> None:
        self._pool, self._problem, self._token = pool, problem, uuid.uuid4().hex
        self._seeds = ((seed + 7919 * step) % 2**64 for step in itertools.count(1))
        self._searches: list[Task] = []
        self._all_informed = False
        self._lost = False
        self._warned: set[str] = set()

    def count(self) -> int:
        threads = self._ask(self._pool.threads) or 0
        if not (threads or self._lost):
            self._warn("the Dask scheduler has no workers. This machine searches meanwhile.")
        return int(threads)

    def advance(
        self, engine: _core.FocusedEngine, swarm: object, params: Params, progress: Progress
    ) -> None:
        """One generation by regions, unless it is better run here."""
        left, seconds = _seconds_left(progress), None
        if progress.limits.seconds and not progress.limits.generations:
            usual = max(progress.limits.seconds / _EXCHANGES, _SHORTEST_ERRAND)
            seconds = min(usual, _LONGEST_ERRAND, left - _ROUND_TRIP)
        if left <= 2 * _ROUND_TRIP or not (workers := self.count()):
            return engine.advance(swarm, progress.watch)
        errands = [
            RegionErrand(
                token=self._token,
                problem=None if self._all_informed else self._problem,
                params=params,
                seed=next(self._seeds),
                region=region,
                swarm=swarm,
                seconds=seconds,
            )
            for region in engine.lend(workers)
        ]
        self._start(errands)
        patience = min(left + _ROUND_TRIP, math.inf if seconds is None else seconds + _GRACE)
        done = self._collect(errands, progress, patience)
        self._all_informed = len(done) == len(errands)
        engine.take_back([done.get(errand, errand.region) for errand in errands])

    def start_searches(self, errand: Callable[[dict[str, object], int], Task]) -> None:
        """Give each worker an errand made from the problem and a seed."""
        self._searches = [errand(self._problem, next(self._seeds)) for _ in range(self.count())]
        self._start(self._searches)

    def finish_searches(self, progress: Progress) -> list[TypedRoutes]:
        done = self._collect(self._searches, progress, _seconds_left(progress) / 2)
        return [done[errand] for errand in self._searches if errand in done]

    def _start(self, errands: Sequence[Task]) -> None:
        for errand in errands:
            self._ask(self._pool.start, errand)

    def _collect(
        self, errands: Sequence[Task], progress: Progress, patience: float
    ) -> dict[Task, Any]:
        """The outcomes that arrive within `patience` seconds. The rest are given up."""
        deadline, waiting, done = time.monotonic() + patience, len(errands), {}
        while waiting and progress.running():
            if ended := self._ask(self._pool.collect, _POLL):
                waiting -= 1
                errand, outcome = ended
                if isinstance(outcome, Failure):
                    self._warn(f"a Dask worker failed, and its work is left out: {outcome.reason}")
                elif outcome is not None:
                    done[errand] = outcome
            elif time.monotonic() > deadline or not self.count():
                break
        self._ask(self._pool.abandon)
        return done

    def _ask(self, request: Callable[..., Any], *arguments: object) -> Any:
        try:
            return None if self._lost else request(*arguments)
        except InputError:
            self._lost = True
            self._warn("lost the Dask scheduler. This machine finishes the search.")
            return None

    def _warn(self, words: str) -> None:
        if words not in self._warned:
            self._warned.add(words)
            warnings.warn(words, RuntimeWarning, stacklevel=1)


def _seconds_left(progress: Progress) -> float:
    return (progress.limits.seconds or math.inf) - progress.seconds
