"""`acofast tune`."""

from pathlib import Path
from typing import Annotated

import typer

from acofast import experiments
from acofast.cli import options
from acofast.cli.console import INTERRUPTED, say
from acofast.cli.inputs import Reader, with_input_options
from acofast.model.errors import InputError

Budget = Annotated[float, typer.Option(metavar="S", help="Seconds in all, for this call.")]
Trials = Annotated[int | None, typer.Option(metavar="N", help="Stop at this many trials in all.")]
Holdout = Annotated[
    list[str] | None,
    typer.Option(
        metavar="INSTANCE",
        help="Measure the gain on this. Repeatable. Default: a third of the instances.",
    ),
]
Runs = Annotated[int | None, typer.Option(metavar="N", help="Seeds for each instance in a trial.")]
Output = Annotated[
    Path, typer.Option("--out", "-o", metavar="FILE", help="The TOML file to write.")
]


@with_input_options
@options.with_settings(
    "search", "algorithm", "preset", "objective", "rounding", "time_limit", "generations", "seed"
)
def tune(
    instances: options.Instances,
    *,
    budget: Budget = 300,
    trials: Trials = None,
    holdout: Holdout = None,
    runs: Runs = None,
    out: Output = Path("tuned.toml"),
    jobs: options.Jobs = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    quiet: options.Quiet = False,
    search: options.Given,
    config: options.ConfigFile = None,
    assignments: options.Assignments = None,
    read: Reader,
) -> None:
    """Search an algorithm's parameters, and write the best for run --config. Repeat it to go on.

    --time-limit and --generations bound each run. Parameters that you set are held fixed.
    """
    chosen = options.configured(config, assignments, **search, threads=threads)
    chosen.validate()
    chosen.refuse_day_settings("tune")
    if "target" in chosen.settings:
        raise InputError("tune takes no target: runs that stop at one cannot be ranked. Remove it.")
    if config:
        options.refuse_to_overwrite(out, config, "the file given to --config")
    try:
        tuning = experiments.tune(
            instances,
            out=out,
            budget=budget,
            trials=trials,
            holdout=holdout or None,
            runs=runs,
            params=chosen.params,
            jobs=jobs,
            scheduler=scheduler,
            reader=read,
            quiet=quiet,
            **chosen.settings,
        )
    except KeyboardInterrupt:
        say("Interrupted. Finished trials are saved; repeat the command to resume.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    if not quiet:
        say(f"{tuning}\nTo use them: acofast run INSTANCE --config {out}")
