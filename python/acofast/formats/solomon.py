"""Solomon's format: a name, the fleet, and a row per node with the depot first."""

import re
from typing import Any

import numpy as np

from acofast.formats.numerals import (
    Line,
    at_line,
    content_lines,
    node_table,
    numeral,
    numerals,
    parse_rows,
    read_limits,
    windows_of,
    write_limits,
)
from acofast.model.errors import InputError
from acofast.model.features import features, refuse_to_lose
from acofast.model.instance import Instance

_HEADINGS = ("CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME")
# Copies differ in how they break these lines, and some put each figure beside its word.
_FLEET = re.compile(
    r"(?:VEHICLES? )?NUMBER (?:CAPACITY (\S+) (?!CUST)(\S+)|(\S+) CAPACITY (\S+))(?: CUSTOMERS?)?",
    re.I,
)
# Bare tables often close with a row that is no customer.
_END = re.compile(r"EOF|999(\s+0(\.0*)?){6}", re.I)
_COLUMNS = re.compile(
    r"CUST(OMER)?(NO)?X(COORD)?Y(COORD)?DEMANDREADY(TIME)?DUE(DATE|TIME)?SERVICE(TIME)?"
)


def parse(text: str, name: str, *, needs_fleet: bool = True) -> Instance:
    """Without `needs_fleet`, a bare table is taken too, and its fleet has no limits."""
    lines = list(content_lines(text))
    table_at = _find(lines, r"CUST(OMER)?[\s.]*NO\b")
    if table_at is None:
        raise InputError("the file has no CUST NO. heading, which a Solomon file needs. Add it.")
    fleet_at = _find(lines[:table_at], r"VEHICLES?$|(VEHICLES?\s+)?NUMBER\s+(CAPACITY|\d+$)")
    titles = [line for _, line in lines[:table_at][:fleet_at] if line.upper() != "CUSTOMER"]
    if fleet_at is None and needs_fleet:
        raise InputError(
            "the file has no VEHICLE heading, so it does not say what a vehicle carries. Give "
            "--capacity, with --vehicles if their number is limited, or --fleet."
        )
    fleet = {} if fleet_at is None else _fleet(lines[fleet_at:table_at])
    number, headings = lines[table_at]
    if not _COLUMNS.fullmatch(re.sub(r"[\s._]", "", headings.upper())):
        raise at_line(number, f"the columns must be {', '.join(_HEADINGS)}.")
    rows = lines[table_at + 1 :]
    if rows and _END.fullmatch(rows[-1][1]):
        rows.pop()
    table = node_table(rows, len(_HEADINGS), by_matrix=False)
    ids = list(numerals(table[:, 0]))
    if "0" in ids[1:] and ids[0] != "0":
        table = table[np.argsort(table[:, 0] != 0, kind="stable")]
        ids.insert(0, ids.pop(ids.index("0")))
    ready, due = read_limits(table[:, 4:6]).T
    return Instance(
        name=titles[-1] if titles else name,
        ids=ids,
        coords=table[:, 1:3],
        demand=table[:, 3],
        ready=ready,
        due=due,
        service=table[:, 6],
        **fleet,
    )


def _find(lines: list[Line], pattern: str) -> int | None:
    return next((k for k, (_, line) in enumerate(lines) if re.match(pattern, line, re.I)), None)


def _fleet(lines: list[Line]) -> dict[str, Any]:
    match = _FLEET.fullmatch(" ".join(" ".join(line for _, line in lines).split()))
    if not match:
        raise InputError(
            "between VEHICLE and CUSTOMER there must be NUMBER and CAPACITY, and below "
            "them two numbers, such as 25 200."
        )
    figures = " ".join(filter(None, match.groups()))
    number = next((number for number, line in lines if line[0].isdigit()), lines[0][0])
    ((count, capacity),) = parse_rows([(number, figures)])
    if not count.is_integer():
        raise at_line(number, f"{count} vehicles. Give a whole number.")
    return {"vehicles": int(count), "capacity": float(read_limits(np.array(capacity)))}


def dump(instance: Instance) -> str:
    refuse_to_lose(features(instance), "Solomon's format")
    assert instance.coords is not None
    table = np.column_stack(
        [
            np.arange(len(instance.ids)),
            instance.coords,
            instance.demand,
            write_limits(windows_of(instance)),
            instance.service,
        ]
    )
    capacity = write_limits(instance.fleet[0].capacity)[0]
    lines = [
        " ".join(instance.name.split()).lstrip("#") or "instance",
        "",
        "VEHICLE",
        "NUMBER     CAPACITY",
        f"{instance.vehicle_counts[0]:>6} {numeral(capacity):>12}",
        "",
        "CUSTOMER",
        "  ".join(_HEADINGS),
        "",
    ]
    layout = "  ".join(f"{{:>{len(heading)}}}" for heading in _HEADINGS)
    lines += map(layout.format, *map(numerals, table.T))
    return "\n".join(lines) + "\n"
