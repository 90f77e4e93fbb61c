"""A VRPLIB file's nodes, in our order: depots first."""

import numpy as np

from acofast.formats.numerals import numeral
from acofast.formats.vrplib.fields import Fields
from acofast.model.instance import Floats
from acofast.model.limits import MOST_DEPOTS, require_size


class Nodes:
    """`numbers` are the file's own, and `order` lists their positions with the depots first."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        size = fields.count("DIMENSION")
        if size is None:
            raise fields.error("DIMENSION", "DIMENSION is missing. Add the number of nodes.")
        require_size(size - min(len(self._listed_depots()), MOST_DEPOTS), by_matrix=False)
        numbered = ("DEMAND_SECTION", "NODE_COORD_SECTION", "PICKUP_AND_DELIVERY_SECTION")
        rows = next(filter(None, map(fields.sections.get, numbered)), None)
        first = 0 if rows and rows.first_row[0] == "0" else 1
        self.numbers = range(first, first + size)
        listed = self._listed_depots() if "DEPOT_SECTION" in fields.sections else [first]
        depots = sorted({self._position(number, "DEPOT_SECTION") for number in listed})
        if not depots or len(depots) < len(listed):
            raise fields.error("DEPOT_SECTION", "DEPOT_SECTION must list each depot once.")
        self.depots = len(depots)
        self.order = np.concatenate([depots, np.delete(np.arange(size), depots)])
        self.moved = depots != list(range(self.depots))
        self._nodes = np.argsort(self.order)

    def _listed_depots(self) -> list[float]:
        if "DEPOT_SECTION" not in self._fields.sections:
            return [1]
        return [number for number in self._fields.stream("DEPOT_SECTION").tolist() if number != -1]

    def _position(self, number: float, section: str) -> int:
        if not float(number).is_integer() or int(number) not in self.numbers:
            raise self._fields.error(
                section,
                f"{section} names node {numeral(number)}, but the nodes are numbered "
                f"{self.numbers[0]} to {self.numbers[-1]}.",
            )
        return int(number) - self.numbers[0]

    def node(self, number: float, section: str) -> int:
        """Our number for the node that `section` calls `number`."""
        return int(self._nodes[self._position(number, section)])

    def column(self, name: str, default: float) -> Floats:
        """A number for each node, from a section or from one key for all."""
        table = self.table(f"{name}_SECTION", 1)
        if table is None:
            return np.full(len(self.numbers), self._fields.number(name, default))
        return table[:, 0]

    def places(self, section: str, width: int) -> tuple[Floats | None, list[str]]:
        """Coordinates, and the names that some files put after them."""
        names = self._fields.take_names(section, width)
        listed = [names.get(self.numbers[k], "") for k in self.order.tolist()] if names else []
        return self.table(section, width), listed

    def table(self, section: str, width: int | None = None) -> Floats | None:
        if section not in self._fields.sections:
            return None
        return self._fields.table(section, self.numbers, "DIMENSION", width).take(self.order, 0)
