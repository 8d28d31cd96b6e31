"""A user's monthly means as a table, with a row for each month."""

from dataclasses import replace
from pathlib import Path

from sundeck.reading import Table
from sundeck.reading.dates import month_number
from sundeck.reading.errors import quote
from sundeck.reading.header_units import plain_unit
from sundeck.reading.suggestions import suggest
from sundeck.reading.times import time_columns
from sundeck.weather.data import Weather
from sundeck.weather.errors import CHOICES_LISTED, WeatherError
from sundeck.weather.formats.own import Layout
from sundeck.weather.formats.quantities import NAMES, find_columns
from sundeck.weather.formats.site_text import SITE_NAMES, site_in, site_value_in
from sundeck.weather.options import MEANS
from sundeck.weather.synthetic.climates import own_climate
from sundeck.weather.synthetic.year import synthetic_year

_EXTREMES = {"t_max": "t_max, t_daily_max, max temperature", "t_min": "t_min, t_daily_min, min temperature"}
_NAMES = {name: (NAMES | _EXTREMES)[name] for name in MEANS}


def holds_months(table: Table) -> bool:
    return set(time_columns(table)) == {"month"}


def year_from_months(table: Table, layout: Layout, site: dict[str, float], name: str | None, seed: int) -> Weather:
    """A table with a column "site" may hold several, of which `name` picks one."""
    name, rows = _rows_of_site(table, name)
    header = time_columns(table)["month"]
    cells = table.texts(header)
    by_number = {str(month_number(cells[row].lower()) or cells[row].lstrip("0")): row for row in rows}
    if len(rows) != 12 or set(by_number) != {str(month) for month in range(1, 13)}:
        table.refuse(header, rows[-1], "monthly means need one row for each month, 1 to 12 or by name")
    rows = [by_number[str(month)] for month in range(1, 13)]
    found = layout.headers(table, find_columns(table, _NAMES), _NAMES)
    given = {quantity: table.numbers(column)[rows] for quantity, column in found.items()}
    written = {quantity: _unit(table, column, layout.units.get(quantity, "")) for quantity, column in found.items()}
    units = {quantity: text for quantity, text in written.items() if text}
    for quantity, column in found.items():
        table.note_use(column, f"monthly {quantity}", written[quantity] or "no unit is named")
    own_site = {}
    for field, column in find_columns(table, SITE_NAMES).items():
        value = site_value_in(table, column, field, rows[0])
        own_site[field] = table.numbers(column)[rows[0]] if value is None else value
    try:
        climate = own_climate(site_in(table) | own_site | site, {**given, "units": units, "name": name})
        weather = synthetic_year(climate, seed)
        return replace(weather, table=table.reading, warnings=(*table.reading.warnings, *weather.warnings))
    except WeatherError as error:
        raise WeatherError(error.message, table.file, table.header_line) from None


def _unit(table: Table, header: str, given: str) -> str:
    written = table.unit(header)
    if written and given and plain_unit(written) != plain_unit(given):
        problem = f"the header of {quote(header)} says {quote(written)}, but the unit {quote(given)} is given for it"
        raise WeatherError(f"{problem}; remove that, or correct the header", table.file, table.header_line)
    return written or given or table.suffix(header)[1]


def _rows_of_site(table: Table, name: str | None) -> tuple[str, list[int]]:
    sites = table.texts("site") if "site" in table else [Path(table.file).stem] * len(table)
    choices = {site.lower(): site for site in sites}
    chosen = sites[0] if len(choices) == 1 else choices.get((name or "").lower())
    if chosen is None:
        problem = (
            f"no site {quote(name)}" if name else f"the table has {len(choices)} sites; pick one with the option name"
        )
        raise WeatherError(f"{problem}{suggest(name or '', sites, CHOICES_LISTED)}", table.file, table.header_line)
    return chosen, [row for row, site in enumerate(sites) if site.lower() == chosen.lower()]
