"""Totals and means of weather for people to read, as plain data."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from sundeck.weather.data import Weather
from sundeck.weather.years import HOUR


def overview(weather: Weather, tilt: float | None = None, azimuth: float | None = None) -> dict[str, Any]:
    """Figures over all of the weather, and under "monthly" for each of its "months". What it lacks is None.

    With a tilt, there is a plane under an isotropic sky. Angles are given in radians and shown in degrees.
    """
    sample = weather.sample(weather.start, weather.interval, weather.records)
    starts = np.flatnonzero(np.diff(weather.months, prepend=-1))
    light = {name: getattr(sample, name) for name in ("ghi", "dni", "dhi") if name in weather.columns}
    facing = {}
    if tilt is not None:
        azimuth = weather.site.toward_equator if azimuth is None else azimuth
        light["plane"] = sample.plane(tilt, azimuth).total
        facing = {"tilt": round(math.degrees(tilt), 9), "azimuth": round(math.degrees(azimuth), 9)}

    def figures(edges: np.ndarray) -> dict[str, np.ndarray]:
        counts, t_air = np.diff(edges, append=weather.records), weather.column("t_air")
        found = {f"{n}_kwh_m2": np.add.reduceat(v, edges) * weather.interval / HOUR / 1000 for n, v in light.items()}
        found["mean_temperature"] = np.add.reduceat(sample.t_air, edges) / counts
        found["min_temperature"] = np.minimum.reduceat(t_air, edges)
        found["max_temperature"] = np.maximum.reduceat(t_air, edges)
        if weather.is_complete("wind_speed"):
            found["mean_wind_speed"] = np.add.reduceat(sample.wind_speed, edges) / counts
        return found

    dates = [weather.describe(weather.start + (start + 0.5) * weather.interval) for start in starts]
    return {
        "name": weather.name,
        "origin": weather.origin,
        "synthetic": weather.synthetic,
        **asdict(weather.site),
        "period": weather.period,
        "interval_s": weather.interval,
        "hours": weather.duration / HOUR,
        "table": weather.table and weather.table.to_dict(),
        **facing,
        "ghi_kwh_m2": None,
        **{key: float(values[0]) for key, values in figures(starts[:1]).items()},
        "months": [" ".join(date.split()[1:-1]) for date in dates],
        "monthly": {key: values.tolist() for key, values in figures(starts).items()},
    }
