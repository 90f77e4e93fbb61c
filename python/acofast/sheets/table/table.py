"""Headings and the rows of data below them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import compress, islice
from operator import itemgetter

from acofast.files.faults import some
from acofast.model.errors import InputError
from acofast.model.limits import MOST_CUSTOMERS, MOST_DEPOTS
from acofast.sheets.table.grid import Grid, Looks, Row, filled

MOST_ROWS = MOST_CUSTOMERS + MOST_DEPOTS
MOST_COLUMNS = 200
# Rows are turned into columns this many at a time, while they are still in the cache.
_BATCH = 500


@dataclass(frozen=True)
class LeftOut:
    """A row that holds no data: its number, its role (title, total, remark...) and its text."""

    number: int
    role: str
    text: str

    @classmethod
    def of(cls, row: Row, role: str) -> "LeftOut":
        return cls(row[0], role, ", ".join(dict.fromkeys(filled(row[1]))))


@dataclass(frozen=True, kw_only=True)
class Table:
    """Each heading has a column. `numbers[i]` is where the user finds row `i`.

    The rows with the numbers in `overfull` have cells beyond the last heading.
    """

    source: str
    header: list[str]
    columns: list[list[str]]
    numbers: list[int]
    overfull: list[int] = field(default_factory=list)
    delimiter: str = ""
    tab: str = ""
    other_tabs: list[str] = field(default_factory=list)
    looks: Looks = field(default_factory=Looks)
    left_out: list[LeftOut] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.numbers)

    def column(self, place: int) -> list[str]:
        return self.columns[place]

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def rows(self) -> Iterator[tuple[str, ...]]:
        return zip(*self.columns, strict=True)

    def without_figure(self, place: int) -> list[int]:
        """The rows whose cell in this column does not end in a digit."""
        cells = self.column(place)
        if all(cells) and "".join(map(itemgetter(-1), cells)).isdigit():
            return []
        return [index for index, cell in enumerate(cells) if not cell[-1:].isdigit()]

    @property
    def captions(self) -> list[str]:
        """What is written around the data, and may name its day or its units."""
        return [row.text for row in self.left_out if row.role in ("title", "remark")]

    def row_names(self, indices: Collection[int]) -> str:
        """Rows for a message: "rows 4, 5"."""
        numbers = some([str(self.numbers[index]) for index in sorted(indices)])
        return f"row{'s' * (len(indices) > 1)} {numbers}"

    def without(self, indices: Collection[int], role: str, note: str) -> "Table":
        """The table without these rows, which have this role."""
        if not indices:
            return self
        gone = set(indices)
        kept = [index not in gone for index in range(self.size)]
        left = [LeftOut.of((self.numbers[index], self.row(index)), role) for index in gone]
        return replace(
            self,
            columns=[list(compress(column, kept)) for column in self.columns],
            numbers=list(compress(self.numbers, kept)),
            left_out=sorted([*self.left_out, *left], key=lambda row: row.number),
            notes=[*self.notes, note],
        )


def below_header(header: list[str], grid: Grid, titles: list[Row]) -> Table:
    """The table of the rows that are left in `grid`."""
    width = max((place + 1 for place, heading in enumerate(header) if heading), default=0)
    if width > MOST_COLUMNS:
        raise InputError(
            f"{grid.source} has {width:,} columns; the limit is {MOST_COLUMNS}. Remove unused ones."
        )
    table = Table(
        source=grid.source,
        header=header[:MOST_COLUMNS],
        columns=[[] for _ in header[:MOST_COLUMNS]],
        numbers=[],
        delimiter=grid.delimiter,
        tab=grid.tab,
        looks=grid.looks,
        left_out=[LeftOut.of(row, "title") for row in titles],
        notes=list(grid.notes),
    )
    short: list[int] = []
    while batch := list(islice(grid.rows, _BATCH)):
        short += _append(table, _only_data(batch, header[:width], table.left_out), width)
        if table.size > MOST_ROWS:
            raise InputError(
                f"{grid.source} has too many rows: the limit is {MOST_CUSTOMERS:,} orders."
            )
    if short and grid.delimiter:
        table.notes.append(
            f"Warning: {grid.source} has fewer cells than headings in row "
            f"{some(list(map(str, short)))}. The last columns were read as empty there."
        )
    return table


def _append(table: Table, batch: list[Row], width: int) -> list[int]:
    """Add rows to a table. Returns the numbers of those that have fewer cells than `width`."""
    rows, short = list(map(itemgetter(1), batch)), []
    if (widths := set(map(len, rows))) != {len(table.header)}:
        # In delimited text a cell beyond the header betrays a stray delimiter, not a note.
        while not table.delimiter and len(table.header) < min(max(widths, default=0), MOST_COLUMNS):
            table.header.append("")
            table.columns.append([""] * table.size)
        size = len(table.header)
        short = [number for number, cells in batch if len(cells) < width and filled(cells)[1:]]
        table.overfull.extend(number for number, cells in batch if any(cells[size:]))
        rows = [cells[:size] + [""] * (size - len(cells)) for cells in rows]
    table.numbers.extend(map(itemgetter(0), batch))
    for column, cells in zip(table.columns, zip(*rows, strict=True), strict=False):
        # Equal cells share one text, which saves most of the memory of a long sheet.
        shared: dict[str, str] = {}
        column.extend(map(shared.setdefault, cells, cells) if table.delimiter else cells)
    return short


def _only_data(batch: list[Row], header: list[str], left_out: list[LeftOut]) -> list[Row]:
    firsts = "\n" + "\n".join([cells[0] for _, cells in batch]) + "\n"
    signs = ("#", "```", "---", "===", "".join(header[:1]) + "\n")
    if not any(f"\n{sign}" in firsts for sign in signs):
        return batch
    roles = [_role_of(cells, header) for _, cells in batch]
    left_out.extend(LeftOut.of(row, role) for row, role in zip(batch, roles, strict=True) if role)
    return [row for row, role in zip(batch, roles, strict=True) if not role]


def _role_of(cells: list[str], header: list[str]) -> str:
    """The role of a row that is no data in any kind of sheet; otherwise empty."""
    first = cells[0]
    if first.startswith(("#", "```")) and not any(cells[1:]) and len(header) > 1:
        return "remark"
    if first.startswith(("---", "===")) and not "".join(cells).strip("-=+:"):
        return "rule"
    # As on a new page, or where files were joined.
    return "header" if header[:1] == [first] and cells[: len(header)] == header else ""
