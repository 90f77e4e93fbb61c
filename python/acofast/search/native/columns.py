"""What the orders state, as the arrays that Rust reads."""

import math
from itertools import pairwise

import numpy as np

from acofast.model.fields import ORDER_FIELDS, Kind
from acofast.model.fleet import VehicleType
from acofast.model.validation import Floats
from acofast.model.windows import clipped
from acofast.search.native.orders import NUMBERS, Orders
from acofast.search.native.under_way import ride_ends

# These have places of their own in the problem.
_APART = ("demand", "ready", "due", "service", "prize", "setup", "place")


def columns(orders: Orders) -> dict[str, Floats]:
    """Each declared number that an order states goes by its name, so a new rule finds its own."""
    instance, origin = orders.instance, orders.origin
    stated = {
        name: getattr(instance, name) - (origin if field.kind == Kind.TIME else 0.0)
        for name, field in ORDER_FIELDS.items()
        if field.kind in NUMBERS and name not in _APART and instance.states(name)
    }
    if orders.scope.orders is not None:
        stated.pop("priority", None)
    if orders.usual.any():
        stated["usual_vehicle"] = orders.usual.astype(float)
        stated["change_cost"] = orders.scope.change_cost * (orders.usual > 0)
    if pinned := list(orders.scope.pinned):
        stated["sequence"] = np.zeros(len(instance.ids))
        stated["sequence"][pinned] = np.arange(len(pinned)) + 1
    if orders.promised:
        stated["priority"] = priority = stated.get("priority", np.zeros(len(instance.ids)))
        priority[orders.promised] += min(priority.sum() + 1, ORDER_FIELDS["priority"].limits.high)
    if "release" in stated:
        stated["release"] = np.maximum(stated["release"], -1e300 if orders.begun else 0)
    if "late_cost" in stated:
        stated["late_cost"] = np.nan_to_num(stated["late_cost"], posinf=0)
        stated["late_after"] = instance.due - origin
    if instance.shipments or orders.begun:
        stated["aboard"] = (orders.carrier > 0).astype(float)
        stated["cargo"] = cargo = orders.demand - instance.demand
        for shipment in instance.shipments:
            cargo[shipment.pickup] += shipment.load
            cargo[shipment.delivery] -= shipment.load
    return stated


def windows(orders: Orders) -> dict[str, object]:
    """The hull of each node's windows, and the gaps in it."""
    instance, origin = orders.instance, orders.origin
    due = np.minimum(instance.last_start, ride_ends(orders))
    gaps: list[list[tuple[float, float]]] = []
    for node, several in enumerate(instance.windows if instance.states("windows") else ()):
        kept = several and clipped(
            (*several[:-1], (several[-1][0], math.inf)), -math.inf, due[node]
        )
        due[node] = kept[-1][1] if kept else due[node]
        gaps.append([(a[1] - origin, b[0] - origin) for a, b in pairwise(kept)])
    ready = np.maximum(instance.ready - origin, 0)
    return {"ready": ready, "due": due - origin, "gaps": gaps if any(gaps) else []}


def stays(orders: Orders, kind: VehicleType) -> dict[str, Floats | None]:
    instance = orders.instance
    sets_up = (setup := instance.setup_for(kind)).any()
    return {
        "service": instance.service_for(kind),
        "setup": setup if sets_up else None,
        "place": instance.places.astype(float) if sets_up else None,
    }
