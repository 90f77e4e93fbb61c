"""`diff`, for plans in any form that users hold them."""

import numbers
import os

from acofast.api.result import Result
from acofast.formats.plans import outline
from acofast.model.changes import Changes
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.plan import Plan
from acofast.replanning.comparing import LEAST_SHIFT, changes

Comparable = Plan | Result | str | os.PathLike[str]


def diff(old: Comparable, new: Comparable, *, shift: float = LEAST_SHIFT) -> Changes:
    """List the orders that were moved, added or dropped, or whose time changed by over `shift`.

    Each plan is a `Result`, a `Plan` or a file. `shift` is in minutes, or in the day's own unit if
    its times are plain numbers.
    """
    if isinstance(shift, bool) or not (isinstance(shift, numbers.Real) and shift >= 0):
        raise InputError(f"shift is {shift!r:.40}. Give minutes, 0 or more.")
    clock = next((each.instance.clock for each in (old, new) if isinstance(each, Result)), Clock())
    return changes(_outline(old, clock), _outline(new, clock), shift)


def _outline(plan: Comparable, clock: Clock) -> outline.Outline:
    if isinstance(plan, Result):
        return outline.of_plan(plan.plan, plan.instance.clock)
    if isinstance(plan, Plan):
        return outline.of_plan(plan, clock)
    if isinstance(plan, str | os.PathLike):
        return outline.of_file(plan)
    raise InputError(f"diff needs a Result, a Plan or a plan's file, not {plan!r:.40}.")
