"""The curves that series follow within an interval of the grid."""

import math

import numpy as np
import pytest

from sundeck.engine.solver.records import ANGLE, IRRADIANCE, PLAIN, SOURCE
from sundeck.engine.solver.series import interpolate_series, limited_slope
from tests.solver.problems import machine_of, table


def means_and_ends(samples, cuts, kind=PLAIN, rate=math.nan):
    """Of the steps between some times in one hour. `samples` has one more at each end than the hour."""
    sources = table(SOURCE, [{"slot": 2, "end": 3, "rate": rate, "kind": kind}])
    machine, found = machine_of(4, sources=sources, series=np.array([samples], float)), []
    machine.settings.samples = len(samples) - 2
    for machine.clock.offset, dt in zip(cuts, np.diff(cuts), strict=False):
        interpolate_series(machine, dt)
        found.append(machine.values[2:].tolist())
    return np.array(found).T


def test_a_series_slopes_within_an_interval_and_keeps_its_mean():
    means, ends = means_and_ends([10, 20, 30], [0.0, 1800, 3600])
    assert (means, ends) == (pytest.approx([17.5, 22.5]), pytest.approx([20, 25]))


@pytest.mark.parametrize("kind", [PLAIN, IRRADIANCE])
@pytest.mark.parametrize("count", [1, 3, 7])
def test_however_an_interval_is_cut_its_mean_is_kept_and_no_light_is_negative(kind, count):
    random = np.random.default_rng(count)
    for _ in range(30):
        samples = random.uniform(-300, 900, count + 2).clip(0)
        cuts = np.sort([0, 1200, 3600, *random.uniform(0, 3600, 3)])
        means, ends = means_and_ends(samples, cuts, kind)
        assert means @ np.diff(cuts) / 3600 == pytest.approx(samples[1:-1].mean(), abs=1e-9)
        assert min(*means, *ends) >= -1e-9


def test_the_peak_of_an_irradiance_is_exact_if_it_is_a_parabola():
    integral = np.polynomial.Polynomial([700, 200, -150]).integ()  # by the hour
    cuts = np.array([0.0, 500, 2000, 2300, 3600])
    means, ends = means_and_ends(3 * np.diff(integral(np.arange(-1, 5) / 3)), cuts, IRRADIANCE)
    assert means == pytest.approx(np.diff(integral(cuts / 3600)) / np.diff(cuts / 3600))
    assert ends == pytest.approx(integral.deriv()(cuts[1:] / 3600))


@pytest.mark.parametrize("value", [0.1, math.inf])
def test_a_constant_stays_exactly_what_it_is(value):
    with np.errstate(invalid="ignore"):
        assert means_and_ends([value] * 5, [0.0, 7, 3001, 3600], rate=0)[0].tolist() == [value] * 3


def test_a_direction_is_not_averaged_across_north():
    assert means_and_ends([355, 358, 1, 2, 5], [0.0, 3600], ANGLE, rate=0)[0] == [1]


def test_a_series_is_of_second_order_where_it_is_smooth_and_flat_at_a_jump():
    def error_at_end(h):
        before, mean, after = np.diff(np.exp(h * np.array([-1.5, -0.5, 0.5, 1.5]))) / h
        return abs(mean + limited_slope(before, mean, after) / 2 - math.exp(h / 2))

    assert math.log2(error_at_end(0.02) / error_at_end(0.01)) == pytest.approx(2, abs=0.02)
    assert [limited_slope(*means) for means in [(0, 0, 9), (0, 9, 0), (0, 1, 9), (1, 2, 3)]] == [0, 0, 2, 1]
