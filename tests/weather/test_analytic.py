"""Values worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from sundeck.weather import Site, Weather
from sundeck.weather.mains import mains_temperature
from sundeck.weather.splits import liu_jordan
from tests.weather import files
from tests.weather.files import year_of


def test_temperatures_are_readings_at_the_end_of_the_hour_joined_by_lines():
    weather = Weather("", Site(0, 0, 0), "", {"t_air": np.resize([4.0, 8, 0], 8760)})
    assert weather.sample(0, 1800, 4).t_air.tolist() == [1, 3, 5, 7]
    assert weather.sample(0, 7200, 1).t_air.tolist() == [4]
    assert weather.sample(5400, 3600, 1).t_air == approx(6.5)


def test_the_mains_follow_a_line_through_each_day_at_any_step(greensboro):
    hourly = greensboro.sample(99 * 86400, 3600, 48).t_mains
    for step in (1, 60, 0.25):
        fine = greensboro.sample(99 * 86400 + 23 * 3600, step, round(7200 / step)).t_mains
        assert fine.reshape(2, -1).mean(axis=1) == approx(hourly[23:25], abs=1e-9)


def test_wind_turns_the_short_way_through_north():
    weather = Weather("", Site(0, 0, 0), "", {"wind_direction": np.radians(np.resize([340.0, 40], 8760))})
    assert np.degrees(weather.sample(0, 3600, 2).wind_direction) == approx(10)


def test_hourly_rows_give_back_the_smooth_sky_that_they_were_averaged_from(clear):
    sample = clear.sample(150 * 86400, 300, 288)
    ghi, dni, _ = files.sky(150 * 24 + np.arange(0.5, 288) / 12)
    assert sample.ghi == approx(ghi, abs=8)
    assert np.abs(sample.dni - dni).mean() < 5


def test_an_isotropic_wall_sees_half_the_sky_and_half_the_ground(clear):
    sample = year_of(clear)
    wall = sample.plane(math.pi / 2, albedo=0.6)
    assert wall.sky == approx(sample.dhi / 2)
    assert wall.ground == approx(0.3 * sample.ghi)
    assert wall.total == approx(wall.beam + wall.sky + wall.ground)
    assert wall.beam == approx(sample.dni * wall.cos_incidence)


def test_a_polar_axis_misses_the_sun_by_its_declination_and_two_axes_by_nothing(clear):
    sample = clear.sample(171 * 86400 + 8 * 3600, 600, 48)
    polar = sample.plane(math.radians(files.LATITUDE), tracking="single-axis")
    assert np.degrees(polar.incidence) == approx(23.44, abs=0.03)
    assert np.degrees(polar.longitudinal) == approx(23.44, abs=0.03)
    assert polar.transversal == approx(0, abs=1e-4)
    following = sample.plane(0, tracking="two-axis")
    assert following.beam == approx(sample.dni, rel=1e-4)
    assert following.tilt == approx(sample.zenith, abs=1e-3)
    assert sample.plane(0.7, tracking="vertical-axis").incidence == approx(np.abs(sample.zenith - 0.7), abs=0.02)


def test_projected_angles_make_up_the_angle_of_incidence(clear):
    plane = clear.sample(100 * 86400 + 9 * 3600, 60, 300).plane(0.6, 3.0)
    assert np.tan(plane.transversal) ** 2 + np.tan(plane.longitudinal) ** 2 == approx(
        np.tan(plane.incidence) ** 2, abs=1e-4
    )


def test_liu_and_jordan():
    assert liu_jordan(np.array([0, 0.5, 0.8])) == approx([1, 0.47448, 0.166], abs=1e-5)


@pytest.mark.parametrize(("southern", "coldest_day"), [(False, 44), (True, 226.5)])
def test_mains_temperature(southern, coldest_day):
    # At 50 degF: ratio 0.46, lag 29 days, and 6 degF above the air.
    mains = mains_temperature(np.arange(0.5, 365) / 365, 10, 20, southern)
    assert (mains.mean(), mains.min()) == approx((13.333, 13.333 - 4.6), abs=0.002)
    assert mains.argmin() + 1 == approx(coldest_day, abs=0.5)
    assert mains_temperature(np.arange(12) / 12, -12, 30, southern).tolist() == [0] * 12
