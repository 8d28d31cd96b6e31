"""From the rows of a file to weather."""

from dataclasses import replace

import numpy as np

from sundeck.weather import air
from sundeck.weather.arrays import Floats, Integers
from sundeck.weather.columns import COLUMNS, LIGHT
from sundeck.weather.data import Weather
from sundeck.weather.errors import WeatherError
from sundeck.weather.gaps import Gap, find_gaps
from sundeck.weather.plausibility import doubts_about_sun, doubts_about_units, is_code
from sundeck.weather.radiation import complete_radiation
from sundeck.weather.records import Records
from sundeck.weather.site import Site, nearest_zone
from sundeck.weather.solar_time import from_solar_time
from sundeck.weather.timeline import place
from sundeck.weather.years import DAY, HOUR

# How many intervals before a stamp its radiation begins, and how many after it its readings were taken.
_STAMPS = {"start": (0, 1), "middle": (0.5, 0), "end": (1, 0), "instant": (0.5, 0)}

BRIGHT = 50.0  # W/m2


def assemble(records: Records, file: str, given: dict[str, float], time_shift: float = 0.0) -> Weather:
    """`given` are the fields of the site that the user set, and `time_shift` the seconds to add to every time."""
    site = _site(records, file, given)
    timeline = place(records, file)
    shift = time_shift + (0.0 if records.zone is None else (site.utc_offset - records.zone) * HOUR)
    lead, lag = _STAMPS[records.stamp]
    stamp, start = timeline.first_stamp + shift, timeline.start + shift
    slots = timeline.slots
    # A lost row is blamed on the line after it.
    lines = records.lines[np.searchsorted(slots, np.arange(slots[-1] + 1))]
    doubts = doubts_about_units(records.columns, timeline.calendar.repeats)
    columns = _valid_columns(records, slots, doubted={name for names in doubts for name in names})
    if "t_air" not in columns:
        raise WeatherError("the file has no valid air temperature; check its columns", file, records.lines[0])
    frame = Weather(
        name=records.name,
        site=site,
        origin=records.origin,
        columns={"t_air": np.zeros(len(lines))},
        interval=float(timeline.interval),
        start=0.0 if timeline.calendar.repeats and abs(start) < DAY else start,
        radiation_start=stamp - lead * timeline.interval + records.radiation_delay,
        reading_start=stamp + lag * timeline.interval,
        calendar=timeline.calendar,
        file=file,
        table=records.table.reading if records.table else None,
    )
    light = {name: np.maximum(columns.pop(name), 0) for name in LIGHT if name in columns}
    if records.maybe_solar_time and (moved := from_solar_time(frame, light)):
        light, frame = moved, replace(frame, origin=f"{frame.origin}; radiation moved from solar to standard time")
    readings, gaps = _complete_readings(columns, lines, frame)
    radiation, light_gaps, notes = complete_radiation(light, lines, frame)
    weather = replace(frame, columns=readings | radiation, gaps=(*gaps, *light_gaps))
    of_table = weather.table.warnings if weather.table else []
    return replace(
        weather, warnings=(*of_table, *records.warnings, *doubts.values(), *notes, *doubts_about_sun(weather))
    )


def _valid_columns(records: Records, slots: Integers, doubted: set[str]) -> dict[str, Floats]:
    """NaN for lost rows and values out of range. Columns whose unit is doubted stay as read, for the user to judge."""
    columns = {}
    for name, values in records.columns.items():
        column = np.full(slots[-1] + 1, np.nan)
        column[slots] = values[: len(slots)]
        label, low, high = COLUMNS[name]
        column[is_code(column) if name in doubted else (column < low) | (column > high)] = np.nan
        if not np.isnan(column).all():
            columns[name] = column
        elif name in LIGHT:
            records.warnings.append(f"the column of {label} has no valid value, and is left out")
    _drop_placeholders(columns, records.warnings)
    return columns


def _drop_placeholders(columns: dict[str, Floats], warnings: list[str]) -> None:
    """Some writers fill a column that they do not have with zeros."""
    largest = {name: np.nanmax(columns[name]) for name in LIGHT if name in columns}
    if max(largest.values(), default=0) < BRIGHT:
        return
    zeros = [name for name, value in largest.items() if value <= 0]
    for name in zeros:
        # A sky may be overcast throughout, but then all the light is diffuse.
        is_overcast = "dhi" in largest and largest["dhi"] >= 0.9 * largest.get("ghi", 0)
        if name in ("ghi", "dhi") or not is_overcast:
            del columns[name]
            warnings.append(f"the column of {COLUMNS[name].label} has only zeros, and is left out")


def _site(records: Records, file: str, given: dict[str, float]) -> Site:
    fields = records.site | given
    if lacking := [name for name in ("latitude", "longitude") if name not in fields]:
        raise WeatherError(
            f"the file does not say where it was recorded; give {' and '.join(lacking)} in degrees north and east, "
            "such as latitude = 52.1, longitude = 5.2, utc_offset = 1 (on the command line, --latitude 52.1)",
            file,
        )
    try:
        site = Site(**{"utc_offset": 0.0, **fields})
    except WeatherError as error:
        raise WeatherError(
            f"{error.message}; correct the header, or give the option of that name", file, records.site_line
        ) from None
    if "utc_offset" in fields:
        return site
    zone = records.zone or nearest_zone(site.longitude)
    if records.zone is None:
        records.warnings.append(f"the file names no time zone, so UTC{zone:+g} is assumed; utc_offset sets another")
    return replace(site, utc_offset=zone)


def _complete_readings(
    columns: dict[str, Floats], lines: Integers, frame: Weather
) -> tuple[dict[str, Floats], list[Gap]]:
    """Joins the readings on either side of each gap. Dew point and relative humidity stand in for each other."""
    absent = {name: np.isnan(values) for name, values in columns.items()}
    if "t_dew" in columns or "relative_humidity" in columns:
        t_air, none = columns["t_air"], np.full(frame.records, np.nan)
        t_dew, humidity = columns.get("t_dew", none), np.minimum(columns.get("relative_humidity", none), 1)
        columns["t_dew"] = np.where(np.isnan(t_dew), air.dew_point(t_air, humidity), t_dew)
        columns["relative_humidity"] = np.where(np.isnan(humidity), air.relative_humidity(t_air, t_dew), humidity)
    if "cloud_cover" not in columns:  # an opaque cover with no total is a row of zeros that keeps the place
        columns.pop("opaque_cover", None)
    filled, gaps = {}, []
    for name, values in columns.items():
        missing = np.isnan(values)
        if missing.all():
            continue
        gaps += find_gaps(name, absent.get(name, missing), missing, lines, frame.interval)
        if missing.any():
            known = np.unwrap(values[~missing]) if name == "wind_direction" else values[~missing]
            period = len(values) if frame.repeats else None
            joined = np.interp(np.arange(len(values)), np.flatnonzero(~missing), known, period=period)
            values = joined % (2 * np.pi) if name == "wind_direction" else joined
        filled[name] = values
    return filled, gaps
