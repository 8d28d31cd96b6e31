from sundeck.components.hydronics.heat_exchanger import HeatExchanger
from sundeck.engine import Choice, Input, Output, growth, stage


def counterflow(units: float, ratio: float) -> float:
    """The effectiveness of one stream, whose capacity rate is `ratio` times the other's: below 1, at it or above."""
    reach = units * growth(min(units * (ratio - 1), 500.0))[0]
    return reach / (1 + ratio * reach)


class UaExchanger(HeatExchanger):
    """A heat exchanger of a given conductance, whose effectiveness follows from the flows."""

    citation = "Kays and London, Compact Heat Exchangers: effectiveness by the number of transfer units"

    arrangement = Choice("counterflow", "parallel", help="How the streams pass each other")
    ua = Input("W/K", minimum=0, help="Conductance between the streams")
    effectiveness = Output("", help="Share of the largest possible transfer; 0 with no flow")

    @stage
    def rate(self) -> None:
        smaller = min(self.hot.capacity_rate, self.cold.capacity_rate)
        if smaller <= 0:
            self.effectiveness = 0.0
            return
        units, ratio = max(self.ua, 0.0) / smaller, smaller / max(self.hot.capacity_rate, self.cold.capacity_rate)
        if self.arrangement == "parallel":
            self.effectiveness = units * growth(-units * (1 + ratio))[0]
        else:
            self.effectiveness = counterflow(units, ratio)
