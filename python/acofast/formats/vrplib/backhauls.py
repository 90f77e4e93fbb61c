"""In a VRPB, a vehicle collects only after its last delivery. Closed roads say that."""

from typing import Any

import numpy as np

from acofast.formats.vrplib.fields import Fields
from acofast.formats.vrplib.metrics import straight
from acofast.formats.vrplib.nodes import Nodes
from acofast.model.limits import require_size


def with_deliveries_first(fields: Fields, nodes: Nodes, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `Instance`, with the roads closed that this TYPE forbids."""
    kind = fields.word("TYPE")
    if "VRPB" not in kind.replace("-", ""):
        return given
    collects, delivers = (given[name].any(axis=1) for name in ("pickup", "demand"))
    collects[: nodes.depots] = False
    if (both := collects & delivers).any():
        raise fields.error(
            "TYPE",
            f"in a {kind} a customer has a delivery or a backhaul, but node "
            f"{nodes.numbers[nodes.order[both.argmax()]]} has both. Write VRPSPD to allow that.",
        )
    require_size(len(collects) - nodes.depots, by_matrix=True)
    with np.errstate(all="ignore"):  # the instance reports absurd coordinates
        legs = straight(given["coords"]) if given["distances"] is None else given["distances"]
    legs[:, nodes.depots :][np.ix_(collects, ~collects[nodes.depots :])] = np.inf
    note = "Backhauls come after all deliveries, so no road leads from one to a delivery."
    # The literature allows a route of backhauls alone only where there are windows.
    if "TW" not in kind:
        legs[: nodes.depots, collects] = np.inf
        note += " None leads to one from a depot, as every route must deliver."
    return given | {"distances": legs, "notes": [*given["notes"], note]}
