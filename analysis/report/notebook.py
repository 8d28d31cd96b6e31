"""How a result shows itself in a notebook."""

from typing import TYPE_CHECKING, Any

from sundeck.analysis.report.charts import Chart, literal
from sundeck.analysis.report.checks import error_verdict, verdict
from sundeck.analysis.report.flows import sankey
from sundeck.analysis.report.histories import Histories
from sundeck.analysis.report.markup import table, tag, warnings
from sundeck.analysis.report.money import cash_charts
from sundeck.analysis.report.periods import Periods, histogram
from sundeck.analysis.report.run import run_facts
from sundeck.analysis.report.units import Units
from sundeck.engine.results.result import Result
from sundeck.reading import suggest

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

POINTS = 20_000  # of a history; a notebook holds them all as text


class Figures(dict[str, "Figure"]):
    """Plotly figures by name. A notebook shows those in `main`; the others are there to be asked for."""

    main: tuple[str, ...] = ()

    def __missing__(self, name: str) -> Any:
        raise KeyError(f'no figure "{name}"{suggest(name, self)}')

    def __repr__(self) -> str:
        return f"<Figures: {', '.join(map(repr, self))}>"

    def show(self) -> None:
        for name in self.main:
            self[name].show()

    _ipython_display_ = show


def as_html(result: Result) -> str:
    units = Units()
    figures = [[name, units.figure(value, text), units.label(text)] for name, (value, text) in result.figures.items()]
    return tag(
        "div",
        tag(
            "p", tag("b", result.title), tag("span", " · ".join(filter(None, run_facts(result))), style="display:block")
        ),
        Periods(result, units).table() if result.reports else None,
        table(["", "value", "unit"], figures) if figures else None,
        verdict(result.audit.residual, result.unconverged_steps),
        error_verdict(result),
        warnings(result.warnings),
    )


def plot(result: Result, system: str | None) -> Figures:
    units = Units(system)
    periods, histories = Periods(result, units), Histories(result, units, POINTS)
    stacks = [(title, chart) for title, (chart, _) in periods.stacks().items()]
    main: dict[str, tuple[str, Chart | None]] = {
        "flows": ("Energy flow", sankey(result, units)),
        **{f"balance {k + 1}" if k else "balance": stack for k, stack in enumerate(stacks)},
        "energies": (f"Energies by {periods.period}", periods.side_by_side()),
        "history": ("Histories", histories.history() if histories.series else None),
        **{title.split()[0].lower(): (title, chart) for title, chart in cash_charts(result).items()},
    }
    more = {
        **{f"report {one.name}": periods.single(one) for one in periods.used},
        **{f"histogram {one.report.name}": histogram(one, units) for one in result.binned},
        **{f"map {name.rpartition(' ')[2]}": chart for name, chart in histories.heat_maps().items()},
        **{f"duration {name}": chart for name, chart in histories.duration_curves().items()},
    }
    figures = Figures({name: _figure(title, chart) for name, (title, chart) in main.items() if chart})
    figures.main = tuple(figures)
    figures.update({name: _figure(name.partition(" ")[2], chart) for name, chart in more.items()})
    return figures


def _figure(title: str, chart: Chart) -> "Figure":
    from plotly.graph_objects import Figure

    layout = chart["layout"]
    room = {"height": layout["height"] + 60, "margin": layout["margin"] | {"t": 90}}
    heading = {"text": literal(title), "x": 0, "xref": "paper", "y": 0.98, "yanchor": "top"}
    return Figure(chart["data"], layout | room | {"template": "none", "title": heading})
