"""What the estimates of a run's error amount to."""

from typing import TYPE_CHECKING, NamedTuple

from sundeck.reading.dimension import ENERGY
from sundeck.reading.units import unit

if TYPE_CHECKING:
    from sundeck.engine.results.result import Result

LOAD = "QLOAD"
# Of the load. A smaller energy is mostly a difference of large ones, so its relative error says little.
LEAST_SHARE = 0.1


class WorstError(NamedTuple):
    """`share` is of the report's own total."""

    report: str
    share: float

    def __str__(self) -> str:
        return f"{percent(self.share)} of {self.report}"


def percent(share: float) -> str:
    return f"{100 * share:.2g} %" if share >= 1e-4 else "under 0.01 %"


def main_energies(result: "Result") -> list[str]:
    """The reports of energy that exceed a tenth of QLOAD, or of the largest one if there is no such report."""
    total, units = result.total, {report.name: unit(report.unit) for report in result.reports}
    joules = {name: abs(one.to_si(total[name])) for name, one in units.items() if one.dimension == ENERGY}
    load = joules.get(LOAD) or max(joules.values(), default=0.0)
    return [name for name, size in joules.items() if size > LEAST_SHARE * load]


def worst_error(result: "Result") -> WorstError | None:
    """Among the main energies. None if the run was not verified, or reports no energy."""
    total, estimates = result.total, result.error_estimates
    shares = [WorstError(name, estimates[name] / abs(total[name])) for name in main_energies(result) if estimates]
    return max(shares, key=lambda one: one.share, default=None)
