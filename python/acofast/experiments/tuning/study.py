"""The search over parameters: Optuna proposes, and a journal remembers."""

import contextlib
import math
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from acofast.experiments.shared.runlog import Run
from acofast.experiments.shared.task import Values
from acofast.files.journal import Journal, Line
from acofast.model.errors import import_extra
from acofast.search.params import Params, Value

# A range this wide is searched by ratios rather than by differences.
_LOG_SCALE = 10
# Losses are logarithms of costs, so one vehicle outweighs any likely difference in cost.
_VEHICLE = 1.0
_UNSERVED = 10.0


@dataclass(frozen=True)
class Trial:
    """Values tried and their loss, which is None if a run failed."""

    values: Values
    loss: float | None


def optuna() -> Any:
    return import_extra("optuna", extra="tune", purpose="Tuning")


def search_space(defaults: Params, fixed: Mapping[str, object]) -> dict[str, tuple[Value, Value]]:
    """Each tunable parameter's range, of its own type and widened to hold its default."""
    space = {}
    for name, spec in defaults.specs().items():
        if spec.tune is not None and name not in fixed:
            default = getattr(defaults, name)
            low, high = map(type(default), spec.tune)
            space[name] = (min(low, default), max(high, default))
    return space


def loss(run: Run) -> float:
    """Logarithms make a per cent weigh the same on every instance."""
    fleet = run.vehicles if run.settings["objective"] == "vehicles" else 0
    return math.log(run.cost + 1e-9) + _VEHICLE * fleet + _UNSERVED * run.unserved


def parse_trial(line: Line) -> Trial:
    return Trial(dict(line["values"]), None if line["loss"] is None else float(line["loss"]))


class Study:
    """Optuna's own stores keep a killed trial running for ever, so ours is replayed into it."""

    def __init__(
        self,
        space: dict[str, tuple[Value, Value]],
        trials: list[Trial],
        journal: Journal,
        seed: int,
    ) -> None:
        self.trials = trials
        self._journal = journal
        self._optuna = optuna()
        self.space = {name: self._distribution(*ends) for name, ends in space.items()}
        # A resumed study must not draw the same first guesses again.
        sampler = self._optuna.samplers.TPESampler(seed=(seed + len(trials)) % 2**32)
        with self._hushed():
            self._study = self._optuna.create_study(sampler=sampler)
        for trial in trials:
            self._learn(trial)

    @property
    def best(self) -> Trial | None:
        scored = [trial for trial in self.trials if trial.loss is not None]
        return min(scored, key=lambda trial: trial.loss or 0.0, default=None)

    def propose(self) -> Values:
        asked = self._study.ask(self.space)
        # The outcome comes back through `record`, by the same road as a replayed one.
        with self._hushed():
            self._study.tell(asked, state=self._optuna.trial.TrialState.FAIL)
        return {name: self._tidied(name, value) for name, value in asked.params.items()}

    def record(self, values: Values, runs: list[Run]) -> None:
        failed = any(run.error for run in runs)
        trial = Trial(values, None if failed else statistics.fmean(map(loss, runs)))
        self._journal.append({"values": trial.values, "loss": trial.loss})
        self.trials.append(trial)
        self._learn(trial)

    def _learn(self, trial: Trial) -> None:
        if trial.loss is not None:
            known = {"params": trial.values, "distributions": self.space, "value": trial.loss}
            self._study.add_trial(self._optuna.trial.create_trial(**known))

    def _tidied(self, name: str, value: Value) -> Value:
        """Four significant digits are plenty, and read better in the file."""
        if not isinstance(value, float):
            return value
        span = self.space[name]
        return float(min(max(float(f"{value:.4g}"), span.low), span.high))

    def _distribution(self, low: Value, high: Value) -> Any:
        kinds = self._optuna.distributions
        if isinstance(low, bool):
            return kinds.CategoricalDistribution([False, True])
        kind = kinds.IntDistribution if isinstance(low, int) else kinds.FloatDistribution
        return kind(low, high, log=low > 0 and high >= _LOG_SCALE * low)

    @contextlib.contextmanager
    def _hushed(self) -> Iterator[None]:
        logging = self._optuna.logging
        level = logging.get_verbosity()
        logging.set_verbosity(logging.ERROR)
        try:
            yield
        finally:
            logging.set_verbosity(level)
