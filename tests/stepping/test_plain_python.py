"""Components that are not compiled, and methods that are sampled."""

import math
import os
import signal
import threading
import traceback
from collections import deque

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import sundeck
from sundeck.components.site.plane import Plane
from sundeck.engine import (
    Component,
    Input,
    Link,
    Output,
    Parameter,
    Passage,
    State,
    StateArray,
    Switch,
    add_heat,
    sampled,
    trip,
)


class Cooler(Component):
    """Loses ua times the log-mean excess over 0 °C, which is solved for the outlet."""

    compiled = False
    ua = Parameter("W/K")
    water = Passage()
    loss = Output("W", energy="out")

    @property
    def inlet(self):
        return self.water.t_in

    def step(self):
        rate, t_in = self.water.capacity_rate, self.inlet
        t_out = brentq(lambda t: rate * math.log(t_in / t) - self.ua, 1e-9, t_in, xtol=1e-12)
        self.loss = rate * (t_in - t_out)
        add_heat(self.water, -self.loss)


def cooled_tank():
    deck = sundeck.Deck().simulation(stop="10 h").report("T", last="tank.temperature").report("Q", integral="it.loss")
    deck.add("tank", "tank", volume=1, nodes=1, u=0, t_initial=80).add("pump", "pump", flow=0.1)
    return deck.add("it", Cooler, ua=100).circuit("loop", "tank.source -> pump -> it -> tank.source")


def lost(ua):
    return 4.19e6 * 80 * -math.expm1(-419 * -math.expm1(-ua / 419) * 36000 / 4.19e6) / 3.6e6


@pytest.mark.parametrize("interpret", [False, True])
def test_scipy_in_a_loop_and_in_the_audit(interpret):
    result = sundeck.run(cooled_tank(), interpret=interpret)
    assert result.total["Q"] == approx(lost(100), rel=1e-3)
    assert (result.checks["energy_residual"] < 1e-6, result.warnings) == (True, [])


def test_in_a_sweep_on_threads():
    assert sundeck.sweep(cooled_tank(), {"it.ua": [50, 100, 200]}, jobs=2)["Q"].tolist() == approx(
        [lost(50), lost(100), lost(200)], rel=2e-3
    )


class Decay(Component):
    compiled = False
    x = StateArray("")
    below = Switch()
    total = Output("")

    def prepare(self):
        self.x.value, self.matrix = np.array([1.0, 0.0]), np.array([[-1, 0], [1, -2]]) / 3600

    def derivatives(self):
        self.x.rate = self.matrix @ self.x.value

    def watch(self):
        trip(self.below, -self.x.mean[0], -0.5, -0.6)


class Summing(Decay):
    def derivatives(self):
        super().derivatives()
        for name in ["total"]:
            setattr(self, name, self.x.value.sum())


def test_derivatives_switches_super_and_whole_arrays():
    deck = sundeck.Deck().simulation(stop="2 h").add("it", Summing).report("B", integral="it.below")
    result = sundeck.run(deck.report("S", integral="it.total"))
    assert result.end_state.values["it.x"] == approx([math.exp(-2), math.exp(-2) - math.exp(-4)], rel=1e-5)
    assert result.total == approx({"B": 2 - math.log(2), "S": 2 * -math.expm1(-2) + math.expm1(-4) / 2}, rel=5e-3)


class Sensor(Component):
    compiled = False
    plane = Link(Plane)
    reading = Output("W/m2")

    def step(self):
        self.reading = self.plane.total


def test_a_link():
    deck = sundeck.Deck().simulation(weather="miami", stop="24 h").add("roof", "plane", tilt=20)
    total = sundeck.run(
        deck.add("it", Sensor, plane="roof").report("A", mean="it.reading").report("B", mean="roof.total")
    ).total
    assert total["A"] == total["B"] > 10


FAULTY = """from sundeck.engine import Component, Input, Output


def look_up(hour):
    return {True: 1.0}[hour < 30]


class Faulty(Component):
    compiled = False
    hour = Input("h", default="time.elapsed")
    y = Output("")

    def step(self):
        self.y = look_up(self.hour / 3600)
"""


def test_an_exception_has_the_users_traceback_and_the_date(tmp_path, command):
    (tmp_path / "own.py").write_text(FAULTY)
    (tmp_path / "d.toml").write_text('python = ["own.py"]\n[components]\nit = { type = "faulty" }\n')
    with pytest.raises(sundeck.SimulationError, match=r'on 2 Jan 06:00, "it" stopped .*own\.py:5: KeyError') as caught:
        sundeck.run(tmp_path / "d.toml")
    assert [frame.name for frame in traceback.extract_tb(caught.value.__cause__.__traceback__)] == ["step", "look_up"]
    done = command("run", "d.toml")
    assert done.returncode == 1 and 'own.py", line 14, in step' in done.stderr and "2 Jan 06:00" in done.stderr


class Careless(Component):
    compiled = False
    how = Parameter("")
    water = Passage(optional=True)
    y = Output("")

    def step(self):
        self.y = None if self.how == 0 else 1
        if self.how == 1:
            setattr(self.water, "".join(["fl", "ow"]), 2.0)
        if self.how == 2:
            os.kill(os.getpid(), signal.SIGINT)


@pytest.mark.parametrize(
    ("how", "kind", "words"),
    [
        (0, sundeck.SimulationError, '"y" must be set to one number, not to None'),
        (1, sundeck.SimulationError, '"water.flow" was set in a way that the solver cannot see'),
        (2, KeyboardInterrupt, None),
    ],
)
def test_what_goes_wrong_in_a_stage_comes_out(how, kind, words):
    with pytest.raises(kind, match=words):
        sundeck.run(sundeck.Deck().add("it", Careless, how=how))


class Averaging(Component):
    """The mean of its last three readings."""

    period = Parameter("s", default=math.nan)
    reading = Input("")
    mean = Output("")
    calls = Output("")
    interval = Output("s")

    def prepare(self):
        self.last, self.count = deque(maxlen=3), 0

    @sampled(every="period")
    def control(self, dt):
        self.last.append(self.reading)
        self.count += 1
        self.mean, self.calls, self.interval = np.mean(self.last), self.count, dt


def averaging(**settings):
    deck = sundeck.Deck().simulation(stop="6 h", record=["it.*"]).add("hours", "schedule", values=list(range(24)))
    return deck.add("it", Averaging, reading="hours.value", **settings)


@pytest.mark.parametrize(
    ("period", "calls", "means"),
    [
        ({}, [1, 2, 3, 4, 5, 6], [0, 0.5, 1, 2, 3, 4]),
        ({"period": "2 h"}, [1, 1, 2, 2, 3, 3], [0, 0, 1, 1, 2, 2]),
        ({"period": "10 s"}, [180.5 + 360 * k for k in range(6)], [0, *(k - 1 / 360 for k in range(1, 6))]),
    ],
)
def test_a_sampled_method_is_called_once_in_each_interval_with_the_new_values(period, calls, means):
    result = sundeck.run(averaging(**period))
    assert (result.series("it.calls"), result.series("it.mean")) == (approx(calls), approx(means))


def test_a_sampler_reads_the_new_output_of_one_that_feeds_it():
    result = sundeck.run(averaging().add("a", Averaging, reading="2 * it.calls").simulation(record=["a.mean"]))
    assert result.series("a.mean") == approx([2, 3, 4, 6, 8, 10])


def test_a_restart_does_not_shift_the_samples():
    first = sundeck.run(averaging(period="4 h"))
    later = sundeck.run(averaging(period="4 h").simulation(start="6 h", stop="10 h"), start_state=first)
    assert later.series("it.calls").tolist() == [2, 2, 3, 3]


class Forgetful(Component):
    compiled = False
    hour = Input("", default="time.hour")
    sometimes = Output("")
    never = Output("")
    always = Output("")
    once = Output("")

    def prepare(self):
        self.once = 3

    def step(self):
        self.always = np.array([self.hour])
        if self.hour > 3:
            self.sometimes = 1


def test_an_output_that_is_not_always_set_is_named():
    warnings = sundeck.run(sundeck.Deck().simulation(stop="6 h").add("it", Forgetful)).warnings
    assert [warning.split('"')[1] for warning in warnings] == ["it.sometimes", "it.never"]


def test_init_is_refused():
    with pytest.raises(sundeck.InputError, match="__init__: is never called; move"):
        sundeck.check(sundeck.Deck().add("it", type("Own", (Forgetful,), {"__init__": lambda self: None})))


def test_an_interval_that_does_not_fit():
    with pytest.raises(sundeck.InputError, match=r"it\.period: is sampled every 0\.5 s"):
        sundeck.check(averaging(period=0.5))


class DeadBeat(Component):
    temperature = Input("degC")
    heat = Output("W")

    @sampled
    def control(self, dt):
        decay = math.exp(-200 * dt / 1e7)
        self.heat = 200 * (21 - self.temperature * decay) / (1 - decay)


def test_a_controller_sees_a_state_as_it_is_and_acts_at_once():
    deck = sundeck.Deck().simulation(stop="3 h").add("it", DeadBeat, temperature="house.temperature")
    deck.add("house", "house", ua=200, capacity=1e7, t_air=0, t_initial=15, heat="it.heat")
    sim = sundeck.Simulation(deck, outputs=["house.temperature"])
    assert [sim.advance()["house.temperature"] for _ in range(3)] == approx([21] * 3)


def test_attributes_are_saved_copied_and_restarted(tmp_path):
    sim = sundeck.Simulation(averaging(), outputs=["it.mean", "it.calls"])
    sim.advance(steps=3)
    state, twin = sim.save_state(), sim.copy()
    sim.result().save(tmp_path / "half.h5")
    restarted = sundeck.Simulation(
        averaging(), set={"simulation.start": "3 h"}, outputs=sim.outputs.keys(), start_state=tmp_path / "half.h5"
    )
    for one in (sim, twin, restarted, sim):
        assert [one.advance(), one.advance()] == [approx({"it.mean": k - 2, "it.calls": k}) for k in (4, 5)]
        sim.restore_state(state)


class Locked(Component):
    compiled = False
    x = State("")

    def prepare(self):
        self.lock = threading.Lock()

    def step(self, dt):
        with self.lock:
            self.x.end = self.x.value + dt


def test_what_cannot_be_saved_is_named():
    deck = sundeck.Deck().simulation(stop="1 h").add("it", Locked)
    sim = sundeck.Simulation(deck, outputs=["it.x"])
    assert sim.copy().advance() == approx({"it.x": 3600})
    assert '"it.lock" cannot be copied' in sim.result().warnings[0]
    assert "lacks it.lock" in sundeck.run(deck, start_state=sim.result()).warnings[0]
