"""What a search can keep of an earlier plan."""

from collections.abc import Iterator

from acofast.checking.gauge import Gauge
from acofast.checking.given import Routes, numbered_routes
from acofast.model.instance import Instance


def starting_routes(instance: Instance, plan: Routes) -> list[tuple[int, list[int]]]:
    """Vehicle numbers and visits to start a search from. They may still be late or overloaded.

    Dropped are routes without a vehicle, orders that are cancelled, repeated or bound to another
    vehicle, broken shipments, and reloads that are idle or not allowed. What has begun comes first.
    """
    gauge = Gauge(instance, "exact")
    waiting = set(instance.customers).difference(*(r.visits for r in gauge.begun.values()))
    routes = {number: list(route.visits) for number, route in gauge.begun.items()}
    for number, stops in _with_vehicles(gauge, numbered_routes(instance, plan)):
        visits = _kept(gauge, number, [s for s in stops if isinstance(s, int)], waiting)
        if visits:
            waiting.difference_update(visits)
            routes[number] = visits
    return list(routes.items())


def _with_vehicles(
    gauge: Gauge, routes: list[tuple[int, list[int | str]]]
) -> Iterator[tuple[int, list[int | str]]]:
    """A route whose number is taken, or beyond a uniform fleet, gets a free vehicle of its type."""
    roster, seen = gauge.roster, set()
    taken = {number for number, _ in routes} | gauge.begun.keys()
    free: dict[int, Iterator[int]] = {}
    for number, stops in routes:
        if (kind := roster.type_of(number)) is None:
            continue
        if number > roster.size or number in seen:
            spare = (n for n in roster.numbers_of_type(kind) if n not in taken)
            number = next(free.setdefault(kind, spare), 0)
        if number:
            seen.add(number)
            yield number, stops


def _kept(gauge: Gauge, number: int, given: list[int], waiting: set[int]) -> list[int]:
    instance, begun = gauge.instance, gauge.begun.get(number)
    kind = instance.fleet[gauge.roster.type_of(number) or 0]
    visits = list(begun.visits) if begun else []
    if begun:
        if begun.closed:
            return visits
        done = {node for node in visits if node >= instance.depots}
        given = given[max((k + 1 for k, node in enumerate(given) if node in done), default=0) :]
    reloads = kind.reloads - sum(node < instance.depots for node in visits)
    loaded, fixed, seen = bool(begun and begun.loaded), len(visits), set()
    for node in given:
        if reloads > 0 and node in kind.reload_at:
            if visits and visits[-1] >= instance.depots:
                visits.append(node)
                reloads, loaded = reloads - 1, False
        elif node in waiting and node not in seen and _may_take(gauge, number, node, loaded):
            visits.append(node)
            seen.add(node)
    return _tidied(gauge, visits, fixed)


def _may_take(gauge: Gauge, number: int, node: int, loaded: bool) -> bool:
    left_behind = loaded and node not in gauge.carriers and gauge.needs_loading(node)
    return gauge.may_serve(number, node) and bool(gauge.instance.located[node]) and not left_behind


def _tidied(gauge: Gauge, visits: list[int], fixed: int) -> list[int]:
    """Without broken shipments and empty trips, but for the first `fixed` visits."""
    depots, whole, picked = gauge.instance.depots, set(), set[int]()
    for node in visits:
        if node < depots:
            picked.clear()
        elif (shipment := gauge.shipments.get(node)) is None:
            whole.add(node)
        elif node == shipment.pickup:
            picked.add(node)
        elif shipment.pickup in picked:
            whole.update((shipment.pickup, node))
    kept = visits[:fixed]
    for node in visits[fixed:]:
        if node in whole or (node < depots and kept and kept[-1] >= depots):
            kept.append(node)
    return kept[:-1] if len(kept) > fixed and kept[-1] < depots else kept
