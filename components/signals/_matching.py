"""Which moments of a data file the steps of a run are."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sundeck.components.signals._rows import YEAR, Rows
from sundeck.engine import Array, Block, warn
from sundeck.reading import seconds_at
from sundeck.weather.years import DAY

WEEK = 7 * DAY
PARTS = 4  # of a day, each of which is tested for a weekly pattern
LEAST_F = 8.0  # Fisher's ratio from which weekdays count as different; chance gives 2.1 in one of twenty years


def year_at(seconds: float) -> int:
    return int(np.datetime64(int(seconds), "s").astype("datetime64[Y]").astype(np.int64)) + 1970


def has_weekly_pattern(edges: Array, values: Array) -> bool:
    """Whether values that hold between edges differ by the day of the week, by an analysis of variance."""
    days = int((edges[-1] - edges[0]) // DAY)
    if days < 21:
        return False
    areas = np.concatenate([[0], np.cumsum(np.diff(edges) * (values - values[0]))])
    sums = np.diff(np.interp(edges[0] + np.arange(days * PARTS + 1) * (DAY / PARTS), edges, areas)).reshape(days, PARTS)
    # What is left after the mean of the week around each day, in whole weeks.
    rest = sums[3:-3] - np.lib.stride_tricks.sliding_window_view(sums, 7, axis=0).mean(axis=2)
    weeks = rest[: len(rest) // 7 * 7].reshape(-1, 7, PARTS)
    between, within = len(weeks) * weeks.mean(axis=0).var(axis=0, ddof=1), weeks.var(axis=0, ddof=1).mean(axis=0)
    return bool((between > LEAST_F * within + 1e-12 * (sums**2).mean()).any())


@dataclass(frozen=True)
class Matching:
    """For a column whose `values` hold between `edges`. `rule` is the data file's `match`, and `name` its own."""

    rows: Rows
    edges: Array
    values: Array
    repeats: bool
    rule: str
    name: str

    @cached_property
    def _is_weekly(self) -> bool:
        span = self.edges[-1] - self.edges[0]
        if self.repeats and not self.rows.whole_years(span):
            return span % WEEK == 0
        is_asked = self.rule == "weekday" or has_weekly_pattern(self.edges, self.values[: len(self.edges) - 1])
        return span >= WEEK and is_asked

    def starts(self, block: Block) -> Array:
        """The file's time at the start of each step."""
        begin, end = self.edges[0], self.edges[-1]
        if not self.rows.dated:
            is_weeks = self.repeats and (end - begin) % WEEK == 0
            return block.edges[:-1] + (DAY * block.days_off_week() if is_weeks else 0)
        zone, offset = self.rows.zone, block.calendar.utc_offset
        clock = (
            block.edges[:-1] - DAY * block.days + (0.0 if zone is None or offset is None else 3600 * (zone - offset))
        )
        midnights = self._same_dates(block, clock)
        times = midnights + clock
        self._warn_of_leap_day(block, midnights)
        # 1 January 1970 was a Thursday.
        shifts = (block.weekday - 4 - midnights // DAY + 3) % 7 - 3
        if self.rule == "date" or not shifts[1:-1].any():
            return times
        self._warn_of_clash(block)
        if not self._is_weekly:
            return times
        moved = times + DAY * shifts
        if self.repeats and not self.rows.whole_years(end - begin):
            return moved
        moved = moved + WEEK * ((moved < begin).astype(int) - (moved >= end))
        return np.where((times >= begin) & (times < end), moved, times)

    def _same_dates(self, block: Block, clock: Array) -> np.ndarray:
        """The start of the file's day that has each step's month and day."""
        begin, end, calendar = self.edges[0], self.edges[-1], block.calendar
        first, last, years = *self._years, self.rows.whole_years(end - begin)
        is_own = calendar.is_real and first <= calendar.first_year <= last
        year = block.year - 1 + (calendar.first_year if is_own else first)
        on_leap_day = (block.month == 2) & (block.day == 29)

        def at(year: np.ndarray) -> np.ndarray:
            lacks_it = on_leap_day & ~np.isin(year, self.rows.leap_years) if on_leap_day.any() else 0
            return seconds_at(year, block.month, block.day - lacks_it)

        if years:
            year = first + (year - first) % years
            year = year + years * ((at(year) + clock < begin).astype(int) - (at(year) + clock >= end))
        elif not self.repeats and end - begin < YEAR and not (is_own and calendar.weather_years.first_year):
            # A winter's file has its January in the next year.
            year = year + ((at(year) + clock < begin) & (at(year + 1) + clock < end))
        return at(year)

    @property
    def _years(self) -> tuple[int, int]:
        return year_at(self.edges[0] + self.rows.interval / 2), year_at(self.edges[-1] - 1)

    def _warn_of_leap_day(self, block: Block, midnights: np.ndarray) -> None:
        passed_over = midnights[1:][np.diff(midnights) == 2 * DAY]
        for year in {year_at(day) for day in passed_over} & set(self.rows.leap_years):
            if year in (block.year - 1 + block.calendar.first_year)[block.month == 3]:
                advice = f"set calendar_year = {block.calendar.first_year} under [simulation] to run that day too"
                warn(f"{self.name} has 29 February {year}, which the run leaves out; {advice}")

    def _warn_of_clash(self, block: Block) -> None:
        (first, last), span, year = self._years, self.edges[-1] - self.edges[0], block.calendar.first_year
        is_pattern = self.repeats and not self.rows.whole_years(span)
        if self.rule != "auto" or span < WEEK or (is_pattern and self._is_weekly):
            return
        dated = f"{self.name} is dated {first}{f' to {last}' * (last > first)}"
        clash = f"{dated}, but in the run, which starts in {year}, some of its dates fall on other weekdays"
        choice = 'set its match to "weekday" or "date" to choose'
        if self._is_weekly:
            warn(f"{clash}. It has a weekly pattern, so the nearest day with the right weekday is taken; {choice}")
        elif not first <= year <= last:
            warn(f"{clash}. It shows no weekly pattern, so the same month and day are taken; {choice}")
