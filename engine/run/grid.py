"""A run's time: the rows of its history, the solver's grid within them, its blocks and its days."""

import math
from bisect import bisect_right
from fractions import Fraction

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.calendar import Calendar
from sundeck.engine.deck.settings import Settings
from sundeck.engine.run.case import Case
from sundeck.engine.run.samplers import sample_periods
from sundeck.engine.solver.records import INDEX
from sundeck.engine.solver.tolerances import tolerances
from sundeck.weather.arrays import Integers, frozen
from sundeck.weather.years import DAY

BLOCK_SAMPLES = 32768  # of each series, that are computed at once
BLOCK_NUMBERS = 4_000_000  # and at most this many numbers, in a deck with many series
FINEST_GRID = 60  # s: no series makes the grid finer than this
SAMPLE_LENGTH = 25_000  # s, times the root of the accuracy: 20 min by default. The error goes with its square


class RunDays:
    """`dates` has rows of year, month and day; `months` counts each day's month from the first."""

    def __init__(self, calendar: Calendar, start: float, stop: float) -> None:
        self.first = math.floor(start / DAY)
        self.count = math.ceil(stop / DAY - 1e-9) - self.first
        self.dates = frozen(calendar.dates(self.first, self.count)[:, :3])
        months = 12 * self.dates[:, 0] + self.dates[:, 1]
        self.months = (months - months[0]).astype(INDEX)

    def intervals_in_each(self, start: float, step: float, count: int) -> Integers:
        """Of `count` intervals from `start`. An interval belongs to the day of its middle."""
        midnights = np.arange(self.first + 1, self.first + self.count) * DAY
        edges = np.full(self.count + 1, count)
        edges[0], edges[1:-1] = 0, np.minimum(np.maximum(np.ceil((midnights - start) / step - 0.5), 0), count)
        return edges[1:] - edges[:-1]

    def of_intervals(self, start: float, step: float, count: int) -> np.ndarray:
        """The day of each interval."""
        return np.arange(self.count, dtype=INDEX).repeat(self.intervals_in_each(start, step, count))


class Grid:
    """`per_row` intervals of `step` seconds make a row of the history. `series` is how many the run holds."""

    def __init__(self, case: Case, series: int) -> None:
        self.settings = settings = case.settings
        self.per_row = intervals_per_row(case)
        self.step = settings.step / self.per_row
        self.samples = _samples_per_interval(settings, self.step)
        self.days = RunDays(settings.calendar, settings.start, settings.stop)
        most = min(BLOCK_SAMPLES, BLOCK_NUMBERS // (series + 1))
        self._block_rows = max(1, most // (self.per_row * self.samples))
        jumps = (
            settings.calendar.weather_jumps(self.time(-settings.warmup_count), settings.stop) if case.weather else []
        )
        cuts = {round((time - settings.start) / settings.step) for time in jumps}
        self._cuts = sorted({-settings.warmup_count, 0, settings.count, *cuts})

    def solver_settings(self, switches: int) -> tuple[float, ...]:
        """The machine's `settings`, for a deck with this many switches."""
        allowed = tolerances(self.settings.accuracy, self.settings.tolerance, self.step, switches)
        return self.step, self.samples, self.per_row, self.settings.hold, *allowed

    def time(self, row: int) -> float:
        return self.settings.start + row * self.settings.step

    def share(self, time: float) -> float:
        """Of the run, with its warm-up, that is done at a time."""
        begin = self.time(-self.settings.warmup_count)
        return (time - begin) / (self.settings.stop - begin)

    def block_at(self, row: int) -> range:
        """The rows whose series are computed with this one's. None spans the run's start, or a jump of the weather."""
        place = bisect_right(self._cuts, row)
        first, stop = self._cuts[place - 1 : place + 1]
        start = row - (row - first) % self._block_rows
        return range(start, min(start + self._block_rows, stop))

    def seconds_by_day(self, intervals: int) -> Array:
        """How much of each day the first so many intervals after the warm-up cover."""
        return self.step * self.days.intervals_in_each(self.settings.start, self.step, intervals)


def _samples_per_interval(settings: Settings, interval: float) -> int:
    """A mean over an hour hides how the weather ran in it. Samples are whole seconds, to fit the weather's records."""
    wanted = round(interval / max(SAMPLE_LENGTH * math.sqrt(settings.accuracy), FINEST_GRID))
    return 1 if settings.hold else next((n for n in range(wanted, 2 * wanted) if interval % n == 0), max(wanted, 1))


def intervals_per_row(case: Case) -> int:
    """So many that the jumps of every series, and the moments at which components sample, fall on the grid."""
    count, step = _intervals_for_series(case), case.settings.step
    for period in sample_periods(case).values():
        count = math.lcm(count, Fraction(period / step).limit_denominator(3600).denominator)
    return count


def _intervals_for_series(case: Case) -> int:
    settings = case.settings
    if settings.hold:
        return 1
    step = round(settings.step)
    needs = [round(instance.resolution()) for instance in case.components.values()]
    common = math.gcd(step, *needs, round(case.weather.interval) if case.weather else 0)
    if common < FINEST_GRID:
        return math.ceil(settings.step / min(settings.max_step, FINEST_GRID) - 1e-9)
    return step // common * math.ceil(common / min(settings.max_step, common) - 1e-9)
