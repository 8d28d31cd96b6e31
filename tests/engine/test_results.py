"""Periods, reports and histograms, on a load that is known at every moment."""

import math

import pytest

import sundeck
from tests.engine.own_components import Block

LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def run(step="1 h", **simulation):
    report = {
        "Q": {"integral": "block.heat", "unit": "kWh"},
        "summer": {"integral": "block.heat * (time.month == 7)", "unit": "MJ"},
        "hours": {"integral": 1},
        "mean": {"mean": "block.heat", "unit": "kW"},
        "least": {"minimum": "block.heat"},
        "most": {"maximum": "block.heat"},
        "final": {"last": "block.heat"},
        "ratio": "Q / summer",
        "warmth": {"mean": "block.temperature", "unit": "degF"},
        "bins": {"histogram": "block.heat", "bins": {"from": "0.5 kW", "to": "12.5 kW", "width": "2 kW"}},
    }
    components = {"block": {"type": Block, "heat": "time.month * 1 kW", "ua": 100}}
    seasons = {"winter": ["12-01", "02-28"], "june": ["06-01", "06-30"]}
    tables = {
        "simulation": {"step": step, **simulation},
        "components": components,
        "report": report,
        "seasons": seasons,
    }
    return sundeck.run(sundeck.Deck(tables))


def test_months_seasons_and_the_total():
    result = run()
    energies = [24 * days * (month + 1) for month, days in enumerate(LENGTHS)]
    assert result.monthly["Q"].tolist() == pytest.approx(energies)
    assert result.seasons["Q"].to_dict() == pytest.approx(
        {"winter": energies[11] + sum(energies[:2]), "june": energies[5]}
    )
    total = result.total
    assert (total["hours"], total["mean"], total["least"], total["most"]) == pytest.approx(
        (8760, sum(energies) / 8760, 1e3, 12e3)
    )
    assert (total["final"], result.seasons.loc["june", "final"]) == (12e3, 6e3)
    assert result.units["hours"] == "h"
    assert result.by("day").loc["03-01", "Q"] == pytest.approx(72)
    assert result.by("day").loc["03-30", "warmth"] == pytest.approx(86)
    assert result.history["block.heat"].resample("MS").mean().tolist() == pytest.approx(range(1000, 13000, 1000))


def test_a_formula_is_worked_out_for_each_period_and_may_be_undefined():
    result = run()
    assert result.monthly.loc["Jul", "ratio"] == pytest.approx(1)
    assert math.isnan(result.monthly.loc["Jan", "ratio"])
    assert result.to_dict()["monthly"]["ratio"][0] is None


def test_a_histogram_counts_hours_by_bin_and_month():
    bins = run().histograms["bins"]
    assert bins.sum(axis=1).tolist() == pytest.approx([24 * sum(LENGTHS[k : k + 2]) for k in range(0, 12, 2)])
    assert bins["Mar"].tolist() == pytest.approx([0, 744, 0, 0, 0, 0])


def test_bins_follow_a_variable_that_is_set():
    deck = sundeck.Deck().simulation(stop="24 h").variables(half=6)
    deck.report("hours", histogram="time.hour", bins=[0, "2 * half", 24])
    assert sundeck.run(deck, set={"half": 3}).histograms["hours"]["Jan"].tolist() == pytest.approx([6, 18])
    with pytest.raises(sundeck.InputError, match="bins: must be finite"):
        sundeck.run(deck.variables(half="site.elevation / 100 m"), "miami")


def test_a_season_outside_the_run_has_no_means_or_extremes():
    june = run(stop="01-02").seasons.loc["june"]
    assert june["Q"] == 0
    assert june[["mean", "least", "most", "final"]].isna().all()


def test_a_run_across_new_year():
    result = run(start="11-30 12:00", stop="01-10")
    assert result.monthly["hours"].to_dict() == pytest.approx({"Nov": 12, "Dec": 744, "Jan": 240})
    assert str(result.history.index[-1]) == "2002-01-10 23:00:00"


def test_several_years():
    result = run(years=5)
    assert result.by("year")["hours"].tolist() == pytest.approx([8760] * 5)
    assert len(result.monthly) == 60
    assert result.monthly.loc["2004-02", "hours"] == pytest.approx(672)


def test_warm_up_is_simulated_and_left_out():
    cold, warm = (run(start="03-20", stop="03-20", warmup=warmup) for warmup in (0, "10 d"))
    assert warm.total["Q"] == cold.total["Q"] == pytest.approx(72)
    assert cold.total["warmth"] < 70
    assert warm.total["warmth"] == pytest.approx(86)
    assert warm.checks["energy_residual"] < 1e-12


def test_steps_of_one_second():
    result = run("1 s", stop="01-01")
    assert len(result.history) == 86400
    assert result.total == pytest.approx(run(stop="01-01").total, nan_ok=True)
