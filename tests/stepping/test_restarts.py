"""A run that starts where another ended."""

import json
import pickle
from itertools import pairwise

import pytest
from pytest import approx

import sundeck

MONTHS = [f"{month:02}-01 00:00" for month in (*range(1, 13), 1)]
ONE_YEAR = {"simulation.years": 1}


def in_pieces(deck, edges, **changes):
    state, results = None, []
    for start, stop in pairwise(edges):
        span = {"simulation.start": start, "simulation.stop": stop}
        results.append(sundeck.run(deck, set=changes | span, start_state=state))
        state = results[-1].end_state
    return results


@pytest.mark.parametrize("name", ["hot-water", "ground-source", "pv-battery", "solar-heat-pump/parallel", "iea/air"])
def test_a_year_in_twelve_pieces(name):
    whole = sundeck.run(name, set=ONE_YEAR | {"simulation.start": MONTHS[0], "simulation.stop": MONTHS[-1]})
    pieces = in_pieces(name, MONTHS, **ONE_YEAR)
    assert [warning for one in pieces for warning in one.warnings if "state" in warning] == []
    energies = [report.name for report in whole.reports if report.kind == "integral" and report.unit != "h"]
    largest = max(abs(whole.total[name]) for name in energies)
    for name in energies:
        assert sum(one.total[name] for one in pieces) == approx(whole.total[name], rel=0.0025, abs=0.00025 * largest)


def test_the_ground_remembers_earlier_years():
    whole = sundeck.run("ground-source", set={"simulation.years": 4}).by("year")
    state, years = None, []
    for _ in range(4):
        result = sundeck.run("ground-source", set=ONE_YEAR, start_state=state)
        state = pickle.loads(pickle.dumps(result)).end_state
        years.append(result.total["SPF"])
    assert years == approx(whole["SPF"].tolist(), rel=5e-4)
    assert years[0] - years[3] > 0.005 * years[0]


def test_a_dead_time_and_a_thermostats_side_are_remembered():
    parts = {
        "pulse": {"type": "schedule", "times": [0, 1, 2], "values": [20, 10, 20]},
        "late": {"type": "delay", "input": "pulse.value", "time": "5 h", "initial": 20},
        "stat": {"type": "thermostat", "temperature": "pulse.value * 1 K + 0 degC", "t_heating": 20, "band": 4},
    }
    deck = sundeck.Deck({"components": parts, "simulation": {"record": ["stat.signal"]}})
    first, later = in_pieces(deck, ["0 h", "4 h", "8 h"])
    assert first.series("stat.signal") == approx([0, 1, 1, 1]), "a jump into the dead band switches nothing"
    assert later.series("late.value") == approx([20, 20, 10, 20])
    assert later.series("stat.signal") == approx([1] * 4)


def test_the_command_starts_from_a_history(command):
    assert command("run", "hot-water", "--set", "simulation.stop=06-30", "--out", "first.h5").returncode == 0
    second = ("--set", "simulation.start=07-01", "--set", "simulation.stop=07-01", "--json", "--verify")
    found = json.loads(command("run", "hot-water", "--start-from", "first.h5", *second).stdout)
    assert found["total"]["QLOSS"] == approx(sundeck.run("hot-water").by("day")["QLOSS"].iloc[181], rel=0.01)
    assert found["error_estimates"]["QLOSS"] < 0.02 * found["total"]["QLOSS"]
    refused = command("run", "iea/liquid", "--start-from", "first.h5")
    assert refused.returncode == 2 and 'from "hot-water", which is another system' in refused.stderr


def test_what_differs_from_the_states_run_is_named():
    state = sundeck.run("hot-water", set={"simulation.stop": "01-10"}).end_state
    with pytest.raises(sundeck.InputError, match=r'its "tank\.t_node" has 6 values, not 3'):
        sundeck.run("hot-water", set={"tank.nodes": 3}, start_state=state)
    date, values = sundeck.run("hot-water", set={"volume": 500}, start_state=state).warnings
    assert "that of 11 Jan 00:00, but the run starts on 1 Jan 00:00" in date and "tank.volume" in values


def test_a_simulation_gives_and_takes_end_states():
    first = sundeck.Simulation("hot-water", outputs=["tank.t_node[2]"])
    seen = first.advance(steps=24 * 100)
    later = {"simulation.start": "2400 h"}
    assert sundeck.Simulation("hot-water", set=later, outputs=seen.keys(), start_state=first.result()).outputs == seen
    with pytest.raises(sundeck.InputError, match=r"result\(\)\.end_state"):
        sundeck.run("hot-water", start_state=first.save_state())
