from sundeck.engine import Component, Output, Parameter, Passage, add_heat


class HeatExchanger(Component):
    """Passes heat between two streams at a constant effectiveness."""

    citation = "Kays and London, Compact Heat Exchangers: the effectiveness method"

    effectiveness = Parameter("", minimum=0, maximum=1, help="Share of the largest possible transfer")
    hot = Passage("Stream that gives heat")
    cold = Passage("Stream that takes it")
    heat = Output("W", help="From hot to cold")

    def step(self) -> None:
        smaller = min(self.hot.capacity_rate, self.cold.capacity_rate)
        heat = self.heat = self.effectiveness * smaller * (self.hot.t_in - self.cold.t_in)
        add_heat(self.cold, heat)
        add_heat(self.hot, -heat)
