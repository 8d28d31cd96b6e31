"""The calendar of a simulation: how long its years are, and which date each day stands for."""

from calendar import isleap, leapdays
from dataclasses import dataclass

import numpy as np

from sundeck.reading.dates import DAY as DAY
from sundeck.reading.dates import HOUR as HOUR
from sundeck.weather.arrays import Floats, Integers, cycled, lazy

MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_STARTS = np.cumsum(MONTH_DAYS) - MONTH_DAYS
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
LEAP_DAY = 59  # days before 29 February
# The days of the year, from 1, whose radiation above the atmosphere is nearest to their month's mean (Klein, 1977).
MEAN_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])

# A typical year takes the sun of a year from the middle of the leap cycle, or of a leap year if it has 366 days.
_TYPICAL_YEAR = {365: 2002, 366: 2000}


@dataclass(frozen=True)
class Calendar:
    """`lengths` are the days in each year of the data. A real leap year has 365 where the data leave out its leap day.

    If the calendar `repeats`, these years follow each other for ever. If not, the years around them are the real ones.
    With `average_days`, every day of a month stands for that month's mean day.
    """

    lengths: tuple[int, ...] = (365,)
    first_year: int | None = None
    repeats: bool = True
    average_days: bool = False

    def days_in_year(self, k: int) -> int:
        if self.repeats or 0 <= k < len(self.lengths):
            return self.lengths[k % len(self.lengths)]
        return 365 if self.first_year is None else 365 + isleap(self.first_year + k)

    def locate(self, day: int) -> tuple[int, int]:
        """The year, counted from 0 and wrapped, and the day in it, counted from 0."""
        k = 0
        if self.repeats:
            day %= sum(self.lengths)
        while day < 0:
            k -= 1
            day += self.days_in_year(k)
        while day >= self.days_in_year(k):
            day -= self.days_in_year(k)
            k += 1
        return k, day

    def _years(self, first: int, count: int) -> list[tuple[int, Integers]]:
        """A run of days, cut at each New Year: the year, and the days in it."""
        parts = []
        while count > 0:
            k, day = self.locate(first)
            taken = min(count, self.days_in_year(k) - day)
            parts.append((k, np.arange(day, day + taken)))
            first, count = first + taken, count - taken
        return parts

    def days_from_2000(self, first: int, count: int) -> Integers:
        """The real date that each of a run of days stands for, as days after 1 January 2000."""
        return cycled(self._own_days, first, count) if self.repeats else self._days_from_2000(first, count)

    @lazy
    def _own_days(self) -> Integers:
        return self._days_from_2000(0, sum(self.lengths))

    def _days_from_2000(self, first: int, count: int) -> Integers:
        if self.average_days:
            return _new_year(_TYPICAL_YEAR[365]) + MEAN_DAYS[self.months(first, count)] - 1
        parts = []
        for k, days in self._years(first, count):
            length = self.days_in_year(k)
            year = _TYPICAL_YEAR[length] if self.first_year is None else self.first_year + k
            if isleap(year) and length == 365:
                days += days >= LEAP_DAY
            parts.append(_new_year(year) + days)
        return np.concatenate(parts)

    def year_shares(self, first: int, count: int) -> Floats:
        """How much of its year has passed when each of a run of days begins."""
        return np.concatenate([days / self.days_in_year(k) for k, days in self._years(first, count)])

    def months(self, first: int, count: int) -> Integers:
        """The month, counted from 0, of each of a run of days."""
        parts = [
            np.searchsorted(month_starts(self.days_in_year(k)), days, "right") - 1
            for k, days in self._years(first, count)
        ]
        return np.concatenate(parts)

    def describe(self, time: float) -> str:
        """A time as people write it, such as "3 Feb 2017 14:00"."""
        day, minute = divmod(round(time / 60), 1440)
        k, day_in_year = self.locate(day)
        month = int(self.months(day, 1)[0])
        date = f"{day_in_year - month_starts(self.days_in_year(k))[month] + 1} {MONTH_NAMES[month]}"
        year = "" if self.first_year is None else f" {self.first_year + k}"
        return f"{date}{year} {minute // 60:02}:{minute % 60:02}"


def _new_year(year: int) -> int:
    """Days from 1 January 2000 to 1 January of a year."""
    return 365 * (year - 2000) + leapdays(2000, year)


def month_starts(days_in_year: int) -> Integers:
    """The days of a year that come before each month."""
    return MONTH_STARTS + (days_in_year - 365) * (np.arange(12) >= 2)
