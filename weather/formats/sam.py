"""SAM's csv, which the NSRDB uses too: the site's field names, their values, and then a table.

With a column of minutes, each row is an instant. Without one, it is the hour that begins at the stamp.
"""

import numpy as np

from sundeck.reading import Table
from sundeck.reading.headers import are_units
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import name_and_unit, plain_name
from sundeck.weather.formats.common import find_row, place_name, printable, site_fields
from sundeck.weather.formats.quantities import find_columns, in_si
from sundeck.weather.formats.site_text import SITE_NAMES
from sundeck.weather.records import Records
from sundeck.weather.years import DAY, HOUR

_SITE = {name: [plain_name(word) for word in usual.split(", ")] for name, usual in SITE_NAMES.items()}


def read(sheet: Sheet) -> Records | None:
    row = find_row(sheet, lambda cells: {"month", "day"} <= set(cells) and bool({"hour", "hr"} & set(cells)), within=12)
    if row is None or row < 2:
        return None
    top = find_row(
        sheet, lambda cells: all(set(_SITE[name]) & set(cells) for name in ("latitude", "longitude")), row - 1
    )
    if top is None:
        return None
    about = dict(zip((plain_name(name_and_unit(c)[0]) for c in sheet.cells(top)), sheet.cells(top + 1), strict=False))
    written = {plain_name(name): unit for name, unit in map(name_and_unit, sheet.cells(top))}
    fields = {f"{name} [{written[key]}]": about[key] for name, keys in _SITE.items() for key in keys if key in about}
    site, zone = site_fields(sheet, sheet.numbers[top + 1], fields), None
    if "localtimezone" in about:  # the NSRDB may be asked for its rows in UTC
        zone = site.get("utc_offset")
        site |= site_fields(sheet, sheet.numbers[top + 1], {"utc_offset": about["localtimezone"]})
    units = sheet.cells(row + 1) if are_units(sheet.cells(row + 1)) else []
    table = Table(
        sheet, sheet.cells(row), row + 1 + bool(units), units=units, header_line=sheet.numbers[row], strict=True
    )
    hour = table.numbers("hour" if "hour" in table else "hr")
    minute = next((table.numbers(name) for name in ("minute", "min") if name in table), None)
    second = hour * HOUR + (0 if minute is None else minute * 60)
    interval = float(np.median(np.diff(second) % DAY) or HOUR) if len(second) > 1 else HOUR
    for name in ("year", "month", "day", "hour", "hr", "minute"):
        if name in table:
            table.note_use(name, "time", "")
    source = printable(about.get("source", ""))
    # The NSRDB's older typical years are hourly means, though they have a column of minutes.
    instants = minute is not None and (minute.any() or source.upper() not in ("TMY2", "TMY3"))
    return Records(
        name=place_name([about.get(key, "") for key in ("city", "state")]),
        origin=printable(f"SAM csv, {source} {about.get('version', '')}").rstrip(","),
        site=site,
        site_line=sheet.numbers[top + 1],
        lines=table.lines,
        year=table.numbers("year") if "year" in table else None,
        month=table.numbers("month"),
        day=table.numbers("day"),
        second=second,
        stamp="instant" if instants else "end" if hour.max() == 24 else "start",
        zone=zone,
        columns={
            name: in_si(table, name, header, interval, fallback_unit=about.get(plain_name(f"{header} units"), ""))
            for name, header in find_columns(table).items()
        },
        table=table,
        typical="TMY" in source.upper(),
    )
