"""Cordeau's format: `type m n t`, a line `D Q` for each depot or vehicle type, then the nodes.

A node's row is `i x y d q f a list e l`: its number and place, service, demand, visits, a list of
`a` codes for the depots or vehicle types that may serve it, and its window, if the type has them.
Belhaiza, Hansen and Laporte (2014) use type 4 with a number of windows in place of the one code.
"""

import math
from typing import NamedTuple

import numpy as np

from acofast.formats.access import as_skills
from acofast.formats.numerals import at_line, content_lines, numeral, parse_rows
from acofast.model.errors import InputError
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats, Instance
from acofast.model.limits import MOST_DEPOTS, require_size

_TYPES = ("VRP", "PVRP", "MDVRP", "SDVRP", "VRPTW", "PVRPTW", "MDVRPTW", "SDVRPTW", "MDPVRP")
_FIXED_COLUMNS = 7
_FREE_FLEET = "With several windows, the file's {0} vehicles are a limit only with --vehicles {0}."


class _Head(NamedTuple):
    """There are `vehicles` in each of `groups`, which are depots or vehicle types."""

    kind: str
    vehicles: int
    customers: int
    groups: int


class _Node(NamedTuple):
    figures: Floats
    admitted: set[int]
    windows: list[list[float]]


def parse(text: str, name: str) -> Instance:
    lines = list(content_lines(text))
    head = _head(parse_rows(lines[:1])[0], lines[0][0])
    several = head.kind.startswith("MD")
    depots = head.groups if several else 1
    limits, rows = lines[1 : 1 + head.groups], lines[1 + head.groups :]
    if len(rows) != head.customers + depots:
        raise at_line(
            lines[0][0],
            f"{head.customers:,} customers and {depots} depot(s) are announced, but {len(rows):,} "
            "rows follow the fleet. Correct this line or the rows; the file may be cut off.",
        )
    if several:
        rows = rows[-depots:] + rows[:-depots]
    nodes = []
    for index, ((number, _), row) in enumerate(zip(rows, parse_rows(rows), strict=True)):
        try:
            nodes.append(_node(row, head, is_depot=index < depots))
        except InputError as error:
            raise at_line(number, str(error)) from None
    needs, skills = as_skills((node.admitted for node in nodes), head.groups)
    free = any(len(node.windows) > 1 for node in nodes)
    figures = np.array([node.figures for node in nodes])
    groups = parse_rows(limits, widths=(2,))
    return Instance(
        name=name,
        depots=depots,
        ids=map(numeral, figures[:, 0]),
        coords=figures[:, 1:3],
        service=figures[:, 3],
        demand=figures[:, 4],
        windows=[node.windows for node in nodes],
        notes=[_FREE_FLEET.format(head.vehicles)] if free else [],
        skills=needs,
        fleet=[
            VehicleType(
                count=None if free else head.vehicles,
                capacity=capacity,
                max_duration=longest or math.inf,
                start=group if several else 0,
                skills=skills[group],
            )
            for group, (longest, capacity) in enumerate(groups)
        ],
    )


def _head(row: Floats, number: int) -> _Head:
    code, vehicles, customers, groups = map(int, row[:4])
    kind = _TYPES[code]
    if "P" in kind.replace("VRP", ""):
        raise InputError(
            f"this is one of Cordeau's periodic problems (type {code}, {kind}), which spread "
            "visits over several days. acofast plans one day: it reads types 0, 2, 3, 4, 6 and 7."
        )
    most = MOST_DEPOTS if kind.startswith(("MD", "SD")) else 1
    if len(row) != 4 or not vehicles or not 1 <= groups <= most:
        raise at_line(
            number,
            f"Cordeau's type {code} needs four numbers: the type, vehicles (1 or more), customers, "
            f"and {'1' if most == 1 else f'depots or vehicle types (1 to {most:,})'}. Mend them.",
        )
    require_size(customers, by_matrix=False)
    return _Head(kind, vehicles, customers, groups)


def _node(row: Floats, head: _Head, *, is_depot: bool) -> _Node:
    if len(row) < _FIXED_COLUMNS or not (row[6].is_integer() and 0 <= row[6] < len(row)):
        raise InputError("a row needs i x y d q f a, and then a list of a codes. Mend the row.")
    visits, listed = row[5], _FIXED_COLUMNS + int(row[6])
    codes, ends = row[_FIXED_COLUMNS:listed].tolist(), row[listed:]
    if not is_depot and visits != 1:
        raise InputError(f"this customer needs {numeral(visits)} visits. acofast plans one each.")
    windows = int(head.kind.endswith("TW"))
    if head.kind == "VRPTW" and len(codes) == 1 and codes[0] in range(1, len(row)):
        windows, codes = int(codes[0]), []
    if len(row) != (wanted := listed + 2 * windows):
        raise InputError(f"expected {wanted} numbers, found {len(row)}. Mend the row.")
    return _Node(row[:5], _admitted(codes, head.groups), ends.reshape(-1, 2).tolist())


def _admitted(codes: list[float], groups: int) -> set[int]:
    """A code is a string of bits with one set, and the groups are numbered from its left."""
    by_code = {2 ** (groups - 1 - group): group for group in range(groups)}
    if strange := [code for code in codes if code not in by_code]:
        raise InputError(
            f"{numeral(strange[0])} is not the code of one of the {groups} depot(s) or vehicle "
            "type(s). Use 1, 2, 4 and so on."
        )
    return {by_code[code] for code in codes} or set(range(groups))
