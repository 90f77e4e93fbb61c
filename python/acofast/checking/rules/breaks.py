"""Each break starts within a window, and with no more on board than it allows."""

from collections.abc import Iterator

from acofast.checking.gauge import amount
from acofast.checking.rules.breach import Breach
from acofast.checking.tolerance import exceeds
from acofast.checking.tour import Tour
from acofast.model.fleet import Break


def breaches(tour: Tour) -> Iterator[Breach]:
    """A timetable takes every rest and break, even if late, unless its turn lies in the past."""
    gauge = tour.gauge
    if tour.times.proven or not tour.course.breaks:
        return
    owed = {due.index: due for due in tour.course.breaks}
    finish = tour.times.starts[-1]
    for index in sorted(owed.keys() - {pause.index for pause in tour.times.pauses}):
        if exceeds(finish, closes := owed[index].windows[-1][1]):
            yield Breach(
                f"finishes at {gauge.moment(finish)}: having left out "
                f"{_name(tour, tour.kind.breaks[index])}, it must finish by {gauge.moment(closes)}"
            )
    for pause in tour.times.pauses:
        if pause.index not in owed or pause.after < tour.done:
            continue
        due, stated = owed[pause.index], tour.kind.breaks[pause.index]
        name, closes = _name(tour, stated), due.windows[-1][1]
        if exceeds(pause.start, closes):
            yield Breach(
                f"starts {name} at {gauge.moment(pause.start)}, late by "
                f"{gauge.span(pause.start - closes)}: it must start by {gauge.moment(closes)}"
            )
        loads = zip(tour.loads[pause.after], stated.max_load or (), strict=False)
        for dimension, (load, limit) in enumerate(loads):
            if exceeds(load, limit):
                yield Breach(
                    f"takes {name} with {gauge.load(load, dimension)} on board, where at most "
                    f"{amount(limit)} is allowed"
                )


def _name(tour: Tour, stated: Break) -> str:
    return f"its break {stated.id or f'of {tour.gauge.span(stated.length)}'}"
