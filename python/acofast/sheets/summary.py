"""A reading as a plain record, for people to check before they solve."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from acofast.files.faults import brief, some
from acofast.model.features import features
from acofast.model.instance import Instance
from acofast.sheets.columns.matching import Layout


def of_reading(instance: Instance, layouts: Sequence[Layout]) -> dict[str, Any]:
    return {
        "warnings": [note for note in instance.notes if note.startswith("Warning")],
        "sheets": sorted(map(of_sheet, layouts), key=lambda sheet: sheet["role"] != "orders"),
        "totals": dict(_totals(instance)),
        "notes": [note for note in instance.notes if not note.startswith("Warning")],
    }


def of_sheet(layout: Layout) -> dict[str, Any]:
    table = layout.table
    meanings = {
        column.place: column.field.name + f" ({column.meaning.of})" * bool(column.meaning.of)
        for column in layout.columns
    }
    meanings |= dict.fromkeys(layout.texts().values(), "text")
    columns = [
        {
            "heading": heading,
            "meaning": meanings.get(place, "ignored"),
            "unit": layout.units.get(place, ""),
            "example": brief(next(filter(None, reversed(table.column(place))), "")),
        }
        for place, heading in enumerate(table.header)
        if heading or place in meanings
    ]
    return {
        "role": layout.vocabulary.section,
        "source": table.source,
        "worksheet": table.tab,
        "rows": table.size,
        "columns": columns,
        "left_out": [
            {"row": r.number, "role": r.role, "text": brief(r.text)} for r in table.left_out
        ],
    }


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
