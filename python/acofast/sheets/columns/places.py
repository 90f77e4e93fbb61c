"""Headings that name a place or a part of one: Pickup lat, Contact/Geo Latitude, Shipping Zip."""

import functools
from dataclasses import replace

from acofast.sheets.columns.headings import Words, parse_heading, without
from acofast.sheets.columns.vocabulary import ADDRESS, ORDERS, Meaning, Trust
from acofast.sheets.values import words

COORDINATES = ("x", "y", "lat", "lon", "position")
PLACE = (*COORDINATES, *ADDRESS)
# What a row may say of its pickup, besides where it is.
VISIT = ("ready", "due", "windows", "service")
_ENDS = {"orders": ("billing", "pickup"), "fleet": ("end", "start")}


@functools.lru_cache(maxsize=4096)
def meanings(title: str, section: str) -> list[Meaning]:
    """What a heading may say of a place, in the sheet that `section` of the languages is for."""
    heading, end = parse_heading(title), ""
    text = _apart(heading.words, section)
    for name in _ENDS[section]:
        if rest := replace(heading, stem=text, bracket=()).after_removing(f"{name}_end"):
            text, end = rest.stem, name
            break
    bare = without(text, "near") or text
    found = _address(text) or _address(bare) or _coordinates(bare, bool(end))
    if not found and "/" in title and not end:  # a field of a related record
        found = _address(parse_heading(title.rpartition("/")[2]).words)
    if not found and (end in ("pickup", "start", "end") or (bare != text and not end)):
        # From and Start lead up to a place, but before a time they mean its window.
        if end == "pickup" and _is_opening(heading.words, text):
            return []
        listed = ORDERS.meanings(" ".join(text)) or ORDERS.meanings(" ".join(bare))
        allowed = (*VISIT, "position") if section == "orders" else ("position",)
        found = [meaning for meaning in listed if meaning.name in allowed]
        if end and any(meaning.name == "position" for meaning in found):
            found.append(Meaning("address"))
    return [replace(meaning, trust=Trust.WEAK, end=end) for meaning in found]


def _apart(text: Words, section: str) -> Words:
    """With words such as Abholadresse and Startadres taken apart."""
    for name in _ENDS[section] if len(text) == 1 else ():
        for prefix in words.named(f"{name}_end"):
            if text[0].startswith(prefix) and _address((rest := text[0].removeprefix(prefix),)):
                return prefix, rest
    return text


def _is_opening(whole: Words, rest: Words) -> bool:
    found = ORDERS.meanings(" ".join(word for word in whole if word not in rest))
    return any(meaning.name == "ready" for meaning in found)


def _address(text: Words) -> list[Meaning]:
    parts = words.names("places")
    for form in (text, without(without(text, "filler"), "small")):
        if name := parts.get(key := "".join(form)):
            return [Meaning(name, rank=list(parts).index(key) * -1)]
    return []


def _coordinates(text: Words, is_of_an_end: bool) -> list[Meaning]:
    """Any heading that holds a word for one. Its cells must bear it out."""
    names = list(axes(text, Trust.WEAK if is_of_an_end else Trust.USUAL))
    if len(names) == 2:
        return [Meaning("position")] if "lat" in names else []
    if names in (["x"], ["y"]) and len(text) > 2:
        return []
    return [Meaning(name, rank=10**6) for name in names]


def axes(text: Words, least: Trust = Trust.USUAL) -> tuple[str, ...]:
    """The coordinates that words name, in their order."""
    found = (meaning for word in text for meaning in ORDERS.meanings(word))
    names = (m.name for m in found if m.name in COORDINATES[:4] and m.trust <= least)
    return tuple(dict.fromkeys(names))
