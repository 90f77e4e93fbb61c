"""Reads a workbook with a tab for each driver, as `report.workbook` writes it."""

import dataclasses
import itertools
from collections.abc import Iterator

from acofast.formats.plans import listing
from acofast.formats.plans.stored import StoredPlan, vehicle_number
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.roster import Roster
from acofast.sheets.table.grid import Row
from acofast.sheets.table.reading import open_workbook

OVERVIEW, LEFT_OUT, CHANGES = "Overview", "Left out", "Changes"
# It stands in a first cell with its value beside it, as do the overview's terms.
VEHICLE = "Vehicle"


def parse(data: bytes, source: str, instance: Instance) -> StoredPlan | None:
    """None for a workbook that is one plain table, such as the CSV saved by a spreadsheet."""
    if (content := _tabs_and_terms(data, source)) is None:
        return None
    tabs, terms = content
    vehicles, notes = _vehicles(tabs, source, instance)
    entries = (e for title, label in vehicles.items() for e in _entries(title, tabs[title], label))
    plan = listing.to_plan(listing.assigned(entries, instance), terms, source, instance)
    return dataclasses.replace(plan, notes=(*notes, *plan.notes))


def entries_of(data: bytes, source: str) -> list[listing.Entry] | None:
    """The rows of all drivers' tabs, with no instance to hold them against."""
    if (content := _tabs_and_terms(data, source)) is None:
        return None
    tabs = ((title, rows) for title, rows in content[0].items() if _header_at(rows) is not None)
    return [
        e for title, rows in tabs for e in _entries(title, rows, _stated_vehicle(rows) or title)
    ]


def _tabs_and_terms(data: bytes, source: str) -> tuple[dict[str, list[Row]], dict[str, str]] | None:
    book = open_workbook(data, source)
    tabs = {title: list(book.grid(title).rows) for title in book.titles}
    # Below the terms stand the vehicles, and one may be named as a term is.
    overview = itertools.takewhile(lambda row: row[1][:1] != [VEHICLE], tabs.pop(OVERVIEW, []))
    terms = {name.lower(): value for name, value in _labelled(list(overview)).items()}
    tabs.pop(LEFT_OUT, None)
    if _header_at(tabs.get(CHANGES, [])) is None:
        tabs.pop(CHANGES, None)
    if "format" in terms:
        listing.require_version(terms["format"], source)
    elif not any(_stated_vehicle(rows) for rows in tabs.values() if _header_at(rows)):
        return None
    return tabs, terms


def titled_vehicle(instance: Instance, roster: Roster, title: str) -> str:
    """The label in a tab's title, if it is a vehicle's."""
    labels = title, title.removeprefix(f"{VEHICLE} ")
    return next((label for label in labels if vehicle_number(instance, roster, label)), "")


def _labelled(rows: list[Row]) -> dict[str, str]:
    return {cells[0]: cells[1] for _, cells in rows if len(cells) > 1 and cells[1]}


def _header_at(rows: list[Row]) -> int | None:
    for place, (_, cells) in enumerate(rows):
        if None not in (listing.column_of("id", cells), listing.column_of("stop", cells)):
            return place
    return None


def _stated_vehicle(rows: list[Row]) -> str:
    # The first, since the fleet sheet's own columns follow and one may have the same heading.
    return _labelled(rows[: _header_at(rows)][::-1]).get(VEHICLE, "")


def _vehicles(
    tabs: dict[str, list[Row]], source: str, instance: Instance
) -> tuple[dict[str, str], list[str]]:
    """Each driver's tab with its vehicle, and a note on each other tab."""
    roster, notes = Roster(instance), []
    labels: dict[str, str] = {}
    titles: dict[int | str, str] = {}
    for title, rows in tabs.items():
        titled = titled_vehicle(instance, roster, title)
        has_stops = _header_at(rows) is not None
        if not has_stops and titled and rows:
            raise InputError(
                f"{source}, tab {title!r}: the headings Stop and Order are gone. Put them back."
            )
        if not (label := has_stops and (_stated_vehicle(rows) or titled)):
            notes += [f"The tab {title!r} lists no vehicle's stops, and was not read."] * bool(rows)
            continue
        number = vehicle_number(instance, roster, label)
        if titled and vehicle_number(instance, roster, titled) != number:
            raise InputError(
                f"{source}: the tab {title!r} says {label!r:.40} beside {VEHICLE}. "
                "Change its name or that cell, so that they agree."
            )
        if (other := titles.setdefault(number or label, title)) != title:
            raise InputError(
                f"{source}: the tabs {other!r} and {title!r} are both for {label!r:.40}. "
                f"Delete one, or change its cell beside {VEHICLE}."
            )
        labels[title] = label
    return labels, notes


def _entries(title: str, rows: list[Row], vehicle: str) -> Iterator[listing.Entry]:
    (_, header), *body = itertools.islice(rows, _header_at(rows), None)
    places = [listing.column_of(name, header) for name in listing.Entry._fields[2:]]
    for number, cells in body:
        stop, order, *times = ("" if p is None or p >= len(cells) else cells[p] for p in places)
        # With neither, it is a remark, or what is left of a stop that was rubbed out.
        if stop or order:
            yield listing.Entry(f"tab {title!r}, row {number}", vehicle, stop, order, *times)
