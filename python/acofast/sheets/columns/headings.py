"""A heading taken apart into its words, its unit and its number."""

import functools
import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from acofast.sheets.values import units, words
from acofast.sheets.values.units import UNITS, Unit

Words = tuple[str, ...]
_BRACKET = re.compile(r"(?<=.)[(\[]([^()\[\]]*)[)\]]\W*$")
_PATTERN = re.compile(r"(?i)(?<![a-z])(hh?[:.]?mm(?::?ss)?|mm?:ss|min:sec)(?![a-z])")


@dataclass(frozen=True)
class Heading:
    """Folded words: those of the `stem`, and those in a closing `bracket`.

    `pattern` is "hhmm" or "mmss" if the heading says how its times are written.
    """

    stem: Words
    bracket: Words = ()
    pattern: str = ""

    @property
    def words(self) -> Words:
        return self.stem + self.bracket

    @property
    def key(self) -> str:
        return "".join(self.stem)

    def unit(self, dimensions: Collection[str] = units.DIMENSIONS) -> Unit | None:
        return units.named_in(self.bracket, dimensions) or units.named_in(self.stem, dimensions)

    def stated_units(self) -> list[str]:
        """The words that can only be meant as units."""
        tokens = _unit_spans(self.words)
        return ["".join(self.words[start:end]) for start, end in tokens if start or self.stem[1:]]

    @property
    def remark(self) -> str:
        """What its bracket says, if that is no unit and may matter."""
        harmless = words.named("aside") | words.named("small") | words.named("filler")
        rest = [word for word in self.bracket if word not in harmless]
        is_idle = "".join(self.bracket) in harmless or all(map(str.isdigit, rest))
        return "" if is_idle or units.named_in(self.bracket) else " ".join(rest)

    def forms(self) -> Iterator[str]:
        """What to look up, from the most exact form to the barest."""
        for text in dict.fromkeys((self.words, self.stem)):
            variants = text, _without_units(text, marked=True), _without_units(text)
            for variant in dict.fromkeys(variants):
                yield from keys(variant)
                yield keys(without(variant, "filler"))[-1]

    def numbered(self) -> tuple["Heading", int] | None:
        """From 2 and Afternoon from are both the second From."""
        text = re.sub(r"(?<=[a-z]{2})(\d\d?)\b", r" \1", " ".join(self.words)).split()
        for phrase, rest in _phrases(tuple(text)):
            for number, name in enumerate(("first", "second"), start=1):
                if phrase in words.named(name):
                    return Heading(rest, (), self.pattern), number
            if len(rest) == len(text) - 1 and re.fullmatch(r"[1-9][0-9]?", phrase):
                return Heading(rest, (), self.pattern), int(phrase)
        return None

    def after_removing(self, name: str) -> "Heading | None":
        """The rest of a heading that holds a phrase of the word list `name`, and more."""
        for phrase, rest in _phrases(self.stem):
            if phrase in words.named(name):
                return Heading(rest, self.bracket, self.pattern) if rest else None
        return None


@functools.lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    pattern = ""
    if match := _PATTERN.search(text):
        pattern = "hhmm" if match[1][0] in "hH" else "mmss"
        text = text[: match.start()] + text[match.end() :]
    if match := _BRACKET.search(text):
        return Heading(words.split(text[: match.start()]), words.split(match[1]), pattern)
    return Heading(words.split(text), (), pattern)


def keys(text: Sequence[str]) -> tuple[str, str]:
    """Words as one, and the same without articles and the like. Units come last, in one order."""
    plain = [word for word in text if word[0] != "{"]
    dimensions = "".join(sorted(word for word in text if word[0] == "{"))
    if "".join(plain):
        dimensions = dimensions.replace("{money}", "")
    return "".join(plain) + dimensions, "".join(without(plain, "small")) + dimensions


def without(text: Sequence[str], name: str) -> Words:
    return tuple(itertools.filterfalse(words.named(name).__contains__, text))


def without_unit(heading: Heading) -> Words:
    return _without_units(heading.stem) or heading.stem


def _phrases(text: Words) -> Iterator[tuple[str, Words]]:
    """Each two neighbours as one word, and then each word alone, with the words that are left."""
    for size in (2, 1):
        for start in range(len(text) - size + 1):
            yield "".join(text[start : start + size]), text[:start] + text[start + size :]


def _unit_spans(text: Words) -> Iterator[tuple[int, int]]:
    """Where units stand. One letter counts only at the end or before a unit, as in p/mile."""
    start = 0
    while start < len(text):
        for end in range(min(start + 3, len(text)), start, -1):
            word = "".join(text[start:end])
            is_short = (len(word) == 1 and word.isalpha()) or (word == "min" and not start)
            is_apart = text == (word[0],) or (end < len(text) and not units.called(text[end]))
            if units.called(word) and not (is_short and is_apart):
                yield start, end
                start = end - 1
                break
        start += 1


def _without_units(text: Words, *, marked: bool = False) -> Words:
    """If `marked`, each unit leaves its dimension behind, as in {weight}."""
    found = list(text)
    for start, end in reversed(list(_unit_spans(text))):
        unit = units.called("".join(text[start:end]))
        assert unit is not None
        start -= start > 0 and text[start - 1] in ("10", "100", "1000")
        if unit is not UNITS["days"]:  # opening days are no opening
            found[start:end] = [f"{{{unit.dimension}}}"] * marked
    return tuple(found)
