import itertools

import numpy as np
import pytest
from acofast.experiments.shared.statistics import friedman, holm, wilcoxon
from scipy import stats


def against_zero(margins):
    return wilcoxon(np.zeros(len(margins)), np.array(margins, dtype=float))


@pytest.mark.parametrize(
    ("margins", "p"),
    [
        ([1, 2, 3, 4, 5] + [0] * 12, 2 / 2**5),
        ([1] * 4 + [0] * 52, 2 / 2**4),
        ([1] * 14 + [-1] * 5, stats.binomtest(5, 19).pvalue),
        (range(1, 61), 2 / 2**60),
        ([3], 1),
        ([0, 0], 1),
        ([2, -2], 1),
    ],
)
def test_wilcoxon_is_exact_whatever_ties(margins, p):
    assert against_zero(margins).p == pytest.approx(p, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(10))
def test_wilcoxon_agrees_with_trying_every_sign(seed):
    margins = np.random.default_rng(seed).integers(-3, 6, 14)
    decided = margins[margins != 0]
    places = stats.rankdata(abs(decided))
    sums = np.array(list(itertools.product((-1, 1), repeat=len(decided)))) @ places
    assert against_zero(margins).p == pytest.approx(
        np.mean(abs(sums) >= abs(np.sign(decided) @ places))
    )


def test_many_pairs_are_approximated_closely():
    margins = np.random.default_rng(1).normal(0.1, 1, 501)
    margins[0] = 1e-5
    assert against_zero(margins).p == pytest.approx(against_zero(margins[1:]).p, rel=0.1)


def test_three_losses_among_ties_are_no_finding_for_friedman():
    found = friedman(np.array([[5.0, 5, 6]] * 3 + [[5, 5, 5]] * 40))
    assert (found.statistic, found.p, found.exact) == (6, pytest.approx(1 / 9), True)


@pytest.mark.parametrize("shape", [(4, 3), (5, 3), (3, 4)])
def test_friedman_agrees_with_trying_every_order(shape):
    scores = np.random.default_rng(shape).integers(0, 3, shape) + np.arange(shape[1]) // 2
    places = stats.rankdata(scores, axis=1)
    tables = np.array(list(itertools.product(*map(itertools.permutations, places))))
    spreads = (tables.sum(axis=1) ** 2).sum(axis=1)
    found = friedman(scores)
    assert found.p == pytest.approx(np.mean(spreads >= spreads[0]))
    assert found.statistic == pytest.approx(stats.friedmanchisquare(*scores.T).statistic)


def test_friedman_says_when_it_approximates():
    scores = np.random.default_rng(1).random((56, 12))
    found = friedman(scores)
    assert (found.p, found.exact) == (
        pytest.approx(stats.friedmanchisquare(*scores.T).pvalue),
        False,
    )


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])
    assert holm([0.7, 0.8]) == [1, 1]
