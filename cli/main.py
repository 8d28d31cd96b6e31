"""The `sundeck` command. Each command imports what it needs only when it runs."""

import gc
import os
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

from sundeck.cli import terminal

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130
COMMANDS = {
    "Simulate": ("run", "check", "summary", "report", "diagram"),
    "Study": ("sweep", "optimize", "sensitivity", "compare", "economics"),
    "Look up and start": ("decks", "new", "components", "weather", "schema", "convert", "export-fmu"),
}
YOUNG_OBJECTS = 20_000  # between garbage collections. Python's usual number has it search imports again and again


def _show_version(asked: bool) -> None:
    if asked:
        import sundeck

        print(f"sundeck {sundeck.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Simulate solar, heat pump and storage systems. Try: sundeck run hot-water"""


def application(command: str = "") -> typer.Typer:
    """The program with that command alone, since each takes time to import. For any other word it has them all."""
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_options)
    panels = {name: panel for panel, names in COMMANDS.items() for name in names}
    for name in [command] if command in panels else panels:
        function = name.replace("-", "_")
        app.command(name, rich_help_panel=panels[name])(getattr(import_module(f"sundeck.cli.{function}"), function))
    return app


def _stop(number: int, frame: object) -> None:
    """End as on Ctrl-C, so that partial files are removed and a sweep's journal is closed."""
    raise SystemExit(128 + number)


def main() -> None:
    gc.set_threshold(YOUNG_OBJECTS)
    terminal.set_up()
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _stop)
    try:
        application(*sys.argv[1:2])(prog_name="sundeck")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        from sundeck.engine import InputError, SundeckError

        if not isinstance(error, SundeckError):
            raise
        terminal.say(str(error), style="red")
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
