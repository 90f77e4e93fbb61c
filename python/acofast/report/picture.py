"""The route map as PNG or SVG."""

import io
import warnings
from types import ModuleType
from typing import Any

import numpy as np

from acofast.formats.plans.colours import colour
from acofast.model.errors import import_extra
from acofast.model.history import SearchRecord
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.report import drawing, wording
from acofast.report.scene import Scene
from acofast.roads import CREDIT

_MOST_ROUTES_IN_LEGEND = 24
_LONGEST_LABEL = 60
_STREETS = {
    "highway": ("#c3cad6", 1.6),
    "river": ("#bcdcf0", 1.6),
    "main": ("#c9d0db", 1.0),
    "street": ("#d3d9e2", 0.6),
    "byway": ("#e4e8ee", 0.4),
}
# Whatever the user's own settings: names are not formulas, and the same plan gives the same file.
_STYLE = {"text.usetex": False, "text.parse_math": False, "svg.hashsalt": "acofast"}


def require_matplotlib() -> ModuleType:
    return import_extra("matplotlib", extra="plot", purpose="Drawing a PNG or SVG file")


def draw(instance: Instance, plan: Plan, search: SearchRecord | None, kind: str) -> bytes:
    matplotlib = require_matplotlib()
    from matplotlib.figure import Figure

    content = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # drawn as a box, which says as much
        figure = Figure(figsize=(10, 8), layout="constrained")
        axes = figure.subplots()
        scene = Scene(instance, plan)
        _draw_streets(axes, scene)
        entries = _draw_routes(axes, scene) + _draw_others(axes, scene)
        figure.legend(*zip(*entries, strict=True), loc="outside right center", frameon=False)
        cost = f", cost {wording.amount(plan.cost)}" if wording.has_costs(instance) else ""
        method = f"; {wording.method(search)}" if search else ""
        if plan.violations:
            method += f"; {wording.count(len(plan.violations), 'broken rule')}"
        axes.set_title(
            f"{_label(instance.name)}: {wording.count(plan.vehicles, 'vehicle')}, distance "
            f"{wording.distance(instance, plan.distance)}{cost}\n"
            f"{wording.served(instance, plan)}{method}",
            loc="left",
            fontsize=11,
        )
        _label_axes(axes, instance)
        _fit(axes, scene)
        metadata = {"Date": None} if kind == "svg" else None
        figure.savefig(content, format=kind, dpi=150, metadata=metadata)
    return content.getvalue()


def _draw_streets(axes: Any, scene: Scene) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    for kind, lines in reversed(scene.streets.items()):
        if len(lines):
            shade, width = _STREETS[kind]
            path = Path(lines.points, np.where(lines.firsts, Path.MOVETO, Path.LINETO))
            axes.add_artist(PathPatch(path, fill=False, color=shade, linewidth=width, zorder=0))
    if scene.on_roads:
        straight = "Roads were missing for this drawing. " * bool(scene.warnings)
        axes.text(0.99, 0.01, straight + CREDIT, transform=axes.transAxes, fontsize=8, ha="right")


def _draw_routes(axes: Any, scene: Scene) -> list[tuple[Any, str]]:
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D

    routes = scene.plan.routes
    if not routes:
        return []
    colours = [colour(index) for index in range(len(routes))]
    places, strokes = scene.places, [scene.strokes[route.number] for route in routes]
    size = min(1, (200 / len(places)) ** 0.35)
    for kind, width, alpha in ("stem", 0.7, 0.8 if scene.on_roads else 0.4), ("course", 1.6, 1):
        each = [own[kind].split() for own in strokes]
        inks = [shade for shade, own in zip(colours, each, strict=True) for _ in own]
        lines = [line for own in each for line in own]
        drawn = LineCollection(lines, colors=inks, linewidths=width * size, alpha=alpha)
        axes.add_collection(drawn)
    stops = [(s.node, colours[index]) for index, route in enumerate(routes) for s in route.stops]
    nodes, shades = map(list, zip(*stops, strict=True))
    axes.scatter(*places[nodes].T, c=shades, s=26 * size**2, linewidths=0, zorder=3)
    if len(routes) > _MOST_ROUTES_IN_LEGEND:
        return []
    return [
        (Line2D([], [], color=shade, marker="o"), _label(wording.vehicle(route)))
        for route, shade in zip(routes, colours, strict=True)
    ]


def _draw_others(axes: Any, scene: Scene) -> list[tuple[Any, str]]:
    plan, places = scene.plan, scene.places
    unserved = [order for order in plan.unserved if scene.instance.located[order.node]]
    broken = [stop.node for route in plan.routes for stop in route.stops if stop.violations]
    groups = [
        ("Optional, dropped", [o.node for o in unserved if not o.required], ".", "#8d99ab"),
        ("Unserved", [o.node for o in unserved if o.required], "X", "#c2251d"),
        ("Breaks a rule", broken, "D", "#c2251d"),
        ("Depot", list(range(scene.instance.depots)), "s", "#182233"),
    ]
    return [
        (axes.scatter(*places[nodes].T, marker=marker, c=shade, s=70, linewidths=0, zorder=4), name)
        for name, nodes, marker, shade in groups
        if nodes
    ]


def _fit(axes: Any, scene: Scene) -> None:
    if far := drawing.off_the_map(scene.instance, scene.shown):
        axes.ignore_existing_data_limits = True
        axes.update_datalim([scene.low, scene.high])
        axes.autoscale_view()
        axes.text(0.01, 0.01, _label(far), transform=axes.transAxes, fontsize=9)


def _label_axes(axes: Any, instance: Instance) -> None:
    axes.set_aspect("equal", adjustable="datalim")
    axes.spines[["top", "right"]].set_visible(False)
    if instance.coords is None:
        axes.set(xticks=[], yticks=[], xlabel="Sketched from the distances")
    elif instance.geographic:
        axes.set(xlabel="km east of the depot", ylabel="km north of the depot")


def _label(text: str) -> str:
    """Short, and free of the control characters that XML forbids."""
    return "".join(char if char.isprintable() else " " for char in text[:_LONGEST_LABEL])
