"""What the instance says of the calls of a track, which go by id. Cancelled orders are unknown."""

import math
from itertools import pairwise

from acofast.checking.gauge import Gauge
from acofast.checking.tolerance import exceeds
from acofast.checking.tour import Itinerary
from acofast.model.fleet import VehicleType
from acofast.model.instance import Instance
from acofast.replanning.track import ARRIVAL, DEPARTURE, SERVICE, Call, Track


class DayById:
    def __init__(self, instance: Instance, rounding: str) -> None:
        self.instance, self.gauge = instance, Gauge(instance, rounding)
        self.nodes = {name: node for node, name in enumerate(instance.ids)}

    def kind(self, track: Track) -> VehicleType:
        return self.instance.fleet[self.gauge.roster.type_of(track.number) or 0]

    def path(self, track: Track) -> list[int | None]:
        """A node for each call, where it has one."""
        kind, visits = self.kind(track), (self.nodes.get(call.id) for call in track.calls[1:-1])
        ends = kind.returns and not track.is_broken
        return [None if kind.starts_anywhere else kind.start, *visits, kind.end if ends else None]

    def drives_and_stays(self, track: Track) -> list[tuple[float, float]]:
        """The driving to each call, and the time spent there."""
        known = [k for k, call in enumerate(track.calls) if call.id in self.nodes]
        visits = [self.nodes[track.calls[k].id] for k in known]
        tour = Itinerary(
            self.gauge, track.number, self.gauge.roster.type_of(track.number) or 0, visits
        )
        points = [0, *known, *[len(track.calls) - 1] * (not track.is_broken)]
        times = dict(zip(points, zip(tour.drives, tour.stays, strict=True), strict=False))
        # The leg around a cancelled order is not one that was driven.
        for before, point in pairwise(points):
            times[point] = times[point] if point == before + 1 else (0.0, times[point][1])
        return [times.get(k, (0.0, 0.0)) for k in range(len(track.calls))]

    def least_gaps(self, track: Track) -> list[float]:
        """For each time of each call, how long after the time before it can come."""
        gaps = [gap for drive, stay in self.drives_and_stays(track) for gap in (drive, 0.0, stay)]
        for pause in track.pauses:
            # A vehicle that waits at its last stop for new work may have paused before it leaves.
            if not exceeds(pause.end, track.calls[pause.after].times[DEPARTURE]):
                continue
            index = pause.after + 1
            is_in_wait = exceeds(pause.end, track.calls[index].times[ARRIVAL])
            gaps[3 * index + (SERVICE if is_in_wait else ARRIVAL)] += pause.end - pause.start
        return gaps

    def opens(self, call: Call, time: float) -> float:
        """When the window opens that a call is served in, if it can start at `time`."""
        if (node := self.nodes.get(call.id)) is None:
            return -math.inf
        windows = (
            opens for opens, closes in self.instance.windows[node] if not exceeds(time, closes)
        )
        return next(windows, float(self.instance.ready[node]))

    def is_missed(self, call: Call) -> bool:
        """Whether it starts after its order can last be served."""
        node = self.nodes.get(call.id, 0)
        last = float(self.gauge.last_start[node]) + self.gauge.origin
        return node >= self.instance.depots and call.times[SERVICE] > last + 1e-6 + 1e-11 * abs(
            last
        )
