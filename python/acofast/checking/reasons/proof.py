"""The proof of `impossible`: every type of vehicle breaks a rule even with no other work."""

from acofast.checking.gauge import Gauge
from acofast.checking.reasons.bounds import Bounds
from acofast.checking.reasons.trials import Job, Trials
from acofast.model.fleet import VehicleType

# Pairs of a job and a vehicle type: about a second's work.
_MOST_PAIRS = 100_000
_MOST_OBSTACLES_NAMED = 4


class Proof:
    """A type is ruled out by bounds on any trip that serves the job, or else by the job's own."""

    def __init__(self, gauge: Gauge, trials: Trials) -> None:
        self._gauge, self._trials, self._bounds = gauge, trials, Bounds(gauge)
        self._pairs = 0

    def of(self, job: Job) -> str:
        """What stops each type, said once if it is the same for all. Empty if there is no proof."""
        types: dict[str, list[str]] = {}
        for k, kind in enumerate(self._gauge.instance.fleet):
            self._pairs += 1
            if self._pairs > _MOST_PAIRS or not (obstacle := self._obstacle(k, job)):
                return ""
            types.setdefault(obstacle, []).append(kind.name or f"vehicle type {k + 1}")
        if len(types) == 1:
            return obstacle.replace("which the vehicle lacks", "which no vehicle has")
        parts = [
            f"for {names[0]}{f' and {len(names) - 1} more' if names[1:] else ''}, {obstacle}"
            for obstacle, names in types.items()
        ]
        more = "; no other type can serve it either" if parts[_MOST_OBSTACLES_NAMED:] else ""
        return "; ".join(parts[:_MOST_OBSTACLES_NAMED]) + more

    def _obstacle(self, vehicle_type: int, job: Job) -> str:
        gauge, kind = self._gauge, self._gauge.instance.fleet[vehicle_type]
        shipment, numbers = gauge.shipments.get(job[0]), gauge.roster.numbers_of_type(vehicle_type)
        # Where the job is fixed to one vehicle of the type, this is it.
        owners = (some.start for node in job for some in gauge.fixed_to(node))
        number = max((owner for owner in owners if owner in numbers), default=numbers.start)
        if any(gauge.is_fixed_elsewhere(node, number) for node in job):
            names = dict.fromkeys(gauge.instance.fixed_vehicle[node] for node in job)
            return f"it is fixed to vehicle {' and '.join(filter(None, names))}"
        for node in job:
            if obstacle := self._bounds.obstacle(vehicle_type, node):
                end = shipment and ("pickup" if node == shipment.pickup else "delivery")
                where = f"at the shipment's {end} ({gauge.place(node)}), " if end else ""
                return where + obstacle
        if gauge.begun or (shipment and len(job) == 1) or self._company_may_help(kind, job):
            return ""
        deed = self._trials.run("proof", number, list(job))
        return f"a vehicle sent for it alone {deed}" if isinstance(deed, str) else ""

    def _company_may_help(self, kind: VehicleType, job: Job) -> bool:
        """Whether a route might serve the job among other stops, although not alone.

        Other visits can offer a shortcut, a shared setup, or a better moment for a break. A reload
        can bring goods that are released late from a nearer depot, or after the first has closed.
        """
        gauge, travel = self._gauge, self._gauge.instance.travel_for(kind)
        places, setup = gauge.instance.places, gauge.stays(kind)[1]
        return (
            travel.distances is not None
            or travel.durations is not None
            or gauge.rounding != "exact"
            or any(pause.max_load or kind.break_length for pause in kind.breaks)
            or (kind.reloads > 0 and "release" in gauge.uses)
            or (
                setup is not None and any(setup[n] and (places == places[n]).sum() > 1 for n in job)
            )
        )
