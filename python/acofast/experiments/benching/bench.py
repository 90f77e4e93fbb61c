"""`bench`: every algorithm on every instance with every seed, resumably."""

import time
from collections.abc import Mapping
from pathlib import Path

from acofast.experiments.benching import resuming
from acofast.experiments.shared import display, paper, runlog
from acofast.experiments.shared.runlog import Key, Run
from acofast.experiments.shared.sources import Reader, Sources, Subject, gather
from acofast.experiments.shared.task import Names, Settings, Task, listed
from acofast.files.journal import Journal, open_journal
from acofast.files.text import PathLike
from acofast.model.errors import InputError, require_whole, unknown
from acofast.model.instance import Instance
from acofast.search.algorithms import find_algorithm, preset_params
from acofast.workers.pool import Pool, dispatch, open_pool

_MOST_RUNS = 1_000_000


def bench(
    instances: Sources,
    *,
    out: PathLike = "runs.jsonl",
    algorithms: Names = "focused",
    runs: int = 1,
    seed: int = 1,
    objective: str = "distance",
    rounding: str = "exact",
    time_limit: float | None = None,
    generations: int | None = None,
    target: float | None = None,
    stop_at_paper: bool = False,
    threads: int = 1,
    preset: str | None = None,
    params: Mapping[str, object] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    reader: Reader | None = None,
    quiet: bool = False,
) -> tuple[Run, ...]:
    """Run what the log `out` still lacks, and return all the runs asked for, old and new.

    `instances` are Instances, files, folders, names or named sets; `reader` replaces
    `acofast.read` for them. Seeds count up from `seed`. `preset` and each of `params` go to the
    algorithms that have them. `stop_at_paper` gives each Solomon map the paper's figure as its
    target. `jobs` runs go at once, on this machine or on the Dask cluster at `scheduler`.
    Ctrl-C ends the workers and raises KeyboardInterrupt; the same call then resumes.
    """
    settings = Settings(
        objective=objective,
        rounding=rounding,
        time_limit=time_limit,
        generations=generations,
        target=target,
        stop_at_paper=bool(stop_at_paper),
        threads=threads,
    )
    require_whole("runs", runs, 1, _MOST_RUNS)
    settings.validate(seed)
    settings.validate(seed + runs - 1)
    presets = _presets(algorithms, preset)
    recipes = _recipes(presets, params or {})
    subjects = gather(instances, reader)
    require_whole("the number of runs in all", runs * len(subjects) * len(recipes), 1, _MOST_RUNS)
    if stop_at_paper:
        _warn_of_unprinted(subjects)

    with (
        open_pool(jobs=jobs, threads=threads, scheduler=scheduler, warn=display.warn) as pool,
        open_journal(Path(out)) as journal,
    ):
        logged = runlog.standing(journal.recover(runlog.parse_run, runlog.KIND))
        results = [run for run in logged if not run.error]
        resuming.require_same_settings(journal.path, results, settings, recipes)
        subjects = resuming.named_as_logged(journal.path, results, subjects)
        # Seed by seed, so that a log cut off early still compares like with like.
        tasks = {
            (subject.fingerprint, algorithm, each): Task(
                subject, algorithm, recipe, each, settings, presets[algorithm]
            )
            for each in range(seed, seed + runs)
            for subject in subjects
            for algorithm, recipe in recipes.items()
        }
        done = resuming.already_done(logged, tasks, retry_failed=retry_failed)
        with display.progress(quiet=quiet) as show:
            _run_missing(tasks, done, pool, journal, show)
    return tuple(done[key] for key in tasks)


def _presets(algorithms: Names, preset: str | None) -> dict[str, str | None]:
    """The preset of each algorithm. If none has it, all keep it, to be refused."""
    names = listed(algorithms)
    if not names:
        raise InputError("no algorithms were given. Name at least one, such as acosdci.")
    lacking = [name for name in names if preset not in [*find_algorithm(name).presets]]
    if lacking == names:
        return dict.fromkeys(names, preset)
    if lacking:
        display.warn(f"the preset {preset} does not apply to {', '.join(lacking)}.")
    return {name: None if name in lacking else preset for name in names}


def _recipes(presets: dict[str, str | None], params: Mapping[str, object]) -> resuming.Recipes:
    """Each algorithm's full parameters."""
    defaults = {name: preset_params(name, preset) for name, preset in presets.items()}
    for name in params:
        lacking = [algorithm for algorithm, own in defaults.items() if name not in own.specs()]
        if len(lacking) == len(defaults):
            valid = dict.fromkeys(known for own in defaults.values() for known in own.specs())
            raise unknown("parameter", name, valid)
        if lacking:
            display.warn(f"the parameter {name} does not apply to {', '.join(lacking)}.")
    return {
        algorithm: own.updated({n: v for n, v in params.items() if n in own.specs()}).as_dict()
        for algorithm, own in defaults.items()
    }


def _warn_of_unprinted(subjects: list[Subject]) -> None:
    for subject in subjects:
        if isinstance(subject.instance, Instance) and not paper.figures_of(subject.instance):
            display.warn(f"the paper has no figure for {subject.name}, so it runs to the limit.")


def _run_missing(
    tasks: dict[Key, Task], done: dict[Key, Run], pool: Pool, journal: Journal, show: display.Show
) -> None:
    missing = [task for key, task in tasks.items() if key not in done]
    failed = sum(run.error is not None for run in done.values())
    told: set[tuple[str, str]] = set()
    started = time.monotonic()

    def report(left: float | None) -> None:
        failures = f", {failed} failed" if failed else ""
        show(len(done) / len(tasks), left, f"{len(done)}/{len(tasks)} runs{failures}")

    report(None)
    for count, (task, outcome) in enumerate(dispatch(pool, missing), start=1):
        line = runlog.to_line(task, outcome)
        if isinstance(instance := task.subject.instance, Instance):
            objective, rounding = task.settings.objective, task.settings.rounding
            line["bench"] |= runlog.published(instance, objective=objective, rounding=rounding)
        journal.append(line)
        run = runlog.parse_run(line)
        done[run.key] = run
        if run.error:
            failed += 1
            if (run.fingerprint, run.error) not in told:
                told.add((run.fingerprint, run.error))
                display.warn(f"{run.algorithm} failed on {run.instance}: {run.error}")
        # The first runs end together, however many there are, so they count as one wave.
        pace = (time.monotonic() - started) / max(count, min(pool.slots(), len(missing)))
        report(pace * (len(missing) - count))
