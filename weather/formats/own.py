"""A user's own table, with named columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sundeck.reading import Table
from sundeck.reading.errors import quote
from sundeck.reading.headers import HEAD_ROWS, find_table
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import name_and_unit, plain_name
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.own_times import TIME_NAMES, likely_stamp, read_times
from sundeck.weather.formats.quantities import NAMES, SITE_NAMES, Source, find_columns, in_si
from sundeck.weather.records import Records, Stamp
from sundeck.weather.years import DAY, HOUR

# What follows the name of a site's field: any unit in brackets, and then a value such as 52.1, 33°52'S or UTC+5:30.
_SITE_VALUE = (
    r"(?: ?[\[(][^\])]*[\])])?[ \t:=,;\"]+(?:UTC|GMT)?(?P<sign>[-+]?)(?P<whole>\d+(?:[.,]\d+)?)"
    r"(?:(?::|° ?(?=[\d.]+['′]))(?P<minutes>\d\d?(?:\.\d+)?)['′]?(?:[ :]?(?P<seconds>\d\d?(?:\.\d+)?)[\"″])?)?"
    r"°? ?(?P<side>[SW]\b)?"
)


@dataclass(frozen=True)
class Layout:
    """What a user may say about a table. `columns` and `units` are keyed by quantity."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    stamp: Stamp | None = None
    day_first: bool | None = None
    decimal: str | None = None


def own_table(sheet: Sheet, layout: Layout) -> Table:
    usual = [name for names in (*NAMES.values(), *TIME_NAMES.values()) for name in names.split(", ")]
    expected = [*usual, *layout.columns.values()]
    _check_is_table(sheet, expected)
    return find_table(sheet, expect=expected, strict=True, decimal=layout.decimal, day_first=layout.day_first)


def sources(table: Table, layout: Layout, names: Mapping[str, str]) -> dict[str, Source]:
    """The column and unit of each quantity: as the user says, or else by its usual names."""
    taken = set(map(plain_name, layout.columns.values()))
    found = {name: s for name, s in find_columns(table, names).items() if plain_name(s.header) not in taken}
    found |= {name: Source(header, table.unit(header)) for name, header in layout.columns.items() if name in names}
    return {name: Source(header, layout.units.get(name, unit)) for name, (header, unit) in found.items()}


def read(table: Table, layout: Layout) -> Records:
    named = sources(table, layout, NAMES)
    if "t_air" not in named:
        problem = f"no column of air temperature among {', '.join(map(quote, table.columns[:20]))}"
        mend = 'call it t_air, or name it with the option columns = { t_air = "..." }'
        raise WeatherError(f"{problem}; {mend}", table.file, table.header_line)
    clock = sources(table, layout, TIME_NAMES)
    times = read_times(table, clock)
    steps = np.diff(times.second) % DAY
    interval = float(np.median(steps) or HOUR) if len(steps) else HOUR
    stamp = layout.stamp or likely_stamp(times.second, interval, "period end" in table)
    meaning = "an instant" if stamp == "instant" else f"the {stamp} of its interval"
    return Records(
        name="",
        origin=f"own table, each time taken as {meaning}",
        site=site_in(table),
        lines=table.lines,
        stamp=stamp,
        columns={name: in_si(table, name, header, unit, interval) for name, (header, unit) in named.items()},
        whole_days=False,
        **times._asdict(),
    )


def _check_is_table(sheet: Sheet, expected: list[str]) -> None:
    known = set(map(plain_name, expected))
    rows = [*sheet.rows[:HEAD_ROWS], *list(sheet.comments.values())[:HEAD_ROWS]]
    if not any(plain_name(name_and_unit(cell.strip())[0]) in known for row in rows for cell in sheet.split(row)):
        raise WeatherError(
            "this is not weather in a known format (TMY2, TMY3, EPW, NSRDB, SAM, PVGIS, DWD TRY); a table of your own "
            'needs a header such as "time, ghi [W/m2], t_air [°C]", or the option columns',
            sheet.file,
            sheet.numbers[0],
        )


def site_in(table: Table) -> dict[str, float]:
    """From lines such as "# latitude: 52.1" above the header, or from columns with such names."""
    head = "\n".join(text[:500] for _, text in table.preamble)
    site = {}
    for name, (header, _) in find_columns(table, SITE_NAMES).items():
        # A column that varies is something else, such as the elevation of the sun.
        if len(cells := set(table.texts(header))) == 1 and re.fullmatch(r"[-+\d.,]+", cells.pop()):
            site[name] = float(table.numbers(header)[0])
    for name, usual in SITE_NAMES.items():
        words = usual.replace(", ", "|").replace(" ", "[ _]?")
        if match := re.search(rf"\b(?:{words})\b{_SITE_VALUE}", head, re.I):
            whole, minutes, seconds = (match[part] or "0" for part in ("whole", "minutes", "seconds"))
            size = float(whole.replace(",", ".")) + float(minutes) / 60 + float(seconds) / 3600
            site[name] = -size if match["sign"] == "-" or match["side"] else size
    return site
