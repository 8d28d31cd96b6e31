"""Measured data: small files whose means can be worked out by hand."""

import numpy as np
import pytest
from pytest import approx

import sundeck

KW = {"load": {"unit": "kW"}}


@pytest.fixture
def read(bench, tmp_path):
    def run(text, hours=4, step="1 h", columns=KW, simulation=None, encoding="utf-8", **given):
        path = tmp_path / "data.csv"
        path.write_text(text, encoding=encoding)
        parts = {"data": {"type": "data_file", "file": str(path), "columns": columns, **given}}
        found = bench(parts, hours=hours, step=step, simulation=simulation)
        run.warnings = found.result.warnings
        return found.result.history[f"data.{next(iter(columns))}.value"].to_numpy()

    return run


def stamped(values, first="2023-01-01T00:00", minutes=60, header="time,load [kW]", zone=""):
    times = np.datetime64(first) + np.arange(len(values)) * np.timedelta64(minutes, "m")
    rows = [f"{time}{zone},{value}" for time, value in zip(times, values, strict=True) if value is not None]
    return "\n".join([header, *rows, ""])


def test_means_are_kept_at_longer_and_shorter_steps(read):
    text = stamped([1, 3, 5, 9], minutes=30)
    assert read(text, 2) == approx([2, 7])
    assert read(text, 2, "15 min") == approx([1, 1, 3, 3, 5, 5, 9, 9])


def test_points_are_joined_by_lines(read):
    columns = {"room": {"unit": "degC", "header": "T room", "kind": "point"}}
    assert read(stamped([32, 50, 68, 50], header="Time,T room (°F)"), columns=columns) == approx([5, 15, 15, 10])


def test_rows_at_a_fixed_interval_repeat(read):
    assert read("load\n1\n2\n3\n", 6, interval="1 h", start=1, repeat=True) == approx([3, 1, 2, 3, 1, 2])


def test_elapsed_and_uneven_times(read):
    assert read("time [min],load [W]\n0,1000\n45,3000\n120,5000\n185,7000\n") == approx([1.5, 3, 5, 6 + 5 / 6])


def test_a_meters_sums_become_powers(read):
    assert read(stamped([0.25, 0.5] * 4, minutes=15, header="time,load [kWh]"), 2) == approx([1.5, 1.5])


def test_stamps_from_one_to_midnight_are_ends(read):
    assert read(stamped(range(24), "2023-01-01T01:00"), 24) == approx(range(24))
    assert read(stamped(range(4), "2023-01-01T00:30"), stamp="middle") == approx(range(4))


def test_a_european_spreadsheet_with_the_newest_row_first(read):
    rows = [f"01.01.2023;{hour}:00;{hour},5;" for hour in (3, 2, 1, 0)]
    text = "\r\n".join(["Zähler 7;;;", ";;;", "Date;Time;Load (kW);", *rows, ";;;"])
    assert read(text, encoding="utf-16") == approx([0.5, 1.5, 2.5, 3.5])


def test_short_gaps_are_filled_and_counted(read):
    columns = {"load": {"unit": "kW", "missing": -999}}
    assert read(stamped([0, "", 2, -999, 4, None, None, None, 8, 9]), 10, columns=columns) == approx(
        range(10), abs=0.51
    )
    assert "data lacked values, which were filled in, for 5" in read.warnings[0]


def test_a_long_gap_is_refused_only_by_a_run_that_meets_it(read):
    text = stamped([1] * 4 + [None] * 8 + [1] * 4)
    assert read(text) == approx([1] * 4)
    with pytest.raises(sundeck.InputError, match=r"data.csv:6: .*no values from 2023-01-01 04:00 to 2023-01-01 12:00"):
        read(text, 16)


def test_a_year_from_july_with_a_leap_day_keeps_its_dates(read):
    days = np.arange("2023-07-01", "2024-07-01", dtype="datetime64[D]")
    text = stamped([int(str(day)[5:].replace("-", "")) for day in days], "2023-07-01T00:00", 1440)
    found = read(text, 2 * 8760)[::24]
    assert found[[0, 58, 59, 180, 181, 364]] == approx([101, 228, 301, 630, 701, 1231])
    assert found[365:] == approx(found[:365])


def test_monthly_bills_fill_their_year(read):
    text = "date,load [kWh]\n" + "".join(f"2023-{month:02}-01,744\n" for month in range(1, 13))
    found = read(text, 8760)
    assert (found.sum(), found[800], found[-1]) == approx((12 * 744, 31 / 28, 1))


def test_a_winters_file_serves_a_run_in_january(read):
    assert read(stamped(range(48), "2023-12-31T00:00")) == approx([24, 25, 26, 27])


def test_times_in_utc_go_onto_the_weathers_clock(read):
    assert read(stamped(range(12), zone="Z"), simulation={"weather": "madison"}) == approx([6, 7, 8, 9])


@pytest.mark.parametrize(("zone", "first"), [("UTC", 6), ("UTC+1", 7), ("UTC-03:30", 2.5)])
def test_so_do_times_in_a_zone_that_the_header_names(read, zone, first):
    text = stamped(range(12), header=f"time ({zone}),load [kW]")
    assert read(text, simulation={"weather": "madison"}) == approx(first + np.arange(4))


@pytest.mark.parametrize(
    ("text", "given", "words"),
    [
        (stamped([1, 2]), {}, "runs from 2023-01-01 00:00 to 2023-01-01 02:00, but the run needs 2023-01-01 02:00"),
        (stamped([1, 2]) + "2023-01-01T01:00,3\n", {}, r"data.csv:4: .*remove repeated rows"),
        (stamped([1, "x", 3, 4]), {}, "data.csv:3: "),
        (stamped([1, 2], header="time,lode"), {}, 'no column "load"'),
        (stamped([1, 2], header="when,load"), {}, "no column of times was found"),
        (stamped([1, 2]), {"columns": {"load": {}}}, 'not a plain number; give unit = "kW"'),
        (stamped([1, 2], header="time,load [avg]"), {}, "file_unit: is needed"),
        ("load\n1\n2\n\n4\n5\n", {"interval": "1 h"}, "data.csv:5: .*a line above this one is empty"),
        (stamped(["", ""]), {}, "it holds no values"),
    ],
)
def test_faults_name_their_place_and_mend(read, text, given, words):
    with pytest.raises(sundeck.InputError, match=words):
        read(text, **given)
