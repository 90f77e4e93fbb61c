"""`acofast inspect`."""

import datetime as dt
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from acofast.cli.console import say
from acofast.cli.inputs import Reader, Source, with_input_options
from acofast.cli.options import Json
from acofast.model.errors import InputError

if TYPE_CHECKING:
    from acofast.sheets.columns.matching import Layout

_MOST_ROWS_LISTED = 20
Save = Annotated[
    Path | None,
    typer.Option(
        "--save",
        metavar="FILE",
        help="Write the options and this reading to a TOML file. "
        "Later runs with --config FILE warn only of what has changed.",
    ),
]


@with_input_options
def inspect(source: Source, *, as_json: Json = False, save: Save = None, read: Reader) -> None:
    """Show how an instance is read, without solving it.

    Each column's meaning and unit, the rows left out, totals and warnings.
    """
    from acofast.sheets import summary
    from acofast.sheets.columns.matching import accounts

    found: Sequence[Layout] = []
    try:
        with accounts() as found:
            instance = read(source)
    except InputError:
        if found and not as_json:  # how far it got often shows the cause
            say("\n".join(line for one in found for line in _sheet(summary.of_sheet(one))))
        raise
    record = summary.of_reading(instance, found)
    say(json.dumps(record, indent=1) if as_json else "\n".join(_lines(record)).rstrip())
    if save:
        from acofast.api.config import save_inputs
        from acofast.sheets.titles import names_day

        inputs = read.inputs(save.parent) | {"settled": summary.settled(found)}
        # The day is chosen anew for each run, and so is a tab that is named after it.
        inputs.pop("date", None)
        if names_day(read.options.sheet or "", dt.date.today(), ["dmy"]) is not None:
            del inputs["sheet"]
        save_inputs(save, inputs, read.config)
        say(f"Saved the reading. Give later runs --config {save}.", err=as_json)


def _lines(record: dict[str, Any]) -> Iterator[str]:
    from acofast.report.terminal import columns

    if record["warnings"]:
        yield from [*record["warnings"], ""]
    for sheet in record["sheets"]:
        yield from _sheet(sheet)
    totals = [(name[0].upper() + name[1:], text) for name, text in record["totals"].items()]
    yield columns(totals) + "\n"
    yield from record["notes"]


def _sheet(sheet: dict[str, Any]) -> Iterator[str]:
    from acofast.report.terminal import columns

    tab = sheet["worksheet"]
    place = sheet["source"] + f", worksheet {tab}" * bool(tab and not sheet["source"].endswith(tab))
    yield f"{sheet['role'].capitalize()}: {place}, {sheet['rows']:,} rows\n"
    titles = ("Column", "Meaning", "Unit", "Example")
    yield columns([titles, *(list(column.values()) for column in sheet["columns"])]) + "\n"
    if left := sheet["left_out"]:
        rows = [(f"row {r['row']}", r["role"], r["text"]) for r in left[:_MOST_ROWS_LISTED]]
        more = f"\nand {len(left) - len(rows):,} more" * (len(left) > len(rows))
        yield f"Left out:\n{columns(rows)}{more}\n"
