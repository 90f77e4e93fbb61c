"""What a driver is told, on the page and in the workbook alike."""

import datetime as dt
import math
import re
from typing import NamedTuple
from urllib.parse import urlencode

from acofast.formats.plans.timetable import (
    BREAK,
    END,
    RELOAD,
    REST,
    START,
    UNDELIVERED,
    Row,
    Timetable,
    figure,
)
from acofast.model.clock import MONTHS
from acofast.model.instance import Instance
from acofast.model.plan import Route
from acofast.report import wording
from acofast.report.contacts import ADDRESS, NAME, NOTE, PHONE, role_of

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_DIRECTIONS = "https://www.google.com/maps/dir/?"
_UNIT = re.compile(r"[(\[]([^()\[\]]+)[)\]]$")


class Details(NamedTuple):
    """A place's own columns, by what a driver wants them for. `others` have their headings."""

    name: str
    address: str
    phones: list[str]
    notes: list[str]
    others: list[tuple[str, str]]


class Handout:
    """`common` are the columns that read the same for every order, and so are said once."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.timetable = instance, Timetable(instance)
        self._roles = {heading: role_of(heading) for heading in instance.extras}
        orders = range(instance.depots, len(instance.ids) - len(instance.errands))
        self.common = {
            heading: cells[orders[0]]
            for heading, cells in instance.extras.items()
            if len(orders) > 2 and not self._roles[heading] and cells[orders[0]]
            if cells[orders.start : orders.stop].count(cells[orders[0]]) == len(orders)
        }
        self._forms = _amount_forms(instance)

    def date(self, route: Route) -> str:
        """Empty if the input names none."""
        clock = self.instance.clock
        try:
            if clock.kind == "datetime":
                day = dt.datetime.fromisoformat(clock.origin or "")
                day += dt.timedelta(minutes=route.departure)
            else:
                day = dt.datetime.fromisoformat(self.instance.date or "")
        except (ValueError, OverflowError):
            return self.instance.date or ""
        return f"{_WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1]} {day.year}"

    def crew(self, route: Route) -> list[tuple[str, str]]:
        """The fleet sheet's own columns, such as the driver and the registration."""
        extras = self.instance.fleet[route.vehicle_type].extras
        return [(heading, text) for heading, text in extras.items() if text]

    def details(self, node: int) -> Details:
        cells: dict[str, list[str]] = {NAME: [], ADDRESS: [], PHONE: [], NOTE: []}
        others = []
        for heading, column in self.instance.extras.items():
            if not (text := column[node]) or text == self.common.get(heading):
                continue
            if role := self._roles[heading]:
                cells[role].append(text)
            else:
                others.append((heading, text))
        name, address = ", ".join(cells[NAME]), ", ".join(cells[ADDRESS])
        return Details(name, address, cells[PHONE], cells[NOTE], others)

    def directions(self, node: int) -> str:
        """A link that opens a phone's map; empty if the place is nowhere on earth."""
        coords = self.instance.coords
        if self.instance.geographic and coords is not None and self.instance.located[node]:
            goal = ",".join(f"{degrees:.6f}" for degrees in coords[node].tolist())
        else:
            goal = self.details(node).address[:150]
        return goal and _DIRECTIONS + urlencode({"api": 1, "destination": goal}, errors="replace")

    def tasks(self, row: Row) -> list[str]:
        """What is to be done there, a line each."""
        instance, goods, span = self.instance, row.goods, self.instance.clock.format_span
        if row.kind in (BREAK, REST):
            title = row.name or ("Break" if row.kind == BREAK else "Rest from driving")
            length = span((row.departure or 0) - (row.start or 0))
            leg = [f"After {span(row.driven)} of this leg"] if row.driven else []
            return [f"{title}, {length}", *leg]
        if row.kind == UNDELIVERED:
            return [
                f"Not delivered on trip {row.trip}" if row.trip > 1 else "Not delivered",
                "Keep its goods on board",
            ]
        off, on = self.amounts(goods.delivered), self.amounts(goods.collected)
        if row.kind in (START, RELOAD, END):
            trip = f"Trip {row.trip}" * (row.kind == RELOAD)
            return list(filter(None, [off and f"Unload {off}", on and f"Load {on}", trip]))
        lines = [off and f"Deliver {off}", on and f"Collect {on}"]
        if shipment := wording.shipment(instance, row):
            lines.append(f"Shipment {shipment}")
        if row.node is not None and (skills := instance.skills[row.node]):
            lines.append(f"Needs {', '.join(sorted(skills))}")
        return list(filter(None, [*lines, f"Setup {span(row.setup)}" * bool(row.setup)]))

    def aboard(self, row: Row, joint: str = ", ") -> str:
        return self.amounts(row.load, joint) or "empty" * (
            self.timetable.carries and bool(row.load)
        )

    def amounts(self, load: tuple[float, ...], joint: str = ", ") -> str:
        """Such as "100 kg, 0.45 m3". Empty for nothing."""
        pairs = zip(self._forms, load, strict=False)
        return joint.join(
            f"{a}{figure(v)}{b}" for (a, b), v in pairs if not math.isclose(v, 0, abs_tol=1e-9)
        )


def _amount_forms(instance: Instance) -> list[tuple[str, str]]:
    """What stands before and after each load's figure: its unit if unique, or its name."""
    names = [wording.load_name(instance, k) for k in range(len(instance.load_names))]
    units = [match[1] if (match := _UNIT.search(name)) else "" for name in names]
    return [
        ("", f" {unit}")
        if unit and units.count(unit) == 1
        else (f"{name} " * (names != ["load"]), "")
        for name, unit in zip(names, units, strict=True)
    ]
