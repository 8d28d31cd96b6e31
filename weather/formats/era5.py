"""ERA5 and ERA5-Land for one point, as the Climate Data Store or xarray writes them to CSV.

Times are in UTC, and values in SI units with temperatures in K. Radiation is the energy of the hour that ends at the
stamp. In ERA5-Land's gridded files it is summed from midnight UTC, which shows in that it never falls within a day.
"""

import numpy as np

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.reading.times import Times, read_times
from sundeck.weather.arrays import Floats
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import find_row, timed_records
from sundeck.weather.formats.quantities import find_columns, in_si
from sundeck.weather.formats.site_text import site_in
from sundeck.weather.records import Records
from sundeck.weather.years import DAY, HOUR

_COLUMNS = {
    "t_air": ("t2m, 2t", "K"),
    "t_dew": ("d2m, 2d", "K"),
    "pressure": ("sp", "Pa"),
    "cloud_cover": ("tcc", "fraction"),
    "ghi": ("ssrd", "J/m2"),
    "beam_horizontal": ("fdir", "J/m2"),
    "infrared": ("strd", "J/m2"),
}
COLDEST = 150.0  # K. A file whose air is colder has been converted by someone, in ways that are not known
ROUNDING = 1.0  # W/m2


def read(sheet: Sheet) -> Records | None:
    row = find_row(sheet, _is_header, within=10)
    if row is None:
        return None
    table = Table(sheet, sheet.cells(row), row + 1, header_line=sheet.numbers[row], strict=True)
    named = find_columns(table, {name: headers for name, (headers, _) in _COLUMNS.items()})
    if "t_air" not in named:
        problem = "this ERA5 file has no air temperature; if t2m came in a file of its own, join the two"
        raise WeatherError(problem, sheet.file, table.header_line)
    if not table.unit(named["t_air"]) and (table.numbers(named["t_air"], missing=True) < COLDEST).mean() > 0.5:
        return None
    if any(name in table and len(set(table.texts(name))) > 1 for name in ("latitude", "longitude")):
        raise WeatherError("this ERA5 file has several points; keep the rows of one", sheet.file, table.header_line)
    times = read_times(table, {"time": "valid_time" if "valid_time" in table else "time"}, zone=0.0)
    columns = {name: in_si(table, name, named[name], HOUR, fallback_unit=_COLUMNS[name][1]) for name in named}
    if "u10" in table and "v10" in table:
        east, north = (in_si(table, "wind_speed", header, HOUR) for header in ("u10", "v10"))
        columns |= {"wind_speed": np.hypot(east, north), "wind_direction": np.arctan2(-east, -north) % (2 * np.pi)}
    site = site_in(table)
    if site.get("longitude", 0) > 180:
        site["longitude"] -= 360
    records = timed_records("ERA5", site, table, times, "end", columns)
    sums = [name for name in named if _COLUMNS[name][1] == "J/m2"]
    if sums and all(_is_summed(records.columns[name], times) for name in sums):
        records.columns |= {name: _hourly(records.columns[name], times) for name in sums}
        records.origin = "ERA5-Land; radiation taken as summed from midnight UTC"
    return records


def _is_header(cells: list[str]) -> bool:
    names = {cell.partition(" ")[0] for cell in cells}
    return bool({"valid_time", "time"} & names) and ("ssrd" in names or {"valid_time", "t2m"} <= names)


def _begins_day(times: Times) -> np.ndarray:
    return times.seconds % DAY == HOUR


def _is_summed(values: Floats, times: Times) -> bool:
    falls = np.diff(values, prepend=0.0) < -ROUNDING
    return len(values) >= 24 and bool(np.nanmax(values) > 0) and not falls[~_begins_day(times)].any()


def _hourly(sums: Floats, times: Times) -> Floats:
    """An hour whose forerunner is not in the file is missing."""
    follows = np.diff(times.seconds, prepend=-np.inf) == HOUR
    return np.where(_begins_day(times), sums, np.where(follows, np.diff(sums, prepend=0.0), np.nan))
