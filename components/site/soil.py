import math

import numpy as np

from sundeck.engine import Block, Component, Parameter, Series
from sundeck.weather.years import DAY

YEAR = 365 * DAY


class Soil(Component):
    """The temperature of undisturbed ground: the year's swing at the surface, which fades and lags with depth."""

    citation = "Kusuda and Achenbach (1965), Earth temperature and thermal diffusivity at selected stations"

    depth = Parameter("m", minimum=0, help="Below the surface")
    t_mean = Parameter("degC", help="Of the surface, over the year")
    amplitude = Parameter("K", minimum=0, help="By which the surface swings either way")
    coldest = Parameter("d", default=30, help="When the surface is coldest, from 1 January 00:00")
    conductivity = Parameter("W/(m*K)", default=1.5, above=0, help="Of the soil")
    density = Parameter("kg/m3", default=2000, above=0, help="Of the soil")
    cp = Parameter("J/(kg*K)", default=1000, above=0, help="Of the soil")
    temperature = Series("degC", help="At that depth")

    def series(self, block: Block) -> dict[str, object]:
        fading = self.depth * math.sqrt(math.pi * self.density * self.cp / (self.conductivity * YEAR))
        phase = 2 * math.pi * (block.middles - self.coldest) / YEAR - fading
        return {"temperature": self.t_mean - self.amplitude * math.exp(-fading) * np.cos(phase)}
