"""Narrows a search to part of an instance, in which nodes and vehicles keep their numbers."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Scope:
    """None means all orders, or all vehicles, as the instance states them.

    The `orders` must be served, and the others are out of the search and cost nothing. Only the
    `vehicles` may drive. The limits cap every route, on top of its vehicle's own.
    """

    orders: frozenset[int] | None = None
    vehicles: frozenset[int] | None = None
    max_stops: float = math.inf
    max_duration: float = math.inf
    max_distance: float = math.inf


WHOLE = Scope()
