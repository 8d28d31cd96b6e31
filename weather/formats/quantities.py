"""The names that people give to columns of weather."""

from collections.abc import Mapping, Sequence

import numpy as np

from sundeck.reading import Table, UnitError, read_quantity
from sundeck.reading.errors import quote
from sundeck.weather.arrays import Floats
from sundeck.weather.columns import COLUMNS
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.units import accepted_units, assumed_unit, is_radiation, unit_that_fits

NAMES = {
    "ghi": "ghi, gh, global, global horizontal, global horizontal irradiance, global horizontal radiation, "
    "global radiation, global irradiance, solar radiation, shortwave radiation, G(h), Globalstrahlung",
    "dni": "dni, dn, beam, beam normal, direct normal, direct normal irradiance, direct normal radiation, Gb(n)",
    "dhi": "dhi, df, diff, diffuse, diffuse horizontal, diffuse horizontal irradiance, diffuse horizontal radiation, "
    "diffuse radiation, Gd(h), Diffusstrahlung",
    "beam_horizontal": "beam horizontal, bhi, direct horizontal, Gb(h)",
    "t_air": "t_air, temp_air, air temperature, air temp, tdry, dry bulb, dry bulb temp, dry bulb temperature, "
    "ambient temperature, t_amb, t_ambient, outdoor temperature, outside temperature, t_outdoor, t_outside, "
    "t_ext, Ta, temperature_2m, T2m, Lufttemperatur, Außentemperatur",
    "t_dew": "t_dew, temp_dew, dew point, dew point temperature, dew_point_2m, Taupunkt",
    "relative_humidity": "relative humidity, rh, rhum, humidity, relative_humidity_2m",
    "pressure": "pressure, pres, air pressure, atmospheric pressure, station pressure, surface pressure, Luftdruck",
    "wind_speed": "wind speed, wspd, wind, wind_speed_10m, WS10m, Windgeschwindigkeit",
    "wind_direction": "wind direction, wdir, wind_direction_10m, WD10m, Windrichtung",
    "cloud_cover": "cloud cover, total sky cover, total cloud cover",
    "infrared": "infrared, ghi_infrared, longwave, IR(h)",
}
VAGUE_AIR = ("temperature", "temp", "Temperatur", "t_mean", "t_out")
NAMES["t_air"] += ", " + ", ".join(VAGUE_AIR)  # last, so that a clearer name comes first


def find_columns(table: Table, names: Mapping[str, str] = NAMES) -> dict[str, str]:
    """For each quantity that the table has under a usual name, the first such name."""
    found = {name: [header for header in usual.split(", ") if header in table] for name, usual in names.items()}
    return {name: headers[0] for name, headers in found.items() if headers}


def in_si(
    table: Table,
    name: str,
    header: str,
    interval: float,
    *,
    file_unit: str = "",
    fallback_unit: str = "",
    codes: Sequence[float] = (),
) -> Floats:
    """A column in SI, with NaN for a missing value. `interval` is that of the rows, in s."""
    numbers, cell_units = table.numbers_and_units(header, missing=True)
    # 99.9 is a code too, unless it has company: a warm day in degrees Fahrenheit.
    if name in ("t_air", "t_dew", "wind_speed") and not np.any((numbers > 95) & (numbers < 99.9)):
        codes = [*codes, 99.9]
    if header.endswith(")"):  # G(h) is not in hours
        fallback_unit = fallback_unit or assumed_unit(name)
    elif not (table.unit(header) or cell_units):
        fallback_unit = fallback_unit or unit_that_fits(name, numbers)
    try:
        found = read_quantity(
            table,
            header,
            assumed_unit(name),
            use=COLUMNS[name].label,
            file_unit=file_unit,
            fallback_unit=fallback_unit,
            may_be_summed=is_radiation(name),
            gaps=True,
            codes=codes,
        )
    except UnitError as error:
        written = file_unit or table.unit(header) or table.suffix(header)[1]
        problem = f"{quote(written)} is not a unit of {COLUMNS[name].label}; use {accepted_units(name)}"
        message = f"column {quote(header)}: {problem}" if written and not error.is_clash else error.message
        raise WeatherError(message, error.file, error.line) from None
    return found.values / interval if found.summed else found.values
