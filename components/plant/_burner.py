"""What boilers and furnaces share: their fuel and their control."""

import math

from sundeck.components.plant._demand import LARGEST_RISE, left_over, wanted
from sundeck.engine import (
    Choice,
    Component,
    Input,
    Internal,
    Output,
    Parameter,
    ParameterError,
    Passage,
    add_heat,
    clip,
)

# Lower heating value in J/kg, kg of CO2 for each J of it, and roughly its share of the higher value.
FUELS = {
    "gas": (48.0e6, 56.1e-9, 0.90),
    "oil": (43.0e6, 74.1e-9, 0.95),
    "propane": (47.3e6, 63.1e-9, 0.90),
    "coal": (25.8e6, 94.6e-9, 0.95),
    "wood": (15.6e6, 112e-9, 0.90),
}


class Burner(Component):
    """A subclass gives a `step` that calls `fire`."""

    citation = "Energy balance; fuels from the 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 2"

    burns = Choice(*FUELS, help="The fuel")
    heating_value = Choice("lower", "higher", help="On which the efficiency and the fuel are counted; AFUE is higher")
    capacity = Parameter("W", default=math.inf, minimum=0, help="The most heat that it gives; no limit if left out")
    efficiency = Parameter("", default=0.9, above=0, maximum=1.2, help="Heat given over fuel burnt")
    standby = Parameter("W", default=0, minimum=0, help="Fuel burnt while it idles, for a pilot or to keep warm")
    power = Parameter("W", default=0, minimum=0, help="Electricity while it fires")
    signal = Input("", default=1, cut_to=(0, 1), is_duty=True, help="Share of the time that it may fire")
    demand = Input("W", default=math.nan, help="The most to deliver; if left out, it fires at full capacity")
    t_set = Input("degC", default=math.inf, help="The warmest that it makes the stream")
    fluid = Passage("The stream that it heats, if any", optional=True)

    heat = Output("W", help="Given to the stream or the room")
    unmet = Output("W", help="Lacking for the demand, or else for the set point")
    running = Output("", help="Share of the time that it would need at full capacity")
    fuel = Output("W", energy="in", help="Burnt")
    fuel_mass = Output("kg/s", help="The same, by mass")
    co2 = Output("kg/s", help="From the flue, whether the fuel is fossil or not")
    electricity = Output("W", energy="in", help="Used")
    loss = Output("W", energy="out", help="Through the flue and the casing")
    room_heat = Output("W", energy="out", help="The heat, where it has no stream")
    mass_per_joule = Internal()
    co2_per_joule = Internal()

    def prepare(self) -> None:
        lower, co2, share = FUELS[self.burns]
        counted = share if self.heating_value == "higher" else 1.0
        self.mass_per_joule, self.co2_per_joule = counted / lower, counted * co2
        self.most_efficient = counted / share
        self.check_efficiency("efficiency", self.efficiency)
        if not self.fluid.connected and self.t_set != math.inf:
            raise ParameterError("t_set", "needs a stream; put it in a circuit, or wire its demand instead")
        if self.capacity == math.inf and (self.standby or self.power):
            raise ParameterError("capacity", "is needed with standby or power, to tell how long it fires")

    def check_efficiency(self, name: str, value: float) -> None:
        if value > self.most_efficient:
            most = f"{self.most_efficient:.2f} of its {self.heating_value} heating value"
            raise ParameterError(name, f"is {value:g}, but {self.burns} can give no more than {most}")

    def fire(self, efficiency: float, useful_power: float) -> None:
        """`useful_power` is the part of `power` that ends up in the heat."""
        rate, share = self.fluid.capacity_rate, clip(self.signal, 0.0, 1.0)
        most, asked = min(self.capacity, wanted(self.demand)), self.demand
        carried = rate * LARGEST_RISE if self.fluid.connected else math.inf
        if self.t_set != math.inf:
            carried = max(rate * (self.t_set - self.fluid.t_in), 0.0)
            most = most if math.isfinite(most) else carried
            asked = carried if math.isnan(asked) else asked
        if math.isinf(most):
            raise ValueError("nothing limits its heat; give it a capacity, a demand, or a t_set and a stream")
        heat = self.heat = min(share * most, carried)
        self.unmet = left_over(asked, heat)
        self.running = heat / self.capacity if heat > 0 else 0.0
        self.electricity = self.power * self.running
        self.fuel = max(heat - useful_power * self.running, 0.0) / efficiency + self.standby * (1 - self.running)
        self.fuel_mass, self.co2 = self.fuel * self.mass_per_joule, self.fuel * self.co2_per_joule
        self.loss = self.fuel + self.electricity - heat
        self.room_heat = 0.0 if self.fluid.connected else heat
        add_heat(self.fluid, heat)
