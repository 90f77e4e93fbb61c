"""What a table may be given as. Knowing that must not cost the loading of the sheet reader."""

from collections.abc import Iterable, Mapping
from typing import Any

from acofast.files.text import PathLike

# A path, a DataFrame, records, or a mapping from heading to column.
TableLike = PathLike | Iterable[Mapping[str, Any]] | Mapping[str, Any]


def workbook_suffix(data: bytes) -> str:
    """The kind of workbook, by its content. Empty for any other file."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return ".xls"
    if not data.startswith(b"PK\x03\x04"):
        return ""
    # An OpenDocument file begins with its media type, unless it was packed again by other means.
    is_open_document = b"opendocument.spreadsheet" in data[:200] or (
        b"META-INF/manifest.xml" in data[-(2**16) :] and b"[Content_Types].xml" not in data
    )
    return ".ods" if is_open_document else ".xlsx"


def is_workbook(data: bytes) -> bool:
    return bool(workbook_suffix(data))
