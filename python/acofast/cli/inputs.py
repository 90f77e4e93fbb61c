"""The options that say how to read an instance, shared by the commands that read one.

@with_input_options
def command(source: Source, *, read: Reader) -> None:
    instance = read(source)
"""

import inspect
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from acofast.api.reading import read_with
from acofast.cli.flags import Command, with_flags
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance
from acofast.sheets.options import Capacity, Options

Source = Annotated[
    str,
    typer.Argument(
        metavar="INSTANCE",
        help="An order sheet (CSV, TSV or a workbook), a Solomon, VRPLIB or JSON file, "
        "or a name such as city, example or R205.",
        show_default=False,
    ),
]


def _option(kind: Any, flag: str, metavar: str, text: str) -> Any:
    option = typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Input")
    return Annotated[kind | None, option]


# By the name of the argument of `read` that each one sets.
_OPTIONS = {
    "capacity": _option(
        list[str],
        "--capacity",
        "LOAD",
        "What a vehicle carries. With several loads, repeat it: weight=900, volume=8.",
    ),
    "vehicles": _option(int, "--vehicles", "N", "How many vehicles there are."),
    "fleet": _option(str, "--fleet", "FILE", "A sheet of vehicle types."),
    "depot": _option(
        str, "--depot", "PLACE", 'For a sheet that has none: "LAT, LON", an address or a row\'s id.'
    ),
    "service": _option(float, "--service", "MINUTES", "The time at each stop that gives none."),
    "addresses": _option(
        str,
        "--addresses",
        "EXTRACT|URL",
        "Where addresses are looked up: an OpenStreetMap extract (by default that of --roads), "
        "or a Nominatim, Photon or Pelias server.",
    ),
    "address_book": _option(str, "--address-book", "FILE", "Your own places for addresses."),
    "columns": _option(
        list[str], "--column", "NAME=HEADING", "What a heading means: demand=Pallets. Repeatable."
    ),
    "fleet_columns": _option(
        list[str], "--fleet-column", "NAME=HEADING", "The same for the fleet: count=Vans."
    ),
    "speed": _option(
        list[str],
        "--speed",
        "KM/H",
        "Average speed, where no durations are given. For one profile, as the next three: bike=15.",
    ),
    "detour": _option(
        list[str], "--detour", "FACTOR", "Road distance over straight-line distance."
    ),
    "distances": _option(
        list[str], "--distances", "FILE", "Road distances: a sheet, .npy or OSRM table."
    ),
    "durations": _option(
        list[str], "--durations", "FILE", "Driving times: a sheet, .npy or OSRM table."
    ),
    "roads": _option(
        list[str],
        "--roads",
        "EXTRACT|URL",
        "Real roads: an OpenStreetMap extract, or an OSRM or Valhalla server. "
        "For one profile only: bike=URL. Repeatable.",
    ),
    "time_unit": _option(
        str, "--time-unit", "s|min|h|clock", "What times that are plain numbers mean."
    ),
    "encoding": _option(str, "--encoding", "NAME", "The code page of text that is not Unicode."),
    "sheet": _option(str, "--sheet", "TITLE", "The worksheet that holds the orders."),
    "fleet_sheet": _option(str, "--fleet-sheet", "TITLE", "The worksheet that holds the fleet."),
    "distances_sheet": _option(str, "--distances-sheet", "TITLE", "That of the distances."),
    "durations_sheet": _option(str, "--durations-sheet", "TITLE", "That of the driving times."),
    "hidden": _option(str, "--hidden", "skip|read", "What to do with hidden or struck rows."),
    "date": _option(str, "--date", "YYYY-MM-DD", "The day to plan, if the sheet holds several."),
    "decimal": _option(str, "--decimal", "point|comma", "The decimal mark, if 1,234 is unclear."),
    "dates": _option(str, "--dates", "dmy|mdy", "Day or month first, if 01/02/2027 is unclear."),
}
_FILES = ("fleet", "distances", "durations", "roads", "addresses", "address_book")
_BY_PROFILE = ("speed", "detour", "distances", "durations")
_CONFIG = _option(Path, "--config", "FILE", "A TOML file of input options. Flags override it.")


@dataclass(frozen=True)
class Reader:
    """Reads instances as the flags and the config file say."""

    options: Options
    roads: list[str] | None
    config: Path | None = None

    def __call__(self, source: str) -> Instance:
        return read_with(source, self.options, self.roads)

    def files(self) -> list[tuple[str, str]]:
        """Each option that names a file, and that file."""
        shared = vars(self.options) | {"roads": self.roads}
        return [
            (name, file)
            for given in (shared, *(self.options.profiles or {}).values())
            for name in _FILES
            for file in _listed(given.get(name) or [])
        ]

    def inputs(self, folder: Path) -> dict[str, Any]:
        """The options as a config file in `folder` states them."""

        def stated(given: Mapping[str, Any]) -> dict[str, Any]:
            found = {name: value for name, value in given.items() if value is not None}
            return found | {name: _seen_from(folder, found[name]) for name in found.keys() & _FILES}

        from acofast.roads.sources import by_profile

        roads = by_profile(self.roads) if self.roads else {}
        profiles = {name: stated(own) for name, own in (self.options.profiles or {}).items()}
        shared = roads[""] if list(roads) == [""] else roads or None
        return stated(vars(self.options) | {"roads": shared, "profiles": profiles or None})


def _seen_from(folder: Path, file: Any) -> Any:
    if isinstance(file, dict):
        return {profile: _seen_from(folder, own) for profile, own in file.items()}
    is_near = os.path.isfile(file) and not os.path.isabs(file)
    return Path(os.path.relpath(file, folder)).as_posix() if is_near else file


def with_input_options(command: Command) -> Command:
    """Give a command the input options, in place of its parameter `read`."""
    has_config = "config" in inspect.signature(command).parameters
    flags = _OPTIONS if has_config else _OPTIONS | {"config": _CONFIG}
    return with_flags(command, "read", flags, _reader)


def _reader(arguments: dict[str, Any]) -> Reader:
    config = arguments["config"]
    options: dict[str, Any] = dict.fromkeys(_OPTIONS) | (_stored(config) if config else {})
    for name in _OPTIONS:
        if (flag := arguments[name]) not in (None, []):
            adds = (name.endswith("columns") or name in _BY_PROFILE) and options[name]
            options[name] = _merged(options[name], flag) if adds else flag
    roads = options.pop("roads")
    return Reader(Options(**_arguments(options)), roads, config)


def _stored(config: Path) -> dict[str, Any]:
    """The input options of a config file, in the form in which flags give them."""
    from acofast.api.config import read_config

    options: dict[str, Any] = {}
    for name, value in _by_option(read_config(config).inputs, config).items():
        if name == "settled":
            options[name] = value
            continue
        if name == "depot" and isinstance(value, list):
            value = ", ".join(map(str, value))
        if name not in _OPTIONS:
            raise InputError(f"{config}: {unknown('input option', name, _OPTIONS)}")
        named = value.items() if isinstance(value, dict) else [("", value)]
        texts = [
            f"{key}=" * bool(key) + (_beside(config, str(one)) if name in _FILES else str(one))
            for key, values in named
            for one in _listed(values)
        ]
        kind = get_args(get_args(_OPTIONS[name])[0])[0]
        try:
            options[name] = texts if kind == list[str] else kind(_only(texts, value))
        except ValueError:
            wanted = {int: "a whole number", float: "a number"}.get(kind, "one text in quotes")
            raise InputError(f"{config}: {name} must be {wanted}, not {value!r:.40}.") from None
    return options


def _by_option(inputs: Mapping[str, Any], config: Path) -> dict[str, Any]:
    """With the options of each profile under their own names, as flags give them."""
    options = dict(inputs)
    profiles = options.pop("profiles", {})
    for profile, own in profiles.items() if isinstance(profiles, dict) else [("", None)]:
        if not isinstance(own, dict) or own.keys() - _BY_PROFILE:
            raise InputError(f"{config}: [input.profiles.NAME] takes {', '.join(_BY_PROFILE)}.")
        for name, value in own.items():
            shared = options.get(name, {})
            options[name] = (shared if isinstance(shared, dict) else {"": shared}) | {
                profile: value
            }
    return options


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _only(texts: list[str], value: object) -> str:
    (text,) = [] if isinstance(value, dict | bool) else texts
    return text


def _beside(config: Path, file: str) -> str:
    """A file is looked for beside the config file first."""
    return str(config.parent / file) if os.path.isfile(config.parent / file) else file


def _merged(stored: list[str], flags: list[str]) -> list[str]:
    """Columns and profiles add up, unless a flag names the same heading or meaning again."""
    said = {part.strip() for flag in flags for part in flag.split("=", 1)} - {"keep", "ignore"}
    return [text for text in stored if said.isdisjoint(text.split("=", 1))] + flags


def _arguments(options: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `read` for what the flags say."""
    options["capacity"] = _capacity(options["capacity"] or [])
    for name, example in (("columns", "demand=Pallets"), ("fleet_columns", "count=Vans")):
        options[name] = (
            _pairs(options[name] or [], f"--{name[:-1].replace('_', '-')}", example) or None
        )
    profiles: dict[str, dict[str, Any]] = {}
    for name in _BY_PROFILE:
        for text in options.pop(name) or []:
            profile, _, value = ("", "", text) if os.path.exists(text) else text.rpartition("=")
            try:
                profiles.setdefault(profile, {})[name] = value if name in _FILES else float(value)
            except ValueError:
                raise InputError(f"--{name} {text}: give a number, such as 1.3 or 30.") from None
    return options | profiles.pop("", {}) | {"profiles": profiles or None}


def _pairs(texts: list[str], flag: str, example: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{flag} {text}: write it like {flag} {example}.")
        pairs.setdefault(name, []).append(value)
    return pairs


def _capacity(texts: list[str]) -> Capacity | None:
    try:
        if any("=" in text for text in texts):
            parts = [part for text in texts for part in text.split(",")]
            named = _pairs(parts, "--capacity", "weight=900")
            return {name: float(value) for name, (value,) in named.items()}
        return [float(text) for text in texts] or None
    except InputError:
        raise
    except ValueError:
        raise InputError(
            f"--capacity {' '.join(texts)}: give a number such as 40 or 7.5, or one for each "
            "load: --capacity weight=900 --capacity volume=8."
        ) from None
