"""Days of the week, and opening hours that depend on them: Mon-Fri 8am-5pm; Sat closed."""

import datetime as dt
import functools
import re

from acofast.model.clock import DAY
from acofast.model.errors import import_extra
from acofast.sheets.values import windows, words
from acofast.sheets.values.moments import bare_time, dates_in, moment
from acofast.sheets.values.numbers import Unreadable

# OpenStreetMap's codes, in the order of `date.weekday`.
_CODES = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
_UNREADABLE = "is not opening hours. Write them like Mo-Fr 08:00-12:00,14:00-18:00; Sa 08:00-12:00."


@functools.cache
def _spell() -> re.Pattern[str]:
    """One or more days in folded text: mon, mon-fri, mon to wed and fri."""
    phrases = {words.fold(phrase) for _, phrase in words.entries("weekdays")}
    day = rf"(?:{'|'.join(sorted(phrases, key=len, reverse=True))})(?![a-z])\.?"
    link = rf" ?[-\u2013,/&+] ?| (?:{words.pattern('until')}|{words.pattern('and')}) "
    return re.compile(rf"(?<![a-z])({day}(?:(?:{link}){day})*)")


def named_in(text: str) -> tuple[frozenset[int], str]:
    """The first days that a text names, Monday being 0, and the rest of it."""
    folded = words.fold(words.spaced(text[:200])).replace("_", " ")
    if not (match := _spell().search(folded)):
        return frozenset(), text
    days: list[int] = []
    is_range, names = False, words.names("weekdays")
    for token in re.findall(r"[a-z]+(?:-feira| day| les jours)?|[-\u2013]", match[1]):
        if not (codes := names.get(words.key(token))):
            is_range = not token.isalpha() or words.says(token, "until")
            continue
        start = days[-1] if is_range and days else _CODES.index(codes[:2])
        days += [(start + n) % 7 for n in range((_CODES.index(codes[-2:]) - start) % 7 + 1)]
        is_range = False
    return frozenset(days), (folded[: match.start()] + folded[match.end() :]).strip(" :")


def are_hours(cell: str) -> bool:
    """Whether a cell gives times for days of the week. "Mon 1 March 2027 8:00" is one moment."""
    has_times = re.search(r"\d ?(?:[-\u2013:.h]|[ap]m|[a-z]+ \d)", cell.lower())
    return bool(has_times and _spell().search(words.fold(cell)) and not dates_in(cell))


def on(day: dt.date, cell: str) -> str | None:
    """The windows that a cell gives for a day, as a cell of windows holds them. None if closed."""
    if not _spell().search(words.fold(cell)) and not cell.startswith("24/7;"):
        return None if words.says(cell, "closed") else cell
    library = import_extra(
        "opening_hours", extra="hours", purpose="Reading opening hours", package="opening-hours-py"
    )
    text = cell if library.validate(cell) else _standard(cell)
    if not library.validate(text):
        raise Unreadable(_UNREADABLE)
    midnight = dt.datetime.combine(day, dt.time())
    spans = library.OpeningHours(text).intervals(midnight, midnight + dt.timedelta(days=1))
    found = [
        "-".join(_clock((end - midnight).total_seconds() / 60) for end in ends)
        for *ends, state, _ in spans
        if state != library.State.CLOSED
    ]
    return "; ".join(found) or None


def _standard(cell: str) -> str:
    """Hours as people write them, in OpenStreetMap's form."""
    days, closed = _spell().pattern, words.pattern("closed")
    text = re.sub(rf"\b({closed}) (?:on )?{days}(?= ?(?:[,;]|$))", r"\2 \1", words.fold(cell))
    before, *parts = (part.strip(" ,;:|/\n") for part in _spell().split(text))
    spells, times = parts[::2], parts[1::2]
    before *= not _leads_in(before)
    if before and any(times[-1:]):
        raise Unreadable(_UNREADABLE)
    rules = []
    # The days may also follow their times, as in 8-17 Mon-Fri.
    for spell, own in zip(spells, [before, *times] if before else times, strict=False):
        ranges = [] if words.says(own, "closed") else windows.several(own) or [("", "")]
        hours = ",".join(f"{_time(opens, 0)}-{_time(closes, DAY)}" for opens, closes in ranges)
        codes = ",".join(_CODES[day] for day in sorted(named_in(spell)[0]))
        rules.append(f"{codes} {hours or 'off'}")
    return "; ".join(rules)


def _leads_in(text: str) -> bool:
    """As the first word of "from Monday to Friday" does."""
    return any(words.says(text, name) for name in ("from", "small", "any_time"))


def _time(end: str, blank: float) -> str:
    found = moment(end) or bare_time(end) if end else None
    if end and (found is None or found.minutes is None):
        raise Unreadable(_UNREADABLE)
    return _clock(blank if found is None else found.minutes or 0)


def _clock(minutes: float) -> str:
    return f"{int(minutes // 60):02}:{int(minutes % 60):02}"
