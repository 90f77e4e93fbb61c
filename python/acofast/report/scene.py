"""What a map shows, on a plane: the places, the routes' lines and the streets around them."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

from acofast.formats.plans.timetable import path_of
from acofast.model.instance import Floats, Instance
from acofast.model.plan import Plan, Route
from acofast.report import drawing
from acofast.report.lines import Lines
from acofast.roads import RoadsError, sources, streets
from acofast.roads.progress import announce
from acofast.roads.tracing import Tracer

# Lines may be off by this share of the map's side: a metre in 20 km.
_TOLERANCE = 5e-5
# With these, a report of 200 orders stays under 3 MB however large its region.
_MOST_ROUTE_POINTS = 50_000
_MOST_STREET_POINTS = 130_000
_LEAST_POINTS_A_LEG = 30
# Streets that do not fit may be off by so many times more. That saves at best this factor.
_ROUGHER = 4
_MOST_SAVING = 6
# A map's frame may be wider or taller than the routes. In sides of the map, from its middle:
_SURROUNDINGS = np.array([1.1, 0.8])
_LEAST_KM = 1.0


class Scene:
    """`low` and `high` are the corners of what should be in view, and `side` its longer side.

    `strokes` are by vehicle number. `plan` may be an excerpt of a `whole`.
    """

    def __init__(self, instance: Instance, plan: Plan, whole: Plan | None = None) -> None:
        self.instance, self.plan, self.places = instance, plan, drawing.plane(instance)
        self.globe = drawing.Mercator.around(instance)
        self.on_roads = bool(instance.roads and self.globe)
        self.shown = drawing.in_view(instance, whole or plan, self.places)
        self._tracer = Tracer(instance)
        self._legs = {route.number: list(self._traced(route)) for route in plan.routes}
        legs = [leg for legs in self._legs.values() for leg in legs]
        ways = (line for ends, line in legs if self.on_roads and self.shown[list(ends)].all())
        seen = np.vstack([self.places[self.shown], *ways])
        self.low, self.high = seen.min(axis=0), seen.max(axis=0)
        self.side = float((self.high - self.low).max())
        most = max(_MOST_ROUTE_POINTS, _LEAST_POINTS_A_LEG * len(legs))
        self._share = most / max(sum(len(line) for _, line in legs), 1)
        self.strokes = {route.number: self._strokes(route) for route in plan.routes}
        self.warnings = list(self._tracer.warnings)
        self.streets = self._streets()

    def _strokes(self, route: Route) -> dict[str, Lines]:
        """The "stem", from and to a depot, is drawn lighter, or it would hide the "course"."""
        runs: dict[str, list[Floats]] = {"stem": [], "course": []}
        legs, depots = self._legs[route.number], self.instance.depots
        for at_depot, run in itertools.groupby(legs, lambda leg: min(leg[0]) < depots):
            first, *others = (line for _, line in run)
            runs["stem" if at_depot else "course"].append(
                np.vstack([first, *(o[1:] for o in others)])
            )
        strokes = {kind: Lines.of(lines) for kind, lines in runs.items()}
        if not self.on_roads:
            return strokes
        tolerance = _TOLERANCE * max(self.side, _LEAST_KM)
        return {k: v.at_most(self._share * len(v), tolerance) for k, v in strokes.items()}

    def streets_in(self, low: Floats, high: Floats, pixels: int, most: int) -> dict[str, Lines]:
        """For a small map of a part."""
        tolerance = float((high - low).max()) / pixels / 3
        return _as_many_as_fit(
            self.streets,
            most,
            lambda kind, _: self.streets[kind].within(low, high).thinned(tolerance),
        )

    def _traced(self, route: Route) -> Iterator[tuple[tuple[int, int], Floats]]:
        path, kind = path_of(self.instance, route), self.instance.fleet[route.vehicle_type]
        pairs = list(itertools.pairwise(path))
        if self.on_roads and self.globe:
            return zip(pairs, map(self.globe.flat, self._tracer.legs(kind, path)), strict=True)
        return zip(pairs, self.places[np.array(pairs, int)], strict=True)

    def _streets(self) -> dict[str, Lines]:
        extracts = [source for source in self.instance.roads.values() if not sources.is_url(source)]
        if not (extracts and (globe := self.globe)):
            return {}
        side, middle = max(self.side, _LEAST_KM), (self.low + self.high) / 2
        low, high = middle - side * _SURROUNDINGS, middle + side * _SURROUNDINGS
        try:
            source = streets.Streets(Path(extracts[0]))
        except RoadsError as error:
            self.warnings.append(f"Warning: the map shows no streets, as {error}")
            announce(self.warnings[-1])
            return {}

        def drawn(kind: str, room: int) -> Lines:
            points, counts = source.within(globe.degrees(low), globe.degrees(high), kind)
            lines = Lines.counted(globe.flat(points), counts).thinned(side * _TOLERANCE)
            if room < len(lines) < _MOST_SAVING * room:
                return lines.joined().thinned(side * _TOLERANCE * _ROUGHER)
            return lines

        return _as_many_as_fit(streets.KINDS, _MOST_STREET_POINTS, drawn)


def _as_many_as_fit(
    kinds: Iterable[str], room: int, drawn: Callable[[str, int], Lines]
) -> dict[str, Lines]:
    """Whole kinds of street, the larger first."""
    kept = {}
    for kind in kinds:
        lines = drawn(kind, room)
        if (room := room - len(lines)) < 0:
            break
        kept[kind] = lines
    return kept
