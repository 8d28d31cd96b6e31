"""The recorded series of a run, and their times."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.calendar import as_dates
from sundeck.reading.units import unit
from sundeck.weather.arrays import Integers
from sundeck.weather.years import DAY


@dataclass(frozen=True)
class Timeline:
    """`start` and `step` are in simulated seconds. `dates` has the year, month and day of each day from `first_day`."""

    start: float
    step: float
    first_day: int
    dates: Integers

    def stamps(self, first: int, count: int) -> NDArray[np.datetime64]:
        """When each of some steps begins."""
        days, seconds = np.divmod(np.round(self.start + self.step * np.arange(first, first + count), 3), DAY)
        dates = as_dates(self.dates)[days.astype(np.intp) - self.first_day]
        return dates + np.round(seconds * 1000).astype("timedelta64[ms]")


class Recording:
    """A run's series by name, each in its own unit."""

    def __init__(self, units: Mapping[str, str], timeline: Timeline) -> None:
        self.units = dict(units)
        self.timeline = timeline

    def series(self, name: str) -> Array:
        raise NotImplementedError

    def frame(self) -> Any:
        import pandas as pd

        columns = {name: self.series(name) for name in self.units}
        count = len(next(iter(columns.values()), ()))
        frame = pd.DataFrame(columns, index=pd.DatetimeIndex(self.timeline.stamps(0, count), name="time"))
        frame.attrs["units"] = dict(self.units)
        return frame


def in_own_unit(series: Array, text: str) -> Array:
    """From SI."""
    return own.from_si(series) if (own := unit(text)).scale != 1 else series


class HistoryInMemory(Recording):
    """Its `blocks` are in SI."""

    def __init__(self, units: Mapping[str, str], timeline: Timeline, blocks: Sequence[Array]) -> None:
        super().__init__(units, timeline)
        self.blocks = tuple(blocks)

    def series(self, name: str) -> Array:
        row = list(self.units).index(name)
        return in_own_unit(np.concatenate([np.empty(0), *(block[row] for block in self.blocks)]), self.units[name])
