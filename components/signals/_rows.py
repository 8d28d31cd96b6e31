"""When the rows of a data file apply."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sundeck.engine import Array
from sundeck.reading import Table, Times
from sundeck.weather.years import DAY, HOUR

YEAR = 365.25 * DAY
USUAL_STRAY = 0.2  # of the interval: a step this near to it is a usual one
MOSTLY = 0.6  # of the steps are usual ones, in a file that was written at equal intervals
STEADY_STEPS = 12
LONG_PAUSE = 10  # times the longest of nine in ten steps: in any other file, such a pause is a gap


def month_length(seconds: float) -> int:
    month = np.datetime64(int(seconds), "s").astype("datetime64[M]")
    return DAY * len(np.arange(month, month + 1, dtype="datetime64[D]"))


def _lost(steps: Array, interval: float) -> np.ndarray:
    """The steps in which rows are missing."""
    on_grid = np.abs(steps / interval - np.maximum(np.rint(steps / interval), 1)) <= 0.05
    if on_grid.all():
        return np.flatnonzero(steps > 1.5 * interval)
    if (np.abs(steps / interval - 1) <= USUAL_STRAY).mean() >= MOSTLY:
        return np.flatnonzero(steps > (2 - USUAL_STRAY) * interval)
    return np.flatnonzero(steps > LONG_PAUSE * np.sort(steps)[int(0.9 * (len(steps) - 1))])


def _is_steady(steps: Array) -> np.ndarray:
    """Whether each step is one of many equal ones in turn, as when a meter is set to another interval."""
    runs = np.cumsum(np.diff(steps, prepend=steps[0]) != 0)
    return np.bincount(runs)[runs] >= STEADY_STEPS


def _are_last_days(times: Array) -> bool:
    """Whether all dates are the last of their months, as pandas stamps monthly sums."""
    following = (times + DAY).astype("datetime64[s]")
    return bool((following == following.astype("datetime64[M]")).all())


def _likely_stamp(table: Table, found: Times) -> str:
    assert found.wall is not None
    if found.named_start or (found.named_end and found.interval <= HOUR):
        return "start" if found.named_start else "end"
    if not (found.interval < DAY and found.wall[0] % DAY == found.interval and found.wall[-1] % DAY == 0):
        return "start"
    if (found.zone or 0) * HOUR == found.interval and "+" in table.texts(found.header)[0]:
        problem = "is taken to mark the end of each interval, but may as well mark starts from midnight in UTC"
        table.warn(found.header, f'{problem}; say which with stamp = "end" or "start"')
    return "end"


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
    def spaced(cls, table: Table, start: float, interval: float) -> "Rows":
        """Those of a table with no time stamps."""
        places = table.places()
        source = np.full(places[-1] + 1, -1)
        source[places] = np.arange(len(places))
        return cls(start + interval * np.arange(len(source)), source, interval, "start")

    @classmethod
    def stamped(cls, table: Table, found: Times, stamp: str, has_gaps: bool) -> "Rows":
        """Unless it `has_gaps`, a row lasts until the next one, however long that takes."""
        times, order, interval = found.seconds.astype(float), found.rows, found.interval
        if len(times) < 2:
            table.refuse(found.header, 0, "one row does not tell how long it lasts; add more, or leave out the times")
        steps = np.diff(times)
        if (steps <= 0).any():
            row = int((steps <= 0).argmax())
            keeps_summer = found.wall is not None and bool(np.ptp(found.wall - found.second))
            advice = found.advice_on_order(-steps[row], keeps_summer)
            problem = f"this time does not follow that of the row before; {advice}"
            table.refuse(found.header, order[row + 1], problem)
        if stamp in ("auto", "end") and found.year is not None and _are_last_days(times):
            times, stamp = times + DAY, "end"
        stamp = _likely_stamp(table, found) if stamp == "auto" else stamp
        lost = _lost(steps, interval) if has_gaps else np.zeros(0, int)
        if len(slower := lost[_is_steady(steps)[lost]]):
            lost, minutes = np.setdiff1d(lost, slower), steps[slower[0]] / 60
            problem = f"has rows every {minutes:g} min here, and else every {interval / 60:g} min"
            table.warn(found.header, f"{problem}; each is taken to last until the next", int(order[slower[0]]))
        # Lost rows get a stand-in at each end of their stretch, so that their neighbours last no longer than the rest.
        long = lost[steps[lost] > 2.5 * interval]
        places, added = np.append(lost, long) + 1, np.append(times[lost] + interval, times[long + 1] - interval)
        times, source = np.insert(times, places, added), np.insert(order, places, -1)
        return cls(times, source, interval, stamp, found.year is not None, found.zone)

    def edges(self) -> Array:
        """Of the intervals that the rows are means over."""
        times = self.times
        first, last = (times[1] - times[0], times[-1] - times[-2]) if len(times) > 1 else (self.interval, self.interval)
        if self.dated and 28 * DAY <= self.interval <= 31 * DAY:
            first, last = month_length(times[0] - DAY), month_length(times[-1])
        if self.stamp == "middle":
            return np.concatenate([[times[0] - first / 2], (times[1:] + times[:-1]) / 2, [times[-1] + last / 2]])
        return np.append(times[0] - first, times) if self.stamp == "end" else np.append(times, times[-1] + last)

    @cached_property
    def leap_years(self) -> list[int]:
        """Those in which a dated file has rows for most of 29 February."""
        if not self.dated or self.interval > DAY:
            return []
        edges = self.edges()
        days = ((edges[:-1] + edges[1:]) / 2 // DAY).astype(np.int64)[self.source >= 0].astype("datetime64[D]")
        on_leap_day = (days + 1 - days.astype("datetime64[Y]")).astype(int) == 60
        on_leap_day &= days.astype("datetime64[M]").astype(int) % 12 == 1
        years, counts = np.unique(days[on_leap_day].astype("datetime64[Y]").astype(int) + 1970, return_counts=True)
        return years[counts * self.interval > DAY / 2].tolist()

    def whole_years(self, span: float) -> int:
        """How many years a span of the file is, if it is whole ones; else 0."""
        years = round(span / YEAR)
        if self.dated:
            return years if abs(span - years * YEAR) < DAY else 0
        return years if span == years * 365 * DAY else 0

    def describe(self, time: float) -> str:
        return str(np.datetime64(int(time), "s"))[:16].replace("T", " ") if self.dated else f"hour {time / 3600:g}"
