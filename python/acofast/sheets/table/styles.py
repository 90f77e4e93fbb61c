"""How a workbook shows a number: as 007, 2:15 PM, a date, 12 kg or £18.50."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO
from xml.parsers import expat

from acofast.model.errors import InputError
from acofast.sheets.cells import Typed, cell_text, elapsed
from acofast.sheets.values import units, words

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)|([$€£¥])')
# The parts of a stylesheet, in their order. None after cellXfs changes the text of a value.
_SECTIONS = (
    "numFmts",
    "fonts",
    "fills",
    "borders",
    "cellStyleXfs",
    "cellXfs",
    "cellStyles",
    "dxfs",
)
# Excel's own limits are 65,490 styles and 255 characters in a format.
_MOST_STYLES, _MOST_BYTES, _LONGEST_CODE = 100_000, 32 * 2**20, 255


@dataclass(frozen=True)
class Style:
    """`show` turns the number that a cell stores into its text."""

    show: Callable[[str], str]
    struck: bool = False


def plain(stored: str) -> str:
    if stored.isdigit():
        return Typed(stored)
    return Typed(repr(float(stored)).removesuffix(".0"))


class Styles(dict[str, Style]):
    """By the number that cells give. Each is worked out when a cell first has it."""

    def __init__(self, source: str, epoch: dt.datetime) -> None:
        self._source, self._epoch, self._is_cut_short = source, epoch, False
        self._codes: dict[int, str] = {}
        self._struck_fonts: list[bool] = []
        # Of each style, the numbers of its format and its font.
        self._listed: list[tuple[int, int]] = []
        self._section = ""

    def read(self, xml: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._note
        while piece := xml.read(2**16):
            parser.Parse(piece)
            if self._listed and self._section != "cellXfs":
                break
            if len(self._listed) > _MOST_STYLES or xml.tell() > _MOST_BYTES:
                self._is_cut_short = True
                break

    def _note(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if tag in _SECTIONS:
            self._section = tag
        match self._section, tag:
            case "numFmts", "numFmt":
                self._codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            case "fonts", "font":
                self._struck_fonts.append(False)
            case "fonts", "strike":
                self._struck_fonts[-1] = attributes.get("val") not in ("0", "false")
            case "cellXfs", "xf":
                code, font = (int(attributes.get(key, 0)) for key in ("numFmtId", "fontId"))
                self._listed.append((code, font))

    def __missing__(self, number: str) -> Style:
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        style = Style(plain)
        if number.isdecimal() and int(number) < len(self._listed):
            format_, font = self._listed[int(number)]
            # The built-in formats for money show the reader's own currency.
            code = self._codes.get(format_) or BUILTIN_FORMATS.get(format_, "")
            struck = 0 <= font < len(self._struck_fonts) and self._struck_fonts[font]
            style = Style(_formatter(code[:_LONGEST_CODE], self._epoch), struck)
        elif self._is_cut_short and number != "0":
            raise InputError(f"{self._source} has more styles than Excel allows. Save it as CSV.")
        self[number] = style
        return style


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
