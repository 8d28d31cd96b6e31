"""Rows placed in time: their calendar, their interval, and whether any are lost."""

from calendar import isleap
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from sundeck.reading.sheet import MAX_ROWS
from sundeck.reading.times import Times
from sundeck.weather.arrays import Flags, Integers
from sundeck.weather.errors import WeatherError
from sundeck.weather.records import Records
from sundeck.weather.years import DAY, HOUR, MONTH_DAYS, MONTH_NAMES, MONTH_STARTS, Calendar, month_starts

MAX_YEARS = 200


@dataclass(frozen=True)
class Timeline:
    """`slots` numbers the record of each row, and skips where rows are lost. Times are on the file's clock."""

    calendar: Calendar
    interval: int
    first_stamp: int
    start: int
    slots: Integers


def place(records: Records, file: str) -> Timeline:
    return _Placer(records, file).timeline()


class _Placer:
    def __init__(self, records: Records, file: str) -> None:
        self.records, self.file, self.typical = records, file, records.typical
        if len(records.lines) < 2:
            self.refuse(0, "the file has only one row of weather; if it is cut off, copy or fetch it again")
        self.month = self.whole_numbers("month", records.month, 1, 12) - 1
        self.day = self.whole_numbers("day", records.day, 1, MONTH_DAYS[self.month] + (self.month == 1)) - 1
        self.check(
            (records.second >= -DAY) & (records.second <= DAY + HOUR),
            "this row's time of day is not between 00:00 and 24:00; correct it",
        )
        self.second = np.rint(records.second).astype(np.int64)

    def refuse(self, row: int, problem: str) -> NoReturn:
        raise WeatherError(problem, self.file, self.records.lines[row])

    def check(self, good: Flags, problem: str) -> None:
        if not good.all():
            self.refuse(int(good.argmin()), problem)

    def whole_numbers(self, what: str, values: np.ndarray, low: int, high: int | Integers) -> Integers:
        good = (values >= low) & (values <= high) & (values == np.rint(values))
        self.check(good, f"there is no {what} {values[good.argmin()]:g} here; correct the date")
        return values.astype(np.int64)

    def years(self) -> tuple[Integers, int | None]:
        """The year of each row, counted from 0, and the first year if the years are real."""
        month = self.month
        new_years = np.concatenate([[0], np.cumsum((month[1:] == 0) & (month[:-1] == 11))])
        if self.records.year is None or self.records.typical:
            return new_years, None
        year = self.whole_numbers("year", self.records.year, 0, 9999)
        change = np.diff(year)
        # A typical year is pieced together from the months of different years, perhaps at midnight UTC.
        near_turn = (self.day[1:] == 0) | (self.day[1:] >= MONTH_DAYS[month[1:]] - 1)
        turns = (np.diff(month) == 1) | ((np.diff(month) == 0) & near_turn & (np.diff(self.day) >= 0))
        if ((change != 0) & turns).any() or year[0] < 1800 or new_years[-1] > year.max() - year[0]:
            self.typical = bool(change.any()) and self.records.whole_days
            return new_years, None
        self.check(np.concatenate([[True], change >= 0]), "this row is from an earlier year than the last; sort them")
        return year - year[0], int(year[0])

    def lengths(self, k: Integers, first_year: int | None) -> list[int]:
        """A leap year is taken as a common one if its rows pass over 29 February."""
        on_leap_day = (self.month == 1) & (self.day == 28)
        if self.records.stamp == "end":
            on_leap_day &= self.second > 0
        lengths = []
        for year, (low, high) in enumerate(np.searchsorted(k, np.arange(k[-1] + 1)[:, None] + (0, 1))):
            real_leap = first_year is not None and isleap(first_year + year)
            passes_over = high > low and self.month[low] <= 1 < self.month[high - 1]
            lengths.append(365 + bool(on_leap_day[low:high].any() or (real_leap and not passes_over)))
        return lengths

    def times(self, k: Integers, lengths: list[int]) -> Integers:
        days = np.array(lengths)
        year_day = MONTH_STARTS[self.month] + (days[k] - 365) * (self.month > 1) + self.day
        return ((np.cumsum(days) - days)[k] + year_day) * DAY + self.second

    def interval(self, times: Integers, calendar: Calendar) -> int:
        steps = np.diff(times)
        if (steps <= 0).any():
            row = int((steps <= 0).argmax()) + 1
            mend = Times.advice_on_order(-steps[row - 1])
            before, now = (calendar.describe(time) for time in times[row - 1 : row + 1])
            self.refuse(row, f"this row is for {now}, but the one before is for {before}; {mend}")
        values, counts = np.unique(steps, return_counts=True)
        interval = int(values[counts.argmax()])
        if HOUR % interval:
            self.refuse(1, f"the rows are {interval / 60:g} min apart, but their interval must divide an hour")
        self.check(
            np.concatenate([[True], steps % interval == 0]),
            f"this row is out of step with the others, which are {interval / 60:g} min apart; correct its time",
        )
        if (times[-1] - times[0]) // interval >= MAX_ROWS:
            self.refuse(int(steps.argmax()) + 1, f"the rows span more than the limit of {MAX_ROWS:,} intervals")
        return interval

    def timeline(self) -> Timeline:
        k, first_year = self.years()
        self.check(k < MAX_YEARS, f"the weather runs past the limit of {MAX_YEARS} years; check this row's date")
        lengths = self.lengths(k, first_year)
        times = self.times(k, lengths)
        calendar = Calendar(tuple(lengths), first_year, repeats=False)
        interval = self.interval(times, calendar)
        slots = (times - times[0]) // interval
        start = int(times[0]) - interval if self.records.stamp == "end" else int(times[0]) // interval * interval
        duration = (int(slots[-1]) + 1) * interval
        count = round(duration / (365.25 * DAY))
        # Years that begin after February hold the leap day of the calendar year in which they end.
        late = int(start >= month_starts(lengths[0])[2] * DAY)
        own = [calendar.days_in_year(year + late) for year in range(count)]
        extra = duration - sum(own) * DAY
        if not count or extra not in (0, interval) or (extra and slots[-1] - slots[-2] > 1):
            self.check_end(calendar, start, start + duration)
            return Timeline(calendar, interval, int(times[0]), start, slots)
        own = own[-1:] + own[:-1] if late else own
        shift = (own[0] - lengths[0]) * DAY * late
        # A last row that repeats the first, a year on, is left out.
        slots = slots[:-1] if extra else slots
        calendar = replace(calendar, lengths=tuple(own), repeats=True)
        return Timeline(calendar, interval, int(times[0]) + shift, start + shift, slots)

    def check_end(self, calendar: Calendar, start: int, stop: int) -> None:
        """Tells a file that has lost its end from one that was meant to hold part of a year."""
        records = self.records
        ragged = records.whole_days and (stop - start) % DAY
        due = ""
        if records.last_day and stop < self.declared(calendar, start):
            due = f"its header says that it runs to {records.last_day[1]} {MONTH_NAMES[records.last_day[0] - 1]}"
        elif not records.last_day and self.typical and start == 0 and stop < sum(calendar.lengths) * DAY:
            due = "a typical year runs to 31 Dec"
        elif ragged and stop % DAY:
            due = "this format holds whole days"
        if due:
            where = calendar.describe(stop)
            self.refuse(-1, f"the file is cut off: it stops at {where}, but {due}; copy or fetch it again")
        if ragged:
            where = calendar.describe(start)
            self.refuse(0, f"the file has lost its first rows: it begins at {where}; copy or fetch it again")
        if records.whole_days and not records.last_day:
            period = f"{calendar.describe(start)} to {calendar.describe(stop)}"
            records.warnings.append(f"the file covers {period}; if it should hold whole years, it is cut off")

    def declared(self, calendar: Calendar, start: int) -> int:
        """The end of the last day that the file declares."""
        assert self.records.last_day
        month, day = self.records.last_day
        day = min(day, 28 + calendar.lengths[-1] - 365) if month == 2 else day
        end = (sum(calendar.lengths[:-1]) + int(month_starts(calendar.lengths[-1])[month - 1]) + day) * DAY
        return end if end > start else end + 365 * DAY
