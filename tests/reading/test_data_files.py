"""Measured data as loggers and meters write it."""

import numpy as np
import pytest
from pytest import approx

import sundeck
from tests.components.test_data_file import read, stamped  # noqa: F401
from tests.reading.spellings import hours, write_workbook

# ruff: noqa: F811
BERLIN = {"weather": "hamburg"}


def rows(header, *lines):
    return "\n".join([header, *lines, ""])


@pytest.mark.parametrize("header", ["load_W", "load in W", "Load W", "load/W", "load_Wh"])
def test_a_unit_at_the_end_of_a_name_is_converted(read, header):
    assert read(stamped([2000] * 4, header=f"time,{header}")) == approx([2] * 4)


def test_letters_that_tell_columns_apart_are_no_units(read):
    text = rows("time,P_N,P_W", *(f"2023-01-01 0{k}:00,1,2" for k in range(4)))
    assert read(text, columns={"west": {"header": "P_W", "unit": "kW"}}) == approx([2] * 4)
    assert not read.warnings


@pytest.mark.parametrize(("header", "value"), [("T_F", 10), ("T_f", 50)])
def test_a_doubtful_letter_gives_a_warning(read, header, value):
    found = read(stamped([50] * 4, header=f"time,{header}"), columns={"t": {"header": header, "unit": "degC"}})
    assert found == approx([value] * 4)
    assert "write its unit in brackets" in read.warnings[0]


@pytest.mark.parametrize(
    ("header", "column", "words"),
    [
        ("load [W]", {"unit": "kW", "file_unit": "kW"}, 'the header says "W"'),
        ("load_m3h", {"unit": "kg/s"}, "a volume flow, but a mass flow"),
    ],
)
def test_a_unit_never_overrides_the_header(read, header, column, words):
    with pytest.raises(sundeck.InputError, match=words):
        read(stamped([1] * 4, header=f"time,{header}"), columns={"load": column})


@pytest.mark.parametrize(("header", "unit", "value"), [("EUR/MWh", "EUR/kWh", 0.08), ("ct/kWh", "$/kWh", 0.8)])
def test_prices(read, header, unit, value):
    found = read(stamped([80] * 4, header=f"time,price [{header}]"), columns={"price": {"unit": unit}})
    assert found == approx([value] * 4)


def test_an_unknown_unit_is_one_fault(tmp_path):
    (tmp_path / "d.csv").write_text(stamped([1, 2]))
    data = {"type": "data_file", "file": "d.csv", "columns": {"load": {"unit": "bananas"}}}
    deck = sundeck.Deck({"components": {"d": data}, "report": {"E": {"mean": "d.load.value"}}}, folder=tmp_path)
    with pytest.raises(sundeck.InputError) as refusal:
        sundeck.check(deck)
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize("code", [-9999, -999.9, 9999, 65535])
def test_a_usual_code_is_a_gap(read, code):
    assert read(stamped([2, code, 2, 2])) == approx([2] * 4)
    assert "filled in" in read.warnings[0]
    assert read(stamped([2, code, 2, 2]), columns={"load": {"unit": "kW", "usual_codes": False}})[1] == code


def test_a_code_among_its_neighbours_is_a_number(read):
    assert read(stamped([9950, 9999, 10020, 9000])) == approx([9950, 9999, 10020, 9000])
    assert not read.warnings
    read(stamped([9000, 9999, 9999, 9999]))
    assert "usual code for a missing value" in read.warnings[0]


def test_rows_of_empty_cells_keep_their_place(read):
    assert read(rows("load,t", "1,0", ",", ",", "4,0"), interval="1 h") == approx([1, 2, 3, 4])
    assert read(rows("load,t", ",", "2,0", "3,0", "4,0"), interval="1 h") == approx([2, 2, 3, 4])
    assert "counts as missing" in read.warnings[0]


@pytest.mark.parametrize(("line", "words"), [("", "is not counted as a row"), ("#2,0", "is a comment")])
def test_a_line_that_is_passed_over_gives_a_warning(read, line, words):
    assert read(rows("load,t", "1,0", line, "2,0", "3,0", "4,0"), interval="1 h") == approx([1, 2, 3, 4])
    assert words in read.warnings[0]


@pytest.mark.parametrize(
    ("header", "time"),
    [
        ("date,time (UTC)", "2023-01-01,{k:02}:00"),
        ("time_utc", "2023-01-01 {k:02}:00"),
        ("utc_timestamp", "2023-01-01 {k:02}:00"),
        ("# time zone: UTC\ntime", "2023-01-01 {k:02}:00"),
        ("year,month,day,hour (UTC)", "2023,1,1,{k}"),
        ("timestamp", "{unix}"),
        ("timestamp", "{unix}000"),
    ],
)
def test_utc_wherever_it_is_written(read, header, time):
    lines = (f"{time.format(k=k, unix=1672531200 + 3600 * k)},{k}" for k in range(12))
    assert read(rows(f"{header},load", *lines), simulation={"weather": "madison"}) == approx([6, 7, 8, 9])


@pytest.mark.parametrize(("day", "first"), [("03-26", "2023-03-25T23:00"), ("10-29", "2023-10-28T23:00")])
@pytest.mark.parametrize("way", ["option", "header", "backwards", "abbreviations"])
def test_daylight_saving(read, day, first, way):
    import pandas as pd

    times = pd.date_range(first, periods=32, freq="15min", tz="UTC").tz_convert("Europe/Berlin")
    lines = [f"{time:%Y-%m-%d %H:%M}{f' {time:%Z}' * (way == 'abbreviations')},{k}" for k, time in enumerate(times)]
    text = rows(f"time{' (Europe/Berlin)' * (way == 'header')},load", *lines[:: -1 if way == "backwards" else 1])
    given = {"time_zone": "Europe/Berlin"} if way in ("option", "backwards") else {}
    found = read(text, step="15 min", simulation=BERLIN | {"start": day, "stop": f"{day} 08:00"}, **given)
    assert found == approx(np.arange(32))
    assert not read.warnings


def test_an_hour_lost_to_daylight_saving_is_noticed(read):
    read(stamped([1, 1, None, 1, 1], "2023-03-26T00:00"), simulation={"start": "03-26", "stop": "03-26 04:00"})
    assert "give time_zone" in read.warnings[0]


def test_files_in_different_zones_agree_with_no_weather(bench, tmp_path):
    parts = {}
    for name, zone, first in (("a", "+01:00", 0), ("b", "Z", 1)):
        (tmp_path / name).write_text(stamped(range(first - 2, 9), "2022-12-31T22:00", zone=zone))
        parts[name] = {"type": "data_file", "file": str(tmp_path / name), "columns": {"load": {"unit": "kW"}}}
    got = bench(parts, hours=3)
    assert got["a.load.value"] == got["b.load.value"] == 2


def test_stamps_that_jitter(read):
    times = ["2022-12-31 23:59:58", "2023-01-01 01:00:03", "2023-01-01 02:00:00", "2023-01-01 02:59:59"]
    assert read(rows("time,load", *(f"{time},{k}" for k, time in enumerate(times)))).tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("minutes", [[60] * 20 + [70], [4, 9, 17, 6, 31, 12, 8, 22, 5, 14] * 3])
def test_an_outage_is_found_among_irregular_stamps(read, minutes):
    times = np.datetime64("2023-01-01T00:00") + np.cumsum([0, *minutes, 3000, *minutes]).astype("timedelta64[m]")
    text = rows("time,load", *(f"{time},1" for time in times))
    with pytest.raises(sundeck.InputError, match=r"no values from .*on_change = true"):
        read(text, 55)
    assert read(text, 55, on_change=True) == approx([1] * 55)


def test_the_advice_on_dates_works(read):
    text = rows("date,load", "01/01/2023,1", "01/02/2023,2", "01/03/2023,3")
    with pytest.raises(sundeck.InputError, match='date_order = "day-first" or "month-first"'):
        read(text)
    assert read(text, 48, date_order="month-first")[-1] == 2


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_the_sheets_of_a_workbook(bench, tmp_path, suffix):
    def sheet(value):
        return [[None, "time", "load [kW]"], *([None, time, value] for time in hours(4))]

    write_workbook(path := tmp_path / f"book.{suffix}", {"East": sheet(1.234), "West": sheet(2)})
    data = {"type": "data_file", "file": str(path), "columns": {"load": {"unit": "kW"}}}
    first = bench({"d": data})
    assert first["d.load.value"] == approx(1.234)
    assert 'the sheet "East" is read, and not "West"' in first.result.warnings[0]
    assert bench({"d": data | {"sheet": "west"}})["d.load.value"] == 2
    with pytest.raises(sundeck.InputError, match='no sheet "Wets"; did you mean "West"'):
        bench({"d": data | {"sheet": "Wets"}})
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(sundeck.InputError, match="damaged"):
        bench({"d": data})


def test_check_and_the_report_show_how_columns_were_read(command, tmp_path):
    (tmp_path / "d.csv").write_text(stamped([2000, -9999, 5000], header="time (UTC),load_W,<b>"), encoding="utf-8")
    deck = '[simulation]\nstop = "3 h"\n[components.d]\ntype = "data_file"\nfile = "d.csv"\ncolumns.load.unit = "kW"\n'
    (tmp_path / "deck.toml").write_text(deck)
    meaning = "W, from the end of its name; 2000 to 5000; 1 missing; -9999 is a code"
    assert meaning in command("check", "deck.toml").stdout
    sundeck.run(tmp_path / "deck.toml", out=tmp_path / "run.h5")
    assert command("report", "run.h5", "--out", "run.html").returncode == 0
    page = (tmp_path / "run.html").read_text(encoding="utf-8")
    assert meaning in page and "UTC+0" in page and "&lt;b&gt;" in page


HOURLY = [f"2023-01-01 0{k}:00" for k in range(5)]


@pytest.mark.parametrize(
    ("title", "header", "name", "cells"),
    [
        ("", "time,load (W) avg", "load (W) avg", "2000"),
        ("", "time,W", "W", "2000"),
        ("", "time,Wh delivered", "Wh delivered", "2000"),
        ("", "time,Power_W_Avg", "Power", "2000"),
        ("", "time,usage,units", "usage", "2000,Wh"),
        ("Unit: W\n", "time,load", "load", "2000"),
        ("All values in W\n", "time,load", "load", "2000"),
        ("", "time,PV_5_MW_plant", "PV_5_MW_plant", "2"),
        ("", ",load", "load", "2"),
    ],
)
def test_a_unit_wherever_it_stands(read, title, header, name, cells):
    text = title + rows(header, *(f"{time},{cells}" for time in HOURLY))
    assert read(text, columns={"load": {"header": name, "unit": "kW"}}) == approx([2] * 4)
    assert not read.warnings


@pytest.mark.parametrize("name", ["LoadW", "load.W", "W_load"])
def test_a_letter_that_may_be_a_unit_gives_a_warning(read, name):
    read(stamped([2000] * 4, header=f"time,{name}"), columns={"load": {"header": name, "unit": "kW"}})
    assert 'though "W" stands in its name' in read.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        rows(
            '"TOA5","Roof"',
            '"TIMESTAMP","load"',
            '"TS","kW"',
            '"","Avg"',
            *(f'"{HOURLY[k + 1]}",{k}' for k in range(4)),
        ),
        rows('"Plot Title: roof"', '"#","Date Time","load"', *(f"{k + 1},{HOURLY[k]},{k}" for k in range(4))),
        rows("MTU,load", *(f"01.01.2023 0{k}:00 - 01.01.2023 0{k + 1}:00,{k}" for k in range(4))),
        rows("Datum;von;bis;load", *(f"01.01.2023;0{k}:00;0{k + 1}:00;{k}" for k in range(4))),
        rows("time,load", *(f"{1672531200 + 3600 * k}000000000,{k}" for k in range(4))),
    ],
)
def test_the_times_of_loggers_and_exchanges(read, text):
    assert read(text).tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("header", "more"), [("HourUTC,load", ""), ("HourUTC,load,x", ",1"), ("time,load,timezone", ",UTC")]
)
def test_a_zone_in_a_name_or_a_column(read, header, more):
    times = ["2022-12-31 23:00", *HOURLY]
    text = rows(header, *(f"{time},{k}{more}" for k, time in enumerate(times)))
    assert read(text, time=header.partition(",")[0], simulation=BERLIN).tolist() == [0, 1, 2, 3]


def test_monthly_sums_that_are_dated_on_the_last_day(read):
    text = rows("date,load [kWh]", "2023-01-31,744", "2023-02-28,1344", "2023-03-31,2232")
    assert read(text, 2160)[[0, 743, 744, 1415, 1416, 2159]] == approx([1, 1, 2, 2, 3, 3])


def test_a_meter_that_changes_its_interval(read):
    minutes = np.cumsum([0, *[60] * 12, *[15] * 47])
    times = np.datetime64("2023-01-01T00:00") + minutes.astype("timedelta64[m]")
    text = rows("time,load [kWh]", *(f"{time},{2 if k < 12 else 0.5}" for k, time in enumerate(times)))
    assert read(text, 24) == approx([2] * 24)
    assert "every 60 min here, and else every 15 min" in read.warnings[0]


@pytest.mark.parametrize(
    ("header", "unit", "values", "words"),
    [("load [kWh]", "kW", range(9000, 9048), "never falls"), ("load [°C]", "degC", [3, -127] + [2] * 46, "-127 °C")],
)
def test_values_that_can_hardly_be_meant(read, header, unit, values, words):
    times = np.datetime64("2023-01-01T00:00") + np.arange(48).astype("timedelta64[h]")
    read(rows(f"time,{header}", *map("{},{}".format, times, values)), columns={"load": {"unit": unit}})
    assert words in read.warnings[0]
