"""What has happened to an unserved order on a day that has begun, and where its goods are."""

from acofast.checking.gauge import Gauge
from acofast.checking.tour import Tour
from acofast.model.errands import FAILED


class Mishaps:
    def __init__(self, gauge: Gauge, tours: list[Tour]) -> None:
        self._ids, errands = gauge.instance.ids, gauge.instance.errands
        # The time of each order's last failure, and of the last trip that had its goods.
        failures: list[tuple[float, str]] = []
        rides: list[tuple[float, int, str]] = []
        for tour in (tour for tour in tours if tour.done):
            for point, node in enumerate(tour.path[: tour.done + 1]):
                if node in errands and errands[node].kind == FAILED:
                    failures.append((tour.times.starts[point], errands[node].subject))
            for spare in tour.undelivered:
                ends = tour.trips[spare.trip - 1].stop
                rides.append((tour.times.arrivals[ends], spare.node, _fate(tour, ends)))
        self._failed = {name: gauge.moment(time) for time, name in sorted(failures)}
        self._goods = {node: words for _, node, words in sorted(rides)}

    def of(self, node: int) -> str:
        """Sentences that go before the order's reason, if there is anything to tell."""
        failed = self._failed.get(self._ids[node])
        return (f"Failed at {failed}. " if failed else "") + self._goods.get(node, "")


def _fate(tour: Tour, point: int) -> str:
    """Of goods that are on board up to `point`."""
    if point < tour.end or tour.kind.returns:
        return (
            f"Vehicle {tour.label} brings its goods back to {tour.gauge.place(tour.path[point])}. "
        )
    broken = ", which broke down" if tour.begun and tour.begun.broken else ""
    return f"Its goods stay on board vehicle {tour.label}{broken}. "
