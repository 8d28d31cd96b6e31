"""A run's days, divided into months, seasons and the like."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from sundeck.engine.deck.settings import Season
from sundeck.engine.faults import InputError
from sundeck.reading import suggest
from sundeck.weather.arrays import Integers
from sundeck.weather.years import MONTH_NAMES

PERIODS = ("day", "month", "season", "year")
DATE_PARTS = {"year": 1, "month": 2, "day": 3}  # how many of year, month and day stay the same within the period


class Periods(NamedTuple):
    """`days` picks the days of one period after another, and each period has those from its start to its stop."""

    labels: tuple[str, ...]
    starts: Integers
    stops: Integers
    days: Integers | slice = slice(None)

    @classmethod
    def of_lengths(cls, lengths: Mapping[str, int], days: Integers | slice = slice(None)) -> "Periods":
        edges = np.array([0, *accumulate(lengths.values())], np.intp)
        return cls(tuple(lengths), edges[:-1], edges[1:], days)


def whole_run(days: int) -> Periods:
    return Periods.of_lengths({"": days})


def divide(dates: Integers, period: str, seasons: Mapping[str, Season]) -> Periods:
    """`dates` has rows of year, month and day."""
    if period not in PERIODS:
        raise InputError(f'no period "{period}"{suggest(period, PERIODS)}')
    if period == "season":
        return _by_season(dates, seasons)
    return _by_calendar(np.asarray(dates, np.int64).tobytes("F"), period)


def _by_season(dates: Integers, seasons: Mapping[str, Season]) -> Periods:
    day = 100 * dates[:, 1] + dates[:, 2]
    days = {
        name: np.flatnonzero((day >= first) & (day <= last) if first <= last else (day >= first) | (day <= last))
        for name, (first, last) in seasons.items()
    }
    lengths = {name: len(chosen) for name, chosen in days.items()}
    return Periods.of_lengths(lengths, np.concatenate([np.empty(0, np.intp), *days.values()]))


@lru_cache(maxsize=8)
def _by_calendar(columns: bytes, period: str) -> Periods:
    """Takes the dates as bytes, which can key a cache: the cases of a sweep mostly have the same."""
    dates = np.frombuffer(columns, np.int64).reshape(3, -1).T
    changes = np.diff(dates[:, : DATE_PARTS[period]], axis=0).any(axis=1)
    starts = [0, *(np.flatnonzero(changes) + 1).tolist()]
    with_year = len(set(dates[starts, 1].tolist())) < len(starts) if period == "month" else len(dates) > 366
    lengths: dict[str, int] = {}
    for start, stop in pairwise([*starts, len(dates)]):
        year, month, day = dates[start].tolist()
        short = {"year": str(year), "month": MONTH_NAMES[month - 1], "day": f"{month:02}-{day:02}"}
        full = {"year": str(year), "month": f"{year}-{month:02}", "day": f"{year}-{month:02}-{day:02}"}
        lengths[full[period] if with_year or short[period] in lengths else short[period]] = stop - start
    return Periods.of_lengths(lengths)
