"""Puts failed stops, positions and breakdowns on a track, as errands."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from acofast.checking.replanning import on_board
from acofast.model.errands import BROKEN_DOWN, FAILED, POSITION, Errand, Point
from acofast.model.errors import InputError
from acofast.replanning.by_id import DayById
from acofast.replanning.track import ARRIVAL, DEPARTURE, SERVICE, Call, Report, Track


def mark_failures(tracks: Iterable[Track], day: DayById) -> None:
    """A visit that failed becomes an errand. Its order is still to be served, goods and all."""
    tracks = list(tracks)
    errands = (call.errand for track in tracks for call in track.calls)
    tries = Counter(errand.subject for errand in errands if errand and errand.kind == FAILED)
    for track in tracks:
        for index, (call, trip) in enumerate(
            zip(track.calls, track.trips(day.instance), strict=True)
        ):
            if not (call.report and call.report.outcome):
                continue
            node, errand = day.nodes.get(call.id), call.errand
            has_failed = bool(errand and errand.kind == FAILED)
            if has_failed == (call.report.outcome == "failed") or (node is None and call.id):
                continue
            if node is None or node < day.instance.depots or node in day.instance.errands:
                raise InputError(
                    f"{call.report.place}: {call.id or 'a depot'} cannot be {call.report.outcome}. "
                    "Only a visit to an order fails, and one that has failed stays so."
                )
            shipment = day.gauge.shipments.get(node)
            if day.gauge.needs_loading(node) or (shipment and shipment.delivery == node):
                track.undelivered.add((call.id, trip))
            if shipment and shipment.pickup == node:
                _drop_delivery(track, index, day.instance.ids[shipment.delivery], day, trip)
            tries[call.id] += 1
            call.id = Errand(FAILED, call.id, tries[call.id]).id


def _drop_delivery(track: Track, pickup: int, delivery: str, day: DayById, trip: int) -> None:
    """What was not picked up is not delivered, unless the pickup is tried again first."""
    for call in track.calls[pickup + 1 :]:
        if call.id == track.calls[pickup].id:
            return
        if call.id == delivery:
            if call.report:
                raise InputError(
                    f"{call.report.place}: {delivery} has a report, but its pickup failed. "
                    "Correct one of them."
                )
            if day.gauge.needs_loading(day.nodes[delivery]):
                track.undelivered.add((delivery, trip))
            call.id = ""


def locate(track: Track, day: DayById, point: Point, now: float) -> None:
    """The vehicle is at `point`, and so no longer bound for its next stop."""
    if track.is_broken:
        track.calls[-2].id = Errand(BROKEN_DOWN, track.vehicle, point=point).id
    elif track.departure >= now:
        raise InputError(
            f"vehicle {track.vehicle} has a position, but by the plan it has not left. "
            "Give its actual_departure too."
        )
    else:
        _stand(track, POSITION, _next_call(track, now), point, now)


def turn_from_missed_stop(track: Track, day: DayById, now: float, *, has_news: bool) -> None:
    """No stop counts as served after its window has closed, unless that was reported."""
    for index in range(max(track.last_reported, 0) + 1, len(track.calls) - 1):
        call = track.calls[index]
        if track.calls[index - 1].times[DEPARTURE] >= now:
            return
        if day.is_missed(call) and (has_news or call.times[ARRIVAL] >= now):
            return _stand(track, POSITION, index, _assumed_point(track, day, index, now), now)


def break_down(track: Track, day: DayById, point: Point | None, now: float) -> None:
    """Ends the track where the vehicle stands. The stop that it is serving counts as done."""
    index = _next_call(track, now)
    call, known = track.calls[index], [c.id in day.nodes for c in track.calls]
    is_serving = (
        call.id not in ("", *day.instance.ids[: day.instance.depots]) and call.times[SERVICE] <= now
    )
    if is_serving and point is None:
        index, time = index + 1, call.times[DEPARTURE]
    else:
        point, time = point or _assumed_point(track, day, index, now), now
    path = [day.nodes[call.id] for call in track.calls if call.id in day.nodes]
    trip, goods = (
        track.trips(day.instance)[index - 1],
        on_board(day.gauge, path, sum(known[:index])),
    )
    track.undelivered |= {(day.instance.ids[node], trip) for node in goods}
    _stand(track, BROKEN_DOWN, index, point, max(time, track.calls[index - 1].times[DEPARTURE]))
    track.calls[index + 1 :] = [Call("", list(track.calls[index].times))]
    track.pauses = [pause for pause in track.pauses if pause.after < index]


def _next_call(track: Track, now: float) -> int:
    """The first that the vehicle has not left, or else its finish."""
    report = track.calls[track.last_reported].report
    is_over = bool(report and (report.outcome or report.departure is not None))
    left = sum(call.times[DEPARTURE] < now for call in track.calls)
    return min(max(left, track.last_reported + is_over, 1), len(track.calls) - 1)


def _assumed_point(track: Track, day: DayById, index: int, now: float) -> Point | None:
    """On the straight way to a call. With a matrix, that is no place that roads are known for."""
    coords, path = day.instance.coords, day.path(track)
    before = next((node for node in reversed(path[:index]) if node is not None), None)
    left, arrival = track.calls[index - 1].times[DEPARTURE], track.calls[index].times[ARRIVAL]
    share = 1.0 if arrival <= now else max(now - left, 0) / (arrival - left or 1)
    travel = day.instance.travel_for(day.kind(track))
    by_matrix = travel.distances is not None or travel.durations is not None
    if coords is None or path[index] is None or (by_matrix and share < 1):
        return None
    there = coords[path[index]]
    here = there if before is None else coords[before]
    crosses_antimeridian = day.instance.geographic and abs(here[1] - there[1]) > 180
    x, y = (
        there if share == 1 or crosses_antimeridian else np.round(here + share * (there - here), 6)
    )
    return float(x), float(y)


def _stand(track: Track, kind: str, index: int, point: Point | None, time: float) -> None:
    number = 1 + sum(1 for call in track.calls if call.errand and call.errand.kind == kind)
    name = Errand(kind, track.vehicle, number, point=point).id
    track.insert(index, Call(name, [time] * 3, Report(f"vehicle {track.vehicle}", outcome="done")))
