import math

import numpy as np

from sundeck.components.hydronics.tempering_valve import hot_share
from sundeck.engine import (
    Block,
    Component,
    Flag,
    Input,
    Output,
    Parameter,
    ParameterError,
    Passage,
    Series,
    Table,
    stage,
)

# Percent of the day's water in each hour from midnight, with peaks in the morning and the evening.
HOUSEHOLD = (1, 0.5, 0.5, 0.5, 0.5, 1.5, 5, 8, 8, 7, 6, 5, 4.5, 4, 3.5, 3.5, 4, 5, 6.5, 7, 6.5, 5.5, 4, 2.5)
DAY = 86400


class Draw(Component):
    """A hot water tap. It mixes in cold water when its supply is too hot, and counts what is lacking when too cool."""

    citation = "Mass and energy balance"

    daily = Parameter("kg/day", minimum=0, help="Water used each day, at the set temperature")
    profile = Table(
        default=HOUSEHOLD, minimum=0, help="Relative use in equal parts of the day from midnight, usually 24 of them"
    )
    tempered = Flag(default=True, help="Whether it mixes in cold water itself; false behind a tempering valve")
    temperature = Input("degC", help="Wanted at the tap")
    t_cold = Input(
        "degC",
        default="mains.temperature",
        from_supply="water",
        help="Of the cold water, from which the load is counted; by default that of its circuit's supply",
    )
    signal = Input("", default=1, cut_to=(0, math.inf), help="Multiplies the use, as for weekends or holidays")
    water = Passage("Drawn from the system", fluid="liquid", end="drain")
    pattern = Series("kg/s", smooth=False, help="Use by the profile, before the signal")
    load = Output("W", help="Heat to bring the water used from cold to the set temperature")
    delivered = Output("W", help="Heat in the water drawn, above cold")
    shortfall = Output("W", help="Heat that a heater at the tap would have to add")
    t_tap = Output("degC", help="After mixing, and before any such heater")

    def prepare(self) -> None:
        if not self.profile.sum() > 0:
            raise ParameterError("profile", "is 0 all day; for no water set daily = 0")
        if DAY % len(self.profile):
            raise ParameterError(
                "profile", f"has {len(self.profile)} values; give a number that divides a day, such as 24"
            )

    def resolution(self) -> int:
        return DAY // len(self.profile)

    def series(self, block: Block) -> dict[str, object]:
        edges = np.arange(0.0, DAY + 1, self.resolution())
        shares = self.profile * (len(self.profile) / self.profile.sum())
        return {"pattern": block.cycle_means(edges, self.daily * shares)}

    @stage
    def drive(self) -> None:
        share = hot_share(self.water.t_in, self.t_cold, self.temperature) if self.tempered else 1.0
        self.water.flow = share * self.pattern * max(self.signal, 0.0)

    def step(self) -> None:
        rate = self.pattern * max(self.signal, 0.0) * self.water.cp
        self.load = rate * max(self.temperature - self.t_cold, 0.0)
        self.delivered = self.water.capacity_rate * (self.water.t_in - self.t_cold)
        self.shortfall = self.water.capacity_rate * max(self.temperature - self.water.t_in, 0.0)
        mixed = min(self.water.t_in, self.temperature) if self.temperature > self.t_cold else self.t_cold
        self.t_tap = mixed if self.tempered else self.water.t_in
