"""A synthetic hourly year that keeps a climate's monthly means."""

from dataclasses import replace

import numpy as np

from sundeck.weather import air
from sundeck.weather.arrays import TINY, Floats
from sundeck.weather.data import Weather
from sundeck.weather.errors import WeatherError
from sundeck.weather.radiation import beam_and_diffuse
from sundeck.weather.splits import clearness_index, erbs
from sundeck.weather.synthetic import temperatures
from sundeck.weather.synthetic.climates import Climate
from sundeck.weather.synthetic.sunshine import daily_clearness, each_day, hourly_global, month_means
from sundeck.weather.years import MONTH_NAMES

_USUAL_WIND = 3.0  # m/s
_TWILIGHT = 3.0  # W/m2, a monthly mean that may be recorded with the sun below the horizon


def synthetic_year(climate: Climate, seed: int) -> Weather:
    # NumPy promises that this generator, unlike its newer ones, will always give the same numbers.
    random = np.random.RandomState(seed % 2**32)
    site, means = climate.site, climate.means
    frame = Weather(
        name=climate.name,
        site=site,
        origin=f"synthetic year from {climate.data_set} monthly means, seed {seed}",
        columns={"t_air": np.zeros(8760)},
        synthetic=True,
    )
    sun = frame.record_sun()
    above = sun.extraterrestrial.reshape(365, 24)
    clearness = _monthly_clearness(means["ghi"], month_means(above))
    daily = daily_clearness(random, clearness)
    ghi = hourly_global(random, daily, means["ghi"], above, sun.cos_zenith.reshape(365, 24)).ravel()
    dni, dhi = beam_and_diffuse(frame, ghi, ghi * (1 - erbs(clearness_index(ghi, sun.extraterrestrial))))

    ranges, warnings = _daily_ranges(climate, clearness)
    anomaly = temperatures.spells(random, means["t_air"], ranges, daily, month_means(above))
    solar_hours = site.longitude / 15 - site.utc_offset
    sunshine = daily / each_day(clearness)
    wind = temperatures.wind_speed(random, means.get("wind_speed", np.full(12, _USUAL_WIND)))
    drift = temperatures.drift(random)
    t_air = temperatures.air_temperature(
        means["t_air"], ranges, anomaly, sunshine, above.mean(axis=1), drift, solar_hours
    )
    t_dew = temperatures.dew_point(means.get("t_dew", means["t_air"] - ranges / 2), anomaly, t_air)
    if "t_dew" not in means:
        warnings.append("no t_dew is given, so the dew point is taken as the daily minimum temperature")
    if "wind_speed" not in means:
        warnings.append(f"no wind_speed is given, so {_USUAL_WIND:g} m/s is assumed")
    if means["ghi"].mean() < 0.25 * above.mean():
        warnings.append("the radiation is under a quarter of that above the atmosphere; check its unit")
    readings = {"t_air": t_air, "t_dew": t_dew, "relative_humidity": air.relative_humidity(t_air, t_dew)}
    columns = {"ghi": ghi, "dni": dni, "dhi": dhi, "wind_speed": wind, **readings}
    return replace(frame, columns={name: c.ravel() for name, c in columns.items()}, warnings=tuple(warnings))


def _monthly_clearness(ghi: Floats, above: Floats) -> Floats:
    if (impossible := ghi > 0.85 * above + _TWILIGHT).any():
        month = impossible.argmax()
        raise WeatherError(
            f"ghi in {MONTH_NAMES[month]} averages {ghi[month]:.0f} W/m2, but at this latitude the top of the "
            f"atmosphere gets only {above[month]:.0f} W/m2; check its unit, and the sign of the latitude"
        )
    return np.clip(ghi / (above + TINY), 0.1, 0.85)


def _daily_ranges(climate: Climate, clearness: Floats) -> tuple[Floats, list[str]]:
    means = climate.means
    sides = [np.abs(means[name] - means["t_air"]) for name in ("t_max", "t_min") if name in means]
    if sides:
        return 2 * np.mean(sides, axis=0), []
    # Erbs, Klein and Beckman (1983)
    note = "no t_max or t_min is given, so the daily range of temperature is estimated from the radiation"
    return np.maximum(25.8 * clearness - 5.21, 2), [note]
