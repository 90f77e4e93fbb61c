"""Where a house number lies on one street, and how to tell streets of one name apart."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from acofast.addresses import numbers, spelling
from acofast.addresses.gazetteer import METRES_PER_DEGREE, Place
from acofast.addresses.match import Quality

# Places of one name and town are one street while squares of this many metres link them.
_SQUARE = 500
# A number is interpolated between neighbours that are at most so many metres apart.
_WIDEST_GAP = 300


class Estimate(NamedTuple):
    place: Place
    quality: Quality
    doubt: str


class Street:
    """The houses and points of one street in one town."""

    def __init__(self, places: Sequence[Place]) -> None:
        self._places = places
        self._houses = [(n, place) for place in places for n in numbers.listed(place.number)]

    @cached_property
    def middle(self) -> Place:
        return central(self._places)._replace(number="")

    def reaches(self, place: Place, metres: float) -> bool:
        return any(place.metres_to(own) <= metres for own in self._places)

    def houses(self, number: str) -> list[Place]:
        """All that the map has under this number, such as a building and each shop in it."""
        same = [place for own, place in self._houses if own == number]
        found = same or [place for own, place in self._houses if numbers.includes(own, number)]
        return [place for place in found if not place.interpolated] or found

    def estimate(self, number: str) -> Estimate:
        """For a number that the map lacks."""
        if not number:
            return Estimate(self.middle, "street only", "it has no house number")
        wanted, lacking = numbers.value(number), f"the map has no number {number}"
        valued = [(numbers.value(own), place) for own, place in self._houses]
        if alike := [place for value, place in valued if value == wanted]:
            return Estimate(central(alike), "interpolated", lacking)
        side = [(value, place) for value, place in valued if value % 2 == wanted % 2]
        below = max((house for house in side if house[0] < wanted), default=None)
        above = min((house for house in side if house[0] > wanted), default=None)
        if below and above and below[1].metres_to(above[1]) <= _WIDEST_GAP:
            share = (wanted - below[0]) / (above[0] - below[0])
            lat, lon = (
                a + share * (b - a) for a, b in zip(below[1].point, above[1].point, strict=True)
            )
            place = below[1]._replace(number=number, lat=lat, lon=lon)
            return Estimate(place, "interpolated", lacking)
        _, nearest = min(valued, key=lambda house: abs(house[0] - wanted), default=(0, self.middle))
        return Estimate(nearest, "street only", lacking)


def central(places: Sequence[Place]) -> Place:
    """The place that is nearest to the mean of all."""
    lat, lon = (sum(axis) / len(places) for axis in zip(*(p.point for p in places), strict=True))
    return min(places, key=Place("", "", lat, lon).metres_to)


def streets_among(places: Iterable[Place], *, by_town: bool) -> list[Street]:
    """With `by_town`, a road that runs through several towns is a street in each."""
    squares = defaultdict(list)
    for place in places:
        north = place.lat * METRES_PER_DEGREE / _SQUARE
        # Rounding keeps the squares' columns straight.
        east = place.lon * METRES_PER_DEGREE / _SQUARE * math.cos(math.radians(round(place.lat)))
        town = place.town * by_town
        squares[spelling.identity(place.street), town, int(north), int(east)].append(place)
    streets = []
    while squares:
        waiting = [next(iter(squares))]
        linked = squares.pop(waiting[0])
        for name, town, row, column in waiting:
            for down, across in itertools.product((-1, 0, 1), repeat=2):
                if (square := (name, town, row + down, column + across)) in squares:
                    linked += squares.pop(square)
                    waiting.append(square)
        streets.append(Street(linked))
    return streets
