"""Each format, written from a sky that is known exactly."""

import numpy as np
import pytest
from pytest import approx

from sundeck.weather import WeatherError, read_weather
from sundeck.weather.formats.common import snow_cover
from tests.weather import files
from tests.weather.files import energy, year_of


@pytest.mark.parametrize("writer", files.WRITERS)
def test_every_format_puts_the_same_sun_and_air_at_the_same_time(read, clear, writer):
    weather = read(writer())
    sample = year_of(weather)
    assert (weather.start, weather.duration, weather.repeats, weather.warnings) == (0, 8760 * 3600, True, ())
    assert (weather.site.latitude, weather.site.longitude) == approx((52.4, 13), abs=0.01)
    assert sample.t_air == approx(files.air(np.arange(0.5, 8760)), abs=0.13)
    assert sample.ghi.sum() == approx(files.sky(np.arange(0.05, 8760, 0.1))[0].sum() / 10, rel=0.002)
    assert energy(sample, 90, 90) == approx(energy(sample, 90, 270), rel=0.005)
    for tilt, azimuth in ((90, 90), (45, 180)):
        assert energy(sample, tilt, azimuth) == approx(energy(year_of(clear), tilt, azimuth), rel=0.008)


@pytest.mark.parametrize("writer", [files.tmy2, files.tmy3, files.sam])
def test_twins_give_the_very_same_steps(read, clear, writer):
    sample, twin = (
        year_of(read(writer())),
        year_of(read(files.tmy3()) if writer is not files.tmy3 else read(files.sam())),
    )
    assert sample.plane(1, 2).total == approx(twin.plane(1, 2).total, abs=1e-9)
    assert sample.t_air == approx(year_of(clear).t_air, abs=1e-9)
    assert (sample.pressure[0], sample.wind_speed[0], sample.relative_humidity[0]) == approx((1e5, 3, 0.5))


@pytest.mark.parametrize(("minutes", "first_minute"), [(30, 0), (30, 30), (10, 10)])
def test_epw_with_several_rows_an_hour(read, clear, minutes, first_minute):
    weather = read(files.epw(files.rows("2001-06-01", 10, minutes), minutes, first_minute=first_minute))
    assert (weather.interval, weather.start, weather.duration) == (minutes * 60, 151 * 86400, 10 * 86400)
    assert year_of(weather).ghi == approx(clear.sample(weather.start, 3600, 240).ghi, abs=1.5)


def test_epw_of_a_leap_year_with_latin_1_in_its_header(read):
    data = files.rows("2020-01-01", 366)
    weather = read(files.epw(data, place="Zürich"), encoding="latin-1")
    assert weather.name.startswith("Zürich")
    assert (weather.first_year, weather.duration, weather.days_in_year(0)) == (2020, 8784 * 3600, 366)
    assert year_of(weather).ghi.tolist() == [row[1] for row in data]
    assert weather.monthly().days[1] == 29


def test_leap_year_without_its_leap_day_keeps_the_sun_of_each_date(read):
    lines = files.nsrdb(first="2020-01-01", days=366)
    short, whole = read([line for line in lines if not line.startswith("2020,2,29")]), read(lines)
    assert (short.repeats, short.days_in_year(0), short.gaps) == (True, 365, ())
    assert short.sample(80 * 86400, 3600, 24).zenith == approx(whole.sample(81 * 86400, 3600, 24).zenith)


def test_several_years_wrap_together(read):
    weather = read(files.own(files.rows("2019-01-01", 731)))
    assert [weather.days_in_year(k) for k in range(-1, 4)] == [366, 365, 366, 365, 366]
    assert weather.sample(731 * 86400, 3600, 48).ghi.tolist() == weather.sample(0, 3600, 48).ghi.tolist()


def test_a_year_from_july_wraps_with_its_own_leap_day(read):
    data = files.rows("2019-07-01", 366)
    weather = read(files.own(data))
    assert (weather.repeats, weather.days_in_year(0), weather.days_in_year(1)) == (True, 366, 366)
    assert weather.sample(0, 3600, 24).ghi.tolist() == [row[1] for row in data if f"{row[0]:%F}" == "2020-01-01"]


def test_a_part_year_holds_its_end_values_and_says_so(read):
    data = files.rows("2001-06-01", 10)
    weather = read(files.epw(data))
    assert (weather.repeats, weather.warnings) == (False, ())
    assert weather.sample(200 * 86400, 3600, 3).t_air == approx(data[-1][4])
    assert weather.require(["t_air"]) == []
    assert "covers only 1 Jun 2001 00:00 to 11 Jun" in weather.require(["t_air"], 0, 365 * 86400)[0]
    assert "1 of the 12 months" in weather.require(["t_mains"])[0]


@pytest.mark.parametrize(
    "header",
    [
        "0 Suntown 1 N 52 24 E 13 0 30",
        "     0 Sun Town am See             1 N 52 24 E  13 00   30",
        "7 X 1 N5224 E 13 0",
        " 12345 Sun-Town    1   N 52 24 E 13   0  30",
    ],
)
def test_tmy2_header_off_its_columns(read, header):
    site = read(files.tmy2(header)).site
    assert (site.latitude, site.longitude, site.utc_offset) == approx((52.4, 13, 1))


def test_a_tmy2_row_may_run_long_but_not_shift(read):
    lines = files.tmy2()
    assert read([*lines[:9], lines[9] + "00", *lines[10:]]).digest == read(lines).digest
    with pytest.raises(WeatherError, match=r":10: .*off the columns"):
        read([*lines[:9], lines[9][:40] + lines[9][41:], *lines[10:]])


def test_tmy2_south_and_west(read):
    site = read(files.tmy2(" 0 Santiago -4 S 33 30 W 70 45 520")).site
    assert (site.latitude, site.longitude, site.utc_offset, site.elevation) == (-33.5, -70.75, -4, 520)


def test_pvgis_epw_equals_pvgis_csv(read):
    csv, epw = year_of(read(files.pvgis())), year_of(read(files.pvgis_epw()))
    assert energy(epw, 90, 90) == approx(energy(csv, 90, 90), rel=5e-4)
    assert epw.ghi == approx(csv.ghi, abs=0.3)
    assert epw.t_air == approx(csv.t_air)


def test_nsrdb_in_utc_is_moved_to_local_time(read):
    assert year_of(read(files.nsrdb(zone=0))).ghi == approx(year_of(read(files.nsrdb())).ghi)


def test_only_a_reference_year_in_solar_time_is_moved(read):
    assert "solar" in read(files.try2010()).origin
    assert "solar" not in read(files.try2015()).origin


def test_reference_year_off_the_grid_needs_its_site(read):
    with pytest.raises(WeatherError, match="give latitude and longitude"):
        read(files.try2015("0000000 0000000"))
    assert read(files.try2015("0000000 0000000"), latitude=52.4, longitude=13).site.utc_offset == 1


def test_tmy3_after_a_spreadsheet(read):
    lines = files.tmy3()
    saved = [line.replace("24:00", "0:00").replace(",", ";").replace(".", ",") + ";;" for line in lines]
    assert read(saved, encoding="utf-16").digest == read(lines).digest


def test_only_a_known_depth_above_zero_is_snow():
    assert snow_cover(["000", " 12", "999", "0.5", "", "?"])["snow_cover"].tolist() == [0, 1, 0, 1, 0, 0]
    assert snow_cover(["0", "999"]) == {}


def test_built_in_names_in_any_case_and_near_matches(tmp_path):
    assert read_weather("Sand Point").site.latitude == approx(55.317)
    assert read_weather("FORT_WORTH").synthetic
    assert not read_weather("miami").synthetic
    assert read_weather(climate="miami").synthetic
    with pytest.raises(WeatherError, match='did you mean "madison"'):
        read_weather("maddison")
    (tmp_path / "madison").write_text("\n".join(files.own(files.rows(days=2))))
    assert not read_weather("madison", folder=tmp_path).synthetic


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"climate": "chicago", "avarage_day": True}, 'did you mean "average_day"'),
        ({"climate": "chicago", "seed": 1.5}, "whole number"),
        ({"climate": "chicago", "latitude": 95}, "between -90 and 90"),
        ({"climate": "chicago", "latitude": "52 N"}, "plain number"),
        ({"climate": "chicago", "stamp": "end"}, "is for a weather file"),
        ({"climate": "chicago", "file": "x.epw"}, "only one of"),
        ({"climate": "greensboro", "seed": 2}, "is real"),
        ({"climate": "greensboro", "stamp": "start"}, "this file is TMY3"),
        ({"file": "x.csv", "columns": {"tair": "T"}}, 'did you mean "t_air"'),
        ({"file": "nowhere.epw"}, "nowhere.epw: no such file"),
        ({}, "needs one of"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(WeatherError, match=message):
        read_weather(**options)
