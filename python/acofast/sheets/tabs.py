"""The orders of a workbook: the right tab, with the tabs that belong to it."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from acofast.files.faults import Faults, brief, some
from acofast.files.tables import is_workbook
from acofast.files.text import read_bytes, require_size
from acofast.model.errors import InputError
from acofast.sheets.columns import contents, matching, places
from acofast.sheets.columns.headings import parse_heading
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ORDERS, known_load
from acofast.sheets.options import Options
from acofast.sheets.orders.layout import loosely
from acofast.sheets.table import Table, joining, parse_rows
from acofast.sheets.table.grid import Grid, count_known
from acofast.sheets.table.header import tabulate
from acofast.sheets.table.reading import MOST_SHEET_BYTES, open_workbook
from acofast.sheets.table.roles import as_shown
from acofast.sheets.times.calendar import date_order
from acofast.sheets.titles import ANY_TAB, LOOKUP_TAB, ORDERS_TAB, names_day, other_words, suits
from acofast.sheets.values import units, words
from acofast.sheets.values.moments import dates_in


def orders_in(data: bytes, source: str, options: Options) -> Table:
    """The table of the orders in the content of a text file or a workbook."""
    if is_workbook(data):
        require_size(len(data), source, most=MOST_SHEET_BYTES)
        return _Tabs(data, source, options).orders()
    known = matching.recogniser(ORDERS, options.columns)
    return parse_rows(data, source, encoding=options.encoding, sheet=options.sheet, known=known)


def depots_in(orders: Table, fleet: Sheet | None) -> Table | None:
    """A tab such as Depots beside either sheet, or the rows of Sites where vehicles start."""
    tabs = [(orders.source, title) for title in orders.other_tabs]
    starts: set[str] = set()
    if fleet:
        tabs += [(str(fleet.reading.options.fleet), title) for title in fleet.table.other_tabs]
        starts = set(fleet.cells(fleet.layout.find("start"))) - {""}
    for path, title in sorted(tabs, key=lambda tab: words.says(tab[1], "lookup_tab")):
        is_sure = words.says(title, "depots_tab") or words.says(title, "depot")
        if is_sure or (starts and words.says(title, "lookup_tab")):
            known = matching.recogniser(ORDERS, None)
            found = parse_rows(read_bytes(path), path, encoding=None, sheet=title, known=known)
            others = [n for n, cell in enumerate(found.column(0)) if cell not in starts]
            found = found.without(() if is_sure else others, "no depot", "")
            if found.size:
                return replace(found, source=f"{path}, worksheet {title}")
    return None


class _Tabs:
    """Tabs are judged by their first rows, `_heads`, and read whole only if they are used."""

    def __init__(self, data: bytes, source: str, options: Options) -> None:
        self._book, self._options = open_workbook(data, source), options
        self._known = matching.recogniser(ORDERS, options.columns)
        self._mapped = {h.casefold(): n for n, h in matching.mapped_headings(options.columns)}
        self._heads: dict[str, Table] = {}
        for title in self._book.titles if self._book.titles[1:] else ():
            if rows := self._book.head(title):
                head = Grid(source=source, rows=enumerate([row[:200] for row in rows]), tab=title)
                self._heads[title] = tabulate(head, self._known)
        self._whole = functools.cache(lambda title: tabulate(self._book.grid(title), self._known))
        self._used: list[str] = []
        self._notes: list[str] = []

    def orders(self) -> Table:
        book, named = self._book, self._options.sheet
        title = book.find(named) if named is not None else self._likeliest()
        table = self._read(title)
        if named is None:
            table = self._with_pickups(table)
        # What one tab brings may lead to the next, as from lines to orders to customers.
        while link := next(self._links(table), None):
            table = self._joined(table, *link)
        others = [other for other in book.titles if other not in self._used]
        if named is None and others:
            is_dated = self._is_for_the_day(title)
            alike = [t for t in others if self._is_alike(t, title) and not is_dated]
            if not self._has_loads(table):
                heads = (
                    self._heads[t]
                    for t in others
                    if t in self._heads and suits(t) in (ANY_TAB, ORDERS_TAB)
                )
                alike = alike or [head.tab for head in heads if self._has_loads(head)]
            self._notes.insert(
                0,
                "Warning: " * bool(alike) + f"{book.source}: read the worksheet {title!r}, not "
                f"{', '.join(map(repr, alike or others))}. See --sheet.",
            )
        return replace(table, other_tabs=others, notes=[*self._notes, *table.notes])

    def _read(self, title: str) -> Table:
        self._used.append(title)
        return self._whole(title)

    def _meaning(self, title: str) -> str:
        """What a heading is likeliest to mean, a load by its name."""
        if title.casefold() in self._mapped:
            return self._mapped[title.casefold()]
        listed = ORDERS.meanings(title) or places.meanings(title, "orders")
        listed = listed or ([] if known_load(parse_heading(title)) else loosely(title))
        found = [m.of if m.name == "demand" and m.of else m.name + m.of + m.end for m in listed]
        return next(iter(found), known_load(parse_heading(title)) or "")

    def _has(self, table: Table, *names: str) -> bool:
        def holds(place: int, name: str) -> bool:
            cells = contents.sample(table.column(place)[:100]) if name == "position" else []
            return name in names and contents.share(cells, contents.is_position) >= 0.5

        return any(map(holds, range(len(table.header)), map(self._meaning, table.header)))

    def _has_places(self, table: Table) -> bool:
        return self._has(table, "x", "lat", "position", "address", "street")

    def _has_loads(self, table: Table) -> bool:
        return self._has(table, "demand", *units.LOAD_DIMENSIONS) or any(
            known_load(parse_heading(t)) for t in table.header
        )

    def _is_alike(self, title: str, chosen: str) -> bool:
        if title not in self._heads or chosen not in self._heads or suits(title) < ANY_TAB:
            return False
        if suits(title) == LOOKUP_TAB != suits(chosen):
            return False
        own, other = (
            set(map(self._meaning, self._heads[t].header)) - {""} for t in (chosen, title)
        )
        return len(own & other) >= max(2, 0.6 * len(own)) and self._heads[title].size > 0

    def _is_for_the_day(self, title: str) -> bool | None:
        if not (day := self._options.day):
            return None
        dates = {date for other in self._heads for date in dates_in(other)}
        order = self._options.dates or (date_order(dates, False, []) if len(dates) > 1 else None)
        return names_day(title, day, [order] if order else ["dmy", "mdy"])

    def _likeliest(self) -> str:
        def fitness(title: str) -> tuple[int, int, int, int]:
            headings = count_known(self._heads[title].header, self._known)
            day = {True: 1, None: 0, False: -1}[self._is_for_the_day(title)]
            return min(headings, 2), day * (suits(title) >= ANY_TAB), suits(title), headings

        ranked = sorted(self._heads, key=fitness, reverse=True)
        days = {t: self._is_for_the_day(t) for t in ranked if suits(t) >= ANY_TAB}
        dated = [title for title in self._heads if days.get(title) is not None]
        if dated[1:] and not any(days.values()):
            raise InputError(
                f"{self._book.source} has no worksheet for {self._options.day}, but {some(dated)}. "
                "Choose one of those days, or name the worksheet with --sheet."
            )
        if not ranked:
            return self._book.titles[0]
        best = self._heads[ranked[0]]
        # A tab with no places that refers to one with no loads holds the orders, or their lines.
        for title in ranked[1:] if not self._has_loads(best) else ():
            head = self._heads[title]
            is_likely = days.get(title) or (self._has_loads(head) and days.get(title) is None)
            is_free = suits(title) in (ANY_TAB, ORDERS_TAB) and not self._has_places(head)
            if is_likely and is_free and self._link(head, best.tab):
                return title
        return best.tab

    def _with_pickups(self, table: Table) -> Table:
        """With the rows of a tab such as Collections, for the same day, as pickups."""
        for title, head in self._heads.items():
            rest = other_words(title, "pickups_tab")
            is_own_day = rest in (set(), other_words(table.tab, "orders_tab"))
            if title in self._used or rest == set(words.split(title)) or not is_own_day:
                continue
            titles = {place: self._twin(text, table) for place, text in enumerate(head.header)}
            is_shaped = self._has_places(head) == self._has_places(table)
            if is_shaped and len({*titles.values()} & {*table.header} - {""}) > 1:
                other = as_shown(self._read(title), self._options.hidden)
                table = self._stacked(table, other)
        return table

    def _stacked(self, table: Table, other: Table) -> Table:
        titles = {place: self._twin(text, table) for place, text in enumerate(other.header) if text}
        has_depot = any(_is_depot(row) for row in table.rows())
        rows = [n for n, row in enumerate(other.rows()) if not (has_depot and _is_depot(row))]
        types = ["depot" if _is_depot(row) else "pickup" for row in other.rows()]
        titles[len(other.columns)] = self._twin("type", table)
        self._notes += [*other.notes, f"The rows of the worksheet {other.tab!r} are pickups."]
        return joining.below(table, replace(other, columns=[*other.columns, types]), rows, titles)

    def _twin(self, title: str, table: Table) -> str:
        """The heading of `table` that says the same, in the same unit; or else this one."""

        def sense(text: str) -> object:
            return self._meaning(text) or words.key(text), parse_heading(text).unit()

        for form in (words.key, sense):
            if found := [own for own in table.header if form(own) == form(title)]:
                return found[0]
        return title

    def _link(self, table: Table, title: str) -> tuple[int, int] | None:
        """The places of two columns by which most rows of `table` refer to those of a tab."""
        other, found = self._whole(title), []
        for theirs, name in enumerate(other.header):
            is_named = self._meaning(name) in ("id", "item") or (name and not theirs)
            keys = set(map(_key, other.column(theirs))) - {""} if is_named else set()
            for mine, own in enumerate(table.header if 2 * len(keys) > other.size else ()):
                cells = set(map(_key, table.column(mine)[:1000])) - {""}
                is_twin = words.key(own) == words.key(name) and not _is_bare(own)
                names_tab = any(
                    words.key(title).startswith(w[:5]) for w in words.split(own) if w[3:]
                )
                # Small numbers match by chance, so their headings must bear them out.
                is_chance = any(cell.isdigit() and not cell[3:] for cell in cells)
                if 2 * len(cells & keys) >= len(cells) > 0 and (
                    is_twin or names_tab or not is_chance
                ):
                    found.append((not is_twin, not names_tab, mine, theirs))
        return min(found)[2:] if found else None

    def _links(self, table: Table) -> Iterator[tuple[Table, int, int]]:
        """Each tab that adds something to `table`, with the places of the keys that link them."""
        own, has_places = set(map(self._meaning, table.header)), self._has_places(table)
        for title, head in self._heads.items():
            if title in self._used or suits(title) < ANY_TAB:
                continue
            if has_places or self._options.has_matrix or not self._has_places(head):
                adds = set(map(self._meaning, head.header)) - own - {"", "id", "item"}
                leads_on = not has_places and suits(title) == ORDERS_TAB
                is_lookup = adds and suits(title) == LOOKUP_TAB
                if not (is_lookup or (leads_on and not self._is_alike(title, table.tab))):
                    continue
            if link := self._link(table, title):
                yield self._whole(title), *link

    def _joined(self, table: Table, other: Table, mine: int, theirs: int) -> Table:
        self._used.append(other.tab)
        rows = _matches(table, mine, other, theirs, self._has_places(table))
        titles = {p: title for p, title in enumerate(other.header) if title and p != theirs}
        for place, title in titles.items():
            is_item = self._meaning(table.header[mine]) == "item"
            if is_item and self._meaning(title) in units.LOAD_DIMENSIONS:
                titles[place] = f"Item {title}"  # a product's weight is that of one piece
        self._notes.append(
            f"{table.source}: the worksheet {other.tab!r} was joined by "
            f"{brief(table.header[mine])}, and gives {some(list(titles.values()))}."
        )
        joined = joining.beside(table, mine, other, rows, titles)
        unused = set(range(other.size)) - set(rows) if self._has_places(other) else set()
        depots = [row for row in sorted(unused) if _is_depot(other.row(row))]
        lacking = sorted(set(range(other.size)) - {*rows, *depots})
        if lacking and suits(other.tab) == ORDERS_TAB:
            self._notes.append(
                f"Warning: {table.source}, {other.row_names(lacking)} of {other.tab}: not planned, "
                f"as {table.tab} has no line for it. Add its lines."
            )
        if any(map(_is_depot, joined.rows() if depots else ())):
            return joined
        return joining.below(joined, other, depots, titles | {theirs: table.header[mine]})


def _matches(
    table: Table, mine: int, other: Table, theirs: int, may_lack: bool
) -> list[int | None]:
    """For each row of `table`, the one row of `other` that has its key."""
    index: dict[str, list[int]] = {}
    for row, cell in enumerate(other.column(theirs)):
        index.setdefault(_key(cell), []).append(row)
    faults, found = Faults(), [index.get(_key(c), []) if c else [] for c in table.column(mine)]
    for row, (cell, rows) in enumerate(zip(table.column(mine), found, strict=True)):
        if len({tuple(other.row(n)) for n in rows}) > 1:
            problem = f"is in {other.row_names(rows)} of {other.tab}, which differ. Keep one."
        elif cell and not (rows or may_lack or words.mentions(" ".join(table.row(row)), "total")):
            problem = f"is not in the worksheet {other.tab}. Add it there, or correct it."
        else:
            continue
        place = table.source, table.numbers[row]
        faults.add(*place, f"'{brief(cell)}' {problem}", column=table.header[mine])
    faults.raise_any()
    return [rows[0] if rows else None for rows in found]


def _key(cell: str) -> str:
    """A spreadsheet drops the zeros before a number in one tab, and keeps them in another."""
    return cell.lstrip("0") or cell if cell.isdigit() else cell.casefold()


def _is_bare(title: str) -> bool:
    """Under ID or No, each tab numbers its own rows."""
    return words.key(title) in {"", "id", *words.named("number")}


def _is_depot(row: Sequence[str]) -> bool:
    return any(words.says(cell, "depot") for cell in row if len(cell) < 20)
