"""Days on which a simple search gives a plan that is plainly poor, with and without rules."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from acofast import Break, Instance, VehicleType, generate, read, solve
from acofast.search.control.schedule import ants_per_generation

DAYS = Path(__file__).parents[1] / "fixtures" / "hard_days"
seeds = pytest.mark.parametrize("seed", [1, 2])


def day(name, **options):
    if (fleet := DAYS / name / "fleet.csv").exists():
        options["fleet"] = fleet
    return read(DAYS / name / "orders.csv", **options)


def with_vehicles(instance, **changes):
    return instance.replace(fleet=[replace(kind, **changes) for kind in instance.fleet])


def with_a_return(instance):
    """The first order gives back what it gets, or next to nothing."""
    pickup = np.zeros_like(instance.demand)
    pickup[1] = np.maximum(instance.demand[1] / 2, 1e-9)
    return instance.replace(pickup=pickup)


# Each forbids no plan of these days, and changes no cost.
RULES = {
    "no rule": lambda instance: instance,
    "driving limit": lambda instance: with_vehicles(instance, max_driving=1e9),
    "return": with_a_return,
    "break": lambda instance: with_vehicles(instance, breaks=[Break(0.001)]),
}


def plain_plan(instance, generations, seed=1, **options):
    return solve(instance, generations=generations, seed=seed, **{"threads": 1} | options).plan


@pytest.fixture(params=RULES)
def plan(request):
    """Gives as many ants as a plain day's generations would have."""

    def plan(instance, generations, seed=1, params=(), **options):
        params = {"ants": ants_per_generation(len(instance.customers)), **dict(params)}
        day = RULES[request.param](instance)
        return plain_plan(day, generations, seed, params=params, **options)

    return plan


def scattered(count, seed=0):
    return np.random.default_rng(seed).uniform(0, 1000, (count + 1, 2))


def crossings(points):
    legs = np.array(list(pairwise(points)))
    starts, along = legs[:, 0], legs[:, 1] - legs[:, 0]

    def side(ends):
        towards = ends[None] - starts[:, None]
        return along[:, None, 0] * towards[..., 1] - along[:, None, 1] * towards[..., 0]

    parts = side(legs[:, 0]) * side(legs[:, 1]) < -1e-6
    return int((parts & parts.T).sum()) // 2


@seeds
def test_the_only_way_round_a_ring_is_found(plan, seed):
    folder = DAYS / "sparse-roads"
    ring = read(folder / "ring.csv", distances=folder / "ring-km.csv", vehicles=1)
    found = plan(ring, 20, seed)
    assert (found.complete, found.distance) == (True, 5)


@pytest.mark.parametrize("vehicles", [1, None])
def test_a_longer_ring_of_one_way_roads_is_found(plan, vehicles):
    order = [0, *np.random.default_rng(3).permutation(range(1, 30)), 0]
    roads = np.full((30, 30), np.inf)
    np.fill_diagonal(roads, 0)
    roads[order[:-1], order[1:]] = 1
    found = plan(Instance(distances=roads, fleet=[VehicleType(count=vehicles)]), 100)
    assert (found.complete, found.distance) == (True, 30)


@seeds
def test_optional_orders_that_pay_only_together_are_served(plan, seed):
    assert plan(day("optional-far-village"), 200, seed).cost <= 635.97


@seeds
def test_a_van_that_pays_only_when_full_goes_out(plan, seed):
    van = VehicleType(count=1, fixed_cost=5000)
    orders = Instance(coords=scattered(60) / 10, prize=[0] + [100] * 60, fleet=[van])
    found = plan(orders, 50, seed)
    assert (found.vehicles, len(found.unserved)) == (1, 0)


@seeds
def test_equal_costs_are_settled_by_distance(plan, seed):
    found = plan(day("flat-rate-tangle"), 90, seed)
    assert found.cost == 900
    assert found.distance < 1.02 * 1488.6


@seeds
def test_parcels_for_one_address_move_as_one(plan, seed):
    assert plan(day("same-address", capacity=200), 20, seed).distance <= 724.84


def test_parcels_for_one_address_part_when_they_must(plan):
    coords = [(0, 0), *[(10, 0)] * 20, *[(0, 10)] * 20, *[(-10, 0)] * 20]
    fleet = [VehicleType(count=2, capacity=30)]
    assert plan(Instance(coords=coords, demand=[0] + [1] * 60, fleet=fleet), 20).complete


def test_parcels_for_one_address_keep_their_window(plan):
    coords = np.repeat(scattered(6) / 10, [1] + [10] * 6, axis=0)
    times = {"ready": [0] + [200] * 60, "due": [1000] + [230] * 60, "service": [0] + [4] * 60}
    found = plan(Instance(coords=coords, **times), 20)
    assert found.complete
    assert max(map(len, found.routes)) <= 8


@pytest.mark.parametrize("generations", [1, 5])
def test_a_long_route_does_not_cross_itself(plan, generations):
    instance = day("one-vehicle-crossings", vehicles=1)
    found = plan(instance, generations)
    assert found.distance < 42154
    assert crossings(instance.coords[[0, *found.routes[0], 0]]) == 0


def test_a_long_route_round_a_grid_is_nearly_the_shortest(plan):
    coords = [(x, y) for x in range(20) for y in range(20)]
    assert plan(Instance(coords=coords, fleet=[VehicleType(count=1)]), 5).distance < 403


@pytest.mark.parametrize("returns", [True, False])
def test_long_routes_on_one_way_roads_beat_their_start(plan, returns):
    points = scattered(500)
    roads = np.hypot(*(points[:, None] - points).T) * np.random.default_rng(1).uniform(1, 1.2, 501)
    fleet = [VehicleType(count=2, capacity=260, returns=returns)]
    instance = Instance(distances=roads, demand=[0] + [1] * 500, fleet=fleet)
    first, later = plan(instance, 1, params={"ants": 1}), plan(instance, 10)
    assert later.complete
    assert later.distance < first.distance


@seeds
def test_exact_packings_are_found(plan, seed):
    assert plan(day("exact-fit-31"), 270, seed).complete
    assert plan(day("tight-fleet", capacity=1000, vehicles=20), 300, seed).complete


def test_a_packing_with_a_little_room_is_found(plan):
    assert plan(day("tight-fleet", capacity=1005, vehicles=20), 300).complete


def test_a_large_day_without_windows_starts_with_full_vehicles(plan):
    demand = [0, *np.random.default_rng(0).integers(1, 10, 3000)]
    instance = Instance(coords=scattered(3000), demand=demand, fleet=[VehicleType(capacity=100)])
    first = plan(instance, 1, params={"ants": 1})
    assert first.complete
    assert first.vehicles <= 1.03 * sum(demand) / 100
    assert first.distance < 1.05 * plan(instance, 15).distance


def test_however_short_the_limit_everyone_who_fits_is_served():
    assert solve(generate(20_000), time_limit=1e-6, threads=1).plan.complete


@pytest.mark.parametrize("rounding", ["exact", "dimacs", "round"])
def test_without_a_table_of_legs_a_window_that_can_just_be_kept_is_kept(rounding):
    coords = scattered(2300) + 1e6
    line = np.hypot(*(coords - coords[0]).T)
    due = {"exact": line, "dimacs": np.floor(10 * line) / 10, "round": np.floor(line + 0.5)}
    instance = Instance(coords=coords, due=[5000, *due[rounding][1:]])
    assert plain_plan(instance, 1, rounding=rounding).complete


def test_without_a_table_of_legs_vectors_change_nothing():
    instance = generate(2300)
    plans = [plain_plan(instance, 2, params={"vectors": vectors}) for vectors in (True, False)]
    assert list(map(list, plans[0].routes)) == list(map(list, plans[1].routes))


def test_each_of_thousands_of_depots_serves_its_own_orders():
    depots = [(1000 * (k % 50), 1000 * (k // 50)) for k in range(2100)]
    orders = [(x + 1, y) for x, y in depots[-40:]]
    fleet = [VehicleType(start=depot, count=1) for depot in range(2100)]
    instance = Instance(coords=depots + orders, depots=2100, fleet=fleet)
    assert plain_plan(instance, 1).distance == 80
