from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from sundeck.cli import options
from sundeck.cli.files import reporter
from sundeck.cli.options import assignments
from sundeck.cli.results import show_result
from sundeck.cli.terminal import progress_bar, say, show_json, showing_tracebacks, warn


def run(
    deck: options.DeckArgument,
    weather: options.WeatherOption = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
    start_from: Annotated[
        Path | None, typer.Option(metavar="FILE.h5", help="Start from the state in which that history ends.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.h5", help="Write the history.")] = None,
    out_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a TRNSYS deck's printer files here, not beside it.")
    ] = None,
    report: options.ReportOption = None,
    units: options.UnitsOption = None,
    verify: Annotated[
        bool | None,
        typer.Option(
            help="Estimate the error by a run at a tighter accuracy. By default, if that takes under two seconds.",
            show_default=False,
        ),
    ] = None,
    interpret: Annotated[
        bool, typer.Option("--interpret", help="Run as plain Python, slowly, so that breakpoint() and tracebacks work.")
    ] = False,
    json: options.JsonOption = False,
) -> None:
    """Simulate a deck, and print its energies by month and season."""
    import sundeck

    write_report = reporter(report, units, out)
    # A progress bar would write over a debugger's prompt.
    with showing_tracebacks(interpret), nullcontext() if interpret else progress_bar("Simulating") as progress:
        result = sundeck.run(
            deck,
            weather,
            step,
            assignments(set_),
            start_state=start_from,
            out=out,
            out_dir=out_dir,
            record=bool(report),
            verify="auto" if verify is None else verify,
            interpret=interpret,
            progress=progress,
        )
    write_report(result)
    if json:
        show_json(result.to_dict())
        warn(result.warnings)
    else:
        show_result(result)
    if out:
        say(f"History written to {out}")
    for file in result.extras.get("printer_files", ()):
        say(f"Printed to {file}")
