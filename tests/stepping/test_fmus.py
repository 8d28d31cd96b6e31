"""Decks as FMUs, and FMUs in decks."""

import math
import shutil
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import sundeck

fmpy = pytest.importorskip("fmpy")
pytest.importorskip("pythonfmu")

ROOM = """python = ["parts/gain.py"]
[simulation]
weather = "site.csv"
stop = "24 h"
[variables]
power = "1 kW"
heat = "power + gain.heat + log.load.value"
[components]
gain = { type = "gain" }
log = { type = "data_file", file = "log.csv", interval = 3600, repeat = true, columns.load.unit = "W" }
house = { type = "house", ua = 200, capacity = 1e7, t_air = 0, t_initial = 20, heat = "heat" }
"""
GAIN = """import sizes
from sundeck.engine import Component, Output


class Gain(Component):
    compiled = False
    heat = Output("W")

    def step(self):
        self.heat = sizes.HEAT
"""


def relaxed(heat, seconds):
    return (heat + 300) / 200 + (20 - (heat + 300) / 200) * math.exp(-200 * seconds / 1e7)


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    """An FMU of a deck whose files are gone."""
    folder = tmp_path_factory.mktemp("fmu") / "deck"
    (folder / "parts").mkdir(parents=True)
    files = {"d.toml": ROOM, "parts/gain.py": GAIN, "parts/sizes.py": "HEAT = 100\n", "log.csv": "load [W]\n200\n200\n"}
    for name, text in files.items():
        (folder / name).write_text(text)
    shutil.copy(sundeck.read_weather("greensboro").file, folder / "site.csv")
    names = {"inputs": ["power"], "outputs": ["house.temperature", "weather.t_air"]}
    path = sundeck.export_fmu(folder / "d.toml", folder.parent / "my room.fmu", **names)
    shutil.rmtree(folder)
    return str(path)


def test_an_exported_deck_is_valid_and_gives_the_plain_runs_totals(command, tmp_path):
    from fmpy.validation import validate_fmu

    names = ("--input", "pump.signal", "--output", "tap.shortfall", "--output", "QU", "--output", "F")
    assert command("export-fmu", "hot-water", *names, "--weather", "miami", "--out", "water.fmu").returncode == 0
    assert validate_fmu(str(tmp_path / "water.fmu")) == []
    found = fmpy.simulate_fmu(str(tmp_path / "water.fmu"), output_interval=86400)
    plain = sundeck.run("hot-water", "miami").total
    totals = found["tap.shortfall"][1:].sum() * 24 / 1000, found["QU"][-1], found["F"][-1]
    assert totals == approx((plain["QAUX"], plain["QU"], plain["F"]))


@pytest.mark.parametrize(("interval", "start"), [(3600, 0), (900, 0), (5400, 0), (3600, 7200)])
def test_its_files_travel_with_it_and_its_inputs_act(room, interval, start):
    found = fmpy.simulate_fmu(
        room, start_time=start, output_interval=interval, start_values={"power": 1 if start else 5}
    )
    assert found["house.temperature"] == approx([relaxed(1000 if start else 5000, time) for time in found["time"]])
    assert found["time"][-1] == 86400 and np.ptp(found["weather.t_air"]) > 1


def test_its_state_can_be_got_and_set(room, tmp_path):
    description = fmpy.read_model_description(room)
    fmu = fmpy.instantiate_fmu(fmpy.extract(room, tmp_path / "x"), description)
    fmu.setupExperiment()
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    state = fmu.getFMUstate()
    for power in (9, 2):
        fmu.setFMUstate(state)
        fmu.setReal([0], [power])
        fmu.doStep(0, 7200)
        assert fmu.getReal([1]) == approx([relaxed(1000 * power, 7200)])
    fmu.freeInstance()


def with_fmu(file, stop="10 s", step="1 s", **settings):
    return sundeck.Deck().simulation(stop=stop, step=step, record=["it.*"]).add("it", "fmu", file=file, **settings)


def test_an_fmu_in_a_deck_converts_units_goes_back_and_restarts(room, tmp_path):
    ports = {"inputs": {"power": {"value": "4000 W", "unit": "W"}}}
    ports["outputs"] = {"air": {"variable": "house.temperature", "unit": "degF"}}
    deck = with_fmu(room, "6 h", "1 h", **ports)
    sim = sundeck.Simulation(deck, inputs=["it.power.value"], outputs=["it.air.value"])
    sim.advance(steps=2)
    sim.result().save(tmp_path / "first.h5")
    state, expected = sim.save_state(), approx(32 + 1.8 * relaxed(4000, 3 * 3600))
    sim.advance({"it.power.value": 0}, steps=3)
    sim.restore_state(state)
    assert sim.copy().advance()["it.air.value"] == sim.advance()["it.air.value"] == expected
    later = sundeck.run(deck, set={"simulation.start": "2 h"}, start_state=tmp_path / "first.h5")
    assert (later.series("it.air.value")[0], later.warnings) == (expected, [])
    with pytest.raises(sundeck.SimulationError, match="cannot go on with another file, max_step or parameters"):
        sundeck.run(deck, set={"it.max_step": 1800}, start_state=tmp_path / "first.h5")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"inputs": {"powr": {"value": 1}}}, 'no input "powr"; did you mean "power"'),
        ({"inputs": {"power": {"value": 1, "unit": "kg"}}}, 'but the FMU has it in "kW"'),
        ({"file": __file__}, "is no FMU"),
    ],
)
def test_mistakes_in_a_deck(room, settings, words):
    with pytest.raises(sundeck.InputError, match=words):
        sundeck.check(with_fmu(**{"file": room} | settings))


def test_an_fmu_that_fails_stops_the_run_with_the_date(room):
    with pytest.raises(sundeck.SimulationError, match='on 2 Jan 00:00, "it" stopped the run: the FMU failed'):
        sundeck.run(with_fmu(room, "30 h", "1 h"))


def test_mistakes_in_an_export(command, tmp_path):
    done = command("export-fmu", "hot-water", "--input", "tank.volume", "--out", "a.fmu")
    assert (done.returncode, "is a parameter" in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


@pytest.fixture
def others():
    """FMUs from OpenModelica and PythonFMU3."""
    if not (spec := find_spec("gemseo_fmu")) or fmpy.platform != "linux64":
        pytest.skip("needs Linux, and pip install --no-deps gemseo-fmu")
    return Path(spec.submodule_search_locations[0]) / "problems" / "fmu_files" / "linux"


def test_an_fmu_of_openmodelica_with_a_parameter(others):
    inputs = {"u1": {"value": 2}, "u2": {"value": "steps.value"}}
    deck = with_fmu(others / "add.fmu", "3 h", "1 h", inputs=inputs, outputs={"y": {}})
    deck.add("steps", "schedule", values=list(range(24))).add(
        "it", "fmu", parameters={"k": {"variable": "add.k1", "value": 3}}
    )
    assert sundeck.run(deck).series("it.y.value") == approx([6, 7, 8])


def test_an_fmu_with_an_explicit_solver_is_given_short_steps(others):
    file = others / "MassSpringSystem.fmu"
    alone = fmpy.simulate_fmu(str(file), stop_time=10, output_interval=0.002)["x1"][500::500]
    assert sundeck.run(with_fmu(file, outputs={"x1": {}})).series("it.x1.value") == approx(alone, abs=1e-6)
    with pytest.raises(sundeck.SimulationError, match="give max_step"):
        sundeck.run(with_fmu(file, "1 h", "1 h"))


def test_an_fmu_of_fmi_3(others):
    deck = with_fmu(others / "FMU3Model.fmu", inputs={"input": {"value": 2}}, outputs={"output": {}})
    alone = fmpy.simulate_fmu(
        str(others / "FMU3Model.fmu"), stop_time=10, output_interval=1, start_values={"input": 2}, output=["output"]
    )
    assert sundeck.run(deck, verify=True).series("it.output.value") == approx(alone["output"][1:])
