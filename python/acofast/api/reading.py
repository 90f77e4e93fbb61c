"""`read`: from a name, a file or a table to an instance."""

import datetime as dt
import functools
import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from acofast.files.tables import TableLike
from acofast.files.text import PathLike, read_bytes
from acofast.formats.instances import from_records, parse
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.sheets.options import Capacity, Columns, MatrixLike, Options, Place, Profiles, Settled

if TYPE_CHECKING:
    from acofast.roads import RoadsLike

_NAME = re.compile(r"[\w-]+(\.\d+)?")


def read(
    source: TableLike,
    *,
    capacity: Capacity | None = None,
    vehicles: int | None = None,
    fleet: TableLike | None = None,
    columns: Columns | None = None,
    speed: float | None = None,
    detour: float | None = None,
    distances: MatrixLike | None = None,
    durations: MatrixLike | None = None,
    roads: "RoadsLike | None" = None,
    time_unit: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    date: str | dt.date | None = None,
    hidden: str | None = None,
    fleet_columns: Columns | None = None,
    fleet_sheet: str | None = None,
    distances_sheet: str | None = None,
    durations_sheet: str | None = None,
    profiles: Profiles | None = None,
    depot: Place | None = None,
    service: float | None = None,
    addresses: PathLike | None = None,
    address_book: PathLike | None = None,
    settled: Settled | None = None,
) -> Instance:
    """Read an instance: a name ("city", "example", "R205"), a file, a DataFrame or records.

    A file's content tells its form: an order sheet (text or workbook), Solomon, VRPLIB or JSON.
    `Instance.notes` says what was decided or assumed. These options replace what a file says:

    - `capacity`: one number, or one for each load, in order or by name. `vehicles`: how many.
    - `fleet`: a sheet of vehicle types, as a file, a DataFrame or records.
    - `speed`: km/h; where all is plain numbers on a plane, length per unit of time.
      `detour`: road distance over straight-line distance.
    - `distances`, `durations`: road matrices, as CSV, .npy or OSRM files, or as arrays.
    - `profiles`: these four for the vehicles of one profile: `{"bike": {"speed": 15}}`.
    - `roads`: an OpenStreetMap extract, or the URL of an OSRM or Valhalla server, from which the
      matrices are made; or one for each profile, such as `{"car": ..., "bike": ...}`.

    These settle what a sheet leaves open:

    - `depot`: for a sheet that has none: `(lat, lon)`, an address, or the id of a row.
    - `service`: the minutes at each stop that has no service time of its own.
    - `addresses`: an OpenStreetMap extract or a geocoder's URL, in which addresses are looked up;
      by default the extract of `roads`. `address_book`: a sheet of corrections, which win.
    - `columns`: what headings mean, such as `{"demand": "Pallets"}`. So too `fleet_columns`.
    - `time_unit`: "s", "min" or "h" for times that are plain numbers, or "clock" if 830 is 8:30.
    - `encoding`: a code page. `hidden`: "skip" or "read" a workbook's hidden rows.
    - `sheet`, `fleet_sheet`, `distances_sheet`, `durations_sheet`: titles of worksheets.
    - `decimal`: "point" or "comma". `dates`: "dmy" or "mdy". `date`: the day to plan.
    - `settled`: the table that `acofast inspect --save` wrote. Only what has changed is warned of.
    """
    keywords = {name: value for name, value in locals().items() if name not in ("source", "roads")}
    return read_with(source, Options(**keywords), roads)


def read_with(source: TableLike, options: Options, roads: "RoadsLike | None") -> Instance:
    if roads is not None:
        addresses = options.addresses or _extract_of(roads)
        options = replace(options, roads=_putting_on(roads, options), addresses=addresses)
    if not isinstance(source, str | os.PathLike):
        return from_records(source, "orders", "orders", options)
    name = os.fspath(source)
    if os.path.isfile(name) or not _NAME.fullmatch(name):
        return parse(read_bytes(name), name, options)
    from acofast import datasets

    return datasets.locate(name, options)


def _extract_of(roads: "RoadsLike") -> str | None:
    """A routing server knows no addresses, so only a file counts."""
    from acofast.roads.sources import by_profile, is_url

    return next((source for source in by_profile(roads).values() if not is_url(source)), None)


def _putting_on(roads: "RoadsLike", options: Options) -> Callable[[Instance, float], Instance]:
    from acofast.roads import Roads
    from acofast.roads.planning import on_roads

    for name in ("speed", "detour", "distances", "durations", "profiles"):
        if getattr(options, name) is not None:
            hint = " For a slower vehicle, give the fleet a speed_factor." * (name == "speed")
            raise InputError(f"--{name} has no effect with --roads. Drop one of them.{hint}")
    return functools.partial(on_roads, Roads(roads))
