"""Breaks as one cell writes them: 12:00-13:00 30 min, lunch 12:00-12:30, 45 min."""

import contextlib
import math
import re
from dataclasses import dataclass, field, replace

from acofast.sheets.values import numbers, quantities, windows, words
from acofast.sheets.values.numbers import Unreadable
from acofast.sheets.values.windows import Ends

_MAX_LOAD = re.compile(r"(?i),? ?\bmax[ _]load ?((?:[\d.,]*\d|inf)(?:/(?:[\d.,]*\d|inf))*)")
# In minutes. Above this, 12:00 is a time of day.
_LONGEST = 240
# In minutes. Above this, "after 12h" is a time of day.
_LONGEST_STINT = 360


@dataclass(frozen=True)
class WrittenBreak:
    """A break whose parts are still text. With no `length`, it fills its one window.

    One that comes `after` so much driving has no window.
    """

    windows: list[Ends] = field(default_factory=list)
    length: str = ""
    max_load: list[str] = field(default_factory=list)
    skippable: bool = False
    id: str = ""
    after: str = ""


def several(cell: str) -> list[WrittenBreak]:
    if words.is_blank(cell) or words.says(cell, "no"):
        return []
    return [_one(part.strip()) for part in re.split(r"[;|\n]", cell) if part.strip()]


def _one(text: str) -> WrittenBreak:
    load = _MAX_LOAD.search(text)
    text, skippable = re.subn(rf"(?i),? ?\b{words.pattern('skippable')}\b", "", text)
    text = _MAX_LOAD.sub("", text).replace("(", " ").replace(")", " ")
    parts, name = text.split(), []
    while parts and parts[0].rstrip(":").isalpha() and not _starts_window(parts[0]):
        name.append(parts.pop(0).rstrip(":"))
    return replace(
        _timed(parts),
        max_load=load[1].split("/") if load else [],
        skippable=bool(skippable),
        id=" ".join(name),
    )


def _starts_window(word: str) -> bool:
    return any(words.says(word, name) for name in ("from", "until", "noon", "midnight"))


def _timed(parts: list[str]) -> WrittenBreak:
    """Tries each way of cutting the words into windows and a length."""
    whole = " ".join(parts)
    if _is_length(whole):
        return WrittenBreak(length=whole)
    after = rf"(.+?),? (?:every|{words.pattern('from')}) ([^:]+?)(?: {words.pattern('driving')})?"
    if (rest := re.fullmatch(after, words.fold(whole))) and _is_length(rest[1]):
        with contextlib.suppress(Unreadable):
            amount, unit = quantities.span(rest[2], "?.")
            if unit and amount * unit.size <= _LONGEST_STINT:
                return WrittenBreak(length=rest[1], after=rest[2])
    cuts = [(" ".join(parts[:at]), " ".join(parts[at:])) for at in range(1, len(parts))]
    for when, length in [(whole, ""), *cuts, *((after, before) for before, after in cuts)]:
        found, length = _windows(when.strip(",@ ")), length.strip(", ").removeprefix("for ")
        if found and (_is_length(length) if length else _is_fixed(found)):
            return WrittenBreak(found, length)
    raise Unreadable("is not a break. Write it like 12:00-13:00 30 min, or 45 min after 4.5 h.")


def _is_fixed(found: list[Ends]) -> bool:
    return len(found) == 1 and all(found[0]) and found[0][0] != found[0][1]


def _is_length(text: str) -> bool:
    try:
        amount, _ = quantities.span(text, ".")
    except Unreadable:
        return False
    return not windows.is_time(text) or ":" not in text or amount <= _LONGEST


def _windows(text: str) -> list[Ends]:
    def is_end(end: str) -> bool:
        return (
            not end or windows.is_time(end) or (" " not in end and numbers.loosely(end) < math.inf)
        )

    if windows.is_time(start := text.removeprefix("at ")) and "-" not in start[-6:]:
        return [(start, start)]
    try:
        found = [ends for part in text.split(" or ") for ends in windows.several(part)]
    except Unreadable:
        return []
    return found if all(is_end(end) for ends in found for end in ends) else []
