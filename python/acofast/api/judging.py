"""`check`, for a plan in any form that users hold one."""

import os

from acofast import checking
from acofast.api.result import Result
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan

PlanLike = checking.Routes | Result | str | os.PathLike[str]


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
    those of a `Plan` or `Result`, and otherwise to 0 and "late".
    """
    if not isinstance(instance, Instance):
        raise InputError(f"check needs an Instance, not {instance!r:.40}. Use acofast.read first.")
    routes = routes_of(instance, plan)
    if margin is None:
        margin = routes.margin if isinstance(routes, Plan) else 0.0
    if depart is None:
        depart = routes.depart if isinstance(routes, Plan) else "late"
    return checking.check(
        instance, routes, rounding=rounding, margin=margin, depart=depart, proposer=_proposer
    )


def _proposer(instance: Instance, rounding: str, routes: dict[int, list[int]]) -> checking.Proposer:
    """Imported late, as a plan that leaves nobody out needs no engine."""
    from acofast.search.native.proposer import Proposer

    return Proposer(instance, rounding, routes)


def routes_of(instance: Instance, plan: PlanLike) -> checking.Routes:
    if isinstance(plan, str | os.PathLike):
        from acofast.formats.plans.loading import read_plan

        return read_plan(plan, instance)
    return plan.plan if isinstance(plan, Result) else plan
