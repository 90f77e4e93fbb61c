"""What a search reports while it runs and when it ends."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from acofast.model.frozen import Frozen

Value = bool | int | float
StopReason = Literal["time_limit", "generations", "target", "callback", "interrupt", "finished"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Snapshot:
    """The best plan so far, at the end of a generation.

    `unserved` counts required customers, `restarted` marks a generation that ended a round, and
    `fraction` is the share of the run's budget spent.
    """

    generation: int
    seconds: float
    fraction: float
    distance: float
    cost: float
    vehicles: int
    unserved: int
    restarted: bool


@dataclass(frozen=True, slots=True)
class Balance:
    """What balancing did. The plan could cost `allowed` per cent more than the `cheapest` found.

    By `measure`, the longest route was `longest_before` in that plan and is `longest` in this.
    That plan had `vehicles_before` routes. The `fleet` to draw on was those it "used", or "all".
    """

    measure: str
    allowed: float
    cheapest: float
    longest_before: float
    longest: float
    fleet: str = "used"
    vehicles_before: int = 0


@dataclass(frozen=True, kw_only=True)
class SearchRecord:
    """How a plan was found.

    `history` holds the generations that improved the best plan or restarted, and the last one.
    """

    algorithm: str
    objective: str
    rounding: str
    seed: int
    threads: int
    params: Mapping[str, Value]
    generations: int
    seconds: float
    stopped_by: StopReason
    history: tuple[Snapshot, ...]
    balance: Balance | None = None

    def __post_init__(self) -> None:
        vars(self).update(params=Frozen(self.params), history=tuple(self.history))

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the search."""
        return self.stopped_by == "interrupt"
