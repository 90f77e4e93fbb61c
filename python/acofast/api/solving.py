"""`solve`: from an instance to a checked plan."""

import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from acofast.api.judging import PlanLike, routes_of
from acofast.api.options import MOST_THREADS, SolveOptions
from acofast.api.replanning import Now, under_way
from acofast.api.result import Result
from acofast.api.stages.balance import CHEAPEST_UNTIL, balanced
from acofast.api.stages.margin import with_margin
from acofast.api.stages.searcher import Searcher
from acofast.api.stages.stage import Standing
from acofast.checking import Routes
from acofast.model.errors import InputError
from acofast.model.history import Snapshot
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.search.algorithms import find_algorithm, preset_params
from acofast.search.control.progress import Callback, Progress
from acofast.workers.cores import available_cores

if TYPE_CHECKING:
    from acofast.workers.cluster import ClusterPool


def solve(
    instance: Instance,
    *,
    algorithm: str = "focused",
    objective: str = "distance",
    rounding: str = "exact",
    time_limit: float | None = None,
    generations: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    preset: str | None = None,
    params: Mapping[str, object] | None = None,
    initial: PlanLike | None = None,
    callback: Callback | None = None,
    margin: float = 0.0,
    depart: str = "late",
    balance: str | None = None,
    balance_cost: float = 5.0,
    balance_fleet: str = "used",
    now: Now | None = None,
    scheduler: str | None = None,
) -> Result:
    """Search for the best plan.

    The search stops at the first of `time_limit` (seconds), `generations` and a complete plan
    that costs at most `target`. With neither limit, the algorithm sets its own. `threads`
    defaults to all cores. `preset` names a set of parameters, and `params` overrides single ones.
    `initial` is a plan to start from. `callback` gets a `Snapshot` after every generation and stops
    the search by returning True. Ctrl-C stops it too: see `Result.interrupted`.

    `margin` plans arrivals that much before each deadline where the window allows, and
    `depart="early"` leaves as soon as is useful. `balance` makes the longest route, by "stops",
    "duration" or "distance", as short as `balance_cost` per cent of extra cost allows. It keeps
    to the vehicles that the cheapest plan has "used", unless `balance_fleet` is "all". With `now`,
    what `initial` has begun by then stays as it is, and the rest of the day is planned again.

    `scheduler` is the address of a Dask cluster, whose workers then share the search.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve needs an Instance, not {instance!r:.40}. Use acofast.read first.")
    options = SolveOptions.among(locals())
    method = find_algorithm(algorithm)
    parameters = preset_params(algorithm, preset).updated(params or {})
    method.admit(instance)
    for asked, task in (now, "replan a day"), (initial, "start from a plan"), (balance, "balance"):
        if asked is not None and not method.takes_initial:
            raise InputError(f"{algorithm} cannot {task}. Use the default algorithm.")
    if scheduler is not None and not method.takes_helpers:
        raise InputError(f"{algorithm} cannot share a search. Use the default algorithm.")

    if now is None:
        start = None if initial is None else routes_of(instance, initial)
    else:
        instance, start = under_way(instance, initial, now, rounding, margin, depart)
    threads = int(threads or min(available_cores(), MOST_THREADS))
    with _cluster_at(scheduler) as cluster:
        searcher = Searcher(instance, options, method, parameters, threads, cluster)
        return _searched(searcher, start, callback)


def _searched(searcher: Searcher, start: Routes | None, callback: Callback | None) -> Result:
    options = searcher.options
    limits = options.limits_for(searcher.instance)
    staged = bool(options.margin or options.balance)
    # Of several stages, only the search for the cheapest plan ends at the target.
    progress = Progress(replace(limits, target=None) if staged else limits, callback)
    balance = None
    with _stopping_on_interrupt(progress):
        if staged:
            plan = with_margin(searcher, start, progress, CHEAPEST_UNTIL if options.balance else 1)
            if options.balance:
                plan, balance = balanced(searcher, plan, progress, options.balance)
            seconds, history = progress.seconds, _ending_with(plan, progress.history)
        else:
            routes = searcher.search(searcher.instance, start, progress)
            seconds, history = progress.seconds, progress.history
            plan = searcher.checked(routes)
    return Result(
        instance=searcher.instance,
        plan=plan,
        algorithm=options.algorithm,
        objective=options.objective,
        rounding=options.rounding,
        seed=options.seed,
        threads=searcher.threads,
        params=searcher.params.as_dict(),
        generations=progress.generation,
        seconds=seconds,
        stopped_by=progress.stopped_by or "finished",
        history=history,
        balance=balance,
    )


def _cluster_at(scheduler: str | None) -> "AbstractContextManager[ClusterPool | None]":
    if scheduler is None:
        return nullcontext()
    from acofast.workers.cluster import ClusterPool

    return closing(ClusterPool(scheduler))


def _ending_with(plan: Plan, history: tuple[Snapshot, ...]) -> tuple[Snapshot, ...]:
    """The last of several searches may have priced a derived instance, or only tried something."""
    return *history[:-1], replace(history[-1], **Standing.of(plan)._asdict())


@contextmanager
def _stopping_on_interrupt(progress: Progress) -> Iterator[None]:
    """Turn Ctrl-C into a stop, unless the program handles or ignores the signal itself."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: progress.stop("interrupt"))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
