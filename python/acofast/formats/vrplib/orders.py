"""What a VRPLIB file's customers want, and when."""

import re
from functools import partial
from typing import Any

import numpy as np

from acofast.formats.numerals import read_limits
from acofast.formats.pairs import read_pairs
from acofast.formats.vrplib.fields import Fields
from acofast.formats.vrplib.nodes import Nodes

_BOTH_WAYS = "PICKUP_AND_DELIVERY"


def read_orders(fields: Fields, nodes: Nodes) -> dict[str, Any]:
    """The arguments of `Instance` that hold a value for each node, and the shipments."""
    orders = _both_ways(fields, nodes) if fields.has(_BOTH_WAYS) else _by_section(fields, nodes)
    prize, release = nodes.column("PRIZE", 0), nodes.column("RELEASE_TIME", -np.inf)
    release[: nodes.depots] = -np.inf
    return orders | {
        # A prize of 0 marks a required customer.
        "prize": np.where(prize == 0, np.inf, prize),
        # What is there when the depots open holds nothing up.
        "release": np.where(release <= orders["ready"][: nodes.depots].min(), -np.inf, release),
    }


def _by_section(fields: Fields, nodes: Nodes) -> dict[str, Any]:
    size = len(nodes.numbers)
    demand, windows = nodes.table("DEMAND_SECTION"), nodes.table("TIME_WINDOW_SECTION", 2)
    ready, due = np.tile([0, np.inf], (size, 1)).T if windows is None else read_limits(windows).T
    service = nodes.column("SERVICE_TIME", 0)
    if "SERVICE_TIME" in fields.keys:
        service[: nodes.depots] = 0
    pickup = None
    if fields.has("BACKHAUL") and fields.stream("BACKHAUL_SECTION")[-1:].tolist() != [-1]:
        pickup = nodes.table("BACKHAUL_SECTION", None if demand is None else demand.shape[1])
    if demand is None:
        demand = np.zeros((size, 1) if pickup is None else pickup.shape)
    if pickup is None:
        pickup = np.zeros_like(demand)
        collected = _listed_backhauls(fields, nodes)
        pickup[collected], demand[collected] = demand[collected], 0
    return {"demand": demand, "pickup": pickup, "ready": ready, "due": due, "service": service}


def _listed_backhauls(fields: Fields, nodes: Nodes) -> list[int]:
    """PyVRP gives each node's amount. LKH-3 lists the nodes whose demand is collected, up to -1."""
    listed = fields.stream("BACKHAUL_SECTION")[:-1].tolist() if fields.has("BACKHAUL") else []
    return [nodes.node(number, "BACKHAUL_SECTION") for number in listed]


def _both_ways(fields: Fields, nodes: Nodes) -> dict[str, Any]:
    """A row is demand, ready, due, service, and two numbers whose meaning depends on TYPE."""
    for name in filter(fields.has, ("DEMAND", "BACKHAUL", "TIME_WINDOW", "SERVICE_TIME")):
        raise fields.error(name, f"{_BOTH_WAYS}_SECTION gives {name} too. Keep one.")
    table = nodes.table(f"{_BOTH_WAYS}_SECTION", 6)
    assert table is not None
    if re.search("[SM]PD", fields.word("TYPE")):
        ready, due = read_limits(table[:, 1:3]).T
        service, pickup, demand = table[:, 3:].T
        return {"demand": demand, "pickup": pickup, "ready": ready, "due": due, "service": service}
    if not fields.word("TYPE").startswith("PDP"):
        raise fields.error(
            _BOTH_WAYS,
            f"TYPE must say what {_BOTH_WAYS}_SECTION means. Write VRPSPD if its last two numbers "
            "are amounts, or PDPTW if they are nodes.",
        )
    numbers = [nodes.numbers[k] for k in nodes.order.tolist()]
    line_of = partial(fields.line_of, f"{_BOTH_WAYS}_SECTION")
    return read_pairs(table, numbers, line_of)
