"""The address book: a plain sheet of the planner's corrections, which win over any map."""

import csv
import io
import os
import re
from collections.abc import Iterable
from dataclasses import fields, replace

from acofast.addresses import spelling
from acofast.addresses.match import Address, Match, Point
from acofast.files.atomic import write_atomic
from acofast.files.faults import Faults, brief
from acofast.files.tables import is_workbook
from acofast.files.text import PathLike, decode, read_bytes
from acofast.model.errors import InputError, import_extra

_HEADER = "address,lat,lon,corrected address,remark\n"
_HEADINGS = {
    "address": "text",
    "latitude": "lat",
    "longitude": "lon",
    "lng": "lon",
    "correctedaddress": "corrected",
    "housenumber": "number",
    "town": "city",
    "zip": "postcode",
}
_PARTS = [field.name for field in fields(Address)]
_DEGREES = r"\s*([-+]?\d{1,3}(?:[.,]\d+)?)°?\s*"
_POINT = re.compile(rf"\(?{_DEGREES}(?:[;\s]|,(?=\s|[-+]?\d+\.)){_DEGREES}\)?", re.ASCII)

# Coordinates, a better address to look up, or nothing yet.
Correction = Point | Address | None


class Book:
    """A CSV file that does not exist yet is an empty book. A workbook is only read."""

    def __init__(self, path: PathLike) -> None:
        self._path, self._source = path, str(path)
        self._data = read_bytes(path) if os.path.exists(path) or not self._is_csv() else b""
        self._text, self._delimiter, self._columns = "", ",", list[str]()
        self._entries: dict[object, Correction] = {}
        self._read(self._tab() if is_workbook(self._data) else self._lines())

    def correction(self, address: Address) -> Correction:
        return next(filter(None, self._entries_for(address)), None)

    def add(self, matches: Iterable[Match]) -> int:
        """Append a row to fill in for each address that has none, and tell how many those are."""
        new = {_key(match.address): match for match in matches}
        rows = [self._row(match) for match in new.values() if not self._entries_for(match.address)]
        if not (rows and self._text):
            return 0
        if os.path.exists(self._path) and read_bytes(self._path) != self._data:
            raise InputError(f"{self._source} has changed since it was read.")
        lines = io.StringIO()
        csv.writer(lines, delimiter=self._delimiter, lineterminator="\n").writerows(rows)
        # With the mark, spreadsheets know that it is UTF-8.
        write_atomic(self._path, "\ufeff" + self._text.rstrip("\n") + "\n" + lines.getvalue())
        return len(rows)

    def _entries_for(self, address: Address) -> list[Correction]:
        """A row may leave out the country, and the postcode too if it gives the town."""
        local = replace(address, country="")
        forms = address, local, replace(local, postcode="") if address.city else local
        return [self._entries[key] for key in map(_key, forms) if key in self._entries]

    def _is_csv(self) -> bool:
        return self._source.lower().endswith(".csv")

    def _row(self, match: Match) -> list[str]:
        address = match.address
        whole = "text" if "text" in self._columns else "street"
        # The apostrophe keeps a spreadsheet from running the text as a formula.
        text = re.sub(r"^(?=[=+\-@\uff1d\uff0b\uff0d\uff20])", "'", str(address))
        cells = {whole: text, "remark": f"The address {match.describe()}"}
        row = [cells.get(column, "") for column in self._columns]
        return row if "remark" in self._columns else [*row, cells["remark"]]

    def _lines(self) -> list[list[str]]:
        self._text = decode(self._data, self._source)[0]
        self._text = self._text if self._text.strip() else _HEADER

        def rows(delimiter: str, *, strict: bool) -> Iterable[list[str]]:
            text = io.StringIO(self._text)
            return csv.reader(text, delimiter=delimiter, skipinitialspace=True, strict=strict)

        try:
            fitting = (mark for mark in ",;\t|" if any(map(_columns, rows(mark, strict=False))))
            self._delimiter = next(fitting, ",")
            return list(rows(self._delimiter, strict=True))
        except csv.Error as error:
            raise InputError(
                f"{self._source}: a cell has a stray quotation mark ({error}). Put quotes around "
                'the whole cell and double those inside it ("").'
            ) from None

    def _tab(self) -> list[list[str]]:
        """The first that has a book's headings."""
        calamine = import_extra(
            "python_calamine", extra="excel", purpose="A workbook", package="python-calamine"
        )
        try:
            book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(self._data))
            tabs = [book.get_sheet_by_name(name).to_python(False) for name in book.sheet_names]
        except calamine.CalamineError:
            raise InputError(
                f"{self._source} is not a readable workbook. Save it as CSV."
            ) from None
        texts = ([[str(cell).removesuffix(".0") for cell in row] for row in tab] for tab in tabs)
        return next((tab for tab in texts if any(map(_columns, tab))), [])

    def _read(self, rows: list[list[str]]) -> None:
        top = next((number for number, row in enumerate(rows, 1) if _columns(row)), None)
        if top is None:
            raise InputError(
                f"{self._source} is not an address book, which has the columns address, lat and "
                "lon. Add those headings, or name a new .csv file."
            )
        self._columns, faults = _columns(rows[top - 1]), Faults()
        first_rows: dict[object, int] = {}
        for number, row in enumerate(rows[top:], top + 1):
            cells = dict(zip(self._columns, map(str.strip, row), strict=False))
            address = Address(**{part: cells.get(part, "") for part in _PARTS})
            key, place = _key(address), f"{self._source}, row {number} ({brief(str(address))})"
            try:
                correction = _correction(cells)
            except InputError as error:
                faults.add_general(f"{place}: {error}")
                continue
            if correction and not str(address):
                faults.add_general(f"{self._source}, row {number} has no address. Fill it in.")
            elif correction and self._entries.get(key) not in (None, correction):
                faults.add_general(f"{place}: row {first_rows[key]} puts it elsewhere. Delete one.")
            elif not self._entries.get(key):
                self._entries[key], first_rows[key] = correction, number
        faults.raise_any()


def _columns(row: list[str]) -> list[str]:
    """What each column holds, if this row is the header."""
    headings = ("".join(spelling.words(cell[:40])) for cell in row)
    columns = [_HEADINGS.get(heading, heading) for heading in headings]
    has_corrections = "corrected" in columns or {"lat", "lon"} <= {*columns}
    return columns if has_corrections and {"text", "street"} & {*columns} else []


def _correction(cells: dict[str, str]) -> Correction:
    """Both coordinates may be pasted into one cell, as a remark or an online map gives them."""
    typed = f"{cells.get('lat', '')} {cells.get('lon', '')}".strip()
    corrected = cells.get("corrected", "")
    if not (point := _POINT.fullmatch(typed or corrected)):
        if typed:
            raise InputError(
                f"{brief(typed)!r} is not a latitude and a longitude. Give degrees, such as 47.141 "
                "and 9.521, and put quotes around an address that has commas."
            )
        return Address(corrected) if corrected else None
    lat, lon = (float(degrees.replace(",", ".")) for degrees in point.groups())
    # Whole degrees are what is left of decimal commas in a file that commas divide.
    if abs(lat) > 90 or abs(lon) > 180 or (lat.is_integer() and lon.is_integer()):
        raise InputError(
            f"{lat:g}, {lon:g} is no door's place. Give lat and then lon, with decimal points."
        )
    return lat, lon


def _key(address: Address) -> tuple[str, ...]:
    """Alike however the address is capitalised or abbreviated, and wherever its number stands."""
    words = [spelling.without_dots(word) for word in spelling.words(str(address))]
    name = "".join(spelling.shortened(word) for word in words if not word[0].isdigit())
    return name, *(word for word in words if word[0].isdigit())
