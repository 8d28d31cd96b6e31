"""Time zones: by offset, by abbreviation and by name, and the way from a wall clock to standard time."""

import re
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from sundeck.reading.arrays import Flags, Integers
from sundeck.reading.errors import InputError, quote
from sundeck.reading.suggestions import near_names

HOUR = 3600
DAY = 86400

# Hours ahead of UTC. Abbreviations that stand for several zones, such as CST and IST, are left out.
ABBREVIATIONS = {"wet": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "bst": 1, "jst": 9}
ABBREVIATIONS |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "aest": 10, "aedt": 11}
_OFFSET = re.compile(
    r"(?<![a-z])(?:utc|gmt)(?![a-z]) ?(?:([-+])(\d\d??(?:\.\d+)?)(?::?([0-5]\d))?(?!\.?\d))?", re.IGNORECASE
)
_AREA = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Etc)/[\w/+-]+", re.I)
_CENTRAL_EUROPE = re.compile(r"cet[ /_]?cest|mez[ /_]?mesz", re.IGNORECASE)

Zone = float | ZoneInfo  # hours ahead of UTC all year, or a place with its rules for daylight saving


def zone_named(text: str) -> float | None:
    """Hours ahead of UTC, if a header says "UTC", "GMT-5" or "UTC+05:30"."""
    if not (match := _OFFSET.search(text)):
        return None
    return (float(match[2] or 0) + int(match[3] or 0) / 60) * (-1 if match[1] == "-" else 1)


@cache
def _places() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if "/" in name}


def zone_in(text: str) -> Zone | None:
    """The zone that a header or a title mentions, if any."""
    if (area := _AREA.search(text)) and area[0].lower() in _places():
        return ZoneInfo(_places()[area[0].lower()])
    if _CENTRAL_EUROPE.search(text):
        return ZoneInfo("Europe/Berlin")
    if (hours := zone_named(text)) is not None:
        return hours
    words = re.findall("[a-z]+", text.lower())
    return next((float(ABBREVIATIONS[word]) for word in words if word in ABBREVIATIONS), None)


def read_zone(text: str) -> Zone:
    """The zone that a user names, such as "Europe/Berlin", "UTC" or "UTC+1"."""
    if (zone := zone_in(text.strip().replace(" ", "_") if "/" in text else text)) is not None:
        return zone
    cities = {name.rpartition("/")[2]: name for name in _places().values()}
    near = near_names(text.rpartition("/")[2], cities)
    advice = f'did you mean "{cities[near[0]]}"?' if near else 'give one such as "Europe/Berlin", "UTC" or "UTC+1"'
    raise InputError(f"there is no time zone {quote(text)}; {advice}")


def _offset(zone: ZoneInfo, universal: int) -> int:
    """Seconds ahead of UTC at a moment, which is given in seconds since 1970."""
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=min(max(universal, -2e9), 1e11))
    return round((moment.astimezone(zone).utcoffset() or timedelta()).total_seconds())


def standard_offset(zone: Zone, near: int) -> float:
    """Hours ahead of UTC in the winter of the year around a moment."""
    if not isinstance(zone, ZoneInfo):
        return zone
    return min(_offset(zone, near + days * DAY) for days in range(-180, 181, 60)) / HOUR


class StandardTime(NamedTuple):
    """`ahead` is by how many seconds each row's clock is ahead of standard time, which is `zone` hours ahead of UTC.

    `exists` is false for a row that only keeps the place of the hour that the clock skips in spring.
    """

    ahead: Integers
    exists: Flags
    zone: float


def to_standard_time(wall: Integers, zone: Zone) -> StandardTime:
    """For rows in the order of time, whose wall clock is given in seconds since 1970."""
    standard, exists = standard_offset(zone, int(wall[len(wall) // 2])), np.full(len(wall), True)
    if not isinstance(zone, ZoneInfo):
        return StandardTime(np.zeros(len(wall), np.int64), exists, standard)
    days, of_row = np.unique(wall // DAY, return_inverse=True)
    around = np.array([[_offset(zone, (day + ahead) * DAY) for ahead in (-1, 2)] for day in days.tolist()])[of_row]
    offsets = around[:, 0].copy()
    for row in np.flatnonzero(around[:, 0] != around[:, 1]).tolist():
        time, (old, new) = int(wall[row]), around[row].tolist()
        # A stamp at the very moment of the change may be on either clock.
        may_be_old, may_be_new = _offset(zone, time - old - 1) == old, _offset(zone, time - new) == new
        last = int(wall[row - 1] - offsets[row - 1]) if row else time - 2 * DAY
        offsets[row] = new if may_be_new and not (may_be_old and time - old > last) else old
        if may_be_new and new > old:  # rows of the skipped hour would now lie at or after this one
            earlier = slice(max(row - HOUR, 0), row)
            is_skipped = (offsets[earlier] == old) & (wall[earlier] < time) & (wall[earlier] - old >= time - new)
            exists[earlier] &= ~is_skipped
            offsets[row] = new
    return StandardTime(offsets - round(standard * HOUR), exists, standard)
