"""`acofast compare`."""

from pathlib import Path
from typing import Annotated

import typer

from acofast import experiments
from acofast.cli import options
from acofast.cli.console import say

Logs = Annotated[
    list[Path], typer.Argument(metavar="LOGS...", help="Written by bench.", show_default=False)
]
Form = Annotated[
    str, typer.Option("--format", metavar="FORM", help="terminal, csv, markdown or latex.")
]
Tables = Annotated[
    list[str] | None,
    typer.Option(
        "--table",
        metavar="A,B",
        help="instances, wide, classes, algorithms, tests. Default: all but wide.",
    ),
]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        "-o",
        metavar="FILE",
        help="Write tables (.csv .md .tex .txt) or convergence plots (.png .svg .pdf). Repeatable.",
    ),
]
Algorithms = Annotated[list[str] | None, typer.Option(metavar="A,B", help="Only these, in order.")]
Paper = Annotated[bool, typer.Option("--paper", help="Set the paper's own figures alongside.")]
Axis = Annotated[str | None, typer.Option(metavar="UNIT", help="Of plots: generations or seconds.")]


def compare(
    logs: Logs,
    *,
    paper: Paper = False,
    form: Form = "terminal",
    tables: Tables = None,
    algorithms: Algorithms = None,
    out: Outputs = None,
    axis: Axis = None,
    quiet: options.Quiet = False,
) -> None:
    """Tabulate, test and plot the runs in one log or several."""
    comparison = experiments.compare(logs, algorithms=algorithms, paper=paper)
    text = "" if quiet else comparison.render(form, tables=tables)
    for path in out or []:
        for log in logs:
            options.refuse_to_overwrite(path, log, "a log")
        comparison.save(path, tables=tables, axis=axis)
    if text:
        say(text.removesuffix("\n"))
