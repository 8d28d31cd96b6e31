"""The report of a simplified method beside detailed runs."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from sundeck.analysis.comparison.result import MEANINGS, Agreement, Comparison, Comparisons
from sundeck.analysis.comparison.wording import error_of_runs, f_first, meaning_of_f, signed
from sundeck.analysis.report import charts
from sundeck.analysis.report.cards import card, cards
from sundeck.analysis.report.charts import GREY, Chart, colour, literal, titled
from sundeck.analysis.report.checks import verdict
from sundeck.analysis.report.inputs import weather_facts, weather_name
from sundeck.analysis.report.markup import Html, facts, folded, heading, note, table, tag, warnings
from sundeck.analysis.report.page import Content, Page, block, choice, columns
from sundeck.analysis.report.units import Units
from sundeck.engine.results.text import numbers
from sundeck.reading.units import recast

SIDES = ("simplified", "detailed")
STATISTICS = {"bias": "Mean error", "scatter": "Standard deviation", "worst": "Largest error"}
ERRORS = "Errors are simplified less detailed."


def comparison_page(found: Comparison, units: Units) -> Page:
    names = f_first(found.units)
    monthly = {_named(name): _by_month(found, name, units) for name in names}
    parity = {_named(name): _parity(name, [found], found.months, units, monthly=True) for name in names}
    headlines = [
        card(f"F.{side}", numbers([getattr(found, side).total["F"]])[0], "", f"F, {side}", about)
        for side, about in zip(SIDES, (found.method, "Simulated"), strict=True)
    ]
    headlines.append(card("F.difference", signed(found.difference["F"]), "", "Error of F", "Over the whole run"))
    headlines.append(card("F.worst", signed(found.agreement["F"].worst), "", "Largest error of F", "In any month"))
    inputs = {name: units.written(v, text) for name, (v, text) in found.inputs.items()}
    details = table(["", *found.details], zip(found.months, *map(numbers, found.details.values()), strict=True))
    return Page(
        "Simplified against detailed",
        found.title,
        meaning_of_f([found]),
        [found.method, weather_name(found.weather)],
        [cards(headlines), warnings(found.warnings)],
        {
            "By month": [
                columns(
                    choice(monthly, "Months", "The method beside the detailed run."),
                    choice(parity, "Agreement", "Each point is a month. On the line, the two agree."),
                ),
                _months(found, names, units),
            ],
            "Errors": [note(ERRORS), _errors(found.agreement, "Months", found.units, units)],
            "Method": [
                _notes(found.notes),
                columns(
                    block("Inputs", facts(inputs)) if inputs else None,
                    block("Weather", weather_facts(found.weather, units)),
                ),
                folded("The method's own variables, in its own units", details) if found.details else None,
            ],
            "Checks": _checks([found]),
        },
    )


def comparisons_page(found: Comparisons, units: Units) -> Page:
    compared, names = found.compared, f_first(found.names)
    designs = [
        ", ".join(f"{name} = {units.written(v, found.units[name])}" for name, v in case.set.items())
        for case in found.cases
    ]
    labels = [label for label, case in zip(designs, found.cases, strict=True) if case.comparison]
    months = [f"{label}, {month}" for label, one in zip(labels, compared, strict=True) for month in one.months]
    failures = [f"{label}: {case.error}" for label, case in zip(designs, found.cases, strict=True) if case.error]
    totals = found.total_agreement
    headlines = [
        card(f"F.{key}", text(getattr(totals["F"], key)), "", f"{title} of F", "Over the designs")
        for (key, title), text in zip(STATISTICS.items(), (signed, lambda v: numbers([v, 1])[0], signed), strict=True)
        if compared
    ]
    rows = [
        [label, *numbers([one.simplified.total["F"], one.detailed.total["F"], 1])[:2]]
        + [signed(error) for error in (one.difference["F"], one.agreement["F"].worst)]
        for label, one in zip(labels, compared, strict=True)
    ]
    whole = {_named(name): _parity(name, compared, labels, units, monthly=False) for name in names}
    monthly = {_named(name): _parity(name, compared, months, units, monthly=True) for name in names}
    return Page(
        "Simplified against detailed",
        found.title,
        meaning_of_f(compared),
        [found.method, *sorted({weather_name(one.weather) for one in compared}), f"{len(found.cases):,} designs"],
        [cards(headlines), warnings([*failures, *found.warnings])],
        {
            "Designs": [
                columns(
                    choice(whole, "Totals", "Each point is a design. On the line, the two agree."),
                    choice(monthly, "Months", "Each point is a month of a design."),
                ),
                table(["", "F, simplified", "F, detailed", "Error", "Largest in a month"], rows, id="designs"),
            ],
            "Errors": [
                note(ERRORS),
                _errors(totals, "Designs", found.units, units),
                _errors(found.agreement, "Months", found.units, units),
            ],
            "Method": [_notes(found.notes)],
            "Checks": _checks(compared),
        }
        if compared
        else {},
    )


def _named(name: str) -> str:
    return f"{MEANINGS[name]} ({name})" if name in MEANINGS else name


def _notes(notes: Sequence[str]) -> Html | None:
    return block("What it assumes", tag("ul", *(tag("li", one) for one in notes))) if notes else None


def _checks(compared: Sequence[Comparison]) -> Content:
    checks = [one.checks for one in compared]
    residual, unconverged = (
        max(one["energy_residual"] for one in checks),
        sum(one["unconverged_steps"] for one in checks),
    )
    return [verdict(residual, unconverged), tag("p.verdict", text) if (text := error_of_runs(compared)) else None]


def _by_month(found: Comparison, name: str, units: Units) -> Chart:
    text, months = found.units[name], [literal(month) for month in found.months]
    traces = [
        charts.bars(side.capitalize(), months, units.convert(np.array(getattr(found, side).monthly[name]), text), shade)
        for side, shade in zip(SIDES, (colour(1), colour(0)), strict=True)
    ]
    return charts.chart(traces, 400, xaxis=charts.categories(), yaxis=charts.axis(titled(name, units.label(text))))


def _parity(name: str, compared: Sequence[Comparison], labels: Sequence[str], units: Units, monthly: bool) -> Chart:
    def values(side: str) -> list[float]:
        sides = [(getattr(one, side), one.units[name]) for one in compared]
        each = [(figures.monthly[name] if monthly else [figures.total[name]], own) for figures, own in sides]
        return [units.convert(recast(v, own, text), text) for row, own in each for v in row]

    text = compared[0].units[name]
    simplified, detailed = map(values, SIDES)
    known = [value for value in simplified + detailed if math.isfinite(value)]
    ends = [min(known, default=0), max(known, default=1)]
    traces = [
        charts.line("Equal", ends, ends, GREY, mode="lines", line={"color": GREY, "width": 1}, hoverinfo="skip"),
        charts.line(name, detailed, simplified, colour(0), mode="markers", text=[literal(label) for label in labels]),
    ]
    x, y = (charts.axis(titled(f"{name}, {side}", units.label(text))) for side in reversed(SIDES))
    return charts.chart(traces, 400, xaxis=x, yaxis=y, hovermode="closest", showlegend=False)


def _months(found: Comparison, names: Sequence[str], units: Units) -> Html:
    header: list[object] = [""]
    texts = []
    for name in names:
        text, sides = found.units[name], (found.simplified, found.detailed)
        both = numbers([units.convert(v, text) for side in sides for v in (*side.monthly[name], side.total[name])])
        header += [heading(f"{name}, {units.label(text)}".rstrip(", "), side) for side in SIDES]
        texts += [both[: len(both) // 2], both[len(both) // 2 :]]
    *months, total = zip([*found.months, "Total"], *texts, strict=True)
    return table(header, months, [total], id="periods")


def _errors(agreement: Mapping[str, Agreement], of: str, own: Mapping[str, str], units: Units) -> Html:
    rows = []
    for name in f_first(agreement):
        errors = [units.convert(getattr(agreement[name], key), own[name]) for key in STATISTICS]
        # The 1 keeps rounding noise from getting six decimals.
        rows.append([_named(name), *numbers([*errors, 1])[:-1], agreement[name].count, units.label(own[name])])
    return table(["", *STATISTICS.values(), of, "Unit"], rows, figures=range(1, 5))
