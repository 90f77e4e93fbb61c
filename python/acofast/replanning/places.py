"""Gives an instance a node for each errand."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from acofast.model.errands import FAILED, Errand, Point
from acofast.model.fields import ORDER_FIELDS
from acofast.model.instance import Floats, Instance
from acofast.model.places import direct_lengths
from acofast.model.profile import Profile
from acofast.model.subset import arguments_for

# A failed visit takes as long as one that succeeds.
_STAYS = ("service", "setup", "service_by_type", "setup_by_type")


class Place(NamedTuple):
    """At a node, or at a `point` whose roads are reckoned from those of that node."""

    node: int
    point: Point | None = None

    @classmethod
    def at(cls, day: Instance, point: Point) -> "Place":
        assert day.coords is not None
        away = np.where(day.located, _straight(day, np.array(point)), np.inf)
        return cls(int(away.argmin()), point if away.min() > 0 else None)


def with_errands(day: Instance, errands: Mapping[Errand, Place]) -> dict[str, Any]:
    """The constructor's arguments, as copies, with a node for each errand that asks for nothing."""
    size = len(day.ids)
    given = arguments_for(day, [*range(size), *(place.node for place in errands.values())])
    given["ids"][size:] = [errand.id for errand in errands]
    for node, (errand, place) in enumerate(errands.items(), start=size):
        kept = {"place", *(_STAYS if errand.kind == FAILED else ())}
        for name in given.keys() & ORDER_FIELDS.keys() - kept:
            _reset(given[name], node, ORDER_FIELDS[name].default)
        given["ready"][node] = day.ready[: day.depots].min()
        if errand.kind != FAILED:
            _reset(given["extras"], node, "")
        if place.point:
            _move(day, given, node, place)
    return given


def _reset(column: Any, node: int, default: object) -> None:
    if isinstance(column, Mapping):
        for own in column.values():
            own[node] = default if isinstance(own, list) else np.nan
    else:
        column[node] = default


def _move(day: Instance, given: dict[str, Any], node: int, place: Place) -> None:
    """A matrix knows no road to the point, so its legs go by way of its node."""
    assert day.coords is not None
    given["coords"][node] = place.point
    if given.get("place") is not None:
        given["place"][node] = given["place"].max() + 1
    straight = _straight(day, day.coords[place.node])
    offset = _straight(day, np.array(place.point))[place.node]
    same = (given["coords"] == given["coords"][node]).all(axis=1)

    def lengthened(matrix: Floats | None) -> Floats | None:
        if matrix is None:
            return None
        legs = matrix[place.node, : len(straight)]
        known = np.isfinite(legs) & (straight > 0)
        matrix, way = (
            matrix.copy(),
            offset * np.median(legs[known] / straight[known]) if known.any() else 0,
        )
        matrix[node, :] += way
        matrix[:, node] += way
        matrix[node, same] = matrix[same, node] = 0
        return matrix

    def moved(values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: lengthened(values[name]) for name in ("distances", "durations")}

    given |= moved(given)
    for name, profile in given["profiles"].items():
        given["profiles"][name] = Profile.sharing(**vars(profile) | moved(vars(profile)))


def _straight(day: Instance, point: Floats) -> Floats:
    assert day.coords is not None
    return direct_lengths(day.coords, point, geographic=day.geographic, detour=1.0)
