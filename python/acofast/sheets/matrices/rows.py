"""A matrix in rows of text: a square headed by ids, a bare square, or a list of legs."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from acofast.files.faults import Faults, brief, some
from acofast.model.errors import InputError
from acofast.model.instance import Floats
from acofast.sheets.columns.headings import parse_heading
from acofast.sheets.columns.vocabulary import LEGS
from acofast.sheets.matrices.matrix import BAD_LEG, DIMENSION, Content, Matrix
from acofast.sheets.table.grid import HEAD_ROWS, Grid, Row, filled
from acofast.sheets.values import numbers, quantities, units, words
from acofast.sheets.values.units import KM, MINUTE, Unit

# Where a row is in the file, the sheet's row that its legs leave, those they reach, and the cells.
_Legs = tuple[int, int, Sequence[int], str]
_APART = "\x00"


def from_grid(grid: Grid, content: Content, ids: Sequence[str], decimal: str | None) -> Matrix:
    """The matrix in the order of `ids`."""
    source, head, titles = grid.source, list(itertools.islice(grid.rows, HEAD_ROWS)), []
    widest = max((len(filled(cells)) for _, cells in head), default=0)
    while head and 2 * len(filled(head[0][1])) < widest + (widest > 2):
        titles.append(" ".join(filled(head.pop(0)[1])))
    if not head:
        raise InputError(f"{source} is empty. It needs a row and a column for each order.")
    header, body = _trimmed(head[0][1]), itertools.chain(head[1:], grid.rows)
    faults, index = Faults(), {name: place for place, name in enumerate(ids)}
    if by_id := {"from", "to"} <= set(leg_meanings(header[:6])) and not index.keys() <= set(header):
        legs, heading = _listed(header, body, source, content, index)
    elif by_id := _is_headed(header, [_trimmed(cells) for _, cells in head[1:]], ids):
        legs = _headed(header, body, source, index, titles, faults)
        heading = "" if header[0] in index else header[0]
    else:
        legs, heading = _bare(itertools.chain(head[:1], body), source, len(ids), faults), ""

    shown = {numbers.MARKS[decimal]} if decimal else set()
    for *_, text in legs:
        if not shown and (("," in text) or ("." in text)):
            shown = numbers.marks_shown(text.split(_APART))
    mark = numbers.choose_mark(shown, grid.delimiter)
    cells = _Cells(content, mark, heading, [*titles, grid.tab], source)
    values = _filled(legs, source, ids, cells, faults)
    return Matrix(source, values, cells.unit, by_id, notes=tuple(grid.notes))


def leg_meanings(header: Sequence[str]) -> list[str]:
    return [next((m.name for m in LEGS.meanings(title[:100])), "") for title in header]


class _Cells:
    """Reads legs in the `unit` that the heading or a title names, or else the first cell to."""

    def __init__(
        self, content: Content, mark: str, heading: str, titles: list[str], source: str
    ) -> None:
        self.mark, self._dimension = mark, DIMENSION[content]
        self._in_seconds = any(parse_heading(t).pattern == "mmss" for t in (heading, *titles))
        self.unit = self._named(heading, titles, self._dimension)
        other = "time" if content == "distances" else "length"
        if not self.unit and (stray := self._named(heading, titles[-1:], other)):
            raise InputError(
                f"{source} is in {units.spelt_out(stray)}, so it holds no {content}. "
                f"Give another file, or name its worksheet with --{content}-sheet."
            )

    @staticmethod
    def _named(heading: str, titles: list[str], dimension: str) -> Unit | None:
        found = [units.declared_in(title, [dimension]) for title in titles]
        # "Road miles" names a unit, but not "within 50 miles".
        short = [words.split(text) for text in (heading, *titles)]
        plain = [text for text in short if not any(map(str.isdigit, text)) and len(text) < 5]
        found = [parse_heading(heading).unit([dimension]), *found]
        found += [units.named_in(text, [dimension]) for text in plain if text[-1:] != ("m",)]
        return next((unit for unit in found if unit and unit.name != "days"), None)

    def leg(self, cell: str) -> float:
        if cell[:1].isalpha() and words.says(cell, "no_road"):
            return math.inf
        if len(cell) > 200:
            raise numbers.Unreadable("is far too long.")
        if self._dimension == "time":
            amount, own = quantities.span(cell, self.mark, in_seconds=self._in_seconds)
        else:
            amount, own = quantities.measure(cell, self.mark, ["length"])
        if own and not self.unit:
            self.unit = MINUTE if self._dimension == "time" else own if own.size >= 1 else KM
        return units.converted(amount, own, self.unit)


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((place + 1 for place, cell in enumerate(cells) if cell), default=0)]


def _is_headed(header: list[str], rows: list[list[str]], ids: Sequence[str]) -> bool:
    """A bare square has only numbers in its first row, and a column for each id."""
    if len(header) == len(ids) and max(map(len, rows), default=0) > len(ids):
        return True  # a header with no corner cell
    if len(header) > len(ids) and set(ids) <= set(header[1:]):
        return True
    return not all(_is_leg(cell) for cell in header[1:]) or not _is_leg(header[0])


def _is_leg(cell: str) -> bool:
    if not math.isnan(numbers.loosely(cell)) or words.says(cell, "no_road"):
        return True
    figure, around = quantities.unit_text(cell)
    is_measured = cell.startswith(figure) and units.named_in(around, ("length", "time"))
    return bool(is_measured or cell.lower() == "nan" or re.fullmatch(r"\d+(:\d\d)+", cell))


def _headed(
    header: list[str],
    rows: Iterator[Row],
    source: str,
    index: dict[str, int],
    captions: list[str],
    faults: Faults,
) -> list[_Legs]:
    """Remarks between and below the rows are added to `captions`."""
    first = next(rows, None)
    rows = itertools.chain([first] if first else [], rows)
    if first and header[0] and len(_trimmed(first[1])) == len(header) + 1:
        header = ["", *header]
    spelling = {name.casefold(): name for name in index}

    def spelt(label: str) -> str:
        return label if label in index else spelling.get(label.casefold(), label)

    header = list(map(spelt, header))
    places = [place for place in range(1, len(header)) if header[place] in index]
    reached = [index[header[place]] for place in places]
    legs: list[_Legs] = []
    labels = []
    for number, cells in rows:
        cells[0] = spelt(cells[0])
        if cells[0] not in index and len(filled(cells)) == 1:
            captions.insert(0, filled(cells)[0])
            continue
        labels.append(cells[0])
        if any(cells[len(header) :]) or len(cells) < len(header) - 1:
            problem = _wrong_width(len(_trimmed(cells)) - 1, len(header) - 1)
            faults.add(source, number, problem, label=cells[0])
        elif cells[0] in index:
            cells.append("")
            legs.append((number, index[cells[0]], reached, _APART.join(cells[p] for p in places)))
    for side, found in (("column", header[1:]), ("row", labels)):
        counts = Counter(found)
        if missing := [name for name in index if name not in counts]:
            faults.add_general(
                f"{source} has no {side} for {some(missing)}. Its {len(found):,} {side}s are "
                f"headed {some(found)}; head one with each of the {len(index):,} ids of the orders."
            )
        if repeated := [name for name in index if counts[name] > 1]:
            faults.add_general(f"{source} has several {side}s for {some(repeated)}. Keep one.")
    return legs


def _wrong_width(found: int, wanted: int) -> str:
    return f"has {found:,} values, but the matrix has {wanted:,} columns. Give one for each."


def _bare(rows: Iterator[Row], source: str, size: int, faults: Faults) -> list[_Legs]:
    found = [(number, len(cells := _trimmed(row)), _APART.join(cells)) for number, row in rows]
    if len(found) != size or found[0][1] != size:
        raise InputError(
            f"{source} has the wrong shape: {len(found)} x {found[0][1]}, not {size} x {size}. "
            "Give a row and a column for each row of the orders, depots included, best with ids."
        )
    legs: list[_Legs] = []
    for start, (number, width, text) in enumerate(found):
        if width == size:
            legs.append((number, start, range(size), text))
        else:
            faults.add(source, number, _wrong_width(width, size))
    return legs


def _listed(
    header: list[str], rows: Iterator[Row], source: str, content: Content, index: dict[str, int]
) -> tuple[list[_Legs], str]:
    """The legs, and the heading of their column."""
    meanings = leg_meanings(header)
    start, end = meanings.index("from"), meanings.index("to")
    others = [place for place in range(len(header)) if place not in (start, end)]
    named = [place for place in others if meanings[place] == content]
    candidates = named if DIMENSION.keys() & meanings else others
    if len(candidates) != 1:
        raise InputError(f"{source} needs the columns from, to and {content[:-1]}, once each.")
    padded = ((number, cells + [""] * len(header)) for number, cells in rows)
    legs: list[_Legs] = [
        (number, index[cells[start]], (index[cells[end]],), cells[candidates[0]])
        for number, cells in padded
        if cells[start] in index and cells[end] in index
    ]
    pairs = Counter((leaving, reached[0]) for _, leaving, reached, _ in legs)
    names = list(index)
    everything = itertools.permutations(range(len(names)), 2)
    missing = list(itertools.islice((pair for pair in everything if pair not in pairs), 5))
    repeated = [pair for pair, count in pairs.items() if count > 1]
    for wrong, problem in ((missing, "lacks legs such as"), (repeated, "repeats the legs")):
        if wrong:
            raise InputError(
                f"{source} {problem} {some([f'{names[a]} to {names[b]}' for a, b in wrong])}. "
                "List each leg once in each direction, with inf where there is no road."
            )
    return legs, header[candidates[0]]


def _filled(
    legs: list[_Legs], source: str, ids: Sequence[str], reader: _Cells, faults: Faults
) -> Floats:
    """Rows were kept as one text each, as millions of separate cells would not fit in memory."""
    if len(legs) < len(ids):
        faults.raise_any()
    matrix = np.zeros((len(ids), len(ids)))
    for number, start, reached, text in legs:
        cells = text.split(_APART) if reached else []
        values = numbers.plain_numbers(cells, reader.mark, math.nan)
        if values is not None and len(values) == len(reached) and (values >= 0).all():
            matrix[start, reached] = values
            continue
        for end, cell in zip(reached, cells, strict=False):
            try:
                if end == start:  # never driven, whatever it says
                    continue
                matrix[start, end] = reader.leg(cell) if cell else math.nan
                problem = "" if matrix[start, end] >= 0 else f"is not a leg. {BAD_LEG}"
            except numbers.Unreadable as error:
                problem = str(error)
            if problem:
                problem = f"'{brief(cell)}' {problem}"
                faults.add(source, number, problem, label=ids[start], column=ids[end])
    faults.raise_any()
    return matrix
