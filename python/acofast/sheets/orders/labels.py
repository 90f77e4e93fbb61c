"""The columns that say what each row of the order sheet is called, and of which type it is."""

from collections.abc import Sequence

from acofast.files.faults import brief
from acofast.sheets.columns import contents, unused
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.places import COORDINATES
from acofast.sheets.columns.vocabulary import ORDERS, Meaning, Trust
from acofast.sheets.orders import lines
from acofast.sheets.table.joining import borrowed
from acofast.sheets.values import words

# Of the unknown words in one column, so many are named.
_MOST_WORDS = 5


def choose_id(layout: Layout) -> tuple[Column | None, list[Column]]:
    """The column of ids, and all that might have been it."""
    table, found = layout.table, layout.all("id")
    candidates = [column for column in found if column.is_mapped or any(table.column(column.place))]
    candidates.sort(key=lambda column: column.place in borrowed(table))
    best = candidates[0] if candidates else None
    if best and best.heading.key != "id" and not best.is_mapped:
        # Two customers may have one name, but two orders may not have one number.
        is_name = words.mentions(best.title, "customer") and not layout.all("item")
        fallback = best if best.meaning.trust is Trust.FIRM and not is_name else None
        best = next((column for column in candidates if _tells_apart(layout, column)), fallback)
    if (number := lines.order_number(layout)) and _is_better(layout, number, best):
        best = number
    for column in found:
        if column is not best:
            layout.pass_through(column)
    return best, candidates


def _tells_apart(layout: Layout, column: Column) -> bool:
    cells = layout.table.column(column.place)
    return cells.count("") < 2 and len(set(cells)) == len(cells)


def _is_better(layout: Layout, number: Column, best: Column | None) -> bool:
    """Whether the order's `number` serves better than the likeliest column of ids."""
    if best is number or (best and best.is_mapped):
        return False
    if layout.all("item"):
        is_sound = best and _tells_apart(layout, best)
        is_own = best and is_sound and (best.heading.key == "id" or _tells_apart(layout, number))
        if not is_own or layout.sample(number.place)[-1].startswith("#"):
            return True
    if best is None or best.place in borrowed(layout.table):
        return lines.share_places(layout, number)
    if not layout.all(*COORDINATES) and not layout.reading.options.has_matrix:
        return words.mentions(best.title, "customer") and _tells_apart(layout, number)
    # English headings rank first, but Client is also French.
    is_foreign = not ORDERS.is_english(number.meaning) and not layout.reading.options.has_matrix
    return is_foreign and best.heading.key == "client" and _tells_apart(layout, number)


def choose_type(layout: Layout, known: unused.Known) -> Column | None:
    """The column of types, with its pickups called so."""

    def is_telling(column: Column) -> bool:
        has_depot = any(words.says(cell, "depot") for cell in layout.sample(column.place))
        return has_depot or bool(_pickup_marks(layout, column))

    types = layout.all("type")
    firm = (column for column in types if column.meaning.trust is Trust.FIRM)
    kind = next(filter(is_telling, types), next(firm, None))
    for column in types:
        if column is not kind:
            layout.disown(column)
    if kind is None:
        return None
    marks = _pickup_marks(layout, kind)
    _vet_words(
        layout, kind, [c for c in layout.sample(kind.place) if c not in marks], bool(marks), known
    )
    if all(words.says(mark, "pickup") for mark in marks):
        return kind
    layout.spend(kind, shown=True)
    cells = ["pickup" if cell in marks else cell for cell in layout.table.column(kind.place)]
    return layout.derive(Meaning("type"), cells, kind.title)


def _is_plain(cell: str) -> bool:
    return any(words.says(cell, name) for name in ("depot", "order", "delivery", "unloading"))


def _pickup_marks(layout: Layout, kind: Column) -> set[str]:
    """The cells of a column of types that mark a pickup."""
    cells = set(layout.table.column(kind.place)) - {""}
    if contents.are_flags(layout.sample(kind.place)):
        is_asked = words.mentions(kind.title, "pickup_of") or contents.asks_pickup(kind.heading)
        return {cell for cell in cells if is_asked and words.says(cell, "yes")}
    marks = {cell for cell in cells if words.says(cell, "pickup")}
    loading = {cell for cell in cells if words.says(cell, "loading")}
    others = {cell for cell in cells - marks - loading if not words.says(cell, "depot")}
    return marks | loading if others and all(map(_is_plain, others)) else marks


def _vet_words(
    layout: Layout, kind: Column, cells: Sequence[str], has_pickups: bool, known: unused.Known
) -> None:
    """A column that tells deliveries from pickups may hold no other word in silence."""
    strange = [cell for cell in cells if not (_is_plain(cell) or contents.are_flags([cell]))]
    if has_pickups or any(words.says(cell, "delivery") for cell in cells):
        for word in strange[:_MOST_WORDS]:
            problem = f"has the unknown type '{brief(word)}', which is planned as a delivery."
            layout.doubt(kind.place, f"{problem} For goods to collect, write pickup.", word)
    else:  # it may only sort the customers into shops and hotels
        unused.vet_cells(layout, kind.place, strange, known)
