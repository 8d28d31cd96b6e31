"""The `sundeck` command. Each command imports what it needs only when it runs."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from sundeck.cli import terminal

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130
COMMANDS = {
    "Simulate": ("run", "check", "summary", "report", "diagram"),
    "Study": ("sweep", "optimize", "sensitivity", "compare", "economics"),
    "Look up and start": ("decks", "new", "components", "weather", "schema", "convert"),
}

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for panel, names in COMMANDS.items():
    for name in names:
        app.command(name, rich_help_panel=panel)(getattr(import_module(f"sundeck.cli.{name}"), name))


def _show_version(asked: bool) -> None:
    if asked:
        import sundeck

        print(f"sundeck {sundeck.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Simulate solar, heat pump and storage systems. Try: sundeck run hot-water"""


def main() -> None:
    terminal.set_up()
    try:
        app(prog_name="sundeck")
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
