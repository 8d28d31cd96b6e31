"""The figures that follow from a system's cash flow and its reference's."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from sundeck.analysis.economics.factors import present_worth
from sundeck.analysis.economics.flows import CashFlow, cash_flow, discount_factors
from sundeck.analysis.economics.inputs import System, Terms
from sundeck.analysis.economics.tariffs import Fuel
from sundeck.weather.arrays import Floats

LOWEST_RETURN, HIGHEST_RETURN = -0.95, 1e4


@dataclass(frozen=True)
class Appraisal:
    """A figure is None where it is undefined, or where what it needs was not given.

    The paybacks and the rate of return judge the extra investment as if it were paid in cash, whatever the loan.
    """

    terms: Terms
    flow: CashFlow
    reference: CashFlow | None
    investment: float  # less credits and grants
    life_cycle_cost: float
    annual_cost: float  # the level payment of the same present value
    levelised_cost_of_heat: float | None  # per J
    co2: float | None  # kg a year
    life_cycle_savings: float | None = None
    first_year_savings: float | None = None  # in running costs
    simple_payback: float | None = None
    discounted_payback: float | None = None
    internal_rate_of_return: float | None = None
    co2_savings: float | None = None

    def table(self) -> dict[str, Floats]:
        """The cash flow as named columns, with the savings over the reference if there is one."""
        factors, total = discount_factors(self.terms), self.flow.total
        table = {"year": np.arange(self.terms.years + 1.0), **self.flow.columns()}
        table |= {"total": total, "present_value": total * factors}
        if self.reference is not None:
            savings = self.reference.total - total
            table |= {"reference": self.reference.total, "savings": savings}
            table["cumulative_savings"] = (savings * factors).cumsum()
        return table


def appraise(
    system: System, fuels: Mapping[str, Fuel], terms: Terms, reference: System | None = None, heat: float | None = None
) -> Appraisal:
    """All the figures of `system`, which delivers `heat` J a year, and its savings over `reference`."""
    flow, factors = cash_flow(system, fuels, terms), discount_factors(terms)
    cost = float(flow.total @ factors)
    annual = cost / present_worth(terms.years, 0, terms.discount)
    co2 = _co2(system, fuels)
    investment = float(flow.investment[0] + flow.credits[0])
    other, savings = None, {}
    if reference is not None:
        other = cash_flow(reference, fuels, terms)
        saved = other.in_cash - flow.in_cash
        first_year = float(other.running[1] - flow.running[1])
        other_co2 = _co2(reference, fuels)
        savings = {
            "life_cycle_savings": float(other.total @ factors) - cost,
            "first_year_savings": first_year,
            "simple_payback": simple_payback(-float(saved[0]), first_year),
            # Selling the equipment does not count as its paying back.
            "discounted_payback": payback((saved - other.salvage + flow.salvage) * factors),
            "internal_rate_of_return": rate_of_return(saved, terms.discount),
            "co2_savings": None if co2 is None or other_co2 is None else other_co2 - co2,
        }
    return Appraisal(terms, flow, other, investment, cost, annual, annual / heat if heat else None, co2, **savings)


def simple_payback(investment: float, yearly_savings: float) -> float | None:
    if investment <= 0:
        return 0.0 if yearly_savings >= 0 else None
    return investment / yearly_savings if yearly_savings > 0 else None


def payback(savings: Floats) -> float | None:
    """Years until the sum of the savings, from year 0, first reaches zero. None if it never does."""
    amounts = savings.tolist()
    totals, zero = list(accumulate(amounts)), -1e-12 * max(map(abs, amounts))
    if totals[0] >= zero:
        return None if totals[-1] < zero else 0.0
    return next((year - total / amounts[year] for year, total in enumerate(totals) if total >= zero), None)


def rate_of_return(savings: Floats, near: float = 0.0) -> float | None:
    """The discount rate at which the savings, from year 0, are worth nothing. None if nothing is invested or returned.

    Replacements can give a flow several such rates. This is the first above `near` if the savings are positive at
    `near`, and else the first below, so that it never contradicts the present value.
    """
    backwards = savings.tolist()[::-1]
    if backwards[-1] >= 0 or max(backwards) <= 0:
        return None

    def worth(factor: float) -> float:
        value = 0.0
        for amount in backwards:
            value = value * factor + amount
        return value

    inner = 1 / (1 + near)
    at_inner = worth(inner)
    step = -0.02 if at_inner > 0 else 0.02
    while ((at_outer := worth(outer := inner * math.exp(step))) > 0) == (at_inner > 0):
        if not LOWEST_RETURN < 1 / outer - 1 < HIGHEST_RETURN:
            return None
        inner, at_inner, step = outer, at_outer, step * 1.2
    return 1 / _root(worth, inner, at_inner, outer, at_outer) - 1


def _root(function: Callable[[float], float], a: float, at_a: float, b: float, at_b: float) -> float:
    """Between two positive points at which the function differs in sign, by the Illinois form of false position.

    SciPy's solvers take half a second to import, which every priced run would pay.
    """
    margin = 1e-13 * b
    while abs(b - a) > 3 * margin:
        point = b - at_b / (at_b - at_a) * (b - a) if math.isfinite(at_b - at_a) else (a + b) / 2
        point = min(max(point, min(a, b) + margin), max(a, b) - margin)  # so that the far end closes in at last
        at_point = function(point)
        if (at_point > 0) == (at_b > 0):
            at_a /= 2  # or that end might never move
        else:
            a, at_a = b, at_b
        b, at_b = point, at_point
    return b


def _co2(system: System, fuels: Mapping[str, Fuel]) -> float | None:
    """None unless every fuel in use has a factor, and at least one is known."""
    known = {name: fuel.co2 for name, fuel in fuels.items() if fuel.co2 is not None}
    if not known or not known.keys() >= system.use.keys():
        return None
    return float(sum(known[name] * (use.total_bought - use.total_sold) for name, use in system.use.items()))
