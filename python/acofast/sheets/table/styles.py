"""How a workbook shows a number: as 007, 2:15 PM, a date, 12 kg or £18.50."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from acofast.sheets.cells import Typed, cell_text, elapsed
from acofast.sheets.values import units, words

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)|([$€£¥])')


@dataclass(frozen=True)
class Style:
    """`show` turns the number that a cell stores into its text."""

    show: Callable[[str], str]
    struck: bool = False


def plain(stored: str) -> str:
    if stored.isdigit():
        return Typed(stored)
    return Typed(repr(float(stored)).removesuffix(".0"))


def read_styles(stylesheet: Any, epoch: dt.datetime) -> dict[str, Style]:
    """The styles of an openpyxl `Stylesheet`, by the number that cells give."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    # The built-in formats for money show the reader's own currency.
    formats = {**BUILTIN_FORMATS, **stylesheet.custom_formats}
    struck = {number for number, font in enumerate(stylesheet.fonts) if font.strike}
    return {
        str(number): Style(_formatter(formats.get(xf.numFmtId) or "", epoch), xf.fontId in struck)
        for number, xf in enumerate(stylesheet.cellXfs.xf)
    }


def _formatter(code: str, epoch: dt.datetime) -> Callable[[str], str]:
    from openpyxl.styles.numbers import is_date_format

    code = code.partition(";")[0]
    if is_date_format(code):
        return lambda stored: _moment(float(stored), code.lower(), epoch)
    if re.fullmatch("00+", code):
        return lambda stored: stored.zfill(len(code)) if stored.isdigit() else plain(stored)
    literal = "".join("".join(parts) for parts in _LITERAL.findall(code)).strip()
    if literal == ":":  # 00\:00 shows 830 as 08:30
        return lambda stored: f"{int(float(stored)) // 100:02}:{int(float(stored)) % 100:02}"
    if units.named_in(words.split(literal)):
        return lambda stored: Typed(f"{plain(stored)} {literal}")
    return plain


def _moment(days: float, code: str, epoch: dt.datetime) -> str:
    from openpyxl.utils.datetime import from_excel

    # Below a year it is a time past 24:00, whatever the format shows of it.
    if days >= 367 and not re.search(r"\[[hms]+\]", code):
        try:
            value = from_excel(days, epoch)
        except (OverflowError, ValueError):
            return "#VALUE!"
        assert isinstance(value, dt.datetime)
        is_bare = "h" not in code and value.time() == dt.time()
        return value.date().isoformat() if is_bare else cell_text(value)
    text = elapsed(days * 86_400)
    if "am/pm" in code and 0 <= days < 1:
        hour, rest = text.split(":", 1)
        return f"{int(hour) % 12 or 12}:{rest} {'PM' if 12 <= int(hour) < 24 else 'AM'}"
    # Under a heading that says mm:ss, 00:05 would be five seconds.
    return f"{text}:00" if "h" not in code and "s" in code and text.count(":") == 1 else text
