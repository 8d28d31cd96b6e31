"""Average-day weather: every day of a month is that month's mean day."""

import math
from dataclasses import replace

import numpy as np

from sundeck.weather import air
from sundeck.weather.arrays import TINY, Floats
from sundeck.weather.data import Weather
from sundeck.weather.monthly import by_month, record_days
from sundeck.weather.radiation import beam_and_diffuse
from sundeck.weather.sun import Sun
from sundeck.weather.years import DAY, HOUR

_WARMEST_HOUR = 15


def average_days(weather: Weather) -> Weather:
    """Keeps the monthly means. Temperature is a cosine that reaches the mean daily maximum at 15:00."""
    warnings = weather.require(["plane", "t_air"])
    first_day, last_day = (int(day) for day in record_days(weather)[[0, -1]])
    days = round(weather.duration / DAY) if weather.repeats else last_day - first_day + 1
    start = float(first_day * DAY)
    frame = replace(
        weather,
        origin=f"one average day a month, of {weather.origin}",
        columns={"t_air": np.zeros(24 * days)},
        interval=float(HOUR),
        start=start,
        radiation_start=start,
        reading_start=start + HOUR,
        calendar=replace(weather.calendar, average_days=True),
        synthetic=True,
        warnings=(*weather.warnings, *warnings),
        gaps=(),
    )
    monthly = weather.monthly()
    month = np.searchsorted(monthly.month, frame.months + 1).clip(max=len(monthly.month) - 1)
    global_shape, diffuse_shape = _daily_shapes(frame.record_sun())
    ghi = monthly.ghi[month] * global_shape
    dni, dhi = beam_and_diffuse(frame, ghi, np.maximum(ghi - monthly.dhi[month] * diffuse_shape, 0))
    cosine = np.cos((np.arange(1, 24 * days + 1) % 24 - _WARMEST_HOUR) * (2 * math.pi / 24))
    t_air = monthly.t_air[month] + (monthly.t_max - monthly.t_air)[month] * cosine
    columns = {"ghi": ghi, "dni": dni, "dhi": dhi, "t_air": t_air}
    for name in ("t_dew", "pressure", "wind_speed", "cloud_cover", "opaque_cover", "infrared"):
        if weather.is_complete(name):
            columns[name] = by_month(weather.months, weather.column(name))[month]
    if "t_dew" in columns:
        columns["t_dew"] = np.minimum(columns["t_dew"], t_air)
        columns["relative_humidity"] = air.relative_humidity(t_air, columns["t_dew"])
    return replace(frame, columns=columns)


def _daily_shapes(sun: Sun) -> tuple[Floats, Floats]:
    """Each hour over its day's mean: global by Collares-Pereira and Rabl (1979), diffuse by Liu and Jordan (1960)."""
    season = np.sin(sun.sunset - math.pi / 3)
    lean = np.maximum(0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(sun.hour_angle), 0.1)
    hours = np.stack([sun.extraterrestrial * lean, sun.extraterrestrial]).reshape(2, -1, 24)
    shapes = (hours / (hours.mean(axis=2, keepdims=True) + TINY)).reshape(2, -1)
    return shapes[0], shapes[1]
