import math

from sundeck.components.plant._fan_cooler import FanCooler
from sundeck.engine import Input, Parameter
from sundeck.weather.air import AIR_CP


class DryCooler(FanCooler):
    """A finned coil with a fan, which cools a liquid towards the outdoor air: cross flow, with neither stream mixed."""

    citation = "Incropera and DeWitt, Fundamentals of Heat and Mass Transfer, chapter 11: effectiveness in cross flow"

    ua = Parameter("W/K", minimum=0, help="Conductance of the coil, with the fan running")
    t_air = Input("degC", default="weather.t_air", help="Drawn in")

    def full_heat(self, rate: float) -> float:
        air = self.air_flow * AIR_CP
        smaller = min(rate, air)
        ratio, units = smaller / max(rate, air), self.ua / smaller
        effectiveness = -math.expm1(units**0.22 * math.expm1(-ratio * units**0.78) / ratio)
        return effectiveness * smaller * (self.fluid.t_in - self.t_air)
