"""The part of a day that can no longer be changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from acofast.model.frozen import Frozen
from acofast.model.plan import Pause


@dataclass(frozen=True)
class BegunRoute:
    """What one vehicle has done or is bound to.

    `visits` are the nodes done or being driven to, reloads included, and `starts` their times.
    `on_board` are the customers whose goods it carries. If `closed`, it takes no more. `pauses`
    are its breaks so far, as the earlier plan had them, and `driven` is its driving since the last
    rest, on reaching the last visit. It `leaves` that no sooner than stated. Once `loaded`, it has
    `left_depot` and needs a reload for any more goods from one; otherwise that visit is a reload.
    """

    departure: float
    visits: tuple[int, ...]
    starts: tuple[float, ...]
    on_board: frozenset[int] = frozenset()
    closed: bool = False
    pauses: tuple[Pause, ...] = ()
    driven: float = 0.0
    leaves: float = 0.0
    loaded: bool = True
    left_depot: float = -inf


@dataclass(frozen=True)
class Begun:
    """The vehicles that have left by `now`, by number."""

    now: float
    routes: Mapping[int, BegunRoute]

    def __post_init__(self) -> None:
        vars(self).update(routes=Frozen(self.routes))
