"""Outside values: the studies' figures, and hourly weather through pvlib."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

from sundeck.analysis.methods import Bins, House, tilted_radiation, utilizability
from tests.validation.targets import missed
from validation import audit_bins, iea_economics, iea_f_chart, opera


@pytest.mark.parametrize("study", [iea_f_chart, iea_economics, audit_bins, opera])
def test_the_study_meets_its_targets(study):
    # OPERA's text and its cost function differ in the COP, so one of the two must be missed.
    known = ["at the COP that its text describes, both within 2 %"] * (study is opera)
    assert [target.claim for target in missed(*study.findings())] == known


@pytest.fixture(scope="module")
def greensboro():
    hours, site = pvlib.iotools.read_tmy3(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV", coerce_year=2001)
    hours.index -= pd.Timedelta("30min")
    return hours.join(pvlib.solarposition.get_solarposition(hours.index, site["latitude"], site["longitude"]))


def monthly(watts):
    return watts.groupby(watts.index.month).sum().to_numpy() * 3600


def on_plane(hours, tilt, azimuth):
    return pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, hours.zenith, hours.azimuth, hours.dni, hours.ghi, hours.dhi, albedo=0.2
    )


@pytest.mark.parametrize(("tilt", "azimuth"), [(36, 180), (60, 135), (90, 180), (90, 270), (30, 0)])
def test_tilted_radiation_follows_an_hourly_year(greensboro, tilt, azimuth):
    hourly = monthly(on_plane(greensboro, tilt, azimuth).poa_global)
    sun = tilted_radiation(monthly(greensboro.ghi), 36.1, tilt, azimuth, diffuse=monthly(greensboro.dhi))
    # One smooth day a month overstates the low sun that a wall facing east or west lives on.
    assert sun.incident.sum() == approx(hourly.sum(), rel=0.05 if azimuth == 270 else 0.03)
    assert sun.incident == approx(hourly, rel=0.10)


def test_on_hours_that_follow_its_mean_day_the_method_is_right_for_an_east_wall(greensboro):
    """So what it overstates on such a wall in a real year comes from that shape, and not from its geometry."""
    sun = greensboro[greensboro.zenith < 90].copy()
    minutes = sun.index.hour * 60 + sun.index.minute + sun.equation_of_time + 4 * (75 - 79.95)
    declination = pvlib.solarposition.declination_cooper69(sun.index.day_of_year.to_numpy())
    shift = np.sin(np.arccos(-np.tan(np.radians(36.1)) * np.tan(declination)) - np.pi / 3)
    up = np.cos(np.radians(sun.zenith))
    sun["ghi"] = 600 * up * (0.409 + 0.5016 * shift + (0.6609 - 0.4767 * shift) * np.cos(np.radians(minutes / 4 - 180)))
    sun["dhi"] = 200 * up
    sun["dni"] = (sun.ghi - sun.dhi) / up
    method = tilted_radiation(monthly(sun.ghi), 36.1, 90, 90, diffuse=monthly(sun.dhi))
    assert method.incident.sum() == approx(monthly(on_plane(sun, 90, 90).poa_global).sum(), rel=0.01)


def test_the_diffuse_correlation_and_the_incidence_modifier_follow_an_hourly_year(greensboro):
    plane = on_plane(greensboro, 36, 180)
    angle = pvlib.irradiance.aoi(36, 180, greensboro.zenith, greensboro.azimuth)
    diffuse = pvlib.iam.marion_diffuse("ashrae", 36, b=0.1)
    absorbed = plane.poa_direct * pvlib.iam.ashrae(angle, 0.1)
    absorbed += plane.poa_sky_diffuse * diffuse["sky"] + plane.poa_ground_diffuse * diffuse["ground"]
    sun = tilted_radiation(monthly(greensboro.ghi), 36.1, 36, b0=0.1)
    assert sun.incident.sum() == approx(monthly(plane.poa_global).sum(), rel=0.03)
    assert sun.incidence == approx(monthly(absorbed) / monthly(plane.poa_global), abs=0.015)


@pytest.mark.parametrize("critical", [100, 300, 500])
def test_utilizability_follows_an_hourly_year(greensboro, critical):
    hourly = on_plane(greensboro, 36, 180).poa_global
    counted = monthly((hourly - critical).clip(lower=0)) / monthly(hourly)
    phi = utilizability(tilted_radiation(monthly(greensboro.ghi), 36.1, 36), critical)
    assert phi.mean() == approx(counted.mean(), abs=0.03)


def test_bins_from_monthly_means_follow_an_hourly_year(greensboro):
    t_air = greensboro.temp_air
    counted = Bins.from_series(t_air, t_air.index.month - 1)
    spread = Bins.from_means(t_air.groupby(t_air.index.month).mean())
    assert spread.hours.sum(axis=1) == approx(counted.hours.sum(axis=1))
    degree_hours = np.maximum(18 - t_air, 0).sum()
    for bins, tolerance in ((counted, 0.02), (spread, 0.05)):
        assert (House(1, 18).load(bins.t_air) * bins.hours).sum() == approx(degree_hours, rel=tolerance)
