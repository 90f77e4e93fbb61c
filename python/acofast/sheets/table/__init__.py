"""From a file or a DataFrame to a table of text."""

from acofast.sheets.table.reading import parse_rows
from acofast.sheets.table.records import from_records
from acofast.sheets.table.table import Table

__all__ = ["Table", "from_records", "parse_rows"]
