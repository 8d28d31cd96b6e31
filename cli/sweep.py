from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sundeck.cli import options
from sundeck.cli.files import reporter
from sundeck.cli.options import assignments
from sundeck.cli.studies import say_troubles, say_written, show_heading, studying, texts
from sundeck.cli.terminal import numbers, progress_bar, show, show_columns, show_json

if TYPE_CHECKING:
    from sundeck.analysis.sweeps import Sweep

ROWS_SHOWN = 60


def sweep(
    deck: Annotated[
        list[str], typer.Argument(metavar="DECK...", help="Deck files, or shipped decks' names.", show_default=False)
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUES", help="A list, 10,30,60, or first:last:step, 30:70:10; may be repeated."),
    ] = None,
    cases: Annotated[Path | None, typer.Option(metavar="FILE.csv", help="Cases to run, one in each row.")] = None,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help="Draw this many cases from ranges such as area=1:100.")
    ] = None,
    sampling: Annotated[str | None, typer.Option(metavar="latin|sobol", help="How to draw them.")] = None,
    seed: options.SeedOption = None,
    weather: Annotated[
        list[str] | None, typer.Option(metavar="W", help="A weather file or a built-in name; may be repeated.")
    ] = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
    out: options.OutOption = None,
    restart: options.RestartOption = False,
    csv: options.CsvOption = None,
    histories: Annotated[Path | None, typer.Option(metavar="DIR", help="Write each case's history there.")] = None,
    jobs: options.JobsOption = None,
    scheduler: options.SchedulerOption = None,
    report: options.ReportOption = None,
    units: options.UnitsOption = None,
    json: options.JsonOption = False,
) -> None:
    """Run a deck for every combination of some values, on all cores or on a cluster."""
    import sundeck

    write_report = reporter(report, units, out, csv)
    with studying(out, csv, cases, *deck, *weather or ()), progress_bar("Sweeping") as progress:
        found = sundeck.run_sweep(
            deck,
            assignments(vary, "--vary"),
            weather or None,
            step,
            assignments(set_),
            cases=cases,
            samples=samples,
            sampling=sampling,
            seed=seed,
            out=out,
            restart=restart,
            histories=histories,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    say_written(found, out, csv)
    write_report(found)
    if json:
        show_json(found.to_dict())
    else:
        show_sweep(found)
    say_troubles(found)
    if found.errors:
        raise typer.Exit(1)


def show_sweep(sweep: "Sweep") -> None:
    """A long sweep shows its first and last cases."""
    count, half = len(sweep), ROWS_SHOWN // 4
    sections = [range(count)] if count <= ROWS_SHOWN else [range(half), range(count - half, count)]
    shown = [k for section in sections for k in section]
    columns = {"#": [str(k + 1) for k in shown]}
    columns |= {name: texts(values[shown].tolist()) for name, values in sweep.inputs.items()}
    for name, values in sweep.total.items():
        figures = numbers(values[shown].tolist())
        columns[name] = ["failed" if k in sweep.errors else text for k, text in zip(shown, figures, strict=True)]
    show_heading(sweep)
    headed = {f"{name}\n{sweep.units.get(name, '')}": column for name, column in columns.items()}
    show_columns(headed, [len(section) for section in sections])
    if len(shown) < count:
        show(f"The first and last of {count:,} cases; --csv, --out and --json have them all.", style="dim")
    if len(sweep.errors) < count:
        ran = [k not in sweep.errors for k in range(count)]
        residual, unconverged = sweep.checks["energy_residual"][ran].max(), sweep.checks["unconverged_steps"][ran].sum()
        show(f"Largest energy residual {residual:.1e}; {unconverged:,.0f} unconverged steps in all", style="dim")
