"""The default engine, through `solve`, which passes every plan to the checker."""

import math
import signal

import numpy as np
import pytest
from acofast import Instance, VehicleType, _core, check, generate, read, solve
from acofast.search.algorithms.focused_params import FocusedParams
from acofast.search.native import to_problem
from brute_force import optimum, rank, tiny_instance
from colony_oracle import Oracle, random_instance

SWITCHES = ["criteria", "dynamic_population", "elimination", "restarts", "trails", "penalties"]
objectives = pytest.mark.parametrize("objective", ["distance", "vehicles"])


def quick(instance, **options):
    return solve(instance, **{"generations": 30, "threads": 1} | options)


def routes(result):
    return [list(route) for route in result.plan.routes]


def scaled(instance, factor, shift=0):
    return instance.replace(
        coords=instance.coords * factor,
        ready=instance.ready * factor + shift,
        due=instance.due * factor + shift,
        service=instance.service * factor,
    )


@objectives
@pytest.mark.parametrize("roads", [False, True])
@pytest.mark.parametrize("vehicles", [None, 1, 2])
def test_tiny_instances_agree_with_brute_force(vehicles, roads, objective):
    for seed in range(5):
        instance = random_instance(seed, 6, roads=roads, vehicles=vehicles)
        found = rank(quick(instance, objective=objective).plan, objective)
        assert found == pytest.approx(Oracle(instance).optimum(objective)), seed


@pytest.mark.parametrize("seed", range(30))
def test_tiny_instances_that_mix_every_rule_agree_with_brute_force(seed):
    instance = tiny_instance(seed, customers=4 + (seed % 5 == 0))
    objective, rounding = ["distance", "vehicles"][seed % 2], ["exact", "dimacs", "round"][seed % 3]
    plan = solve(instance, objective=objective, rounding=rounding, threads=1).plan
    assert rank(plan, objective) == pytest.approx(optimum(instance, objective, rounding))


@pytest.mark.parametrize(
    "instance",
    [generate(150), random_instance(2, 60, roads=True), *(tiny_instance(s, 40) for s in range(6))],
)
def test_vector_instructions_do_not_change_the_plan(instance):
    vectors, portable = (quick(instance, params={"vectors": on}) for on in (True, False))
    assert routes(vectors) == routes(portable)
    assert vectors.history[-1].cost == pytest.approx(vectors.plan.cost)


@pytest.mark.parametrize(("customers", "threads"), [(150, 1), (150, 3), (500, 2), (900, 6)])
def test_seed_threads_and_generations_fix_the_plan(customers, threads):
    instance = generate(customers)
    first, again, other = (
        quick(instance, threads=threads, seed=seed, generations=12, params={"rounds": 3})
        for seed in (1, 1, 2)
    )
    assert first.plan.complete
    assert routes(first) == routes(again) != routes(other)


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_units_do_not_change_the_plan(factor):
    instance = generate(80)
    assert routes(quick(scaled(instance, factor))) == routes(quick(instance))


def test_shifting_all_times_does_not_change_the_plan():
    instance = generate(80)
    assert routes(quick(scaled(instance, 1, shift=1.7e12))) == routes(quick(instance))


def test_lateness_below_the_inner_loops_resolution_still_counts():
    due = [1e6, 10, 20 - 1e-5]
    instance = Instance(coords=[(0, 0), (6, 8), (12, 0)], due=due)
    assert sorted(routes(quick(instance))) == [[1], [2]]


@pytest.mark.parametrize("switch", SWITCHES)
def test_each_switch_changes_the_search(switch):
    def course(on):
        result = quick(generate(200), generations=60, params={"rounds": 3, switch: on})
        assert result.plan.complete
        return [(snapshot.generation, snapshot.distance) for snapshot in result.history]

    assert course(True) != course(False)


@pytest.mark.parametrize(
    "params",
    [
        {"ants": 1, "trail_ants": 1, "rounds": 50},
        {"removed": 1, "string_length": 1, "blink": 0, "tail_swaps": 0, "spacing": 0},
        {"removed": 100, "string_length": 1000, "blink": 0.5, "tail_swaps": 1, "spacing": 1},
        {"temperature": 1e-6, "final_temperature": 1e9, "trail_temperature": 1e9},
        {"founding_share": 1, "elimination_share": 1, "restart_after": 1},
        {"founding_share": 0.01, "elimination_share": 0, "restart_after": 1},
    ],
)
@objectives
def test_extreme_parameters_still_give_a_plan(params, objective):
    result = quick(generate(40), params=params, objective=objective, generations=12)
    assert result.plan.complete


def test_fewer_vehicles_outrank_distance_only_when_asked():
    instance = Instance(
        coords=[(0, 0), (10, 0), (-10, 0), (11, 0)], ready=[0, 0, 30, 60], due=[999, 10, 30, 60]
    )
    shortest, fewest = (quick(instance, objective=o).plan for o in ("distance", "vehicles"))
    assert (shortest.vehicles, shortest.distance) == (2, 42)
    assert (fewest.vehicles, fewest.distance) == (1, 62)


def test_a_fleet_with_no_room_to_spare_serves_everyone():
    rng = np.random.default_rng(1)
    cuts = [np.sort(rng.choice(np.arange(1, 100), 3, replace=False)) for _ in range(12)]
    demand = np.concatenate([np.diff([0, *cut, 100]) for cut in cuts])
    coords = rng.uniform(0, 100, (49, 2))
    instance = Instance(coords=coords, demand=[0, *demand], capacity=100, vehicles=12)
    assert quick(instance, generations=100).plan.complete


@pytest.mark.parametrize("missing", [math.inf, 1e9, 2**44, 1e300])
def test_a_missing_road_is_never_driven(missing):
    rng = np.random.default_rng(1)
    ring = np.roll(np.eye(30, dtype=bool), 1, axis=1)
    closed = (rng.random((30, 30)) < 0.6) & ~ring
    distances = np.where(closed, missing, np.where(ring, 1, rng.integers(20, 99, (30, 30))))
    assert routes(solve(Instance(distances=distances), threads=1)) == [list(range(1, 30))]


def test_a_customer_that_only_a_detour_reaches_in_time_is_served():
    instance = Instance(distances=[[0, 1, 50], [1, 0, 1], [1, 1, 0]], due=[99, 99, 5])
    assert routes(quick(instance)) == [[1, 2]]


@pytest.mark.parametrize("slow", [np.s_[:, 2], np.s_[2, :]], ids=["there", "back"])
def test_a_customer_that_no_detour_saves_is_left_alone(slow):
    distances = np.random.default_rng(1).integers(1, 30, (3, 3))
    distances[slow] += 100
    problem = to_problem(
        Instance(distances=distances, due=99), objective="distance", rounding="exact"
    )
    engine = _core.FocusedEngine(problem, FocusedParams(), 1, 1, [], _core.Watch(None))
    assert engine.facts().hopeless == 1


def test_an_overloaded_day_drops_the_least_valuable_orders():
    instance = Instance(
        coords=[(0, 0), (1, 0), (1, 1), (0, 1), (2, 2)],
        demand=1,
        prize=[math.inf, 30, 10, 20, math.inf],
        fleet=[VehicleType(count=1, capacity=3)],
    )
    assert [customer.node for customer in quick(instance).plan.unserved] == [2]


@objectives
@pytest.mark.parametrize("threads", [1, 2])
def test_a_good_start_is_never_made_worse(objective, threads):
    instance = generate(120)
    start = quick(instance, objective=objective, generations=100).plan
    for generations in (1, 8):
        options = {"generations": generations, "threads": threads, "params": {"temperature": 50}}
        plan = quick(instance, objective=objective, initial=start, seed=2, **options).plan
        assert rank(plan, objective) <= rank(start, objective)


def test_a_start_may_lack_new_customers_and_hold_cancelled_ones():
    instance = generate(60)
    start = [[str(node) for node in route if node > 10] for route in routes(quick(instance))]
    start[0].insert(1, "cancelled")
    assert quick(instance, initial=start, generations=1).plan.complete


def test_a_start_that_breaks_rules_is_mended():
    instance = generate(60)
    start = [list(instance.customers)]
    assert not check(instance, start).feasible
    assert quick(instance, initial=start, generations=1).plan.complete


@pytest.mark.parametrize("geographic", [False, True])
def test_thousands_of_customers_get_a_complete_plan_without_a_table(geographic):
    instance = generate(3000)
    if geographic:
        instance = instance.replace(coords=instance.coords / 200, geographic=True)
    result = quick(instance, generations=4, threads=2)
    assert result.plan.complete
    assert result.history[-1].distance == pytest.approx(result.plan.distance)


def test_a_spent_time_limit_still_gives_a_plan():
    result = solve(generate(300), time_limit=1e-6)
    assert (result.stopped_by, result.generations, result.plan.complete) == ("time_limit", 1, True)


def test_ctrl_c_returns_the_best_plan_so_far():
    result = quick(generate(50), callback=lambda _: signal.raise_signal(signal.SIGINT))
    assert (result.interrupted, result.generations, result.plan.complete) == (True, 1, True)


def test_a_target_or_a_callback_stops_the_search():
    instance = generate(50)
    assert quick(instance, target=1e6).stopped_by == "target"
    result = quick(instance, callback=lambda best: best.generation == 7)
    assert (result.stopped_by, result.generations) == ("callback", 7)


@pytest.mark.parametrize(("name", "shortest"), [("C101", 827.3), ("R101", 1637.7), ("C201", 589.1)])
def test_easy_solomon_maps_reach_their_optimum(public, name, shortest):
    instance = read(public / "solomon" / f"{name}.txt")
    result = quick(instance, rounding="dimacs", generations=1000, target=shortest)
    assert result.plan.distance == pytest.approx(shortest)


def test_elimination_reaches_the_record_fleet_of_rc105(public):
    instance = read(public / "solomon" / "RC105.txt")
    options = {"generations": 2000, "callback": lambda best: best.vehicles == 13}
    assert quick(instance, objective="vehicles", **options).plan.vehicles == 13


@pytest.mark.parametrize("pattern", ["ortec/*.txt", "fleets/*.vrp"])
def test_road_data_and_real_fleets_get_complete_plans(public, pattern):
    paths = sorted(public.glob(pattern))
    assert paths
    for path in paths:
        assert quick(read(path), generations=50).plan.complete, path.name
