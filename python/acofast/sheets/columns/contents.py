"""How a cell is read for each kind of field, and what a column's cells say of its meaning."""

import itertools
import math
import re
from collections.abc import Callable, Sequence

from acofast.model.fields import Field, Kind
from acofast.sheets.columns.headings import Heading, without
from acofast.sheets.columns.vocabulary import Trust, known_load
from acofast.sheets.values import breaks, numbers, quantities, units, windows, words
from acofast.sheets.values.moments import moment
from acofast.sheets.values.numbers import Unreadable

# The dimensions of the units that each kind may be stated in.
_DIMENSIONS: dict[Kind, tuple[str, ...]] = {
    **dict.fromkeys(
        (Kind.TIME, Kind.SPAN, Kind.SPANS_BY_TYPE, Kind.WINDOWS, Kind.BREAKS), ("time",)
    ),
    Kind.LENGTH: ("length",),
    Kind.METRES: ("length",),
    Kind.TONNES: ("weight",),
    Kind.LOAD: units.LOAD_DIMENSIONS,
    Kind.MONEY: ("money", "time"),
    Kind.MONEY_PER_LENGTH: ("money", "length"),
    Kind.MONEY_PER_TIME: ("money", "time"),
}
_SAMPLED = 100
# In minutes. A cell such as 10:30 is rather a time of day than a stay at one stop.
_LONGEST_STAY = 300


def dimensions(field: Field) -> tuple[str, ...]:
    return ("speed",) if field.name == "speed" else _DIMENSIONS.get(field.kind, ())


def sample(cells: Sequence[str]) -> list[str]:
    """The first different cells that say anything."""
    found: dict[str, None] = {}
    for start in range(0, len(cells), 1000):
        found |= dict.fromkeys(cells[start : start + 1000])
        if len(found) > _SAMPLED:
            break
    telling = (cell for cell in found if len(cell) > 40 or not windows.is_any_time(cell))
    return [cell[:400] for cell in itertools.islice(telling, _SAMPLED)]


def share(cells: Sequence[str], test: Callable[[str], object]) -> float:
    """The part of a sample that passes a test. Of none, that is all."""

    def passes(cell: str) -> bool:
        try:
            return cell.startswith("=") or bool(test(cell))
        except Unreadable:
            return False

    return sum(map(passes, cells)) / len(cells) if cells else 1.0


def fit(field: Field, trust: Trust, heading: Heading, cells: Sequence[str]) -> float:
    """The part of a column's sample that suits a field."""
    stated, wanted = heading.stated_units(), dimensions(field)
    if field.name == "type" and asks_pickup(heading):
        return float(are_flags(cells) and not "".join(cells).isdigit())
    if wanted and any(units.called(word, wanted) is None for word in stated):
        return 0.0
    if field.name == "id" and trust is Trust.WEAK:  # under Delivery, 12 is rather a load
        return share(cells, re.compile(r"(?=.*\d)[\w/#-]{5,}").fullmatch) if cells else 0.0
    if field.kind is Kind.TIME and len(heading.key) < 2:
        return share(cells, is_time_of_day)
    if trust is Trust.WEAK and field.kind is Kind.SPAN and not heading.unit(["time"]):
        return share(cells, lambda cell: quantities.span(cell, ".")[0] < _LONGEST_STAY)
    return share(cells, _BY_NAME.get(field.name) or _BY_KIND.get(field.kind) or _is_amount(wanted))


def asks_pickup(heading: Heading) -> bool:
    """Whether yes under this heading would mark a pickup."""
    return words.says("".join(without(heading.stem, "asking")), "pickup")


def flag(cell: str) -> bool:
    if not (words.says(cell, "yes") or words.says(cell, "no")):
        raise Unreadable("is neither yes nor no. Write one of them.")
    return words.says(cell, "yes")


def are_flags(cells: Sequence[str]) -> bool:
    """Whether a sample holds yes and no, and nothing else."""
    return bool(cells) and share(cells, lambda cell: flag(cell) or True) == 1


def unit_in(cell: str) -> units.Unit | None:
    """The unit that a cell of a column of units names, perhaps by an order system's code."""
    coded = words.names("unit_codes").get(key := words.key(cell))
    return units.UNITS[coded] if coded else units.called(key, (*units.LOAD_DIMENSIONS, "time"))


def names(cell: str) -> frozenset[str]:
    """Words with commas or semicolons between them, in any letter case."""
    parts = map(str.strip, re.split("[,;|]", cell.casefold()))
    return frozenset(part for part in parts if not words.is_blank(part))


def position(cell: str, lon_first: bool = False) -> tuple[str, str]:
    """The latitude and the longitude in 52.52, 13.40, or in the WKT text POINT (13.40 52.52)."""
    if point := re.fullmatch(r"(?i)(?:srid=4326;)?point ?\( ?(\S+) (\S+?) ?\)", cell):
        return point[2], point[1]
    text = cell.strip("()[] ")
    for separator in (";", r",\s+", ",", r"(?<=[NS])\s+", r"\s+"):
        if len(parts := re.split(separator, text)) == 2:
            return parts[lon_first].strip(), parts[not lon_first].strip()
    raise Unreadable("is not a latitude and a longitude. Write them like 52.52, 13.40.")


def is_position(cell: str) -> bool:
    return all(numbers.degrees(end) % 1 for end in position(cell))


def priority(cell: str) -> int | None:
    """The degree that a word such as low or urgent stands for."""
    return next((degree for degree in range(4) if words.says(cell, f"priority_{degree}")), None)


def counts_down(heading: Heading) -> bool:
    """Whether a heading says that 1 is the highest priority, as in Priority (1 = highest)."""
    said = without(heading.bracket, "asking")[:2]
    return "1" in said and any(words.says(word, "priority_2") for word in said)


def without_count_word(cell: str, load: str) -> str:
    """The 3 of "3 pallets" in a column of pallets, or of no load in particular."""
    figure, around = quantities.unit_text(cell)
    counted = known_load(Heading(around)) if around and not units.named_in(around) else None
    return figure if counted and load in ("", counted) else cell


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, a quantity or a time."""
    figure, around = quantities.unit_text(cell)
    is_quantity = not math.isnan(numbers.loosely(figure)) and units.named_in(around)
    if re.match(r"[^\W\d]+-?\d", cell):  # S0021 is a code, and no 21 seconds
        return False
    return bool(is_quantity or re.fullmatch(r"(?i)[-+]?\d[-+\d\s.,:/tzapmh\u2013]*", cell))


def is_time_of_day(cell: str) -> bool:
    """Whether a cell holds clock times with no date."""
    if not re.fullmatch(r"[\d.,]+", cell) and windows.is_window(cell):
        return True
    return windows.is_time(cell) and (found := moment(cell)) is not None and found.date is None


def is_hours_of_day(cell: str) -> bool:
    return words.says(cell, "closed") or is_time_of_day(cell) or windows.is_range(cell)


def is_date(cell: str) -> bool:
    found = moment(cell)
    return found is not None and found.date is not None and not found.minutes


def _is_moment(cell: str) -> bool:
    bare = windows.one_end(windows.one_end(cell, closing=True), closing=False)
    return windows.is_time(bare) or is_date(bare) or not math.isnan(numbers.loosely(bare))


def _is_windows(cell: str) -> bool:
    ends = [end for window in windows.several(cell) for end in window if end]
    return all(map(_is_moment, ends))


def _is_amount(dimensions: Sequence[str]) -> Callable[[str], bool]:
    def test(cell: str) -> bool:
        figure, around = quantities.unit_text(cell)
        is_money = any(char in cell for char in "$€£¥") and "money" not in dimensions
        has_unit = not around or units.named_in(around, dimensions) or known_load(Heading(around))
        return bool(has_unit) and not is_money and not math.isnan(numbers.loosely(figure))

    return test


def _is_span(cell: str) -> bool:
    return numbers.is_unlimited(cell) or bool(quantities.span(cell, "."))


def _is_priority(cell: str) -> bool:
    """A whole number, or a letter for low, medium, high or critical."""
    value = numbers.loosely(cell)
    return cell in ("L", "M", "H", "C") or (value >= 0 and value.is_integer())


_BY_KIND: dict[Kind, Callable[[str], object]] = {
    **dict.fromkeys((Kind.TEXT, Kind.NAMES, Kind.DEPOTS), bool),
    Kind.TIME: _is_moment,
    Kind.WINDOWS: _is_windows,
    Kind.SPAN: _is_span,
    Kind.SPANS_BY_TYPE: _is_span,
    Kind.FLAG: lambda cell: flag(cell) or True,
    Kind.DEPOT: lambda cell: not windows.is_time(cell),
    Kind.BREAKS: lambda cell: breaks.several(cell) or True,
}
_BY_NAME: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("lat", "lon"), lambda cell: abs(numbers.degrees(cell)) <= 180),
    **dict.fromkeys(("x", "y"), _is_amount(())),
    "position": is_position,
    "unit": lambda cell: math.isnan(numbers.loosely(cell)),
    **dict.fromkeys(("weight_unit", "volume_unit"), lambda cell: cell[0].isalpha()),
    "address": lambda cell: any(map(str.isalpha, cell)),
    "opening_hours": windows.is_window,
    "item": lambda cell: not (are_flags([cell]) and cell.isalpha()) and not is_time_of_day(cell),
    "priority": _is_priority,
    "reloads": lambda cell: not math.isnan(numbers.loosely(cell)) or flag(cell) or True,
}
