"""Amounts that take two columns: a figure and its unit, or a quantity and the weight of one."""

import math

import numpy as np

from acofast.files.faults import some
from acofast.model.fields import Kind
from acofast.model.instance import Floats
from acofast.sheets.cells import Typed, Uncomputed
from acofast.sheets.columns import contents, measuring
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Meaning
from acofast.sheets.values import numbers, words
from acofast.sheets.values.units import Unit


def as_cells(amounts: Floats, unit: Unit | None) -> list[str]:
    """Cells that read as these amounts, whatever decimal mark the sheet has."""
    name = f" {unit.name}" if unit else ""
    return [
        "" if math.isnan(a) else Typed(f"{a:.12f}".rstrip("0").rstrip(".") + name) for a in amounts
    ]


def apply_units(sheet: Sheet) -> None:
    """Write each column of units into the cells of the amounts that it is for."""
    layout = sheet.layout
    for column in layout.all("unit", "weight_unit", "volume_unit"):
        layout.spend(column, shown=column.field.name == "unit")
        cells = sheet.cells(column)
        said = {cell: contents.unit_in(cell) for cell in set(cells) if not words.is_blank(cell)}
        for target in _targets(sheet, column) if said else ():
            dimensions = contents.dimensions(target.field)
            known = {c: unit for c, unit in said.items() if unit and unit.dimension in dimensions}
            is_measured = target.meaning.of in dimensions or column.field.name != "unit"
            if len(known) == len(said) or (is_measured and (known or column.field.name != "unit")):
                cause = "is no known unit for it. Write one such as kg, t, lb, l or m3."
                sheet.blame(column, cells, dict.fromkeys(said.keys() - known.keys(), cause))
                pairs = zip(sheet.cells(target), map(known.get, cells), strict=True)
                layout.rewrite(target, [_with_unit(cell, unit) for cell, unit in pairs])
            elif len(set(map(words.key, said))) > 1 and not is_measured:
                layout.doubt(
                    column.place,
                    f"has several units ({some(sorted(said))}), but {target.title} is counted as "
                    "it stands. Give the load in one unit, or name a column of weights.",
                )


def _targets(sheet: Sheet, column: Column) -> list[Column]:
    """The loads that its heading names, or else the nearest amounts before it or after it."""
    layout = sheet.layout
    found = filter(None, map(contents.unit_in, layout.sample(column.place)))
    kind = Kind.SPAN if any(unit.dimension == "time" for unit in found) else Kind.LOAD
    amounts = {c.place: c for c in layout.columns if c.field.kind is kind}
    of = column.field.name.removesuffix("unit").rstrip("_")
    if named := [c for c in amounts.values() if of and c.meaning.of == of]:
        return named
    for place in (*range(column.place - 1, -1, -1), *range(column.place + 1, layout.width)):
        if place in amounts:
            return [] if of and amounts[place].meaning.of else [amounts[place]]
        if any(meaning.name == "demand" for meaning in layout.propose(sheet.table.header[place])):
            break  # they are the units of a load that is not used
    return []


def _with_unit(cell: str, unit: Unit | None) -> str:
    if unit is None or type(cell) is Uncomputed or math.isnan(numbers.loosely(cell)):
        return cell
    return (Typed if type(cell) is Typed else str)(f"{cell} {unit.name}")


def multiply(sheet: Sheet, per_piece: dict[int, int]) -> None:
    """Replace each load of one piece by that of the row. `per_piece` has its quantity's place."""
    layout = sheet.layout
    for column in [column for column in layout.all("demand") if column.place in per_piece]:
        place, of = per_piece[column.place], column.meaning.of
        counted = Column(place, sheet.table.header[place], column.field, Meaning("demand"))
        each, unit = measuring.measures(sheet, column, [of], None)
        count, _ = measuring.measures(sheet, counted, ("weight", "volume"), None)
        each, count = measuring.vetted(sheet, column, each), measuring.vetted(sheet, counted, count)
        if lacking := np.flatnonzero(np.isnan(each * count) & (np.fmax(each, count) > 0)).tolist():
            rows = sheet.table.row_names(lacking)
            layout.warn(column.place, f"or {counted.title} is empty in {rows}, which count as 0.")
        layout.spend(layout.assign(column.place, Meaning(f"unit_{of}")))
        if all(other.place != place for other in layout.all("demand")):
            layout.spend(layout.assign(place, Meaning("piece_count")), shown=True)
        layout.derive(column.meaning, as_cells(each * count, unit), of)
        sheet.reading.note(f"The {of} of each row is {counted.title} times {column.title}.")
