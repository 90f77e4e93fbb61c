from math import inf as INF

import pytest
from acofast import Break, InputError, Shipment
from acofast.checking import check
from checker_samples import starts, street
from naive_timetable import Naive, one_route_day, rescaled


def timed(visits, van=None, margin=0, depart="late", **changes):
    plan = check(street(van, **changes), [visits], margin=margin, depart=depart)
    assert (plan.violations, plan.margin, plan.depart) == ((), margin, depart)
    return plan.routes[0]


def pauses(route):
    return [(p.after, p.driven, p.start, p.end, p.index) for p in route.breaks]


def test_a_missed_window_gives_way_to_the_next():
    route = timed([1, 2], windows=[None, (0, 12), [(0, 19), (40, 50), (70, 80)], None])
    assert (starts(route), route.stops[1].wait) == ([2, 12, 40, 60], 18)


def test_paid_time_may_choose_a_later_window():
    windows = [None, [(10, 12), (60, 70)], [(20, 21), (75, 90)], (80, 200)]
    assert starts(timed([1, 2, 3], windows=windows)) == [1, 11, 21, 80, 110]
    assert starts(timed([1, 2, 3], {"duration_cost": 1}, windows=windows)) == [55, 65, 75, 85, 115]


@pytest.mark.parametrize(("late_cost", "departure"), [(0.5, 80), (2, 5)])
def test_lateness_is_weighed_against_paid_waiting(late_cost, departure):
    terms = {"due": [INF, 15, INF, INF], "ready": [0, 0, 100, 0], "late_cost": late_cost}
    route = timed([1, 2], {"duration_cost": 1}, **terms)
    assert (route.departure, route.finish) == (departure, 120)
    assert route.stops[0].late == departure - 5


def test_a_pickup_is_put_off_to_keep_its_ride_short():
    terms = {"due": [INF, 10, INF, INF], "ready": [0, 0, 0, 100], "service": 1}
    route = timed([1, 2, 3], shipments=[Shipment(2, 3, max_ride=15)], **terms)
    assert starts(route) == [0, 10, 84, 100, 131]


def test_a_break_may_fall_within_a_leg():
    route = timed([3], {"breaks": [Break(5, (12, 12))]}, due=[INF, INF, INF, 35])
    assert (pauses(route), starts(route)) == ([(0, 12, 12, 17, 0)], [0, 35, 65])


def test_a_break_uses_a_wait():
    terms = {"due": [INF, 10, INF, INF], "ready": [0, 0, 60, 0]}
    route = timed([1, 2], {"breaks": [Break(5, (30, 90))]}, **terms)
    assert (pauses(route), route.stops[1].arrival, route.finish) == ([(1, 10, 30, 35, 0)], 20, 80)


@pytest.mark.parametrize(("skippable", "finish"), [(True, 20), (False, 105)])
def test_a_short_route_may_skip_a_break(skippable, finish):
    assert timed([1], {"breaks": [Break(5, (100, 120), skippable=skippable)]}).finish == finish


@pytest.mark.parametrize(("closes", "taken", "finish"), [(21, [1], 21), (20, [0, 1], 26)])
def test_a_break_may_be_skipped_before_one_that_is_taken(closes, taken, finish):
    route = timed([1], {"breaks": [Break(5, (0, closes), skippable=True), Break(1, (10, 11))]})
    assert ([pause.index for pause in route.breaks], route.finish) == (taken, finish)


def test_a_break_that_cannot_follow_a_distant_one_is_late():
    van = {"breaks": [Break(2, [(0, 5), (160, 162)]), Break(1, (38, 38))]}
    day = street(van, ready=[20, 0, 0, 0], due=[INF, 30, INF, INF], strict=False)
    assert "its break of 1 at 162, late by 124" in " ".join(check(day, [[1, 2, 3]]).violations)


def test_breaks_are_taken_in_the_order_given():
    route = timed([1], {"breaks": [Break(3, (12, 14)), Break(2)]})
    assert [(pause.start, pause.end) for pause in route.breaks] == [(12, 15), (15, 17)]


@pytest.mark.parametrize("shift", [{"shift_start": 0}, {}])
def test_a_vehicle_that_starts_anywhere_waits_only_for_its_end_depot(shift):
    van = {"start": "anywhere", "end": 1} | shift
    hours = {"depots": 2, "ready": [0, 20, 0, 0], "due": [INF, INF, 5, INF]}
    assert starts(timed([2], van, **hours)) == [5, 5, 20]
    assert check(street(van, **hours), []).unserved[0].kind == "did_not_fit"


def test_a_break_waits_until_the_load_is_off():
    route = timed([1, 2], {"breaks": [Break(5, max_load=1)]}, demand=1)
    assert [(pause.after, pause.start) for pause in route.breaks] == [(1, 10)]


def test_rests_follow_driving():
    route = timed([3], {"break_after": 25, "break_length": 4})
    assert pauses(route) == [(0, 25, 25, 29, None), (1, 20, 54, 58, None)]
    assert (route.finish, route.driving) == (68, 60)
    assert timed([3], {"break_after": 60, "break_length": 4}).breaks == ()


def test_a_rest_is_taken_early_where_the_vehicle_waits_anyway():
    terms = {"due": [INF, 10, INF, INF], "ready": [0, 0, 50, 0]}
    route = timed([1, 2], {"break_after": 25, "break_length": 4}, **terms)
    assert (pauses(route), route.finish) == ([(1, 10, 20, 24, None)], 70)


def test_no_rest_is_listed_that_nothing_needs():
    terms = {"due": [INF, 10, 60, INF], "ready": [0, 0, 50, 100]}
    route = timed([1, 2, 3], {"break_after": 35, "break_length": 4}, **terms)
    assert (pauses(route), route.finish) == ([(2, 10, 60, 64, None)], 130)


def test_a_long_break_counts_as_a_rest():
    van = {"break_after": 35, "break_length": 4, "breaks": [Break(4, (30, 30))]}
    assert [pause.index for pause in timed([3], van).breaks] == [0]


LATE_LEAVER = {"ready": [0, 15, 100, 0], "due": [INF, 50, INF, INF]}


@pytest.mark.parametrize("rules", [{}, {"breaks": [Break(1, (60, 70))]}])
@pytest.mark.parametrize(
    ("van", "wishes", "first_start"),
    [
        ({}, {}, 50),
        ({}, {"margin": 10}, 40),
        ({}, {"margin": 99}, 15),
        ({}, {"depart": "early"}, 15),
        ({"max_duration": 85}, {"margin": 10}, 45),
        ({"max_duration": 85}, {"depart": "early"}, 45),
        ({"duration_cost": 1}, {"depart": "early"}, 50),
    ],
)
def test_margins_and_early_departures(rules, van, wishes, first_start):
    route = timed([1, 2], van | rules, **wishes, **LATE_LEAVER)
    assert starts(route) == [first_start - 10, first_start, 100, 120]


def test_a_margin_may_move_a_break():
    van, due = {"breaks": [Break(5, (0, 50))]}, [INF, 16, INF, INF]
    assert timed([1], van, margin=4, due=due).stops[0].start == 10


@pytest.mark.parametrize(
    "wishes",
    [{"margin": -1}, {"margin": INF}, {"margin": "5"}, {"margin": True}, {"depart": "now"}],
)
def test_bad_wishes_are_refused(wishes):
    with pytest.raises(InputError, match=next(iter(wishes))):
        check(street(), [[1]], **wishes)


def test_a_second_matters_after_a_hundred_years():
    van, far = {"breaks": [Break(5, (4e9 - 5, 4e9))], "shift_start": 0}, 4e9
    day = street(van, windows=[None, [(0, 1), (far, far)], (0, far + 10), None])
    assert check(day, [[1, 2]]).feasible
    assert not check(day.replace(service=1), [[1, 2]]).feasible


@pytest.mark.parametrize("seed", range(120))
def test_timetables_agree_with_trying_every_moment(seed):
    day, visits = one_route_day(seed)
    naive, plan = Naive(day, visits), check(day, [visits])
    (route,) = plan.routes
    found = (route.cost - route.distance, route.finish, route.departure) if plan.feasible else None
    assert found == naive.best()
    for wishes in {}, {"margin": 2}, {"depart": "early"}:
        wished = check(day, [visits], **wishes)
        assert wished.feasible == plan.feasible
        if plan.feasible:
            naive.assert_keeps_the_rules(wished.routes[0])
            assert wished.costs.get("lateness", 0) <= plan.costs.get("lateness", 0)


@pytest.mark.parametrize("seed", range(100))
def test_float_dust_changes_no_timetable(seed):
    day, visits = one_route_day(seed)
    unit, offset = [(0.1, 0), (1 / 3, 480.7), (1e7 / 7, 1.7e9)][seed % 3]
    plan, scaled = check(day, [visits]), check(rescaled(day, unit, offset), [visits])
    assert scaled.feasible == plan.feasible
    if plan.feasible:
        ours, theirs = plan.routes[0], scaled.routes[0]
        ends = [(theirs.departure - offset) / unit, (theirs.finish - offset) / unit]
        assert [*ends, scaled.cost / unit] == pytest.approx(
            [ours.departure, ours.finish, plan.cost], abs=1e-6
        )


def test_a_margin_may_choose_another_window():
    windows = [None, [(0, 10), (20, 40)], None, None]
    assert timed([1], windows=windows).stops[0].start == 10
    assert timed([1], margin=5, windows=windows).stops[0].start == 20
