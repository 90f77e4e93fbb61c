"""Splits a VRPLIB file into keys and sections, and refuses those we cannot honour."""

import difflib
import re
from collections.abc import Iterator

import numpy as np

from acofast.formats.numerals import NUMBER, Line, at_line, content_lines, numeral, parse_rows
from acofast.formats.vrplib.section import Section
from acofast.model.errors import InputError
from acofast.model.instance import Floats

# These may be one key for all vehicles, or a section with a row for each.
PER_VEHICLE = (
    "CAPACITY",
    "VEHICLES_DEPOT",
    "VEHICLES_FIXED_COST",
    "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_MAX_RELOADS",
    "VEHICLES_RELOAD_DEPOT",
)
UNIT = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT"
_REMARKS = {"COMMENT", "AUTHOR", "SOURCE", "BEST_KNOWN", "OPTIMAL_VALUE", "DISPLAY_DATA_TYPE"}
_KEYS = {
    *PER_VEHICLE,
    *("NAME", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", "RELEASE_TIME", "SCALE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", UNIT),
}
_SECTIONS = {
    f"{name}_SECTION"
    for name in (
        *PER_VEHICLE,
        *("NODE_COORD", "DISPLAY_DATA", "EDGE_WEIGHT", "DEPOT", "DEMAND", "TIME_WINDOW"),
        *("SERVICE_TIME", "PRIZE", "VEHICLES_ALLOWED_CLIENTS", "RELEASE_TIME"),
        *("BACKHAUL", "PICKUP_AND_DELIVERY"),
    )
}
_ALIASES = {"LINEHAUL_SECTION": "DEMAND_SECTION", "TIME_WINDOWS_SECTION": "TIME_WINDOW_SECTION"}
_TYPES = re.compile(r"A?TSP(TW)?|PDP(TW)?|(A|C|D|O|H|HF|MD|MT|PC|SD){0,5}VRP-?(M?B|[SM]PD)?(TW)?R?")
# By a pattern in the name of a key, a section or a TYPE.
_LACKING = {
    "^[1M]+-?PDTSP": "goods that any customer may take from any other",
    "^PDT?S?PT?W?[LF]$": "an order of loading",
    "GROUP|^GVRP|^GTSP|_SET_": "groups of mutually exclusive customers",
    "FIXED_EDGES": "fixed edges",
    "EDGE_DATA": "edge lists in place of a matrix",
    "DRAFT": "draft limits",
    "RISK|^RCTVRP": "risk limits",
    "^CCVRP": "the cumulative objective",
    "ENERGY|STATION|^EVRP": "charging",
}
_AFTER_EOF = "there is more after EOF. Remove it, or move EOF down."
_HEADER = re.compile(r"\n[^\S\n]*+(?!(?i:inf|nan))([A-Za-z]\w*+)[^\S\n]*+(:?)(.*)")


def _parts(text: str) -> Iterator[tuple[int, re.Match[str] | None, str]]:
    """Each key or section: its line's number, that line, and the text below it."""
    text = "\n" + text.lstrip("\ufeff")
    number, header, start = 0, None, 0
    for following in _HEADER.finditer(text):
        below = text[start : following.start()]
        yield number, header, below
        number, header, start = number + below.count("\n") + 1, following, following.end()
    yield number, header, text[start:]


class Fields:
    """A file's `keys` and `sections`, by their names in upper case."""

    def __init__(self, text: str) -> None:
        self.keys: dict[str, Line] = {}
        self.sections: dict[str, Section] = {}
        self.ended = False
        self._lines: dict[str, int] = {}
        for number, header, below in _parts(text):
            if header and self.ended:
                raise at_line(number, _AFTER_EOF)
            if header:
                name = _ALIASES.get(header[1].upper(), header[1].upper())
                self._admit(number, name, colon=bool(header[2]))
                if name in _SECTIONS:
                    self.sections[name] = Section(header[3] + below, number)
                    continue
                if name in _KEYS:
                    self.keys[name] = number, header[3].strip()
            for stray, line in content_lines(below, number):
                problem = f"{line[:40]!r} is in no section. Put its name above it."
                raise at_line(stray, _AFTER_EOF if self.ended else problem)
        if "TYPE" in self.keys and not _TYPES.fullmatch(self.word("TYPE")):
            raise self._refusal(
                self._lines["TYPE"], f"TYPE {self.word('TYPE')[:40]}", self.word("TYPE")
            )

    def _admit(self, number: int, name: str, *, colon: bool) -> None:
        if name == "EOF":
            self.ended = True
            return
        is_section = name.endswith("_SECTION")
        if not is_section and not colon:
            raise at_line(number, f"no colon after {name[:40]}. Write a key as KEY : VALUE.")
        if name in _REMARKS:
            return
        if name not in (_SECTIONS if is_section else _KEYS):
            raise self._refusal(number, name[:40], name)
        stem = name.removesuffix("_SECTION")
        if first := self._lines.get(stem) or self._lines.get(f"{stem}_SECTION"):
            raise at_line(number, f"{stem} was given on line {first} already. Keep one.")
        self._lines[name] = number

    def _refusal(self, number: int, what: str, name: str) -> InputError:
        for pattern, feature in _LACKING.items():
            if re.search(pattern, name):
                return at_line(number, f"{what} needs {feature}, which acofast does not model.")
        nearest = difflib.get_close_matches(what, sorted(_KEYS | _SECTIONS), n=1, cutoff=0.8)
        mend = f"Did you mean {nearest[0]}?" if nearest else "Remove it if it is none."
        return at_line(number, f"{what} is not supported, and may be a constraint. {mend}")

    def error(self, name: str, problem: str) -> InputError:
        """An error at the key or section `name`, or about the whole file if that is absent."""
        if number := self._lines.get(name) or self._lines.get(f"{name}_SECTION"):
            return at_line(number, problem)
        return InputError(problem)

    def line_of(self, section: str, label: int) -> int:
        """Where the row stands that `rows` found under this label."""
        lines = self.sections[section].lines
        return next(k for k, line in lines if float(line.split()[0]) == label)

    def has(self, *names: str) -> bool:
        """Whether any of them is given, as a key or as a section."""
        return any(name in self.keys or f"{name}_SECTION" in self.sections for name in names)

    def text(self, key: str) -> str:
        return self.keys[key][1].strip('"') if key in self.keys else ""

    def word(self, key: str) -> str:
        """In upper case, and without a remark, as in "TSP (A. Author)"."""
        return re.split(r"[(\[#;%]|//", self.text(key))[0].strip().upper()

    def take_names(self, section: str, width: int) -> dict[float, str]:
        """Remove the text that follows a row's label and `width` numbers, and return it."""
        if section not in self.sections or self.sections[section].table is not None:
            return {}
        names, lines = {}, self.sections[section].lines
        for index, (number, line) in enumerate(lines):
            *figures, rest = line.split(maxsplit=width + 1)
            is_text = len(figures) > width and not all(map(NUMBER.fullmatch, rest.split()))
            if is_text and any(map(str.isalpha, rest)) and NUMBER.fullmatch(figures[0]):
                names[float(figures[0])] = rest.strip('"')
                lines[index] = number, " ".join(figures)
        return names

    def number(self, key: str, default: float) -> float:
        if key not in self.keys:
            return default
        return float(parse_rows([self.keys[key]], widths=(1,))[0][0])

    def count(self, key: str) -> int | None:
        if key not in self.keys:
            return None
        if not (value := self.number(key, 0)).is_integer() or value < 1:
            raise self.error(key, f"{key} is {numeral(value)}. Give a whole number, 1 or more.")
        return int(value)

    def stream(self, section: str) -> Floats:
        """All of a section's numbers, however its lines are broken."""
        if (table := self.sections[section].table) is not None:
            return table.flatten()
        return np.concatenate([np.empty(0), *parse_rows(self.sections[section].lines)])

    def rows(
        self, section: str, numbers: range, key: str, width: int | None = None
    ) -> list[Floats]:
        """A row for each of `numbers`, in their order. `key` is what says how many there are."""
        lines = self.sections[section].lines
        if len(lines) != len(numbers):
            raise self.error(
                section,
                f"{section} has {len(lines):,} rows, but {key} is {len(numbers):,}. "
                f"Correct {key}, or add or remove rows; the file may be cut off.",
            )
        rows = parse_rows(lines, () if width is None else (width + 1,))
        labels = [row[0] for row in rows]
        if not np.array_equal(np.sort(labels), np.arange(numbers.start, numbers.stop)):
            unseen = set(numbers)
            for (line, _), label in zip(lines, labels, strict=True):
                if label not in unseen:
                    raise at_line(
                        line,
                        f"row {numeral(label)} does not belong here. Number the rows of {section} "
                        f"from {numbers[0]} to {numbers[-1]}, each once.",
                    )
                unseen.remove(label)
        return [rows[k][1:] for k in np.argsort(labels).tolist()]

    def table(self, section: str, numbers: range, key: str, width: int | None = None) -> Floats:
        """`rows` of one width: by default that of the first."""
        if width is None:
            width = max(1, len(self.sections[section].first_row) - 1)
        table = self.sections[section].table
        if table is not None and table.shape == (len(numbers), width + 1):
            order = np.argsort(table[:, 0], kind="stable")
            if np.array_equal(table[order, 0], np.arange(numbers.start, numbers.stop)):
                return table[order, 1:]
        return np.array(self.rows(section, numbers, key, width))
