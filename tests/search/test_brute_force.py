"""The brute force that the engine is held to must itself miss nothing."""

import pytest
from acofast.model.features import Feature, features
from brute_force import best_plan, every_route
from random_days import RULES, random_day
from trials import Trial


@pytest.mark.parametrize("seed", range(40))
def test_the_sieve_drops_no_best_plan(seed):
    trial = Trial.of(seed, customers=3)
    unsieved = best_plan(trial.day, trial.objective, trial.rounding, every_route)
    assert trial.best.feasible
    assert trial.standing(trial.best) == pytest.approx(trial.standing(unsieved))


def test_random_days_bring_in_every_rule():
    drawn = {feature for seed in range(20) for feature in features(random_day(seed, RULES))}
    left = {Feature.GEOGRAPHIC, Feature.DETOUR, Feature.BEGUN, Feature.UNLOCATED}
    assert set(Feature) - drawn == left


def test_two_long_breaks_on_one_leg_count_as_rests_alike_in_search_and_check():
    rules = ("types", "loads", "window", "max_duration", "break_loads", "rests")
    assert Trial.of(81402, rules).verdict() == "optimal"
