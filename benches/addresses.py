"""How well and how fast addresses are found in an extract, when typed as people type them.

    python benches/addresses.py accuracy EXTRACT... [--seed N] [--half tuning|held-out]
    python benches/addresses.py speed EXTRACT [--copies 10]

docs/addresses.md explains the method. The truth is read here, with no code of the index.
"""

import argparse
import math
import os
import random
import re
import statistics
import string
import subprocess
import sys
import tempfile
import time
import unicodedata
import zlib
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import osmium
from acofast.addresses import Address, locate

NEAR, FAR = 60, 200
ABBREVIATIONS = {
    "stra(ss|ß)e$": "str.",
    "Stra(ss|ß)e$": "Str.",
    "gasse$": "g.",
    "platz$": "pl.",
    "katu$": "k.",
    "^Sankt ": "St. ",
    "^Doktor ": "Dr. ",
    "^East ": "E ",
    "^North ": "N ",
    "^South ": "S ",
    " Street$": " St",
    " Road$": " Rd",
    " Drive$": " Dr",
    " Avenue$": " Ave",
    " Lane$": " Ln",
}


class House(NamedTuple):
    street: str
    number: str
    postcode: str
    city: str
    point: tuple[float, float]


def houses_in(extract):
    """Every node and way with a street and a house number."""
    items = osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    for item in items.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        parts = [
            item.tags.get(f"addr:{k}", "") for k in ("street", "housenumber", "postcode", "city")
        ]
        nodes = [item] if item.is_node() else list(item.nodes)[1:]
        points = [(node.lat, node.lon) for node in nodes if node.location.valid()]
        if parts[0] and points:
            yield House(
                *parts, tuple(sum(axis) / len(points) for axis in zip(*points, strict=True))
            )


def metres(a, b):
    return 111_195 * math.hypot(a[0] - b[0], (a[1] - b[1]) * math.cos(math.radians(a[0])))


def abbreviated(house, dice):
    street = house.street
    for pattern, short in ABBREVIATIONS.items():
        street = re.sub(pattern, short, street)
    return house._replace(street=street)


def in_one_case(house, dice):
    case = dice.choice([str.upper, str.lower])
    return House(*map(case, house[:4]), house.point)


def without_accents(house, dice):
    spelt = {"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae"} if dice.random() < 0.5 else {}
    street = unicodedata.normalize("NFD", house.street.translate(str.maketrans(spelt)))
    return house._replace(street=street.replace("ß", "ss").encode("ascii", "ignore").decode())


def with_a_slip(house, dice):
    """A letter of the street, or at times of the town, is changed, lost, added or swapped."""
    part = "city" if house.city.isalpha() and dice.random() < 0.2 else "street"
    text, letter = getattr(house, part), dice.choice(string.ascii_lowercase)
    at = dice.choice([k for k, char in enumerate(text) if char.isalpha()])
    head, own, tail = text[:at], text[at], text[at + 1 :]
    slips = letter + tail, tail, own + letter + tail, tail[:1] + own + tail[1:]
    return house._replace(**{part: head + dice.choice(slips)})


def without_postcode(house, dice):
    return house._replace(postcode="")


def with_other_number_form(house, dice):
    form = dice.choice([r"\1\2", r"\1 \2"])
    number = re.sub(r"^(\d+) ?([A-Za-z])$", form, house.number)
    return house._replace(number=dice.choice([number.upper(), number.lower()]))


HABITS = {
    "abbreviations": abbreviated,
    "capitals": in_one_case,
    "no accents": without_accents,
    "one wrong letter": with_a_slip,
    "no postcode": without_postcode,
    "12a, 12 A": with_other_number_form,
}


def typed(house, habits, dice):
    for habit in habits:
        house = habit(house, dice)
    street, number, postcode, city, _ = house
    return dice.choice(
        [
            Address(street=street, number=number, postcode=postcode, city=city),
            Address(f"{street} {number}, {postcode} {city}"),
            Address(f"{street} {number} {postcode} {city}"),
            Address(f"{number} {street}, {city} {postcode}"),
        ]
    )


def mixed(house, dice):
    return typed(house, [habit for habit in HABITS.values() if dice.random() < 0.5], dice)


def report(title, houses, addresses, extract, twins):
    """The map may have one address at several points: `twins` has them all."""
    matches = locate(addresses, source=extract)
    own = any_twin = silent = silent_twin = 0
    for house, match in zip(houses, matches, strict=True):
        if match.point:
            off = metres(match.point, house.point)
            least = min(metres(match.point, point) for point in twins[_door(house)])
            own, any_twin = own + (off <= NEAR), any_twin + (least <= NEAR)
            silent += off > FAR and match.quality == "exact"
            silent_twin += least > FAR and match.quality == "exact"
    counts, size = Counter(match.quality for match in matches), len(houses)
    unserved = counts["ambiguous"] + counts["not found"]
    print(
        f"| {title} | {size:,} | {own / size:.1%} | {any_twin / size:.1%} | {silent} "
        f"| {silent_twin} | {size - counts['exact'] - unserved} | {unserved} |"
    )


def _door(house):
    return house.street.casefold(), house.number.casefold().replace(" ", ""), house.city


def accuracy(extract, seed, half):
    everything, twins, dice = list(houses_in(extract)), defaultdict(list), random.Random(seed)
    for house in everything:
        twins[_door(house)].append(house.point)
    odd = {"tuning": {0}, "held-out": {1}, "all": {0, 1}}[half]
    chosen = [house for house in everything if zlib.crc32(house.street.encode()) % 2 in odd]
    houses = [house for house in chosen if house.city]
    print(f"\n{extract.name}, {half}, seed {seed}\n")
    print(
        f"| Typed with | Addresses | Within {NEAR} m | Of any twin | Over {FAR} m, unwarned "
        "| From every twin | Warned | Unserved |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    )
    for title, habits in {"no change": [], **{k: [v] for k, v in HABITS.items()}}.items():
        report(title, houses, [typed(house, habits, dice) for house in houses], extract, twins)
    report("a mix", houses, [mixed(house, dice) for house in houses], extract, twins)
    townless = [house for house in chosen if not house.city]
    report("a mix, no town", townless, [mixed(house, dice) for house in townless], extract, twins)
    with tempfile.TemporaryDirectory() as folder:
        for title, part in ("number", lambda door: door[:2]), ("street", lambda door: door[:1]):
            gone = {key for key in sorted({part(_door(h)) for h in houses}) if dice.random() < 0.2}
            thinned = Path(folder, f"{title}.osm.pbf")
            _write_without(extract, thinned, gone)
            lost = [house for house in houses if part(_door(house)) in gone]
            addresses = [mixed(house, dice) for house in lost]
            report(f"a mix, {title} not on the map", lost, addresses, thinned, twins)


def _write_without(extract, copy, gone):
    with osmium.SimpleWriter(copy) as writer:
        for item in osmium.FileProcessor(extract):
            street = item.tags.get("addr:street") or item.tags.get("name", "")
            door = _door(House(street, item.tags.get("addr:housenumber", ""), "", "", (0, 0)))
            writer.add(item.replace(tags={}) if {door[:1], door[:2]} & gone else item)


def _write_copies(extract, large, copies):
    """Side by side. All but the first have towns of their own, and half their streets too."""

    def renamed(tags, copy):
        prefix = "".join(random.Random(copy).choices(string.ascii_lowercase, k=3)) * bool(copy)
        is_town = "place" in tags or "boundary" in tags
        return {
            key: prefix + value
            if key == "addr:city"
            or (key == "addr:postcode" and prefix)
            or (key in ("name", "addr:street") and (is_town or len(value) % 2))
            else value
            for key, value in tags
        }

    with osmium.SimpleWriter(large) as writer:
        for kind in osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION:
            for copy in range(copies):
                shift = copy * 10**10
                for item in osmium.FileProcessor(extract, kind):
                    if item.is_node():
                        parts = {"location": (item.lon + copy, item.lat)}
                    elif item.is_way():
                        parts = {"nodes": [node.ref + shift for node in item.nodes]}
                    else:
                        parts = {"members": [(m.type, m.ref + shift, m.role) for m in item.members]}
                    tags = renamed(item.tags, copy) if len(item.tags) else {}
                    writer.add(item.replace(id=item.id + shift, tags=tags, **parts))


def speed(extract, copies):
    """Each figure is of a new process, and so includes starting Python and the imports."""
    dice = random.Random(1)
    houses = dice.sample([house for house in houses_in(extract) if house.city], 1000)
    lines = "\n".join(str(mixed(house, dice)) for house in houses)
    print("| Copies | File | Indexing | Peak memory | Index | 1,000 addresses | Peak memory |")
    with tempfile.TemporaryDirectory() as folder:
        _write_copies(extract, large := Path(folder, "large.osm.pbf"), copies)
        for count, path in (1, extract), (copies, large):
            os.environ["ACOFAST_CACHE"] = cache = str(Path(folder, f"cache-{count}"))
            first, later = _timed(path, "Main Street 1", 1), _timed(path, lines, 5)
            size = sum(file.stat().st_size for file in Path(cache).rglob("*.sqlite")) / 1e6
            stored = path.stat().st_size / 1e6
            print(f"| {count} | {stored:.1f} MB | {first} | {size:.1f} MB | {later} |")


def _timed(extract, lines, runs):
    """The median time, and the peak memory as Linux tells it."""
    code = (
        "import re, sys; from acofast.addresses import Address, locate;"
        "locate([Address(line) for line in sys.stdin], source=sys.argv[1]);"
        r"print(re.search(r'VmHWM:\s*(\d+)', open('/proc/self/status').read())[1])"
    )
    command, seconds = [sys.executable, "-c", code, extract], []
    for _ in range(runs):
        began = time.perf_counter()
        ran = subprocess.run(command, input=lines, capture_output=True, text=True, check=True)
        seconds.append(time.perf_counter() - began)
    return f"{statistics.median(seconds):.2f} s | {int(ran.stdout) / 1024:.0f} MB"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("measure", choices=["accuracy", "speed"])
    parser.add_argument("extracts", type=Path, nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--half", choices=["tuning", "held-out", "all"], default="all")
    parser.add_argument("--copies", type=int, default=10)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["ACOFAST_CACHE"] = cache
        for extract in options.extracts:
            if options.measure == "accuracy":
                accuracy(extract, options.seed, options.half)
            else:
                speed(extract, options.copies)


if __name__ == "__main__":
    main()
