"""A label stands for all timetables that made the same choices up to some point.

The departure starts a clock, and so does the pickup of each limited ride. If the present is t,
a clock can have started as late as min(t - work since, its `latest`), and all clocks can do so at
once. So a few numbers say all that the rest of the route needs to know of the past.
"""

from dataclasses import dataclass
from math import inf
from typing import Literal, NamedTuple

from acofast.checking.timetable.lateness import DEPARTURE, ByClock, Lateness
from acofast.checking.tolerance import lenient

# Sums of the same times in another order differ by less than this.
DUST = 1e-10


class Step(NamedTuple):
    """Something that takes `length` and starts from `opens` to `closes`.

    `number` is a visit's point or a break's index. A break along a stretch is listed before the
    drive, and may then start up to `slack` before it opens: it is really taken that much further
    on. `ride` is the limit on the ride that ends at a visit.
    """

    kind: Literal["visit", "hold", "drive", "break", "rest", "chosen rest"]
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
    """`time` is the soonest it can be, `work` the time spent other than waiting, and `latest` the
    last possible departure. `driven` counts since the last rest, and is -inf if no rest can
    fall due any more. `left` is the driving left on this leg. The `taken` breaks are over by
    `rested` at the soonest, and those skipped among them let it finish by `finish_by`.
    """

    time: float
    work: float
    latest: float
    rides: dict[int, Clock]
    lateness: Lateness
    driven: float
    left: float
    taken: int
    rested: float
    trail: Trail
    finish_by: float = inf

    def then(self, step: Step) -> "Label | None":
        """A new label for after the step, if that can start in time."""
        _, length, opens, closes, _, slack, _ = step
        start = self.time if self.time > opens - slack else opens - slack
        latest, rides = self.latest, self.rides
        if closes < inf:
            if start > closes and start > lenient(closes):
                return None
            room = closes - self.work
            if room < latest:
                latest = room
            if rides:
                rides = {k: Clock(work, min(by, room + work)) for k, (work, by) in rides.items()}
        return Label(
            start + length,
            self.work + length,
            latest,
            rides,
            self.lateness,
            self.driven,
            self.left,
            self.taken,
            self.rested,
            (self.trail, step),
            self.finish_by,
        )

    def after(self, step: Step) -> "Label":
        """The same for a step that cannot be too late."""
        label = self.then(step)
        assert label is not None
        return label

    @property
    def duration(self) -> float:
        """The least time since the departure."""
        return max(self.work, self.time - self.latest)

    @property
    def latest_starts(self) -> ByClock:
        return {DEPARTURE: self.latest} | {k: clock.latest for k, clock in self.rides.items()}

    def work_since(self, work: float) -> ByClock:
        """By clock, the work from its start until `work` was done."""
        return {DEPARTURE: work} | {k: work - clock.work for k, clock in self.rides.items()}

    def as_free_as(self, earlier: "Label") -> bool:
        """Whether no clock has lost any room since an earlier label."""
        return self.latest == earlier.latest and self.rides == earlier.rides

    def beats(self, other: "Label") -> bool:
        """Whether it can match whatever the other goes on to do, with as many breaks taken."""
        now = other.time + DUST
        if (
            self.time > now
            or self.latest < other.latest - DUST
            or self.finish_by < other.finish_by
            or self.driven > other.driven + DUST
            or self.work > other.duration + DUST
            or (self.rested > now and self.rested > other.rested)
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
            and self.lateness.most_above(other.lateness, other.latest_starts) <= dust
        )

    def steps(self) -> list[Step]:
        steps, trail = [], self.trail
        while trail is not None:
            trail, step = trail
            steps.append(step)
        return steps[::-1]
