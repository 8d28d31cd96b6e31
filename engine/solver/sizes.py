"""Sizes that the driver and those who lay out its memory must agree on."""

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH

MOST_TEARS = WIDTH  # for Broyden's method; a larger loop gets Anderson's
REGIMES = 256  # inverse Jacobians kept for each loop
DEPTH = 12  # of Anderson's history
VECTORS = 5  # of the integrator's scratch space
GLANCE = 10.0  # s: the shortest step. A switch that would flip back within it is said to chatter


def scratch_shape(tears: int) -> tuple[int, int]:
    """Room for Anderson's history, or for Newton's matrix and three vectors."""
    return max(2 * DEPTH, tears + 3), max(tears, WIDTH)


def first_inverses(tears: int) -> Array:
    """A loop's inverse Jacobians, a column of lanes for each tear. They start as plain substitution."""
    return np.tile(np.eye(tears if tears <= MOST_TEARS else 0, WIDTH).ravel(), REGIMES)
