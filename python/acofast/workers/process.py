"""A worker process, from both ends of its pipes. Tasks go in and outcomes come back, as pickles.

It is a fresh interpreter rather than a child of `multiprocessing`, which would import the user's
script again, and whose workers outlive a parent that is killed.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from concurrent.futures import Future
from typing import IO, Any, cast

from acofast.workers.task import Cancelled, Failure, Task, attempt

# Signals are for the parent to act on: a worker that obeyed one would lose its plan.
_BOOT = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
signal.signal(signal.SIGTERM, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
from acofast.workers.process import serve
serve()
"""
_STOP = "stop"


class Worker:
    """Performs one task at a time. A thread serves each pipe, so only `close` ever waits."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            # Out of reach of signals to the parent's group, which would look like crashes.
            start_new_session=True,
        )
        self.busy = False
        self.ended: Future[None] = Future()
        self._next_outcome: Future[Any] = Future()
        self._outbox: queue.SimpleQueue[Task | str | None] = queue.SimpleQueue()
        threading.Thread(target=self._send, daemon=True).start()
        threading.Thread(target=self._receive, daemon=True).start()

    def run(self, task: Task) -> Future[Any]:
        """What the task returns, or a `Failure`. Do not cancel it: `stop` or `kill` the worker."""
        self.busy, outcome = True, self._next_outcome
        self._outbox.put(task)
        return outcome

    def stop(self) -> None:
        """Tell the task that it is cancelled, so that it ends with what it has."""
        self._outbox.put(_STOP)

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self.ended.result()

    def _send(self) -> None:
        with contextlib.suppress(Exception), cast(IO[bytes], self._process.stdin) as pipe:
            while message := self._outbox.get():
                _write(message, pipe)
                del message

    def _receive(self) -> None:
        with contextlib.suppress(Exception), cast(IO[bytes], self._process.stdout) as pipe:
            while True:
                self._deliver(pickle.load(pipe))
        self.kill()
        self._outbox.put(None)
        status = self._process.wait()
        cause = f"signal {-status}" if status < 0 else f"exit status {status}"
        # This answers the task in hand, and any that comes too late.
        death = Failure(f"the worker process died ({cause}). It may have run out of memory.")
        self._next_outcome.set_result(death)
        self.ended.set_result(None)

    def _deliver(self, outcome: object) -> None:
        awaited, self._next_outcome, self.busy = self._next_outcome, Future(), False
        awaited.set_result(outcome)


def serve() -> None:
    """A worker's life. It ends, even in mid-task, when the parent's end of the pipe closes."""
    inbox: queue.SimpleQueue[tuple[Task, Cancelled]] = queue.SimpleQueue()
    outcomes = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def listen() -> None:
        """Each task has an event of its own, so that a late stop cannot end the next."""
        stopped = threading.Event()
        try:
            while True:
                if (message := pickle.load(sys.stdin.buffer)) == _STOP:
                    stopped.set()
                else:
                    stopped = threading.Event()
                    inbox.put((message, stopped.is_set))
                del message
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            _write(attempt(*inbox.get()), outcomes)
    finally:
        os._exit(1)


def _write(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()
