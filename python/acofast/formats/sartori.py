"""Sartori and Buriol's format for shipments on roads: keys, NODES, and EDGES in minutes."""

import numpy as np

from acofast.formats.numerals import Line, at_line, content_lines, parse_rows
from acofast.formats.pairs import read_nodes
from acofast.model.errors import InputError
from acofast.model.instance import Instance

_NUMBERS = ("SIZE", "CAPACITY", "ROUTE-TIME")
# These tell how the instance was made.
_REMARKS = ("NAME", "LOCATION", "COMMENT", "TYPE", "DISTRIBUTION", "DEPOT", "TIME-WINDOW")
_PARTS = ("NODES", "EDGES", "EOF")


def parse(text: str, name: str) -> Instance:
    """The fleet is unlimited, and a leg's minutes are its length too."""
    keys, parts = _split(text)
    for needed in ("SIZE", "CAPACITY", "NODES", "EDGES"):
        if needed not in keys and needed not in parts:
            raise InputError(f"it has no {needed}. Add it; the file may be cut off.")
    stated = {k: parse_rows([keys[k]], widths=(1,))[0][0] for k in _NUMBERS if k in keys}
    for part in ("NODES", "EDGES"):
        if len(parts[part]) != stated["SIZE"]:
            problem = f"SIZE is {stated['SIZE']:g}, but {part} has {len(parts[part]):,} rows."
            raise at_line(keys["SIZE"][0], f"{problem} The file may be cut off.")
    if parts.get("EOF"):
        raise at_line(parts["EOF"][0][0], "there is more after EOF. Remove it.")
    nodes = read_nodes(parts["NODES"], by_matrix=True)
    nodes["due"][0] = min(nodes["due"][0], stated.get("ROUTE-TIME", np.inf))
    minutes = parse_rows(parts["EDGES"], widths=(len(parts["NODES"]),))
    return Instance(
        name=keys.get("NAME", (0, ""))[1] or name,
        capacity=stated["CAPACITY"],
        geographic=True,
        distances=minutes,
        notes=["Distances are the file's minutes of driving."],
        **nodes,
    )


def _split(text: str) -> tuple[dict[str, Line], dict[str, list[Line]]]:
    keys: dict[str, Line] = {}
    parts: dict[str, list[Line]] = {}
    rows = None
    for number, line in content_lines(text):
        name, _, value = line.partition(":")
        name = name.strip().upper()
        if name in keys or name in parts:
            raise at_line(number, f"{name} was given already. Keep one.")
        if name in _PARTS:
            rows = parts[name] = []
        elif rows is not None:
            rows.append((number, line))
        elif name in _NUMBERS + _REMARKS:
            keys[name] = number, value.strip()
        else:
            problem = f"{name[:40]} is not supported, and may be a constraint."
            raise at_line(number, f"{problem} Remove it if it is none.")
    return keys, parts
