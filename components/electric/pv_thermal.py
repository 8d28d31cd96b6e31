from sundeck.components.collectors.flat_plate import FlatPlate
from sundeck.components.electric._array import temperature_coefficient
from sundeck.engine import Output, Parameter, ParameterError

BRIGHTEST = 2000.0  # W/m²


class PvThermal(FlatPlate):
    """A hybrid collector: cells on a flat plate's absorber. What they turn into electricity is not there to be heat.

    The fluid cools the cells, and with no flow they stagnate. The thermal rating is that with no electricity drawn.
    """

    citation = "Florschuetz (1979), Extension of the Hottel-Whillier model to combined photovoltaic/thermal collectors"

    efficiency = Parameter("", minimum=0, maximum=1, help="Electric, on the whole area, at the reference temperature")
    temperature_coefficient = temperature_coefficient()
    t_reference = Parameter("degC", default=25, help="Of the cells, at which the efficiency holds")
    fr = Parameter(
        "", default=0.85, above=0, maximum=1, help="The rating's heat removal factor; at 1 the cells are at the inlet's"
    )
    t_stagnation = Output("degC", help="What it would reach with no flow and no electricity drawn")
    t_cell = Output("degC", help="Mean of the cells")
    converted = Output("W", energy="in", help="Sunlight that leaves as electricity")
    power = Output("W", energy="out", help="Direct power given")

    def prepare(self) -> None:
        super().prepare()
        if self.fr < self.fr_tau_alpha:
            raise ParameterError("fr", f"is {self.fr:g}, but cannot be less than fr_tau_alpha, {self.fr_tau_alpha:g}")
        absorbed = self.fr_tau_alpha / self.fr
        if self.efficiency > absorbed:
            raise ParameterError("efficiency", f"is more than the plate absorbs: fr_tau_alpha / fr is {absorbed:.3g}")
        if self.fr_ul / self.fr <= -BRIGHTEST * self.efficiency * self.temperature_coefficient:
            raise ParameterError("fr_ul", "is too small for these cells, whose warming would run away; check its unit")

    def step(self) -> None:
        rate, ul = self.fluid.capacity_rate, self.fr_ul / self.fr
        approach = self.approached
        removal = min(approach * rate / (self.area * ul), 1.0) if self.area > 0 else 0.0

        # Each W/m² of electricity cools the cells, which raises their efficiency: two straight lines, solved together.
        t_idle = self.t_stagnation + removal * (self.fluid.t_in - self.t_stagnation)
        cooling = (1 - removal) / ul
        rated = self.effective * self.efficiency
        drawn = rated * max(1 + self.temperature_coefficient * (t_idle - self.t_reference), 0.0)
        drawn /= 1 + rated * self.temperature_coefficient * cooling
        self.t_cell = t_idle - cooling * drawn
        self.power = self.area * drawn
        self.converted = self.power

        rise = approach * (self.t_stagnation - drawn / ul - self.fluid.t_in)
        self.fluid.t_out = self.fluid.t_in + rise
        self.gain = rate * rise
