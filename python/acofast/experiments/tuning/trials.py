"""The runs behind tuning: first the trials, then the held-out test."""

import itertools
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from acofast.experiments.shared import display, runlog
from acofast.experiments.shared.runlog import Run
from acofast.experiments.shared.sources import Subject
from acofast.experiments.shared.task import Settings, Task, Values
from acofast.experiments.tuning.study import Study
from acofast.model.errors import InputError
from acofast.workers.pool import Pool, dispatch

# The share of the budget spent on trials. The rest is for the held-out test.
SEARCH_SHARE = 0.75


@dataclass(frozen=True)
class Trials:
    """What one call of `tune` runs, and the clock it runs against."""

    pool: Pool
    show: display.Show
    algorithm: str
    defaults: Values
    settings: Settings
    started: float
    budget: float

    def search(self, study: Study, subjects: list[Subject], seeds: range, most: int | None) -> None:
        """The defaults are always among the trials, so they win unless something beats them."""
        baseline = {name: self.defaults[name] for name in study.space}
        first = [] if any(trial.values == baseline for trial in study.trials) else [baseline]
        proposals = itertools.chain(first, iter(study.propose, None))
        wanted = None if most is None else max(most - len(study.trials), len(first))
        batches = (
            [self._task(s, self.defaults | values, seed) for seed in seeds for s in subjects]
            for values in itertools.islice(proposals, wanted)
        )
        self._report(f"{len(study.trials)} trials")
        for runs in self._in_batches(batches, share=SEARCH_SHARE):
            values = {name: runs[0].params[name] for name in study.space}
            if failed := next((run for run in runs if run.error), None):
                if values == baseline:
                    raise InputError(f"the defaults fail on {failed.instance}: {failed.error}")
                display.warn(f"a trial failed on {failed.instance}: {failed.error}")
            study.record(values, runs)
            self._report(f"{len(study.trials)} trials")

    def chosen(self, study: Study) -> Values:
        if study.best is None:
            raise InputError(
                f"the budget of {self.budget:g} s ended before one trial did. Raise --budget, or "
                "lower --time-limit, --generations or the number of instances."
            )
        return self.defaults | study.best.values

    def judge(
        self, tuned: Values, subjects: list[Subject], seeds: range
    ) -> tuple[tuple[Run, Run], ...]:
        if tuned == self.defaults:
            return ()
        batches = (
            [self._task(subject, values, seed) for values in (self.defaults, tuned)]
            for seed in seeds
            for subject in subjects
        )
        pairs = []
        for default, other in self._in_batches(batches, share=1):
            if error := default.error or other.error:
                display.warn(f"a held-out pair on {default.instance} is left out: {error}")
            else:
                pairs.append((default, other))
            self._report(f"{len(pairs)} held-out pairs")
        return tuple(pairs)

    def _in_batches(self, batches: Iterable[list[Task]], *, share: float) -> Iterator[list[Run]]:
        """The runs of each batch that ends before that share of the budget is spent."""
        batch_of: dict[Task, dict[Task, Run | None]] = {}

        def tasks() -> Iterator[Task]:
            for batch in batches:
                batch_of.update(dict.fromkeys(batch, dict.fromkeys(batch)))
                yield from batch

        deadline = self.started + share * self.budget
        for task, outcome in dispatch(self.pool, tasks(), deadline=deadline):
            batch = batch_of.pop(task)
            batch[task] = runlog.parse_run(runlog.to_line(task, outcome))
            if len(runs := list(filter(None, batch.values()))) == len(batch):
                yield runs

    def _task(self, subject: Subject, values: Values, seed: int) -> Task:
        return Task(subject, self.algorithm, values, seed, self.settings)

    def _report(self, text: str) -> None:
        spent = time.monotonic() - self.started
        self.show(min(spent / self.budget, 0.99), self.budget - spent, text)
