"""Where the sun is.

Declination, equation of time and distance are taken once a day, at noon, from the low-precision formulas of the
Astronomical Almanac. Refraction is left out.
"""

import math
from typing import NamedTuple

import numpy as np

from sundeck.weather.arrays import Floats, Pick, lazy
from sundeck.weather.site import Site
from sundeck.weather.years import DAY, HOUR, Calendar

SOLAR_CONSTANT = 1366.1  # W/m2
TURN_RATE = 2 * math.pi / DAY  # of the hour angle, in rad/s

_OBLIQUITY = math.radians(23.439)


class Direction(NamedTuple):
    """A direction in the frame in which the sun turns: toward the equator at noon, the west, and the north pole."""

    noon: Floats
    west: Floats
    pole: Floats

    def local(self, latitude: float) -> tuple[Floats, Floats, Floats]:
        """Components toward the east, the north and the zenith. `latitude` is in degrees."""
        cos, sin = math.cos(math.radians(latitude)), math.sin(math.radians(latitude))
        return -self.west, cos * self.pole - sin * self.noon, cos * self.noon + sin * self.pole


class Sun:
    """The sun in the middle of some intervals of time, whose `times` rise. `width` is their length in s."""

    def __init__(self, site: Site, calendar: Calendar, times: Floats, width: float) -> None:
        self._latitude = math.radians(site.latitude)
        self._turn = width * TURN_RATE
        # Days are cut at mean solar midnight, so that no day's sunshine has two declinations.
        ahead = site.longitude / 15 - site.utc_offset
        lead = ((ahead + 12) % 24 - 12) * HOUR
        first, last = (math.floor((times.item(k) + lead) / DAY) if len(times) else 0 for k in (0, -1))
        midnights = np.arange(first, last + 2.0) * DAY - lead
        cuts = times.searchsorted(midnights)
        cuts[0], cuts[-1] = 0, len(times)
        self._per_day = cuts[1:] - cuts[:-1]
        days = calendar.days_from_2000(first, last - first + 1) + (round(ahead / 24) - site.longitude / 360)
        self._sin_declination, equation_of_time, self._cos_anomaly = _almanac(days)
        self._cos_declination = np.sqrt(1.0 - self._sin_declination * self._sin_declination)
        noons = midnights[:-1] + (DAY / 2 - equation_of_time / TURN_RATE)
        self.hour_angle = (times - noons.repeat(self._per_day)) * TURN_RATE

    @lazy
    def normal(self) -> Floats:
        """Irradiance above the atmosphere, facing the sun."""
        distance = 1.00028 - self._cos_anomaly * (0.01671 + 0.00028 * self._cos_anomaly)
        return (SOLAR_CONSTANT / (distance * distance)).repeat(self._per_day)

    @property
    def sunset(self) -> Floats:
        """The hour angle at which it sets on each interval's day: 0 in polar night, pi under the midnight sun."""
        return self._sunsets().repeat(self._per_day)

    def _sunsets(self) -> Floats:
        return np.arccos((self._sin_declination / self._cos_declination * -math.tan(self._latitude)).clip(-1.0, 1.0))

    @lazy
    def up(self) -> tuple[Floats, Floats]:
        """From where to where in each interval, on a scale of 0 to 1, the sun is up."""
        sunset = self._sunsets()
        # An interval has room for one spell of sun, so a night of under two hours counts as none.
        sunset[sunset > math.pi - HOUR * TURN_RATE] = 2 * math.pi
        half_day = (sunset / self._turn).repeat(self._per_day)
        noon = 0.5 - self.hour_angle * (1 / self._turn)
        return (noon - half_day).clip(0.0, 1.0), (noon + half_day).clip(0.0, 1.0)

    @lazy
    def share_up(self) -> Floats:
        return self.up[1] - self.up[0]

    @lazy
    def arc(self) -> Floats:
        """The hour angle through which it turns while it is up."""
        return self.share_up * self._turn

    @lazy
    def mid_arc(self) -> Floats:
        """The hour angle half way through that."""
        return self.hour_angle + (self.up[0] + self.up[1] - 1.0) * (0.5 * self._turn)

    @lazy
    def cos_zenith(self) -> Floats:
        """The mean over the time for which the sun is up."""
        return self.height(self.mid_arc)

    @lazy
    def extraterrestrial(self) -> Floats:
        """Mean irradiance on the horizontal above the atmosphere."""
        return self.normal * self.cos_zenith * self.share_up

    def height(self, hour_angle: Floats) -> Floats:
        """The mean cosine of the zenith angle over each interval's `arc`, when that is centred on an hour angle."""
        noon = self._radius * np.cos(hour_angle)
        return np.maximum(math.cos(self._latitude) * noon + math.sin(self._latitude) * self._pole, 0.0)

    def direction(self, hour_angle: Floats) -> Direction:
        """The mean direction over the same."""
        return _direction(hour_angle, self._radius, self._pole)

    def direction_over(self, hour_angle: Floats, arc: Floats | float, pick: Pick = np.asarray) -> Direction:
        """The mean direction over any arcs, in the intervals that `pick` gives."""
        radius = pick(self._cos_declination.repeat(self._per_day)) * _shortening(arc)
        return _direction(hour_angle, radius, pick(self._pole))

    @lazy
    def _pole(self) -> Floats:
        return self._sin_declination.repeat(self._per_day)

    @lazy
    def _radius(self) -> Floats:
        return self._cos_declination.repeat(self._per_day) * _shortening(self.arc)


def _direction(hour_angle: Floats, radius: Floats, pole: Floats) -> Direction:
    return Direction(radius * np.cos(hour_angle), radius * np.sin(hour_angle), pole)


def _shortening(arc: Floats | float) -> Floats | float:
    """The mean of an arc lies inside it."""
    return 1.0 - arc * arc * (1 / 24)


def _almanac(days: Floats) -> tuple[Floats, Floats, Floats]:
    """Sine of declination, equation of time in rad, and cosine of the mean anomaly.

    `days` count from noon UTC on 1 January 2000.
    """
    mean_longitude = math.radians(280.460) + math.radians(0.9856474) * days
    anomaly = math.radians(357.528) + math.radians(0.9856003) * days
    cos_anomaly = np.cos(anomaly)
    centre = np.sin(anomaly) * (math.radians(1.915) + math.radians(0.040) * cos_anomaly)
    longitude = mean_longitude + centre
    sin, cos = np.sin(longitude), np.cos(longitude)
    # Longitude less right ascension, written so that it never wraps.
    reduction = np.arctan(sin * cos / (1 / (1 - math.cos(_OBLIQUITY)) - sin * sin))
    return math.sin(_OBLIQUITY) * sin, reduction - centre, cos_anomaly
