"""Carries labels along a course, through every choice of windows, breaks and rests.

A quick pass assumes that it never harms to have driven less since the last rest. That fails only
where a rest has to fall just before a break closes. So the pass also lets such a break start late,
in a `relaxed` label: if none of those ends best, the assumption has cost nothing. An exhaustive
pass does without it, and a lenient one times a course that breaks a rule.
"""

from collections import defaultdict
from heapq import nsmallest
from math import inf
from typing import Literal, NamedTuple

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.labels import Clock, Label, Step, undominated
from acofast.checking.timetable.lateness import NO_LATENESS, Risk
from acofast.checking.timetable.outlook import Outlook
from acofast.checking.tolerance import exceeds, lenient

# A layer holds the labels that have taken or skipped so many breaks.
Layers = dict[int, list[Label]]

# Work is counted in labels, so that results do not depend on the machine.
_CREDIT_A_POINT = 16
_COMPARISONS_A_LABEL = 16


class Waivers(NamedTuple):
    long_ride: bool = False
    late_visit: bool = False
    any_break: bool = False


class Labelling:
    """One pass. It `is_whole` until it drops a label for want of `credit`."""

    def __init__(
        self, course: Course, credit: int, kind: Literal["quick", "exhaustive", "lenient"]
    ) -> None:
        self.course, self.credit, self.kind = course, credit, kind
        self.is_whole, self.waivers, self.outlook = True, Waivers(), Outlook(course)
        self.end = len(course.drives) - 1
        self._most_driven = lenient(course.break_after)
        # The longer the course, the less each point may cost.
        self._most_kinks = max(8, 16_000 // self.end)
        self._few = 8 if self.end < 500 else 4
        if kind == "lenient":
            self.outlook.start_by = [inf] * (self.end + 1)

    def depart(self) -> Layers:
        course = self.course
        first, driven = course.ready[0], course.driven if course.needs_rests else -inf
        return {0: [Label(first, max(first, course.due[0]), driven, NO_LATENESS, {})]}

    def advance(self, layers: Layers, point: int) -> Layers:
        """Drive to a point and stay there. This uses up `layers` and their labels."""
        course, reached = self.course, {}
        self.credit = max(self.credit, 0) + _CREDIT_A_POINT
        leg, stay = Step("drive", course.drives[point]), course.stays[point]
        visits = [Step("visit", stay, *window, point) for window in self.outlook.windows[point]]
        no_waits_from = self.outlook.no_waits_from[point]
        for labels in layers.values():
            for label in labels:
                label.left = leg.length
        while layers:
            labels = layers.pop(layer := min(layers))
            owes_break = layer < len(course.breaks)
            if owes_break and layer and len(labels) > 2:
                labels = self._best(labels, layer, no_waits_from)
            if owes_break and (due := course.breaks[layer]).skippable:
                for label in map(Label.copy, labels):
                    label.finish_by = min(label.finish_by, due.windows[-1][1])
                    layers.setdefault(layer + 1, []).append(label)
            arrived: list[Label] = []
            for label in labels:
                self._drive(label, point, leg, layer, arrived, layers)
            if not (owes_break and point == self.end):
                labels = self._visit(arrived, point, visits, layer)
                if labels := self._best(labels, layer, no_waits_from + stay):
                    reached[layer] = labels
        return reached

    def _drive(
        self, label: Label, point: int, leg: Step, layer: int, arrived: list[Label], layers: Layers
    ) -> None:
        """Add the ways to arrive to `arrived`, and those that stop for a break to `layers`."""
        course = self.course
        owes_break = layer < len(course.breaks)
        while label.left:
            stretch = label.left
            if label.driven + stretch > self._most_driven:
                stretch = max(0.0, course.break_after - label.driven)
            if owes_break:
                self._pause(label, point, stretch, layer, layers)
            if stretch:
                label.take(leg if stretch == leg.length else Step("drive", stretch))
                label.left -= stretch
                label.driven = course.break_after if label.left else label.driven + stretch
            else:
                label.take(Step("rest", course.break_length))
                label.driven = 0.0
        arrived.append(label)
        # Unless it may count as a rest, a break on arrival is the same as one along the leg.
        if owes_break and (label.driven > -inf or not leg.length):
            self._pause(label, point, 0.0, layer, layers)
        if (label.driven > 0 and point < self.end) and (
            self.kind == "exhaustive" or self.outlook.may_gain_by_resting(label, point, layer)
        ):
            rested = label.copy()
            rested.take(Step("early rest", course.break_length))
            rested.driven = 0.0
            self._drive(rested, point, leg, layer, arrived, layers)

    def _pause(self, label: Label, point: int, stretch: float, layer: int, layers: Layers) -> None:
        """Take the next break within the `stretch` of driving ahead, in each window of use."""
        course, outlook, due = self.course, self.outlook, self.course.breaks[layer]
        if point in due.barred and not self.waivers.any_break:
            return
        # How much sooner a vehicle that had driven more could have taken it just after a rest.
        grace = 0.0
        may_relax = self.kind == "quick" and self.is_whole
        if may_relax and label.driven > -inf and not (stretch and label.driven):
            grace = min(course.drives[point], course.break_after)
            grace += 0.0 if label.driven else course.break_length
        soonest = max(label.time, label.break_end)
        no_waits_from = max(outlook.no_waits_from[point], outlook.last_opening[layer + 1])
        may_put_off = self.kind != "exhaustive" and not self.waivers.any_break
        for opens, closes in due.windows:
            if self.waivers.any_break and opens == due.windows[-1][0]:
                closes = max(closes, soonest)
            if opens + due.length > outlook.start_by[point]:
                return
            if may_put_off and outlook.is_far_off(label, point, opens):
                return
            for late in (0.0, grace) if grace else (0.0,):
                if exceeds(soonest, closes + late):
                    continue
                then = label.copy()
                held = then.take(
                    Step("break", due.length, opens, closes + late, due.index, stretch)
                )
                then.break_end = max(soonest, opens) + due.length
                then.relaxed |= late > 0
                if due.length >= course.break_length:
                    then.driven = min(label.driven, 0.0)
                layers.setdefault(layer + 1, []).append(then)
                # A later closing is of use only if a later start of some clock can save a wait.
                if not late and (not held or closes >= no_waits_from):
                    return

    def _visit(self, labels: list[Label], point: int, steps: list[Step], layer: int) -> list[Label]:
        """Stay at the point, in each window of use."""
        course, outlook, served = self.course, self.outlook, []
        ends_ride, starts_ride = point in course.rides, point in outlook.pickups
        soft, hold = course.soft.get(point), course.holds.get(point)
        driving_after = outlook.driving_after[point]
        for label in labels:
            for step in steps:
                start, work = max(label.time, step.opens), label.work
                then = label if step is steps[-1] else label.copy()
                if start > outlook.start_by[point]:
                    break
                if start > step.closes:
                    if self.waivers.late_visit and step is steps[-1]:
                        step = step._replace(closes=start)
                    elif exceeds(start, step.closes):
                        continue
                held = self._end_ride(then, step, start) if ends_ride else then.take(step)
                if held is None:
                    break
                if starts_ride:
                    then.rides = then.rides | {point: Clock(work, step.closes)}
                if soft and soft.price:
                    self._charge(then, point, start, work)
                if hold is not None:
                    then.take(Step("hold", 0.0, hold))
                if then.driven + driving_after <= course.break_after:
                    then.driven = -inf
                leave_by = inf if self.waivers.any_break else then.finish_by - driving_after
                if not exceeds(then.time, min(leave_by, outlook.first_closing[layer])):
                    served.append(then)
                if not (held or starts_ride):
                    break
        return served

    def _end_ride(self, label: Label, step: Step, start: float) -> bool | None:
        """As `Label.take`, or None if the ride would be too long."""
        pickup, limit = self.course.rides[step.number]
        clock, loading, work = label.rides[pickup], self.course.stays[pickup], label.work
        busy = work - clock.work
        if self.waivers.long_ride:
            limit = max(limit, busy - loading, start - clock.latest - loading)
        span = max(limit + loading, busy)
        if exceeds(busy - loading, limit) or exceeds(start, clock.latest + span):
            return None
        label.rides = {k: other for k, other in label.rides.items() if k != pickup}
        held = label.take(step._replace(closes=min(step.closes, clock.latest + span), ride=span))
        if label.lateness.risks:
            label.lateness = label.lateness.with_ride_ended(
                pickup, start - span, label.starts_for(span, work), label.latest_starts()
            )
        return held

    def _charge(self, label: Label, point: int, start: float, work: float) -> None:
        """Add the lateness of a stop that starts at `start` at the soonest, after `work`."""
        course, lateness = self.course, label.lateness
        due, price = course.soft[point]
        cost, due = (price * (start - due), start) if start > due else (0.0, due)
        if label.rides:
            risk = Risk(price, label.starts_for(due, work))
            lateness = lateness.with_risk(point, cost, risk, label.latest_starts())
        elif cost or due - work < label.latest:
            lateness = lateness.with_kinks(cost, [(due - work, price)])
        else:
            return
        # Only a limit on the duration can call for a departure that costs more than it saves.
        if course.max_duration == inf:
            label.latest = min(label.latest, lateness.worth_leaving_until(course.duration_cost))
        label.lateness = lateness.until(label.latest, self._most_kinks)

    def _best(self, labels: list[Label], layer: int, no_waits_from: float) -> list[Label]:
        """Those that no other dominates. With no credit left, only a few that promise most."""
        if len(labels) < 2:
            return labels
        by_driven = self.kind == "exhaustive" and layer < len(self.course.breaks)
        alike = defaultdict(list)
        for label in labels:
            alike[label.left, by_driven and round(label.driven, 9)].append(label)
        labels, no_waits_from = [], max(no_waits_from, self.outlook.last_opening[layer])
        for group in alike.values():
            kept, compared = undominated(group, no_waits_from)
            labels += kept
            self.credit -= len(group) + compared // _COMPARISONS_A_LABEL
        if self.credit > 0 or len(labels) <= self._few:
            return labels
        self.is_whole, rate = False, self.course.duration_cost
        measures = (
            lambda x: (-x.finish_by, x.time, x.driven),
            lambda x: (x.driven, x.time),
            lambda x: (x.lateness.cost + rate * x.duration, x.time, -x.latest),
            lambda x: (sum(x.time - ride.latest for ride in x.rides.values()), x.duration, x.time),
        )
        real = [label for label in labels if not label.relaxed]
        best = (x for key in measures for x in nsmallest(self._few // 4, real, key=key))
        return list({id(label): label for label in best}.values())
