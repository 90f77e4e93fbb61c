"""`acofast bench`."""

from pathlib import Path
from typing import Annotated

import typer

from acofast import experiments
from acofast.cli import options
from acofast.cli.console import INCOMPLETE, INTERRUPTED, say
from acofast.cli.inputs import Reader, with_input_options

Algorithms = Annotated[
    list[str] | None,
    typer.Option("--algorithms", "--algorithm", metavar="A,B", help="Default: focused."),
]
Runs = Annotated[int, typer.Option(metavar="N", help="Seeds for each instance and algorithm.")]
Log = Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The log to add to.")]
Retry = Annotated[bool, typer.Option("--retry-failed", help="Repeat the runs logged as failed.")]
StopAtPaper = Annotated[
    bool,
    typer.Option(
        "--stop-at-paper",
        help="Stop each run at the paper's figure for its Solomon map.",
        rich_help_panel="Search",
    ),
]


@with_input_options
@options.with_settings(
    "search", "preset", "objective", "rounding", "time_limit", "generations", "target"
)
def bench(
    instances: options.Instances,
    *,
    algorithms: Algorithms = None,
    runs: Runs = 1,
    out: Log = Path("runs.jsonl"),
    jobs: options.Jobs = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    retry_failed: Retry = False,
    quiet: options.Quiet = False,
    search: options.Given,
    stop_at_paper: StopAtPaper = False,
    seed: options.Seed = None,
    config: options.ConfigFile = None,
    assignments: options.Assignments = None,
    read: Reader,
) -> None:
    """Run algorithms on many instances and seeds, logging a line a run. Repeat it to resume.

    Exit status: 0 all runs complete, 2 bad input, 3 some failed or incomplete, 130 interrupted.
    """
    chosen = options.configured(config, assignments, **search, seed=seed, threads=threads)
    chosen.refuse_day_settings("bench")
    try:
        done = experiments.bench(
            instances,
            out=out,
            algorithms=algorithms or chosen.algorithm,
            runs=runs,
            params=chosen.params,
            stop_at_paper=stop_at_paper,
            jobs=jobs,
            scheduler=scheduler,
            retry_failed=retry_failed,
            reader=read,
            quiet=quiet,
            **{name: value for name, value in chosen.settings.items() if name != "algorithm"},
        )
    except KeyboardInterrupt:
        say(f"Interrupted. Finished runs are in {out}; repeat the command to resume.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    failed = sum(run.error is not None for run in done)
    incomplete = sum(not run.complete for run in done) - failed
    if not quiet:
        say(f"{len(done)} of {len(done)} runs are logged. To see them: acofast compare {out}")
    if incomplete:
        say(f"{incomplete} of the runs left orders unserved.", err=True)
    if failed:
        say(f"{failed} of the runs failed; {out} says why. To repeat: --retry-failed", err=True)
    raise typer.Exit(INCOMPLETE if failed or incomplete else 0)
