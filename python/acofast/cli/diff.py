"""`acofast diff`."""

from pathlib import Path
from typing import Annotated

import typer

from acofast.api import comparing
from acofast.cli import options
from acofast.cli.console import say
from acofast.formats.plans import plan_json
from acofast.replanning.comparing import LEAST_SHIFT
from acofast.report import terminal


def diff(
    old: Annotated[Path, typer.Argument(help="The earlier plan: .json, .csv, .xlsx or .sol.")],
    new: Annotated[Path, typer.Argument(help="The later plan, in any of those forms.")],
    *,
    shift: Annotated[
        float, typer.Option(metavar="MINUTES", help="List times that changed by more than this.")
    ] = LEAST_SHIFT,
    as_json: options.Json = False,
) -> None:
    """List what changed between two plans, by driver and by customer."""
    changes = comparing.diff(old, new, shift=shift)
    if as_json:
        say(plan_json.dumps({"changes": plan_json.changes(changes)}))
    else:
        say("\n\n".join(terminal.changes(changes)) or "Nothing changed.")
