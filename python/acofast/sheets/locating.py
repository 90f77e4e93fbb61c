"""Gives rows two columns of coordinates, from a column of positions or from their addresses."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from acofast.files.faults import brief
from acofast.sheets.columns import contents, places
from acofast.sheets.columns.matching import Column, Layout
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import ADDRESS, Meaning
from acofast.sheets.reading import Reading
from acofast.sheets.values import words

if TYPE_CHECKING:
    from acofast.addresses import Address, Match

SOURCE_NEEDED = "add --addresses with an OpenStreetMap extract or a geocoder's URL"
# Further matches that are not exact are only listed.
_MOST_DESCRIBED = 30


def can_look_up(reading: Reading) -> bool:
    return reading.options.addresses is not None or reading.options.address_book is not None


def look_up(addresses: Sequence["Address"], reading: Reading) -> list["Match"]:
    from acofast.addresses import locate

    options = reading.options
    return locate(addresses, source=options.addresses, book=options.address_book)


def axes(layout: Layout, end: str = "") -> list[Column]:
    """The columns lat and lon, or else x and y, or none."""
    for names in (("lat", "lon"), ("x", "y")):
        if len(found := [c for name in names for c in layout.all(name, end=end)]) == 2:
            return found
    return []


def has_address(layout: Layout, end: str = "") -> bool:
    return bool(layout.all("address", "street", end=end))


def locate(sheet: Sheet, end: str = "") -> dict[int, str]:
    """Fill in the coordinates of one `end`. Returns why, for each row that was not found."""
    layout, missing = sheet.layout, dict[int, str]()
    if both := layout.find("position", end=end):
        is_turned = places.axes(both.heading.words)[:1] in (("lon",), ("x",))
        pairs = sheet.parse(both, lambda cell: contents.position(cell, is_turned), ("", ""))
        layout.spend(both)
        layout.units[both.place] = "degrees, lon first" if is_turned else "degrees"
        for side, name in enumerate(("lat", "lon")):
            layout.derive(Meaning(name, end=end), [pair[side] for pair in pairs], both.title)
    found = axes(layout, end)
    is_plane = bool(found) and found[0].field.name == "x"
    rows = []
    if has_address(layout, end) and can_look_up(sheet.reading) and not is_plane:
        rows = [row for row, cell in enumerate(sheet.cells(next(iter(found), None))) if not cell]
    if addresses := _addresses(sheet, end, rows):
        found = found or [
            layout.derive(Meaning(n, end=end), sheet.cells(None)) for n in ("lat", "lon")
        ]
        matches = dict(
            zip(addresses, look_up(list(addresses.values()), sheet.reading), strict=True)
        )
        for side, column in enumerate(found):
            cells = list(sheet.cells(column))
            for row, match in matches.items():
                cells[row] = repr(float(match.point[side])) if match.point else ""
            layout.rewrite(column, cells)
        layout.units |= {column.place: "looked up" for column in layout.all(*ADDRESS, end=end)}
        _account_for(sheet, matches)
        missing = {row: match.describe() for row, match in matches.items() if not match.point}
    return missing


def _addresses(sheet: Sheet, end: str, rows: Sequence[int]) -> dict[int, "Address"]:
    """The address of each of these rows that has one."""
    if not rows:
        return {}
    from acofast.addresses import Address

    parts = {name: list(map(sheet.cells, sheet.layout.all(name, end=end))) for name in ADDRESS}
    found = {}
    for row in rows:
        cells = {
            n: [c[row].lstrip("'") for c in own if not words.is_blank(c[row])]
            for n, own in parts.items()
        }
        text, more, street, _, postcode, city, country = ("".join(c[:1]) for c in cells.values())
        line, number = street or text, "".join(cells["house_number"])
        address = Address(number=number, postcode=postcode, city=city, country=country)
        # The second line holds a flat or a floor, unless the first lacks the house or the town.
        has_house = number or any(map(str.isdigit, line))
        is_flat = words.mentions(" ".join(words.split(line)[:1]), "flat")
        if more and (is_flat or not (has_house and (postcode or city or "," in line))):
            line = f"{line}, {more}"
        if line:
            found[row] = replace(address, street=line) if number else replace(address, text=line)
    return found


def _account_for(sheet: Sheet, matches: dict[int, "Match"]) -> None:
    source, reading = sheet.table.source, sheet.reading
    inexact = [row for row, match in matches.items() if match.quality != "exact"]
    exact = len(matches) - len(inexact)
    reading.note(f"{source}: {exact:,} of {len(matches):,} addresses were found exactly.")
    if reading.options.addresses is not None:
        reading.note("Addresses: \N{COPYRIGHT SIGN} OpenStreetMap contributors.")

    def described(row: int) -> str:
        name = f" ({brief(sheet.cells(sheet.label)[row])})" if sheet.label else ""
        return f"{source}, row {sheet.table.numbers[row]}{name}: {matches[row].describe()}"

    respelt = [row for row, match in matches.items() if match.respelt and match.quality == "exact"]
    for row in respelt[:_MOST_DESCRIBED]:
        reading.note(described(row))
    for row in inexact[:_MOST_DESCRIBED]:
        reading.warn(described(row))
    if more := inexact[_MOST_DESCRIBED:]:
        reading.warn(f"{source}: more addresses were not found exactly: {sheet.names_of(more)}.")
