"""The places that an address is matched against, whether an extract or a geocoder gave them."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from acofast.addresses import spelling
from acofast.addresses.match import Point

METRES_PER_DEGREE = 111_195
# In a shorter name, one wrong letter makes another name.
_SHORTEST_RESPELT = 4
_LEAST_LIKENESS = 75


class Place(NamedTuple):
    """A house, or a point of a street if it has no `number`.

    `towns` are all that it may be said to lie in, the most usual first.
    """

    street: str
    number: str
    lat: float
    lon: float
    postcode: str = ""
    towns: tuple[str, ...] = ()
    interpolated: bool = False

    @classmethod
    def from_json(cls, row: Any) -> "Place":
        place = cls(*row)
        return place._replace(towns=tuple(place.towns))

    @property
    def point(self) -> Point:
        return self.lat, self.lon

    @property
    def town(self) -> str:
        return self.towns[0] if self.towns else ""

    @property
    def label(self) -> str:
        parts = f"{self.street} {self.number}", f"{self.postcode} {self.town}"
        return ", ".join(filter(None, map(str.strip, parts)))

    def metres_to(self, other: "Place") -> float:
        return metres_between((self.lat, self.lon), (other.lat, other.lon))


def metres_between(here: Point, there: Point) -> float:
    """On a flat earth, which is good enough for telling near from far."""
    east = (here[1] - there[1]) * math.cos(math.radians(here[0]))
    return METRES_PER_DEGREE * math.hypot(east, here[0] - there[0])


class Names:
    """Finds names as they are typed. `table` has, for each key, the identities that it may mean."""

    def __init__(self, table: Mapping[str, Sequence[str]]) -> None:
        self.table = table
        self._by_length: dict[int, list[str]] = defaultdict(list)
        for key in table:
            self._by_length[len(key)].append(key)
        self.find = functools.cache(self._find)

    @classmethod
    def of(cls, names: Iterable[str], aliases: Mapping[str, Iterable[str]]) -> "Names":
        table = defaultdict(set)
        for name in set(names):
            for spelt in {name, *aliases.get(name, ())}:
                for key in spelling.keys_of(spelt):
                    table[key].add(spelling.identity(name))
        return cls({key: sorted(table[key]) for key in sorted(table)})

    def resembling(self, text: str, most: int) -> list[str]:
        """The identities of the names that are most like `text`, to offer as candidates."""
        lengths = range(len(text) * 2 // 3, len(text) * 3 // 2 + 1)
        keys = [key for length in lengths for key in self._by_length.get(length, ())]
        found = process.extract(text, keys, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
        return list(dict.fromkeys(name for key, _, _ in found for name in self.table[key]))[:most]

    def _find(self, words: tuple[str, ...], respelt: bool) -> frozenset[str]:
        """The identities of the names that are spelt so, or that are one slip away if `respelt`."""
        forms = [[plain(w) for w in words] for plain in (spelling.with_e, spelling.without_dots)]
        if respelt:
            near = self._near(set.union(*map(spelling.keys_in_full, forms)))
            return frozenset() if any(map(_admits_no_slip, words)) else self._named(near)
        found = (self._named({"".join(form), *spelling.keys_in_full(form)}) for form in forms)
        return next(filter(None, found), frozenset())

    def _named(self, keys: Iterable[str]) -> frozenset[str]:
        return frozenset(name for key in keys for name in self.table.get(key, ()))

    def _near(self, keys: Iterable[str]) -> Iterable[str]:
        for key in keys:
            for length in range(max(len(key) - 1, _SHORTEST_RESPELT), len(key) + 2):
                known = self._by_length.get(length, ())
                found = process.extract(key, known, scorer=OSA.distance, score_cutoff=1, limit=None)
                yield from (near for near, _, _ in found)


def _admits_no_slip(word: str) -> bool:
    """Fifth Avenue may be misspelt, but 5th Avenue and Avenue B have neighbours one letter away."""
    return word[0].isdigit() or (len(word) == 1 and word in spelling.meanings(word))


@dataclass(frozen=True)
class Gazetteer:
    """`regions` are countries and states. `places_on` takes the identity of a street."""

    streets: Names
    towns: Names
    regions: Names
    postcodes: frozenset[str]
    places_on: Callable[[str], Sequence[Place]]

    @classmethod
    def of(
        cls, places: Sequence[Place], regions: Iterable[str], aliases: Mapping[str, Iterable[str]]
    ) -> "Gazetteer":
        by_street = defaultdict(list)
        for place in places:
            by_street[spelling.identity(place.street)].append(place)
        return cls(
            streets=Names.of((place.street for place in places), aliases),
            towns=Names.of((town for place in places for town in place.towns), aliases),
            regions=Names.of(regions, aliases),
            postcodes=frozenset(spelling.identity(place.postcode) for place in places) - {""},
            places_on=by_street.__getitem__,
        )
