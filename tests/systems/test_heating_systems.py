"""Properties of whole heating systems: what is conserved, and what the step may not change."""

import pytest
from pytest import approx

import sundeck


def solar_coil(nodes, pipe_ua):
    coil = {"inlet": 0.4, "outlet": 0, "ua": "400 W/K"}
    components = {
        "roof": {"type": "plane", "tilt": 40},
        "collector": {"type": "flat_plate", "plane": "roof", "area": 6, "fr_tau_alpha": 0.75, "fr_ul": 4},
        "up": {"type": "pipe", "ua": pipe_ua},
        "down": {"type": "pipe", "ua": pipe_ua},
        "pump": {"type": "pump", "flow": "240 kg/h", "signal": "control.signal"},
        "control": {"type": "differential", "high": "collector.t_out", "low": "tank.t_bottom", "on": 8, "off": 2},
        "tank": {"type": "tank", "volume": 0.3, "nodes": nodes, "u": 0, "coils": {"solar": coil}},
    }
    report = {
        "gained": {"integral": "collector.gain", "unit": "J"},
        "lost": {"integral": "up.loss + down.loss", "unit": "J"},
        "received": {"integral": "tank.solar.heat", "unit": "J"},
    }
    circuit = {"fluid": "glycol", "path": "pump -> up -> collector -> down -> tank.solar -> pump"}
    simulation = {"weather": "madison", "start": "03-01", "stop": "03-05"}
    return {"simulation": simulation, "components": components, "circuits": {"solar": circuit}, "report": report}


@pytest.mark.parametrize("step", ["1 h", "1 min"])
@pytest.mark.parametrize(("nodes", "pipe_ua"), [(1, 0), (1, 3), (8, 3)])
def test_a_coil_gives_the_tank_what_the_collector_gained_less_the_pipes_losses(step, nodes, pipe_ua):
    result = sundeck.run(sundeck.Deck(solar_coil(nodes, pipe_ua)), step=step)
    total = result.total
    warmed = 300 * 4190 * (result.series("tank.temperature")[-1] - 20)
    assert total["gained"] > 2e7
    assert total["lost"] > 0 or pipe_ua == 0
    assert total["received"] == approx(total["gained"] - total["lost"], rel=1e-6)
    assert warmed == approx(
        total["received"], rel=1e-6
    )  # the audit's limit; a few days leave the loop's last remainder


def radiator_house():
    brick = {"thickness": 0.24, "conductivity": 0.8, "density": 1800}
    layers = {"brick": brick, "wool": {"thickness": 0.08, "conductivity": 0.04, "density": 30}}
    components = {
        "south": {"type": "plane", "tilt": 90},
        "wall": {"type": "wall", "plane": "south", "area": 250, "layers": layers, "t_room": "house.temperature"},
        "house": {
            "type": "house",
            "ua": 60,
            "capacity": "2 MJ/K",
            "ventilation": "150 m3/h",
            "heat": "wall.heat + radiator.heat",
            "windows": {"front": {"plane": "south", "area": 10}},
        },
        "comfort": {"type": "schedule", "unit": "degC", "times": [6, 22], "values": [21, 17]},
        "valve": {"type": "pid", "measured": "house.temperature", "set_point": "comfort.value", "band": 2},
        "curve": {"type": "heating_curve", "t_design_air": -22, "t_design_supply": 70, "spread": 15, "exponent": 1.3},
        "pump": {"type": "pump", "flow": 0.2, "signal": "valve.signal"},
        "boiler": {"type": "boiler", "capacity": "14 kW", "t_set": "curve.t_supply"},
        "radiator": {"type": "radiator", "capacity": "16 kW", "t_room": "house.temperature"},
    }
    components["valve"]["integral_time"] = "2 h"
    return {
        "simulation": {"weather": "madison", "start": "02-15", "stop": "04-15"},
        "components": components,
        "circuits": {"heating": {"fluid": "water", "path": "pump -> boiler -> radiator -> pump"}},
        "report": {"fuel": {"integral": "boiler.fuel", "unit": "kWh"}, "room": {"mean": "house.temperature"}},
    }


def test_a_light_room_in_heavy_walls_under_a_pid_burns_the_same_at_any_step():
    hourly, fine = (sundeck.run(sundeck.Deck(radiator_house()), step=step) for step in ("1 h", "1 min"))
    assert hourly.checks["unconverged_steps"] == 0
    assert hourly.checks["energy_residual"] < 1e-6
    assert hourly.total["fuel"] == approx(fine.total["fuel"], rel=0.005)
    assert hourly.total["room"] == approx(fine.total["room"], abs=0.05)


@pytest.mark.parametrize("deck", ["bivalent/boiler-heat-pump", "bivalent/exhaust-air"])
def test_a_bivalent_plant_with_nothing_added_is_its_own_reference(deck):
    nothing = {"size": 0, "thickness": 0} | ({"exhaust_size": 0} if "exhaust" in deck else {})
    total = sundeck.run(deck, set=nothing, record=False).total
    assert (total["QBOILER"], total["QBEFORE"], 0.8 * total["OIL"]) == approx([total["QLOAD"]] * 3)
    assert total["life_cycle_savings"] == approx(0, abs=1e-3)


def test_the_three_sources_of_the_exhaust_air_plant_share_the_load():
    total = sundeck.run("bivalent/exhaust-air", set={"hot_water": 8}, record=False).total
    assert total["QEXHAUST"] == approx(8 * 8.76)
    assert total["QEXHAUST"] + total["QHP"] + total["QBOILER"] == approx(total["QLOAD"])


def test_collectors_save_the_combisystem_electricity_and_the_house_stays_warm():
    bare, solar = (sundeck.run("combisystem", set={"area": area}, record=False).total for area in (0, 14))
    assert bare["QSOLAR"] == 0
    assert solar["W"] < bare["W"] - solar["QSOLAR"] / 10
    assert min(bare["TROOM"], solar["TROOM"]) > 18.5


def test_a_battery_turns_export_into_own_use():
    full, none = (sundeck.run("pv-battery", set={"storage": size}, record=False).total for size in (10, 0))
    assert full["WPV"] + full["WIMPORT"] == approx(full["QLOAD"] + full["WEXPORT"] + full["WLOSS"], abs=10)
    assert 0.8 < (none["WIMPORT"] - full["WIMPORT"]) / (none["WEXPORT"] - full["WEXPORT"]) < 0.95**2 + 0.01
