"""TMY3. Radiation is the energy of the hour that ends at the stamp, on local standard time."""

import numpy as np

from sundeck.reading import Table
from sundeck.reading.dates import Stamps
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import name_and_unit, plain_name
from sundeck.weather.arrays import Integers
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import DEGREE, HECTO, PERCENT, TENTH, find_row, place_name, scaled, site_fields
from sundeck.weather.records import Records
from sundeck.weather.years import DAY

_COLUMNS = {
    "ghi": ("GHI", 1.0),
    "dni": ("DNI", 1.0),
    "dhi": ("DHI", 1.0),
    "t_air": ("Dry-bulb", 1.0),
    "t_dew": ("Dew-point", 1.0),
    "relative_humidity": ("RHum", PERCENT),
    "pressure": ("Pressure", HECTO),
    "wind_direction": ("Wdir", DEGREE),
    "wind_speed": ("Wspd", 1.0),
    "cloud_cover": ("TotCld", TENTH),
    "opaque_cover": ("OpqCld", TENTH),
}


def read(sheet: Sheet) -> Records | None:
    row = find_row(sheet, lambda cells: "dry-bulb (c)" in cells and any(cell.startswith("date") for cell in cells))
    if row is None:
        return None
    top = next((above for above in reversed(range(row)) if len(sheet.cells(above)) >= 7), 0)
    station = sheet.cells(top) if row else []
    if len(station) < 7:
        problem = "a TMY3 file begins with station, name, state, time zone, latitude, longitude and elevation"
        raise WeatherError(f"{problem}; correct this line", sheet.file, sheet.numbers[top])
    # A name may hold a comma that has lost its quotes.
    numbers = station[3:7] if station[3].strip("+-.,0123456789") == "" else station[-4:]
    used = {plain_name(header) for header in ("Date", "Time", *(header for header, _ in _COLUMNS.values()))}
    headers = [cell if plain_name(name_and_unit(cell)[0]) in used else "" for cell in sheet.cells(row)]
    table = Table(sheet, headers + [""] * 4, row + 1, strict=True)  # some writers add columns with no header
    stamps = table.stamps("Date", clock="Time")
    fields = dict(zip(("utc_offset", "latitude", "longitude", "elevation"), numbers, strict=True))
    return Records(
        name=place_name(station[1:3]),
        origin=f"TMY3, station {place_name(station[:1])}",
        site=site_fields(sheet, sheet.numbers[top], fields),
        site_line=sheet.numbers[top],
        lines=table.lines,
        year=None,
        month=stamps.month,
        day=stamps.day,
        second=_midnight_as_end(stamps),
        stamp="end",
        columns=scaled(table, _COLUMNS),
        typical=True,
    )


def _midnight_as_end(stamps: Stamps) -> Integers:
    """A spreadsheet turns 24:00 into 0:00, and may leave it under the date of the day that it ends."""
    same_day = np.concatenate([[False], np.diff(stamps.day) == 0])
    return np.where((stamps.second == 0) & same_day, DAY, stamps.second)
