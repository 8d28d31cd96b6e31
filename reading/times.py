"""The times of a table's rows, in whichever columns they stand, in order and on standard time."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

import numpy as np

from sundeck.reading.arrays import Floats, Integers
from sundeck.reading.dates import parse_clock, seconds_at
from sundeck.reading.dimension import TIME
from sundeck.reading.errors import FileError, quote
from sundeck.reading.header_units import fits, meanings
from sundeck.reading.table import Table, plain_name
from sundeck.reading.zones import ABBREVIATIONS, DAY, HOUR, Zone, to_standard_time, zone_in

TIME_NAMES = {
    "date": "date, Datum",
    "time": "timestamp, datetime, date/time, time, local time, valid time, period end, interval end, period start, "
    "interval start, start time, end time, delivery start, last changed, MTU, "
    "Zeit, Uhrzeit, Zeitstempel, von, Datum von",
    "year": "year, Jahr",
    "month": "month, mo, Monat",
    "day": "day, dy, Tag",
    "hour": "hour, hours, hr, hour of year, Stunde",
    "minute": "minute, min",
}
ZONE_COLUMNS = ("time zone", "tz", "Zeitzone")
JITTER = 0.05  # of the interval, by which a logger's stamps may stray
COMMON_YEAR = 2001  # stands in for a year that is not written
_ZONE = rf"(utc|gmt|{'|'.join(sorted(ABBREVIATIONS, key=len, reverse=True))})"
_ZONE_WORDS = re.compile(rf"^{_ZONE}|{_ZONE}?([-+]?\d\d?(:\d\d)?)?$")
_ZONE_LINE = re.compile(r"\b(?:time[ _]?zone|zeitzone|tz|times? (?:are |is )?in)\b[^\n]*", re.IGNORECASE)


@dataclass(frozen=True)
class Times:
    """Each row's date, and the seconds after its midnight. Elapsed times count from 1 January, and have no `year`.

    `rows` are the table's, in the order of time. `zone` is in hours ahead of UTC, if it is known. `wall` has the times
    of day as the file's own clock shows them. `interval` is the usual time between rows, in s.
    """

    header: str
    year: Floats | Integers | None
    month: Floats | Integers
    day: Floats | Integers
    second: Floats
    rows: Integers
    zone: float | None = None
    is_elapsed: bool = False
    interval: float = HOUR
    wall: Floats | None = None
    marks_end: bool = False

    @property
    def seconds(self) -> Floats:
        """Since 1970; or with no year, since the first 1 January, in years of 365 days."""
        month, day = self.month.astype(np.int64), self.day.astype(np.int64)
        if self.year is not None:
            return seconds_at(self.year.astype(np.int64), month, day) + self.second
        new_years = np.cumsum(np.diff(month, prepend=month[0]) == -11)
        in_year = seconds_at(np.full(len(month), 1970), month, day)  # which had no leap day
        return in_year + new_years * 365 * DAY + self.second

    @property
    def named_end(self) -> bool:
        """Whether the header, a time of 24:00 or the kind of logger shows that each time ends its interval."""
        return bool(self.marks_end or re.search(r"(?<![a-z])end(ing)?\b", self.header.lower()))

    @property
    def named_start(self) -> bool:
        return bool(re.search(r"(?<![a-z])(start|begin|from\b|von\b)", self.header.lower())) and not self.marks_end

    @staticmethod
    def advice_on_order(seconds_back: float, keeps_summer: bool = False) -> str:
        """For a row whose time is so much earlier than that of the row before."""
        if seconds_back > HOUR:
            return "sort the rows by time"
        advice = 'if the clock does not keep standard time all year, give time_zone, such as "Europe/Berlin"'
        if keeps_summer:
            advice = (
                "if this is the hour that comes twice in autumn, keep the rows in the order in which they were made"
            )
        return f"remove repeated rows, or {advice}"

    def chosen(self, which: slice | np.ndarray) -> "Times":
        arrays = {name: value[which] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays)  # type: ignore[arg-type]


def time_columns(table: Table) -> dict[str, str]:
    """The header of each part of the time that the table has under a usual name, to which a zone may be added."""
    zoned = {_ZONE_WORDS.sub("", plain_name(header)): header for header in reversed(table.columns)}
    found = {}
    for part, usual in TIME_NAMES.items():
        for name in usual.split(", "):
            if header := name if name in table else zoned.get(plain_name(name)):
                found[part] = table.column_name(header)
                break
    return found


def read_times(
    table: Table, named: Mapping[str, str], *, zone: Zone | None = None, bare_unit: str = "", unit: str = ""
) -> Times:
    """From a column of dates and times, a column for each, columns of numbers, or elapsed times.

    Parameters
    ----------
    table, named
        The table, and the header of each part in `TIME_NAMES` that is to be used.
    zone
        Of the file's clock, as the user gives it. Zones that are written in the cells come first.
    bare_unit
        Of elapsed times whose header has no unit. If it is empty, they are refused.
    unit
        Of elapsed times, as the user gives it.
    """
    times, used = _as_written(table, named, bare_unit, unit)
    has_24 = not times.is_elapsed and bool((times.second == DAY).any())  # as written, and not by rounding
    marks_end = has_24 or table.unit(times.header) == "TS"  # Campbell's loggers stamp the end
    if len(times.rows) > 1:
        times = _on_grid(times.chosen(slice(None, None, -1)) if np.median(np.diff(times.seconds)) < 0 else times)
    times, clock = replace(times, wall=times.second, marks_end=marks_end), None
    if times.zone is None:
        clock = _clock(table, used, zone)
    if clock is not None and not times.is_elapsed:
        times = _on_standard_time(table, times, clock)
    elif times.zone is None and times.year is not None:
        _look_for_daylight_saving(table, times)
    if zone is None and isinstance(clock, float):
        _doubt_winter_name(table, times, used)
    _note(table, times, used, clock)
    return times


def _as_written(table: Table, named: Mapping[str, str], bare_unit: str, unit: str) -> tuple[Times, list[str]]:
    """The times, and the headers that they come from."""
    rows = np.arange(len(table))
    clocks = (named[part] for part in ("clock", "time", "hour") if part in named)
    clock = next((one for one in clocks if one == named.get("clock") or _is_clock(table.texts(one)[0])), None)
    dated = next((named[part] for part in ("time", "date") if part in named and named[part] != clock), None)
    if "date" in named and "time" in named and dated == named["time"] and _is_number(table.texts(dated)[0]):
        dated, clock = named["date"], clock or dated
    hours = [named[part] for part in ("hour", "minute") if part in named] if "hour" in named and not clock else []
    if not dated and "month" in named and "day" in named and (clock or hours):
        year = table.numbers(named["year"]) if "year" in named else None
        month, day = table.numbers(named["month"]), table.numbers(named["day"])
        if (wrong := (month < 1) | (month > 12) | (day < 1) | (day > 31) | (month % 1 + day % 1 > 0)).any():
            row = int(wrong.argmax())
            table.refuse(named["day"], row, f"there is no day {day[row]:g} of month {month[row]:g}; correct the date")
        used = [*(named[part] for part in ("year", "month", "day") if part in named), *(hours or [str(clock)])]
        second = table.clock(clock)[0] if clock else _seconds_of_day(table, hours)
        return Times(used[-1], year, month, day, np.asarray(second, float), rows), used
    if not dated and not hours:
        advice = 'add "time" with dates and times, or "month", "day" and "hour", or name the column in the options'
        raise FileError(f"no column of dates; {advice}", table.file, table.header_line)
    header = dated or hours[0]
    first, unit = table.texts(header)[0], unit or table.unit(header) or _unit_at_end(header)
    if _is_unix_time(first) and (not _seconds_in(unit) or "unix" in f"{header}{unit}".lower()):
        return _from_unix_time(header, table.numbers(header) / 10.0 ** (len(first) - 10 if first.isdigit() else 0))
    if (_is_number(first) and (unit or bare_unit or not dated)) or (_seconds_in(unit) and first.isdigit()):
        return _elapsed(table, header, unit or bare_unit or "h"), [header]
    stamps = table.stamps(header, clock=clock)
    is_apart = bool(hours) and not stamps.second.any() and len(set(table.texts(header))) < len(table)
    zone = None if np.isnan(stamps.zone[0]) else float(stamps.zone[0])
    of_day = np.asarray(_seconds_of_day(table, hours) if is_apart else stamps.second, float)
    used = [header, *([clock] if clock else hours if is_apart else [])]
    return Times(used[-1], stamps.year, stamps.month, stamps.day, of_day, rows, zone), used


def _seconds_of_day(table: Table, headers: list[str]) -> Floats:
    """From a column of hours, and perhaps one of minutes."""
    return table.numbers(headers[0]) * HOUR + (table.numbers(headers[1]) * 60 if headers[1:] else 0)


def _is_clock(cell: str) -> bool:
    return bool(cell) and not cell.isdigit() and not _is_number(cell) and parse_clock(cell.lower()) is not None


def _is_number(cell: str) -> bool:
    """False for one that is long enough to be a date."""
    return bool(re.fullmatch(r"[-+]?\d{1,7}([.,]\d*)?([eE][-+]?\d+)?", cell))


def _is_unix_time(cell: str) -> bool:
    """In seconds, or in their thousandths down to nanoseconds. Ten digits may also be a date and its hour."""
    return bool(re.fullmatch(r"(?!19\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d$)1\d{9}((\d{3}){1,3}|\.\d*)?", cell))


def _unit_at_end(header: str) -> str:
    found = re.search(r"(?<=\w)[ _/](s|sec|min|h|hr|hours|d|days)$", header)
    return found[1] if found else ""


def _seconds_in(text: str) -> float:
    """The size of a unit of time; 0 for anything else, such as a pattern for dates."""
    is_plain = re.fullmatch(r"[A-Za-z]{1,7}", text) and zone_in(text) is None
    return next((one.scale for one in meanings(text) if fits(one, TIME)), 0.0) if is_plain else 0.0


def _elapsed(table: Table, header: str, unit: str) -> Times:
    if not (size := _seconds_in(unit) or _seconds_in(unit.lower())):
        problem = f"column {quote(header)}: {quote(unit)} is not a unit of time; use h, min, s or d"
        raise FileError(problem, table.file, table.header_line)
    ones = np.ones(len(table), np.int64)
    seconds = np.round(np.clip(table.numbers(header) * size, -1e12, 1e12), 3)
    return Times(header, None, ones, ones, seconds, np.arange(len(table)), is_elapsed=True)


def _from_unix_time(header: str, seconds: Floats) -> tuple[Times, list[str]]:
    days, second = np.divmod(np.clip(seconds, 0, 1e11), DAY)
    dates = days.astype(np.int64).astype("datetime64[D]")
    months = dates.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (dates - months).astype(np.int64) + 1
    return Times(header, year + 1970, month + 1, day, second, np.arange(len(days)), 0.0), [header]


def _on_grid(times: Times) -> Times:
    """Find the interval. If all stamps stray only a little from equal intervals, move them there."""
    seconds = times.seconds
    steps = np.sort(np.diff(seconds))
    if not (steps := steps[steps > 0]).size:
        return times
    middle = float(steps[(len(steps) - 1) // 2])
    for size in (DAY, HOUR, 900, 300, 60, 10, 1):
        interval = size * round(middle / size)
        if not interval or abs(interval - middle) > 2 * JITTER * interval:
            continue
        own_phase = np.median((seconds - seconds[0] + interval / 2) % interval) - interval / 2 + seconds[0]
        for phase in (0.0, interval / 2, 60 * round(own_phase / 60), round(own_phase)):
            strays = (seconds - phase + interval / 2) % interval - interval / 2
            # Stamps that all have one offset from the hour are meant as they are, and so are those of long intervals.
            is_near = np.abs(strays).max() <= JITTER * min(interval, HOUR) and (np.ptp(strays) or not strays.any())
            if is_near and np.diff(seconds - strays)[np.diff(seconds) > 0].all():
                return replace(times, second=np.round(times.second - strays, 3), interval=float(interval))
    return replace(times, interval=middle)


def _clock(table: Table, used: list[str], given: Zone | None) -> Zone | None:
    if given is not None:
        return given
    headers = re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", _headers_of(table, used))  # as in HourUTC
    in_header = 0.0 if "Z" in map(table.unit, used) else zone_in(headers)
    in_column = {text for name in ZONE_COLUMNS if name in table for text in table.texts(name) if text}
    if in_header is None and len(in_column) == 1:
        in_header = zone_in(in_column.pop())
    line = _ZONE_LINE.search("\n".join(text[:500] for _, text in table.preamble))
    in_title = zone_in(line[0]) if line else None
    return in_title if in_header is None else in_header


def _headers_of(table: Table, used: list[str]) -> str:
    return " ".join(f"{header} {table.unit(header)}" for header in used)


def _doubt_winter_name(table: Table, times: Times, used: list[str]) -> None:
    """Many files say CET all year, and keep summer time. One that begins and ends in summer does not show which."""
    name = re.search(r"\b(CET|MEZ|EET|WET|EST|MST|PST)\b", _headers_of(table, used))
    if name and times.year is not None and not times.is_elapsed:
        _look_for_daylight_saving(table, times)
        if times.month.min() > 3 and times.month.max() < 11:
            problem = f"is taken to be in {name[0]} all year, with no summer time; if it has that, give time_zone"
            table.warn(times.header, f'{problem}, such as "Europe/Berlin"')


def _on_standard_time(table: Table, times: Times, clock: Zone) -> Times:
    dated = times if times.year is not None else replace(times, year=np.full(len(times.rows), COMMON_YEAR))
    standard = to_standard_time(np.rint(dated.seconds).astype(np.int64), clock)
    ahead = standard.ahead if times.interval < DAY else 0
    times = replace(times, second=times.second - ahead, zone=standard.zone)
    if not standard.exists.all():
        table.warn(times.header, skipped_hour(clock), int(times.rows[standard.exists.argmin()]))
    return times.chosen(standard.exists)


def skipped_hour(clock: Zone) -> str:
    problem = f"has rows in the hour that clocks in {clock} skip in spring, and these were left out"
    return f'{problem}; if its clock keeps standard time all year, give time_zone as an offset, such as "UTC+1"'


def _look_for_daylight_saving(table: Table, times: Times) -> None:
    """An hour that is lost early on a Sunday in spring is seldom a fault of the logger."""
    seconds = times.seconds
    for row in np.flatnonzero(np.diff(seconds) == HOUR + times.interval).tolist():
        day, second = divmod(seconds[row] + times.interval, DAY)
        if times.interval <= HOUR and day % 7 == 3 and second <= 3.5 * HOUR and times.month[row] in (3, 4, 9, 10):
            problem = "lacks an hour just where clocks are put forward; if the file keeps daylight saving"
            table.warn(times.header, f'{problem}, give time_zone, such as "Europe/Berlin"', int(times.rows[row + 1]))
            return


def _note(table: Table, times: Times, used: list[str], clock: Zone | None) -> None:
    ends = sorted((int(times.rows[0]), int(times.rows[-1])), reverse=bool(times.rows[0] > times.rows[-1]))
    columns = [table.texts(header) for header in used]
    span = " to ".join(" ".join(column[row] for column in columns) for row in ends)
    apart = f"{times.interval / 60:g} min" if times.interval < 2 * HOUR else f"{times.interval / HOUR:g} h"
    if times.year is not None and not times.is_elapsed:
        span = " to ".join(str(np.datetime64(int(s), "s"))[:16].replace("T", " ") for s in times.seconds[[0, -1]])
    zone = "local standard time" if times.zone is None else f"UTC{times.zone:+g}"
    zone += f", from {clock} with its daylight saving" if isinstance(clock, ZoneInfo) else ""
    for header in used:
        table.note_use(header, "time", f"{span}, every {apart}; {zone}" if header == used[0] else "")
