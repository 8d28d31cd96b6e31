"""One calendar for schedules, tariffs, data and the history's stamps."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sundeck

WORK = {"type": "schedule", "values": [1], "rules": {"weekend": {"days": "sat-sun", "values": [0]}}}
TARIFF = {"price": "0.10 /kWh", "periods": [{"days": "weekdays", "price": "0.40 /kWh"}]}


@pytest.fixture
def shop(tmp_path):
    """A deck whose dated load is 1 kW on the weekdays of a year."""

    def make(year, values=None, name="shop", **settings):
        days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
        load = pd.Series((days.day_of_week < 5) * 1 if values is None else values(days), days, name="load [kW]")
        load.to_csv(tmp_path / f"{name}.csv", index_label="date")
        data = {"type": "data_file", "file": f"{name}.csv", "columns": {"load": {"unit": "kW"}}, **settings}
        reports = {
            "USE": {"integral": f"{name}.load.value", "unit": "kWh"},
            "WEEKEND": {"integral": f"{name}.load.value * (time.weekday > 5)", "unit": "kWh"},
        }
        economics = {"years": 1, "discount": 0, "fuels": {"power": TARIFF}, "bought": {"power": "USE"}}
        tables = {"components": {name: data}, "report": reports, "economics": economics}
        return sundeck.Deck(tables | {"simulation": {"weather": "greensboro"}}, folder=tmp_path)

    return make


@pytest.fixture
def weather(tmp_path):
    """Whole years, in which the air's temperature tells the date: 2.29 °C on 29 February."""

    def make(first, last):
        hours = pd.date_range(first, last, freq="h", inclusive="left")
        table = pd.DataFrame({"ghi": 0, "t_air": hours.month + hours.day / 100}, hours)
        (path := tmp_path / "w.csv").write_text(table.to_csv(index_label="time"))
        return sundeck.read_weather(path, latitude=45, longitude=0, utc_offset=0)

    return make


def run(weather="greensboro", components=None, **simulation):
    tables = {
        "components": components or {"work": WORK},
        "simulation": {"record": ["*", "weather.t_air"], **simulation},
    }
    return sundeck.run(sundeck.Deck(tables), weather)


def check_dates(history, weather_too=False):
    assert history.index.is_unique and history.index.is_monotonic_increasing
    assert (history["work.value"] == (history.index.day_of_week < 5)).all()
    noons = history[(history.index.hour == 12) & ~((history.index.month == 2) & (history.index.day == 29))]
    if weather_too:
        assert noons["weather.t_air"].to_numpy() == approx((noons.index.month + noons.index.day / 100).to_numpy())


def test_a_dated_load_gives_the_run_its_weekdays(shop):
    result = sundeck.run(shop(2021))
    assert (result.total["WEEKEND"], result.total["life_cycle_cost"]) == (0, approx(261 * 24 * 0.40))
    assert (result.history.index[0], result.warnings) == (pd.Timestamp("2021-01-01"), [])


def test_a_leap_years_load_keeps_its_weekdays_and_its_leap_day_is_not_lost_in_silence(shop):
    short, whole = sundeck.run(shop(2024)), sundeck.run(shop(2024), set={"simulation.calendar_year": 2024})
    assert (short.total["WEEKEND"], short.total["life_cycle_cost"]) == (0, approx(261 * 24 * 0.40))
    assert "set calendar_year = 2024" in short.warnings[0]
    assert (whole.total["USE"], whole.total["WEEKEND"], whole.warnings) == (approx(262 * 24), 0, [])


@pytest.mark.parametrize("changes", [{"calendar_year": 2025}, {"calendar_year": 2024}, {"years": 5}])
def test_a_weekly_pattern_keeps_its_weekdays_in_other_years(shop, changes):
    result = sundeck.run(shop(2021).simulation(**changes, record=["time.weekday"]))
    assert (result.history["shop.load.value"] > 0).tolist() == (result.history["time.weekday"] < 6).tolist()
    assert len(result.warnings) == 1 and "the nearest day with the right weekday" in result.warnings[0]


def test_the_deck_may_choose_dates(shop):
    result = sundeck.run(shop(2021, match="date").simulation(calendar_year=2025))
    assert (result.total["WEEKEND"], result.warnings) == (approx(104 * 24), [])


def test_data_with_no_weekly_pattern_keep_their_dates(shop):
    noise = np.random.default_rng(1).random(365)
    result = sundeck.run(shop(2021, lambda days: noise).simulation(calendar_year=2025))
    assert result.history["shop.load.value"][::24].to_numpy() == approx(noise)
    assert "no weekly pattern" in result.warnings[0]


def test_real_weather_comes_first_and_a_clash_is_a_warning(shop, weather):
    result = sundeck.run(shop(2021), weather("2017-01-01", "2018-01-01"))
    assert (result.history.index[0].year, result.total["WEEKEND"]) == (2017, 0)
    assert any("shop is dated 2021, but in the run, which starts in 2017" in text for text in result.warnings)


def test_long_runs_stamp_their_weekdays():
    history = run(years=5).history
    check_dates(history)
    assert len(history) == 5 * 8760


@pytest.mark.parametrize(
    ("span", "simulation", "first", "days"),
    [
        (("2020-01-01", "2021-01-01"), {"years": 5, "warmup": "320 d"}, "2020-01-01", 1827),
        (("2020-01-01", "2021-01-01"), {"calendar_year": 2025}, "2025-01-01", 365),
        (("2017-01-01", "2018-01-01"), {"calendar_year": 2024, "step": "20 min"}, "2024-01-01", 366),
        (("2019-07-01", "2020-07-01"), {}, "2019-07-01", 366),
        (("2019-07-01", "2020-07-01"), {"years": 2}, "2019-07-01", 731),
        (("2020-07-01", "2021-07-01"), {}, "2020-07-01", 365),
        (("2019-01-01", "2022-01-01"), {"calendar_year": 2020, "years": 1}, "2020-01-01", 366),
        (("2020-02-01", "2020-04-01"), {"calendar_year": 2023}, "2023-02-01", 59),
    ],
)
def test_the_weather_follows_the_dates(weather, span, simulation, first, days):
    history = run(weather(*span), **simulation).history
    check_dates(history, weather_too=True)
    assert (history.index[0], len(set(history.index.date))) == (pd.Timestamp(first), days)


def test_a_weekly_schedule_stays_on_its_weekdays():
    week = {"type": "schedule", "period": "168 h", "values": [1, 1, 1, 1, 1, 0, 0]}
    check_dates(run(components={"work": week}, calendar_year=2021).history)
    check_dates(run(components={"work": week}, years=5).history)
    check_dates(run(components={"work": week | {"values": [0, 1, 1, 1, 1, 1, 0], "first_day": "sun"}}).history)


def test_monthly_loads_fill_a_leap_february():
    house = {"type": "degree_hour_house", "ua": 100, "t_air": 0, "monthly_loads": [1] * 12}
    load = run(components={"house": house}, calendar_year=2024).history["house.heating_load"]
    assert load["2024-02"].sum() * 3600 == approx(1e9)


@pytest.mark.parametrize("year", [2025.5, 25, "soon"])
def test_a_year_that_is_none(year):
    with pytest.raises(sundeck.InputError, match="calendar_year"):
        run(calendar_year=year)
