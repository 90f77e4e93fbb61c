import itertools
from math import inf as INF
from types import SimpleNamespace

import numpy as np
import pytest
from acofast import Break, Instance, Profile, Shipment, VehicleType, check, checking, solve
from acofast.checking import begun_by
from checker_samples import street
from random_days import random_day


@pytest.mark.parametrize(
    ("changes", "kind", "words"),
    [
        ({"demand": [0, 1, 1, 9], "capacity": 5}, "impossible", "demand of 9"),
        ({"due": [INF, INF, INF, 29]}, "impossible", "29, and the earliest arrival is 30"),
        ({"due": [59, INF, INF, INF]}, "impossible", "60, and the depot closes at 59"),
        ({"skills": [(), (), (), "cold"]}, "impossible", "cold, which no vehicle has"),
        ({"fleet": [VehicleType(max_distance=50), VehicleType(name="Bike", max_duration=45)]},
         "impossible", "for Bike, the trip takes at least 60"),
        ({"demand": 2, "capacity": 5, "vehicles": 1}, "did_not_fit", "and the fleet carries 5"),
        ({"due": [INF, 15, 30, 35], "service": 5, "vehicles": 1}, "did_not_fit",
         "(in the best tried, vehicle 1 reaches customer 3 at 40, late by 5: it is due by 35)"),
        ({}, "did_not_fit", "there is room: adding it to vehicle 1 would cost 20"),
        ({"prize": 7}, "not_worth_it", "prize of 7: adding it to vehicle 1 would cost 20"),
        ({"prize": 70}, "not_worth_it", "prize of 70, though adding it"),
    ],
)  # fmt: skip
def test_reasons(changes, kind, words):
    (order,) = check(street(**changes), [[1, 2]]).unserved
    assert order.kind == kind
    assert words in order.reason


def test_a_late_direct_trip_proves_nothing_when_a_detour_is_faster():
    roads = Instance(distances=[[0, 1, 100], [1, 0, 1], [1, 1, 0]], due=[INF, INF, 5])
    assert check(roads, []).unserved[1].kind == "did_not_fit"
    assert check(roads.replace(service=4), []).unserved[1].kind == "impossible"


@pytest.mark.parametrize("bystanders", [0, 2_100])
def test_rounding_can_make_a_detour_faster(bystanders):
    points = [[0, 0], [1.4, 0], [2.8, 0]] + [[9, 9]] * bystanders
    instance = Instance(coords=points, due=[INF, INF, 2] + [INF] * bystanders)
    assert check(instance, [[1, 2]], rounding="round").feasible
    assert check(instance, [], rounding="round").unserved[1].kind == "did_not_fit"
    assert check(instance, []).unserved[1].kind == "impossible"


def mixed_instance(random):
    def maybe(value, otherwise=INF):
        return value if random.random() < 0.4 else otherwise

    roads = random.integers(1, 25, (6, 6)).astype(float)
    roads[random.random((6, 6)) < 0.1] = INF
    ready = random.integers(0, 30, 6)
    fleet = [
        VehicleType(
            count=1,
            capacity=[maybe(6), maybe(6)],
            start=random.integers(2),
            end=random.integers(2),
            returns=maybe(False, True),
            shift_start=maybe(15, -INF),
            shift_end=maybe(70),
            max_duration=maybe(35),
            max_distance=maybe(30),
            max_stops=maybe(2, None),
            skills=maybe((), "cold"),
        )
        for _ in range(2)
    ]
    return Instance(
        **maybe({"coords": random.random((6, 2)) * 20}, {"distances": roads}),
        depots=2,
        demand=random.integers(0, 5, (6, 2)),
        ready=ready,
        due=[opens + maybe(25) for opens in ready],
        service=random.integers(0, 4, 6),
        skills=[maybe("cold", ()) for _ in range(6)],
        fleet=fleet,
    )


@pytest.mark.parametrize("seed", range(40))
def test_reasons_agree_with_brute_force(seed, monkeypatch):
    instance = mixed_instance(np.random.default_rng(seed))
    orders = [list(p) for n in (1, 2, 3, 4) for p in itertools.permutations(instance.customers, n)]
    with monkeypatch.context() as patch:
        patch.setattr("acofast.checking.verdict.explain_unserved", lambda *_: ())
        feasible = [(k, o) for k in (1, 2) for o in orders if check(instance, {k: o}).feasible]
    servable = {node for _, route in feasible for node in route}
    for vehicle, route in feasible[:: len(feasible) // 6 + 1] or [(1, [])]:
        for order in check(instance, {vehicle: route}).unserved:
            assert order.kind != "impossible" or order.node not in servable
            places = [
                (vehicle, [*route[:k], order.node, *route[k:]]) for k in range(len(route) + 1)
            ]
            has_room = any(place in feasible for place in [*places, (3 - vehicle, [order.node])])
            assert ("there is room" in order.reason) == has_room


def third(value, others=0):
    return [others, others, others, value]


ONE = {"count": 1}
TWO_VANS = [VehicleType(name="Van", count=1), VehicleType(name="Bike", count=1, capacity=1)]


@pytest.mark.parametrize(
    ("changes", "kind", "words"),
    [
        ({"pickup": third(9), "capacity": 5}, "impossible", "its pickup of 9 is more than"),
        ({"pickup": 2, "van": ONE | {"capacity": 5}}, "did_not_fit",
         "Did not fit this plan: the 1 vehicle that may take it is in use, and no "
         "route has room left for its pickup of 2. The returns total 6 and the fleet carries 5."),
        ({"pickup": third(4), "demand": [0, 2, 2, 0], "van": ONE | {"capacity": 4}},
         "did_not_fit", "there is room: adding it to vehicle 1 would cost 20"),
        ({"demand": 2, "van": ONE | {"capacity": 4, "reloads": 1}}, "did_not_fit",
         "there is room: another trip of vehicle 1 would cost 40"),
        ({"demand": 2, "due": third(30, INF), "van": ONE | {"capacity": 4, "reloads": 1}},
         "did_not_fit", "there is room: another trip of vehicle 1 would cost 60"),
        ({"release": third(50), "due": third(70, INF)}, "impossible",
         "released at 50, its window closes at 70, and the earliest arrival is 80"),
        ({"due": third(20, INF), "late_cost": third(1, INF), "max_late": third(5, INF)},
         "impossible", "closes at 20, or 25 at the latest, and the earliest arrival is 30"),
        ({"due": third(20, INF), "late_cost": third(2, INF)}, "did_not_fit", "would cost 40"),
        ({"windows": third([(0, 5), (90, 95)], None), "van": {"shift_end": 100}}, "impossible",
         "a vehicle sent for it alone finishes at 120, late by 20"),
        ({"windows": third([(0, 5), (25, 35)], None), "due": [INF, 10, 30, INF], "service": 5,
          "van": ONE}, "did_not_fit", "at 40, late by 5: its last window closes at 35"),
        ({"setup": third(20), "van": {"max_duration": 70}}, "impossible", "is out for 80"),
        ({"van": {"max_driving": 50}}, "impossible", "60 of driving, over the limit of 50"),
        ({"van": {"break_after": 45, "break_length": 9, "shift_end": 65}}, "impossible",
         "finishes at 69"),
        ({"van": ONE | {"breaks": [Break(5, (0, 50))], "shift_end": 70}, "service": third(3, 2)},
         "did_not_fit", "(in the best tried, vehicle 1 finishes at 72"),
        ({"van": {"speed_factor": 0.5}, "due": third(59, INF)}, "impossible", "arrival is 60"),
        ({"van": {"profile": "slow"}, "profiles": {"slow": Profile(speed=0.25)},
          "due": third(99, INF)}, "impossible", "arrival is 120"),
        ({"van": {"start": "anywhere"}, "due": third(0, INF)}, "did_not_fit", "there is room"),
        ({"van": {"name": "Van", "shift_end": 80}, "service_by_type": {"Van": third(21)}},
         "impossible", "the earliest finish after serving it is 81"),
        ({"fleet": TWO_VANS, "fixed_vehicle": third("Bike", ""), "demand": third(2)}, "impossible",
         "for Van, it is fixed to vehicle Bike; for Bike, its demand of 2"),
        ({"fleet": TWO_VANS, "fixed_vehicle": third("Bike", "")}, "did_not_fit",
         "there is room: sending an unused vehicle would cost 60"),
        ({"fleet": TWO_VANS, "demand": [0, 1, 1, 2], "due": [INF, 10, 30, 30], "service": 1},
         "did_not_fit", "unused vehicle Bike, sent for it alone, is overloaded by 1"),
        ({"fleet": [VehicleType(count=1), VehicleType(count=1, skills="cold", max_distance=59)],
          "skills": third("cold", ())}, "impossible",
         "for vehicle type 1, it needs the skill cold, which the vehicle lacks; for vehicle"),
        ({"fleet": [VehicleType(name="Van", count=1, capacity=c) for c in range(40)],
          "demand": third(50)}, "impossible", "capacity of 3; no other type can serve it either"),
        ({"priority": [0, 5, 2, 2], "van": ONE | {"max_stops": 2}}, "did_not_fit",
         "limit of 2). Its priority is 2, and the plan serves 1 order with a higher one."),
        ({"prize": third(25, INF), "van": {"driving_cost": 1}}, "not_worth_it",
         "prize of 25: adding it to vehicle 1 would cost 40"),
    ],
)  # fmt: skip
def test_reasons_under_the_further_rules(changes, kind, words):
    plan = check(street(**changes, strict=False), [[1, 2]])
    (order,) = plan.unserved
    assert (plan.violations, order.kind) == ((), kind)
    assert words in order.reason


@pytest.mark.parametrize(
    ("shipment", "changes", "kind", "words"),
    [
        ({}, {}, "did_not_fit", "there is room: adding it to vehicle 1 would cost 40"),
        ({}, {"prize": [0, INF, 7, 8]}, "not_worth_it", "prize of 15: adding it"),
        ({"load": 9}, {"capacity": 5}, "impossible", "pickup (customer 3), its load of 9"),
        ({"max_ride": 9}, {}, "impossible", "for 10, over its longest ride of 9"),
        ({}, {"due": [INF, INF, 19, INF]}, "impossible", "delivery (customer 2), its window"),
        ({}, {"due": [INF, INF, 39, INF]}, "impossible", "alone reaches customer 2 at 40"),
        ({}, {"van": {"name": "Van", "count": 2, "break_after": 99, "break_length": 1},
              "fixed_vehicle": ["", "", "Van 1", "Van 2"]}, "impossible",
         "it is fixed to vehicle Van 2 and Van 1"),
        ({}, {"fleet": TWO_VANS, "fixed_vehicle": ["", "", "Bike", "Van"]}, "impossible",
         "Impossible: it is fixed to vehicle Van and Bike."),
        ({}, {"van": ONE | {"max_stops": 2}}, "did_not_fit", "makes 3 stops, over its limit of 2"),
    ],
)  # fmt: skip
def test_both_ends_of_a_shipment_share_a_reason(shipment, changes, kind, words):
    day = street(shipments=[Shipment(3, 2, **shipment)], strict=False, **changes)
    delivery, pickup = check(day, [[1]]).unserved
    assert (delivery.kind, delivery.reason) == (kind, pickup.reason)
    assert words in pickup.reason


def test_a_shipment_may_enclose_other_stops():
    day = street(ONE, shipments=[Shipment(1, 3)], due=[INF, 10, 20, INF])
    assert "adding it to vehicle 1 would cost 20" in check(day, [[2]]).unserved[0].reason


def test_a_shared_setup_may_make_an_order_possible():
    day = street({"max_duration": 70}, coords=[[0, 0], [30, 0], [30, 0]], setup=[0, 0, 20])
    assert check(day, [[1, 2]]).feasible
    assert check(day, []).unserved[1].kind == "did_not_fit"


@pytest.mark.parametrize(
    ("changes", "earlier", "kind", "words"),
    [
        ({"demand": 1}, [1, 2], "did_not_fit",
         "vehicle 1 left the depot at 0 without the goods for customer 3"),
        ({"due": third(4, INF)}, [1, 2], "impossible", "its window closes at 4"),
        ({}, [1, 2], "did_not_fit", "there is room: adding it to vehicle 1 would cost 20"),
        ({"van": ONE | {"returns": False}, "due": [4, INF, INF, INF]}, [], "impossible",
         "it is already 5, after the depot closes at 4"),
        ({"demand": 1}, [1, 2, 3], "did_not_fit", "there is room: adding it to vehicle 1"),
        ({"demand": 1, "due": third(29, INF)}, [1, 2, 3], "impossible", "arrival is 30"),
        ({"demand": 1, "due": third(30, INF), "service": 1}, [1, 2, 3], "did_not_fit",
         "no other vehicle has its goods, and no place was found for it in the routes "
         "(in the best tried, vehicle 1 reaches customer 3 at 31"),
    ],
)  # fmt: skip
def test_reasons_on_a_day_that_has_begun(changes, earlier, kind, words):
    day = street(**{"van": ONE} | changes)
    (order,) = check(day.replace(begun=begun_by(day, [earlier], 5)), [[1, 2]]).unserved
    assert order.kind == kind
    assert words in order.reason


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"skills": third("cold", ())}, "no vehicle in use has the skill cold"),
        ({"fixed_vehicle": third("Bike", "")}, "it is fixed to vehicle Bike, which has no route"),
    ],
)
def test_no_route_may_take_an_order(changes, words):
    fleet = [VehicleType(count=1), VehicleType(name="Bike", count=1, skills="cold", shift_end=59)]
    day = street(fleet=fleet, **changes)
    # Rounding might make a detour faster, so nothing is proven.
    day = day.replace(coords=[[0, 0], [10.4, 0], [20.8, 0], [29.6, 0]])
    (order,) = check(day, [[1, 2]], rounding="round").unserved
    assert words in order.reason


def test_the_cheapest_slot_is_offered_when_time_is_paid():
    day = street(ONE | {"duration_cost": 5}, ready=[0, 0, 100, 0], due=[INF, 10, INF, INF])
    (order,) = check(day, [[1, 2]]).unserved
    assert "adding it to vehicle 1 would cost 20." in order.reason


@pytest.mark.parametrize("seed", range(40))
def test_an_order_taken_out_of_a_plan_is_offered_a_slot_as_cheap(seed):
    day = random_day(seed, customers=10)
    plan = solve(day, generations=2, threads=1).plan
    routes = {route.number: list(route) for route in plan.routes}
    jobs = {end: {s.pickup, s.delivery} for s in day.shipments for end in (s.pickup, s.delivery)}
    for node in (stop.node for route in plan.routes for stop in route.stops):
        job = jobs.get(node, {node})
        less = check(day, {k: [n for n in route if n not in job] for k, route in routes.items()})
        if less.feasible and len(less.routes) == len(routes):
            saved = sum(r.cost for r in plan.routes) - sum(r.cost for r in less.routes)
            reason = next(order.reason for order in less.unserved if order.node == node)
            assert float(reason.partition("would cost ")[2][:-1]) <= saved + 0.001


def test_the_nearest_miss_is_named():
    coords = [[0, 0], [10, 0], [0, 30], [11, 0]]
    day = street({"count": 2, "shift_end": 80}, coords=coords, service=[0, 58, 0, 9])
    (order,) = check(day, [[1], [2]]).unserved
    assert "in the best tried, vehicle 2 finishes at 81.95" in order.reason


@pytest.mark.parametrize(
    ("visits", "words"),
    [
        ([1, 2, 3], "(in the best tried, vehicle 1 makes 3 stops"),
        ([1, 3], "is in use."),
        ([1, 2], "in use."),
    ],
)
def test_a_proposal_is_not_taken_on_trust(visits, words):
    liar = SimpleNamespace(fits_alone=lambda _: False, propose=lambda *_: (0.0, 1, visits))
    plan = checking.check(street(ONE | {"max_stops": 2}), [[1, 2]], proposer=lambda *_: liar)
    assert plan.unserved[0].kind == "did_not_fit"
    assert words in plan.unserved[0].reason


def test_beyond_the_work_allowed_nothing_unchecked_is_claimed(monkeypatch):
    monkeypatch.setattr("acofast.checking.reasons.trials._WORK_OF_A_ROUTE", 10**9)
    assert check(street(), [[1, 2]]).unserved[0].reason == "Left out of this plan."
    late = street(ONE, due=[INF, 15, 30, 35], service=5)
    assert "in the routes (it is open until 35)" in check(late, [[1, 2]]).unserved[0].reason
    assert check(street(due=third(29, INF)), [[1, 2]]).unserved[0].kind == "impossible"
    monkeypatch.setattr("acofast.checking.reasons.proof._MOST_PAIRS", 0)
    assert check(street(due=third(29, INF)), [[1, 2]]).unserved[0].kind == "did_not_fit"


def test_a_complete_plan_asks_for_no_proposer():
    assert checking.check(street(), [[1, 2, 3]], proposer=pytest.fail).complete


@pytest.mark.parametrize("seed", range(60))
def test_a_plan_that_breaks_any_rule_still_gets_reasons(seed):
    day, random = random_day(seed, customers=8), np.random.default_rng(seed)
    if seed % 2:
        day = day.replace(begun=begun_by(day, [list(day.customers)[:4]], random.uniform(0, 200)))
    routes = random.integers(len(day.ids), size=(3, 2)).tolist()
    assert all(order.reason for order in check(day, routes).unserved)


@pytest.mark.parametrize("seed", range(30))
def test_reasons_hold_under_any_mix_of_rules(seed, monkeypatch):
    assert_reasons_hold(random_day(seed, customers=3), monkeypatch)


def assert_reasons_hold(day, monkeypatch):
    nodes = [*day.customers, *(range(day.depots) if any(k.reloads for k in day.fleet) else ())]
    routes = [
        list(route)
        for size in range(1, len(day.customers) + 2)
        for route in itertools.permutations(nodes, size)
        if min(route[0], route[-1]) >= day.depots
    ]
    vehicles = range(1, min(sum(day.vehicle_counts), 6) + 1)
    with monkeypatch.context() as patch:
        patch.setattr("acofast.checking.verdict.explain_unserved", lambda *_: ())
        feasible = [(k, r) for k in vehicles for r in routes if check(day, {k: r}).feasible]
    servable = {node for _, route in feasible for node in route}
    groups = {end: [s.pickup, s.delivery] for s in day.shipments for end in (s.pickup, s.delivery)}
    for vehicle, route in [(1, []), *feasible[:: len(feasible) // 3 + 1]]:
        for order in check(day, {vehicle: route}).unserved:
            assert order.kind != "impossible" or order.node not in servable
            group = groups.get(order.node, [order.node])
            has_room = any(
                (other == group and (k != vehicle or not route))
                or (k == vehicle and route and [n for n in other if n not in group] == route)
                for k, other in feasible
                if order.node in other
            )
            offered = "would cost" in order.reason
            assert offered == has_room or "another trip" in order.reason
