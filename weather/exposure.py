"""The light that a plane catches in each lit piece of time."""

import math

import numpy as np

from sundeck.weather.arrays import TINY, Floats, lazy
from sundeck.weather.daylight import Rays
from sundeck.weather.mounts import Mount, dot
from sundeck.weather.skies import Sky
from sundeck.weather.splits import Split
from sundeck.weather.sun import Direction


class Exposure:
    """`beam`, `sky` and `white_ground`, which is what a ground with an albedo of 1 would send, are in W/m2."""

    def __init__(self, mount: Mount, split: Split, sky: Sky) -> None:
        self.mount, self.daylight, self.rays = mount, split.daylight, split.beam
        self.latitude = split.daylight.weather.site.latitude
        self._split, self._sky = split, sky

    @lazy
    def beam(self) -> Floats:
        return self.rays.in_pieces.normal * self.cos_incidence

    @lazy
    def sky(self) -> Floats:
        sky, cos_tilt = self._sky, self._cos_tilt
        light = sky.dome * (0.5 + 0.5 * cos_tilt)
        if sky.circumsolar:
            light += sky.circumsolar.in_pieces.normal * self._mean_cosine(sky.circumsolar)
        if sky.horizon:
            light = np.maximum(light + sky.horizon(cos_tilt), 0.0)
        return light

    @lazy
    def white_ground(self) -> Floats:
        return self._split.global_in_pieces * (0.5 - 0.5 * self._cos_tilt)

    @lazy
    def cos_incidence(self) -> Floats:
        return self._mean_cosine(self.rays)

    @lazy
    def _cos_tilt(self) -> Floats | float:
        if self.mount.tracking == "fixed":
            return math.cos(self.mount.tilt)
        return self.mount.normal(self.rays.in_pieces.sun.local(self.latitude))[2]

    def _mean_cosine(self, rays: Rays) -> Floats:
        """The mean cosine of incidence, counting 0 while the sun is behind the plane."""
        _, sun, arc = rays.in_pieces
        mean = self._on_fixed_plane(sun, arc) if self.mount.tracking == "fixed" else self._on_tracker(sun, arc)
        mean[arc == 0.0] = 0.0
        return mean

    def _on_fixed_plane(self, sun: Direction, arc: Floats) -> Floats:
        east, north, up = self.mount.rest
        cos, sin = math.cos(math.radians(self.latitude)), math.sin(math.radians(self.latitude))
        noon, pole = cos * up - sin * north, cos * north + sin * up
        middle = sun.noon * noon - sun.west * east + sun.pole * pole
        # The cosine runs nearly straight through a piece. Where it crosses zero, a triangle adds to its mean.
        swing = np.abs(sun.west * (0.5 * noon) + sun.noon * (0.5 * east)) * arc
        beyond = np.maximum(swing - np.abs(middle), 0.0)
        return np.maximum(middle, 0.0) + beyond * beyond / (4.0 * swing + TINY)

    def _on_tracker(self, sun: Direction, arc: Floats) -> Floats:
        """The plane moves within a piece, so the mean is taken at the two Gauss points."""
        total = np.zeros(len(arc))
        for angle in (arc / math.sqrt(12), arc / -math.sqrt(12)):
            moment = Direction(sun.noon - sun.west * angle, sun.west + sun.noon * angle, sun.pole).local(self.latitude)
            total += dot(moment, self.mount.normal(moment)).clip(0.0, 1.0)
        return 0.5 * total
