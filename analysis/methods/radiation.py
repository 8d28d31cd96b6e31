"""Monthly radiation on a plane of any tilt and azimuth, from the monthly horizontal total.

This is Klein and Theilacker's method, integrated over each month's mean day: Collares-Pereira and Rabl's shape for
the total, Liu and Jordan's for the diffuse, Erbs' diffuse fraction and an isotropic sky.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from sundeck.analysis.checks import between, twelve
from sundeck.analysis.methods.estimate import DAYS, month_names, outside, ratio
from sundeck.components.collectors._optics import diffuse_cosines
from sundeck.weather.arrays import Floats
from sundeck.weather.years import DAY, MEAN_DAYS

SOLAR_CONSTANT = 1367.0  # W/m²
SLICES = 241  # odd, so that the middle one is noon
NOON = SLICES // 2
SHORT_DAY = np.radians(81.4)  # the sunset hour angle below which Erbs' winter fits apply


@dataclass(frozen=True)
class Radiation:
    """The sun on a plane, month by month."""

    incident: Floats  # J/m² in the month
    horizontal: Floats  # J/m² in the month
    clearness: Floats
    noon: Floats  # W/m² on the plane at noon of a day with the month's mean radiation
    noon_ratio: Floats  # Rn/R: plane over horizontal at that noon, over the same for the month
    day_length: Floats  # s
    incidence: Floats  # mean τα over τα at normal incidence
    warnings: tuple[str, ...] = ()


def tilted_radiation(
    horizontal: ArrayLike,
    latitude: float,
    tilt: float,
    azimuth: float | None = None,
    *,
    diffuse: ArrayLike | None = None,
    albedo: ArrayLike = 0.2,
    b0: float = 0.0,
) -> Radiation:
    """`horizontal`, and `diffuse` if it was measured, are J/m² in each month.

    Angles are in degrees. The azimuth is east of north, and faces the equator by default. `b0` is the cover's
    incidence angle coefficient.
    """
    total, albedo = twelve("horizontal", horizontal, 0), twelve("albedo", albedo, 0)
    azimuth = (180 if latitude >= 0 else 0) if azimuth is None else azimuth
    between("latitude", latitude, -90, 90)
    between("tilt", tilt, 0, 180)
    between("azimuth", azimuth, -360, 360)
    between("b0", b0, 0, 1)
    sunset, hour_angle, cos_zenith, cos_incidence = _mean_days(*np.radians([latitude, tilt, azimuth]))
    day_length = day_lengths(latitude)
    outer_beam = SOLAR_CONSTANT * (1 + 0.033 * np.cos(2 * np.pi * MEAN_DAYS / 365))
    clearness = ratio(total, outer_beam * cos_zenith.mean(axis=1) * day_length * DAYS)

    if diffuse is None:
        diffuse_share = _monthly_diffuse_share(clearness, sunset)
    else:
        diffuse_share = np.minimum(ratio(twelve("diffuse", diffuse, 0), total), 1)
    # Near the polar night the mean day no longer stands for its month, and a beam from it would be boundless.
    no_mean_day = (total > 0) & ((clearness == 0) | (clearness > 1))
    diffuse_share = np.where(no_mean_day, 1, diffuse_share)

    shift = np.sin(sunset - np.pi / 3)[:, None]
    diffuse_shape = _normalised(cos_zenith)
    total_shape = _normalised((0.409 + 0.5016 * shift + (0.6609 - 0.4767 * shift) * np.cos(hour_angle)) * cos_zenith)
    beam_shape = _normalised(np.maximum(total_shape - diffuse_share[:, None] * diffuse_shape, 0))
    beam_gain = ratio(cos_incidence, cos_zenith)
    beam = (1 - diffuse_share[:, None]) * beam_shape * beam_gain
    sky_view = (1 + np.cos(np.radians(tilt))) / 2
    sky, ground = diffuse_share * sky_view, albedo * (1 - sky_view)
    gain = beam.sum(axis=1) + sky + ground

    cos_sky, cos_ground = diffuse_cosines(np.radians(tilt))
    absorbed = (beam * _modifier(cos_incidence, b0)).sum(axis=1)
    absorbed += sky * _modifier(cos_sky, b0) + ground * _modifier(cos_ground, b0)

    noon_diffuse = _daily_diffuse_share(clearness, sunset) * ratio(diffuse_shape[:, NOON], total_shape[:, NOON])
    noon_diffuse = np.where(no_mean_day, 1, np.minimum(noon_diffuse, 1))
    noon_gain = (1 - noon_diffuse) * beam_gain[:, NOON] + noon_diffuse * sky_view + ground
    noon = ratio(total / DAYS * total_shape[:, NOON] * SLICES, day_length) * noon_gain

    warnings = []
    if diffuse is None:
        warnings += outside("the clearness index", clearness, 0.3, 0.8, where=(total > 0) & ~no_mean_day)
    if no_mean_day.any():
        warnings.append(
            f"the radiation in {month_names(no_mean_day)} is more than the mean day has above the atmosphere, "
            "and is taken as all diffuse; check the latitude and the unit"
        )
    incidence = np.where(gain > 0, ratio(absorbed, gain), 1)
    return Radiation(
        total * gain, total, clearness, noon, ratio(noon_gain, gain), day_length, incidence, tuple(warnings)
    )


def day_lengths(latitude: float) -> Floats:
    """s from sunrise to sunset on each month's mean day."""
    return _mean_days(np.radians(latitude), 0, 0)[0] / np.pi * DAY


def _mean_days(latitude: float, tilt: float, azimuth: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The sunset hour angles, then by month and slice of daylight: hour angle, cos zenith and cos incidence."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + MEAN_DAYS[:, None]) / 365)
    sunset = np.arccos(np.clip(-np.tan(latitude) * np.tan(declination), -1, 1))
    hour_angle = sunset * (np.arange(SLICES) - NOON) * 2 / SLICES
    towards_noon = np.cos(declination) * np.cos(hour_angle)
    up = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * towards_noon
    north = np.cos(latitude) * np.sin(declination) - np.sin(latitude) * towards_noon
    east = -np.cos(declination) * np.sin(hour_angle)
    facing = up * np.cos(tilt) + (north * np.cos(azimuth) + east * np.sin(azimuth)) * np.sin(tilt)
    return sunset[:, 0], hour_angle, np.maximum(up, 0), np.maximum(facing, 0)


def _normalised(shape: Floats) -> Floats:
    return ratio(shape, shape.sum(axis=1, keepdims=True))


def _modifier(cos_incidence: Floats, b0: float) -> Floats:
    return np.maximum(1 - b0 * (1 / np.maximum(cos_incidence, 1e-9) - 1), 0)


def _monthly_diffuse_share(clearness: Floats, sunset: Floats) -> Floats:
    k = np.minimum(clearness, 0.8)
    winter, summer = polyval(k, [1.391, -3.560, 4.189, -2.137]), polyval(k, [1.311, -3.022, 3.427, -1.821])
    return np.minimum(np.where(sunset <= SHORT_DAY, winter, summer), 1)


def _daily_diffuse_share(clearness: Floats, sunset: Floats) -> Floats:
    winter = np.where(clearness < 0.715, polyval(clearness, [1, -0.2727, 2.4495, -11.9514, 9.3879]), 0.143)
    summer = np.where(clearness < 0.722, polyval(clearness, [1, 0.2832, -2.5557, 0.8448]), 0.175)
    return np.where(sunset <= SHORT_DAY, winter, summer)
