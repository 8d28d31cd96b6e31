import math
import textwrap

import pytest

import sundeck
from sundeck.engine import Component, Input, Output, stage
from tests.engine.own_components import Block, Cascade, Echo, Element, Ember, Fragile


def test_a_linear_state_is_exact_at_any_step(bench):
    block = {"type": Block, "capacity": 1e5, "ua": 50, "heat": 1000}
    readings = bench({"block": block})
    assert readings["block.temperature"] == pytest.approx(20 * (1 - (1 - math.exp(-1.8)) / 1.8), rel=1e-12)


@pytest.mark.parametrize("factor", [1e-3, 1, 1e4])
def test_linear_derivatives_are_integrated_exactly_however_stiff(bench, factor):
    readings = bench({"ember": {"type": Ember, "factor": factor}})
    assert readings["ember.loss"] * 3600 == pytest.approx(1e5 * -math.expm1(-3.6 * factor), rel=1e-6)


def test_nonlinear_derivatives_follow_the_analytic_solution(bench):
    readings = bench({"ember": {"type": Ember, "law": "quartic", "factor": 1e-5}})
    end = (100.0**-3 + 3e-8 * 3600) ** (-1 / 3)
    assert readings["ember.loss"] * 3600 == pytest.approx(1000 * (100 - end), rel=1e-4)


def test_an_array_of_derivatives_gives_the_erlang_response(bench):
    cascade = {"type": Cascade, "count": 3, "capacity": 4190 * 36, "fluid": {"flow": 0.02, "t_in": 1}}
    x = 2.0
    held = 3 - math.exp(-x) * (3 + 2 * x + x**2 / 2)
    readings = bench({"cascade": cascade}, report={"last": {"mean": "cascade.t[3]"}})
    assert readings["cascade.t_out"] == pytest.approx(1 - held / x, rel=1e-6)
    assert readings.result.total["last"] == pytest.approx(1 - held / x, rel=1e-6)


def test_a_deck_chooses_the_unit_of_a_general_component(bench):
    components = {
        "warm": {"type": Echo, "unit": "degF", "value": "10 degC", "offset": 9},
        "power": {"type": Echo, "unit": "kW", "value": 2},
        "block": {"type": Block, "heat": "power.out"},
    }
    readings = bench(components)
    assert (readings["warm.out"], readings["block.heat"]) == pytest.approx((59, 2000))


def run(components, **tables):
    return sundeck.run(sundeck.Deck({"simulation": {"stop": "01-02"}, "components": components, **tables}))


def test_the_audit_catches_and_names_a_leak():
    result = run({"sound": {"type": Block, "heat": 100}, "sieve": {"type": Block, "heat": 100, "leak": 0.1}})
    assert result.checks["energy_residual"] == pytest.approx(0.05)
    assert '"sieve" loses 0.48 kWh' in result.warnings[0]


def test_leaks_that_cancel_are_still_caught():
    result = run({"a": {"type": Block, "heat": 100, "leak": -0.1}, "b": {"type": Block, "heat": 100, "leak": 0.1}})
    assert result.checks["energy_residual"] == pytest.approx(0.05)


def test_heat_that_is_wired_to_two_places_is_caught():
    source = {"type": Block, "heat": 100, "ua": 1e6}
    result = run(
        {"source": source, "a": {"type": Block, "heat": "source.loss"}, "b": {"type": Block, "heat": "source.loss"}}
    )
    assert "feeds two energy inputs" in result.warnings[0]


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ("raise", '"thing" stopped the run: the rope broke'),
        ("nan", '"thing.y" is not a number'),
        ("index", "out of bounds"),
    ],
)
def test_a_failure_names_the_time_and_the_component(how, message):
    with pytest.raises(sundeck.SimulationError, match=f"on 2 Jan 00:00, .*{message}"):
        run({"thing": {"type": Fragile, "how": how, "x": "time.day"}}, report={"y": {"mean": "thing.y"}})


def test_an_undefined_expression_names_its_input():
    with pytest.raises(sundeck.SimulationError, match='input of "block" is not a number'):
        run({"block": {"type": Block, "heat": "1 W / (time.day - 2)"}})


def test_an_alarm_counts_its_hours():
    assert run({"thing": {"type": Fragile, "how": "alarm", "x": "time.day"}}).warnings == [
        "thing was strained for 24 h"
    ]


def test_a_loop_with_no_solution_is_counted_and_explained():
    components = {"pump": {"type": "pump", "flow": 0.1}, "element": {"type": Element, "heat": 1000}}
    circuits = {"ring": {"fluid": "water", "path": "pump -> element -> pump"}}
    result = sundeck.run(sundeck.Deck({"simulation": {"stop": "1 h"}, "components": components, "circuits": circuits}))
    assert result.checks["unconverged_steps"] > 0
    assert "the first on 1 Jan 00:00: in the loop of element, pump" in result.warnings[0]
    assert result.checks["energy_residual"] > 0.9


class Misspelt(Component):
    heat = Output("W")

    def step(self):
        self.heet = 1.0


class SetsItsInput(Component):
    x = Input("", default=0)

    def step(self):
        self.x = 1.0


class SetsTwice(Component):
    y = Output("")

    def step(self):
        self.y = 1.0

    @stage
    def again(self):
        self.y = 2.0


class CallsItsBase(Block):
    def step(self, dt):
        super().step(dt)


class Uncompilable(Component):
    y = Output("")

    def step(self):
        self.y = float(textwrap.dedent(object()))


@pytest.mark.parametrize(
    ("cls", "message"),
    [
        (Misspelt, 'did you mean "heat"'),
        (SetsItsInput, 'may not set "x"'),
        (SetsTwice, "sets too"),
        (CallsItsBase, "a method of another name"),
        (Uncompilable, "cannot be compiled"),
    ],
)
def test_a_broken_class_is_refused_with_its_line(cls, message):
    with pytest.raises(sundeck.InputError, match=rf"test_own_components.py:\d+: .*{message}"):
        sundeck.Deck().add("thing", cls).check()
