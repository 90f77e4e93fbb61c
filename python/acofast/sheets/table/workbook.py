"""An .xlsx workbook and its tabs."""

import contextlib
import io
import itertools
import warnings
from collections.abc import Callable, Iterator

from acofast.files.text import MOST_BYTES, require_size
from acofast.model.errors import InputError, import_extra, unknown
from acofast.sheets.cells import tidy
from acofast.sheets.table.grid import HEAD_ROWS, Grid
from acofast.sheets.table.styles import read_styles
from acofast.sheets.table.worksheet import Worksheet

_STYLES = "xl/styles.xml"


class Workbook:
    """`titles` are those of the visible tabs. A hidden one is read only by name."""

    def __init__(self, data: bytes, source: str) -> None:
        import_extra("openpyxl", extra="excel", purpose="Reading .xlsx")
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.styles.stylesheet import Stylesheet
        from openpyxl.xml.functions import fromstring

        self.source = source
        with self._reading():
            reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
            self._archive = archive = reader.archive
            unpacked = sum(member.file_size for member in archive.infolist())
            require_size(unpacked, f"{source}, unpacked,", most=MOST_BYTES)
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            self._strings = list(map(tidy, reader.shared_strings))
            self._styles = {}
            if _STYLES in archive.namelist():
                stylesheet = Stylesheet.from_tree(fromstring(archive.read(_STYLES)))
                self._styles = read_styles(stylesheet, reader.wb.epoch)
            # openpyxl reports this flag as set where the file leaves it out.
            settings = fromstring(archive.read(reader.parser.workbook_part_name))
            self._is_stale = any(part.get("fullCalcOnLoad") in ("1", "true") for part in settings)
            parts = reader.parser.find_sheets()
            tabs = [(tab, link) for tab, link in parts if link.Type.endswith("/worksheet")]
            self._paths: dict[str, str] = {tab.name: link.target for tab, link in tabs}
            self.titles: list[str] = [tab.name for tab, _ in tabs if tab.state in (None, "visible")]
        if not self.titles:
            raise self._damaged()

    def find(self, wanted: str) -> str:
        """The title that the user means."""
        for title in self._paths:
            if title.strip().casefold() == wanted.strip().casefold():
                return title
        raise InputError(f"{self.source}: {unknown('worksheet', wanted, self.titles)}")

    def fittest(self, fitness: Callable[[str], tuple[int, ...]]) -> list[str]:
        """The title that ranks highest, and any that tie with it."""
        ranks = {title: fitness(title) if self.titles[1:] else () for title in self.titles}
        best = max(ranks.values())
        return [title for title in ranks if ranks[title] == best]

    def head(self, title: str) -> list[list[str]]:
        """The first rows of a tab."""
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

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # the zip and XML readers raise all sorts
            raise self._damaged() from error

    def _damaged(self) -> InputError:
        return InputError(
            f"{self.source} is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        )
