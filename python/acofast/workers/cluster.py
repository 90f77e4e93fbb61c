"""Workers on a Dask cluster. Each task carries its data, so they need no files."""

import queue
import re
import time
from collections.abc import Callable
from typing import Any

from acofast._core import __version__
from acofast.model.errors import InputError, import_extra
from acofast.workers.task import Failure, Task, attempt

# Dask takes an empty address as a wish for a new cluster, and hangs on a malformed one.
_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\da-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_CONNECT_SECONDS = 4
_RECOUNT_SECONDS = 2.0


class ClusterPool:
    def __init__(
        self, address: str, jobs: int | None = None, warn: Callable[[str], None] = lambda _: None
    ) -> None:
        match = _ADDRESS.fullmatch(address) if isinstance(address, str) else None
        if match is None or not 0 < int(match["port"]) < 2**16:
            raise InputError(f"a scheduler is an address such as tcp://host:8786, not {address!r}.")
        self._address, self._jobs, self._warn = address, jobs, warn
        self._dask = import_extra("distributed", extra="cluster", purpose="--scheduler")
        self._running: dict[Any, Task] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._threads = -1
        self._counted = -_RECOUNT_SECONDS
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except Exception as error:
            raise InputError(
                f"cannot reach a Dask scheduler at {address} ({error}). Start one with "
                "`dask scheduler`, or leave out --scheduler to run on this machine."
            ) from error
        try:
            self._check_installations()
        except BaseException:
            self.close()
            raise

    def _check_installations(self) -> None:
        # Nested, so that it is pickled whole and runs where acofast is missing.
        def installed() -> str:
            try:
                from acofast._core import __version__ as theirs
            except ImportError:
                return "no acofast"
            return f"acofast {theirs}"

        try:
            versions = self._client.run(installed, on_error="ignore")
            versions[self._address] = self._client.run_on_scheduler(installed)
        except OSError as error:
            raise self._lost() from error
        for machine, found in versions.items():
            if found != f"acofast {__version__}":
                raise InputError(
                    f"{machine} has {found}. Install acofast {__version__} on the scheduler "
                    "and on every worker."
                )

    def slots(self) -> int:
        """One more than can run, so that an adaptive cluster sees demand."""
        threads = self.threads(patience=None)
        return self._jobs or threads + 1

    def threads(self, patience: float | None = _CONNECT_SECONDS) -> int:
        """Of all workers, lately. A scheduler that is silent for `patience` seconds is lost."""
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            self._require_connection()
            try:
                threads = sum(self._client.nthreads(callback_timeout=patience).values())
            except OSError as error:
                raise self._lost() from error
            if self._threads and not threads:
                self._warn(f"the scheduler at {self._address} has no workers. Waiting for one.")
            self._threads, self._counted = threads, time.monotonic()
        return self._threads

    def start(self, task: Task) -> None:
        self._require_connection()
        future = self._client.submit(_perform_while_wanted, _Opaque(task), pure=False)
        self._running[future] = task
        future.add_done_callback(self._ended.put)

    def collect(self, timeout: float) -> tuple[Task, object] | None:
        try:
            future = self._ended.get(timeout=timeout)
        except queue.Empty:
            return None
        if future not in self._running:
            return None
        try:
            outcome = future.result(timeout=timeout * 10)
        except TimeoutError:
            # Its worker died holding the result, which Dask is computing again.
            self._ended.put(future)
            return None
        except self._dask.KilledWorker:
            outcome = Failure("the run was tried on several workers, and each of them died.")
        except (self._dask.CancelledError, OSError) as error:
            raise self._lost() from error
        except Exception as error:
            self._require_connection()
            outcome = Failure.of(error)
        future.release()
        return self._running.pop(future), outcome

    def abandon(self) -> None:
        while self._running:
            self._running.popitem()[0].release()

    def close(self) -> None:
        self._client.close()

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> InputError:
        return InputError(
            f"lost the Dask scheduler at {self._address}. Finished work is saved: repeat the "
            "command when it is back."
        )


class _Opaque:
    """Keeps Dask from taking the task's dataclasses apart in search of futures."""

    def __init__(self, task: Task) -> None:
        self.task = task


def _perform_while_wanted(opaque: _Opaque) -> object:
    """Dask cannot end a thread, so the task itself stops once its client has left."""
    from distributed import get_worker

    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    return attempt(opaque.task, lambda: state.state == "cancelled")
