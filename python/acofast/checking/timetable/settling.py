"""From a draft's steps to times: everything as soon as its departure allows."""

from collections.abc import Mapping
from math import inf

from acofast.checking.timetable.course import Course, Timetable
from acofast.checking.timetable.labels import Step
from acofast.checking.tolerance import exceeds
from acofast.model.plan import Pause
from acofast.model.windows import Windows


def soonest(
    course: Course, steps: list[Step], departure: float, windows: Mapping[int, Windows] = {}
) -> list[float]:
    """When each step starts. A visit keeps to its step's window, or to the first of `windows`.

    A pickup is put off as far as its ride needs, which may lengthen other rides in turn. No start
    ever passes that of a timetable that keeps all limits, so this comes to an end.
    """
    at = {step.number: k for k, step in enumerate(steps) if step.kind == "visit"}
    rides = [(at[ride.pickup], at[point]) for point, ride in course.rides.items()]
    floors = [step.opens - step.slack for step in steps]
    several = {at[point]: spans for point, spans in windows.items()}
    for k in several:
        floors[k] = -inf
    while True:
        starts, clock = [], departure
        for k, step in enumerate(steps):
            clock = max(clock, floors[k])
            if k in several:
                clock = max(clock, _window(several[k], clock, step)[0])
            starts.append(clock)
            clock += step.length
        long = [(p, d) for p, d in rides if _is_too_long(starts[p], starts[d], steps[d].ride)]
        if not long:
            return starts
        for pickup, delivery in long:
            floors[pickup] = starts[delivery] - steps[delivery].ride


def _is_too_long(pickup: float, delivery: float, limit: float) -> bool:
    return delivery - pickup > limit + 1e-10 + 1e-12 * abs(delivery)


def _window(windows: Windows, time: float, step: Step) -> tuple[float, float]:
    """The first that is not over by `time`, and at the latest the step's own."""
    earlier = (w for w in windows if w[0] < step.opens and not exceeds(time, w[1]))
    return next(earlier, (step.opens, step.closes))


def tidied(course: Course, steps: list[Step], departure: float) -> list[Step]:
    """Without rests that nothing needs, and with each visit in the first window it can have."""
    steps = _without_idle_rests(course, steps)
    if not course.windows:
        return steps
    starts = soonest(course, steps, departure, course.windows)
    for k, step in enumerate(steps):
        if step.kind == "visit" and step.number in course.windows:
            opens, closes = _window(course.windows[step.number], starts[k], step)
            steps[k] = step._replace(opens=opens, closes=closes)
    return steps


def _without_idle_rests(course: Course, steps: list[Step]) -> list[Step]:
    kept: list[Step] = []
    # The last rest, if it was a choice, and the driving before and after it.
    chosen, before, since = None, 0.0, course.driven
    for step in [*steps, Step("rest", inf)]:
        if step.kind == "drive":
            since += step.length
        elif step.kind not in ("visit", "hold") and step.length >= course.break_length:
            if chosen is not None and not exceeds(before + since + step.slack, course.break_after):
                del kept[chosen]
                since += before
            chosen = len(kept) if step.kind == "early rest" else None
            before, since = since, 0.0
        kept.append(step)
    return kept[:-1]


def written_out(course: Course, steps: list[Step], departure: float, proven: bool) -> Timetable:
    """A break is taken as soon as it opens, so the vehicle drives on until then."""
    arrivals, starts, leaves, pauses = [departure], [departure], [departure], []
    clock = arrival = departure
    # Driving on this leg: that of the steps passed, and that done ahead of its step.
    driven = ahead = 0.0
    for step, start in zip(steps, soonest(course, steps, departure), strict=True):
        if step.kind == "visit":
            arrivals.append(arrival if start - arrival > 1e-12 * abs(start) else start)
            starts.append(start)
            clock = arrival = start + step.length
            leaves.append(clock)
            driven = 0.0
        elif step.kind == "hold":
            leaves[-1] = clock = arrival = start
        elif step.kind == "drive":
            if step.length - ahead > 1e-12 * abs(clock):
                clock = arrival = clock + (step.length - ahead)
            driven, ahead = driven + step.length, 0.0
        else:
            start = max(clock, step.opens)
            if (further := min(step.slack - ahead, start - clock)) > 0:
                ahead, arrival = ahead + further, clock + further
            clock = start + step.length
            index = step.number if step.kind == "break" else None
            after = len(starts) - 1
            pauses.append(
                Pause(after=after, start=start, end=clock, index=index, driven=driven + ahead)
            )
    return Timetable(arrivals, starts, leaves, starts[-1] - departure, tuple(pauses), proven)
