"""Open-Meteo's CSV: a block with the site, and then a table.

Radiation is the mean over the interval that ends at the stamp, unless its name ends in "_instant". One offset from
UTC holds for the whole file. It is that of summer time if the file was fetched in summer.
"""

from dataclasses import replace

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.reading.times import read_times
from sundeck.reading.zones import standard_offset, zone_in
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import find_row, site_fields, timed_records
from sundeck.weather.formats.quantities import find_columns, in_si
from sundeck.weather.records import Records
from sundeck.weather.years import HOUR

_LIGHT = {
    "ghi": "shortwave_radiation",
    "beam_horizontal": "direct_radiation",
    "dhi": "diffuse_radiation",
    "dni": "direct_normal_irradiance",
}
_READINGS = {
    "t_air": "temperature_2m",
    "t_dew": "dew_point_2m",
    "relative_humidity": "relative_humidity_2m",
    "pressure": "surface_pressure",
    "wind_speed": "wind_speed_10m",
    "wind_direction": "wind_direction_10m",
    "cloud_cover": "cloud_cover",
}


def read(sheet: Sheet) -> Records | None:
    top = find_row(sheet, lambda cells: {"latitude", "longitude", "utc_offset_seconds"} <= set(cells), within=3)
    if top is None:
        return None
    about = dict(zip(map(str.lower, sheet.cells(top)), sheet.cells(top + 1), strict=False))
    if "time" not in "".join(sheet.cells(top + 2)[:2]):
        raise WeatherError("this Open-Meteo file has several places or no table; fetch one place", sheet.file)
    table = _table(sheet, top + 2)
    site = site_fields(
        sheet, sheet.numbers[top + 1], {name: about.get(name, "") for name in ("latitude", "longitude", "elevation")}
    )
    offset = (
        site_fields(sheet, sheet.numbers[top + 1], {"offset": about.get("utc_offset_seconds", "")}).get("offset", 0.0)
        / HOUR
    )
    times = read_times(table, {"time": "time"}, zone=offset)
    if "/" in about.get("timezone", "") and (place := zone_in(about["timezone"])) is not None:
        site["utc_offset"] = standard_offset(place, int(times.seconds[0]))

    light = find_columns(table, _LIGHT)
    instants = find_columns(table, {name: f"{header}_instant" for name, header in _LIGHT.items()})
    are_instants = "ghi" not in light and len(instants) > len(light)
    named = find_columns(table, _READINGS) | (instants if are_instants else light)
    columns = {name: in_si(table, name, header, times.interval) for name, header in named.items()}
    records = timed_records("Open-Meteo", site, table, times, "instant" if are_instants else "end", columns)
    return replace(records, site_line=sheet.numbers[top + 1])


def _table(sheet: Sheet, first: int) -> Table:
    """The first of the file's blocks that has the air's temperature, apart from that of the present moment."""
    starts = [row for row in range(first, len(sheet.rows)) if not sheet.rows[row].lstrip('" ')[:1].isdigit()]
    for start, stop in zip(starts, [*starts[1:], len(sheet.rows)], strict=False):
        table = Table(sheet, sheet.cells(start), start + 1, stop)
        if len(table) > 1 and _READINGS["t_air"] in table:
            return table
    advice = "fetch hourly data with temperature_2m and shortwave_radiation"
    raise WeatherError(
        f"this Open-Meteo file has no hourly air temperature; {advice}", sheet.file, sheet.numbers[first]
    )
