"""The flows that the energy audit found, as a Sankey diagram."""

from collections import defaultdict

import networkx as nx

from sundeck.analysis.report import charts
from sundeck.analysis.report.balances import energies
from sundeck.analysis.report.charts import GREY, Chart, literal
from sundeck.analysis.report.drawing.network import Box
from sundeck.analysis.report.drawing.symbols import symbol
from sundeck.analysis.report.markup import folded, heading, table
from sundeck.analysis.report.page import Content, plot
from sundeck.analysis.report.units import Units
from sundeck.engine.results.audit import Audit
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import numbers
from sundeck.reading.units import unit

VISIBLE = 0.002  # of the energy supplied; a thinner band would be a label with nothing to see
Flows = dict[tuple[str, str], float]


def merged_flows(audit: Audit) -> Flows:
    """The audit's flows in J. A circuit with only one source or one sink of heat gives way to direct flows."""
    flows: Flows = defaultdict(float)
    for source, target, joules in audit.flows:
        if joules > 1e-9 * audit.supplied and source != target:
            flows[source, target] += joules
    for circuit in sorted({end for pair in flows for end in pair if end.startswith("circuit:")}):
        sources = {a: joules for (a, b), joules in flows.items() if b == circuit}
        sinks = {b: joules for (a, b), joules in flows.items() if a == circuit}
        if sources and sinks and 1 in (len(sources), len(sinks)) and not sources.keys() & sinks.keys():
            flows = defaultdict(float, {pair: joules for pair, joules in flows.items() if circuit not in pair})
            for a, given in sources.items():
                for b, taken in sinks.items():
                    flows[a, b] += taken if len(sources) == 1 else given
    return dict(flows)


def end_name(end: str) -> str:
    kind, _, name = end.rpartition(":")
    return {"circuit": f"{name} circuit", "storage": f"stored in {name}"}.get(kind, name)


class Energy:
    """Shows joules in the unit of the deck's first energy."""

    def __init__(self, result: Result, units: Units) -> None:
        written = units.of(next((report.unit for report in energies(result).values()), "kWh"))
        self.label = units.label(written)
        self.of = unit(written).from_si

    def text(self, joules: float) -> str:
        return f"{numbers([self.of(joules)])[0]} {self.label}"


def sankey(result: Result, units: Units) -> Chart | None:
    flows = {pair: j for pair, j in merged_flows(result.audit).items() if j >= VISIBLE * result.audit.supplied}
    if not flows:
        return None
    energy = Energy(result, units)
    ends = list(dict.fromkeys(end for pair in flows for end in pair))
    through = [max(sum(j for pair, j in flows.items() if pair[side] == end) for side in (0, 1)) for end in ends]
    shades = {
        one["name"]: symbol(Box(one["name"], one["type"], one["family"]))[0]
        for one in result.setup.system["components"]
    }
    amount = f"%{{value:,.4~r}} {literal(energy.label)}"
    trace = {
        "type": "sankey",
        "node": {
            "label": [
                f"{literal(end_name(end))}<br><b>{literal(energy.text(j))}</b>"
                if ":" in end
                else f"<b>{literal(end)}</b>"
                for end, j in zip(ends, through, strict=True)
            ],
            "customdata": [literal(end_name(end)) for end in ends],
            "color": [shades.get(end, "#9aa5b1") for end in ends],
            "line": {"width": 0},
            "thickness": 12,
            "pad": 32,
            "hovertemplate": f"%{{customdata}}: {amount}<extra></extra>",
        },
        "link": {
            "source": [ends.index(source) for source, _ in flows],
            "target": [ends.index(target) for _, target in flows],
            "value": [energy.of(joules) for joules in flows.values()],
            "color": [_faint(shades.get(source) or shades.get(target, GREY)) for source, target in flows],
            "hovertemplate": f"%{{source.customdata}} → %{{target.customdata}}: {amount}<extra></extra>",
        },
        "textfont": {"shadow": "none", "color": charts.INK},
    }
    rows = max(len({pair[1 - side] for pair in flows} - {pair[side] for pair in flows}) for side in (0, 1))
    margin = {"l": 4, "r": 4, "t": 16, "b": 16}
    stages = nx.dag_longest_path_length(nx.condensation(nx.DiGraph(list(flows))))
    width = min(170 * max(stages, 3), 1130)  # so that each label ends before the next stage
    return charts.chart([trace], max(280, 150 + 48 * rows), least_width=width, hovermode="closest", margin=margin)


def _faint(shade: str) -> str:
    return "rgba({},{},{},0.22)".format(*bytes.fromhex(shade[1:]))


def flow_section(result: Result, units: Units) -> Content:
    if not (chart := sankey(result, units)):
        return []
    energy = Energy(result, units)
    flows = sorted(merged_flows(result.audit).items(), key=lambda flow: -flow[1])
    amounts = numbers([energy.of(joules) for _, joules in flows])
    rows = [[*map(end_name, pair), amount] for (pair, _), amount in zip(flows, amounts, strict=True)]
    about = (
        "Net flows over the run: what enters the system is on the left, and what leaves it on the right. "
        f"Flows under {100 * VISIBLE:g} % of the energy supplied are in the table only."
    )
    return [
        plot(chart, about=about),
        folded("Every flow", table(["From", "To", heading("Energy", energy.label)], rows, figures=range(2, 3))),
    ]
