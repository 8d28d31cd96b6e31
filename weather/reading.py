"""Weather by path, by name, or from monthly means."""

import os
from dataclasses import replace
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any

from sundeck.reading.errors import FileError, InputError, quote
from sundeck.reading.frozen import FrozenFile
from sundeck.reading.headers import choose_sheet
from sundeck.reading.options import KEYS, TableOptions
from sundeck.reading.sheet import sheets_in
from sundeck.reading.suggestions import suggest
from sundeck.reading.units import to_si
from sundeck.reading.zones import Zone, read_zone
from sundeck.weather.assembly import assemble
from sundeck.weather.clock import on_clock_of
from sundeck.weather.data import Weather
from sundeck.weather.errors import CHOICES_LISTED, WeatherError
from sundeck.weather.formats import own, read_known_format
from sundeck.weather.options import LAYOUT, MEANS, OF_FILES, OF_OWN_TABLES, checked
from sundeck.weather.site import LIMITS
from sundeck.weather.synthetic.average import average_days
from sundeck.weather.synthetic.climates import built_in_climates, own_climate, slug
from sundeck.weather.synthetic.months import holds_months, year_from_months
from sundeck.weather.synthetic.year import synthetic_year

# The real years that pvlib ships.
_REAL_YEARS = {
    "greensboro": ("723170TYA.CSV", "Greensboro NC, a real TMY3 year"),
    "miami": ("12839.tm2", "Miami FL, a real TMY2 year"),
    "sand-point": ("703165TY.csv", "Sand Point AK, a real TMY3 year"),
}


def built_in_names() -> dict[str, str]:
    """Each built-in name, and a line on what it is."""
    climates = {key: f"{c.name}, synthetic, from {c.data_set} means" for key, c in built_in_climates().items()}
    return dict(sorted((climates | {key: about for key, (_, about) in _REAL_YEARS.items()}).items()))


def read_weather(
    source: str | PathLike[str] | None = None, *, folder: str | PathLike[str] | None = None, **options: Any
) -> Weather:
    """Weather from a file in any known format, a built-in name, or the monthly means among the options.

    A relative path starts from `folder`. The options are those of a deck's weather table; see docs/weather.md.
    """
    path = named_file(source, Path(folder or ""), options)
    return weather_from(source, options, FrozenFile.read(path) if path else None)


def named_file(source: object, folder: Path, options: dict[str, Any]) -> Path | None:
    """The file that these arguments of `read_weather` mean, if it exists; they may also be a built-in name."""
    given = checked(options)
    if source is not None and not isinstance(source, str | PathLike):
        raise WeatherError(f"the weather is {quote(source)}, but must be a path or a built-in name")
    sources = [source is not None, "file" in given, "climate" in given, any(name in given for name in MEANS)]
    if sum(sources) != 1:
        raise WeatherError(
            f"the weather needs {'only ' * any(sources)}one of: a file, a climate, or monthly means (ghi and t_air)"
        )
    name = given.get("file", source)
    return None if name is None else folder / os.path.expanduser(name)  # noqa: PTH111 (pathlib's may raise)


def weather_from(source: str | PathLike[str] | None, options: dict[str, Any], file: FrozenFile | None) -> Weather:
    """As `read_weather`, with the content of the `named_file` given."""
    given = checked(options)
    try:
        weather = _from_source(source, file, given)
    except FileError as error:
        raise WeatherError(error.message, error.file, error.line) from None
    if "name" in given:
        weather = replace(weather, name=given["name"])
    return average_days(weather) if given.get("average_day") else weather


def _from_source(source: str | PathLike[str] | None, file: FrozenFile | None, given: dict[str, Any]) -> Weather:
    site = {name: given[name] for name in LIMITS if name in given}
    name = given.get("file", given.get("climate", source))
    if name is None:
        _refuse(given, ("columns", "stamp", "day_first", "decimal", *OF_FILES), "a weather file")
        return synthetic_year(own_climate(site, given), given.get("seed", 0))
    if file and (file.exists or not (isinstance(source, str) and _looks_like_name(source))):
        return _from_file(file, site, given)
    key = slug(name)
    if ("climate" in given or key not in _REAL_YEARS) and key in (climates := built_in_climates()):
        _refuse(given, (*OF_OWN_TABLES, *OF_FILES), "a weather file")
        climate = climates[key]
        return synthetic_year(replace(climate, site=replace(climate.site, **site)), given.get("seed", 0))
    if key not in _REAL_YEARS:
        kind = "built-in weather" if "climate" in given else "file or built-in weather"
        raise WeatherError(f"no {kind} {quote(name)}{suggest(key, built_in_names(), CHOICES_LISTED)}")
    return _from_file(FrozenFile.read(_pvlib_file(_REAL_YEARS[key][0])), site, given)


def _from_file(file: FrozenFile, site: dict[str, float], given: dict[str, Any]) -> Weather:
    path = file.path
    options = TableOptions(**{name: given[name] for name in KEYS if name in given})
    layout = own.Layout(**{option: given[option] for option in LAYOUT if option in given})
    sheet = choose_sheet(sheets_in(file.data(), str(path), options), layout.expected, options)
    zone = _zone(given)
    # Naming the columns makes any file a table of the user's own.
    records = None if layout.columns else read_known_format(sheet, any(name in given for name in OF_OWN_TABLES))
    if records:
        _refuse(given, OF_OWN_TABLES, f"a table of your own, but this file is {records.origin}")
        records = records if zone is None else on_clock_of(records, zone)
    else:
        table = own.own_table(sheet, layout, options)
        if holds_months(table):
            _refuse(given, ("time_zone", "time_shift"), "weather with times of day")
            return year_from_months(table, layout, site, given.get("name"), given.get("seed", 0))
        records = own.read(table, layout, zone)
    _refuse(given, ("seed",), "a synthetic year, but this weather is real")
    records.name = records.name or path.stem
    return assemble(records, str(path), site, to_si(given.get("time_shift", 0), "h"))


def _zone(given: dict[str, Any]) -> Zone | None:
    try:
        return read_zone(given["time_zone"]) if "time_zone" in given else None
    except InputError as error:
        raise WeatherError(str(error)) from None


def _refuse(given: dict[str, Any], options: tuple[str, ...], use: str) -> None:
    for option in options:
        if option in given:
            raise WeatherError(f"the weather option {option} is for {use}; remove it")


def _looks_like_name(source: str) -> bool:
    return not any(mark in source for mark in "./\\")


def _pvlib_file(name: str) -> Path:
    """Found without importing pvlib, which takes a second."""
    spec = find_spec("pvlib")
    if spec is None or spec.origin is None:
        raise WeatherError("this built-in year comes with pvlib, which is not installed; run: pip install pvlib")
    return Path(spec.origin).parent / "data" / name
