"""A VRPLIB file's fleet."""

import math
from itertools import groupby

import numpy as np

from acofast.formats.access import Skills, as_skills
from acofast.formats.numerals import numeral, parse_rows, read_limits
from acofast.formats.vrplib.fields import PER_VEHICLE, Fields
from acofast.formats.vrplib.nodes import Nodes
from acofast.model.fleet import VehicleType

ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
_RELOAD_AT = "VEHICLES_RELOAD_DEPOT"
Values = tuple[float, ...]


def read_fleet(fields: Fields, nodes: Nodes) -> tuple[list[VehicleType], Skills | None]:
    """The vehicle types, and the skills that each node needs.

    Only neighbouring vehicles merge into a type, so that vehicle k stays vehicle k.
    """
    sections = [ALLOWED, *(f"{name}_SECTION" for name in PER_VEHICLE)]
    listed = [len(fields.sections[name]) for name in sections if name in fields.sections]
    tour = fields.word("TYPE").removeprefix("A").startswith("TSP")
    count = fields.count("VEHICLES") or (max(listed[0], 1) if listed else 1 if tour else None)
    # Without a row for each vehicle, one stands for all.
    numbers = range(1, 1 + (count if listed and count else 1))
    columns = {name: _column(fields, name, numbers) for name in PER_VEHICLE}
    given = {name: column for name, column in columns.items() if column}
    needs, skills = _access(fields, nodes, numbers) if ALLOWED in fields.sections else (None, [])
    vehicles = [
        (
            {name: column[k % len(column)] for name, column in given.items()},
            skills[k] if skills else frozenset(),
        )
        for k in range(len(numbers))
    ]
    fleet = [
        _vehicle_type(fields, nodes, *vehicle, count=len(list(alike)) if listed else count)
        for vehicle, alike in groupby(vehicles)
    ]
    return fleet, needs


def _column(fields: Fields, name: str, numbers: range) -> list[Values]:
    """A row for each vehicle, one row for all, or none."""
    section = f"{name}_SECTION"
    width = None if name in ("CAPACITY", _RELOAD_AT) else 1
    if name in fields.keys:
        rows = parse_rows([fields.keys[name]], (1,) if width else ())
    elif section not in fields.sections:
        return []
    elif name == _RELOAD_AT:
        rows = fields.rows(section, numbers, "VEHICLES")
    else:
        rows = list(fields.table(section, numbers, "VEHICLES", width))
    if not name.endswith(("COST", "DEPOT")):
        rows = list(read_limits(np.array(rows)))
    return [tuple(row.tolist()) for row in rows]


def _vehicle_type(
    fields: Fields,
    nodes: Nodes,
    given: dict[str, Values],
    skills: frozenset[str],
    count: int | None,
) -> VehicleType:
    def value(name: str, default: float) -> float:
        return given.get(f"VEHICLES_{name}", (default,))[0]

    def depots(name: str, verb: str) -> list[int]:
        for number in given.get(name, ()):
            if nodes.node(number, name) >= nodes.depots:
                problem = f"a vehicle {verb} at node {numeral(number)}. Add that to DEPOT_SECTION."
                raise fields.error(name, problem)
        return [nodes.node(number, name) for number in given.get(name, ())]

    (start,) = depots("VEHICLES_DEPOT", "is based") or [0]
    reload_at = depots(_RELOAD_AT, "reloads")
    reloads = value("MAX_RELOADS", math.inf if reload_at else 0)
    # Despite its name, DISTANCE limits driving plus service. Some files write 0 for no limit.
    longest = fields.number("DISTANCE", 0) or math.inf
    return VehicleType(
        count=count,
        capacity=given.get("CAPACITY", math.inf),
        fixed_cost=value("FIXED_COST", 0),
        distance_cost=value("UNIT_DISTANCE_COST", 1),
        start=start,
        reloads=reloads if reload_at or _RELOAD_AT not in given else 0,
        reload_at=reload_at or None,
        returns="O" not in fields.word("TYPE"),
        max_duration=min(value("MAX_DURATION", math.inf), longest),
        max_distance=value("MAX_DISTANCE", math.inf),
        skills=skills,
    )


def _access(fields: Fields, nodes: Nodes, numbers: range) -> tuple[Skills, Skills]:
    rows = fields.rows(ALLOWED, numbers, "VEHICLES")
    admitted = [set(range(len(rows)) if k < nodes.depots else ()) for k in range(len(nodes.order))]
    for vehicle, row in enumerate(rows):
        for number in row.tolist():
            admitted[nodes.node(number, ALLOWED)].add(vehicle)
    return as_skills(admitted, len(rows))
