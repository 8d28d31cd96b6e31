"""Cash flows and bills small enough to work out by hand."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from sundeck.analysis.economics import (
    GJ,
    KWH,
    Block,
    CostCurve,
    Credit,
    Equipment,
    Fuel,
    Loan,
    NetHeatPumpCost,
    Period,
    System,
    Terms,
    Use,
    annual_payment,
    appraise,
    best_area,
    by_hour_of_week,
    cash_flow,
    depreciation_schedule,
    least_cost_mix,
    life_cycle_cost,
    p1,
    p2,
    present_worth,
    rate_of_return,
    tax_credit,
)

GAS = {"gas": Fuel(10 / GJ, co2=50 / GJ)}
BOILER = System(use={"gas": Use(30 * GJ)})


def solar(cost=1000, gas=10):
    return System([Equipment(cost)], {"gas": Use(gas * GJ)})


def test_at_a_zero_rate_the_figures_are_plain_sums():
    found = appraise(solar(), GAS, Terms(10, 0), BOILER, heat=25 * GJ)
    assert (found.investment, found.life_cycle_cost, found.annual_cost) == approx((1000, 2000, 200))
    assert (found.life_cycle_savings, found.first_year_savings) == approx((1000, 200))
    assert (found.simple_payback, found.discounted_payback) == approx((5, 5))
    assert found.levelised_cost_of_heat * GJ == approx(8)
    assert (found.co2, found.co2_savings) == approx((500, 1000))
    assert found.table()["cumulative_savings"] == approx(np.arange(-1000, 1001, 200))


def test_payback_and_return_of_a_level_series():
    found = appraise(solar(cost=200 / 1.1 + 200 / 1.21), GAS, Terms(2, 0.05), BOILER)
    assert found.internal_rate_of_return == approx(0.10)
    assert found.discounted_payback == approx(1 + (found.investment - 200 / 1.05) / (200 / 1.05**2))


@pytest.mark.parametrize("rate", [0, 0.07, -0.02])
@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12])
def test_equal_rates(rate, gap):
    assert present_worth(20, rate + gap, rate) == approx(20 / (1 + rate), rel=1e-9)
    terms = Terms(20, rate, loan=Loan(rate + gap))
    assert (p1(terms, rate + gap), p2(terms)) == approx((20 / (1 + rate), 1))


def test_a_system_that_uses_more_never_pays_back():
    found = appraise(solar(gas=40), GAS, Terms(10, 0), BOILER)
    assert found.life_cycle_savings == approx(-2000)
    assert (found.simple_payback, found.discounted_payback, found.internal_rate_of_return) == (None, None, None)


def test_a_system_that_saves_too_little_has_a_negative_return():
    found = appraise(solar(cost=400), GAS, Terms(1, 0.05), BOILER)
    assert (found.simple_payback, found.internal_rate_of_return) == approx((2, -0.5))
    assert found.discounted_payback is None


def test_nothing_invested_has_no_rate_of_return():
    found = appraise(solar(cost=0), GAS, Terms(), BOILER)
    assert (found.simple_payback, found.discounted_payback, found.internal_rate_of_return) == (0, 0, None)


def test_figures_without_their_inputs_are_undefined():
    found = appraise(solar(), {"gas": Fuel(1e-8)}, Terms(), heat=0)
    assert (found.life_cycle_savings, found.levelised_cost_of_heat, found.co2) == (None, None, None)


def test_of_two_rates_of_return_the_one_that_agrees_with_the_savings_is_taken():
    assert rate_of_return(np.array([-100.0, 250, -150]), near=0.1) == approx(0.5)


@pytest.mark.parametrize(("rate", "years"), [(-0.9, 3), (-0.5, 200), (0, 20), (0.05, 20), (0.3, 200), (500, 2)])
def test_the_rate_of_return_of_one_late_payment(rate, years):
    savings = np.array([-1.0, *[0] * (years - 1), (1 + rate) ** years])
    assert rate_of_return(savings, near=0.05) == approx(rate, rel=1e-11, abs=1e-12)


def test_replacements_and_the_life_that_is_left():
    flow = cash_flow(System([Equipment(900, life=3, replacement=600, salvage=0.1)]), {}, Terms(7, 0.05))
    assert flow.replacements == approx([0, 0, 0, 600, 0, 0, 600, 0])
    assert flow.salvage == approx([0, 0, 0, -90, 0, 0, -60, -(60 + 540 * 2 / 3)])


def test_a_life_that_ends_with_the_study_is_not_renewed():
    assert cash_flow(System([Equipment(1, life=10 / 3)]), {}, Terms(10, 0)).total.sum() == approx(3)


def test_an_overhaul_inside_a_year_keeps_its_present_value():
    system = System([Equipment(1000, overhaul=0.1, overhaul_every=7.5)])
    assert life_cycle_cost(system, {}, Terms(15, 0.05, inflation=0.02)) == approx(1000 + 100 * (1.02 / 1.05) ** 7.5)


@pytest.mark.parametrize("life", [7, 20, 30])
def test_an_annuity_residual_gives_the_payment_over_the_equipments_own_life(life):
    found = appraise(System([Equipment(1500, life, salvage=0.15)]), {}, Terms(20, 0.04, residual="annuity"))
    assert found.annual_cost == approx(0.04 * (1500 - 225 / 1.04**life) / (1 - 1.04**-life))
    assert found.annual_cost == approx(annual_payment(1500, life, 0.04, 225))


def test_a_loan_and_the_tax_on_its_interest():
    flow = cash_flow(System([Equipment(2625)]), {}, Terms(3, loan=Loan(0.1, 2, down=0.2), income_tax=0.5))
    assert flow.loan == approx([-2100, 1210, 1210, 0])
    assert flow.interest_relief == approx([0, -105, -55, 0])


def test_a_loan_longer_than_the_study_is_repaid_at_its_end():
    assert cash_flow(System([Equipment(2100)]), {}, Terms(1, loan=Loan(0.1, 2))).loan == approx([-2100, 2310])


def test_depreciation_schemes():
    assert depreciation_schedule("straight-line", 4) == approx([0.25] * 4)
    assert depreciation_schedule("sum-of-digits", 4) == approx([0.4, 0.3, 0.2, 0.1])
    assert depreciation_schedule("declining-balance", 4) == approx([0.5, 0.25, 0.125, 0.125])


def test_a_business_deducts_each_unit_once_and_is_taxed_on_salvage():
    terms = Terms(4, 0, income_tax=0.5, commercial=True, depreciation_years=4)
    flow = cash_flow(System([Equipment(800, life=2, salvage=0.75)]), {}, terms)
    assert flow.depreciation_relief == approx([0, -100, -300, -100, -100])
    assert flow.salvage == approx([0, 0, -300, 0, -500])


def test_each_fuel_has_its_own_escalation():
    fuels = {"gas": Fuel(1, escalation=0.1), "grid": Fuel(2)}
    system = System(use={"gas": Use(100), "grid": Use(10)})
    assert cash_flow(system, fuels, Terms(2, inflation=0.5)).fuel == approx([0, 120, 140])
    assert cash_flow(system, fuels, Terms(1, inflation=0.5, escalate_first_year=True)).fuel == approx([0, 140])


@pytest.mark.parametrize(("spending", "credit"), [(1000, 400), (1600, 640), (5000, 1490), (20_000, 2240)])
def test_tiered_credit(spending, credit):
    tiers = [Credit(0.4, 1600), Credit(0.25, 8000)]
    assert tax_credit(spending, tiers) == approx(credit)
    system = System([Equipment(spending), Equipment(999, credited=False)], credits=tiers, grant=50)
    assert appraise(system, {}, Terms()).investment == approx(spending + 999 - credit - 50)


def test_blocks_are_filled_month_by_month_after_other_use():
    fuel = Fuel(0.10 / KWH, blocks=[Block(500 * KWH, 0.05 / KWH), Block(1000 * KWH, 0.02 / KWH)], monthly_charge=1)
    use = Use(np.array([1200, 300, *[0] * 10]) * KWH)
    assert fuel.bill(use) == approx(12 + (50 + 25 + 4) + 30)
    assert replace(fuel, other_use=400 * KWH).bill(use) == approx(12 + (10 + 25 + 12) + (10 + 10))


def test_time_of_use():
    periods = [Period(5, hours=(16, 21), days="weekdays", months=[7]), Period(1, hours=(22, 6))]
    energy = by_hour_of_week(
        [1, 10, 100, 1000, 10_000], month=[6, 6, 0, 0, 6], weekday=[0, 5, 0, 0, 4], hour=[16, 16, 16, 5, 21]
    )
    assert Fuel(2, periods=periods).bill(Use(energy)) == approx(5 + 20 + 200 + 1000 + 20_000)


def test_seasonal_prices_need_only_months():
    assert Fuel(1, periods=[Period(3, months=[6, 7, 8])]).bill(Use(12)) == approx(18)


def test_exports():
    use = Use(bought=[10, 2, *[0] * 10], sold=[4, 5, *[0] * 10])
    assert Fuel(3, export_price=1).bill(use) == approx(36 - 9)
    assert Fuel(3, export_price=1, net_metering=True).bill(use) == approx(18 - 3)
    assert Fuel(3, export_price=1, periods=[Period(export_price=2, months=[2])]).bill(use) == approx(36 - 4 - 10)


@pytest.mark.parametrize(("area_cost", "area"), [(100, 10 * np.log(8)), (900, 0), (0.001, 50)])
def test_best_area_meets_the_marginal_condition_or_a_bound(area_cost, area):
    best = best_area(
        lambda a: 1 - np.exp(-a / 10),
        load=80,
        fuel_price=10,
        area_cost=area_cost,
        fixed_cost=70,
        p1=20,
        p2=2,
        largest=50,
    )
    assert best.size == approx(area, abs=1e-4)
    assert best.savings == approx(16_000 * (1 - np.exp(-area / 10)) - 2 * (area_cost * area + 70))


def test_net_heat_pump_cost():
    net = NetHeatPumpCost(2000, 1200, years=20, discount=0.03, upkeep_share=0.02, bill=300, escalation=0.03)
    assert net.capital == approx(800 + 1800 / 1.03**8 + 0.5 * 1800 / 1.03**16)
    assert net.upkeep == approx(0.02 * 2000 * 0.6 * 14.8775, rel=1e-5)
    assert net.total == approx(net.capital + net.upkeep + 6000)
    assert NetHeatPumpCost(2000, 1200, years=4, discount=0).capital == approx(400)


def test_fitted_curves_meet_at_equal_marginal_cost():
    fractions = np.array([0.1, 0.3, 0.5, 0.6])
    curve, backup = (
        CostCurve.fit(fractions, 4000 + 3000 * fractions + 10_000 * fractions**2),
        CostCurve(20_000, -15_000, 0),
    )
    best = least_cost_mix(curve, backup)
    assert (best.size, best.savings, curve.marginal(best.size)) == approx((0.6, -400, 15_000))
    assert least_cost_mix(curve, CostCurve(20_000, -1000, 0)).size == 0
    assert least_cost_mix(CostCurve(0, 100, -10), backup).size == 1
