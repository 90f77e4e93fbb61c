"""The stops that a day gains when it goes wrong. An errand's id says all about it."""

import re
from typing import NamedTuple

FAILED, FETCH, FETCH_RETURN = "failed", "fetch", "fetch return"
POSITION, BROKEN_DOWN, UNDELIVERED = "position", "broken down", "undelivered"

_NUMBER = r"-?\d{1,20}(?:\.\d{1,20})?(?:e[+-]\d{1,3})?"
_ID = re.compile(
    rf"(?P<subject>.{{1,999}}?) \((?P<kind>{FAILED}|{FETCH_RETURN}|{FETCH}|{POSITION}|{BROKEN_DOWN}"
    rf"|{UNDELIVERED})(?: (?P<number>\d{{1,6}}))?"
    rf"(?: at (?P<x>{_NUMBER}), (?P<y>{_NUMBER})| from (?P<source>.{{1,999}}))?\)",
    re.S | re.A,
)
Point = tuple[float, float]


class Errand(NamedTuple):
    """A failed visit to an order, a fetch of its goods from a `source`, or a vehicle's position.

    The `subject` is the order's id or the vehicle's label, and `number` counts from 1 where it has
    several of a kind. A position without a `point` is at the place of the stop before it.
    """

    kind: str
    subject: str
    number: int = 1
    source: str = ""
    point: Point | None = None

    @classmethod
    def named(cls, id: str) -> "Errand | None":
        if not (match := id.endswith(")") and _ID.fullmatch(id)):
            return None
        point = (float(match["x"]), float(match["y"])) if match["x"] else None
        number = int(match["number"] or 1)
        return cls(match["kind"], match["subject"], number, match["source"] or "", point)

    @property
    def id(self) -> str:
        number = f" {self.number}" * (self.number > 1)
        place = " at {:.15g}, {:.15g}".format(*self.point) if self.point else ""
        source = self.source and f" from {self.source}"
        return f"{self.subject} ({self.kind}{number}{place}{source})"

    @property
    def is_position(self) -> bool:
        """Whether it only marks where a vehicle was, and so is no stop with work to do."""
        return self.kind in (POSITION, BROKEN_DOWN)
