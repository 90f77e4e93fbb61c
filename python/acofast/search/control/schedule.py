"""How the default engine sizes and cools its rounds, from the size of the problem and budget."""

import math
from collections.abc import Iterator

from acofast.search.control.progress import Limits, Progress

# Only the number and the heat of rounds depend on this guess. Their lengths follow the clock.
_ANTS_PER_SECOND_AT_100 = 220_000
_LONGEST_DEFAULT_SECONDS = 180.0
_MOST_ROUNDS = 200
# Slow ants come in smaller generations, but no smaller than by this factor.
_MOST_SHRINKING = 6.0
_AMPLE_ANTS_PER_CUSTOMER = 250
_MOST_HEAT = 0.4
_MOST_HEAT_FOR_RULES = 3.5


def ants_per_generation(customers: int, effort: float = 1.0) -> int:
    """Per thread: enough to dwarf the cost of handing a plan to the threads and to Python."""
    return round(max(720, 2 * customers) / min(effort, _MOST_SHRINKING))


def default_limits(customers: int) -> Limits:
    """A count of generations, so that the run repeats; the clock only bounds huge instances."""
    ants = 420_000 * customers / 100
    generations = max(round(ants / ants_per_generation(customers)), 100)
    return Limits(generations=generations, seconds=_LONGEST_DEFAULT_SECONDS)


def ants_expected(
    limits: Limits, *, customers: int, per_generation: int, effort: float = 1.0
) -> float:
    """How many ants each thread will get through within `limits`."""
    per_second: float = _ANTS_PER_SECOND_AT_100 / min(_hundreds(customers), 10) ** 0.35 / effort
    by_clock = math.inf if limits.seconds is None else limits.seconds * per_second
    if limits.generations is None:
        return by_clock
    # A clock that leaves ample room must not change what a count of generations does.
    by_count = limits.generations * per_generation
    return by_count if by_count < 2 * by_clock else by_clock


def founding_rounds(customers: int, ants: float, effort: float = 1.0) -> int:
    """How many rounds found the trail, if the whole budget is `ants`. One means no trail."""
    # Under rules that slow the ants, a round takes longer to settle and plans blend less well.
    if effort > 1 and ants / max(customers, 1) < min(150 * _hundreds(customers) ** 2.2, 1200):
        return 1
    # Small instances gain most from many different plans, large ones from a few good ones.
    rounds: float = math.sqrt(ants / 100) / _hundreds(customers) ** 1.65
    return round(min(rounds, _MOST_ROUNDS)) if rounds > 2.5 else 1


def founding_share(at_100: float, customers: int) -> float:
    return float(min(at_100 * _hundreds(customers) ** 0.23, max(at_100, 0.7)))


def trail_ants(at_100: int, customers: int) -> int:
    """Loading a start takes longer on a large plan, so each must be worth more."""
    return round(float(at_100 * _hundreds(customers) ** 0.4))


def heat(*, customers: int, vehicles: int, ants: float, effort: float = 1.0) -> float:
    """A factor on the first temperature of a round that has `ants`.

    The shape of long routes settles hotter than that of short ones, and a short round has no
    time to mend what a hot start undoes. Rules raise the ridges between good plans, so a long
    round under them starts hotter still.
    """
    by_length = min(max(customers / max(vehicles, 1) / 12, 1), 4)
    ample = math.sqrt(ants / max(customers, 1) / _AMPLE_ANTS_PER_CUSTOMER)
    by_rules = min(max(2 * ample, 1), _MOST_HEAT_FOR_RULES) if effort > 1 else 1
    return by_length * min(ample, _MOST_HEAT) * by_rules


def steps(progress: Progress, end: float) -> Iterator[tuple[float, float]]:
    """One item per generation until the share `end` of the budget is spent, and at least one.

    Each says how far along that stretch, from 0 to 1, the generation starts and should end.
    """
    start = now = progress.fraction
    length = max(end - start, 1e-12)
    while progress.running():
        ahead = now + progress.pace
        last = ahead + progress.pace / 2 >= end
        yield min((now - start) / length, 1.0), 1.0 if last else (ahead - start) / length
        now = progress.fraction
        if last and end < 1:
            return


def cooled(first: float, last: float, position: float) -> float:
    return float(first * (last / first) ** position)


def _hundreds(customers: int) -> float:
    return max(customers / 100, 1.0)
