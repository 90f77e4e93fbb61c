"""A plan as a file states it, matched to an instance but not yet judged."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from acofast.formats.plans.timetable import STOP
from acofast.model.errors import InputError
from acofast.model.features import format_needed
from acofast.model.instance import Instance
from acofast.model.plan import RETRY_AFTER, Plan
from acofast.model.roster import Roster
from acofast.sheets.cells import tidy

NEWEST_FORMAT = 3
NEVER = "never"
_OUTCOMES = dict.fromkeys(("done", "ok", "delivered", "served"), "done") | {"failed": "failed"}
_NUMERAL = re.compile(r"[+-]?\d{1,30}([.,]\d{1,30})?", re.A)


class Stated(NamedTuple):
    """A row of a route's timetable as a file has it, on the instance's clock. NaN is not stated.

    A break's `break_index` and `driven` are a `Pause`'s `index` and `driven`. A row is `in_place`
    if it has its own stop number and has not been moved, and `place` says where to find it.
    """

    kind: str
    id: str = ""
    arrival: float = math.nan
    start: float = math.nan
    departure: float = math.nan
    break_index: int | None = None
    driven: float = math.nan
    is_exact: bool = False
    in_place: bool = False
    place: str = ""
    actual_arrival: float | None = None
    actual_departure: float | None = None
    outcome: str | None = None


@dataclass(frozen=True, kw_only=True)
class StoredPlan:
    """Routes by vehicle number. A visit is a node number, or an id if text; a depot's is a reload.

    `notes` say what was assumed in reading the file. The rest is what it states, if it does.
    `labels` are its own names for the vehicles. Only replanning needs its `times`, so they are
    read when called for.
    """

    routes: Mapping[int, list[int]] | Mapping[int, list[str]]
    cost: Decimal | None = None
    rounding: str | None = None
    margin: float | None = None
    depart: str | None = None
    now: float | None = None
    times: Callable[[], Mapping[int, list[Stated]]] = field(default=dict, compare=False)
    rounds_times: bool = False
    notes: tuple[str, ...] = ()
    source: str = field(default="the plan", compare=False)
    labels: Mapping[int, str] = field(default_factory=dict)
    stock: bool = False
    retry_after: float | None = None
    unavailable: Mapping[str, float] = field(default_factory=dict)
    pinned: frozenset[str] = frozenset()

    def rows(self, instance: Instance) -> Mapping[int, list[Stated]]:
        """Those of each route, with their times if the file has any."""
        ids = dict(enumerate(instance.ids))
        return self.times() or {
            number: [Stated(STOP, v if isinstance(v, str) else ids.get(v, "")) for v in visits]
            for number, visits in self.routes.items()
            if visits
        }

    @property
    def terms(self) -> dict[str, Any]:
        """Those of `check`'s arguments that the file states."""
        stated = {"rounding": self.rounding, "margin": self.margin, "depart": self.depart}
        return {name: value for name, value in stated.items() if value is not None}


def terms_of(plan: Plan) -> dict[str, Any]:
    """The terms under which its timetables were derived, where they are not the usual ones."""
    usual = {"margin": 0, "depart": "late", "now": None, "stock": False, "retry_after": RETRY_AFTER}
    terms = {name: getattr(plan, name) for name in usual if getattr(plan, name) != usual[name]}
    if plan.retry_after == math.inf:
        terms["retry_after"] = NEVER
    if plan.unavailable:
        terms["unavailable"] = {k: v if v < math.inf else None for k, v in plan.unavailable.items()}
    return terms


def plan_format(instance: Instance, plan: Plan) -> int:
    """The oldest version that can hold the plan. What has gone wrong in a day needs the third."""
    went_wrong = instance.errands or plan.unavailable or any(r.undelivered for r in plan.routes)
    return max(format_needed(instance), 3 if went_wrong else 1)


def outcome_of(given: object, place: str) -> str | None:
    if given is None or given == "":
        return None
    if (outcome := _OUTCOMES.get(str(given).strip().casefold())) is None:
        raise InputError(f"{place}: the outcome is {given!r:.40}. Give done or failed, or nothing.")
    return outcome


def number_vehicles(instance: Instance, labels: Iterable[str]) -> tuple[dict[str, int], list[str]]:
    """Each label's vehicle number, and a note on each label that the fleet does not have.

    Identical vehicles may be called anything. In a mixed fleet a strange label gets a number
    beyond the fleet, which the checker reports and a new search drops.
    """
    roster, mixed = Roster(instance), len(instance.fleet) > 1
    numbers = {label: vehicle_number(instance, roster, label) for label in labels}
    taken = set(numbers.values())
    free = (n for n in itertools.count(roster.size + 1 if mixed else 1) if n not in taken)
    notes = []
    for label, number in numbers.items():
        if not number:
            numbers[label] = number = next(free)
            fate = "is not in the fleet, and is listed" if mixed else "was read"
            notes.append(f"Vehicle {label!r} {fate} as vehicle {roster.label(number)}.")
    return numbers, notes


def vehicle_number(instance: Instance, roster: Roster, label: str) -> int:
    """0 for no vehicle. Letter case counts only where it tells vehicles apart."""
    names = (kind.name for kind in instance.fleet)
    recased = (n + label[len(n) :] for n in names if label.casefold().startswith(n.casefold()))
    for spelling in itertools.chain([label], recased):
        if number := roster.number_of(spelling):
            return number
    whole = re.fullmatch(r"(\d{1,15})([.,]0+)?", label)  # a column with blanks may become 1.0
    return int(whole[1]) if whole else 0


def id_restorer(instance: Instance, written: Iterable[str]) -> Callable[[str], str]:
    """Undo what a spreadsheet or a typist does to an id, such as 007 to 7, if it is certain."""
    ids, cells = set(instance.ids), set(written)
    absent: dict[object, list[str]] = {}
    if not cells <= ids:
        for name in ids - cells:
            absent.setdefault(_loosely(name), []).append(name)

    def restore(cell: str) -> str:
        matches = [] if cell in ids else absent.get(_loosely(cell), [])
        return matches[0] if len(matches) == 1 else cell

    return restore


def _loosely(name: str) -> object:
    name = tidy(name)
    return Decimal(name.replace(",", ".")) if _NUMERAL.fullmatch(name) else name.casefold()
