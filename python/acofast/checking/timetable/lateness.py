"""What the soft deadlines passed so far cost, as the choices still open would have it."""

from bisect import bisect_left
from collections.abc import Mapping
from math import inf
from typing import NamedTuple

DEPARTURE = 0
# By the point where each began: the departure, and the pickups of the rides under way.
ByClock = Mapping[int, float]


class Risk(NamedTuple):
    """A stop costs `price` for each unit by which any clock starts after its threshold."""

    price: float
    thresholds: ByClock


class Lateness(NamedTuple):
    """`cost` is due if all starts as soon as it can.

    A later departure costs more from each of the `kinks` on, which are sorted times with their
    prices. `risks` are the stops, by point, that a pickup put off to shorten a ride would delay.
    """

    cost: float
    kinks: tuple[tuple[float, float], ...]
    risks: Mapping[int, Risk]

    def with_kinks(self, cost: float, kinks: list[tuple[float, float]]) -> "Lateness":
        return Lateness(self.cost + cost, tuple(sorted([*self.kinks, *kinks])), self.risks)

    def with_risk(self, point: int, cost: float, risk: Risk, latest: ByClock) -> "Lateness":
        return self._sorted_out(cost, {**self.risks, point: risk}, latest)

    def with_ride_ended(
        self, pickup: int, soonest: float, lag: ByClock, latest: ByClock
    ) -> "Lateness":
        """The pickup starts no sooner than `soonest`, nor than any other clock less its `lag`."""
        extra, risks = 0.0, dict(self.risks)
        for point, (price, thresholds) in self.risks.items():
            if pickup in thresholds:
                delay = max(0.0, soonest - thresholds[pickup])
                extra += price * delay
                passed_on = {
                    clock: delay + min(thresholds.get(clock, inf), thresholds[pickup] + behind)
                    for clock, behind in lag.items()
                }
                risks[point] = Risk(price, passed_on)
        return self._sorted_out(extra, risks, latest)

    def _sorted_out(self, extra: float, risks: Mapping[int, Risk], latest: ByClock) -> "Lateness":
        """Drop the thresholds that no clock can pass, and turn risks into kinks where possible."""
        kinks, left = [], {}
        for point, (price, thresholds) in risks.items():
            live = {clock: time for clock, time in thresholds.items() if time < latest[clock]}
            if len(live) > (DEPARTURE in live):
                left[point] = Risk(price, live)
            elif live:
                kinks.append((live[DEPARTURE], price))
        return Lateness(self.cost, self.kinks, left).with_kinks(extra, kinks)

    def until(self, departure: float, most: int) -> "Lateness":
        """For departures up to then, and made coarser where it has more than `most` parts."""
        if len(self.risks) > most // 4:
            (_, (price, thresholds)), *risks = self.risks.items()
            kink = thresholds.get(DEPARTURE, inf), price
            return self._replace(risks=dict(risks)).with_kinks(0.0, [kink]).until(departure, most)
        kinks = self.kinks[: bisect_left(self.kinks, (departure,))]
        if tail := kinks[most:]:
            slope = sum(price for _, price in tail)
            kinks = (*kinks[:most], (sum(time * price for time, price in tail) / slope, slope))
        return Lateness(self.cost, kinks, self.risks)

    def worth_leaving_until(self, saving: float) -> float:
        """The departure from which on lateness costs more than `saving` a unit of time."""
        slope = 0.0
        for time, price in self.kinks:
            slope += price
            if slope > saving * (1 + 1e-12):
                return time
        return inf

    def cost_if_leaving_at(self, departure: float) -> float:
        return self.cost + sum(
            price * (departure - time) for time, price in self.kinks if time < departure
        )

    def most_above(self, other: "Lateness", latest: ByClock) -> float:
        """No less than the most by which this can cost more, if no clock starts after `latest`."""
        above = self.cost - other.cost
        if self.kinks and self.kinks is not other.kinks:
            above += self._kinks_above(other, latest[DEPARTURE])
        for point, (price, thresholds) in self.risks.items():
            theirs = other.risks[point].thresholds if point in other.risks else {}
            sooner = (min(theirs.get(k, inf), latest[k]) - time for k, time in thresholds.items())
            above += price * max(0.0, *sooner)
        return above

    def _kinks_above(self, other: "Lateness", latest: float) -> float:
        most = gap = slope = 0.0
        bends = sorted([*self.kinks, *((time, -price) for time, price in other.kinks)])
        last = bends[0][0]
        for time, price in bends:
            if time >= latest:
                break
            gap += slope * (time - last)
            most, slope, last = max(most, gap), slope + price, time
        return max(most, gap + slope * (latest - last)) if slope > 1e-12 else most


NO_LATENESS = Lateness(0.0, (), {})
