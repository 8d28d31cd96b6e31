"""Warnings of values outside a model's range, and of means that feed what is not linear."""

import re

import pytest
from pytest import approx

import sundeck
from sundeck.engine import Component, Input, Output, State
from sundeck.engine.plan.fluids import FLUIDS, boiling_point

KELVIN_AN_HOUR = 100 * 4190 / 3600  # W, for 100 L of water


def heated(t_in, rise, fluid="water", flow=1):
    feed = {"flow": flow, "t_in": t_in, "fluid": fluid}
    return {"pipe": {"type": "pipe", "ua": 1e9, "t_around": t_in + rise, "fluid": feed}}


@pytest.mark.parametrize(("start", "sign", "words"), [(5, -1, "below 0 °C"), (95, 1, "above 100 °C")])
def test_a_tank_that_freezes_or_boils(bench, start, sign, words):
    heater = {"h": {"height": 0, "power": sign * KELVIN_AN_HOUR}}
    tank = {"type": "tank", "volume": "100 L", "u": 0, "t_initial": start, "heaters": heater}
    [warning] = bench({"store": tank}, hours=20, step="5 min").result.warnings
    assert warning.startswith(f'the water in "store" was {words} for 15 h, and reached {start + 20 * sign} °C')


@pytest.mark.parametrize(
    ("t_in", "rise", "fluid", "words"),
    [
        (80, 99, "water", 'the water at "pipe" was above 100 °C for 2.00 h, and reached 179 °C'),
        (80, 99, {"cp": 4180}, "above 100 °C"),
        (80, 99, {"name": "water", "pressure": "5 bar"}, "above 152"),
        (80, 99, {"cp": 2000, "t_max": 150}, "above 150 °C"),
        (0, -20, "brine", 'the brine at "pipe" was below -11 °C'),
        (0, -30, {"name": "propylene-glycol", "concentration": "40 %"}, "the 40 % propylene glycol at"),
    ],
)
def test_a_stream_outside_its_fluids_range(bench, t_in, rise, fluid, words):
    [warning] = bench(heated(t_in, rise, fluid), hours=2).result.warnings
    assert words in warning


@pytest.mark.parametrize("parts", [heated(80, 99, flow=0), heated(80, 99, {"cp": 2000}), heated(0, -20, "glycol")])
def test_no_warning_with_no_flow_or_within_the_range(bench, parts):
    assert bench(parts).result.warnings == []


@pytest.mark.parametrize(("bar", "celsius"), [(1.01325, 100), (3, 133.5), (10, 179.9), (20, 212.4)])
def test_boiling_points_against_the_steam_tables(bar, celsius):
    assert boiling_point(bar * 1e5) == approx(celsius, abs=0.5)


@pytest.mark.parametrize(
    ("name", "percent", "freezes", "density"),
    [("ethylene-glycol", 30, -14.1, 1040), ("propylene-glycol", 40, -21.1, 1034)],
)
def test_antifreeze_against_the_ashrae_tables(name, percent, freezes, density):
    fluid = {"name": name, "concentration": "share", "temperature": 20}
    deck = sundeck.Deck(
        {"variables": {"share": "10 %"}, "components": heated(0, -40, fluid), "simulation": {"stop": 1}}
    )
    result = sundeck.run(deck.report("D", mean="pipe.fluid.density"), set={"share": percent})
    assert result.total["D"] == approx(density, rel=0.005)
    assert float(re.search(r"below (\S+)", result.warnings[0])[1]) == approx(freezes, abs=0.7)


@pytest.mark.parametrize(("name", "concentration"), [("glycol", 0.5), ("brine", 0.25)])
def test_the_named_mixtures_freeze_where_their_concentrations_do(bench, name, concentration):
    [warning] = bench(heated(0, -60, {"name": name, "concentration": concentration})).result.warnings
    assert float(re.search(r"below (\S+)", warning)[1]) == approx(FLUIDS[name]["t_min"], abs=0.5)


@pytest.mark.parametrize(
    ("fluid", "words"),
    [
        ("ethanol", "needs a concentration"),
        ({"name": "water", "concentration": 0.2}, "needs the name of an antifreeze"),
        ({"name": "glycol", "concentration": 40}, '"0 %" to "60 %"'),
    ],
)
def test_faults_of_fluids(bench, fluid, words):
    with pytest.raises(sundeck.InputError, match=words):
        bench(heated(20, 0, fluid))


def test_signals_that_are_cut_share_a_warning(bench):
    feed = {"t_in": 20, "fluid": "water"}
    signals = {"a": "time.hour / 6", "b": 3, "c": "clip(time.hour, 0, 1)"}
    pumps = {name: {"type": "pump", "flow": 1, "signal": signal, "fluid": feed} for name, signal in signals.items()}
    [warning] = bench(pumps, hours=12).result.warnings
    assert warning.startswith('"b.signal" (also "a.signal") was above 1 for 12 h, and reached 3; it was taken as 1')


class Gauge(Component):
    level = Input("m", minimum=0)
    reading = Output("", maximum=1)

    def step(self):
        self.reading = -self.level


class Relay(Component):
    x = State("", initial=1.0)

    def derivatives(self):
        self.x.rate = -1.0 if self.x.value > 0 else 0.0


def test_the_declared_limits_of_your_own_component(bench):
    warnings = bench({"g": {"type": Gauge, "level": "2 m - time.hour * 1 m"}}, hours=5).result.warnings
    assert warnings[0].startswith('"g.level" was below 0 m for 3.00 h, and reached -2.')
    assert warnings[1].startswith('"g.reading" was above 1 for 2.00 h')


def test_derivatives_that_fail_their_error_test_are_counted(bench):
    [warning] = bench({"r": {"type": Relay}}, hours=3, simulation={"switching": "hold"}).result.warnings
    assert warning.startswith('in 1 steps the derivatives of "r" failed their error test')


def test_a_warm_up_is_not_counted(bench):
    parts = heated(80, 99)
    parts["pipe"]["t_around"] = "if(time.elapsed < 0 h, 150 degC, 80 degC)"
    assert bench(parts, simulation={"warmup": "5 h"}).result.warnings == []


def element(band):
    heater = {"height": 0.1, "capacity": "4.5 kW", "t_set": 55, "band": band}
    return {
        "tank": {"type": "water_heater", "volume": "150 L", "ua": 15, "t_initial": 55, "heaters": {"e": heater}},
        "meter": {"type": "grid", "load": "tank.electricity", "supply": "1.5 kW"},
    }


@pytest.mark.parametrize("step", ["1 h", "5 min"])
def test_an_element_is_on_or_off_at_the_meter(bench, step):
    reports = {"USED": {"integral": "tank.electricity"}, "BOUGHT": {"integral": "meter.imported"}}
    reports |= {"PEAK": {"maximum": "tank.electricity"}, "TOP": {"maximum": "tank.temperature"}}
    result = bench(element(5), hours=240, step=step, report=reports).result
    assert result.total["BOUGHT"] == approx(result.total["USED"] * 2 / 3, rel=0.005)
    assert (result.total["PEAK"], result.warnings) == (4500, [])
    assert result.total["TOP"] <= 55 + 1e-6


@pytest.mark.parametrize(("band", "switching"), [(0, "locate"), (5, "hold")])
def test_a_duty_at_the_meter_gives_a_warning(bench, band, switching):
    [warning] = bench(element(band), hours=48, simulation={"switching": switching}).result.warnings
    assert "was partly on" in warning and '"meter"' in warning


@pytest.mark.parametrize(
    ("report", "warns"),
    [
        ({"maximum": "heater.electricity"}, True),
        ({"integral": "max(heater.electricity - 1 kW, 0 W)"}, True),
        ({"integral": "min(heater.electricity, 1 kW)"}, True),
        ({"integral": "heater.electricity > 0 W"}, True),
        ({"integral": "if(heater.electricity > 1 kW, heater.electricity, 0 W)"}, True),
        ({"integral": "house.temperature > 15 degC"}, False),
        ({"integral": "heater.electricity"}, False),
        ({"maximum": "house.temperature"}, False),
    ],
)
def test_a_test_that_slides_and_feeds_a_report(bench, report, warns):
    parts = {
        "house": {"type": "house", "ua": 100, "capacity": 1e6, "t_air": 0, "heat": "heater.room_heat"},
        "heater": {"type": "heater", "capacity": "5 kW", "signal": "house.temperature < 20 degC"},
    }
    warnings = bench(parts, hours=24, report={"R": report}).result.warnings
    assert [text for text in warnings if 'the report "R" took the mean' in text] == warnings and len(warnings) == warns


def test_a_meter_with_no_supply_is_linear(bench):
    parts = element(0)
    del parts["meter"]["supply"]
    assert bench(parts, hours=48).result.warnings == []


def test_a_sweep_lists_like_warnings_once():
    deck = sundeck.Deck({"variables": {"hot": 150}, "components": heated(80, 0), "simulation": {"stop": 1}})
    found = sundeck.run_sweep(deck, {"pipe.t_around": [90, 120, 150]}, jobs=1)
    [note] = found.notes()
    assert note.endswith("(in 2 of 3 cases, with other figures)")
