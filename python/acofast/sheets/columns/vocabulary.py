"""What the columns of each kind of sheet may mean, and the headings that say so."""

import functools
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from acofast.model.fields import ORDER_FIELDS, SHIPMENT_FIELDS, VEHICLE_FIELDS, Field, Kind
from acofast.model.validation import FACTOR, Span
from acofast.sheets.columns.headings import Heading, keys, parse_heading, without, without_unit
from acofast.sheets.values import units, words
from acofast.sheets.values.units import Unit

# The key of a load that says no more of itself than "demand" or "capacity".
ANY_LOAD = "demand"
ADDRESS = ("address", "address_2", "street", "house_number", "postcode", "city", "country")
_NUMBERED = ("ready", "due", "windows", "breaks", "break_start", "break_end", "break_length")
# Ordinary words that lie one slip from a known heading.
_NOT_SLIPS = frozenset(
    """price prices height eight road lead loan loaf loud site side sire sign mount late lane lang
    lot lots log line lone song pen oven clone chose clothes county court mode code note notes form
    tape tier tip types typed user skull spill still shirt shaft stars smart state name same game
    quality mess miss map maps""".split()  # noqa: SIM905
)


class Trust(IntEnum):
    """How far a heading alone settles a column's meaning. `languages/en.toml` explains it."""

    FIRM = 0
    USUAL = 1
    WEAK = 2


_MARKS = {"!": Trust.FIRM, "?": Trust.WEAK}


@dataclass(frozen=True)
class Meaning:
    """`of` is the load, the vehicle type, or the number of a further window or break.

    `end` is empty, unless a row holds several places: "pickup", "start", "end" or "billing".
    """

    name: str
    of: str = ""
    trust: Trust = Trust.USUAL
    rank: int = 0
    implied: Unit | None = None
    end: str = ""


class Vocabulary:
    """`flag` is the option by which users map headings, and `section` that of the languages."""

    def __init__(self, section: str, flag: str, fields: Iterable[Field]) -> None:
        self.section, self.flag = section, flag
        self.fields = {field.name: field for field in fields}
        self.meanings = functools.lru_cache(maxsize=4096)(self._meanings)

    @functools.cached_property
    def _index(self) -> dict[str, list[Meaning]]:
        own = [(name, name) for name in self.fields if name not in ADDRESS]
        listed = words.entries(self.section) + own
        index: dict[str, list[Meaning]] = {}
        for rank, (name, phrase) in enumerate(listed):
            stem, _, implied = phrase.partition("(")
            unit = units.called(words.key(implied)) if implied else None
            name, of = ("demand", name) if name in units.LOAD_DIMENSIONS else (name, "")
            meaning = Meaning(name, of, _MARKS.get(phrase[-1], Trust.USUAL), rank, unit)
            for key in _entry_keys(stem):
                index.setdefault(key, []).append(meaning)
        # Under Start, 0 is rather a depot than a time, and under Available, 1 is rather a yes.
        first = [f.name for f in self.fields.values() if f.kind in (Kind.DEPOT, Kind.FLAG)]
        for known in (known for known in index.values() if known[1:]):
            known.sort(key=lambda meaning: meaning.name not in first)
        return index

    def _meanings(self, text: str) -> list[Meaning]:
        """All that a heading may mean, the likeliest first. Its cells choose among them."""
        heading = parse_heading(text)
        if (numbered := heading.numbered()) and (
            found := [m for m in self._listed(numbered[0]) if m.name in _NUMBERED]
        ):
            return [replace(m, of=str(numbered[1]) * (numbered[1] > 1)) for m in found]
        return self._listed(heading)

    def _listed(self, heading: Heading) -> list[Meaning]:
        found = [meaning for form in heading.forms() for meaning in self._index.get(form, ())]
        firm = {meaning.name for meaning in found if meaning.trust is Trust.FIRM}
        first = {meaning.name: meaning for meaning in reversed(found)}
        return [
            replace(first[name], trust=Trust.FIRM) if name in firm else first[name]
            for name in dict.fromkeys(meaning.name for meaning in found)
        ]

    def is_english(self, meaning: Meaning) -> bool:
        return meaning.rank < len(words.entries(self.section, ["en"]))

    def knows(self, text: str) -> bool:
        return bool(self.meanings(text) or known_load(parse_heading(text)))

    def misspelt(self, text: str) -> str | None:
        """The meaning that an unknown heading is a slip away from."""
        stem = without_unit(parse_heading(text))
        for form in {"".join(stem), "".join(without(stem, "filler"))} - _NOT_SLIPS:
            for key, meanings in self._index.items():
                firm = [meaning for meaning in meanings if meaning.trust is Trust.FIRM]
                if firm and _is_slip(form, key):
                    return firm[0].of or firm[0].name
        return None


def _entry_keys(phrase: str) -> set[str]:
    if len(text := words.split(phrase)) == 1 and "{" not in phrase:
        return set(text)
    dimensions = re.findall(r"{\w+}", phrase)
    return set(keys([*words.split(re.sub(r"{\w+}", " ", phrase)), *dimensions])) - {""}


@functools.cache
def _names(section: str) -> dict[str, str]:
    entries = reversed(words.entries(section))
    return {key: name for name, phrase in entries for key in _entry_keys(phrase)}


@functools.lru_cache(maxsize=4096)
def known_load(heading: Heading) -> str | None:
    """The load that a heading names in any language: weight, pallets and so on."""
    counted = Heading(without(heading.stem, "count_of"))
    forms = (*heading.forms(), *counted.forms())
    return next(filter(None, map(_names("loads").get, forms)), None)


def load_key(name: str) -> str:
    """Loads match between the sheets by this: Weight (kg) is weight, and so are kg and Gewicht."""
    heading = parse_heading(name)
    if known := known_load(heading):
        return known
    if any(meaning.name == "demand" for meaning in ORDERS.meanings(name)):
        return load_by_unit(heading) or ANY_LOAD
    return "".join(without_unit(heading)) or name


def load_by_unit(heading: Heading) -> str:
    """The load that Capacity (kg) or Quantity (pallets) names by its unit, if any."""
    unit = heading.unit(units.LOAD_DIMENSIONS)
    return unit.dimension if unit else known_load(Heading(heading.bracket)) or ""


def is_known_load(key: str) -> bool:
    return key in _names("loads").values()


def role_of(text: str) -> str:
    """What a column that is only shown holds: address, phone, note, driver, registration, other."""
    heading, roles = parse_heading(text), _names("texts")
    found = [roles[word] for word in (heading.key, *heading.stem) if word in roles]
    found += ["address"] * (heading.key in words.names("places"))
    return min(found, key=lambda role: role == "driver", default="")


def _is_slip(typed: str, word: str) -> bool:
    if len(word) < 3 or abs(len(typed) - len(word)) > 2 or len(set(typed) ^ set(word)) > 4:
        return False
    if len(word) == 3:
        # Most changes to a short word give another word, so only these count.
        doubled = re.sub(r"(.)\1", r"\1", typed).rstrip("0123456789") == word
        return doubled or typed in (word[0] + word[2] + word[1], word[1] + word[0] + word[2])
    return _edits(typed, word) <= (2 if len(word) >= 8 else 1)


def _edits(a: str, b: str) -> int:
    """Letters added, dropped, changed or swapped with a neighbour between `a` and `b`."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            least = min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (x != y))
            if i > 1 and j > 1 and (x, a[i - 2]) == (b[j - 2], y):
                least = min(least, rows[-2][j - 2] + 1)
            row.append(least)
        rows.append(row)
    return rows[-1][-1]


def _labels(*names: str) -> Iterator[Field]:
    return (Field(name, Kind.TEXT, "", descriptive=True) for name in names)


def _or_unlimited(least: int) -> Span:
    return Span(least, 1e9, f"Give a whole number from {least}, or unlimited", math.inf, True)


# The model's fields are columns. The others are ways in which only sheets put things.
ORDERS = Vocabulary(
    "orders",
    "--column",
    [
        *_labels("id", "type", "x", "y", "lat", "lon", "position", "date", "status", "shipment"),
        *_labels(*ADDRESS, "item", "piece_count", "unit", "weight_unit", "volume_unit"),
        *ORDER_FIELDS.values(),
        Field("opening_hours", Kind.WINDOWS, ()),
        Field("unit_weight", Kind.LOAD, 0.0),
        Field("unit_volume", Kind.LOAD, 0.0),
        replace(SHIPMENT_FIELDS["load"], name="shipment_load"),
        SHIPMENT_FIELDS["max_ride"],
    ],
)
FLEET = Vocabulary(
    "fleet",
    "--fleet-column",
    [
        *(field for field in VEHICLE_FIELDS.values() if field.name != "extras"),
        *_labels("status", "x", "y", "lat", "lon", "position", *ADDRESS),
        Field("count", Kind.COUNT, 1, _or_unlimited(0)),
        Field("max_stops", Kind.COUNT, None, _or_unlimited(1)),
        Field("reloads", Kind.COUNT, 0, _or_unlimited(0)),
        Field("available", Kind.FLAG, True),
        Field("one_way", Kind.FLAG, False),
        Field("shift", Kind.WINDOWS, ()),
        Field("break_start", Kind.TIME, None),
        Field("break_end", Kind.TIME, None),
        Field("trips", Kind.COUNT, 1, _or_unlimited(1)),
        Field("speed", Kind.FACTOR, None, FACTOR),
    ],
)
LEGS = Vocabulary("legs", "", [])
