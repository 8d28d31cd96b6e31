"""Step means of a repeating pattern, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from sundeck.engine import Block

TIMES, VALUES = np.array([0.0, 20, 20, 30, 40]), np.array([1.0, 9, 2, 4])


@pytest.mark.parametrize(
    ("start", "step", "means"),
    [
        (0, 10, [1, 1, 2, 4]),
        (-10, 10, [4, 1, 1, 2]),
        (85, 10, [1, 1.5, 3, 2.5]),
        (20, 20, [3, 1]),
        (0, 30, [4 / 3, 2, 7 / 3, 7 / 3]),
    ],
)
@pytest.mark.parametrize("count", [1, 5, 9, 50])
def test_steps_on_and_off_the_jumps(start, step, means, count):
    assert Block(start, step, count).cycle_means(TIMES, VALUES) == approx(np.resize(means, count))
