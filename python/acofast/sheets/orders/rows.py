"""Which rows of the order sheet are orders, which are depots, and what each is called."""

import datetime as dt
import itertools
from collections.abc import Collection, Sequence

from acofast.files.faults import brief, some
from acofast.model.errors import InputError
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.vocabulary import Trust
from acofast.sheets.orders.layout import AXES
from acofast.sheets.table import Table
from acofast.sheets.table.grid import filled
from acofast.sheets.table.roles import without_proven_totals, without_remarks
from acofast.sheets.times.calendar import date_order
from acofast.sheets.values import numbers, words
from acofast.sheets.values.moments import Date, dates_in


def only_stops(layout: Layout) -> Table:
    """The table without totals, section headings and footers."""
    axes = [column.place for column in layout.all(*AXES, "position")]
    table = without_proven_totals(layout.table, axes)
    if not axes:
        return table
    amounts = axes + [column.place for column in layout.all("demand", "service")]
    suspects = table.without_figure(axes[0])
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


def one_day(layout: Layout) -> tuple[Table, dt.date | None]:
    """The rows of the day that the user chose, and the day that the sheet is for."""
    table, chosen = layout.table, layout.reading.options.day
    column = min(layout.all("date"), key=lambda column: column.meaning.rank, default=None)
    cells = table.column(column.place) if column else []
    texts = list(filter(None, dict.fromkeys(cells)))
    written = {text: found[0] for text in texts[:1000] if (found := dates_in(text[:100]))}
    titles = [row.text[:200] for row in table.left_out if row.role == "title"]
    titled = {day for text in titles if not words.mentions(text, "made") for day in dates_in(text)}
    order = layout.reading.options.dates or _order(set(written.values()) or titled, layout)
    days = {text: date.day(order) for text, date in written.items()}
    for other in layout.all("date"):
        layout.pass_through(other)
    if chosen and column and written:
        if order is None:
            raise InputError(
                f"{table.source}, column {brief(column.title)}: the day or the month may come "
                "first. Add --dates dmy or --dates mdy."
            )
        if chosen not in days.values():
            raise InputError(f"{table.source} has no orders for {chosen}, but for {some(texts)}.")
        others = [index for index, cell in enumerate(cells) if days.get(cell, chosen) != chosen]
        others = [i for i in others if not any(words.says(c, "depot") for c in table.row(i))]
        note = f"{table.source}: {len(others):,} rows are not for {chosen}, and were left out."
        return table.without(others, "another day", note), chosen
    distinct = {days.get(text) or words.key(text) for text in texts if not words.is_blank(text)}
    if column and len(distinct) > 1:
        mend = "Choose one with --date YYYY-MM-DD" if written else "Keep the rows of one"
        layout.warn(
            column.place,
            f"holds {len(distinct):,} different days ({some(texts)}), but all rows are planned "
            f"as one day. {mend}.",
        )
        return table, chosen
    known = set(days.values()) or {date.day(order) for date in titled}
    return table, chosen or (known.pop() if len(known) == 1 else None)


def _order(dates: set[Date], layout: Layout) -> str | None:
    cells = (cell.lower() for row in itertools.islice(layout.table.rows(), 50) for cell in row)
    has_am_pm = any(cell[:1].isdigit() and cell.endswith(("am", "pm")) for cell in cells)
    return date_order(dates, has_am_pm, layout.reading.notes)


def choose_labels(layout: Layout) -> tuple[Column | None, Column | None, list[Column]]:
    """The column of ids, that of types, and all that might have been the ids."""
    table, candidates, types = layout.table, layout.all("id"), layout.all("type")

    def is_sound(column: Column) -> bool:
        cells = table.column(column.place)
        blanks = cells.count("")
        return blanks < 2 and len(set(cells)) == len(cells)

    best = candidates[0] if candidates else None
    if best and best.heading.key != "id" and not best.is_mapped:
        fallback = best if best.meaning.trust is Trust.FIRM else None
        best = next(filter(is_sound, candidates), fallback)

    def is_telling(column: Column) -> bool:
        cells = layout.sample(column.place)
        return any(words.says(cell, name) for cell in cells for name in ("depot", "pickup"))

    firm = (column for column in types if column.meaning.trust is Trust.FIRM)
    kind = next(filter(is_telling, types), next(firm, None))
    for column in (*candidates, *types):
        if column not in (best, kind):
            layout.pass_through(column)
    return best, kind, candidates


def find_depots(
    layout: Layout, kind: Column | None, labels: Sequence[Column]
) -> tuple[list[int], str]:
    """The rows of the depots, and how they were found: "named", "guessed" or "first"."""
    table = layout.table
    loads = [table.column(column.place) for column in layout.all("demand", "pickup", "shipment")]

    def is_empty(row: int) -> bool:
        return not any(cells[row] and numbers.loosely(cells[row]) != 0 for cells in loads)

    def rows_with(column: Column, marks: Collection[str]) -> set[int]:
        cells = table.column(column.place) if marks else []
        return set(itertools.compress(itertools.count(), map(marks.__contains__, cells)))

    exact, translated, mentioned = set[int](), set[int](), set[int]()
    for column in (*labels, *filter(None, [kind])):
        hints = _hints(table.column(column.place))
        is_flag = column is kind and words.mentions(column.title, "depot")
        flags = (
            {c for c in layout.sample(column.place) if words.says(c, "yes")} if is_flag else set()
        )
        named = {cell for cell in hints if words.key(cell) == "depot"}
        is_main = column is kind or column in layout.columns
        (exact if is_main else translated).update(rows_with(column, named | flags))
        translated |= rows_with(column, {cell for cell in hints if words.says(cell, "depot")})
        mentioned |= rows_with(column, hints) if column is not kind else set()
    translated, mentioned = set(filter(is_empty, translated)), set(filter(is_empty, mentioned))
    depots, how = exact or translated, "named" if exact or loads else "guessed"
    if not depots and mentioned and (0 in mentioned or not is_empty(0)):
        depots, how = mentioned if loads else {0}, "guessed"
    if loads and (doubtful := sorted(mentioned - (depots or {0}))):
        layout.reading.warn(
            f"{table.source}, {table.row_names(doubtful)}: planned as an order, but named like a "
            "depot. If it is one, write depot for each depot in a column headed type."
        )
    return (sorted(depots), how) if depots else ([0], "first")


def _hints(cells: Sequence[str]) -> set[str]:
    """The cells that hold a word for a depot, as in depot2 and Main Depot."""
    text = words.fold("\x00".join(cells))
    found, row, last = set(), 0, 0
    for start in sorted(words.occurrences(text, "depot")):
        row, last = row + text.count("\x00", last, start), start
        found.add(cells[row])
    return found
