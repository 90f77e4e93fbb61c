"""`locate`: the address book first, and then the extract or the geocoder."""

import os
from collections.abc import Sequence
from dataclasses import replace

from acofast.addresses.match import Address, Match
from acofast.files.bulk import without_collecting
from acofast.files.text import PathLike
from acofast.model.errors import InputError, import_extra


def locate(
    addresses: Sequence[Address], *, source: PathLike | None = None, book: PathLike | None = None
) -> list[Match]:
    """A match for each address, from an OpenStreetMap extract or a geocoder's URL.

    The address `book` wins over the `source`, and gets a row to fill in for each address that it
    lacks and that is not matched exactly.
    """
    from acofast.addresses.book import Book
    from acofast.roads.progress import announce

    corrections = None if book is None else Book(book)
    meant = {a: (corrections and corrections.correction(a)) or a for a in addresses}
    wanted = [a for a in dict.fromkeys(meant.values()) if isinstance(a, Address) and str(a)]
    found = dict(zip(wanted, _looked_up(wanted, source), strict=True))
    matches = {}
    for address, target in meant.items():
        if not isinstance(target, Address):
            matches[address] = Match(address, "exact", target, "the address book's place")
        elif target in found:
            matches[address] = replace(found[target], address=address)
        else:
            matches[address] = Match(address, "not found", doubt="it is empty")
    if corrections:
        doubtful = [m for m in matches.values() if m.quality != "exact" and str(m.address)]
        try:
            if added := corrections.add(doubtful):
                rows = "1 address" if added == 1 else f"{added:,} addresses"
                announce(f"Added {rows} to {book}. Fill in lat and lon, or a corrected address.")
        except InputError as error:
            announce(f"Warning: the doubtful addresses were not added to the book: {error}")
    return [matches[address] for address in addresses]


def _looked_up(addresses: list[Address], source: PathLike | None) -> list[Match]:
    from acofast.roads.sources import is_url

    if source is None or not addresses:
        doubt = "no address book has it, and --addresses names no extract or geocoder"
        return [Match(address, "not found", doubt=doubt) for address in addresses]
    if is_url(source := os.fspath(source)):
        _require("rapidfuzz", "geopy")
        from acofast.addresses import online

        return online.matches(addresses, source)
    _require("rapidfuzz", "osmium", "shapely", "filelock")
    from acofast.addresses import index
    from acofast.addresses.matching import Matcher

    with without_collecting(), index.opened(source) as gazetteer:
        return list(map(Matcher(gazetteer).match, addresses))


def _require(*modules: str) -> None:
    for module in modules:
        import_extra(
            module, extra="addresses", purpose="Finding addresses", package=" ".join(modules)
        )
