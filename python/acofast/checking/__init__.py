"""Judges a plan from the instance alone, with no code shared with the search.

`tour` follows one route, `timetable` finds its times, `rules` lists what it breaks, and `reasons`
explains the orders left out. `verdict` puts them together.
"""

from acofast.checking.given import Routes
from acofast.checking.reasons import Proposer
from acofast.checking.replanning import begun_by
from acofast.checking.starting import starting_routes
from acofast.checking.verdict import DEPARTURES, check, validate_wishes

__all__ = [
    "DEPARTURES",
    "Proposer",
    "Routes",
    "begun_by",
    "check",
    "starting_routes",
    "validate_wishes",
]
