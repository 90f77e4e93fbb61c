"""What `solve` and an algorithm know of each other."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, TypeVar

from acofast import _core
from acofast.model.instance import Instance
from acofast.search.control.progress import Limits, Progress
from acofast.search.native import TypedRoutes
from acofast.search.params import Params, Value

if TYPE_CHECKING:
    from acofast.search.remote.helpers import Helpers

P = TypeVar("P", bound=Params)


@dataclass(frozen=True, kw_only=True)
class Search:
    """All that an algorithm's loop is given. The instance's name and records are not in it."""

    problem: _core.Problem
    customers: int
    objective: str
    seed: int
    threads: int
    initial: TypedRoutes | None
    progress: Progress
    helpers: "Helpers | None" = None


@dataclass(frozen=True, kw_only=True)
class Algorithm(Generic[P]):
    """A row of the table of algorithms.

    `admit` raises InputError for an instance the algorithm cannot model or hold.
    `default_limits` is the budget for that many customers when the user sets none.
    `presets` are named changes to the defaults.
    """

    defaults: P
    run: Callable[[Search, P], TypedRoutes]
    default_limits: Callable[[int], Limits]
    admit: Callable[[Instance], None] = lambda _: None
    presets: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    takes_initial: bool = False
    takes_helpers: bool = False
