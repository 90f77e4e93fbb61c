"""`tune`: search an algorithm's parameters within a budget, then test them on fresh runs."""

import math
import random
import time
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from pathlib import Path

from acofast.api.config import dump_config
from acofast.experiments.shared import display
from acofast.experiments.shared.sources import Reader, Sources, Subject, gather
from acofast.experiments.shared.statistics import scipy_stats
from acofast.experiments.shared.task import Settings, differences
from acofast.experiments.tuning.study import Study, Trial, optuna, parse_trial, search_space
from acofast.experiments.tuning.trials import SEARCH_SHARE, Trials
from acofast.experiments.tuning.verdict import Tuning
from acofast.files.atomic import ensure_writable, write_atomic
from acofast.files.journal import Journal, Line, open_journal
from acofast.files.text import PathLike
from acofast.model.errors import InputError, require_whole
from acofast.search.algorithms import find_algorithm, preset_params
from acofast.workers.pool import open_pool

# A run limit that is not given is set to allow about this many trials.
_TRIALS_WANTED = 50
_RUNS_A_TRIAL = 4
_PAIRS_WANTED = 60


def tune(
    instances: Sources,
    *,
    out: PathLike = "tuned.toml",
    algorithm: str = "focused",
    budget: float = 300.0,
    trials: int | None = None,
    holdout: Sources | None = None,
    runs: int | None = None,
    seed: int = 1,
    objective: str = "distance",
    rounding: str = "exact",
    time_limit: float | None = None,
    generations: int | None = None,
    threads: int = 1,
    preset: str | None = None,
    params: Mapping[str, object] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    reader: Reader | None = None,
    quiet: bool = False,
) -> Tuning:
    """Tune for at most `budget` seconds, and write the best parameters to `out` as TOML.

    Trials are kept beside `out`, and calling again adds to them, up to `trials` in all. A trial
    is `runs` seeds on each instance, every run within `time_limit` and `generations`. `params`
    are held fixed, and `preset` takes the place of the defaults. The gain is measured with fresh
    seeds on `holdout`: by default a third of `instances`, if there are three or more. The other
    options are those of `bench`.
    """
    started = time.monotonic()
    if not (isinstance(budget, Real) and 0 < budget < 1e9):
        raise InputError(f"the budget must be seconds above 0, not {budget!r}.")
    for name, count in {"trials": trials, "runs": runs}.items():
        require_whole(name, 1 if count is None else count, 1, 1_000_000)
    settings = Settings(
        objective=objective,
        rounding=rounding,
        time_limit=time_limit,
        generations=generations,
        threads=threads,
    )
    settings.validate(seed)
    defaults = preset_params(algorithm, preset).updated(params or {})
    space = search_space(defaults, params or {})
    if not space:
        raise InputError(f"{algorithm} has no parameter left to tune. Fix fewer of them.")
    training, held = _split(instances, holdout, algorithm, reader)
    seeds = range(seed, seed + (runs or math.ceil(_RUNS_A_TRIAL / len(training))))
    fresh = range(seeds.stop, seeds.stop + max(math.ceil(_PAIRS_WANTED / len(held or training)), 3))
    settings.validate(fresh[-1])
    if Path(out).suffix.lower() != ".toml":
        raise InputError(f"cannot write {out}: the name must end in .toml.")
    ensure_writable(out)
    optuna(), scipy_stats()

    terms = settings.as_dict() | {"algorithm": algorithm, "seeds": f"{seeds[0]} to {seeds[-1]}"}
    terms["instances"] = " ".join(sorted(subject.fingerprint[:8] for subject in training))
    terms |= defaults.as_dict() | {name: f"tuned in {ends}" for name, ends in space.items()}
    with (
        open_pool(jobs=jobs, threads=threads, scheduler=scheduler, warn=display.warn) as pool,
        open_journal(Path(out).with_suffix(".study.jsonl")) as journal,
        display.progress(quiet=quiet) as show,
    ):
        runs_wanted = _TRIALS_WANTED * len(training) * len(seeds)
        fitting = budget * SEARCH_SHARE * pool.slots() / runs_wanted
        limit, past = _resume(journal, terms, min(max(float(f"{fitting:.2g}"), 0.05), 10.0))
        if time_limit is None and generations is None:
            settings = replace(settings, time_limit=limit)
        study = Study(space, past, journal, int(seed))
        work = Trials(pool, show, algorithm, defaults.as_dict(), settings, started, budget)
        work.search(study, training, seeds, trials)
        tuned = work.chosen(study)
        tuning = Tuning(
            algorithm=algorithm,
            params=tuned,
            defaults=work.defaults,
            trials=len(study.trials),
            time_limit=settings.time_limit,
            generations=generations,
            tuned_on=tuple(subject.name for subject in training),
            unseen=bool(held),
            pairs=work.judge(tuned, held or training, fresh),
        )
        show(1, None, f"{len(study.trials)} trials, {len(tuning.pairs)} held-out pairs")
    comment = "".join(f"# {line}\n" for line in str(tuning).splitlines())
    from_preset = find_algorithm(algorithm).presets[preset] if preset else {}
    chosen = {name: tuned[name] for name in (*space, *from_preset, *(params or {}))}
    write_atomic(out, f"{comment}\n{dump_config(algorithm, chosen)}")
    return tuning


def _split(
    instances: Sources, holdout: Sources | None, algorithm: str, reader: Reader | None
) -> tuple[list[Subject], list[Subject]]:
    """The instances to tune on and those held out. The order they are named in plays no part."""
    given = gather(instances, reader)
    if holdout is None:
        by_content = sorted(given, key=lambda subject: subject.fingerprint)
        held = random.Random(0).sample(by_content, len(given) // 3)
    else:
        held = gather(holdout, reader)
    for subject in given + held:
        if isinstance(subject.instance, InputError):
            raise subject.instance
        try:
            find_algorithm(algorithm).admit(subject.instance)
        except InputError as error:
            raise InputError(f"{subject.name}: {error}") from error
    kept_out = {subject.fingerprint for subject in held}
    training = [subject for subject in given if subject.fingerprint not in kept_out]
    if not training:
        raise InputError("every instance is held out, so none is left to tune on. Name others.")
    return training, held


def _resume(journal: Journal, terms: Line, time_limit: float) -> tuple[float, list[Trial]]:
    """The study's own run limit and its trials. Its terms bind once it has a trial that ran."""

    def parse(line: Line) -> Trial | tuple[Line, float]:
        if "terms" in line:
            return dict(line["terms"]), float(line["time_limit"])
        return parse_trial(line)

    entries = journal.recover(parse, "a tuning study")
    heads = [entry for entry in entries if not isinstance(entry, Trial)]
    trials = [entry for entry in entries if isinstance(entry, Trial)]
    if not (heads and trials):
        journal.append({"terms": terms, "time_limit": time_limit})
        return time_limit, []
    if changes := differences(heads[-1][0], terms):
        raise InputError(
            f"{journal.path} holds trials with different settings: {'; '.join(changes[:4])}. "
            "Repeat the earlier settings to resume, or choose another --out."
        )
    return heads[-1][1], trials
