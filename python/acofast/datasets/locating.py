"""From a name to an instance."""

import difflib
from contextlib import suppress
from dataclasses import replace

from acofast._core import bundled
from acofast.datasets import store
from acofast.datasets.catalogue import PREFIXES, entries, expand
from acofast.files.text import read_bytes
from acofast.formats.instances import parse, with_options
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.subset import subset
from acofast.sheets.options import Options

EXAMPLES = {
    "example": "100 generated customers",
    "city": "a made-up delivery day",
    "courier": "a made-up day with shipments, reloads and breaks",
}
# The made-up days are order sheets, which ship with their fleets and their traffic.
_PAID = {"duration_cost (per hour)": 18, "breaks": "12:00-13:30 30 min", "reload_time": 15}
_FLEETS = {
    "city": [
        {"name": "Van", "count": 6, "capacity": 40, "shift_start": "06:00", "shift_end": "14:00"}
    ],
    "courier": [
        {"name": "Van", "count": 3, "capacity": 30, "reloads": 2, "distance_cost": 0.4, **_PAID},
        {"name": "Bike", "count": 1, "capacity": 8, "reloads": 4, "distance_cost": 0.05, **_PAID}
        | {"speed_factor": 0.7},
    ],
}
_KMH, _DETOUR = 25.0, 1.3


def locate(name: str, options: Options | None = None) -> Instance:
    """A built-in example, or a file below ACOFAST_DATA, ./data or the cache, or a download."""
    options = options or Options()
    stem, dot, prefix = name.partition(".")
    if dot and prefix not in PREFIXES:
        raise InputError(
            f"{name}: no such file. After a name, only .25 and .50 (its first customers) are known."
        )
    is_day = stem.lower() in _FLEETS
    instance = _made_up_day(stem.lower(), options) if is_day else _whole(stem)
    if dot:
        first = instance.customers[: int(prefix)]
        instance = subset(instance, first, name=f"{instance.name}.{prefix}")
    return instance if is_day else with_options(instance, options)


def _made_up_day(name: str, options: Options) -> Instance:
    """The day's own fleet and traffic apply where the user's options are silent."""
    if options.fleet is None:
        options = replace(options, fleet=_FLEETS[name])
    if not options.has_matrix:
        options = replace(options, speed=options.speed or _KMH, detour=options.detour or _DETOUR)
    instance = parse(bundled(f"{name}.csv").encode(), name, options)
    return instance.replace(notes=["This day is made up.", *instance.notes])


def _whole(name: str) -> Instance:
    if name.lower() == "example":
        return parse(bundled("example.txt").encode(), "example", Options())
    entry = entries().get(name.upper())
    if path := next(store.copies(name.upper()), None):
        instance = parse(read_bytes(path), str(path), Options())
    elif entry:
        from acofast.datasets.download import download

        data = download(entry)
        with suppress(InputError):  # a cache that cannot be written must not stop the run
            store.keep(entry, data)
        instance = parse(data, entry.name, Options())
    else:
        raise _unknown(name)
    return instance.replace(name=entry.name) if entry else instance


def _unknown(name: str) -> InputError:
    if members := expand(name):
        return InputError(
            f"{name} is a set of {len(members)} instances. Name one, such as {members[0]}, "
            f"or run them all: acofast bench {name}"
        )
    known = {known.upper(): known for known in [*EXAMPLES, *entries()]}
    nearest = difflib.get_close_matches(name.upper(), known, n=1)
    hint = f" Did you mean {known[nearest[0]]}?" if nearest else ""
    return InputError(
        f"{name}: no such file, and no instance of that name.{hint} For the names, run: "
        "acofast data list"
    )
