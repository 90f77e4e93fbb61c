"""From VRPLIB text to an instance."""

import re
from collections.abc import Iterator

from acofast.formats.rounding import EUC_2D_NOTE
from acofast.formats.vrplib.backhauls import with_deliveries_first
from acofast.formats.vrplib.fields import UNIT, Fields
from acofast.formats.vrplib.nodes import Nodes
from acofast.formats.vrplib.orders import read_orders
from acofast.formats.vrplib.vehicles import ALLOWED, read_fleet
from acofast.formats.vrplib.weights import read_travel, weight_type
from acofast.model.instance import Instance

_LOADS = ("DEMAND", "BACKHAUL", "PICKUP_AND_DELIVERY")
_WINDOWS = ("TIME_WINDOW", "PICKUP_AND_DELIVERY")
# By a pattern in TYPE: the sections of which one must be there.
_NEEDED = {
    "VRP-?M?B": ("BACKHAUL",),
    "[SM]PD": ("PICKUP_AND_DELIVERY", "BACKHAUL"),
    "^PDP": ("PICKUP_AND_DELIVERY",),
    "MT.*VRP": ("VEHICLES_RELOAD_DEPOT", "VEHICLES_MAX_RELOADS"),
    "R$": ("RELEASE_TIME",),
}


def parse(text: str, name: str) -> Instance:
    """Ids are the numbers of a .sol file: depots from 0, then the customers in the file's order."""
    fields = Fields(text)
    nodes = Nodes(fields)
    given = read_travel(fields, nodes) | read_orders(fields, nodes)
    fleet, skills = read_fleet(fields, nodes)
    _require_complete(fields)
    given = with_deliveries_first(fields, nodes, given | {"notes": _notes(fields, nodes)})
    name = fields.text("NAME") or name
    return Instance(name=name, depots=nodes.depots, skills=skills, fleet=fleet, **given)


def _require_complete(fields: Fields) -> None:
    """A file that lost a section must not pass for an easier problem."""
    kind = fields.word("TYPE")
    if fields.has("CAPACITY") and not fields.has(*_LOADS):
        raise fields.error("CAPACITY", "there is a CAPACITY but no DEMAND_SECTION. Add it.")
    if "TW" in kind and not fields.has(*_WINDOWS) and not fields.ended:
        raise fields.error(
            "TYPE", f"TYPE is {kind}, but the file ends before TIME_WINDOW_SECTION and EOF."
        )
    for pattern, names in _NEEDED.items():
        if re.search(pattern, kind) and not fields.has(*names):
            raise fields.error(
                "TYPE", f"TYPE is {kind}, but there is no {names[0]}_SECTION. Add it."
            )
    if "SD" in kind and ALLOWED not in fields.sections:
        raise fields.error(
            "TYPE",
            f"{kind} without {ALLOWED} needs split deliveries, which acofast does not model.",
        )


def _notes(fields: Fields, nodes: Nodes) -> Iterator[str]:
    if nodes.moved:
        depots = ", ".join(str(nodes.numbers[k]) for k in nodes.order[: nodes.depots])
        yield (
            f"The depot is not first in the file (node {depots}). Plans number the customers in "
            f"the file's order from {nodes.depots}, skipping depots."
        )
    if unit := fields.text(UNIT):
        yield f"The file gives its lengths in {unit[:40]}."
    # The sets with windows, a duration limit or a fleet of their own are published otherwise.
    classic = fields.word("TYPE") in ("", "TSP", "CVRP") and not fields.has(*_WINDOWS)
    if classic and weight_type(fields) == "EUC_2D" and not fields.number("DISTANCE", 0):
        yield EUC_2D_NOTE
    if fields.number("DISTANCE", 0):
        yield "DISTANCE limits each route's duration: driving, service and any waiting."
    if fields.has("VEHICLES_MAX_RELOADS") and not fields.has("VEHICLES_RELOAD_DEPOT"):
        yield "There is no VEHICLES_RELOAD_DEPOT_SECTION, so vehicles reload at their own depot."
    if fields.has("BACKHAUL") and not re.search("VRP-?(M?B|[SM]PD)", fields.word("TYPE")):
        yield "Backhauls may come before deliveries. To forbid that, write TYPE : VRPB."
    if nodes.depots > 1 and not fields.has("VEHICLES_DEPOT"):
        yield "There is no VEHICLES_DEPOT_SECTION, so every vehicle is based at the first depot."
    if fields.has(*_LOADS) and not fields.has("CAPACITY"):
        yield "There is no CAPACITY, so vehicles carry any load."
    if "TW" in fields.word("TYPE") and not fields.has(*_WINDOWS):
        yield "There is no TIME_WINDOW_SECTION, so customers may be served at any time."
