"""An address as a sheet gives it, and what was found for it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Quality = Literal["exact", "interpolated", "street only", "ambiguous", "not found"]
# Latitude and longitude.
Point = tuple[float, float]

MOST_CANDIDATES = 5
_LONGEST_SHOWN = 120


@dataclass(frozen=True)
class Address:
    """Its whole `text`, or its parts, or some of each."""

    text: str = ""
    street: str = ""
    number: str = ""
    postcode: str = ""
    city: str = ""
    country: str = ""

    def __str__(self) -> str:
        """On one line."""
        door = f"{self.street or self.text} {self.number}"
        parts = self.text * bool(self.street), door, f"{self.postcode} {self.city}", self.country
        lines = (" ".join(line.split()) for part in parts for line in part.splitlines())
        return ", ".join(filter(None, lines))


class Candidate(NamedTuple):
    """A place that an address may mean."""

    label: str
    point: Point

    def __str__(self) -> str:
        return f"{_shown(self.label)} ({self.point[0]:.5f}, {self.point[1]:.5f})"


@dataclass(frozen=True)
class Match:
    """An address that is ambiguous or not found has no `point`, and may have `candidates`.

    `label` names the place that was taken, and `doubt` says why the match is not exact.
    `respelt` tells that the street or the town was found only by changing a letter.
    """

    address: Address
    quality: Quality
    point: Point | None = None
    label: str = ""
    candidates: tuple[Candidate, ...] = ()
    doubt: str = ""
    respelt: bool = False

    def describe(self) -> str:
        """A sentence for a warning, or for the reason why an order is unserved."""
        taken = str(Candidate(self.label, self.point)) if self.point else ""
        verdict = {
            "exact": f"is {taken}",
            "interpolated": f"is interpolated, at {taken}",
            "street only": f"matches a street only, and is put at {taken}",
            "ambiguous": "is ambiguous",
            "not found": "was not found",
        }[self.quality]
        doubt = self.doubt and f", as {self.doubt}"
        others = " or ".join(map(str, self.candidates))
        offer = others and f" It may be {others}."
        return f"'{_shown(str(self.address))}' {verdict}{doubt}.{offer}"


def _shown(text: str) -> str:
    line = "".join(char if char.isprintable() else " " for char in text[:_LONGEST_SHOWN])
    return line + "..." * (len(text) > _LONGEST_SHOWN)
