"""The `pvt` decks: the rankings of Kern and Russell on real weather, and what follows from the decks by hand."""

import pytest
from pytest import approx

import sundeck
from validation import kern_russell as study


def test_in_boston_the_advanced_heat_pump_needs_the_least_and_direct_heating_the_most(shared):
    least, most, _ = study.boston_residence().targets
    assert least.met, least
    assert most.met, most


def test_hybrids_help_in_boston_and_plain_modules_in_miami(shared):
    assert sum(study.best_mix("residence", "Boston", "direct", "QAUX")) < 1
    assert study.best_mix("residence", "Miami", "direct", "QAUX")[1] > 0


@pytest.mark.parametrize(("city", "absorption_wins"), [("Phoenix", True), ("Miami", False)])
def test_in_the_office_absorption_pays_only_in_dry_heat(shared, city, absorption_wins):
    needs = {system: study.total("office", city, system)["QAUX"] for system in ("direct", "absorption", "advanced")}
    assert study.ranking(needs).startswith("advanced")
    assert (needs["absorption"] < needs["direct"]) == absorption_wins


def test_the_ranking_holds_on_the_built_in_weather():
    needs = {system: sundeck.run(f"pvt/{system}", record=False).total["QAUX"] for system in study.TABLE_2}
    assert study.ranking(needs).startswith("advanced")
    assert study.ranking(needs).endswith("direct")


@pytest.mark.parametrize(("deck", "changes"), [("conventional", {}), ("direct", {"area": 0})])
def test_with_no_collectors_nothing_is_saved(deck, changes):
    assert sundeck.run(f"pvt/{deck}", set=changes, record=False).total["F"] == approx(0, abs=1e-4)


def test_the_annual_cost_is_equation_26():
    total = sundeck.run("pvt/conventional", set={"escalation": 0}, record=False).total
    payments = [0.04 * cost * (1 - 0.15 / 1.04**life) / (1 - 1.04**-life) for cost, life in ((200, 25), (1290, 30))]
    energy = 50 * total["WGRID"] + 15 * total["QBACK"] / 0.7
    assert total["annual_cost"] == approx(sum(payments) + 0.015 * 1490 + energy)
