import math

from sundeck.components.collectors._optics import effective_irradiance
from sundeck.components.site.plane import Plane
from sundeck.engine import (
    Block,
    Component,
    Input,
    Internal,
    Link,
    Output,
    Parameter,
    ParameterError,
    Passage,
    Series,
    stage,
)


class FlatPlate(Component):
    """A collector with no heat capacity, by the Hottel-Whillier equation: gain = A (FR τα G - FR UL (inlet - air)).

    The rating is corrected for flows other than the test flow. With no flow, the outlet is at stagnation temperature.
    """

    citation = "Duffie and Beckman, Solar Engineering of Thermal Processes, sections 5.4, 6.7, 6.17 and 6.20"

    plane = Link(Plane, help="The plane that it lies in")
    area = Parameter("m2", minimum=0, help="Of all the collectors, on the basis of the rating")
    fr_tau_alpha = Parameter("", minimum=0, maximum=1, help="FR(τα), the intercept of the efficiency line")
    fr_ul = Parameter("W/(m2*K)", above=0, help="FR UL, the slope of that line, as a positive number")
    b0 = Parameter(
        "", default=0, minimum=0, maximum=1, help="Incidence modifier: 1 - b0 (1/cos θ - 1) - b1 (1/cos θ - 1)²"
    )
    b1 = Parameter("", default=0, minimum=-1, maximum=1, help="Its second coefficient")
    test_flow = Parameter(
        "kg/(s*m2)", default=math.nan, above=0, help="Flow at which the rating holds; if left out, at any ordinary flow"
    )
    test_cp = Parameter("J/(kg*K)", default=math.nan, above=0, help="Of the test's fluid; the circuit's if left out")
    t_air = Input("degC", default="weather.t_air", help="Around the collector")
    fluid = Passage("Through the absorber")
    effective = Series("W/m2", help="Irradiance after the incidence modifiers")
    gain = Output("W", energy="in", help="Useful heat")
    t_stagnation = Output("degC", help="What it would reach with no flow")
    f_ul = Internal("F' UL, which does not depend on the flow")
    approached = Internal("The approach at the flow of the moment")

    def prepare(self) -> None:
        rate = self.test_flow * (self.fluid.cp if math.isnan(self.test_cp) else self.test_cp)
        if rate <= self.fr_ul:
            raise ParameterError("test_flow", "is too small for this fr_ul; it is a flow per square metre of collector")
        self.f_ul = math.nan if math.isnan(rate) else -rate * math.log1p(-self.fr_ul / rate)

    def series(self, block: Block) -> dict[str, object]:
        if self.b0 == self.b1 == 0:
            return {"effective": self.plane.sunlight(block).total}
        return {"effective": effective_irradiance(self.plane, block, self.b0, self.b1)}

    @stage
    def absorb(self) -> None:
        self.t_stagnation = self.t_air + self.effective * self.fr_tau_alpha / self.fr_ul

    def approach(self) -> float:
        """The share of the way from inlet to stagnation temperature that the fluid goes."""
        rate = self.fluid.capacity_rate
        if rate <= 0:
            return 1.0
        if math.isnan(self.f_ul):
            return min(self.area * self.fr_ul / rate, 1.0)
        return 1 - math.exp(-self.area * self.f_ul / rate)

    @stage
    def follow_flow(self) -> None:
        self.approached = self.approach()

    def step(self) -> None:
        rise = self.approached * (self.t_stagnation - self.fluid.t_in)
        self.fluid.t_out = self.fluid.t_in + rise
        self.gain = self.fluid.capacity_rate * rise
