"""Reads a column as the kind of its field asks, in the unit that the model holds."""

import functools
import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from acofast.files.faults import brief
from acofast.model.fields import Kind
from acofast.model.instance import Floats
from acofast.sheets.columns import contents
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.values import numbers, quantities, units, words
from acofast.sheets.values.units import KM, UNITS, Unit

_NOTHING: tuple[float, Unit | None] = math.nan, None
# The unit in which the model holds each kind. That of times depends on the day.
_HELD_IN = {Kind.LENGTH: KM, Kind.METRES: UNITS["m"], Kind.TONNES: UNITS["t"]}


def values(sheet: Sheet, column: Column, time_unit: Unit) -> Any:
    """A column as its field's kind asks: numbers with NaN for empty, or a list with None."""
    field = column.field
    match field.kind:
        case Kind.TEXT:
            return sheet.parse(
                column, lambda cell: None if words.is_blank(cell) else str(cell), None
            )
        case Kind.NAMES:
            return sheet.parse(column, contents.names, None)
        case Kind.FLAG:
            return sheet.parse(column, contents.flag, None)
        case Kind.MONEY | Kind.MONEY_PER_LENGTH | Kind.MONEY_PER_TIME:
            per = {Kind.MONEY_PER_LENGTH: KM, Kind.MONEY_PER_TIME: time_unit}.get(field.kind)
            amounts = _prices(sheet, column, per)
        case Kind.SPAN | Kind.SPANS_BY_TYPE:
            amounts = measures(sheet, column, ["time"], time_unit)[0]
        case _:
            wanted = UNITS["km/h"] if field.name == "speed" else _HELD_IN.get(field.kind)
            amounts = measures(sheet, column, contents.dimensions(field), wanted)[0]
    return vetted(sheet, column, amounts)


def vetted(sheet: Sheet, column: Column, amounts: Floats) -> Floats:
    """`amounts`, with NaN in place of those that their field does not allow."""
    limits = column.field.limits
    bad = limits.excludes(amounts) & ~np.isnan(amounts)
    sheet.refuse(column, bad & (amounts < 0), f"is negative. {limits.mend}.")
    cause = "is not a count" if limits.only_whole else "cannot be used"
    sheet.refuse(column, bad, f"{cause}. {limits.mend}.")
    return np.where(bad, math.nan, amounts)


def unit_of(sheet: Sheet, column: Column, dimensions: Collection[str]) -> Unit | None:
    """The unit that a column's heading names, or else the sheet's title."""
    unit = column.heading.unit(dimensions) or column.meaning.implied
    kind = column.field.kind
    if unit or kind in (Kind.METRES, Kind.TONNES) or column.heading.remark:
        return unit
    links = {Kind.MONEY_PER_TIME: ["per"], Kind.MONEY_PER_LENGTH: ["per", "in"]}
    for caption in sheet.table.captions:
        for link in links.get(kind, ["in"]):
            if unit := units.declared_in(caption, dimensions, link):
                sheet.reading.note(
                    f"{sheet.table.source}: {brief(column.title)} is {link} {unit.name}, "
                    "as the title says."
                )
                return unit
    return None


def measures(
    sheet: Sheet, column: Column, dimensions: Collection[str], wanted: Unit | None
) -> tuple[Floats, Unit | None]:
    """A column's amounts in the unit `wanted`, or else in its own, and that unit."""
    cells, stated = sheet.cells(column), unit_of(sheet, column, dimensions)
    mark = sheet.mark(cells)
    amounts, used = numbers.plain_numbers(cells, mark, math.nan), []
    if amounts is None:
        read = functools.partial(_measure, column, mark, dimensions)
        said = sheet.lookup(column, cells, read, _NOTHING)
        used = list(dict.fromkeys(unit for _, unit in said.values() if unit))
        stated = stated or (used[0] if len(used) == 1 and "time" not in dimensions else None)
    held = wanted or stated or (units.base(used[0].dimension) if used else None)
    with np.errstate(over="ignore"):
        if amounts is None:
            _vet_units(sheet, column, said, held, is_torn=not stated and "time" not in dimensions)
            scaled = {c: units.converted(a, u or stated, held) for c, (a, u) in said.items()}
            amounts = np.fromiter(map(scaled.__getitem__, cells), float, len(cells))
        else:
            amounts = units.converted(amounts, stated, held)
    _account_for(sheet, column, stated or (None if used else held), held, used)
    return amounts, held


def _measure(
    column: Column, mark: str, dimensions: Collection[str], cell: str
) -> tuple[float, Unit | None]:
    # A dash for a capacity may as well mean nothing as no limit.
    if words.is_blank(cell) and column.field.name != "capacity":
        return math.nan, None
    if column.field.name == "priority" and cell[0].isalpha():
        if (degree := contents.priority(cell)) is not None:
            return degree, None
    elif column.field.name == "reloads" and cell[0].isalpha() and not numbers.is_unlimited(cell):
        return math.inf if contents.flag(cell) else 0, None
    if "time" in dimensions:
        pattern = column.heading.pattern
        if pattern and (clock := cell.replace(".", ":").replace(",", ":")).count(":") == 1:
            cell = clock + "0" * (clock[-2] == ":")
        return quantities.span(cell, mark, in_seconds=pattern == "mmss")
    if column.field.kind is Kind.LOAD:
        cell = contents.without_count_word(cell, column.meaning.of)
    return quantities.measure(cell, mark, dimensions)


def _vet_units(
    sheet: Sheet,
    column: Column,
    said: Mapping[str, tuple[float, Unit | None]],
    held: Unit | None,
    *,
    is_torn: bool,
) -> None:
    """Cells of one column measure one thing, and each needs a unit if their units differ."""
    causes = {}
    is_mixed = len({unit for _, unit in said.values()} - {None}) > 1
    for cell, (amount, unit) in said.items():
        if unit and held and unit.dimension != held.dimension:
            causes[cell] = f"is no {held.dimension}, as the others are. Give it its own column."
        elif is_torn and is_mixed and not unit and 0 < amount < math.inf:
            causes[cell] = "has no unit, and the others have several. Add its own."
    sheet.blame(column, sheet.cells(column), causes)


def _account_for(
    sheet: Sheet, column: Column, stated: Unit | None, held: Unit | None, used: Sequence[Unit]
) -> None:
    written = list(dict.fromkeys(unit.name for unit in (stated, *used) if unit))
    converted = f", converted to {held.name}" if held and written != [held.name] else ""
    sheet.layout.units[column.place] = " and ".join(written) + converted
    if converted:
        for name in units.DOUBTFUL.keys() & written:
            sheet.layout.doubt(column.place, f"is unclear: {units.DOUBTFUL[name]}.")
    if held and column.field.kind is not Kind.LOAD:
        _vet_heading(sheet, column, held.name)


def _vet_heading(sheet: Sheet, column: Column, assumed: str) -> None:
    """A unit that is unknown, or of another dimension, is never dropped in silence."""
    dimensions = contents.dimensions(column.field)
    for word in column.heading.stated_units():
        if not units.called(word, dimensions):
            problem = f"{column.field.name} cannot be in {word}. Correct the heading."
            sheet.layout.refuse(column.place, problem)
    if column.heading.remark and not column.heading.unit(dimensions):
        sheet.layout.doubt(
            column.place,
            f"was read as {assumed}, since '{brief(column.heading.remark)}' is no known unit. "
            "If that is wrong, name the unit in its brackets.",
        )


def _prices(sheet: Sheet, column: Column, per: Unit | None) -> Floats:
    cells, dimension = sheet.cells(column), per.dimension if per else "time"
    rate = quantities.rate(column.heading.words, dimension)
    if per:
        rate = quantities.Rate(rate.coin, unit_of(sheet, column, [dimension]), rate.count)
    elif rate.per not in (None, UNITS["days"]):
        sheet.layout.refuse(column.place, f"{column.field.name} is a sum, not a rate.")
    mark = sheet.mark(cells)

    def read(cell: str) -> float:
        return math.nan if words.is_blank(cell) else quantities.price(cell, mark, rate, per)

    if per:
        sheet.layout.units[column.place] = f"per {(rate.per or per).name}"
        _vet_heading(sheet, column, f"per {per.name}")
    plain = numbers.plain_numbers(cells, mark, math.nan)
    if plain is not None and rate == quantities.Rate():
        return plain
    return np.array(sheet.parse(column, read, math.nan))
