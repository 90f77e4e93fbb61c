"""Judges which place of a gazetteer an address means, and how sure that is."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace

from acofast.addresses.gazetteer import Gazetteer, Place
from acofast.addresses.match import MOST_CANDIDATES, Address, Candidate, Match
from acofast.addresses.parsing import Parser, Reading
from acofast.addresses.spelling import identity
from acofast.addresses.street import Street, central, streets_among

# Distances in metres. Places with one address are one site within this of the one that is taken.
_SITE = 150
# The one taken has the most others within this.
_BUILDING = 60
# A street further than this from a house is another street, and not the same across a border.
_ELSEWHERE = 1000
# Maps often lack or mistake a postcode, so one on the same street counts this far.
_POSTCODE_REACH = 300
_MOST_COMPARED = 200

Identities = frozenset[str]


class Matcher:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._streets = functools.lru_cache(maxsize=4096)(self._streets_in)

    def match(self, address: Address) -> Match:
        """Spelling is corrected only if the address cannot be read in full as it stands."""
        parser = Parser(str(replace(address, country="")), self._gazetteer)
        readings = parser.readings(respelt=False)
        if not (readings and not readings[0].unknown and self._fitting(readings[0])):
            readings = parser.readings(respelt=True)
        for reading in readings:
            if reading.rank[:3] == readings[0].rank[:3] and (streets := self._fitting(reading)):
                return replace(_on(streets, reading.number, address), respelt=reading.slips > 0)
        return self._not_found(address, parser, readings)

    def _fitting(self, reading: Reading) -> list[Street]:
        """The streets that a reading may mean. An unknown word may be a town beyond the map."""
        if not reading.whole:
            return []
        if not self._gazetteer.towns.table:
            return self._streets(reading.streets, frozenset(), reading.postcodes)
        if reading.unknown and not (reading.towns or reading.postcodes):
            return []
        return self._streets(reading.streets, reading.towns, reading.postcodes)

    def _streets_in(self, names: Identities, towns: Identities, codes: Identities) -> list[Street]:
        """The streets of these names, cut to the towns and the postcodes if any are given."""
        places = [place for name in sorted(names) for place in self._gazetteer.places_on(name)]
        if not (towns or codes):
            return streets_among(places, by_town=True)
        shared = [len(towns.intersection(map(identity, place.towns))) for place in places]
        most = max([*shared, 1])
        in_town = [place for place, count in zip(places, shared, strict=True) if count == most]
        coded = [place for place in places if identity(place.postcode) in codes]
        in_both = [place for place in in_town if _is_near(place, coded, _POSTCODE_REACH)]
        if in_town and coded and not in_both:  # the town and the postcode disagree
            return streets_among(in_town + coded, by_town=True)
        if not coded:
            return streets_among(in_town, by_town=False)
        # Within a postcode a name is one street, however many gaps it has.
        by_name = itertools.groupby(in_both or coded, lambda place: identity(place.street))
        return [Street(list(own)) for _, own in by_name]

    def _not_found(self, address: Address, parser: Parser, readings: list[Reading]) -> Match:
        if readings and readings[0].whole and (readings[0].number or not readings[0].unknown):
            doubt = "its street is on the map, but not with that town or postcode"
            names, number = sorted(readings[0].streets), readings[0].number
        else:
            doubt, number = "the map has no such street", parser.any_number()
            alike = (self._gazetteer.streets.resembling(text, 3) for text in parser.phrases())
            partial = (sorted(reading.streets) for reading in readings if reading.number)
            names = list(dict.fromkeys(itertools.chain(*alike, *partial)))
        anywhere = (self._streets(frozenset([name]), frozenset(), frozenset()) for name in names)
        candidates = _candidates(_best_on(street, number) for street in itertools.chain(*anywhere))
        return Match(address, "not found", candidates=candidates, doubt=doubt)


def _on(streets: list[Street], number: str, address: Address) -> Match:
    """The match among the streets that fit the rest of the address."""
    if houses := [house for street in streets for house in street.houses(number)]:
        return _at_house(houses, [s for s in streets if not s.houses(number)], address)
    estimates = [street.estimate(number) for street in streets]
    best = min(estimates, key=lambda estimate: estimate.quality != "interpolated")
    if all(street.reaches(best.place, _SITE) for street in streets):
        return Match(address, best.quality, best.place.point, best.place.label, doubt=best.doubt)
    candidates = _candidates(estimate.place for estimate in estimates)
    return Match(address, "ambiguous", candidates=candidates, doubt="several streets fit it")


def _at_house(houses: list[Place], others: list[Street], address: Address) -> Match:
    """`others` are the streets that fit as well, but on which the map lacks the number."""
    sites, rest = [], houses[:_MOST_COMPARED]
    while rest:
        sites.append(_busiest(rest))
        rest = [house for house in rest if house.metres_to(sites[-1]) > _SITE]
    house = sites[0]
    found = Match(address, "exact", house.point, house.label)
    if sites[1:]:
        # A few stray points on the same street are a mapper's slip.
        strays = [other for other in houses if other.metres_to(house) > _SITE]
        if 3 * len(strays) > len(houses) or len(streets_among(houses, by_town=True)) > 1:
            doubt = "the map has it in several places"
            return Match(address, "ambiguous", candidates=_candidates(sites), doubt=doubt)
        doubt, rivals = "the map also has that number further along the street", sites[1:]
    elif rivals := [street.middle for street in others if not street.reaches(house, _ELSEWHERE)]:
        doubt = "several streets fit it, and the map has that number on only one"
    elif house.interpolated:
        doubt = "the map has only the range of numbers there"
    else:
        return found
    return replace(found, quality="interpolated", doubt=doubt, candidates=_candidates(rivals))


def _busiest(houses: list[Place]) -> Place:
    company = [sum(house.metres_to(other) <= _BUILDING for other in houses) for house in houses]
    most = max(company)
    return central([house for house, count in zip(houses, company, strict=True) if count == most])


def _is_near(place: Place, others: Sequence[Place], metres: float) -> bool:
    return any(place.metres_to(other) <= metres for other in others)


def _best_on(street: Street, number: str) -> Place:
    houses = street.houses(number)
    return houses[0] if houses else street.middle


def _candidates(places: Iterable[Place]) -> tuple[Candidate, ...]:
    first = itertools.islice(places, MOST_CANDIDATES)
    return tuple(Candidate(place.label, place.point) for place in first)
