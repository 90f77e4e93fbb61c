"""Li and Lim's format for shipments: vehicles, capacity and speed, then a row for each node."""

from acofast.formats.numerals import at_line, content_lines, parse_rows
from acofast.formats.pairs import read_nodes
from acofast.model.instance import Instance


def parse(text: str, name: str) -> Instance:
    head, *rows = content_lines(text)
    vehicles, capacity, *speed = parse_rows([head], widths=(2, 3))[0].tolist()
    if not vehicles.is_integer():
        raise at_line(head[0], f"{vehicles} vehicles. Give a whole number.")
    nodes = read_nodes(rows, by_matrix=False)
    return Instance(
        name=name,
        vehicles=int(vehicles),
        capacity=capacity,
        # Some of the published files state a speed of 0, and are solved at 1 like the rest.
        speed=sum(speed) or 1,
        **nodes,
    )
