"""Finds the choices that make the cheapest timetable, with work that is bounded for each point."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.labelling import Labelling, Layers, Waivers
from acofast.checking.timetable.labels import Label, Step
from acofast.checking.tolerance import exceeds

# The labels that a pass may handle, beyond its allowance for each point.
_CREDIT, _CREDIT_IF_SHORT, _CREDIT_FOR_FEASIBILITY = 4_000, 16_000, 300_000

# Where no label gets past a point, the first of these that helps names the rule to blame.
_WAIVERS = (
    Waivers(),
    Waivers(long_ride=True),
    Waivers(long_ride=True, late_visit=True),
    Waivers(long_ride=True, any_break=True),
    Waivers(long_ride=True, late_visit=True, any_break=True),
)


class Draft(NamedTuple):
    """All of a timetable but its waits. `cost` is that of duty and lateness."""

    steps: list[Step]
    departure: float
    finish: float
    cost: float
    keeps_rules: bool


def cheapest(course: Course) -> Draft | None:
    """Among the cheapest, the one that finishes first, and then leaves last."""
    if exceeds(course.ready[0], course.due[0]):
        return None
    if course.soft and course.max_duration < inf:
        # Without the limit far fewer departures matter, and mostly it is kept anyway.
        draft = cheapest(replace(course, max_duration=inf))
        if draft is None or not exceeds(draft.finish - draft.departure, course.max_duration):
            return draft
    ends, is_whole = _search(course, _CREDIT_IF_SHORT if len(course.drives) < 12 else _CREDIT)
    if not (ends or is_whole):
        # Far fewer labels differ in what decides feasibility than in cost.
        last = course.due[0] if course.max_duration < inf else course.ready[0]
        bare = replace(course, due=[last, *course.due[1:]], soft={})
        ends, _ = _search(bare, _CREDIT_FOR_FEASIBILITY)
    return _best(course, ends) if ends else None


def least_bad(course: Course) -> Draft:
    """For a course that no timetable keeps: break a rule only where there is no way on."""
    labelling = Labelling(course, _CREDIT, "lenient")
    layers = labelling.depart()
    for point in range(1, len(course.drives)):
        layers = _forced(labelling, layers, point)
    ends = layers[len(course.breaks)]
    ends = _within_limit(course, ends) or [min(ends, key=lambda label: label.duration)]
    return _best(course, ends)._replace(keeps_rules=False)


def _search(course: Course, credit: int) -> tuple[list[Label], bool]:
    """Labels that reach the finish, and whether the best is sure to be among them."""
    labelling = Labelling(course, credit, "quick")
    ends = _run(labelling)
    if any(label.relaxed for label in ends) and not _best(course, ends).keeps_rules:
        labelling = Labelling(course, credit, "exhaustive")
        ends = [label for label in ends if not label.relaxed] + _run(labelling)
    return ends, labelling.is_whole


def _run(labelling: Labelling) -> list[Label]:
    course, layers = labelling.course, labelling.depart()
    for point in range(1, len(course.drives)):
        layers = labelling.advance(layers, point)
        if not layers or (labelling.kind == "exhaustive" and not labelling.is_whole):
            return []
    return _within_limit(course, layers[len(course.breaks)])


def _forced(labelling: Labelling, layers: Layers, point: int) -> Layers:
    """The labels that get past a point with the fewest waivers, and with the least fault."""
    for waivers in _WAIVERS:
        labelling.waivers = waivers
        copies = {layer: list(map(Label.copy, labels)) for layer, labels in layers.items()}
        if reached := labelling.advance(copies, point):
            least = min(_fault(x, waivers) for labels in reached.values() for x in labels)
            return {
                layer: kept
                for layer, labels in reached.items()
                if (kept := [x for x in labels if _fault(x, waivers) == least])
            }
    raise AssertionError("the last waivers let every label pass")


def _fault(label: Label, waivers: Waivers) -> float:
    if waivers.late_visit or waivers.any_break:
        return label.time
    return label.trail[1].ride if waivers.long_ride and label.trail else 0.0


def _within_limit(course: Course, ends: list[Label]) -> list[Label]:
    limit = course.max_duration
    return [x for x in ends if not (exceeds(x.work, limit) or exceeds(x.time, x.latest + limit))]


def _best(course: Course, ends: list[Label]) -> Draft:
    """By cost, finish, late departure and work, with differences of dust counting as ties."""
    ranked = []
    for label in ends:
        worth = label.lateness.worth_leaving_until(course.duration_cost)
        wanted = max(worth, label.time - course.max_duration)
        departure = min(wanted, label.latest, label.time - label.work)
        if departure - course.ready[0] <= 1e-12 * abs(label.time):
            departure = course.ready[0]
        duty = course.duration_cost * (label.time - departure)
        cost = duty + label.lateness.cost_if_leaving_at(departure)
        ranked.append(((cost, label.time, -departure, label.relaxed, label.work), label))
    for measure in range(5):
        least = min(rank[measure] for rank, _ in ranked)
        ranked = [end for end in ranked if not exceeds(end[0][measure], least)]
    (cost, finish, departure, *_), label = ranked[0]
    return Draft(label.steps(), -departure, finish, cost, keeps_rules=not label.relaxed)
