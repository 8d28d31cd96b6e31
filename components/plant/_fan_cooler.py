"""What cooling towers and dry coolers share: a fan that cycles to hold the outlet."""

import math

from sundeck.engine import Component, Input, Output, Parameter, Passage, add_heat, clip


class FanCooler(Component):
    """A subclass gives `full_heat`."""

    air_flow = Parameter("kg/s", minimum=0, help="Of dry air, with the fan running")
    power = Parameter("W", default=0, minimum=0, help="Of the fan, while it runs")
    signal = Input(
        "", default=1, cut_to=(0, 1), help="Share of the time that it may run; give its pump the same signal"
    )
    t_set = Input("degC", default=math.nan, help="The fan cycles so that the fluid leaves no colder than this")
    fluid = Passage("The stream that is cooled", fluid="liquid")
    rejected = Output("W", help="Taken from the stream; negative if the air warms it")
    running = Output("", is_duty=True, help="Share of the time that the fan runs; 0 with no flow")
    electricity = Output("W", energy="in", help="Used by the fan")
    loss = Output("W", energy="out", help="To the air: the stream's heat and the fan's")

    def full_heat(self, rate: float) -> float:
        """What it rejects with the fan running, from a stream of this capacity rate."""
        raise NotImplementedError

    def step(self) -> None:
        share, rate = clip(self.signal, 0.0, 1.0), self.fluid.capacity_rate
        running = rejected = 0.0
        if share > 0 and rate > 0 and self.air_flow > 0:
            # The flow is a mean over the step, so it is larger by the signal while it runs.
            full = self.full_heat(rate / share)
            running = share
            if not math.isnan(self.t_set):
                running = clip(rate * (self.fluid.t_in - self.t_set) / full, 0.0, share) if full > 0 else 0.0
            rejected = running * full
        self.running, self.rejected = running, rejected
        self.electricity = self.power * running
        self.loss = rejected + self.electricity
        add_heat(self.fluid, -rejected)
