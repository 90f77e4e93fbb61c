"""What changed between two plans. It needs no instance: orders go by id, and vehicles by label."""

from collections.abc import Iterator

from acofast.formats.plans.outline import Outline, Service
from acofast.model.changes import Change, Changes
from acofast.model.errands import FETCH, FETCH_RETURN, Errand

# A shift of more than this, in minutes or the day's own unit, is worth a call.
LEAST_SHIFT = 15.0


def changes(old: Outline, new: Outline, least_shift: float = LEAST_SHIFT) -> Changes:
    return Changes(tuple(_changes(old, new, least_shift)))


def _changes(old: Outline, new: Outline, least_shift: float) -> Iterator[Change]:
    for name in dict.fromkeys([*new, *old]):
        errand = Errand.named(name)
        if errand and errand.kind not in (FETCH, FETCH_RETURN):
            continue
        before, after = old.get(name, Service()), new.get(name, Service())
        shift = after.since(before)
        if before.vehicle.casefold() != after.vehicle.casefold():
            kind = (
                "moved"
                if before.vehicle and after.vehicle
                else "added"
                if after.vehicle
                else "dropped"
            )
        # Nobody need be told of a stop that is over.
        elif shift is not None and abs(shift) > least_shift + 1e-9 and not after.is_over:
            kind = "shifted"
        else:
            continue
        yield Change(
            id=name,
            kind=kind,  # type: ignore[arg-type]
            old_vehicle=before.vehicle,
            new_vehicle=after.vehicle,
            old_time=before.time,
            new_time=after.time,
            shift=shift,
        )
