"""What tuning found, judged on runs that had no part in choosing it."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from acofast.experiments.shared.display import printable
from acofast.experiments.shared.runlog import Run
from acofast.experiments.shared.statistics import SIGNIFICANT, wilcoxon
from acofast.experiments.tuning.study import loss
from acofast.search.params import Value


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """The best parameters found, and how they fared against the defaults.

    `pairs` holds a default and a tuned run for each held-out instance and seed. `unseen` says
    whether the instances were held out, or only the seeds.
    """

    algorithm: str
    params: Mapping[str, Value]
    defaults: Mapping[str, Value]
    trials: int
    time_limit: float | None
    generations: int | None
    tuned_on: tuple[str, ...]
    unseen: bool
    pairs: tuple[tuple[Run, Run], ...]

    @property
    def gain(self) -> float | None:
        """The mean saving in per cent of cost; negative if the defaults did better.

        It is None without a pair of complete plans (of equal fleets, for objective vehicles).
        """
        savings = [100 * (1 - tuned.cost / default.cost) for default, tuned in self._comparable()]
        return fmean(savings) if savings else None

    def _comparable(self) -> list[tuple[Run, Run]]:
        return [
            (default, tuned)
            for default, tuned in self.pairs
            if default.complete and tuned.complete and default.cost > 0
            if default.settings["objective"] != "vehicles" or default.vehicles == tuned.vehicles
        ]

    def __str__(self) -> str:
        limits = [f"{self.time_limit:g} s"] if self.time_limit else []
        limits += [f"{self.generations} generations"] if self.generations else []
        lines = [
            f"{self.algorithm}: {self.trials} trials on {', '.join(self.tuned_on)}, "
            f"at {' or '.join(limits)} a run."
        ]
        changes = [
            f"  {name} = {value} (default {self.defaults[name]})"
            for name, value in self.params.items()
            if value != self.defaults[name]
        ]
        verdict = self._verdict() if changes else ["No trial beat the defaults: the gain is 0%."]
        return "\n".join(map(printable, [*lines, *changes, *verdict]))

    def _verdict(self) -> list[str]:
        if not self.pairs:
            return ["Gain not measured: no held-out pair of runs ended in time. Raise --budget."]
        defaults, tuned = zip(*self.pairs, strict=True)
        names = ", ".join(sorted({run.instance for run in tuned}))
        seeds = sorted({run.seed for run in tuned})
        kind = "instances" if self.unseen else "seeds only"
        outcome = wilcoxon(
            np.array([loss(r) for r in tuned]), np.array([loss(r) for r in defaults])
        )
        gain = "none to state" if self.gain is None else f"{self.gain:+z.2f}% of cost"
        lines = [
            f"Held-out {kind}: {names}, seeds {seeds[0]} to {seeds[-1]}.",
            f"Gain over the defaults: {gain}, from {len(self._comparable())} comparable pairs.",
            f"Better in {outcome.wins}, equal in {outcome.ties}, worse in {outcome.losses} "
            f"(Wilcoxon p = {outcome.p:.2g}).",
        ]
        for name in ("cost", "vehicles", "unserved", "seconds"):
            before, after = (fmean(getattr(r, name) for r in runs) for runs in (defaults, tuned))
            if before or after:
                lines.append(f"  mean {name}: {before:.2f} by default, {after:.2f} tuned")
        if outcome.p >= SIGNIFICANT:
            return [*lines, "The difference could be chance."]
        if outcome.first_leads:
            return [*lines, "The tuned parameters are better at this limit."]
        return [*lines, "The tuned parameters are worse: keep the defaults."]
