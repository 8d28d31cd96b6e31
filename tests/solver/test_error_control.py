"""Error control, on a lump that loses heat with the square of its temperature and sees only its own mean."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from sundeck.engine.solver import records
from sundeck.engine.solver.driver import advance
from tests.solver.problems import machine_of, table

VALUE, END, GAIN, LOSS = range(2, 6)
HOURS = 120


def heated(accuracy, capacity=2000.0, hold=False):
    """C dx/dt = gain - x^2, with a gain of 1 in every other hour. Returns the machine and the integral of x."""
    integral = []

    def main(values, dt):
        start, gain = values[VALUE], machine.clock.interval % 2
        mean = brentq(lambda x: 2 * capacity * (x - start) - dt * (gain - x * x), 0, 2, xtol=1e-14)
        values[[END, GAIN, LOSS]] = 2 * mean - start, gain, mean * mean

    machine = machine_of(
        6,
        main=main,
        accuracy=accuracy,
        states=table(records.STATE, [{"value": VALUE, "end": END}]),
        powers=table(records.POWER, [{"slot": GAIN}, {"slot": LOSS}]),
        days=np.zeros(HOURS, records.INDEX),
    )
    machine.chains[records.COMMIT].code = lambda values, dt: integral.append(math.sqrt(values[LOSS]) * dt)
    machine.values[VALUE], machine.clock.stop_interval, machine.settings.hold_switches = 0.5, HOURS, hold
    advance(machine)
    return machine, sum(integral)


def exact_integral(capacity=2000.0):
    x, integral, time = 0.5, 0.0, 3600 / capacity
    for _ in range(HOURS // 2):
        integral += capacity * math.log1p(x * time)
        phase = math.atanh(x / (1 + x * time))
        integral += capacity * math.log(math.cosh(phase + time) / math.cosh(phase))
        x = math.tanh(phase + time)
    return integral


def error(accuracy, **options):
    return abs(heated(accuracy, **options)[1] / exact_integral() - 1)


@pytest.mark.parametrize("accuracy", [0.01, 0.0025, 0.0005])
def test_the_error_is_within_the_accuracy_and_not_far_below_it(accuracy):
    assert accuracy / 30 < error(accuracy) < accuracy


def test_whole_hours_would_be_far_off_and_held_switches_keep_them():
    assert error(0.0025, hold=True) > 0.01
    assert heated(0.0025, hold=True)[0].counts.trials == HOURS


def test_few_trials_are_spent_on_estimates():
    counts = heated(0.0005)[0].counts
    assert counts.steps > 4 * HOURS
    assert counts.trials < 1.15 * counts.steps


def test_a_slow_system_keeps_whole_hours():
    assert heated(0.0025, capacity=1e6)[0].counts.steps < 1.3 * HOURS
