"""Opening hours by weekday, in one column or in a column for each day, as one day's windows."""

import datetime as dt
import itertools
from collections.abc import Collection, Sequence

from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ORDERS, Meaning
from acofast.sheets.values import weekdays, windows, words


def for_day(sheet: Sheet, day: dt.date | None, depots: Collection[int]) -> list[int]:
    """Replace the columns by one that holds the day's windows. Returns the rows that are closed."""
    layout = sheet.layout
    if not (columns := sorted(layout.all("opening_hours"), key=lambda column: column.place)):
        return []
    weekly = [column for column in columns if weekdays.named_in(column.title)[0]]
    weekly = [column for column in weekly if not ORDERS.meanings(column.title)]
    whole = [column for column in columns if column not in weekly]
    depends = weekly or [c for c in whole if any(map(weekdays.are_hours, set(sheet.cells(c))))]
    found: list[list[str | None]] = []
    if depends and day is None:
        problem = "its hours depend on the weekday, and no one day is given. Add --date YYYY-MM-DD."
        layout.refuse(depends[0].place, problem)
    else:
        today = day or dt.date.min
        found += [sheet.parse(c, lambda cell: weekdays.on(today, cell), "") for c in whole]
        found += [_by_column(sheet, weekly, today.weekday())] if weekly else []
    for column in columns:
        layout.spend(column)
    rows = list(zip(*found, strict=True)) or [()] * sheet.size
    cells = ["; ".join(filter(None, row)) for row in rows]
    column = layout.derive(Meaning("opening_hours"), cells, columns[0].title)
    closed = [index for index, row in enumerate(rows) if None in row]
    for row in set(closed).intersection(depots):
        sheet.fault(row, column, f"the depot is closed on {day or 'this day'}. Give it hours.")
    return closed


def _by_column(sheet: Sheet, columns: Sequence[Column], weekday: int) -> list[str | None]:
    """A row with hours for other days only is closed. One with none at all is always open."""
    parts: dict[str, list[list[str]]] = {"ready": [], "due": [], "windows": []}
    for column in columns:
        days, rest = weekdays.named_in(column.title)
        meant = [m.name for m in ORDERS.meanings(rest) if m.name in ("ready", "due")]
        is_whole = not meant or any(map(windows.is_range, sheet.layout.sample(column.place)))
        if weekday in days:
            parts["windows" if is_whole else meant[0]].append(sheet.cells(column))

    def of_row(row: int) -> str | None:
        whole, opens, closes = (
            ["" if _is_shut(cells[row]) else cells[row] for cells in parts[name]]
            for name in ("windows", "ready", "due")
        )
        pairs = [
            f"{start} - {end}" if start and end else f"from {start}" if start else f"until {end}"
            for start, end in itertools.zip_longest(opens, closes)
            if start or end
        ]
        is_stated = any(sheet.cells(column)[row] for column in columns)
        return "; ".join(filter(None, [*whole, *pairs])) or (None if is_stated else "")

    return list(map(of_row, range(sheet.size)))


def _is_shut(cell: str) -> bool:
    return words.is_blank(cell) or words.says(cell, "closed")
