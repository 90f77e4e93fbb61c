"""What a pool asks of the work it is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from acofast.model.errors import InputError

# True once nobody waits for the outcome. A long task should ask now and then, and stop.
Cancelled = Callable[[], bool]


class Task(Protocol):
    """It travels to a worker as a pickle, and so does its outcome on the way back."""

    def perform(self, cancelled: Cancelled) -> object: ...


@dataclass(frozen=True)
class Failure:
    """The outcome of a task that raised an error, or whose worker died."""

    reason: str

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        plain = isinstance(error, InputError)
        return cls(str(error) if plain else f"{type(error).__name__}: {error}")


def attempt(task: Task, cancelled: Cancelled) -> object:
    """The task's outcome, or a `Failure`."""
    try:
        return task.perform(cancelled)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is not an Exception.
        return Failure.of(error)
