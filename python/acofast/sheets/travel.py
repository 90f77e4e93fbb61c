"""Where lengths and driving times come from, and in which units."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from acofast.files.faults import Faults, brief
from acofast.files.tables import is_workbook
from acofast.files.text import read_bytes
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Floats
from acofast.model.profile import Profile
from acofast.sheets import sense
from acofast.sheets.matrices.matrix import DIMENSION, Matrix
from acofast.sheets.matrices.reading import is_for, read_matrix, speaks_of
from acofast.sheets.options import TRAVEL, Options
from acofast.sheets.table.reading import open_workbook
from acofast.sheets.values.units import KM, Unit, converted, spelt_out

DEFAULT_KMH = 30.0
# How the notes on travel begin, so that they can be replaced when an option changes it.
NOTE_STARTS = ("Distances ", "Driving times ")
_KM_PER_DEGREE = 112
_HALF_EQUATOR_KM = 20_038


@dataclass(frozen=True, kw_only=True)
class Travel:
    """As in an `Instance`. `unit` is its unit of time.

    Times are `real` if the user wrote them as clock times or named their unit. Then, and on the
    globe, a speed is per hour; in a plain benchmark it is per unit of time.
    """

    ids: Sequence[str]
    coords: Floats | None
    geographic: bool
    real: bool
    unit: Unit
    distances: Floats | None = None
    durations: Floats | None = None
    speed: float | None = None
    detour: float = 1.0
    profiles: Mapping[str, Profile] = field(default_factory=dict)

    @property
    def longest_leg(self) -> float:
        """A bound on the time that any leg takes."""
        matrix = self.distances if self.durations is None else self.durations
        if matrix is not None:
            return float(np.max(matrix, initial=0, where=matrix < 1e9)) / (self.speed or 1.0)
        assert self.coords is not None
        across = sum(float(axis.max()) - float(axis.min()) for axis in self.coords.T)
        across = min(across * _KM_PER_DEGREE, _HALF_EQUATOR_KM) if self.geographic else across
        return self.detour * across / (self.speed or 1.0)


def settle(travel: Travel, options: Options, used: Collection[str], notes: list[str]) -> Travel:
    """`travel` with the user's matrices, speed and detour. Vehicles name the profiles `used`."""
    travel = _with_matrices(travel, options, used, "", notes)
    travel = _with_speed(_with_lengths(travel, options, notes), options, notes)
    return with_profiles(travel, options, used, notes)


def with_profiles(
    travel: Travel, options: Options, used: Collection[str], notes: list[str]
) -> Travel:
    profiles, stated = dict(travel.profiles), options.profiles or {}
    for name in stated.keys() - used:
        if not used:
            raise InputError(f"no vehicle has the profile {name!r:.40}. Add a column 'profile'.")
        raise unknown("profile", name, used)
    for name in used:
        own = stated.get(name) or ({} if name in profiles else _tabs_for(name, options))
        if own:
            mine = replace(options, **dict.fromkeys(TRAVEL) | dict(own))
            profiles[name] = _profile(travel, mine, name, notes)
        elif profiles.setdefault(name, Profile()) == Profile() and not options.roads:
            notes.append(
                f"Warning: the profile {brief(name)} has no roads of its own, so it travels as "
                f"the others do. Add --durations {brief(name)}=FILE or --speed {brief(name)}=KM/H."
            )
    return replace(travel, profiles=profiles)


def _tabs_for(profile: str, options: Options) -> dict[str, Any]:
    """A profile's own tabs in the workbooks that hold the matrices."""
    found: dict[str, Any] = {}
    for content in DIMENSION:
        path = getattr(options, content)
        if isinstance(path, str | os.PathLike) and is_workbook(data := read_bytes(path)):
            for title in open_workbook(data, str(path)).titles:
                if is_for(title, profile) and speaks_of(title, content):
                    found |= {content: path, f"{content}_sheet": title}
    return found


def _profile(base: Travel, options: Options, name: str, notes: list[str]) -> Profile:
    bare = replace(base, distances=None, durations=None)
    own = _with_matrices(bare, options, (), f" for {brief(name)}", notes)
    if options.speed and own.durations is not None:
        raise InputError(f"the profile {brief(name)} has both durations and a speed. Drop one.")
    if options.detour and (own.distances is not None or base.distances is not None):
        raise InputError(f"the profile {brief(name)} has both distances and a detour. Drop one.")
    speed = options.speed and options.speed / (60 / base.unit.size if base.real else 1)
    return Profile(own.distances, own.durations, speed=speed, detour=options.detour)


@np.errstate(over="ignore")  # a huge number for "no road" may become infinity
def _with_matrices(
    travel: Travel, options: Options, profiles: Collection[str], whose: str, notes: list[str]
) -> Travel:
    lengths, times = _matrices(travel, options, profiles)
    named = any(matrix.unit for matrix in (lengths, times) if matrix)
    travel = replace(travel, real=travel.real or travel.geographic or named)
    if lengths:
        lengths = replace(lengths, values=converted(lengths.values, lengths.unit, KM))
        travel = replace(travel, distances=lengths.values, detour=1.0)
        origin = _origin(lengths, KM if lengths.unit or travel.geographic else None)
        notes += [f"Distances{whose} come from {origin}.", *lengths.notes]
    if times:
        times = replace(times, values=converted(times.values, times.unit, travel.unit))
        travel = replace(travel, durations=times.values)
        origin = _origin(times, travel.unit if travel.real else None)
        notes += [f"Driving times{whose} come from {origin}.", *times.notes]
    places = travel.coords if travel.geographic else None
    minutes = travel.unit.size if travel.real else None
    notes += [f"Warning: {d}" for d in sense.of_roads(lengths, times, places, minutes, travel.ids)]
    return travel


def _origin(matrix: Matrix, held: Unit | None) -> str:
    text = f"{matrix.source}, {'matched by id' if matrix.by_id else 'in the order of the rows'}"
    text += f", in {spelt_out(held)}" if held else ""
    if matrix.unit and matrix.unit != held:
        text += f" (converted from {matrix.unit.name})"
    return text


def _matrices(
    travel: Travel, options: Options, profiles: Collection[str]
) -> tuple[Matrix | None, Matrix | None]:
    """A server's reply given for one matrix also supplies the other, unless told otherwise."""
    faults, found = Faults(), {}
    for content in DIMENSION:
        with faults.gathering():
            if getattr(options, content) is not None:
                found[content] = read_matrix(content, travel.ids, options, profiles)
    faults.raise_any()
    lengths, times = found.get("distances"), found.get("durations")
    if lengths and not times and options.speed is None:
        times = lengths.other
    elif times and not lengths and options.detour is None:
        lengths = times.other
    return lengths, times


def _with_lengths(travel: Travel, options: Options, notes: list[str]) -> Travel:
    if travel.distances is None and travel.coords is None:
        notes.append("Distances are the driving times, as there are no coordinates.")
        travel = replace(travel, distances=travel.durations)
    if options.detour is not None:
        if travel.distances is not None:
            raise InputError("--detour stretches straight lines, but a matrix is used. Drop it.")
        travel = replace(travel, detour=float(options.detour))
    if travel.distances is None and travel.geographic:
        factor = f" times a detour factor of {travel.detour:g}"
        hint = " (roads are longer: try --detour 1.3, or --distances)"
        notes.append(
            "Distances are estimates: great-circle kilometres"
            f"{hint if travel.detour == 1 else factor}."
        )
    return travel


def _with_speed(travel: Travel, options: Options, notes: list[str]) -> Travel:
    if travel.durations is not None:
        if options.speed is not None:
            raise InputError("--speed has no effect, as a matrix gives the durations. Drop it.")
        return replace(travel, speed=1.0)
    if not travel.real:
        return replace(travel, speed=float(options.speed or travel.speed or 1.0))
    in_km = travel.geographic or travel.distances is not None
    units_an_hour = 60 / travel.unit.size
    known = options.speed or (travel.speed and travel.speed * units_an_hour)
    hourly = float(known or (DEFAULT_KMH if in_km else 60.0))
    pace = f"{hourly:g} {'km/h' if in_km else 'units of distance an hour'}"
    assumed = "" if known else ", which is assumed: set yours with --speed, or give --durations"
    notes.append(f"Driving times are estimates at {pace}{assumed}.")
    return replace(travel, speed=hourly / units_an_hour)
