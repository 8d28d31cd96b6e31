"""Limits that hold for a whole, and defaults that follow from the circuit or the site."""

import pytest
from pytest import approx

import sundeck


def water(t_in, flow=0.2):
    return {"flow": flow, "t_in": t_in, "fluid": "water"}


def test_a_set_point_limits_both_sources_together(bench):
    machine = {"type": "heat_pump", "capacity": "12 kW", "cop": 4, "dual_source": True, "t_air": -5, "t_set": 35}
    got = bench({"hp": machine | {"source": water(10, 1), "source_signal": 0.4, "load": water(30)}})
    assert (got["hp.load.t_out"], got["hp.heat"]) == approx((35, 0.2 * 4190 * 5))
    assert got["hp.heat_on_stream"] == approx(0.4 * got["hp.heat"])


def test_too_little_flow_holds_a_heat_pump_back(bench):
    got = bench({"hp": {"type": "heat_pump", "capacity": "12 kW", "cop": 4, "t_air": 0, "load": water(30, 0.01)}})
    assert got["hp.load.t_out"] == approx(80)
    assert "give it more flow" in got.result.warnings[0]


def taps(bench, supply, t_cold, t_tap):
    parts = {
        supply: {"type": "mains", "constant": t_cold},
        "heater": {"type": "heater", "t_set": 60},
        "tap": {"type": "draw", "daily": 200, "temperature": t_tap, "profile": [1]},
    }
    return bench(parts, circuits={"water": {"fluid": "water", "path": f"{supply} -> heater -> tap"}})


@pytest.mark.parametrize("supply", ["mains", "well"])
def test_a_tap_counts_from_its_own_supply(bench, supply):
    got = taps(bench, supply, 10, 45)
    assert [got["tap.load"], got["heater.heat"]] == approx([200 / 86400 * 4190 * 35] * 2)


def test_mains_that_are_warmer_than_the_tap(bench):
    got = taps(bench, "mains", 42, 38)
    assert (got["tap.load"], got["heater.heat"], got["tap.t_tap"], got.result.warnings) == (0, 0, 42, [])


@pytest.mark.parametrize(("weather", "warmest"), [("madison", "Aug"), ("sydney", "Feb")])
def test_the_soil_is_warmest_in_its_own_summer(weather, warmest):
    soil = {"type": "soil", "depth": 0.5, "t_mean": 18, "amplitude": 6}
    result = sundeck.run(sundeck.Deck({"components": {"soil": soil}}).report("T", mean="soil.temperature"), weather)
    assert result.monthly["T"].idxmax() == warmest


def response_test(bench, flow, **resistance):
    parts = {
        "pump": {"type": "pump", "flow": flow},
        "rig": {"type": "heater", "capacity": "6 kW"},
        "hole": {"type": "borehole_field", "depth": 200, "t_ground": 10, **resistance},
    }
    got = bench(parts, hours=72, circuits={"loop": {"fluid": "water", "path": "pump -> rig -> hole -> pump"}})
    return ((got["hole.t_in"] + got["hole.t_out"]) / 2 - got["hole.t_wall"]) / 30, got.result.warnings


@pytest.mark.parametrize("flow", [0.3, 0.48, 2])
def test_a_response_test_gives_the_effective_resistance_back(bench, flow):
    assert response_test(bench, flow, effective_resistance=0.08) == (approx(0.08, rel=1e-3), [])


def test_the_local_resistance_is_told_from_the_effective_one(bench):
    found, [warning] = response_test(bench, 0.3, resistance=0.08)
    assert found == approx(0.08 * 1.31, rel=0.005)  # x coth x, with x = L / (2 Rb m cp)
    assert "give it as effective_resistance" in warning
    assert "too little flow" in response_test(bench, 0.1, effective_resistance=0.08)[1][0]


def test_the_ground_needs_a_years_weather(bench, tmp_path):
    rows = "".join(f"2021-01-01 {hour:02}:00,0,-4\n" for hour in range(24))
    (tmp_path / "w.csv").write_text(f"# latitude: 59, longitude: 18, utc_offset: 1\ntime,ghi,t_air\n{rows}")
    field = {"type": "borehole_field", "depth": 150, "fluid": water(5, 0.6)}
    warnings = bench({"field": field}, simulation={"weather": str(tmp_path / "w.csv")}).result.warnings
    assert any("the temperature of the ground needs a year's air temperatures" in text for text in warnings)


@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"type": "load_exchanger", "t_room": 26, "fluid": water(7)}, "use a radiator with exponent = 1"),
        ({"type": "differential", "high": 50, "low": 20, "limit": 90}, "has no effect"),
        (
            {
                "type": "boiler",
                "t_set": 80,
                "return_temperatures": [30, 50],
                "efficiencies": [1, 0.9],
                "fluid": water(70),
            },
            "outside its table",
        ),
    ],
)
def test_a_part_that_cannot_do_what_it_seems_to_says_so(bench, part, words):
    [warning] = bench({"part": part}).result.warnings
    assert words in warning


@pytest.mark.parametrize("pattern", ["tank.*", "tank.t_node", "*.t_node"])
def test_a_tanks_nodes_are_recorded(bench, pattern):
    tank = {"type": "tank", "volume": 1, "nodes": 3, "u": 0, "conductivity": 0, "t_initial_nodes": [60, 40, 20]}
    got = bench({"tank": tank}, simulation={"record": [pattern, "tank.t_node[2]"]})
    assert [got[f"tank.t_node[{k}]"] for k in (1, 2, 3)] == approx([60, 40, 20])


def test_a_heat_pump_that_is_wired_only_for_cooling_says_that_it_heats(bench):
    rating = {"capacity": 5000, "cop": 3, "cooling_capacity": 5000, "cooling_cop": 3, "t_air": 30}
    unit = {"type": "heat_pump", "cooling_signal": 1, **rating}
    assert "wire its signal" in bench({"hp": unit}).result.warnings[0]
    assert bench({"hp": unit | {"signal": 0}}).result.warnings == []


def test_a_battery_that_is_charged_from_no_grid_or_through_a_small_inverter(bench):
    parts = {
        "battery": {"type": "battery", "capacity": 10, "min_charge": 0.1, "recharge_to": 0.9, "demand": 500},
        "inverter": {"type": "inverter", "capacity": 1000, "supply": "battery.power"},
        "grid": {"type": "grid", "load": 500, "supply": "inverter.power", "max_import": 0},
    }
    warnings = " ".join(bench(parts).result.warnings)
    assert "beyond its max_import" in warnings and "more than its capacity as a charger" in warnings
