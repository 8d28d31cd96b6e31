"""A user's own table, with named columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sundeck.reading import Table
from sundeck.reading.errors import quote
from sundeck.reading.header_units import suffixes
from sundeck.reading.headers import HEAD_ROWS, find_table
from sundeck.reading.options import TableOptions
from sundeck.reading.sheet import Sheet
from sundeck.reading.table import name_and_unit, plain_name
from sundeck.reading.times import TIME_NAMES, Times, read_times, time_columns
from sundeck.reading.zones import Zone
from sundeck.weather.errors import WeatherError
from sundeck.weather.formats.common import timed_records
from sundeck.weather.formats.quantities import NAMES, VAGUE_AIR, find_columns, in_si
from sundeck.weather.formats.site_text import site_in
from sundeck.weather.records import Records, Stamp
from sundeck.weather.years import DAY

FORMATS = "TMY2, TMY3, EPW, NSRDB, SAM, PVGIS, DWD TRY, Open-Meteo, NASA POWER, ERA5, Modelica"


@dataclass(frozen=True)
class Layout:
    """What a user may say about a table. `columns` and `units` are keyed by quantity."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    stamp: Stamp | None = None

    @property
    def expected(self) -> list[str]:
        usual = [name for names in (*NAMES.values(), *TIME_NAMES.values()) for name in names.split(", ")]
        return [*usual, *self.columns.values()]

    def headers(self, table: Table, found: Mapping[str, str], names: Mapping[str, str]) -> dict[str, str]:
        """The column of each of the `names`: as the user says, or else as it was `found` by its usual names."""
        given = {name: table.column_name(header) for name, header in self.columns.items() if name in names}
        taken = {table.column_name(header) for header in self.columns.values() if header in table}
        return {name: header for name, header in found.items() if table.column_name(header) not in taken} | given


def own_table(sheet: Sheet, layout: Layout, options: TableOptions) -> Table:
    _check_is_table(sheet, layout.expected)
    return find_table(sheet, options, layout.expected, strict=True)


def read(table: Table, layout: Layout, zone: Zone | None) -> Records:
    named = layout.headers(table, find_columns(table), NAMES)
    if "t_air" not in named:
        problem = f"no column of air temperature among {', '.join(map(quote, table.columns[:20]))}"
        mend = 'call it t_air, or name it with the option columns = { t_air = "..." }'
        raise WeatherError(f"{problem}; {mend}", table.file, table.header_line)
    if "t_air" not in layout.columns:
        _doubt_air(table, named)
    clock = layout.headers(table, time_columns(table), TIME_NAMES)
    unit = next((layout.units[part] for part in clock if part in layout.units), "")
    times = read_times(table, clock, zone=zone, bare_unit="h", unit=unit)
    stamp = layout.stamp or _likely_stamp(times)
    meaning = "an instant" if stamp == "instant" else f"the {stamp} of its interval"
    columns = {
        name: in_si(table, name, header, times.interval, file_unit=layout.units.get(name, ""))
        for name, header in named.items()
    }
    site = site_in(table)
    if times.zone is not None and zone is not None and not isinstance(zone, float):
        site.setdefault("utc_offset", times.zone)
    return timed_records(f"own table, each time taken as {meaning}", site, table, times, stamp, columns)


def _doubt_air(table: Table, named: Mapping[str, str]) -> None:
    """A logger's "temperature" or "t_out" may as well be that of a collector."""
    chosen = {table.column_name(header) for header in named.values()}
    others = [name for name in table.columns if name not in chosen and _is_temperature(table, name)]
    if others and plain_name(named["t_air"]) in map(plain_name, VAGUE_AIR):
        problem = f"is taken for the outdoor air, though the table has {', '.join(map(quote, others[:3]))} too"
        table.warn(named["t_air"], f'{problem}; say which it is with the option columns = {{ t_air = "..." }}')


def _is_temperature(table: Table, name: str) -> bool:
    is_named = name.lower().startswith(("t_", "t ", "temp")) or (name[0] in "tT" and len(name) <= 4)
    return name.lower() not in ("time", "tag", "tz") and (is_named or table.unit(name)[-1:] in ("C", "F"))


def _likely_stamp(times: Times) -> Stamp:
    """Rows that begin one interval after midnight end their intervals, and so on."""
    assert times.wall is not None
    first = times.wall[0] % DAY
    if (first == times.interval and not times.named_start) or times.named_end:
        return "end"
    return "middle" if first % times.interval == times.interval / 2 else "start"


def _check_is_table(sheet: Sheet, expected: list[str]) -> None:
    known = set(map(plain_name, expected))
    rows = [*sheet.rows[:HEAD_ROWS], *list(sheet.comments.values())[:HEAD_ROWS]]
    cells = (cell.strip() for row in rows for cell in sheet.split(row))
    names = (name for cell in cells for name in (name_and_unit(cell)[0], *(stem for stem, _ in suffixes(cell))))
    if not any(plain_name(name) in known for name in names):
        raise WeatherError(
            f"this is not weather in a known format ({FORMATS}); a table of your own "
            'needs a header such as "time, ghi [W/m2], t_air [°C]", or the option columns',
            sheet.file,
            sheet.numbers[0],
        )
