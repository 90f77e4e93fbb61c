"""Which day the order sheet is for, and which of its rows belong to that day."""

import datetime as dt
import itertools
import re

from acofast.files.faults import brief, some
from acofast.model.errors import InputError
from acofast.sheets.columns import contents, unused
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.table import Table
from acofast.sheets.times.calendar import date_order
from acofast.sheets.times.disguises import SERIAL_ORIGIN
from acofast.sheets.values import weekdays, windows, words
from acofast.sheets.values.moments import Date, dates_in


def one_day(layout: Layout) -> tuple[Table, dt.date | None]:
    """The rows of the day that the user chose, and the day that the sheet is for."""
    table, chosen = layout.table, layout.reading.options.day
    column = min(layout.all("date"), key=lambda column: _rank(layout, column), default=None)
    cells = table.column(column.place) if column else []
    texts = list(filter(None, dict.fromkeys(cells)))
    judged = texts if chosen else texts[:1000]
    written = {text: found[0] for text in judged if (found := dates_in(_spelt_out(text[:100])))}
    titles = [row.text[:200] for row in table.left_out if row.role == "title"]
    titled = {day for text in titles if not words.mentions(text, "made") for day in dates_in(text)}
    order = layout.reading.options.dates or _order(set(written.values()) or titled, layout)
    days = {text: date.day(order) for text, date in written.items()}
    for other in layout.all("date"):
        _vet_times(layout, other)
        layout.pass_through(other)
        if chosen and column and other is not column:
            _vet_rival(layout, other, column)
    if column:
        layout.spend(column, shown=True)
    if chosen and not written:
        _offer_dates(layout)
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
        note = (
            f"{table.source}: {len(others):,} rows are not for {chosen} under "
            f"{brief(column.title)}, and were left out."
        )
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


def _spelt_out(cell: str) -> str:
    """The date that 20270301, or a spreadsheet's count of days, stands for."""
    if re.fullmatch(r"[45]\d{4}", cell):
        return str(SERIAL_ORIGIN + dt.timedelta(int(cell)))
    return re.sub(r"^(20\d\d)([01]\d)([0-3]\d)$", r"\1-\2-\3", cell)


def _rank(layout: Layout, column: Column) -> tuple[bool, bool, int]:
    """The day of delivery counts before that of dispatch, in any language."""
    return (
        not layout.sample(column.place),
        words.mentions(column.title, "dispatch"),
        column.meaning.rank,
    )


def _vet_times(layout: Layout, column: Column) -> None:
    """A time beside a date may be meant as a window."""
    cells = layout.sample(column.place)
    timed = [cell for cell in cells if windows.is_time(cell) and not contents.is_date(cell)]
    unused.vet_cells(layout, column.place, timed, unused.Known())


def _vet_rival(layout: Layout, rival: Column, column: Column) -> None:
    """Warn of a second column of dates by which --date would choose other rows."""
    pairs = set(zip(*(layout.table.column(c.place) for c in (rival, column)), strict=True))
    days = (
        [date.day("dmy") for cell in pair for date in dates_in(cell[:100])[:1]] for pair in pairs
    )
    if any(len(set(pair)) > 1 for pair in days):
        layout.doubt(
            rival.place,
            f"is not used: --date chooses the rows by {brief(column.title)}. "
            f"If it should choose instead, add {layout.option('date', rival.place)}.",
        )


def _offer_dates(layout: Layout) -> None:
    """With no column known to hold the day, --date would only label all rows."""
    for place in unused.places_of(layout):
        if len(cells := layout.sample(place)) > 1 and contents.share(cells, contents.is_date) == 1:
            mend = f"If it should, add {layout.option('date', place)}."
            layout.doubt(place, f"holds several days, but --date chooses no rows by it. {mend}")


def _order(dates: set[Date], layout: Layout) -> str | None:
    cells = (cell.lower() for row in itertools.islice(layout.table.rows(), 50) for cell in row)
    has_am_pm = any(cell[:1].isdigit() and cell.endswith(("am", "pm")) for cell in cells)
    return date_order(dates, has_am_pm, layout.reading.notes)


def for_hours(layout: Layout, date: dt.date | None) -> dt.date | None:
    """The day whose opening hours hold: the `date`, or else that of the tab or of dated windows.

    Where only a weekday is named, any day with that weekday serves.
    """
    table, stated = layout.table, layout.reading.options.dates
    if date or not (layout.all("opening_hours") or table.other_tabs):
        return date
    timed = [cell for c in layout.all("ready", "due", "windows") for cell in layout.sample(c.place)]
    for texts in ([table.tab], timed):
        dates = {written for text in texts for written in dates_in(text)}
        orders = [stated] if stated else ["dmy", "mdy"]
        if len(days := {written.day(o) for written in dates for o in orders} - {None}) == 1:
            return days.pop()
    named = [
        cell for c in layout.spent if c.field.name == "date" for cell in layout.sample(c.place)
    ]
    for texts in (named, [table.tab], table.captions):
        if len(found := {day for text in texts for day in weekdays.named_in(text)[0]}) == 1:
            return dt.date.fromisocalendar(2000, 2, found.pop() + 1)
    return None
