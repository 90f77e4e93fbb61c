"""Progress and warnings, on stderr."""

import datetime as dt
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Takes the share done, the seconds left if known, and a few words.
Show = Callable[[float, float | None, str], None]

_SECONDS_BETWEEN_LINES = 10.0


def printable(text: str) -> str:
    """Users' text on one line, with nothing that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def warn(text: str) -> None:
    print(f"Warning: {printable(text)}", file=sys.stderr, flush=True)


@contextmanager
def progress(*, quiet: bool) -> Iterator[Show]:
    """A live bar on a terminal; elsewhere, a line now and then."""
    due = 0.0

    def print_line(share: float, left: float | None, text: str) -> None:
        nonlocal due
        if share >= 1 or time.monotonic() >= due:
            print(_status(left, text), file=sys.stderr, flush=True)
            if left is not None:
                due = time.monotonic() + _SECONDS_BETWEEN_LINES

    if quiet:
        yield lambda *_: None
    elif sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        words = TextColumn("{task.description}", markup=False)
        with Progress(BarColumn(20), words, console=Console(stderr=True)) as bar:
            row = bar.add_task("", total=1)
            yield lambda share, left, text: bar.update(
                row, completed=share, description=_status(left, text)
            )
    else:
        yield print_line


def _status(left: float | None, text: str) -> str:
    return text if left is None else f"{text}, {dt.timedelta(seconds=round(max(left, 0)))} left"
