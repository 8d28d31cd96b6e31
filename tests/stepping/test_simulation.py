"""A simulation that is stepped from Python."""

import copy
import math
import pickle
from datetime import datetime

import numpy as np
import pytest
from pytest import approx

import sundeck
from sundeck.engine.deck.files import shipped_decks
from sundeck.engine.run import grid

CAPACITY, UA = 1e7, 200  # J/K and W/K


def house(**settings):
    """In air at 0 °C, so that with a constant heat it relaxes to heat / UA."""
    parts = {"type": "house", "ua": UA, "capacity": CAPACITY, "t_air": 0, "t_initial": 20, "heat": "power"}
    deck = sundeck.Deck({"simulation": {"stop": "48 h"}, "components": {"house": parts | settings}})
    return deck.variables(power="1 kW").report("Q", integral="power", unit="kWh")


def relaxed(start, heat, seconds):
    return heat / UA + (start - heat / UA) * math.exp(-UA * seconds / CAPACITY)


def numbers(result):
    return result.to_dict(), result.audit, result.history.to_numpy().tobytes()


def test_an_input_acts_in_its_own_step_and_a_state_is_given_at_the_end():
    sim = sundeck.Simulation(house(), inputs=["power"], outputs=["house.temperature", "2 * power", "Q"])
    assert sim.outputs == approx({"house.temperature": 20, "2 * power": math.nan, "Q": 0}, nan_ok=True)
    expected, energy = 20, 0
    for given, heat in [({}, 1e3), ({"power": 9}, 9e3), (None, 9e3), ({"power": "500 W"}, 500), ({"power": None}, 1e3)]:
        expected, energy = relaxed(expected, heat, 3600), energy + heat / 1000
        seen = sim.advance(given)
        assert (seen["house.temperature"], seen["Q"]) == approx((expected, energy))
        assert (seen["2 * power"], sim.units["2 * power"]) == (approx(2 * heat), "W")
    assert (sim.time, sim.steps_done, sim.steps_left, sim.inputs) == (datetime(2001, 1, 1, 5), 5, 43, {"power": 1})
    assert sim.advance({"power": 3}, steps=43)["house.temperature"] == approx(relaxed(expected, 3e3, 43 * 3600))
    assert sim.done and sim.result().checks["energy_residual"] < 1e-9


def test_a_new_set_point_switches_at_the_start_of_its_step():
    stat = {"temperature": "house.temperature", "t_heating": 5}
    deck = house(heat="stat.signal * 1 kW").add("stat", "thermostat", **stat)
    sim = sundeck.Simulation(deck, inputs="stat.t_heating", outputs={"on": "stat.signal"})
    assert [sim.advance({"stat.t_heating": t})["on"] for t in (5, "303.15 K", 30, "41 degF")] == approx([0, 1, 1, 0])


def test_a_result_on_the_way_has_the_days_so_far():
    deck = (
        house().simulation(stop="60 d").report("T", last="power", unit="kW").report("H", histogram="power", bins=[0, 9])
    )
    sim = sundeck.Simulation(deck, inputs=["power"], outputs=["T"])
    assert sim.advance({"power": 4}, steps=30) == {"T": 4}
    assert sim.result().monthly.to_dict() == {"Q": {"Jan": approx(120)}, "T": {"Jan": 4}}
    assert sim.result().histograms["H"].to_numpy().tolist() == [[30]]


def test_a_pump_that_is_kept_off_collects_nothing():
    sim = sundeck.Simulation("hot-water", step="15 min", inputs=["pump.signal", "tank_pump.signal"])
    sim.advance({"pump.signal": False, "tank_pump.signal": np.float32(0)}, steps=sim.steps_left)
    assert (sim.result().total["QU"], sim.result().total["WPUMP"]) == (0, 0)


def test_a_year_with_unchanged_inputs_is_the_plain_run():
    sim = sundeck.Simulation("hot-water", inputs=["pump.signal", "set_point"], outputs=["tap.shortfall"])
    shortfall = [sim.advance()["tap.shortfall"] for _ in range(8760)]
    plain = sundeck.run("hot-water")
    assert sim.result().total == approx(plain.total, rel=1e-9, nan_ok=True)
    assert "life_cycle_savings" in plain.total
    assert sum(shortfall) / 1000 == approx(plain.total["QAUX"])
    assert sim.result().series("tank.t_top") == approx(plain.series("tank.t_top"))


@pytest.mark.parametrize("name", list(shipped_decks()))
def test_a_restored_state_and_a_copy_repeat_every_bit(name, monkeypatch):
    monkeypatch.setattr(grid, "BLOCK_SAMPLES", 1000)
    span = {"simulation.start": "03-01", "simulation.stop": "03-30", "simulation.years": 1, "simulation.warmup": 0}
    sim = sundeck.Simulation(name, set=span)
    sim.advance(steps=100)
    state, twin = pickle.loads(pickle.dumps(sim.save_state())), copy.deepcopy(sim)
    found = []
    for one in (sim, twin, sim):
        one.advance(steps=one.steps_left)
        found.append(numbers(one.result()))
        one.restore_state(state)
    assert found[0] == found[1] == found[2] == numbers(sundeck.run(name, set=span))


def test_looking_ahead_at_every_step_leaves_no_trace(monkeypatch):
    monkeypatch.setattr(grid, "BLOCK_SAMPLES", 30)
    span = {"simulation.start": "06-01", "simulation.stop": "06-03", "simulation.warmup": "1 d"}
    sim = sundeck.Simulation("hot-water", set=span, inputs=["pump.signal"], outputs=["tank.t_top"])
    while not sim.done:
        state, before = sim.save_state(), sim.outputs
        sim.advance({"pump.signal": 1}, steps=min(15, sim.steps_left))
        sim.restore_state(state)
        assert (sim.outputs, sim.inputs) == (before, {"pump.signal": None})
        sim.advance()
    assert numbers(sim.result()) == numbers(sundeck.run("hot-water", set=span))


def test_a_forecast_is_what_the_run_then_meets():
    names = ["weather.t_air", "roof.total * area", "time.weekday"]
    sim = sundeck.Simulation("hot-water", step="30 min", set={"simulation.stop": "01-02", "area": 3}, outputs=names)
    sim.advance(steps=10)
    ahead = sim.forecast(names, 200)
    met = [sim.advance() for _ in range(86)]
    for name in names:
        assert ahead[name] == approx([one[name] for one in met], rel=2e-3, abs=0.5 * ("roof" in name))
    assert len(sim.forecast("weather.wind_speed", 3)) == 0


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda sim: sim.advance({"power": 5, "powr": 1}), 'no input "powr"; did you mean "power"'),
        (lambda sim: sim.advance({"power": "3 degC"}), "power: .* a temperature, but"),
        (lambda sim: sim.advance({"house.t_air": 9, "power": math.nan}), "power: is nan, but must be a finite"),
        (lambda sim: sim.advance({"power": np.array([1, 2])}), "must be a number"),
        (lambda sim: sim.advance({"house.t_air": -300}), "below absolute zero"),
        (lambda sim: sim.advance([1.0]), "by name"),
        (lambda sim: sim.advance({"power": 5}, steps=48), "47 are left"),
        (lambda sim: sim.advance(steps=0.5), "whole number"),
        (lambda sim: sim.forecast("house.temperature", 3), "advance a copy"),
        (lambda sim: sim.forecast("2 * power", 3), '"power" is an input'),
        (lambda sim: sim.restore_state(sim.result().end_state), "give it as start_state"),
        (lambda sim: sim.restore_state(sundeck.Simulation("hot-water").save_state()), 'one of "hot-water"'),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(call, words):
    sim = sundeck.Simulation(house(), inputs=["power", "house.t_air"], outputs=["house.temperature"])
    sim.advance()
    with pytest.raises(sundeck.InputError, match=words):
        call(sim)
    assert sim.advance(steps=47) == approx({"house.temperature": relaxed(20, 1000, 48 * 3600)})
    with pytest.raises(sundeck.InputError, match="at its end, on 2001-01-03"):
        sim.advance()
    assert sim.result().total["Q"] == approx(48)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"inputs": ["pump.signl"]}, 'did you mean "pump.signal"'),
        ({"inputs": ["tank.volume"]}, "is a parameter"),
        ({"inputs": ["area"]}, '"area" cannot be an input'),
        ({"outputs": ["tank.top"]}, 'no output "tank.top"'),
        ({"outputs": ["-QAUX"]}, '"QAUX" is a report'),
        ({"outputs": [3]}, "must be names"),
    ],
)
def test_wrong_names(options, words):
    with pytest.raises(sundeck.InputError, match=words):
        sundeck.Simulation("hot-water", **options)


def test_an_input_that_the_deck_leaves_open_must_be_given():
    deck = sundeck.Deck().simulation(stop="2 h").add("stat", "thermostat", t_heating=20)
    sim = sundeck.Simulation(deck, inputs=["stat.temperature"], outputs=["stat.signal"])
    with pytest.raises(sundeck.InputError, match="must be given"):
        sim.advance()
    assert [sim.advance({"stat.temperature": 10}), sim.advance()] == [{"stat.signal": approx(1)}] * 2
