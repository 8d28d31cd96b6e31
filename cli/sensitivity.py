from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from sundeck.cli import options
from sundeck.cli.files import reporter
from sundeck.cli.options import assignments
from sundeck.cli.studies import say_troubles, say_written, show_heading, studying, texts
from sundeck.cli.terminal import numbers, progress_bar, show, show_json, show_table

if TYPE_CHECKING:
    from sundeck.analysis.uncertainty import Sensitivity

HEADLINES = ("F", "life_cycle_savings", "life_cycle_cost")  # whose effects are shown, unless others are asked for


def sensitivity(
    deck: options.DeckArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=RANGE", help='Such as 150:250, +-10% or "normal(200, 30)"; may be repeated.'),
    ] = None,
    method: Annotated[str, typer.Option(metavar="NAME", help="one-at-a-time, monte-carlo or sobol.")] = "one-at-a-time",
    output: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A report or an economic figure; may be repeated.")
    ] = None,
    samples: Annotated[int | None, typer.Option(metavar="N", help="500 for monte-carlo, and 256 for sobol.")] = None,
    seed: options.SeedOption = None,
    weather: options.WeatherOption = None,
    step: options.StepOption = None,
    set_: options.SetOption = None,
    out: options.OutOption = None,
    restart: options.RestartOption = False,
    csv: options.CsvOption = None,
    jobs: options.JobsOption = None,
    scheduler: options.SchedulerOption = None,
    report: options.ReportOption = None,
    units: options.UnitsOption = None,
    json: options.JsonOption = False,
) -> None:
    """Show which uncertain inputs matter, and how far the results may spread."""
    import sundeck

    write_report = reporter(report, units, out, csv)
    with studying(out, csv, deck, weather), progress_bar("Running cases") as progress:
        found = sundeck.sensitivity(
            deck,
            assignments(vary, "--vary"),
            weather,
            step,
            assignments(set_),
            method=method,
            outputs=output or (),
            samples=samples,
            seed=seed or 0,
            out=out,
            restart=restart,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    say_written(found.cases, out, csv)
    write_report(found)
    if json:
        show_json(found.to_dict())
    else:
        headlines = [name for name in HEADLINES if name in found.effects][:2]
        show_sensitivity(found, output or headlines or list(found.effects))
    say_troubles(found.cases)
    if found.cases.errors:
        raise typer.Exit(1)


def show_sensitivity(found: "Sensitivity", outputs: list[str]) -> None:
    def label(name: str) -> str:
        return f"{name} [{found.units[name]}]" if found.units[name] else name

    def headings(figures: Mapping[str, float]) -> list[str]:
        return ["±" if key.endswith("confidence") else key.replace("_", " ") for key in figures]

    show_heading(found.cases)
    if outputs and "base" not in found.statistics[outputs[0]]:
        rows = [[label(name), *numbers(list(figures.values()))] for name, figures in found.statistics.items()]
        show_table(["", *headings(found.statistics[outputs[0]])], [rows])
    for output in outputs:
        effects, base = found.effects[output], found.statistics[output].get("base")
        show(f"Effects on {label(output)}" + f", which is {numbers([base])[0]} as the deck stands" * (base is not None))
        columns = [numbers(column) for column in zip(*(effect.values() for effect in effects.values()), strict=True)]
        ends = [" to ".join(texts(found.ranges[name])) for name in effects]
        header = ["", "varied", *headings(next(iter(effects.values())))]
        show_table(header, [list(zip(map(label, effects), ends, *columns, strict=True))], 2)
    show(f"{len(found.cases):,} cases, {found.method}", style="dim")
