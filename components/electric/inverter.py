import math

from sundeck.engine import Alarm, Component, Input, Internal, Output, Parameter, clip, stage


class Inverter(Component):
    """Turns direct current into alternating, up to its capacity. A negative supply makes it a battery's charger.

    Its own use makes it less efficient at part load. For a battery on the direct side, give the inverter the load as
    its `demand`, and the battery the inverter's `dc_demand`.
    """

    citation = "Energy balance at a constant efficiency, less a constant own use"

    efficiency = Parameter("", default=0.96, above=0, maximum=1, help="Of the conversion, either way")
    capacity = Parameter("W", default=math.inf, minimum=0, help="The most alternating power that it gives")
    standby = Parameter("W", default=0, minimum=0, help="Its own use, day and night")
    supply = Input("W", energy="in", help="Direct power, from an array or a battery")
    demand = Input(
        "W",
        default=0,
        nonlinear_while="is_limited",
        help="Alternating power wanted; it sets dc_demand and nothing else",
    )
    dc_demand = Output("W", help="The supply that would meet the demand, as far as the capacity allows")
    power = Output("W", energy="out", help="Alternating power given; negative while it draws on the grid")
    clipped = Output("W", energy="out", help="Supply left unused for lack of capacity")
    loss = Output("W", energy="out", help="In conversion and its own use")
    overloaded = Alarm("drew more than its capacity as a charger; limit the battery's recharge_power")
    is_limited = Internal("1 if it has a capacity")

    def prepare(self) -> None:
        self.is_limited = math.isfinite(self.capacity)

    @stage
    def ask(self) -> None:
        self.dc_demand = (clip(self.demand, 0.0, self.capacity) + self.standby) / self.efficiency

    def step(self) -> None:
        used = min(self.supply, (self.capacity + self.standby) / self.efficiency)
        converted = used * self.efficiency if used > 0 else used / self.efficiency
        self.power = converted - self.standby
        self.clipped = self.supply - used
        self.loss = used - self.power
        self.overloaded = 1.0 if -converted > 1.001 * self.capacity else 0.0
