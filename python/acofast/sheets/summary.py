"""A reading as a plain record, for people to check before they solve."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from acofast.files.faults import brief, some
from acofast.model.features import features
from acofast.model.instance import Instance
from acofast.sheets.columns.matching import Layout
from acofast.sheets.columns.vocabulary import ADDRESS
from acofast.sheets.options import Settled


def of_reading(instance: Instance, layouts: Sequence[Layout]) -> dict[str, Any]:
    return {
        "warnings": [note for note in instance.notes if note.startswith("Warning")],
        "sheets": sorted(map(of_sheet, layouts), key=lambda sheet: sheet["role"] != "orders"),
        "totals": dict(_totals(instance)),
        "notes": [note for note in instance.notes if not note.startswith("Warning")],
    }


def of_sheet(layout: Layout) -> dict[str, Any]:
    table = layout.table
    meanings = _meanings(layout)
    columns = [
        {
            "heading": heading,
            "meaning": meanings.get(place, "ignored"),
            "unit": layout.units.get(place, ""),
            "example": brief(next(filter(None, reversed(table.column(place))), "")),
        }
        for place, heading in enumerate(table.header[: layout.width])
        if heading or place in meanings
    ]
    return {
        "role": layout.role,
        "source": table.source,
        "worksheet": table.tab,
        "rows": table.size,
        "columns": columns,
        "left_out": [
            {"row": r.number, "role": r.role, "text": brief(r.text)} for r in table.left_out
        ],
    }


def _meanings(layout: Layout) -> dict[int, str]:
    """By the place of each column that is not ignored. An address that is not looked up is text."""
    found = dict.fromkeys(layout.texts().values(), "text")
    for column in (*layout.columns, *layout.spent):
        name, meaning = column.field.name, column.meaning
        if name not in ADDRESS or column.place in layout.units:
            found[column.place] = f"{meaning.end} {name}".strip() + f" ({meaning.of})" * bool(
                meaning.of
            )
    return found


def _by_heading(layout: Layout) -> dict[str, str]:
    """The meaning of each column of the file that is used for planning."""
    header, meanings = layout.table.header[: layout.width], _meanings(layout)
    used = {
        p: m for p, m in sorted(meanings.items()) if m not in ("text", "item") and p < len(header)
    }
    return {header[place]: meaning for place, meaning in used.items()}


def settled(layouts: Sequence[Layout]) -> Settled:
    """What `inspect --save` stores, so that later runs warn only of what has changed."""
    topics = [topic for layout in layouts for topic in layout.reading.topics]
    meanings = {layout.role: _by_heading(layout) for layout in layouts if layout.role != "depots"}
    return {"warnings": list(dict.fromkeys(topics)), **meanings}


def warn_of_changes(layout: Layout) -> None:
    """Warn of each column that is not read as it was when the reading was saved."""
    saved = (layout.reading.options.settled or {}).get(layout.role)
    if not isinstance(saved, Mapping):
        return
    today, table = _by_heading(layout), layout.table
    for heading in {**saved, **today}:
        was, now = saved.get(heading, "nothing"), today.get(heading, "nothing")
        is_there = heading in table.header[: layout.width]
        is_empty = is_there and not any(table.column(table.header.index(heading)))
        is_address = any(str(meaning).endswith(ADDRESS) for meaning in (was, now))
        if was != now and not is_empty and not (is_there and is_address):
            layout.reading.warn(
                f"{table.source}, column {brief(heading)} "
                f"{f'now gives {now}' if is_there else 'is missing'}, but gave {was} when the "
                "reading was saved. If that is right, save it again with inspect --save."
            )


def _totals(instance: Instance) -> Iterator[tuple[str, str]]:
    clock, fleet, orders = instance.clock, instance.fleet, slice(instance.depots, None)
    if instance.date:
        yield "date", instance.date
    yield "orders", f"{len(instance.customers):,}"
    if instance.shipments:
        yield "shipments", f"{len(instance.shipments):,}"
    yield "depots", some(list(instance.ids[: instance.depots]))
    counts = np.array([math.inf if kind.count is None else kind.count for kind in fleet])
    yield "vehicles", _amount(counts.sum())
    for place, name in enumerate(instance.load_names):
        room = sum(
            n * k.capacity[place] for n, k in zip(counts, fleet, strict=True) if k.capacity[place]
        )
        moved = {
            "to deliver": instance.demand[:, place].sum(),
            "to collect": instance.pickup[:, place].sum(),
            "in shipments": sum(shipment.load[place] for shipment in instance.shipments),
        }
        parts = [f"{_amount(amount)} {how}" for how, amount in moved.items() if amount]
        largest = max(kind.capacity[place] for kind in fleet)
        carried = f"vehicles carry {_amount(room)} in all, the largest {_amount(largest)}"
        yield f"load: {name}", f"{', '.join(parts) or 'none'}; {carried}"
    yield "service", clock.format_span(instance.service.sum())
    ready, due = instance.ready[orders], instance.due[orders]
    if timed := int((np.isfinite(due) | (ready > instance.ready[0])).sum()):
        first, last = ready[np.isfinite(ready)], due[np.isfinite(due)]
        span = f", from {clock.format(first.min())}" if first.size else ""
        yield (
            "windows",
            f"{timed:,} orders{span}" + (f" to {clock.format(last.max())}" if last.size else ""),
        )
    if used := features(instance):
        yield "uses", "; ".join(used)


def _amount(value: float) -> str:
    return "unlimited" if value == math.inf else f"{value:,.3f}".rstrip("0").rstrip(".")
