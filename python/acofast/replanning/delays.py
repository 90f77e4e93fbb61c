"""Moves a track's times to those that were reported. A late vehicle is late from there on."""

from dataclasses import replace

from acofast.checking.tolerance import exceeds
from acofast.files.faults import Faults
from acofast.model.errors import InputError
from acofast.model.plan import Pause
from acofast.replanning.by_id import DayById
from acofast.replanning.times import rounding_error
from acofast.replanning.track import ARRIVAL, DEPARTURE, Call, Moment, Report, Track

# No vehicle drives a leg this many times as fast as was planned.
_TOO_FAST = 4


def vet_reports(track: Track, day: DayById, now: float, faults: Faults) -> None:
    """Name each reported time that lies after `now`, or too soon after the one before."""
    clock, drives = day.instance.clock, [drive for drive, _ in day.drives_and_stays(track)]
    error = 2 * rounding_error(clock)
    rows = [(k, False, call.report) for k, call in enumerate(track.calls) if call.report]
    rows += [(pause.after, True, report) for pause, report in track.pause_reports.items()]
    last: tuple[int, Report, float] | None = None
    for index, in_pause, report in sorted(rows, key=lambda row: row[:2]):
        for name, time in (
            ("actual_arrival", report.arrival),
            ("actual_departure", report.departure),
        ):
            if time is None:
                continue
            problem = ""
            if time > now:
                problem = f"is after now, {clock.format(now)}. Correct one of them."
            elif last and last[1] is report and time < last[2]:
                problem = f"is before its actual_arrival, {clock.format(last[2])}. Swap them."
            elif last and time < last[2]:
                problem = (
                    f"is before {clock.format(last[2])} in {last[1].place}. Correct one of them, "
                    "or move the rows into the order driven."
                )
            elif (
                last
                and time - last[2] + error
                < (drive := sum(drives[last[0] + 1 : index + 1])) / _TOO_FAST
            ):
                problem = (
                    f"leaves {clock.format_span(time - last[2])} for a drive of "
                    f"{clock.format_span(drive)} since {last[1].place}. Correct one of them."
                )
            if problem:
                faults.add_general(f"{report.place}: {name} {clock.format(time)} {problem}")
            # How much of a leg was driven before a break is not known.
            last = index + in_pause, report, time


def follow_reports(track: Track, day: DayById, now: float) -> None:
    """A call with an outcome is over by `now`, and one that was reached has begun by then."""
    error, told = 1.01 * rounding_error(day.instance.clock), {}
    for index, call in enumerate(track.calls):
        report = call.report or Report("")
        for which, time in (ARRIVAL, report.arrival), (DEPARTURE, report.departure):
            if time is not None:
                # A sheet shows an actual time that the plan has already as it was rounded.
                is_known = abs(time - call.times[which]) <= error and call.times[which] <= now
                told[index, which] = call.times[which] if is_known else time
    retime(track, day, told)
    over = [k for k, call in enumerate(track.calls) if call.report and call.report.outcome]
    if over and exceeds(track.calls[over[-1]].times[DEPARTURE], now):
        retime(track, day, told | {(over[-1], DEPARTURE): now})


def delay(
    track: Track, day: DayById, planned: list[list[float]], by: float, since: float, now: float
) -> None:
    """Puts a vehicle so far behind its `planned` times, from the first that has not happened.

    What happened before `since`, or was reported, stays as it was.
    """
    last = track.last_reported
    report = track.calls[last].report or Report("")
    has_left = report.departure is not None or report.outcome is not None
    known = last, DEPARTURE if has_left else ARRIVAL
    for index, call in enumerate(track.calls):
        for which in (ARRIVAL, DEPARTURE)[index == 0 :]:
            time = planned[index][which] + by
            if (index, which) > known and call.times[which] >= since and time >= now:
                return retime(track, day, {(index, which): max(time, call.times[which])})
    raise InputError(
        f"late: even so far behind its plan, vehicle {track.vehicle} has finished by now. "
        "Give a longer delay, or its actual times."
    )


def retime(track: Track, day: DayById, told: dict[Moment, float]) -> None:
    """Sets the times that are `told`. Later ones follow, and a wait absorbs a delay."""
    lag, pauses, fixed = 0.0, [], track.departure
    for index, call in enumerate(track.calls):
        arrival, start, departure = call.times
        own = [pause for pause in track.pauses if pause.after == index - 1]
        for pause in (pause for pause in own if not exceeds(pause.end, arrival)):
            pauses.append(_moved(track, pause, pause.start + lag))
            lag = pauses[-1].end - pause.end
        reached = free = told.get((index, ARRIVAL), arrival + lag)
        for pause in (pause for pause in own if exceeds(pause.end, arrival)):
            pauses.append(_moved(track, pause, free))
            free = pauses[-1].end
        if (index, ARRIVAL) in told:
            _hasten(track.calls[:index], fixed, reached, before=arrival + lag)
            fixed = reached
        if reached != arrival or exceeds(free, start):
            begins = max(free, day.opens(call, free))
            call.times = [reached, begins, begins + departure - start]
        if (leaves := told.get((index, DEPARTURE))) is not None:
            _hasten(track.calls[: index + 1], fixed, leaves, before=call.times[DEPARTURE])
            call.times[DEPARTURE] = fixed = leaves
        if not call.id:
            call.times = [call.times[DEPARTURE]] * 3
        lag = call.times[DEPARTURE] - departure
    track.pauses, track.pause_reports = pauses, {}
    track.drop_misfit_pauses(rounding_error(day.instance.clock))


def _moved(track: Track, pause: Pause, earliest: float) -> Pause:
    """As it was reported, or else no sooner than planned."""
    report, length = track.pause_reports.get(pause, Report("")), pause.end - pause.start
    start = max(pause.start, earliest) if report.arrival is None else report.arrival
    end = start + length if report.departure is None else report.departure
    if report.arrival is None:
        start = min(start, end - length)
    return (
        pause
        if (start, report.departure) == (pause.start, None)
        else replace(pause, start=start, end=end)
    )


def _hasten(calls: list[Call], since: float, until: float, *, before: float) -> None:
    """Speeds up all that the calls do after `since`, so that the time `before` becomes `until`."""
    if before > until:
        pace = (until - since) / (before - since) if since < until else 0.0
        for call in calls:
            call.times = [min(time, until, since + (time - since) * pace) for time in call.times]
