"""The days of a run, which the driver sums its reports over. Runs of the same span share these arrays."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from sundeck.engine.deck.clock import DAY, Calendar
from sundeck.engine.solver.machine import SLOT
from sundeck.weather.arrays import Integers, frozen


class RunDays:
    """`dates` has rows of year, month and day; `months` counts each day's month from the first."""

    def __init__(self, calendar: Calendar, start: float, stop: float) -> None:
        self.first = math.floor(start / DAY)
        self.count = math.ceil(stop / DAY - 1e-9) - self.first
        self.dates = frozen(calendar.dates(self.first, self.count)[:, :3])
        months = 12 * self.dates[:, 0] + self.dates[:, 1]
        self.months = (months - months[0]).astype(SLOT)


run_days = lru_cache(maxsize=4)(RunDays)


@lru_cache(maxsize=4)
def days_of_steps(days: RunDays, start: float, step: float, count: int) -> tuple[Any, Integers]:
    """The day of each step, which is that of its middle, and the number of steps in each day."""
    midnights = np.arange(days.first + 1, days.first + days.count) * DAY
    firsts = np.clip(np.ceil((midnights - start) / step - 0.5), 0, count)
    lengths = np.diff(np.concatenate([[0], firsts, [count]])).astype(np.intp)
    return np.repeat(np.arange(days.count, dtype=SLOT), lengths), lengths
