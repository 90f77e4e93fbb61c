"""The way in: the cheapest timetable, and then a margin or an early departure if wished."""

from dataclasses import replace
from itertools import accumulate

from acofast.checking.timetable.chain import chain_timetable
from acofast.checking.timetable.cheapest import Draft, cheapest, least_bad
from acofast.checking.timetable.course import Course, Timetable, Wishes
from acofast.checking.timetable.resuming import Past, joined, rest_of
from acofast.checking.timetable.settling import soonest, tidied, written_out
from acofast.checking.tolerance import exceeds


def timetable(course: Course, wishes: Wishes, past: Past | None = None) -> Timetable:
    """The cheapest timetable. If none keeps the rules, a sensible one."""
    if past is not None and len(past.starts) == len(course.drives):
        return past.timetable()
    if past is not None:
        return joined(past, timetable(rest_of(course, past), wishes))
    if course.is_chain:
        return chain_timetable(course, wishes)
    draft = cheapest(course) or least_bad(course)
    draft = draft._replace(steps=tidied(course, draft.steps, draft.departure))
    if wishes.margin or wishes.early:
        draft = _as_wished(course, draft, wishes)
    return written_out(course, draft.steps, draft.departure, draft.keeps_rules)


def _as_wished(course: Course, draft: Draft, wishes: Wishes) -> Draft:
    if draft.keeps_rules and course.has_choices:
        draft = _with_other_choices(course, draft, wishes)
    steps = draft.steps
    first = max(course.ready[0], draft.finish - course.max_duration)
    starts = soonest(course, steps, first)
    busy = accumulate((step.length for step in steps), initial=0.0)
    departure = draft.departure
    for step, start, before in zip(steps, starts, busy, strict=False):
        if step.kind == "visit":
            departure = min(departure, wishes.latest_start(course, step.number, start) - before)
    return draft._replace(departure=min(draft.departure, max(first, departure)))


def _with_other_choices(course: Course, draft: Draft, wishes: Wishes) -> Draft:
    """Other windows, or other places for the breaks, may suit the wishes better."""
    terms = course
    if wishes.margin:
        tight = course.tightened(wishes.margin)
        other = _tidy_cheapest(tight)
        if other and not exceeds(_lateness(course, other), _lateness(course, draft)):
            terms, draft = tight, other
    if wishes.early_on(course):
        first = min(draft.departure, max(course.ready[0], draft.finish - course.max_duration))
        pinned = replace(terms, ready=[first, *terms.ready[1:]], due=[first, *terms.due[1:]])
        if other := _tidy_cheapest(pinned):
            draft = other._replace(departure=_last_departure(course, other))
    return draft


def _tidy_cheapest(course: Course) -> Draft | None:
    draft = cheapest(course)
    return draft and draft._replace(steps=tidied(course, draft.steps, draft.departure))


def _last_departure(course: Course, draft: Draft) -> float:
    """The last that does not delay the first visit."""
    last, busy = course.due[0], 0.0
    for step, start in zip(draft.steps, soonest(course, draft.steps, draft.departure), strict=True):
        if step.kind == "visit":
            return max(draft.departure, min(last, start - busy))
        last, busy = min(last, step.closes - busy), busy + step.length
    raise AssertionError("a course ends with a visit")


def _lateness(course: Course, draft: Draft) -> float:
    starts = soonest(course, draft.steps, draft.departure)
    return sum(
        course.soft[step.number].price * max(0.0, start - course.soft[step.number].due)
        for step, start in zip(draft.steps, starts, strict=True)
        if step.kind == "visit" and step.number in course.soft
    )
