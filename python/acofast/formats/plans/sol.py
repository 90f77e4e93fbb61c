"""CVRPLIB's and SINTEF's plans: `Route #k` is vehicle k, and lists node numbers.

Depots count from 0, and one within a route is a reload.
"""

import re

from acofast.formats.numerals import Line, content_lines
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan

_ROUTE = re.compile(r"route\s*+#?\s*+(\d{1,15})\s*+:(.*)", re.I | re.A)
_STOP = re.compile(r"-?\d{1,15}", re.A)
# Such as "Cost 827.3", "Time: 5 s" or "Routes : 10".
_REMARK = re.compile(r"(?!route(?![a-z]))[^\W\d]", re.I)
# Other programs count lines, so unused vehicles get one; this keeps a huge fleet's file small.
_MOST_TRAILING_EMPTY_ROUTES = 1_000
_MOST_LINES = 10_000_000


def parse(text: str, source: str) -> dict[int, list[int]]:
    """Routes by vehicle number, empty ones included. A stated cost is not trusted, so not read."""
    routes: dict[int, list[int]] = {}
    has_cost = False
    for number, line in _below_credits(list(content_lines(text))):
        place = f"{source}, line {number}"
        if match := _ROUTE.fullmatch(line):
            if (vehicle := int(match[1])) in routes:
                raise InputError(f"{place}: a second route #{vehicle}. Give each its own number.")
            routes[vehicle] = _stops(match[2], place)
        elif _REMARK.match(line) and not re.search(r"(?i)route\s*+#", line):
            has_cost |= line.lower().startswith("cost")
        else:
            raise InputError(f"{place}: cannot read {line[:40]!r}. Write: Route #1: 5 3 7")
    if not routes and not has_cost:
        raise InputError(f"{source} holds no plan. It needs lines such as: Route #1: 5 3 7")
    shift = int(0 in routes)  # some programs count routes from 0
    return {vehicle + shift: stops for vehicle, stops in routes.items()}


def _below_credits(lines: list[Line]) -> list[Line]:
    """SINTEF's files open with free text, down to the word Solution."""
    for index, (_, line) in enumerate(lines):
        if _ROUTE.fullmatch(line):
            break
        if line.rstrip(" \t:").lower() == "solution":
            return lines[index + 1 :]
    return lines


def _stops(text: str, place: str) -> list[int]:
    words = text.split()
    for word in words:
        if not _STOP.fullmatch(word):
            raise InputError(
                f"{place}: {word[:40]!r} is not a customer's number. "
                "List whole numbers with spaces between them."
            )
    return [int(word) for word in words]


def dump(instance: Instance, plan: Plan) -> str:
    """Where vehicles differ, line k is vehicle k, so unused ones get an empty line."""
    if instance.errands:
        raise InputError(
            "a .sol file cannot hold failed stops, positions or breakdowns. "
            "Write .json, .csv or .xlsx."
        )
    routes = [list(route) for route in plan.routes]
    if len(instance.fleet) > 1 or instance.states("fixed_vehicle") or plan.now is not None:
        numbered = {route.number: list(route) for route in plan.routes}
        last = max(numbered, default=0)
        if last > _MOST_LINES:
            raise InputError(
                f"a .sol file has a line for each vehicle, and this plan uses vehicle {last:,}. "
                "Lower the fleet's counts, or write .json or .csv."
            )
        size = min(sum(instance.vehicle_counts), last + _MOST_TRAILING_EMPTY_ROUTES)
        routes = [numbered.get(number, []) for number in range(1, size + 1)]
    lines = [" ".join([f"Route #{k}:", *map(str, stops)]) for k, stops in enumerate(routes, 1)]
    cost = f"{plan.cost:.6f}".rstrip("0").rstrip(".")
    return "\n".join([*lines, f"Cost {cost}"]) + "\n"
