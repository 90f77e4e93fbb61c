"""An instance as an order sheet, with the files and options that carry what a sheet cannot."""

import csv
import io
import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from acofast.model.clock import Clock
from acofast.model.errors import import_extra
from acofast.model.fields import ORDER_FIELDS, SHIPMENT_FIELDS, VEHICLE_FIELDS, Field, Kind
from acofast.model.fleet import Break
from acofast.model.instance import Floats, Instance
from acofast.model.limits import ANY_RELOADS
from acofast.model.profile import Profile
from acofast.model.windows import Windows
from acofast.sheets.assembling import companion
from acofast.sheets.cells import as_text_cell, workbook_cell
from acofast.sheets.columns.vocabulary import ANY_LOAD, FLEET, ORDERS, load_key, role_of
from acofast.sheets.options import Options
from acofast.sheets.values.units import LOAD_DIMENSIONS

Cell = str | float
Columns = dict[str, Sequence[Cell]]
# The columns that a sheet gets even if they are empty, so that it can serve as a template.
_ALWAYS = (
    *("demand", "ready", "due", "service", "name", "count", "capacity", "start", "end"),
    *("shift_start", "shift_end", "fixed_cost", "distance_cost"),
    *("max_duration", "max_distance", "max_stops"),
)


def dump(instance: Instance, path: Path) -> tuple[dict[Path, bytes], Options]:
    """The content of the sheet at `path` and of its companions, and the options that read them."""
    orders, vehicles = _order_columns(instance), _fleet_columns(instance)
    texts = _added(orders, instance.extras)
    headings = dict.fromkeys(heading for kind in instance.fleet for heading in kind.extras)
    own = _added(vehicles, {h: [k.extras.get(h, "") for k in instance.fleet] for h in headings})
    keep = {
        "columns": list(filter(_may_be_misread, texts)),
        "fleet_columns": [
            heading for heading in own if FLEET.knows(heading) or not role_of(heading)
        ],
    }
    fleet = companion(path, "fleet")
    files = {path: _encoded(orders, path), fleet: _encoded(vehicles, fleet)}
    options: dict[str, Any] = {"fleet": fleet}
    options |= {name: {"keep": headings} for name, headings in keep.items() if headings}
    is_real = instance.geographic or instance.clock.kind != "number"

    def travel(profile: Profile | Instance, suffix: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name in ("distances", "durations"):
            if (matrix := getattr(profile, name)) is not None:
                found[name] = companion(path, name + suffix)
                files[found[name]] = _matrix(matrix, instance.ids)
        is_default = profile.speed == 1 and not (is_real or suffix)
        if profile.durations is None and profile.speed and not is_default:
            found["speed"] = float(f"{profile.speed * (60 if is_real else 1):.15g}")
        if profile.distances is None and profile.detour and (suffix or profile.detour != 1):
            found["detour"] = profile.detour
        return found

    options |= travel(instance, "")
    used = dict.fromkeys(kind.profile for kind in instance.fleet if kind.profile)
    labels = [f"-{name if name.isalnum() else n}" for n, name in enumerate(used, 1)]
    if used:
        options["profiles"] = {
            name: travel(instance.profiles[name], label)
            for name, label in zip(used, labels, strict=True)
        }
    if instance.geographic and instance.clock.kind == "number":
        options["time_unit"] = "min"
    if instance.date and not (instance.clock.origin or "").startswith(instance.date):
        options["date"] = instance.date
    return files, Options(**options)


def _added(columns: Columns, extras: Mapping[str, Sequence[str]]) -> list[str]:
    """Add columns of text. Returns their headings."""
    headings = [f"{name} text" if name in columns else name for name in extras]
    columns.update(zip(headings, extras.values(), strict=True))
    return headings


def _may_be_misread(heading: str) -> bool:
    if meanings := ORDERS.meanings(heading):
        return any(meaning.name != "id" for meaning in meanings)
    return role_of(heading) not in ("address", "phone", "note")


def _amounts(values: Iterable[float]) -> list[Cell]:
    return [float(value) if math.isfinite(value) else "" for value in values]


def _moments(values: Sequence[float] | Floats, clock: Clock) -> list[Cell]:
    if clock.kind == "number" and not clock.origin:
        return _amounts(values)
    pattern = clock.pattern or ("HH:mm" if clock.kind == "clock" else "YYYY-MM-DD HH:mm")
    # A reader cannot always tell the day from the month in 03/04/2027.
    pattern = re.sub(r"^[DM]{1,2}([-/])[DM]{1,2}\1Y+", "YYYY-MM-DD", pattern)
    if "ss" not in pattern and any(math.isfinite(value) and value % 1 for value in values):
        pattern = pattern.replace("mm", "mm:ss")
    exact = replace(clock, pattern=pattern)
    return [exact.format(value) if math.isfinite(value) else "" for value in values]


def _windows(windows: Windows, clock: Clock) -> list[str]:
    texts = []
    for window in windows:
        opens, closes = map(_plain, _moments(window, clock))
        if opens and closes:
            texts.append(f"{opens} - {closes}")
        elif opens or closes:
            texts.append(f"from {opens}" if opens else f"until {closes}")
    return texts


def _break(pause: Break, clock: Clock) -> str:
    parts = [pause.id * pause.id.isalpha(), " or ".join(_windows(pause.windows, clock))]
    parts += [f"{_plain(pause.length)} min", "skippable" * pause.skippable]
    parts += [f"max load {'/'.join(map(_plain, pause.max_load))}"] if pause.max_load else []
    return " ".join(filter(None, parts))


def _load_labels(names: Sequence[str]) -> list[str]:
    """Names that come back as the same loads from a heading."""
    labels = [load_key(name) for name in names]
    is_plain = all(
        label in (ANY_LOAD, *LOAD_DIMENSIONS) or not ORDERS.meanings(f"demand_{label}")
        for label in labels
    )
    is_sound = is_plain and len(set(labels)) == len(labels) and all(map(str.isalnum, labels))
    return labels if is_sound else [f"load{n}" for n in range(1, len(names) + 1)]


def _columns(field: Field, values: Any, instance: Instance) -> Columns:
    """The column of one field, or its columns for each load or vehicle type."""
    name, clock = field.name, instance.clock
    match field.kind:
        case Kind.LOAD:
            labels = _load_labels(instance.load_names)
            headings = [name if label == ANY_LOAD else f"{name}_{label}" for label in labels]
            headings = [re.sub("^demand_(?=weight$|volume$)", "", heading) for heading in headings]
            return dict(zip(headings, map(_amounts, np.transpose(values)), strict=True))
        case Kind.SPANS_BY_TYPE:
            rule = name.removesuffix("_by_type")
            return {f"{rule} ({kind})": _amounts(spans) for kind, spans in values.items()}
        case Kind.TIME:
            return {name: _moments(values, clock)}
        case Kind.WINDOWS:
            return {name: ["; ".join(_windows(windows, clock)) for windows in values]}
        case Kind.BREAKS:
            return {name: ["; ".join(_break(one, clock) for one in breaks) for breaks in values]}
        case Kind.NAMES:
            return {name: [", ".join(sorted(names)) for names in values]}
        case Kind.TEXT:
            return {name: values}
        case Kind.DEPOT:
            return {name: [instance.ids[depot] for depot in values]}
        case Kind.DEPOTS:
            return {name: ["; ".join(instance.ids[depot] for depot in own) for own in values]}
        case Kind.MONEY_PER_TIME if clock.kind != "number":
            name += " (per min)"
    return {name: _amounts(math.inf if value is None else value for value in values)}


def _order_columns(instance: Instance) -> Columns:
    depots, size = instance.depots, len(instance.ids)
    types = ["depot"] * depots + ["order"] * (size - depots)
    role = "role" if "type" in map(str.lower, instance.extras) else "type"
    columns: Columns = {"id": instance.ids, role: types}
    if instance.coords is not None:
        axes = ("lat", "lon") if instance.geographic else ("x", "y")
        columns |= zip(axes, map(_amounts, instance.coords.T), strict=True)
    for name, field in ORDER_FIELDS.items():
        if name in _ALWAYS or instance.states(name):
            for heading, cells in _columns(field, getattr(instance, name), instance).items():
                columns[heading] = cells if field.at_depots else [*[""] * depots, *cells[depots:]]
    if not instance.shipments:
        return columns
    names, rides = [""] * size, np.full(size, math.inf)
    loads = np.full(instance.demand.shape, math.inf)
    has_ids = all(shipment.id for shipment in instance.shipments)
    for number, shipment in enumerate(instance.shipments, 1):
        types[shipment.pickup], types[shipment.delivery] = "pickup", "delivery"
        names[shipment.pickup] = names[shipment.delivery] = shipment.id if has_ids else f"S{number}"
        loads[shipment.pickup], rides[shipment.pickup] = shipment.load, shipment.max_ride
    load = replace(SHIPMENT_FIELDS["load"], name="shipment_load")
    return columns | {
        "shipment": names,
        **_columns(load, loads, instance),
        "max_ride": _amounts(rides),
    }


def _fleet_columns(instance: Instance) -> Columns:
    fleet, columns = instance.fleet, Columns()
    stated = {name for kind in fleet for name in kind.stated()} | {*_ALWAYS, "skills"}
    for name, field in VEHICLE_FIELDS.items():
        if name in stated and field.kind not in (Kind.FLAG, Kind.TEXTS_BY_HEADING):
            columns |= _columns(field, [getattr(kind, name) for kind in fleet], instance)

    def override(name: str, text: str, rows: Iterable[bool]) -> None:
        if name in columns:
            columns[name] = [text if on else c for c, on in zip(columns[name], rows, strict=True)]

    override("count", "unlimited", (kind.count is None for kind in fleet))
    override("reloads", "unlimited", (kind.reloads == ANY_RELOADS for kind in fleet))
    override("end", "no return", (not kind.returns for kind in fleet))
    if "starts_anywhere" in stated:
        columns["starts_anywhere"] = ["yes" if kind.starts_anywhere else "no" for kind in fleet]
    return columns


def _plain(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def _text(cell: Cell) -> str:
    return as_text_cell(cell) if isinstance(cell, str) else _plain(cell)


def _delimited(rows: Iterable[Iterable[Cell]], delimiter: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(
        map(_text, row) for row in rows
    )
    content = text.getvalue()
    # Without a byte-order mark, Excel garbles anything beyond ASCII.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _matrix(values: Floats, ids: Sequence[str]) -> bytes:
    rows = ([name, *row.tolist()] for name, row in zip(ids, values, strict=True))
    return _delimited(itertools.chain([["id", *ids]], rows))


def _encoded(columns: Columns, path: Path) -> bytes:
    rows: list[Sequence[Cell]] = [list(columns), *zip(*columns.values(), strict=True)]
    if (suffix := path.suffix.lower()) == ".xlsx":
        return _workbook(rows)
    return _delimited(rows, "\t" if suffix == ".tsv" else ",")


def _workbook(rows: list[Sequence[Cell]]) -> bytes:
    openpyxl = import_extra("openpyxl", extra="excel", purpose="Writing .xlsx")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    sheet.freeze_panes = "B2"
    for place, column in enumerate(zip(*rows[:200], strict=True), 1):
        width = min(max(len(_text(cell)) for cell in column) + 2, 40)
        sheet.column_dimensions[openpyxl.utils.get_column_letter(place)].width = width
    for row in rows:
        sheet.append([workbook_cell(openpyxl, sheet, v) if isinstance(v, str) else v for v in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
