"""The `acofast` command."""

import atexit
import gc
import importlib
import io
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from acofast._core import __version__
from acofast.cli.console import BAD_INPUT, INTERRUPTED, complain, say
from acofast.cli.flags import version_flag
from acofast.model.errors import InputError

# Each is a module of this package, which holds a function of its own name or a Typer `app`.
COMMANDS = (
    "run",
    "check",
    "diff",
    "inspect",
    "params",
    "bench",
    "compare",
    "tune",
    "convert",
    "generate",
    "data",
    "roads",
    "vroom",
    "serve",
)


class _Commands(TyperGroup):
    """Imports only the command that is used, and turns errors into messages and exit codes."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        # For a mistyped name, all are loaded so that the nearest can be suggested.
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:
            if name not in self.commands:
                self.commands[name] = _load(name)
        return self.commands.get(cmd_name)

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            complain(str(error))
            raise typer.Exit(BAD_INPUT) from None
        except MemoryError:
            complain("out of memory. Close other programs, or use a smaller instance.")
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            say("Interrupted.", err=True)
            raise typer.Exit(INTERRUPTED) from None


def _load(name: str) -> Any:
    module = importlib.import_module(f"{__name__}.{name}")
    holder = typer.Typer()
    if hasattr(module, "app"):
        holder.add_typer(module.app, name=name)
    else:
        holder.command(name)(getattr(module, name))
    return typer.main.get_group(holder).commands[name]


app = typer.Typer(
    cls=_Commands,
    name="acofast",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


@app.callback()
def _root(
    version: Annotated[bool, version_flag(f"acofast {__version__}", "--version")] = False,
) -> None:
    """Plan delivery routes under capacities and time windows. Try: acofast run example"""


def main() -> None:
    """Run the command line, and exit with its status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack users' letters
    # Modules are no garbage: searching them for some costs tens of milliseconds, mostly at exit.
    gc.freeze()
    atexit.register(gc.freeze)
    app(prog_name="acofast")
