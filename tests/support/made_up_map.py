"""A small OpenStreetMap file of made-up towns. Positions are metres north and east of a corner."""

import math
from xml.sax.saxutils import quoteattr

SOUTH, WEST = 50.0, 10.0
_DEGREE = 111_195


def at(north, east):
    return SOUTH + north / _DEGREE, WEST + east / _DEGREE / math.cos(math.radians(SOUTH))


def metres(point, north, east):
    """From a latitude and longitude to a position."""
    lat, lon = at(north, east)
    return _DEGREE * math.hypot(point[0] - lat, (point[1] - lon) * math.cos(math.radians(SOUTH)))


class Map:
    """In a tag's name, an underscore after `addr` or `name` is a colon."""

    def __init__(self):
        self._items = {"node": [], "way": [], "relation": []}

    def _add(self, kind, attributes, content, tags):
        number = len(self._items[kind]) + 1
        for name, value in tags.items():
            key = name.replace("addr_", "addr:").replace("name_", "name:")
            content += f'<tag k="{key}" v={quoteattr(str(value))}/>'
        self._items[kind].append(f'<{kind} id="{number}" {attributes}>{content}</{kind}>')
        return number

    def node(self, north, east, **tags):
        return self._add("node", 'lat="{:.7f}" lon="{:.7f}"'.format(*at(north, east)), "", tags)

    def house(self, north, east, street, number, **tags):
        return self.node(north, east, addr_street=street, addr_housenumber=number, **tags)

    def way(self, *nodes, **tags):
        numbers = [self.node(*node) if isinstance(node, tuple) else node for node in nodes]
        return self._add("way", "", "".join(f'<nd ref="{n}"/>' for n in numbers), tags)

    def square(self, north, east, half, **tags):
        steps = (-1, -1), (-1, 1), (1, 1), (1, -1)
        corners = [self.node(north + half * up, east + half * right) for up, right in steps]
        return self.way(*corners, corners[0], **tags)

    def relation(self, *members, **tags):
        listed = "".join('<member type="{}" ref="{}" role="{}"/>'.format(*m) for m in members)
        return self._add("relation", "", listed, tags)

    def boundary(self, north, east, half, name, level):
        outline = "way", self.square(north, east, half), "outer"
        self.relation(
            outline, type="boundary", boundary="administrative", name=name, admin_level=level
        )

    def write(self, path):
        items = "\n".join(item for items in self._items.values() for item in items)
        path.write_text(f'<osm version="0.6">\n{items}\n</osm>', encoding="utf-8")
        return path


def two_towns():
    """Upton has a boundary, and Downham, 10 km to the east, only a point."""
    m = Map()
    m.boundary(0, 0, 30_000, "Freedonia", 2)
    m.boundary(0, 0, 3000, "Upton", 8)
    m.node(0, 10_000, place="village", name="Downham", name_de="Niederheim")
    for east, code in (0, "1111"), (10_000, "2222"):
        m.way((0, east), (600, east), highway="residential", name="High Street")
        m.house(0, east + 10, "High Street", 2, addr_postcode=code)
        m.house(100, east + 10, "High Street", 10)
    m.house(200, 10, "High Street", "12A")
    m.house(500, 10, "High Street", "40-44")
    m.house(560, 10, "High Street", "50;52")
    m.way((0, 900), (400, 900), highway="residential", name="Mühlenstraße", name_fr="Rue du Moulin")
    m.square(50, 920, 8, building="yes", addr_street="Mühlenstraße", addr_housenumber=5)
    hall = "way", m.square(300, 930, 20), "outer"
    m.relation(hall, type="multipolygon", addr_street="Mühlenstraße", addr_housenumber=7)
    m.way((-900, 0), (-900, 200), highway="residential", name="Quiet Lane")
    ends = m.house(1000, 0, "Long Row", 21), m.house(1400, 400, "Long Row", 29)
    m.way(ends[0], (1400, 0), ends[1], addr_interpolation="odd")
    m.node(2000, 2000, addr_place="Outfarm", addr_housenumber=3)
    house = "node", m.node(-2000, 0, addr_housenumber="4 bis"), "house"
    m.relation(house, type="associatedStreet", name="Avenue de la Gare")
    names = "Elm Road", "Elk Road", "5th Avenue", "Avenue B", "North Park Drive", "Sankt Annagasse"
    names += "Calle de Alcalá", "Corso Italia", "Praça da Sé", "Kerkstraat"
    for row, name in enumerate(names):
        m.house(-2500 + 400 * row, -2000, name, 1)
    for north in 0, 10, 20, 400:
        m.house(north, -1000, "Market Hall", 1)
    return m
