"""Gives each column of a table a meaning, from its heading and its cells together."""

import contextlib
import functools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace

from acofast.files.faults import brief, some
from acofast.model.errors import InputError, unknown
from acofast.model.fields import Field, Kind
from acofast.sheets.columns import contents, places
from acofast.sheets.columns.headings import Heading, parse_heading
from acofast.sheets.columns.vocabulary import (
    ADDRESS,
    ANY_LOAD,
    Meaning,
    Trust,
    Vocabulary,
    known_load,
    load_by_unit,
    load_key,
)
from acofast.sheets.options import Columns
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.values import weekdays, words

# Several columns may hold these, and the sheet's reader picks among them.
_PLURAL = ("id", "type", "name", "category", "date", "status", "item", *ADDRESS)
# Of these, every column counts.
_ADDED = ("skills", "opening_hours", "unit")
# Sheets hold all sorts under these, so every cell must fit.
_EXACT = ("priority", "place", "available")
_ASIDE = ("keep", "ignore")
_ACCOUNTS: ContextVar[list["Layout"] | None] = ContextVar("accounts", default=None)


@dataclass(frozen=True)
class Column:
    place: int
    title: str
    field: Field
    meaning: Meaning
    # What the user called it, if that is where its meaning comes from.
    mapped_as: str = ""

    @property
    def is_mapped(self) -> bool:
        return bool(self.mapped_as)

    @property
    def heading(self) -> Heading:
        return parse_heading(self.title)


def mapped_headings(columns: Columns | None) -> Iterator[tuple[str, str]]:
    """The user's pairs of a meaning and a heading."""
    for name, headings in (columns or {}).items():
        for heading in headings if isinstance(headings, list | tuple) else [headings]:
            yield str(name), str(heading)


def recogniser(vocabulary: Vocabulary, columns: Columns | None) -> Callable[[str], bool]:
    """Tells a sheet's headings, the user's own among them."""
    own = {heading.casefold() for _, heading in mapped_headings(columns)}

    @functools.cache
    def knows(heading: str) -> bool:
        is_known = heading.casefold() in own or vocabulary.knows(heading)
        return is_known or any(m.name in places.PLACE for m in places.meanings(heading, "orders"))

    return knows


@contextlib.contextmanager
def accounts() -> Iterator[list["Layout"]]:
    """Gathers the layout of each sheet that is read meanwhile, even if reading then fails."""
    gathered: list[Layout] = []
    token = _ACCOUNTS.set(gathered)
    try:
        yield gathered
    finally:
        _ACCOUNTS.reset(token)


class Layout:
    """`columns` have a meaning. The places in `unknown` have none, and those `kept` need none.

    Those in `unsuited` have a known heading over cells that do not suit it. Reading reshapes the
    table: it derives new columns beyond the `width` of the file, and those they came from are
    then `spent`. `units` says, for `inspect`, in which unit the column at each place was read.
    """

    def __init__(
        self,
        table: Table,
        vocabulary: Vocabulary,
        mapping: Columns | None,
        reading: Reading,
    ) -> None:
        self.table, self.vocabulary, self.reading = table, vocabulary, reading
        self.sample = functools.cache(lambda place: contents.sample(self.table.column(place)))
        self.role, self.width = vocabulary.section, len(table.header)
        self.columns: list[Column] = []
        self.spent: list[Column] = []
        self.kept: list[int] = []
        self.unsuited: list[int] = []
        self.units: dict[int, str] = {}
        self.unknown = [p for p, title in enumerate(table.header) if title or any(table.column(p))]
        for name, heading in mapped_headings(mapping):
            self._map(name, heading)
        for place in self._opening_hours() if "opening_hours" in vocabulary.fields else ():
            self.assign(place, Meaning("opening_hours"))
        rivals: dict[tuple[str, str, str], list[Column]] = {}
        for column in filter(None, map(self._likeliest, list(self.unknown))):
            meaning = column.meaning
            rivals.setdefault((meaning.name, meaning.of, meaning.end), []).append(column)
            self.unknown.remove(column.place)
        for found in rivals.values():
            self._choose(sorted(found, key=lambda c: (c.meaning.trust, c.meaning.rank)))

    def put_on_record(self) -> None:
        if (gathered := _ACCOUNTS.get()) is not None:
            gathered.append(self)

    def propose(self, title: str) -> list[Meaning]:
        """All that a heading may mean, the likeliest first."""
        return self.vocabulary.meanings(title) or places.meanings(title, self.vocabulary.section)

    def find(self, name: str, of: str = "", end: str = "") -> Column | None:
        return next((column for column in self.all(name, end=end) if column.meaning.of == of), None)

    def all(self, *names: str, end: str = "") -> list[Column]:
        return [c for c in self.columns if c.field.name in names and c.meaning.end == end]

    def assign(self, place: int, meaning: Meaning) -> Column:
        """Give a column a meaning, in place of any that it had."""
        self._release(place)
        self.columns.append(self._column(place, meaning))
        return self.columns[-1]

    def pass_through(self, column: Column, doubt: str = "") -> None:
        """Take a column's meaning away. The warning `doubt` follows its name."""
        self._release(column.place)
        self.kept.append(column.place)
        if doubt:
            self.doubt(column.place, doubt)

    def disown(self, column: Column) -> None:
        """Take a column's meaning away, and leave it to its cells whether that needs a warning."""
        self._release(column.place)
        self.unsuited.append(column.place)

    def spend(self, column: Column, *, shown: bool = False) -> None:
        """Set aside a column that others now stand for. If `shown`, it also passes through."""
        self._release(column.place)
        self.spent.append(column)
        self.kept += [column.place] * (shown and column.place < self.width)

    def derive(self, meaning: Meaning, cells: Sequence[str], title: str = "") -> Column:
        """Add a column that the file does not have."""
        header, columns = [*self.table.header, title or meaning.name], self.table.columns
        self.table = replace(self.table, header=header, columns=[*columns, list(cells)])
        return self.assign(len(columns), meaning)

    def rewrite(self, column: Column, cells: Sequence[str]) -> None:
        columns = list(self.table.columns)
        columns[column.place] = list(cells)
        self.table = replace(self.table, columns=columns)
        self.sample.cache_clear()

    def take(self, rows: Sequence[int]) -> None:
        """Keep these rows, in this order. One may be taken twice."""
        columns = [list(map(cells.__getitem__, rows)) for cells in self.table.columns]
        numbers = list(map(self.table.numbers.__getitem__, rows))
        self.table = replace(self.table, columns=columns, numbers=numbers)

    def warn(self, place: int, problem: str) -> None:
        """Of today's cells."""
        self.reading.warn(f"{self._name(place)} {problem}")

    def doubt(self, place: int, problem: str, about: str = "") -> None:
        """Warn of how a column, or the word `about` in it, was understood. This can be settled."""
        topic = f"{self.role}: {self.table.header[place] or place + 1}"
        self.reading.doubt(
            f"{topic}: {about}" if about else topic, f"{self._name(place)} {problem}"
        )

    def refuse(self, place: int, problem: str) -> None:
        self.reading.refuse(
            f"{self._name(place)}: {problem} To pass it through as text, "
            f"add {self.option('keep', place)}."
        )

    def option(self, name: str, place: int) -> str:
        return f'{self.vocabulary.flag} "{name}={self.table.header[place]}"'

    def texts(self) -> dict[str, int]:
        """The places of the columns that pass through, each under a heading of its own."""
        found: dict[str, int] = {}
        shown = (c.place for c in self.columns if c.field.name in (*ADDRESS, "item"))
        for place in sorted({*self.unknown, *self.unsuited, *self.kept, *shown}):
            title = self.table.header[place] or f"column {place + 1}"
            found[f"{title} ({place + 1})" if title in found else title] = place
        # pandas writes its row numbers as a first column with no heading.
        is_untitled = parse_heading(self.table.header[0]).key in ("", "unnamed0")
        is_index = is_untitled and all(cell.isdigit() for cell in self.table.column(0) if cell)
        return {title: place for title, place in found.items() if place or not is_index}

    def holds_figures(self, place: int) -> bool:
        cells = self.sample(place)
        return bool(cells) and contents.share(cells, contents.is_figure) >= 0.5

    def holds_times(self, place: int) -> bool:
        cells = self.sample(place)
        return bool(cells) and contents.share(cells, contents.is_time_of_day) >= 0.5

    def watch_status(self, thing: str) -> None:
        """Warn of rows whose status says that they are not meant to be planned."""
        is_off = re.compile(rf"\b{words.pattern('off')}\b").search
        for column in self.all("status"):
            cells = self.table.column(column.place)
            off = {cell for cell in set(cells) if is_off(words.fold(cell))}
            if is_off(words.fold(column.title)):  # as under Cancelled at
                off = {c for c in set(cells) if not (words.is_blank(c) or words.says(c, "no"))}
            if rows := [index for index, cell in enumerate(cells) if cell in off]:
                self.warn(
                    column.place,
                    f"says '{brief(cells[rows[0]])}' in {self.table.row_names(rows)}, but every "
                    f"row is planned. Remove {thing} that should not be.",
                )
            self.pass_through(column)

    def _release(self, place: int) -> None:
        for group in (self.unknown, self.unsuited, self.kept):
            group[:] = [other for other in group if other != place]
        self.columns = [column for column in self.columns if column.place != place]

    def _name(self, place: int) -> str:
        return f"{self.table.source}, column {brief(self.table.header[place] or str(place + 1))}"

    def _column(self, place: int, meaning: Meaning) -> Column:
        title, field = self.table.header[place], self.vocabulary.fields[meaning.name]
        if field.kind is Kind.LOAD and not meaning.of:
            meaning = replace(meaning, of=load_by_unit(parse_heading(title)))
        return Column(place, title, field, meaning)

    def _map(self, name: str, heading: str) -> None:
        flag, fields = self.vocabulary.flag, self.vocabulary.fields
        found = [Meaning(name)] if name in fields else self.propose(name)
        found.sort(key=lambda meaning: meaning.trust)
        found = [meaning for meaning in found if meaning.name in fields]
        if not found and name.lower() not in _ASIDE:
            raise unknown("column", name, [*fields, *_ASIDE])
        place = self._place_of(heading, f"{flag} {name}")
        self.unknown.remove(place)
        if not found:
            self.kept += [place] * (name.lower() == "keep")
            return
        meaning = replace(found[0], trust=Trust.FIRM, rank=-1)
        if fields[meaning.name].kind is Kind.LOAD and not meaning.of:
            title = self.table.header[place]
            key = load_key(title) if meaning.name == "demand" else known_load(parse_heading(title))
            meaning = replace(meaning, of="" if key in (None, ANY_LOAD) else str(key))
        column = replace(self._column(place, meaning), mapped_as=name)
        if self.find(meaning.name, column.meaning.of, meaning.end) and meaning.name not in _ADDED:
            raise InputError(f"{flag} names {name} twice. Keep one.")
        self.columns.append(column)

    def _place_of(self, heading: str, option: str) -> int:
        titles: Mapping[int, str] = {place: self.table.header[place] for place in self.unknown}
        for form in (str, parse_heading, lambda text: parse_heading(text).key):
            for place, title in titles.items():
                if form(title) == form(heading):
                    return place
        error = unknown("heading", heading, map(brief, titles.values()))
        raise InputError(f"{self.table.source}, {option}: {error}")

    def _opening_hours(self) -> list[int]:
        """The columns that hold hours by weekday: one for each day, or one for the week."""
        named = {place: weekdays.named_in(self.table.header[place]) for place in self.unknown}
        # Short names of days are also words, as in Orario di consegna, unless there are several.
        are_several = len({days for days, _ in named.values() if days}) > 2
        found = [p for p, (days, rest) in named.items() if days and (are_several or not rest)]
        cells = [cell for place in found for cell in self.sample(place)]
        found *= bool(cells) and contents.share(cells, contents.is_hours_of_day) >= 0.5
        for place in set(self.unknown) - set(found):
            meant = {m.name for m in self.vocabulary.meanings(self.table.header[place])}
            cells = self.sample(place) if meant & {"windows", "opening_hours"} else []
            if any(weekdays.are_hours(cell) or words.says(cell, "closed") for cell in cells):
                found.append(place)
        return found

    def _likeliest(self, place: int) -> Column | None:
        """The first meaning that the cells bear out, or else one that the heading insists on."""
        title = self.table.header[place]
        meanings = self.propose(title) if title else []
        if not meanings or meanings[0].name not in self.vocabulary.fields:
            return None
        columns = [self._column(place, m) for m in meanings if m.name in self.vocabulary.fields]
        firm = next((column for column in columns if column.meaning.trust is Trust.FIRM), None)
        if firm is columns[0] and len(columns) == 1 and not firm.heading.stated_units():
            return firm
        cells = self.sample(place)
        fits = [contents.fit(c.field, c.meaning.trust, c.heading, cells) for c in columns]
        for column, fit in zip(columns, fits, strict=True):
            if fit >= (1 if column.field.name in _EXACT else 0.5):
                return column
        first = columns[0]
        if firm and (firm.field.kind is not Kind.LOAD or not first.heading.unit(["money"])):
            return firm
        is_timed = self.holds_times(place) and first.field.kind in (Kind.WINDOWS, Kind.SPAN)
        if is_timed or not (first.meaning.trust < Trust.WEAK or (max(fits) and not firm)):
            self.disown(first)
            return None
        misfits = (
            c for c in cells if not contents.fit(first.field, Trust.USUAL, first.heading, [c])
        )
        mend = "Mend them if it should count"
        if first.field.name == "priority":
            mend = "Write whole numbers, the higher the more urgent"
            if all(contents.priority(cell) is not None for cell in cells):
                mend = f"To rank orders by its words, add {self.option('priority', place)}"
        example = next((f" such as '{brief(cell)}'" for cell in misfits), "")
        self.pass_through(
            first,
            f"is not used, as its unit or cells{example} do not suit {first.field.name}. "
            f"{mend}, or add {self.option('keep', place)}.",
        )
        return None

    def _choose(self, rivals: list[Column]) -> None:
        """Among columns of one meaning. What the user mapped sets the others aside."""
        best, *others = rivals
        name = best.field.name
        if self.find(name, best.meaning.of, best.meaning.end) and name not in _ADDED:
            self.kept += [column.place for column in rivals]
            return
        if name in _PLURAL or name in _ADDED:
            self.columns += rivals
            return
        if others and name in ("ready", "due") and self._holds_dates(best):
            self.assign(best.place, Meaning("date"))
            self._choose(others)
            return
        self.columns.append(best)
        if tied := [c.title for c in others if c.meaning.trust == best.meaning.trust]:
            self.reading.refuse(
                f"{self.table.source}: the columns {some([best.title, *tied])} all mean "
                f"{best.meaning.of if best.field.kind is Kind.LOAD and best.meaning.of else name}. "
                f"Remove one, or say which counts with {self.vocabulary.flag} {name}=HEADING."
            )
        for column in others:
            is_idle = name == "demand" and column.meaning.trust is Trust.WEAK
            warning = (
                f"is not used, as {brief(best.title)} gives {name}. "
                f"If it should count instead, add {self.option(name, column.place)}."
            )
            self.pass_through(column, "" if is_idle or not self.sample(column.place) else warning)

    def _holds_dates(self, column: Column) -> bool:
        cells = self.sample(column.place)
        return bool(cells) and contents.share(cells, contents.is_date) == 1
