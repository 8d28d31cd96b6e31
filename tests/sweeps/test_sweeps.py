"""A swept case is the case run alone; faults are refused beforehand or stay in their own row."""

import json
import os

import numpy as np
import pytest

import sundeck
from sundeck.analysis.sweeps import run_sweep, runner

WEEK = {"simulation.stop": "168 h"}


def assert_same(sweep, number, alone):
    assert {name: values[number] for name, values in sweep.total.items()} == alone.total
    assert {name: values[number] for name, values in sweep.checks.items()} == alone.checks
    for name, values in sweep.monthly.items():
        np.testing.assert_array_equal(values[number], alone.monthly[name])


@pytest.fixture
def simulations(monkeypatch):
    """The cases that were simulated."""
    cases, real = [], runner.run_case
    monkeypatch.setattr(runner, "run_case", lambda case, **options: cases.append(case) or real(case, **options))
    return cases


def test_a_swept_case_equals_the_case_run_alone_bit_for_bit():
    vary = {"area": [3, "50 ft2"], "tilt": [20, 55.5], "roof.sky": ["isotropic", "perez"]}
    sweep = run_sweep("hot-water", vary, weather="miami", set={"daily": 150}, jobs=3)
    for number, rows in enumerate(np.ndindex(2, 2, 2)):
        values = {name: vary[name][row] for name, row in zip(vary, rows, strict=True)}
        assert_same(sweep, number, sundeck.run("hot-water", "miami", set=values | {"daily": 150}, record=False))


def test_cases_that_differ_only_in_prices_share_a_simulation(simulations):
    price = "economics.fuels.electricity.price"
    sweep = run_sweep("hot-water", {price: [0.1, 0.2, 0.3], "area": [3, 6], "economics.discount": [3, 8]})
    assert len(simulations) == sweep.about["simulations"] == 2
    assert len(set(sweep.total["life_cycle_savings"])) == 12
    for number in (0, 7, 9):
        values = {name: column[number].item() for name, column in sweep.inputs.items()}
        assert_same(sweep, number, sundeck.run("hot-water", set=values, record=False))


def test_a_word_makes_one_plan_for_all_its_cases(simulations):
    run_sweep("hot-water", {"area": [2, 3, 4], "roof.sky": ["isotropic", "perez"]}, set=WEEK)
    assert len({case.plan for case in simulations}) == 2


def test_over_decks_weather_and_steps():
    plain = sundeck.load("hot-water")
    other = plain.copy().report("QU", integral="collector.gain", unit="MJ").report("HOT", maximum="tank.t_top")
    miami = sundeck.read_weather("miami")
    table = sundeck.sweep([plain, other], {"step": "30,60 min"}, weather=[miami, "greensboro"], set=WEEK)
    assert table["deck"].tolist() == ["hot-water"] * 4 + ["hot-water 2"] * 4
    assert table["weather"][:4].tolist() == [miami.name] * 2 + ["greensboro"] * 2
    assert table["QU"][0] == sundeck.run(plain, miami, "30 min", WEEK).total["QU"]
    assert table["QU"][4:].tolist() == pytest.approx(table["QU"][:4].tolist())  # in the first deck's unit
    assert table["HOT"].isna().tolist() == [True] * 4 + [False] * 4


def test_weather_is_read_with_the_options_that_a_run_would_use():
    averaged = sundeck.load("hot-water").simulation(weather={"climate": "madison", "average_day": True})
    alone = sundeck.run(averaged, "miami", set=WEEK | {"area": 3})
    assert_same(run_sweep(averaged, {"area": [3]}, "miami", set=WEEK), 0, alone)
    for weather in (None, "phoenix"):
        seeds = run_sweep(
            averaged, {"simulation.weather.seed": [1, 2]}, weather, set=WEEK | {"simulation.weather.average_day": False}
        )
        values = WEEK | {"simulation.weather.seed": 2, "simulation.weather.average_day": False}
        assert_same(seeds, 1, sundeck.run(averaged, weather, set=values))
        assert seeds.total["QU"][0] != seeds.total["QU"][1]


def test_a_trnsys_deck_in_any_letter_case(tmp_path):
    (tmp_path / "a.dck").write_text(
        "VERSION 17\nCONSTANTS 1\nPower = 2\nSIMULATION 0 10 1\nEQUATIONS 1\nq = 3*Power\n"
        "UNIT 1 TYPE 24 Sum\nPARAMETERS 2\n10 0\nINPUTS 1\nq\n0\n"
        'ASSIGN "a.out" 30\nUNIT 2 TYPE 25 Print\nPARAMETERS 10\n10 0 10 30 0 0 -1 -1 0 1\nINPUTS 1\n1,1\nE\nEND\n'
    )
    table = sundeck.sweep(tmp_path / "a.dck", {"POWER": [1, 5]})
    assert table[["Power", "E"]].to_numpy() == pytest.approx(np.array([[1, 30], [5, 150]]))


def test_a_failed_case_is_recorded_and_the_rest_go_on(command):
    done = command("sweep", "hot-water", "--vary", "volume=-1 L,80 gal", "--set", "simulation.stop=48 h", "--json")
    failed, ran = json.loads(done.stdout)["cases"]
    assert failed["set"] == {"volume": -1}
    assert "is -1 L, but must be" in failed["error"]
    assert "total" not in failed
    assert ran["set"] == {"volume": pytest.approx(302.83294272)}
    assert ran["total"] == sundeck.run("hot-water", set={"volume": "80 gal", "simulation.stop": "48 h"}).total
    assert done.returncode == 1
    assert "1 of 2 cases failed" in done.stderr


def test_a_spread_around_a_value_gives_the_faults_that_hide_that_value():
    with pytest.raises(sundeck.InputError, match=r"components.tank.nodes: is 0, but must be at least 1$"):
        sundeck.sweep(sundeck.load("hot-water").add("tank", "tank", nodes=0), {"area": "+-10%"}, samples=4)


def test_a_run_that_fails_on_the_way_is_recorded(formulas):
    deck = formulas({"x": 1}, Y={"integral": "sqrt(x - time.hour / 24)", "unit": "h"})
    errors = sundeck.sweep(deck, {"x": [2, -1, 3]})["error"]
    assert errors.isna().tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("vary", "options", "message"),
    [
        ({"aera": [1, 2]}, {}, 'did you mean "area"'),
        ({"tank.volum": [1]}, {}, 'did you mean "tank.volume"'),
        ({"economics.dicount": [1, 2]}, {}, 'did you mean "discount"'),
        ({"roof.sky": "isotropic,perz"}, {}, 'did you mean "perez"'),
        ({"area": "2,4 kg"}, {}, '^vary: area: "2 kg" is a mass, but an area is needed, such as "2 m2"$'),
        ({"area": [2, "4 kg"]}, {}, "is a mass, but an area is needed"),
        ({"area": "2 m2:4 kg:1"}, {}, "is a mass, but an area is needed"),
        ({"area": "2:4:1 blorps"}, {}, 'unknown unit "blorps"'),
        ({"set_point": "5,10 delta_degF"}, {}, "temperature"),
        ({"area": "70:30:10"}, {}, "is empty"),
        ({"area": []}, {}, "has no values"),
        ({"area": "1,,2"}, {}, "an empty value"),
        ({"area": "1:5:0"}, {}, "step .* is 0"),
        ({"area": "1:5"}, {}, "needs a step"),
        ({"area": "1,5;2,5"}, {}, "decimals with a point"),
        ({"area": "0,5:2:0,5"}, {}, "decimals with a point"),
        ({"area": [1, float("nan")]}, {}, "finite"),
        ({"area": "0:1:1e-12"}, {}, "may have 500,000"),
        ({"area": "1:1000:1", "tilt": "0:90:0.1"}, {}, "901,000 cases"),
        ({"area": "1:2"}, {"samples": 10**9}, "may have 500,000"),
        ({"area": "1:2"}, {"samples": 4, "sampling": "sobel"}, 'did you mean "sobol"'),
        ({"area": [1]}, {"set": {"area": 2}}, "both set and varied"),
        ({"area": [1]}, {"set": {"tilt": "3 kg"}}, "is a mass"),
        ({"area": [1]}, {"weather": ["miami", "miamy"]}, 'did you mean "miami"'),
        ({"area": [1]}, {"jobs": 0}, "at least 1"),
        ({"area": [1]}, {"out": "no/such/folder.h5"}, "no folder"),
        ({}, {"cases": [{"weather": "miami"}], "weather": "miami"}, "both given and listed"),
        ({}, {}, "nothing is varied"),
    ],
)
def test_bad_input_is_refused_before_any_case_runs(simulations, vary, options, message):
    with pytest.raises(sundeck.InputError, match=message):
        sundeck.sweep("hot-water", vary, **options)
    assert not simulations


def test_the_command_refuses_with_status_2_and_no_traceback(command):
    done = command("sweep", "hot-water", "--vary", "[red]aera=1,2")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("vary: [red]aera: no such variable")


def test_histories_only_on_request(tmp_path):
    sundeck.sweep("hot-water", {"area": [2, 4]}, set=WEEK, histories=tmp_path / "runs")
    assert sorted(file.name for file in (tmp_path / "runs").iterdir()) == ["case-1.h5", "case-2.h5"]
    assert sundeck.open(tmp_path / "runs/case-2.h5").history.equals(
        sundeck.run("hot-water", set=WEEK | {"area": 4}).history
    )


def test_parallel_sweeps_in_one_folder_on_a_cold_cache_all_succeed(gauged, started, tmp_path):
    cold = os.environ | {"SUNDECK_CACHE": str(tmp_path / "cache")}
    sweeps = [started("sweep", gauged.deck, "--vary", f"level={k},5", "--out", f"{k}.h5", env=cold) for k in (1, 2)]
    for k, process in enumerate(sweeps, 1):
        _, said = process.communicate(timeout=600)
        assert process.returncode == 0, said
        assert sundeck.open_sweep(tmp_path / f"{k}.h5").total["E"].tolist() == [48 * k, 240]
    assert any((tmp_path / "cache").glob("*.kernel"))
    assert sorted(file.name for file in tmp_path.iterdir()) == ["1.h5", "2.h5", "cache", "deck", "log"]
