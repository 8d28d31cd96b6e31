"""The year-by-year cash flow of one system. Year 0 is the purchase; all else is paid at the end of a year."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache

import numpy as np

from sundeck.analysis.checks import one_of
from sundeck.analysis.economics.factors import annual_payment, present_worth
from sundeck.analysis.economics.inputs import Credit, Equipment, System, Terms, tax_credit
from sundeck.analysis.economics.tariffs import Fuel
from sundeck.weather.arrays import Floats

INSTANT = 1e-9  # years; lives that end this close to each other end together


@dataclass(frozen=True)
class CashFlow:
    """Money by year, in that year's prices. What is paid is positive, and what is received negative."""

    investment: Floats
    credits: Floats
    loan: Floats  # the sum borrowed, then the payments
    interest_relief: Floats
    fuel: Floats
    upkeep: Floats
    property_tax: Floats
    running_relief: Floats  # income tax saved on fuel, upkeep and property tax
    replacements: Floats  # and overhauls
    depreciation_relief: Floats
    salvage: Floats

    @classmethod
    def zeros(cls, years: int) -> "CashFlow":
        return cls(*np.zeros((len(COLUMNS), years + 1)))

    def columns(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in COLUMNS}

    @cached_property
    def running(self) -> Floats:
        return self.fuel + self.upkeep + self.property_tax + self.running_relief

    @cached_property
    def in_cash(self) -> Floats:
        """The total if nothing were borrowed."""
        return (
            self.investment + self.credits + self.running + self.replacements + self.depreciation_relief + self.salvage
        )

    @cached_property
    def total(self) -> Floats:
        return self.in_cash + self.loan + self.interest_relief


COLUMNS = tuple(column.name for column in fields(CashFlow))


def _compounded(rate: float, first: int, stop: int, step: int = 1) -> Floats:
    """What 1 becomes at a yearly rate, after each of a range of years."""
    return (1.0 + rate) ** np.arange(first, stop, step)


def discount_factors(terms: Terms) -> Floats:
    return _compounded(terms.discount, 0, -terms.years - 1, -1)


def _price_rises(rate: float | None, terms: Terms) -> Floats:
    """The prices of each year from the first, over today's. With no rate of their own they follow inflation."""
    first = int(terms.escalate_first_year)
    return _compounded(terms.inflation if rate is None else rate, first, first + terms.years)


def life_cycle_cost(system: System, fuels: Mapping[str, Fuel], terms: Terms) -> float:
    return float(cash_flow(system, fuels, terms).total @ discount_factors(terms))


def cash_flow(system: System, fuels: Mapping[str, Fuel], terms: Terms) -> CashFlow:
    owning = _owning(tuple(system.equipment), tuple(system.credits), system.grant, system.running_cost, terms)
    flow = CashFlow(*owning.copy())
    for name, use in system.use.items():
        one_of("use", name, fuels)
        flow.fuel[1:] += fuels[name].bill(use) * _price_rises(fuels[name].escalation, terms)
    if terms.business_tax:
        flow.running_relief[:] -= terms.business_tax * flow.fuel
    return flow


@lru_cache(maxsize=16)
def _owning(
    equipment: tuple[Equipment, ...], credits: tuple[Credit, ...], grant: float, running_cost: float, terms: Terms
) -> Floats:
    """The columns of a cash flow with no fuel. They need no run, and many cases of a sweep have the same."""
    flow = CashFlow.zeros(terms.years)
    cost = sum(item.cost for item in equipment)
    flow.investment[0] = cost
    flow.credits[0] -= tax_credit(sum(item.cost for item in equipment if item.credited), credits) + grant
    _borrow(flow, cost, terms)

    prices = _price_rises(None, terms)
    upkeep = sum(item.cost * (terms.upkeep if item.upkeep is None else item.upkeep) for item in equipment)
    flow.upkeep[1:] = (upkeep + running_cost) * prices
    flow.property_tax[1:] = terms.property_tax * terms.assessed * cost * prices
    flow.running_relief[:] -= terms.business_tax * flow.upkeep + terms.income_tax * flow.property_tax
    for item in equipment:
        _own(flow, item, terms)
    return np.array(list(flow.columns().values()))


def depreciation_schedule(scheme: str, years: int) -> Floats:
    """The share of a price that is written off in each year. Declining balance is double, and ends at zero."""
    if scheme == "straight-line":
        return np.full(years, 1 / years)
    if scheme == "sum-of-digits":
        return np.arange(years, 0, -1) * 2 / (years * (years + 1))
    book = (1.0 - min(2 / years, 1)) ** np.arange(years)
    return book - np.append(book[1:], 0)


def _borrow(flow: CashFlow, cost: float, terms: Terms) -> None:
    if terms.loan is None:
        return
    term = terms.loan.years or terms.years
    owed = cost * (1 - terms.loan.down)
    payment = annual_payment(owed, term, terms.loan.rate)
    flow.loan[0] -= owed
    for year in range(1, min(term, terms.years) + 1):
        interest = owed * terms.loan.rate
        owed += interest - payment
        flow.loan[year] = payment
        flow.interest_relief[year] -= terms.income_tax * interest
    if term > terms.years:
        flow.loan[-1] += owed


def _own(flow: CashFlow, item: Equipment, terms: Terms) -> None:
    """Replacements, overhauls, depreciation and salvage of each unit in turn."""
    life = item.life or terms.years
    for unit in range(math.ceil(terms.years / life - INSTANT)):
        start, end = unit * life, min((unit + 1) * life, terms.years)
        price = item.replacement if unit and item.replacement is not None else item.cost
        if unit:
            _book(flow.replacements, start, price, terms)
        if item.overhaul_every is not None:
            for count in range(1, math.ceil((end - start) / item.overhaul_every - INSTANT)):
                time = start + count * item.overhaul_every
                _book(flow.replacements, time, item.overhaul * item.cost, terms)
                _book(flow.running_relief, time, -terms.business_tax * item.overhaul * item.cost, terms)
        value = price * _worth_left(item.salvage, life, start + life - end, terms)
        if terms.business_tax:
            book_value = _depreciate(flow, price * (1 + terms.inflation) ** start, start, end, terms)
            value -= terms.business_tax * max(value - book_value / (1 + terms.inflation) ** end, 0)
        _book(flow.salvage, end, -value, terms)


def _book(column: Floats, time: float, amount: float, terms: Terms) -> None:
    """Enter an amount at today's prices. One inside a year is carried to its end, keeping its present value."""
    year = math.ceil(time - INSTANT)
    column[year] += amount * (1 + terms.inflation) ** time * (1 + terms.discount) ** (year - time)


def _worth_left(salvage: float, life: float, left: float, terms: Terms) -> float:
    """The share of its price that a unit is worth with `left` years to live."""
    if left < INSTANT or terms.residual == "none":
        return salvage
    if terms.residual == "straight-line":
        return salvage + (1 - salvage) * left / life
    rate = (1 + terms.discount) / (1 + terms.inflation) - 1
    return annual_payment(1, life, rate, salvage) * present_worth(left, 0, rate) + salvage / (1 + rate) ** left


def _depreciate(flow: CashFlow, price: float, start: float, end: float, terms: Terms) -> float:
    """Write a unit off while it is owned, and return its book value after that."""
    first, last = math.ceil(start - INSTANT), math.ceil(end - INSTANT)
    written = price * depreciation_schedule(terms.depreciation, terms.depreciation_years or terms.years)[: last - first]
    flow.depreciation_relief[first + 1 : first + 1 + len(written)] -= terms.business_tax * written
    book_value = price - float(written.sum())
    if last < terms.years:  # scrapped and replaced, so the rest is written off at once
        flow.depreciation_relief[last] -= terms.business_tax * book_value
        return 0.0
    return book_value
