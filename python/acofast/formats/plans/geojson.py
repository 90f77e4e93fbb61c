"""Plans as GeoJSON (RFC 7946): a line for each route and a point for each place."""

import math

from acofast.formats.plans import plan_json
from acofast.formats.plans.colours import BROKEN, colour
from acofast.formats.plans.records import Record, Records
from acofast.formats.plans.timetable import path_of
from acofast.model.errors import InputError
from acofast.model.history import SearchRecord
from acofast.model.instance import Floats, Instance
from acofast.model.plan import Plan
from acofast.roads.tracing import Tracer

Line = list[list[float]]
_SUMMARY = ("algorithm", "objective", "rounding", "seed")


def positions(instance: Instance) -> Floats:
    """Longitude before latitude, as GeoJSON has it. Plane coordinates are left as they are."""
    if instance.coords is None:
        raise InputError(
            f"GeoJSON needs coordinates, and {instance.name} has only a matrix. "
            "Add lat and lon columns, or write .html, which sketches a map from the distances."
        )
    return instance.coords[:, ::-1] if instance.geographic else instance.coords


def dump(instance: Instance, plan: Plan, search: SearchRecord | None) -> str:
    places, records = positions(instance).tolist(), Records(instance, plan)
    lines, points, tracer = [], [], Tracer(instance)

    def point(node: int, role: str, properties: Record) -> None:
        feature = _feature("Point", places[node], _flat(role, properties))
        # A feature that is nowhere has a null geometry (RFC 7946, 3.2).
        points.append(feature if instance.located[node] else feature | {"geometry": None})

    for node in range(instance.depots):
        point(node, "depot", {"id": instance.ids[node]} | records.order(node))
    for index, route in enumerate(plan.routes):
        way = tracer.line(instance.fleet[route.vehicle_type], path_of(instance, route))
        course = (way[:, ::-1] if instance.geographic else way).tolist()
        about = records.route(route) | {"stops": len(route), "stroke": colour(index)}
        lines.append(_feature(*_line(course, instance), _flat("route", about)))
        for place, stop in enumerate(route.stops, start=1):
            shade = BROKEN if stop.violations else colour(index)
            visit = {"vehicle": route.vehicle, "stop": place, "marker-color": shade}
            point(stop.node, "stop", visit | records.stop(stop))
        for reload in route.reloads:
            point(reload.node, "reload", {"vehicle": route.vehicle} | records.reload(reload))
    for order in plan.unserved:
        point(order.node, "unserved", records.unserved(order))
    origin = {name: getattr(search, name) for name in _SUMMARY if search}
    collection = {
        "type": "FeatureCollection",
        **plan_json.heading(instance, plan),
        **(origin or plan_json.verdict(plan)),
        "geographic": instance.geographic,
        "notes": [*instance.notes, *tracer.warnings],
        **({} if plan.changes is None else {"changes": plan_json.changes(plan.changes)}),
        "features": lines + points,
    }
    return plan_json.dumps(collection) + "\n"


def _flat(role: str, properties: Record) -> Record:
    """Map viewers show flat properties only."""
    extras = properties.pop("extras", {})
    costs = {f"cost_{name}": part for name, part in properties.pop("costs", {}).items()}
    own = {"role": role} | properties | costs
    owner = "vehicle" if role == "route" else "order"
    return own | {f"{k} ({owner})" if k in own else k: value for k, value in extras.items()}


def _line(course: Line, instance: Instance) -> tuple[str, object]:
    if len(course) == 1:  # one stop, and no depot at either end; a line needs two positions
        course = course * 2
    parts = _cut_at_antimeridian(course) if instance.geographic else [course]
    return ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)


def _cut_at_antimeridian(course: Line) -> list[Line]:
    """Viewers would draw a leg across it the long way, round the world (RFC 7946, 3.1.9)."""
    parts = [course[:1]]
    for lon, lat in course[1:]:
        from_lon, from_lat = parts[-1][-1]
        edge = math.copysign(180, from_lon)
        if abs(lon - from_lon) > 180 and abs(lon) == 180:
            lon = edge  # the same place, named from this side
        elif abs(lon - from_lon) > 180:
            share = (edge - from_lon) / (lon + 2 * edge - from_lon)
            crossing = from_lat + share * (lat - from_lat)
            if share:
                parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([lon, lat])
    return [part for part in parts if len(part) > 1]


def _feature(shape: str, coordinates: object, properties: Record) -> Record:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
