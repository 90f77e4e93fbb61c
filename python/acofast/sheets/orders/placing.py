"""Which columns of the order sheet give its places."""

from dataclasses import replace

from acofast.files.faults import some
from acofast.sheets import locating
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.places import COORDINATES
from acofast.sheets.columns.vocabulary import ORDERS, Meaning, Trust
from acofast.sheets.table.grid import filled
from acofast.sheets.values import numbers, words


def settle(layout: Layout) -> None:
    _settle_loose(layout)
    _settle_coordinates(layout)
    _settle_ends(layout)
    _settle_ready(layout)
    if not layout.all(*COORDINATES):
        _settle_address(layout)


def require_places(layout: Layout) -> None:
    """Stop unless coordinates, addresses that can be looked up, or matrices give the places."""
    table, reading = layout.table, layout.reading
    given = sorted(column.field.name for column in layout.all(*COORDINATES))
    has_address = not given and (
        locating.has_address(layout) or locating.has_address(layout, "pickup")
    )
    if given in (["x", "y"], ["lat", "lon"], ["position"]) or (
        has_address and locating.can_look_up(reading)
    ):
        return
    if not given and (reading.options.has_matrix or layout.all(*COORDINATES, end="pickup")):
        return
    layout.put_on_record()
    source = table.source + f", worksheet {table.tab}," * bool(table.other_tabs)
    if has_address:
        reading.refuse(
            f"{source} has addresses, but no coordinates. To look them up, "
            f"{locating.SOURCE_NEEDED}. Or add the columns lat and lon."
        )
    else:
        reading.refuse(
            f"{source} needs the columns x and y, or lat and lon, or an address; its headings are "
            f"{some(filled(table.header)) or 'none'}. Add a row of headings, name yours with "
            "--column lat=HEADING --column lon=HEADING or --column address=HEADING, or give road "
            "matrices with --distances."
        )
    reading.faults.raise_any()


def _settle_loose(layout: Layout) -> None:
    """A heading that only holds a word for a coordinate counts where no other gives the place."""
    found = layout.all(*COORDINATES)
    loose = [column for column in found if not (column.is_mapped or ORDERS.meanings(column.title))]
    listed = {column.field.name for column in found if column not in loose}
    is_placed = "position" in listed or {"x", "y"} <= listed or {"lat", "lon"} <= listed
    is_whole = locating.axes(layout) or layout.find("position")
    are_degrees = not layout.all("lat") and all(_holds_degrees(layout, c) for c in loose)
    for column in loose:
        if is_placed or not is_whole:
            layout.disown(column)
        elif are_degrees and (name := {"x": "lon", "y": "lat"}.get(column.field.name)):
            layout.assign(column.place, Meaning(name))
            mend = f"If it is not, add {layout.option(column.field.name, column.place)}."
            layout.doubt(column.place, f"was taken for {name}, in degrees. {mend}")


def _holds_degrees(layout: Layout, column: Column) -> bool:
    """Degrees have decimals, and those of one day's stops lie close together."""
    found = [numbers.loosely(cell) for cell in layout.sample(column.place)] or [0]
    is_fine = any(round(value, 1) != value for value in found)
    return is_fine and max(map(abs, found)) <= 180 and max(found) - min(found) < 5


def _settle_coordinates(layout: Layout) -> None:
    has_degrees = layout.find("lat") and layout.find("lon")
    for column in layout.all("position") if has_degrees or layout.find("x") else ():
        layout.assign(column.place, Meaning("id", trust=Trust.WEAK))
    for column in layout.all("x", "y") if has_degrees else ():
        layout.pass_through(column)
    # Length and width in German are also the names of the coordinates.
    for column in layout.all("lat", "lon") if not has_degrees else ():
        if column.meaning.trust is not Trust.FIRM:
            layout.pass_through(column)


def _settle_ends(layout: Layout) -> None:
    """A pickup's columns count if it has a place, and a billing address if there is no other."""
    has_own = bool(layout.all(*COORDINATES))
    has_pickup = locating.axes(layout, "pickup") or layout.all("position", end="pickup")
    is_addressed = locating.has_address(layout, "pickup") and not layout.reading.options.has_matrix
    counts = {
        "pickup": bool(has_pickup)
        or (is_addressed and (not has_own or locating.can_look_up(layout.reading)))
    }
    counts["billing"] = not (counts["pickup"] or has_own or locating.has_address(layout))
    for column in [column for column in layout.columns if column.meaning.end]:
        if column.meaning.end == "billing" and counts["billing"]:
            layout.assign(column.place, replace(column.meaning, end=""))
        elif (
            column.meaning.end == "pickup"
            and column.field.name == "address"
            and not counts["pickup"]
        ):
            mend = f"If goods are collected there, {locating.SOURCE_NEEDED}."
            layout.pass_through(column, f"is not used. {mend}" * bool(layout.sample(column.place)))
        elif not counts[column.meaning.end]:
            layout.disown(column)


def _settle_ready(layout: Layout) -> None:
    """Where a row has two ends, it is the goods that are ready, at the pickup."""
    has_pickup = any(column.meaning.end for column in layout.columns)
    if has_pickup and not layout.all("ready", "windows", end="pickup"):
        for column in layout.all("ready"):
            if column.heading.stem[:1] == ("ready",) and not column.is_mapped:
                layout.assign(column.place, replace(column.meaning, end="pickup"))


def _settle_address(layout: Layout) -> None:
    """A column No that follows the street is the house's, and Location may be the address."""
    after_street = [column.place + 1 for column in layout.all("street", "address")]
    for column in layout.all("id"):
        is_location = any(meaning.name == "position" for meaning in ORDERS.meanings(column.title))
        if (
            column.place in after_street
            and words.says(column.title, "number")
            and column.heading.key not in ("id", "ref")
        ):
            layout.assign(column.place, Meaning("house_number"))
        elif is_location and not after_street and locating.can_look_up(layout.reading):
            layout.assign(column.place, Meaning("address"))
