"""What the service has its workers do.

They do all reading and solving, so no request can hold up the event loop or bring it down.
"""

import functools
import gc
import json
import pickle
import traceback
from collections.abc import Callable
from typing import NamedTuple

from acofast.formats.vroom.codes import Code, failure
from acofast.formats.vroom.request import Json
from acofast.roads import Roads
from acofast.server.jobs import JOBS, Resources
from acofast.server.openapi import EXAMPLE
from acofast.server.settings import Limits, Settings
from acofast.workers.task import Cancelled

_TRIAL_LIMITS = Limits(body_bytes=2**20, tasks=10, vehicles=10, seconds=10)


class Reply(NamedTuple):
    """With a `code` above 0, `content` is the failure in JSON."""

    code: int
    content: bytes


class Trial(NamedTuple):
    """A first solve shows that all is well, and loads what the first request would wait for."""

    settings: Settings

    def perform(self, cancelled: Cancelled) -> None:
        try:
            _roads(self.settings)
            JOBS["vroom"](_encoded(EXAMPLE), _TRIAL_LIMITS)(Resources(1, None, lambda: True))
        except BaseException:
            traceback.print_exc()
            raise
        gc.freeze()


class Screen(NamedTuple):
    """Makes the job in a body. It comes back as a pickle, which only a worker opens."""

    route: str
    body: bytes
    limits: Limits

    def perform(self, cancelled: Cancelled) -> Reply:
        return _reply(lambda: pickle.dumps(JOBS[self.route](self.body, self.limits)))


class Solve(NamedTuple):
    job: bytes
    threads: int
    settings: Settings

    def perform(self, cancelled: Cancelled) -> Reply:
        resources = Resources(self.threads, _roads(self.settings), cancelled)
        return _reply(lambda: _encoded(pickle.loads(self.job)(resources)))


@functools.cache
def _roads(settings: Settings) -> Roads | None:
    return Roads(settings.roads, settings.router) if settings.roads else None


def _reply(work: Callable[[], bytes]) -> Reply:
    try:
        return Reply(Code.FINE, work())
    except BaseException as error:  # a panic in Rust is no Exception
        content = failure(error)
        if content["code"] == Code.INTERNAL:
            traceback.print_exc()
        return Reply(content["code"], _encoded(content))


def _encoded(content: Json) -> bytes:
    return json.dumps(content, separators=(",", ":"), allow_nan=False).encode()
