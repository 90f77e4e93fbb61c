"""The words of an address, and the keys by which differently typed names are compared."""

import functools
import itertools
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

_TABLE = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
NUMBER_SIGNS, NUMBER_ENDINGS, UNITS, _PARTICLES = (
    frozenset(_TABLE[name].split())
    for name in ("number_signs", "number_endings", "units", "particles")
)
_ENDINGS = {word: listed.split() for word, listed in _TABLE["endings"].items()}
_SHORT = {word: listed.split() for word, listed in _TABLE["abbreviations"].items()} | _ENDINGS

# Stands between the parts of an address, where a comma or a line break was typed.
COMMA = ","
_WORD = re.compile(r"\d+(?:[a-z]{1,3}(?![^\W\d]))?(?:[-/](?:\d+[a-z]?|[a-z])\b)*|[^\W\d_]+|,")
# Apostrophes and accents vanish, as does the point in the Italian p.zza and c.so.
_SILENT = re.compile(r"['`\u2019\u0300-\u0307\u0309-\u036f]|(?<=\b[cpv])\.(?=(?:z?za|le|so)\b)")
_SPACED_DASH = re.compile(r"(?<=\d) ?[-\u2010-\u2015] ?(?=\d{1,3}\b)")
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "\u0131": "i", "\u00b4": ""}
    | dict.fromkeys(";\n()", COMMA)
)
_DIAERESIS = "\u0308"
_UMLAUT = re.compile(f"(?<=[aou]){_DIAERESIS}")
_MOST_KEYS = 64


def split(text: str) -> list[str]:
    """The words, numbers and commas of `text`, in lower case. Only umlauts keep their accent."""
    text = text.casefold().translate(_PLAIN_LETTERS)
    text = _SILENT.sub("", unicodedata.normalize("NFKD", text))
    text = _UMLAUT.sub("\0", text).replace(_DIAERESIS, "")
    text = unicodedata.normalize("NFC", text.replace("\0", _DIAERESIS))
    return _WORD.findall(_SPACED_DASH.sub("-", text))


def words(text: str) -> list[str]:
    return [word for word in split(text) if word != COMMA]


def with_e(word: str) -> str:
    """As Germans type it without umlauts."""
    return word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")


def without_dots(word: str) -> str:
    """As everyone else does."""
    return word.replace("ä", "a").replace("ö", "o").replace("ü", "u")


@functools.lru_cache(maxsize=2**16)
def identity(name: str) -> str:
    """The same for Sankt Martins-Ring and St. Martinsring, and different for other streets."""
    return "".join(shortened(with_e(word)) for word in words(name))


@functools.lru_cache(maxsize=2**16)
def shortened(word: str) -> str:
    """With its commonest abbreviation, if it has one."""
    if word in _SHORT:
        return str(_SHORT[word][0])
    ending = next((ending for ending in _ENDINGS if word.endswith(ending)), None)
    return word.removesuffix(ending) + _ENDINGS[ending][0] if ending else word


@functools.lru_cache(maxsize=2**16)
def meanings(word: str) -> tuple[str, ...]:
    """What a word may be short for. A longer word that ends like an abbreviation may be whole."""
    if whole := tuple(long for long, shorts in _SHORT.items() if word in shorts):
        return whole
    endings = ((long, short) for long, shorts in _ENDINGS.items() for short in shorts)
    return word, *(word.removesuffix(s) + long for long, s in endings if word.endswith(s))


def keys_in_full(name: Sequence[str]) -> set[str]:
    """The words run together, with abbreviations spelt out in every possible way."""
    return set(map("".join, itertools.islice(itertools.product(*map(meanings, name)), _MOST_KEYS)))


def keys_of(name: str) -> set[str]:
    """The keys under which a name on the map is found."""
    keys: set[str] = set()
    for form in _forms(words(name)):
        keys |= {"".join(form), "".join(map(shortened, form)), *keys_in_full(form)}
    return keys - {""}


def _forms(name: list[str]) -> Iterable[tuple[str, ...]]:
    bare = [word for word in name if word not in _PARTICLES]
    return {tuple(map(plain, form)) for form in (name, bare) for plain in (with_e, without_dots)}
