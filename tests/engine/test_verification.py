"""`accuracy`, and the estimates of a run's error, on a system whose answer is known."""

import json
import math

import pytest
from pytest import approx

import sundeck
from sundeck.engine import Component, Input, Output, State
from sundeck.engine.results.errors import worst_error
from sundeck.engine.run import verification

DAYS, CAPACITY, POWER = 20, 2e6, 1000.0
WEEK = {"simulation.stop": "7 d"}


class Lump(Component):
    """Knows only its own step: the trapezoidal rule, with no control of its error."""

    heat = Input("W", energy="in")
    loss = Output("W", energy="out")
    energy = State("J", initial=0)

    def step(self, dt):
        rate = POWER / CAPACITY
        self.energy.mean = (self.energy.value + 0.5 * dt * self.heat) / (1 + 0.5 * dt * rate)
        self.energy.end = 2 * self.energy.mean - self.energy.value
        self.loss = rate * self.energy.mean

    def stored(self):
        return self.energy.value


def pulsed(**simulation):
    """Heated in every other hour. QON is what the lump loses in those hours."""
    pulses = {"type": "schedule", "times": list(range(24)), "values": [1, 0] * 12}
    components = {"pulses": pulses, "lump": {"type": Lump, "heat": f"{POWER} W * pulses.value"}}
    report = {"QLOAD": "lump.heat", "QON": "lump.loss * pulses.value", "QTINY": "0.01 * lump.loss * (1 - pulses.value)"}
    report = {name: {"integral": text, "unit": "kWh"} for name, text in report.items()}
    return sundeck.Deck({"simulation": {"stop": f"{DAYS} d", **simulation}, "components": components, "report": report})


def exact_kilowatt_hours():
    decay, level, lost = math.exp(-3600 * POWER / CAPACITY), 0.0, 0.0
    for _ in range(12 * DAYS):
        lost += 3600 * POWER - CAPACITY * (1 - level) * (1 - decay)
        level = (1 - (1 - level) * decay) * decay
    return lost / 3.6e6


def error(result):
    return abs(result.total["QON"] - exact_kilowatt_hours())


def test_a_users_component_gains_from_the_accuracy_without_being_changed():
    errors = [error(sundeck.run(pulsed(accuracy=f"{percent} %"))) for percent in (1, 0.1, 0.01)]
    assert errors[0] > 2 * errors[1] > 4 * errors[2]
    assert errors[1] < error(sundeck.run(pulsed(switching="hold"))) / 10


@pytest.mark.parametrize("accuracy", ["2 %", "0.25 %"])
def test_the_estimate_is_near_the_true_error(accuracy):
    result = sundeck.run(pulsed(accuracy=accuracy), verify=True)
    assert result.error_estimates["QON"] == approx(error(result), rel=0.35)
    assert result.error_estimates["QLOAD"] == approx(0, abs=1e-9)
    assert worst_error(result).report == "QON", "a small energy does not count"


def test_verifying_changes_no_total_and_is_not_done_unasked():
    plain, verified = (sundeck.run("hot-water", set=WEEK, verify=verify) for verify in (False, True))
    assert (plain.error_estimates, plain.total) == ({}, verified.total)
    assert list(verified.error_estimates) == [report.name for report in verified.reports]


def test_an_error_beyond_the_accuracy_is_warned_of():
    """Error control sees energy flows, and not this power of one of them."""
    deck = pulsed().report("QPEAKS", integral="lump.loss * (lump.loss / 600 W)^6", unit="kWh")
    [warning] = sundeck.run(deck, verify=True).warnings
    assert "of QPEAKS, exceeds the accuracy of 0.25 %" in warning
    assert 'simulation.accuracy = "0.05 %"' in warning


@pytest.mark.parametrize("limit", ["AUTO_SECONDS", "GIVE_UP_SECONDS"])
def test_auto_verifies_only_if_that_is_quick(monkeypatch, limit):
    monkeypatch.setattr(verification, "AUTO_SECONDS", math.inf)
    monkeypatch.setattr(verification, "GIVE_UP_SECONDS", math.inf)
    assert sundeck.run("hot-water", verify="auto").error_estimates
    monkeypatch.setattr(verification, limit, 0)
    assert not sundeck.run("hot-water", verify="auto").error_estimates


def test_a_run_with_held_switches_is_verified_only_on_request_and_says_what_that_covers():
    assert not sundeck.run(pulsed(switching="hold"), verify="auto").error_estimates
    assert sundeck.run(pulsed(switching="hold"), verify=True).warnings == [verification.ONLY_LOOPS]


def test_estimates_are_saved_with_the_history(tmp_path):
    result = sundeck.run(pulsed(), out=tmp_path / "run.h5", verify=True)
    assert sundeck.open(tmp_path / "run.h5").error_estimates == result.error_estimates != {}


def test_progress_runs_once_through_both_runs():
    shares = []
    sundeck.run("hot-water", verify=True, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1 > shares[-2]


@pytest.mark.parametrize("accuracy", ["0 %", "50 %", "1 K", "fine"])
def test_a_wrong_accuracy_is_refused(accuracy):
    with pytest.raises(sundeck.InputError, match=r"simulation\.accuracy"):
        sundeck.run(pulsed(accuracy=accuracy))


def test_the_command_and_its_report_state_the_error(command, tmp_path):
    line = ("run", "hot-water", "--set", "simulation.stop=30 d")
    assert "Estimated error: " in command(*line, "--verify", "--report", "run.html").stdout
    assert "The estimated error is" in (tmp_path / "run.html").read_text(encoding="utf-8")
    assert "Estimated error" not in command(*line, "--no-verify").stdout
    found = json.loads(command(*line, "--verify", "--json").stdout)
    assert 0 < found["error_estimates"]["QAUX"] < 0.01 * found["total"]["QAUX"]


def test_a_comparison_says_when_its_difference_is_within_the_error():
    detailed = sundeck.compare("hot-water", "f-chart")
    assert 0 < detailed.error_estimates["F"] < 0.003 and "F" not in detailed.within_error

    def nearly_perfect(inputs):
        return [one + 1e-7 for one in sundeck.compare("hot-water", lambda _: 0.5, verify=False).detailed.monthly["F"]]

    assert "F" in sundeck.compare("hot-water", nearly_perfect).to_dict()["within_error"]


def test_every_design_of_a_comparison_is_verified():
    found = sundeck.compare("hot-water", "f-chart", vary={"area": [3, 6]})
    single = sundeck.compare("hot-water", "f-chart", set={"area": 6})
    assert found.compared[1].error_estimates == approx(single.error_estimates)


def test_an_optimum_names_the_designs_that_are_within_its_error():
    goal = "QON + 1e-4 kWh * (1 - (x - 3)^2)"
    best = sundeck.optimize(pulsed().variables(x=1), {"x": [1, 2, 3, 4, 5]}, maximize=goal)
    assert best.best == {"x": 3}
    assert best.error_estimates["QON"] == approx(abs(best.total["QON"] - exact_kilowatt_hours()), rel=0.35)
    assert any("x 1 to 5 differ from the best by less than the error" in note for note in best.notes)
