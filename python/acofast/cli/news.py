"""The flags that tell `run` what has happened since the plan was made."""

import math
from typing import Annotated, Any

import typer

from acofast.cli.flags import Command, with_flags
from acofast.model.errors import InputError


def _option(flag: str, metavar: str | None, text: str) -> Any:
    return typer.Option(
        flag, metavar=metavar, help=text, rich_help_panel="Replanning", show_default=False
    )


# By the keyword of `solve` that each one gives.
FLAGS = {
    "now": Annotated[
        str | None,
        _option("--now", "TIME", "Replan --initial at this time, keeping what has begun."),
    ],
    "late": Annotated[
        list[str] | None,
        _option("--late", "VEHICLE=MINUTES", "It is so far behind the plan. Repeatable."),
    ],
    "broken": Annotated[
        list[str] | None,
        _option("--broken", "VEHICLE", "It is out of service where it stands. Repeatable."),
    ],
    "positions": Annotated[
        list[str] | None, _option("--at", "VEHICLE=LAT,LON", "Where it is now. Repeatable.")
    ],
    "stock": Annotated[
        bool | None,
        _option(
            "--stock/--no-stock", None, "The depot can supply again what is stuck on a vehicle."
        ),
    ],
    "retry_after": Annotated[
        str | None,
        _option(
            "--retry-after",
            "MINUTES",
            "Before a failed stop is tried again, or never. Default: 30.",
        ),
    ],
    "pinned": Annotated[
        list[str] | None,
        _option(
            "--pin", "ORDER", "It stays where --initial has it; or all of a vehicle's. Repeatable."
        ),
    ],
}


def with_news(command: Command) -> Command:
    """The command's parameter `news` gets the keywords for `solve`."""
    return with_flags(command, "news", FLAGS, _keywords)


def _keywords(arguments: dict[str, Any]) -> dict[str, Any]:
    given = {name: arguments[name] for name in FLAGS if arguments[name] not in (None, [], ())}
    if "late" in given:
        pairs = _pairs("--late", given["late"], '"Van 2=40"', count=1)
        given["late"] = {label: minutes for label, (minutes,) in pairs.items()}
    if "positions" in given:
        given["positions"] = _pairs("--at", given["positions"], '"Van 2=47.14,9.52"', count=2)
    if (text := given.get("retry_after")) is not None:
        try:
            given["retry_after"] = math.inf if text == "never" else float(text)
        except ValueError:
            raise InputError(f"--retry-after {text:.40}: give minutes, or never.") from None
    return given


def _pairs(flag: str, texts: list[str], example: str, *, count: int) -> dict[str, list[float]]:
    pairs = {}
    for text in texts:
        label, _, value = (part.strip() for part in text.rpartition("="))
        try:
            numbers = [float(part) for part in value.split(",")]
        except ValueError:
            numbers = []
        if not label or len(numbers) != count:
            raise InputError(f"{flag} {text:.60}: write it like {flag} {example}.")
        if label in pairs:
            raise InputError(f"{flag} names {label:.40} twice. Keep one.")
        pairs[label] = numbers
    return pairs
