"""Matches addresses at a geocoder, whose answers are kept so that none is asked for twice."""

import contextlib
import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from acofast.addresses.gazetteer import Gazetteer, Place
from acofast.addresses.match import MOST_CANDIDATES, Address, Candidate, Match
from acofast.addresses.matching import Matcher
from acofast.addresses.replies import Found
from acofast.addresses.server import Server
from acofast.files.cache import cache_folder
from acofast.model.errors import InputError
from acofast.roads.progress import announce, working
from acofast.roads.sources import CREDIT

_DAY = 86_400
# Maps improve, so an answer is asked for again after this.
_KEPT_FOR = 180 * _DAY
_LONGEST_QUERY = 300


def matches(addresses: Sequence[Address], url: str) -> list[Match]:
    server = Server(url)
    queries = [str(address)[:_LONGEST_QUERY] for address in addresses]
    with _cache() as cache:
        answers = _answers(server, list(dict.fromkeys(queries)), cache)
    announce(f"Addresses are from {server.name}: {CREDIT}, and any other sources that it names.")
    return [_judged(a, answers[query]) for a, query in zip(addresses, queries, strict=True)]


def _judged(address: Address, results: list[Found]) -> Match:
    """A server offers its nearest guess for anything, so its results are judged as a map's are."""
    places = [found.place for found in results if found.place.street]
    regions = [region for found in results for region in found.regions]
    match = Matcher(Gazetteer.of(places, regions, {})).match(address)
    if match.quality != "not found":
        return match
    offered = tuple(Candidate(found.label, found.place.point) for found in results)
    doubt = (
        "nothing that the geocoder offers fits it"
        if results
        else "the geocoder knows no such place"
    )
    return replace(match, candidates=offered[:MOST_CANDIDATES], doubt=doubt)


def _answers(
    server: Server, queries: list[str], cache: sqlite3.Connection
) -> dict[str, list[Found]]:
    name, now = hashlib.sha256(server.identity.encode()).hexdigest(), time.time()
    cache.execute("DELETE FROM answers WHERE asked < ?", [now - _KEPT_FOR])
    rows = cache.execute(
        "SELECT query, asked, json FROM answers WHERE server = ?", [name]
    ).fetchall()
    stored = {query: text for query, _, text in rows}
    new = [query for query in queries if query not in stored]
    pause = server.pause(is_regular=any(asked < now - _DAY / 2 for _, asked, _ in rows))
    if new and pause:
        announce(
            f"Sending {len(new):,} new addresses to {server.name}, one every {pause:g} s. "
            "An extract or a server of your own needs no pauses."
        )
    with working("Finding addresses") as show:
        for done, query in enumerate(new):
            show(f"{done:,} of {len(new):,}")
            stored[query] = text = json.dumps(server.search(query, pause))
            cache.execute("REPLACE INTO answers VALUES (?, ?, ?, ?)", [name, query, now, text])
    return {query: [_restored(*row) for row in json.loads(stored[query])] for query in queries}


def _restored(label: str, place: list[object], regions: list[str]) -> Found:
    return Found(label, Place.from_json(place), tuple(regions))


@contextlib.contextmanager
def _cache() -> Iterator[sqlite3.Connection]:
    """Each answer is stored at once, so an interrupted run loses none."""
    path = cache_folder() / "geocoders-1.sqlite"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as cache:
            cache.execute(
                "CREATE TABLE IF NOT EXISTS answers "
                "(server TEXT, query TEXT, asked REAL, json TEXT, PRIMARY KEY (server, query))"
            )
            yield cache
    except (OSError, sqlite3.Error) as error:
        raise InputError(
            f"cannot keep the geocoder's answers in {path} ({error}). Delete that file, or set "
            "ACOFAST_CACHE to a folder that you can write to."
        ) from None
