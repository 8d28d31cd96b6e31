"""A user's own table of weather."""

from datetime import timedelta

import pandas as pd
import pytest
from pytest import approx

from sundeck.weather import WeatherError
from tests.weather import files
from tests.weather.files import SITE, energy, year_of

WEEK = files.rows("2001-03-20", 7)
HOUR = timedelta(hours=1)
NEW_YEAR = pd.Timestamp("2001-01-01")


def berlin(time):
    return pd.Timestamp(time - HOUR, tz="UTC").tz_convert("Europe/Berlin").isoformat()


@pytest.mark.parametrize(
    ("header", "time"),
    [
        ("Timestamp", lambda t: f"{t + HOUR:%Y-%m-%dT%H:%M:%S}"),
        ("Date,Time", lambda t: f"{t:%d.%m.%Y},{t.hour + 1}:00"),
        ("date,hour", lambda t: f"{t:%d/%m/%y},{t.hour}"),
        ("datetime,hour", lambda t: f"{t:%m/%d/%Y %I:%M %p},{t.hour}"),
        ("YEAR,MONTH,DAY,HOUR", lambda t: f"{t.year},{t.month},{t.day},{t.hour + 1}"),
        ("month,day,time", lambda t: f"{t.month},{t.day},{t:%H:%M}"),
        ("time [h]", lambda t: (t - NEW_YEAR) // HOUR + 1),
        ("time", berlin),  # summer time begins in this week
    ],
)
def test_ways_to_write_the_time(read, header, time):
    weather = read(
        [f"{header},GHI,DNI,DHI,Temperature"] + [f"{time(t)},{g},{n},{d},{a}" for t, g, n, d, a in WEEK], **SITE
    )
    assert (weather.start, weather.warnings) == (78 * 86400, ())
    assert year_of(weather).ghi.tolist() == [row[1] for row in WEEK]


@pytest.mark.parametrize(
    ("zone", "hours"), [("UTC", 0), ("GMT-10", -10), ("UTC+5.5", 5.5), ("UTC+05:30", 5.5), ("UTC-0330", -3.5)]
)
def test_times_in_the_zone_that_the_header_names(read, zone, hours):
    lines = [f"time ({zone}),ghi,t_air"] + [f"{t + (hours - 1) * HOUR},{g},{a}" for t, g, _, _, a in WEEK]
    weather = read(lines, **SITE, stamp="start")
    assert weather.sample(78 * 86400, 3600, len(WEEK)).ghi.tolist() == [row[1] for row in WEEK]


@pytest.mark.parametrize(
    ("comment", "site"),
    [
        ("lat = 33.5 S, lon = 70.75° W, tz = -4", (-33.5, -70.75, -4)),
        ("latitude: -33.5 S, longitude: -70.75 W, utc_offset: -4", (-33.5, -70.75, -4)),
        ("latitude: 33°30'S, longitude: 70° 45' 36\" W, time zone: UTC-4", (-33.5, -70.76, -4)),
        ("latitude: 28,5; longitude: 77,25; time zone: UTC+5:30", (28.5, 77.25, 5.5)),
    ],
)
def test_ways_to_write_the_site(read, comment, site):
    found = read([f"# {comment}", *files.own(WEEK)[1:]]).site
    assert (found.latitude, found.longitude, found.utc_offset) == approx(site)


def test_long_wave_radiation_gives_the_sky_temperature_without_humidity(read):
    weather = read(["time,t_air,infrared"] + [f"{t},{a},315.66" for t, *_, a in WEEK], **SITE)
    assert weather.require(["t_sky"]) == []
    assert year_of(weather).t_sky == approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("header", "options"),
    [
        (["time,ghi (kJ/hr-m2),temp [°F],wind (km/h),RH [%]"], {}),
        (["time,ghi,temp,wind,RH", ",kJ/(h m²),degF,km/h,%"], {}),
        (["time,ghi_kJ_m2,temp_F,wind km/h,rh"], {}),
        (
            ["time,Pyranometer,Outside,wind [km h-1],rh"],
            {"columns": {"ghi": "pyranometer", "t_air": "Outside"}, "units": {"ghi": "kJ/m^2", "t_air": "F"}},
        ),
    ],
)
def test_ways_to_give_names_and_units(read, header, options):
    weather = read(header + [f"{t},{g * 3.6},{a * 1.8 + 32},36,80" for t, g, _, _, a in WEEK], **SITE, **options)
    assert weather.column("ghi") == approx([row[1] for row in WEEK])
    assert weather.column("t_air") == approx([row[4] for row in WEEK])
    assert (weather.column("wind_speed")[0], weather.column("relative_humidity")[0]) == approx((10, 0.8))


def test_energy_in_each_row_depends_on_the_interval(read):
    data = files.rows("2001-03-20", 2, 15)
    weather = read(["time,ghi [Wh/m2],t_air"] + [f"{t},{g / 4},{a}" for t, g, _, _, a in data], **SITE)
    assert weather.column("ghi") == approx([row[1] for row in data])


@pytest.mark.parametrize("dropped", ["ghi", "dni", "dhi"])
def test_two_columns_of_radiation_give_the_third(read, dropped):
    lines = files.own(WEEK)
    fewer = read([lines[0], lines[1].replace(dropped, "other"), *lines[2:]])
    assert energy(year_of(fewer), 90, 90) == approx(energy(year_of(read(lines)), 90, 90), rel=0.01)


def test_what_a_table_lacks_is_said(read):
    weather = read(["time,ghi,t_air"] + [f"{t},{g},{a}" for t, g, _, _, a in WEEK], latitude=52.4, longitude=13)
    assert ["UTC+1 is assumed" in weather.warnings[0], "Erbs" in weather.warnings[1]] == [True, True]
    assert "estimated from the elevation" in weather.require(["pressure"])[0]
    with pytest.raises(WeatherError, match="has no wind speed"):
        weather.require(["plane", "wind_speed"])


@pytest.mark.parametrize(
    ("lines", "line", "message"),
    [
        (["time,t_air [W]", "2001-01-01 00:00,1", "2001-01-01 01:00,1"], 1, "not a unit of air temperature"),
        (["time,ghi,Aussen", "2001-01-01 00:00,0,1"], 1, "option columns"),
        (["time,t_air", "2001-01-01 00:00,1,5", "2001-01-01 01:00,1,5"], 2, "1.5 for 1,5"),
        (["time,t_air", "01/02/2001 00:00,1", "01/02/2001 01:00,1"], 2, "day_first"),
        (["time,t_air", "2001-01-01 00:00,1", "2001-01-01 02:00,1"], 3, "must divide an hour"),
        (["time,t_air", "2001-10-28 02:00,1", "2001-10-28 02:00,1"], 3, "standard time all year"),
        (["Dear reader,", "this is a letter."], 1, "not weather in a known format"),
    ],
)
def test_refusals_name_the_line_and_the_mend(read, lines, line, message):
    with pytest.raises(WeatherError, match=message) as caught:
        read(lines, **SITE)
    assert caught.value.line == line
