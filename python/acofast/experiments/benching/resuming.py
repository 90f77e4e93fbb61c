"""Which runs of an existing log stand, and whether new ones may join them."""

import dataclasses
from pathlib import Path

from acofast.experiments.shared.runlog import Key, Run
from acofast.experiments.shared.sources import Subject
from acofast.experiments.shared.task import Settings, Task, Values, differences, differing
from acofast.model.errors import InputError

# Each algorithm's full parameters.
Recipes = dict[str, Values]


def require_same_settings(
    log: Path, results: list[Run], settings: Settings, recipes: Recipes
) -> None:
    wanted = settings.as_dict()
    for run in results:
        changes = differences(run.settings, wanted) or [
            f"{run.algorithm}'s {change}"
            for change in differences(run.params, recipes.get(run.algorithm, run.params))
        ]
        if changes:
            raise InputError(
                f"{log} holds runs with different settings: {'; '.join(changes)}. Repeat the "
                "earlier settings to resume, or choose another --out: compare reads several logs."
            )


def named_as_logged(log: Path, results: list[Run], subjects: list[Subject]) -> list[Subject]:
    """A renamed instance keeps its runs and its old name. An edited one is refused."""
    names = {run.fingerprint: run.instance for run in results}
    given = {subject.fingerprint for subject in subjects}
    absent = {name for fingerprint, name in names.items() if fingerprint not in given}
    for subject in subjects:
        if subject.name in absent and subject.fingerprint not in names:
            raise InputError(
                f"{log} holds runs on an instance named {subject.name} whose data differ from "
                "this one's. If it was changed or is read differently, choose another --out; if "
                "it is another instance, rename it or name both."
            )
    return [dataclasses.replace(s, name=names.get(s.fingerprint, s.name)) for s in subjects]


def already_done(
    logged: list[Run], tasks: dict[Key, Task], *, retry_failed: bool
) -> dict[Key, Run]:
    return {
        run.key: run
        for run in logged
        if run.key in tasks
        and not (run.error and (retry_failed or _made_otherwise(run, tasks[run.key])))
    }


def _made_otherwise(run: Run, task: Task) -> bool:
    """A failure under other settings says nothing about these."""
    return bool(differing(run.recipe, {**task.settings.as_dict(), **task.params}))
