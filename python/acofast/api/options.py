"""The settings of `solve`, which flags, config files, the service and experiments also state."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self, get_args

from acofast.model.errors import InputError, require_whole, unknown
from acofast.model.instance import Instance
from acofast.model.limits import LARGEST_AMOUNT
from acofast.search.algorithms import find_algorithm
from acofast.search.control.progress import Limits

OBJECTIVES = ("distance", "vehicles")
ROUNDINGS = ("exact", "dimacs", "round")
BALANCES = ("stops", "duration", "distance")
BALANCE_FLEETS = ("used", "all")
MOST_THREADS = 256


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    """The keywords of `solve` that are a name or a number. It documents them."""

    algorithm: str = "focused"
    preset: str | None = None
    objective: str = "distance"
    rounding: str = "exact"
    time_limit: float | None = None
    generations: int | None = None
    target: float | None = None
    seed: int = 1
    threads: int | None = None
    margin: float = 0.0
    depart: str = "late"
    balance: str | None = None
    balance_cost: float = 5.0
    balance_fleet: str = "used"
    change_cost: float | None = None

    @classmethod
    def among(cls, keywords: Mapping[str, Any]) -> Self:
        """From those of `keywords` that are settings."""
        return cls(**{name: value for name, value in keywords.items() if name in SETTINGS})

    def __post_init__(self) -> None:
        # Commands that only list the settings start sooner without the checker.
        from acofast.checking import validate_wishes

        if self.objective not in OBJECTIVES:
            raise unknown("objective", self.objective, OBJECTIVES)
        if self.rounding not in ROUNDINGS:
            raise unknown("rounding", self.rounding, ROUNDINGS)
        require_whole("the seed", self.seed, 0, 2**64 - 1)
        if self.threads is not None:
            require_whole("threads", self.threads, 1, MOST_THREADS)
        if self.generations is not None:
            require_whole("generations", self.generations, 1, 10**15)
        if self.time_limit is not None and not (_is_amount(self.time_limit) and self.time_limit):
            raise InputError(f"the time limit must be seconds above 0, not {self.time_limit!r}.")
        if self.target is not None and not _is_amount(self.target):
            raise InputError(f"the target must be a number, 0 or more, not {self.target!r}.")
        validate_wishes(self.margin, self.depart)
        if self.balance not in (None, *BALANCES):
            raise unknown("balance", self.balance, BALANCES)
        if not _is_amount(cost := self.balance_cost):
            raise InputError(f"the balance cost must be a percentage, 0 or more, not {cost!r}.")
        if self.balance_fleet not in BALANCE_FLEETS:
            raise unknown("balance fleet", self.balance_fleet, BALANCE_FLEETS)
        if self.change_cost is not None and not (
            _is_amount(self.change_cost) and self.change_cost <= LARGEST_AMOUNT
        ):
            raise InputError(
                f"the change cost must be a number, 0 or more, not {self.change_cost!r}."
            )
        # Numbers from numpy become Python's own, which JSON can hold.
        vars(self).update(seed=int(self.seed), margin=float(self.margin), balance_cost=float(cost))

    def limits_for(self, instance: Instance) -> Limits:
        """With neither a time limit nor generations, the algorithm sets its own."""
        seconds, generations = self.time_limit, self.generations
        if seconds is None and generations is None:
            own = find_algorithm(self.algorithm).default_limits(len(instance.customers))
            seconds, generations = own.seconds, own.generations
        return Limits(seconds=seconds, generations=generations, target=self.target)


# Each setting's type, leaving None aside.
SETTINGS: dict[str, Any] = {
    field.name: (get_args(field.type) or [field.type])[0] for field in fields(SolveOptions)
}


def _is_amount(value: object) -> bool:
    return isinstance(value, numbers.Real) and math.isfinite(value) and not value < 0
