import math

import numpy as np

from sundeck.engine import Block, Component, Input, Output, Parameter, ParameterError, Series, Table
from sundeck.weather.years import DAY

# Relative use in each hour from midnight: assumed low at night, with its peak in the evening.
HOUSEHOLD = (3, 2.5, 2.5, 2.5, 2.5, 3, 4, 4.5, 4.5, 4, 4, 4, 4, 4, 4, 4, 4.5, 5.5, 6.5, 6.5, 6.5, 5.5, 4.5, 3.5)


class ElectricLoad(Component):
    """Lights and appliances: a daily pattern, and any other power, such as a measured one. It all ends as heat."""

    citation = "Energy balance"

    daily = Parameter("kWh/day", default=0, minimum=0, help="Used each day by the profile")
    profile = Table(default=HOUSEHOLD, minimum=0, help="Relative use in equal parts of the day from midnight")
    signal = Input("", default=1, cut_to=(0, math.inf), help="Multiplies the daily use, as for weekends or seasons")
    power = Input("W", default=0, minimum=0, help="Used besides")
    pattern = Series("W", smooth=False, help="Use by the profile, before the signal")
    electricity = Output("W", energy="in", help="Used")
    heat = Output("W", energy="out", help="Given off; it may be a building's gains")

    def prepare(self) -> None:
        parts = len(self.profile)
        if DAY % parts:
            raise ParameterError("profile", f"cannot share a day into {parts} parts of whole seconds; give 24 values")
        if not self.profile.any():
            raise ParameterError("profile", "has nothing but zeros; to use no electricity set daily = 0")

    def resolution(self) -> int:
        return DAY // len(self.profile)

    def series(self, block: Block) -> dict[str, object]:
        edges = np.arange(0.0, DAY + 1, self.resolution())
        return {"pattern": block.cycle_means(edges, self.profile * (self.daily / self.profile.mean()))}

    def step(self) -> None:
        self.electricity = self.pattern * max(self.signal, 0.0) + max(self.power, 0.0)
        self.heat = self.electricity
