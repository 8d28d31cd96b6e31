"""A solar water heater of the older Types: its physics, and every command on it."""

import json
import tomllib

import pytest
from pytest import approx

import sundeck
from sundeck.trnsys.convert import convert
from tests.trnsys.decks import DRAW, equations, outputs, printer, table, unit, water_heater

# The same system, as one would write it for Sundeck.
NATIVE = """
[simulation]
step = "5 min"

[components]
roof = { type = "plane", tilt = 36 }
collector = { type = "flat_plate", plane = "roof", area = 5, fr_tau_alpha = 0.7, fr_ul = "14 kJ/(h*m2*K)", b0 = 0.1 }
pipe = { type = "pipe", ua = "4.02 kJ/(h*K)" }
exchanger = { type = "heat_exchanger", effectiveness = 0.75 }
tank = { type = "tank", volume = 0.375, height = 1.2, u = "1.5 kJ/(h*m2*K)", t_initial = 30 }
pump = { type = "pump", flow = "275 kg/h", signal = "control.signal" }
tank_pump = { type = "pump", flow = "275 kg/h", signal = "control.signal" }
control = { type = "differential", high = "collector.t_out", low = "tank.t_bottom", on = 8, off = 1 }
mains = { type = "mains", constant = 12 }

[circuits]
solar = { fluid = { cp = 3600 }, path = "pump -> collector -> pipe -> exchanger.hot -> pump" }
charge = { fluid = "water", path = "tank.source -> tank_pump -> exchanger.cold -> tank.source" }
water = { fluid = "water", path = "mains -> tank.load -> tap" }

[report]
QLOAD = { integral = "tap.load" }
QAUX = { integral = "tap.shortfall" }
F = "1 - QAUX / QLOAD"
"""


@pytest.fixture
def heater(tmp_path):
    """Its own weather file is missing, so each run names one."""

    def written(**times):
        (tmp_path / "draw.dat").write_text(DRAW)
        (tmp_path / "old.dck").write_text(water_heater("C:\\Trnsys16\\Weather\\site.tm2", **times))
        return tmp_path / "old.dck"

    return written


@pytest.mark.parametrize("step", [0.1, 1])
def test_a_year_agrees_with_the_same_system_in_circuits(heater, step):
    path = heater(step=step)
    result = sundeck.run(path, weather="greensboro")
    total = {title: values[0] for title, values in table(path.with_name("out.txt")).items()}
    assert result.checks["unconverged_steps"] == 0 and result.checks["energy_residual"] < 1e-6
    assert total["Load"] == approx(200 * 365 * 4.19 * 43)
    assert total["Solar"] + total["Aux"] == approx(total["Load"], rel=1e-4)
    assert total["Gain"] == approx(total["Solar"] + total["Lost"] + total["Stored"], rel=1e-3)
    assert result.total == approx({title: total[title] for title in result.total})

    profile = list(map(float, DRAW.split()[1:]))
    native = sundeck.Deck.from_toml(NATIVE).add("tap", "draw", daily=200, temperature=55, profile=profile)
    assert total["F"] == approx(sundeck.run(native, weather="greensboro").total["F"], abs=0.02)


def test_a_converted_deck_gives_the_same_results_and_files(heater, tmp_path, miami):
    path = heater(stop=240)
    (tmp_path / "SITE.TM2").write_bytes(miami.read_bytes())
    (tmp_path / "elsewhere").mkdir()
    converted = convert(path, tmp_path / "elsewhere" / "new.toml")
    assert sundeck.run(converted).total == sundeck.run(path).total
    assert converted.with_name("out.txt").read_bytes() == path.with_name("out.txt").read_bytes()
    components = tomllib.loads(converted.read_text())["components"]
    assert components["solar_pump"]["signal"] == "controller.signal"
    assert components["pipe"]["fluid"]["t_in"] == "collector.t_out"


def test_convert_keeps_a_file_that_was_edited(write, command, tmp_path):
    write(equations(x=1), printer({"x": "x"}))
    (tmp_path / "old.toml").write_text("edited")
    assert command("convert", "old.dck").returncode == 2 and (tmp_path / "old.toml").read_text() == "edited"
    assert convert(tmp_path / "old.dck", force=True).read_text().startswith("format = 1")


def test_set_takes_any_letter_case_and_reaches_the_times(heater, command, tmp_path):
    heater()
    changes = ["--set", "AREA=0.001", "--set", "stop=48", "--set", "Step=0.5", "--weather", "miami"]
    done = command("run", "old.dck", *changes, "--json", "--out", "run.h5", "--out-dir", "results")
    found = json.loads(done.stdout)
    assert found["step_seconds"] == 1800 and found["total"]["Load"] == approx(400 * 4.19 * 43)
    assert found["total"]["Gain"] < 100
    assert table(tmp_path / "results" / "out.txt")["TIME"].tolist() == [48] and not (tmp_path / "out.txt").exists()
    assert sundeck.open(tmp_path / "run.h5").series("variables.Fsol")[-1] == approx(found["total"]["F"])


def test_the_step_of_a_run_moves_the_constant_too(write):
    path = write(equations(x="STEP"), printer({"x": "x"}))
    sundeck.run(path, step="15 min")
    assert table(path.with_name("out.txt"))["x"].tolist() == [0.25] * 5


def test_a_constant_that_sets_a_mode_translates_the_deck_again(write):
    valve = unit(1, 11, ["mode", 7], [10, "flow", 5, 45])
    deck = sundeck.load(write(equations(cold=0, mode="4+cold", flow=100), valve, printer(outputs(1, 2))))
    changes = {}, {"flow": 30, "COLD": 1}, {"valve.temperature": 3, "cold": 0, "flow": 30}, {}
    assert [sundeck.run(deck, set=one).total["o2"] for one in changes] == approx([100, 0, 30, 100])


def test_a_sweep_varies_constants_and_writes_no_files(heater, tmp_path):
    frame = sundeck.sweep(heater(stop=240), vary={"area": [1, 3], "tset": [45, 55]}, weather="miami")
    single = sundeck.run(tmp_path / "old.dck", "miami", set={"Area": 3, "Tset": 55}, out_dir=tmp_path / "one")
    assert frame["F"].iloc[-1] == single.total["F"] and frame["F"].is_unique
    assert not (tmp_path / "out.txt").exists()


def test_a_sweep_over_a_logical_unit_knows_every_file_that_it_reads(write, tmp_path):
    reader = unit(1, 9, [2, 0, 1, 1, -1, 1, 0, 1, "lu", -1])
    path = write(equations(lu=31), 'ASSIGN "a.txt" 31\nASSIGN "b.txt" 32\n', reader, printer({"Y": "1,1"}))
    (tmp_path / "a.txt").write_text("2\n" * 3)
    (tmp_path / "b.txt").write_text("20\n" * 3)
    assert sundeck.sweep(path, {"lu": [31, 32]}, jobs=1, out=tmp_path / "s.h5")["Y"].tolist() == [2, 20]
    (tmp_path / "b.txt").write_text("30\n" * 3)
    with pytest.raises(sundeck.InputError, match=r"b\.txt.* changed"):
        sundeck.sweep(path, {"lu": [31, 32]}, jobs=1, out=tmp_path / "s.h5")


def test_optimize_finds_the_best_printed_value(write):
    path = write(equations(Size=1, gain="9-(size-3)^2"), unit(1, 24, ["STOP", 0], ["gain"]), printer({"Gain": "1,1"}))
    best = sundeck.optimize(path, vary={"SIZE": (0, 10)}, maximize="Gain").best
    assert list(best.values()) == approx([3], abs=0.05)
