"""Dates and times in their common spellings."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple, NoReturn

import numpy as np

from sundeck.reading.arrays import Floats, Integers
from sundeck.reading.errors import quote
from sundeck.reading.zones import ABBREVIATIONS
from sundeck.reading.zones import DAY as DAY
from sundeck.reading.zones import HOUR as HOUR

Refuse = Callable[[int, str], NoReturn]

_MONTH_WORDS = "jan jän ene,feb fév fev,mar mär mrz,apr avr abr,may mai,jun,jul,aug aoû ago,sep,oct okt,nov,dec dez déc"
_MONTHS = {word: number for number, words in enumerate(_MONTH_WORDS.split(","), 1) for word in words.split()}
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.?m\.?)? ?"
    rf"(z|utc|gmt|{'|'.join(ABBREVIATIONS)})? ?(?:([-+])(\d\d?):?(\d\d)?)?"
)
_WHERE_CLOCK_BEGINS = re.compile(r"(?<![\d:])\d{1,2}(:\d\d|h\d\d| ?[ap]\.?m\b)")
_UNTIL = re.compile(r"(?<=:\d\d) - \d{1,4}[-./]\d.*")  # the end of a period that is written as two times
_COMPACT = re.compile(r"(\d{8})[:t _]?(\d\d)(\d\d)?(\d\d)?(z|[-+][\d:]+)?")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_EXAMPLE = "write it as 2024-01-31 14:30"


class Stamps(NamedTuple):
    """Dates, seconds after their midnight (24:00 is 86400), and hours ahead of UTC (NaN where no zone is written)."""

    year: Integers
    month: Integers
    day: Integers
    second: Integers
    zone: Floats

    def instants(self) -> np.ndarray:
        return (seconds_at(self.year, self.month, self.day) + self.second).astype("datetime64[s]")


def seconds_at(year: Integers, month: Integers, day: Integers) -> Integers:
    """From 1970 to the start of each date."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    return months.astype("datetime64[s]").astype(np.int64) + (day - 1) * DAY


def month_number(word: str) -> int | None:
    return _MONTHS.get({"juin": "jun", "juil": "jul"}.get(word[:4], word[:3]))


def parse_stamps(cells: Sequence[str], day_first: bool | None, refuse: Refuse, advice: str = "") -> Stamps:
    """Reads each different date, and each different time of day, once. `advice` is for dates such as 01/02/2024."""
    dates: dict[str, int] = {}
    clocks: dict[str, int] = {}
    halves = {cell: _date_and_clock(cell) for cell in set(cells)}
    firsts = [
        (dates.setdefault(day, row), clocks.setdefault(clock, row))
        for row, (day, clock) in enumerate(map(halves.__getitem__, cells))
    ]
    date_rows, clock_rows = np.array(firsts, dtype=np.int64).reshape(-1, 2).T
    ymd, seconds, zones = np.zeros((len(cells), 3), np.int64), np.zeros(len(cells), np.int64), np.zeros(len(cells))
    fields = {row: _date_fields(text) or refuse(row, _not_a_date(cells[row])) for text, row in dates.items()}
    day_first = _order(fields, cells, refuse, advice) if day_first is None else day_first
    for row, (year, first, second, order) in fields.items():
        month, day = (second, first) if day_first and order != "fixed" else (first, second)
        try:
            date(year, month, day)
        except (ValueError, OverflowError):
            refuse(row, f"there is no date {quote(cells[row])}; {_EXAMPLE}")
        ymd[row] = year, month, day
    for text, row in clocks.items():
        seconds[row], zones[row] = parse_clock(text) or refuse(row, _not_a_date(cells[row]))
    years, months, days = ymd[date_rows].T
    return Stamps(years, months, days, seconds[clock_rows], zones[clock_rows])


def parse_clock(text: str) -> tuple[int, float] | None:
    """Seconds after midnight, and the zone."""
    match = _CLOCK.fullmatch(text or "0")
    if not match:
        return None
    hour, minute, second = int(match[1]), int(match[2] or 0), round(float((match[3] or "0").replace(",", ".")))
    if minute > 59 or second > 60 or hour * HOUR + minute * 60 + second > DAY or (match[4] and hour > 12):
        return None
    if match[4]:
        hour = hour % 12 + 12 * (match[4] == "p")
    zone = float(ABBREVIATIONS.get(match[5], 0)) if match[5] else np.nan
    if match[6]:
        zone = (int(match[7]) + int(match[8] or 0) / 60) * (-1 if match[6] == "-" else 1)
    return hour * HOUR + minute * 60 + second, zone


def _not_a_date(cell: str) -> str:
    return f"{quote(cell)} is not a date and time; {_EXAMPLE}"


def _date_and_clock(cell: str) -> tuple[str, str]:
    text = cell.lower().replace("\u202f", " ").replace("\xa0", " ")[:80]
    text = _UNTIL.sub("", text) if " - " in text else text
    if text[:8].isdigit() and (match := _COMPACT.fullmatch(text)):
        return match[1], f"{match[2]}:{match[3] or '00'}:{match[4] or '00'}{match[5] or ''}"
    if match := _WHERE_CLOCK_BEGINS.search(text):
        return text[: match.start()], text[match.start() :]
    return text, ""


def _date_fields(text: str) -> tuple[int, int, int, str] | None:
    """The year and two more numbers: month and day if the order is "fixed", else as written, "dotted" or "open"."""
    text = re.sub(r"(?<=\d)(st|nd|rd|th|t$)|\bat\b|\bof\b", " ", _WEEKDAY.sub("", text))
    numbers, words = re.findall(r"[0-9]+", text), re.findall(r"[^\W\d_]+", text)
    if len(words) == 1 and len(numbers) == 2 and (month := month_number(words[0])):
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _full_year(year), month, int(day), "fixed"
    if words:
        return None
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if len(numbers) != 3:
        return None
    if len(numbers[0]) == 4:
        return int(numbers[0]), int(numbers[1]), int(numbers[2]), "fixed"
    if len(numbers[2]) not in (2, 4):
        return None
    return _full_year(numbers[2]), int(numbers[0]), int(numbers[1]), "dotted" if "." in text else "open"


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (1900 if year >= 60 else 2000)


def _order(fields: dict[int, tuple[int, int, int, str]], cells: Sequence[str], refuse: Refuse, advice: str) -> bool:
    """Whether the day comes first. One date past the 12th settles it for the column; so do dots, as in 01.02.2024."""
    unsettled = {row: parts[1:] for row, parts in fields.items() if parts[3] != "fixed"}
    for first, second, _ in unsettled.values():
        if max(first, second) > 12:
            return first > 12
    for row, (first, second, order) in unsettled.items():
        if first != second and order == "open":
            refuse(row, f"in {quote(cells[row])} the day may come first or the month; {_EXAMPLE}{advice}")
    return True
