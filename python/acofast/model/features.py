"""Which parts of the model an instance uses beyond identical vehicles at one depot."""

from collections.abc import Sequence
from math import inf

import numpy as np

from acofast.model.closed_roads import close_marked_roads
from acofast.model.errors import InputError
from acofast.model.fields import ORDER_FIELDS, SHIPMENT_FIELDS, VEHICLE_FIELDS, Field
from acofast.model.fields import Feature as Feature
from acofast.model.instance import Instance


def stated_fields(instance: Instance) -> list[Field]:
    """The fields that some order, vehicle type or shipment sets to other than their default."""
    vehicles = {name for kind in instance.fleet for name in kind.stated()}
    shipments = {name for shipment in instance.shipments for name in shipment.stated()}
    return [
        *(field for name, field in ORDER_FIELDS.items() if instance.states(name)),
        *(field for name, field in VEHICLE_FIELDS.items() if name in vehicles),
        *(field for name, field in SHIPMENT_FIELDS.items() if name in shipments),
    ]


def format_needed(instance: Instance) -> int:
    """The oldest version of the stored formats that can hold this instance and its plans."""
    formats = [field.format for field in stated_fields(instance)]
    return max([2 if instance.profiles or _has_roads_like_markers(instance) else 1, *formats])


def _has_roads_like_markers(instance: Instance) -> bool:
    matrices = (instance.distances, instance.durations) if instance.literal_roads else ()
    return any(m is not None and close_marked_roads(m.copy(), instance.depots) for m in matrices)


def features(instance: Instance) -> list[Feature]:
    """Without any, the instance is of Solomon's kind."""
    fleet, ready, due = instance.fleet, instance.ready, instance.due
    by_matrix = instance.distances is not None
    if instance.durations is None:
        own_times = instance.speed != 1
    else:
        own_times = instance.distances is None or not np.array_equal(
            instance.durations, instance.distances
        )
    declared = {field.feature for field in stated_fields(instance)}
    derived = {
        Feature.MATRIX: by_matrix,
        Feature.DRIVING_TIMES: own_times,
        Feature.GEOGRAPHIC: instance.geographic and not by_matrix,
        Feature.DETOUR: instance.detour != 1 and not by_matrix,
        Feature.DEPOTS: instance.depots > 1,
        Feature.LOADS: len(instance.load_names) > 1,
        Feature.TYPES: len(fleet) > 1,
        Feature.ZERO_PRIZES: (instance.prize == 0).any(),
        Feature.END_DEPOTS: any(k.returns and k.end != k.start for k in fleet),
        Feature.SHIFTS: any(
            k.shift_start > ready[k.start] or k.shift_end < (due[k.end] if k.returns else inf)
            for k in fleet
        ),
        Feature.MAX_STOPS: any(
            k.max_stops is not None and k.max_stops < len(instance.customers) for k in fleet
        ),
        Feature.SHIPMENTS: bool(instance.shipments),
        Feature.BEGUN: instance.begun is not None,
    }
    return [feature for feature in Feature if feature in declared or derived.get(feature)]


def refuse_to_lose(lost: Sequence[str], form: str) -> None:
    if lost:
        raise InputError(
            f"{form} cannot hold this instance: it has {', '.join(lost)}. "
            "Use .json, which holds any instance."
        )
