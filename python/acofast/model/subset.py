"""An instance with only some of another's customers."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from acofast.model.errors import InputError
from acofast.model.fields import ORDER_FIELDS
from acofast.model.instance import Instance
from acofast.model.profile import MATRICES, Profile


def subset(instance: Instance, customers: Iterable[int], **changes: Any) -> Instance:
    """All depots and these customers, in this order, with `changes` to the constructor's arguments.

    What has begun is dropped, since it speaks of the whole day.
    """
    nodes = [*range(instance.depots), *customers]
    new = {node: position for position, node in enumerate(nodes)}
    given = arguments_for(instance, nodes)
    for shipment in instance.shipments:
        if (shipment.pickup in new) != (shipment.delivery in new):
            ends = " to ".join(instance.ids[end] for end in (shipment.pickup, shipment.delivery))
            raise InputError(f"that would cut the shipment from {ends} in half. Keep both ends.")
    given["shipments"] = [
        replace(shipment, pickup=new[shipment.pickup], delivery=new[shipment.delivery])
        for shipment in instance.shipments
        if shipment.pickup in new
    ]
    given["begun"] = None
    return Instance(**given | changes)


def arguments_for(instance: Instance, nodes: list[int]) -> dict[str, Any]:
    """The constructor's arguments with a row for each of `nodes`. Shipments stay as they are."""
    given = instance.arguments()
    for name in given.keys() & {*ORDER_FIELDS, "ids", "coords", "extras"}:
        given[name] = _rows(given[name], nodes)
    given["profiles"] = {
        name: Profile.sharing(**vars(profile) | _matrices(vars(profile), nodes))
        for name, profile in instance.profiles.items()
    }
    return given | _matrices(given, nodes)


def _rows(column: Any, nodes: list[int]) -> Any:
    if isinstance(column, Mapping):
        return {key: _rows(values, nodes) for key, values in column.items()}
    if isinstance(column, tuple):
        return [column[node] for node in nodes]
    return None if column is None else column[nodes]


def _matrices(values: Mapping[str, Any], nodes: list[int]) -> dict[str, Any]:
    legs = np.ix_(nodes, nodes)
    return {name: values[name][legs] for name in MATRICES if values.get(name) is not None}
