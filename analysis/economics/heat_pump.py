"""What heating by heat pump costs in a house that would have an air conditioner anyway (Shams and Mass, 1977)."""

from dataclasses import dataclass

from sundeck.analysis.checks import positive, rates, shares, within
from sundeck.analysis.economics.factors import present_worth


@dataclass(frozen=True)
class NetHeatPumpCost:
    """Present values by the paper's equations 2-2 to 2-4. Prices are today's, and rates are real."""

    cost: float
    air_conditioner_cost: float
    years: float
    discount: float
    life: float = 8.0
    air_conditioner_life: float = 12.0
    upkeep_share: float = 0.0  # of the heat pump's cost, each year
    bill: float = 0.0  # for a year's heating
    escalation: float = 0.0

    def __post_init__(self) -> None:
        within(self, "cost", "air_conditioner_cost", "bill")
        positive(self, "years", "life", "air_conditioner_life")
        rates(self, "discount", "escalation")
        shares(self, "upkeep_share")

    @property
    def capital(self) -> float:
        """The difference in price, and at each renewal also the price of the shorter life. The last is pro rata."""
        difference = self.cost - self.air_conditioner_cost
        renewal = difference + self.cost * (self.air_conditioner_life - self.life) / self.life
        whole, part = divmod(self.years / self.life, 1)
        if whole == 0:
            return part * difference
        factor = (1 + self.discount) ** -self.life
        return difference + renewal * (sum(factor**unit for unit in range(1, int(whole))) + part * factor**whole)

    @property
    def upkeep(self) -> float:
        """Heating's part of it: the two uses share it in inverse proportion to the lives."""
        heating = self.air_conditioner_life / (self.air_conditioner_life + self.life)
        return self.upkeep_share * self.cost * heating * present_worth(self.years, 0, self.discount)

    @property
    def electricity(self) -> float:
        return self.bill * (1 + self.escalation) * present_worth(self.years, self.escalation, self.discount)

    @property
    def total(self) -> float:
        return self.capital + self.upkeep + self.electricity
