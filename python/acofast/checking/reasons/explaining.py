"""Puts each unserved order's reason together."""

import math
from functools import cached_property
from itertools import filterfalse
from typing import Literal

import numpy as np

from acofast.checking.gauge import Gauge, amount
from acofast.checking.reasons.mishaps import Mishaps
from acofast.checking.reasons.proof import Proof
from acofast.checking.reasons.trials import Job, NewProposer, Trials
from acofast.checking.reasons.vehicles import Vehicles
from acofast.checking.tolerance import lenient
from acofast.checking.tour import Tour
from acofast.model.errands import FETCH
from acofast.model.plan import Unserved
from acofast.model.validation import Wholes


def explain_unserved(
    gauge: Gauge, tours: list[Tour], nodes: list[int], proposer: NewProposer | None
) -> tuple[Unserved, ...]:
    """Both ends of a shipment get the same reason."""
    instance, left_out, jobs = gauge.instance, set(nodes), dict[Job, None]()
    for node in nodes:
        ends = (each.pickup, each.delivery) if (each := gauge.shipments.get(node)) else (node,)
        jobs[tuple(end for end in ends if end in left_out)] = None
    unlocated = {job: words for job in jobs if (words := _why_unlocated(gauge, job[0]))}
    located = [job for job in jobs if job not in unlocated and gauge.withdrawn.isdisjoint(job)]
    mishaps = Mishaps(gauge, tours)
    explainer = _Explainer(gauge, tours, located, proposer) if proposer and located else None
    found = {}
    for job in jobs:
        prize = sum(float(instance.prize[node]) for node in job)
        required = prize == math.inf
        kind: Literal["impossible", "did_not_fit", "not_worth_it"]
        if job in unlocated:
            kind, reason = "impossible", unlocated[job]
        elif explainer and job in explainer.proofs:
            kind, reason = "impossible", f"Impossible: {explainer.proofs[job]}."
        elif not gauge.withdrawn.isdisjoint(job):
            kind, reason = "did_not_fit", "It can no longer be served today."
        else:
            kind = "did_not_fit" if required else "not_worth_it"
            reason = explainer.reason(job, prize) if explainer else "Left out of this plan."
        for node in job:
            name, words = instance.ids[node], mishaps.of(node) + reason
            found[node] = Unserved(node=node, id=name, required=required, kind=kind, reason=words)
    # A fetch that is left out goes without saying, as its order is left out too.
    fetches = {node for node, errand in instance.errands.items() if errand.kind == FETCH}
    return tuple(found[node] for node in nodes if node not in fetches)


def _why_unlocated(gauge: Gauge, node: int) -> str:
    """Empty if the order's place is known, and that of its shipment's other end."""
    if "unlocated" not in gauge.uses:
        return ""
    ends = {"Its place": node}
    if shipment := gauge.shipments.get(node):
        named = ("pickup", shipment.pickup), ("delivery", shipment.delivery)
        ends = {f"The place of the shipment's {end} ({gauge.place(n)})": n for end, n in named}
    causes = ((whose, gauge.instance.unlocated[end]) for whose, end in ends.items())
    return " ".join(f"{whose} is unknown: {why.rstrip('.')}." for whose, why in causes if why)


class _Explainer:
    def __init__(self, gauge: Gauge, tours: list[Tour], jobs: list[Job], new: NewProposer) -> None:
        self.gauge, self.instance, self.tours = gauge, gauge.instance, tours
        self._by_number = {tour.number: tour for tour in tours}
        self._proposer = new(gauge.instance, gauge.rounding, {t.number: t.visits for t in tours})
        self._vehicles, self._trials = Vehicles(gauge, tours), Trials(gauge)
        proof, doubtful = Proof(gauge, self._trials), filterfalse(self._proposer.fits_alone, jobs)
        self.proofs = {job: words for job in doubtful if (words := proof.of(job))}

    def reason(self, job: Job, prize: float) -> str:
        """For a job that some plan might serve."""
        optional = f"Optional, and left out at the cost of its prize of {amount(prize)}"
        found = self._examine(job)
        if isinstance(found, tuple):
            cost, how = found
            offer = f"{how} would cost {amount(cost)}"
            if prize == math.inf:
                return f"Left out of this plan, though there is room: {offer}."
            return f"{optional}{':' if cost >= prize else ', though'} {offer}."
        facts = f": {', and '.join(filter(None, found))}" if any(found) else ""
        if prize < math.inf:
            return f"{optional}{facts}.{self._shortfall}"
        lead = "Did not fit this plan" if facts else "Left out of this plan"
        return f"{lead}{facts}.{self._shortfall}{self._rank(job[0])}"

    def _examine(self, job: Job) -> tuple[float, str] | list[str]:
        """The cost of a way to serve the job, with its words, or else the facts against it."""
        gauge, node = self.gauge, job[0]
        if node in gauge.carriers:
            no_unused = "no other vehicle has its goods"
        elif len(job) == 1 and node in gauge.shipments:
            return [f"only the other end of {gauge.shipment(gauge.shipments[node])} is in it"]
        else:
            no_unused = self._vehicles.none_unused(node)
        # What rules out the unused vehicles, and what the others. Where nothing does, one is tried.
        facts = {True: no_unused, False: self._vehicles.no_route(job)}
        proposals = (self._proposer.propose(job, unused) for unused in facts if not facts[unused])
        for estimate, number, visits in sorted(filter(None, proposals)):
            base, label = self._by_number.get(number), gauge.roster.label(number)
            stops = [visit for visit in visits if visit >= self.instance.depots]
            if sorted(stops) != sorted([*job, *(base.stops if base else ())]):
                continue
            tour = self._trials.run("room" if estimate < math.inf else "obstacle", number, visits)
            if isinstance(tour, Tour):
                if base is None:
                    return tour.cost, "sending an unused vehicle"
                how = "another trip of" if tour.reloads[len(base.reloads) :] else "adding it to"
                return tour.cost - base.cost, f"{how} vehicle {label}"
            if tour is None and estimate < math.inf:
                return []
            if base is None:
                facts[True] = f"unused vehicle {label}, sent for it alone, {tour}" if tour else ""
            else:
                detail = (
                    f" (in the best tried, vehicle {label} {tour})" if tour else self._hours(job)
                )
                facts[False] = f"no place was found for it in the routes{detail}"
        return list(facts.values())

    def _hours(self, job: Job) -> str:
        gauge, node = self.gauge, job[0]
        opens = f" from {gauge.moment(gauge.ready[node])}" if gauge.ready[node] > 0 else ""
        closes = f" until {gauge.moment(gauge.due[node])}" if gauge.due[node] < math.inf else ""
        has_one_window = len(job) == 1 and not self.instance.windows[node]
        return f" (it is open{opens}{closes})" if has_one_window and (opens or closes) else ""

    def _rank(self, node: int) -> str:
        if "priority" not in self.gauge.uses:
            return ""
        priority, served = int(self.instance.priority[node]), self._served_priorities
        higher = len(served) - int(np.searchsorted(served, priority, side="right"))
        orders = "1 order" if higher == 1 else f"{higher} orders"
        remark = f" Its priority is {priority}, and the plan serves {orders} with a higher one."
        return remark if higher else ""

    @cached_property
    def _served_priorities(self) -> Wholes:
        return np.sort(self.instance.priority[[n for tour in self.tours for n in tour.stops]])

    @cached_property
    def _shortfall(self) -> str:
        """A remark if the orders that can be served outweigh the whole fleet, on all its trips."""
        instance, load = self.instance, self.gauge.load
        hopeless = [node for job in self.proofs for node in job]
        hopeless += np.flatnonzero(~instance.located).tolist()
        capacities = np.array([kind.capacity for kind in instance.fleet])
        trips = np.array([kind.reloads + 1.0 for kind in instance.fleet]) * instance.vehicle_counts
        capacity = (capacities * trips[:, None]).sum(axis=0)
        for name, goods in ("orders", instance.demand), ("returns", instance.pickup):
            total = np.delete(goods, hopeless, axis=0).sum(axis=0)
            for dimension in np.flatnonzero(total > lenient(capacity)).tolist():
                return (
                    f" The {name} total {load(total[dimension], dimension)} and the "
                    f"fleet carries {amount(capacity[dimension])}."
                )
        return ""
