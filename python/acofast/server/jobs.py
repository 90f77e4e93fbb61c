"""What each route makes of a body. Making a job refuses what is wrong; calling it solves."""

import dataclasses
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from acofast.api import vroom
from acofast.api.options import SETTINGS, SolveOptions
from acofast.api.solving import solve
from acofast.formats import instance_json
from acofast.formats.plans import json_reader, plan_json
from acofast.formats.vroom import options, parser
from acofast.formats.vroom.fields import shown
from acofast.formats.vroom.request import Json
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance
from acofast.roads import Roads, planning
from acofast.server.screening import count, read_object, require_at_most, require_in_time
from acofast.server.settings import Limits

_JSON_TYPES = {str: "string", float: "number", int: "integer"}
# The options of `solve` that a body may set, with their types in JSON Schema.
SOLVE_OPTIONS = {
    **{name: (_JSON_TYPES[kind],) for name, kind in SETTINGS.items()},
    "now": ("number", "string"),
    **dict.fromkeys(("late", "positions", "actuals"), ("object",)),
    **dict.fromkeys(("broken", "pinned"), ("array",)),
    "stock": ("boolean",),
    "retry_after": ("number",),
    "params": ("object",),
    # Never text, which `solve` would take for the name of a file.
    "initial": ("object", "array"),
}
_TYPES: dict[str, list[type]] = {"string": [str], "number": [int, float], "integer": [int]}
_TYPES |= {"object": [dict], "array": [list], "boolean": [bool]}


class Resources(NamedTuple):
    """What a worker lends a job."""

    threads: int
    roads: Roads | None
    stop: Callable[[], bool]


class VroomJob:
    def __init__(self, body: bytes, limits: Limits) -> None:
        started = time.perf_counter()
        content = read_object(body, limits)
        tasks = count(content, "jobs") + 2 * count(content, "shipments")
        require_at_most("locations", tasks, limits.tasks)
        require_at_most("vehicles", count(content, "vehicles"), limits.vehicles)
        self.options, warnings = options.from_letters(content.get("options"), "options.")
        require_in_time("options.l", self.options.seconds, limits)
        request = parser.parse(content)
        self.request = dataclasses.replace(request, warnings=(*request.warnings, *warnings))
        self.most_seconds = limits.seconds
        self.reading = time.perf_counter() - started

    def __call__(self, resources: Resources) -> Json:
        return vroom.answer(
            self.request,
            dataclasses.replace(self.options, threads=min(self.options.threads, resources.threads)),
            resources.roads,
            warn=lambda line: print(line, file=sys.stderr),
            started=time.perf_counter() - self.reading,
            stop=resources.stop,
            longest=self.most_seconds,
        )


class SolveJob:
    def __init__(self, body: bytes, limits: Limits) -> None:
        content = read_object(body, limits)
        if not isinstance(content.get("instance"), dict):
            raise InputError(
                'Give {"instance": ..., "options": ...}, with an instance in JSON as an object.'
            )
        for key in sorted(content.keys() - {"instance", "options"}):
            raise unknown("key", key[:40], ("instance", "options"))
        record = content["instance"]
        require_at_most("customers", count(record, "customers"), limits.tasks)
        require_at_most("depots", count(record, "depots"), 2 * limits.vehicles)
        require_at_most("vehicle types", count(record, "fleet"), limits.vehicles)
        self.keywords = _solve_keywords(content.get("options"))
        require_in_time("options.time_limit", self.keywords.get("time_limit"), limits)
        self.options = SolveOptions.among(self.keywords)
        # Where its matrices came from is only a label, but it is the name of a file or a host.
        record.pop("roads", None)
        self.instance = instance_json.from_record(record, "instance")
        self.most_seconds = limits.seconds

    def __call__(self, resources: Resources) -> Json:
        instance = self.instance
        if isinstance(start := self.keywords.get("initial"), dict):
            self.keywords["initial"] = json_reader.parse(start, "initial", instance)
        if resources.roads and _wants_roads(instance):
            instance = planning.on_roads(resources.roads, instance, 1)
        limits = self.options.limits_for(instance)
        granted = dataclasses.replace(
            self.options,
            threads=min(self.options.threads or resources.threads, resources.threads),
            time_limit=min(limits.seconds or self.most_seconds, self.most_seconds),
            generations=limits.generations,
        )
        result = solve(
            instance, **self.keywords | vars(granted), callback=lambda _: resources.stop()
        )
        return plan_json.to_record(result.instance, result.plan, result)


JOBS: dict[str, type[VroomJob | SolveJob]] = {"vroom": VroomJob, "solve": SolveJob}


def _solve_keywords(given: object) -> dict[str, Any]:
    if not isinstance(given, dict | None):
        raise InputError(f'options is {shown(given)}. Give an object, as {{"time_limit": 5}}.')
    stated = {key: value for key, value in (given or {}).items() if value is not None}
    for key, value in stated.items():
        if key not in SOLVE_OPTIONS:
            raise unknown("option", key[:40], SOLVE_OPTIONS)
        kinds = SOLVE_OPTIONS[key]
        endless = type(value) is int and abs(value) >= 2**64
        if endless or not any(type(value) in _TYPES[kind] for kind in kinds):
            raise InputError(f"options.{key} is {shown(value)}. Give a JSON {' or '.join(kinds)}.")
    return stated


def _wants_roads(instance: Instance) -> bool:
    return instance.geographic and instance.distances is None and instance.durations is None
