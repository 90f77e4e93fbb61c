"""Reshapes an export, step by step, into a sheet with one row for each depot and each stop."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from acofast.model.errors import InputError
from acofast.sheets import depots, hours, locating, skills
from acofast.sheets.columns import places, unused
from acofast.sheets.columns.loads import Load
from acofast.sheets.columns.matching import Column
from acofast.sheets.columns.sheet import Sheet
from acofast.sheets.columns.vocabulary import Meaning
from acofast.sheets.orders import amounts, days, ends, labels, lines, placing, rows, vehicles
from acofast.sheets.orders.choosing import ChosenDepots
from acofast.sheets.orders.layout import OrderLayout
from acofast.sheets.reading import Reading
from acofast.sheets.table import Table
from acofast.sheets.table.roles import as_shown

_ENDS = ("", "pickup")


class Stops:
    """`kind` is the column of types. `depots` are indices of rows, as are the orders `closed`.

    `fleet` is the fleet's sheet, and `depot_tab` reads any worksheet that lists depots.
    """

    def __init__(
        self,
        table: Table,
        limits: Sequence[Load],
        fleet: Sheet | None,
        depot_tab: Callable[[], Table | None],
        reading: Reading,
    ) -> None:
        types = vehicles.type_names(fleet) if fleet else set()
        layout = OrderLayout(as_shown(table, reading.options.hidden), limits, types, reading)
        placing.require_places(layout)
        if not layout.table.size:
            raise InputError(
                f"{table.source} has no rows below its headings. Add a depot and orders."
            )
        lines.claim_number(layout)
        lines.fill_down(layout)
        layout.table = rows.only_stops(layout)
        layout.table, self.date = days.one_day(layout)
        reading.notes[:0] = layout.table.notes
        layout.watch_status("orders")
        label, names = labels.choose_id(layout)
        self.sheet = sheet = Sheet(layout, label)

        # These steps go by the line, as one line may be chilled, or weighed in grams.
        aliases = vehicles.aliases(fleet) if fleet else {}
        known = unused.Known(sheet.cells(label) if label else (), aliases)
        kind = labels.choose_type(layout, known)
        amounts.apply_units(sheet)
        amounts.multiply(sheet, layout.per_piece)
        skills.share(sheet, fleet)
        vehicles.bind(sheet, aliases)
        unused.vet(layout, replace(known, twins=vehicles.twins(fleet) if fleet else ()))

        lines.add_up(sheet, kind)
        self._locate()
        self.kind = ends.split(sheet, kind)
        day = days.for_hours(layout, self.date)
        chosen = ChosenDepots(sheet, *rows.find_depots(layout, self.kind, names), names)
        chosen.add_others(fleet, depot_tab, day)
        self.has_sound_ids = self._vet_ids(chosen.ids, names)
        if closed := hours.for_day(sheet, day, chosen.own):
            problem = (
                f"these orders are closed on this day, and stay unserved: {sheet.names_of(closed)}."
            )
            reading.warn(f"{table.source}: {problem}")
        if added := chosen.added:
            depots.add_rows(sheet, added)
        self.ids = [*(depot.id for depot in added), *chosen.ids]
        self.depots = [*(row + len(added) for row in chosen.own), *range(len(added))]
        self.closed = [row + len(added) for row in closed]

    def _locate(self) -> None:
        sheet, layout = self.sheet, self.sheet.layout
        if sheet.reading.options.has_matrix and not layout.all(*places.COORDINATES):
            return
        is_by_address = not any(layout.all(*places.COORDINATES, end=end) for end in _ENDS)
        for end in _ENDS:
            missing = locating.locate(sheet, end)
            if is_by_address and not end and not locating.has_address(layout, "pickup"):
                missing = self._without_address(missing) | missing
            if missing:
                column = layout.find("unlocated", end=end)
                column = column or layout.derive(Meaning("unlocated", end=end), sheet.cells(None))
                layout.rewrite(
                    column, [missing.get(n, c) for n, c in enumerate(sheet.cells(column))]
                )
        if not (locating.axes(layout) or locating.axes(layout, "pickup")):
            raise InputError(f"{sheet.table.source}: every address is empty. Fill them in.")

    def _without_address(self, missing: Collection[int]) -> dict[int, str]:
        """A shop also exports what is collected or downloaded. That need not stop the day."""
        sheet = self.sheet
        cells = sheet.cells(sheet.layout.find("lat"))
        if empty := [row for row, cell in enumerate(cells) if not cell and row not in missing]:
            problem = f"these orders have no address, and stay unserved: {sheet.names_of(empty)}."
            sheet.reading.warn(f"{sheet.table.source}: {problem}")
        return dict.fromkeys(empty, "It has no address.")

    def _vet_ids(self, ids: Sequence[str], others: Sequence[Column]) -> bool:
        """Whether each row has an id of its own."""
        if "" not in ids and len(set(ids)) == len(ids):
            return True
        sheet, first = self.sheet, dict[str, int]()
        mend = "Give each row an id of its own"
        mend += ", or name another column: --column id=HEADING." if others[1:] else "."
        for row, name in enumerate(ids):
            if not name:
                sheet.fault(row, sheet.label, f"the id is empty. {mend}")
            elif first.setdefault(name, row) != row:
                twin = sheet.table.numbers[first[name]]
                sheet.fault(row, sheet.label, f"duplicate id: row {twin} has it too. {mend}")
        return False
