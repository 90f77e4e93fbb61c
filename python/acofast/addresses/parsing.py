"""The ways to read an address: which words are its street, its number, its town and its postcode.

Countries put these in different orders, so the names on the map decide, and not a pattern.
"""

from collections.abc import Iterator
from typing import NamedTuple

from acofast.addresses import numbers, spelling
from acofast.addresses.gazetteer import Gazetteer
from acofast.addresses.spelling import COMMA

_MOST_WORDS = 40
_LONGEST_NAME = 8
_SHORTEST_POSTCODE = 4


class Reading(NamedTuple):
    """`streets`, `towns` and `postcodes` are identities. `unknown` words are none of these.

    `whole` is false if an unknown word touches the street's name, and so may belong to it.
    """

    streets: frozenset[str]
    number: str
    towns: frozenset[str]
    postcodes: frozenset[str]
    unknown: tuple[str, ...]
    whole: bool
    slips: int

    @property
    def rank(self) -> tuple[bool, int, bool, int]:
        """Lower for a likelier reading."""
        return not self.whole, len(self.unknown), not self.number, self.slips


class Parser:
    def __init__(self, text: str, gazetteer: Gazetteer) -> None:
        self._words, self._gazetteer = tuple(spelling.split(text)[:_MOST_WORDS]), gazetteer

    def readings(self, *, respelt: bool) -> list[Reading]:
        """The likeliest first. With `respelt`, the street and the town may each have a slip."""
        found = [
            self._reading(span, streets, slip, respelt)
            for start in range(len(self._words))
            for span in self._spans(start, set())
            for slip in {False, respelt}
            if (streets := self._gazetteer.streets.find(self._at(span), slip))
        ]
        return sorted(found, key=lambda reading: reading.rank)

    def phrases(self) -> list[str]:
        """The runs of words between numbers and commas, any of which may be a misspelt street."""
        marked = (word if word[0].isalpha() else " " for word in self._words)
        return spelling.without_dots("".join(marked)).split()

    def any_number(self) -> str:
        return next(filter(numbers.is_number, self._words), "")

    def _at(self, span: range) -> tuple[str, ...]:
        return self._words[span.start : span.stop]

    def _word(self, place: int) -> str:
        return self._words[place] if 0 <= place < len(self._words) else COMMA

    def _spans(self, start: int, taken: set[int]) -> list[range]:
        """The runs of free words from `start` that have no comma, the longest first."""
        end = start
        while self._word(end) != COMMA and end not in taken and end < start + _LONGEST_NAME:
            end += 1
        return [range(start, stop) for stop in range(end, start, -1)]

    def _reading(
        self, street: range, streets: frozenset[str], slip: bool, respelt: bool
    ) -> Reading:
        number, span = next(self._numbers(street), ("", range(0)))
        taken, slips = {*street, *span}, int(slip)
        towns, postcodes = set[str](), set[str]()
        known = self._gazetteer
        for town_slip in sorted({False, respelt}):
            for start in range(len(self._words)):
                for span in self._spans(start, taken):
                    words = self._at(span)
                    # A map may lack the part after the dash, as in 36067-1234.
                    if (
                        codes := {"".join(words), words[-1].split("-")[0] * (len(words) == 1)}
                        & known.postcodes
                    ):
                        postcodes |= codes
                    elif named := known.towns.find(words, town_slip):
                        towns |= named
                        slips += town_slip
                    elif not known.regions.find(words, False):
                        continue
                    taken.update(span)
                    break
        free = {p: word for p, word in enumerate(self._words) if p not in taken and word != COMMA}
        beside = (free.get(place, "") for place in (street.start - 1, street.stop))
        whole = all(not word or _is_filler(word) or numbers.is_number(word) for word in beside)
        unknown = tuple(word for word in free.values() if _may_name_a_place(word))
        return Reading(
            streets, number, frozenset(towns), frozenset(postcodes), unknown, whole, slips
        )

    def _numbers(self, street: range) -> Iterator[tuple[str, range]]:
        """The house numbers beside a street, with their words. Those beyond a comma come last."""
        for comma in False, True:
            if not comma or self._word(street.start - 1) == COMMA:
                end = street.start - comma
                start = end - 1 - _is_ending(self._word(end - 1))
                if self._is_house_number(start, may_be_postcode=comma):
                    yield "".join(self._words[start:end]), range(start, end)
            if not comma or self._word(street.stop) == COMMA:
                first = start = street.stop + comma
                start += self._word(start) in {*spelling.NUMBER_SIGNS, "n"}
                end = start + 1 + _is_ending(self._word(start + 1))
                if self._is_house_number(start, may_be_postcode=True):
                    yield "".join(self._words[start:end]), range(first, end)

    def _is_house_number(self, place: int, *, may_be_postcode: bool) -> bool:
        word = self._word(place)
        is_postcode = len(word) >= _SHORTEST_POSTCODE and word in self._gazetteer.postcodes
        is_unit = self._word(place - 1) in spelling.UNITS
        return numbers.is_number(word) and not is_unit and not (is_postcode and may_be_postcode)


def _is_ending(word: str) -> bool:
    return word in spelling.NUMBER_ENDINGS or (len(word) == 1 and word.isalpha())


def _is_filler(word: str) -> bool:
    return word in spelling.UNITS or word in spelling.NUMBER_SIGNS


def _may_name_a_place(word: str) -> bool:
    """Short words and numbers are floors, doors and the codes of states."""
    if word[0].isdigit():
        return word[:_SHORTEST_POSTCODE].isdigit() and len(word) >= _SHORTEST_POSTCODE
    return len(word) > 2 and not _is_filler(word)
