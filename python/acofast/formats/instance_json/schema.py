"""The keys of the JSON form, and what each may hold."""

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from acofast.files.faults import Faults
from acofast.model.errors import unknown
from acofast.model.fields import (
    BREAK_FIELDS,
    ORDER_FIELDS,
    SHIPMENT_FIELDS,
    VEHICLE_FIELDS,
    Field,
    Kind,
)
from acofast.model.profile import MATRICES

NEWEST = 3


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def _list_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(test, value))


def _object_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: type(value) is dict and all(map(test, value.values()))


_is_limits = _list_of(lambda value: value is None or _is_number(value))

# What a value must be, in words and as a test.
_Rule = tuple[str, Callable[[Any], bool]]
_NUMBER: _Rule = "a number", _is_number
_WHOLE: _Rule = "a whole number", lambda value: _is_number(value) and value % 1 == 0
_FLAG: _Rule = "true or false", lambda value: type(value) is bool
_TEXT: _Rule = "text", lambda value: type(value) is str
_ID: _Rule = "text", lambda value: type(value) in (str, int)
_TEXTS: _Rule = "a list of texts", _list_of(_TEXT[1])
_OBJECT: _Rule = "an object", lambda value: type(value) is dict
_OBJECTS: _Rule = "a list of objects", _list_of(_OBJECT[1])
_PER_LOAD: _Rule = (
    "a number, or a list with one for each load",
    lambda value: _is_number(value) or _is_limits(value),
)
_MATRIX: _Rule = (
    "a list of rows of numbers, with null for no road",
    _list_of(lambda row: type(row) is list and set(map(type, row)) <= {int, float, type(None)}),
)
_EXTRAS: _Rule = "an object of texts", _object_of(_TEXT[1])
# Every other kind is a number.
_BY_KIND: dict[Kind, _Rule] = {
    Kind.LOAD: _PER_LOAD,
    Kind.COUNT: _WHOLE,
    Kind.FLAG: _FLAG,
    Kind.TEXT: _TEXT,
    Kind.NAMES: _TEXTS,
    Kind.TEXTS_BY_HEADING: _EXTRAS,
    Kind.SPANS_BY_TYPE: ("an object of numbers, by vehicle type", _object_of(_is_number)),
    Kind.WINDOWS: (
        "a list of pairs, such as [[480, 600]]",
        _list_of(lambda pair: _is_limits(pair) and len(pair) == 2),
    ),
    Kind.CUSTOMER: _ID,
    Kind.DEPOT: _ID,
    Kind.DEPOTS: ("a list of depots' ids", _list_of(_ID[1])),
    Kind.BREAKS: _OBJECTS,
}


def _rules(fields: Iterable[Field]) -> dict[str, _Rule]:
    return {field.name: _BY_KIND.get(field.kind, _NUMBER) for field in fields}


PROFILE = {**dict.fromkeys(("speed", "detour"), _NUMBER), **dict.fromkeys(MATRICES, _MATRIX)}
TOP = {
    "format": _WHOLE,
    **dict.fromkeys(("name", "date"), _TEXT),
    **dict.fromkeys(("strict", "literal_roads"), _FLAG),
    "clock": _OBJECT,
    **dict.fromkeys(("loads", "notes"), _TEXTS),
    **dict.fromkeys(("fleet", "depots", "customers", "shipments"), _OBJECTS),
    **{key: rule for key, rule in PROFILE.items() if key != "costs"},
    "profiles": ("an object of objects, by name", _object_of(_OBJECT[1])),
}
CLOCK = dict.fromkeys(("kind", "origin", "pattern"), _TEXT)
_NODE = {"id": _ID, **dict.fromkeys(("x", "y", "lat", "lon"), _NUMBER), "extras": _EXTRAS}
DEPOT = _NODE | _rules(field for field in ORDER_FIELDS.values() if field.at_depots)
CUSTOMER = _NODE | _rules(ORDER_FIELDS.values()) | {"fixed_vehicle": _ID}
VEHICLE = _rules(VEHICLE_FIELDS.values())
BREAK = _rules(BREAK_FIELDS.values())
SHIPMENT = _rules(SHIPMENT_FIELDS.values())


def vetted(
    item: dict[str, Any], rules: Mapping[str, _Rule], place: str, faults: Faults
) -> dict[str, Any]:
    """The entries that obey their rule. The others become faults, and must not be looked into."""
    sound = {}
    for key, value in item.items():
        if key not in rules:
            faults.add_general(f"{place}: {unknown('key', key[:40], rules)}")
        elif value is not None and rules[key][1](value):
            sound[key] = value
        elif value is not None:
            faults.add_general(f"{place}: {key} must be {rules[key][0]}, not {value!r:.40}.")
    return sound


def present(record: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in record.items() if value is not None}
