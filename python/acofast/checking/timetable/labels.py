"""A label stands for all timetables that made the same choices up to some point.

The departure starts a clock, and so does the pickup of each limited ride. If the present is t,
a clock can have started as late as min(t - work since, its `latest`), and all clocks can do so at
once. So a few numbers say all that the rest of the route needs to know of the past.
"""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from acofast.checking.timetable.lateness import DEPARTURE, ByClock, Lateness

# Sums of the same times in another order differ by less than this.
DUST = 1e-10


class Step(NamedTuple):
    """Something that takes `length` and starts from `opens` to `closes`.

    `number` is a visit's point or a break's index. A break along a stretch is listed before the
    drive, and may then start up to `slack` before it opens: it is really taken that much further
    on. `ride` is the limit on the ride that ends at a visit.
    """

    kind: Literal["visit", "hold", "drive", "break", "rest", "early rest"]
    length: float
    opens: float = -inf
    closes: float = inf
    number: int = 0
    slack: float = 0.0
    ride: float = inf


class Clock(NamedTuple):
    """A ride under way: the `work` done before its pickup, and how late that can have started."""

    work: float
    latest: float


Trail = tuple["Trail", Step] | None


@dataclass(slots=True)
class Label:
    time: float  # the soonest that it can be
    latest: float  # the last possible departure
    driven: float  # since the last rest, or -inf if no rest can fall due any more
    lateness: Lateness
    rides: dict[int, Clock]  # by pickup; shared between labels, so never changed in place
    work: float = 0.0  # the time spent other than waiting
    left: float = 0.0  # the driving left on this leg
    break_end: float = -inf  # the soonest end of the last break
    finish_by: float = inf  # as the skipped breaks demand
    relaxed: bool = False  # whether it took a break too late, and so serves only as a bound
    trail: Trail = None

    def copy(self) -> "Label":
        return Label(
            self.time, self.latest, self.driven, self.lateness, self.rides, self.work, self.left,
            self.break_end, self.finish_by, self.relaxed, self.trail,
        )  # fmt: skip

    def take(self, step: Step) -> bool:
        """Take a step that can start in time. True if its closing held a clock back."""
        _, length, opens, closes, _, slack, _ = step
        room = closes - self.work
        if held := room < self.latest:
            self.latest = room
        if self.rides and closes < inf:
            cut = {
                k: Clock(w, room + w) for k, (w, latest) in self.rides.items() if room + w < latest
            }
            if cut:
                self.rides, held = self.rides | cut, True
        self.time = (self.time if self.time > opens - slack else opens - slack) + length
        self.work += length
        self.trail = self.trail, step
        return held

    @property
    def duration(self) -> float:
        """The least time since the departure."""
        return max(self.work, self.time - self.latest)

    def latest_starts(self) -> ByClock:
        return {DEPARTURE: self.latest} | {k: clock.latest for k, clock in self.rides.items()}

    def starts_for(self, time: float, work: float) -> ByClock:
        """When each clock would start, to have done `work` just at `time` with no waiting."""
        start = time - work
        return {DEPARTURE: start} | {k: start + clock.work for k, clock in self.rides.items()}

    def dominates(self, other: "Label", no_waits_from: float) -> bool:
        """Whether it can match whatever the other goes on to do, with the same breaks ahead."""
        now = other.time + DUST
        if self.latest < other.latest - DUST and not (
            # With no wait ahead, there is nothing to gain from being able to leave later.
            no_waits_from <= self.time < other.time - 1e-6
            and self.duration <= other.duration + DUST
            and not (self.lateness.kinks or self.lateness.risks)
        ):
            return False
        if (
            self.driven > other.driven + DUST
            or self.time > now
            or (self.work > other.work + DUST and self.work > now - other.latest)
            or (self.break_end > now and self.break_end > other.break_end)
            or self.finish_by != other.finish_by
            or self.relaxed > other.relaxed
        ):
            return False
        for pickup, (work, latest) in self.rides.items():
            theirs = other.rides[pickup]
            ride = max(other.work - theirs.work, other.time - theirs.latest)
            if latest < theirs.latest - DUST or self.work - work > ride + DUST:
                return False
        if self.lateness is other.lateness:
            return True
        dust = DUST + 1e-13 * other.lateness.cost
        return (
            self.lateness.cost <= other.lateness.cost + dust
            and self.lateness.most_above(other.lateness, other.latest_starts()) <= dust
        )

    def steps(self) -> list[Step]:
        steps, trail = [], self.trail
        while trail is not None:
            trail, step = trail
            steps.append(step)
        return steps[::-1]


def undominated(labels: list[Label], no_waits_from: float) -> tuple[list[Label], int]:
    """Of equal labels, the first stays. With them, how many comparisons it took."""
    labels.sort(key=lambda x: (x.time, x.lateness.cost, -x.latest, x.driven, x.work))
    kept: list[Label] = []
    latest, compared = -inf, 0
    for label in labels:
        may_lose = label.latest <= latest + DUST or label.time > no_waits_from
        for other in reversed(kept) if may_lose else ():
            compared += 1
            if other.dominates(label, no_waits_from):
                break
        else:
            while kept and label.time <= kept[-1].time + DUST and label.dominates(kept[-1], inf):
                kept.pop()
            kept.append(label)
            latest = max(latest, label.latest)
    return kept, compared
