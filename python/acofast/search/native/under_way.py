"""What is left of the day for a vehicle that has begun it."""

import math
from typing import Any

import numpy as np

from acofast.model.begun import BegunRoute
from acofast.model.fleet import VehicleType
from acofast.search.native.orders import Orders
from acofast.search.native.working_day import breaks


def resumed(
    vehicle: dict[str, Any], orders: Orders, kind: VehicleType, route: BegunRoute
) -> dict[str, Any]:
    """Its times and its load. Rust takes the legs that it has driven off its limits."""
    instance, on_duty = orders.instance, route.leaves - route.departure
    visits = list(route.visits)
    late = np.maximum(route.starts - instance.due[visits], 0)
    lateness = float(np.nan_to_num(instance.late_cost[visits], posinf=0) @ late)
    reloads = [index for index, node in enumerate(visits) if node < instance.depots]
    trip = visits[reloads[-1] + 1 :] if reloads else visits
    aboard = list(route.on_board)
    left = route.starts[reloads[-1]] + kind.reload_time if reloads else route.departure
    left = max([left, *instance.release[trip + aboard]])
    carried = instance.pickup[trip].sum(axis=0) + instance.demand[aboard].sum(axis=0)
    for shipment in instance.shipments:
        if shipment.pickup in trip and shipment.delivery not in trip:
            carried += shipment.load
    taken = max((pause.index + 1 for pause in route.pauses if pause.index is not None), default=0)
    duty = {
        "last_departure": math.inf,
        "breaks": breaks(orders, kind.breaks[taken:]),
        "under_way": {
            "carried": carried.tolist(),
            "driven": route.driven,
            "left": left - orders.origin if route.loaded else None,
        },
    }
    return vehicle | {
        "earliest": route.leaves - orders.origin,
        "max_duration": min(kind.max_duration, orders.scope.max_duration) - on_duty,
        "max_stops": 0 if route.closed else vehicle["max_stops"],
        "fixed_cost": kind.fixed_cost + kind.duration_cost * on_duty + lateness,
        "duty": vehicle["duty"] | duty,
    }
