"""Makes one table of several: side by side by a key, or one below the other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from acofast.sheets.table.table import MOST_ROWS, Table


class Elsewhere(int):
    """The number of a row that came from another table or an option. It prints as its origin."""

    origin: str

    @classmethod
    def of(cls, number: int, origin: str) -> Self:
        row = cls(2 * MOST_ROWS + number)  # beyond the table's own numbers
        row.origin = origin
        return row

    def __str__(self) -> str:
        return self.origin


@dataclass(frozen=True, kw_only=True)
class Joined(Table):
    """The columns at the places `borrowed` describe the other table's rows, not this one's."""

    borrowed: frozenset[int] = frozenset()


def borrowed(table: Table) -> frozenset[int]:
    return table.borrowed if isinstance(table, Joined) else frozenset()


def beside(
    table: Table, key: int, other: Table, rows: Sequence[int | None], titles: Mapping[int, str]
) -> Table:
    """`table` with the columns `titles` of `other`, whose `rows` go with its own.

    Under a heading that both have, the other fills only the empty cells.
    """
    header, columns = list(table.header), list(table.columns)
    for place, title in titles.items():
        theirs = other.column(place)
        cells = ["" if row is None else theirs[row] for row in rows]
        if title in table.header:
            own = table.header.index(title)
            columns[own] = [mine or cell for mine, cell in zip(columns[own], cells, strict=True)]
        else:
            header.append(title)
            columns.append(cells)
    places = borrowed(table) | {key, *range(len(table.header), len(header))}
    return replace(Joined(**vars(table)), header=header, columns=columns, borrowed=places)


def below(table: Table, other: Table, rows: Sequence[int], titles: Mapping[int, str]) -> Table:
    """`table`, and then the `rows` of `other`, each of its columns under its one of `titles`."""
    added = [title for title in dict.fromkeys(titles.values()) if title not in table.header]
    header = [*table.header, *added]
    theirs = {header.index(title): other.column(place) for place, title in titles.items()}
    columns = [
        [*cells, *(theirs[place][row] if place in theirs else "" for row in rows)]
        for place, cells in enumerate([*table.columns, *[[""] * table.size] * len(added)])
    ]
    numbers = [Elsewhere.of(n, f"{n} of {other.tab}") for n in map(other.numbers.__getitem__, rows)]
    return replace(table, header=header, columns=columns, numbers=[*table.numbers, *numbers])
