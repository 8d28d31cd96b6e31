"""The absorption chiller and the Rankine heat pump by hand from their equations; the coolers against exact theory."""

import math

import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import gammainc

from sundeck.components.plant.cooling_tower import saturated_enthalpy
from sundeck.engine import InputError, SimulationError
from tests.components.streams import water

CHILLER = {"type": "absorption_chiller", "t_air": 30}
RANKINE = {"type": "rankine_heat_pump", "t_wet_bulb": 20}
TOWER = {"type": "cooling_tower", "air_flow": 1, "power": 200, "t_wet_bulb": 24, "pressure": 101325}
COOLER = {"type": "dry_cooler", "air_flow": 2, "ua": 3000, "power": 200, "t_air": 25}


@pytest.mark.parametrize(
    ("hot", "backup", "cooling", "from_stream", "from_backup"),
    [
        (water(85, flow=1), True, 6000, 10000, 0),
        (water(70, flow=1), False, 0, 0, 0),
        (water(70, flow=1), True, 6000, 0, 6000 / 0.49),
        (water(85, flow=0), False, 0, 0, 0),
        (water(85, flow=0.025), True, 6000, 5000, 3000 / 0.49),
    ],
)
def test_absorption_follows_equation_21(bench, hot, backup, cooling, from_stream, from_backup):
    read = bench({"c": CHILLER | {"hot": hot, "demand": 6000, "backup": backup}})
    assert (read["c.cooling"], read["c.hot_heat"], read["c.backup_heat"]) == approx((cooling, from_stream, from_backup))
    assert (read["c.unmet"], read["c.loss"]) == approx((6000 - cooling, cooling + from_stream + from_backup))


def test_a_chiller_between_three_streams_reads_its_tables_and_holds_its_set_point(bench):
    tables = {
        "hot_temperatures": [80, 90],
        "sink_temperatures": [25, 35],
        "cop": [[0.7, 0.8], [0.5, 0.6]],
        "capacity_share": [[1.0, 1.2], [0.4, 0.6]],
    }
    chiller = (
        CHILLER
        | tables
        | {"capacity": 10000, "sink": water(30, flow=1), "load": water(12, flow=1), "hot": water(85, flow=1)}
    )
    read = bench({"full": chiller, "held": chiller | {"t_set": 11}, "hot": chiller | {"hot": water(95, flow=1)}})
    assert (read["full.load.t_out"], read["full.sink.t_out"]) == approx((10, 30 + (8000 + 8000 / 0.65) / 4000))
    assert (read["held.load.t_out"], read["hot.cooling"]) == approx((11, 9000))
    assert (read["full.outside_table"], read["hot.outside_table"]) == (0, 1)


def test_a_chiller_with_no_limit_or_a_misshapen_table_is_refused(bench):
    with pytest.raises(SimulationError, match="nothing limits its cooling"):
        bench({"c": CHILLER | {"hot": water(85, flow=1)}})
    with pytest.raises(InputError, match="cop"):
        bench({"c": CHILLER | {"hot": water(85, flow=1), "demand": 1, "cop": [0.5, 0.6, 0.7]}})


def test_a_tower_in_the_chillers_circuit_rejects_both_heats(bench):
    parts = {"c": CHILLER | {"hot": water(85, flow=1), "demand": 6000}, "t": TOWER, "p": {"type": "pump", "flow": 0.8}}
    read = bench(parts, circuits={"sink": {"fluid": "water", "path": "p -> c.sink -> t -> p"}})
    assert read["t.rejected"] == approx(16000, rel=2e-3)
    assert 0 < read["t.approach"] < 5


@pytest.mark.parametrize(
    ("source", "backup", "heat", "cop", "from_backup"),
    [
        (water(20, flow=1), True, 5000, 5.3534, False),
        (water(2, flow=1), True, 5000, 3.1064, True),
        (water(20, flow=0), True, 5000, 3.1064, True),
        (water(2, flow=1), False, 0, 1, False),
        (water(95, flow=1), True, 5000, 20, False),
    ],
)
def test_the_rankine_machine_heats_by_equation_16(bench, source, backup, heat, cop, from_backup):
    read = bench({"r": RANKINE | {"source": source, "demand": 5000, "backup": backup}})
    assert (read["r.heat"], read["r.electricity"]) == approx((heat, heat / cop), rel=1e-4)
    assert read["r.backup_heat" if from_backup else "r.source_heat"] == approx(heat - heat / cop, rel=1e-4)


@pytest.mark.parametrize(
    ("source", "engine", "motor"),
    [(water(80, flow=1), 4000 / 0.72872, 0), (water(60, flow=1), 0, 4000 / 4.54), (water(80, flow=0), 0, 4000 / 4.54)],
)
def test_the_rankine_machine_cools_by_equations_18_and_20(bench, source, engine, motor):
    read = bench({"r": RANKINE | {"source": source, "cooling_demand": 5000, "cooling_capacity": 4000}})
    assert (read["r.source_heat"], read["r.electricity"], read["r.cooling_unmet"]) == approx((engine, motor, 1000))


def test_saturated_air_has_the_enthalpy_of_ashraes_table():
    assert [saturated_enthalpy(t, 101325) / 1000 for t in (20, 30, 40)] == approx([57.56, 100.0, 166.7], rel=0.007)


@pytest.mark.parametrize(("flow", "t_in"), [(0.6, 32), (1.0, 35), (1.5, 35)])
def test_the_tower_is_close_to_merkels_integral(bench, flow, t_in):
    """Taking the saturation line as straight costs a few percent."""
    rate, entering = 4000 * flow, saturated_enthalpy(24, 101325)

    def units(t_out):
        return quad(lambda t: rate / (saturated_enthalpy(t, 101325) - entering - rate * (t - t_out)), t_out, t_in)[0]

    coolest = max(24, t_in - (saturated_enthalpy(t_in, 101325) - entering) / rate) + 0.8
    t_out = brentq(lambda t: units(t) - 1.5, coolest, t_in)
    read = bench({"t": TOWER | {"fluid": water(t_in, flow)}})
    assert read["t.rejected"] == approx(rate * (t_in - t_out), rel=0.03)


def test_the_dry_cooler_is_close_to_the_exact_series_for_cross_flow(bench):
    air, liquid = 2 * 1006, 4000
    terms = (gammainc(n, 3000 / air) * gammainc(n, 3000 / liquid) for n in range(1, 40))
    read = bench({"d": COOLER | {"fluid": water(45, flow=1)}})
    assert read["d.rejected"] == approx(math.fsum(terms) * air * liquid / 3000 * 20, rel=0.01)


@pytest.mark.parametrize("cooler", [TOWER, COOLER])
def test_a_coolers_fan_cycles_and_stops_with_the_flow(bench, cooler):
    read = bench(
        {
            "full": cooler | {"fluid": water(40, flow=1)},
            "held": cooler | {"fluid": water(40, flow=1), "t_set": 39},
            "half": cooler | {"fluid": water(40, flow=0.5), "signal": 0.5},
            "still": cooler | {"fluid": water(40, flow=0)},
            "trickle": cooler | {"fluid": water(40, flow=1e-9)},
        }
    )
    assert (read["held.t_out"], read["held.electricity"]) == approx((39, 200 * 4000 / read["full.rejected"]))
    assert (read["half.t_out"], read["half.electricity"]) == approx((read["full.t_out"], 100))
    assert (read["still.t_out"], read["still.rejected"], read["still.electricity"]) == (40, 0, 0)
    assert 24 <= read["trickle.t_out"] <= 25.001
