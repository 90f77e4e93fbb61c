"""What the order sheet may say of the fleet: it names vehicles, or has a column's twin."""

from acofast.sheets.columns import unused
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Trust, role_of


def type_names(fleet: Sheet) -> set[str]:
    columns = fleet.layout.all("name", "category")
    return {str(cell) for column in columns for cell in fleet.cells(column) if cell}


def aliases(fleet: Sheet) -> dict[str, str]:
    """For each text by which orders may name a vehicle, such as its driver, its name."""
    found: dict[str, str] = {}
    for title, place in fleet.layout.texts().items():
        if role_of(title) in ("driver", "registration") or not (place or fleet.label):
            pairs = zip(fleet.table.column(place), fleet.cells(fleet.label), strict=True)
            found |= {cell: name or cell for cell, name in pairs if cell}
    return found | {name: name for name in type_names(fleet)}


def twins(fleet: Sheet) -> set[str]:
    return {unused.twin_key(fleet.table.header[p]) for p in unused.places_of(fleet.layout)} - {""}


def bind(sheet: Sheet, names: dict[str, str]) -> None:
    """Write each fixed vehicle as the fleet `names` it."""
    layout = sheet.layout
    if not (column := layout.find("fixed_vehicle")):
        return
    if column.meaning.trust is Trust.WEAK and not names.keys() >= set(layout.sample(column.place)):
        mend = f"If it should, add {layout.option('fixed_vehicle', column.place)}."
        layout.pass_through(column, f"holds names that the fleet lacks, so it binds none. {mend}")
    else:
        layout.rewrite(column, [names.get(cell, cell) for cell in sheet.cells(column)])
