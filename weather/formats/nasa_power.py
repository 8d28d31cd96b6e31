"""NASA POWER's hourly CSV. A row holds the means over the hour that begins at its stamp.

The clock is UTC, or by default "LST": the time of the meridian that is the nearest multiple of 15 degrees.
"""

import re
from dataclasses import replace

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.reading.times import read_times, time_columns
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import find_row, timed_records
from sundeck.weather.formats.quantities import find_columns, in_si
from sundeck.weather.formats.site_text import site_in
from sundeck.weather.records import Records
from sundeck.weather.site import nearest_zone
from sundeck.weather.years import HOUR

_NAMES = {
    "ghi": "ALLSKY_SFC_SW_DWN",
    "dni": "ALLSKY_SFC_SW_DNI",
    "dhi": "ALLSKY_SFC_SW_DIFF",
    "infrared": "ALLSKY_SFC_LW_DWN",
    "t_air": "T2M",
    "t_dew": "T2MDEW",
    "relative_humidity": "RH2M",
    "pressure": "PS",
    "wind_speed": "WS10M, WS2M",
    "wind_direction": "WD10M, WD2M",
    "cloud_cover": "CLOUD_AMT",
}
MISSING = -999


def read(sheet: Sheet) -> Records | None:
    known = {name.lower() for names in _NAMES.values() for name in names.split(", ")}
    row = find_row(sheet, lambda cells: "year" in cells and bool({"mo", "doy", "jan"} & set(cells)), within=200)
    head = "\n".join(sheet.rows[: row or 0])
    cells = {cell.lower() for cell in sheet.cells(row or 0)}
    if row is None or not ("-END HEADER-" in head or ({"mo", "dy"} <= cells and known & cells)):
        return None
    table = Table(sheet, sheet.cells(row), row + 1, header_line=sheet.numbers[row], strict=True)
    if "hr" not in table or "t2m" not in table:
        problem = f"this NASA POWER file has no {'air temperature' if 'hr' in table else 'hours'}"
        raise WeatherError(
            f"{problem}; fetch hourly data with T2M and ALLSKY_SFC_SW_DWN", sheet.file, table.header_line
        )
    site = site_in(table)
    if elevation := re.search(r"Elevation.*= *(-?[\d.]+) meters", head):
        site["elevation"] = float(elevation[1])
    zone = 0.0 if re.search(r"\bin UTC\b", head) else nearest_zone(site["longitude"]) if "longitude" in site else None
    times = read_times(table, time_columns(table), zone=zone)
    columns = {
        name: in_si(table, name, header, HOUR, fallback_unit=_unit(head, header), codes=[MISSING])
        for name, header in find_columns(table, _NAMES).items()
    }
    times = replace(times, second=times.second + HOUR / 2)
    records = timed_records("NASA POWER", site, table, times, "middle", columns)
    if "wind_speed" in columns and "WS10M" not in table:
        records.warnings.append("the wind is that at 2 m, which is slower than the usual one at 10 m; fetch WS10M")
    return records


def _unit(head: str, header: str) -> str:
    """From the list of parameters. For radiation, "MJ/hr" is meant for a square metre."""
    found = re.search(rf"^\"?{header}\s.*\(([^()]*)\)[\s,;\"]*$", head, re.MULTILINE)
    return re.sub(r"^MJ/hr$", "MJ/m2", found[1]) if found else ""
