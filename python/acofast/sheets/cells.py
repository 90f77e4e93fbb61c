"""Cells as text, whatever held them."""

import datetime as dt
import numbers
import re
import unicodedata
from typing import Any

_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")  # noqa: RUF001
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# A workbook reads _x0041_ as A, unless its first underscore is escaped in the same way.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_CONTROLS = [code for code in (*range(32), *range(127, 160)) if chr(code) not in "\t\n"]
_INVISIBLE = dict.fromkeys([*_CONTROLS, *map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060")])
_TIDIER = _INVISIBLE | dict.fromkeys(map(ord, "\u00a0\u2009\u202f"), " ")


class Typed(str):
    """A number that a workbook or a program held as one, so its point is a decimal point."""

    __slots__ = ()


class Uncomputed(str):
    """The formula of a workbook's cell that no spreadsheet has worked out yet."""

    __slots__ = ()


def as_text_cell(text: str) -> str:
    """`text` for a CSV file, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def from_text_cell(cell: str) -> str:
    """Undo `as_text_cell`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def workbook_cell(openpyxl: Any, sheet: Any, value: str | float | None) -> Any:
    """A cell to write, in which text is never a formula."""
    if not isinstance(value, str):
        return openpyxl.cell.WriteOnlyCell(sheet, value)
    text = _LIKE_AN_ESCAPE.sub("_x005F_", NOT_IN_XML.sub(" ", value))
    cell = openpyxl.cell.WriteOnlyCell(sheet, text or None)
    cell.data_type = "s"
    return cell


def tidy(text: str) -> str:
    """`text` without stray spaces and invisible marks, its accents composed."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(_TIDIER))
    return text.strip()


def cell_text(value: object) -> str:
    """A value from a workbook or a program, as a CSV file would hold it. Missing is empty."""
    if isinstance(value, str):
        return tidy(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Real):
        return "" if value != value else Typed(str(value).removesuffix(".0"))
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "auto" if value.second or value.microsecond else "minutes")
    if isinstance(value, dt.time):
        return elapsed(
            value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
        )
    if isinstance(value, dt.timedelta):
        return elapsed(value.total_seconds())
    if isinstance(value, list | tuple | set | frozenset):
        return ", ".join(sorted(map(cell_text, value)))
    return tidy(str(value))


def elapsed(seconds: float) -> str:
    """As hours and minutes, with seconds if there are any."""
    minutes, second = divmod(round(abs(seconds)), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{second:02}" if second else text
