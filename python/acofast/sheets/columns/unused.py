"""The cells decide whether a column may pass unused, since no list of headings is complete.

Times, degrees, units, yes and no, known words and ids may hold a rule, so they draw a warning
that offers the option. Names, phone numbers, prices and notes stay quiet.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from acofast.files.faults import brief
from acofast.model.fields import Kind
from acofast.sheets.columns import contents, places
from acofast.sheets.columns.headings import parse_heading, without
from acofast.sheets.columns.matching import Layout
from acofast.sheets.columns.vocabulary import ORDERS, role_of
from acofast.sheets.values import quantities, units, weekdays, windows, words

# A column with more different words than this holds names, not choices.
_MOST_CHOICES = 5
# For each word list, the meaning that a column of its words is likely to have.
_MEANT_BY_WORDS = {
    "pickup": "type",
    "loading": "type",
    "off": "status",
    "priority_2": "priority",
    "priority_3": "priority",
    "rank": "",
    "first": "",
    "second": "",
}
# The kinds of field whose reader looks into a heading's brackets itself.
_MEASURED = (
    *(Kind.SPAN, Kind.SPANS_BY_TYPE, Kind.LENGTH, Kind.METRES, Kind.TONNES, Kind.LOAD),
    *(Kind.MONEY_PER_LENGTH, Kind.MONEY_PER_TIME),
)


@dataclass(frozen=True)
class Known:
    """What else the reading knows: ids, and the `twins` of the other sheet's unused headings."""

    orders: Sequence[str] = ()
    vehicles: Collection[str] = ()
    twins: Collection[str] = ()


def twin_key(title: str) -> str:
    """What two headings share if they speak of one thing, as Fridge and Chilled required do."""
    key = "".join(without(without(parse_heading(title).stem, "asking"), "filler"))
    skills = words.names("skills")
    return skills.get(words.key(title)) or skills.get(key, key)


def places_of(layout: Layout) -> list[int]:
    """The columns that have no meaning, and that nobody has asked to pass through."""
    found = sorted({*layout.unknown, *layout.unsuited} & set(layout.texts().values()))
    return [place for place in found if not _is_only_shown(layout.table.header[place])]


def _is_only_shown(title: str) -> bool:
    is_record = [meaning.name for meaning in ORDERS.meanings(title)[:1]] == ["text"]
    return is_record or role_of(title) not in ("", "driver") or words.mentions(title, "clerical")


def vet(layout: Layout, known: Known) -> None:
    """Warn of each unused column that may hold a rule, and of brackets that were not understood."""
    items = [column.place for column in layout.all("item") if not _is_only_shown(column.title)]
    for place in (*places_of(layout), *items):
        vet_cells(layout, place, layout.sample(place), known)
    for column in layout.columns:
        remark, name = column.heading.remark, column.field.name
        is_read = column.field.kind in (*_MEASURED, Kind.TEXT) or column.meaning.of
        # A heading such as "Window (start)" has its meaning from its brackets.
        stem = layout.vocabulary.meanings(" ".join(column.heading.stem))
        is_idle = remark and name in [meaning.name for meaning in stem[:1]]
        if is_idle and not (is_read or column.is_mapped or contents.counts_down(column.heading)):
            layout.doubt(
                column.place,
                f"was read as {name}, but '{brief(remark)}' in its brackets is not understood. "
                f"If that is right, add {layout.option(name, column.place)}.",
            )


def vet_cells(layout: Layout, place: int, cells: Sequence[str], known: Known) -> None:
    signs = _signs(layout, place, cells, known) if cells else iter(())
    if sign := next(signs, None):
        found, names = sign
        meant = [name for name in names.split() if name in layout.vocabulary.fields]
        offer = " or ".join(layout.option(name, place) for name in meant)
        offer = offer or f"{layout.option('NAME', place)}, where the manual lists a NAME that fits"
        mend = f"add {offer}; if not, {layout.option('keep', place)}"
        mend = mend if layout.table.header[place] else "give it a heading"
        layout.doubt(place, f"{found} but limits nothing. If it should, {mend}.")


def _signs(
    layout: Layout, place: int, cells: Sequence[str], known: Known
) -> Iterator[tuple[str, str]]:
    """What a column holds that may be a rule, and the meanings that it may have."""
    title = layout.table.header[place]
    heading, example = parse_heading(title), f"such as '{brief(cells[0])}'"
    if contents.share(cells, weekdays.are_hours) >= 0.5:
        yield "holds opening hours", "opening_hours"
    if contents.share(cells, windows.is_range) >= 0.5:
        yield "holds times", "windows shift"
    if contents.share(cells, windows.is_time) >= 0.5:
        yield "holds times", "ready due shift_start shift_end"
    if contents.share(cells, _is_position) >= 0.5:
        yield "holds coordinates", "position"
    is_figures = contents.share(cells, contents.is_figure) >= 0.5
    if contents.share(cells, _is_degrees) >= 0.5 or (is_figures and places.axes(heading.stem)):
        yield "holds degrees", "lat lon"
    if contents.are_flags(cells) and (len(cells) > 1 or not cells[0].isdigit()):
        if any(words.says(cell, "yes") for cell in cells):
            yield "holds yes and no", "skills"
        return
    if all(map(contents.unit_in, cells)) and max(map(len, cells)) > 1:
        yield "holds units", "unit"
    if is_figures and (measured := _dimension(title, cells[0])):
        yield (
            f"holds amounts of {measured}",
            {"time": "service", "length": ""}.get(measured, "demand"),
        )
    if all(_is_vehicle(cell, known.vehicles) for cell in cells):
        yield "names vehicles", "fixed_vehicle"
    if _names_orders(layout.table.column(place), cells, known.orders):
        yield "names other rows", ""
    if cells[1:] and words.mentions(title, "depot") and layout.role == "orders":
        yield "names depots", ""
    if twin_key(title) in known.twins and not is_figures and not role_of(title):
        yield "has a twin in the fleet sheet", "skills"
    if len(cells) <= _MOST_CHOICES:
        yield from (sign for cell in cells for sign in _known_words(cell))
    if is_figures and (
        words.mentions(title, "rule") or words.key(title) in words.names("weekdays")
    ):
        yield f"may hold a rule, {example},", ""


def _known_words(cell: str) -> Iterator[tuple[str, str]]:
    found = f"holds words such as '{brief(cell)}'"
    for word in contents.names(cell):
        if words.key(word) in words.names("skills"):
            yield found, "skills"
        if len(word) > 2 and (days := weekdays.named_in(word))[0] and not days[1]:
            yield found, ""
        for name, meant in _MEANT_BY_WORDS.items():
            if len(word) > 1 and words.says(word, name) and not words.says(word, "yes"):
                yield found, meant


def _is_degrees(cell: str) -> bool:
    return bool(re.fullmatch(r"-?(1[0-7]\d|\d\d?)([.,]\d{4,}|°.+)", cell))


def _is_position(cell: str) -> bool:
    return bool(re.search(r"[.,]\d\d.*[.,]\d\d", cell)) and contents.is_position(cell)


def _dimension(title: str, cell: str) -> str:
    """That of the unit which a heading or a cell names. Money limits nothing."""
    stated = [*parse_heading(title).stated_units(), "".join(quantities.unit_text(cell)[1])]
    found = [unit.dimension for word in stated if (unit := units.called(word))]
    return found[0] if found and "money" not in found else ""


def _is_vehicle(cell: str, vehicles: Collection[str]) -> bool:
    """Van 2 is also the second vehicle of the type Van."""
    return cell in vehicles or re.sub(r" \d+$", "", cell) in vehicles


def _names_orders(column: Sequence[str], cells: Sequence[str], ids: Sequence[str]) -> bool:
    """Small numbers are ids too, so they prove nothing."""
    if any(cell.isdigit() and len(cell) < 3 for cell in cells) or cells[0] not in ids:
        return False
    return set(ids).issuperset(cells) and any(
        c not in ("", own) for c, own in zip(column, ids, strict=True)
    )
