"""What `run` and `check` both give out: warnings, a summary, and the files of `--out`."""

import contextlib
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from acofast.api import saving
from acofast.cli.console import complain, say
from acofast.cli.inputs import Reader
from acofast.cli.options import refuse_to_overwrite
from acofast.formats.rounding import unspent_advice
from acofast.model.errors import InputError
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.report import terminal, wording

Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--out", "-o", metavar="FILE", help=f"Write {' '.join(saving.SUFFIXES)}. Repeatable."
    ),
]
Tiles = Annotated[
    str | None,
    typer.Option(
        metavar="URL", help="An online base map for the report: https://HOST/{z}/{x}/{y}.png."
    ),
]

# The arguments, other than input options, that name a file to read.
_INPUTS = {"source": "the instance", "path": "the plan that is checked"} | {
    name: f"the file given to --{name}" for name in ("initial", "config")
}


def warn_of(instance: Instance, rounding: str | None) -> tuple[str, str]:
    """Print an instance's warnings at once. Return them for a summary's top, and its other notes.

    Where both streams go to one place, the warnings stand at the top already.
    """
    warnings, notes = wording.sorted_notes(instance)
    for warning in warnings:
        say(warning, err=True)
    with contextlib.suppress(OSError, ValueError, AttributeError):
        if os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno()):
            warnings = []
    return "\n".join(warnings), "\n".join(unspent_advice(notes, rounding))


def summary(
    instance: Instance,
    plan: Plan,
    remarks: tuple[str, str],
    routes: list[str],
    facts: dict[str, Any],
) -> str:
    """`remarks` are what `warn_of` returned. The command's own `facts` follow the totals."""
    warnings, notes = remarks
    totals = terminal.facts(terminal.totals(instance, plan) | facts)
    return "\n\n".join(filter(None, [warnings, *routes, terminal.violations(plan), notes, totals]))


def vetted(
    out: list[Path] | None, instance: Instance, arguments: Mapping[str, Any], read: Reader
) -> list[Path]:
    """The files to write. Whatever would go wrong with one is raised now, before the work."""
    inputs = [(role, arguments[name]) for name, role in _INPUTS.items() if arguments.get(name)]
    inputs += [(f"the file given to --{name}", file) for name, file in read.files()]
    paths = list(dict.fromkeys(out or []))
    for path in paths:
        for role, file in inputs:
            refuse_to_overwrite(path, file, role)
        saving.ensure_savable(path, instance)
    saving.ensure_tiles(arguments["tiles"], paths, instance)
    return paths


def write(
    paths: list[Path],
    instance: Instance,
    plan: Plan,
    search: SearchRecord | None,
    tiles: str | None,
) -> list[Path]:
    """Those that were written. One that fails must not cost the others, or the summary."""
    written = []
    for path in paths:
        try:
            saving.save(instance, plan, search, path, tiles)
            written.append(path)
        except InputError as error:
            complain(str(error))
    return written
