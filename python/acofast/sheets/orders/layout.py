"""Which column of the order sheet holds what."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from acofast.files.faults import brief, some
from acofast.model.fields import Kind
from acofast.sheets.columns import contents, places
from acofast.sheets.columns.headings import Heading, parse_heading, without, without_unit
from acofast.sheets.columns.loads import Load, is_counted
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.vocabulary import (
    ANY_LOAD,
    ORDERS,
    Meaning,
    Trust,
    known_load,
    load_key,
    role_of,
)
from acofast.sheets.orders import placing
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.values import units, windows, words

_TAKEN_FOR = {"service": "the time spent at a stop", "pickup": "a load to collect"}
_QUALIFIED = ("demand", "service", "item", "unit")
_NOT_LOADS = ("id", "no", "number", "ref", "date", "time", "type")


class OrderLayout(Layout):
    """`limits` are the loads that vehicles have a capacity for, and `types` the vehicles' names.

    `per_piece` has, for the place of each load that is given for one piece, that of the quantity.
    """

    def __init__(
        self, table: Table, limits: Sequence[Load], types: Collection[str], reading: Reading
    ) -> None:
        self._limits, self._types = limits, {words.key(name): name for name in types}
        self._wanted = {limit.key for limit in limits} - {ANY_LOAD}
        stated = (parse_heading(title).after_removing("demand_of") for title in table.header)
        self._carried = self._wanted | {_key(rest) for rest in stated if rest}
        super().__init__(table, ORDERS, reading.options.columns, reading)
        self.per_piece: dict[int, int] = {}
        self._has_lines = bool(self.all("item", "unit_weight", "unit_volume"))
        placing.settle(self)
        self._settle_pieces()
        self._settle_units()
        self._settle_loads()
        self._settle_doubts()
        for place in self.unknown:
            self._vet_slip(place)

    def propose(self, title: str) -> list[Meaning]:
        heading = parse_heading(title)
        if by_type := self._by_type(heading):
            return by_type
        placed, listed = places.meanings(title, "orders"), ORDERS.meanings(title)
        if found := _of_a_piece(heading) or [m for m in placed if m.end] + listed or placed:
            return found
        for name in ("shipment_load", "pickup", "demand"):
            if rest := heading.after_removing(f"{name}_of"):
                key = _key(rest)
                if key == ANY_LOAD or known_load(rest) or key in self._wanted:
                    return [Meaning(name, key * (key != ANY_LOAD))]
                is_load = key in self._carried and key not in _NOT_LOADS
                return [Meaning(name, key, Trust.WEAK)] if is_load else []
        key = load_key(title)
        if key in self._wanted:
            return [Meaning("demand", key, Trust.FIRM, rank=10**6)]
        if key in units.LOAD_DIMENSIONS:
            return [Meaning("demand", key)]
        return loosely(title)

    def _choose(self, rivals: list[Column]) -> None:
        """A vehicle carries the gross weight, and opening hours bound a window."""
        for column in rivals[:]:
            is_hours = any(m.name == "opening_hours" for m in ORDERS.meanings(column.title))
            if rivals[1:] and (is_hours or words.mentions(column.title, "net")):
                rivals.remove(column)
                if is_hours:
                    self.assign(column.place, Meaning("opening_hours"))
                else:
                    self.pass_through(column)
        super()._choose(rivals)

    def _by_type(self, heading: Heading) -> list[Meaning]:
        """Service or setup for one type of vehicle: service_bike, Setup (truck)."""
        for text in (heading.words, without_unit(heading)):
            for cut in range(1, len(text)):
                for rule, kind in ((text[:cut], text[cut:]), (text[cut:], text[:cut])):
                    if name := self._types.get("".join(kind)):
                        found = [m.name for m in ORDERS.meanings(" ".join(rule)) if m.trust < 2]
                        if found[:1] in (["service"], ["setup"]):
                            return [Meaning(f"{found[0]}_by_type", name)]
        return []

    def _settle_pieces(self) -> None:
        """The weight of one piece gives the load, unless a column holds that of the whole row."""
        for column in self.all("unit_weight", "unit_volume"):
            of = column.field.name.removeprefix("unit_")
            if self.find("demand", of) and not column.is_mapped:
                self.pass_through(column)
                continue
            counted = self._counted()
            named = {known_load(Heading((word,))) for word in column.heading.words}
            plain = [c.place for c in self.all("demand") if not c.meaning.of]
            stated = [c.place for c in self.all("piece_count") if c.is_mapped]
            stated += [place for place in counted if counted[place] in named]
            if quantities := stated or plain or [*counted]:
                self.per_piece[column.place] = quantities[0]
            trust = Trust.FIRM if column.is_mapped or not plain else Trust.USUAL
            self.assign(column.place, Meaning("demand", of, trust))

    def _settle_units(self) -> None:
        """Units that follow a load are its own, whatever their heading."""
        after_loads = {column.place + 1 for column in self.all("demand", "pickup")}
        for place in after_loads.intersection(self.unknown):
            found = [contents.unit_in(cell) for cell in self.sample(place)]
            if found and all(unit and unit.dimension in units.LOAD_DIMENSIONS for unit in found):
                self.assign(place, Meaning("unit"))

    def _counted(self) -> dict[int, str]:
        """The columns of things such as crates or pallets, and what each counts."""
        free = [*self.unknown, *(column.place for column in self.all("demand"))]
        keys = {place: known_load(parse_heading(self.table.header[place])) or "" for place in free}
        return {p: key for p, key in keys.items() if is_counted(key) and self.holds_figures(p)}

    def _settle_loads(self) -> None:
        for column in self.all("demand"):
            cells = self.sample(column.place)
            is_priced = cells and all(re.fullmatch(r".*\d[.,]\d\d", cell) for cell in cells)
            if column.meaning.trust is Trust.WEAK and column.heading.key == "amount" and is_priced:
                self.pass_through(column)
        loads = self.all("demand")
        is_mapped = any(column.is_mapped for column in loads)
        has_firm = any(column.meaning.trust is Trust.FIRM for column in loads)
        lacks_limits = not self._limits or (has_firm and len(self._limits) < len(loads))
        # An export gives every measure of its goods, and the fleet says which of them count.
        limited = {limit.key for limit in self._limits}
        are_chosen = limited <= {column.meaning.of for column in loads} and bool(limited)
        is_export = self._has_lines
        for column in loads:
            trust, of = column.meaning.trust, column.meaning.of
            if column.is_mapped or of in self._wanted:
                continue
            is_spare = are_chosen and (is_export or not of) and not _is_stated(column)
            is_unsure = trust is Trust.USUAL or (trust is Trust.WEAK and of)
            is_idle = not of and trust is Trust.WEAK and self.all("demand")[1:]
            if is_idle and is_export and words.says(column.title, "order_number"):
                self.assign(column.place, Meaning("id", rank=10**6))
            elif is_mapped or is_idle or (is_spare and is_export and not of):
                self.pass_through(column)
            elif is_spare or (is_unsure and lacks_limits and not _is_stated(column)):
                self.pass_through(
                    column,
                    "looks like a load, but limits nothing, as no capacity is given for it. "
                    f"If it should, add --capacity {of or ANY_LOAD}=N.",
                )
        self._settle_counted()

    def _settle_counted(self) -> None:
        """Crates or pallets may be what an unnamed capacity limits."""
        titles = {place: self.table.header[place] for place in self.unknown}
        keys = self._counted()
        counted = [place for place in keys if place in titles]
        loads = self.all("demand")
        if not counted or [limit.key for limit in self._limits] != [ANY_LOAD]:
            return
        mend = "name it: --column demand=HEADING."
        if not loads and counted[1:]:
            self.reading.refuse(
                f"{self.table.source}: there is no demand column, and the load may be any of "
                f"{some([titles[place] for place in counted])}. To say which, {mend}"
            )
        elif not loads:
            self.assign(counted[0], Meaning("demand", keys[counted[0]]))
            self.reading.doubt(
                f"orders: {titles[counted[0]]}",
                f"there is no demand column, so {brief(titles[counted[0]])} was taken for the "
                f"load. If another column holds it, {mend}",
            )
        elif loads[0].meaning.trust is Trust.WEAK:
            self.doubt(
                loads[0].place,
                f"was taken for the load. If {brief(titles[counted[0]])} holds it, {mend}",
            )

    def _settle_doubts(self) -> None:
        """Meanings that hang on other columns, or that a word in brackets overturns."""
        for column in [column for column in self.columns if not column.is_mapped]:
            name, heading = column.field.name, column.heading
            if name == "place" and not self.all("setup", "setup_by_type"):
                self.pass_through(column)
            elif name == "windows" and not ORDERS.meanings(column.title):
                if not all(map(windows.is_range, self.sample(column.place) or [""])):
                    self.disown(column)
            elif name == "service" and self._holds_only_words(column):
                problem = "holds no times, so it is not used. Mend it if it should count"
                self.pass_through(column, f"{problem}, or add {self.option('keep', column.place)}.")
            elif name == "prize" and words.mentions(heading.remark, "rule"):
                self.pass_through(
                    column,
                    "is not used: a prize would make orders optional. For a price for lateness, "
                    'head it "late_cost (per hour)"; for a prize, '
                    f"add {self.option(name, column.place)}.",
                )
            elif name == "pickup" and self._may_be_flags(column):
                self.doubt(
                    column.place,
                    "holds only 0 and 1, and was read as an amount to collect. If 1 marks the "
                    f"rows that are pickups, add {self.option('type', column.place)}.",
                )
            elif (
                name in _TAKEN_FOR and column.meaning.trust is Trust.WEAK and self._is_bare(column)
            ):
                self.doubt(
                    column.place,
                    f"was taken for {_TAKEN_FOR[name]}. "
                    f"If it is not, add {self.option('keep', column.place)}.",
                )
        for column in self.all("ready", "due"):
            number, other = column.meaning.of, "due" if column.field.name == "ready" else "ready"
            is_foreign = not ORDERS.is_english(column.meaning)
            is_doubtful = is_foreign and column.meaning.trust is Trust.WEAK
            if is_doubtful and not self.find(other, number) and not self.holds_times(column.place):
                self.pass_through(column)  # an English Van, Fine or Tot
            elif number and not self.find(other, number):
                self.refuse(
                    column.place,
                    f"it looks like a second {column.field.name} column. "
                    f"For a further window, add a column '{other} {number}'.",
                )

    def _holds_only_words(self, column: Column) -> bool:
        """As under a carrier's Service: Next day, Pre 12."""
        cells = self.sample(column.place)
        return (
            column.heading.words == ("service",)
            and bool(cells)
            and all(c[:2].isalpha() for c in cells)
        )

    def _may_be_flags(self, column: Column) -> bool:
        cells = set(self.sample(column.place))
        is_plain = words.says(column.title, "pickup") and not column.meaning.of
        return is_plain and "1" in cells and cells <= {"0", "1"} and bool(self.all("demand"))

    def _is_bare(self, column: Column) -> bool:
        """Whether it has cells, and its heading names no unit or load. Min may be a minimum."""
        says_more = column.meaning.of or (column.heading.unit() and column.heading.key != "min")
        return bool(self.sample(column.place)) and not (says_more or column.meaning.end)

    def _vet_slip(self, place: int) -> None:
        """A heading that looks like a misspelt known one is an error."""
        title = self.table.header[place]
        is_known = role_of(title) not in ("", "driver") or ORDERS.meanings(title)
        if is_known or not (meant := ORDERS.misspelt(title)) or meant == "id":
            return
        is_load = meant in units.LOAD_DIMENSIONS
        if not (self.find("demand", meant) if is_load else self.all(meant)):
            mend = self.option(meant, place)
            self.refuse(place, f"did you mean {meant}? Rename it, or add {mend}.")
        elif (is_load or ORDERS.fields[meant].kind is not Kind.TEXT) and self.holds_figures(place):
            self.refuse(place, f"it looks like a second {meant} column, and only one can count.")


def _of_a_piece(heading: Heading) -> list[Meaning]:
    """Unit weight and kg per case are for one piece. The cells tell them from Weight unit."""
    text = heading.words
    loads = [known_load(Heading((word,))) or "" for word in text]
    of = next((key for key in loads if key in units.LOAD_DIMENSIONS), None)
    if not of or heading.after_removing("pickup_of") or not words.named("total").isdisjoint(text):
        return []
    names = []
    if without(text, "piece") != text or any(map(is_counted, loads[loads.index(of) :])):
        names.append(f"unit_{of}")
    if without(text, "unit") != text:
        names.append(f"{of}_unit")
    return [Meaning(name, trust=Trust.WEAK) for name in names]


def loosely(title: str) -> list[Meaning]:
    """What a heading means without its qualifiers: Lineitem quantity, Est. duration, Stock code."""
    heading = parse_heading(title.rpartition("/")[2])
    bare = without((heading.after_removing("line") or heading).stem, "qualifier")
    found = [m for m in ORDERS.meanings(" ".join(bare)) if m.name in _QUALIFIED] if bare else []
    if not found and (key := known_load(Heading(bare))) in units.LOAD_DIMENSIONS:
        found = [Meaning("demand", str(key))]
    if not found and words.mentions(title, "goods") and role_of(title) != "other":
        found = [Meaning("item")]
    if heading.stem and not without(without(heading.stem, "filler"), "small"):
        found = [Meaning("windows")]  # as in Orario di consegna, if its cells are windows
    return [replace(meaning, trust=Trust.WEAK) for meaning in found]


def _key(rest: Heading) -> str:
    bare = without(without_unit(rest), "small") or rest.stem
    return known_load(rest) or load_key(" ".join(bare))


def _is_stated(column: Column) -> bool:
    """Whether a heading says outright that it holds a demand, as demand_pallets does."""
    return bool(column.meaning.of and column.heading.after_removing("demand_of"))


def load_name(column: Column, others: Sequence[Column]) -> str:
    """What the outputs call a load."""
    if column.is_mapped:
        return column.title if column.mapped_as == "demand" else column.meaning.of or column.title
    if _is_stated(column) and not ORDERS.meanings(column.title):
        rest = column.heading.after_removing("demand_of")
        return "_".join(without_unit(rest)) if rest else column.title

    def is_plain(one: Column) -> bool:
        return any(m.name == "demand" and not m.of for m in ORDERS.meanings(one.title))

    return ANY_LOAD if is_plain(column) and sum(map(is_plain, others)) == 1 else column.title
