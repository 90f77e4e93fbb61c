"""The default engine's loop. docs/focused.md explains the method."""

import math
from typing import TYPE_CHECKING

from acofast.search.algorithms.apart import errands_like
from acofast.search.algorithms.base import Algorithm, Search
from acofast.search.algorithms.focused_params import FocusedParams
from acofast.search.algorithms.focused_rounds import Rounds
from acofast.search.control import schedule
from acofast.search.control.thinning import Thinning
from acofast.search.native import TypedRoutes

if TYPE_CHECKING:
    from acofast.search.remote.helpers import Helpers

# Shares of the budget: for a round that starts with everyone forced in, and for all of them.
_CRAMMED_ROUND = 0.02
_CRAMMING = 0.8
_PACKING_STEPS_PER_ANT = 100
# The share of the budget for squeezing in one last customer. Where the loads nearly fill the
# fleet, cramming does better, and gets its turn sooner.
_SQUEEZING = 0.7
_SQUEEZING_LOADS = 0.2
_MOST_PACKING_STEPS = 10**7
# While routes are still being saved, elimination outlasts its share: it goes on to this many
# times the budget spent at its last success, up to a limit.
_PATIENCE = 2.5
_LONGEST_ELIMINATION = 0.7
# Routes of this many stops gain nothing from new rounds.
_LONG_ROUTE = 200
# Crowding pays where the routes are within these multiples of the fewest that the load allows,
# and the legs between customers are under this share of the mean leg.
_NEARLY_FULL = (1.02, 1.25)
_CLUSTERED = 0.25
_CROWDING = 60.0
_FEWEST_TO_CROWD = 200
_GLANCE_ANTS_PER_CUSTOMER = 20
_LONGEST_GLANCE = 0.1
# The share of the remaining budget for which helpers search a small day on their own.
_APART = 0.75


def run(search: Search, params: FocusedParams) -> TypedRoutes:
    rounds = Rounds(search, params)
    _serve_everyone(rounds)
    if rounds.missing() and params.penalties and rounds.day.fullness <= 1:
        _cram(rounds)
    if search.objective == "vehicles" and params.elimination:
        _eliminate_routes(rounds)
    if search.helpers is None:
        _shorten(rounds, 1.0)
    else:
        _shorten_with(search.helpers, rounds)
    rounds.top_up()
    return rounds.engine.best_routes()


def _serve_everyone(rounds: Rounds) -> None:
    """Place whoever the first plan left out. The more they are, the sooner hope fades."""
    progress = rounds.progress
    last_gain = progress.fraction
    patience = _SQUEEZING_LOADS if 0.9 < rounds.day.fullness <= 1 else _SQUEEZING
    while progress.running() and (missing := rounds.missing()):
        if progress.fraction > min(last_gain + patience / missing, _SQUEEZING):
            break
        rounds.squeeze()
        if rounds.missing() < missing:
            last_gain = progress.fraction


def _cram(rounds: Rounds) -> None:
    """Force in the few who are still left out. If that fails, pack the loads before all else."""
    engine, progress = rounds.engine, rounds.progress
    end = progress.fraction + _CRAMMING * (1 - progress.fraction) / rounds.missing() ** 0.75
    while rounds.missing() and progress.running() and progress.fraction + _CRAMMED_ROUND < end:
        engine.cram(progress.watch)
        rounds.anneal(progress.fraction + _CRAMMED_ROUND, crammed=True)
    steps = round(min(_PACKING_STEPS_PER_ANT * rounds.budget, _MOST_PACKING_STEPS))
    if rounds.missing() and progress.running() and engine.pack(steps, progress.watch):
        rounds.anneal(min(progress.fraction + _CRAMMED_ROUND, 1.0), crammed=True)


def _eliminate_routes(rounds: Rounds) -> None:
    """Empty one route after another, for as long as the rest can take their customers."""
    engine, progress, share = rounds.engine, rounds.progress, rounds.params.elimination_share
    last_gain = 0.0

    def worth_trying() -> bool:
        end = max(share, min(_PATIENCE * last_gain, _LONGEST_ELIMINATION)) if share else 0
        in_time = progress.running() and progress.fraction < end
        return in_time and engine.best.vehicles > rounds.day.fewest_vehicles

    while worth_trying() and not rounds.missing():
        vehicles = engine.best.vehicles
        engine.eliminate_route()
        while worth_trying() and engine.best.vehicles == vehicles:
            rounds.squeeze()
        if engine.best.vehicles < vehicles:
            last_gain = progress.fraction


def _shorten(rounds: Rounds, until: float) -> None:
    """Found the trail with several rounds, then follow it."""
    engine, params, search = rounds.engine, rounds.params, rounds.search
    crowding = _crowding(rounds)
    start = rounds.progress.fraction
    plans = _plans(rounds, rounds.budget * max(until - start, 0))
    engine.reset_trail(plans)
    count, follows = math.ceil(plans / engine.walks), params.trails and plans > 1
    share = schedule.founding_share(params.founding_share, search.customers) if follows else 1
    length = (until - start) * share / count

    rounds.anneal(start + length, warm=search.initial is not None, crowding=crowding)
    thinning = Thinning(routes=engine.best.vehicles, fewest=rounds.day.fewest_vehicles)
    thins = params.elimination and search.objective == "distance" and not rounds.missing()
    done = stride = 1
    while done < count and rounds.progress.running():
        done = min(done + stride, count)
        end = until if done == count and not follows else start + done * length
        cap = thinning.next_cap() if thins and not crowding else None
        if not rounds.restart(end, cap) and cap is None and not rounds.missing():
            # The fleet is too tight for so short a round.
            engine.resume()
            stride *= 2
        cost = rounds.anneal(end, crowding=crowding)
        thinning.learn(cost=cost, best=engine.best.cost)
    if follows:
        rounds.follow_trail(until, round_length=length * stride)


def _shorten_with(helpers: "Helpers", rounds: Rounds) -> None:
    """Helpers take regions of a large day. A small one each searches whole, for the trail."""
    progress, search = rounds.progress, rounds.search
    left = 1 - progress.fraction
    if _plans(rounds, rounds.budget / search.threads * max(helpers.count(), 1) * left) == 1:
        crowding = _crowding(rounds)
        rounds.engine.reset_trail(1)
        rounds.anneal(1.0, warm=search.initial is not None, crowding=crowding, helpers=helpers)
        return
    helpers.start_searches(errands_like(run, search, rounds.params, _APART * left))
    _shorten(rounds, progress.fraction + _APART * left)
    for routes in helpers.finish_searches(progress):
        rounds.engine.adopt(routes)
    if rounds.params.trails:
        rounds.follow_trail(1.0, round_length=1.0)
    else:
        rounds.engine.resume()
        rounds.anneal(1.0, warm=True)


def _crowding(rounds: Rounds) -> float:
    """How hard to draw stops into fewer routes. A brief, cool round shows what the day is like."""
    engine, search, progress = rounds.engine, rounds.search, rounds.progress
    length = min(_GLANCE_ANTS_PER_CUSTOMER * search.customers / rounds.budget, _LONGEST_GLANCE)
    plain = not rounds.day.is_untimed and search.objective == "distance" and search.initial is None
    if not (plain and rounds.params.elimination and search.customers >= _FEWEST_TO_CROWD):
        return 0.0
    engine.reset_trail(1)
    rounds.anneal(min(progress.fraction + length, 1.0), warm=True)
    fewest, most = (share * rounds.day.fewest_vehicles for share in _NEARLY_FULL)
    pays = fewest < engine.best.vehicles <= most and engine.inner_leg < _CLUSTERED
    return _CROWDING if pays and not rounds.missing() else 0.0


def _plans(rounds: Rounds, ants: float) -> int:
    """How many plans are to found the trail. One means no trail."""
    params, customers = rounds.params, rounds.search.customers
    if not params.restarts:
        return 1
    long_routes = 0 < rounds.engine.best.vehicles <= customers / _LONG_ROUTE
    sized = 1 if long_routes else schedule.founding_rounds(customers, ants, rounds.day.effort)
    return params.rounds or sized


FOCUSED = Algorithm(
    defaults=FocusedParams(),
    run=run,
    default_limits=schedule.default_limits,
    takes_initial=True,
    takes_helpers=True,
)
