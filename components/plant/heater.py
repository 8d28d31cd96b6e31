import math

from sundeck.components.plant._demand import LARGEST_RISE, left_over, wanted
from sundeck.engine import Component, Input, Output, Parameter, ParameterError, Passage, add_heat, clip


class Heater(Component):
    """An electric backup heater: on a stream up to a set point, or in a room.

    It gives the least of its capacity, its `demand` and what brings the stream to `t_set`; leave out any that do not
    apply. With no flow it is off.
    """

    citation = "Energy balance, at a constant efficiency"

    capacity = Parameter("W", default=math.inf, minimum=0, help="The most heat that it gives; no limit if left out")
    efficiency = Parameter("", default=1, above=0, maximum=1, help="Share of the electricity that becomes useful heat")
    ua = Parameter("W/K", default=0, minimum=0, help="Loss from the stream through the casing")
    signal = Input("", default=1, cut_to=(0, 1), is_duty=True, help="Share of the time that it may run")
    demand = Input("W", default=math.nan, help="The most to deliver")
    t_set = Input("degC", default=math.nan, help="The warmest that it makes the stream")
    t_around = Input("degC", default=20, help="Around the casing")
    fluid = Passage("The stream that it heats, if any", optional=True)
    heat = Output("W", help="Given to the stream or the room")
    unmet = Output("W", help="Lacking for the demand, or else for the set point")
    electricity = Output("W", energy="in", help="Used")
    loss = Output("W", energy="out", help="Through the casing, and by the efficiency")
    room_heat = Output("W", energy="out", help="The heat, where it has no stream")

    def prepare(self) -> None:
        if not self.fluid.connected and not math.isnan(self.t_set):
            raise ParameterError("t_set", "needs a stream; put the heater in a circuit, or wire its demand instead")

    def step(self) -> None:
        rate, share = self.fluid.capacity_rate, clip(self.signal, 0.0, 1.0)
        leak = -rate * math.expm1(-self.ua / rate) * (self.fluid.t_in - self.t_around) if rate > 0 else 0.0
        heat = share * min(self.capacity, wanted(self.demand)) if share > 0 else 0.0
        asked = self.demand
        if self.fluid.connected and not math.isnan(self.t_set):
            needed = max(rate * (self.t_set - self.fluid.t_in) + leak, 0.0)
            heat = min(heat, needed if math.isfinite(heat) else share * needed)
            asked = needed if math.isnan(asked) else asked
        elif math.isinf(heat):
            raise ValueError("nothing limits its heat; give it a capacity, a demand, or a t_set and a stream")
        elif self.fluid.connected:
            heat = min(heat, rate * LARGEST_RISE)
        self.heat = heat
        self.unmet = left_over(asked, heat)
        self.electricity = heat / self.efficiency
        self.loss = self.electricity - heat + leak
        self.room_heat = 0.0 if self.fluid.connected else heat
        add_heat(self.fluid, heat - leak)
