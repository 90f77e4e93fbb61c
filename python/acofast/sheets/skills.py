"""Gives the orders and the fleet one column of skills each, from lists and from yes and no."""

from collections.abc import Callable, Collection

from acofast.sheets.columns import contents, unused
from acofast.sheets.columns.headings import parse_heading, without
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Meaning, Trust
from acofast.sheets.values import words


class _Columns:
    """A sheet's `lists` of skills, and its `flags`: the places of yes and no, by their skill."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, layout = sheet, sheet.layout
        stated = {column.place: column for column in layout.all("skills")}
        self.flags = {
            place: unused.twin_key(sheet.table.header[place])
            for place in (*stated, *unused.places_of(layout))
            if contents.are_flags(layout.sample(place))
            and not _holds_codes(stated.get(place), sheet)
        }
        self.lists = [column for place, column in stated.items() if place not in self.flags]
        self.stated = stated.keys() & self.flags.keys()

    @property
    def listed(self) -> set[str]:
        cells = {cell for column in self.lists for cell in self.sheet.cells(column)}
        return {name for cell in cells for name in contents.names(cell)}

    def drop_everyday(self, unless: Collection[str]) -> None:
        """An everyday heading such as Types counts only if the other sheet has skills too."""
        for column in [c for c in self.lists if c.meaning.trust is Trust.WEAK and not unless]:
            self.lists.remove(column)
            self.sheet.layout.disown(column)

    def merge(
        self, flags: dict[int, Collection[str]], is_wanted: Callable[[str], bool] = bool
    ) -> None:
        """Replace the lists, and the `flags` that stand for these names, by one column."""
        sheet, layout = self.sheet, self.sheet.layout
        if not flags and not self.lists[1:] and all(map(is_wanted, self.listed)):
            return
        parts = [sheet.parse(column, contents.names, frozenset[str]()) for column in self.lists]
        for place, names in flags.items():
            column = layout.assign(place, Meaning("skills"))
            said = sheet.parse(column, lambda c: not words.is_blank(c) and contents.flag(c), False)
            parts.append([frozenset(names if is_on else ()) for is_on in said])
        for column in layout.all("skills"):
            layout.spend(column, shown=column.place in flags)
        rows = (set[str]().union(*row) for row in zip(*parts, strict=True))
        layout.derive(Meaning("skills"), [", ".join(sorted(filter(is_wanted, r))) for r in rows])


def _holds_codes(column: Column | None, sheet: Sheet) -> bool:
    """Under Skills, 1 is the name of a skill."""
    meanings = sheet.layout.propose(column.title) if column else []
    return any(meaning.name == "skills" for meaning in meanings)


def share(orders: Sheet, fleet: Sheet | None) -> None:
    """A column of yes and no is a skill if the other sheet has the same, or lists its name."""
    needs, offers = _Columns(orders), _Columns(fleet) if fleet else None
    offered = offers.listed if offers else set()
    ticked = set(offers.flags.values()) if offers else set()
    needs.drop_everyday(unless=offered or ticked)
    by_key = {unused.twin_key(name): name for name in sorted(offered)}
    flags: dict[int, Collection[str]] = {
        place: [by_key.get(key) or _name(orders.table.header[place])]
        for place, key in needs.flags.items()
        if key in by_key or key in ticked or place in needs.stated
    }
    needed = needs.listed.union(*flags.values())
    needs.merge(flags, lambda name: name in offered or not words.says(name, "no_skill"))
    if fleet:
        offer(fleet, needed)


def offer(fleet: Sheet, needed: Collection[str]) -> None:
    """Give the vehicles their skills, by the names under which they are `needed`."""
    offers, flags = _Columns(fleet), dict[int, Collection[str]]()
    offers.drop_everyday(unless=needed)
    for place, key in offers.flags.items():
        names = [name for name in needed if unused.twin_key(name) == key]
        if names or place in offers.stated:
            flags[place] = names or [_name(fleet.table.header[place])]
    offers.merge(flags)


def _name(title: str) -> str:
    stem = parse_heading(title).stem
    return " ".join(without(without(stem, "asking"), "filler") or stem)
