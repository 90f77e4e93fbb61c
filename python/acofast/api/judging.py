"""`check`, for a plan in any form that users hold one."""

import os
from dataclasses import replace
from typing import Any

from acofast import checking
from acofast.api.result import Result
from acofast.formats.plans.stored import StoredPlan
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan

PlanLike = checking.Routes | StoredPlan | Result | str | os.PathLike[str]


def check(
    instance: Instance,
    plan: PlanLike,
    *,
    rounding: str = "exact",
    margin: float | None = None,
    depart: str | None = None,
) -> Plan:
    """Derive a plan's timetables and cost, and list every rule it breaks.

    `plan` is a `Plan`, a `Result`, a .sol, .json or .csv file, a list of routes (route k is
    vehicle k + 1), or a mapping from vehicle numbers to routes. A route lists customers, and
    depots where it reloads, by node number, or by id as text. A broken rule raises nothing: see
    `Plan.violations` and `Plan.unserved`.

    `margin` and `depart` shape the timetables as in `solve`, and break no rule. They default to
    those of a `Plan` or `Result`, and otherwise to 0 and "late". A plan that was made with `now`
    keeps its past, its errands and its terms.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"check needs an Instance, not {instance!r:.40}. Use acofast.read first.")
    given = loaded(instance, plan)
    # A file's own terms hold only where its past was planned on them.
    has_past = getattr(given, "now", None) is not None
    own = given if has_past or isinstance(given, Plan) else None
    terms: dict[str, Any] = {
        "rounding": rounding,
        "margin": getattr(own, "margin", None) or 0.0 if margin is None else margin,
        "depart": getattr(own, "depart", None) or "late" if depart is None else depart,
    }
    return judged(as_it_stood(instance, given, terms), given, **terms)


def judged(instance: Instance, plan: checking.Routes | StoredPlan, **terms: Any) -> Plan:
    """The plan on the instance as it is, with a reason for each order that it leaves out."""
    checked = checking.check(instance, routes_in(plan), **terms, proposer=_proposer)
    pinned = getattr(plan, "pinned", None)
    return replace(checked, pinned=pinned) if pinned else checked


def as_it_stood(instance: Instance, plan: Any, terms: dict[str, Any]) -> Instance:
    """A plan that was made at midday keeps the morning's times, and what went wrong in it."""
    if instance.begun is not None or getattr(plan, "now", None) is None:
        return instance
    from acofast.replanning.resuming import Resumption

    return Resumption(instance, plan, plan.now, terms).day()


def _proposer(instance: Instance, rounding: str, routes: dict[int, list[int]]) -> checking.Proposer:
    """Imported late, as a plan that leaves nobody out needs no engine."""
    from acofast.search.native.proposer import Proposer

    return Proposer(instance, rounding, routes)


def loaded(instance: Instance, plan: PlanLike) -> checking.Routes | StoredPlan:
    if isinstance(plan, str | os.PathLike):
        from acofast.formats.plans.loading import load_plan

        return load_plan(plan, instance)
    return plan.plan if isinstance(plan, Result) else plan


def routes_in(plan: checking.Routes | StoredPlan) -> checking.Routes:
    return plan.routes if isinstance(plan, StoredPlan) else plan
