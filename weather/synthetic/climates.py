"""A climate: a site and its twelve monthly means."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from sundeck.reading.errors import quote
from sundeck.reading.header_units import plain_unit
from sundeck.weather.arrays import Floats
from sundeck.weather.columns import COLUMNS
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.units import to_si
from sundeck.weather.options import MEANS
from sundeck.weather.site import Site, nearest_zone
from sundeck.weather.years import DAY, MONTH_DAYS, MONTH_NAMES

_KIND = {"t_max": "t_air", "t_min": "t_air"}
_LIMITS = {"ghi": (0, 999), "t_air": (-90, 45)}  # of a month's mean, where narrower than those of a record


@dataclass(frozen=True)
class Climate:
    """`means` are in SI; radiation is in W/m2 over day and night."""

    name: str
    data_set: str
    site: Site
    means: Mapping[str, Floats]


def slug(name: str) -> str:
    return re.sub(r"[\s_-]+", "-", name.strip().lower())


@cache
def built_in_climates() -> dict[str, Climate]:
    tables = tomllib.loads(Path(__file__).with_name("climates.toml").read_text(encoding="utf-8"))
    return {
        key: Climate(table["name"], table["data_set"], Site(**table["site"]), _means(table, {"ghi": "MJ/(m2 day)"}))
        for key, table in tables.items()
    }


def own_climate(site: dict[str, float], given: Mapping[str, Any]) -> Climate:
    """From checked options: lists of twelve means, and their `units`."""
    if lacking := [name for name in ("latitude", "ghi", "t_air") if name not in {**site, **given}]:
        raise WeatherError(f"weather from monthly means needs {' and '.join(lacking)}")
    # With no longitude, the site lies in the middle of its time zone.
    longitude = site.get("longitude", (15 * site.get("utc_offset", 0) + 180) % 360 - 180)
    place = Site(**{"longitude": longitude, "utc_offset": nearest_zone(longitude), **site})
    means = _means(given, given.get("units", {}))
    for low, high in (("t_min", "t_air"), ("t_air", "t_max"), ("t_dew", "t_air")):
        if low in means and high in means and (wrong := means[low] > means[high]).any():
            raise WeatherError(f"in {MONTH_NAMES[wrong.argmax()]} {low} is above {high}; are they swapped?")
    return Climate(given.get("name", "Own climate"), "the given", place, means)


def _means(table: Mapping[str, Any], units: Mapping[str, str]) -> dict[str, Floats]:
    means = {}
    for name in MEANS:
        if name not in table:
            continue
        kind, values = _KIND.get(name, name), np.array(table[name], dtype=float)
        unit = units.get(name, units.get("t_air", "") if name.startswith("t_") else "")
        means[name] = _radiation(values, unit) if name == "ghi" else to_si(kind, values, unit, DAY)
        low, high = _LIMITS.get(name, (COLUMNS[kind].low, COLUMNS[kind].high))
        if (wrong := (means[name] < low) | (means[name] > high)).any():
            month = wrong.argmax()
            raise WeatherError(
                f"{name} in {MONTH_NAMES[month]} is {values[month]:g} {unit}".rstrip()
                + ", which no climate has; check it, and its unit in the option units"
            )
    return means


def _radiation(values: Floats, unit: str) -> Floats:
    energy, period = re.fullmatch(r"(.*?)(day|d|month|)", plain_unit(unit)).groups()  # type: ignore[union-attr]
    if not period and energy != "wm2":
        raise WeatherError(
            f"monthly radiation needs a unit with its period{f', which {quote(unit)} lacks' * bool(unit)}; give "
            'units = { ghi = "MJ/(m2 day)" }, or "kWh/(m2 day)", "kWh/(m2 month)" or "W/m2"'
        )
    return to_si("ghi", values / (MONTH_DAYS if period == "month" else 1), energy, DAY)
