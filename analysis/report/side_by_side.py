"""The report of several runs together."""

import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from sundeck.analysis.report import charts
from sundeck.analysis.report.balances import energies
from sundeck.analysis.report.cards import cards, figure_card
from sundeck.analysis.report.charts import Chart, colour, literal, titled
from sundeck.analysis.report.flows import sankey
from sundeck.analysis.report.inputs import system_section, weather_name
from sundeck.analysis.report.markup import TEXT_ONLY, Html, folded, note, table, tag, warnings
from sundeck.analysis.report.money import cumulative_savings, in_words
from sundeck.analysis.report.page import Page, choice, columns, plot
from sundeck.analysis.report.periods import Periods, formulas_first, main_period, named
from sundeck.analysis.report.units import Units, dimension_of
from sundeck.engine.results.errors import worst_error
from sundeck.engine.results.reports import Report
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import duration, numbers
from sundeck.reading.units import recast

ABSENT = "–"
Runs = Mapping[str, Result]


def side_by_side_page(runs: Runs, units: Units) -> Page:
    first = next(iter(runs.values()))
    reports = {report.name: report for run in reversed(list(runs.values())) for report in run.reports}
    used = formulas_first([one for one in reports.values() if any(run.total.get(one.name) for run in runs.values())])
    flows = {label: chart for label, run in runs.items() if (chart := sankey(run, units))}
    savings = cumulative_savings(runs)
    headlines = [
        figure_card(report.name, run.total[report.name], run.units[report.name], units, label, named(report))
        for report in used[:1]
        for label, run in runs.items()
        if report.name in run.total
    ]
    return Page(
        "Runs side by side",
        first.title if len({run.title for run in runs.values()}) == 1 else f"{len(runs)} runs compared",
        facts=list(runs),
        lead=[cards(headlines), warnings([f"{label}: {text}" for label, run in runs.items() for text in run.warnings])],
        sections={
            "Totals": [
                _totals(runs, reports, units),
                plot(chart, "Energies") if (chart := _energies(runs, used, units)) else None,
            ],
            "Over time": [
                columns(
                    choice({named(one): _over_time(runs, one, units) for one in used}, f"By {main_period(first)}"),
                    plot(savings, "Savings over the reference", "Present value, summed.") if savings else None,
                )
            ],
            "Energy flow": [choice(flows, "Run", "Net flows over the run.")],
            "What differs": [_differences(runs)],
            "Checks": [_checks(runs)],
            "Systems": _systems(runs),
        },
    )


def _value(run: Result, name: str, wanted: str, value: Any, units: Units) -> Any:
    """A run's figure as it is shown for the unit `wanted`. None if the run means something else by that name."""
    own = run.units[name]
    if (dimension_of(own) or own) != (dimension_of(wanted) or wanted):
        return None
    return units.convert(recast(value, own, wanted), wanted)


def _total(run: Result, name: str, wanted: str, units: Units) -> float | None:
    return _value(run, name, wanted, run.total[name], units) if name in run.units else None


def _totals(runs: Runs, reports: Mapping[str, Report], units: Units) -> Html:
    kinds: dict[tuple[str, object], str] = {}  # a row for each name and kind of quantity, with its unit
    for run in runs.values():
        for name, text in run.units.items():
            kinds.setdefault((name, dimension_of(text) or text), text)
    rows = []
    for (name, _), text in kinds.items():
        values = [_total(run, name, text, units) for run in runs.values()]
        texts = [ABSENT if value is None else shown for value, shown in zip(values, numbers(values), strict=True)]
        rows.append([name, *texts, units.label(text), reports[name].help if name in reports else in_words(name)])
    return table(["", *runs, "Unit", "Meaning"], rows, figures=range(1, len(runs) + 1), id="totals")


def _energies(runs: Runs, used: list[Report], units: Units) -> Chart | None:
    shown = [one for one in used if any(one.name in energies(run) for run in runs.values())]
    if not shown:
        return None
    names, text = [literal(one.name) for one in shown], shown[0].unit
    traces = [
        charts.bars(label, names, [_total(run, one.name, text, units) for one in shown], colour(k))
        for k, (label, run) in enumerate(runs.items())
    ]
    return charts.chart(traces, xaxis=charts.categories(), yaxis=charts.axis(titled("Energy", units.label(text))))


def _over_time(runs: Runs, report: Report, units: Units) -> Chart:
    period, traces = main_period(next(iter(runs.values()))), []
    for k, (label, run) in enumerate(runs.items()):
        if own := next((one for one in run.reports if one.name == report.name), None):
            periods = Periods(run, Units(), period)
            if (values := _value(run, own.name, report.unit, periods.values(own), units)) is not None:
                traces.append(charts.line(label, periods.labels, values, colour(k)))
    y = charts.axis(titled(report.name, units.label(report.unit)), rangemode="tozero")
    return charts.chart(traces, xaxis=charts.categories(), yaxis=y, showlegend=True)


def _flattened(tables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in tables.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, str(value)


def _differences(runs: Runs) -> Html:
    described = [
        {"weather": weather_name(run.setup.weather), "period": run.setup.period, "step": duration(run.setup.step)}
        | dict(_flattened(tomllib.loads(run.setup.deck)))
        for run in runs.values()
    ]
    keys = dict.fromkeys(key for deck in described for key in deck if key != "description")
    rows = [[key, *values] for key in keys if len(set(values := [deck.get(key, ABSENT) for deck in described])) > 1]
    if not rows:
        return note("The decks are the same.")
    shown = table(["In the deck", *runs], rows, figures=TEXT_ONLY, id="differences")
    return shown if len(rows) <= 25 else folded(f"{len(rows)} entries of the decks", shown)


def _checks(runs: Runs) -> Html:
    rows = [
        [
            label,
            f"{run.audit.residual:.1e}",
            f"{run.unconverged_steps:,}",
            str(worst_error(run) or "not known"),
            len(run.warnings),
        ]
        for label, run in runs.items()
    ]
    return table(["", "Energy residual", "Unconverged steps", "Estimated error", "Warnings"], rows)


def _systems(runs: Runs) -> list[Html | None]:
    """Runs that are wired alike share a diagram."""
    alike: dict[str, list[str]] = {}
    for label, run in runs.items():
        alike.setdefault(repr(run.setup.system), []).append(label)
    return [
        tag("div", tag("h3", ", ".join(labels)), *drawn)
        for labels in alike.values()
        if (drawn := system_section(runs[labels[0]].setup.system, labels[0]))
    ]
