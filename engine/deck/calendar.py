"""A run's calendar: which date each simulated day has, and which day of the weather it takes."""

import re
from calendar import isleap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.component import DatedRows
from sundeck.engine.faults import InputError
from sundeck.reading.times import COMMON_YEAR
from sundeck.weather import Weather
from sundeck.weather.arrays import Integers
from sundeck.weather.years import DAY, LEAP_DAY, MONTH_DAYS, MONTH_NAMES
from sundeck.weather.years import Calendar as WeatherYears

LENGTHS: tuple[int, ...] = tuple(MONTH_DAYS.tolist())
TYPICAL_YEAR, TYPICAL_LEAP_YEAR = COMMON_YEAR, 2024  # both begin on a Monday
EARLIEST_YEAR, LATEST_YEAR = 1800, 2200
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
        year = "; the year is set by calendar_year" if re.match(r"\s*\d{4}-", text) else ""
        raise InputError(f'"{text}" is not a date; write month and day, such as "10-01"{year}')
    seconds = None if found[3] is None else 3600 * int(found[3]) + 60 * int(found[4])
    if seconds is not None and (seconds > DAY or int(found[4]) > 59):
        raise InputError(f'"{text}" is not a time of day; write it as "10-01 06:30"')
    return month, day, seconds


def as_dates(dates: Integers) -> NDArray[np.datetime64]:
    """Rows of year, month and day, as NumPy dates."""
    months = (12 * (dates[:, 0] - 1970) + dates[:, 1] - 1).astype("datetime64[M]")
    return months.astype("datetime64[D]") + (dates[:, 2] - 1).astype("timedelta64[D]")


def weekdays(dates: Integers) -> Integers:
    """Of rows of year, month and day: 1 for Monday to 7 for Sunday."""
    return (as_dates(dates).astype(np.int64) + 3) % 7 + 1


@dataclass(frozen=True)
class Calendar:
    """Every simulated day has a real date, and that date's weekday. Years are counted from 0 for `first_year`.

    A year has 29 February if that date exists, and either the weather has it or the calendar has `all_leap_days`.
    `is_real` is false where nothing names a year, so that `first_year` only stands in for one. Year 0 takes the
    weather of its year number `weather_year`. `utc_offset` is that of the run's clock in hours, if it is known.
    """

    first_year: int = TYPICAL_YEAR
    weather_years: WeatherYears = field(default_factory=WeatherYears)
    is_real: bool = False
    all_leap_days: bool = False
    weather_year: int = 0
    utc_offset: float | None = None

    @classmethod
    def of(cls, weather: Weather | None) -> Self:
        """That of the weather itself."""
        if weather is None:
            return cls()
        typical = TYPICAL_LEAP_YEAR if weather.calendar.lengths[0] == 366 else TYPICAL_YEAR
        is_real = weather.first_year is not None
        return cls(weather.first_year or typical, weather.calendar, is_real, utc_offset=weather.site.utc_offset)

    def from_year(self, year: int, all_leap_days: bool) -> Self:
        """One that starts in this year. Weather of several years then starts in it too, if it has it."""
        later = year - self.first_year
        has_it = self.is_real and 0 <= later < len(self.weather_years.lengths)
        return replace(self, first_year=year, is_real=True, all_leap_days=all_leap_days, weather_year=later * has_it)

    def following(self, files: Sequence[DatedRows], start: float, stop: float) -> Self:
        """One that starts in the year in which dated files cover most of a run between these times."""
        ends = (min(file.begin for file in files), max(file.end for file in files))
        first, last = (int(np.datetime64(int(time), "s").astype("datetime64[Y]").astype(int)) + 1970 for time in ends)

        def merit(year: int) -> tuple[int, bool, bool, int]:
            new_year = (date(year, 1, 1) - date(1970, 1, 1)).days * DAY
            covered = sum(max(min(new_year + stop, one.end) - max(new_year + start, one.begin), 0) for one in files)
            return round(covered / DAY), covered > 0, year >= first, -year

        years = [year for year in range(first - 1, last + 1) if EARLIEST_YEAR <= year <= LATEST_YEAR]
        if not years:
            return self
        best = max(years, key=merit)
        return self.from_year(best, all_leap_days=False)

    @property
    def first_weekday_of_weather(self) -> int:
        """Of its first 1 January: 1 for Monday, as in a typical year."""
        return date(self.weather_years.first_year or TYPICAL_YEAR, 1, 1).isoweekday()

    def days_in_year(self, year: int) -> int:
        if not isleap(self.first_year + year):
            return 365
        return 366 if self.all_leap_days else self._days_of_weather(year)

    def _days_of_weather(self, year: int) -> int:
        return self.weather_years.days_in_year(year + self.weather_year)

    def new_year(self, year: int) -> int:
        """The number of the day on which a simulated year begins."""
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
        year, month, day, _ = self.dates(day, 1)[0]
        which = f" of year {year - self.first_year + 1}" if year > self.first_year else ""
        return f"{day} {MONTH_NAMES[month - 1]} {seconds // 3600:02}:{seconds // 60 % 60:02}{which}"

    def weather_ahead(self, time: float) -> float:
        """By how many seconds the weather's own time is ahead of the run's.

        The weather's 29 February is passed over in a year that has none, and its 28 February serves twice in a year
        that has one where the weather has not.
        """
        year = self.year_of(time)
        year += time >= (self.new_year(year) + LEAP_DAY) * DAY
        theirs, later = self.weather_years.days_in_year, year + self.weather_year
        return (sum(map(theirs, range(later))) - sum(map(theirs, range(later, 0))) - self.new_year(year)) * DAY

    def from_weather(self, time: float) -> float:
        """The run's time at which the weather reaches one of its own."""
        return time - self.weather_ahead(time - self.weather_ahead(time))

    def weather_jumps(self, start: float, stop: float) -> list[int]:
        """The times between two others at which `weather_ahead` changes."""
        years = range(self.year_of(start), self.year_of(stop) + 1)
        odd = (year for year in years if self.days_in_year(year) != self._days_of_weather(year))
        return [time for year in odd if start < (time := (self.new_year(year) + LEAP_DAY) * DAY) < stop]
