"""Writes plans as JSON: what `--json` prints, and each line of a benchmark log."""

import dataclasses
import json
import math

from acofast._core import __version__
from acofast.formats.plans.records import Record, Records
from acofast.formats.plans.stored import plan_format, terms_of
from acofast.model.changes import Changes
from acofast.model.history import SearchRecord, Snapshot
from acofast.model.instance import Instance
from acofast.model.plan import Plan

_SEARCH = (
    *("algorithm", "objective", "rounding", "seed", "threads", "params"),
    *("generations", "seconds", "stopped_by"),
)


def dump(instance: Instance, plan: Plan, search: SearchRecord | None) -> str:
    return dumps(to_record(instance, plan, search)) + "\n"


def to_record(instance: Instance, plan: Plan, search: SearchRecord | None) -> Record:
    """Plain values only, and no NaN or infinity. A plan that no search made has a verdict."""
    if search is None:
        return heading(instance, plan) | verdict(plan) | _plan(instance, plan)
    return {
        **heading(instance, plan),
        **{name: getattr(search, name) for name in _SEARCH},
        "params": dict(search.params),
        **({"balance": dataclasses.asdict(search.balance)} if search.balance else {}),
        **({} if plan.feasible else verdict(plan)),
        **_plan(instance, plan),
        "history": [_snapshot(snapshot) for snapshot in search.history],
    }


def heading(instance: Instance, plan: Plan) -> Record:
    version = plan_format(instance, plan)
    return {"format": version, "version": __version__, "instance": instance.name}


def changes(changed: Changes) -> list[Record]:
    return [dataclasses.asdict(change) for change in changed]


def verdict(plan: Plan) -> Record:
    return {
        "rounding": plan.rounding,
        "passed": plan.feasible and plan.complete,
        "feasible": plan.feasible,
        "violations": list(plan.violations),
    }


def _plan(instance: Instance, plan: Plan) -> Record:
    records = Records(instance, plan)
    return {
        **terms_of(plan),
        "complete": plan.complete,
        "distance": plan.distance,
        "cost": plan.cost,
        **({"costs": dict(plan.costs)} if records.format > 1 else {}),
        "vehicles": plan.vehicles,
        "load_names": list(instance.load_names),
        "clock": {"kind": instance.clock.kind, "origin": instance.clock.origin},
        **({"date": instance.date} if instance.date else {}),
        "notes": list(instance.notes),
        "routes": [
            records.route(route) | {"stops": list(map(records.stop, route.stops))}
            for route in plan.routes
        ],
        "unserved": list(map(records.unserved, plan.unserved)),
        **({} if plan.changes is None else {"changes": changes(plan.changes)}),
    }


def _snapshot(snapshot: Snapshot) -> Record:
    values = {field.name: getattr(snapshot, field.name) for field in dataclasses.fields(snapshot)}
    return {name: value if math.isfinite(value) else None for name, value in values.items()}


def dumps(record: Record) -> str:
    """ASCII, so that no console can garble it, with a line for each item of a list of objects."""
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode

    def written(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        return encode(value)

    return "{\n" + ",\n".join(f" {encode(k)}: {written(v)}" for k, v in record.items()) + "\n}"
