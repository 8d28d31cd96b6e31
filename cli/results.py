"""A run's result in the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sundeck.cli.terminal import numbers, show, show_columns, show_figures, show_table, show_weather, warn

if TYPE_CHECKING:
    from sundeck.engine.results.reports import Histogram
    from sundeck.engine.results.result import Result

FIGURES = ("figure", "value", "unit")


def show_result(result: "Result", periods: Sequence[str] | None = None) -> None:
    """By default the months, or the years of a long run, and then the seasons and the total."""
    from sundeck.engine.results.errors import worst_error
    from sundeck.engine.results.text import duration

    setup = result.setup
    show(result.title, style="bold")
    if setup.weather:
        show_weather(setup.weather)
    show(f"{setup.period}, in steps of {duration(setup.step)}")
    show()

    periods = periods or ("year" if len(result.days.dates) > 2 * 366 else "month", "season")
    sections = [section for period in periods if (section := result.rows(period))] + [{"total": result.total}]
    if result.reports:
        rows = [row for section in sections for row in section.values()]
        columns = {"": [label for section in sections for label in section]}
        columns |= {f"{one.name}\n{one.unit}": numbers([row[one.name] for row in rows]) for one in result.reports}
        show_columns(columns, [len(section) for section in sections])
    for histogram in result.binned:
        show_histogram(histogram)
    if result.figures:
        show_figures(FIGURES, result.figures)
    if worst := worst_error(result):
        show(f"Estimated error: {worst}, the worst of the main energies", style="dim")
    elif result.error_estimates:
        listed = [f"{name} {error:.2g} {result.units[name]}".strip() for name, error in result.error_estimates.items()]
        show(f"Estimated errors: {', '.join(listed)}", style="dim")
    show(f"Energy residual {result.audit.residual:.1e}; {result.unconverged_steps} unconverged steps", style="dim")
    warn(result.warnings)


def show_histogram(histogram: "Histogram") -> None:
    edges, totals = histogram.edges, histogram.amounts.sum(axis=0)
    used = [k for k, amount in enumerate(totals) if amount]
    texts = numbers(totals.tolist())
    rows = [
        [f"{edges[k]:g} to {edges[k + 1]:g}", texts[k]] for k in range(min(used, default=0), max(used, default=-1) + 1)
    ]
    report = histogram.report
    show_table([f"{report.expression}\n{histogram.edge_unit}", f"{report.name}\n{report.unit}"], [rows])
