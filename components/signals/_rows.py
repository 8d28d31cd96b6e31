"""When the rows of a data file apply, and which moments of the file a run's steps are."""

from dataclasses import dataclass

import numpy as np

from sundeck.engine import Array, Block, InputError
from sundeck.reading import Table, seconds_at
from sundeck.weather.years import DAY

YEAR = 365.25 * DAY
JITTER = 0.05  # of the interval, by which a logger's stamps may stray


def year_at(seconds: float) -> int:
    return int(np.datetime64(int(seconds), "s").astype("datetime64[Y]").astype(np.int64)) + 1970


def month_length(seconds: float) -> int:
    month = np.datetime64(int(seconds), "s").astype("datetime64[M]")
    return DAY * len(np.arange(month, month + 1, dtype="datetime64[D]"))


@dataclass(frozen=True)
class Rows:
    """`times` are the rows' stamps in seconds: since 1970 if `dated`, else from the run's first 1 January.

    `source` is the table's row for each, or -1 for one that stands in for lost rows. `zone` is in hours ahead of UTC.
    """

    times: Array
    source: np.ndarray
    interval: float
    stamp: str
    dated: bool = False
    zone: float | None = None

    @classmethod
    def stamped(cls, table: Table, name: str, times: Array, stamp: str, dated: bool, zone: float | None) -> "Rows":
        if len(times) < 2:
            table.refuse(name, 0, "one row does not tell how long it lasts; add more, or leave out the times")
        order = np.arange(len(times))[:: -1 if np.median(np.diff(times)) < 0 else 1]
        times = times[order]
        steps = np.diff(times)
        if (steps <= 0).any():
            row = int((steps <= 0).argmax())
            mend = "remove repeated rows, and keep the clock on standard time all year"
            mend = "sort the rows by time" if steps[row] < -3600 else mend
            table.refuse(name, order[row + 1], f"this time does not follow that of the row before; {mend}")
        interval = float(np.sort(steps)[(len(steps) - 1) // 2])
        if stamp == "auto":
            stamp = "end" if interval < DAY and times[0] % DAY == interval and times[-1] % DAY == 0 else "start"
        regular = np.abs(steps / interval - np.maximum(np.rint(steps / interval), 1)).max() <= JITTER
        lost = np.flatnonzero(steps > 1.5 * interval) if regular else np.zeros(0, int)
        # Lost rows get a stand-in at each end of their stretch, so that their neighbours last no longer than the rest.
        long = lost[steps[lost] > 2.5 * interval]
        places, added = np.append(lost, long) + 1, np.append(times[lost] + interval, times[long + 1] - interval)
        return cls(np.insert(times, places, added), np.insert(order, places, -1), interval, stamp, dated, zone)

    def edges(self) -> Array:
        """Of the intervals that the rows are means over."""
        times = self.times
        first, last = (times[1] - times[0], times[-1] - times[-2]) if len(times) > 1 else (self.interval, self.interval)
        if self.dated and 28 * DAY <= self.interval <= 31 * DAY:
            first, last = month_length(times[0] - DAY), month_length(times[-1])
        if self.stamp == "middle":
            return np.concatenate([[times[0] - first / 2], (times[1:] + times[:-1]) / 2, [times[-1] + last / 2]])
        return np.append(times[0] - first, times) if self.stamp == "end" else np.append(times, times[-1] + last)

    def whole_years(self, span: float) -> int:
        """How many years a span of the file is, if it is whole ones; else 0."""
        years = round(span / YEAR)
        if self.dated:
            return years if abs(span - years * YEAR) < DAY else 0
        return years if span == years * 365 * DAY else 0

    def starts(self, block: Block, begin: float, end: float, repeats: bool) -> Array:
        """The file's time at the start of each step. A run's date is the same date in the file."""
        if not self.dated:
            return block.edges[:-1]
        first, last, years = year_at(begin + self.interval / 2), year_at(end - 1), self.whole_years(end - begin)
        real_year, offset = _real_year_and_zone(block)
        real_year = real_year if real_year is not None and first <= real_year <= last else None
        year = block.year - 1 + (real_year or first)
        ahead = 0.0 if self.zone is None or offset is None else 3600 * (self.zone - offset)
        clock = block.edges[:-1] - DAY * block.days + ahead

        def at(year: np.ndarray) -> Array:
            return np.asarray(seconds_at(year, block.month, block.day) + clock, float)

        if years:
            year = first + (year - first) % years
            year = year + years * ((at(year) < begin).astype(int) - (at(year) >= end))
        elif not (repeats or real_year) and end - begin < YEAR:  # a winter's file has its January in the next year
            year = year + ((at(year) < begin) & (at(year + 1) < end))
        return at(year)

    def describe(self, time: float) -> str:
        return str(np.datetime64(int(time), "s"))[:16].replace("T", " ") if self.dated else f"hour {time / 3600:g}"


def _real_year_and_zone(block: Block) -> tuple[int | None, float | None]:
    try:
        weather = block.weather.weather
    except InputError:
        return None, None
    return weather.first_year, weather.site.utc_offset
