"""Which days a rule of a schedule covers."""

import re

import numpy as np
from numpy.typing import NDArray

from sundeck.engine import Block, InputError, month_and_day

WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
GROUPS = {"weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}


def weekdays(text: str) -> list[int]:
    """Numbers from 1 for Monday, from "mon-fri", "sat, sun" or "weekends". No text is every day."""
    found: list[int] = []
    for item in re.sub(r"\s*(-|–|\bto\b)\s*", "-", text.lower()).replace(",", " ").split() or ["mon-sun"]:
        first, _, last = GROUPS.get(item, item).partition("-")
        start, stop = _weekday(first), _weekday(last or first)
        found += [(start + ahead) % 7 + 1 for ahead in range((stop - start) % 7 + 1)]
    return found


def _weekday(word: str) -> int:
    for number, name in enumerate(WEEK):
        if len(word) >= 2 and name.startswith(word):
            return number
    raise InputError(f'"{word}" is not a day of the week; write days as "mon-fri" or "sat, sun"')


def date_code(text: str) -> int:
    """1001 for "10-01"."""
    month, day, seconds = month_and_day(text)
    if seconds is not None:
        raise InputError(f'"{text}" has a time of day, but a rule covers whole days; write it as "10-01"')
    return 100 * month + day


def covered(block: Block, days: list[int], first: int, last: int) -> NDArray[np.bool_]:
    """Whether each step is on one of the weekdays, and between two date codes that may span New Year."""
    date = 100 * block.month + block.day
    started, unfinished = date >= first, date <= last
    return np.isin(block.weekday, days) & (started & unfinished if first <= last else started | unfinished)
