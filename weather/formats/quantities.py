"""The names that people give to columns of weather."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sundeck.reading import Table
from sundeck.reading.errors import quote
from sundeck.reading.table import plain_name
from sundeck.weather.arrays import Floats
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.units import KNOWN_UNITS, plain_unit, to_si

NAMES = {
    "ghi": "ghi, gh, global, global horizontal, global horizontal irradiance, global horizontal radiation, "
    "global radiation, global irradiance, solar radiation, shortwave radiation, G(h), Globalstrahlung",
    "dni": "dni, dn, beam, beam normal, direct normal, direct normal irradiance, direct normal radiation, Gb(n)",
    "dhi": "dhi, df, diff, diffuse, diffuse horizontal, diffuse horizontal irradiance, diffuse horizontal radiation, "
    "diffuse radiation, Gd(h), Diffusstrahlung",
    "beam_horizontal": "beam horizontal, bhi, direct horizontal, Gb(h)",
    "t_air": "t_air, temp_air, air temperature, air temp, tdry, dry bulb, dry bulb temp, dry bulb temperature, "
    "ambient temperature, t_amb, t_ambient, outdoor temperature, temperature, temp, temperature_2m, T2m, "
    "t_mean, t_out, Lufttemperatur, Temperatur, Außentemperatur",
    "t_dew": "t_dew, temp_dew, dew point, dew point temperature, dew_point_2m, Taupunkt",
    "relative_humidity": "relative humidity, rh, rhum, humidity, relative_humidity_2m",
    "pressure": "pressure, pres, air pressure, atmospheric pressure, station pressure, surface pressure, Luftdruck",
    "wind_speed": "wind speed, wspd, wind, wind_speed_10m, WS10m, Windgeschwindigkeit",
    "wind_direction": "wind direction, wdir, wind_direction_10m, WD10m, Windrichtung",
    "cloud_cover": "cloud cover, total sky cover, total cloud cover",
    "infrared": "infrared, ghi_infrared, longwave, IR(h)",
}
SITE_NAMES = {
    "latitude": "latitude, lat",
    "longitude": "longitude, lon, long, lng",
    "utc_offset": "utc offset, time zone, tz",
    "elevation": "elevation, elev, el, site elevation, altitude",
}

_MISSING_CODES = (-9999, -9900, -999.9, -999, -99.9, -99, 9999, 99999, 999999)


class Source(NamedTuple):
    header: str
    unit: str


def find_columns(table: Table, names: Mapping[str, str] = NAMES) -> dict[str, Source]:
    """Each quantity that the table has under a usual name. Its unit may also end the header, as in temp_F."""
    suffixed = {plain_name(stem): Source(header, unit) for header in table.columns for stem, unit in _suffixes(header)}
    found = {}
    for name, usual in names.items():
        for header in usual.split(", "):
            if header in table:
                found[name] = Source(header, "" if header.endswith(")") else table.unit(header))  # G(h) is not in hours
            elif plain_name(header) in suffixed:
                found[name] = suffixed[plain_name(header)]
            else:
                continue
            break
    return found


def _suffixes(header: str) -> list[tuple[str, str]]:
    """The ways in which a header may be a name followed by a unit."""
    cuts = [(header[: cut.start()], header[cut.end() :]) for cut in re.finditer(r"[ _/,]+(in )?", header[:80])]
    worded = [(stem, unit) for stem, unit in cuts if re.search("[a-zA-Z%]", unit)]
    return [(stem, unit) for stem, unit in worded if re.sub("(day|month)$", "", plain_unit(unit)) in KNOWN_UNITS]


def in_si(table: Table, name: str, header: str, unit: str, interval: float) -> Floats:
    """A column of a table in SI, with NaN for the usual missing-value codes."""
    values = table.numbers(header, missing=True)
    values[np.isin(values, _MISSING_CODES)] = np.nan
    # 99.9 is a code too, unless it has company: a warm day in degrees Fahrenheit.
    if name in ("t_air", "t_dew", "wind_speed") and not np.any((values > 95) & (values < 99.9)):
        values[values == 99.9] = np.nan
    try:
        return to_si(name, values, unit, interval)
    except WeatherError as error:
        raise WeatherError(f"column {quote(header)}: {error.message}", table.file, table.header_line) from None
