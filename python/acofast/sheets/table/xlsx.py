"""An .xlsx workbook."""

import io
import itertools

from acofast.model.errors import import_extra
from acofast.sheets.table.grid import HEAD_ROWS, Grid
from acofast.sheets.table.styles import Styles
from acofast.sheets.table.workbook import Workbook
from acofast.sheets.table.worksheet import Worksheet, shared_strings

_STYLES = "xl/styles.xml"


class Xlsx(Workbook):
    def _open(self, data: bytes) -> dict[str, bool]:
        import_extra("openpyxl", extra="excel", purpose="Reading .xlsx")
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.xml.constants import SHARED_STRINGS
        from openpyxl.xml.functions import fromstring

        reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        self._archive = archive = reader.archive
        self._require_unpackable(archive)
        reader.read_manifest()
        reader.read_workbook()
        self._strings, self._styles = list[str](), Styles(self.source, reader.wb.epoch)
        if strings := reader.package.find(SHARED_STRINGS):
            with archive.open(strings.PartName[1:]) as xml:
                self._strings = list(shared_strings(xml))
        if _STYLES in archive.namelist():
            with archive.open(_STYLES) as xml:
                self._styles.read(xml)
        # openpyxl reports this flag as set where the file leaves it out.
        settings = fromstring(archive.read(reader.parser.workbook_part_name))
        self._is_stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in settings)
        parts = reader.parser.find_sheets()
        tabs = [(tab, link) for tab, link in parts if link.Type.endswith("/worksheet")]
        self._paths: dict[str, str] = {tab.name: link.target for tab, link in tabs}
        return {tab.name: tab.state in (None, "visible") for tab, _ in tabs}

    def head(self, title: str) -> list[list[str]]:
        with self._reading(), self._archive.open(self._paths[title]) as xml:
            rows = self._worksheet().stream(xml)
            return [cells for _, cells in itertools.islice(rows, HEAD_ROWS)]

    def grid(self, title: str) -> Grid:
        worksheet = self._worksheet()
        with self._reading(), self._archive.open(self._paths[title]) as xml:
            rows = worksheet.read(xml)
        return Grid(source=self.source, rows=iter(rows), tab=title, looks=worksheet.looks)

    def _worksheet(self) -> Worksheet:
        return Worksheet(self.source, self._strings, self._styles, is_stale=self._is_stale)
