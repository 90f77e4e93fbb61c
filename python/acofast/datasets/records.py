"""Best-known values, for reports only: the search never sees them."""

from dataclasses import dataclass
from functools import cache

from acofast.datasets import store
from acofast.datasets.catalogue import entries, fingerprint, table
from acofast.files.text import read_bytes
from acofast.formats.instances import parse
from acofast.model.instance import Instance
from acofast.sheets.options import Options

# The objectives and roundings for which records are published.
COMPARABLE = (("distance", "dimacs"), ("vehicles", "exact"))


@dataclass(frozen=True, kw_only=True)
class Record:
    """`kind` says in words what it is a record of.

    Where `vehicles` is given, `distance` compares only with plans of that many vehicles.
    """

    name: str
    distance: float
    vehicles: int | None
    kind: str


def best_known(instance: Instance, *, objective: str, rounding: str) -> Record | None:
    """The record for these very data under this objective and rounding, if one is published.

    There is none for the shortest plan in exact distances. The records with the fewest vehicles
    are often longer than it, and those under DIMACS rounding are shorter than any can be.
    """
    if (objective, rounding) not in COMPARABLE or (name := _identify(instance)) is None:
        return None
    row = _figures()[name]
    if objective == "vehicles":
        kind = "fewest vehicles first, exact distances"
        distance, vehicles = row["distance"], int(row["vehicles"])
    else:
        kind = "shortest with any number of vehicles, DIMACS rounding"
        distance, vehicles = row["dimacs_distance"], None
    if not distance:
        return None
    return Record(name=name, distance=float(distance), vehicles=vehicles, kind=kind)


@cache
def _figures() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in table("best-known.csv")}


def _identify(instance: Instance) -> str | None:
    if (digest := fingerprint(instance)) is None:
        return None
    for known in entries().values():
        if known.fingerprint == digest:
            return known.name
    # Where the table has no fingerprint, a copy with the published checksum supplies it.
    entry = entries().get(instance.name.upper())
    if entry and not entry.fingerprint:
        for path in store.copies(entry.name):
            if store.is_genuine(entry, path):
                genuine = parse(read_bytes(path), str(path), Options())
                return entry.name if fingerprint(genuine) == digest else None
    return None
