"""The run log: a line for each run, which is a plan's JSON with a `bench` section added."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from acofast.datasets.records import best_known
from acofast.experiments.shared.sources import UNREADABLE
from acofast.experiments.shared.task import Task
from acofast.files.journal import Line
from acofast.model.instance import Instance
from acofast.search.params import Value
from acofast.workers.task import Failure

KIND = "a run log"
Key = tuple[str, str, int]


@dataclass(frozen=True, kw_only=True)
class Reference:
    """A published record for the run's own objective and rounding."""

    distance: float
    vehicles: int | None


@dataclass(frozen=True, kw_only=True)
class Run:
    """The figures of one logged run; its routes stay in the log. A failed run has an `error`.

    `fingerprint` identifies the instance's data, and `known_as` names the public instance that
    has those data. `curve` is (generation, seconds, cost) whenever a complete plan improved.
    A `stopped` run ended on reaching its target, and might have gone on to do better.
    """

    instance: str
    algorithm: str
    seed: int
    error: str | None = None
    complete: bool = False
    distance: float = math.nan
    cost: float = math.nan
    vehicles: int = 0
    unserved: int = 0
    seconds: float = 0.0
    generations: int | None = None
    stopped: bool = False
    preset: str | None = None
    params: Mapping[str, Value] = field(repr=False)
    settings: Mapping[str, Any] = field(repr=False)
    fingerprint: str = field(repr=False)
    known_as: str | None = field(default=None, repr=False)
    reference: Reference | None = field(default=None, repr=False)
    curve: tuple[tuple[float, float, float], ...] = field(default=(), repr=False)

    @property
    def key(self) -> Key:
        """What a log holds one run of."""
        return self.fingerprint, self.algorithm, self.seed

    @property
    def recipe(self) -> dict[str, Any]:
        """Its settings and parameters together."""
        return {**self.settings, **self.params}


def to_line(task: Task, outcome: Line | Failure) -> Line:
    if isinstance(outcome, Failure):
        outcome = {"error": outcome.reason}
    settings = task.settings.as_dict()
    own = {name: settings.pop(name) for name in ("objective", "rounding", "version")}
    identity = {"instance": task.subject.name, "algorithm": task.algorithm, "seed": task.seed}
    bench = {"fingerprint": task.subject.fingerprint, "settings": settings}
    if task.preset:
        bench["preset"] = task.preset
    return identity | own | {"params": dict(task.params)} | outcome | identity | {"bench": bench}


def published(instance: Instance, *, objective: str, rounding: str) -> Line:
    """What is known of an instance, stored so that `compare` needs no instance files."""
    named = best_known(instance, objective="vehicles", rounding="exact")
    record = best_known(instance, objective=objective, rounding=rounding)
    return {
        "known_as": named and named.name,
        "reference": record and {"distance": record.distance, "vehicles": record.vehicles},
    }


def parse_run(line: Line) -> Run:
    """A line from `run --json` has no `bench` section: its instance is known by name alone."""
    bench = line.get("bench", {})
    own = {name: str(line[name]) for name in ("objective", "rounding")}
    reference = bench.get("reference")
    return Run(
        instance=str(line["instance"]),
        algorithm=str(line["algorithm"]),
        seed=int(line["seed"]),
        preset=bench.get("preset") and str(bench["preset"]),
        params=dict(line.get("params", {})),
        settings=own | {"version": line.get("version")} | dict(bench.get("settings", {})),
        fingerprint=str(bench.get("fingerprint", line["instance"])),
        known_as=bench.get("known_as") and str(bench["known_as"]),
        reference=reference
        and Reference(distance=_finite(reference["distance"]), vehicles=reference["vehicles"]),
        **({"error": str(line["error"])} if line.get("error") else _figures(line)),
    )


def _figures(line: Line) -> dict[str, Any]:
    return {
        "complete": bool(line["complete"]),
        "distance": _finite(line["distance"]),
        "cost": _finite(line.get("cost", line["distance"])),
        "vehicles": int(line["vehicles"]),
        "unserved": sum(order.get("required", True) for order in line.get("unserved", ())),
        "seconds": _finite(line["seconds"]),
        "generations": line.get("generations") and int(line["generations"]),
        "stopped": line.get("stopped_by") == "target",
        "curve": tuple(
            (float(point["generation"]), float(point["seconds"]), float(point["cost"]))
            for point in line.get("history", ())
            if not point["unserved"] and point["cost"] is not None
        ),
    }


def _finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def standing(runs: Iterable[Run]) -> list[Run]:
    """The runs, less repeats and less the failures that were tried again."""
    kept: dict[object, Run] = {}
    for run in runs:
        if run.error:
            kept[run.key] = run
        else:
            kept.pop(run.key, None)
            recipe = repr(sorted(item for item in run.recipe.items() if item[1]))
            kept.setdefault((run.key, recipe), run)
    read = {run.instance.lower() for run in kept.values() if not _unreadable(run)}
    return [run for run in kept.values() if not (_unreadable(run) and run.instance.lower() in read)]


def _unreadable(run: Run) -> bool:
    return run.fingerprint.startswith(UNREADABLE)
