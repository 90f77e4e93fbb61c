"""Lines and numbers as the benchmark formats write them."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from acofast.model.errors import InputError
from acofast.model.instance import Floats, Instance
from acofast.model.limits import require_size

# A line's number in its file, and its text.
Line = tuple[int, str]

# These formats have no word for "no limit", and other programs cannot read "inf".
_NO_LIMIT = 999_999_999
NUMBER = re.compile(
    r"[-+]?+(?:(?:\d++\.?+\d*+|\.\d++)(?:e[-+]?+\d++)?+|inf(?:inity)?+)", re.I | re.A
)
_MOST_LISTED = 20


class LineError(InputError):
    """Faults at some lines of a file, each on a line of the message that opens "line 7:"."""


def at_line(number: int, problem: str) -> LineError:
    return LineError(f"line {number}: {problem}")


def in_file(source: str, error: InputError) -> InputError:
    """A reader's error with the file's name, which the readers themselves do not know."""
    if isinstance(error, LineError):
        return InputError(re.sub("(?m)^line ", lambda _: f"{source}, line ", str(error)))
    return InputError(f"{source}: {error}")


def content_lines(text: str, first: int = 1) -> Iterator[Line]:
    """The lines that are neither empty nor comments, trimmed."""
    for number, line in enumerate(text.lstrip("\ufeff").split("\n"), start=first):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line


def plain_table(text: str) -> Floats | None:
    """The quick way through rows of equally many numbers. None if the text is anything else."""
    data = text.encode(errors="replace")
    if not data.strip() or data.translate(None, b"0123456789+-.eE \t\n"):
        return None
    try:
        return np.loadtxt(io.BytesIO(data), ndmin=2)
    except ValueError:
        return None


def node_table(lines: Sequence[Line], width: int, *, by_matrix: bool) -> Floats:
    """A row of `width` numbers for the depot and for each customer."""
    if not lines:
        raise InputError("the file has no rows of nodes. Add the depot and the customers.")
    require_size(len(lines) - 1, by_matrix=by_matrix)
    table = plain_table("\n".join(line for _, line in lines))
    if table is not None and table.shape[1] == width:
        return table
    return np.array(parse_rows(lines, widths=(width,)))


def parse_rows(lines: Iterable[Line], widths: tuple[int, ...] = ()) -> list[Floats]:
    """The numbers on each line, as many as one of `widths`. Reports all bad lines at once."""
    rows, problems = [], []
    for number, line in lines:
        try:
            row = _parse_row(line)
            if widths and len(row) not in widths:
                expected = " or ".join(map(str, widths))
                raise InputError(f"expected {expected} numbers, found {len(row)}. Mend the row.")
            rows.append(row)
        except InputError as error:
            problems.append(f"line {number}: {error}")
    if len(problems) > _MOST_LISTED:
        problems[_MOST_LISTED:] = [f"and {len(problems) - _MOST_LISTED:,} more bad lines."]
    if problems:
        raise LineError("\n".join(problems))
    return rows


def _parse_row(line: str) -> Floats:
    words = line.split()
    # Python's float also takes nan, 1_000 and the digits of other scripts.
    if not line.isascii() or "_" in line or "a" in line or "A" in line:
        _require_numbers(words)
    try:
        return np.array(words, dtype=float)
    except ValueError:
        _require_numbers(words)
        raise


def _require_numbers(words: list[str]) -> None:
    for word in words:
        if not NUMBER.fullmatch(word):
            mend = " with a decimal point and no commas" if "," in word else ""
            raise InputError(f"{word[:40]!r} is not a number. Write one such as 12.5{mend}.")


def _dwarfed(values: Floats) -> bool:
    return bool((np.abs(values) < _NO_LIMIT / 10).all())


def read_limits(values: Floats) -> Floats:
    """`values` with infinity where `write_limits` put its stand-in."""
    marked = values == _NO_LIMIT
    return np.where(marked, np.inf, values) if _dwarfed(values[~marked]) else values


def write_limits(values: ArrayLike) -> Floats:
    """`values` with a large number for infinity, if that dwarfs all the others."""
    array = np.asarray(values, dtype=float)
    marked = array == np.inf
    return np.where(marked, _NO_LIMIT, array) if _dwarfed(array[~marked]) else array


def numeral(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value) + 0.0).removesuffix(".0")


def numerals(values: Floats) -> Iterator[str]:
    if ((values == np.rint(values)) & (abs(values) < 1e15)).all():
        return map(str, values.astype(np.int64).tolist())
    return map(numeral, values.tolist())


def windows_of(instance: Instance) -> Floats:
    """A row of ready and due per node, with the first opening of a depot for "any time"."""
    opening = np.minimum(instance.ready[: instance.depots].min(), instance.due)
    ready = np.where(np.isinf(instance.ready), opening, instance.ready)
    return np.column_stack([ready, instance.due])
