"""A user's monthly means as a table, with a row for each month."""

from pathlib import Path

from sundeck.reading import Table
from sundeck.reading.dates import month_number
from sundeck.reading.errors import quote
from sundeck.reading.suggestions import suggest
from sundeck.weather.data import Weather
from sundeck.weather.errors import CHOICES_LISTED, WeatherError
from sundeck.weather.formats.own import Layout, site_in, sources
from sundeck.weather.formats.own_times import TIME_NAMES
from sundeck.weather.formats.quantities import NAMES, SITE_NAMES, find_columns
from sundeck.weather.options import MEANS
from sundeck.weather.synthetic.climates import own_climate
from sundeck.weather.synthetic.year import synthetic_year

_EXTREMES = {"t_max": "t_max, t_daily_max, max temperature", "t_min": "t_min, t_daily_min, min temperature"}
_NAMES = {name: (NAMES | _EXTREMES)[name] for name in MEANS}


def holds_months(table: Table) -> bool:
    return set(find_columns(table, TIME_NAMES)) == {"month"}


def year_from_months(table: Table, layout: Layout, site: dict[str, float], name: str | None, seed: int) -> Weather:
    """A table with a column "site" may hold several, of which `name` picks one."""
    name, rows = _rows_of_site(table, name)
    header = find_columns(table, TIME_NAMES)["month"].header
    cells = table.texts(header)
    by_number = {str(month_number(cells[row].lower()) or cells[row].lstrip("0")): row for row in rows}
    if len(rows) != 12 or set(by_number) != {str(month) for month in range(1, 13)}:
        table.refuse(header, rows[-1], "monthly means need one row for each month, 1 to 12 or by name")
    rows = [by_number[str(month)] for month in range(1, 13)]
    found = sources(table, layout, _NAMES)
    given = {quantity: table.numbers(source.header)[rows] for quantity, source in found.items()}
    units = {quantity: source.unit for quantity, source in found.items() if source.unit}
    own_site = {field: table.numbers(s.header)[rows[0]] for field, s in find_columns(table, SITE_NAMES).items()}
    try:
        climate = own_climate(site_in(table) | own_site | site, {**given, "units": units, "name": name})
        return synthetic_year(climate, seed)
    except WeatherError as error:
        raise WeatherError(error.message, table.file, table.header_line) from None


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
