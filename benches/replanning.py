"""How good and how quiet a replan of one second is, beside one thirty times as long.

    python -m benches.replanning [--customers 200] [--days 6] [--jobs 2]

Each day is planned without a twentieth of its orders. A third of the way through it they come in,
the busiest vehicle breaks down, another is late and a stop fails.
"""

import argparse
import statistics
import time
from concurrent.futures import ProcessPoolExecutor

import acofast
from acofast.model.subset import subset

_RULES = ("returns", "breaks,paid-time", "reloads,soft-windows")
# The seconds and the price of a change; None is the default.
_RUNS = ((1, None), (1, 0), (30, 0))


def morning(customers: int, seed: int) -> tuple[acofast.Instance, dict[str, object]]:
    day = acofast.generate(customers, seed=seed, rules=_RULES[seed % len(_RULES)])
    known = subset(day, [node for node in day.customers if node % 20])
    plan = acofast.solve(known, generations=300, threads=1, seed=seed).plan
    now = max(route.finish for route in plan.routes) / 3
    out = [route for route in plan.routes if route.stops[0].departure < now]
    out.sort(key=lambda route: -sum(stop.start > now for stop in route.stops))
    news = {"broken": out[0].vehicle, "late": {out[1].vehicle: now / 4}}
    news["actuals"] = {out[2].stops[0].id: {"outcome": "failed"}}
    return day, {"initial": plan, "now": now, **news}


def replans(customers: int, seed: int) -> list[tuple[float, float, int, int]]:
    """The seconds, cost, orders moved and orders unserved of each run."""
    (day, news), runs = morning(customers, seed), []
    for seconds, price in _RUNS:
        started = time.perf_counter()
        plan = acofast.solve(day, **news, change_cost=price, time_limit=seconds, threads=1).plan
        moved = sum(change.kind == "moved" for change in plan.changes.by_customer.values())
        runs.append((time.perf_counter() - started, plan.cost, moved, len(plan.unserved)))
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--customers", type=int, default=200)
    parser.add_argument("--days", type=int, default=6)
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    with ProcessPoolExecutor(args.jobs) as pool:
        days = list(pool.map(replans, [args.customers] * args.days, range(1, args.days + 1)))
    print("| Limit | Change cost | Call, s | Cost above the last row | Worst | Moved | Unserved |")
    print("|--:|---|--:|--:|--:|--:|--:|")
    for index, (limit, price) in enumerate(_RUNS):
        seconds, _, moved, unserved = map(
            statistics.mean, zip(*(d[index] for d in days), strict=True)
        )
        gaps = [100 * (day[index][1] / day[-1][1] - 1) for day in days]
        print(
            f"| {limit} s | {'default' if price is None else price} | {seconds:.2f} "
            f"| {statistics.mean(gaps):.2f}% | {max(gaps):.2f}% | {moved:.1f} | {unserved:.1f} |"
        )


if __name__ == "__main__":
    main()
