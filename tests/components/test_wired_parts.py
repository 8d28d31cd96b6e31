"""Components that mostly serve TRNSYS decks, here in ordinary ones. tests/trnsys has their values worked by hand."""

import math

import pytest
from pytest import approx

import sundeck

STILL = {"flow": 0, "t_in": 60}


def test_with_no_flow_all_stay_finite(bench):
    tube = {"inner_diameter": 0.02, "outer_diameter": 0.022, "length": 10, "coil_diameter": 0.4}
    found = bench(
        {
            "mixer": {
                "type": "mixer",
                "inlets": {"a": {"flow": 0, "temperature": 60}, "b": {"flow": 0, "temperature": 9}},
            },
            "exchanger": {"type": "ua_exchanger", "ua": 500, "hot": STILL, "cold": {"flow": 1, "t_in": 10}},
            "pipe": {"type": "plug_flow_pipe", "diameter": 0.02, "length": 5, "u": 2, "t_around": 20, "fluid": STILL},
            "tube": {"type": "helical_coil", **tube, "flow": 0, "t_in": 60, "t_tank": 20},
        }
    )
    assert [found[name] for name in ("mixer.temperature", "exchanger.heat", "pipe.t_out")] == approx([60, 0, 20])
    assert 0 < found["tube.ua"] < 3.657 * 0.63 * math.pi * 10  # no more than laminar flow inside allows


def test_free_convection_outside_a_coil_grows_with_the_fourth_root_of_the_difference(bench):
    tube = {"type": "helical_coil", "inner_diameter": 0.02, "outer_diameter": 0.02, "length": 1, "coil_diameter": 0.4}
    found = bench({name: tube | {"flow": 1e4, "t_in": t, "t_tank": 20} for name, t in (("warm", 22), ("hot", 52))})
    rayleigh = 9.81 * 0.00039 * 2 * 0.02**3 * 1000**2 * 4190 / (0.00065 * 0.63)
    assert found["warm.ua"] == approx(math.pi * 0.63 * 0.5 * rayleigh**0.25, rel=1e-3)
    assert found["hot.ua"] == approx(2 * found["warm.ua"], rel=1e-3)


@pytest.mark.parametrize("step", ["1 h", "1 min"])
def test_a_water_heater_in_a_circuit_meets_its_load_at_any_step(bench, step):
    element = {"height": 0.4, "capacity": "3 kW", "t_set": 60, "band": 2}
    components = {
        "mains": {"type": "mains", "constant": 10},
        "tank": {"type": "water_heater", "volume": 0.2, "u": 0, "t_initial": 60, "heaters": {"element": element}},
        "tap": {"type": "draw", "daily": 200, "temperature": 45},
    }
    found = bench(
        components,
        hours=48,
        step=step,
        circuits={"water": {"fluid": "water", "path": "mains -> tank.load -> tap"}},
        report={
            "W": {"integral": "tank.electricity", "unit": "J"},
            "T": {"maximum": "tank.t_top"},
            "GAINED": {"last": "tank.gained", "unit": "J"},
        },
    )
    assert found.result.total["W"] == approx(400 * 4190 * 35 + found.result.total["GAINED"], rel=0.002)
    assert found.result.total["T"] <= 60 + 1e-6 and found["tank.gained"] > -200 * 4190 * 2.1


def test_a_regulator_gives_a_low_battery_all_the_supply_once_it_charges(bench):
    regulator = {"type": "charge_regulator", "regain": 0.5, "supply": 300, "demand": 200, "charge": "battery.charge"}
    battery = {"type": "battery", "capacity": 1, "charge_efficiency": 1, "supply": "regulator.to_battery"}
    found = bench({"regulator": regulator, "battery": battery}, hours=4, simulation={"switching": "hold"})
    assert found.result.series("regulator.power") == approx([200, 0, 200, 200])


def test_feedback_says_that_it_needs_whole_steps(bench):
    controller = {"type": "feedback", "measured": "sqrt(control.signal)", "set_point": 0.3}
    assert bench({"control": controller}, simulation={"switching": "hold"})["control.signal"] == approx(0.09, rel=1e-3)
    with pytest.raises(sundeck.SimulationError, match='needs switching = "hold"'):
        bench({"control": controller})
