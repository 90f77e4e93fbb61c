"""`acofast params`."""

import json
from typing import Annotated

import typer

from acofast.api.config import dump_config
from acofast.api.options import SolveOptions
from acofast.cli import options
from acofast.cli.console import say
from acofast.report.terminal import columns
from acofast.search.algorithms import ALGORITHMS, preset_params


def params(
    algorithm: Annotated[str, typer.Argument(help=", ".join(ALGORITHMS))] = SolveOptions.algorithm,
    *,
    preset: options.Preset = None,
    toml: Annotated[
        bool, typer.Option("--toml", help="Print the defaults as a file for --config.")
    ] = False,
) -> None:
    """List an algorithm's parameters, with their defaults and meanings."""
    defaults = preset_params(algorithm, preset)
    values = defaults.as_dict()
    if toml:
        say(dump_config(algorithm, values).rstrip())
        return
    rows = [("name", preset or "default", "range", "meaning")]
    for name, spec in defaults.specs().items():
        switch = isinstance(values[name], bool)
        bounds = "true, false" if switch else f"{spec.low:g} to {spec.high:g}"
        rows.append((name, json.dumps(values[name]), bounds, spec.meaning))
    say(f"Parameters of {algorithm}, for --set NAME=VALUE or --config:\n\n{columns(rows)}")
