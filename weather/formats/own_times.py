"""The times of a user's own table, in whichever columns they stand."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sundeck.reading import Table
from sundeck.reading.dates import parse_clock, zone_named
from sundeck.reading.errors import quote
from sundeck.weather.arrays import Floats, Integers
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.quantities import Source
from sundeck.weather.records import Stamp
from sundeck.weather.years import DAY, HOUR, MONTH_STARTS

TIME_NAMES = {
    "date": "date, Datum",
    "time": "time, timestamp, datetime, date/time, time utc, local time, period end, Zeit, Uhrzeit, Zeitstempel",
    "year": "year, Jahr",
    "month": "month, Monat",
    "day": "day, Tag",
    "hour": "hour, hours, hr, hour of year, Stunde",
    "minute": "minute, min",
}
_SECONDS = {"s": 1, "min": 60, "h": HOUR, "hr": HOUR, "hours": HOUR, "d": DAY, "": HOUR}


class Times(NamedTuple):
    year: Floats | Integers | None
    month: Floats | Integers
    day: Floats | Integers
    second: Floats | Integers
    zone: float | None = None


def read_times(table: Table, found: Mapping[str, Source]) -> Times:
    """From one column with dates and times, a column for each, columns of numbers, or hours since New Year."""
    named = {part: source.header for part, source in found.items()}
    clock = next(
        (named[part] for part in ("time", "hour") if part in named and _is_clock(table.texts(named[part])[0])), None
    )
    dated = next((part for part in ("date", "time") if part in named and named[part] != clock), None)
    seconds: Floats | Integers | None = None
    if "hour" in named and not clock:
        minutes = table.numbers(named["minute"]) if "minute" in named else 0
        seconds = table.numbers(named["hour"]) * HOUR + minutes * 60
    if not dated and "month" in named and "day" in named and (clock or seconds is not None):
        year = table.numbers(named["year"]) if "year" in named else None
        seconds = table.clock(clock)[0] if clock else seconds
        return Times(year, table.numbers(named["month"]), table.numbers(named["day"]), np.asarray(seconds))
    if not dated and seconds is None:
        mend = 'add "time" with dates and times, or "month", "day" and "hour", or name one with the option columns'
        raise WeatherError(f"no column of dates; {mend}", table.file, table.header_line)
    header, unit = found[dated or "hour"]
    if re.fullmatch(r"\d{1,7}([.,]\d*)?", table.texts(header)[0]) or unit == "s":
        return _from_new_year(table, header, unit)
    stamps = table.stamps(header, clock=clock)
    zone = zone_named(" ".join(f"{header} {unit}" for header, unit in found.values()))
    zone = zone if np.isnan(stamps.zone[0]) else float(stamps.zone[0])
    second = stamps.second if seconds is None or stamps.second.any() else seconds
    return Times(stamps.year, stamps.month, stamps.day, second, zone)


def _is_clock(cell: str) -> bool:
    return not cell.isdigit() and parse_clock(cell.lower()) is not None


def _from_new_year(table: Table, header: str, unit: str) -> Times:
    """Times as hours, or another unit, after 1 January 00:00 of a year of 365 days."""
    if unit.lower() not in _SECONDS:
        problem = f"column {quote(header)}: {quote(unit)} is not a unit of time; use h, min, s or d"
        raise WeatherError(problem, table.file, table.header_line)
    seconds = np.rint(np.clip(table.numbers(header), -1, 1e12) * _SECONDS[unit.lower()])
    if not 0 <= seconds[0] <= 366 * DAY:
        table.refuse(header, 0, "a bare number counts from 1 January, but this is over a year; write dates instead")
    # Times such as 0.1667 h are rounded in the file.
    on_minutes = np.rint(seconds / 60) * 60
    if len(seconds) > 1 and np.median(np.diff(seconds)) >= 55 and np.abs(seconds - on_minutes).max() < 20:
        seconds = on_minutes
    day = seconds // DAY % 365
    month = np.searchsorted(MONTH_STARTS, day, "right")
    return Times(None, month, day - MONTH_STARTS[month - 1] + 1, seconds % DAY)


def likely_stamp(second: Floats | Integers, interval: float, named_end: bool) -> Stamp:
    """Rows that begin one interval after midnight end their intervals, and so on."""
    if second[0] == interval or second.max() == DAY or named_end:
        return "end"
    return "middle" if second[0] % interval == interval / 2 else "start"
