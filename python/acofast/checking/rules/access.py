"""A vehicle needs a known place and a road to each stop, its skills, and leave to serve it."""

from collections.abc import Iterator

from acofast.checking.rules.breach import Breach
from acofast.checking.tour import Tour


def breaches(tour: Tour) -> Iterator[Breach]:
    gauge, path, first = tour.gauge, tour.path, tour.ahead.start
    place, skills, own = gauge.place, gauge.instance.skills, tour.kind.skills
    for gap in tour.gaps:
        if gap >= first:
            yield Breach(
                f"has no road from {place(path[gap - 1])} to {place(path[gap])}; "
                "its times and distance leave that leg out",
                gap,
            )
    for point, node in enumerate(path[first:], first):
        if not skills[node] <= own and node >= gauge.instance.depots:
            lacking = ", ".join(sorted(skills[node] - own))
            yield Breach(f"may not serve {place(node)}: it lacks the skill {lacking}", point)
    if "unlocated" in gauge.uses:
        for point, node in enumerate(path[first:], first):
            if gauge.instance.unlocated[node]:
                yield Breach(f"may not serve {place(node)}, whose place is unknown", point)
    if "fixed_vehicle" in gauge.uses:
        for point, node in enumerate(path[first:], first):
            if node >= gauge.instance.depots and gauge.is_fixed_elsewhere(node, tour.number):
                owner = gauge.instance.fixed_vehicle[node]
                yield Breach(f"may not serve {place(node)}, who is fixed to vehicle {owner}", point)
