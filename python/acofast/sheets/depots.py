"""Depots that are no rows of the orders: from `--depot`, a tab of their own, or the fleet sheet."""

import contextlib
import datetime as dt
import numbers as numeric
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from acofast.files.faults import brief
from acofast.model.errors import InputError
from acofast.sheets import hours, locating
from acofast.sheets.columns import contents, places, unused
from acofast.sheets.columns.matching import Layout
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ADDRESS, ORDERS, Meaning
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.table.joining import Elsewhere
from acofast.sheets.values import numbers, words
from acofast.sheets.values.numbers import Unreadable

_HOURS = ("ready", "due", "windows", "opening_hours")


@dataclass(frozen=True)
class Depot:
    """`cells` are by meaning, as a row of the orders would hold them, and `number` is its row."""

    id: str
    cells: Mapping[str, str]
    number: int

    @classmethod
    def in_row(cls, sheet: Sheet, row: int, name: str, end: str = "") -> "Depot":
        columns = sheet.layout.all(*places.PLACE, *_HOURS, end=end)
        cells = {c.field.name: sheet.cells(c)[row] for c in reversed(columns) if not c.meaning.of}
        number, table = sheet.table.numbers[row], sheet.table
        filled = {meaning: cell for meaning, cell in cells.items() if cell}
        return cls(name, filled, Elsewhere.of(number, f"{number} of {table.tab or table.source}"))

    @property
    def point(self) -> tuple[float, ...]:
        """To about a metre. Empty if it has no coordinates."""
        cells = [self.cells[name] for name in ("lat", "lon", "x", "y") if name in self.cells]
        with contextlib.suppress(Unreadable):
            return tuple(round(numbers.degrees(cell), 5) for cell in cells)
        return ()


def of_option(reading: Reading, axes: Sequence[str]) -> Depot:
    """The depot that `--depot` gives. `axes` are the names of the orders' coordinates."""
    given, number = reading.options.depot, Elsewhere.of(0, "added by --depot")
    if isinstance(given, list | tuple) and all(isinstance(n, numeric.Real) for n in given):
        given = ", ".join(str(float(n)) for n in given)
    if not isinstance(given, str) or not given.strip():
        raise InputError(f'--depot cannot be {given!r:.40}. Give "LAT, LON" or an address.')
    if not axes:  # the matrices know it by this id
        return Depot(given, {}, number)
    return Depot(
        "depot", _cells_for(given.strip(), f"--depot {brief(given)}", reading, axes), number
    )


def _cells_for(text: str, place: str, reading: Reading, axes: Sequence[str]) -> dict[str, str]:
    """The cells of a place that one text gives, by its coordinates or its address."""
    with contextlib.suppress(Unreadable):
        pair = contents.position(text)
        first, second = map(numbers.degrees, pair)
        if axes[0] == "lat" and (abs(first) > 90 or abs(second) > 180):
            raise InputError(f"{place} is not on the globe. Give the latitude first: 52.52, 13.40.")
        return dict(zip(axes, pair, strict=True))
    if axes[0] != "lat" or not locating.can_look_up(reading):
        raise InputError(
            f"{place} is neither the id of a row nor a {' and '.join(axes)} such as "
            f'"52.52, 13.40". If it is an address, {locating.SOURCE_NEEDED}.'
        )
    from acofast.addresses import Address

    (match,) = locating.look_up([Address(text=text)], reading)
    if not match.point:
        raise InputError(
            f"{place}: {match.describe()} A depot needs a place: give its coordinates."
        )
    if match.quality != "exact":
        reading.warn(f"{place}: {match.describe()}")
    return {"lat": str(match.point[0]), "lon": str(match.point[1]), "address": text}


def of_tab(table: Table, reading: Reading, day: dt.date | None) -> list[Depot]:
    """A depot for each row of a tab such as Depots."""
    layout = Layout(table, ORDERS, None, reading)
    layout.role = "depots"
    named = [place for place in layout.unknown if words.mentions(table.header[place], "depot")]
    for place in (named or [p for p in layout.unknown if not p and not layout.all("id")])[:1]:
        layout.assign(place, Meaning("id"))
    sheet = Sheet(layout, next(iter(layout.all("id")), None))
    require_located(sheet, locating.locate(sheet))
    hours.for_day(sheet, day, range(sheet.size))
    for column in layout.columns[:]:
        is_used = column.field.name in (*places.PLACE, *_HOURS) and not column.meaning.of
        if column is not sheet.label and not is_used:
            layout.disown(column)
    unused.vet(layout, unused.Known())
    names = [cell or "depot" for cell in sheet.cells(sheet.label)]
    return [Depot.in_row(sheet, row, str(name)) for row, name in enumerate(names)]


def require_located(sheet: Sheet, missing: Mapping[int, str]) -> None:
    for row, why in missing.items():
        sheet.fault(row, None, f"{why} A depot or a home needs a place: give its coordinates.")


def of_fleet(sheet: Sheet, depots: Sequence[Depot], axes: Sequence[str]) -> list[Depot]:
    """A depot for each further place where vehicles start or end, which their rows then name."""
    layout, every = sheet.layout, list(depots)
    has_start = layout.all(*places.PLACE, end="start")
    for column in layout.all(*places.PLACE):
        # A bare Address may be the driver's own, from which no route starts.
        if not has_start and (column.field.name not in ADDRESS or not depots):
            layout.assign(column.place, replace(column.meaning, end="start"))
    named = {end: list(sheet.cells(layout.find(end))) for end in ("start", "end")}
    for end, names in named.items():
        for row, depot in _own_places(sheet, end, names, every, axes):
            if not (twin := next((d for d in every if d.point == depot.point), None)):
                is_taken = any(other.id.casefold() == depot.id.casefold() for other in every)
                twin = replace(depot, id=f"{depot.id} {len(every) + 1}") if is_taken else depot
                every.append(twin)
            names[row] = twin.id
    for row, name in enumerate(named["start"] if every[len(depots) :] else ()):
        if not name and len(depots) == 1:
            named["start"][row] = depots[0].id
        elif not name and not depots:
            sheet.fault(row, layout.find("start"), "has no start. Give its place, or add --depot.")
    for end, names in named.items():
        if any(names):
            layout.rewrite(layout.find(end) or layout.derive(Meaning(end), names), names)
    for column in [column for column in layout.columns if column.field.name in places.PLACE]:
        layout.spend(column, shown=column.field.name in ADDRESS)
    return every[len(depots) :]


def _own_places(
    sheet: Sheet, end: str, names: list[str], depots: Sequence[Depot], axes: Sequence[str]
) -> Iterator[tuple[int, Depot]]:
    """The rows that give a place for one `end`. Where a depot is named instead, `names` gets it."""
    layout, reading = sheet.layout, sheet.reading

    def is_name(cell: str) -> bool:
        ids = {words.key(depot.id) for depot in depots}
        lists = ("depot", "anywhere", "no_return")
        return words.key(cell) in ids or any(words.says(cell, name) for name in lists)

    written = {c: sheet.cells(c) for c in layout.all("address", "position", end=end)}
    for column, cells in written.items():
        names[:] = [name or cell * is_name(cell) for name, cell in zip(names, cells, strict=True)]
        rest = [cell * (not is_name(cell)) for cell in cells]
        is_read = locating.can_look_up(reading) or layout.all(*places.COORDINATES, end=end)
        if any(rest) and not is_read:
            mend = f"If routes {end} there, {locating.SOURCE_NEEDED}."
            layout.doubt(column.place, f"is not used. {mend}")
        layout.rewrite(column, rest)
    require_located(sheet, locating.locate(sheet, end))
    for column, cells in written.items():
        layout.rewrite(column, cells)
    labels = sheet.cells(sheet.label)
    for row, name in enumerate(names):
        depot = Depot.in_row(sheet, row, f"{labels[row] or row + 1} {end}", end)
        if len(depot.point) == 2:
            if not set(axes) <= depot.cells.keys() or not axes:
                sheet.fault(
                    row, None, f"its {end} needs coordinates of the same kind as the orders."
                )
            yield row, replace(depot, id=name) if name and not is_name(name) else depot
        elif depot.cells.keys() & places.COORDINATES:
            sheet.fault(row, None, f"its {end} is no pair of coordinates. Give both, as numbers.")
        elif axes and name and not is_name(name) and _is_place(name, reading):
            place = f"{sheet.table.source}, row {sheet.table.numbers[row]}: '{brief(name)}'"
            with reading.faults.gathering():
                yield row, replace(depot, cells=_cells_for(name, place, reading, axes))


def _is_place(cell: str, reading: Reading) -> bool:
    """Whether a cell that names no depot holds coordinates, or an address that can be found."""
    is_address = locating.can_look_up(reading) and " " in cell and any(map(str.isdigit, cell))
    return is_address or contents.share([cell], contents.is_position) == 1


def add_rows(sheet: Sheet, depots: Sequence[Depot]) -> None:
    """Put depots before the rows of the orders."""
    layout = sheet.layout
    wanted = {column.field.name for column in locating.axes(layout)}
    for depot in depots:
        if not wanted <= depot.cells.keys():
            layout.reading.refuse(
                f"The depot {brief(depot.id)} (row {depot.number}) has no "
                f"{' and '.join(sorted(wanted))}. Give them, or give its address and "
                f"{locating.SOURCE_NEEDED}."
            )
            layout.reading.faults.raise_any()
    for name in _HOURS:
        if not layout.find(name) and any(name in depot.cells for depot in depots):
            layout.derive(Meaning(name), sheet.cells(None))
    names = {c.place: c.field.name for c in layout.columns if not (c.meaning.of or c.meaning.end)}
    rows = [{"id": depot.id, **depot.cells} for depot in depots]
    columns = [
        [*(row.get(names.get(place, ""), "") for row in rows), *cells]
        for place, cells in enumerate(sheet.table.columns)
    ]
    row_numbers = [*(depot.number for depot in depots), *sheet.table.numbers]
    layout.table = replace(sheet.table, columns=columns, numbers=row_numbers)
