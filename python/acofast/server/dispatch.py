"""Takes a body through the workers: one screens it at once, and the others solve in turn."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Iterator
from typing import Any

from acofast.formats.vroom.codes import Code
from acofast.server.settings import Settings
from acofast.server.tasks import Reply, Screen, Solve, Trial
from acofast.workers.cores import available_cores
from acofast.workers.local import LocalPool
from acofast.workers.process import Worker
from acofast.workers.task import Failure

# Seconds that a worker is given to answer once told to stop, before it is killed.
GRACE = 10.0
_GRACE_FOR_NOBODY = 1.0


class Refusal(Exception):
    """An answer that no worker gave."""

    def __init__(self, status: int, code: Code, error: str, **headers: str) -> None:
        self.status, self.content = status, {"code": code, "error": error}
        self.headers = {name.replace("_", "-"): value for name, value in headers.items()}


def unavailable(why: str) -> Refusal:
    return Refusal(503, Code.INTERNAL, f"The service is {why}. Try again soon.", Retry_After="2")


class Dispatcher:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._screeners = LocalPool(1, Trial(settings))
        self._solvers = LocalPool(settings.workers, Trial(settings))
        self._admitted = self._threads = 0
        self._closing, self._closed = asyncio.Event(), asyncio.Event()

    @property
    def healthy(self) -> bool:
        return self._screeners.healthy and self._solvers.healthy

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        pools = self._screeners, self._solvers
        try:
            await asyncio.gather(*(asyncio.to_thread(pool.open) for pool in pools))
            yield
        finally:
            for pool in pools:
                pool.close()

    def wind_down(self) -> None:
        """Running solves answer now. Waiting ones get a first plan, for as long as the grace."""
        self._closing.set()
        asyncio.get_running_loop().call_later(GRACE, self._closed.set)

    @contextlib.contextmanager
    def admission(self) -> Iterator[None]:
        """A place in the queue. It is held from before the body is read, which bounds memory."""
        if self._admitted >= self._settings.workers + self._settings.queue:
            raise unavailable("busy")
        self._admitted += 1
        try:
            yield
        finally:
            self._admitted -= 1

    async def screen(self, route: str, body: bytes, gone: asyncio.Event) -> Reply:
        async with self._borrowed(self._screeners, gone) as worker:
            reply = asyncio.wrap_future(worker.run(Screen(route, body, self._settings.limits)))
            return await _within(reply, 3 * GRACE)

    async def solve(self, job: bytes, gone: asyncio.Event) -> Reply:
        async with self._borrowed(self._solvers, gone) as worker:
            # An even share, of the cores that are free.
            cores = available_cores()
            threads = max(min(cores // self._admitted, cores - self._threads), 1)
            self._threads += threads
            try:
                reply = asyncio.wrap_future(worker.run(Solve(job, threads, self._settings)))
                await _first(reply, gone, self._closing, seconds=self._settings.limits.seconds)
                if not reply.done():
                    worker.stop()
                return await _within(reply, _GRACE_FOR_NOBODY if gone.is_set() else GRACE)
            finally:
                self._threads -= threads

    @contextlib.asynccontextmanager
    async def _borrowed(self, pool: LocalPool, gone: asyncio.Event) -> AsyncIterator[Worker]:
        loan = pool.borrow()
        try:
            await _first(asyncio.wrap_future(loan), gone, self._closed)
            if not loan.done() or gone.is_set():
                raise unavailable("shutting down")
            yield loan.result()
        finally:
            pool.give_back(loan)


async def _first(
    future: asyncio.Future[Any], *events: asyncio.Event, seconds: float | None = None
) -> None:
    """Wait for the future, or for any of the events."""
    waits = [asyncio.create_task(event.wait()) for event in events]
    try:
        await asyncio.wait([future, *waits], timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for wait in waits:
            wait.cancel()


async def _within(reply: asyncio.Future[Reply | Failure], seconds: float) -> Reply:
    await _first(reply, seconds=seconds)
    if not reply.done():
        raise Refusal(413, Code.TOO_LARGE, "No plan could be made in the time allowed.")
    if isinstance(outcome := reply.result(), Failure):
        raise Refusal(500, Code.INTERNAL, "The worker process died. It may have run out of memory.")
    return outcome
