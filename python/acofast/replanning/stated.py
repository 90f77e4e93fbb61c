"""Tracks from the rows of a file, whose times may be rounded, missing, typed over or misplaced."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from acofast.formats.plans.stored import Stated
from acofast.formats.plans.timetable import BREAK, END, REST, START, STOP, UNDELIVERED
from acofast.model.errands import Errand
from acofast.model.fleet import Break
from acofast.model.plan import Pause
from acofast.replanning.by_id import DayById
from acofast.replanning.track import ARRIVAL, DEPARTURE, SERVICE, Call, Report, Track

_NO_ROW = Stated("")


class StatedTrack:
    """`track` has the rows as they stand, until it is mended."""

    def __init__(self, number: int, vehicle: str, rows: list[Stated]) -> None:
        first, last = (next((r for r in rows if r.kind == end), _NO_ROW) for end in (START, END))
        final = next((row for row in reversed(rows) if row.kind != UNDELIVERED), _NO_ROW)
        if last is _NO_ROW and final.kind in (BREAK, REST):
            # An open route that ends with a break.
            last = Stated(END, arrival=final.departure, is_exact=final.is_exact)
        self._rows, self._visits = rows, [row for row in rows if row.kind == STOP]
        calls = [
            Call("", [first.departure] * 3, _report(first)),
            *(Call(r.id, [r.arrival, r.start, r.departure], _report(r)) for r in self._visits),
            Call("", [last.arrival] * 3, _report(last)),
        ]
        spares = (Errand.named(row.id) for row in rows if row.kind == UNDELIVERED)
        undelivered = {(spare.subject, spare.number) for spare in spares if spare}
        self.track = Track(number, vehicle, calls, undelivered=undelivered)
        self._is_exact = [row.is_exact for row in (first, *self._visits, last)]

    def mend(self, derived: Track | None, day: DayById, error: float, now: float) -> bool:
        """Returns whether its times follow its stops. From where they do not, they are derived.

        `derived` is the checker's timetable for its known visits, and `error` is by how much the
        file may have rounded its times.
        """
        track, trusted = self.track, self._trusted(now)
        known = [k for k, call in enumerate(track.calls) if not call.id or call.id in day.nodes]
        twins = dict(zip(known, derived.calls, strict=False)) if derived else {}
        pauses = [replace(p, after=known[p.after]) for p in derived.pauses] if derived else []
        for k, call in enumerate(track.calls):
            own, twin = call.times, twins[k].times if k in twins else [math.nan] * 3
            if k >= trusted:
                call.times = [math.nan] * 3 if trusted else list(twin)
            elif not self._is_exact[k]:
                call.times = [_unrounded(*pair, error) for pair in zip(own, twin, strict=True)]
        for pause, row in self._stated_pauses(dict(enumerate(day.kind(track).breaks))):
            if pause.after < trusted - 1:
                alike = (p for p in pauses if not row.is_exact and _reads_as(p, pause, error))
                track.pauses.append(next(alike, pause))
                if report := _report(row):
                    track.pause_reports[track.pauses[-1]] = report
        last = trusted - 1
        shift = (
            track.calls[last].times[DEPARTURE] - twins[last].times[DEPARTURE]
            if last in twins
            else 0
        )
        track.pauses += [_shifted(pause, shift) for pause in pauses if pause.after >= last]
        _follow_typed_times(track, day, 2.01 * error + 1e-9, now)
        track.drop_misfit_pauses(error)
        return trusted > len(self._visits)

    def _trusted(self, now: float) -> int:
        """How many calls, from the departure on, have times that are their own.

        A time that is later than one below it was typed over, if it has passed and its row has not
        been moved.
        """
        if math.isnan(self.track.departure):
            return 0
        starts = [math.inf if math.isnan(row.start) else row.start for row in self._visits]
        soonest = list(accumulate(reversed(starts), min))[::-1]
        for count, (row, bound) in enumerate(zip(self._visits, soonest, strict=True), start=1):
            if not (row.start <= bound or (row.in_place and row.start <= now)):
                return count
        return len(self.track.calls)

    def _stated_pauses(self, owed: dict[int, Break]) -> Iterator[tuple[Pause, Stated]]:
        after, driven, since = 0, 0.0, self.track.departure
        for row in self._rows:
            if row.kind == STOP:
                after, driven, since = after + 1, 0.0, row.departure
            elif row.kind in (BREAK, REST) and row.start <= row.departure:
                driven += max(min(row.start, self.track.calls[after + 1].times[ARRIVAL]) - since, 0)
                since = row.departure
                pause = Pause(
                    after=after,
                    start=row.start,
                    end=row.departure,
                    index=_claim_break(row, owed) if row.kind == BREAK else None,
                    driven=driven if math.isnan(row.driven) else row.driven,
                )
                yield pause, row


def _report(row: Stated) -> Report | None:
    facts = row.actual_arrival, row.actual_departure, row.outcome
    return None if facts == (None, None, None) else Report(row.place, *facts)


def _unrounded(stated: float, derived: float, error: float) -> float:
    """As derived if that reads the same, and else at the earliest: rounding must not delay."""
    return derived if abs(derived - stated) <= 1.01 * error else stated - error


def _reads_as(derived: Pause, stated: Pause, error: float) -> bool:
    gap = max(abs(derived.start - stated.start), abs(derived.end - stated.end))
    return derived.after == stated.after and gap <= 1.01 * error


def _shifted(pause: Pause, by: float) -> Pause:
    return replace(pause, start=pause.start + by, end=pause.end + by)


def _follow_typed_times(track: Track, day: DayById, error: float, now: float) -> None:
    """Fill in the missing times, and put off those that come too soon after one typed over.

    A driver may have been quicker than the plan. So stale times are taken to begin only where time
    runs backwards, and at the last gap that is too short.
    """
    calls, least = track.calls, day.least_gaps(track)
    times = [time for call in calls for time in call.times]
    gaps = enumerate((later - time for time, later in pairwise(times)), start=1)
    is_known = [call.report or (call.errand and call.errand.is_position) for call in calls]
    short = [k for k, gap in gaps if gap < least[k] - error and not is_known[k // 3]]
    is_stale = False
    for k in range(DEPARTURE + 1, len(times)):
        (index, which), soonest = divmod(k, 3), times[k - 1] + least[k]
        if not is_stale and (k in short[-1:] or times[k] < times[k - 1] - error):
            is_stale, typed = True, calls[(k - 1) // 3]
            if times[k - 1] <= now:
                typed.report = typed.report or Report(f"vehicle {track.vehicle}")
        is_stale = is_stale and times[k] < soonest
        if is_stale and which == ARRIVAL:
            delay = soonest - times[k]
            track.pauses = [_shifted(p, delay) if p.after == index - 1 else p for p in track.pauses]
        if is_stale or math.isnan(times[k]):
            times[k] = max(
                soonest, day.opens(calls[index], soonest) if which == SERVICE else soonest
            )
        times[k] = max(times[k], times[k - 1])
    for index, call in enumerate(calls):
        call.times = times[3 * index : 3 * index + 3]


def _claim_break(row: Stated, owed: dict[int, Break]) -> int | None:
    """Take from `owed` the break that a row fits best.

    Breaks may be skipped, and a file may number them otherwise.
    """

    def misfit(index: int) -> tuple[bool, bool, bool]:
        # A sheet may round its times to the minute.
        length, windows = owed[index].length, owed[index].windows
        outside = all(not opens - 1 < row.start < closes + 1 for opens, closes in windows)
        unlike = abs(row.departure - row.start - length) >= 1
        return unlike, outside and bool(windows), index != row.break_index

    if not owed:
        return None
    del owed[index := min(owed, key=misfit)]
    return index
