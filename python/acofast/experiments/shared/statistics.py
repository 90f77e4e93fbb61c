"""Rank tests over a table of scores: a row per block, a column per algorithm, lowest best."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acofast.model.errors import import_extra
from acofast.model.instance import Floats

# The same routes summed in another order differ in the last bits. That must stay a tie.
DECIMALS = 6
SIGNIFICANT = 0.05
# Exact p-values are counted up to these sizes, each a fraction of a second.
_MOST_EXACT_PAIRS = 500
_MOST_WORK = 300_000

Whole = NDArray[np.int64]


@dataclass(frozen=True, kw_only=True)
class Friedman:
    """`p` is counted if `exact`, and otherwise read from the chi-square distribution."""

    statistic: float
    p: float
    exact: bool


@dataclass(frozen=True, kw_only=True)
class Wilcoxon:
    """Two columns set against each other. `wins` are the first's."""

    wins: int
    ties: int
    losses: int
    p: float
    first_leads: bool


def scipy_stats() -> Any:
    return import_extra("scipy.stats", extra="stats", purpose="Testing for significance")


def ranks(scores: Floats) -> Floats:
    """Ranks within each row, from 1. Ties share the mean of their places."""
    rounded = scores.round(DECIMALS)
    own, others = rounded[:, :, None], rounded[:, None, :]
    return np.asarray((others < own).sum(axis=2) + ((others == own).sum(axis=2) + 1) / 2)


def friedman(scores: Floats) -> Friedman:
    """For three columns or more. Under the null, every order of a row's ranks is as likely."""
    columns = scores.shape[1]
    # Doubled, so that shared ranks are whole too, and centred on 0.
    places = (2 * ranks(scores) - columns - 1).astype(np.int64)
    if not places.any():
        return Friedman(statistic=0.0, p=1.0, exact=True)
    spread = int((places.sum(axis=0) ** 2).sum())
    statistic = (columns - 1) * spread / int((places**2).sum())
    if (p := _chance_of_spread(places, spread)) is not None:
        return Friedman(statistic=statistic, p=p, exact=True)
    p = float(scipy_stats().chi2.sf(statistic, columns - 1))
    return Friedman(statistic=statistic, p=p, exact=False)


def _chance_of_spread(places: Whole, spread: int) -> float | None:
    """How often the squared column sums reach `spread`; None if that is too much to count."""
    first, *others = sorted(places[places.any(axis=1)].tolist(), key=_count_orders, reverse=True)
    # Which column has which sum does not matter, so sums are kept sorted.
    sums, work = np.array([first]), 0
    chances: NDArray[Any] = np.ones(1)
    for row in others:
        if (work := work + len(sums) * _count_orders(row)) > _MOST_WORK:
            return None
        orders = np.array(list(_orders(row)))
        reached = np.sort((sums[:, None] + orders).reshape(-1, len(row)))
        sums, which = np.unique(reached, axis=0, return_inverse=True)
        chances = np.bincount(which.ravel(), chances.repeat(len(orders)) / len(orders))
    return min(float(chances[(sums**2).sum(axis=1) >= spread].sum()), 1.0)


def _count_orders(row: list[int]) -> int:
    return math.factorial(len(row)) // math.prod(map(math.factorial, Counter(row).values()))


def _orders(row: list[int]) -> Iterator[list[int]]:
    """Each distinct order once."""
    if not row:
        yield []
    for at in map(row.index, set(row)):
        yield from ([row[at], *rest] for rest in _orders(row[:at] + row[at + 1 :]))


def wilcoxon(first: Floats, second: Floats) -> Wilcoxon:
    """Wilcoxon's two-sided signed-rank test. Tied pairs are dropped, as in his own method."""
    margins = (second - first).round(DECIMALS)
    decided = margins[margins != 0]
    places = (2 * scipy_stats().rankdata(abs(decided))).astype(np.int64)
    won, lost = int(places[decided > 0].sum()), int(places[decided < 0].sum())
    if len(decided) <= _MOST_EXACT_PAIRS:
        p = min(2 * _chance_of_sum(places, min(won, lost)), 1.0)
    else:
        p = float(scipy_stats().wilcoxon(decided).pvalue)
    return Wilcoxon(
        wins=int((decided > 0).sum()),
        ties=len(margins) - len(decided),
        losses=int((decided < 0).sum()),
        p=p,
        first_leads=won > lost,
    )


def _chance_of_sum(places: Whole, most: int) -> float:
    """How often ranks, each kept on the toss of a coin, add up to `most` or less.

    scipy approximates this for as few as 14 pairs once there is a tie, and errs towards a finding.
    """
    chances = np.zeros(most + 1)
    chances[0] = 1
    for place in places.tolist():
        chances[place:] += chances[:-place]
        chances /= 2
    return float(chances.sum())


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction, in the order given."""
    adjusted, floor = [1.0] * len(p_values), 0.0
    for place, index in enumerate(np.argsort(p_values)):
        floor = max(floor, p_values[index] * (len(p_values) - place))
        adjusted[index] = min(floor, 1.0)
    return adjusted
