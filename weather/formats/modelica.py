"""The .mos files of the Modelica Buildings and IBPSA libraries: an EPW file, with seconds in place of its dates.

A row is that of the EPW file whose interval ends at its time. The converter adds a row at the start, which repeats
the first, and older ones drop the year's last row for it.
"""

import re

import numpy as np

from sundeck.reading import Table
from sundeck.reading.sheet import Sheet
from sundeck.reading.times import read_times
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats import epw
from sundeck.weather.formats.common import place_name, printable, timed_records
from sundeck.weather.records import Records
from sundeck.weather.years import DAY

_DECLARATION = re.compile(r"\s*(?:double|float)\s+\w+\s*\(\s*(\d+)\s*,\s*(\d+)\s*\)")


def read(sheet: Sheet) -> Records | None:
    if not (declared := _DECLARATION.match(sheet.rows[0])):
        return None
    line, location = next(((n, text) for n, text in sheet.comments.items() if text.startswith("LOCATION")), (0, ""))
    if not line or int(declared[2]) < len(epw.QUANTITIES) + 1:
        problem = "this Modelica table is not weather as the Buildings library has it, with a line #LOCATION"
        raise WeatherError(f"{problem} and 30 columns; use the EPW file that it was made from", sheet.file, 1)
    sheet.delimiter = " " if sheet.delimiter == "\t" else sheet.delimiter
    table = Table(
        sheet, ["time", *epw.QUANTITIES, *[""] * (int(declared[2]) - len(epw.QUANTITIES) - 1)], 1, strict=True
    )
    if len(table) < int(declared[1]):
        problem = f"the file is cut off: it has {len(table):,} of its {int(declared[1]):,} rows; copy or fetch it again"
        raise WeatherError(problem, sheet.file, table.lines[-1])
    times, columns = read_times(table, {"time": "time"}, unit="s"), epw.columns_of(table)
    # The converter adds whole turns, so that the direction can be interpolated.
    direction = columns["wind_direction"]
    columns["wind_direction"] = np.where(np.isclose(direction, np.radians(999)), np.nan, direction % (2 * np.pi))
    if len(table) > 2 and times.second[0] % DAY == 0:
        closes_day = (times.second[-1] + times.interval) % DAY == 0
        times = times.chosen(np.append(np.arange(1, len(table)), [-1] * int(closes_day)).astype(int))
        times.second[-1] += times.interval * closes_day
    cells = [cell.strip() for cell in location.split(",")]
    origin = f"Modelica .mos, {printable(''.join(cells[4:5])) or 'no data set named'}"
    records = timed_records(origin, epw.site_of(sheet, line, cells), table, times, "end", columns)
    records.name, records.site_line, records.table = place_name(cells[1:4]), line, None
    return records
