"""`solve`: from an instance to a checked plan."""

import signal
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING

from acofast.api.judging import PlanLike
from acofast.api.options import MOST_THREADS, SolveOptions
from acofast.api.result import Result
from acofast.api.stages.balance import CHEAPEST_UNTIL, balanced
from acofast.api.stages.margin import with_margin
from acofast.api.stages.searcher import Searcher
from acofast.api.stages.stage import Stage, Standing
from acofast.model.errors import InputError
from acofast.model.history import Snapshot
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.replanning.times import Time
from acofast.search.algorithms import find_algorithm, preset_params
from acofast.search.control.progress import Callback, Progress
from acofast.workers.cores import available_cores

if TYPE_CHECKING:
    from acofast.api.replanning import Start
    from acofast.workers.cluster import ClusterPool

# A vehicle's label, or its number.
Vehicle = str | int
_NEEDS = {
    "now": ("late", "broken", "positions", "actuals", "stock", "retry_after"),
    "initial": ("pinned",),
}
# The share of the budget for finding the goods on board that must be supplied again.
_TRIAL = 0.2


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
    now: Time | None = None,
    late: Mapping[Vehicle, float] | None = None,
    broken: Vehicle | Iterable[Vehicle] | None = None,
    positions: Mapping[Vehicle, Sequence[float]] | None = None,
    actuals: Mapping[str, Mapping[str, Time | None]] | None = None,
    stock: bool | None = None,
    retry_after: float | None = None,
    pinned: str | Iterable[str] | None = None,
    change_cost: float | None = None,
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
    to the vehicles that the cheapest plan has "used", unless `balance_fleet` is "all".

    With `now`, what `initial` has begun by then stays as it is, and the rest of the day is planned
    again. By their labels, vehicles may be so many minutes `late`, `broken` down, or at
    `positions`. `actuals` gives orders, by id, an "actual_arrival", "actual_departure" or
    "outcome". A failed stop waits `retry_after` minutes, and with `stock` the depot can supply
    goods again. The `pinned` orders stay where `initial` has them, and moving any other to a new
    vehicle costs `change_cost`. `Plan.changes` then lists what changed.

    `scheduler` is the address of a Dask cluster, whose workers then share the search.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve needs an Instance, not {instance!r:.40}. Use acofast.read first.")
    keywords = dict(locals())
    options = SolveOptions.among(keywords)
    method = find_algorithm(algorithm)
    parameters = preset_params(algorithm, preset).updated(params or {})
    method.admit(instance)
    for asked, task in (now, "replan a day"), (initial, "start from a plan"), (balance, "balance"):
        if asked is not None and not method.takes_initial:
            raise InputError(f"{algorithm} cannot {task}. Use the default algorithm.")
    if scheduler is not None and not method.takes_helpers:
        raise InputError(f"{algorithm} cannot share a search. Use the default algorithm.")

    _refuse_idle_keywords(keywords)
    start = None
    if initial is not None:
        from acofast.api.replanning import Start

        start = Start(instance, initial, options, keywords)
    threads = int(threads or min(available_cores(), MOST_THREADS))
    with _cluster_at(scheduler) as cluster:
        searcher = Searcher(instance, options, method, parameters, threads, cluster)
        result = _searched(searcher, start, callback)
    return start.compared(result) if start else result


def _refuse_idle_keywords(keywords: Mapping[str, object]) -> None:
    if keywords["now"] is not None and keywords["initial"] is None:
        raise InputError("now needs the plan that is being driven. Give it as initial.")
    for needed, names in _NEEDS.items():
        for name in names:
            if keywords[needed] is None and keywords[name] is not None:
                raise InputError(f"{name} is for replanning. Give {needed} too.")


def _searched(searcher: Searcher, start: "Start | None", callback: Callback | None) -> Result:
    options, balance = searcher.options, None
    limits = options.limits_for(searcher.instance)
    if start:
        searcher = replace(searcher, instance=start.instance, scope=start.scope)
    # A stage may search another day than the user's, or add a price to its cost.
    staged = bool(
        options.margin or options.balance or searcher.instance.begun or searcher.scope.usual
    )
    # Of several stages, only the search for the cheapest plan ends at the target.
    progress = Progress(replace(limits, target=None) if staged else limits, callback)
    with _stopping_on_interrupt(progress):
        if start and start.may_reissue:
            start.reissue(searcher.search(start.instance, start.routes, Stage(progress, _TRIAL)))
            searcher = replace(searcher, instance=start.instance)
        first = start.routes if start else None
        if staged:
            plan = with_margin(searcher, first, progress, CHEAPEST_UNTIL if options.balance else 1)
            if options.balance:
                plan, balance = balanced(searcher, plan, progress, options.balance)
            seconds, history = progress.seconds, _ending_with(plan, progress.history)
        else:
            routes = searcher.search(searcher.instance, first, progress)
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
