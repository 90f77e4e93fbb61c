"""Makes two rows of one that holds both a pickup and its drop-off."""

from dataclasses import replace

from acofast.sheets import locating
from acofast.sheets.columns import places
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Meaning, role_of
from acofast.sheets.values import words

# The pickup has none of these, unless the row gives it its own.
_OF_THE_DELIVERY = (
    *(*places.PLACE, "place", "unlocated", "pickup", "prize"),
    *("ready", "due", "windows", "opening_hours", "late_cost", "max_late"),
)


def split(sheet: Sheet, kind: Column | None) -> Column | None:
    """The delivery keeps the row's id, which also names the shipment. Returns the types' column."""
    layout = sheet.layout
    if not layout.all(*places.PLACE, end="pickup"):
        return kind
    if sheet.label is None:
        sheet.label = layout.derive(Meaning("id"), [str(n) for n in range(sheet.size)])
    kind = kind or layout.derive(Meaning("type"), sheet.cells(None))
    own = [column for column in layout.columns if column.meaning.end == "pickup"]
    for column in own:
        if not layout.find(column.field.name, column.meaning.of):
            layout.derive(replace(column.meaning, end=""), sheet.cells(None), column.title)
    shipment = layout.find("shipment") or layout.derive(Meaning("shipment"), sheet.cells(None))

    ids, types = sheet.cells(sheet.label), sheet.cells(kind)
    has_pickup, has_delivery = (_is_placed(sheet, end) for end in ("pickup", ""))
    is_depot = [any(words.says(c, "depot") for c in row) for row in zip(ids, types, strict=True)]
    # Each new row: the old one that it comes from, and whether it is the pickup.
    rows: list[tuple[int, bool]] = []
    for row in range(sheet.size):
        if has_pickup[row] and not (is_depot[row] and has_delivery[row]):
            rows.append((row, True))
        if has_delivery[row] or not has_pickup[row]:
            rows.append((row, False))
    paired = {row for row, collects in rows if collects and has_delivery[row]}
    layout.take([row for row, _ in rows])

    columns = list(sheet.table.columns)
    for place, (collected, delivered) in _by_end(sheet, own).items():
        # A row that is only a pickup keeps all that it says.
        columns[place] = [
            first if collects and (first or row in paired) else second
            for (row, collects), first, second in zip(rows, collected, delivered, strict=True)
        ]
    names = columns[sheet.label.place] = list(columns[sheet.label.place])
    for index, (row, collects) in enumerate(rows):
        if row in paired:
            columns[shipment.place][index] = ids[row]
            names[index] = f"{ids[row]} pickup" if collects else ids[row]
        if row in paired or (collects and not is_depot[row]):
            columns[kind.place][index] = "pickup" if collects else "delivery"
    layout.table = replace(sheet.table, columns=columns)
    titles = {t.place: c.title for c in own if (t := layout.find(c.field.name, c.meaning.of))}
    sheet.moved = {
        name: titles for name, (_, collects) in zip(names, rows, strict=True) if collects
    }
    for column in own:
        layout.spend(column)
    return kind


def _is_placed(sheet: Sheet, end: str) -> list[bool]:
    columns = [*locating.axes(sheet.layout, end), *sheet.layout.all("unlocated", end=end)]
    return list(map(any, zip(sheet.cells(None), *map(sheet.cells, columns), strict=True)))


def _by_end(sheet: Sheet, own: list[Column]) -> dict[int, tuple[list[str], list[str]]]:
    """For each column in which the two ends differ, the cells of a pickup and of a delivery."""
    layout, blank, cells = sheet.layout, sheet.cells(None), sheet.table.column
    found = {c.place: (blank, cells(c.place)) for c in layout.all(*_OF_THE_DELIVERY)}
    for title, place in layout.texts().items():
        if words.mentions(title, "pickup_end"):
            found[place] = cells(place), blank
        elif role_of(title) in ("address", "phone") or words.mentions(title, "near"):
            found[place] = blank, cells(place)
    for column in reversed(own):
        if target := layout.find(column.field.name, column.meaning.of):
            found[target.place] = cells(column.place), cells(target.place)
    return found
