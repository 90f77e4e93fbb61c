"""A route's limits on duration, driving, distance and stops."""

from collections.abc import Iterator

from acofast.checking.gauge import amount
from acofast.checking.rules.breach import Breach
from acofast.checking.tolerance import exceeds
from acofast.checking.tour import Tour


def breaches(tour: Tour) -> Iterator[Breach]:
    kind, span, duration = tour.kind, tour.gauge.span, tour.times.duration
    if not tour.times.proven and exceeds(duration, kind.max_duration):
        yield Breach(
            f"is out for {span(duration)}, over its duration limit of "
            f"{span(kind.max_duration)} by {span(duration - kind.max_duration)}"
        )
    if exceeds(tour.driving, kind.max_driving):
        yield Breach(
            f"drives for {span(tour.driving)}, over its driving limit of "
            f"{span(kind.max_driving)} by {span(tour.driving - kind.max_driving)}"
        )
    if exceeds(tour.distance, kind.max_distance):
        yield Breach(
            f"drives {amount(tour.distance)}, over its distance limit of "
            f"{amount(kind.max_distance)} by {amount(tour.distance - kind.max_distance)}"
        )
    if kind.max_stops is not None:
        # Errands that lie in the past were not planned, and count against no limit.
        stops = len(tour.stops) - len(tour.gauge.instance.errands.keys() & tour.visits[: tour.done])
        if stops > kind.max_stops:
            yield Breach(f"makes {stops} stops, over its limit of {kind.max_stops}")
