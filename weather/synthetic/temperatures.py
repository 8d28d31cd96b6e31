"""Hourly temperature, dew point and wind from monthly means. Arrays have a row for each day, from 01:00 to 24:00."""

from __future__ import annotations

import math

import numpy as np

from sundeck.weather.arrays import Floats
from sundeck.weather.synthetic.spells import persistent, typical_days
from sundeck.weather.synthetic.sunshine import each_day, month_means
from sundeck.weather.years import MONTH_DAYS, MONTH_STARTS

_DAY_TO_DAY = 0.69  # correlation of daily mean temperature, in 15 real years
_WIND_HOUR_TO_HOUR = 0.9
# Amplitude and phase of the harmonics of a day's temperature, by Erbs, Klein and Beckman (1983).
_HARMONICS = ((0.4632, 3.805), (0.0984, 0.360), (0.0168, 0.822), (0.0138, 3.513))
_HOURS = np.arange(1, 8761).reshape(365, 24)
_ROUNDS = 12
_WEAK_SUN = 20.0  # W/m2, as in December at 61 degrees north: under less, the cycle fades with the sun
_DRIFT_HOUR_TO_HOUR = 0.98


def _through_months(values: Floats) -> Floats:
    return np.interp(_HOURS, (MONTH_STARTS + MONTH_DAYS / 2) * 24, values, period=8760)


def _through_days(values: Floats) -> Floats:
    return np.interp(_HOURS, np.arange(12, 8760, 24), values, period=8760)


def _keeping_means(values: Floats, means: Floats, limit: Floats | float = math.inf) -> Floats:
    """Adds a curve with no jump between the months, so that each has its mean."""
    for _ in range(2 * _ROUNDS):
        values = np.minimum(values + _through_months(means - month_means(values)), limit)
    return values


def spells(random: np.random.RandomState, means: Floats, ranges: Floats, clearness: Floats, above: Floats) -> Floats:
    """Warm and cold spells, given each day's clearness and each month's radiation above the atmosphere in W/m2."""
    # Erbs gives how a month's mean varies between years, from which the spread of its days follows.
    between_years = np.maximum(1.45 - 0.029 * means + 0.0664 * means.std(ddof=1), 0.4)
    spread = between_years * np.sqrt(MONTH_DAYS * (1 - _DAY_TO_DAY) / (1 + _DAY_TO_DAY) - 1)
    spread = np.minimum(spread, 0.8 * ranges)  # larger spells would by themselves fill the daily range
    # Clear days are the cold ones under a weak sun, and the warm ones under a strong one: a line through 15 real years.
    links = 0.002 * above - 0.61
    months = []
    for own, sun, link in zip(
        typical_days(random, _DAY_TO_DAY), np.split(clearness, MONTH_STARTS[1:]), links, strict=True
    ):
        sun = (sun - sun.mean()) / sun.std()
        own = own - sun * (own * sun).mean()
        months.append(link * sun + math.sqrt(1 - link**2) * own / own.std())
    daily = np.concatenate(months) * each_day(spread)
    hourly = _through_days(daily)
    for _ in range(4):  # joining the days has evened them out
        hourly += _through_days(daily - hourly.mean(axis=1))
    return hourly


def drift(random: np.random.RandomState) -> Floats:
    """Changes from hour to hour that keep no time of day, with a daily range of about 1."""
    hourly = persistent(random, 8760, _DRIFT_HOUR_TO_HOUR).reshape(365, 24)
    hourly = hourly - _through_days(hourly.mean(axis=1))
    by_hour = np.add.reduceat(hourly, MONTH_STARTS) / MONTH_DAYS[:, None]
    hourly = hourly - by_hour.repeat(MONTH_DAYS, axis=0)
    return hourly / np.ptp(hourly, axis=1).mean()


def air_temperature(
    means: Floats, ranges: Floats, anomaly: Floats, sunshine: Floats, above: Floats, drift: Floats, solar_hours: float
) -> Floats:
    """`ranges` are the mean daily ranges. `sunshine` is each day's clearness over its month's, and widens its range.

    `above` is each day's mean radiation above the atmosphere in W/m2. With no sun the air has no daily cycle, and
    its range comes from the `drift`.
    """
    angle = (_HOURS + solar_hours - 1) * (2 * np.pi / 24)
    shape = sum(size * np.cos(n * angle - phase) for n, (size, phase) in enumerate(_HARMONICS, 1))
    lit = _through_days(np.minimum(above / _WEAK_SUN, 1.0))
    cycle = lit * shape * _through_days(0.5 + 0.5 * sunshine) + (1 - lit) * drift
    base = _keeping_means(anomaly, means)
    # The spells add to the range too, so the cycle supplies the rest.
    size = ranges
    for _ in range(_ROUNDS):
        reached = month_means(np.ptp(base + cycle * _through_months(size), axis=1))
        size = np.maximum(size + ranges - reached, 0)
    return _keeping_means(base + cycle * _through_months(size), means)


def dew_point(means: Floats, anomaly: Floats, t_air: Floats) -> Floats:
    """Follows the warm and cold spells, and is never above the air."""
    return _keeping_means(anomaly, means, t_air)


def wind_speed(random: np.random.RandomState, means: Floats) -> Floats:
    """Rayleigh distributed."""
    speed = np.hypot(*(persistent(random, 8760, _WIND_HOUR_TO_HOUR) for _ in range(2))).reshape(365, 24)
    return speed * each_day(means / month_means(speed))[:, None]
