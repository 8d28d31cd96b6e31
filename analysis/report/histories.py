"""A run's recorded series: against time, by day and hour, and sorted by size."""

from typing import Any

import numpy as np

from sundeck.analysis.report import charts
from sundeck.analysis.report.charts import Chart, Trace, colour, literal, titled
from sundeck.analysis.report.markup import note
from sundeck.analysis.report.page import Content, choice, columns, plot
from sundeck.analysis.report.series import MAX_SERIES, Series, Steps, read_series
from sundeck.analysis.report.units import Units, dimension_of, typeset
from sundeck.engine.deck.calendar import TYPICAL_YEAR
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import duration
from sundeck.reading.dimension import TEMPERATURE
from sundeck.weather.years import DAY

SHOWN = 3  # in each panel at first; the legend shows the others
SIGNALS = titled("Signal", "")
DAY_MS = 1000 * DAY


class Histories:
    """See `read_series` for `points`."""

    def __init__(self, result: Result, units: Units, points: int | None = None) -> None:
        self.steps = Steps(result)
        self.series = read_series(result, self.steps, units, points)
        self.left_out = max(0, len(result.recording.units) - MAX_SERIES)
        dates = result.days.dates
        self.year = "" if dates[0, 0] == TYPICAL_YEAR and len(dates) <= 366 else " %Y"
        self.panels: dict[str, list[Series]] = {}  # by the title of the axis
        for one in self.series:
            self.panels.setdefault(_axis_title(one), []).append(one)

    def _time_axis(self, hover: str, **more: Any) -> dict[str, Any]:
        date = f"%-d %b{self.year}"
        stops = [
            {"dtickrange": [None, 59_999], "value": f"%H:%M:%S\n{date}"},
            {"dtickrange": [60_000, DAY_MS - 1], "value": f"%H:%M\n{date}"},
            {"dtickrange": [DAY_MS, 27 * DAY_MS], "value": date},
            {"dtickrange": [27 * DAY_MS, None], "value": f"%b{self.year}"},
        ]
        return charts.axis(type="date", tickformatstops=stops, hoverformat=date + hover, **more)

    def _trace(self, series: Series, position: int, suffix: str, shown: bool) -> Trace:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": literal(series.name),
            "x0": str(self.steps.start),
            "dx": 1000 * self.steps.step * series.stride,
            "y": series.history,
            "yaxis": f"y{suffix}",
            "legend": f"legend{suffix}",
            "line": {"color": colour(position), "width": 1.2, "shape": "hv"},
            "visible": shown or "legendonly",
        }

    def history(self) -> Chart:
        """A panel for each unit, on one time axis."""
        heights = [110 if title == SIGNALS else 230 for title in self.panels]
        gap, traces = 34, []
        layout: dict[str, Any] = {}
        top = total = sum(heights) + gap * (len(heights) - 1)
        for k, ((title, members), height) in enumerate(zip(self.panels.items(), heights, strict=True)):
            suffix, shown = charts.suffix(k), 1 if title == SIGNALS else SHOWN
            layout[f"yaxis{suffix}"] = charts.axis(title, domain=[(top - height) / total, top / total], fixedrange=True)
            layout[f"legend{suffix}"] = {"x": 1.01, "y": top / total, "yanchor": "top", "maxheight": height}
            traces += [self._trace(one, n, suffix, n < shown) for n, one in enumerate(members)]
            top -= height + gap
        start, span = self.steps.start, np.timedelta64(round(1000 * self.steps.step * self.steps.length), "ms")
        layout["xaxis"] = self._time_axis(" %H:%M", range=[str(start), str(start + span)], anchor=f"y{suffix}")
        return charts.chart(traces, total + 80, hoversubplots="axis", showlegend=True, **layout)

    def heat_maps(self) -> dict[str, Chart]:
        return {one.name: self._heat_map(one) for one in self.series if self.steps.days > 2}

    def _heat_map(self, series: Series) -> Chart:
        label, is_temperature = typeset(series.unit), dimension_of(series.unit) == TEMPERATURE
        signed = not is_temperature and np.nanmin(series.ranked) < -0.02 * np.nanmax(series.ranked)
        trace = {
            "type": "heatmap",
            "z": series.hourly,
            **{"x0": f"{self.steps.start.astype('datetime64[D]')} 12:00", "dx": DAY_MS, "y0": 0.5, "dy": 1},
            "colorscale": charts.COLD_TO_HOT if signed or is_temperature else charts.HEAT,
            "colorbar": charts.colour_bar(label or "–"),
            "hoverongaps": False,
            "hovertemplate": f"%{{x}}, around %{{y}} h: %{{z:,.4~r}} {literal(label)}<extra></extra>",
        } | ({"zmid": 0} if signed else {})
        hours = charts.axis("Time of day (h)", dtick=6, range=[0, 24], showgrid=False, fixedrange=True)
        return charts.chart([trace], hovermode="closest", xaxis=self._time_axis("", showgrid=False), yaxis=hours)

    def duration_curves(self) -> dict[str, Chart]:
        curves, hours = {}, (self.steps.ranks + 1) * self.steps.step / 3600
        for title, members in self.panels.items():
            traces = [
                charts.line(one.name, hours, one.ranked, colour(k), mode="lines", visible=k < 2 * SHOWN or "legendonly")
                for k, one in enumerate(members)
            ]
            x = charts.axis("Time at or above the value (h)", rangemode="tozero")
            curves[title] = charts.chart(traces, xaxis=x, yaxis=charts.axis(title), showlegend=True)
            curves[title]["layout"]["legend"]["maxheight"] = 90
        return curves

    def section(self) -> Content:
        if not self.series:
            return []
        about = (
            f"Means over steps of {duration(self.steps.step)}, in local standard time. Drag across the chart to zoom, "
            "and click a name to show or hide it. Series that stay at zero are left out."
        )
        if (stride := max(one.stride for one in self.series)) > 1:
            longest = duration(2 * stride * self.steps.step)
            about += f" To keep the file small, some series keep only the highest and lowest value of each {longest}."
        mapped = self.series[0].hourly.shape[1]
        cut = f" The first {mapped:,} days." if mapped < self.steps.days else ""
        return [
            plot(self.history(), about=about),
            note(f"The history file has {self.left_out} more series.") if self.left_out else None,
            columns(
                choice(self.heat_maps(), "By day and hour", f"The mean of each hour.{cut}"),
                choice(self.duration_curves(), "Duration curves", "Every step, sorted by its value."),
            ),
        ]


def _axis_title(series: Series) -> str:
    if not series.unit and not (abs(series.ranked - 0.5) > 0.501).any():
        return SIGNALS
    kind = dimension_of(series.unit)
    name = kind.describe().partition(" ")[2] if kind else "value"
    return titled("Value" if name.startswith(("quantity", "plain")) else name.capitalize(), typeset(series.unit))
