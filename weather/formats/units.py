"""The units in which people give weather."""

import math
import re

import numpy as np

from sundeck.reading.errors import quote
from sundeck.weather.air import KELVIN
from sundeck.weather.arrays import Floats
from sundeck.weather.columns import COLUMNS
from sundeck.weather.errors import WeatherError

_BTU, _SQUARE_FOOT = 1055.05585262, 0.09290304
_POWER = {"wm2": 1, "kwm2": 1e3, "kjhm2": 1 / 3.6, "mjhm2": 1e3 / 3.6, "btuhft2": _BTU / 3600 / _SQUARE_FOOT}
_POWER |= {"kjm2h": _POWER["kjhm2"], "mjm2h": _POWER["mjhm2"], "btuft2h": _POWER["btuhft2"]}
# Energy in each row's interval, in J/m2.
_ENERGY = {"whm2": 3600, "kwhm2": 3.6e6, "jm2": 1, "kjm2": 1e3, "mjm2": 1e6, "jcm2": 1e4, "btuft2": _BTU / _SQUARE_FOOT}
_TEMPERATURE: dict[str, tuple[float, float]] = {
    "c": (1, 0),
    "celsius": (1, 0),
    "f": (1 / 1.8, -32),
    "fahrenheit": (1 / 1.8, -32),
}
_TEMPERATURE |= {"k": (1, -KELVIN), "kelvin": (1, -KELVIN), "0.1c": (0.1, 0)}
_SHARE = {
    "%": 0.01,
    "percent": 0.01,
    "pct": 0.01,
    "fraction": 1,
    "1": 1,
    "01": 1,
    "tenths": 0.1,
    "oktas": 1 / 8,
    "octas": 1 / 8,
}
_FACTORS: dict[str, dict[str, float]] = {
    "relative_humidity": _SHARE,
    "cloud_cover": _SHARE,
    "pressure": {
        "pa": 1,
        "hpa": 100,
        "mbar": 100,
        "mb": 100,
        "kpa": 1e3,
        "bar": 1e5,
        "inhg": 3386.389,
        "psi": 6894.757,
    },
    "wind_speed": {"ms": 1, "kmh": 1 / 3.6, "mph": 0.44704, "kn": 1852 / 3600, "knots": 1852 / 3600, "fts": 0.3048},
    "wind_direction": {"": math.pi / 180, "rad": 1},
}
_EXAMPLES = {
    "t_air": "°C, °F or K",
    "t_dew": "°C, °F or K",
    "relative_humidity": "% or fraction",
    "cloud_cover": "%, fraction, tenths or oktas",
    "pressure": "Pa, hPa, mbar, kPa, bar, inHg or psi",
    "wind_speed": "m/s, km/h, mph or knots",
    "wind_direction": "deg or rad",
}
KNOWN_UNITS = {*_POWER, *_ENERGY, *_TEMPERATURE, *(unit for units in _FACTORS.values() for unit in units), "m"}


def to_si(name: str, values: Floats, unit: str, interval: float) -> Floats:
    """With no unit: W/m2, °C, m/s and degrees, and for the rest the one unit that fits the values."""
    key = plain_unit(unit)
    if name in ("t_air", "t_dew"):
        if not unit or key in _TEMPERATURE:
            factor, offset = _TEMPERATURE[key or "c"]
            return (values + offset) * factor
    else:
        factors = _FACTORS.get(name) or _POWER | {energy: size / interval for energy, size in _ENERGY.items()}
        if key in factors:
            return values * factors[key]
        if not unit:
            return values * _unit_that_fits(name, values)
    examples = _EXAMPLES.get(name, "W/m2, kJ/(h m2), Btu/(h ft2), or for each row's energy Wh/m2, kJ/m2 or J/cm2")
    raise WeatherError(f"{quote(unit)} is not a unit of {COLUMNS[name].label}; use {examples}")


def plain_unit(unit: str) -> str:
    text = unit.lower().replace("²", "2").replace("℃", "c").replace("℉", "f").replace("hr", "h").replace("sqm", "m2")
    text = re.sub(r"(?<=[a-z])(\^?-1|⁻¹)|deg(rees?)?|per(?!cent)|(?<!\d)\.", "", text)
    return re.sub(r"[^a-z0-9%.]", "", text)


def _unit_that_fits(name: str, values: Floats) -> float:
    known = values[~np.isnan(values)]
    if not len(known):
        return 1.0
    middle, top = np.percentile(known, (50, 95))
    if name == "pressure":
        return 1.0 if middle > 2000 else 100.0 if middle > 200 else 1000.0
    if name == "relative_humidity":
        return 0.01 if middle > 1.1 else 1.0
    if name == "cloud_cover":
        return 0.01 if top > 10 else 0.1 if top > 9 else 1 / 8 if top > 1 else 1.0
    return 1.0
