"""Holds what was read against common sense. Each function yields warnings."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from acofast.files.faults import brief, some
from acofast.model.instance import Floats, Instance
from acofast.model.places import great_circle
from acofast.sheets.matrices.matrix import Matrix

_OUTLIER_FACTOR = 10
_LEAST_OUTLIER_KM = 30
_MOST_OUTLIERS_NAMED = 5
# A large matrix is judged by this many of its rows.
_ROWS_JUDGED = 300
_FASTEST_KMH, _SLOWEST_KMH = 160, 2
# In minutes.
_LONGEST_USUAL_STAY = 180


def _quantile(values: Floats, share: float) -> Floats:
    """numpy's own imports numpy.ma, which would slow every start."""
    place = int(share * (len(values) - 1))
    found: Floats = np.partition(values, place, axis=0)[place]
    return found


def of_degrees(coords: Floats, name_of: Callable[[int], str]) -> Iterator[str]:
    """Places at 0, 0, and those many times further from the middle than most are."""
    is_null = ~coords.any(axis=1)
    rest = coords[~is_null]
    if len(rest) < 2:
        return
    middle = _quantile(rest, 0.5)
    away = great_circle(coords, middle)
    usual = float(_quantile(away[~is_null], 0.75))
    # Nearly half may be wrong in one way, which shows in how far they lie from the others.
    usual = min(usual, max(float(_quantile(away[~is_null], 0.5)) * _OUTLIER_FACTOR, 100))
    reach = max(_OUTLIER_FACTOR * usual, _LEAST_OUTLIER_KM)
    if len(coords) > 2 and (null := np.flatnonzero(is_null & (away > reach)).tolist()):
        names = some([name_of(row) for row in null[:9]] + [""] * len(null[9:]))
        yield (
            f"{names}: a far outlier at 0, 0, as when an address was not found. "
            "Give the coordinates."
        )
    far = np.flatnonzero((away > reach) & ~is_null).tolist() if len(rest) > 2 else []
    for row in far[:_MOST_OUTLIERS_NAMED]:
        swapped = great_circle(coords[row, ::-1], middle) <= reach
        yield (
            f"{name_of(row)} is a far outlier, about {away[row]:,.0f} km from the rest. "
            + ("Its lat and lon seem to be swapped." if swapped else "Check its coordinates.")
        )
    if more := far[_MOST_OUTLIERS_NAMED:]:
        yield f"more far outliers: {some(list(map(name_of, more)))}."


def of_plane(coords: Floats, headings: Sequence[str]) -> Iterator[str]:
    """Degrees under x and y lie close together, away from the origin, with many decimals."""
    sizes, spread = np.abs(coords).max(axis=0), np.ptp(coords, axis=0).max()
    is_fine = (np.abs(coords * 10 - np.round(coords * 10)) > 1e-6).mean() > 0.5
    is_on_globe = sizes.max() <= 180 and sizes.min() <= 90
    if is_fine and is_on_globe and 0 < spread < min(sizes.max() / 4, 10):
        x, y = map(brief, headings)
        yield (
            f"{x} and {y} look like degrees, but were read as lengths on a plane. If they are "
            f'degrees, add --column "lon={x}" --column "lat={y}", or the other way round.'
        )


def of_roads(
    lengths: Matrix | None,
    times: Matrix | None,
    coords: Floats | None,
    minutes: float | None,
    ids: Sequence[str],
) -> Iterator[str]:
    """Matrices in the wrong unit or order. `coords` are degrees, and `minutes` the unit of time."""
    if not (lengths or times):
        return
    rows = np.arange(0, len(ids), len(ids) // _ROWS_JUDGED + 1)

    def example(bad: NDArray[np.bool_]) -> tuple[str, tuple[int, int]]:
        row, column = map(int, np.unravel_index(bad.argmax(), bad.shape))
        return f"{brief(ids[rows[row]])} to {brief(ids[column])}", (row, column)

    for matrix in filter(None, (lengths, times)):
        if len(ids) > 2 and np.triu(matrix.values).any() != np.tril(matrix.values).any():
            yield f"{matrix.source} has 0 for every leg in one direction. Fill in both halves."
        if coords is not None and matrix.places is not None:
            off = np.flatnonzero(great_circle(matrix.places, coords) > 2)
            if names := [ids[row] for row in off.tolist()]:
                yield (
                    f"{matrix.source} was made for places over 2 km from {some(names)}. "
                    "Request it with the rows' coordinates, in the rows' order."
                )
    straight = None if coords is None else great_circle(coords[rows, None], coords)
    roads = lengths.values[rows] if lengths and (lengths.unit or coords is not None) else straight
    if lengths and roads is not None and straight is not None:
        usual = _median(roads, straight)
        # A server moves each place to the nearest road, which may shorten a leg a little.
        short = roads < (straight if usual < 0.95 else 0.9 * straight - 0.25)
        if usual > 100:
            yield f"{lengths.source} seems to hold metres, but kilometres are expected."
            roads = straight
        elif short.any():
            leg, at = example(short & (straight >= straight[short].max()))
            yield (
                f"{lengths.source} has roads shorter than the straight line: {leg} is "
                f"{roads[at]:.3g} km, but they lie {straight[at]:.3g} km apart. "
                "Check its unit (write miles or km in its corner), and the order of its rows."
            )
    if times and minutes and roads is not None:
        hours = times.values[rows] * minutes / 60
        fast = (roads > 1) & (roads < 1e6) & (roads > hours * _FASTEST_KMH)
        if _median(hours, roads) > 1 / _SLOWEST_KMH:
            yield f"{times.source} means driving at under 2 km/h. Does it hold seconds?"
        elif fast.any():
            leg, at = example(fast)
            yield (
                f"{times.source} means an impossible speed: {leg} is {roads[at]:.3g} km in "
                f"{hours[at] * 60:.3g} minutes. "
                "Check its unit (write hours or minutes in its corner)."
            )


def _median(amounts: Floats, lengths: Floats) -> float:
    """The usual amount for each kilometre, or NaN."""
    usable = (lengths > 0.2) & (lengths < 1e6) & (amounts < 1e9)
    return float(np.median(amounts[usable] / lengths[usable])) if usable.any() else np.nan


def of_day(instance: Instance, minutes: float | None) -> Iterator[str]:
    """Figures that suggest the wrong unit. `minutes` is the unit of time, if it is real."""
    orders = slice(instance.depots, None)
    largest = np.max([kind.capacity for kind in instance.fleet], axis=0)
    for name, amounts, most in zip(
        instance.load_names, instance.demand[orders].T, largest, strict=True
    ):
        if 2 * (amounts > most).sum() > max(len(amounts), 2):
            yield (
                f"most orders have more {brief(name)} than the largest vehicle carries "
                f"({most:g}). Are both in one unit? Name each in its heading, as in weight (kg)."
            )
    if not minutes:
        return
    ready, due, opens = instance.ready[orders], instance.due[orders], instance.ready[0]
    is_early = (ready >= 60) & (due <= 7 * 60) & ((due < opens) | ((opens == 0) & (ready < 4 * 60)))
    if instance.clock.kind == "clock" and is_early.any() and (due > 9 * 60).any():
        names = some([instance.ids[instance.depots + n] for n in np.flatnonzero(is_early).tolist()])
        yield f"the windows of {names} are before dawn. For the afternoon, write 14:00 or 2 PM."
    stays = instance.service[orders] * minutes
    if 2 * (stays > _LONGEST_USUAL_STAY).sum() > (stays > 0).sum():
        yield (
            f"most stops take over 3 hours, up to {stays.max() / 60:.3g}. If not, name the unit in "
            "the heading: service (min), service (s) or service (mm:ss)."
        )
