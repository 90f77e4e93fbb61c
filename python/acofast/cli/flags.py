"""Flags that are made by a function: a group in place of one parameter, and `--version`."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import typer

from acofast.cli.console import say

Command = Callable[..., None]


def with_flags(
    command: Command, name: str, flags: Mapping[str, Any], value: Callable[[dict[str, Any]], object]
) -> Command:
    """`flags` are annotations by name. The parameter `name` gets the `value` of all arguments."""
    own = inspect.signature(command, eval_str=True).parameters

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        command(**{key: value(arguments) if key == name else arguments[key] for key in own})

    added = [
        inspect.Parameter(flag, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)
        for flag, option in flags.items()
    ]
    parameters = [each for key in own for each in (added if key == name else [own[key]])]
    vars(wrapper)["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def version_flag(line: str, *names: str) -> Any:
    def show(asked: bool) -> None:
        if asked:
            say(line)
            raise typer.Exit

    return typer.Option(*names, callback=show, is_eager=True, help="Show the version.")
