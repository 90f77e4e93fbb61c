"""What lies ahead of each point, and so which choices there can be of use."""

from itertools import accumulate
from math import inf

from acofast.checking.timetable.course import Course
from acofast.checking.timetable.labels import Label


class Outlook:
    """Lists have an entry for each point, or else for each layer."""

    def __init__(self, course: Course) -> None:
        self._course = course
        size = len(course.drives)
        self.windows = [course.open_at(point) for point in range(size)]
        self.pickups = {ride.pickup for ride in course.rides.values()}
        self.driving_after = [*accumulate(course.drives[:0:-1], initial=0.0)][::-1]
        # A vehicle that arrives by `start_by` may still meet all deadlines. It may have to wait
        # there before `opens`, and at no later point if it arrives from `no_waits_from` on.
        self.opens = [max(w[-1][0], course.holds.get(k, -inf)) for k, w in enumerate(self.windows)]
        self.start_by, self.no_waits_from = [inf] * size, [-inf] * size
        leave_by, no_waits_from = inf, -inf
        for point in range(size - 1, 0, -1):
            stay, drive = course.stays[point], course.drives[point]
            closes = self.windows[point][-1][1]
            # These are sums in another order, so they get more room than a limit does.
            self.start_by[point] = min(closes + 1e-7 + 1e-10 * abs(closes), leave_by - stay)
            self.no_waits_from[point] = max(self.opens[point], no_waits_from - stay)
            leave_by = self.start_by[point] - drive
            no_waits_from = self.no_waits_from[point] - drive

        # Of the breaks ahead of each layer. A short one does not count as a rest.
        self.first_closing, self.last_opening, self._last_short_opening = [inf], [-inf], [-inf]
        for due in reversed(course.breaks):
            opens, closes = due.windows[-1]
            short = opens if due.length < course.break_length else -inf
            self.first_closing.insert(0, min(self.first_closing[0], closes))
            self.last_opening.insert(0, max(self.last_opening[0], opens))
            self._last_short_opening.insert(0, max(self._last_short_opening[0], short))
        self._any_barred = any(due.barred for due in course.breaks)

    def may_gain_by_resting(self, label: Label, point: int, layer: int) -> bool:
        """A rest on arrival is better put off, unless it fills a wait or stays out of a ride."""
        if label.time < self.opens[point] or point in self.pickups:
            return True
        if label.time >= self._last_short_opening[layer]:
            return False
        return not self.is_far_off(label, point, self._course.breaks[layer].windows[0][0])

    def is_far_off(self, label: Label, point: int, opens: float) -> bool:
        """Whether two more visits fit before a break opens, however late the vehicle left."""
        course, then = self._course, point + 1
        now = max(label.time, label.latest + label.work)
        if opens <= now or then + 1 >= len(course.drives) or self._any_barred:
            return False
        if label.rides or point in self.pickups or then in self.pickups:
            return False
        driving = label.left + course.drives[then] + course.drives[then + 1]
        rests = course.break_length * (3 + driving // course.break_after)
        busy = driving + rests + course.stays[point] + course.stays[then]
        return max(now, self.opens[point], self.opens[then]) + busy < opens
