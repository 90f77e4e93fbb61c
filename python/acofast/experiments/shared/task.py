"""One run, as it travels to a worker and back."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from acofast._core import __version__
from acofast.api.options import SolveOptions
from acofast.api.solving import solve
from acofast.experiments.shared import paper
from acofast.experiments.shared.sources import Subject
from acofast.files.journal import Line
from acofast.formats.plans.plan_json import to_record
from acofast.model.errors import InputError
from acofast.search.params import Value
from acofast.workers.task import Cancelled, Failure

Names = str | Iterable[str]
# Parameters by name.
Values = dict[str, Value]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What all the runs of an experiment share."""

    objective: str
    rounding: str
    time_limit: float | None
    generations: int | None
    target: float | None = None
    stop_at_paper: bool = False
    threads: int
    version: str = __version__

    def validate(self, seed: int) -> None:
        SolveOptions.among(vars(self) | {"seed": seed})
        if self.stop_at_paper and self.target is not None:
            raise InputError("a run stops at one target. Drop --target or --stop-at-paper.")
        if self.stop_at_paper:
            paper.require_comparable(self.objective, self.rounding, "--stop-at-paper")

    def as_dict(self) -> Line:
        """As logged. Numbers from numpy become Python's own, which JSON can hold."""
        fields = dataclasses.asdict(self)
        if not self.stop_at_paper:
            del fields["stop_at_paper"]
        return {name: v.item() if hasattr(v, "item") else v for name, v in fields.items()}


@dataclass(frozen=True, eq=False)
class Task:
    subject: Subject
    algorithm: str
    params: Mapping[str, Value]
    seed: int
    settings: Settings
    preset: str | None = None

    def perform(self, cancelled: Cancelled) -> Line | Failure:
        """The plan's record."""
        instance, options = self.subject.instance, self.settings.as_dict()
        if isinstance(instance, InputError):
            return Failure.of(instance)
        if (wanted := options.pop("version")) != __version__:
            return Failure(f"the worker has acofast {__version__}, not {wanted}.")
        if options.pop("stop_at_paper", False) and (figures := paper.figures_of(instance)):
            options["target"] = figures.target
        result = solve(
            instance,
            algorithm=self.algorithm,
            params=self.params,
            seed=self.seed,
            callback=lambda _: cancelled(),
            **options,
        )
        if result.stopped_by in ("interrupt", "callback"):
            return Failure("the run was cut short.")
        return to_record(result.instance, result.plan, result)


def differing(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    """The names whose values differ. What a log lacks came later, and was off when it was made."""
    both = {**old, **new}
    return [
        name
        for name, value in both.items()
        if (old[name] != value if name in old and name in new else value)
    ]


def differences(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    """How `new` departs from `old`, in words."""

    def shown(value: object) -> str:
        return "not set" if value is None else str(value)

    return [
        f"{name} was {shown(old.get(name))}, now {shown(new.get(name))}"
        for name in differing(old, new)
    ]


def listed(names: Names) -> list[str]:
    """Names from a list, from text with commas, or from a list of such texts."""
    texts = [names] if isinstance(names, str) else names
    parts = (part.strip() for text in texts for part in text.split(","))
    return list(dict.fromkeys(filter(None, parts)))
