"""Settings that are each in order but cannot hold together, named before any search.

Only what is surely a slip belongs here. An order that is merely hard or impossible to serve is
left to the plan, which says why it is unserved.
"""

import math

import numpy as np

from acofast.model.day import Day
from acofast.model.fleet import Break, VehicleType
from acofast.model.roster import Roster
from acofast.model.validation import Floats, Vetter, Wholes, exceeds

_MOST_NAMED = 8
_MOST_RESTS_A_LEG = 1_000


def refuse_contradictions(day: Day) -> None:
    vet = Vetter()
    vet.ids, vet.depots = day.ids, day.depots
    _unknown_vehicles(vet, day)
    _endless_rests(vet, day)
    if day.strict:
        _unknown_types(vet, day)
        _breaks_beyond_the_shift(vet, day)
        _late_releases(vet, day)
        _impossible_shipments(vet, day)
    vet.raise_any()


def _unknown_vehicles(vet: Vetter, day: Day) -> None:
    if not day.states("fixed_vehicle"):
        return
    roster = Roster(day)
    strangers = {text for text in set(day.fixed_vehicle) if not roster.ranges_for(text)}
    vehicles = [roster.numbers_of_type(kind) for kind in range(len(day.fleet))]
    labels = [" to ".join(map(roster.label, sorted({run[0], run[-1]}))) for run in vehicles]
    for node, text in enumerate(day.fixed_vehicle):
        if text in strangers:
            problem = (
                f"fixed_vehicle {text!r:.40} is not in the fleet. "
                f"Give a type's name or one of its vehicles: {_some(labels)}."
            )
            vet.add("fixed_vehicle", problem, node)


def _unknown_types(vet: Vetter, day: Day) -> None:
    keys = dict.fromkeys(kind.type_key for kind in day.fleet)
    named = [key for key in keys if key]
    mend = f"Use one of: {_some(named)}" if named else "Give the types names or categories"
    for field in "service_by_type", "setup_by_type":
        for key in sorted(getattr(day, field).keys() - keys):
            vet.add(field, f"{field} has times for {key!r:.40}, which is no vehicle type. {mend}.")


def _some(names: list[str]) -> str:
    more = ", ..." if names[_MOST_NAMED:] else ""
    return ", ".join(name[:90] for name in names[:_MOST_NAMED]) + more


def _breaks_beyond_the_shift(vet: Vetter, day: Day) -> None:
    for index, kind in enumerate(day.fleet):
        if kind.breaks and (problem := _misfit(day, kind)):
            vet.add_for_type("breaks", problem, index, kind.name)


def _endless_rests(vet: Vetter, day: Day) -> None:
    """A timetable lists every rest, so a slip of the unit must not ask for millions."""
    for index, kind in enumerate(day.fleet):
        if kind.break_after < math.inf:
            drives = _least_drives(day, kind, kind.start, np.arange(len(day.ids)))
            drives = np.sort(drives[np.isfinite(drives) & (drives > 0)])
            if len(drives) and drives[len(drives) // 2] > _MOST_RESTS_A_LEG * kind.break_after:
                problem = (
                    f"break_after {kind.break_after:g} would need over {_MOST_RESTS_A_LEG:,} "
                    "breaks on an ordinary leg. Give it in the unit of the other times."
                )
                vet.add_for_type("break_after", problem, index, kind.name)


def _misfit(day: Day, kind: VehicleType, finish: float = -math.inf) -> str | None:
    """Takes each break as early as it can be, but for those that a route may skip by `finish`."""
    opens = free = day.earliest_start(kind)
    closes = day.latest_finish(kind)
    hours = f"from {day.clock.format(opens)}"
    hours += f" to {day.clock.format(closes)}" if closes < math.inf else ""
    needed = {
        number: pause
        for number, pause in enumerate(kind.breaks, 1)
        if not pause.skippable or exceeds(finish, pause.last_start)
    }
    for number, pause in needed.items():
        name, end = _described(day, pause, number), pause.first_end(free)
        if (alone := pause.first_end(opens)) == math.inf or exceeds(alone, closes):
            return f"{name} lies outside the working day, {hours}. Move it, or change the shift."
        if end == math.inf or exceeds(end, closes):
            return (
                f"{name} cannot follow the breaks before it, which last until "
                f"{day.clock.format(free)}, in a day {hours}. Widen its window, or drop a break."
            )
        free = end
    if free > finish:
        return _misfit(day, kind, free)
    first = min((pause.last_start for pause in needed.values()), default=free)
    least = max(sum(pause.length for pause in needed.values()), free - first)
    if exceeds(least, kind.max_duration):
        return (
            f"its breaks alone span {day.clock.format_span(least)}, more than max_duration "
            f"{day.clock.format_span(kind.max_duration)}. Allow more time, or drop a break."
        )
    return None


def _described(day: Day, pause: Break, number: int) -> str:
    times = " or ".join(" to ".join(map(day.clock.format, window)) for window in pause.windows[:3])
    start = f", starting {times}" if times else ""
    return f"break {pause.id or number!r:.40} ({day.clock.format_span(pause.length)}{start})"


def _late_releases(vet: Vetter, day: Day) -> None:
    if day.states("release"):
        last, moment = day.last_start, day.clock.format
        vet.add_each(
            "release",
            day.release > last,
            lambda node: (
                f"release {moment(day.release.item(node))} is after the last time to serve it, "
                f"{moment(last.item(node))}. Release it earlier, or let it be served later."
            ),
        )


def _impossible_shipments(vet: Vetter, day: Day) -> None:
    if day.shipments:
        pickups, deliveries = np.array([(s.pickup, s.delivery) for s in day.shipments]).T
        _closed_too_soon(vet, day, pickups, deliveries)
        _short_rides(vet, day, pickups, deliveries)
        if day.states("fixed_vehicle"):
            _on_two_vehicles(vet, day)


def _closed_too_soon(vet: Vetter, day: Day, pickups: Wholes, deliveries: Wholes) -> None:
    opens, closes = day.ready[pickups], day.last_start[deliveries]
    for k in np.flatnonzero(closes < opens):
        problem = (
            f"this delivery closes at {day.clock.format(closes[k])}, before its pickup "
            f"{day.ids[pickups[k]][:40]} opens at {day.clock.format(opens[k])}. "
            "Correct a window, or swap the two ends."
        )
        vet.add("due", problem, int(deliveries[k]))


def _short_rides(vet: Vetter, day: Day, pickups: Wholes, deliveries: Wholes) -> None:
    limits = np.array([shipment.max_ride for shipment in day.shipments])
    if np.isinf(limits).all():
        return
    ways = {(kind.profile, kind.speed_factor): kind for kind in day.fleet}.values()
    drives: Floats = np.min(
        [_least_drives(day, kind, pickups, deliveries) for kind in ways], axis=0
    )
    # Where the direct road is missing, a way round may still be quick enough.
    is_known = np.isfinite(drives) & day.located[pickups] & day.located[deliveries]
    for k in np.flatnonzero(exceeds(drives, limits) & is_known):
        problem = (
            f"max_ride {day.clock.format_span(limits[k])} is shorter than the drive to "
            f"{day.ids[deliveries[k]][:40]}, which takes at least "
            f"{day.clock.format_span(drives[k])}. Allow a longer ride."
        )
        vet.add("max_ride", problem, int(pickups[k]))


def _on_two_vehicles(vet: Vetter, day: Day) -> None:
    roster = Roster(day)
    allowed = {text: roster.ranges_for(text) for text in set(day.fixed_vehicle)}
    for shipment in day.shipments:
        first, second = (day.fixed_vehicle[end] for end in (shipment.pickup, shipment.delivery))
        pairs = [(one, other) for one in allowed[first] for other in allowed[second]]
        if pairs and not any(one[0] in other or other[0] in one for one, other in pairs):
            problem = (
                f"it is fixed to {second[:40]}, but its pickup {day.ids[shipment.pickup][:40]} "
                f"to {first[:40]}. Fix both ends to one vehicle."
            )
            vet.add("fixed_vehicle", problem, shipment.delivery)


def _least_drives(day: Day, kind: VehicleType, origins: Wholes | int, targets: Wholes) -> Floats:
    """The least time that each direct leg can take, whichever rounding a search will use."""
    travel = day.travel_for(kind)
    if travel.durations is not None:
        return np.asarray(travel.durations[origins, targets] / kind.speed_factor)
    lengths = day.lengths(kind, origins, targets)
    rounded = np.minimum(np.floor(lengths * 10 + 1e-9) / 10, np.floor(lengths + 0.5))
    return np.asarray(np.minimum(lengths, rounded) / ((travel.speed or 1.0) * kind.speed_factor))
