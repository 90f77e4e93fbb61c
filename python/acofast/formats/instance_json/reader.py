"""From JSON to an instance."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from acofast.files.faults import Faults, brief
from acofast.files.versions import too_new
from acofast.formats.instance_json import asides, schema
from acofast.formats.instance_json.schema import NEWEST, vetted
from acofast.formats.instance_json.values import Decoder
from acofast.model.clock import Clock
from acofast.model.errors import InputError
from acofast.model.fields import ORDER_FIELDS
from acofast.model.fleet import VehicleType
from acofast.model.instance import Floats, Instance
from acofast.model.profile import MATRICES, Profile
from acofast.model.shipment import Shipment

_LISTS = {
    "depots": schema.DEPOT,
    "customers": schema.CUSTOMER,
    "fleet": schema.VEHICLE,
    "shipments": schema.SHIPMENT,
}
_AS_WRITTEN = ("name", "date", "notes", "speed", "detour", "strict", "literal_roads")


def from_record(record: dict[str, Any], source: str) -> Instance:
    _require_instance(record, source)
    top = _sound(record, source)
    try:
        return _instance(top)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _require_instance(record: dict[str, Any], source: str) -> None:
    version = record.get("format")
    if isinstance(version, int | float) and version > NEWEST:
        raise too_new(version, source, newest=NEWEST)
    if "routes" in record:
        raise InputError(f"{source} is a plan, not an instance. Name the instance first.")
    if version not in range(1, NEWEST + 1) or not record.get("depots"):
        raise InputError(
            f'{source} is not an acofast instance, which has "format": 1, 2 or 3 and a list of '
            '"depots". For an example, run: acofast convert city city.json'
        )


def _sound(record: dict[str, Any], source: str) -> dict[str, Any]:
    """The record without its nulls, once every key is known and holds what it should."""
    faults = Faults()

    def each(items: list[Any], rules: Mapping[str, Any], place: str) -> list[dict[str, Any]]:
        return [vetted(item, rules, f"{place}[{n}]", faults) for n, item in enumerate(items)]

    top = asides.restored(vetted(record, schema.TOP, source, faults))
    top["clock"] = vetted(top.get("clock", {}), schema.CLOCK, f"{source}, clock", faults)
    for key, rules in _LISTS.items():
        if key in top:
            top[key] = each(top[key], rules, f"{source}, {key}")
    for n, kind in enumerate(top.get("fleet", ())):
        kind["breaks"] = each(kind.get("breaks", []), schema.BREAK, f"{source}, fleet[{n}].breaks")
    top["profiles"] = {
        name: vetted(profile, schema.PROFILE, f"{source}, profile {brief(name)}", faults)
        for name, profile in top.get("profiles", {}).items()
    }
    faults.raise_any()
    return top


def _instance(top: dict[str, Any]) -> Instance:
    nodes, depots = top["depots"] + top.get("customers", []), len(top["depots"])
    ids = [str(node.get("id", number)) for number, node in enumerate(nodes)]
    customers = {name: node for node, name in enumerate(ids[depots:], depots)}
    decoder = Decoder(ids, customers, depots, _load_count(top, nodes))
    keys = {"demand", "ready"}.union(*nodes)
    headings = dict.fromkeys(key for node in nodes for key in node.get("extras", ()))
    geographic = "lat" in nodes[0]
    return Instance(
        **{key: top[key] for key in _AS_WRITTEN if key in top},
        **{name: decoder.column(f, nodes) for name, f in ORDER_FIELDS.items() if name in keys},
        **_matrices(top, len(nodes)),
        depots=depots,
        ids=ids,
        coords=_coords(nodes, ids, ("lat", "lon") if geographic else ("x", "y")),
        geographic=geographic,
        load_names=top.get("loads"),
        fleet=decoder.records(VehicleType, top["fleet"], "fleet") if "fleet" in top else None,
        shipments=decoder.records(Shipment, top.get("shipments", []), "shipments"),
        profiles={
            name: Profile(**profile | _matrices(profile, len(nodes), f" of profile {brief(name)}"))
            for name, profile in top["profiles"].items()
        },
        clock=Clock(**top["clock"]),
        extras={key: [node.get("extras", {}).get(key, "") for node in nodes] for key in headings},
    )


def _load_count(top: dict[str, Any], nodes: list[dict[str, Any]]) -> int:
    holders = ((nodes, "demand"), (nodes, "pickup"), (top.get("shipments", []), "load"))
    loads = (item.get(key) for items, key in holders for item in items)
    return len(top.get("loads", ())) or next((len(x) for x in loads if type(x) is list and x), 1)


def _coords(nodes: list[dict[str, Any]], ids: list[str], axes: tuple[str, str]) -> Floats | None:
    given = [node.keys() & {"x", "y", "lat", "lon"} for node in nodes]
    if not any(given):
        return None
    for name, keys in zip(ids, given, strict=True):
        if keys != set(axes):
            raise InputError(f"{name!r:.40} needs {' and '.join(axes)}, and no other coordinates.")
    return np.array([(node[axes[0]], node[axes[1]]) for node in nodes], dtype=float)


def _matrices(holder: dict[str, Any], size: int, whose: str = "") -> dict[str, Any]:
    return {key: _matrix(holder[key], key + whose, size) for key in MATRICES if key in holder}


def _matrix(rows: list[list[float | None]], name: str, size: int) -> Floats:
    if len(rows) != size or any(len(row) != size for row in rows):
        raise InputError(f"{name} has the wrong shape. Give {size} rows of {size}, depots first.")
    try:
        values = np.array(rows, dtype=float)
    except OverflowError:
        raise InputError(f"{name} holds an endless number. Write null for no road.") from None
    return np.where(np.isnan(values), math.inf, values)
