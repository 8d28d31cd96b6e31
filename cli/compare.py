import sys
from contextlib import redirect_stdout
from typing import Annotated

import typer

from sundeck.cli import options
from sundeck.cli.files import reporter
from sundeck.cli.options import assignments
from sundeck.cli.studies import MESSAGES_SHOWN, warn_of_some
from sundeck.cli.terminal import progress_bar, show_json

METHOD_HELP = "f-chart, phi-f-chart, bin, parallel, average-performance, duration-graph, or your own file.py:function."


def compare(
    deck: options.DeckArgument,
    method: Annotated[str, typer.Option(metavar="NAME", help=METHOD_HELP, show_default=False)],
    weather: options.WeatherOption = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUES", help="Compare over a range of designs, as in sweep; may be repeated."),
    ] = None,
    verify: options.VerifyOption = True,
    jobs: options.JobsOption = None,
    report: options.ReportOption = None,
    units: options.UnitsOption = None,
    json: options.JsonOption = False,
) -> None:
    """Check a simplified design method against a detailed run, month by month."""
    import sundeck
    from sundeck.cli.comparisons import say_failed_designs, show_designs, show_months

    changes, varied = assignments(set_), assignments(vary, "--vary")
    write_report = reporter(report, units)
    # What a user's own method prints must not end up in the JSON.
    with redirect_stdout(sys.stderr), progress_bar("Comparing") as progress:
        found = sundeck.compare(
            deck, method, weather, step, changes, vary=varied, verify=verify, jobs=jobs, progress=progress
        )
    write_report(found)
    if json:
        show_json(found.to_dict())
    elif isinstance(found, sundeck.Comparison):
        show_months(found)
    else:
        show_designs(found)
    warn_of_some(found.warnings, 2 * MESSAGES_SHOWN, "--json has them all")
    if isinstance(found, sundeck.Comparisons) and len(found.compared) < len(found.cases):
        say_failed_designs(found)
        raise typer.Exit(1)
