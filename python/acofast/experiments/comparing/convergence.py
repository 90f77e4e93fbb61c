"""Convergence plots: the mean of the best plan so far, for each algorithm."""

import io
import math
from typing import Any

import numpy as np

from acofast.experiments.comparing.grid import Grid, Row
from acofast.experiments.shared.display import printable
from acofast.model.errors import InputError, import_extra
from acofast.model.instance import Floats

# In the order of a run's curve.
AXES = ("generations", "seconds")

_MOST_PANELS = 12
_POINTS = 300
_DASHES = ("-", "--", "-.", ":")


def draw(grid: Grid, *, axis: str, kind: str) -> bytes:
    """A panel per instance; with many, a panel per class, in per cent above the best run."""
    figures = import_extra("matplotlib.figure", extra="plot", purpose="A convergence plot")
    panels, by_class = _panels(grid)
    columns = len(panels) if len(panels) <= 3 else 2 if len(panels) == 4 else 3
    lines = math.ceil(len(panels) / columns)
    size = (max(4.2 * columns, 6.4), 3.0 * lines + 1.2)
    figure = figures.Figure(figsize=size, layout="constrained")
    handles: dict[str, Any] = {}
    for place, (title, rows) in enumerate(panels.items(), start=1):
        panel = figure.add_subplot(lines, columns, place)
        panel.set_title(printable(title), parse_math=False, fontsize="medium")
        handles |= _draw_panel(panel, grid, rows, AXES.index(axis), relative=by_class)
    measure = "% above the best run" if by_class else "cost" if grid.costed else "distance"
    figure.supylabel(f"Mean best so far: {measure}", fontsize="medium")
    figure.supxlabel(axis.capitalize(), fontsize="medium")
    shown = [name for name in grid.algorithms if name in handles]
    legend = figure.legend(
        [handles[name] for name in shown],
        map(printable, shown),
        loc="outside upper center",
        ncols=max(int(size[0] * 10) // (max(map(len, shown)) + 9), 1),
        frameon=False,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=130)
    return image.getvalue()


def _panels(grid: Grid) -> tuple[dict[str, list[Row]], bool]:
    def drawable(row: Row) -> bool:
        return any(run.curve for cell in row.cells.values() for run in cell.complete)

    rows = list(filter(drawable, grid.rows))
    by_class = len(rows) > _MOST_PANELS
    panels: dict[str, list[Row]] = {}
    for row in filter(drawable, grid.common) if by_class else rows:
        panels.setdefault(row.group if by_class else row.name, []).append(row)
    if not panels:
        raise InputError("there is nothing to plot: these runs share no history of complete plans.")
    return panels, by_class


def _draw_panel(
    panel: Any, grid: Grid, rows: list[Row], axis: int, *, relative: bool
) -> dict[str, Any]:
    handles = {}
    for index, algorithm in enumerate(grid.algorithms):
        curves = [each for row in rows if (each := _curves(row, algorithm, relative=relative))]
        if not curves:
            continue
        steps, means = mean_curve(curves, axis)
        (handles[algorithm],) = panel.plot(
            steps,
            means,
            color=f"C{index % 10}",
            linestyle=_DASHES[index % len(_DASHES)],
            drawstyle="steps-post",
            marker="o",
            markersize=3,
            markevery=[-1],
        )
    panel.set_xscale("log")
    panel.xaxis.set_major_formatter("{x:g}")
    low, high = panel.get_xlim()
    panel.xaxis.set_minor_formatter("{x:g}" if high < 12 * low else "")
    panel.ticklabel_format(axis="y", useOffset=False)
    panel.grid(alpha=0.25)
    panel.spines[["top", "right"]].set_visible(False)
    return handles


def _curves(row: Row, algorithm: str, *, relative: bool) -> list[Floats]:
    cell = row.cells.get(algorithm)
    curves = [np.array(run.curve) for run in cell.complete if run.curve] if cell else []
    if relative and row.best_run:
        for curve in curves:
            curve[:, 2] = 100 * (curve[:, 2] - row.best_run.cost) / (row.best_run.cost or 1)
    return curves


def mean_curve(instances: list[list[Floats]], axis: int) -> tuple[Floats, Floats]:
    """It starts once every run has a complete plan; a run that has ended keeps its last value."""
    every = [curve for curves in instances for curve in curves]
    first = max(1e-6, *(curve[0, axis] for curve in every))
    last = max(first, *(curve[-1, axis] for curve in every))
    steps: Floats = np.geomspace(first, last, _POINTS).clip(first, last)

    def sampled(curve: Floats) -> Floats:
        return np.asarray(curve[np.searchsorted(curve[:, axis], steps, side="right") - 1, 2])

    means = [np.mean([sampled(curve) for curve in curves], axis=0) for curves in instances]
    overall: Floats = np.mean(means, axis=0)
    return steps, overall
