"""What lies ahead of a label, at the very least."""

from bisect import bisect_left
from itertools import accumulate
from math import inf

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.labels import Label
from acofast.checking.tolerance import exceeds


class Outlook:
    """A label at a point has just left it."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._driving = list(accumulate(course.drives))
        self._staying = list(accumulate(course.stays))
        self._end = len(course.drives) - 1
        self._leave_by = [inf] * (self._end + 1)
        for point in range(self._end, 0, -1):
            start_by = min(
                course.open_at(point)[-1][1], self._leave_by[point] - course.stays[point]
            )
            self._leave_by[point - 1] = start_by - course.drives[point]

        # The soonest finish that the windows and releases after each point allow.
        self._forced = [-inf] * (self._end + 1)
        busy = 0.0
        for point in range(self._end, 0, -1):
            leave = max(course.ready[point] + course.stays[point], course.holds.get(point, -inf))
            self._forced[point - 1] = max(self._forced[point], leave + busy)
            busy += course.stays[point] + course.drives[point]

        # By the number of breaks taken: of those left, when the first closes, when the last
        # that counts as a rest does, and the length of those that cannot be skipped.
        self._first_closes, self._last_closes, self._owed = [inf], [-inf], [0.0]
        self._all_skippable = [True]
        for due in reversed(course.breaks):
            skippable = due.skippable and self._all_skippable[0]
            self._all_skippable.insert(0, skippable)
            self._owed.insert(0, self._owed[0] + (0.0 if due.skippable else due.length))
            self._first_closes.insert(0, min(self._first_closes[0], due.windows[-1][1]))
            as_rest = due.windows[-1][1] if due.length >= course.break_length else -inf
            self._last_closes.insert(0, max(self._last_closes[0], as_rest))

    def keeps_breaks(self, label: Label, point: int) -> bool:
        """Whether the breaks left can still be taken, or at the finish be skipped."""
        if point == self._end and not self._all_skippable[label.taken]:
            return False
        return not exceeds(label.time, min(label.finish_by, self._first_closes[label.taken]))

    def is_doomed(self, label: Label, point: int) -> bool:
        """Whether a deadline ahead or the limit on duration is out of reach."""
        # The bounds are sums in another order, so they are given more room than a limit is.
        dust = 1e-7 + 1e-10 * abs(label.time)
        return (
            label.time - dust > self._leave_by[point]
            or self._soonest(label, point)[0] - dust > self._course.max_duration
        )

    def at_best(self, label: Label, point: int) -> tuple[float, float]:
        """The least cost, and the soonest finish."""
        duration, finish = self._soonest(label, point)
        return label.lateness.cost + self._course.duration_cost * duration, finish

    def _soonest(self, label: Label, point: int) -> tuple[float, float]:
        """The least duration, and the soonest finish."""
        left = self._work_left(label, point)
        finish = max(label.time + left, self._forced[point])
        return max(label.work + left, finish - label.latest), finish

    def needs_no_rest(self, label: Label, point: int) -> bool:
        ahead = self._driving[-1] - self._driving[point]
        return label.driven + ahead <= self._course.break_after

    def is_better_rested(self, label: Label, point: int) -> bool:
        """Whether having driven less could only help it.

        It could also harm: a break counts fully as a rest just where the limit is reached.
        """
        if label.driven == -inf or self._last_closes[label.taken] == -inf:
            return True
        room = self._course.break_after - label.driven
        reached = bisect_left(self._driving, self._driving[point] + room - 1e-7, lo=point + 1)
        stays = self._staying[reached - 1] - self._staying[point]
        return exceeds(label.time + room + stays, self._last_closes[label.taken])

    def _work_left(self, label: Label, point: int) -> float:
        course = self._course
        driving = self._driving[-1] - self._driving[point]
        pauses = self._owed[label.taken]
        if label.driven > -inf:
            rests = (label.driven + driving) * (1 - 1e-9) // (course.break_after + 1e-8)
            pauses = max(pauses, rests * course.break_length)
        return driving + self._staying[-1] - self._staying[point] + pauses
