"""Simulated time: seconds from 1 January 00:00 of the first year, in local standard time."""

from functools import cached_property
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.calendar import Calendar, weekdays
from sundeck.engine.deck.cycles import cycle_means
from sundeck.engine.faults import InputError
from sundeck.weather import Sample
from sundeck.weather.arrays import Integers
from sundeck.weather.years import DAY


class Block:
    """A run of equal steps, for which components compute their series."""

    def __init__(
        self, start: float, step: float, count: int, sample: Sample | None = None, calendar: Calendar | None = None
    ) -> None:
        self.start = start
        self.step = step
        self.count = count
        self.calendar = calendar or Calendar.of(sample.weather if sample else None)
        self._sample = sample
        self.shared: dict[Any, Any] = {}  # for what several components' series need, such as a plane's sunlight

    @property
    def weather(self) -> Sample:
        if self._sample is None:
            raise InputError(
                'needs weather; give weather = "greensboro" or a file under [simulation], or use --weather'
            )
        return self._sample

    @cached_property
    def edges(self) -> Array:
        return self.start + self.step * np.arange(self.count + 1.0)

    @cached_property
    def middles(self) -> Array:
        return self.edges[:-1] + 0.5 * self.step

    @cached_property
    def days(self) -> Integers:
        """The number of each step's day, from 0 for the first 1 January."""
        return np.floor(self.middles / DAY).astype(np.int64)

    @cached_property
    def hour(self) -> Array:
        """Of the day, at the middle of each step."""
        return self.middles / 3600 - 24 * self.days

    @cached_property
    def _dates(self) -> Integers:
        first = int(self.days[0])
        return self.calendar.dates(first, int(self.days[-1]) - first + 1)

    def _date_part(self, column: int) -> Any:
        return self._dates[:, column][self.days - self.days[0]]

    @property
    def year(self) -> Integers:
        """Counted from 1."""
        return self._date_part(0) - self.calendar.first_year + 1

    @property
    def month(self) -> Integers:
        return self._date_part(1)

    @property
    def day(self) -> Integers:
        return self._date_part(2)

    @property
    def day_of_year(self) -> Integers:
        return self._date_part(3)

    @property
    def weekday(self) -> Integers:
        """1 for Monday to 7 for Sunday, by the run's calendar."""
        return weekdays(self._dates)[self.days - self.days[0]]

    def days_off_week(self, first_weekday: int | None = None) -> Integers:
        """For a pattern of whole weeks that begins on this weekday: the days to add to each step's time in it.

        By default it begins on the weekday of the weather's 1 January, which in a typical year is a Monday.
        """
        return (self.weekday - (first_weekday or self.calendar.first_weekday_of_weather) - self.days) % 7

    def cycle_means(self, times: Array, values: Array, linear: bool = False) -> Array:
        """Each step's exact mean of a pattern that repeats from time 0 with the period `times[-1]`.

        `values[i]` holds from `times[i]` to `times[i + 1]`; if `linear`, the points are joined by straight lines.
        """
        return cycle_means(times, values, linear, self.start, self.step, self.count)
