"""What an appraisal starts from. Money is in any one currency, energy in J, times in years, rates as fractions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from sundeck.analysis.checks import one_of, positive, rates, shares, whole_years, within
from sundeck.analysis.economics.tariffs import Use
from sundeck.engine import ParameterError

DEPRECIATIONS = ("straight-line", "declining-balance", "sum-of-digits")
RESIDUALS = ("straight-line", "annuity", "none")


@dataclass(frozen=True)
class Loan:
    """Pays for the first purchase, in equal yearly payments. What is still owed when the study ends is repaid then."""

    rate: float
    years: int | None = None  # the study's by default
    down: float = 0.0  # share paid at once

    def __post_init__(self) -> None:
        rates(self, "rate")
        whole_years(self, "years")
        shares(self, "down")


@dataclass(frozen=True)
class Terms:
    """The owner's situation. Give all rates with inflation in them, or all without."""

    years: int = 20
    discount: float = 0.05
    inflation: float = 0.0  # of upkeep, property tax, replacements and salvage
    upkeep: float = 0.0  # share of the cost, each year
    loan: Loan | None = None
    income_tax: float = 0.0
    property_tax: float = 0.0  # share of the assessed value, each year
    assessed: float = 1.0  # assessed value over cost
    commercial: bool = False  # fuel, upkeep and depreciation are deducted from income too
    depreciation: str = "straight-line"
    depreciation_years: int | None = None  # the study's by default
    residual: str = "straight-line"  # how the life that is left at the end is valued
    escalate_first_year: bool = False  # prices are today's, and have risen once by the first bill

    def __post_init__(self) -> None:
        whole_years(self, "years", "depreciation_years")
        rates(self, "discount", "inflation")
        shares(self, "upkeep", "income_tax", "property_tax")
        within(self, "assessed")
        one_of("depreciation", self.depreciation, DEPRECIATIONS)
        one_of("residual", self.residual, RESIDUALS)

    @property
    def business_tax(self) -> float:
        """The tax rate on what only a business may deduct."""
        return self.income_tax if self.commercial else 0.0


@dataclass(frozen=True)
class Equipment:
    """Something bought at the start, and again whenever its life is over."""

    cost: float
    life: float | None = None  # the study's by default
    replacement: float | None = None  # at today's prices; `cost` by default
    salvage: float = 0.0  # share of the price that is recovered when its life is over
    upkeep: float | None = None  # in place of the terms' share
    overhaul: float = 0.0  # share of the cost, spent after every `overhaul_every` years of a life
    overhaul_every: float | None = None
    credited: bool = True  # counts towards tax credits

    def __post_init__(self) -> None:
        within(self, "cost", "replacement")
        within(self, "life", "overhaul_every", low=0.1, high=200)
        shares(self, "salvage", "upkeep", "overhaul")
        if self.overhaul and self.overhaul_every is None:
            raise ParameterError("overhaul", "needs overhaul_every, the years between overhauls")


@dataclass(frozen=True)
class Credit:
    """One tier of a tax credit: `rate` of the spending from the tier before up to `up_to`."""

    rate: float
    up_to: float | None = None

    def __post_init__(self) -> None:
        shares(self, "rate")
        positive(self, "up_to")


def tax_credit(spending: float, credits: Sequence[Credit]) -> float:
    total, start = 0.0, 0.0
    for tier in credits:
        end = spending if tier.up_to is None else min(spending, tier.up_to)
        total, start = total + tier.rate * (end - start), end
    return total


@dataclass(frozen=True)
class System:
    """One way to meet a load: what is bought for it, and its use of each fuel in a year."""

    equipment: Sequence[Equipment] = ()
    use: Mapping[str, Use] = field(default_factory=dict)
    credits: Sequence[Credit] = ()
    grant: float = 0.0
    running_cost: float = 0.0  # each year, beside fuel and the upkeep shares

    def __post_init__(self) -> None:
        within(self, "grant", "running_cost")
        for lower, upper in pairwise(self.credits):
            if lower.up_to is None or (upper.up_to is not None and upper.up_to <= lower.up_to):
                raise ParameterError("credits", "up_to counts from zero: it must rise, and only the last may lack it")
