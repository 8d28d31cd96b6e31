"""The solver's work space, for whoever lays out a run's memory."""

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH
from sundeck.engine.solver import anderson, broyden, integrator, newton, records
from sundeck.engine.solver.machine import Integration

MIN_REGIMES, MAX_REGIMES = 64, 1024  # powers of two
MAX_ERROR_RATES = 100_000


def new_scratch(tears: int) -> Array:
    """Room for any of the methods to solve a loop with this many tears."""
    return np.zeros((max(anderson.SCRATCH_ROWS, tears + newton.SCRATCH_VECTORS), max(tears, WIDTH)))


def new_inverses(tears: int) -> Array:
    """A loop's inverse Jacobians, with a column of lanes for each tear. Each starts as the identity."""
    return np.tile(np.eye(tears if tears <= broyden.MAX_TEARS else 0, WIDTH).ravel(), broyden.INVERSES)


def new_regimes(flows: int) -> dict[str, np.ndarray]:
    """The machine's `regimes` and `error_rates`, for an audit with so many energy flows."""
    count = MAX_REGIMES
    while count * flows > MAX_ERROR_RATES and count > MIN_REGIMES:
        count //= 2
    return {"regimes": np.zeros(count, records.REGIME), "error_rates": np.zeros((count, flows))}


def new_integration(values: Array, states: np.ndarray, outputs: np.ndarray) -> Integration:
    """For the slots of some `states`, in a row each for value, end, mean and rate, and the slots of the `outputs`."""
    count = states.shape[1]
    total = count + len(outputs)
    return Integration(
        values=values,
        states=states,
        outputs=outputs,
        vectors=np.zeros((integrator.VECTORS, total)),
        jacobian=np.zeros((total, count)),
        matrices=np.zeros((integrator.MATRICES, count + 2, count + 2)),
    )
