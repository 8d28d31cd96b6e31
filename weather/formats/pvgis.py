"""PVGIS's typical year as csv. Rows are instants in UTC, and radiation was taken a stated time after each."""

import re

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import DEGREE, PERCENT, find_row, scaled, site_fields
from sundeck.weather.records import Records
from sundeck.weather.years import HOUR

_COLUMNS = {
    "ghi": ("G(h)", 1.0),
    "dni": ("Gb(n)", 1.0),
    "dhi": ("Gd(h)", 1.0),
    "t_air": ("T2m", 1.0),
    "relative_humidity": ("RH", PERCENT),
    "infrared": ("IR(h)", 1.0),
    "wind_speed": ("WS10m", 1.0),
    "wind_direction": ("WD10m", DEGREE),
    "pressure": ("SP", 1.0),
}
_NUMBER = r"[^:]*:[\s\",;]*([-+−]?\d+(?:[.,]\d+)?)"


def read(sheet: Sheet) -> Records | None:
    row = find_row(sheet, lambda cells: "t2m" in cells and any(cell.startswith("time") for cell in cells))
    if row is None or not re.search(r"\([hi]\)", sheet.rows[row].lower()):
        return None
    if "(i)" in sheet.rows[row].lower():
        problem = "this PVGIS series has radiation on a tilted plane only; download the typical year (TMY) instead"
        raise WeatherError(problem, sheet.file, sheet.numbers[row])
    stop = len(sheet.rows)
    while stop > row + 1 and not re.match(r'[ "]*[-+]?\d', sheet.rows[stop - 1]):  # the legend
        stop -= 1
    table = Table(sheet, sheet.cells(row), row + 1, stop, strict=True)
    stamps = table.stamps("time")
    head = "\n".join(sheet.rows[:row])
    found = {name: re.search(name + _NUMBER, head, re.I) for name in ("latitude", "longitude", "elevation")}
    return Records(
        name="",
        origin="PVGIS typical year",
        site=site_fields(sheet, sheet.numbers[0], {name: match[1] for name, match in found.items() if match}),
        lines=table.lines,
        year=None,
        month=stamps.month,
        day=stamps.day,
        second=stamps.second,
        stamp="instant",
        zone=0.0,
        radiation_delay=irradiance_offset(sheet, row) or 0.0,
        columns=scaled(table, _COLUMNS),
        typical=True,
    )


def irradiance_offset(sheet: Sheet, stop: int) -> float | None:
    """In s, if a row before `stop` gives it."""
    for row, text in enumerate(sheet.rows[:stop]):
        if match := re.search("irradiance time offset" + _NUMBER, text, re.I):
            hours = site_fields(sheet, sheet.numbers[row], {"offset": match[1]})["offset"]
            if abs(hours) > 1:
                problem = f"the irradiance time offset is {hours:g} h, but must be within an hour; correct it"
                raise WeatherError(problem, sheet.file, sheet.numbers[row])
            return float(round(hours * HOUR))
    return None
