"""Road matrices: CSV or xlsx matched by id, .npy, arrays, or a server's saved reply."""

import io
import itertools
import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from acofast.files.tables import is_workbook
from acofast.files.text import decode, parse_json, read_bytes
from acofast.model.errors import InputError
from acofast.sheets.cells import cell_text
from acofast.sheets.matrices.matrix import DIMENSION, Content, Matrix, require_shape, square, vetted
from acofast.sheets.matrices.replies import from_reply
from acofast.sheets.matrices.rows import from_grid, leg_meanings
from acofast.sheets.options import Options
from acofast.sheets.table.delimited import text_grid
from acofast.sheets.table.grid import Grid, filled
from acofast.sheets.table.reading import open_workbook, require_no_tab
from acofast.sheets.values import units, words

if TYPE_CHECKING:
    from acofast.sheets.table.workbook import Workbook


def read_matrix(
    content: Content, ids: Sequence[str], options: Options, profiles: Collection[str] = ()
) -> Matrix:
    """The matrix that `options` give. Tabs that are named after `profiles` are for those."""
    given, tab = getattr(options, content), getattr(options, f"{content}_sheet")
    source = str(given) if isinstance(given, str | os.PathLike) else content
    data = read_bytes(given) if isinstance(given, str | os.PathLike) else b""
    if is_workbook(data):
        book = open_workbook(data, source)
        grid = _best_tab(book, content, ids, profiles) if tab is None else book.grid(book.find(tab))
        source += f", worksheet {grid.tab}" * (len(book.titles) > 1)
        return from_grid(replace(grid, source=source), content, ids, options.decimal)
    require_no_tab(tab, source, f"--{content}-sheet")
    if data.startswith(b"\x93NUMPY"):
        given = _load_array(data, source, len(ids))
    elif isinstance(given, str | os.PathLike):
        text, _ = decode(data, source, options.encoding)
        if not text.lstrip().startswith(("{", "[")):
            return from_grid(_text_grid(text, source, ids), content, ids, options.decimal)
        given = parse_json(text, source)
    if isinstance(given, dict):
        return from_reply(given, source, content, ids)
    if hasattr(given, "itertuples") and type(given.columns).__name__ != "RangeIndex":
        lines = itertools.chain([("", *given.columns)], given.itertuples(name=None))
        rows = ((number, list(map(cell_text, line))) for number, line in enumerate(lines))
        return from_grid(Grid(source=source, rows=rows), content, ids, options.decimal)
    return Matrix(source, vetted(square(given, source, len(ids)), source, ids))


def speaks_of(text: str, content: Content) -> bool:
    """Whether a title names this content, or one of its units."""
    named = units.named_in(words.split(text))
    is_unit = named and named.dimension == DIMENSION[content] and named.name != "days"
    return words.mentions(text, f"{content}_tab") or bool(is_unit and words.key(text) != "m")


def is_for(title: str, profile: str) -> bool:
    return bool(words.split(profile)) and set(words.split(profile)) <= set(words.split(title))


def _best_tab(
    book: "Workbook", content: Content, ids: Sequence[str], profiles: Collection[str]
) -> Grid:
    other: Content = "durations" if content == "distances" else "distances"
    known = set(ids)

    def fitness(title: str) -> tuple[int, bool, int]:
        head = book.head(title)[:5]
        is_listed = any({"from", "to"} <= set(leg_meanings(row[:6])) for row in head)
        has_ids = any(len(known.intersection(row)) > 1 for row in head)
        texts = [title, *(filled(row)[0] for row in head[:2] if filled(row)[0] not in known)]
        said = sum(speaks_of(text, content) - speaks_of(text, other) for text in texts)
        return 2 if has_ids else is_listed, not any(is_for(title, name) for name in profiles), said

    title, *ties = book.fittest(fitness)
    notes = [
        f"Warning: {book.source}: the {content} were read from the worksheet {title!r}, "
        f"not {tie!r}. Choose with --{content}-sheet."
        for tie in ties[:1]
    ]
    return replace(book.grid(title), notes=notes)


def _text_grid(text: str, source: str, ids: Sequence[str]) -> Grid:
    if not any(mark in text for mark in '\t;,|"'):  # as numpy.savetxt writes it
        lines = enumerate(map(str.split, io.StringIO(text)), 1)
        return Grid(source=source, rows=(row for row in lines if row[1]), delimiter=" ")
    # Ids that are numbers could be mistaken for pieces of 1,5;2,5.
    names = {name for name in ids if not name.isdigit()}
    return text_grid(text, source, names.__contains__)


def _load_array(data: bytes, source: str, size: int) -> Any:
    """The header is checked first, as it may promise more than fits in memory."""
    file, npy = io.BytesIO(data), np.lib.format
    try:
        first = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    except Exception:  # the header is Python source, and its parser raises all sorts
        raise InputError(f"{source} is a damaged .npy file. Save it again.") from None
    require_shape(shape, source, size)
    if kind.kind not in "fiu":
        raise InputError(f"{source} does not hold plain numbers. Save an array of floats.")
    if len(data) - file.tell() < size * size * kind.itemsize:
        raise InputError(f"{source} is cut short. Save it again.")
    return np.load(io.BytesIO(data), allow_pickle=False)
