"""Gives each place its towns and a postcode, which most houses and all streets lack in a map."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from acofast.addresses.gazetteer import METRES_PER_DEGREE, Place
from acofast.addresses.match import Point

# A place takes the nearest settlement of each group, if that is within so many metres.
_REACH = {
    ("city", "town", "village"): 5_000,
    ("city",): 15_000,
    ("suburb", "hamlet", "quarter"): 2_000,
}
SETTLEMENTS = frozenset(kind for group in _REACH for kind in group)
_POSTCODE_REACH = 1_000
# The `admin_level` of municipalities in most countries.
_MUNICIPALITY = 8
_BATCH = 100_000


class Boundary(NamedTuple):
    name: str
    level: int
    outline: list[Point]
    holes: list[list[Point]]


class Towns:
    """A map has a town as a boundary, or as one point, which is a settlement here, or as both."""

    def __init__(self) -> None:
        self.boundaries: list[Boundary] = []
        self.settlements: dict[str, list[Place]] = defaultdict(list)

    def completed(self, places: Sequence[Place]) -> Iterator[Place]:
        """A place's own town comes first, then its boundaries, and then the settlements near it."""
        self.boundaries.sort(key=lambda boundary: abs(boundary.level - _MUNICIPALITY))
        self._areas = shapely.STRtree(
            [shapely.Polygon(b.outline, b.holes) for b in self.boundaries]
        )
        groups = [
            _Nearest(self._unbounded([p for k in group for p in self.settlements[k]]), reach)
            for group, reach in _REACH.items()
        ]
        coded = _Nearest([place for place in places if place.postcode], _POSTCODE_REACH)
        shared: dict[tuple[str, ...], tuple[str, ...]] = {}
        for start in range(0, len(places), _BATCH):
            batch = places[start : start + _BATCH]
            nearest = zip(*(group.to(batch) for group in groups), strict=True)
            found = zip(batch, self._around(batch), nearest, coded.to(batch), strict=True)
            for place, around, near, neighbour in found:
                # A house that names one of these settlements does not belong to another.
                settlements = (
                    settlement.town
                    for group, settlement in zip(groups, near, strict=True)
                    if settlement and group.names.isdisjoint(place.towns)
                )
                towns = tuple(dict.fromkeys([*place.towns, *around, *settlements]))
                postcode = place.postcode or (neighbour.postcode if neighbour else "")
                yield place._replace(towns=shared.setdefault(towns, towns), postcode=postcode)

    def _around(self, places: Sequence[Place]) -> list[list[str]]:
        """For each place, the names of the boundaries that it lies in."""
        names: list[list[str]] = [[] for _ in places]
        points = shapely.STRtree(shapely.points(_coordinates(places)))
        for area, place in points.query(self._areas.geometries, "contains").T.tolist():
            names[place].append(self.boundaries[area].name)
        return names

    def _unbounded(self, settlements: list[Place]) -> list[Place]:
        """Where a town has a boundary, nearness to its point says nothing more."""
        pairs = zip(settlements, self._around(settlements), strict=True)
        return [settlement for settlement, around in pairs if settlement.town not in around]


class _Nearest:
    def __init__(self, places: Sequence[Place], metres: float) -> None:
        self.names = {place.town for place in places}
        self._places, self._degrees = places, metres / METRES_PER_DEGREE
        self._scale = 1, math.cos(math.radians(places[len(places) // 2].lat if places else 0))
        self._tree = shapely.STRtree(self._points(places))

    def to(self, places: Sequence[Place]) -> list[Place | None]:
        """For each, the nearest within reach."""
        pairs = self._tree.query_nearest(self._points(places), self._degrees, all_matches=False)
        nearest = {asked: self._places[found] for asked, found in pairs.T.tolist()}
        return [nearest.get(asked) for asked in range(len(places))]

    def _points(self, places: Sequence[Place]) -> Any:
        return shapely.points(_coordinates(places) * self._scale)


def _coordinates(places: Sequence[Place]) -> Any:
    return np.array([place.point for place in places]).reshape(-1, 2)
