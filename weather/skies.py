"""Sky models: diffuse radiation as an even dome, a bright patch around the sun, and a band along the horizon."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sundeck.weather.arrays import TINY, Floats, between
from sundeck.weather.daylight import Rays
from sundeck.weather.splits import Split

_COS_85 = 0.0872  # below 5 degrees of height, the patch around the sun grows no brighter

# Perez, Ineichen, Seals, Michalsky and Stewart (1990), all sites: f11, f12, f13, f21, f22, f23 by the sky's clearness.
_PEREZ_BINS = np.array([1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2])
_PEREZ = np.array(
    [
        [-0.008, 0.588, -0.062, -0.060, 0.072, -0.022],
        [0.130, 0.683, -0.151, -0.019, 0.066, -0.029],
        [0.330, 0.487, -0.221, 0.055, -0.064, -0.026],
        [0.568, 0.187, -0.295, 0.109, -0.152, -0.014],
        [0.873, -0.392, -0.362, 0.226, -0.462, 0.001],
        [1.132, -1.237, -0.412, 0.288, -0.823, 0.056],
        [1.060, -1.600, -0.359, 0.264, -1.127, 0.131],
        [0.678, -0.327, -0.250, 0.156, -1.377, 0.251],
    ]
)


class Sky(NamedTuple):
    """Means for each lit piece. `horizon` gives what the band adds to a plane, from the cosine of its tilt."""

    dome: Floats
    circumsolar: Rays | None = None
    horizon: Callable[[Floats | float], Floats] | None = None


def isotropic(split: Split) -> Sky:
    return Sky(split.diffuse_in_pieces)


def hay_davies(split: Split) -> Sky:
    """Hay and Davies (1980): the share around the sun is the share of the beam that gets through the air."""
    dome, circumsolar = _around_sun(split, _transmittance(split))
    return Sky(split.daylight.spread(dome), circumsolar)


def reindl(split: Split) -> Sky:
    """Reindl, Beckman and Duffie (1990): Hay and Davies, with a horizon that brightens under a clear sky."""
    daylight = split.daylight
    dome, circumsolar = _around_sun(split, _transmittance(split))
    beam_share = np.minimum(split.beam.record_means * split.beam.cos_zenith / daylight.ghi, 1)
    band = daylight.spread(dome * np.sqrt(beam_share))
    return Sky(daylight.spread(dome), circumsolar, lambda cos: band * ((1 + cos) / 2 * ((1 - cos) / 2) ** 1.5))


def perez(split: Split) -> Sky:
    daylight, sun = split.daylight, split.daylight.sun
    zenith = np.arccos(np.minimum(sun.cos_zenith, 1))
    # Kasten and Young (1989)
    air_mass = 1 / (sun.cos_zenith + 0.50572 * (96.07995 - np.degrees(zenith)) ** -1.6364)
    brightness = split.diffuse / np.maximum(sun.share_up, 0.1) * air_mass / sun.normal
    clearness = 1 + split.beam.record_means / (split.diffuse + TINY) / (1 + 1.041 * zenith**3)
    f = _PEREZ[_PEREZ_BINS.searchsorted(clearness, "right")].T
    dome, circumsolar = _around_sun(split, between(f[0] + f[1] * brightness + f[2] * zenith, 0, 1))
    horizon = split.diffuse * (f[3] + f[4] * brightness + f[5] * zenith) * (sun.share_up > 0)
    # An overcast horizon is darker than the dome.
    band = daylight.spread(np.maximum(horizon, 0)) - daylight.spread(np.maximum(-horizon, 0))
    return Sky(daylight.spread(dome), circumsolar, lambda cos: band * np.sqrt(np.maximum(1 - cos * cos, 0)))


def _transmittance(split: Split) -> Floats:
    sun = split.daylight.sun
    return np.minimum(split.beam.record_means / (sun.normal * sun.share_up + TINY), 1)


def _around_sun(split: Split, share: Floats) -> tuple[Floats, Rays]:
    """What is left for the dome, and the rays, when a share of the diffuse comes from around the sun."""
    rays = split.daylight.beam(split.diffuse * share / np.maximum(split.daylight.sun.cos_zenith, _COS_85))
    return np.maximum(split.diffuse - rays.record_means * rays.cos_zenith, 0), rays


SKIES: dict[str, Callable[[Split], Sky]] = {
    "isotropic": isotropic,
    "hay-davies": hay_davies,
    "reindl": reindl,
    "perez": perez,
}
