"""Which column of the order sheet holds what."""

import re
from collections.abc import Collection, Sequence

from acofast.files.faults import brief, some
from acofast.model.fields import Kind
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
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.values import units, words

AXES = ("x", "y", "lat", "lon")
_TAKEN_FOR = {"service": "the time spent at a stop", "pickup": "a load to collect"}
_NOT_LOADS = ("id", "no", "number", "ref", "date", "time", "type")


class OrderLayout(Layout):
    """`limits` are the loads that vehicles have a capacity for, and `types` the vehicles' names."""

    def __init__(
        self, table: Table, limits: Sequence[Load], types: Collection[str], reading: Reading
    ) -> None:
        self._limits, self._types = limits, {words.key(name): name for name in types}
        self._wanted = {limit.key for limit in limits} - {ANY_LOAD}
        stated = (parse_heading(title).after_removing("demand_of") for title in table.header)
        self._carried = self._wanted | {_key(rest) for rest in stated if rest}
        super().__init__(table, ORDERS, reading.options.columns, reading)
        self._settle_places()
        self._settle_loads()
        self._settle_doubts()
        for place in self.unknown:
            self._vet_unknown(place, types)

    def propose(self, title: str) -> list[Meaning]:
        heading = parse_heading(title)
        if by_type := self._by_type(heading):
            return by_type
        if listed := ORDERS.meanings(title):
            return listed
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
        return [Meaning("demand", key)] if key in units.LOAD_DIMENSIONS else []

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

    def _settle_places(self) -> None:
        has_degrees = self.find("lat") and self.find("lon")
        for column in self.all("position") if has_degrees or self.find("x") else ():
            self.assign(column.place, Meaning("id", trust=Trust.WEAK))
        for column in self.all("x", "y") if has_degrees else ():
            self.pass_through(column)
        # Length and width in German are also the names of the coordinates.
        for column in self.all("lat", "lon") if not has_degrees else ():
            if column.meaning.trust is not Trust.FIRM:
                self.pass_through(column)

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
        for column in loads:
            trust, of = column.meaning.trust, column.meaning.of
            if column.is_mapped or of in self._wanted:
                continue
            if is_mapped or (trust is Trust.WEAK and not of and self.all("demand")[1:]):
                self.pass_through(column)
            elif trust is Trust.USUAL and lacks_limits and not _is_stated(column):
                self.pass_through(
                    column,
                    "looks like a load, but limits nothing, as no capacity is given for it. "
                    f"If it should, add --capacity {of or ANY_LOAD}=N.",
                )
        self._settle_counted()

    def _settle_counted(self) -> None:
        """Crates or pallets may be what an unnamed capacity limits."""
        titles = {place: self.table.header[place] for place in self.unknown}
        keys = {place: known_load(parse_heading(title)) or "" for place, title in titles.items()}
        counted = [p for p, key in keys.items() if is_counted(key) and self.holds_figures(p)]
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
            self.reading.warn(
                f"there is no demand column, so {brief(titles[counted[0]])} was taken for the "
                f"load. If another column holds it, {mend}"
            )
        elif loads[0].meaning.trust is Trust.WEAK:
            self.warn(
                loads[0].place,
                f"was taken for the load. If {brief(titles[counted[0]])} holds it, {mend}",
            )

    def _settle_doubts(self) -> None:
        """Meanings that hang on other columns, or that a word in brackets overturns."""
        for column in [column for column in self.columns if not column.is_mapped]:
            name, heading = column.field.name, column.heading
            if name == "place" and not self.all("setup", "setup_by_type"):
                self.pass_through(column)
            elif name == "prize" and words.mentions(heading.remark, "rule"):
                self.pass_through(
                    column,
                    "is not used: a prize would make orders optional. For a price for lateness, "
                    'head it "late_cost (per hour)"; for a prize, '
                    f"add {self.option(name, column.place)}.",
                )
            elif (
                name in _TAKEN_FOR and column.meaning.trust is Trust.WEAK and self._is_bare(column)
            ):
                self.warn(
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

    def _is_bare(self, column: Column) -> bool:
        """Whether it has cells, and its heading names no unit or load. Min may be a minimum."""
        says_more = column.meaning.of or (column.heading.unit() and column.heading.key != "min")
        return bool(self.sample(column.place)) and not says_more

    def _vet_unknown(self, place: int, types: Collection[str]) -> None:
        """No column that may hold a rule passes through in silence, unless the user says so."""
        title, cells = self.table.header[place], self.sample(place)
        if role_of(title) not in ("", "driver") or ORDERS.meanings(title):
            return
        rest = parse_heading(title).after_removing("pickup_of")
        if rest and any(meaning.name in AXES for meaning in ORDERS.meanings(" ".join(rest.stem))):
            self.refuse(
                place,
                "each row is one stop. Give a pickup and its delivery a row each, with the "
                "columns shipment (one id for both) and type (pickup or delivery).",
            )
        elif (meant := ORDERS.misspelt(title)) and self._vet_slip(place, meant):
            return
        elif self.holds_times(place):
            self.warn_of_times(place)
        elif words.mentions(title, "rule") and self.holds_figures(place):
            self.warn(
                place,
                "may hold a rule, but is not used. Say what it means with --column NAME=HEADING, "
                f"or add {self.option('keep', place)}.",
            )
        elif cells and set(cells) <= set(types):
            mend = self.option("fixed_vehicle", place)
            self.warn(place, f"names vehicles, but binds none. If it should, add {mend}.")

    def _vet_slip(self, place: int, meant: str) -> bool:
        is_load = meant in units.LOAD_DIMENSIONS
        exists = self.find("demand", meant) if is_load else self.all(meant)
        if not exists:
            mend = self.option(meant, place)
            self.refuse(place, f"did you mean {meant}? Rename it, or add {mend}.")
        elif (is_load or ORDERS.fields[meant].kind is not Kind.TEXT) and self.holds_figures(place):
            self.refuse(place, f"it looks like a second {meant} column, and only one can count.")
        else:
            return False
        return True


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
