"""The degree-hour house, the load exchanger, the heater and the smart controller, against values worked by hand."""

import math

import pytest
from pytest import approx

import sundeck
from sundeck.engine import InputError, SimulationError
from tests.components.streams import water


@pytest.mark.parametrize(("t_air", "heating", "cooling"), [(0, 3500, 0), (19, 0, 0), (30, 0, 1500)])
def test_house_loads(bench, t_air, heating, cooling):
    got = bench({"house": {"type": "degree_hour_house", "ua": 200, "gains": 500, "t_air": t_air}})
    assert (got["house.heating_load"], got["house.cooling_load"]) == approx((heating, cooling))


def test_house_monthly_factors(bench):
    house = {"type": "degree_hour_house", "ua": 200, "t_air": 0, "monthly_factors": [1, 0.5, *[0] * 10]}
    assert bench({"house": house}, hours=32 * 24)["house.heating_load"] == approx(2000)


def test_house_follows_monthly_totals_even_with_no_cold_hours():
    loads = [12, 10, 8, 4, 1, 0, 0.5, 0, 1, 3, 7, 11]
    house = {"type": "degree_hour_house", "ua": 200, "t_set": 18, "monthly_loads": loads}
    report = {"Q": {"integral": "house.heating_load", "unit": "GJ"}}
    deck = sundeck.Deck({"simulation": {"weather": "phoenix"}, "components": {"house": house}, "report": report})
    assert list(sundeck.run(deck).monthly["Q"]) == approx(loads, rel=0.01, abs=0.1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"monthly_loads": [1, 2]}, "give twelve"),
        ({"monthly_loads": [1] * 12, "monthly_factors": [1] * 12}, "keep one"),
    ],
)
def test_house_refuses_bad_months(bench, settings, message):
    with pytest.raises(InputError, match=message):
        bench({"house": {"type": "degree_hour_house", "ua": 200, "t_air": 0, **settings}})


@pytest.mark.parametrize(
    ("settings", "heat", "unmet"),
    [
        ({}, 0.75 * 300 * 30, 0),
        ({"air_rate": 1000}, 0.75 * 400 * 30, 0),
        ({"demand": 2000}, 2000, 0),
        ({"demand": 8000}, 6750, 1250),
        ({"signal": 0.5, "fluid": water(50, flow=0.05)}, 3375, 0),
        ({"signal": 0.5, "demand": 2000}, 1000, 1000),
        ({"fluid": water(15, flow=0.1), "demand": 2000}, 0, 2000),
        ({"fluid": water(50, flow=0), "demand": 2000}, 0, 2000),
    ],
)
def test_load_exchanger(bench, settings, heat, unmet):
    coil = {"type": "load_exchanger", "effectiveness": 0.75, "air_rate": 300, "fluid": water(50, flow=0.1)}
    got = bench({"coil": coil | settings})
    assert (got["coil.heat"], got["coil.unmet"]) == approx((heat, unmet))


def test_air_blown_into_a_room_returns_at_its_temperature(bench):
    got = bench({"coil": {"type": "load_exchanger", "fluid": {"flow": 0.3, "t_in": 40, "fluid": "air"}}})
    assert got["coil.t_out"] == approx(20)


@pytest.mark.parametrize(
    ("settings", "heat", "unmet"),
    [
        ({"fluid": water(40, flow=0.1), "t_set": 50}, 4000, 0),
        ({"fluid": water(40, flow=0.1), "t_set": 50, "capacity": 3000}, 3000, 1000),
        ({"fluid": water(40, flow=0.1), "t_set": 50, "signal": 0}, 0, 4000),
        ({"fluid": water(60, flow=0.1), "t_set": 50}, 0, 0),
        ({"fluid": water(40, flow=0), "t_set": 50}, 0, 0),
        ({"fluid": water(40, flow=0), "demand": 500}, 0, 500),
        ({"demand": 5000, "capacity": 3000}, 3000, 2000),
        ({"signal": 0.5, "capacity": 3000}, 1500, 0),
    ],
)
def test_heater(bench, settings, heat, unmet):
    got = bench({"heater": {"type": "heater", "efficiency": 0.8, **settings}})
    assert (got["heater.heat"], got["heater.unmet"], got["heater.electricity"]) == approx((heat, unmet, heat / 0.8))


def test_an_idle_heater_cools_its_stream_like_a_pipe(bench):
    got = bench({"heater": {"type": "heater", "ua": 40, "demand": 0, "fluid": water(60, flow=0.1)}})
    assert got["heater.t_out"] == approx(20 + 40 * math.exp(-0.1))


def test_a_heater_needs_a_limit(bench):
    with pytest.raises(SimulationError, match="nothing limits its heat"):
        bench({"heater": {"type": "heater"}})


@pytest.mark.parametrize(("t_store", "day", "signal"), [(29, 0, 0), (31, 0, 1), (39, 1, 0), (41, 1, 1)])
def test_smart_controller_asks_more_of_the_store_by_day(bench, t_store, day, signal):
    """Half way from the room to the coldest air, the line is half way from 30 to 50 °C."""
    smart = {"type": "smart_controller", "t_star": 50, "t_air": -5, "t_store": t_store, "day": day}
    assert bench({"smart": smart})["smart.signal"] == signal
