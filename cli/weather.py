"""`sundeck weather`: what was read, month by month, and what looks wrong with it."""

import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sundeck.cli import terminal
from sundeck.cli.options import JsonOption, assignments

if TYPE_CHECKING:
    from sundeck.weather import Weather

_SITE, _MADE, _OWN = "Site, where the file lacks it or has it wrong", "Made-up weather", "A table of your own"
_CLOCK = "A file's clock, where it is not local standard time"
_HEADINGS = {
    "ghi_kwh_m2": "horizontal\nkWh/m²",
    "dni_kwh_m2": "beam\nkWh/m²",
    "dhi_kwh_m2": "diffuse\nkWh/m²",
    "plane_kwh_m2": "plane\nkWh/m²",
    "mean_temperature": "air\n°C",
    "min_temperature": "lowest\n°C",
    "max_temperature": "highest\n°C",
    "mean_wind_speed": "wind\nm/s",
}


def _option(help_text: str, panel: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=help_text, rich_help_panel=panel, show_default=False)


def weather(
    source: Annotated[
        str | None, typer.Argument(metavar="W", help="A weather file or a built-in name; with none, lists the names.")
    ] = None,
    tilt: Annotated[float | None, _option("Also show a plane at this many degrees from the horizontal.")] = None,
    azimuth: Annotated[float | None, _option("Degrees east of north; the default faces the equator.")] = None,
    as_json: JsonOption = False,
    latitude: Annotated[float | None, _option("Degrees north.", _SITE)] = None,
    longitude: Annotated[float | None, _option("Degrees east.", _SITE)] = None,
    utc_offset: Annotated[float | None, _option("Hours by which standard time is ahead of UTC.", _SITE)] = None,
    elevation: Annotated[float | None, _option("Metres above the sea.", _SITE)] = None,
    seed: Annotated[int | None, _option("Picks another synthetic year.", _MADE)] = None,
    average_day: Annotated[bool, _option("One average day a month.", _MADE, "--average-day")] = False,
    column: Annotated[list[str] | None, _option("QUANTITY=HEADER, such as t_air=Outside.", _OWN)] = None,
    unit: Annotated[list[str] | None, _option("QUANTITY=UNIT, such as t_air=degF.", _OWN)] = None,
    stamp: Annotated[str | None, _option("What a time marks: start, middle, end or instant.", _OWN)] = None,
    day_first: Annotated[bool | None, _option("How to read 01/02/2024.", _OWN, "--day-first/--month-first")] = None,
    decimal: Annotated[str | None, _option("The decimal mark, for numbers such as 1,234.", _OWN)] = None,
    sheet: Annotated[str | None, _option("The sheet of a workbook.", _OWN)] = None,
    encoding: Annotated[str | None, _option("The encoding of the text, such as cp1251.", _OWN)] = None,
    time_zone: Annotated[str | None, _option("The zone that it keeps, such as Europe/Berlin or UTC.", _CLOCK)] = None,
    time_shift: Annotated[str | None, _option('A time to add to every row, such as "-30 min".', _CLOCK)] = None,
    name: Annotated[str | None, _option("Picks a site from a table of monthly means.", _OWN)] = None,
) -> None:
    """Show weather by month, and warn of what looks wrong with it."""
    from sundeck.weather import WeatherError, read_weather
    from sundeck.weather.overview import overview

    if source is None:
        _list_names(as_json)
        return
    if azimuth is not None and (tilt is None or not -360 <= azimuth <= 360):
        raise WeatherError("--azimuth needs --tilt, and is in degrees east of north, such as 180 for south")
    site = {"latitude": latitude, "longitude": longitude, "utc_offset": utc_offset, "elevation": elevation}
    layout = {
        "columns": assignments(column, "--column") or None,
        "units": assignments(unit, "--unit") or None,
        "stamp": stamp,
    }
    options: dict[str, Any] = {**site, **layout, "day_first": day_first, "decimal": decimal, "name": name}
    options |= {"sheet": sheet, "encoding": encoding, "time_zone": time_zone, "time_shift": time_shift}
    read = read_weather(source, seed=seed, average_day=average_day, **options)
    warnings, refusal = _check(read, needs_sun=tilt is not None)
    terminal.warn(warnings)
    if refusal:
        raise refusal
    shown = overview(read, *(None if angle is None else math.radians(angle) for angle in (tilt, azimuth)))
    if as_json:
        terminal.show_json({**shown, "warnings": warnings})
    else:
        _print(shown)


def _check(read: "Weather", needs_sun: bool) -> tuple[list[str], Exception | None]:
    """Warnings, and a refusal if the totals would rest on a long gap. Other long gaps matter only to some decks."""
    from sundeck.weather import WeatherError

    warnings, refusal = list(read.warnings), None
    essential = ["t_air", *["plane"] * (needs_sun or "ghi" in read.columns)]
    others = [name for name in ("t_dew", "pressure", "wind_speed") if name in read.columns]
    for name in essential + others:
        try:
            warnings += read.require([name])
        except WeatherError as error:
            if name in essential and not refusal:
                refusal = error
            else:
                warnings.append(error.message)
    return warnings, refusal


def _list_names(as_json: bool) -> None:
    from sundeck.weather import built_in_names

    if as_json:
        terminal.show_json(built_in_names())
    else:
        terminal.show_table(("name", "weather"), [list(built_in_names().items())], text_columns=2)


def _print(shown: dict[str, Any]) -> None:
    north, east = shown["latitude"], shown["longitude"]
    place = f"{abs(north):.2f}° {'NS'[north < 0]}, {abs(east):.2f}° {'EW'[east < 0]}"
    terminal.show(f"{shown['name']}: {place}, {shown['elevation']:g} m, UTC{shown['utc_offset']:+g}")
    terminal.show(shown["origin"])
    terminal.show(f"{shown['period']}, a record every {shown['interval_s'] / 60:g} min")
    if shown["synthetic"]:
        terminal.show("This weather is synthetic: it keeps monthly means, but its days and hours are made up.")
    if "tilt" in shown:
        terminal.show(f"Plane: tilt {shown['tilt']:g}°, azimuth {shown['azimuth']:g}°, isotropic sky, albedo 0.2")
    if shown["table"]:
        terminal.show()
        terminal.show_reading(shown["table"])
    keys = [key for key in _HEADINGS if shown.get(key) is not None]
    months = [
        [month, *(f"{shown['monthly'][key][row]:z.1f}" for key in keys)] for row, month in enumerate(shown["months"])
    ]
    total = ["all", *(f"{shown[key]:z.1f}" for key in keys)]
    if not shown["table"]:
        terminal.show()
    terminal.show_table(["", *(_HEADINGS[key] for key in keys)], [months, [total]])
