"""What Nominatim, Photon and Pelias answer, as places."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from acofast.addresses.gazetteer import Place


class Found(NamedTuple):
    """One result. Its place has no street if it is a town, a postcode or the like."""

    label: str
    place: Place
    regions: tuple[str, ...]


class Kind(NamedTuple):
    """`name` is also that of geopy's class, and `options` are those of its `geocode`."""

    name: str
    path: str
    options: Mapping[str, object]
    read: Callable[[Any], Found]


def _nominatim(result: Any) -> Found:
    raw, parts = result.raw, result.raw.get("address", {})
    towns = _texts(parts, "city town village municipality city_district borough suburb hamlet")
    number = _text(parts, "house_number")
    # Where houses are numbered by village, there is no road.
    street = _text(parts, "road pedestrian square" + " hamlet village" * bool(number))
    # It gives an interpolated number as a house that is a way.
    guessed = (raw.get("class"), raw.get("type"), raw.get("osm_type")) == ("place", "house", "way")
    place = Place(
        street, number, result.latitude, result.longitude, _text(parts, "postcode"), towns, guessed
    )
    return Found(_text(raw, "display_name"), place, _texts(parts, "county state country"))


def _photon(result: Any) -> Found:
    parts = result.raw["properties"]
    street = _text(parts, "street" + " name" * (parts.get("osm_key") == "highway"))
    number, postcode = _text(parts, "housenumber"), _text(parts, "postcode")
    place = Place(
        street,
        number,
        result.latitude,
        result.longitude,
        postcode,
        _texts(parts, "city district locality"),
    )
    label = ", ".join(dict.fromkeys(filter(None, [_text(parts, "name"), place.label])))
    return Found(label, place, _texts(parts, "county state country"))


def _pelias(result: Any) -> Found:
    parts = result.raw["properties"]
    street = _text(parts, "street" + " name" * (parts.get("layer") == "street"))
    number, postcode = _text(parts, "housenumber"), _text(parts, "postalcode")
    towns = _texts(parts, "locality localadmin borough neighbourhood")
    guessed = parts.get("match_type") == "interpolated"
    place = Place(street, number, result.latitude, result.longitude, postcode, towns, guessed)
    return Found(
        _text(parts, "label name"), place, _texts(parts, "county region country country_a")
    )


def _texts(parts: Mapping[str, object], keys: str) -> tuple[str, ...]:
    return tuple(str(parts[key]) for key in keys.split() if parts.get(key))


def _text(parts: Mapping[str, object], keys: str) -> str:
    """The first of these entries that is there."""
    return next(iter(_texts(parts, keys)), "")


KINDS = (
    Kind("Nominatim", "/search", {"limit": 10, "addressdetails": True}, _nominatim),
    Kind("Photon", "/api", {"limit": 10}, _photon),
    Kind("Pelias", "/v1/search", {}, _pelias),
)
