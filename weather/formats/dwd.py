"""Test reference years of the Deutscher Wetterdienst, 2010 and 2015.

Stamps end their hour, in Central European Time, and beam and diffuse are on the horizontal. In the files of 2010 the
radiation keeps true solar time, whatever the header says; that is found from the values.
"""

import math
import re

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import DEGREE, HECTO, PERCENT, place_name, scaled
from sundeck.weather.records import Records
from sundeck.weather.years import HOUR

_COLUMNS = {
    "beam_horizontal": ("B", 1.0),
    "dhi": ("D", 1.0),
    "t_air": ("t", 1.0),
    "relative_humidity": ("RF", PERCENT),
    "pressure": ("p", HECTO),
    "wind_direction": ("WR", DEGREE),
    "wind_speed": ("WG", 1.0),
    "cloud_cover": ("N", 1 / 8),
    "infrared": ("A", 1.0),
}
_HEADER = re.compile(r"\W*(RG\W+IS|RW\W+HW)\W+MM\W+DD\W+HH\b", re.I)
_POSITION = re.compile(r"Lage:\s*(\d\d?)\D{1,3}(\d\d?)'N\D+(\d\d?)\D{1,3}(\d\d?)'[OE]")


def read(sheet: Sheet) -> Records | None:
    row = next((row for row, text in enumerate(sheet.rows[:80]) if _HEADER.match(text)), None)
    if row is None:
        return None
    sheet.delimiter = next((mark for mark in "\t;," if mark in sheet.rows[row].strip()), " ")
    first = row + 1 + "".join(sheet.rows[row + 1 : row + 2]).lstrip().startswith("*")
    table = Table(sheet, sheet.cells(row), first, header_line=sheet.numbers[row], strict=True)
    head = "\n".join(text[:200] for text in sheet.rows[:row])
    site = {"utc_offset": 1.0}
    if height := re.search(r"(-?\d{1,4}) Meter \S+ NN", head):
        site["elevation"] = float(height[1])
    if position := _POSITION.search(head):
        north, north_minutes, east, east_minutes = map(int, position.groups())
        site |= {"latitude": north + north_minutes / 60, "longitude": east + east_minutes / 60}
    elif "RW" in table:
        site |= _from_grid(table.numbers("RW")[0], table.numbers("HW")[0])
    if "B" not in table or "D" not in table:
        raise WeatherError("this test reference year lacks its columns B and D", sheet.file, sheet.numbers[row])
    station = re.search(r"Station:\s*(.*?)\s*(WMO|$)", head, re.M)
    columns = scaled(table, _COLUMNS)
    if "cloud_cover" in columns:  # 9 eighths: the sky is hidden, as by fog
        columns["cloud_cover"][columns["cloud_cover"] == 9 / 8] = 1
    return Records(
        name=place_name([station[1]]) if station else "",
        origin=f"DWD test reference year {2015 if 'RW' in table else 2010}",
        site=site,
        lines=table.lines,
        year=None,
        month=table.numbers("MM"),
        day=table.numbers("DD"),
        second=table.numbers("HH") * HOUR,
        stamp="end",
        zone=1.0,
        columns=columns,
        typical=True,
        maybe_solar_time=True,
    )


def _from_grid(easting: float, northing: float) -> dict[str, float]:
    """Latitude and longitude of a point in Germany on the Lambert conformal grid EPSG:3034; nothing for any other."""
    if not (3.6e6 < easting < 4.5e6 and 2.2e6 < northing < 3.3e6):
        return {}
    radius, e = 6378137.0, 0.0818191910428  # GRS 80

    def parallel(latitude: float) -> float:
        return math.cos(latitude) / math.sqrt(1 - (e * math.sin(latitude)) ** 2)

    def isometric(latitude: float) -> float:
        return math.atanh(math.sin(latitude)) - e * math.atanh(e * math.sin(latitude))

    south, north, origin = 35 * DEGREE, 65 * DEGREE, 52 * DEGREE
    cone = math.log(parallel(south) / parallel(north)) / (isometric(north) - isometric(south))
    scale = radius * parallel(south) / cone * math.exp(cone * isometric(south))
    x, y = easting - 4e6, scale * math.exp(-cone * isometric(origin)) - (northing - 2.8e6)
    target = math.log(scale / math.hypot(x, y)) / cone
    latitude = origin
    for _ in range(5):
        latitude = math.asin(math.tanh(target + e * math.atanh(e * math.sin(latitude))))
    return {"latitude": round(latitude / DEGREE, 4), "longitude": round(10 + math.atan2(x, y) / cone / DEGREE, 4)}
