"""Weather as it is downloaded, and clocks that need correcting. Each file holds the same year, or a part of it."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from sundeck.weather import WeatherError, read_weather

LATITUDE, LONGITUDE, ZONE = 36.1, -79.95, -5
HEAD = f"# latitude: {LATITUDE}, longitude: {LONGITUDE}, utc_offset: {ZONE}\n"


@pytest.fixture(scope="module")
def year():
    """Greensboro by the end of each hour in local standard time, dated 2023."""
    columns = read_weather("greensboro").columns
    names = ("ghi", "dni", "dhi", "t_air", "t_dew", "wind_speed", "wind_direction")
    return pd.DataFrame(
        {name: columns[name] for name in names}, pd.date_range("2023-01-01 01:00", periods=8760, freq="h")
    )


@pytest.fixture
def read(tmp_path):
    def run(text, **options):
        (tmp_path / "w.txt").write_text(text, encoding="utf-8")
        return read_weather(tmp_path / "w.txt", **options)

    return run


def check(weather, year, readings=True):
    """Over some days of June, by the local clock."""
    first = 24 * 160
    assert (weather.site.latitude, weather.site.longitude, weather.site.utc_offset) == approx(
        (LATITUDE, LONGITUDE, ZONE)
    )
    sample = weather.sample(3600 * first, 3600, 72)
    assert sample.ghi == approx(year.ghi[first : first + 72].to_numpy(), abs=0.01)
    means = year.t_air.rolling(2).mean()[first : first + 72].to_numpy()
    assert sample.t_air == approx(means, abs=0.01 if readings else 2.5)
    assert [text for text in weather.warnings if "global radiation only" not in text] == []


@pytest.mark.parametrize(("offset", "name"), [(0, "GMT"), (-4, "America/New_York")])
def test_open_meteo(read, year, offset, name):
    table = pd.DataFrame(
        {
            "temperature_2m (°F)": year.t_air * 1.8 + 32,
            "wind_speed_10m (km/h)": year.wind_speed * 3.6,
            "shortwave_radiation (W/m²)": year.ghi,
            "direct_radiation (W/m²)": year.ghi - year.dhi,
        }
    ).shift(offset - ZONE, "h")
    head = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    head += f"{LATITUDE},{LONGITUDE},273.0,{offset * 3600},{name},GMT\n\n"
    daily = "\ntime,temperature_2m_max (°C)\n2023-01-01,3\n2023-01-02,4\n"
    weather = read(head + table.to_csv(index_label="time", date_format="%Y-%m-%dT%H:%M") + daily)
    check(weather, year)
    assert (weather.site.elevation, weather.repeats) == (273, True)
    assert weather.columns["wind_speed"] == approx(year.wind_speed.to_numpy())


@pytest.mark.parametrize(("clock", "unit", "factor"), [("LST", "Wh/m^2", 1), ("UTC", "MJ/hr", 0.0036)])
def test_nasa_power(read, year, clock, unit, factor):
    starts = year.index + pd.Timedelta(hours=-1 - ZONE * (clock == "UTC"))
    parts = {"YEAR": starts.year, "MO": starts.month, "DY": starts.day, "HR": starts.hour}
    table = pd.DataFrame(parts | {"ALLSKY_SFC_SW_DWN": year.ghi * factor, "T2M": year.t_air, "PS": 98.5})
    table.iloc[5, -2] = -999
    head = [
        "-BEGIN HEADER-",
        f"Dates (month/day/year): 01/01/2023 through 12/31/2023 in {clock}",
        f"Location: latitude  {LATITUDE}   longitude {LONGITUDE}",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 240.5 meters",
        f"ALLSKY_SFC_SW_DWN     Irradiance ({unit})",
        "PS                    Surface Pressure (kPa)",
        "-END HEADER-\n",
    ]
    weather = read("\n".join(head) + table.to_csv(index=False))
    check(weather, year, readings=False)
    assert (weather.site.elevation, weather.columns["pressure"][0], len(weather.gaps)) == (240.5, 98500, 1)


@pytest.mark.parametrize("is_summed", [False, True])
def test_era5(read, year, is_summed):
    utc = year.shift(-ZONE, "h")
    energy = utc.ghi * 3600
    if is_summed:
        energy = energy.groupby((utc.index - pd.Timedelta("1h")).date).cumsum()
    east, north = (-utc.wind_speed * turn(utc.wind_direction) for turn in (np.sin, np.cos))
    columns = {"u10": east, "v10": north, "t2m": utc.t_air + 273.15, "ssrd": energy}
    table = pd.DataFrame(columns | {"latitude": LATITUDE, "longitude": LONGITUDE % 360})
    weather = read(table.to_csv(index_label="valid_time"))
    check(weather, year)
    windy = year.wind_speed.to_numpy() > 0
    assert np.cos(weather.columns["wind_direction"] - year.wind_direction.to_numpy())[windy] == approx(1)


@pytest.mark.parametrize("count", [8760, 8761])
def test_modelica(read, year, count):
    rows = np.zeros((8760, 30))
    rows[:, [1, 2, 8, 9, 10, 16]] = year[["t_air", "t_dew", "ghi", "dni", "dhi", "wind_speed"]]
    rows[:, 3], rows[:, 4], rows[:, 15] = 50, 98000, 450
    rows = np.vstack([rows[:1], rows])[:count]
    rows[:, 0] = 3600 * np.arange(count)
    head = f"#1\ndouble tab1({count},30)\n#LOCATION,Town,NC,USA,TMY3,1,{LATITUDE},{LONGITUDE},{ZONE},273\n#C1 Time\n"
    lines = ["\t".join(f"{value:.10g}" for value in row) for row in rows]
    weather = read(head + "\n".join(lines))
    check(weather, year)
    assert (weather.repeats, weather.columns["wind_direction"][0]) == (True, approx(np.pi / 2))
    with pytest.raises(WeatherError, match="cut off"):
        read(head + "\n".join(lines[:5000]))


def test_a_typical_year_of_the_nsrdb_changes_its_year_at_midnight_utc(read, year):
    middles = year.index - pd.Timedelta("30min")
    years = np.array([2012, 2001, 2008, 2015, 1999, 2004, 2016, 2000, 2011, 2003, 2014, 1998])
    parts = {"Year": years[(middles - pd.Timedelta(hours=ZONE)).month - 1], "Month": middles.month, "Day": middles.day}
    table = pd.DataFrame(parts | {"Hour": middles.hour, "Minute": 30, "GHI": year.ghi, "Temperature": year.t_air})
    head = f"Source,Latitude,Longitude,Time Zone,Elevation\nNSRDB,{LATITUDE},{LONGITUDE},{ZONE},273\n"
    weather = read(head + table.to_csv(index=False))
    check(weather, year, readings=False)
    assert (weather.repeats, weather.first_year) == (True, None)


def own(year, index=None, order=1):
    table = year[["ghi", "t_air"]].set_axis(year.index if index is None else index)[::order]
    return table.to_csv(index_label="time", date_format="%Y-%m-%d %H:%M:%S")


def test_a_named_zone_with_daylight_saving(read, year):
    local = year.index.tz_localize("Etc/GMT+5").tz_convert("America/New_York").tz_localize(None)
    with pytest.raises(WeatherError, match="give time_zone"):
        read(HEAD + own(year, local))
    check(read(HEAD + own(year, local), time_zone="America/New_York"), year)
    check(read(own(year, local), latitude=LATITUDE, longitude=LONGITUDE, time_zone="america/new york"), year)
    with pytest.raises(WeatherError, match='did you mean "America/New_York"'):
        read(HEAD + own(year, local), time_zone="New Yrok")


def test_stamps_that_jitter_and_run_backwards(read, year):
    strays = pd.to_timedelta(np.random.default_rng(0).integers(-3, 4, 8760), "s")
    check(read(HEAD + own(year, year.index + strays, -1)), year)


def epw(year, extra="", ghi=None):
    starts = year.index - pd.Timedelta("1h")
    rows = zip(starts, year.t_air, year.ghi if ghi is None else [ghi] * 8760, year.dni, year.dhi, strict=True)
    lines = [
        f"2023,{t.month},{t.day},{t.hour + 1},60,?,{air},0,50,98000,0,0,300,{g},{b},{d},0,0,0,0,0,3,5,5"
        for t, air, g, b, d in rows
    ]
    head = f"LOCATION,Town,NC,USA,Own,1,{LATITUDE},{LONGITUDE},{ZONE},273{extra}\nDESIGN CONDITIONS,0\n"
    return head + "DATA PERIODS,1,1,Data,Sunday,1/1,12/31\n" + "\n".join(lines)


@pytest.mark.parametrize("extra", [",Cfa", ",12,3", ",,"])
def test_an_epw_file_with_further_fields(read, year, extra):
    check(read(epw(year, extra)), year)


def test_an_epw_file_with_zeros_for_its_global_radiation(read, year):
    weather = read(epw(year, ghi=0))
    assert weather.columns["ghi"].sum() == approx(year.ghi.sum(), rel=0.01)
    assert weather.warnings == ("the column of global radiation has only zeros, and is left out",)


def test_a_shifted_clock_is_corrected_as_the_warning_says(read, year):
    late = pd.DataFrame(np.roll(year, 1, axis=0), year.index, year.columns)
    assert 'time_shift = "-60 min"' in read(epw(late)).warnings[-1]
    check(read(epw(late), time_shift="-60 min"), year)
    check(read(epw(late), time_zone="UTC-4"), year)


def test_a_known_format_that_keeps_daylight_saving(read, year):
    summer = (year.index > "2023-03-12 02:00") & (year.index <= "2023-11-05 02:00")
    shifted = year.where(pd.Series(~summer, year.index), year.shift(1), axis=0)
    assert "give time_zone" in read(epw(shifted)).warnings[-1]
    weather = read(epw(shifted), time_zone="America/New_York")
    assert weather.sample(3600 * 4000, 3600, 48).ghi == approx(year.ghi[4000:4048].to_numpy())
    assert "skip in spring" in weather.warnings[0]


SMALL = "time,ghi,t_air\n2023-01-01 00:00,0,15\n2023-01-01 01:00,0,15\n"


@pytest.mark.parametrize(
    "latitude",
    [
        ": 33.87 South",
        ": 33.87 deg S",
        ": 33 52.2 S",
        ": 33°52.2’S",
        " (°S): 33.87",
        "=S33.87",
        ": −33,87",
        ": 33° 52' 12\" S",
    ],
)
def test_the_southern_hemisphere(read, latitude):
    site = read(f"# latitude{latitude}; longitude: 70.5 West; utc_offset: -4\n{SMALL}").site
    assert (site.latitude, site.longitude) == approx((-33.87, -70.5))


@pytest.mark.parametrize("elevation", [": 5280 ft", " (ft): 5280", ": 5,280 feet", "_ft = 5280", ": 1609.344 m"])
def test_feet(read, elevation):
    assert read(f"{HEAD}# elevation{elevation}\n{SMALL}").site.elevation == approx(1609.344)


def test_a_site_in_columns(read):
    text = "time,t_air,lat,lon (°W),elevation [ft]\n" + "".join(f"2023-01-01 0{k}:00,1,33.5 S,70,100\n" for k in "01")
    site = read(text).site
    assert (site.latitude, site.longitude, site.elevation) == approx((-33.5, -70, 30.48))


def test_the_air_among_other_temperatures(read):
    rows = "\n2023-01-01 00:00,0,15,25,35\n2023-01-01 01:00,0,15,25,35\n"
    clear = read(f"{HEAD}time,ghi,Ta,t_in,t_out{rows}")
    assert (clear.columns["t_air"][0], clear.table.unused) == (15, ["t_in", "t_out"])
    assert '"t_out" is taken for the outdoor air' in read(f"{HEAD}time,ghi,flow,t_in,t_out{rows}").warnings[0]


def test_gaps_have_their_own_dates(read, year):
    weather = read(HEAD + own(year.shift(-2, "h").drop(pd.date_range("2023-02-10", periods=72, freq="h"))))
    with pytest.raises(WeatherError, match="from 10 Feb 2023 00:00 to 13 Feb 2023 00:00"):
        weather.require(["t_air"])


def test_no_daily_cycle_in_the_polar_night():
    december = read_weather("barrow").columns["t_air"][-31 * 24 :].reshape(31, 24)
    assert np.ptp(december.mean(axis=0)) < 0.5
