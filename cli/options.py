"""Arguments and options that several commands have."""

from pathlib import Path
from typing import Annotated

import typer

DeckArgument = Annotated[
    str, typer.Argument(metavar="DECK", help="A deck file, or a shipped deck's name.", show_default=False)
]
HistoryArgument = Annotated[Path, typer.Argument(metavar="FILE.h5", help="A history file.", show_default=False)]
WeatherOption = Annotated[str | None, typer.Option("--weather", metavar="W", help="A weather file or a built-in name.")]
StepOption = Annotated[str | None, typer.Option("--step", metavar="TIME", help='The time step, such as "15 min".')]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a variable or a component.parameter; may be repeated."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
VerifyOption = Annotated[bool, typer.Option(help="Estimate the error by a run at a tighter accuracy.")]
ReportOption = Annotated[Path | None, typer.Option("--report", metavar="FILE.html", help="Write an HTML report.")]
UnitsOption = Annotated[
    str | None, typer.Option("--units", metavar="si|us", help="The units of the HTML report; by default the deck's.")
]

# Of the commands that run many cases.
JobsOption = Annotated[int | None, typer.Option(metavar="N", help="Threads to use; by default one for each core.")]
SchedulerOption = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")]
SeedOption = Annotated[int | None, typer.Option(metavar="N", help="Choose other samples.")]
RestartOption = Annotated[bool, typer.Option("--restart", help="Drop the results that --out holds, and start again.")]
CsvOption = Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Write a row for each case.")]
OutOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE.h5", help="Write the cases. If it is stopped, the same command finishes the rest."),
]


def assignments(texts: list[str] | None, option: str = "--set") -> dict[str, str]:
    """The names and values of a repeated NAME=VALUE option."""
    from sundeck.engine import InputError

    found: dict[str, str] = {}
    for text in texts or []:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f'{option} {text}: write NAME=VALUE, such as {option} area=6 or {option} "area=6 m2"')
        if name in found:
            raise InputError(f"{option} {text}: {name} is given twice; keep one")
        found[name] = value
    return found
