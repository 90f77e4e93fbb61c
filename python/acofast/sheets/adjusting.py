"""Applies the user's options to an instance that came complete, from a name or a file."""

from typing import Any

import numpy as np

from acofast.model.errors import InputError
from acofast.model.fleet import VehicleType
from acofast.model.instance import Instance
from acofast.model.limits import require_size
from acofast.sheets import skills
from acofast.sheets.columns.loads import Load
from acofast.sheets.fleet.capacities import with_options
from acofast.sheets.fleet.reading import FleetSheet
from acofast.sheets.options import Options
from acofast.sheets.reading import Reading
from acofast.sheets.times.timeline import place_all
from acofast.sheets.travel import NOTE_STARTS, Travel, settle, with_profiles
from acofast.sheets.values.units import MINUTE, UNITS, Unit


def adjusted(instance: Instance, options: Options) -> Instance:
    for_sheets = {"--column": options.columns, "--sheet": options.sheet}
    for flag, value in (
        for_sheets | {"--depot": options.depot, "--service": options.service}
    ).items():
        if value:
            raise InputError(f"{flag} is for order sheets, and {instance.name} is none. Drop it.")
    is_plain = instance.clock.kind == "number"
    unit = UNITS.get(options.time_unit or "", MINUTE) if is_plain else MINUTE
    if options.has_matrix:
        require_size(len(instance.customers), by_matrix=True)
    reading = Reading(options, notes=list(instance.notes))
    loads = list(map(Load.named, instance.load_names))
    fleet = (
        list(instance.fleet) if options.fleet is None else _fleet(instance, loads, unit, reading)
    )
    changes = _travel(instance, fleet, unit, reading)
    instance = instance.replace(
        fleet=with_options(fleet, loads, options),
        date=options.day or instance.date,
        notes=reading.notes,
        **changes,
    )
    return options.roads(instance, unit.size) if options.roads else instance


def _travel(
    instance: Instance, fleet: list[VehicleType], unit: Unit, reading: Reading
) -> dict[str, Any]:
    options, notes = reading.options, reading.notes
    names = ("distances", "durations", "speed", "detour", "profiles")
    is_real = instance.clock.kind != "number" or options.time_unit is not None
    travel = Travel(
        ids=instance.ids,
        coords=instance.coords,
        geographic=instance.geographic,
        real=is_real or instance.geographic,
        unit=unit,
        **{name: getattr(instance, name) for name in names},
    )
    used = list(dict.fromkeys(kind.profile for kind in fleet if kind.profile))
    if options.speed or options.detour or options.has_matrix:
        notes[:] = [note for note in notes if not note.startswith(NOTE_STARTS)]
        travel = settle(travel, options, used, notes)
    elif options.profiles or options.fleet is not None:
        travel = with_profiles(travel, options, used, notes)
    return {name: getattr(travel, name) for name in names}


def _fleet(
    instance: Instance, loads: list[Load], unit: Unit, reading: Reading
) -> list[VehicleType]:
    sheet = FleetSheet(reading)
    skills.offer(sheet.sheet, set[str]().union(*instance.skills))
    periods = [sheet.shift, *sheet.breaks.periods]
    place_all(periods, reading, on_globe=instance.geographic, given=instance.clock)
    moved = np.vstack([instance.demand, instance.pickup, *(s.load for s in instance.shipments)])
    carried = [bool(load.any()) for load in moved.T]
    fleet = sheet.kinds(loads, carried, instance.ids[: instance.depots], instance.clock, unit)
    reading.faults.raise_any()
    return fleet
