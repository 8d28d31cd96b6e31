"""Files of each format version, as a release wrote them. They are never written again."""

from pathlib import Path

import pytest

import sundeck

STORED = Path(__file__).parent / "stored"
LOAD = 4 * 200 * 4190 * 45 / 3.6e6  # kWh: four days of 200 kg, from 10 to 55 °C


def test_a_deck_of_format_1_runs():
    result = sundeck.run(STORED / "deck-1.toml")
    assert (result.total["QLOAD"], result.total["QROD"]) == pytest.approx((LOAD, 8))
    assert result.checks["energy_residual"] < 1e-6


def test_a_history_of_format_1_opens_whole(tmp_path):
    result = sundeck.open(STORED / "history-1.h5")
    assert (result.total["QLOAD"], result.total["investment"]) == pytest.approx((LOAD, 2400))
    assert result.total["F"] == pytest.approx(0.6162252951943265, rel=1e-12)
    assert result.monthly["QROD"].to_dict() == pytest.approx({"Mar": 4, "Apr": 4})
    assert result.seasons.loc["spring", "QLOAD"] == pytest.approx(LOAD / 2)
    assert result.histograms["AIR"].sum().sum() == pytest.approx(96)
    assert result.history.loc["2001-04-01 02:00", "tank.t_top"] == 62.738823376803175
    assert (result.units["TOP"], result.setup.weather["synthetic"]) == ("degF", False)
    assert sundeck.reprice(result, {"economics.equipment.collectors.cost": 900}).total["investment"] == 900
    sundeck.report(result, tmp_path / "report.html")
    assert "Stored deck" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_history_of_format_1_says_that_it_has_no_state(command):
    with pytest.raises(sundeck.InputError, match="no end state, since its history is of format version 1"):
        sundeck.run(STORED / "deck-1.toml", start_state=sundeck.open(STORED / "history-1.h5").end_state)
    done = command("run", STORED / "deck-1.toml", "--start-from", STORED / "history-1.h5")
    assert done.returncode == 2 and "history-1.h5: " in done.stderr and "no end state" in done.stderr


def test_a_history_of_format_2_opens_and_starts_a_run():
    result = sundeck.open(STORED / "history-2.h5")
    assert (result.total["QLOAD"], result.total["QROD"]) == pytest.approx((LOAD, 8))
    span = {"simulation.start": "04-03", "simulation.stop": "04-04"}
    later = sundeck.Simulation(STORED / "deck-1.toml", set=span, outputs=["tank.t_top"], start_state=result)
    assert later.outputs["tank.t_top"] == pytest.approx(result.series("tank.t_top")[-1], abs=2)
    assert [warning for warning in later.result().warnings if "state" in warning] == []
