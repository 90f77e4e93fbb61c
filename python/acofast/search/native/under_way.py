"""What is left of the day for a vehicle that has begun it."""

import math
from typing import Any

import numpy as np

from acofast.model.begun import BegunRoute
from acofast.model.fleet import VehicleType
from acofast.model.validation import Floats
from acofast.search.native.orders import Orders


def resumed(
    vehicle: dict[str, Any], orders: Orders, kind: VehicleType, route: BegunRoute
) -> dict[str, Any]:
    """Its times and its load. Rust counts the legs of its past towards its cost and limits."""
    instance, visits, leaves = orders.instance, list(route.visits), route.leaves
    past = [vehicle["start"], *visits]
    if route.closed and route.ending:
        past, leaves = [*past, vehicle["end"]], route.ending.departure
    on_duty = leaves - route.departure
    late = np.maximum(route.starts - instance.due[visits], 0)
    lateness = float(np.nan_to_num(instance.late_cost[visits], posinf=0) @ late)
    reloads = [index for index, node in enumerate(visits) if node < instance.depots]
    trip = visits[reloads[-1] + 1 :] if reloads else visits
    aboard = list(route.on_board)
    carried = instance.pickup[trip].sum(axis=0) + instance.demand[aboard].sum(axis=0)
    for spare in (spare for spare in route.spares if spare.trip == len(reloads) + 1):
        carried += spare.load
    for shipment in instance.shipments:
        if shipment.pickup in trip and shipment.delivery not in trip:
            carried += shipment.load
    taken = {pause.index for pause in route.pauses if pause.index is not None}
    # A break that was passed over still binds the vehicle to finish by its last window's end.
    passed = {i for i, pause in enumerate(kind.breaks[: max(taken, default=0)]) if pause.skippable}
    due = [pause for index, pause in enumerate(kind.breaks) if index not in taken | passed]
    ends = [kind.breaks[index].last_start for index in passed - taken]
    finish_by = min((end for end in ends if end >= orders.now), default=math.inf)
    made = sum(node >= instance.depots and node not in instance.errands for node in visits)
    stops = max(vehicle["max_stops"] - made, 0)
    return vehicle | {
        "start": past[-1],
        "earliest": max(leaves - orders.origin, 0),
        "last_departure": math.inf,
        "latest": min(vehicle["latest"], finish_by - orders.origin),
        "max_duration": vehicle["max_duration"] - on_duty,
        "max_stops": 0 if route.closed else stops,
        "reloads": max(kind.reloads - len(reloads), 0),
        "fixed_cost": kind.fixed_cost + kind.duration_cost * on_duty + lateness,
        "breaks": orders.breaks(due),
        "under_way": {
            "past": past,
            "unpaid": route.ending and kind.duration_cost * (leaves - route.ending.departure),
            "carried": carried.tolist(),
            "driven": route.driven,
            "left": route.left_depot - orders.origin if route.loaded else None,
        },
    }


def ride_ends(orders: Orders) -> Floats:
    """When the rides that have begun must end."""
    instance = orders.instance
    ends = np.full(len(instance.ids), np.inf)
    for shipment in instance.shipments if orders.begun else ():
        number = int(orders.carrier[shipment.delivery])
        if number > 0 and shipment.pickup in (route := orders.begun[number]).visits:
            kind, node = instance.fleet[orders.roster.type_of(number) or 0], shipment.pickup
            index = route.visits.index(node)
            before = route.visits[index - 1] if index else kind.start
            moved = instance.places[before] != instance.places[node]
            sets_up = moved or (kind.starts_anywhere and not index)
            stay = instance.service_for(kind)[node] + sets_up * instance.setup_for(kind)[node]
            ends[shipment.delivery] = route.starts[index] + stay + shipment.max_ride
    return ends
