"""The report of one run."""

import tomllib

from sundeck.analysis.report.cards import cards, figure_card
from sundeck.analysis.report.checks import check_section
from sundeck.analysis.report.flows import flow_section
from sundeck.analysis.report.histories import Histories
from sundeck.analysis.report.inputs import input_section, system_section, weather_name
from sundeck.analysis.report.markup import warnings
from sundeck.analysis.report.money import cash_section, in_words
from sundeck.analysis.report.page import Page
from sundeck.analysis.report.periods import Periods, formulas_first
from sundeck.analysis.report.units import Units
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import duration

HEADLINES = 12
MONEY = ("life_cycle_savings", "simple_payback", "life_cycle_cost")  # of these, the first two are headlines too


def run_facts(result: Result) -> list[str]:
    setup = result.setup
    return [weather_name(setup.weather), setup.period, f"steps of {duration(setup.step)}"]


def run_page(result: Result, units: Units) -> Page:
    setup, total, periods = result.setup, result.total, Periods(result, units)
    figures = {name: figure_card(name, *figure, units, in_words(name)) for name, figure in result.figures.items()}
    money = [figures[name] for name in MONEY if name in figures][:2]
    headlines = [
        figure_card(one.name, total[one.name], one.unit, units, one.help)
        for one in formulas_first(periods.used or result.reports)[: HEADLINES - len(money)]
    ]
    return Page(
        "Simulation report",
        result.title,
        tomllib.loads(setup.deck).get("description", ""),
        run_facts(result),
        [cards(headlines + money), warnings(result.warnings)],
        {
            "System": system_section(setup.system, result.title),
            "Energy flow": flow_section(result, units),
            f"By {periods.period}": periods.section(),
            "Histories": Histories(result, units).section(),
            "Economics": [cards(list(figures.values())), *cash_section(result)],
            "Checks": check_section(result, units),
            "Inputs": input_section(result, units),
        },
    )
