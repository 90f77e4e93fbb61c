"""Narrows a search to part of an instance, in which nodes and vehicles keep their numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Scope:
    """None means all orders, or all vehicles, as the instance states them.

    The `orders` must be served, and the others are out of the search and cost nothing. Only the
    `vehicles` may drive. The limits cap every route, on top of its vehicle's own.

    An order costs `change_cost` more on any but its `usual` vehicle. The `pinned` ones come before
    all others, and stay on that vehicle in the sequence given.
    """

    orders: frozenset[int] | None = None
    vehicles: frozenset[int] | None = None
    max_stops: float = math.inf
    max_duration: float = math.inf
    max_distance: float = math.inf
    usual: Mapping[int, int] = field(default_factory=dict)
    change_cost: float = 0.0
    pinned: tuple[int, ...] = ()


WHOLE = Scope()
