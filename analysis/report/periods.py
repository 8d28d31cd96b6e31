"""A run's reports by month and season, as charts and tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sundeck.analysis.report import charts
from sundeck.analysis.report.balances import Balance, balances, energies
from sundeck.analysis.report.charts import INK, SUN, Chart, colour, titled
from sundeck.analysis.report.markup import TEXT_ONLY, Html, folded, heading, join, table, tag
from sundeck.analysis.report.page import Content, choice, columns, plot
from sundeck.analysis.report.units import Units
from sundeck.engine.contract.parameters import Array
from sundeck.engine.results.reports import Histogram, Report
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import numbers
from sundeck.reading.units import recast, unit
from sundeck.weather.years import MONTH_NAMES

PART_COLOURS = ("#1f6fb2", "#c8442f", "#7b5fb5", "#1b9e77", "#56b4e9", "#8c6d46", "#d670ad", "#5b6b7a")
BARS = 4  # more energies than this are drawn as lines
LINES = 8  # shown at first; the legend shows the others


def main_period(result: Result) -> str:
    days = len(result.days.dates)
    return "day" if days <= 45 else "month" if days <= 2 * 366 else "year"


def named(report: Report) -> str:
    return f"{report.help} ({report.name})" if report.help else report.name


class Periods:
    """Of all the periods, or only of the `last` ones."""

    def __init__(self, result: Result, units: Units, period: str | None = None, last: int = 0) -> None:
        self.result = result
        self.units = units
        self.period = period or main_period(result)
        self.rows = dict(list(result.rows(self.period).items())[-last:])
        self.labels = list(self.rows)
        self.used = [report for report in result.reports if any(row[report.name] for row in self.rows.values())]

    def values(self, report: Report, like: Report | None = None) -> Array:
        """In the unit that is shown for the report, or for the report that it is to be `like`."""
        values = np.array([row[report.name] for row in self.rows.values()])
        wanted = (like or report).unit
        return self.units.convert(recast(values, report.unit, wanted), wanted)

    def _chart(self, traces: Sequence[charts.Trace], name: str, like: Report, **layout: Any) -> Chart:
        y = charts.axis(titled(name, self.units.label(like.unit)), rangemode="tozero", fixedrange=True)
        return charts.chart(traces, xaxis=charts.categories(fixedrange=True), yaxis=y, bargap=0.28, **layout)

    def stack(self, balance: Balance) -> Chart:
        whole = self.values(balance.whole)
        parts = [
            charts.bars(named(part), self.labels, self.values(part, balance.whole), PART_COLOURS[k % len(PART_COLOURS)])
            for k, part in enumerate(balance.parts)
        ]
        if balance.share:
            rest = whole - sum(part["y"] for part in parts)
            parts.insert(0, charts.bars(f"{balance.share.name} × {balance.whole.name}", self.labels, rest, SUN))
        mark = {"symbol": "line-ew", "size": 12, "line": {"color": INK, "width": 2}}
        top = charts.line(named(balance.whole), self.labels, whole, INK, mode="markers", marker=mark)
        return self._chart([*parts, top], "Energy", balance.whole, barmode="relative", height=400)

    def stacks(self) -> dict[str, tuple[Chart, str]]:
        """By title, each with a sentence on why it adds up."""
        found = {}
        for balance in balances(self.result):
            whole, share, parts = balance.whole, balance.share, " + ".join(part.name for part in balance.parts)
            if share:
                why = f"{share.name} = {share.expression}. {share.help}{'.' * bool(share.help)}"
                found[f"{whole.help or whole.name}, and its share {share.name}"] = self.stack(balance), why
            else:
                found[f"{whole.name} = {parts}"] = self.stack(balance), f"{whole.help or whole.name}, by its parts."
        return found

    def side_by_side(self) -> Chart | None:
        reports = [report for report in energies(self.result).values() if report in self.used]
        if not reports:
            return None
        draw = charts.bars if len(reports) <= BARS or len(self.labels) < 3 else charts.line
        traces = [draw(one.name, self.labels, self.values(one, reports[0]), colour(k)) for k, one in enumerate(reports)]
        traces[LINES:] = [trace | {"visible": "legendonly"} for trace in traces[LINES:]]
        return self._chart(traces, "Energy", reports[0], showlegend=True)

    def single(self, report: Report) -> Chart:
        draw = charts.bars if report.kind in ("integral", "formula") else charts.line
        return self._chart([draw(report.name, self.labels, self.values(report), colour(0))], report.name, report)

    def others(self) -> dict[str, Chart]:
        """The reports that are no energies, formulas first."""
        reports = [report for report in self.used if report.name not in energies(self.result)]
        return {named(report): self.single(report) for report in formulas_first(reports)}

    def table(self) -> Html:
        seasons = {join([name, " ", _span(self.result, name)]): row for name, row in self.result.rows("season").items()}
        groups: list[Mapping[Any, Mapping[str, float]]] = [self.rows, seasons, {"Total": self.result.total}]
        rows = [row for group in groups for row in group.values()]
        reports = self.result.reports
        texts = [numbers([self.units.convert(row[one.name], one.unit) for row in rows]) for one in reports]
        lines = zip(*texts, strict=True)
        header = ["", *(tag("span", heading(r.name, self.units.label(r.unit)), title=r.help or None) for r in reports)]
        return table(header, *([[label, *next(lines)] for label in group] for group in groups), id="periods")

    def _last_year(self) -> Html | None:
        """Of a run that is shown by year."""
        if self.period != "year":
            return None
        months = Periods(self.result, self.units, "month", last=12)
        chart = next((chart for chart, _ in months.stacks().values()), None) or months.side_by_side()
        return plot(chart, "The last twelve months", "The history file has every month.") if chart else None

    def section(self) -> Content:
        if not self.result.reports:
            return []
        stacks = [plot(chart, title, why) for title, (chart, why) in list(self.stacks().items())[:5]]
        every, others = (self.side_by_side(), self.others()) if len(self.labels) > 1 else (None, {})
        smaller = [
            *stacks[1:],
            self._last_year(),
            plot(every, "Every energy", "These may contain one another, so they are not stacked.") if every else None,
            choice(others, f"By {self.period}", f"Each is worked out from that {self.period} alone."),
            *(plot(histogram(one, self.units), named(one.report)) for one in self.result.binned),
        ]
        meanings = [[one.name, one.help, one.kind, tag("code", one.expression)] for one in self.result.reports]
        return [
            *stacks[:1],
            columns(*smaller),
            self.table(),
            folded("What each column is", table(["Report", "Meaning", "Kind", "Of"], meanings, figures=TEXT_ONLY)),
        ]


def formulas_first(reports: Sequence[Report]) -> list[Report]:
    """Ratios from the last to the first, since a deck works up to its verdict; then the rest, in order."""
    ratios = [one for one in reports if one.kind == "formula" and not any(unit(one.unit).dimension[:5])]
    return [*reversed(ratios), *(one for one in reports if one not in ratios)]


def histogram(binned: Histogram, units: Units) -> Chart:
    report, edges = binned.report, units.convert(binned.edges, binned.edge_unit)
    amounts = units.convert(binned.amounts.sum(axis=0), report.unit)
    middles, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    return charts.chart(
        [charts.bars(report.name, middles.tolist(), amounts, colour(0), width=0.94 * widths)],
        xaxis=charts.axis(titled(report.expression, units.label(binned.edge_unit))),
        yaxis=charts.axis(titled(report.name, units.label(report.unit))),
    )


def _span(result: Result, season: str) -> Html:
    return tag(
        "small", " to ".join(f"{day % 100} {MONTH_NAMES[day // 100 - 1]}" for day in result.season_dates[season])
    )
