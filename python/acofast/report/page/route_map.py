"""The page's map."""

import numpy as np

from acofast.formats.plans.timetable import figure, path_of
from acofast.model.instance import Floats
from acofast.model.plan import Route, Stop
from acofast.report import doors, drawing, wording
from acofast.report.lines import Lines
from acofast.report.page import map_layers
from acofast.report.page.markup import Html, card, legend, marked, tag
from acofast.report.scene import Scene
from acofast.report.tiles import Tiles
from acofast.roads import CREDIT

_SIDE = 1000
_MARGIN = 36
_GRAIN = 4
_INSET_PIXELS = 250
_MOST_STREET_POINTS_IN_INSETS = 50_000


class RouteMap:
    """The places in view are fitted into a square of `_SIDE` units, with north up.

    Orders that are not in the scene's plan, which may be an excerpt, are grey specks.
    """

    def __init__(self, scene: Scene, tiles: Tiles | None) -> None:
        self.scene, self.instance, self.plan, self.tiles = scene, scene.instance, scene.plan, tiles
        self.shown, self.scale = scene.shown, _SIDE / (scene.side or 1)
        self.north_west: Floats = np.array([scene.low[0], scene.high[1]])
        self.places = self._fitted(scene.places)
        self.corners = self._fitted(np.array([scene.low, scene.high]))

    def section(self) -> Html:
        instance, plan = self.instance, self.plan
        dot = 4.5 if len(self.places) <= 250 else 3 if len(self.places) <= 2000 else 1.5
        picture = tag(
            "svg",
            map_layers.streets(self._all_fitted(self.scene.streets)),
            self._tile_layer(),
            self._specks(),
            (self._route(index, route) for index, route in enumerate(plan.routes)),
            (
                self._dot(order.node, "missed" if order.required else "dropped", order.reason)
                for order in plan.unserved
                if instance.located[order.node]
            ),
            (self._depot(node) for node in range(instance.depots)),
            self._scale(),
            viewBox=_box(*_view(self.corners, _MARGIN, least=_SIDE / 3)),
            class_="roads" if self.scene.on_roads else None,
            style=f"--dot:{dot}",
            role="img",
            aria_label="Map of the routes",
        )
        buttons = [
            tag("button", sign, data_zoom=factor, title=text, aria_label=text)
            for sign, factor, text in (
                ("+", 0.6, "Zoom in"),
                ("\N{MINUS SIGN}", 1 / 0.6, "Zoom out"),
                ("Fit", 0, "Fit the routes"),
            )
        ]
        keys = {"depot": "Depot"}
        if not plan.complete:
            keys["missed"] = "Unserved"
        if not all(order.required for order in plan.unserved):
            keys["dropped"] = "Optional, dropped"
        credit = map_layers.credit(self.tiles) if self.scene.on_roads or self.tiles else None
        frame = tag("div", picture, tag("div", buttons, class_="zoom"), credit, class_="frame")
        title = "Map" if instance.coords is not None else "Map, sketched from the distances"
        far = drawing.off_the_map(instance, self.shown)
        return card(title, frame, far and tag("p", far), name="map", aside=legend(**keys))

    def inset(self, route: Route) -> Html:
        """One route alone, for its driver's sheet."""
        path = path_of(self.instance, route)
        lines = [self._fitted(lines.points) for lines in self.scene.strokes[route.number].values()]
        seen = np.vstack([self.places[path], *lines])
        size = float(np.ptp(seen, axis=0).max()) or 1
        low, high = _view(seen, size / 12, least=size)
        depots = [self._depot(node) for node in dict.fromkeys(path) if node < self.instance.depots]
        x, y = (f"{value:.6g}" for value in high)
        return tag(
            "svg",
            self._inset_streets(low, high),
            self._lines(route),
            depots,
            self._numbers(route),
            tag("text", CREDIT, x=x, y=y, class_="credit") if self.scene.on_roads else None,
            viewBox=_box(low, high),
            style=f"--px:{size / 190:.4g}",
            class_="inset roads" if self.scene.on_roads else "inset",
            aria_hidden="true",
        )

    def _fitted(self, points: Floats) -> Floats:
        return np.asarray((points - self.north_west) * (self.scale, -self.scale))

    def _all_fitted(self, kinds: dict[str, Lines]) -> dict[str, Lines]:
        return {kind: Lines(self._fitted(v.points), v.firsts) for kind, v in kinds.items()}

    def _inset_streets(self, low: Floats, high: Floats) -> Html | None:
        box = np.array([low, high]) / (self.scale, -self.scale) + self.north_west
        most = _MOST_STREET_POINTS_IN_INSETS // len(self.plan.routes)
        near = self.scene.streets_in(box.min(axis=0), box.max(axis=0), _INSET_PIXELS, most)
        digits = 1 if (high - low).max() > _INSET_PIXELS / 5 else 2
        return map_layers.streets(self._all_fitted(near), digits)

    def _tile_layer(self) -> Html | None:
        """Empty: the page's script fills it, from where the whole world lies on the map."""
        if not (self.tiles and self.scene.globe):
            return None
        corner, side = self.scene.globe.world()
        world = " ".join(f"{value:.12g}" for value in (*self._fitted(corner), side * self.scale))
        return tag("g", id="tiles", data_url=self.tiles.template, data_world=world)

    def _route(self, index: int, route: Route) -> Html:
        name, time = wording.vehicle(route), self.instance.clock.format
        dots = (
            self._dot(
                stop.node,
                "stop broken" if stop.violations else "stop",
                "\n".join([f"{name}, stop {place}, at {time(stop.start)}", *stop.violations]),
            )
            for place, stop in self._numbered(route)
        )
        numbers = tag("g", self._numbers(route), class_="numbers")
        return tag("g", self._lines(route), dots, numbers, **marked(index))

    def _lines(self, route: Route) -> list[Html]:
        strokes = self._all_fitted(self.scene.strokes[route.number])
        return [tag("path", d=map_layers.path_data(v), class_=kind) for kind, v in strokes.items()]

    def _specks(self) -> Html | None:
        rest = self.shown & self.instance.located
        rest[: self.instance.depots] = False
        rest[[node for route in self.plan.routes for node in route]] = False
        rest[[order.node for order in self.plan.unserved]] = False
        cells = np.unique((self.places[rest] / _GRAIN).round() @ (_GRAIN, _GRAIN * 1j))
        specks = "".join(f"M{cell.real:.0f},{cell.imag:.0f}h1" for cell in cells.tolist())
        return tag("path", d=specks, class_="specks") if specks else None

    def _point(self, node: int) -> tuple[str, str]:
        x, y = self.places[node].tolist()
        return f"{round(x, 2):.6g}", f"{round(y, 2):.6g}"

    def _numbered(self, route: Route) -> list[tuple[int, Stop]]:
        return list(zip(doors.stop_numbers(self.instance, route), route.stops, strict=True))

    def _numbers(self, route: Route) -> list[Html]:
        labels = []
        for place, stop in reversed(dict(self._numbered(route)).items()):
            x, y = self._point(stop.node)
            labels += [tag("circle", cx=x, cy=y, r=12), tag("text", str(place), x=x, y=y)]
        return labels

    def _dot(self, node: int, kind: str, about: str) -> Html:
        x, y = self._point(node)
        title = tag("title", f"{self.instance.ids[node]}\n{about}")
        return tag("circle", title, cx=x, cy=y, r=6, class_=kind, data_node=node)

    def _depot(self, node: int) -> Html:
        title = tag("title", f"Depot: {self.instance.ids[node]}")
        return tag("path", title, d=f"M{','.join(self._point(node))}h.001", class_="depot")

    def _scale(self) -> Html | None:
        if not (self.scene.globe and self.scene.side):
            return None
        length = drawing.round_step(self.scene.side / 12)
        y = float(self.corners[:, 1].max()) + _MARGIN / 2
        bar = tag("path", d=f"M0,{y:.1f}h{length * self.scale:.1f}")
        label = tag("text", f"{figure(length)} km", x=0, y=f"{y:.1f}", dy="-.5em")
        return tag("g", bar, label, class_="scale", data_km=f"{self.scale:.6g}")


def _view(places: Floats, margin: float, *, least: float) -> tuple[Floats, Floats]:
    size = np.maximum(np.ptp(places, axis=0), least) + 2 * margin
    corner = (places.min(axis=0) + places.max(axis=0) - size) / 2
    return corner, corner + size


def _box(low: Floats, high: Floats) -> str:
    return " ".join(f"{value:.7g}" for value in (*low, *(high - low)))
