"""The cheapest timetable of one route on a day of small whole numbers, by trying every moment."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
from acofast import Break, Instance, Shipment, VehicleType

INF = math.inf
HORIZON = 44


def one_route_day(seed):
    """A day for one vehicle with a random mix of the rules of time, and a route through it."""
    random = np.random.default_rng(seed)
    rate = random.choice([0.25, 0.5])

    def whole(least, most):
        return int(random.integers(least, most + 1))

    def maybe(value, otherwise):
        return value if random.random() < rate else otherwise

    def windows(around):
        spans, opens = [], max(0, around - whole(0, 7))
        for _ in range(whole(1, 3)):
            spans.append((opens, opens + whole(0, 5)))
            opens = spans[-1][1] + whole(1, 5)
        return spans

    size = whole(1, 4) + 1
    visits, shipments = list(range(1, size)), []
    ends = random.permutation(visits).tolist()
    while len(ends) > 1 and random.random() < 1.4 * rate:
        shipments.append(Shipment(*sorted([ends.pop(), ends.pop()]), 1, whole(2, 14)))
    reloads = int(not shipments and size > 2 and maybe(True, False))
    visits[1:1] = [0] * reloads
    breaks = [
        Break(whole(1, 3), windows(around), maybe(whole(1, 3), None), maybe(True, False))
        for around in sorted(whole(3, 22) for _ in range(maybe(whole(1, 2), 0)))
    ]
    rests = maybe({"break_after": whole(2, 7), "break_length": whole(1, 3)}, {})
    van = VehicleType(
        count=1,
        returns=maybe(False, True),
        starts_anywhere=maybe(maybe(True, False), False),
        shift_start=maybe(whole(0, 4), 0),
        shift_end=maybe(whole(25, HORIZON), HORIZON),
        max_duration=maybe(whole(12, 30), INF),
        duration_cost=maybe(whole(1, 3), 0),
        reloads=reloads,
        reload_time=reloads * whole(0, 2),
        breaks=breaks,
        **rests,
    )
    late_cost = [INF, *(maybe(whole(0, 3), INF) for _ in range(1, size))]
    several = [maybe(windows(5 * k + 3), maybe(windows(5 * k)[:1], None)) for k in range(1, size)]
    day = Instance(
        distances=random.integers(0, 5, (size, size)) * (1 - np.eye(size)),
        place=[whole(0, 3) for _ in range(size)],
        demand=[0, *(whole(0, 1) for _ in range(1, size))],
        service=[0, *(whole(0, 2) for _ in range(1, size))],
        setup=[0, *(maybe(whole(1, 2), 0) for _ in range(1, size))],
        release=[-INF, *(maybe(maybe(whole(0, 14), -INF), -INF) for _ in range(1, size))],
        windows=[maybe((0, whole(25, HORIZON)), None), *several],
        late_cost=late_cost,
        max_late=[INF if price == INF else maybe(whole(1, 6), INF) for price in late_cost],
        shipments=shipments,
        fleet=[van],
        strict=False,
        literal_roads=True,
    )
    return day, visits


def rescaled(day, unit, offset):
    """The same day with each minute `unit` long, and starting at `offset`."""

    def moved(windows):
        return [(offset + unit * opens, offset + unit * closes) for opens, closes in windows]

    van = day.fleet[0]
    spans = ("max_duration", "reload_time", "break_after", "break_length")
    van = replace(
        van,
        shift_start=offset + unit * van.shift_start,
        shift_end=offset + unit * van.shift_end,
        breaks=[replace(b, length=unit * b.length, windows=moved(b.windows)) for b in van.breaks],
        **{name: unit * getattr(van, name) for name in spans},
    )
    return day.replace(
        **{
            name: unit * getattr(day, name)
            for name in ("distances", "service", "setup", "max_late")
        },
        **{name: offset + unit * getattr(day, name) for name in ("ready", "due", "release")},
        windows=[moved(windows) for windows in day.windows],
        shipments=[replace(each, max_ride=unit * each.max_ride) for each in day.shipments],
        fleet=[van],
    )


class Naive:
    """Drives a minute at a time. Point 0 is the departure, and the last point is the finish."""

    def __init__(self, day, visits):
        self.day, self.van = day, day.fleet[0]
        self.path = path = [0, *visits, 0]
        self.end = len(path) - 1
        self.drives = [0, *(int(day.distances[a, b]) for a, b in pairwise(path))]
        self.drives[1] *= not self.van.starts_anywhere
        self.drives[-1] *= self.van.returns
        self.rides = {path.index(s.delivery): s for s in day.shipments}
        self.onward = cache(self._onward)

    def best(self):
        """The least cost of duty and lateness, with its finish and departure. None if it fails."""
        van, options = self.van, []
        last = HORIZON if van.starts_anywhere else min(self.day.due[0], HORIZON)
        for departure in range(int(max(van.shift_start, self.released(0))), int(last) + 1):
            for finish, lateness in self.onward(1, 0, departure, 0, 0, 0, ()).items():
                if finish - departure <= van.max_duration:
                    cost = lateness + van.duration_cost * (finish - departure)
                    options.append((cost, finish, -departure))
        return (*min(options)[:2], -min(options)[2]) if options else None

    def trip_from(self, point):
        return self.path[point + 1 : self.path.index(0, point + 1)]

    def released(self, point):
        return max([0, *self.day.release[self.trip_from(point)]])

    def load_before(self, point):
        riding = [d for d, s in self.rides.items() if self.path.index(s.pickup) < point <= d]
        return self.day.demand[self.trip_from(point - 1)].sum() + len(riding)

    def stay(self, point):
        day, node = self.day, self.path[point]
        if node == 0:
            return int(self.van.reload_time)
        moved = day.place[node] != day.place[self.path[point - 1]]
        first = point == 1 and self.van.starts_anywhere
        return int(day.service[node] + day.setup[node] * (moved or first))

    def lateness(self, point, start):
        """What starting then costs, or None if it is not allowed."""
        day, node = self.day, self.path[point]
        windows = day.windows[node] or [(day.ready[node], day.due[node])]
        if any(opens <= start <= closes for opens, closes in windows):
            return 0
        late = start - day.due[node]
        if day.late_cost[node] < INF and 0 < late <= day.max_late[node]:
            return day.late_cost[node] * late
        return None

    def _onward(self, point, done, time, since, stretch, taken, picked):
        """The least lateness for each finish, from `done` minutes along the leg to `point`.

        It has driven for `since` since a rest, and for `stretch` since a rest or a visit.
        """
        van, ways = self.van, {}
        if time > van.shift_end:
            return ways

        def add(later, cost=0):
            for finish, lateness in later.items():
                ways[finish] = min(ways.get(finish, INF), lateness + cost)

        arrived, tired = done == self.drives[point], since >= van.break_after
        add(self.onward(point, done, time + 1, since, stretch, taken, picked))
        if not arrived and not tired:
            step = van.break_after < INF
            add(self.onward(point, done + 1, time + 1, since + step, stretch + step, taken, picked))
        if since and (tired or arrived):
            add(self.onward(point, done, time + int(van.break_length), 0, 0, taken, picked))
        if taken < len(van.breaks) and self.may_pause(van.breaks[taken], point, time):
            length, after = int(van.breaks[taken].length), (since, stretch)
            if length >= van.break_length:
                after = (0, 0) if tired or arrived else (stretch, stretch)
            add(self.onward(point, done, time + length, *after, taken + 1, picked))
        if taken < len(van.breaks) and van.breaks[taken].skippable:
            later = self.onward(point, done, time, since, stretch, taken + 1, picked)
            add({end: x for end, x in later.items() if end <= van.breaks[taken].windows[-1][1]})
        if arrived and point == self.end:
            if taken == len(van.breaks) and (not van.returns or self.lateness(point, time) == 0):
                add({time: 0})
        elif arrived and (cost := self.lateness(point, time)) is not None:
            node, leave, riding = self.path[point], time + self.stay(point), dict(picked)
            if node == 0:
                leave = max(leave, int(self.released(point)))
            riding |= {d: leave for d, s in self.rides.items() if s.pickup == node}
            if point not in riding or time - riding.pop(point) <= self.rides[point].max_ride:
                add(self.onward(point + 1, 0, leave, since, 0, taken, tuple(riding.items())), cost)
        return ways

    def may_pause(self, pause, point, time):
        light = pause.max_load is None or self.load_before(point) <= pause.max_load[0]
        return light and any(opens <= time <= closes for opens, closes in pause.windows)

    def assert_keeps_the_rules(self, route):
        """Replays a timetable from `check`."""
        van, visits = self.van, route.visits
        assert route.departure >= max(van.shift_start, self.released(0))
        assert route.duration <= van.max_duration
        assert route.finish <= van.shift_end
        assert not van.returns or self.lateness(self.end, route.finish) == 0
        clock, since = route.departure, 0
        for point in range(1, self.end + 1):
            done, arrival = 0, clock
            for pause in (pause for pause in route.breaks if pause.after == point - 1):
                assert done <= pause.driven <= self.drives[point]
                assert pause.start >= clock + pause.driven - done
                arrival = clock + pause.driven - done if pause.driven > done else arrival
                since, done, clock = since + pause.driven - done, pause.driven, pause.end
                assert since <= van.break_after
                stated = None if pause.index is None else van.breaks[pause.index]
                assert pause.end - pause.start == (stated.length if stated else van.break_length)
                assert not stated or self.may_pause(stated, point, pause.start)
                since *= pause.end - pause.start < van.break_length
            left = self.drives[point] - done
            since, clock = since + left, clock + left
            assert since <= van.break_after
            if point < self.end:
                visit = visits[point - 1]
                assert visit.arrival == (clock if left else arrival)
                assert visit.start >= clock
                assert self.lateness(point, visit.start) is not None
                held = 0 if visit.node else self.released(point)
                clock = max(visit.start + self.stay(point), held)
                assert visit.departure == clock
        assert route.finish >= clock
        for delivery, shipment in self.rides.items():
            loaded = visits[self.path.index(shipment.pickup) - 1].departure
            assert visits[delivery - 1].start - loaded <= shipment.max_ride
        taken = [pause.index for pause in route.breaks if pause.index is not None]
        assert taken == [
            index
            for index, b in enumerate(van.breaks)
            if index in taken or not b.skippable or route.finish > b.windows[-1][1]
        ]
