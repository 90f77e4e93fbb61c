"""What has begun stays as it was, and goods on board stay on their vehicle."""

import math
from collections.abc import Iterator

from acofast.checking.rules.breach import Breach
from acofast.checking.tolerance import exceeds
from acofast.checking.tour import Tour


def breaches(tour: Tour) -> Iterator[Breach]:
    gauge, begun = tour.gauge, tour.begun
    if begun and not tour.done:
        visits = ", ".join(gauge.instance.ids[node] for node in begun.visits)
        yield Breach(f"must keep the visits it has begun by {gauge.moment(gauge.now)}: {visits}")
    elif begun and begun.closed and not tour.is_over:
        yield Breach(
            f"has left its last stop by {gauge.moment(gauge.now)}, and can make no more",
            tour.done + 1,
        )
    elif begun and begun.loaded:
        yield from _goods_left_behind(tour)
    if not begun and gauge.unavailable.get(tour.number) == math.inf:
        yield Breach("is out of service")
    for point in tour.ahead if gauge.carriers or gauge.withdrawn else ():
        if tour.path[point] in gauge.withdrawn:
            where = gauge.place(tour.path[point])
            yield Breach(f"may not serve {where}, who can no longer be served today", point)
        if (carrier := gauge.carriers.get(tour.path[point], tour.number)) != tour.number:
            yield Breach(
                f"may not serve {gauge.place(tour.path[point])}, whose goods are on board "
                f"vehicle {gauge.roster.label(carrier)}",
                point,
            )


def _goods_left_behind(tour: Tour) -> Iterator[Breach]:
    gauge, trip = tour.gauge, tour.present_trip
    left = tour.times.leaves[trip.start]
    for point in range(tour.done + 1, trip.stop):
        node = tour.path[point]
        released = float(gauge.instance.release[node]) - gauge.origin
        if node not in gauge.carriers and (gauge.needs_loading(node) or exceeds(released, left)):
            yield Breach(
                f"left {gauge.place(tour.path[trip.start])} at {gauge.moment(left)} without the "
                f"goods for {gauge.place(node)}",
                point,
            )
