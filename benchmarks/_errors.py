"""The error of a run, as all the benchmarks measure it."""

from typing import NamedTuple

import sundeck
from sundeck.engine.results.errors import main_energies

YEAR = {"simulation.years": 1}
FINE = {"simulation.max_step": "20 s", "simulation.tolerance": "0.0005 K"}
DEFINITION = (
    "The error is the worst among the annual energies that exceed a tenth of `QLOAD`, in percent of that energy, "
    'against a run with `max_step = "20 s"` and `tolerance = "0.0005 K"`.'
)


class Error(NamedTuple):
    """Of one report. `size` and `estimate` are in percent of it; `size` has a sign."""

    report: str
    size: float
    estimate: float


def reference(deck: sundeck.Deck, weather: str | None = None) -> sundeck.Result:
    return sundeck.run(deck, weather, set=YEAR | FINE, record=False)


def worst_error(result: sundeck.Result, right: sundeck.Result) -> Error:
    """The estimate is zero if the run was not verified."""
    errors = [
        Error(name, 100 * (result.total[name] / total - 1), 100 * result.error_estimates.get(name, 0) / abs(total))
        for name in main_energies(right)
        for total in [right.total[name]]
    ]
    return max(errors, key=lambda error: abs(error.size))
