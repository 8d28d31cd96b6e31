"""A borehole field's g-function, as a sum of exponentials that can be stepped exactly through steps of any length."""

import math
import threading
from functools import lru_cache
from importlib.metadata import version
from typing import NamedTuple

import numpy as np

from sundeck.engine import Array, cached_array

POINTS_A_DECADE = 8
MODES_A_DECADE = 3
EVEN_UNTIL = 2.0  # Fourier number at the wall
_one_at_a_time = threading.Lock()  # or each thread of a sweep would compute the same field


class Field(NamedTuple):
    """In metres. Time is measured here as diffusivity times seconds, so one g-function serves for any ground."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    depth: float
    buried: float
    radius: float

    def times(self) -> Array:
        """From before the wall feels anything to when the ground is steady."""
        corners = (min(self.x), min(self.y)), (max(self.x), max(self.y))
        first, last = 0.05 * self.radius**2, 10 * max(self.depth + self.buried, math.dist(*corners)) ** 2
        return np.geomspace(first, last, math.ceil(POINTS_A_DECADE * math.log10(last / first)))


def _compute(field: Field) -> Array:
    import pygfunction

    holes = pygfunction.borefield.Borefield(
        field.depth, field.buried, field.radius, np.array(field.x), np.array(field.y)
    )
    # Superposing very short steps is unstable, and that early the heat is still spread evenly along the walls.
    early, late = np.split(field.times(), [np.searchsorted(field.times(), EVEN_UNTIL * field.radius**2)])
    pieces = ((early, "UHTR"), (late, "UBWT"))
    return np.concatenate([holes.evaluate_g_function(1.0, times, boundary_condition=kind) for times, kind in pieces])


def g_function(field: Field) -> Array:
    """At `field.times()`, with all walls at one temperature. Kept on disk between runs."""
    key = repr((field, field.times().tolist(), EVEN_UNTIL, version("pygfunction")))
    return cached_array("g-function", key, lambda: _compute(field))


@lru_cache(maxsize=256)
def _fit(field: Field) -> tuple[Array, Array]:
    times = field.times()
    scales = np.geomspace(times[0], times[-1], math.ceil(len(times) * MODES_A_DECADE / POINTS_A_DECADE))
    weights = np.linalg.lstsq(-np.expm1(-times[:, None] / scales), g_function(field), rcond=1e-4)[0]
    return weights, scales


def modes(field: Field) -> tuple[Array, Array]:
    """Weights and scales such that g = Σ weight (1 - exp(-diffusivity time / scale))."""
    with _one_at_a_time:
        return _fit(field)
