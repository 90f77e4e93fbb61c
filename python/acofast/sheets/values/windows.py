"""Windows as one cell writes them: 8:00-12:00, 8-10am, before noon, any time."""

import re

from acofast.sheets.values import words
from acofast.sheets.values.moments import bare_time, date_of, moment
from acofast.sheets.values.numbers import Unreadable

# A window's opening and closing, each as a cell of its own would hold it.
Ends = tuple[str, str]

_HALF = re.compile(r"(?i) ?([ap])\.? ?m\.?$")
# No window needs more characters than this.
_LONGEST = 80


def is_any_time(cell: str) -> bool:
    return words.is_blank(cell) or words.says(cell, "any_time")


def several(cell: str) -> list[Ends]:
    """The windows of 8:00-10:00; 14:00-16:00."""
    if is_any_time(cell):
        return []
    parts = re.split(r"[;|\n]", cell)
    if len(parts) == 1:
        # These also stand inside dates, decimals and "between 8 and 10", so they must be proved.
        loose = re.split(rf"(?i),|/|&| \+ | {words.pattern('and')} ", cell)
        parts = loose if all(map(_is_timed, loose)) else parts
    return [ends(part.strip()) for part in parts if part.strip()]


def _is_timed(text: str) -> bool:
    try:
        return all(is_time(end) or bare_time(end) for end in ends(text.strip()) if end)
    except Unreadable:
        return False


def ends(cell: str) -> Ends:
    """The two ends of one window. One that is left open is empty."""
    text = _without_label(words.fold(cell))
    closes = re.match(rf"(?:{words.pattern('until')}\b|<=?|\u2264) ?", text)
    opens = re.match(rf"(?:{words.pattern('from')}\b|>=?|\u2265) ?", text)
    # In "a partir de 8h" the longer phrase counts, not "a".
    if closes and not (opens and opens.end() > closes.end()):
        return "", text[closes.end() :]
    text = text[opens.end() :] if opens else text
    between = rf"(?:^| )(?:-|{words.pattern('until')}|{words.pattern('and')})(?: |$)"
    for separator in (between, "[\u2013\u2014~]", "-"):
        if len(found := re.split(separator, text)) == 2:
            return _completed(found[0].strip(), found[1].strip())
    # Dates have hyphens too, so the one between the ends is that with a time on each side.
    for hyphen in re.finditer("-", text[:_LONGEST]):
        opening, closing = text[: hyphen.start()], text[hyphen.end() :]
        if is_time(opening) and is_time(closing):
            return _completed(opening, closing)
    if opens:
        return text, ""
    raise Unreadable("is not a window. Write one such as 8:00-12:00.")


def _without_label(text: str) -> str:
    """The times of "Morning (8am-12pm)", "8-12 (morning)" and "AM: 8:00-12:00"."""
    if match := re.fullmatch(r"[^\d()]*(?:\w\s*)?\((.*\d.*)\)|(.*\d.*)\(\D*\)", text):
        return (match[1] or match[2]).strip()
    if not text[:1].isalpha():
        return text
    return re.sub(rf"^(?:{words.pattern('first')}|{words.pattern('second')}):? +(?=\d)", "", text)


def _completed(opening: str, closing: str) -> Ends:
    """In 8-10am and 8-12 Uhr, the closing says how to read the opening.

    A date on the opening alone is that of both.
    """
    if date := date_of(opening):
        opening, closing = _completed(opening.removeprefix(date), closing)
        return date + opening, closing if date_of(closing) or not closing else date + closing
    first, second = _HALF.search(opening), _HALF.search(closing)
    if first and closing and not second and not words.says(closing, "noon"):
        raise Unreadable("has AM or PM on its first end only. Put it on both.")
    if second and opening and not first and opening[0].isdigit():
        same, end = moment(f"{opening} {second[1]}m"), moment(closing)
        fits = same and end and (same.minutes or 0) <= (end.minutes or 0)
        return f"{opening} {second[1] if fits else 'ap'.replace(second[1], '')}m", closing
    if re.fullmatch(r"\d\d?", opening) and is_time(closing):
        return f"{opening}:00", closing
    return opening, closing


def one_end(cell: str, *, closing: bool) -> str:
    """A cell of a column of openings or closings, without the "from" or "by" that it may repeat."""
    phrase = re.match(rf"{words.pattern('until' if closing else 'from')} (?=\d)", words.fold(cell))
    return words.fold(cell)[phrase.end() :] if phrase else cell


def is_time(cell: str) -> bool:
    """Whether a cell is written as a time of day, even as one that does not exist."""
    try:
        found = moment(cell)
    except Unreadable:
        return True
    return found is not None and found.minutes is not None


def is_window(cell: str) -> bool:
    """Whether a cell is written as one or more windows of clock times."""
    try:
        found = [end for window in several(cell) for end in window if end]
    except Unreadable:
        return False
    return bool(found) and all(is_time(end) or is_padded_time(end) for end in found)


def is_range(cell: str) -> bool:
    """As `is_window`, or 8-12 where that is likely to be no other pair of numbers."""
    if hours := re.fullmatch(r"(\d\d?) ?- ?(\d\d)", cell):
        return 5 <= int(hours[1]) < int(hours[2]) <= 24
    return is_window(cell)


def is_padded_time(cell: str) -> bool:
    """Whether a plain number is written as only times are: 0830 or 8.30."""
    is_padded = re.fullmatch(r"[012]\d[0-5][05]|\d\d?[.,][0-5][05]", cell)
    return bool(is_padded and bare_time(cell))
