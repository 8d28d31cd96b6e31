"""The heat pump and its kin, against values worked by hand."""

import math

import pytest
from pytest import approx

from sundeck.engine import InputError
from sundeck.engine.contract.catalog import find_type
from sundeck.engine.contract.stages import stages_of
from tests.components.streams import water

# At 5 °C: 7 kW for 2 kW.
CURVE = {"source_temperatures": [-10, 10], "capacity": [4000, 8000], "power": [2000, 2000], "t_air": 5}
COOLS = {"cooling_capacity": 6000, "cooling_cop": 3}


@pytest.fixture
def unit(bench):
    def run(kind="heat_pump", hours=1, **settings):
        given = {name: value for name, value in (CURVE | settings).items() if value is not None}
        readings = bench({"unit": {"type": kind, **given}}, hours=hours)
        return {name.removeprefix("unit."): value for name, value in readings.items()} | {"result": readings.result}

    return run


def test_full_capacity_from_the_air(unit):
    got = unit()
    assert (got["heat"], got["electricity"], got["air_heat"], got["room_heat"]) == approx((7000, 2000, 5000, 7000))
    assert (got["running"], got["unmet"], got["outside_table"]) == (1, 0, 0)


@pytest.mark.parametrize(
    ("demand", "signal", "heat"), [(3500, 1, 3500), (9000, 1, 7000), (9000, 0.5, 3500), (2800, 0.5, 1400), (-5, 1, 0)]
)
def test_demand_and_signal(unit, demand, signal, heat):
    got = unit(demand=demand, signal=signal)
    assert (got["heat"], got["electricity"], got["running"]) == approx((heat, heat / 3.5, heat / 7000))
    assert got["unmet"] == approx(max(demand - heat, 0))


def test_water_to_water(unit):
    got = unit(source=water(0, flow=0.5), load=water(30, flow=0.5))
    assert (got["source.t_out"], got["load.t_out"]) == approx((-2, 33))
    assert (got["air_heat"], got["room_heat"], got["heat_on_stream"]) == approx((0, 0, 6000))


def test_table_over_source_and_load(unit):
    got = unit(load_temperatures=[30, 50], capacity=[[4000, 8000], [3000, 6000]], power=None, cop=[[4], [2]], t_room=40)
    assert (got["heat"], got["electricity"]) == approx((6125, 6125 / 3))


def test_rated_at_the_outlet(unit):
    """Q = 8000 - 100 (t_out - 30) and t_out = 30 + Q / 2000."""
    got = unit(load_temperatures=[30, 50], capacity=[[8000], [6000]], load=water(30, flow=0.5), rated_at="outlet")
    assert got["heat"] == approx(8000 / 1.05, rel=1e-4)


def test_throttles_to_a_set_point(unit):
    assert unit(load=water(30, flow=0.5), t_set=32)["heat"] == approx(4000)


@pytest.mark.parametrize(("of", "cop"), [("source", 2 + 0.1 * 5 + 0.01 * 25), ("lift", 2 + 0.1 * 15 + 0.01 * 225)])
def test_polynomial(unit, of, cop):
    assert unit(power=None, cop_polynomial=[2, 0.1, 0.01], polynomial_of=of)["electricity"] == approx(7000 / cop)


def test_size_and_cop_factors(unit):
    got = unit(size=2, cop_factor=1.25)
    assert (got["heat"], got["electricity"]) == approx((14000, 3200))


def test_part_load(unit):
    assert unit(demand=3500, degradation=0.25)["electricity"] == approx(1000 / 0.875)


def test_defrost(unit):
    got = unit(defrost_loss=[0, 0.25, 0])
    assert (got["heat"], got["electricity"]) == approx((6300, 2000))


@pytest.mark.parametrize("limit", [{"t_source_min": 6}, {"t_source_max": 4}, {"t_air_min": 6}])
def test_cut_outs(unit, limit):
    got = unit(demand=1000, **limit)
    assert (got["heat"], got["electricity"], got["unmet"]) == approx((0, 0, 1000))


@pytest.mark.parametrize(
    ("t_stream", "more", "on_stream", "on_air"),
    [
        (10, {}, 8000, 0),
        (0, {}, 0, 7000),
        (10, {"t_source_min": 12}, 0, 7000),
        (10, {"source_signal": 0.25}, 2000, 5250),
        (0, {"t_air_min": 6}, 6000, 0),
    ],
)
def test_dual_source_takes_the_warmer_that_it_may(unit, t_stream, more, on_stream, on_air):
    got = unit(dual_source=True, source=water(t_stream, flow=0.5), **more)
    assert (got["heat_on_stream"], got["heat_on_air"]) == approx((on_stream, on_air))
    assert got["air_heat"] == approx(on_air * 5 / 7)


def test_cooling_rejects_heat_and_work_to_the_source(unit):
    got = unit(demand=0, cooling_demand=9000, source=water(5, flow=0.5), **COOLS)
    assert (got["cooling"], got["cooling_unmet"], got["electricity"]) == approx((6000, 3000, 2000))
    assert (got["room_heat"], got["source.t_out"]) == approx((-6000, 9))


def test_cools_only_in_the_time_that_heating_leaves(unit):
    got = unit(signal=0.75, cooling_signal=1, **COOLS)
    assert (got["cooling"], got["running"]) == approx((1500, 1))


@pytest.mark.parametrize("t_source", [-60, 45, 95])
@pytest.mark.parametrize("rating", [{}, {"power": None, "cop_polynomial": [3, 0.2]}])
def test_outside_the_table_or_warmer_than_the_load(unit, t_source, rating):
    got = unit(hours=3, t_air=t_source, **rating)
    assert got["heat"] / got["electricity"] == approx({-60: (2, 1)}.get(t_source, (4, 5))[bool(rating)])
    assert any("outside its table" in warning and "for 3" in warning for warning in got["result"].warnings)


@pytest.mark.parametrize("t_source", [-60, 20, 95])
def test_a_polynomial_with_no_range_keeps_a_finite_positive_cop(unit, t_source):
    got = unit(
        source_temperatures=None,
        capacity=5000,
        power=None,
        cop_polynomial=[0, 0.5],
        polynomial_of="lift",
        t_air=t_source,
    )
    assert 0 < got["heat"] / got["electricity"] <= 20
    assert got["outside_table"] == 1


@pytest.mark.parametrize("side", ["source", "load"])
@pytest.mark.parametrize("kind", ["heat_pump", "air_conditioner"])
def test_zero_flow(unit, kind, side):
    got = unit(kind, demand=1000, **{side: water(8, flow=0)})
    assert (got["electricity"], got["unmet"], got[f"{side}.t_out"]) == approx((0, 1000, 8))


def test_air_conditioner_on_kern_and_russells_cop(unit):
    got = unit(
        "air_conditioner",
        source_temperatures=None,
        capacity=9000,
        power=None,
        cop_polynomial=[4.71, -0.06],
        t_air=35,
        demand=5220,
    )
    assert (got["cooling"], got["electricity"], got["air_heat"]) == approx((5220, 2000, -7220))


def test_air_conditioner_chills_a_stream_to_a_set_point(unit):
    assert unit("air_conditioner", load=water(12, flow=0.5), t_set=10)["load.t_out"] == approx(10)


@pytest.mark.parametrize("air_flow", [0, 0.05, 1])
def test_exhaust_air_limits_the_heat(unit, air_flow):
    got = unit(
        "exhaust_air_heat_pump", source_temperatures=None, capacity=3000, power=None, cop=3, t_air=20, air_flow=air_flow
    )
    assert got["heat"] == approx(min(3000, 1.5 * air_flow * 1.2 * 1006 * 18))
    assert math.isfinite(got["t_exhaust"]) and got["t_exhaust"] >= 2 - 1e-9


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"source_temperatures": [10, -10]}, "sort the table"),
        ({"capacity": [1, 2, 3]}, "has 3 values in a row, but source_temperatures has 2"),
        ({"capacity": [[1, 2], [3, 4]]}, "has 2 rows, but load_temperatures has 0"),
        ({"capacity": ["1 kg", "2 kg"]}, "mass"),
        ({"power": None}, "needs power, cop or cop_polynomial"),
        ({"cop": 3}, "keep one of them"),
        ({"cooling_cop": 3}, "cooling_capacity: is needed"),
        ({"dual_source": True}, "put the source side in a circuit"),
        ({"rated_at": "outlet"}, "has no stream"),
        ({"t_source_min": 5, "t_source_max": 0}, "must be below"),
    ],
)
def test_bad_ratings_are_refused(unit, settings, message):
    with pytest.raises(InputError, match=message):
        unit(**settings)


@pytest.mark.parametrize("kind", ["heat_pump", "air_conditioner", "exhaust_air_heat_pump", "certified_heat_pump"])
def test_one_stage_watches_the_cut_outs(kind):
    """A helper named watch_... would be a stage too, and the solver would then have each of its switches twice."""
    assert sum(("too_cold", "reading") in stage.writes for stage in stages_of(find_type(kind))) == 1
