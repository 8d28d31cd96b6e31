"""Weather over a run of equal steps."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from sundeck.weather.arrays import Floats, lazy
from sundeck.weather.daylight import Daylight
from sundeck.weather.errors import WeatherError, check_choice
from sundeck.weather.mounts import TRACKING, Mount
from sundeck.weather.pieces import Pieces, cut
from sundeck.weather.planes import Plane
from sundeck.weather.skies import SKIES, Sky
from sundeck.weather.splits import SPLITS, Split
from sundeck.weather.sun import Sun
from sundeck.weather.years import DAY

if TYPE_CHECKING:
    from sundeck.weather.data import Weather


def _reading(name: str) -> lazy[Floats]:
    return lazy(lambda sample: sample._line_means(name))


class Sample:
    """The mean of each step, in SI units, degrees Celsius and radians. Arrays are made on first use, and read-only."""

    def __init__(self, weather: Weather, start: float, step: float, count: int) -> None:
        if not (math.isfinite(start) and 0 < step < math.inf and count > 0):
            raise ValueError(f"cannot sample {count} steps of {step} s from {start} s")
        self.weather, self.start, self.step, self.count = weather, float(start), float(step), int(count)
        self._splits: dict[str, Split] = {}
        self._skies: dict[tuple[str, str], Sky] = {}

    t_air = _reading("t_air")
    t_dew = _reading("t_dew")
    t_wet_bulb = _reading("t_wet_bulb")
    t_sky = _reading("t_sky")
    relative_humidity = _reading("relative_humidity")
    humidity_ratio = _reading("humidity_ratio")
    pressure = _reading("pressure")
    wind_speed = _reading("wind_speed")
    cloud_cover = _reading("cloud_cover")
    snow_cover = _reading("snow_cover")

    @lazy
    def wind_direction(self) -> Floats:
        """Where the wind comes from, east of north."""
        return np.arctan2(self._line_means("wind_east"), self._line_means("wind_north")) % (2 * math.pi)

    @lazy
    def t_mains(self) -> Floats:
        days = cut(self.start, self.step, self.count, DAY)
        return days.line_means(self.weather.daily_mains(days.first, days.records + 1))

    @lazy
    def yearly_t_air(self) -> Floats:
        """The mean air temperature of all the weather, which stands for that of a year."""
        return np.full(self.count, self.weather.mains_climate[0])

    @lazy
    def ghi(self) -> Floats:
        return self._daylight.step_means(self._split("measured").global_in_pieces)

    @lazy
    def dni(self) -> Floats:
        return self._daylight.step_means(self._split("measured").beam.in_pieces.normal)

    @lazy
    def dhi(self) -> Floats:
        return self._daylight.step_means(self._split("measured").diffuse_in_pieces)

    @lazy
    def extraterrestrial(self) -> Floats:
        """On the horizontal."""
        parts = math.ceil(self.step / 3600)
        if parts > 1:
            finer = Sample(self.weather, self.start, self.step / parts, self.count * parts)
            return finer.extraterrestrial.reshape(self.count, parts).mean(axis=1)
        return self._sun.extraterrestrial

    @lazy
    def zenith(self) -> Floats:
        """In the middle of the step, or of the part of it for which the sun is up."""
        return np.arccos(self._toward_sun[2].clip(-1.0, 1.0))

    @lazy
    def azimuth(self) -> Floats:
        """East of north, at the same moment as `zenith`."""
        return np.arctan2(self._toward_sun[0], self._toward_sun[1]) % (2 * math.pi)

    def plane(
        self,
        tilt: float,
        azimuth: float | None = None,
        *,
        albedo: Floats | float = 0.2,
        sky: str = "isotropic",
        split: str = "measured",
        tracking: str = "fixed",
        max_rotation: float = math.pi / 2,
    ) -> Plane:
        """Radiation on a plane. Angles are in radians; `azimuth` is east of north, and faces the equator if None.

        A single axis runs up the slope that `tilt` and `azimuth` describe, and turns by at most `max_rotation` either
        way. `albedo` is a number, or one for each step.
        """
        check_choice("sky model", sky, SKIES)
        check_choice("split", split, SPLITS)
        check_choice("kind of tracking", tracking, TRACKING)
        if not 0 <= tilt <= math.pi + 1e-9:
            raise WeatherError(f"the tilt is {math.degrees(tilt):g} degrees, but must be between 0 and 180")
        if azimuth is None:
            azimuth = self.weather.site.toward_equator
        if (sky, split) not in self._skies:
            self._skies[sky, split] = SKIES[sky](self._split(split))
        mount = Mount(tilt, azimuth, tracking, max_rotation)
        return Plane(mount, albedo, self._split(split), self._skies[sky, split])

    def _split(self, name: str) -> Split:
        if name not in self._splits:
            self._splits[name] = Split(self._daylight, name)
        return self._splits[name]

    @lazy
    def _daylight(self) -> Daylight:
        return Daylight(self.weather, self._radiation_pieces)

    @lazy
    def _radiation_pieces(self) -> Pieces:
        return cut(self.start - self.weather.radiation_start, self.step, self.count, self.weather.interval)

    @lazy
    def _reading_pieces(self) -> tuple[Pieces, int]:
        """The pieces between readings, and the number of the first reading that they need."""
        weather = self.weather
        lag, rest = divmod(weather.reading_start - weather.radiation_start, weather.interval)
        if rest == 0:
            return self._radiation_pieces, self._radiation_pieces.first - round(lag)
        pieces = cut(self.start - weather.reading_start, self.step, self.count, weather.interval)
        return pieces, pieces.first

    def _line_means(self, name: str) -> Floats:
        pieces, first = self._reading_pieces
        return pieces.line_means(self.weather.take(name, first, pieces.records + 1))

    @lazy
    def _sun(self) -> Sun:
        middles = np.arange(0.5, self.count) * self.step + self.start
        return Sun(self.weather.site, self.weather.calendar, middles, self.step)

    @lazy
    def _toward_sun(self) -> tuple[Floats, Floats, Floats]:
        sun = self._sun
        hour_angle = np.where(sun.share_up > 0, sun.mid_arc, sun.hour_angle)
        return sun.direction_over(hour_angle, 0.0).local(self.weather.site.latitude)
