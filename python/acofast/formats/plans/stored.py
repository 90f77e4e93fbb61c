"""A plan as a file states it, matched to an instance but not yet judged."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.model.roster import Roster
from acofast.sheets.cells import tidy

NEWEST_FORMAT = 3
_NUMERAL = re.compile(r"[+-]?\d{1,30}([.,]\d{1,30})?", re.A)


class Stated(NamedTuple):
    """A row of a route's timetable as a file has it, on the instance's clock. NaN is not stated.

    A break's `break_index` and `driven` are a `Pause`'s `index` and `driven`.
    """

    kind: str
    id: str = ""
    arrival: float = math.nan
    start: float = math.nan
    departure: float = math.nan
    break_index: int | None = None
    driven: float = math.nan


@dataclass(frozen=True, kw_only=True)
class StoredPlan:
    """Routes by vehicle number. A visit is a node number, or an id if text; a depot's is a reload.

    `notes` say what was assumed in reading the file. The rest is what it states, if it does.
    Only replanning needs its `times`, so they are read when called for.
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

    @property
    def terms(self) -> dict[str, Any]:
        """Those of `check`'s arguments that the file states."""
        stated = {"rounding": self.rounding, "margin": self.margin, "depart": self.depart}
        return {name: value for name, value in stated.items() if value is not None}


def terms_of(plan: Plan) -> dict[str, float | str]:
    """The terms under which its timetables were derived, where they are not the usual ones."""
    usual = {"margin": 0, "depart": "late", "now": None}
    return {name: getattr(plan, name) for name in usual if getattr(plan, name) != usual[name]}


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
