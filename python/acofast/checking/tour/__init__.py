"""Follows one vehicle's route: its legs and loads, then its times and costs."""

from acofast.checking.tour.constraints import driven_since_rest
from acofast.checking.tour.itinerary import Itinerary
from acofast.checking.tour.recording import route_of
from acofast.checking.tour.timed import Tour, by_part

__all__ = ["Itinerary", "Tour", "by_part", "driven_since_rest", "route_of"]
