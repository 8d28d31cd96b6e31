from sundeck.components.hydronics.ua_exchanger import counterflow
from sundeck.components.plant._fan_cooler import FanCooler
from sundeck.engine import Input, Output, Parameter, clip, stage
from sundeck.weather.air import AIR_CP, LATENT, VAPOUR_CP, humidity_ratio

WARMEST = 70.0  # °C: saturated air's enthalpy has no bound near boiling
ROUNDS = 6


def saturated_enthalpy(temperature: float, pressure: float) -> float:
    """Of saturated air, in J for each kg of dry air; a straight line above WARMEST."""
    t = clip(temperature, -60.0, WARMEST)
    moisture = float(humidity_ratio(t, pressure))
    return AIR_CP * temperature + moisture * (LATENT + VAPOUR_CP * temperature)


class CoolingTower(FanCooler):
    """A wet counterflow tower, which cools water towards the wet bulb. What evaporates is made up, and not counted.

    It is a heat exchanger in the enthalpy of moist air, with the saturation line taken as straight over the range.
    """

    citation = "Braun, Klein and Mitchell (1989), Effectiveness models for cooling towers and cooling coils"

    ntu = Parameter("", default=1.5, minimum=0, help="Transfer units of the air: Merkel's number times water over air")
    t_wet_bulb = Input("degC", default="weather.t_wet_bulb", help="Of the air drawn in")
    pressure = Input("Pa", default="weather.pressure", minimum=40000, help="Of the air")
    approach = Output("K", help="Of the outlet to the wet bulb")

    def full_heat(self, rate: float) -> float:
        t_in, pressure = self.fluid.t_in, self.pressure
        span = t_in - self.t_wet_bulb
        if abs(span) < 1e-6 or self.ntu == 0:
            return 0.0
        at_inlet = saturated_enthalpy(t_in, pressure)
        potential = self.air_flow * (at_inlet - saturated_enthalpy(self.t_wet_bulb, pressure))
        drop = 0.5 * span
        for _ in range(ROUNDS):
            slope = (at_inlet - saturated_enthalpy(t_in - drop, pressure)) / drop
            effectiveness = counterflow(self.ntu, self.air_flow * slope / rate)
            drop = span * clip(effectiveness * potential / (rate * span), 1e-6, 1.0)
        return rate * drop

    @stage
    def read_out(self) -> None:
        self.approach = self.fluid.t_out - self.t_wet_bulb
