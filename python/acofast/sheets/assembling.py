"""From an order sheet, and perhaps a fleet sheet and matrices, to an instance."""

import functools
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from acofast.files.bulk import without_collecting
from acofast.files.faults import brief, some
from acofast.model.clock import Clock
from acofast.model.fleet import VehicleType
from acofast.model.instance import Instance
from acofast.model.limits import require_size
from acofast.model.profile import MATRICES, Profile
from acofast.model.validation import ModelError
from acofast.sheets import locating, sense, summary, tabs
from acofast.sheets.columns import matching, places
from acofast.sheets.columns.vocabulary import ORDERS
from acofast.sheets.fleet import capacities
from acofast.sheets.fleet.reading import FleetSheet
from acofast.sheets.matrices.matrix import DIMENSION
from acofast.sheets.options import Options
from acofast.sheets.orders.reading import OrderSheet
from acofast.sheets.orders.stops import Stops
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.times import timeline, working_day
from acofast.sheets.travel import Travel, settle
from acofast.sheets.values import words
from acofast.sheets.values.units import Unit


def recogniser(options: Options) -> Callable[[str], bool]:
    """Tells the headings of an order sheet, the user's own among them."""
    return matching.recogniser(ORDERS, options.columns)


def read_file(data: bytes, source: str, options: Options) -> Instance:
    """The instance in the content of an order sheet."""
    with without_collecting():
        return read_orders(tabs.orders_in(data, source, options), Path(source).stem, options)


def read_orders(table: Table, name: str, options: Options) -> Instance:
    """Every fault in the rows, the fleet and the matrices is reported at once."""
    reading = Reading(options)
    _use_other_tabs(table, reading)
    vehicles = None if reading.options.fleet is None else FleetSheet(reading, table)
    limits = capacities.limited_by(options.capacity)
    if vehicles:
        limits = [*vehicles.limits, *(limit for limit in limits if not limit.is_vague)] or limits
    fleet_sheet = vehicles.sheet if vehicles else None
    depot_tab = functools.partial(tabs.depots_in, table, fleet_sheet)
    orders = OrderSheet(Stops(table, limits, fleet_sheet, depot_tab, reading))
    require_size(len(orders.ids) - len(orders.depots), by_matrix=reading.options.has_matrix)

    clock, unit = _place_times(orders, vehicles)
    fields = orders.fields(clock, unit)
    shipments = orders.goods.shipments(orders.ids, unit)
    fleet: list[VehicleType] = []
    with reading.faults.gathering():
        fleet = _fleet(orders, vehicles, clock, unit)
    travel = _travel(orders, vehicles, clock, unit)
    reading.faults.raise_any()

    slack = travel.longest_leg + fields.get("service", np.zeros(len(orders.ids)))
    ready, due = fields["ready"], fields["due"]
    working_day.open_depots(ready, due, orders.depots, fleet, slack, clock, reading)
    fields["extras"] = orders.extras()
    _caution(orders, list(fields["extras"]), fleet, clock)
    for layout in (orders.layout, *([vehicles.layout] if vehicles else [])):
        summary.warn_of_changes(layout)
    date = orders.date or (clock.origin[:10] if clock.kind == "datetime" and clock.origin else None)
    try:
        instance = Instance(
            **_by_node(orders, travel, fields),
            name=name,
            fleet=fleet,
            shipments=shipments,
            clock=clock,
            date=date,
            notes=dict.fromkeys(reading.notes),
            # Straight lines cannot tell which settings contradict each other on roads.
            strict=options.roads is None,
        )
        if options.roads:
            instance = options.roads(instance, unit.size).replace(strict=True)
    except ModelError as error:
        _blame_rows(error, orders, vehicles)
        reading.faults.raise_any()
        raise
    doubts = [f"Warning: {d}" for d in sense.of_day(instance, unit.size if travel.real else None)]
    return instance.replace(notes=[*instance.notes, *doubts]) if doubts else instance


def _use_other_tabs(table: Table, reading: Reading) -> None:
    """The orders' workbook may also hold the fleet and the matrices."""
    options, found = reading.options, {}
    meant = {
        m.name
        for title in table.header
        for m in ORDERS.meanings(title) or places.meanings(title, "orders")
    }
    is_addressed = "address" in meant and locating.can_look_up(reading)
    has_places = is_addressed or not meant.isdisjoint(("x", "lat", "position"))
    for part in ("fleet", *DIMENSION):
        if getattr(options, part) is not None:
            continue
        titles = [title for title in table.other_tabs if words.mentions(title, f"{part}_tab")]
        is_fleet = part == "fleet"
        is_needed = options.capacity is options.vehicles is None if is_fleet else not has_places
        if getattr(options, f"{part}_sheet") is not None or (titles and is_needed):
            found[part] = table.source
            if is_fleet and len(titles) == 1:
                found["fleet_sheet"] = options.fleet_sheet or titles[0]
        elif titles and not (is_fleet or options.roads):
            reading.doubt(
                f"worksheet: {titles[0]}",
                f"{table.source} has a worksheet {titles[0]!r}, which is not used. "
                f'If it holds the {part}, add --{part}-sheet "{titles[0]}".',
            )
    reading.options = replace(options, **found)  # type: ignore[arg-type]


def _place_times(orders: OrderSheet, vehicles: FleetSheet | None) -> tuple[Clock, Unit]:
    windows, shift = orders.windows.periods, vehicles.shift if vehicles else None
    others = [*orders.moments.values(), *(vehicles.breaks.periods if vehicles else ())]
    service = orders.layout.find("service")
    clock, unit = timeline.place_all(
        [*windows, *others, *filter(None, [shift])],
        orders.reading,
        on_globe=orders.geographic,
        likely_unit=service.heading.unit(["time"]) if service else None,
    )
    if clock.kind == "clock":
        working_day.carry_past_midnight(windows, orders.depots, shift, others, orders.reading)
    return clock, unit


def _fleet(
    orders: OrderSheet, vehicles: FleetSheet | None, clock: Clock, unit: Unit
) -> list[VehicleType]:
    loads, carried, options = orders.goods.loads, orders.goods.carried, orders.reading.options
    depots, source = [orders.ids[row] for row in orders.depots], orders.sheet.table.source
    if vehicles:
        fleet = vehicles.kinds(loads, carried, depots, clock, unit)
        return capacities.with_options(fleet, loads, options) if fleet else []
    limited = capacities.limits(options.capacity, loads)
    if free := [load.name for n, load in enumerate(loads) if carried[n] and n not in limited]:
        beside = companion(Path(source), "fleet")
        orders.reading.refuse(
            f"{source} gives {some(free)}, but nothing says how much a vehicle carries. "
            f"Add {capacities.capacity_flags(loads)} (inf for no limit), or "
            f"--fleet {beside if os.path.isfile(beside) else 'vehicles.csv'}."
        )
    fleet = [
        VehicleType(capacity=[math.inf] * len(loads), start=depot, name=name if depots[1:] else "")
        for depot, name in enumerate(depots)
    ]
    return capacities.with_options(fleet, loads, options)


def _travel(orders: OrderSheet, vehicles: FleetSheet | None, clock: Clock, unit: Unit) -> Travel:
    reading = orders.reading
    is_stated = clock.kind != "number" or reading.options.time_unit is not None
    travel = Travel(
        ids=orders.ids,
        coords=orders.coords,
        geographic=orders.geographic,
        real=is_stated,
        unit=unit,
    )
    if orders.has_sound_ids and not (orders.coords is not None and np.isnan(orders.coords).any()):
        with reading.faults.gathering():
            used = vehicles.profiles if vehicles else []
            travel = settle(travel, reading.options, used, reading.notes)
    if travel.real and not is_stated and not reading.faults:
        periods = [*orders.windows.periods, *([vehicles.shift] if vehicles else [])]
        working_day.note_unit(orders.sheet.table.source, periods, unit, reading)
    return travel


def _caution(orders: OrderSheet, shown: list[str], fleet: list[VehicleType], clock: Clock) -> None:
    reading, layout = orders.reading, orders.layout
    used = {column.title for column in layout.spent}
    used |= {column.title for column in layout.columns if column.place in layout.units}
    passed = [title for title in shown if title not in used]
    stays = layout.all("service", "service_by_type", "setup", "setup_by_type")
    has_stays = reading.options.service is not None or any(
        any(layout.table.column(c.place)) for c in stays
    )
    if not has_stays and (orders.geographic or clock.kind != "number"):
        reading.doubt(
            "no service times",
            "there are no service times, so every stop takes no time at all. "
            "Add --service MINUTES, or a column headed service.",
        )
    if passed:
        reading.note(f"Passed through, and not used for planning: {some(passed)}.")
    has_loads = orders.layout.all("demand", "pickup", "shipment_load")
    if not has_loads and any(min(kind.capacity) < math.inf for kind in fleet):
        reading.doubt(
            "no loads",
            "there is no demand column, so the capacity limits nothing. "
            "If a column holds the load, name it: --column demand=HEADING.",
        )

    def name_of(row: int) -> str:
        return f"{brief(orders.ids[row])} (row {orders.sheet.table.numbers[row]})"

    doubts: Iterator[str] = iter(())
    if orders.coords is not None and orders.geographic:
        doubts = sense.of_degrees(orders.coords, name_of)
    elif orders.coords is not None and reading.options.distances is None:
        axes = sorted(orders.layout.all("x", "y"), key=lambda column: column.field.name)
        doubts = sense.of_plane(orders.coords, [column.title for column in axes])
    for doubt in doubts:
        reading.warn(doubt)


def _by_node(orders: OrderSheet, travel: Travel, fields: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `Instance` that follow the rows, with the depots moved to the front."""
    order = orders.order
    is_in_order = orders.depots == list(range(len(orders.depots)))

    def moved(column: Any) -> Any:
        if column is None or is_in_order:
            return column
        if isinstance(column, dict):
            return {key: moved(own) for key, own in column.items()}
        if isinstance(column, list):
            return [column[row] for row in order.tolist()]
        return column[order]

    def matrices(holder: Travel | Profile) -> dict[str, Any]:
        stated = {name: getattr(holder, name, None) for name in MATRICES}
        found = {name: moved(moved(m).T).T for name, m in stated.items() if m is not None}
        return found | {"speed": holder.speed, "detour": holder.detour}

    return {
        **moved(fields | {"ids": orders.ids, "coords": travel.coords}),
        **matrices(travel),
        "profiles": {name: Profile(**matrices(own)) for name, own in travel.profiles.items()},
        "depots": len(orders.depots),
        "geographic": orders.geographic,
        "load_names": [load.name for load in orders.goods.loads],
    }


def _blame_rows(error: ModelError, orders: OrderSheet, vehicles: FleetSheet | None) -> None:
    """Give what the model finds wrong the row that it came from."""
    for fault in error.faults:
        if fault.node is not None:
            orders.blame(fault.node, fault)
        elif vehicles and fault.vehicle_type is not None:
            vehicles.blame(fault)
        else:
            orders.reading.refuse(f"{orders.sheet.table.source}: {fault.message}")


def companion(orders: Path, part: str) -> Path:
    """Where `convert` puts the fleet or a matrix of an order sheet."""
    suffix = orders.suffix if part == "fleet" else ".csv"
    return orders.with_name(f"{orders.stem}-{part}{suffix}")
