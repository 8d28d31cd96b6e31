"""Warnings about weather that can be read, but looks wrong."""

from dataclasses import replace

import numpy as np

from sundeck.weather.arrays import Flags, Floats
from sundeck.weather.columns import COLUMNS, LIGHT
from sundeck.weather.data import Weather
from sundeck.weather.solar_time import delay
from sundeck.weather.sun import Sun
from sundeck.weather.years import DAY

_CODES = (99.9, 999, 999.9)
_QUARTER = 15  # min
_LATE = 20 * 60  # s; real files keep within 10 minutes of the sun


def doubts_about_units(columns: dict[str, Floats], whole_years: bool) -> dict[tuple[str, ...], str]:
    """Warnings about values as they were read, each under the columns that it concerns."""
    doubts: dict[tuple[str, ...], str] = {}
    known = {name: values[~is_code(values)] for name, values in columns.items()}
    for name in LIGHT:
        if len(known.get(name, ())) and np.percentile(known[name], 99.5) > 1450:
            reached = f"{COLUMNS[name].label} reaches {known[name].max():.0f} W/m2, more than the sun gives"
            doubts.setdefault(LIGHT, f"{reached}; is it in kJ/(h m2), which reads 3.6 times as high?")
    t_air = known.get("t_air", np.zeros(0))
    if len(t_air) and (np.percentile(t_air, 98) > 55 or t_air.mean() > (35 if whole_years else 42)):
        unit = "K" if t_air.min() > 180 else "tenths of a degree" if t_air.max() > 135 else "°F"
        seen = f"the air temperature averages {t_air.mean():.1f} °C and reaches {t_air.max():.1f} °C"
        doubts["t_air", "t_dew"] = f"{seen}; is it in {unit}?"
    return doubts


def is_code(values: Floats) -> Flags:
    """Whether a value stands for a missing one, whatever its unit."""
    return ~((values > -99) & (values < 9000)) | np.isin(values, _CODES)


def doubts_about_sun(weather: Weather) -> list[str]:
    if "ghi" not in weather.columns:
        return ["the file has no solar radiation"]
    ghi, sun = weather.column("ghi"), weather.record_sun()
    above = sun.extraterrestrial.sum()
    doubts = []
    clearness = ghi.sum() / above if above > 20 * len(ghi) else 0.5
    if clearness > 0.9:
        doubts.append(
            f"the radiation is {clearness:.0%} of that above the atmosphere; is it in kJ/(h m2), or the latitude wrong?"
        )
    elif clearness < (0.15 if weather.duration > 60 * DAY else 0.01):
        doubts.append(f"the radiation is only {clearness:.1%} of that above the atmosphere; is it in kW/m2 or MJ/m2?")
    at_night = (ghi > 20) & (sun.share_up == 0)
    if ghi[at_night].sum() > 0.002 * ghi.sum():
        first = weather.describe(weather.radiation_start + at_night.argmax() * weather.interval)
        doubts.append(
            f"there is sun at night in {at_night.sum()} records, the first at {first}; "
            "check the time zone, the latitude and the longitude"
        )
    return doubts + _doubts_about_clock(weather, ghi, sun) + _doubts_about_closure(weather, ghi, sun)


def _doubts_about_clock(weather: Weather, ghi: Floats, sun: Sun) -> list[str]:
    lag = delay(sun.hour_angle, ghi) if ghi.any() else 0.0
    # Over a few days, clouds move the middle of the daylight too.
    allowed = _LATE * (1 + DAY / weather.duration)
    if abs(lag) <= allowed or weather.duration < DAY:
        return []
    seen = f"the radiation comes about {abs(lag) / 60:.0f} min {'after' if lag > 0 else 'before'} the sun"
    longitude = weather.site.longitude
    mirrored = replace(weather, site=replace(weather.site, longitude=-longitude)).record_sun()
    if abs(delay(mirrored.hour_angle, ghi)) < allowed / 2:
        return [
            f"{seen}: the longitude of {longitude:g}° has the wrong sign (east is positive), or the clock is shifted"
        ]
    from_midsummer = np.abs(weather.months - 5.5)
    seasons = [delay(sun.hour_angle[part], ghi[part]) for part in (from_midsummer < 2, from_midsummer > 4)]
    if weather.repeats and abs(seasons[0] - seasons[1]) > 2 * _LATE:
        return [f'{seen}: the clock seems shifted by daylight saving; give time_zone, such as "Europe/Berlin"']
    advice = "check the time zone, and whether a time marks the start or the end of its interval"
    minutes = -_QUARTER * round(lag / 60 / _QUARTER)
    return [f'{seen}: the clock seems shifted; {advice}. The option time_shift = "{minutes} min" corrects it']


def _doubts_about_closure(weather: Weather, ghi: Floats, sun: Sun) -> list[str]:
    parts = (weather.column("dni") * sun.cos_zenith + weather.column("dhi")).sum()
    if abs(parts - ghi.sum()) <= 0.1 * ghi.sum():
        return []
    share = f"{parts / ghi.sum():.0%} of" if ghi.any() else "more than"
    return [f"beam and diffuse add up to {share} the global radiation; are columns swapped, or the beam not normal?"]
