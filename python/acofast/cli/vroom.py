"""`acofast vroom`."""

import json
import sys
import time
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from acofast._core import __version__
from acofast.cli.console import say
from acofast.cli.flags import version_flag
from acofast.cli.routing import Hosts, Ports, RoadsOption, Router, named_roads
from acofast.files.atomic import ensure_writable, write_atomic
from acofast.files.text import MOST_BYTES, decode, parse_json, read_bytes, require_size
from acofast.model.errors import InputError

_VERSION = f"acofast {__version__}, in the place of vroom 1.15"


def _number(short: str, long: str, metavar: str, text: str) -> typer.models.OptionInfo:
    """Taken as text, so that a bad one is answered in JSON like any other bad input."""
    option: typer.models.OptionInfo = typer.Option(short, long, metavar=metavar, help=text)
    return option


def vroom(
    inline: Annotated[
        str | None,
        typer.Argument(metavar="[JSON]", help="The request itself.", show_default=False),
    ] = None,
    source: Annotated[
        Path | None, typer.Option("-i", "--input", help="Read this file, not standard input.")
    ] = None,
    target: Annotated[
        Path | None, typer.Option("-o", "--output", help="Write this file, not standard output.")
    ] = None,
    plan_mode: Annotated[
        bool, typer.Option("-c", "--choose-eta", help="Only time and check the vehicles' steps.")
    ] = False,
    geometry: Annotated[
        bool, typer.Option("-g", "--geometry", help="Add routes' lines and distances.")
    ] = False,
    limit: Annotated[str | None, _number("-l", "--limit", "SECONDS", "Stop by then.")] = None,
    explore: Annotated[str, _number("-x", "--explore", "0..5", "Each doubles the search.")] = "5",
    threads: Annotated[str, _number("-t", "--threads", "N", "The most threads to use.")] = "4",
    roads: RoadsOption = None,
    hosts: Hosts = None,
    ports: Ports = None,
    router: Router = None,
    version: Annotated[bool, version_flag(_VERSION, "-v", "--version")] = False,
) -> None:
    """Answer a VROOM request, as the vroom command does.

    Exit status: 0 answered, 1 internal error, 2 bad input, 3 no roads.
    """
    from acofast.api.vroom import answer
    from acofast.formats.vroom import codes, options, parser

    if target:
        ensure_writable(target)
    try:
        letters = {"c": plan_mode, "g": geometry, "l": limit, "x": explore, "t": threads}
        settings, _ = options.from_letters(letters, "-")
        network = named_roads(roads, hosts, ports, router)
        text, name = _input(inline, source)
        started = time.perf_counter()
        request = parser.parse(parse_json(text, name))
        content = answer(request, settings, network, warn=partial(say, err=True), started=started)
    except Exception as error:
        content = codes.failure(error)
        say(f"[Error] {content['error']}", err=True)
    written = json.dumps(content, separators=(",", ":"))
    if target:
        write_atomic(target, written + "\n")
    else:
        say(written)
    raise typer.Exit(int(content["code"]))


def _input(inline: str | None, source: Path | None) -> tuple[str, str]:
    """The request's text, and what to call it."""
    if source:
        data, name = read_bytes(source), str(source)
    elif inline is not None:
        if not inline.lstrip().startswith("{"):
            raise InputError(f"{inline!r:.60} is not a request. To read a file, put -i before it.")
        data, name = inline.encode(errors="replace"), "The request"
    else:
        data, name = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b"", "Standard input"
        require_size(len(data), name, most=MOST_BYTES)
    try:
        return decode(data, name, "utf-8")[0], name
    except InputError:
        raise InputError(f"{name} is not JSON in UTF-8. Save it as that.") from None
