"""Every field of an order, a vehicle, a shipment and a break, declared once.

Validation, the JSON form, sheet columns and refusals follow from these tables.
"""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from math import inf
from typing import Any

from acofast.model import limits
from acofast.model.frozen import Frozen
from acofast.model.validation import AMOUNT, CLOSING, FACTOR, LIMIT, OPENING, Span


class Kind(StrEnum):
    """What a field holds. It settles how a value is vetted, stored and converted."""

    TIME = auto()  # a moment
    SPAN = auto()  # a length of time
    LENGTH = auto()
    METRES = auto()  # a vehicle's size, whatever unit distances have
    TONNES = auto()  # a vehicle's weight, whatever unit loads have
    LOAD = auto()  # a number for each load dimension
    MONEY = auto()
    MONEY_PER_LENGTH = auto()
    MONEY_PER_TIME = auto()
    FACTOR = auto()
    COUNT = auto()  # a whole number
    FLAG = auto()
    TEXT = auto()
    NAMES = auto()  # a set of texts
    TEXTS_BY_HEADING = auto()
    SPANS_BY_TYPE = auto()
    WINDOWS = auto()  # pairs of moments
    CUSTOMER = auto()
    DEPOT = auto()
    DEPOTS = auto()
    BREAKS = auto()


class Feature(StrEnum):
    """Each value is how a refusal names the feature."""

    MATRIX = "a distance matrix"
    DRIVING_TIMES = "driving times that differ from distances"
    GEOGRAPHIC = "latitude and longitude"
    DETOUR = "a detour factor"
    DEPOTS = "several depots"
    LOADS = "several load dimensions"
    TYPES = "a mixed fleet (several vehicle types)"
    PRIZES = "optional orders with prizes"
    ZERO_PRIZES = "a prize of 0"
    SKILLS = "skills"
    FIXED_COSTS = "fixed costs"
    DISTANCE_COSTS = "a cost per distance"
    OPEN_ROUTES = "open routes (no return to the depot)"
    END_DEPOTS = "routes that end away from their start"
    SHIFTS = "shifts"
    MAX_DURATION = "a limit on route duration"
    MAX_DISTANCE = "a limit on route distance"
    MAX_STOPS = "a limit on stops per route"
    RETURNS = "returns (pickups that go to the depot)"
    SHIPMENTS = "shipments"
    MAX_RIDE = "a longest ride"
    RELOADS = "reloads"
    RELOAD_TIMES = "a reload time"
    RELEASES = "release times"
    WINDOWS = "several windows for an order"
    SOFT_WINDOWS = "soft deadlines"
    SETUP = "setup times"
    SERVICE_BY_TYPE = "service or setup times by vehicle type"
    PRIORITIES = "priorities"
    FIXED_VEHICLES = "orders fixed to a vehicle"
    UNLOCATED = "orders whose place is unknown"
    BREAKS = "breaks"
    RESTS = "breaks after so much driving"
    MAX_DRIVING = "a limit on driving time"
    TIME_COSTS = "costs for time"
    PROFILES = "travel profiles"
    SPEED_FACTORS = "speed factors"
    START_ANYWHERE = "routes that start at their first stop"
    BEGUN = "a day that has begun"


@dataclass(frozen=True)
class Field:
    """One name that serves as argument, attribute, JSON key and column.

    `limits` bound its numbers. Any value but the `default` brings in its `feature`, and needs at
    least the stored `format`. A `descriptive` field bears on no plan by itself. Only a field that
    is `at_depots` applies to them too.
    """

    name: str
    kind: Kind
    default: Any
    limits: Span = AMOUNT
    feature: Feature | None = None
    format: int = 1
    at_depots: bool = False
    descriptive: bool = False


_PRIZE = replace(AMOUNT, mend=f"{AMOUNT.mend}, or inf for a required order", also=inf)
_LATE_COST = replace(AMOUNT, mend=f"{AMOUNT.mend}, or inf for a hard deadline", also=inf)
_STINT = Span(1e-9, inf, "Give a time above 0, or inf for no limit")
_COUNT = Span.whole(1, limits.MOST_VEHICLES)
_DEPOT = Span.whole(0, limits.MOST_DEPOTS - 1)


def _table(*by_format: list[Field]) -> Frozen[str, Field]:
    """The first list is what format 1 holds, and each further one what the next format adds."""
    numbered = enumerate(by_format, 1)
    return Frozen({f.name: replace(f, format=n) for n, fields in numbered for f in fields})


# `Instance` holds each of these with an entry for every node.
ORDER_FIELDS = _table(
    [
        Field("demand", Kind.LOAD, 0.0),
        Field("ready", Kind.TIME, 0.0, OPENING, at_depots=True),
        Field("due", Kind.TIME, inf, CLOSING, at_depots=True),
        Field("service", Kind.SPAN, 0.0),
        Field("prize", Kind.MONEY, inf, _PRIZE, Feature.PRIZES),
        Field("skills", Kind.NAMES, frozenset(), feature=Feature.SKILLS),
    ],
    [
        Field("pickup", Kind.LOAD, 0.0, feature=Feature.RETURNS),
        Field("release", Kind.TIME, -inf, OPENING, Feature.RELEASES),
        Field("windows", Kind.WINDOWS, (), feature=Feature.WINDOWS),
        Field("late_cost", Kind.MONEY_PER_TIME, inf, _LATE_COST, Feature.SOFT_WINDOWS),
        Field("max_late", Kind.SPAN, inf, LIMIT),
        Field("setup", Kind.SPAN, 0.0, feature=Feature.SETUP),
        Field("place", Kind.COUNT, None, Span.whole(0, 10**15), at_depots=True),
        Field("priority", Kind.COUNT, 0, Span.whole(0, 10**6), Feature.PRIORITIES),
        Field("fixed_vehicle", Kind.TEXT, "", feature=Feature.FIXED_VEHICLES),
        Field("service_by_type", Kind.SPANS_BY_TYPE, Frozen(), feature=Feature.SERVICE_BY_TYPE),
        Field("setup_by_type", Kind.SPANS_BY_TYPE, Frozen(), feature=Feature.SERVICE_BY_TYPE),
    ],
    [Field("unlocated", Kind.TEXT, "", feature=Feature.UNLOCATED)],
)

VEHICLE_FIELDS = _table(
    [
        Field("name", Kind.TEXT, ""),
        Field("count", Kind.COUNT, None, _COUNT),
        Field("capacity", Kind.LOAD, inf, LIMIT),
        Field("fixed_cost", Kind.MONEY, 0.0, feature=Feature.FIXED_COSTS),
        Field("distance_cost", Kind.MONEY_PER_LENGTH, 1.0, feature=Feature.DISTANCE_COSTS),
        Field("start", Kind.DEPOT, 0, _DEPOT),
        Field("end", Kind.DEPOT, None, _DEPOT),
        Field("returns", Kind.FLAG, True, feature=Feature.OPEN_ROUTES),
        Field("shift_start", Kind.TIME, -inf, OPENING),
        Field("shift_end", Kind.TIME, inf, CLOSING),
        Field("max_duration", Kind.SPAN, inf, LIMIT, Feature.MAX_DURATION),
        Field("max_distance", Kind.LENGTH, inf, LIMIT, Feature.MAX_DISTANCE),
        Field("max_stops", Kind.COUNT, None, _COUNT),
        Field("skills", Kind.NAMES, frozenset()),
        Field("category", Kind.TEXT, "", descriptive=True),
        Field("extras", Kind.TEXTS_BY_HEADING, Frozen(), descriptive=True),
        Field("height", Kind.METRES, 0.0, descriptive=True),
        Field("width", Kind.METRES, 0.0, descriptive=True),
        Field("length", Kind.METRES, 0.0, descriptive=True),
        Field("gross_weight", Kind.TONNES, 0.0, descriptive=True),
    ],
    [
        Field("starts_anywhere", Kind.FLAG, False, feature=Feature.START_ANYWHERE),
        Field("reloads", Kind.COUNT, 0, Span.whole(0, limits.ANY_RELOADS), Feature.RELOADS),
        Field("reload_time", Kind.SPAN, 0.0, feature=Feature.RELOAD_TIMES),
        Field("reload_at", Kind.DEPOTS, None, _DEPOT),
        Field("breaks", Kind.BREAKS, (), feature=Feature.BREAKS),
        Field("break_after", Kind.SPAN, inf, _STINT, Feature.RESTS),
        Field("break_length", Kind.SPAN, 0.0),
        Field("max_driving", Kind.SPAN, inf, LIMIT, Feature.MAX_DRIVING),
        Field("duration_cost", Kind.MONEY_PER_TIME, 0.0, feature=Feature.TIME_COSTS),
        Field("driving_cost", Kind.MONEY_PER_TIME, 0.0, feature=Feature.TIME_COSTS),
        Field("service_cost", Kind.MONEY_PER_TIME, 0.0, feature=Feature.TIME_COSTS),
        Field("profile", Kind.TEXT, "", feature=Feature.PROFILES),
        Field("speed_factor", Kind.FACTOR, 1.0, FACTOR, Feature.SPEED_FACTORS),
    ],
)

SHIPMENT_FIELDS = _table(
    [],
    [
        Field("pickup", Kind.CUSTOMER, None),
        Field("delivery", Kind.CUSTOMER, None),
        Field("load", Kind.LOAD, 0.0),
        Field("max_ride", Kind.SPAN, inf, LIMIT, Feature.MAX_RIDE),
        Field("id", Kind.TEXT, ""),
    ],
)

BREAK_FIELDS = _table(
    [],
    [
        Field("length", Kind.SPAN, 0.0),
        Field("windows", Kind.WINDOWS, ()),
        Field("max_load", Kind.LOAD, None, LIMIT),
        Field("skippable", Kind.FLAG, False),
        Field("id", Kind.TEXT, ""),
    ],
)
