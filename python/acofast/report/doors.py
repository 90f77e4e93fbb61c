"""Orders that a vehicle serves one after another at one door are one stop to its driver."""

from acofast.formats.plans.timetable import STOP, Row, Timetable
from acofast.model.instance import Instance
from acofast.model.plan import Route
from acofast.report.contacts import ADDRESS, role_of


def stop_numbers(instance: Instance, route: Route) -> list[int]:
    """For each of the route's orders, the number of its stop, from 1.

    Two addresses are two doors even where they share their coordinates.
    """
    addresses = [cells for heading, cells in instance.extras.items() if role_of(heading) == ADDRESS]
    numbers, number, last = [], 0, None
    for stop in route.stops:
        address = [cells[stop.node].casefold() for cells in addresses]
        door = stop.trip, instance.places.item(stop.node), address
        if not _is_position(instance, stop.node):
            number, last = number + (door != last or stop.outcome == "failed"), door
        numbers.append(number)
    return numbers


def rows(timetable: Timetable, route: Route) -> list[Row]:
    """The timetable's rows, in which each order is labelled with the number of its stop."""
    numbers = iter(stop_numbers(timetable.instance, route))

    def labelled(row: Row) -> Row:
        number = str(next(numbers))
        return row._replace(label="here" if _is_position(timetable.instance, row.node) else number)

    return [labelled(row) if row.kind == STOP else row for row in timetable.rows(route)]


def _is_position(instance: Instance, node: int | None) -> bool:
    """Whether it only marks where the vehicle was."""
    errand = instance.errands.get(node or 0)
    return errand is not None and errand.is_position


def with_repeats(timetable: Timetable, route: Route) -> list[tuple[Row, bool]]:
    """Those rows, each with whether it is a further order at the stop of the row above."""
    own = rows(timetable, route) + timetable.undelivered(route)
    labels_above = ["", *(row.label for row in own)]
    pairs = zip(own, labels_above, strict=False)
    return [(row, row.kind == STOP and row.label == above) for row, above in pairs]
