"""A workbook and its tabs, whichever program wrote it."""

import contextlib
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from zipfile import ZipFile

from acofast.files.text import MOST_BYTES, require_size
from acofast.model.errors import InputError, unknown
from acofast.sheets.table.grid import Grid

MOST_CELLS = 30_000_000


class Workbook(ABC):
    """`titles` are those of the visible tabs. A hidden one is read only by name."""

    def __init__(self, data: bytes, source: str, suffix: str) -> None:
        self.source, self._suffix = source, suffix
        with self._reading():
            self._is_visible = self._open(data)
        self.titles = [title for title, is_visible in self._is_visible.items() if is_visible]
        if not self.titles:
            raise self._damaged()

    @abstractmethod
    def _open(self, data: bytes) -> dict[str, bool]:
        """Each tab's title, and whether it is visible."""

    @abstractmethod
    def head(self, title: str) -> list[list[str]]:
        """The first rows of a tab."""

    @abstractmethod
    def grid(self, title: str) -> Grid:
        """All of a tab."""

    def find(self, wanted: str) -> str:
        """The title that the user means."""
        for title in self._is_visible:
            if title.strip().casefold() == wanted.strip().casefold():
                return title
        raise InputError(f"{self.source}: {unknown('worksheet', wanted, self.titles)}")

    def fittest(self, fitness: Callable[[str], tuple[int, ...]]) -> list[str]:
        """The title that ranks highest, and any that tie with it."""
        ranks = {title: fitness(title) if self.titles[1:] else () for title in self.titles}
        best = max(ranks.values())
        return [title for title in ranks if ranks[title] == best]

    def _require_unpackable(self, archive: ZipFile) -> None:
        unpacked = sum(member.file_size for member in archive.infolist())
        require_size(unpacked, f"{self.source}, unpacked,", most=MOST_BYTES)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # the readers raise all sorts, and a panic is no Exception
            raise self._damaged() from error

    def _damaged(self) -> InputError:
        return InputError(
            f"{self.source} is not a readable {self._suffix} workbook. "
            "Save it as .xlsx or CSV, without a password."
        )


def too_many_cells(source: str) -> InputError:
    return InputError(f"{source} has over {MOST_CELLS:,} cells. Remove unused ones.")
