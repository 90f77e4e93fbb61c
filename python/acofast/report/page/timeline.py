"""The page's timeline: a bar for each vehicle, and under it a lane for each stop's window."""

from acofast.formats.plans.timetable import BREAK, END, RELOAD, REST, START, STOP, Row, Timetable
from acofast.model.clock import DAY, Clock
from acofast.model.plan import Plan, Route
from acofast.report import doors, drawing, wording
from acofast.report.page.markup import Html, card, legend, marked, tag

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, DAY)
_BARS = {STOP: "serve", RELOAD: "reload", BREAK: "pause", REST: "pause"}


def section(timetable: Timetable, plan: Plan) -> Html | None:
    if not plan.routes:
        return None
    axis = _Axis(plan, timetable.instance.clock)
    step = axis.step()
    ticks = drawing.multiples(step, axis.low, axis.high) or [axis.low]
    labels = (tag("span", axis.clock.format(t), style=f"left:{axis.at(t):.2f}%") for t in ticks)
    days = (_vehicle(timetable, axis, index, route) for index, route in enumerate(plan.routes))
    grid = f"--tick:{axis.at(ticks[0]):.3f}%;--step:{100 * step / (axis.high - axis.low):.3f}%"
    grid += "" if plan.now is None else f";--now:{axis.at(plan.now) / 100:.4f}"
    chart = [
        tag("div", tag("div", labels), class_="ticks"),
        tag("div", days, class_="days" + " replanned" * (plan.now is not None), style=grid),
    ]
    keys = {"drive": "Driving", "serve": "Service", "wait": "Waiting", "window": "Time window"}
    if any(route.reloads for route in plan.routes):
        keys["reload"] = "Reload"
    if any(route.breaks for route in plan.routes):
        keys["pause"] = "Break"
    if any(
        stop.late or stop.violations or stop.outcome == "failed"
        for route in plan.routes
        for stop in route.stops
    ):
        keys["late"] = "Late" if plan.feasible else "Late, or breaks a rule"
        keys["late"] += ", or failed" * (plan.now is not None)
    if plan.now is not None:
        keys |= {"done": "Done", "now": f"Now, {axis.clock.format(plan.now)}"}
    return card("Timeline", chart, name="timeline", aside=legend(**keys))


class _Axis:
    """Times as percentages of the plan's span. Windows are cut off at its ends."""

    def __init__(self, plan: Plan, clock: Clock) -> None:
        first = min(route.departure for route in plan.routes)
        last = max(route.finish for route in plan.routes)
        margin = max((last - first) / 30 or 1, abs(last) * 1e-12)
        self.low, self.high, self.clock = first - margin, last + margin, clock

    def at(self, time: float) -> float:
        return 100 * min(max((time - self.low) / (self.high - self.low), 0), 1)

    def step(self) -> float:
        """The time between ticks, which is longer where their labels are."""
        least = (self.high - self.low) / (12 if len(self.clock.format(self.high)) < 9 else 6)
        if self.clock.kind == "number":
            return drawing.round_step(least)
        days = DAY * drawing.round_step(least / DAY)
        return next((step for step in _CLOCK_STEPS if step >= least), days)

    def bar(self, kind: str, start: float, end: float) -> Html:
        left, right = self.at(start), self.at(end)
        return tag("i", class_=kind, style=f"left:{left:.2f}%;width:{right - left:.2f}%")


def _vehicle(timetable: Timetable, axis: _Axis, index: int, route: Route) -> Html:
    rows = [row for row in doors.rows(timetable, route) if row.kind not in (START, END)]
    bars = [_bars(axis, row) for row in rows]
    # A break may lie within a wait, and is drawn over it.
    layered = sorted(zip(rows, bars, strict=True), key=lambda pair: pair[0].node is None)
    drive = axis.bar("drive", route.departure, route.finish)
    day = tag("div", drive, (own for _, own in layered), class_="track")
    lanes = (_lane(timetable, axis, row, own) for row, own in zip(rows, bars, strict=True))
    return tag(
        "div",
        tag("div", tag("button", wording.vehicle(route), aria_pressed="false"), day, class_="day"),
        tag("div", lanes, class_="lanes", style=f"--stops:{len(rows)}"),
        **marked(index),
    )


def _bars(axis: _Axis, row: Row) -> list[Html]:
    start = row.start or 0
    waiting = [axis.bar("wait", start - row.wait, start)] if row.wait > 0 else []
    kind = "serve late" if row.late or row.violations else _BARS[row.kind]
    kind = {"done": f"{kind} done", "failed": "serve late"}.get(row.outcome or "", kind)
    return [*waiting, axis.bar(kind, start, row.departure or 0)]


def _lane(timetable: Timetable, axis: _Axis, row: Row, bars: list[Html]) -> Html:
    instance, is_order = timetable.instance, row.kind == STOP
    name = f"{row.label}. {row.name}" if is_order else f"{row.label} {row.name}".strip()
    facts = {
        "Window": "; ".join(timetable.windows_text(row.windows)) or "any time",
        "Start": timetable.moment(row.start),
        "Wait": wording.span(instance, row.wait),
        "Outcome": row.outcome,
        "Late": wording.span(instance, row.late),
    }
    return tag(
        "div",
        tag("span", name),
        tag("div", (axis.bar("window", *ends) for ends in row.windows), bars, class_="track"),
        title="\n".join([name, *(f"{fact}: {text}" for fact, text in facts.items() if text)]),
        class_="lane",
        data_node=row.node if is_order else None,
    )
