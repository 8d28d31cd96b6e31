"""What the readers of the formats share."""

import math
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from sundeck.reading import Table
from sundeck.reading.errors import quote
from sundeck.reading.numbers import parse_number
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import name_and_unit
from sundeck.reading.times import Times
from sundeck.weather.arrays import Floats
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.site_text import SITE_NAMES, read_site_value
from sundeck.weather.records import Records, Stamp
from sundeck.weather.years import DAY, MONTH_STARTS

DEGREE = math.pi / 180
PERCENT = 0.01
TENTH = 0.1
HECTO = 100.0


def find_row(sheet: Sheet, test: Callable[[list[str]], bool], within: int = 60) -> int | None:
    """The first row whose cells, in lower case, pass a test."""
    for row in range(min(within, len(sheet.rows))):
        cells = [cell.lower() for cell in sheet.cells(row)]
        if cells and test(cells):
            return row
    return None


def site_fields(sheet: Sheet, line: int, cells: Mapping[str, str]) -> dict[str, float]:
    """Numbers from a line of the header, by their names with any unit. Those left empty may be given as options."""
    fields = {}
    for header, cell in cells.items():
        name, unit = name_and_unit(header)
        value = read_site_value(name, cell, unit) if name in SITE_NAMES else None
        try:
            value = parse_number(cell, "," if "," in cell else ".") if value is None else value
        except ValueError:
            problem = f"the {name} in the header is {quote(cell)}, but must be a number"
            raise WeatherError(problem, sheet.file, line) from None
        if not math.isnan(value):
            fields[name] = value
    return fields


def timed_records(
    origin: str, site: dict[str, float], table: Table, times: Times, stamp: Stamp, columns: Mapping[str, Floats]
) -> Records:
    """The rows of a table that may stop after any row. `columns` are in the table's order."""
    month, day, second = times.month, times.day, times.second
    if times.is_elapsed:
        if not 0 <= second[0] <= 366 * DAY:
            table.refuse(times.header, 0, "a bare number counts from 1 January, but this is over a year; write dates")
        days, second = second // DAY % 365, second % DAY
        month = np.searchsorted(MONTH_STARTS, days, "right")
        day = days - MONTH_STARTS[month - 1] + 1
    ordered = {name: values[times.rows] for name, values in columns.items()}
    lines = table.lines[times.rows]
    return Records(
        "",
        origin,
        site,
        lines,
        times.year,
        month,
        day,
        second,
        stamp,
        ordered,
        zone=times.zone,
        whole_days=False,
        table=table,
    )


def scaled(table: Table, columns: Mapping[str, tuple[str, float]]) -> dict[str, Floats]:
    """Those columns that the table has, each by its header and the factor to SI."""
    return {
        name: table.numbers(header, missing=True) * factor
        for name, (header, factor) in columns.items()
        if header in table
    }


def snow_cover(depths: Sequence[str]) -> dict[str, Floats]:
    """1 where snow lies, if it ever does. A depth of 999 is missing, and like anything unreadable counts as none."""
    lying = {text for text in set(depths) if re.fullmatch(r" *\d+\.?\d* *", text) and 0 < float(text) < 999}
    return {"snow_cover": np.array([text in lying for text in depths], float)} if lying else {}


def place_name(parts: Sequence[str]) -> str:
    """A place from the parts of its name that say something."""
    known = [" ".join(part.split()) for part in parts if part.strip(" -?").lower() not in ("", "unknown", "n/a")]
    name = ", ".join(part.title() if part.isupper() and len(part) > 3 else part for part in known).replace("_", " ")
    return printable(name)


def printable(text: str) -> str:
    return "".join(filter(str.isprintable, text.strip()))[:80]
