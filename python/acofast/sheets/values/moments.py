"""A moment as one cell writes it: a time of day, a date, or both."""

import datetime as dt
import re
from dataclasses import dataclass

from acofast.model.clock import DAY, MONTHS
from acofast.sheets.cells import Typed
from acofast.sheets.values import words
from acofast.sheets.values.numbers import Unreadable

_TIME = re.compile(
    r"(?P<hour>\d{1,3})"
    r"(?:(?::| ?[hu] ?|\.(?=\d\d ?[aphu]))(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|h)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|uur|u|horas|hrs|hs|h)?"
    r"(?: ?(?P<zone>z|utc|[-+][01]\d:?[0-5]\d)| ?\(?(?P<days>[-+]\d{1,3}) ?(?:d|days?)?\)?)?"
)
_NAMED = {"noon": "12:00", "midnight": "00:00"}
_MONTH = rf"(?P<name>{'|'.join(MONTHS).lower()})[a-z]*\.?"
_YEAR = r"(?P<year>\d{4}|\d\d(?![\d:]))"
# Each with its pattern for a Clock. A and B are a day and a month, in an order yet to be found.
_DATES = [
    (re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?{form}(?P<gap>t|,? |$)"), pattern)
    for form, pattern in (
        (r"(?P<year>\d{4})(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<a>\d\d?)", "{Y}{_}{B}{_}{A}"),
        (rf"(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark){_YEAR}", "{A}{_}{B}{_}{Y}"),
        (rf"(?P<a>\d\d?)(?P<mark>[- ]){_MONTH}(?P=mark){_YEAR}", "{A}{_}MMM{_}{Y}"),
        (rf"{_MONTH} (?P<a>\d\d?),? {_YEAR}", "MMM {A}, {Y}"),
    )
]


@dataclass(frozen=True)
class Date:
    """A date as written. `a` is the day and `b` the month, unless `swappable` and month first."""

    year: int
    a: int
    b: int
    swappable: bool
    pattern: str

    def day(self, order: str | None) -> dt.date | None:
        """The day, if there is such a one. `order` is "dmy" or "mdy"."""
        swap = self.swappable and order == "mdy"
        try:
            return dt.date(self.year, *((self.a, self.b) if swap else (self.b, self.a)))
        except ValueError:
            return None


@dataclass(frozen=True)
class Moment:
    """`minutes` after midnight is None for a bare date. `zone` is minutes ahead of UTC."""

    minutes: float | None
    pattern: str
    date: Date | None = None
    zone: int | None = None


def moment(cell: str) -> Moment | None:
    """The clock time, with or without a date, in a cell. None if it is not written as one."""
    text = " ".join(cell.lower().split())
    if text[:1].isalpha():
        text = next((time for name, time in _NAMED.items() if words.says(cell, name)), text)
    text = re.sub(r"^([012]\d)([0-5]\d) ?(h|hrs|uhr)$", r"\1:\2", text)
    date = None
    for form, pattern in _DATES:
        if match := form.match(text):
            date, text = _date(match, pattern), text[match.end() :]
            break
    if date and not text:
        return Moment(None, "", date)
    match = _TIME.fullmatch(text)
    if match is None or not (match["minute"] or match["half"] or re.search("[hu]", text)):
        return None
    zone, suffix = _zone(match["zone"])
    if zone is not None and date is None:
        raise Unreadable("looks like a range, or has a time zone but no date. Give one time.")
    return Moment(_minutes(match), _time_pattern(match) + suffix, date, zone)


def date_of(cell: str) -> str:
    """The date with which a cell begins, if a time with no zone follows it; otherwise empty."""
    for form, _ in _DATES if len(cell) > 10 else ():
        if (match := form.match(cell.lower())) and (rest := cell[match.end() :]):
            return "" if re.search(r"(?i)(z|utc|[-+]\d\d:?\d\d)$", rest) else cell[: match.end()]
    return ""


def bare_time(cell: str) -> Moment | None:
    """The time of day that a plain number may stand for: 0830, 830, 8.30 or 8."""
    match = re.fullmatch(r"(\d\d?)(?:[.,]?([0-5]\d))?", cell)
    if type(cell) is Typed and re.fullmatch(r"\d\d?\.[0-5]", cell):
        return bare_time(cell + "0")  # a number keeps no zero at its end
    if match is None or int(match[1]) > 24:
        return None
    return Moment(int(match[1]) * 60 + int(match[2] or 0), f"{'H' * len(match[1])}:mm")


def dates_in(text: str) -> list[Date]:
    """The dates anywhere in a line of text, such as a title."""
    text = " ".join(text.lower().split())
    starts = (match.start() for match in re.finditer(r"(?<![\w./-])\w", text))
    matches = ((form.match(text, start), pattern) for start in starts for form, pattern in _DATES)
    return [_date(match, pattern) for match, pattern in matches if match]


def _date(match: re.Match[str], pattern: str) -> Date:
    parts = match.groupdict()
    name, mark = parts.get("name"), parts.get("mark", "")
    month = MONTHS.index(name.title()) + 1 if name else int(parts["b"])
    short = len(parts["a"]) == 1 or len(parts.get("b", "")) == 1
    width = 1 if short else 2
    written = pattern.format(Y="Y" * len(parts["year"]), A="D" * width, B="M" * width, _=mark)
    return Date(
        year=int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0),
        a=int(parts["a"]),
        b=month,
        # Nobody puts the month first between dots.
        swappable=pattern == "{A}{_}{B}{_}{Y}" and mark != ".",
        pattern=written + (parts["gap"].upper() or " "),
    )


def _minutes(match: re.Match[str]) -> float:
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or (match["half"] and hour > 12):
        raise Unreadable("is not a time of day. Write one such as 8:30, 14:15 or 2:15 PM.")
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    return int(match["days"] or 0) * DAY + hour * 60 + minute + second / 60


def _time_pattern(match: re.Match[str]) -> str:
    """An hour such as 11 does not show whether others are padded, so it gets the usual style."""
    if match["half"]:
        hour = "hh" if match["hour"][0] == "0" else "h"
    else:
        hour = "[HH]" if int(match["hour"]) > 23 else "H" * min(len(match["hour"]), 2)
    return f"{hour}:mm{':ss' if match['second'] else ''}{' A' if match['half'] else ''}"


def _zone(text: str | None) -> tuple[int | None, str]:
    if text is None:
        return None, ""
    if text in ("z", "utc"):
        return 0, "Z"
    minutes = int(text[1:3]) * 60 + int(text[-2:])
    return -minutes if text[0] == "-" else minutes, f"{text[:3]}:{text[-2:]}"
