"""The weather of a run, as the monthly numbers that the methods take."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.comparison.probes import Readings
from sundeck.analysis.comparison.system import System, Unfit
from sundeck.analysis.methods import Bins, Radiation, tilted_radiation
from sundeck.analysis.methods.bins import FITTED_WIDTH
from sundeck.analysis.methods.estimate import SECONDS, ratio
from sundeck.components.site.plane import Plane
from sundeck.engine.deck.clock import Block
from sundeck.weather.arrays import Floats
from sundeck.weather.years import HOUR


class Climate:
    """A month that the run does not have gets the mean of the others."""

    def __init__(self, system: System) -> None:
        weather, settings = system.case.weather, system.case.settings
        if weather is None:
            raise Unfit("it has no weather; name one under [simulation], or give --weather")
        self.system, self.weather = system, weather
        count = math.ceil((settings.stop - settings.start) / HOUR)
        self.sample = weather.sample(settings.start + settings.calendar.weather_ahead(settings.start), HOUR, count)
        self.month = Block(self.sample.start, HOUR, count, self.sample).month - 1

    def means(self, hourly: ArrayLike, where: ArrayLike = True) -> Floats:
        """Of the hours `where`; in a month with none, of all its hours."""
        values = np.asarray(hourly, dtype=float)
        means = np.full(12, values.mean())
        for weights in (np.ones(len(values)), np.broadcast_to(where, len(values)).astype(float)):
            hours = np.bincount(self.month, weights, 12)
            means = np.where(hours > 0, ratio(np.bincount(self.month, values * weights, 12), hours), means)
        return means

    @cached_property
    def t_air(self) -> Floats:
        return self.means(self.sample.t_air)

    @cached_property
    def horizontal(self) -> Floats:
        """J/m² in each month."""
        return self.means(self.sample.ghi) * SECONDS

    def radiation(self, plane: Plane, albedo: ArrayLike, b0: float = 0.0) -> Radiation:
        """From the horizontal totals alone."""
        if plane.tracking != "fixed":
            raise Unfit(f'"{plane.name}" tracks the sun, and monthly radiation is known only for fixed planes', plane)
        azimuth = None if math.isnan(plane.azimuth) else math.degrees(plane.azimuth)
        latitude, tilt = self.weather.site.latitude, math.degrees(plane.tilt)
        return tilted_radiation(self.horizontal, latitude, tilt, azimuth, albedo=albedo, b0=b0)

    def incident(self, plane: Plane, readings: Readings) -> Floats:
        """J/m² in each month: the run's own, unless [methods] asks for the monthly method's."""
        if self.system.given.get("radiation") == "monthly":
            return self.radiation(plane, readings.mean(plane, "reflectance")).incident
        return readings.energy([plane], "total")

    @cached_property
    def bins(self) -> Bins:
        given = self.system.given
        width = given.get("bin_width", FITTED_WIDTH)
        if given.get("bins") == "monthly":
            return Bins.from_means(self.t_air, width)
        counted = Bins.from_series(self.sample.t_air, self.month, width=width)
        hours = ratio(counted.hours, counted.hours.sum(axis=1, keepdims=True)) * SECONDS[:, None] / HOUR
        return Bins(counted.t_air, hours, width)
