"""The ways to drive a leg: where its breaks and rests may fall."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.labels import Label, Step
from acofast.checking.tolerance import exceeds

# Up to here the ways are too few to be worth comparing.
_MOVES_UNCOMPARED = 3


def drive_to(
    course: Course,
    point: int,
    labels: list[Label],
    best_of: Callable[[list[Label]], list[Label]],
    *,
    any_break: bool,
) -> list[Label]:
    """Every way to arrive. With `any_break`, a break may be late or too heavily loaded."""
    whole = Step("drive", course.drives[point])
    arrived, moving = [], []
    for label in labels:
        if label.taken == len(course.breaks) and label.driven == -inf:
            arrived.append(label.after(whole))
        else:
            label.left = whole.length
            moving.append(label)
    moves = 0
    while moving:
        arrived += [label for label in moving if not label.left]
        moving = [then for label in moving for then in _moves(course, point, label, any_break)]
        moves += 1
        if moves >= _MOVES_UNCOMPARED and len(moving) > 1:
            moving = best_of(moving)
    return arrived


def _moves(course: Course, point: int, label: Label, any_break: bool) -> Iterator[Label]:
    stretch = label.left
    if exceeds(label.driven + stretch, course.break_after):
        stretch = max(0.0, course.break_after - label.driven)
    # Unless it may count as a rest, a break on arrival is the same as one along the leg.
    if label.taken < len(course.breaks) and (
        label.left or label.driven > -inf or not course.drives[point]
    ):
        yield from _breaks(course, point, label, stretch, any_break)
    if stretch:
        then = label.after(Step("drive", stretch))
        then.left -= stretch
        then.driven = course.break_after if then.left else label.driven + stretch
        yield then
    elif label.left or (label.driven > 0 and point < len(course.drives) - 1):
        then = label.after(Step("rest" if label.left else "chosen rest", course.break_length))
        then.driven = 0.0
        yield then


def _breaks(
    course: Course, point: int, label: Label, stretch: float, any_break: bool
) -> Iterator[Label]:
    due = course.breaks[label.taken]
    if due.skippable and not any_break and label.taken + 1 < len(course.breaks):
        finish_by = min(label.finish_by, due.windows[-1][1])
        skipping = replace(label, taken=label.taken + 1, finish_by=finish_by)
        yield from _breaks(course, point, skipping, stretch, any_break)
    if point in due.barred and not any_break:
        return
    soonest = max(label.time, label.rested)
    for opens, closes in due.windows:
        if any_break and opens == due.windows[-1][0]:
            closes = max(closes, soonest)
        if exceeds(soonest, closes):
            continue
        then = label.after(Step("break", due.length, opens, closes, due.index, stretch))
        then.taken += 1
        then.rested = max(soonest, opens) + due.length
        if due.length >= course.break_length:
            then.driven = min(label.driven, 0.0)
        yield then
        if then.as_free_as(label):
            return
