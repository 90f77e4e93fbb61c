"""The words of `languages`, and text in the plain form in which they are compared."""

import functools
import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

# English comes first, so its meaning of a word wins.
LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "nl")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_ACCENTS = re.compile("[\u0300-\u036f]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_WORD = re.compile(r"(?:r|us)\$|[^\W_]+|[$€£¥¢]")
# Longer text is prose, and is not searched for words.
_LONGEST = 200


def fold(text: str) -> str:
    """`text` in lower case and without accents."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return text.casefold()


def split(text: str) -> tuple[str, ...]:
    """The folded words of `text`. A currency sign is a word, and # is "no"."""
    if text.isascii() and text.isalpha() and text[1:].islower():
        return (text[:_LONGEST].lower(),)
    return tuple(_WORD.findall(fold(spaced(text[:_LONGEST]).replace("#", " no "))))


def spaced(text: str) -> str:
    """`text` with a space between words that only a capital letter parts, as in readyTime."""
    return _CAMEL.sub(" ", text)


@functools.lru_cache(maxsize=4096)
def key(text: str) -> str:
    """What is left of `text` without letter case, accents, spaces and punctuation."""
    return "".join(split(text))


@functools.cache
def _language(code: str) -> dict[str, dict[str, str]]:
    path = Path(__file__).parents[1] / "languages" / f"{code}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def entries(section: str, codes: Sequence[str] = LANGUAGES) -> list[tuple[str, str]]:
    """The name and text of each phrase that the languages list under `section`."""
    lists = (item for code in codes for item in _language(code).get(section, {}).items())
    return [(name, phrase) for name, listed in lists for phrase in _spellings(listed)]


@functools.cache
def names(section: str) -> dict[str, str]:
    """The name that each phrase of a section stands for, by the phrase's key."""
    return {key(phrase): name for name, phrase in reversed(entries(section))}


def _spellings(listed: str) -> list[str]:
    phrases = list(map(str.strip, listed.split(",")))
    return phrases + [phrase.translate(_UMLAUTS) for phrase in phrases if not phrase.isascii()]


def _phrases(name: str) -> list[str]:
    lists = (_language(code)["words"].get(name) for code in LANGUAGES)
    return [phrase for listed in lists if listed for phrase in _spellings(listed)]


@functools.cache
def named(name: str) -> frozenset[str]:
    """The keys of the phrases in the word list `name`."""
    return frozenset(map(key, _phrases(name)))


@functools.cache
def pattern(name: str) -> str:
    """A regular expression for the same phrases in folded text."""
    longest_first = sorted(set(map(fold, _phrases(name))), key=lambda text: (-len(text), text))
    return f"(?:{'|'.join(map(re.escape, longest_first))})"


def says(cell: str, name: str) -> bool:
    """Whether the whole cell is a phrase of the word list `name`."""
    return key(cell) in named(name)


def mentions(text: str, name: str) -> bool:
    """Whether any word of `text` is in the word list `name`."""
    return not named(name).isdisjoint(split(text))


def occurrences(folded: str, name: str) -> Iterator[int]:
    """Where the words of a list stand in a long text. This is far quicker than a pattern."""
    for word in named(name):
        start = -1
        while (start := folded.find(word, start + 1)) >= 0:
            end = start + len(word)
            if not (folded[start - 1 : start].isalpha() or folded[end : end + 1].isalpha()):
                yield start


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or says that it is: a dash, n/a, none."""
    return not cell.strip("-\u2013\u2014/. ") or (not cell[0].isdigit() and says(cell, "nothing"))
