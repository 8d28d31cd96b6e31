"""Missing values: where they were, and what a run is told about them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sundeck.weather.arrays import Flags, Integers
from sundeck.weather.columns import COLUMNS
from sundeck.weather.errors import WeatherError
from sundeck.weather.years import HOUR

if TYPE_CHECKING:
    from sundeck.weather.data import Weather

LONGEST_FILLED = 6 * HOUR


class Gap(NamedTuple):
    """`size` missing records from number `first`, which is at `line` of the file."""

    column: str
    first: int
    size: int
    line: int
    is_long: bool


def find_gaps(column: str, missing: Flags, unknown: Flags, lines: Integers, interval: float) -> list[Gap]:
    """Each run of `missing` records. It is long if too many of them are `unknown`, as radiation at night is not."""
    edges = np.flatnonzero(np.diff(missing, prepend=False, append=False))
    firsts, ends = edges[::2], edges[1::2]
    total = np.concatenate([[0], unknown.cumsum()])
    long = (total[ends] - total[firsts]) * interval > LONGEST_FILLED
    runs = zip(firsts.tolist(), (ends - firsts).tolist(), lines[firsts].tolist(), long.tolist(), strict=True)
    return [Gap(column, *run) for run in runs]


def account_for(weather: Weather, column: str, start: float, stop: float) -> list[str]:
    """A warning that counts the filled values of a column between two times. Long gaps are refused."""
    gaps = [gap for gap in weather.gaps if gap.column == column and _overlaps(weather, gap, start, stop)]
    label = COLUMNS[column].label
    if long := [gap for gap in gaps if gap.is_long]:
        dates = ", ".join(" to ".join(map(weather.describe, _times(weather, gap))) for gap in long[:5])
        more = f" and in {len(long) - 5} more gaps" if len(long) > 5 else ""
        raise WeatherError(
            f"{label} is missing from {dates}{more}; only gaps of up to {LONGEST_FILLED // HOUR} hours are filled, "
            "so fill them in the file, or run a period without them",
            weather.file or weather.name,
            long[0].line,
        )
    if not gaps:
        return []
    count = sum(gap.size for gap in gaps)
    return [
        f"{label}: filled {count} missing value{'s' * (count > 1)} in {len(gaps)} gap{'s' * (len(gaps) > 1)}, "
        f"the first from {weather.describe(_times(weather, gaps[0])[0])} (line {gaps[0].line})"
    ]


def _times(weather: Weather, gap: Gap) -> tuple[float, float]:
    origin = weather.radiation_start if abs(weather.radiation_start - weather.start) >= HOUR else weather.start
    begin = origin + gap.first * weather.interval
    return begin, begin + gap.size * weather.interval


def _overlaps(weather: Weather, gap: Gap, start: float, stop: float) -> bool:
    begin, end = _times(weather, gap)
    # In repeating weather, what counts is the first time that the gap comes round after the start.
    shift = (math.floor((start - end) / weather.duration) + 1) * weather.duration if weather.repeats else 0
    return begin + shift < stop and end + shift > start
