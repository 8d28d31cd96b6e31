from pathlib import Path
from typing import Annotated

import typer

from sundeck.cli import options
from sundeck.cli.options import assignments
from sundeck.cli.terminal import say


def export_fmu(
    deck: options.DeckArgument,
    out: Annotated[Path, typer.Option(metavar="FILE.fmu", help="The file to write.", show_default=False)],
    input_: Annotated[
        list[str] | None,
        typer.Option("--input", metavar="NAME", help="A variable or a component's input that the FMU's user may set."),
    ] = None,
    output: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="An output, a state or a report to offer; by default all reports."),
    ] = None,
    weather: options.WeatherOption = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
) -> None:
    """Pack a deck and its files as a co-simulation FMU, for a program that has Python and Sundeck."""
    import sundeck

    sundeck.export_fmu(deck, out, weather, step, assignments(set_), inputs=input_ or (), outputs=output or ())
    say(f"FMU written to {out}")
