"""Phrases about a search: its effort, its balancing, and how it compares with the record."""

from acofast.datasets.records import COMPARABLE, Record, best_known
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.report.wording import amount, count, distance

_ENDINGS = {
    "time_limit": "stopped at the time limit",
    "generations": "stopped at the generation limit",
    "target": "reached the target",
    "callback": "stopped by the callback",
    "interrupt": "interrupted: this is the best plan so far",
    "finished": "finished",
}


def effort(search: SearchRecord) -> str:
    work = f"{count(search.generations, 'generation')} on {count(search.threads, 'thread')}"
    return f"{search.seconds:.2f} s, {work}, {_ENDINGS[search.stopped_by]}"


def balance(instance: Instance, plan: Plan, search: SearchRecord) -> str | None:
    """What balancing gained, and what it cost."""
    if (done := search.balance) is None:
        return None
    before, after = (
        {
            "stops": count(round(size), "stop"),
            "duration": instance.clock.format_span(size),
            "distance": distance(instance, size),
        }[done.measure]
        for size in (done.longest_before, done.longest)
    )
    allowed, extra = f"{done.allowed:g}% allowed", plan.cost - done.cheapest
    if done.longest >= done.longest_before:
        fleet = ", even with the whole fleet" if done.fleet == "all" else ""
        return f"longest route {after}; no shorter one was found within the {allowed}{fleet}"
    gain = f"longest route {after}, down from {before}"
    if done.fleet == "all" and plan.vehicles != done.vehicles_before:
        gain += f", with {count(plan.vehicles, 'vehicle')} in place of {done.vehicles_before}"
    if extra <= 1e-9 * done.cheapest:
        return f"{gain}, at no extra cost"
    share = f"{extra / done.cheapest:.1%} of the {allowed}" if done.cheapest else allowed
    return f"{gain}, for {amount(extra)} more ({share})"


def against_record(instance: Instance, plan: Plan, search: SearchRecord) -> str | None:
    """The gap to the best-known value, for a published instance."""
    record = best_known(instance, objective=search.objective, rounding=search.rounding)
    if record is None:
        return _other_records(instance, search)
    best = f"{_record(record)} for {record.name} ({record.kind})"
    if not plan.complete:
        return f"{best}; an incomplete plan does not compare"
    if record.vehicles not in (None, plan.vehicles):
        return f"{best}; this plan uses {plan.vehicles}, so the distances do not compare"
    gap = round(100 * (plan.distance / record.distance - 1), 2) or 0.0  # never -0.00
    return f"{best}; gap {gap:+.2f}%"


def _other_records(instance: Instance, search: SearchRecord) -> str | None:
    """The options under which this instance does have a record."""
    offers, name = [], ""
    for objective, rounding in COMPARABLE:
        if record := best_known(instance, objective=objective, rounding=rounding):
            flags = [f"--objective {objective}"] if objective != search.objective else []
            flags += [f"--rounding {rounding}"] if rounding != search.rounding else []
            offers.append(f"{' '.join(flags)} (record {_record(record)})")
            name = record.name
    if not offers:
        return None
    return f"no comparable record for {name}. For a gap, run with {' or '.join(offers)}"


def _record(record: Record) -> str:
    fleet = "" if record.vehicles is None else f" with {count(record.vehicles, 'vehicle')}"
    return amount(record.distance) + fleet
