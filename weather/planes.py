"""Radiation on a fixed or tracking plane."""

import math
from collections.abc import Callable

import numpy as np

from sundeck.weather.arrays import TINY, Floats, lazy
from sundeck.weather.exposure import Exposure
from sundeck.weather.mounts import Mount, Vector, cross, dot
from sundeck.weather.skies import Sky
from sundeck.weather.splits import Split


class Plane:
    """Step means of irradiance in W/m2, and angles in radians. Made by `Sample.plane`."""

    def __init__(self, mount: Mount, albedo: Floats | float, split: Split, sky: Sky) -> None:
        self._look_at(Exposure(mount, split, sky), albedo, lit_only=False)

    def _look_at(self, exposure: Exposure, albedo: Floats | float, lit_only: bool) -> None:
        """With `lit_only`, its arrays leave out the steps of the night."""
        self._exposure, self._albedo, self._lit_only = exposure, albedo, lit_only
        self._mount, self._daylight = exposure.mount, exposure.daylight

    def in_daylight(self, irradiance: Callable[["Plane"], Floats]) -> Floats:
        """`irradiance(self)` in half the time, for a function that takes each step by itself and gives 0 in the dark.

        The plane that the function is given may lack the steps of the night.
        """
        if self._lit_only or not self._daylight.pieces.are_steps:
            return irradiance(self)
        return self._daylight.step_means(irradiance(self._by_day))

    @lazy
    def _by_day(self) -> "Plane":
        albedo = self._albedo
        if np.ndim(albedo):
            albedo = np.broadcast_to(albedo, self._daylight.pieces.size)[self._daylight.is_lit]
        by_day = object.__new__(Plane)
        by_day._look_at(self._exposure, albedo, lit_only=True)
        return by_day

    def _step_means(self, values: Floats) -> Floats:
        return values if self._lit_only else self._daylight.step_means(values)

    @lazy
    def total(self) -> Floats:
        return self.in_daylight(lambda plane: plane.beam + plane.diffuse)

    @lazy
    def diffuse(self) -> Floats:
        """From the sky and the ground."""
        return self.sky + self.ground

    @lazy
    def beam(self) -> Floats:
        return self._step_means(self._exposure.beam)

    @lazy
    def sky(self) -> Floats:
        """From the whole sky, the bright part around the sun included."""
        return self._step_means(self._exposure.sky)

    @lazy
    def ground(self) -> Floats:
        return self._step_means(self._exposure.white_ground) * self._albedo

    @lazy
    def cos_incidence(self) -> Floats:
        """Weighted by the beam, so that `beam` is this times the normal beam; 0 at night and with the sun behind."""
        return self._beam_weighted(self._exposure.cos_incidence)

    @lazy
    def incidence(self) -> Floats:
        return np.arccos(np.minimum(self.cos_incidence, 1))

    @lazy
    def tilt(self) -> Floats:
        return np.arccos(self._step_normal[2].clip(-1.0, 1.0))

    @lazy
    def azimuth(self) -> Floats:
        """East of north."""
        east, north, _ = self._step_normal
        level = np.hypot(east, north) < 1e-12
        return np.where(level, self._mount.azimuth, np.arctan2(east, north)) % (2 * math.pi)

    @lazy
    def longitudinal(self) -> Floats:
        """The angle of incidence, 0 to pi/2, projected on the plane along tubes that run up the slope."""
        return self._projected(self._mount.up_slope(self._step_normal))

    @lazy
    def transversal(self) -> Floats:
        """The angle of incidence, 0 to pi/2, projected on the plane across those tubes."""
        return self._projected(cross(self._mount.up_slope(self._step_normal), self._step_normal))

    def _projected(self, along: Vector) -> Floats:
        angle = np.arctan2(np.abs(dot(self._step_sun, along)), self.cos_incidence)
        return np.where(self.cos_incidence > 0, angle, math.pi / 2)

    def _beam_weighted(self, values: Floats) -> Floats:
        if self._daylight.pieces.are_steps:
            return self._step_means(values)
        normal, _, arc = self._exposure.rays.in_pieces
        weight = normal + 1e-9 * arc  # with no beam, by the time for which the sun is up
        return self._step_means(values * weight) / (self._step_means(weight) + TINY)

    @lazy
    def _step_sun(self) -> tuple[Floats, Floats, Floats]:
        _, sun, arc = self._exposure.rays.in_pieces
        east, north, up = (self._beam_weighted(part * (arc > 0)) for part in sun.local(self._exposure.latitude))
        return east, north, up

    @lazy
    def _step_normal(self) -> tuple[Floats, Floats, Floats]:
        """A tracker rests at night."""
        sun = self._step_sun
        is_up = dot(sun, sun) > 0
        east, north, up = (
            np.where(is_up, *pair) for pair in zip(self._mount.normal(sun), self._mount.rest, strict=True)
        )
        return east, north, up
