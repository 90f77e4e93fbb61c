"""An extract's gazetteer, built once and kept in the cache beside its roads."""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from acofast.addresses.gazetteer import Gazetteer, Names, Place
from acofast.addresses.spelling import identity
from acofast.model.errors import InputError
from acofast.roads import cache, sources

# Raise this when the tables or the keys of names change, so that older indexes are not used.
_VERSION = "acofast 1"
_FILE = "addresses.sqlite"
_NAMES = ("streets", "towns", "regions")


@contextlib.contextmanager
def opened(source: str) -> Iterator[Gazetteer]:
    """The names are read at once, and a street's places when an address names it."""
    extract = _extract_at(source)
    folder = cache.built(extract, "addresses", _VERSION, lambda draft: _build(extract, draft))
    try:
        with contextlib.closing(sqlite3.connect(folder / _FILE)) as index:

            def listed(table: str, key: str) -> Any:
                (text,) = index.execute(f"SELECT json FROM {table} WHERE key = ?", [key]).fetchone()
                return json.loads(text)

            def places_on(street: str) -> list[Place]:
                return [Place.from_json(row) for row in listed("streets", street)]

            streets, towns, regions = (Names(listed("names", kind)) for kind in _NAMES)
            postcodes = frozenset(listed("names", "postcodes"))
            yield Gazetteer(streets, towns, regions, postcodes, places_on)
    except (sqlite3.Error, json.JSONDecodeError) as error:
        raise InputError(
            f"cannot read the addresses in {folder} ({error}). Run: acofast roads clear"
        ) from None


def _extract_at(source: str) -> Path:
    path = Path(os.path.abspath(os.path.expanduser(source)))
    if not (os.path.isfile(path) and path.name.endswith(sources.SUFFIXES)):
        cause = "is not an extract" if os.path.exists(path) else "does not exist"
        raise InputError(
            f"--addresses {sources.shown(source)} {cause}. Name an OpenStreetMap extract "
            "(.osm.pbf) or a geocoder, such as http://localhost:8080."
        )
    return path


def _build(path: Path, folder: Path) -> None:
    from osmium import InvalidLocationError

    from acofast.addresses.osm import Extract

    try:
        extract = Extract(path)
    except (RuntimeError, ValueError, IndexError, InvalidLocationError) as error:
        raise InputError(
            f"cannot read addresses from {path.name} ({error!s:.200}). If the file is damaged or "
            "cut short, download the extract again."
        ) from None
    if not extract.places:
        raise InputError(f"{path.name} has no addresses or named streets. Name a fuller extract.")
    places = list(extract.towns.completed(extract.places))
    gazetteer = Gazetteer.of(places, extract.regions, extract.aliases)
    streets = dict.fromkeys(identity(place.street) for place in places)
    names = {kind: getattr(gazetteer, kind).table for kind in _NAMES}
    tables = {
        "names": (names | {"postcodes": sorted(gazetteer.postcodes)}).items(),
        "streets": ((street, gazetteer.places_on(street)) for street in streets),
    }
    try:
        with contextlib.closing(sqlite3.connect(folder / _FILE)) as index, index:
            for table, entries in tables.items():
                index.execute(f"CREATE TABLE {table} (key TEXT PRIMARY KEY, json TEXT)")
                rows = ((key, json.dumps(value, separators=(",", ":"))) for key, value in entries)
                index.executemany(f"INSERT INTO {table} VALUES (?, ?)", rows)
    except sqlite3.Error as error:
        raise OSError(str(error)) from None  # the cache words it
