"""Every key of a request, declared once for the parser and for the service's OpenAPI page."""

import difflib
import json
import math
from typing import Any, NamedTuple

from acofast.formats.vroom import kinds
from acofast.formats.vroom.kinds import SECONDS, TEXT, WHOLE, WHOLES, Kind, part, parts
from acofast.formats.vroom.request import Json
from acofast.model.errors import InputError

REQUIRED: Any = object()
_MOST_WARNINGS = 20


class Field(NamedTuple):
    kind: Kind
    meaning: str
    default: Any = None


_NAMED = {
    "id": Field(kinds.ID, "Echoed in the answer", REQUIRED),
    "description": Field(TEXT, "Echoed in the answer", ""),
}
_TIMED = _NAMED | {
    "service": Field(SECONDS, "Seconds that it takes", 0),
    "time_windows": Field(kinds.WINDOWS, "When it may begin. They must not touch or overlap"),
}
_STOP = _TIMED | {
    "location": Field(kinds.LOCATION, "Longitude and latitude. Needed where there are no matrices"),
    "location_index": Field(WHOLE, "Its row in the matrices. Needed where there are any"),
    "setup": Field(SECONDS, "Seconds before service, unless the last stop was at this place", 0),
    "service_per_type": Field(kinds.PER_TYPE, "Replaces service, by the vehicle's type", {}),
    "setup_per_type": Field(kinds.PER_TYPE, "Replaces setup, by the vehicle's type", {}),
}
_ORDER = {
    "skills": Field(WHOLES, "The vehicle needs all of them", []),
    "priority": Field(kinds.whole(100), "A point outranks any number of tasks and any cost", 0),
}
TABLES: dict[str, dict[str, Field]] = {
    "request": {
        "vehicles": Field(parts("vehicle"), "At least one", REQUIRED),
        "jobs": Field(parts("job"), "Tasks at one place", []),
        "shipments": Field(parts("shipment"), "Pairs of tasks: a pickup, then its delivery", []),
        "matrices": Field(kinds.PROFILES, "By profile"),
        "matrix": Field(kinds.MATRIX, "The older form of matrices.car.durations"),
        "options": Field(kinds.ANY_OPTIONS, "Read by the service only"),
    },
    "job": _STOP
    | _ORDER
    | {
        "delivery": Field(WHOLES, "On board from the start; comes off here"),
        "pickup": Field(WHOLES, "Goes on here, and stays to the end"),
        "amount": Field(WHOLES, "The older name of delivery"),
    },
    "shipment": _ORDER
    | {
        "pickup": Field(part("shipment_end"), "Where it goes on", REQUIRED),
        "delivery": Field(part("shipment_end"), "Where it comes off", REQUIRED),
        "amount": Field(WHOLES, "What is carried"),
    },
    "shipment_end": _STOP,
    "vehicle": _NAMED
    | {
        "start": Field(kinds.LOCATION, "Without a start, the route begins at its first task"),
        "start_index": Field(WHOLE, "The start's row in the matrices"),
        "end": Field(kinds.LOCATION, "Without an end, the route finishes at its last task"),
        "end_index": Field(WHOLE, "The end's row in the matrices"),
        "profile": Field(TEXT, "Selects its matrices or roads", "car"),
        "type": Field(TEXT, "A key into service_per_type and setup_per_type", ""),
        "capacity": Field(WHOLES, "All capacities and amounts have one length", []),
        "skills": Field(WHOLES, "What it can do", []),
        "time_window": Field(kinds.WINDOW, "It leaves no earlier, and is back no later"),
        "speed_factor": Field(kinds.SPEED_FACTOR, "Divides its driving times", 1),
        "max_tasks": Field(WHOLE, "A shipment is two tasks", math.inf),
        "max_travel_time": Field(WHOLE, "Seconds of driving", math.inf),
        "max_distance": Field(WHOLE, "Metres", math.inf),
        "costs": Field(part("costs"), "What it costs if used", {}),
        "breaks": Field(parts("break"), "A vehicle that is used takes them all", []),
        "steps": Field(parts("step"), "A route to start from, or in plan mode the route", []),
    },
    "costs": {
        "fixed": Field(WHOLE, "For being used", 0),
        "per_hour": Field(WHOLE, "Of driving", 3600),
        "per_km": Field(WHOLE, "Driven", 0),
        "per_task_hour": Field(WHOLE, "Of setup and service", 0),
    },
    "break": _TIMED | {"max_load": Field(WHOLES, "The most that may be on board during it")},
    "step": {
        "type": Field(
            kinds.one_of("start", "job", "pickup", "delivery", "break", "end"),
            "Start and end may be left out",
            REQUIRED,
        ),
        "id": Field(kinds.ID, "Of the task or break"),
        "service_at": Field(WHOLE, "In plan mode, it begins exactly then"),
        "service_after": Field(WHOLE, "In plan mode, it begins no earlier", 0),
        "service_before": Field(WHOLE, "In plan mode, it begins no later", math.inf),
    },
    "matrices": {
        "durations": Field(kinds.MATRIX, "Seconds, from the row's place to the column's"),
        "distances": Field(kinds.MATRIX, "Metres"),
        "costs": Field(kinds.MATRIX, "Replace per_hour and per_km"),
    },
}


class Fields:
    """Reads objects by their tables, and remembers where keys stood that no table has."""

    def __init__(self) -> None:
        self._unknown: dict[tuple[str, str], list[str]] = {}

    def read(self, given: object, table: str, where: str) -> Json:
        """Every key of the table, with its default where none is given."""
        if type(given) is not dict:
            raise InputError(f"Invalid {table}. {where} is {shown(given)}. Give an object.")
        fields = TABLES[table]
        for key in given:
            if key not in fields and ((table, key) in self._unknown or not self._is_full()):
                self._unknown.setdefault((table, key), []).append(where)
        for key, (kind, _, default) in fields.items():
            if not (kind.fits(given[key]) if key in given else default is not REQUIRED):
                found = shown(given[key]) if key in given else "missing"
                raise InputError(
                    f"{kind.complaint.format(key)} In {where}, {key} is {found}. "
                    f"Give {kind.wanted}."
                )
        return {key: given.get(key, field.default) for key, field in fields.items()}

    def warnings(self) -> list[str]:
        lines = []
        for (table, key), (first, *others) in self._unknown.items():
            more = f" and {len(others):,} more" if others else ""
            nearest = difflib.get_close_matches(key[:40], TABLES[table], n=1, cutoff=0.75)
            lines.append(
                f"Warning: the unknown key {shown(key)} in {first}{more} "
                "is ignored." + (f' Did you mean "{nearest[0]}"?' if nearest else "")
            )
        return lines + ["Warning: further unknown keys are not listed."] * self._is_full()

    def _is_full(self) -> bool:
        return len(self._unknown) >= _MOST_WARNINGS


def shown(value: object) -> str:
    """The start of a value, as JSON."""
    text = ""
    for chunk in json.JSONEncoder().iterencode(value):
        if len(text := text + chunk) > 50:
            return text[:50] + "..."
    return text
