"""Which rows of the order sheet are orders, and which are depots."""

from collections.abc import Sequence

from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.places import COORDINATES
from acofast.sheets.table import Table
from acofast.sheets.table.grid import filled
from acofast.sheets.table.roles import without_proven_totals, without_remarks
from acofast.sheets.values import numbers, words


def only_stops(layout: Layout) -> Table:
    """The table without totals, section headings and footers."""
    axes = [column.place for column in layout.all(*COORDINATES)]
    amounts = axes + [column.place for column in layout.all("demand", "service")]
    streets = [column.place for column in layout.all("address", "street")[:1]]
    if not (axes or layout.reading.options.has_matrix):
        axes = [place for place in streets if not all(layout.table.column(place))]
    table = without_proven_totals(layout.table, axes)
    suspects = table.without_figure(axes[0]) if axes else []
    # An address alone is an order, unless it stands in the first column, where remarks do.
    suspects = [row for row in suspects if not any(p and table.column(p)[row] for p in streets)]
    suspects = [
        row for row in suspects if not table.column(axes[0])[row].upper().startswith("POINT")
    ]
    remarks = [index for index in suspects if _is_remark(table.row(index), amounts)]
    return without_remarks(table, remarks, "an order")


def _is_remark(row: list[str], amounts: Sequence[int]) -> bool:
    """It has one text, or only texts, some of which stand where numbers belong."""
    texts, astray = set(filled(row)), filled(row[place] for place in amounts)
    if any(words.says(text, "depot") for text in texts):
        return False
    if len(texts) == 1:
        return all(any(map(str.isalpha, text)) for text in astray)
    is_prose = all(text[0].isalpha() and " " in text for text in astray)
    return bool(astray) and is_prose and all(text[0].isalpha() for text in texts) and len(texts) < 4


def find_depots(
    layout: Layout, kind: Column | None, labels: Sequence[Column]
) -> tuple[list[int], str]:
    """The rows of the depots, and how they were found: "named", "guessed" or "first"."""
    table = layout.table
    loads = [table.column(column.place) for column in layout.all("demand", "pickup", "shipment")]

    def is_empty(row: int) -> bool:
        return not any(cells[row] and numbers.loosely(cells[row]) != 0 for cells in loads)

    exact, translated, mentioned = set[int](), set[int](), set[int]()
    for column in (*labels, *filter(None, [kind])):
        hints = _hints(cells := table.column(column.place))
        named = {row for row in hints if words.key(cells[row]) == "depot"}
        if column is kind and words.mentions(column.title, "depot"):
            named |= {row for row, cell in enumerate(cells) if words.says(cell, "yes")}
        is_main = column is kind or column in layout.columns
        (exact if is_main else translated).update(named)
        translated |= {row for row in hints if words.says(cells[row], "depot")}
        mentioned |= hints if column is not kind else set()
    translated, mentioned = set(filter(is_empty, translated)), set(filter(is_empty, mentioned))
    depots, how = exact or translated, "named" if exact or loads else "guessed"
    if not depots and mentioned and (0 in mentioned or not is_empty(0)):
        depots, how = mentioned if loads else {0}, "guessed"
    if loads and (doubtful := sorted(mentioned - (depots or {0}))):
        layout.reading.warn(
            f"{table.source}, {table.row_names(doubtful)}: planned as an order, but named like a "
            "depot. If it is one, write depot for each depot in a column headed type."
        )
    if not depots and is_empty(0) and any(words.says(cell, "depot") for cell in table.row(0)):
        return [0], "named" if loads else "guessed"
    return (sorted(depots), how) if depots else ([0], "first")


def _hints(cells: Sequence[str]) -> set[int]:
    """The rows whose cells hold a word for a depot, as in depot2 and Main Depot."""
    text = words.fold("\x00".join(cells))
    found, row, last = set(), 0, 0
    for start in sorted(words.occurrences(text, "depot")):
        row, last = row + text.count("\x00", last, start), start
        found.add(row)
    return found
