"""Runs arranged by instance and algorithm, with the figures of each cell."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from acofast.experiments.shared.runlog import Reference, Run
from acofast.experiments.shared.sources import natural_order
from acofast.experiments.shared.statistics import DECIMALS
from acofast.experiments.shared.task import differing
from acofast.model.errors import InputError
from acofast.model.instance import Floats

_PUBLIC_NAME = re.compile(r"(RC|R|C)([12])(?:\d\d(\.\d+)?|_(\d+)_\d+)", re.IGNORECASE)


def mean(values: Iterable[float | None]) -> float | None:
    """None if there are no values, or if any is missing."""
    given = list(values)
    known = [value for value in given if value is not None]
    return statistics.fmean(known) if known and len(known) == len(given) else None


class Cell:
    """One algorithm's runs. Only the `complete` ones enter its means."""

    def __init__(self, runs: list[Run]) -> None:
        self.runs, self.algorithm = runs, runs[0].algorithm
        self.complete = [run for run in runs if run.complete]
        self.failed = sum(run.error is not None for run in runs)
        self.incomplete = len(runs) - len(self.complete) - self.failed
        self.stopped = sum(run.stopped for run in runs)
        self.abf = mean(run.cost for run in self.complete)
        self.vehicles = mean(run.vehicles for run in self.complete)
        self.seconds = mean(run.seconds for run in self.complete)
        self.generations = mean(run.generations for run in self.complete)

    @property
    def sd(self) -> float | None:
        costs = [run.cost for run in self.complete]
        return statistics.stdev(costs) if len(costs) > 1 else None


class Row:
    """An instance. Its `reference` is a published record, or else the best of its runs."""

    def __init__(self, name: str, runs: Mapping[str, list[Run]], *, fewest_first: bool) -> None:
        every = [run for own in runs.values() for run in own]
        self.name = name
        self.known_as = next((run.known_as for run in every if run.known_as), None)
        self.group = _class_of(self.known_as or every[0].instance)
        self.cells = {algorithm: Cell(own) for algorithm, own in runs.items()}
        self._fewest_first = fewest_first
        self.best_run = self._best([run for run in every if run.complete])
        self.reference = next((run.reference for run in every if run.reference), None)
        self.published = self.reference is not None
        if self.best_run and not self.published:
            self.reference = Reference(distance=self.best_run.cost, vehicles=self.best_run.vehicles)

    def _best(self, runs: list[Run]) -> Run | None:
        return min(runs, key=lambda r: (self._fewest_first * r.vehicles, r.cost), default=None)

    def best(self, algorithm: str) -> float | None:
        run = self._best(self.cells[algorithm].complete)
        return None if run is None else run.cost

    def leaders(self) -> list[str]:
        """The algorithms whose mean is the best."""
        means = {
            algorithm: (cell.vehicles if self._fewest_first else 0, round(cell.abf, DECIMALS))
            for algorithm, cell in self.cells.items()
            if cell.abf is not None
        }
        return [algorithm for algorithm, own in means.items() if own == min(means.values())]

    def gap(self, algorithm: str) -> float | None:
        """Per cent above the reference. With fewest vehicles first, only equal fleets compare."""
        reference = self.reference
        if reference is None or reference.distance <= 0:
            return None
        return mean(
            100 * (run.cost / reference.distance - 1)
            for run in self.cells[algorithm].complete
            if not self._fewest_first or run.vehicles == reference.vehicles
        )


class Grid:
    """`common` holds the rows on which every one of `contenders` has a complete run."""

    def __init__(self, runs: list[Run], order: Iterable[str]) -> None:
        self.results = [run for run in runs if not run.error] or runs
        self.objective = _shared(self.results, "objective")
        self.rounding = _shared(self.results, "rounding")
        self.fewest_first = self.objective == "vehicles"
        self.costed = any(run.cost != run.distance for run in self.results if run.complete)
        self.stopped = sum(run.stopped for run in runs)
        labels = _labels(runs)
        # Runs are logged as they end, so the log's own order would be a matter of chance.
        places = {name: place for place, name in enumerate(order)}
        pairs = {
            (places.get(r.algorithm, len(places)), a) for r, a in zip(runs, labels, strict=True)
        }
        self.algorithms = [label for _, label in sorted(pairs)]
        grouped: dict[str, dict[str, list[Run]]] = defaultdict(dict)
        for run, label in zip(runs, labels, strict=True):
            grouped[run.fingerprint].setdefault(label, []).append(run)
        self.rows = [
            Row(name, grouped[fingerprint], fewest_first=self.fewest_first)
            for fingerprint, name in _names(runs)
        ]
        solved = [{a for a, cell in row.cells.items() if cell.complete} for row in self.rows]
        self.contenders = [a for a in self.algorithms if any(a in each for each in solved)]
        self.common = [
            row
            for row, each in zip(self.rows, solved, strict=True)
            if each and each.issuperset(self.contenders)
        ]

    def scores(self) -> Floats:
        """A row per common instance and a column per contender; lower is better."""
        return self._scored(
            [[row.cells[a].complete for a in self.contenders] for row in self.common]
        )

    def scores_by_seed(self, row: Row) -> Floats:
        """The same, with a row for each seed on which all contenders finished `row`."""
        seeded = [{run.seed: run for run in row.cells[a].complete} for a in self.contenders]
        seeds = sorted(set.intersection(*map(set, seeded)))
        return self._scored([[[own[seed]] for own in seeded] for seed in seeds])

    def _scored(self, blocks: list[list[list[Run]]]) -> Floats:
        scores = np.array([[mean(r.cost for r in runs) for runs in block] for block in blocks])
        if self.fewest_first and blocks:
            # The least step between two mean fleets must outweigh any difference in cost.
            most_runs = max(len(runs) for block in blocks for runs in block)
            fleets = np.array([[mean(r.vehicles for r in runs) for runs in b] for b in blocks])
            surplus = fleets - fleets.min(axis=1, keepdims=True)
            scores = scores + surplus * 2 * (scores.max() + 1) * most_runs**2
        return scores.reshape(len(blocks), len(self.contenders))


def _shared(runs: list[Run], setting: str) -> str:
    values = sorted({str(run.settings[setting]) for run in runs})
    if len(values) > 1:
        raise InputError(
            f"these runs differ in {setting} ({', '.join(values)}), so they solve different "
            "problems. Compare each kind in a log of its own."
        )
    return values[0]


def _labels(runs: list[Run]) -> list[str]:
    """An algorithm run in several ways gets a label for each, made of what sets them apart."""
    first: dict[object, dict[str, object]] = {}
    varied: dict[object, set[str]] = defaultdict(set)
    for run in runs:
        kind = run.algorithm, run.preset
        varied[kind].update(differing(first.setdefault(kind, run.recipe), run.recipe))
    labels = []
    for run in runs:
        marks = [f"{n}={run.recipe.get(n)}" for n in sorted(varied[run.algorithm, run.preset])]
        mark = " ".join(filter(None, [run.preset, *marks]))
        labels.append(f"{run.algorithm} ({mark})" if mark else run.algorithm)
    return labels


def _names(runs: list[Run]) -> list[tuple[str, str]]:
    """Each fingerprint with its instance's name, sorted. Namesakes are told apart."""
    names = {run.fingerprint: run.instance for run in reversed(runs)}
    uses = Counter(names.values())
    unique = {key: f"{name} #{key[:6]}" if uses[name] > 1 else name for key, name in names.items()}
    return sorted(unique.items(), key=lambda item: natural_order(item[1].upper()))


def _class_of(name: str) -> str:
    """R2 for R205, R2.25 for R205.25, R2-400 for R2_4_1."""
    match = _PUBLIC_NAME.fullmatch(name)
    if match is None:
        return "other"
    letters, horizon, cut, hundreds = match.groups()
    return f"{letters.upper()}{horizon}{cut or ''}" + (f"-{hundreds}00" if hundreds else "")
