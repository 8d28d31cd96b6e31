"""Whether a run's energy balance closed and its steps converged, and how large its error is."""

from sundeck.analysis.report.flows import Energy
from sundeck.analysis.report.markup import Html, facts, table, tag
from sundeck.analysis.report.page import Content, block, columns
from sundeck.analysis.report.units import Units
from sundeck.engine.results.audit import LARGE
from sundeck.engine.results.errors import percent, worst_error
from sundeck.engine.results.result import Result
from sundeck.engine.results.text import numbers
from sundeck.reading.dimension import ENERGY
from sundeck.reading.units import unit


def verdict(residual: float, unconverged: float) -> Html:
    closes = f"The energy balance {'closes to' if residual <= LARGE else 'is off by'} "
    share = f"{residual:.1e}" if residual <= LARGE else f"{100 * residual:.3g} %"
    steps = f"{unconverged:,.0f} steps did not converge." if unconverged else "Every step converged."
    sound = residual <= LARGE and not unconverged
    return tag("p.verdict" if sound else "p.verdict.bad", f"{closes}{share} of the energy supplied. {steps}")


def check_section(result: Result, units: Units) -> Content:
    audit, energy, counts = result.audit, Energy(result, units), result.statistics
    balance = {
        "Entered": energy.text(audit.entered),
        "Left": energy.text(audit.left),
        "Gained by stores": energy.text(audit.stored),
        "Unaccounted for": f"{energy.of(audit.entered - audit.left - audit.stored):z.2g} {energy.label}",
    }
    if audit.residual > LARGE:
        worst = sorted(audit.imbalances.items(), key=lambda item: -abs(item[1]))[:3]
        balance |= {f"of which in {name}": energy.text(j) for name, j in worst if abs(j) > LARGE * audit.supplied}
    solver = {
        "Steps taken": f"{counts['steps']:,.0f}",
        "Trials": f"{counts['trials']:,.0f}",
        "Unconverged steps": f"{result.unconverged_steps:,}",
        "Warnings": f"{len(result.warnings)}, at the top of this page" if result.warnings else "none",
    }
    return [
        verdict(audit.residual, result.unconverged_steps),
        error_verdict(result),
        columns(block("Energy audit", facts(balance)), block("Solver", facts(solver))),
        _error_table(result, units) if result.error_estimates else None,
    ]


def error_verdict(result: Result) -> Html | None:
    worst = worst_error(result)
    return tag("p.verdict", f"The estimated error is {worst}, the worst of the main energies.") if worst else None


def _error_table(result: Result, units: Units) -> Html:
    rows, total = [], result.total
    for report in result.reports:
        value, error, text = total[report.name], result.error_estimates[report.name], report.unit
        shown = units.difference(error, text)
        share = percent(error / abs(value)) if unit(text).dimension == ENERGY and value else ""
        size = f"{shown:.2g}" if shown < 100 else numbers([shown])[0]
        rows.append([report.name, units.figure(value, text), size, units.label(text), share])
    header = ["", "Total", "Estimated error", "Unit", "Share"]
    return block("Against a run at a tighter accuracy", table(header, rows, figures=range(1, 3)))
