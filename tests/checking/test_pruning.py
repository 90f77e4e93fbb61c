"""Dropping labels must not change the cheapest timetable, and must keep the work in bounds."""

import random
from dataclasses import replace
from math import inf as INF

import pytest
from acofast.checking.timetable import Course, DueBreak, Ride, Soft, Wishes, cheapest, timetable
from acofast.checking.timetable.labelling import Labelling
from acofast.checking.timetable.labels import Label


def crowded_course(seed):
    """Up to five stops with many choices between them, and mostly some way through."""
    dice = random.Random(seed)
    whole, size = dice.randint, dice.randint(3, 5)
    stops, timed = range(1, size + 1), dice.choice([0.2, 0.9])
    ready, due, windows, soft = [0] * (size + 2), [INF] * (size + 2), {}, {}
    due[0] = dice.choice([INF, whole(0, 9)])
    for k in (k for k in stops if dice.random() < timed):
        ready[k] = opens = max(0, 11 * k - whole(0, 20))
        closes = opens + whole(0, 12)
        if dice.random() < 0.4:
            second = closes + whole(2, 12)
            windows[k] = ((opens, closes), (second, closes := second + whole(0, 9)))
        if dice.random() < 0.6:
            soft[k] = Soft(closes, whole(1, 4))
        else:
            due[k] = closes + 15
    ends = dice.sample(stops, 2 * dice.choice([0, 0, 1, size // 2]))
    pairs = [sorted(ends[k : k + 2]) for k in range(0, len(ends), 2)]
    openings = sorted(whole(5, 45) for _ in range(whole(0, 2)))
    return Course(
        drives=[0, *(whole(1, 10) for _ in range(size + 1))],
        stays=[0, *(whole(0, 3) for _ in stops), 0],
        ready=ready,
        due=due,
        windows=windows,
        soft=soft,
        rides={last: Ride(first, 8 * (last - first) + whole(0, 9)) for first, last in pairs},
        breaks=tuple(
            DueBreak(k, whole(1, 6), ((at, at + dice.choice([0, 2, 20])),), dice.random() < 0.2)
            for k, at in enumerate(openings)
        ),
        break_after=dice.choice([INF, whole(7, 20), whole(7, 20)]),
        break_length=whole(2, 5),
        max_duration=dice.choice([INF, whole(45, 75)]),
        duration_cost=whole(0, 5),
    )


def unpruned(course):
    labelling = Labelling(course, 0, "exhaustive")
    labelling.outlook.start_by = labelling.outlook.no_waits_from = [INF] * len(course.drives)
    labelling._best = lambda labels, *_: labels
    ends = cheapest._run(labelling)
    return cheapest._best(course, ends) if ends else None


@pytest.mark.parametrize("seed", range(20))
def test_pruning_loses_nothing(seed):
    for course in map(crowded_course, range(seed, 1_000, 20)):
        pruned, whole = cheapest.cheapest(course), unpruned(course)
        assert (pruned and pruned[1:]) == (whole and whole[1:])
        if pruned:
            starts = timetable(course, Wishes()).starts
            late = sum(price * max(0, starts[k] - due) for k, (due, price) in course.soft.items())
            assert late + course.duration_cost * (starts[-1] - starts[0]) == pruned.cost


def test_a_lack_of_credit_costs_no_feasibility(monkeypatch):
    courses = [crowded_course(seed) for seed in range(300)]
    feasible = [cheapest.cheapest(course) is not None for course in courses]
    monkeypatch.setattr(cheapest, "_CREDIT_IF_SHORT", 0)
    monkeypatch.setattr("acofast.checking.timetable.labelling._CREDIT_A_POINT", 0)
    run = cheapest._run

    def run_with_no_label_to_spare(labelling):
        labelling._few = 0 if labelling.credit == 0 else labelling._few
        return run(labelling)

    monkeypatch.setattr(cheapest, "_run", run_with_no_label_to_spare)
    assert [cheapest.cheapest(course) is not None for course in courses] == feasible


def long_course(stops):
    """With rests, paid time, a lunch, and soft deadlines that are hard to meet."""
    dice, points = random.Random(1), range(stops + 2)
    ready = [max(0, 10 * k - dice.uniform(0, 60)) for k in points]
    return Course(
        drives=[0, *(dice.uniform(0, 8) for _ in points[1:])],
        stays=[0, *[5] * stops, 0],
        ready=ready,
        due=[INF] * (stops + 2),
        soft={k: Soft(ready[k] + 60, 1) for k in points[1:-1]},
        breaks=(DueBreak(0, 45, ((5 * stops, 5 * stops + 200),), False),),
        break_after=270,
        break_length=45,
        duration_cost=0.3,
    )


def many_windows():
    windows = [tuple((300 * k + 9 * n, 300 * k + 9 * n + 2) for n in range(20)) for k in range(32)]
    breaks = tuple(DueBreak(k, 20, spans, False) for k, spans in enumerate(windows))
    return replace(long_course(100), breaks=breaks, soft={}, ready=[0] * 102)


@pytest.mark.parametrize("course", [long_course(1_000), many_windows()], ids=["stops", "windows"])
def test_the_work_for_each_stop_is_bounded(course, monkeypatch):
    allowed, take = iter(range(200 * len(course.drives), 0, -1)), Label.take

    def counted(label, step):
        assert next(allowed, 0)
        return take(label, step)

    monkeypatch.setattr(Label, "take", counted)
    assert timetable(course, Wishes()).proven
