"""Lanes in a user's component, compiled, against NumPy."""

import numpy as np
import pytest

import sundeck
from sundeck.engine import Component, Count, InternalArray, StateArray, Table, lanes
from sundeck.engine.lanes import WIDTH

NUMBERS = np.array([3.0, -1, 4, 1, -5, 9, 2, 6, 5, -3, 8])


def shuffle(numbers, at, into):
    here, rest = lanes.load(numbers, at), lanes.load_last(numbers, WIDTH)
    lanes.store(into, 0, lanes.preceding(rest, here) + 2 * lanes.following(here, rest))
    lanes.store(into, WIDTH, lanes.if_above(here, rest, here / 4, 1 - rest))
    lanes.store(into, 2 * WIDTH, lanes.total(here) if lanes.any_above(rest, here) else lanes.filled(0.5))
    lanes.store(into, 3 * WIDTH, here if lanes.any_above(here, here) else here * here)


class Shuffler(Component):
    numbers = Table()
    at = Count(default=0)
    row = StateArray()
    found = InternalArray()

    def prepare(self):
        self.row.value, self.found = np.zeros((2, 4 * WIDTH))

    def step(self):
        shuffle(self.numbers, self.at, self.found)
        for i in range(len(self.found)):
            self.row.end[i] = self.row.mean[i] = self.found[i]


def test_lanes_do_as_arrays_do_both_compiled_and_in_python(bench):
    here, rest = NUMBERS[:8], np.array([5.0, -3, 8, 0, 0, 0, 0, 0])
    expected = [
        *(np.r_[0, NUMBERS[:7]] + 2 * NUMBERS[1:9]),
        *np.where(here > rest, here / 4, 1 - rest),
        *[19] * 8,
        *here**2,
    ]
    names = [f"one.row[{k + 1}]" for k in range(4 * WIDTH)]
    readings = bench({"one": {"type": Shuffler, "numbers": NUMBERS.tolist()}}, simulation={"record": names})
    assert [readings[name] for name in names] == pytest.approx(expected)
    shuffle(NUMBERS, 0, plain := np.zeros(4 * WIDTH))
    assert plain.tolist() == expected


@pytest.mark.parametrize("at", [4, -1])
def test_lanes_beyond_an_array_stop_the_run(bench, at):
    with pytest.raises(sundeck.SimulationError, match=r'"one" stopped the run: .*out of bounds'):
        bench({"one": {"type": Shuffler, "numbers": NUMBERS.tolist(), "at": at}})
