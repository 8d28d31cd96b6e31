"""EnergyPlus weather. Hour 1 runs from midnight to 01:00, local standard time, and may hold several rows."""

import re
from contextlib import suppress

import numpy as np

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet, commonest
from sundeck.weather.arrays import Floats
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import (
    DEGREE,
    PERCENT,
    TENTH,
    find_row,
    place_name,
    printable,
    scaled,
    site_fields,
    snow_cover,
)
from sundeck.weather.formats.pvgis import irradiance_offset
from sundeck.weather.records import Records
from sundeck.weather.site import Site
from sundeck.weather.years import HOUR

# The fields of a row after its date and its flags, as far as they are used.
QUANTITIES = (
    *("t_air", "t_dew", "relative_humidity", "pressure", "", "", "infrared", "ghi", "dni", "dhi", "", "", "", ""),
    *("wind_direction", "wind_speed", "cloud_cover", "opaque_cover", *[""] * 6, "snow"),
)
ZONE_REACH = 4  # hours, by which a time zone may differ from its longitude
_FACTORS = {"relative_humidity": PERCENT, "wind_direction": DEGREE, "cloud_cover": TENTH, "opaque_cover": TENTH}


def read(sheet: Sheet) -> Records | None:
    top = find_row(sheet, lambda cells: cells[0] == "location" and len(cells) > 6, within=10)
    periods = find_row(sheet, lambda cells: cells[0] == "data periods")
    if periods is None and (top is None or sheet.cells(top + 1)[:1] != ["DESIGN CONDITIONS"]):
        return None
    if periods is None:
        raise WeatherError("this EPW file has no DATA PERIODS line; is it cut off?", sheet.file, sheet.numbers[-1])
    if top is None or len(sheet.cells(top)) < 10:
        problem = "an EPW file begins with a LOCATION line that ends in latitude, longitude, time zone and elevation"
        raise WeatherError(f"{problem}; correct this line", sheet.file, sheet.numbers[top or 0])
    location = sheet.cells(top)
    headers = ["year", "month", "day", "hour", "minute", "", *QUANTITIES, *[""] * 20]
    table = Table(sheet, headers, periods + 1, strict=True)
    records = Records(
        name=place_name(location[1:4]),
        origin=f"EPW, {printable(location[4]) or 'no data set named'}",
        site=site_of(sheet, sheet.numbers[top], location),
        site_line=sheet.numbers[top],
        lines=table.lines,
        year=table.numbers("year"),
        month=table.numbers("month"),
        day=table.numbers("day"),
        second=_interval_ends(table),
        stamp="end",
        columns=columns_of(table),
        last_day=_last_day(sheet.cells(periods)),
    )
    offset = irradiance_offset(sheet, periods)
    if offset is not None or [cell.lower() for cell in location[1:5]] == ["unknown", "-", "unknown", "ecmwf/era"]:
        # PVGIS writes the instants of its csv, in UTC, an hour later, and counts the offset back from there.
        records.origin, records.stamp, records.zone = "EPW from PVGIS", "instant", 0.0
        records.second = records.second - HOUR
        records.radiation_delay = (offset or 0) + HOUR * ((offset or 0) < 0)
    return records


def site_of(sheet: Sheet, line: int, location: list[str]) -> dict[str, float]:
    """From the cells of the LOCATION line. Some writers add cells at its end, and a comma in a name adds one before."""
    names = ("latitude", "longitude", "utc_offset", "elevation")
    choices = [dict(zip(names, location[first : first + 4], strict=True)) for first in range(6, len(location) - 3)]
    for cells in choices:
        with suppress(WeatherError):
            fields = site_fields(sheet, line, cells)
            site = Site(**fields) if len(fields) == len(names) else None
            if site and abs((site.longitude / 15 - site.utc_offset + 12) % 24 - 12) < ZONE_REACH:
                return fields
    return site_fields(sheet, line, choices[0] if choices else {})


def columns_of(table: Table) -> dict[str, Floats]:
    columns = scaled(table, {name: (name, _FACTORS.get(name, 1.0)) for name in QUANTITIES[:-1] if name})
    return columns | snow_cover(table.texts("snow") if "snow" in table else [])


def _interval_ends(table: Table) -> Floats:
    """Writers number the minutes in several ways, so rows are placed by their order in the hour, as EnergyPlus does."""
    hour = table.numbers("hour")
    if (wrong := (hour < 1) | (hour > 24)).any():
        table.refuse("hour", int(wrong.argmax()), "the hours of an EPW file run from 1 to 24; correct the row")
    begins = np.flatnonzero(np.diff(hour, prepend=0))
    sizes = np.diff(begins, append=len(hour))
    per_hour = commonest(sizes.tolist())
    place = np.minimum(np.arange(len(hour)) - begins.repeat(sizes) + 1, per_hour)
    return (hour - 1 + place / per_hour) * HOUR


def _last_day(periods: list[str]) -> tuple[int, int] | None:
    match = re.fullmatch(r"(?:\d{4}/)?\s*(\d\d?)\s*/\s*(\d\d?)(?:\s*/\s*\d{4})?", periods[-1])
    return (int(match[1]), int(match[2])) if match and 1 <= int(match[1]) <= 12 else None
