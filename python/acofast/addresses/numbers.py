"""House numbers: 12, 12a, 12 bis, 12-16 and lists of them."""

import functools
import re

from acofast.addresses.spelling import NUMBER_ENDINGS

_ONE = rf"\d{{1,6}}(?: ?(?:{'|'.join(sorted(NUMBER_ENDINGS))}|[a-z])\b)?"
_NUMBER = re.compile(rf"{_ONE}(?: ?[-/] ?(?:{_ONE}|[a-z]\b))*")
_RANGE = re.compile(r"(\d+)-(\d+)")
_WIDEST_RANGE = 20


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def value(number: str) -> int:
    """12 for 12a and for 12-16."""
    return int(re.split(r"\D", number, maxsplit=1)[0])


@functools.lru_cache(maxsize=2**14)
def listed(text: str) -> tuple[str, ...]:
    """The house numbers in a map's text. What follows them, such as a floor, is dropped."""
    first, *others = (part.strip() for part in re.split("[;,]", text.casefold()))
    found = (_NUMBER.match(first), *map(_NUMBER.fullmatch, others))
    return tuple(number[0].replace(" ", "") for number in found if number)


def includes(mapped: str, number: str) -> bool:
    """Whether a mapped number is a range, such as 12-16, that has this one on its side."""
    if not (ends := _RANGE.fullmatch(mapped)) or not number.isdecimal():
        return False
    low, high = sorted(map(int, ends.groups()))
    step = 1 if (high - low) % 2 else 2
    return high - low <= _WIDEST_RANGE and int(number) in range(low, high + 1, step)
