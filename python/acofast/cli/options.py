"""Options that several commands share.

One that is left out is None, so that `configured` can tell it from a value in a config file.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from acofast.api.config import Config, read_config, to_config
from acofast.api.options import SETTINGS
from acofast.cli.flags import Command, with_flags
from acofast.files.text import PathLike
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.search.algorithms import ALGORITHMS


def _option(flag: str, metavar: str, text: str, panel: str = "Search") -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


_DAY = "The working day"
# For each field of `SolveOptions`: what its value is called, and its help.
SEARCH = {
    "algorithm": ("NAME", f"{', '.join(ALGORITHMS)}. Default: focused."),
    "preset": ("NAME", "Parameters for acosdci and its variants: paper or tuned."),
    "objective": (
        "GOAL",
        "distance (the default; with costs or prizes, total cost) or vehicles (fewest first).",
    ),
    "rounding": ("RULE", "Of each leg: exact (the default), dimacs (cut to 0.1) or round."),
    "time_limit": ("S", "Stop after this many seconds."),
    "generations": ("N", "Stop after this many generations."),
    "target": ("DISTANCE", "Stop at a complete plan this good."),
    "seed": ("N", "For the random choices. Default: 1."),
    "threads": ("N", "Default: all cores."),
}
DAY = {
    "margin": ("MINUTES", "Arrive this long before each deadline, where possible."),
    "depart": ("WHEN", "late (the default), or early: as soon as is useful."),
    "balance": ("MEASURE", "Shorten the longest route: stops, duration, distance."),
    "balance_cost": ("PERCENT", "The extra cost allowed for that. Default: 5."),
    "balance_fleet": (
        "WHICH",
        "Vehicles for that: used (the default: the cheapest plan's), or all.",
    ),
    "change_cost": (
        "COST",
        "For moving an order to another vehicle. With --now or pins: by default, a mean order's.",
    ),
}
Given = dict[str, Any]

Preset = Annotated[str | None, _option("--preset", *SEARCH["preset"])]
Seed = Annotated[int | None, _option("--seed", *SEARCH["seed"])]
ConfigFile = Annotated[
    Path | None, _option("--config", "FILE", "A TOML file of settings. Flags override it.")
]
Assignments = Annotated[
    list[str] | None,
    _option("--set", "NAME=VALUE", "Set a parameter; see acofast params. Repeatable."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON in place of the summary.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="No progress and no summary.")]
Timetable = Annotated[
    bool | None,
    typer.Option(
        "--timetable/--no-timetable",
        help="List every stop with its times. Default: for order sheets of up to 300 orders.",
        show_default=False,
    ),
]

# Of `bench` and `tune`.
Instances = Annotated[
    list[str],
    typer.Argument(
        metavar="INSTANCES...",
        help="Files, folders, names such as R205, or sets such as solomon, R1 and homberger-200.",
        show_default=False,
    ),
]
Threads = Annotated[int | None, typer.Option(metavar="N", help="Threads for each run. Default: 1.")]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Runs at once. Default: enough for all cores."),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Run on this Dask cluster. Trusted networks only."),
]

_MOST_ORDERS_LISTED = 300


def with_settings(parameter: str, *names: str) -> Callable[[Command], Command]:
    """A flag for each of these settings. The command's `parameter` gets those that were given."""

    def given(arguments: dict[str, Any]) -> Given:
        return {name: arguments[name] for name in names if arguments[name] is not None}

    flags = {name: _flag(name) for name in names}
    return lambda command: with_flags(command, parameter, flags, given)


def _flag(name: str) -> Any:
    described = (*DAY[name], _DAY) if name in DAY else SEARCH[name]
    return Annotated[SETTINGS[name] | None, _option(f"--{name.replace('_', '-')}", *described)]


def configured(config: Path | None, assignments: list[str] | None, **flags: Any) -> Config:
    """A config file, overridden by `--set`, overridden by the flags that were given."""
    pairs = {}
    for text in assignments or []:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"--set {text}: write NAME=VALUE. For the names, run: acofast params")
        pairs[name] = value
    stored = Config() if config is None else read_config(config)
    given = {name: value for name, value in flags.items() if value is not None}
    return stored.overridden(to_config(pairs, "--set")).overridden(Config(settings=given))


def refuse_to_overwrite(out: Path, file: PathLike, role: str) -> None:
    """`role` is what the command takes the input `file` for."""
    if os.path.exists(out) and os.path.exists(file) and out.samefile(file):
        raise InputError(f"--out {out} would overwrite {role}. Choose another name.")


def wants_timetable(choice: bool | None, source: str, instance: Instance) -> bool:
    """Planners read timetables; on benchmarks, a line per route says enough."""
    if choice is not None:
        return choice
    sheet = source.lower().endswith((".csv", ".tsv", ".xlsx")) or instance.clock.kind != "number"
    return sheet and len(instance.customers) <= _MOST_ORDERS_LISTED
