"""Charts of a sweep's cases: curves, a contour map, scatters, and how much each input matters."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sundeck.analysis.report import charts
from sundeck.analysis.report.charts import INK, SUN, Chart, Trace, colour, literal, titled
from sundeck.analysis.report.markup import Html, heading, table
from sundeck.analysis.report.units import Units
from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.uncertainty.measures import rank_correlations
from sundeck.engine.results.text import numbers

# Of any other figure, nothing says whether more is better.
MORE_IS_BETTER = ("life_cycle_savings", "F", "first_year_savings", "internal_rate_of_return", "co2_savings")
LESS_IS_BETTER = (
    *("life_cycle_cost", "annual_cost", "levelised_cost_of_heat"),
    *("simple_payback", "discounted_payback", "co2"),
)
CURVES, POINTS, PANELS, ROWS, MAP_SIDE = 10, 2000, 6, 500, 120
BLUES = [[0, "#f7fbfd"], [0.5, "#aed3e9"], [1, "#4793cb"]]
RANKS = "1 if the figure always rises with the input, and -1 if it always falls. A peak inside the range gives about 0."


def spaced(count: int, most: int, keep: int) -> list[int]:
    """At most about `most` positions from first to last, and `keep` among them."""
    return sorted({*np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist(), keep})


class Cases:
    """A sweep in the units shown. `chosen` is the case to mark as the best in every chart, if a search found one."""

    def __init__(self, sweep: Sweep, units: Units, chosen: int | None = None) -> None:
        self.sweep = sweep
        self.units = units
        self.chosen = chosen
        self.values: dict[str, Any] = {
            name: values if values.dtype == object else units.convert(values.astype(float), sweep.units[name])
            for name, values in (sweep.inputs | sweep.total).items()
        }
        self.varied = [name for name in sweep.inputs if len(set(self.values[name].tolist())) > 1]
        changing = [name for name in sweep.total if np.isfinite(v := self.values[name]).any() and v.any()]
        self.outputs = sorted(changing, key=lambda name: (name not in MORE_IS_BETTER[:2], name != MORE_IS_BETTER[0]))
        # The axes of a full grid, by their position: numbers before words, and the longest first.
        grid = {name: k for k, (name, columns) in enumerate(sweep.axes.items()) if list(columns) == [name]}
        ordered = sorted(self.varied, key=lambda name: (self.is_text(name), -sweep.shape[grid.get(name, 0)]))
        self.axes = {name: grid[name] for name in ordered} if grid.keys() >= set(self.varied) else {}

    def is_text(self, name: str) -> bool:
        return self.values[name].dtype == object

    def label(self, name: str) -> str:
        return self.units.label(self.sweep.units.get(name, ""))

    def title(self, name: str) -> str:
        return name if self.is_text(name) else titled(name, self.label(name))

    def written(self, name: str, case: int) -> str:
        value = self.sweep.inputs[name][case]
        return str(value) if self.is_text(name) else self.units.written(float(value), self.sweep.units[name])

    def describe(self, case: int, names: Sequence[str] | None = None) -> str:
        return ", ".join(f"{name} = {self.written(name, case)}" for name in (self.varied if names is None else names))

    def marked(self, output: str) -> tuple[str, int]:
        """The word for the case that is marked, and its position."""
        if self.chosen is not None:
            return "Best", self.chosen
        values = self.values[output] * (-1 if output in LESS_IS_BETTER else 1)
        case = int(np.where(np.isfinite(values), values, -np.inf).argmax())
        return "Best" if output in MORE_IS_BETTER + LESS_IS_BETTER else "Highest", case

    def _points(self, name: str, cases: Any) -> Any:
        """As Plotly takes them. An infinite figure, such as a payback that never comes, leaves a gap."""
        values = self.values[name][cases]
        return (
            [literal(word) for word in values] if self.is_text(name) else np.where(np.isfinite(values), values, np.nan)
        )

    def _axis(self, name: str, **more: Any) -> dict[str, Any]:
        return (charts.categories if self.is_text(name) else charts.axis)(self.title(name), **more)

    def _star(self, output: str, x: str, y: str, named: Sequence[str] | None = None, **more: Any) -> Trace:
        """The legend gives its values of the `named` inputs, by default of all, if they are few."""
        (word, case), named = self.marked(output), self.varied if named is None else named
        name = f"{word}: {self.describe(case, named)}" if 0 < len(named) <= 3 else word
        return charts.star(name, self._points(x, [case])[0], self._points(y, [case])[0], **more)

    def _through(self, case: int, names: Sequence[str]) -> Any:
        """The cases along some axes, in their order and sorted by value, with the other axes held at this case."""
        spot = np.unravel_index(case, self.sweep.shape)
        grid = np.arange(len(self.sweep)).reshape(self.sweep.shape)
        free = [self.axes[name] for name in names]
        held: Any = (..., *(at for k, at in enumerate(spot) if k not in free))
        cases = np.moveaxis(grid, free, range(len(free)))[held]
        for k, name in enumerate(names):
            if not self.is_text(name):
                along = np.moveaxis(cases, k, 0).reshape(cases.shape[k], -1)[:, 0]
                cases = np.take(cases, np.argsort(self.values[name][along]), axis=k)
        return cases

    def curves(self, output: str) -> Chart:
        """Along the first axis, with a curve for values of the second."""
        names, case = list(self.axes)[:2], self.marked(output)[1]
        grid = self._through(case, names).reshape(self.sweep.shape[self.axes[names[0]]], -1)
        row, column = np.argwhere(grid == case)[0].tolist()
        grid = grid[spaced(len(grid), POINTS, row)]
        traces = []
        for k, cases in enumerate(grid.T[spaced(grid.shape[1], CURVES, column)]):
            name = self.describe(cases[0], names[1:]) or output
            x, y = self._points(names[0], cases), self._points(output, cases)
            if self.is_text(names[0]) and len(names) == 1:
                traces.append(charts.bars(name, x, y, colour(k)))
            else:
                mode = "markers" if self.is_text(names[0]) else "lines" if len(cases) > 25 else "lines+markers"
                traces.append(charts.line(name, x, y, colour(k), mode=mode))
        traces.append(self._star(output, names[0], output, named=list(self.axes)[2:]))
        return charts.chart(traces, 440, xaxis=self._axis(names[0]), yaxis=self._axis(output), hovermode="closest")

    def has_map(self) -> bool:
        return sum(not self.is_text(name) and self.sweep.shape[k] > 2 for name, k in self.axes.items()) > 1

    def _colours(self, output: str) -> dict[str, Any]:
        return {"colorscale": BLUES, "colorbar": charts.colour_bar(self.title(output))}

    def contours(self, output: str) -> Chart:
        (x, y), case = list(self.axes)[:2], self.marked(output)[1]
        grid = self._through(case, [y, x])
        row, column = np.argwhere(grid == case)[0].tolist()
        grid = grid[np.ix_(spaced(grid.shape[0], MAP_SIDE, row), spaced(grid.shape[1], MAP_SIDE, column))]
        trace = {
            "type": "contour",
            **{"x": self._points(x, grid[0]), "y": self._points(y, grid[:, 0]), "z": self._points(output, grid)},
            "contours": {"showlabels": True, "labelfont": {"size": 11, "color": INK}, "labelformat": ",.4~r"},
            "line": {"color": "white", "width": 0.8, "smoothing": 0},
            "hovertemplate": "%{x}, %{y}: %{z:,.5~r}<extra></extra>",
        }
        across, up = (
            {"range": [values.min(), values.max()], "zeroline": False} for values in (self.values[x], self.values[y])
        )
        layout: Chart = {"xaxis": self._axis(x, **across), "yaxis": self._axis(y, **up), "hovermode": "closest"}
        return charts.chart([trace | self._colours(output), self._star(output, x, y)], 440, showlegend=True, **layout)

    def dots(self, x: str, y: str, output: str, **more: Any) -> list[Trace]:
        """A dot for each case, coloured by the output unless that is on an axis, and the marked case."""
        cases = spaced(len(self.sweep), POINTS, self.marked(output)[1])
        mark: dict[str, Any] = {"color": colour(0), "size": 6, "opacity": 0.55}
        if output not in (x, y):
            mark = {
                "color": self._points(output, cases).tolist(),
                "size": 10,
                "line": {"color": "#7d8894", "width": 0.6},
            }
            mark |= self._colours(output)
        points = self._points(x, cases), self._points(y, cases)
        cloud = charts.line("Cases", *points, colour(0), mode="markers", marker=mark, showlegend=False, **more)
        return [cloud, self._star(output, x, y, **more)]

    def scatter(self, x: str, y: str, output: str) -> Chart:
        layout: Chart = {"xaxis": self._axis(x), "yaxis": self._axis(y), "hovermode": "closest", "showlegend": True}
        return charts.chart(self.dots(x, y, output), 420, **layout)

    def scatters(self, output: str, bands: Mapping[str, Sequence[float]] | None = None) -> Chart:
        """The output against each input, in panels. `bands` are spans of inputs to shade."""
        names = self.varied[:PANELS]
        across = min(len(names), 2 if len(names) == 4 else 3)
        down = math.ceil(len(names) / across)
        traces, shapes, layout = [], [], {}
        for k, name in enumerate(names):
            suffix = charts.suffix(k)
            cloud, best = self.dots(name, output, output, xaxis=f"x{suffix}", yaxis=f"y{suffix}")
            traces += [cloud, best | {"showlegend": not k}]
            layout[f"xaxis{suffix}"] = self._axis(name, zeroline=False)
            layout[f"yaxis{suffix}"] = charts.axis("" if k % across else self.title(output))
            if bands and name in bands:
                span = {"x0": bands[name][0], "x1": bands[name][-1], "y0": 0, "y1": 1, "layer": "below"}
                paint = {"fillcolor": SUN, "opacity": 0.2, "line": {"width": 0}}
                shapes.append({"type": "rect", "xref": f"x{suffix}", "yref": f"y{suffix} domain"} | span | paint)
        grid = {"rows": down, "columns": across, "pattern": "independent", "xgap": 0.16, "ygap": 0.3}
        return charts.chart(
            traces,
            80 + 300 * down,
            least_width=260 * across * (across > 1),
            grid=grid,
            shapes=shapes,
            hovermode="closest",
            showlegend=True,
            **layout,
        )

    def swings(self, output: str) -> Chart:
        """On a grid, the span of the output along each axis through the marked case."""
        case, spans = self.marked(output)[1], {}
        for name in self.axes:
            values = self._points(output, self._through(case, [name]))
            spans[name] = float(np.nanmin(values)), float(np.nanmax(values))
        names = sorted(spans, key=lambda name: spans[name][0] - spans[name][1])
        lows, highs = (np.array([spans[name][end] for name in names]) for end in (0, 1))
        about = "%{base:,.5~r} to %{x:,.5~r}<extra></extra>"
        bars = charts.bars(output, (highs - lows).tolist(), None, colour(0), base=lows, hovertemplate=about)
        return charts.ranking([bars], names, self.title(output))

    def correlations(self, output: str) -> Chart:
        found = rank_correlations(self.sweep, self.sweep.total[output])
        known = {name: r for name, effect in found.items() if math.isfinite(r := effect["rank_correlation"])}
        names = sorted(known, key=lambda name: -abs(known[name]))
        bars = charts.bars(output, [known[name] for name in names], None, colour(0))
        chart = charts.ranking([bars], names, titled(f"Rank correlation with {output}", ""))
        chart["layout"]["xaxis"]["range"] = [-1, 1]
        return chart

    def table(self) -> Html:
        """Of the first `ROWS` cases."""
        sweep, cases = self.sweep, range(min(len(self.sweep), ROWS))
        columns = [[str(k + 1) for k in cases]]
        for name, values in self.values.items():
            shown = values[: len(cases)].tolist()
            if name in sweep.inputs:
                columns.append([value if self.is_text(name) else f"{value:,.5g}" for value in shown])
            else:
                columns.append(["failed" if k in sweep.errors else text for k, text in enumerate(numbers(shown))])
        header = ["Case", *(heading(name, self.label(name)) for name in self.values)]
        return table(header, zip(*columns, strict=True), id="cases")
