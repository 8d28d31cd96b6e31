"""Whether a file's radiation keeps time with the sun."""

import numpy as np

from sundeck.weather.arrays import TINY, Floats
from sundeck.weather.data import Weather
from sundeck.weather.monthly import record_days
from sundeck.weather.shapes import Curve, Parts, Windows
from sundeck.weather.sun import TURN_RATE, Sun
from sundeck.weather.years import DAY


def delay(hour_angle: Floats, ghi: Floats) -> float:
    """By how many seconds the middle of the daylight comes after noon.

    The root of the radiation leans on dawn and dusk, which afternoon clouds do not move.
    """
    weight = np.sqrt(ghi)
    return float(np.arctan2((weight * np.sin(hour_angle)).sum(), (weight * np.cos(hour_angle)).sum())) / TURN_RATE


def from_solar_time(frame: Weather, light: dict[str, Floats]) -> dict[str, Floats] | None:
    """Radiation on the horizontal moved to standard time, if it fits true solar time better. Days keep their sums."""
    if not light:
        return None
    ghi = np.nan_to_num(sum(light.values()))
    middles = frame.radiation_start + np.arange(0.5, frame.records) * frame.interval
    clock_angle = (middles % DAY - DAY / 2) * TURN_RATE
    sun = frame.record_sun()

    def misfit(hour_angle: Floats) -> float:
        return sum(delay(hour_angle[frame.months == m], ghi[frame.months == m]) ** 2 for m in np.unique(frame.months))

    if misfit(clock_angle) > 0.5 * misfit(sun.hour_angle):
        return None
    ahead = ((sun.hour_angle - clock_angle + np.pi) % (2 * np.pi) - np.pi) / TURN_RATE
    recorded = Sun(frame.site, frame.calendar, middles - ahead, frame.interval)
    windows = Windows(recorded.up[0], recorded.share_up, np.full(frame.records - 1, True))
    # Each new record takes the end of one old record and the beginning of the next.
    whole, cut = np.divmod(ahead / frame.interval, 1)
    old = (np.arange(frame.records) + whole.astype(np.int64)) % frame.records
    following = (old + 1) % frame.records
    end = Parts(windows, lambda values: values[old], cut, 1 - cut)
    beginning = Parts(windows, lambda values: values[following], np.zeros_like(cut), cut)
    day = record_days(frame) - record_days(frame)[0]
    moved = {}
    for name, values in light.items():
        known = np.nan_to_num(values)
        curve = Curve(windows, known * windows.per_width)
        new = curve.over(end)[0] * end.lit_share * (1 - cut) + curve.over(beginning)[0] * beginning.lit_share * cut
        new *= (np.bincount(day, known) / (np.bincount(day, new) + TINY))[day]
        moved[name] = np.where(np.isnan(values[old] + values[following]), np.nan, new)
    return moved
