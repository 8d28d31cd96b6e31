from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sundeck.cli import options
from sundeck.cli.files import reporter
from sundeck.cli.options import assignments
from sundeck.cli.studies import amount, say_troubles, say_written, show_heading, studying, texts
from sundeck.cli.terminal import numbers, progress_bar, say, show, show_columns, show_figures, show_json, show_table

if TYPE_CHECKING:
    from sundeck.analysis.optimization import Optimum


def optimize(
    deck: options.DeckArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LOW:HIGH", help="Bounds, 1:100; steps, 1:20:1; or choices, a,b. May be repeated."),
    ] = None,
    maximize: Annotated[
        list[str] | None, typer.Option(metavar="GOAL", help="A report, an economic figure or an expression.")
    ] = None,
    minimize: Annotated[
        list[str] | None, typer.Option(metavar="GOAL", help="The same. Two goals give their Pareto front.")
    ] = None,
    constraint: Annotated[
        list[str] | None, typer.Option(metavar="TEST", help='Such as "F >= 0.6"; may be repeated.')
    ] = None,
    margin: Annotated[
        str, typer.Option(metavar="AMOUNT", help="How near the best the band of good designs must come.")
    ] = "1 %",
    seed: options.SeedOption = None,
    verify: options.VerifyOption = True,
    weather: options.WeatherOption = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE.h5", help="Write the designs that were tried.")] = None,
    csv: options.CsvOption = None,
    jobs: options.JobsOption = None,
    scheduler: options.SchedulerOption = None,
    report: options.ReportOption = None,
    units: options.UnitsOption = None,
    json: options.JsonOption = False,
) -> None:
    """Find the sizes or settings that make a report or an economic figure best."""
    import sundeck

    write_report = reporter(report, units, out, csv)
    with studying(out, csv, deck, weather), progress_bar("Optimising") as progress:
        found = sundeck.optimize(
            deck,
            assignments(vary, "--vary"),
            weather,
            step,
            assignments(set_),
            maximize=maximize or (),
            minimize=minimize or (),
            constraints=constraint or (),
            margin=margin,
            seed=seed or 0,
            verify=verify,
            out=out,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    say_written(found.tried, out, csv)
    write_report(found)
    if json:
        show_json(found.to_dict())
    else:
        show_optimum(found)
    for note in found.notes:
        (say if json else show)(note, style="yellow")
    say_troubles(found.tried)


def show_optimum(optimum: "Optimum") -> None:
    units = optimum.units
    show_heading(optimum.tried)
    if optimum.front:
        show_front(optimum)
    else:
        [(goal, direction)] = optimum.goals.items()
        best = f"{numbers([optimum.objective])[0]} {units[goal]}".strip()
        show(f"{'Highest' if direction == 'maximize' else 'Lowest'} {goal}: {best}", style="bold")
        if goal in optimum.error_estimates:
            show(f"Estimated error: {numbers([optimum.error_estimates[goal]])[0]} {units[goal]}".strip(), style="dim")
        show()
        show_design(optimum)
    figures = {name: (value, units.get(name, "")) for name, value in optimum.total.items()}
    show_figures(("at the best design", "", ""), figures)
    show(f"{len(optimum.tried):,} designs were run", style="dim")


def show_design(optimum: "Optimum") -> None:
    def between(values: list) -> str:
        if isinstance(values[0], str):
            return ", ".join(values)
        return " to ".join(dict.fromkeys(f"{value:,.4g}" if abs(value) < 1e4 else f"{value:,.0f}" for value in values))

    header, goal = ["", "best", "searched"], next(iter(optimum.goals))
    rows = [[name, amount(v, optimum.units[name]), between(optimum.bounds[name])] for name, v in optimum.best.items()]
    if optimum.margin is not None:
        header.append(f"within {numbers([optimum.margin])[0]} {optimum.units[goal]}".strip() + " of the best")
        rows = [[*row, between(optimum.band[row[0]])] for row in rows]
    show_table(header, [rows], len(header))


def show_front(optimum: "Optimum") -> None:
    front = optimum.front
    columns = {"": ["best" if design["set"] == optimum.best else "" for design in front]}
    columns |= {name: texts([design["set"][name] for design in front]) for name in optimum.best}
    columns |= {goal: numbers([design["total"][goal] for design in front]) for goal in optimum.goals}
    show('The Pareto front. "best" is nearest to having the best of both goals.')
    show()
    show_columns({f"{name}\n{optimum.units.get(name, '')}": column for name, column in columns.items()})
