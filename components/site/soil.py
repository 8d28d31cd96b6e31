import math

import numpy as np

from sundeck.engine import Block, Component, InputError, Parameter, Series
from sundeck.weather.years import DAY, HOUR

YEAR = 365 * DAY
COLDEST = 30 * DAY  # in the north


def _is_in_the_south(block: Block) -> bool:
    """A run with no weather has no site, and is taken to be in the north."""
    try:
        return block.weather.weather.site.latitude < 0
    except InputError:
        return False


class Soil(Component):
    """The temperature of undisturbed ground: the year's swing at the surface, which fades and lags with depth."""

    citation = "Kusuda and Achenbach (1965), Earth temperature and thermal diffusivity at selected stations"

    depth = Parameter("m", minimum=0, help="Below the surface")
    t_mean = Parameter("degC", help="Of the surface, over the year")
    amplitude = Parameter("K", minimum=0, help="By which the surface swings either way")
    coldest = Parameter(
        "d",
        default=math.nan,
        help="When the surface is coldest, from 1 January; 30 d in the north and 212.5 d in the south",
    )
    conductivity = Parameter("W/(m*K)", default=1.5, above=0, help="Of the soil")
    density = Parameter("kg/m3", default=2000, above=0, help="Of the soil")
    cp = Parameter("J/(kg*K)", default=1000, above=0, help="Of the soil")
    temperature = Series("degC", help="At that depth")

    def series(self, block: Block) -> dict[str, object]:
        fading = self.depth * math.sqrt(math.pi * self.density * self.cp / (self.conductivity * YEAR))
        coldest = self.coldest if math.isfinite(self.coldest) else COLDEST + YEAR / 2 * _is_in_the_south(block)
        since_new_year = (block.day_of_year - 1) * DAY + block.hour * HOUR
        phase = 2 * math.pi * (since_new_year - coldest) / YEAR - fading
        return {"temperature": self.t_mean - self.amplitude * math.exp(-fading) * np.cos(phase)}
