"""From addresses to coordinates: in the planner's address book, an extract or a geocoder."""

from acofast.addresses.locating import locate
from acofast.addresses.match import Address, Candidate, Match, Quality

__all__ = ["Address", "Candidate", "Match", "Quality", "locate"]
