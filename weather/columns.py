"""The quantities that weather holds, and those that follow from them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sundeck.weather import air
from sundeck.weather.arrays import Floats

if TYPE_CHECKING:
    from sundeck.weather.data import Weather


class Column(NamedTuple):
    """Values outside the limits are missing-value codes or faults, and are never used as numbers."""

    label: str
    low: float
    high: float


COLUMNS = {
    "ghi": Column("global radiation", -50, 2000),
    "dni": Column("beam radiation", -50, 1500),
    "dhi": Column("diffuse radiation", -50, 1500),
    "beam_horizontal": Column("beam radiation on the horizontal", -50, 1500),
    "t_air": Column("air temperature", -90, 65),
    "t_dew": Column("dew point", -95, 45),
    "relative_humidity": Column("relative humidity", 0, 1.1),
    "pressure": Column("air pressure", 31_000, 120_000),
    "wind_speed": Column("wind speed", 0, 90),
    "wind_direction": Column("wind direction", 0, 2 * math.pi + 1e-9),
    "cloud_cover": Column("cloud cover", 0, 1),
    "opaque_cover": Column("opaque cloud cover", 0, 1),
    "infrared": Column("long-wave radiation", 40, 700),
    "snow_cover": Column("snow cover", 0, 1),
}
RADIATION = ("ghi", "dni", "dhi")
LIGHT = (*RADIATION, "beam_horizontal")

# For each attribute of a sample, the recorded columns that it rests on.
NEEDS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("plane", "dni", "dhi"), RADIATION),
    **{name: (name,) for name in ("ghi", "t_air", "t_dew", "relative_humidity")},
    **{name: (name,) for name in ("pressure", "wind_speed", "wind_direction", "cloud_cover")},
    "t_wet_bulb": ("t_air", "t_dew"),
    "humidity_ratio": ("t_dew",),
    "t_sky": (),  # see sky_basis
    "t_mains": (),
    "yearly_t_air": (),
    "snow_cover": (),
    "extraterrestrial": (),
    "zenith": (),
    "azimuth": (),
}


def _cloud_from_radiation(weather: Weather) -> Floats:
    """Through the night it runs from that of dusk to that of dawn."""
    ghi, dhi = weather.column("ghi"), weather.column("dhi")
    bright = np.flatnonzero(weather.record_sun().cos_zenith * (ghi > 0) > 0.17)
    if not len(bright):
        return np.full(len(ghi), 0.5)
    return np.interp(np.arange(len(ghi)), bright, air.cloud_cover(dhi[bright] / ghi[bright]))


def sky_basis(weather: Weather) -> tuple[str, ...]:
    """The best columns that the weather has for the temperature of the sky."""
    if weather.is_complete("infrared"):
        return ("infrared",)
    return "t_air", "t_dew", "opaque_cover" if weather.is_complete("opaque_cover") else "cloud_cover"


def _sky_temperature(weather: Weather) -> Floats:
    columns = [weather.column(name) for name in sky_basis(weather)]
    return air.sky_temperature(columns[0] if len(columns) == 1 else air.sky_infrared(*columns))


# Worked out record by record, so that their means do not depend on the step.
DERIVED: dict[str, Callable[[Weather], Floats]] = {
    "pressure": lambda w: np.full(w.records, air.standard_pressure(w.site.elevation)),
    "cloud_cover": _cloud_from_radiation,
    "snow_cover": lambda w: np.zeros(w.records),
    "humidity_ratio": lambda w: air.humidity_ratio(w.column("t_dew"), w.column("pressure")),
    "t_wet_bulb": lambda w: air.wet_bulb(w.column("t_air"), w.column("t_dew"), w.column("pressure")),
    "t_sky": _sky_temperature,
    "wind_east": lambda w: np.sin(w.column("wind_direction")),
    "wind_north": lambda w: np.cos(w.column("wind_direction")),
}
