"""Reads houses, streets and the names of towns from an OpenStreetMap extract."""

import itertools
import math
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter, TagFilter

from acofast.addresses.gazetteer import Place, metres_between
from acofast.addresses.match import Point
from acofast.addresses.towns import SETTLEMENTS, Boundary, Towns

_ALIAS = re.compile(r"(?:name|addr:street):[a-z]{2,3}|(?:alt|official|short)_name")
_TOWN_TAGS = ("addr:city", "addr:town", "addr:village", "addr:suburb", "addr:hamlet")
_NOT_STREETS = frozenset({"bus_stop", "platform", "proposed", "razed", "abandoned"})
# Boundaries of a lower `admin_level` are countries, states and counties.
_FIRST_TOWN_LEVEL = 7
_STEPS = {"odd": 2, "even": 2, "all": 1}
_LONGEST_INTERPOLATION = 1000
# A street is kept as points about this many metres apart.
_SPACING = 100


class Extract:
    """`places` have only the towns that their own tags name. `aliases` are by name."""

    def __init__(self, path: Path) -> None:
        self.places: list[Place] = []
        self.towns, self.regions = Towns(), set[str]()
        self.aliases: dict[str, set[str]] = defaultdict(set)
        self._streets: dict[tuple[str, int], str] = {}
        self._line_ends: dict[int, Place | None] = {}
        self._look_ahead(path)
        wanted = KeyFilter("addr:housenumber", "addr:interpolation", "name")
        areas = KeyFilter("addr:housenumber", "admin_level")
        readers = {"n": self._node, "w": self._way, "a": self._area}
        for item in osmium.FileProcessor(path).with_areas(areas).with_filter(wanted):
            if read := readers.get(item.type_str()):
                read(item)

    def _look_ahead(self, path: Path) -> None:
        """A file lists nodes before the ways and relations that say what is needed of them."""
        lines = osmium.FileProcessor(path, osmium.osm.WAY)
        for line in lines.with_filter(KeyFilter("addr:interpolation")):
            self._line_ends.update(dict.fromkeys(node.ref for node in _any(line).nodes))
        relations = osmium.FileProcessor(path, osmium.osm.RELATION)
        for relation in relations.with_filter(TagFilter(("type", "associatedStreet"))):
            if name := relation.tags.get("name"):
                self._streets.update({(m.type, m.ref): name for m in _any(relation).members})

    def _node(self, node: Any) -> None:
        tags = node.tags
        if not node.location.valid():
            return
        if "addr:housenumber" in tags:
            house = self._house(tags, ("n", node.id), node.lat, node.lon)
            if node.id in self._line_ends:
                self._line_ends[node.id] = house
        if tags.get("place") in SETTLEMENTS and "name" in tags:
            self.towns.settlements[tags["place"]].append(
                Place("", "", node.lat, node.lon, towns=(self._named(tags),))
            )

    def _way(self, way: Any) -> None:
        tags = way.tags
        is_street = (
            tags.get("highway") not in {None, *_NOT_STREETS} or tags.get("place") == "square"
        )
        if "addr:housenumber" in tags and (points := _points(way.nodes)):
            self._house(tags, ("w", way.id), *_middle(points))
        if is_street and "name" in tags and (points := _points(way.nodes)):
            name = self._named(tags)
            self.places += (Place(name, "", *point) for point in _spaced(points))
        if rule := tags.get("addr:interpolation"):
            self.places += self._interpolated(way, rule)

    def _area(self, area: Any) -> None:
        tags = area.tags
        outers = list(area.outer_rings())
        if "addr:housenumber" in tags and outers and not area.from_way():
            self._house(tags, ("r", area.orig_id()), *_middle(_points(outers[0])))
        level = tags.get("admin_level", "")
        if tags.get("boundary") == "administrative" and level.isdecimal() and "name" in tags:
            if int(level) < _FIRST_TOWN_LEVEL:
                self.regions.add(self._named(tags))
                return
            for outer in outers:
                holes = [_points(inner) for inner in area.inner_rings(outer)]
                boundary = Boundary(self._named(tags), int(level), _points(outer), holes)
                self.towns.boundaries.append(boundary)

    def _house(self, tags: Any, member: tuple[str, int], lat: float, lon: float) -> Place:
        """Where houses are numbered by village, `addr:place` stands for the street."""
        street = tags.get("addr:street") or tags.get("addr:place") or self._streets.get(member, "")
        # Some mappers put a building's name before the street's.
        street = sys.intern(street.rpartition(",")[2].strip())
        towns = tuple(sys.intern(tags[key]) for key in _TOWN_TAGS if key in tags)
        postcode = sys.intern(tags.get("addr:postcode", ""))
        house = Place(street, tags["addr:housenumber"], lat, lon, postcode, towns)
        if street:
            self.places.append(house)
        return house

    def _named(self, tags: Any) -> str:
        name = sys.intern(tags["name"])
        for key, value in tags:
            if _ALIAS.fullmatch(key):
                self.aliases[name].update(value.split(";"))
        return name

    def _interpolated(self, way: Any, rule: str) -> Iterator[Place]:
        """The houses between each two numbered nodes of an interpolation line."""
        step = _STEPS.get(rule) or (int(rule) if rule.isdecimal() else 0)
        nodes = [node for node in way.nodes if node.location.valid()]
        path = _points(nodes)
        houses = ((k, self._line_ends.get(node.ref)) for k, node in enumerate(nodes))
        ends = [(k, house) for k, house in houses if house and house.number.isdecimal()]
        for (start, first), (end, last) in itertools.pairwise(ends):
            street = first.street or way.tags.get("addr:street")
            begins, span = int(first.number), int(last.number) - int(first.number)
            if step and street and abs(span) <= _LONGEST_INTERPOLATION:
                offsets = range(step, abs(span), step)
                points = _along(path[start : end + 1], [offset / abs(span) for offset in offsets])
                for offset, (lat, lon) in zip(offsets, points, strict=True):
                    number = str(begins + (offset if span > 0 else -offset))
                    yield Place(street, number, lat, lon, first.postcode, first.towns, True)


def _any(item: object) -> Any:
    """The reader's types do not know which kind of object it was asked for."""
    return item


def _points(nodes: Any) -> list[Point]:
    """An extract may lack the nodes beyond its border."""
    locations = (node.location for node in nodes)
    return [(at.lat, at.lon) for at in locations if at.valid()]


def _middle(points: list[Point]) -> Point:
    lats, lons = zip(*points, strict=True)
    return (min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2


def _spaced(path: list[Point]) -> list[Point]:
    count = math.ceil(_travelled(path)[-1] / _SPACING)
    return _along(path, [(k + 0.5) / count for k in range(count)])


def _along(path: list[Point], shares: list[float]) -> list[Point]:
    """The points at these shares of a path's length."""
    metres = _travelled(path)
    wanted = np.multiply(shares, metres[-1])
    lats, lons = (np.interp(wanted, metres, axis).round(7) for axis in zip(*path, strict=True))
    return list(zip(lats.tolist(), lons.tolist(), strict=True))


def _travelled(path: list[Point]) -> list[float]:
    legs = itertools.starmap(metres_between, itertools.pairwise(path))
    return list(itertools.accumulate(legs, initial=0.0))
