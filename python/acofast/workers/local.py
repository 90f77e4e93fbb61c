"""Workers on this machine, for experiments and the service. A crash costs one task."""

import contextlib
import queue
import threading
from collections import deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from acofast.model.errors import InputError
from acofast.workers.process import Worker
from acofast.workers.task import Failure, Task

Loan = Future[Worker]

_SECONDS_BETWEEN_STARTS = 1


class LocalPool:
    """Lends its workers in the order asked, and replaces those that end.

    Each new worker first performs the `trial`. The pool is `healthy` unless the latest failed
    that, or failed to start.
    """

    def __init__(self, size: int, trial: Task | None = None) -> None:
        self._size, self._trial = size, trial
        self.healthy = True
        self._keepers: list[threading.Thread] = []
        self._closed: Future[None] = Future()
        self._lock = threading.RLock()
        self._idle: list[Worker] = []
        self._waiting: deque[Loan] = deque()
        self._started: dict[Loan, Task] = {}
        self._outcomes: queue.SimpleQueue[tuple[Loan, object]] = queue.SimpleQueue()

    def open(self) -> None:
        """Start all workers now, and wait for their trials. Otherwise they start on demand."""
        for tried in [self._add_keeper() for _ in range(self._size)]:
            tried.wait()

    def close(self) -> None:
        self._closed.set_result(None)
        for keeper in self._keepers:
            keeper.join()

    def borrow(self) -> Loan:
        """The next worker to come free. Give every loan back, whether or not it was met."""
        with self._lock:
            self._waiting.append(loan := Loan())
            self._lend()
        if not loan.done() and len(self._keepers) < self._size:
            self._add_keeper()
        return loan

    def give_back(self, loan: Loan) -> None:
        """A worker that is still busy is killed."""
        with self._lock:
            if not loan.done():
                self._waiting.remove(loan)
            elif (worker := loan.result()).busy:
                worker.kill()
            else:
                self._lend(worker)

    # What `dispatch` asks of a pool.

    def slots(self) -> int:
        return self._size

    def start(self, task: Task) -> None:
        def run(loan: Loan) -> None:
            outcome = loan.result().run(task)
            outcome.add_done_callback(lambda _: self._outcomes.put((loan, outcome.result())))

        self._started[loan := self.borrow()] = task
        loan.add_done_callback(run)

    def collect(self, timeout: float) -> tuple[Task, object] | None:
        if not self.healthy:
            raise InputError("a worker process cannot start. Try fewer --jobs.")
        with contextlib.suppress(queue.Empty):
            loan, outcome = self._outcomes.get(timeout=timeout)
            if loan in self._started:
                self.give_back(loan)
                return self._started.pop(loan), outcome
        return None

    def abandon(self) -> None:
        while self._started:
            self.give_back(self._started.popitem()[0])

    def _lend(self, *freed: Worker) -> None:
        with self._lock:
            self._idle = [worker for worker in (*self._idle, *freed) if not worker.ended.done()]
            while self._idle and self._waiting:
                self._waiting.popleft().set_result(self._idle.pop())

    def _add_keeper(self) -> threading.Event:
        tried = threading.Event()
        keeper = threading.Thread(target=self._keep, args=[tried], daemon=True)
        keeper.start()
        self._keepers.append(keeper)
        return tried

    def _keep(self, tried: threading.Event) -> None:
        """Keep one worker alive until the pool closes."""
        while not self._closed.done():
            with contextlib.suppress(OSError, RuntimeError), contextlib.closing(Worker()) as worker:
                if self._passes_trial(worker):
                    self.healthy = True
                    tried.set()
                    self._lend(worker)
                    self._wait_for(worker.ended)
                    continue
            self.healthy = False
            tried.set()
            wait([self._closed], _SECONDS_BETWEEN_STARTS)

    def _passes_trial(self, worker: Worker) -> bool:
        if self._trial is None:
            return True
        self._wait_for(outcome := worker.run(self._trial))
        return outcome.done() and not isinstance(outcome.result(), Failure)

    def _wait_for(self, future: Future[Any]) -> None:
        """Or until the pool closes."""
        wait([future, self._closed], return_when=FIRST_COMPLETED)
