"""Adds up the lines of each order, as order systems export them."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acofast.files.faults import brief
from acofast.model.fields import Kind
from acofast.sheets.columns import loads, measuring, places
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Meaning
from acofast.sheets.orders.amounts import as_cells
from acofast.sheets.table.joining import Elsewhere
from acofast.sheets.values import numbers, words

# The lines of one order may differ in these. Their cells are put together so, or the first stays.
_OF_A_LINE = {"item": " + ", "skills": ", ", "id": "", "type": "", "date": ""}


def order_number(layout: Layout) -> Column | None:
    """The column of ids that the lines of one order share, going by its heading or a # sign."""
    for column in layout.all("id"):
        cells = layout.sample(column.place)
        is_marked = layout.all("item") and sum(cell[0] == "#" for cell in cells) * 2 > len(cells)
        if cells and (is_marked or _names_orders(column.title)):
            return column
    return None


def _names_orders(title: str) -> bool:
    text = re.sub(rf"(?<=\w{{4}}){words.pattern('number')}\b", "", words.fold(title))  # Belegnr
    is_named = words.mentions(title, "order_number") or words.mentions(text, "order_number")
    return is_named and not words.mentions(title, "customer")


def claim_number(layout: Layout) -> None:
    """An export's number may stand under any heading such as SOP No or Belegnr."""
    is_export = layout.all("item") or not layout.all(*places.COORDINATES)
    if not is_export or layout.reading.options.has_matrix or order_number(layout):
        return
    is_numbered = re.compile(rf"^{words.pattern('number')} |{words.pattern('number')}$").search
    for place in layout.unknown:
        title = layout.table.header[place]
        is_number = is_numbered(" ".join(words.split(title))) or words.says(title, "order_number")
        if is_number and _names_orders(title) and layout.sample(place):
            layout.assign(place, Meaning("id", rank=10**6))
            return


def fill_down(layout: Layout) -> None:
    """Some systems write an order's number and date on its first line only."""
    items, table = layout.all("item"), layout.table
    if not items or not (label := order_number(layout) or next(iter(layout.all("id")), None)):
        return
    ids, placed = list(table.column(label.place)), layout.all(*places.PLACE)
    for row in range(1, table.size):
        if not ids[row] and (item := " ".join(table.column(c.place)[row] for c in items).strip()):
            here, above = ([table.column(c.place)[r] for c in placed] for r in (row, row - 1))
            if (not any(here) or here == above) and not words.mentions(item, "total"):
                ids[row] = ids[row - 1]
    layout.rewrite(label, ids)
    for column in layout.all("date", "type"):
        cells = table.column(column.place)
        first = {name: cell for name, cell in zip(ids[::-1], cells[::-1], strict=True) if cell}
        filled = [
            cell or (name and first.get(name, "")) for name, cell in zip(ids, cells, strict=True)
        ]
        layout.rewrite(column, filled)


def share_places(layout: Layout, label: Column) -> bool:
    """Whether the rows that have one id also have one place."""
    columns = [layout.table.column(column.place) for column in layout.all(*places.PLACE)]
    stops = {
        row for row in zip(layout.table.column(label.place), *columns, strict=True) if any(row[1:])
    }
    return len(stops) == len({name for name, *_ in stops}) > 0


def add_up(sheet: Sheet, kind: Column | None) -> None:
    """Make one row of those with one id. What it delivers and what it collects stay apart."""
    label, layout = sheet.label, sheet.layout
    if label is None or len(set(ids := sheet.cells(label))) == sheet.size:
        return
    found: dict[tuple[str | int, bool], list[int]] = {}
    for row, (name, cell) in enumerate(zip(ids, sheet.cells(kind), strict=True)):
        found.setdefault((name or row, words.says(cell, "pickup")), []).append(row)
    groups = list(found.values())
    several = [rows for rows in groups if rows[1:]]
    for rows in several if not layout.all("item") else ():
        for twin, row in itertools.pairwise(rows):
            if sheet.table.row(twin) == sheet.table.row(row):
                _refuse(
                    sheet,
                    row,
                    twin,
                    "and is the same in all else. Remove one, or add a column 'line'.",
                )
    names = list(ids)
    for (key, collects), rows in found.items():
        if collects and (delivered := found.get((key, False))):
            _vet_pair(sheet, delivered[0], rows[0])
            for row in rows:
                names[row] = f"{key} pickup"
    merged = {label.place: names}
    meanings = {column.place: column for column in layout.columns}
    for place in set(range(len(sheet.table.header))) - {label.place} if several else ():
        column = meanings.get(place)
        if column and column.field.kind is Kind.LOAD:
            merged[place] = _sums(sheet, column, several)
        else:
            merged[place] = _shared(sheet, place, column, several)
    layout.table = replace(
        sheet.table, columns=[merged.get(p, cells) for p, cells in enumerate(sheet.table.columns)]
    )
    layout.take([rows[0] for rows in groups])
    if several:
        sheet.reading.note(
            f"{sheet.table.source}: lines with the same {brief(label.title)} were added up, "
            f"which made {len(groups):,} rows of {len(ids):,}."
        )


def _refuse(sheet: Sheet, row: int, twin: int, problem: str) -> None:
    text = f"duplicate id: row {sheet.table.numbers[twin]} has it too, {problem}"
    sheet.fault(row, sheet.label, text)


def _vet_pair(sheet: Sheet, delivery: int, pickup: int) -> None:
    """With one id and two places, they may be the ends of a shipment."""
    layout, label = sheet.layout, sheet.label
    is_own_tab = isinstance(sheet.table.numbers[pickup], Elsewhere)
    if label and not (is_own_tab or sheet.cells(layout.find("shipment"))[pickup]):
        for cells in map(sheet.cells, layout.all(*places.PLACE)):
            if cells[pickup] and _plain(cells[delivery]) != _plain(cells[pickup]):
                mend = f"If the two are one shipment, add {layout.option('shipment', label.place)}."
                _refuse(sheet, pickup, delivery, f"at another place. {mend}")


def _shared(
    sheet: Sheet, place: int, column: Column | None, orders: Sequence[list[int]]
) -> list[str]:
    """The cells, with what each order's lines say on its first. Texts are put together."""
    cells = list(sheet.table.column(place))
    for rows in orders:
        said = {cells[row]: row for row in reversed(rows) if cells[row]}
        first, *others = sorted(said, key=said.__getitem__) or [""]
        if others and (column is None or column.field.name in _OF_A_LINE):
            link = _OF_A_LINE[column.field.name] if column else " + "
            first = link.join(cells[row] for row in rows if cells[row]) if link else first
        elif column:
            for other in (cell for cell in others if _plain(cell) != _plain(first)):
                problem = (
                    f"with another {brief(column.title)}: '{brief(first)}', not '{brief(other)}'. "
                    "The lines of one order must agree. Give two orders two ids."
                )
                _refuse(sheet, said[other], said[first], problem)
        cells[rows[0]] = first
    return cells


def _plain(cell: str) -> object:
    """What is left of a cell, however it was typed: 52.5 is 52.50, and 8:00 is 08:00."""
    number = numbers.loosely(cell)
    return re.sub(r"\b0(?=\d)|\W", "", words.fold(cell)) if math.isnan(number) else number


def _sums(sheet: Sheet, column: Column, orders: Sequence[list[int]]) -> list[str]:
    """The cells, with each order's load on its first line."""
    load, amounts = loads.read_load(sheet, column, column.title)
    lines = np.zeros(sheet.size, bool)
    lines[np.concatenate(orders)] = True
    measuring.vetted(sheet, column, np.where(lines, amounts, math.nan))
    each = amounts.tolist()
    stated = [[each[row] for row in rows if not math.isnan(each[row])] for rows in orders]
    repeats = column.place < sheet.layout.width and any(own[1:] for own in stated)
    repeats = repeats and all(len(set(own)) < 2 for own in stated)
    is_whole = repeats and load.key != "demand" and _is_of_the_order(column)
    if is_whole:
        problem = "is the same on all lines of an order, so it was taken for the order's, once."
        sheet.layout.doubt(column.place, f"{problem} If it is each line's, head it '{load.key}'.")
    elif repeats and load.key != "demand":
        problem = "is the same on all lines of an order, and was added up."
        sheet.layout.doubt(column.place, f"{problem} If it is the order's, keep it on one line.")
    for rows, own in zip(orders, stated, strict=True):
        amounts[rows[0]] = math.fsum(own[:1] if is_whole else own) if own else math.nan
    return as_cells(amounts, load.unit)


def _is_of_the_order(column: Column) -> bool:
    return any(words.mentions(column.title, name) for name in ("order_number", "total"))
