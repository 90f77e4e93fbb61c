"""Numbers as people write them: 1.5, 1,5, 1 234,5, 1,234.5."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from acofast.model.instance import Floats
from acofast.sheets.cells import Typed
from acofast.sheets.values import words

MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
UNCOMPUTED = "is a formula with no result. Open the file in a spreadsheet and save it."

_SPACES = " '\u2019"
# The typographer's minus, and the full-width signs and digits of East Asian keyboards.
_TO_ASCII = {0x2212: "-"} | {0xFEE0 + ord(char): char for char in "+,-.0123456789"}
_NOT_BARE = re.compile(r"[^\d.,\n-]")
_UNIT = re.compile(r"(?m)^[A-Z]{0,2}[$€£¥] ?| ?(?:[^\W\deE]|[$€£¥]|[eE][uU])[^\n]*$")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PART = r"(\d+(?:[.,]\d+)?) ?"
_DEGREES = re.compile(
    rf"([NSEW]?) ?{_PART}(?:[°º] ?(?:{_PART}['\u2032] ?(?:{_PART}[\"\u2033] ?)?)?)?([NSEW]?)"
)


def _shape(mark: str, group: str) -> str:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|\d+)"
    return rf"[-+]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"


_SHAPES = {".": re.compile(_shape(".", ",")), ",": re.compile(_shape(",", "."))}
# A line that is a number under this mark and not under the other.
_PROOFS = {
    mark: re.compile(rf"(?m)^(?=[^\n]*[.,])(?!{_SHAPES[other].pattern}$){_SHAPES[mark].pattern}$")
    for mark, other in (".,", ",.")
}


class Unreadable(ValueError):
    """A cell that cannot be used. The message follows the cell's text: cause, then mend."""


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that cells prove to be in use. 1,234 proves neither."""
    text = "\n".join(cell for cell in cells if type(cell) is not Typed)
    text = _UNIT.sub("", text) if _NOT_BARE.search(text) else text
    return {mark for mark, proof in _PROOFS.items() if mark in text and proof.search(text)}


def choose_mark(shown: set[str], delimiter: str) -> str:
    """The decimal mark, or nothing if both are in use.

    With no evidence the delimiter suggests one, written "?," or "?.". That is enough to read it
    as a decimal mark, but not to read the other as grouping thousands.
    """
    if shown:
        return next(iter(shown)) if len(shown) == 1 else ""
    return "?," if delimiter == ";" else "?."


def number(cell: str, mark: str) -> float:
    """The number in a cell that is not empty."""
    if type(cell) is Typed:
        mark = "."
    if is_unlimited(cell):
        return math.inf
    text = cell.translate(_TO_ASCII).strip("$€£¥" + _SPACES)
    if _EITHER.fullmatch(text):
        if len(mark) != 1 and text[-4] not in mark:
            raise Unreadable(
                f"could mean {text[:-4]}{text[-3:]} or about {text[:-4]}. "
                "Name the decimal mark: --decimal point or --decimal comma."
            )
        return _value(text, mark[-1])
    for candidate, shape in _SHAPES.items():
        if shape.fullmatch(text):
            return _value(text, candidate)
    if cell.startswith("="):
        raise Unreadable(UNCOMPUTED)
    raise Unreadable("is not a number. Write one such as 12 or 7.5.")


def is_unlimited(cell: str) -> bool:
    return cell == "∞" or (cell.lstrip("+")[:1].isalpha() and words.says(cell, "unlimited"))


def loosely(cell: str) -> float:
    """The number in a cell, or NaN, for evidence that does not hang on the decimal mark."""
    try:
        return number(cell, "," if cell.rfind(",") > cell.rfind(".") else ".")
    except Unreadable:
        return math.nan


def _value(text: str, mark: str) -> float:
    value = float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(mark, "."))
    if math.isinf(value):
        raise Unreadable("is too large. Check it.")
    return value


def plain_numbers(cells: Sequence[str], mark: str, blank: float) -> Floats | None:
    """All cells at once if they need no care, which is many times faster; otherwise None."""
    text = "\n".join(cells)
    decimal, other = (",", ".") if mark.endswith(",") else (".", ",")
    if other in text or (not mark and decimal in text):
        return None
    text = text.replace(decimal, ".")
    if not text.isascii() or text.encode().translate(None, b"0123456789.eE+-\n"):
        return None
    parts = cells if decimal == "." and text.count("\n") < len(cells) else text.split("\n")
    if len(parts) != len(cells):
        return None
    try:
        values = np.fromiter(map(float, [part or "nan" for part in parts]), float, len(parts))
    except ValueError:
        return None
    return None if np.isinf(values).any() else np.where(np.isnan(values), blank, values)


def degrees(cell: str) -> float:
    """A latitude or longitude: 52.52, 52,52, 13.4 W or 52°31'12"N. No mark groups thousands."""
    match = _DEGREES.fullmatch(cell.upper())
    if match is None:
        return number(cell.rstrip("°º "), "," if "," in cell else ".")
    before, *parts, after = match.groups(default="0")
    value = sum(float(text.replace(",", ".")) / 60.0**place for place, text in enumerate(parts))
    return -value if (before or after) in ("S", "W") else value
