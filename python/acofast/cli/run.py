"""`acofast run`."""

import contextlib
import signal
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from acofast.api.result import Result
from acofast.api.solving import solve
from acofast.checking import starting_routes
from acofast.cli import options, writing
from acofast.cli.console import BAD_INPUT, INCOMPLETE, INTERRUPTED, say
from acofast.cli.inputs import Reader, Source, with_input_options
from acofast.cli.news import with_news
from acofast.cli.progress_bar import progress_bar
from acofast.formats.plans import plan_json
from acofast.formats.plans.stored import StoredPlan
from acofast.model.errands import Errand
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
@with_news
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
    news: options.Given,
    day: options.Given,
    read: Reader,
) -> None:
    """Plan routes for an order sheet or a benchmark instance.

    Exit status: 0 everyone served, 2 bad input, 3 required orders unserved, 130 interrupted.
    With --now, 3 also if what has begun breaks a rule.
    """
    chosen = options.configured(config, assignments, **search, **day)
    chosen.validate()
    if "now" in news and initial is None:
        raise InputError("--now replans a day that has begun. Give its plan with --initial.")
    if news.keys() - {"pinned"} and "now" not in news:
        raise InputError("what has happened needs the time at which the day is replanned: --now.")
    if ("pinned" in news or "change_cost" in day) and initial is None:
        raise InputError("--pin and --change-cost keep a plan as it is. Give it with --initial.")
    for name in ("cost", "fleet"):
        if f"balance_{name}" in day and "balance" not in chosen.settings:
            raise InputError(f"--balance-{name} needs --balance stops, duration or distance.")
    instance = read(source)
    paths = writing.vetted(out, instance, context.params, read)
    remarks = writing.warn_of(instance, chosen.settings.get("rounding"))
    start, settings = None, chosen.settings
    if initial:
        start = _starting_plan(initial, instance, read.options.encoding)
        settings = {**start.terms, **settings} if "now" in news else settings

    with progress_bar(quiet=quiet) as callback, _plain_warnings():
        result = solve(
            instance,
            **settings,
            params=chosen.params,
            initial=start,
            **news,
            callback=callback,
            scheduler=scheduler,
        )
    for note in (note for note in result.instance.notes if note not in instance.notes):
        say(note, err=True)
    with _holding_interrupts() as interrupts:
        written = writing.write(paths, result.instance, result.plan, result, tiles)

    if as_json:
        say(plan_json.dumps(plan_json.to_record(result.instance, result.plan, result)))
    elif not quiet:
        timetables = options.wants_timetable(timetable, source, instance)
        say(_summary(result, remarks, written, timetables))
    if (as_json or quiet) and not result.plan.complete:
        say(f"Incomplete plan: {wording.served(result.instance, result.plan)}.", err=True)
    if (as_json or quiet) and result.plan.violations:
        say(terminal.violations(result.plan), err=True)
    if len(written) < len(paths):
        raise typer.Exit(BAD_INPUT)
    if result.interrupted or interrupts:
        raise typer.Exit(INTERRUPTED)
    raise typer.Exit(0 if result.plan.complete and result.plan.feasible else INCOMPLETE)


def _starting_plan(path: Path, instance: Instance, encoding: str | None) -> StoredPlan:
    from acofast.formats.plans.loading import load_plan

    stored = load_plan(path, instance, encoding=encoding)
    notes = list(stored.notes)
    depots = {*range(instance.depots), *instance.ids[: instance.depots]}
    stops = (stop for stops in stored.routes.values() for stop in stops if stop not in depots)
    given = sum(not Errand.named(str(stop)) for stop in stops)
    kept = starting_routes(instance, stored.routes)
    if (dropped := given - sum(node not in depots for _, nodes in kept for node in nodes)) > 0:
        notes.append(
            f"Left out {wording.count(dropped, 'stop')}: cancelled, repeated or without a vehicle."
        )
    for note in notes:
        say(f"{path}: {note}", err=True)
    return stored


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
    paragraphs += terminal.changes(plan.changes)
    return writing.summary(instance, plan, remarks, paragraphs, facts)
