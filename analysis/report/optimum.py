"""The report of an optimisation."""

from collections.abc import Mapping

import numpy as np

from sundeck.analysis.economics.reader import names_in
from sundeck.analysis.optimization.result import Optimum
from sundeck.analysis.report import charts
from sundeck.analysis.report.cards import card, cards, figure_card
from sundeck.analysis.report.cases import Cases
from sundeck.analysis.report.charts import colour, titled
from sundeck.analysis.report.markup import TEXT_ONLY, Html, folded, note, table
from sundeck.analysis.report.page import Content, Page, choice, plot
from sundeck.analysis.report.sweeps import closing_sections, study_facts, troubles
from sundeck.analysis.report.units import Units
from sundeck.engine.results.text import numbers


def optimum_page(optimum: Optimum, units: Units) -> Page:
    tried, goals = optimum.tried, list(optimum.goals)
    is_best = np.all([tried.inputs[name] == value for name, value in optimum.best.items()], axis=0)
    cases = Cases(tried, units, int(is_best.argmax()))
    headlines = [
        figure_card(goal, optimum.total[goal], optimum.units[goal], units, detail=_aim(optimum, goal)) for goal in goals
    ] + [
        card(name, value) if isinstance(value, str) else figure_card(name, value, optimum.units[name], units)
        for name, value in optimum.best.items()
    ]
    aims = " and ".join(f"{how} {goal}" for goal, how in optimum.goals.items())
    limits = f" Constraints: {'; '.join(optimum.constraints)}." if optimum.constraints else ""
    totals = [
        [name, units.figure(value, text := optimum.units.get(name, "")), units.label(text)]
        for name, value in optimum.total.items()
    ]
    return Page(
        "Optimisation",
        optimum.title,
        f"{aims[0].upper()}{aims[1:]}.{limits}",
        study_facts(tried),
        [cards(headlines), troubles(tried, *optimum.notes)],
        {
            "Best design": [
                _design(optimum, units),
                *(_error(optimum, goal, units) for goal in goals if goal in optimum.error_estimates),
                folded(
                    "Every figure of this design",
                    table(["", "Value", "Unit"], totals, figures=range(1, 2), id="totals"),
                ),
            ],
            "Search": _search(optimum, cases) if cases.varied else [],
            **closing_sections(cases),
        },
    )


def _aim(optimum: Optimum, goal: str) -> str:
    return "At the compromise" if optimum.front else "Highest" if optimum.goals[goal] == "maximize" else "Lowest"


def _design(optimum: Optimum, units: Units) -> Html:
    def written(name: str, values: list) -> str:
        if any(isinstance(value, str) for value in values):
            return ", ".join(values)
        return " to ".join(dict.fromkeys(units.written(value, optimum.units[name]) for value in values))

    spans = {"Best": {name: [value] for name, value in optimum.best.items()}, "Searched": optimum.bounds}
    if optimum.margin is not None:
        text = optimum.units[next(iter(optimum.goals))]
        margin = units.difference(optimum.margin, text)
        spans[f"Within {margin:,.4g} {units.label(text)} of the best"] = optimum.band
    rows = [[name, *(written(name, span[name]) for span in spans.values())] for name in optimum.best]
    return table(["", *spans], rows, figures=TEXT_ONLY)


def _search(optimum: Optimum, cases: Cases) -> Content:
    goal = next(iter(optimum.goals))
    # The cases hold reports and figures, so a goal that is an expression is shown by those that it names.
    shown = [goal] if goal in cases.values else [name for name in names_in(goal) if name in cases.outputs]
    bands = {
        name: [cases.units.convert(value, optimum.units[name]) for value in band]
        for name, band in optimum.band.items()
        if not cases.is_text(name)
    }
    about = "Each point is a design that was run"
    about += ", whether or not it meets the constraints." if optimum.constraints else "."
    about += " The shaded span comes near the best while the other variables stay." * bool(bands)
    maps = {name: cases.scatter(cases.varied[0], cases.varied[1], name) for name in shown if len(cases.varied) == 2}
    return [
        _front(optimum, cases) if optimum.front else None,
        choice({name: cases.scatters(name, bands) for name in shown}, "Against each variable", about),
        choice(maps, "Where the search went"),
    ]


def _front(optimum: Optimum, cases: Cases) -> Html:
    goals, units = list(optimum.goals), cases.units

    def figures(total: Mapping[str, float]) -> list[float]:
        return [units.convert(total[goal], optimum.units[goal]) for goal in goals]

    across, up = zip(*(figures(design["total"]) for design in optimum.front), strict=True)
    traces = [charts.line("Pareto front", across, up, colour(3)), charts.star("Compromise", *figures(optimum.total))]
    if all(goal in cases.values for goal in goals):
        traces.insert(0, cases.dots(goals[0], goals[1], goals[0])[0])
    x, y = (charts.axis(titled(goal, units.label(optimum.units[goal]))) for goal in goals)
    chart = charts.chart(traces, 420, xaxis=x, yaxis=y, hovermode="closest")
    return plot(chart, "The two goals", "No design that was found is better in both goals than one on the front.")


def _error(optimum: Optimum, goal: str, units: Units) -> Html:
    text = optimum.units[goal]
    size = f"{numbers([units.difference(optimum.error_estimates[goal], text)])[0]} {units.label(text)}".strip()
    return note(f"The estimated error of {goal} at this design is {size}.")
