"""Runs as plain Python: they equal compiled runs, and a debugger can follow them."""

import math
import subprocess
import sys

import numba
import pytest
from scipy.optimize import brentq

import sundeck
from sundeck.engine import Component, Input, Output
from sundeck.engine.deck.files import shipped_decks
from tests.engine.own_components import Block, Cascade, Ember, Fragile, Relay

LAMP = """
from sundeck.engine import Component, Input, Output


class Lamp(Component):
    hour = Input("", default="time.hour")
    light = Output("")

    def step(self, dt):
        {}
        self.light = 2 * self.hour
"""


def assert_same(deck, **changes):
    compiled, plain = (sundeck.run(deck, set=changes, interpret=interpret) for interpret in (False, True))
    assert plain.total == pytest.approx(compiled.total, rel=1e-6, abs=1e-9, nan_ok=True)
    for name in compiled.recording.units:
        series = compiled.series(name)
        assert plain.series(name) == pytest.approx(series, abs=1e-6 * abs(series).max() + 1e-9), name
    assert plain.warnings == compiled.warnings


@pytest.mark.parametrize("name", ["hot-water", "combisystem", "ground-source", "iea/air", "pv-battery"])
def test_three_days_equal_the_compiled_run(name):
    span = {"start": "04-01", "stop": "04-03", "years": 1, "warmup": 0}
    assert_same(sundeck.load(name).simulation(**span))


def test_every_shipped_deck_runs():
    for name in shipped_decks():
        assert_same(sundeck.load(name).simulation(start="04-01 11:00", stop="04-01 13:00", years=1, warmup=0))


def test_derivatives_switches_and_a_loop_with_many_tears():
    deck = sundeck.Deck().simulation(stop="6 h", record=["*"]).add("ember", Ember, law="quartic", factor=1e-5)
    deck.add("cascade", Cascade, count=3, capacity=1e5, fluid={"flow": 0.02, "t_in": "ember.temperature"})
    deck.add("relay", Relay, temperature="b0.temperature", low=2, high=3)
    for k in range(10):
        others = " + ".join(f"b{other}.temperature - b{k}.temperature" for other in range(10) if other != k)
        heat = f"({others}) * 20 W/K" + " + 4 kW * relay.calling" * (k == 0)
        deck.add(f"b{k}", Block, capacity=1e6, ua=50 + k, heat=heat)
    assert max(len(group.tears) for group in deck.plan.program.schedule.groups) > 8
    assert_same(deck)


@numba.njit
def marked(x):
    return math.sqrt(x)


class Careless(Component):
    """Works out things that are no numbers, and adds comparisons."""

    x = Input("")
    y = Output("")

    def step(self):
        values = marked(-self.x), math.exp(1000 * self.x), math.log(0 * self.x), 1 / math.sin(0 * self.x)
        self.y = 1.0 * math.isnan(values[0]) + 2 * (values[1] == values[3] == math.inf) + 4 * (values[2] == -math.inf)
        self.y *= min(1.0, 1 / max(0.0, -self.x))
        positive = self.x > 0
        self.y += 8 * (positive + (self.x > -1)) + 32 * ((self.x > 0) - (self.x < 0))


@pytest.mark.parametrize("interpret", [False, True])
def test_arithmetic_gives_nan_and_infinity_as_compiled_code_does(interpret):
    deck = sundeck.Deck().simulation(stop="1 h").add("a", Careless, x=1).report("Y", mean="a.y")
    assert sundeck.run(deck, interpret=interpret).total["Y"] == 7 + 16 + 32
    assert marked.signatures == []


def test_an_exception_keeps_its_traceback():
    deck = sundeck.Deck().simulation(stop="01-02").add("thing", Fragile, how="raise", x="time.day")
    with pytest.raises(sundeck.SimulationError, match=r'on 2 Jan 00:00, "thing" stopped the run: the rope') as caught:
        sundeck.run(deck, interpret=True)
    frame = caught.value.__cause__.__traceback__.tb_frame
    assert (frame.f_code.co_qualname, frame.f_locals["self"].x) == ("Fragile.step", 2)


@pytest.fixture
def lamp(tmp_path, command):
    def run(line, *options, **more):
        (tmp_path / "lamp.py").write_text(LAMP.format(line))
        deck = (
            'python = ["lamp.py"]\nsimulation.stop = "1 h"\ncomponents.desk.type = "lamp"\nreport.L.mean = "desk.light"'
        )
        (tmp_path / "deck.toml").write_text(deck)
        return command("run", "deck.toml", *options, **more)

    return run


def test_print_works_in_a_component(lamp):
    done = lamp('print(f"{self.name} has a step of {dt:.0f} s")', "--interpret")
    assert done.returncode == 0
    assert "desk has a step of 3590 s" in done.stdout


def test_the_debugger_sees_the_component_and_the_solver(lamp):
    typed = "p 'seen', self.name, float(dt)\nwhere\nquit\n"
    done = lamp("breakpoint()", "--interpret", input=typed)
    assert "('seen', 'desk', 10.0)" in done.stdout
    assert "find_step()" in done.stdout
    assert (done.returncode, "Traceback" in done.stderr) == (130, False)


def test_the_command_shows_the_users_traceback(lamp):
    done = lamp("{}['bulb']", "--interpret")
    assert done.returncode == 1
    assert 'lamp.py", line 10, in step' in done.stderr
    assert '"desk" stopped the run' in done.stderr.splitlines()[-1]


def test_a_breakpoint_in_a_compiled_run_points_to_the_option(lamp):
    done = lamp("breakpoint()")
    assert done.returncode == 2
    assert 'lamp.py:10: Lamp: cannot be compiled: numba cannot use "breakpoint"' in done.stderr
    assert "--interpret" in done.stderr


class Root(Component):
    value = Output("")

    def step(self):
        self.value = brentq(lambda x: x**3 + x - 10, -10.0, 10.0)


def test_a_call_to_scipy_is_named_and_the_advice_works():
    deck = sundeck.Deck().simulation(stop="1 h").add("root", Root).report("X", mean="root.value")
    with pytest.raises(sundeck.InputError, match=r'cannot call "brentq".*compiled = False.*in prepare'):
        sundeck.run(deck)
    plain = deck.add("root", type("Plain", (Root,), {"compiled": False}))
    assert sundeck.run(plain).total["X"] == pytest.approx(2)


def test_it_needs_no_compiler():
    code = (
        "import sys; sys.modules['numba'] = sys.modules['llvmlite'] = None; from sundeck.cli.main import main; main()"
    )
    line = [sys.executable, "-c", code, "run", "hot-water", "--interpret", "--set", "simulation.stop=12 h"]
    assert subprocess.run(line, capture_output=True, text=True).returncode == 0
