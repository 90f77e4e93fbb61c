from math import inf as INF

import pytest
from acofast import Break, InputError, Shipment, VehicleType
from acofast.checking import begun_by, check, starting_routes
from checker_samples import starts, street
from naive_timetable import Naive, one_route_day


def at(now, earlier, van=None, **changes):
    day = street(van, **changes)
    return day.replace(begun=begun_by(day, earlier, now))


@pytest.mark.parametrize(
    ("now", "visits", "leaves", "on_board", "closed"),
    [
        (1, (1,), 15, {2}, False),
        (15, (1,), 15, {2}, False),
        (16, (1, 2), 30, set(), False),
        (31, (1, 2), 30, set(), True),
    ],
)
def test_a_vehicle_is_bound_to_the_stop_it_drives_to(now, visits, leaves, on_board, closed):
    route = at(now, [[1, 2]], service=5, demand=1).begun.routes[1]
    assert (route.visits, route.starts) == (visits, (10, 25)[: len(visits)])
    assert (route.leaves, route.on_board, route.closed) == (leaves, on_board, closed)
    assert (route.departure, route.loaded, route.driven) == (0, True, 10 * len(visits))


def test_a_vehicle_that_has_not_left_leaves_no_sooner_than_now():
    day = at(70, [[1]], ready=[0, 80, 0, 0])
    plan = check(day, [[2, 1]])
    assert (day.begun.routes, plan.now, starts(plan.routes[0])) == ({}, 70, [70, 90, 100, 110])


def test_the_past_keeps_its_times_and_skips_cancelled_orders():
    earlier = check(street(ids=list("dabc"), service=5), [[1, 2, 3]])
    today = street(coords=[[0, 0], [30, 0], [20, 0]], ids=list("dcb"), due=[INF, INF, 1])
    day = today.replace(begun=begun_by(today, earlier, 12))
    plan = check(day, earlier)
    assert (day.begun.routes[1].visits, starts(plan.routes[0])) == ((2,), [0, 25, 40, 70])
    assert plan.violations == ("Vehicle 1 visits the unknown customer 'a': no order has that id.",)


@pytest.mark.parametrize(("now", "leaves"), [(15, 23), (50, 53)])
def test_a_homeward_vehicle_may_reload(now, leaves):
    day = at(now, [[1]], {"reloads": 1, "reload_time": 3}, demand=1)
    route = day.begun.routes[1]
    assert (route.visits, route.leaves, route.loaded, route.closed) == (
        (1, 0),
        leaves,
        False,
        False,
    )
    again = check(day, [[1, 0, 2]])
    assert (again.violations, starts(again.routes[0])) == (
        (),
        [0, 10, leaves - 3, leaves + 20, leaves + 40],
    )
    for same in [1], [1, 0]:
        plan = check(day, [same])
        assert (plan.violations, starts(plan.routes[0])) == ((), [0, 10, 20])


def test_an_open_route_goes_on_from_its_last_stop():
    day = at(50, [[1]], {"returns": False})
    assert starts(check(day, [[1]]).routes[0]) == [0, 10, 10]
    assert starts(check(day, [[1, 2]]).routes[0]) == [0, 10, 60, 60]


def test_a_break_after_the_end_of_an_open_route_stays_taken():
    day = at(50, [[1]], {"returns": False, "breaks": [Break(5, (20, 90))]})
    (route,) = check(day, [[1, 2]]).routes
    assert ([pause.start for pause in route.breaks], route.finish) == ([20], 60)


def test_goods_that_are_not_delivered_stay_on_board():
    day = at(5, [[1, 2, 3]], shipments=[Shipment(1, 3, 4)], demand=[0, 0, 2, 0])
    plan = check(day, [[1]])
    assert (day.begun.routes[1].on_board, plan.violations) == ({2, 3}, ())
    assert (plan.routes[0].load, plan.routes[0].stops[0].load) == ((2,), (6,))


def test_breaks_and_rests_carry_over():
    van = {"breaks": [Break(2, (5, 5))], "break_after": 15, "break_length": 4}
    day = at(13, [[1, 2]], van)
    route = day.begun.routes[1]
    assert (route.pauses[0].start, route.driven) == (5, 5)
    plan = check(day, [[1, 2, 3]])
    assert [(p.start, p.index) for p in plan.routes[0].breaks[:3]] == [
        (5, 0),
        (17, None),
        (36, None),
    ]


def test_a_break_whose_time_has_passed_is_not_owed():
    plan = check(at(50, [], {"breaks": [Break(5, (10, 20))]}), [[1]])
    assert (plan.violations, plan.routes[0].breaks) == ((), ())


@pytest.mark.parametrize(
    ("now", "changes", "routes", "words"),
    [
        (5, {}, [[2, 1]], "Vehicle 1 must keep the visits it has begun by 5: 1."),
        (5, {}, [[], [3]], "Vehicle 1 left at 0, and must keep its route."),
        (25, {}, [[1, 2, 3]], "has left its last stop by 25, and can make no more"),
        (5, {"demand": 1}, [[1], [2]], "customer 2, whose goods are on board vehicle 1"),
        (5, {"demand": 1}, [[1, 2, 3]], "left the depot at 0 without the goods for customer 3"),
        (5, {"release": [0, 0, 0, 1]}, [[1, 2, 3]], "without the goods for customer 3"),
        (5, {"van": {"max_duration": 59}}, [[1, 2, 3]], "is out for 60"),
        (5, {"shipments": [Shipment(1, 2, max_ride=29)]}, [[1, 3, 2]], "longest ride of 29"),
        (25, {"van": {"reloads": 1, "capacity": 2}, "demand": [0, 1, 1, 3]}, [[1, 2, 0, 3]],
         "overloaded by 1 on trip 2"),
    ],
)  # fmt: skip
def test_what_has_begun_must_stay(now, changes, routes, words):
    (violation,) = check(at(now, [[1, 2]], **changes), routes).violations
    assert words in violation


@pytest.mark.parametrize("over", [0, 1])
@pytest.mark.parametrize("limit", ["max_ride", "max_duration"])
def test_limits_that_run_already_bind_the_rest_of_the_day(limit, over):
    van = {"breaks": [Break(3, (20, 22))], "max_duration": 69 - over * (limit == "max_duration")}
    shipment = Shipment(1, 2, max_ride=35 - over * (limit == "max_ride"))
    day = at(5, [[1, 2]], van, shipments=[shipment], service=2)
    assert len(check(day, [[1, 3, 2]]).violations) == over


def test_a_day_cannot_begin_at_no_time_or_with_a_lost_vehicle():
    with pytest.raises(InputError, match="now must be a time"):
        begun_by(street(), [[1]], INF)
    with pytest.raises(InputError, match="vehicle 2 left at 0 in the earlier plan"):
        begun_by(street(vehicles=1), check(street(), [[1], [2]]), 5)


@pytest.mark.parametrize("seed", range(120))
def test_a_plan_still_holds_at_any_moment_of_its_day(seed):
    day, visits = one_route_day(seed)
    plan = check(day, [visits])
    (route,) = plan.routes
    for now in range(0, int(route.finish) + 3, 4) if plan.feasible else ():
        begun = begun_by(day, plan, now)
        again = check(day.replace(begun=begun), [visits])
        assert again.feasible
        assert again.cost <= plan.cost
        if begun.routes:
            Naive(day, visits).assert_keeps_the_rules(again.routes[0])
            past = [route.departure, *begun.routes[1].starts]
            assert starts(again.routes[0])[: len(past)] == past == starts(route)[: len(past)]


def test_a_start_is_matched_by_id():
    yesterday = check(street(ids=list("dabc")), [[1, 2], [3, 1]])
    today = street(ids=["d", "c", "new", "a"])
    assert starting_routes(today, yesterday) == [(1, [3]), (2, [1])]


PARCEL = {"shipments": [Shipment(1, 2)]}
FLEET = [VehicleType(name="Van", count=1), VehicleType(name="Bike", count=1)]


@pytest.mark.parametrize(
    ("changes", "given", "kept"),
    [
        ({}, [[0, 1, 0, 2, 2, 9]], {1: [1, 2]}),
        ({"vehicles": 2}, {7: [1], 1: [2], 8: [3]}, {2: [1], 1: [2]}),
        ({"fleet": FLEET}, {2: [1], 3: [2]}, {2: [1]}),
        ({"fleet": FLEET, "fixed_vehicle": ["", "Bike", "", ""]}, [[1, 2]], {1: [2]}),
        ({"van": {"reloads": 1}}, [[0, 1, 0, 0, 2, 0, 3]], {1: [1, 0, 2, 3]}),
        ({"van": {"reloads": 2}}, [[1, 0, 9, 0]], {1: [1]}),
        (PARCEL, [[1, 3, 2]], {1: [1, 3, 2]}),
        (PARCEL, [[2, 3, 1]], {1: [3]}),
        (PARCEL, [[1, 3], [2]], {1: [3]}),
        (PARCEL | {"van": {"reloads": 1}}, [[1, 0, 3, 2]], {1: [3]}),
    ],
)
def test_a_start_keeps_what_a_search_can_use(changes, given, kept):
    assert dict(starting_routes(street(**changes), given)) == kept


@pytest.mark.parametrize(
    ("now", "van", "given", "kept"),
    [
        (5, {}, [], {1: [1]}),
        (5, {}, [[1, 3, 2]], {1: [1, 2]}),
        (5, {}, [[], [1, 2, 3]], {1: [1], 2: [3]}),
        (5, {"reloads": 1}, [[1, 2, 0, 3]], {1: [1, 2, 0, 3]}),
        (25, {}, [[1, 2, 3]], {1: [1, 2]}),
        (25, {"reloads": 2}, [[1, 2]], {1: [1, 2, 0]}),
        (25, {"reloads": 2}, [[1, 2, 0, 3]], {1: [1, 2, 0, 3]}),
    ],
)
def test_a_start_begins_with_what_has_begun(now, van, given, kept):
    assert dict(starting_routes(at(now, [[1, 2]], van, demand=1), given)) == kept


def test_a_break_that_was_skipped_still_bounds_the_finish():
    day = at(8, [[1]], {"breaks": [Break(5, (0, 30), skippable=True), Break(1, (6, 7))]})
    assert [pause.index for pause in check(day, [[1]]).routes[0].breaks] == [1]
    assert check(day, [[1]]).feasible
    assert check(day, [[1, 2]]).violations == (
        "Vehicle 1 finishes at 41: having left out its break of 5, it must finish by 30.",
    )


@pytest.mark.parametrize(
    ("earlier", "release"), [([1, 0, 2], [0, 0, 50, 40]), ([1, 0, 2, 3], [0, 0, 0, 50])]
)
def test_a_trip_in_the_past_still_waited_for_its_release(earlier, release):
    day = at(65, [earlier], {"reloads": 1}, release=release, due=[INF, 10, INF, INF])
    plan = check(day, [[1, 0, 2, 3]])
    assert (plan.violations, plan.routes[0].reloads[0].departure) == ((), 50)
