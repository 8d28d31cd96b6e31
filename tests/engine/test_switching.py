"""Switches against hand-worked times and duties. A Block with 1 kW warms by 1 K an hour."""

import math

import pytest

from sundeck.engine import Component, Input, Internal, Output
from tests.engine.own_components import Block, Relay

ON = {"on": {"integral": "block.heat / 1 kW", "unit": "h"}}


@pytest.mark.parametrize("step", ["1 h", "15 min", "1 min"])
def test_a_thermostat_cycles_at_the_analytic_times(bench, step):
    block = {"type": Block, "capacity": 1e6, "ua": 100, "t_initial": 18, "heat": "4 kW * relay.calling"}
    relay = {"type": Relay, "temperature": "block.temperature", "low": 18, "high": 22}
    report = {"on": {"integral": "relay.calling", "unit": "s"}, "top": {"maximum": "block.temperature"}}
    total = bench({"block": block, "relay": relay}, hours=24, step=step, report=report).result.total
    heating, cooling = 1e4 * math.log(22 / 18), 1e4 * math.log(22 / 18)
    cycles, rest = divmod(86400, heating + cooling)
    assert total["on"] == pytest.approx(cycles * heating + min(rest, heating), rel=4e-3)
    assert total["top"] < 22.02


def test_a_flip_is_found_inside_the_step(bench):
    block = {"type": Block, "heat": "if(block.temperature < 0.37 degC, 1 kW, 0)"}
    readings = bench({"block": block}, hours=3, report=ON)
    assert readings.result.series("block.heat") == pytest.approx([370, 0, 0], abs=3)


def test_a_test_of_the_clock_is_exact(bench):
    block = {"type": Block, "heat": "1 kW * (time.hour >= 6.25 and time.hour < 23.5)"}
    assert bench({"block": block}, hours=48, report=ON).result.total["on"] == pytest.approx(2 * 17.25, abs=1e-6)


def test_equal_values_follow_the_operator(bench):
    tests = {"a": "time.month > 1", "b": "time.month >= 1", "c": "time.month < 1", "d": "time.month <= 1"}
    readings = bench({name: {"type": Block, "heat": f"1 W * ({test})"} for name, test in tests.items()})
    assert [readings[f"{name}.heat"] for name in tests] == pytest.approx([0, 1, 0, 1])


@pytest.mark.parametrize("step", ["1 h", "1 min"])
def test_a_switch_with_no_dead_band_slides_on_its_threshold(bench, step):
    block = {"type": Block, "capacity": 1e6, "ua": 100, "t_initial": 19, "heat": "8 kW * (block.temperature < 20 degC)"}
    readings = bench({"block": block}, hours=6, step=step)
    assert readings["block.temperature"] == pytest.approx(20, abs=0.02)
    assert readings["block.heat"] == pytest.approx(2000, rel=0.01)


def test_coupled_switches_slide_together(bench):
    """Each heater warms both blocks: 1 kW (a + 0.8 b) = 1 kW, 1 kW (0.8 a + b) = 0.9 kW + 0.05 kW."""
    common = {"type": Block, "capacity": 1e6, "t_initial": 10}
    components = {
        "one": common | {"ua": 100, "heat": "2 kW * (a + 0.8 * b)"},
        "two": common | {"ua": 95, "heat": "2 kW * (0.8 * a + b)"},
    }
    variables = {"a": "one.temperature < 10 degC", "b": "two.temperature < 10 degC"}
    readings = bench(components, hours=5, variables=variables, simulation={"record": ["a", "b"]})
    assert (readings["variables.a"], readings["variables.b"]) == pytest.approx((1 / 3, 0.075 / 0.36), abs=0.02)


def test_held_switches_keep_one_state_for_a_step(bench):
    block = {"type": Block, "heat": "if(block.temperature < 1.2 degC, 1 kW, 0)"}
    heat = bench({"block": block}, hours=4, simulation={"switching": "hold"}).result.series("block.heat")
    assert heat[0] == 1000
    assert set(heat) <= {0, 1000}


def test_what_follows_from_a_switch_alone_is_worked_out_only_when_it_moves(bench):
    pump = {"type": "pump", "flow": 1, "power": 100, "signal": "time.hour >= 6 and time.hour < 18"}
    components = {"pump": pump, "pipe": {"type": "pipe", "ua": 1, "t_around": 20}}
    circuits = {"loop": {"fluid": "water", "path": "pump -> pipe -> pump"}}
    result = bench(components, hours=48, step="1 min", circuits=circuits).result
    assert result.series("pump.electricity").reshape(4, 2, -1).mean(axis=2).ravel() == pytest.approx(
        [0, 100, 100, 0] * 2
    )
    assert result.statistics["calls"] < 2.1 * result.statistics["trials"], "the two steps, but not `drive` or `conduct`"


class Meter(Component):
    """Its step reads only a switch and what `commit` remembers."""

    running = Input()
    hours = Output()
    counted = Internal()

    def step(self):
        self.hours = self.counted * self.running

    def commit(self, dt):
        self.counted += dt / 3600


def test_a_stage_that_reads_its_own_memory_runs_in_every_step(bench):
    readings = bench({"meter": {"type": Meter, "running": "time.hour < 12"}}, hours=5)
    assert readings.result.series("meter.hours") == pytest.approx([0, 1, 2, 3, 4], abs=0.01)
