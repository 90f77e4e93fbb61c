"""Plans to arrive a margin before each deadline, but gives up no required order for it.

The search sees windows that close earlier. If they leave orders out, it goes on with the true
deadlines, at a steep price for each moment of margin lost.
"""

import math

import numpy as np

from acofast.api.stages.searcher import Searcher, numbered
from acofast.api.stages.stage import Stage
from acofast.checking import Routes
from acofast.model.history import Snapshot
from acofast.model.instance import Floats, Instance
from acofast.model.plan import Plan
from acofast.search.control.progress import Progress

# The share of its budget after which a search that still leaves orders out is reconsidered.
_PATIENCE = 0.4


def with_margin(searcher: Searcher, initial: Routes | None, whole: Progress, end: float) -> Plan:
    """The cheapest plan found until the share `end` of the budget is spent."""
    instance, margin, target = searcher.instance, searcher.options.margin, searcher.options.target

    def falls_short(now: Snapshot) -> bool:
        return bool(margin) and now.unserved > 0 and now.fraction >= _PATIENCE

    def searched(day: Instance, start: Routes | None, stage: Stage) -> Plan:
        plan = searcher.checked(searcher.search(day, start, stage))
        if stage.stopped_by == "target" and end >= 1:
            whole.stop("target")
        return plan

    day = _tightened(instance, _margins(instance, margin))
    plan = searched(day, initial, Stage(whole, end, target=target, until=falls_short))
    if plan.complete or not margin or not whole.running():
        return plan
    if not searcher.method.takes_initial:
        other = searched(instance, None, Stage(whole, end, target=target))
        return other if len(other.unserved) < len(plan.unserved) else plan
    if any(order.required and order.kind != "impossible" for order in plan.unserved):
        usual_route = max(plan.cost / max(plan.vehicles, 1), 1.0)
        day = _softened(instance, day, price=min(usual_route / margin, 1e9))
    return searched(day, numbered(plan), Stage(whole, end, target=target))


def keeping_margins(instance: Instance, plan: Plan) -> Instance:
    """An instance whose plans keep as much of the margin at each stop as this one does."""
    margins = _margins(instance, plan.margin)
    last = instance.last_start
    for stop in (stop for route in plan.routes for stop in route.stops if margins[stop.node]):
        earlier = (closes for _, closes in instance.windows[stop.node][:-1])
        deadline = next((end for end in earlier if stop.start <= end + 1e-6), last[stop.node])
        margins[stop.node] = min(margins[stop.node], max(deadline - stop.start, 0))
    return _tightened(instance, margins)


def _margins(instance: Instance, margin: float) -> Floats:
    margins = np.full(len(instance.ids), margin)
    margins[: instance.depots] = 0
    for route in instance.begun.routes.values() if instance.begun else ():
        margins[list(route.visits)] = 0
    return margins


def _tightened(instance: Instance, margins: Floats) -> Instance:
    """Each window closes earlier by its order's margin, or else as it opens."""
    if not margins.any():
        return instance
    due = np.maximum(instance.ready, instance.due - margins)
    if not instance.states("windows"):
        return instance.replace(due=due, strict=False)
    windows = list(instance.windows)
    for node, (several, margin) in enumerate(zip(windows, margins.tolist(), strict=True)):
        if several:
            windows[node] = tuple((opens, max(opens, closes - margin)) for opens, closes in several)
            due[node] = windows[node][-1][1]
    return instance.replace(due=due, windows=windows, strict=False)


def _softened(instance: Instance, tight: Instance, price: float) -> Instance:
    """The true windows, with lateness counted from the tight deadlines."""
    moved = tight.due < instance.due
    leeway = np.subtract(instance.last_start, tight.due, out=instance.max_late.copy(), where=moved)
    newly_soft = moved & (instance.late_cost == math.inf)
    return instance.replace(
        due=tight.due,
        late_cost=np.where(newly_soft, price, instance.late_cost),
        max_late=leeway,
        strict=False,
    )
