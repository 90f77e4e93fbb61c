"""Shipments as Li and Lim write them: each end's row names the other."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from acofast.formats.numerals import Line, at_line, node_table, numeral, read_limits
from acofast.model.errors import InputError
from acofast.model.instance import Floats
from acofast.model.shipment import Shipment

# Number, two coordinates, and the six that `read_pairs` takes.
_COLUMNS = 9


def read_nodes(lines: Sequence[Line], *, by_matrix: bool) -> dict[str, Any]:
    """The arguments of `Instance` in a row for each node, numbered from the depot's 0."""
    table = node_table(lines, _COLUMNS, by_matrix=by_matrix)
    for node in np.flatnonzero(table[:, 0] != np.arange(len(table))).tolist():
        problem = f"row {numeral(table[node, 0])} stands where {node} belongs."
        raise at_line(lines[node][0], f"{problem} Number the rows in order, from 0.")
    pairs = read_pairs(table[:, 3:], range(len(table)), lambda node: lines[node][0])
    return {"coords": table[:, 1:3], **pairs}


def read_pairs(
    table: Floats, numbers: Sequence[int], line_of: Callable[[int], int]
) -> dict[str, Any]:
    """From rows of load, ready, due, service, its pickup and its delivery, where 0 is none.

    `numbers` are what the file calls the rows, and `line_of` finds the line of such a number.
    """
    nodes: dict[float, int] = {number: node for node, number in enumerate(numbers)}
    rows = dict(zip(nodes, table[:, [0, 4, 5]].tolist(), strict=True))
    shipments = []
    for number in numbers:
        load, _, delivery = rows[number]
        try:
            _require_partner(number, rows)
            if delivery:
                shipments.append(Shipment(nodes[number], nodes[delivery], load))
        except InputError as error:
            raise at_line(line_of(number), str(error)) from None
    ready, due = read_limits(table[:, 1:3]).T
    return {"ready": ready, "due": due, "service": table[:, 3], "shipments": shipments}


def _require_partner(number: int, rows: dict[float, list[float]]) -> None:
    load, pickup, delivery = rows[number]
    if not (load or pickup or delivery):
        return
    if bool(pickup) == bool(delivery):
        raise InputError(f"node {number} must name either its pickup or its delivery.")
    other = pickup or delivery
    if other not in rows:
        raise InputError(
            f"node {number} is paired with node {numeral(other)}, which is not there. "
            "Mend the row; the file may be cut off."
        )
    if rows[other] != (wanted := [-load, *((number, 0) if delivery else (0, number))]):
        raise InputError(
            f"nodes {number} and {numeral(other)} do not make a pair. Mend one: to match, node "
            f"{numeral(other)} needs the load {numeral(wanted[0])}, and a row that ends in "
            f"{wanted[1]} {wanted[2]}."
        )
