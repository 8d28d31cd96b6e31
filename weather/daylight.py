"""Radiation through a run of steps, before any plane is chosen.

Only records with some light are worked on. Models that are not linear (splits and skies) are applied to whole records,
as they were fitted, and what they give is then spread in time. So energies do not depend on the step.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sundeck.weather.arrays import TINY, Floats, Pick, between, lazy
from sundeck.weather.pieces import Pieces
from sundeck.weather.shapes import REACH, Curve, Parts, Windows
from sundeck.weather.sun import Direction, Sun
from sundeck.weather.years import HOUR

if TYPE_CHECKING:
    from sundeck.weather.data import Weather

_ROUNDS = 2  # of matching a beam to its share on the horizontal
_MARGIN = REACH * (_ROUNDS + 3) + 1  # records around the steps, so that it does not matter where a block is cut
_DAWN_RATE = 300 / HOUR  # W/m2 a second: faster than daylight grows under the clearest sky


class Daylight:
    """The lit records around some pieces of time, and the sun in each. The lit pieces are those in lit records."""

    def __init__(self, weather: Weather, pieces: Pieces) -> None:
        self.weather, self.pieces = weather, pieces
        self._first, self._count = pieces.first - _MARGIN, pieces.records + 2 * _MARGIN
        ghi = weather.take("ghi", self._first, self._count)
        is_lit = ghi > 0.0
        self._lit = is_lit.nonzero()[0]
        self._joined = is_lit[1:].take(self._lit[:-1])
        self.ghi = ghi.take(self._lit)
        first_middle = weather.radiation_start + (self._first + 0.5) * weather.interval
        middles = self._lit.astype(np.float64) * weather.interval + first_middle
        self.sun = Sun(weather.site, weather.calendar, middles, weather.interval)
        self.sun_windows = Windows(self.sun.up[0], self.sun.share_up, self._joined)

        inner = is_lit[_MARGIN:-_MARGIN]
        early, late = np.count_nonzero(is_lit[:_MARGIN]), np.count_nonzero(is_lit[-_MARGIN:])
        within = slice(early, len(self._lit) - late)
        self.pick: Pick  # from a value for each lit record, one for each lit piece
        if pieces.whole:
            self.is_lit, self.pick = inner, lambda values: values[within]
        else:
            counts = pieces.counts()
            lit_counts = counts[inner]
            self.is_lit, self.pick = inner.repeat(counts), lambda values: values[within].repeat(lit_counts)

    def column(self, name: str) -> Floats:
        return self.weather.take(name, self._first, self._count).take(self._lit)

    def step_means(self, values: Floats) -> Floats:
        """From a mean for each lit piece, the mean of each step."""
        everywhere = np.zeros(self.pieces.size)
        everywhere[self.is_lit] = values
        return self.pieces.step_means(everywhere)

    @lazy
    def _spans(self) -> tuple[Floats, Floats | float]:
        """Where in its record each lit piece begins, and its length."""
        length = self.pieces.length
        return self.pieces.begins()[self.is_lit], length[self.is_lit] if isinstance(length, np.ndarray) else length

    @lazy
    def sun_parts(self) -> Parts:
        return Parts(self.sun_windows, self.pick, *self._spans)

    @lazy
    def _sky_windows(self) -> Windows:
        """Sunrise to sunset, widened where the records have twilight, or more light than fits without a spike."""
        begin, end = (edge.copy() for edge in self.sun.up)
        begin[1:][self._joined], end[:-1][self._joined] = 0.0, 1.0
        least = np.sqrt(self.ghi * (2 / (_DAWN_RATE * self.weather.interval)))
        begin = between(end - least, 0.0, begin)
        return Windows(begin, between(begin + least, end, 1.0) - begin, self._joined)

    @lazy
    def _sky_parts(self) -> Parts:
        return Parts(self._sky_windows, self.pick, *self._spans)

    def spread(self, means: Floats) -> Floats:
        """From a mean of diffuse light for each lit record, none negative, the mean of each lit piece."""
        if self.pieces.whole:
            return self.pick(means)
        curve = Curve(self._sky_windows, means * self._sky_windows.per_width)
        return curve.over(self._sky_parts)[0] * self._sky_parts.lit_share

    @lazy
    def _strongest_beam(self) -> Floats:
        """More than the clearest air lets through. A record with a minute of sun cannot hold an hour's beam."""
        return np.minimum(300.0 + 6000.0 * self.sun.cos_zenith, 1415.0)

    def beam(self, normal: Floats) -> Rays:
        """Rays from the sun, given their mean in each lit record on a plane that faces them."""
        level = np.minimum(normal * self.sun_windows.per_width, self._strongest_beam)
        return Rays(self, Curve(self.sun_windows, level))

    def beam_from_horizontal(self, horizontal: Floats) -> Rays:
        """Rays that bring this much to the horizontal, as far as the height of the sun allows."""
        rays = self.beam(horizontal / (self.sun.cos_zenith + 1e-6))
        for _ in range(_ROUNDS):
            rays = self.beam(horizontal / (rays.cos_zenith + 1e-6))
        return rays


class RaysInPieces(NamedTuple):
    """For each lit piece: mean normal irradiance, the sun's direction weighted by it, and the angle it turns by."""

    normal: Floats
    sun: Direction
    arc: Floats


class Rays:
    """Light that comes from the direction of the sun: the beam, or the bright sky around it."""

    def __init__(self, daylight: Daylight, curve: Curve) -> None:
        self._daylight, self._sun, self._curve = daylight, daylight.sun, curve

    @lazy
    def record_means(self) -> Floats:
        return self._curve.level * self._sun.share_up

    @lazy
    def _hour_angle(self) -> Floats:
        """At the centre of each lit record's energy."""
        return self._sun.mid_arc + self._sun.arc * self._curve.lean()

    @lazy
    def cos_zenith(self) -> Floats:
        """For each lit record, weighted by the rays."""
        return self._sun.height(self._hour_angle)

    @lazy
    def in_pieces(self) -> RaysInPieces:
        sun, pick = self._sun, self._daylight.pick
        if self._daylight.pieces.whole:
            direction = Direction(*map(pick, sun.direction(self._hour_angle)))
            return RaysInPieces(pick(self.record_means), direction, pick(sun.arc))
        parts = self._daylight.sun_parts
        level, slope = self._curve.over(parts)
        lean = (slope * parts.spread / (level + TINY)).clip(-0.5, 0.5)
        whole_arc = pick(sun.arc)
        hour_angle, arc = pick(sun.mid_arc - 0.5 * sun.arc) + whole_arc * (parts.middle + lean), whole_arc * parts.width
        return RaysInPieces(level * parts.lit_share, sun.direction_over(hour_angle, arc, pick), arc)
