import math

from sundeck.engine import Component, Input, Internal, Output, Parameter, ParameterError, Passage, growth, stage


class Pipe(Component):
    """A pipe or duct that loses heat along its length, and holds none. Give `ua`, or its size and insulation."""

    citation = "Incropera and DeWitt, Fundamentals of Heat and Mass Transfer, sections 3.3 and 8.3"

    ua = Parameter("W/K", default=math.nan, minimum=0, help="Loss per kelvin, for the whole length")
    length = Parameter("m", default=math.nan, minimum=0, help="Of the pipe")
    diameter = Parameter("m", default=math.nan, above=0, help="Inside the insulation")
    insulation = Parameter("m", default=math.nan, minimum=0, help="Its thickness")
    conductivity = Parameter("W/(m*K)", default=0.04, above=0, help="Of the insulation")
    surface = Parameter("W/(m2*K)", default=10, above=0, help="Heat transfer coefficient of the outer surface")
    t_around = Input("degC", default="weather.t_air", help="Of the surroundings")
    fluid = Passage("Through the pipe")
    loss = Output("W", energy="out", help="To the surroundings")
    conductance = Internal()
    lost_share = Internal("Of the fluid's excess over the surroundings")

    def prepare(self) -> None:
        sizes = {"length": self.length, "diameter": self.diameter, "insulation": self.insulation}
        missing = [name for name, size in sizes.items() if math.isnan(size)]
        if not math.isnan(self.ua):
            if len(missing) < len(sizes):
                raise ParameterError("ua", "give either ua, or length, diameter and insulation, but not both")
            self.conductance = self.ua
            return
        if missing:
            raise ParameterError(missing[0], "is needed; or give ua in place of length, diameter and insulation")
        outer = self.diameter + 2 * self.insulation
        resistance = math.log(outer / self.diameter) / (2 * self.conductivity) + 1 / (self.surface * outer)
        self.conductance = math.pi * self.length / resistance

    @stage
    def conduct(self) -> None:
        rate = self.fluid.capacity_rate
        if rate > 0:
            units = self.conductance / rate
            self.lost_share = units * growth(-units)[0]
        else:
            self.lost_share = 1.0 if self.conductance > 0 else 0.0

    def step(self) -> None:
        drop = self.lost_share * (self.fluid.t_in - self.t_around)
        self.fluid.t_out = self.fluid.t_in - drop
        self.loss = self.fluid.capacity_rate * drop
