"""The routes, and what HTTP asks of a request before its body is looked at."""

import asyncio
import contextlib
import functools
import hmac
from collections.abc import AsyncIterator

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from acofast.formats.vroom.codes import Code
from acofast.server import page
from acofast.server.dispatch import Dispatcher, Refusal
from acofast.server.settings import Settings

_STATUSES = {0: 200, Code.INTERNAL: 500, Code.INPUT: 400, Code.ROUTING: 500, Code.TOO_LARGE: 413}
_SECONDS_FOR_A_BODY = 60
_SECONDS_OF_SILENCE = 10


def application(settings: Settings, dispatcher: Dispatcher) -> Starlette:
    async def health(request: Request) -> Response:
        return Response(status_code=200 if dispatcher.healthy else 500)

    def posted(path: str, route: str) -> Route:
        return Route(path, functools.partial(_post, settings, dispatcher, route), methods=["POST"])

    base = settings.base
    cors = Middleware(
        CORSMiddleware,
        allow_origins=settings.origins,
        allow_methods=["GET", "POST"],
        allow_headers=["Authorization", "Content-Type", "X-Requested-With"],
        expose_headers=["Retry-After"],
    )
    return Starlette(
        routes=[
            *(posted(path, "vroom") for path in (f"{base}/", base) if path),
            posted(f"{base}/solve", "solve"),
            Route(f"{base}/health", health),
            *page.routes(settings),
        ],
        middleware=[cors] if settings.origins else [],
        exception_handlers={HTTPException: functools.partial(_no_such_route, base)},
    )


async def _no_such_route(base: str, request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    why = f"{error.detail}. POST a request to {base}/, or see {base}/docs."
    return JSONResponse({"code": Code.INPUT, "error": why}, error.status_code, error.headers)


async def _post(
    settings: Settings, dispatcher: Dispatcher, route: str, request: Request
) -> Response:
    upload = _Upload(request, settings.limits.body_bytes)
    try:
        _require_token(request, settings.token)
        _require_json(request)
        upload.require_room(int(request.headers.get("content-length", 0)))
        with dispatcher.admission():
            body = await upload.read()
            async with _watching(request) as gone:
                reply = await dispatcher.screen(route, body, gone)
                del body
                if reply.code == Code.FINE:
                    reply = await dispatcher.solve(reply.content, gone)
        return Response(reply.content, _STATUSES[reply.code], media_type="application/json")
    except Refusal as refusal:
        await upload.discard()
        return JSONResponse(refusal.content, refusal.status, refusal.headers)


def _require_token(request: Request, token: str | None) -> None:
    """openrouteservice's clients send their key without the word Bearer."""
    given = request.headers.get("authorization", "").encode("latin-1")
    bare = given[7:].strip() if given[:7].lower() == b"bearer " else given
    if token is not None and not hmac.compare_digest(bare, token.encode()):
        why = "The token is missing or wrong. Send the header Authorization: Bearer TOKEN."
        raise Refusal(401, Code.INPUT, why, WWW_Authenticate="Bearer")


def _require_json(request: Request) -> None:
    """A browser lets any page post other types to any address, without asking about CORS."""
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if kind != "application/json":
        raise Refusal(400, Code.INPUT, "Send the header Content-Type: application/json.")
    if request.headers.get("content-encoding", "identity").lower() != "identity":
        raise Refusal(415, Code.INPUT, "Send the body uncompressed.")


class _Upload:
    def __init__(self, request: Request, most: int) -> None:
        self._chunks, self._most = request.stream(), most
        self._held_back = "expect" in request.headers

    def require_room(self, size: int) -> None:
        if size > self._most:
            why = f"The body is too large, maximum is set to {self._most} bytes."
            raise Refusal(413, Code.TOO_LARGE, why)

    async def read(self) -> bytes:
        body, self._held_back = bytearray(), False
        try:
            async with asyncio.timeout(_SECONDS_FOR_A_BODY):
                while chunk := await self._next(_SECONDS_OF_SILENCE):
                    self.require_room(len(body) + len(chunk))
                    body += chunk
        except (TimeoutError, ClientDisconnect):
            raise Refusal(408, Code.INPUT, "The body did not arrive in time.") from None
        return bytes(body)

    async def discard(self) -> None:
        """Most clients read no answer until they have sent all, and would see a broken pipe."""
        with contextlib.suppress(TimeoutError, ClientDisconnect):
            async with asyncio.timeout(2):
                while not self._held_back and await self._next(0.1):
                    pass

    async def _next(self, seconds: float) -> bytes:
        async with asyncio.timeout(seconds):
            return await anext(self._chunks, b"")


@contextlib.asynccontextmanager
async def _watching(request: Request) -> AsyncIterator[asyncio.Event]:
    """An event that is set when the client hangs up."""
    gone = asyncio.Event()

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        gone.set()

    watcher = asyncio.create_task(watch())
    try:
        yield gone
    finally:
        watcher.cancel()
