"""`acofast serve`."""

import re
from typing import Annotated

import typer

from acofast.cli.console import say
from acofast.cli.routing import RoadsOption, Router, engine
from acofast.files.text import MEGABYTE
from acofast.model.errors import InputError, import_extra
from acofast.model.limits import MOST_MATRIX_CUSTOMERS, MOST_VEHICLE_TYPES
from acofast.workers.cores import available_cores

_EXTRA = {"starlette": "starlette", "uvicorn": "uvicorn", "swagger_ui": "swagger-ui-py"}


def serve(
    host: Annotated[
        str, typer.Option(help="Any but a loopback address needs --token or --no-token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")] = 3000,
    baseurl: Annotated[str, typer.Option(help="The path that all routes lie under.")] = "/",
    token: Annotated[
        str | None,
        typer.Option(envvar="ACOFAST_TOKEN", help="What clients must send as Authorization."),
    ] = None,
    no_token: Annotated[
        bool, typer.Option("--no-token", help="Let in whoever can reach --host.")
    ] = False,
    cors: Annotated[
        list[str] | None,
        typer.Option(metavar="ORIGIN", help="Let this site's pages call it, or * for all."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=256, help="Solves at once.", show_default="all cores")
    ] = None,
    queue: Annotated[int, typer.Option(min=0, help="Requests that may wait.")] = 64,
    max_body: Annotated[float, typer.Option(min=0.001, max=2000, help="In MB.")] = 32,
    max_tasks: Annotated[int, typer.Option(min=1, max=MOST_MATRIX_CUSTOMERS)] = 1000,
    max_vehicles: Annotated[int, typer.Option(min=1, max=MOST_VEHICLE_TYPES)] = 200,
    max_seconds: Annotated[float, typer.Option(min=0.01, max=1e6, help="For one solve.")] = 300,
    roads: RoadsOption = None,
    router: Router = None,
) -> None:
    """Answer VROOM requests, and acofast's own instances, over HTTP."""
    for module, package in _EXTRA.items():
        import_extra(module, extra="serve", purpose="The service", package=package)
    from acofast.server import running
    from acofast.server.settings import Limits, Settings

    if token is not None and (no_token or not re.fullmatch(r"[!-~]+", token)):
        raise InputError("give --no-token, or a token of ASCII letters, digits and signs.")
    if not (token or no_token or running.is_loopback(host)):
        raise InputError(
            f"--host {host} lets other machines in. Set a token with ACOFAST_TOKEN or --token, "
            "or say with --no-token that there is none."
        )
    if not re.fullmatch(r"[\w./~-]*", baseurl, re.ASCII):
        raise InputError(f"--baseurl cannot be {baseurl!r:.40}. Give a path such as /vroom.")
    if not max_body + max_seconds > 0:
        raise InputError("--max-body and --max-seconds must be numbers.")
    settings = Settings(
        limits=Limits(
            body_bytes=int(max_body * MEGABYTE),
            tasks=max_tasks,
            vehicles=max_vehicles,
            seconds=max_seconds,
        ),
        workers=workers or available_cores(),
        queue=queue,
        base=f"/{baseurl.strip('/')}".rstrip("/"),
        token=token,
        origins=tuple(origin.rstrip("/") for origin in cors or ()),
        roads=tuple(roads or ()),
        router=engine(router),
    )
    with running.listen(host, port) as listener:
        if roads:
            _build_graphs(roads, settings.router)
        running.run(settings, listener, lambda url: say(f"Listening on {url} (see {url}docs)"))


def _build_graphs(given: list[str], router: str | None) -> None:
    """Now, for no request could wait that long. A server need not be up yet."""
    from acofast.roads import Roads, sources

    roads = Roads(given, router)
    for profile, source in roads.sources.items():
        if not sources.is_url(source):
            roads.title(profile)
