"""Plans as a sheet with a row per stop, which can be edited by hand and read back."""

import csv
import io
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence

from acofast.formats.plans import listing
from acofast.formats.plans.cells import exact_cell
from acofast.formats.plans.stored import StoredPlan, plan_format
from acofast.formats.plans.timetable import (
    BREAK,
    REPORTED,
    REST,
    STOP,
    UNDELIVERED,
    Load,
    Row,
    Timetable,
    figure,
    own_violations,
)
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.sheets.cells import as_text_cell
from acofast.sheets.table import parse_rows

_STATUS = {STOP: "served", BREAK: "break", REST: "break", UNDELIVERED: "on board"}
_BATCH = 2_000
# A row, and the cells that it cannot tell itself: its vehicle, its status, its costs.
Line = tuple[Row, dict[str, str]]


def dump(instance: Instance, plan: Plan) -> str:
    sheet, text = _Sheet(instance, plan), io.StringIO()
    writer, lines = csv.writer(text), sheet.lines()
    writer.writerow(map(as_text_cell, sheet.columns([])))
    while batch := list(itertools.islice(lines, _BATCH)):
        writer.writerows(zip(*map(_as_text, sheet.columns(batch).values()), strict=True))
    content = text.getvalue()
    # Without a byte-order mark, Excel reads UTF-8 as the local code page.
    return content if content.isascii() else f"\ufeff{content}"


def _as_text(column: list[str]) -> list[str]:
    risky = {cell: as_text_cell(cell) for cell in set(column) if not cell[:1].isalnum()}
    return list(map(risky.get, column, column))


class _Sheet:
    """It has only the columns that this day needs."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan, self.timetable = instance, plan, Timetable(instance)
        self.format, self.has_windows = plan_format(instance, plan), instance.states("windows")

    def lines(self) -> Iterator[Line]:
        """What is about a route as a whole stands in its first row."""
        plan = self.plan
        for route in plan.routes:
            first, *others = self.timetable.rows(route) + self.timetable.undelivered(route)
            cells = {"vehicle": route.vehicle}
            yield (
                first._replace(violations=tuple(own_violations(route))),
                cells | _costs(route.costs),
            )
            yield from ((row, cells) for row in others)
        for order in plan.unserved:
            lost = {} if order.required else {"prizes": self.instance.prize.item(order.node)}
            cells = {"status": "unserved" if order.required else "dropped", "reason": order.reason}
            yield self.timetable.unplanned(order.node), cells | _costs(lost)
        known = {order.id for order in plan.unserved}
        for change in plan.changes or ():
            if change.kind == "dropped" and change.id not in known:
                yield Row("", "", 0, (), name=change.id), {"status": "cancelled"}
        placed = {violation for route in plan.routes for violation in route.violations}
        for violation in plan.violations:
            if violation not in placed:
                yield Row("", "", 0, (), violations=(violation,)), {"status": "violation"}

    def columns(self, lines: Sequence[Line]) -> dict[str, list[str]]:
        rows = [row for row, _ in lines]
        first = {"vehicle": [cells.get("vehicle", "") for _, cells in lines]}
        first |= self._times(rows) | self._goods(rows) | self._windows(rows)
        for heading in _costs(self.plan.costs) if self.format > 1 else ():
            first[heading] = [cells.get(heading, "") for _, cells in lines]
        last = {
            "status": [c.get("status") or self._status(row) for row, c in lines],
            "reason": [c.get("reason", row.name * (row.kind == BREAK)) for row, c in lines],
        }
        last |= self._replanned(rows)
        if not self.plan.feasible:
            last["violations"] = [" ".join(row.violations) for row in rows]
        for name, value in (
            listing.terms(self.instance, self.plan) | {"format": str(self.format)}
        ).items():
            last[name] = [value] * len(rows)
        taken = {
            heading.lower() for heading in (*first, *last, *listing.TERMS, *REPORTED, "pinned")
        }
        for name, cells in self.instance.extras.items():
            heading = f"{name} (order)" if name.lower() in taken else name
            first[heading] = ["" if row.node is None else cells[row.node] for row in rows]
        return first | last

    def _status(self, row: Row) -> str:
        errand = self.instance.errands.get(-1 if row.node is None else row.node)
        return errand.kind if errand else _STATUS.get(row.kind, "depot")

    def _replanned(self, rows: list[Row]) -> dict[str, list[str]]:
        plan, moment, columns = self.plan, self.timetable.moment, {}
        if plan.changes is not None:
            words = {change.id: change.words for change in plan.changes}
            columns["change"] = [words.get(row.name, "") * (row.kind in (STOP, "")) for row in rows]
        if plan.pinned:
            columns["pinned"] = ["yes" * (row.id in plan.pinned) for row in rows]
        if plan.now is not None:
            columns["actual_arrival"] = [moment(row.actual_arrival) for row in rows]
            columns["actual_departure"] = [moment(row.actual_departure) for row in rows]
            columns["outcome"] = [row.outcome or "" for row in rows]
            columns["exact_times"] = [
                exact_cell(row) * any(t is not None for t in row.times) for row in rows
            ]
        return columns

    def _times(self, rows: list[Row]) -> dict[str, list[str]]:
        moment = self.timetable.moment
        columns = {
            "stop": [row.label for row in rows],
            "id": [row.id if row.kind else row.name for row in rows],
        }
        if self.timetable.reloads:
            columns["trip"] = [str(row.trip or "") for row in rows]
        columns |= {
            "arrival": [moment(row.arrival) for row in rows],
            "wait": ["" if None in (r.arrival, r.start) else _span(r.wait) for r in rows],
            "start": [moment(row.start) for row in rows],
            "departure": [moment(row.departure) for row in rows],
        }
        if self.timetable.allows_lateness:
            columns["late"] = [_span(r.late) if r.kind == STOP and r.trip else "" for r in rows]
        return columns

    def _goods(self, rows: list[Row]) -> dict[str, list[str]]:
        instance = self.instance
        demands = instance.demand[[row.node or 0 for row in rows]].tolist()
        columns = self._loads("load_left", [row.load for row in rows])
        columns |= self._loads(
            "demand", [d if r.kind == STOP else () for r, d in zip(rows, demands, strict=True)]
        )
        if self.timetable.collects or self.timetable.reloads:
            columns |= self._loads("delivered", [row.goods.delivered for row in rows])
            columns |= self._loads("collected", [row.goods.collected for row in rows])
        if instance.shipments:
            partners = (row.goods.partner for row in rows)
            columns["shipment"] = [row.goods.shipment for row in rows]
            columns["shipment_end"] = [row.goods.role for row in rows]
            columns["partner"] = ["" if node is None else instance.ids[node] for node in partners]
        return columns

    def _windows(self, rows: list[Row]) -> dict[str, list[str]]:
        moment, text = self.timetable.moment, self.timetable.windows_text
        columns = {
            "ready": [moment(row.windows[0][0]) if row.windows else "" for row in rows],
            "due": [moment(row.windows[-1][1]) if row.windows else "" for row in rows],
        }
        if self.has_windows:
            columns["windows"] = ["; ".join(text(row.windows)) for row in rows]
        return columns

    def _loads(self, name: str, loads: Sequence[Load]) -> dict[str, list[str]]:
        names = self.instance.load_names
        return {
            f"{name}_{own}" if len(names) > 1 else name: [figure(x[k]) if x else "" for x in loads]
            for k, own in enumerate(names)
        }


def _span(time: float) -> str:
    return figure(round(time, 2)) if time else "0"


def _costs(parts: Mapping[str, float]) -> dict[str, str]:
    return {f"cost_{name}": figure(round(value, 6)) for name, value in parts.items()}


def parse(data: bytes, source: str, instance: Instance, *, encoding: str | None) -> StoredPlan:
    rows, terms, versions = entries_of(data, source, encoding)
    entries = listing.assigned(rows, instance)
    for version in {versions[entry.place] for entry in entries} - {""}:
        listing.require_version(version, source)
    return listing.to_plan(entries, terms, source, instance)


def entries_of(
    data: bytes, source: str, encoding: str | None
) -> tuple[Iterable[listing.Entry], dict[str, str], dict[str, str]]:
    """Its rows, its terms, and the format that each row states."""
    table = parse_rows(data, source, encoding=encoding, sheet=None, known=_is_heading)
    columns: dict[str, Iterable[str]] = {"place": [f"row {number}" for number in table.numbers]}
    for name in listing.HEADINGS:
        place = listing.column_of(name, table.header)
        if place is None and name in ("vehicle", "id"):
            raise InputError(
                f"{source} is not a plan: it has no column {name!r}. A plan is a .sol or "
                ".json file, or a sheet with the columns vehicle and id, in driving order."
            )
        columns[name] = [""] * table.size if place is None else table.column(place)
    rows = map(listing.Entry, *(columns[name] for name in listing.Entry._fields))
    # Only this program's own terms stand after `reason`: an order's column may have any heading.
    own = table.header.index("reason") if "reason" in table.header else len(table.header)
    terms = {
        name: next(filter(None, table.column(place)), "")
        for place, name in enumerate(table.header)
        if place > own and name in listing.TERMS
    }
    return rows, terms, dict(zip(columns["place"], columns["format"], strict=True))


def _is_heading(cell: str) -> bool:
    return any(
        cell.lower() in listing.HEADINGS[name] for name in ("vehicle", "id", "stop", "format")
    )
