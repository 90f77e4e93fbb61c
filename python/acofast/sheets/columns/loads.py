"""Loads: their columns, and which limit or pickup goes with which."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from acofast.model.instance import Floats
from acofast.sheets.columns import measuring
from acofast.sheets.columns.headings import parse_heading, without_unit
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ANY_LOAD, is_known_load, load_key
from acofast.sheets.values import units
from acofast.sheets.values.units import Unit


@dataclass(frozen=True)
class Load:
    """`counted` is what a heading's bracket says in place of a unit, such as trays.

    A load `is_vague` if its heading is a word like demand or capacity, whatever its unit.
    """

    name: str
    key: str
    unit: Unit | None = None
    counted: str = ""
    is_vague: bool = False

    @classmethod
    def named(cls, name: str) -> "Load":
        """A load that is known by its name alone, as an instance's or an option's are."""
        key, heading = load_key(name), parse_heading(name)
        return cls(name, key, heading.unit(units.LOAD_DIMENSIONS), is_vague=key == ANY_LOAD)

    @property
    def measure(self) -> str:
        return self.unit.name if self.unit else self.counted or self.key


def read_load(sheet: Sheet, column: Column, name: str) -> tuple[Load, Floats]:
    """A column of loads in its own unit, with NaN where it is empty."""
    of = column.meaning.of
    dimensions = [of] if of in units.LOAD_DIMENSIONS else units.LOAD_DIMENSIONS
    amounts, unit = measuring.measures(sheet, column, () if is_counted(of) else dimensions, None)
    vocabulary = sheet.layout.vocabulary
    bare = vocabulary.meanings(" ".join(without_unit(column.heading)))
    is_vague = column.is_mapped or any(m.name == column.field.name and not m.of for m in bare)
    if column.heading.remark and of in units.LOAD_DIMENSIONS and not unit:
        sheet.layout.doubt(
            column.place,
            f"is not converted, since '{column.heading.remark}' is no known unit. "
            "Give capacities in the same.",
        )
    key = of or (unit.dimension if unit else ANY_LOAD)
    return Load(name, key, unit, "" if unit else column.heading.remark, is_vague), amounts


def is_counted(key: str) -> bool:
    return is_known_load(key) and key not in units.LOAD_DIMENSIONS


def match(loads: Sequence[Load], others: Sequence[Load]) -> list[int | None]:
    """For each load, the place in `others` of the one that goes with it.

    The last two that are left need no common name, if either is vague.
    """
    found: list[int | None] = [None] * len(loads)
    for tell in (lambda load: load.name, lambda load: load.key, _dimension):
        for place, load in enumerate(loads):
            twins = [n for n, other in enumerate(others) if tell(other) == tell(load)]
            twins = [n for n in twins if n not in found and tell(load)]
            if found[place] is None and twins:
                found[place] = twins[0]
    spare = [n for n in range(len(others)) if n not in found]
    if found.count(None) == len(spare) == 1:
        place = found.index(None)
        if loads[place].is_vague or others[spare[0]].is_vague:
            found[place] = spare[0]
    return found


def _dimension(load: Load) -> str:
    return load.unit.dimension if load.unit else ""


def factor(given: Load, wanted: Load) -> float:
    """What turns amounts of one load into those of another. NaN if nothing does."""
    if given.unit and wanted.unit:
        is_alike = given.unit.dimension == wanted.unit.dimension
        return units.converted(1.0, given.unit, wanted.unit) if is_alike else math.nan
    keys = {given.key, wanted.key}
    brackets = {load.measure.rstrip("s") for load in (given, wanted) if load.unit or load.counted}
    if len(keys) > 1 and all(map(is_known_load, keys)):
        return math.nan
    is_translated = len(keys) == 1 and is_counted(given.key)
    return 1.0 if len(brackets) < 2 or is_translated else math.nan


def in_unit_of(sheet: Sheet, column: Column, own: Load, wanted: Load, amounts: Floats) -> Floats:
    """A column's amounts in the unit of the orders' load."""
    if math.isnan(factor(own, wanted)):
        sheet.reading.refuse(
            f"{sheet.table.source}: {column.title} is in {own.measure}, but the orders' "
            f"{wanted.name} is in {wanted.measure}. Use one unit in both."
        )
    elif own.unit and wanted.unit and own.unit != wanted.unit:
        sheet.layout.units[column.place] = f"{own.unit.name}, converted to {wanted.unit.name}"
        sheet.reading.note(
            f"{sheet.table.source}: {column.title} was converted from {own.unit.name} to "
            f"{wanted.unit.name}, the unit of the orders."
        )
        for name in units.DOUBTFUL.keys() & {own.unit.name, wanted.unit.name}:
            sheet.layout.doubt(column.place, f"is unclear: {units.DOUBTFUL[name]}.")
    return units.converted(amounts, own.unit, wanted.unit)
