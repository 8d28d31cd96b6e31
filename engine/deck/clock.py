"""Simulated time: seconds from 1 January 00:00 of the first year, in local standard time."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.cycles import cycle_means
from sundeck.engine.faults import InputError
from sundeck.weather import Sample, Weather
from sundeck.weather.arrays import Integers
from sundeck.weather.years import DAY, MONTH_DAYS, MONTH_NAMES

LENGTHS: tuple[int, ...] = tuple(MONTH_DAYS.tolist())
TYPICAL_YEAR = 2001  # not a leap year, and it starts on a Monday
DATE = re.compile(r"\s*(\d{1,2})-(\d{1,2})(?:[ T]+(\d{1,2}):(\d\d))?\s*")


def _year(length: int) -> Integers:
    """Rows of month and day, for each day of a year."""
    lengths = [days + (length == 366 and month == 1) for month, days in enumerate(LENGTHS)]
    return np.array([(month + 1, day + 1) for month, days in enumerate(lengths) for day in range(days)])


YEARS = {length: _year(length) for length in (365, 366)}


def month_and_day(text: str) -> tuple[int, int, float | None]:
    """Month, day and perhaps the seconds of the day, from "10-01" or "10-01 06:00"."""
    found = DATE.fullmatch(text)
    month, day = (int(found[1]), int(found[2])) if found else (0, 0)
    if not found or not 1 <= month <= 12 or not 1 <= day <= LENGTHS[month - 1] + (month == 2):
        raise InputError(f'"{text}" is not a date; write month and day, such as "10-01"')
    seconds = None if found[3] is None else 3600 * int(found[3]) + 60 * int(found[4])
    if seconds is not None and (seconds > DAY or int(found[4]) > 59):
        raise InputError(f'"{text}" is not a time of day; write it as "10-01 06:30"')
    return month, day, seconds


@dataclass(frozen=True)
class Calendar:
    """Which dates the simulated days have. Typical years have no 29 February."""

    first_year: int = TYPICAL_YEAR
    days_in_year: Callable[[int], int] = lambda year: 365

    @classmethod
    def of(cls, weather: Weather | None) -> "Calendar":
        return cls(weather.first_year or TYPICAL_YEAR, weather.calendar.days_in_year) if weather else cls()

    def new_year(self, year: int) -> int:
        """The number of the day on which a simulated year, counted from 0, begins."""
        return sum(map(self.days_in_year, range(year))) - sum(map(self.days_in_year, range(year, 0)))

    def year_of(self, time: float) -> int:
        year = int(time // (DAY * 365.25))
        while self.new_year(year) * DAY > time:
            year -= 1
        while self.new_year(year + 1) * DAY <= time:
            year += 1
        return year

    def time_of(self, year: int, month: int, day: int) -> int:
        leap_day = month > 2 and self.days_in_year(year) == 366
        return (self.new_year(year) + sum(LENGTHS[: month - 1]) + leap_day + day - 1) * DAY

    def dates(self, first: int, count: int) -> Integers:
        """Rows of year, month, day and day of the year, for `count` days from day number `first`."""
        start, stop = self.year_of(first * DAY), self.year_of((first + count - 1) * DAY) + 1
        years = []
        for year in range(start, stop):
            days = YEARS[self.days_in_year(year)]
            years.append(np.column_stack([np.full(len(days), self.first_year + year), days, np.arange(len(days)) + 1]))
        return np.concatenate(years)[first - self.new_year(start) :][:count]

    def describe(self, time: float) -> str:
        """A moment for a message: "14 Nov 09:30", with the year after the first."""
        day, seconds = divmod(round(time), DAY)
        year, month, date, _ = self.dates(day, 1)[0]
        which = f" of year {year - self.first_year + 1}" if year > self.first_year else ""
        return f"{date} {MONTH_NAMES[month - 1]} {seconds // 3600:02}:{seconds // 60 % 60:02}{which}"


class Block:
    """A run of equal steps, for which components compute their series."""

    def __init__(self, start: float, step: float, count: int, sample: Sample | None = None) -> None:
        self.start = start
        self.step = step
        self.count = count
        self.calendar = Calendar.of(sample.weather if sample else None)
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
        """1 for Monday to 7 for Sunday. A typical year starts on a Monday."""
        new_year = np.datetime64(f"{self.calendar.first_year:04}-01-01").astype(np.int64)
        return (self.days + new_year + 3) % 7 + 1

    def cycle_means(self, times: Array, values: Array, linear: bool = False) -> Array:
        """Each step's exact mean of a pattern that repeats from time 0 with the period `times[-1]`.

        `values[i]` holds from `times[i]` to `times[i + 1]`; if `linear`, the points are joined by straight lines.
        """
        return cycle_means(times, values, linear, self.start, self.step, self.count)
