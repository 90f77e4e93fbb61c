"""Writes an instance in another form, once reading it back has shown that no constraint is lost."""

import os
import shlex
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from acofast.files.atomic import ensure_writable, write_atomic
from acofast.formats import instance_json, solomon, vrplib
from acofast.formats.instances import parse
from acofast.model.errors import InputError
from acofast.model.fields import ORDER_FIELDS, VEHICLE_FIELDS, Kind
from acofast.model.instance import Floats, Instance
from acofast.model.profile import Profile
from acofast.sheets import writing
from acofast.sheets.options import Options

_SHEETS = (".csv", ".tsv", ".xlsx")
_TEXTS = {".json": instance_json.dump, ".vrp": vrplib.dump, ".txt": solomon.dump}
_USE_JSON = "Nothing was written. Use .json, which holds any instance."


def convert(instance: Instance, path: Path) -> list[str]:
    """Write the form that the suffix names. Returns lines that tell the user what was written."""
    suffix = path.suffix.lower()
    if suffix not in (*_SHEETS, *_TEXTS):
        raise InputError(
            f"cannot tell the form of {path}. End its name in .csv, .tsv, .xlsx, .json, "
            ".vrp (VRPLIB) or .txt (Solomon)."
        )
    ensure_writable(path)
    if suffix in _SHEETS:
        files, options = writing.dump(instance, path)
    else:
        files, options = {path: _TEXTS[suffix](instance).encode()}, Options()
    remarks = [] if suffix == ".json" else _verify(instance, path, files, options)
    for other in files:
        ensure_writable(other)
        if other != path and other.exists() and not path.exists():
            raise InputError(f"{path} needs {other} beside it, which exists. Choose another name.")
    for file, content in files.items():
        write_atomic(file, content)
    return [
        f"Wrote {', '.join(map(str, files))}.",
        *remarks,
        f"Run it with: {_command(path, options)}",
    ]


def _verify(
    instance: Instance, path: Path, files: dict[Path, bytes], options: Options
) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:

        def moved(given: Mapping[str, Any]) -> dict[str, Any]:
            paths = {name: file for name, file in given.items() if isinstance(file, Path)}
            for file in paths.values():
                Path(folder, file.name).write_bytes(files[file])
            return {**given, **{name: Path(folder, file.name) for name, file in paths.items()}}

        profiles = {name: moved(own) for name, own in (options.profiles or {}).items()}
        try:
            given: dict[str, Any] = moved(vars(options)) | {"profiles": profiles or None}
            copy = parse(files[path], str(path), Options(**given))
        except InputError as error:
            cause = str(error).replace(folder + os.sep, "")
            raise InputError(f"{path} cannot hold this instance. {_USE_JSON}\n{cause}") from None
    before, after = (_constraints(each) | _rules(each) for each in (instance, copy))
    lost = [name for name in before | after if not _same(before.get(name), after.get(name))]
    if lost:
        raise InputError(f"{path} would lose or change the {', '.join(lost)}. {_USE_JSON}")
    dropped = list(_dropped_labels(instance, copy))
    return [f"This form does not keep the {', '.join(dropped)}."] if dropped else []


def _begins(instance: Instance) -> Floats:
    """Times are compared from the least of these, as forms count from different days."""
    return np.array([instance.earliest_start(kind) for kind in instance.fleet])


def _constraints(instance: Instance) -> dict[str, Floats]:
    """What decides a plan, by its name in words."""
    orders, fleet = slice(instance.depots, None), instance.fleet
    by_matrix = instance.distances is not None
    begins = _begins(instance)
    ends = np.array([instance.latest_finish(kind) for kind in fleet])
    start = begins.min()
    most = max(len(instance.customers), 1)
    # Skills may be renamed, so what counts is which types may not serve an order.
    needing = [(node, needs) for node, needs in enumerate(instance.skills) if needs]
    barred = [(n, k) for n, needs in needing for k, kind in enumerate(fleet) if needs - kind.skills]
    figures: dict[str, Any] = {
        "depots": [instance.depots],
        "distances": instance.distances if by_matrix else instance.coords,
        "kind of distances": [0, 0] if by_matrix else [instance.geographic, instance.detour],
        "driving times": [instance.speed] if instance.durations is None else instance.durations,
        "demands": instance.demand,
        "windows": [np.maximum(instance.ready - start, 0), instance.due - start],
        "service times": instance.service,
        "prizes": instance.prize[orders],
        "skills": barred,
        "number of vehicles": np.minimum(instance.vehicle_counts, most),
        "capacities": [kind.capacity for kind in fleet],
        "vehicle costs": [(kind.fixed_cost, kind.distance_cost) for kind in fleet],
        "ends of routes": [(kind.start, kind.end if kind.returns else -1) for kind in fleet],
        "shifts": [begins - start, ends - start],
        "limits on routes": [
            (
                k.max_duration,
                k.max_distance,
                most if k.max_stops is None else min(k.max_stops, most),
            )
            for k in fleet
        ],
    }
    return {name: np.asarray(values, dtype=float) for name, values in figures.items()}


def _rules(instance: Instance) -> dict[str, Any]:
    """What the fields beyond format 1 state, by their names."""
    start, fleet = _begins(instance).min(), instance.fleet

    def timeless(kind: Kind, value: Any) -> Any:
        if kind is Kind.BREAKS:
            return [
                (b.length, np.subtract(b.windows, start), b.max_load, b.skippable) for b in value
            ]
        return np.subtract(value, start) if kind in (Kind.TIME, Kind.WINDOWS) else value

    rules: dict[str, Any] = {}
    for name, field in ORDER_FIELDS.items():
        if field.format > 1 and instance.states(name) and name != "place":
            column = getattr(instance, name)
            is_ragged = field.kind is Kind.WINDOWS
            rules[name] = [timeless(field.kind, own) for own in (column if is_ragged else [column])]
    for name, field in VEHICLE_FIELDS.items():
        if field.format > 1 and any(name in kind.stated() for kind in fleet):
            rules[name] = [timeless(field.kind, getattr(kind, name)) for kind in fleet]
    if rules.keys() & {"setup", "setup_by_type"}:
        _, firsts, places = np.unique(instance.places, return_index=True, return_inverse=True)
        rules["places"] = firsts[places]
    if "profile" in rules:
        rules["profiles"] = [_travel(instance.travel_for(kind)) for kind in fleet]
    rules["shipments"] = sorted(
        (s.pickup, s.delivery, s.load, s.max_ride) for s in instance.shipments
    )
    return rules | {"part of the day that has begun": instance.begun is not None}


def _travel(profile: Profile) -> list[Any]:
    lengths = profile.detour if profile.distances is None else profile.distances
    return [
        lengths,
        profile.speed if profile.durations is None else profile.durations,
        profile.costs,
    ]


def _same(before: Any, after: Any) -> bool:
    """For values that may be nested and hold text. Numbers may differ in their last bits."""
    if isinstance(before, Mapping) and isinstance(after, Mapping):
        return before.keys() == after.keys() and all(_same(before[k], after[k]) for k in before)
    if isinstance(before, list | tuple) and isinstance(after, list | tuple):
        return len(before) == len(after) and all(map(_same, before, after))
    if any(value is None or isinstance(value, str | Mapping) for value in (before, after)):
        return type(before) is type(after) and bool(before == after)
    a, b = np.asarray(before, dtype=float), np.asarray(after, dtype=float)
    return a.shape == b.shape and np.allclose(a, b, rtol=1e-13, atol=1e-11, equal_nan=True)


def _dropped_labels(instance: Instance, copy: Instance) -> Iterator[str]:
    if instance.ids != copy.ids:
        yield "ids"
    if len(instance.extras) > len(copy.extras):
        yield "columns of text"
    described = [name for name, field in VEHICLE_FIELDS.items() if field.descriptive]
    if any(name in kind.stated() for kind in instance.fleet for name in described) and not any(
        name in kind.stated() for kind in copy.fleet for name in described
    ):
        yield "descriptions of vehicles"
    if instance.clock.kind != copy.clock.kind:
        yield "clock (times are plain minutes)"


def _command(path: Path, options: Options) -> str:
    words = ["acofast", "run", str(path)]
    for profile, own in (("", vars(options)), *(options.profiles or {}).items()):
        for name, value in own.items():
            flag = f"--{name.replace('_', '-')}"
            if name.endswith("columns") and value:
                words += [word for title in value["keep"] for word in (flag[:-1], f"keep={title}")]
            elif value is not None and name != "profiles":
                words += [flag, f"{profile}=" * bool(profile) + str(value).removesuffix(".0")]
    return shlex.join(words)
