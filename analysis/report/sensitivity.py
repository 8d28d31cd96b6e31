"""The report of a sensitivity study."""

import math

import numpy as np

from sundeck.analysis.report import charts
from sundeck.analysis.report.cards import cards, figure_card
from sundeck.analysis.report.cases import RANKS, Cases
from sundeck.analysis.report.charts import Chart, colour, titled
from sundeck.analysis.report.markup import Html, table
from sundeck.analysis.report.page import Page, choice, columns
from sundeck.analysis.report.sweeps import closing_sections, study_facts, troubles
from sundeck.analysis.report.units import Units
from sundeck.analysis.uncertainty.result import Sensitivity
from sundeck.engine.results.text import numbers

ABOUT = {
    "one-at-a-time": "Each input goes to the ends of its range, while the others stay as in the deck.",
    "monte-carlo": RANKS,
    "sobol": "The share of the figure's variance that is due to each input, with its 95 % confidence.",
}
HEADINGS = {"base": "As in the deck", "mean": "Mean", "deviation": "Standard deviation", "p50": "Median"}


def sensitivity_page(found: Sensitivity, units: Units) -> Page:
    cases = Cases(found.cases, units)
    outputs = [name for name in cases.outputs if name in found.effects]
    draw = {"one-at-a-time": _tornado, "monte-carlo": _correlations, "sobol": _indices}[found.method]
    sampled = found.method != "one-at-a-time"
    headlines = [_headline(found, name, units) for name in outputs[:4]]
    spreads = {name: _spread(cases, name) for name in outputs if sampled}
    return Page(
        "Sensitivity",
        found.title,
        "Varied: " + "; ".join(_range(found, name, units) for name in found.ranges) + ".",
        [*study_facts(found.cases), found.method],
        [cards(headlines), troubles(found.cases)],
        {
            "What matters": [
                columns(
                    choice({name: draw(found, cases, name) for name in outputs}, "Effects", ABOUT[found.method]),
                    choice(spreads, "Spread", "How many cases gave each value."),
                ),
                _statistics(found, units),
            ],
            **closing_sections(cases),
        },
    )


def _range(found: Sensitivity, name: str, units: Units) -> str:
    ends = (units.written(end, found.units[name]) for end in found.ranges[name])
    return f"{name}, {' to '.join(ends)}"


def _headline(found: Sensitivity, name: str, units: Units) -> Html:
    figures, text = found.statistics[name], found.units[name]
    if "base" in figures:
        return figure_card(name, figures["base"], text, units, detail=HEADINGS["base"])
    low, high = (units.figure(figures[key], text) for key in ("p5", "p95"))
    return figure_card(name, figures["p50"], text, units, detail=f"Median; 90 % lie from {low} to {high}")


def _statistics(found: Sensitivity, units: Units) -> Html:
    keys, rows = list(next(iter(found.statistics.values()), {})), []
    for name, figures in found.statistics.items():
        text = found.units[name]
        values = [(units.difference if key == "deviation" else units.convert)(figures[key], text) for key in keys]
        most = next((key for key, effect in found.effects[name].items() if abs(next(iter(effect.values()))) > 0), "")
        rows.append([name, *numbers(values), units.label(text), most])
    header = ["", *(HEADINGS.get(key, f"{key[1:]} %") for key in keys), "Unit", "Hangs most on"]
    return table(header, rows, figures=range(1, len(keys) + 1), id="statistics")


def _column(found: Sensitivity, output: str, key: str) -> list[float]:
    return [effect[key] if math.isfinite(effect[key]) else math.nan for effect in found.effects[output].values()]


def _tornado(found: Sensitivity, cases: Cases, output: str) -> Chart:
    text = found.units[output]
    base, about = cases.units.convert(found.statistics[output]["base"], text), "%{x:,.5~r}"
    traces = []
    for k, (key, name) in enumerate((("at_low", "Input at its lowest"), ("at_high", "Input at its highest"))):
        lengths = [cases.units.convert(value, text) - base for value in _column(found, output, key)]
        traces.append(charts.bars(name, lengths, None, colour(k), base=base, hovertemplate=about))
    # Grouped, since both ends may move the figure the same way.
    return charts.ranking(traces, list(found.effects[output]), cases.title(output), barmode="group")


def _correlations(found: Sensitivity, cases: Cases, output: str) -> Chart:
    return cases.correlations(output)


def _indices(found: Sensitivity, cases: Cases, output: str) -> Chart:
    traces = []
    for k, (key, name) in enumerate((("total_order", "With its interactions"), ("first_order", "Alone"))):
        error = {"array": _column(found, output, f"{key}_confidence"), "thickness": 1, "width": 3, "color": charts.INK}
        traces.append(charts.bars(name, _column(found, output, key), None, colour(k), error_x=error))
    return charts.ranking(traces, list(found.effects[output]), titled(f"Sobol index of {output}", ""))


def _spread(cases: Cases, output: str) -> Chart:
    values = cases.values[output][np.isfinite(cases.values[output])]
    constant = math.isclose(values.min(), values.max(), rel_tol=1e-9)
    counts, edges = np.histogram(
        np.full_like(values, values[0]) if constant else values, 1 if constant else min(40, math.isqrt(len(values)) + 1)
    )
    bars = charts.bars("Cases", ((edges[:-1] + edges[1:]) / 2).tolist(), counts, colour(0), width=0.94 * np.diff(edges))
    return charts.chart([bars], 300, xaxis=charts.axis(cases.title(output)), yaxis=charts.axis("Cases (count)"))
