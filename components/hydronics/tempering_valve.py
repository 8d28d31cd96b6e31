from sundeck.engine import Component, Flag, Input, Passage, Split


def hot_share(t_hot: float, t_cold: float, t_set: float) -> float:
    """The share of the hot stream in a mix at the set point: 1 if it is too cool, and 0 if the cold is warm enough."""
    if t_set <= t_cold:
        return 0.0
    return 1.0 if t_hot <= t_set else (t_set - t_cold) / (t_hot - t_cold)


class TemperingValve(Component):
    """A thermostatic mixing valve: adds cold to hot so that the mix is no warmer than a set point."""

    citation = "Mass and energy balance"

    temperature = Input("degC", help="Set point of the mix")
    takes_cooler = Flag(help="Whether it opens the hot side while that is the cooler one, though the mix is too warm")
    hot = Passage("From the heat source")
    cold = Passage("The bypass")
    share = Split("hot", "cold", help="Of the mix that is hot")

    def step(self) -> None:
        is_open = self.takes_cooler and self.hot.t_in <= self.cold.t_in
        self.share = 1.0 if is_open else hot_share(self.hot.t_in, self.cold.t_in, self.temperature)
