"""The units of weather whose file gives none."""

import numpy as np

from sundeck.reading.errors import quote
from sundeck.reading.header_units import fits, is_sum, meanings
from sundeck.reading.units import unit
from sundeck.weather.arrays import Floats
from sundeck.weather.columns import COLUMNS
from sundeck.weather.errors import WeatherError

# For each quantity but radiation: the unit that is assumed, and some that are accepted.
_UNITS = {
    "t_air": ("degC", "°C, °F or K"),
    "t_dew": ("degC", "°C, °F or K"),
    "relative_humidity": ("", "% or fraction"),
    "cloud_cover": ("", "%, fraction, tenths or oktas"),
    "pressure": ("Pa", "Pa, hPa, mbar, kPa, bar, inHg or psi"),
    "wind_speed": ("m/s", "m/s, km/h, mph or knots"),
    "wind_direction": ("deg", "deg or rad"),
}
_RADIATION = ("W/m2", "W/m2, kJ/(h m2), Btu/(h ft2), or for each row's energy Wh/m2, kJ/m2 or J/cm2")


def assumed_unit(name: str) -> str:
    return _UNITS.get(name, _RADIATION)[0]


def is_radiation(name: str) -> bool:
    return name not in _UNITS


def accepted_units(name: str) -> str:
    return _UNITS.get(name, _RADIATION)[1]


def to_si(name: str, values: Floats, text: str, interval: float) -> Floats:
    """For numbers that are in no table. An energy is that of `interval` seconds."""
    needed = unit(assumed_unit(name))
    found = next((one for one in meanings(text) if fits(one, needed.dimension, is_radiation(name))), None)
    if text and not found:
        raise WeatherError(f"{quote(text)} is not a unit of {COLUMNS[name].label}; use {accepted_units(name)}")
    found = found.read_as(needed.dimension) if text and found else needed
    return found.to_si(values) / (interval if is_sum(found, needed.dimension) else 1.0)


def unit_that_fits(name: str, values: Floats) -> str:
    """For a quantity that has no one usual unit; else ""."""
    known = values[(values > -99) & (values < (2e5 if name == "pressure" else 999))]
    if not len(known) or name not in ("pressure", "relative_humidity", "cloud_cover"):
        return ""
    middle, top = np.percentile(known, (50, 95))
    if name == "pressure":
        return "Pa" if middle > 2000 else "hPa" if middle > 200 else "kPa"
    if name == "relative_humidity":
        return "%" if middle > 1.1 else ""
    return "%" if top > 10 else "tenths" if top > 9 else "oktas" if top > 1 else ""
