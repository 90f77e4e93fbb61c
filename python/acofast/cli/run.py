"""`acofast run`."""

import contextlib
import signal
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from acofast.api.result import Result
from acofast.api.solving import solve
from acofast.checking import Routes, starting_routes
from acofast.cli import options, writing
from acofast.cli.console import BAD_INPUT, INCOMPLETE, INTERRUPTED, say
from acofast.cli.inputs import Reader, Source, with_input_options
from acofast.cli.progress_bar import progress_bar
from acofast.formats.plans import plan_json
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.report import search_wording, terminal, wording

Initial = Annotated[
    Path | None,
    typer.Option(
        metavar="PLAN",
        help="Start from a .sol, .json, .csv or .xlsx plan.",
        rich_help_panel="Search",
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS",
        help="Share the search with this Dask cluster. Trusted networks only.",
        rich_help_panel="Search",
    ),
]


@with_input_options
@options.with_settings("search", *options.SEARCH)
@options.with_settings("day", *options.DAY)
def run(
    context: typer.Context,
    source: Source,
    *,
    out: writing.Outputs = None,
    tiles: writing.Tiles = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    timetable: options.Timetable = None,
    search: options.Given,
    scheduler: Scheduler = None,
    config: options.ConfigFile = None,
    assignments: options.Assignments = None,
    initial: Initial = None,
    now: options.Now = None,
    day: options.Given,
    read: Reader,
) -> None:
    """Plan routes for an order sheet or a benchmark instance.

    Exit status: 0 everyone served, 2 bad input, 3 required orders unserved, 130 interrupted.
    With --now, 3 also if what has begun breaks a rule.
    """
    chosen = options.configured(config, assignments, **search, **day)
    chosen.validate()
    if now is not None and initial is None:
        raise InputError("--now replans a day that has begun. Give its plan with --initial.")
    for name in ("cost", "fleet"):
        if f"balance_{name}" in day and "balance" not in chosen.settings:
            raise InputError(f"--balance-{name} needs --balance stops, duration or distance.")
    instance = read(source)
    paths = writing.vetted(out, instance, context.params, read)
    remarks = writing.warn_of(instance, chosen.settings.get("rounding"))
    start, settings = None, chosen.settings
    if initial:
        encoding = read.options.encoding
        start, terms = _starting_plan(initial, instance, encoding, has_begun=now is not None)
        settings = {**terms, **settings}

    with progress_bar(quiet=quiet) as callback, _plain_warnings():
        result = solve(
            instance,
            **settings,
            params=chosen.params,
            initial=start,
            now=now,
            callback=callback,
            scheduler=scheduler,
        )
    with _holding_interrupts() as interrupts:
        written = writing.write(paths, result.instance, result.plan, result, tiles)

    if as_json:
        say(plan_json.dumps(plan_json.to_record(result.instance, result.plan, result)))
    elif not quiet:
        timetables = options.wants_timetable(timetable, source, instance)
        say(_summary(result, remarks, written, timetables))
    if (as_json or quiet) and not result.plan.complete:
        say(f"Incomplete plan: {wording.served(instance, result.plan)}.", err=True)
    if (as_json or quiet) and result.plan.violations:
        say(terminal.violations(result.plan), err=True)
    if len(written) < len(paths):
        raise typer.Exit(BAD_INPUT)
    if result.interrupted or interrupts:
        raise typer.Exit(INTERRUPTED)
    raise typer.Exit(0 if result.plan.complete and result.plan.feasible else INCOMPLETE)


def _starting_plan(
    path: Path, instance: Instance, encoding: str | None, *, has_begun: bool
) -> tuple[Routes, dict[str, Any]]:
    """Its routes. On a day that has begun, also its times and the terms that they were made on."""
    from acofast.formats.plans.earlier import earlier_plan
    from acofast.formats.plans.loading import load_plan

    stored = load_plan(path, instance, encoding=encoding)
    notes = list(stored.notes)
    depots = {*range(instance.depots), *instance.ids[: instance.depots]}
    given = sum(stop not in depots for stops in stored.routes.values() for stop in stops)
    kept = starting_routes(instance, stored.routes)
    if dropped := given - sum(node not in depots for _, nodes in kept for node in nodes):
        notes.append(
            f"Left out {wording.count(dropped, 'stop')}: cancelled, repeated or without a vehicle."
        )
    earlier, remarks = earlier_plan(stored, instance) if has_begun else (stored.routes, [])
    for note in notes + remarks:
        say(f"{path}: {note}", err=True)
    return earlier, stored.terms if has_begun else {}


@contextlib.contextmanager
def _plain_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.showwarning = lambda words, *_, **__: say(f"Warning: {words}", err=True)
        yield


@contextlib.contextmanager
def _holding_interrupts() -> Iterator[list[int]]:
    """Collect Ctrl-C and carry on, so that pressing it twice does not lose the plan."""
    caught: list[int] = []
    if threading.current_thread() is not threading.main_thread():
        yield caught
        return
    previous = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield caught
    finally:
        signal.signal(signal.SIGINT, previous)


def _summary(
    result: Result, remarks: tuple[str, str], written: list[Path], timetables: bool
) -> str:
    instance, plan = result.instance, result.plan
    facts = {
        "Balance": search_wording.balance(instance, plan, result),
        "Best known": search_wording.against_record(instance, plan, result),
        "Time": search_wording.effort(result),
        "Settings": wording.method(result),
        "Wrote": ", ".join(map(str, written)),
    }
    paragraphs = terminal.routes(instance, plan, timetables=timetables)
    paragraphs += terminal.left_out(plan, in_full=timetables)
    return writing.summary(instance, plan, remarks, paragraphs, facts)
