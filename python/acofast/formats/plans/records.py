"""Routes, stops and orders left out as plain values, which JSON and GeoJSON share."""

from typing import Any

from acofast.formats.plans.stored import plan_format
from acofast.formats.plans.timetable import Timetable, returns
from acofast.model.instance import Instance
from acofast.model.plan import Pause, Plan, Reload, Route, Stop, Unserved, Visit

Record = dict[str, Any]
_TIMES = ("arrival", "start", "departure", "finish", "end", "actual_arrival", "actual_departure")
_TEXTS = {name: f"{name}_text" for name in _TIMES}


class Records:
    """Format 2 has fields for trips, breaks, collections, lateness and the parts of the cost."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.timetable = instance, Timetable(instance)
        self.format, self._pinned = plan_format(instance, plan), plan.pinned
        self._changes = {change.id: change.kind for change in plan.changes or ()}
        self._has_texts = instance.clock.kind != "number" or instance.clock.origin is not None

    def route(self, route: Route) -> Record:
        """All but its stops."""
        ids, kind = self.instance.ids, self.instance.fleet[route.vehicle_type]
        record = {
            "vehicle": route.vehicle,
            "number": route.number,
            "type": kind.name or None,
            "start_depot": None if kind.starts_anywhere else ids[kind.start],
            "end_depot": ids[kind.end] if returns(self.instance, route) else None,
            **self._times(departure=route.departure, finish=route.finish),
            "duration": route.duration,
            "distance": route.distance,
            "cost": route.cost,
            "load": list(route.load),
        }
        if self.format > 1:
            record |= {
                "driving": route.driving,
                "costs": dict(route.costs),
                "trips": len(route.reloads) + 1,
                "reloads": list(map(self.reload, route.reloads)),
                "breaks": [self._pause(route, pause) for pause in route.breaks],
            }
        undelivered = [{"id": spare.id, "trip": spare.trip} for spare in route.undelivered]
        record |= self._actuals(route) | _if_any(broken=route.broken, undelivered=undelivered)
        return record | _if_any(extras=dict(kind.extras), violations=list(route.violations))

    def stop(self, stop: Stop) -> Record:
        record = self._visit(stop)
        if self.format > 1:
            record |= {"trip": stop.trip, "late": stop.late, "setup": stop.setup}
        record |= self.order(stop.node)
        if stop.violations:
            record["violations"] = list(stop.violations)
        return record

    def unserved(self, order: Unserved) -> Record:
        return {
            "id": order.id,
            "reason": order.reason,
            "kind": order.kind,
            "required": order.required,
            **({} if order.required else {"prize": float(self.instance.prize[order.node])}),
            **self.order(order.node),
        }

    def order(self, node: int) -> Record:
        """What holds of a place whatever the plan."""
        instance = self.instance
        record: Record = {}
        if self.format > 1 and node >= instance.depots:
            goods = self.timetable.goods(node)
            record = {"delivered": list(goods.delivered), "collected": list(goods.collected)}
            if goods.partner is not None:
                partner = instance.ids[goods.partner]
                record |= _if_any(shipment=goods.shipment, shipment_end=goods.role, partner=partner)
            spans = [[t if abs(t) < 1e300 else None for t in w] for w in instance.windows[node]]
            record |= _if_any(windows=spans)
        if self._changes or self._pinned or instance.begun:
            name, errand = instance.ids[node], instance.errands.get(node)
            record |= _if_any(change=self._changes.get(name), pinned=name in self._pinned)
            record |= _if_any(errand=errand and errand.kind)
        if instance.extras:
            record["extras"] = {name: cells[node] for name, cells in instance.extras.items()}
        return record

    def _visit(self, visit: Visit) -> Record:
        times = self._times(arrival=visit.arrival, start=visit.start, departure=visit.departure)
        record = {"id": visit.id, **times, "wait": visit.wait, "load": list(visit.load)}
        if self.instance.begun or visit.outcome:
            record |= self._actuals(visit) | _if_any(outcome=visit.outcome)
        return record

    def _actuals(self, of: Visit | Route) -> Record:
        times = {"actual_arrival": of.actual_arrival, "actual_departure": of.actual_departure}
        return self._times(**{name: time for name, time in times.items() if time is not None})

    def reload(self, reload: Reload) -> Record:
        return {"after": reload.after} | self._visit(reload)

    def _pause(self, route: Route, pause: Pause) -> Record:
        planned = self.instance.fleet[route.vehicle_type].breaks
        return {
            "after": pause.after,
            "index": pause.index,
            "id": None if pause.index is None else planned[pause.index].id or None,
            **self._times(start=pause.start, end=pause.end),
            "driven": pause.driven,
        }

    def _times(self, **moments: float) -> Record:
        """Numbers for programs, and beside them the times as the input wrote its own."""
        record: Record = dict(moments)
        if self._has_texts:
            for name, time in moments.items():
                record[_TEXTS[name]] = self.timetable.moment(time)
        return record


def _if_any(**fields: object) -> Record:
    return {name: value for name, value in fields.items() if value}
