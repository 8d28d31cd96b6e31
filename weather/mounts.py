"""Which way a plane faces: fixed, or following the sun. Vectors are (east, north, up)."""

import math
from typing import NamedTuple

import numpy as np

from sundeck.weather.arrays import TINY, Floats, between

TRACKING = ("fixed", "vertical-axis", "single-axis", "two-axis")

Vector = tuple[Floats | float, Floats | float, Floats | float]


def dot(a: Vector, b: Vector) -> Floats:
    return np.asarray(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


class Mount(NamedTuple):
    """`tilt` and `azimuth` are those of the plane at rest. A single axis runs up its slope."""

    tilt: float
    azimuth: float
    tracking: str
    max_rotation: float

    @property
    def rest(self) -> Vector:
        sin = math.sin(self.tilt)
        return sin * math.sin(self.azimuth), sin * math.cos(self.azimuth), math.cos(self.tilt)

    @property
    def _up_slope_at_rest(self) -> Vector:
        cos = math.cos(self.tilt)
        return -cos * math.sin(self.azimuth), -cos * math.cos(self.azimuth), math.sin(self.tilt)

    def normal(self, sun: Vector) -> Vector:
        """The unit normal, for a sun vector of any length."""
        if self.tracking == "two-axis":
            length = np.sqrt(dot(sun, sun)) + TINY
            return sun[0] / length, sun[1] / length, sun[2] / length
        if self.tracking == "vertical-axis":
            scale = math.sin(self.tilt) / (np.hypot(sun[0], sun[1]) + TINY)
            return sun[0] * scale, sun[1] * scale, math.cos(self.tilt)
        if self.tracking == "single-axis":
            rest = self.rest
            side = cross(self._up_slope_at_rest, rest)
            rotation = between(np.arctan2(dot(sun, side), dot(sun, rest)), -self.max_rotation, self.max_rotation)
            cos, sin = np.cos(rotation), np.sin(rotation)
            return cos * rest[0] + sin * side[0], cos * rest[1] + sin * side[1], cos * rest[2] + sin * side[2]
        return self.rest

    def up_slope(self, normal: Vector) -> Vector:
        """The unit vector in the plane along which tubes lie."""
        if self.tracking in ("fixed", "single-axis"):
            return self._up_slope_at_rest
        azimuth = np.arctan2(normal[0], normal[1])
        return -normal[2] * np.sin(azimuth), -normal[2] * np.cos(azimuth), np.hypot(normal[0], normal[1])
