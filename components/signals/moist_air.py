import math

from sundeck.engine import Alarm, Component, Input, Output, ParameterError, clip, stage
from sundeck.weather.air import (
    AIR_CP,
    KELVIN,
    LATENT,
    VAPOUR_CP,
    WATER_TO_AIR,
    dew_point,
    ratio_before_saturation,
    sky_infrared,
    sky_temperature,
    vapour_pressure,
)

GAS_CONSTANT = 287.042  # J/(kg K), of dry air
MOST_VAPOUR = 0.99  # of the pressure
UNUSED = math.inf
HUMIDITIES = ("relative_humidity", "humidity_ratio", "dew_point", "wet_bulb", "enthalpy")


def ratio_at(vapour: float, pressure: float) -> float:
    vapour = min(vapour, MOST_VAPOUR * pressure)
    return WATER_TO_AIR * vapour / (pressure - vapour)


def ratio_by_wet_bulb(t_air: float, t_wet: float, pressure: float) -> float:
    return ratio_before_saturation(t_air, t_wet, ratio_at(vapour_pressure(t_wet), pressure))


class MoistAir(Component):
    """The state of moist air, from its temperature and any one measure of its humidity. Below 0 °C, over water.

    For the outdoor air, `weather` has these already.
    """

    citation = "Ideal gases, with Alduchov and Eskridge's (1996) vapour pressure and Clark and Allen's (1978) sky"

    t_air = Input("degC", help="Dry bulb")
    pressure = Input("Pa", default=101325, minimum=1000, help="Of the air; wire weather.pressure for a high site")
    from_relative_humidity = Input("", default=UNUSED, minimum=0, maximum=1, help="Give this or one of the next four")
    from_humidity_ratio = Input("", default=UNUSED, minimum=0, help="Water per dry air, by mass")
    from_dew_point = Input("degC", default=UNUSED, help="Dew point")
    from_wet_bulb = Input("degC", default=UNUSED, help="Wet bulb")
    from_enthalpy = Input("J/kg", default=UNUSED, help="Per kilogram of dry air, from dry air at 0 °C")
    cloud_cover = Input("", default=0, minimum=0, maximum=1, help="Opaque share of the sky, for t_sky")

    relative_humidity = Output("", help="From 0 to 1")
    humidity_ratio = Output("", help="Water per dry air, by mass")
    t_dew = Output("degC", help="Dew point")
    t_wet_bulb = Output("degC", help="Of adiabatic saturation")
    t_sky = Output("degC", help="Of the sky over such air")
    enthalpy = Output("J/kg", help="Per kilogram of dry air, from dry air at 0 °C")
    density = Output("kg/m3", help="Of the mixture")
    dry_density = Output("kg/m3", help="Of the dry air in it")
    impossible = Alarm("was given a humidity above saturation or below zero, and took the nearest,")

    def prepare(self) -> None:
        given = [f"from_{name}" for name in HUMIDITIES if getattr(self, f"from_{name}") != UNUSED]
        if not given:
            others = ", ".join(f"from_{name}" for name in HUMIDITIES[1:])
            raise ParameterError("from_relative_humidity", f"is needed, or else one of {others}")
        if len(given) > 1:
            raise ParameterError(given[1], f"says what {given[0]} says already; keep one of them")

    def given_ratio(self) -> float:
        if self.from_relative_humidity != UNUSED:
            return ratio_at(self.from_relative_humidity * vapour_pressure(self.t_air), self.pressure)
        if self.from_dew_point != UNUSED:
            return ratio_at(vapour_pressure(self.from_dew_point), self.pressure)
        if self.from_wet_bulb != UNUSED:
            return ratio_by_wet_bulb(self.t_air, self.from_wet_bulb, self.pressure)
        if self.from_enthalpy != UNUSED:
            return (self.from_enthalpy - AIR_CP * self.t_air) / (LATENT + VAPOUR_CP * self.t_air)
        return self.from_humidity_ratio

    def step(self) -> None:
        t, given, saturated = self.t_air, self.given_ratio(), vapour_pressure(self.t_air)
        ratio = self.humidity_ratio = clip(given, 0.0, ratio_at(saturated, self.pressure))
        self.impossible = 1.0 if abs(given - ratio) > 1e-6 else 0.0
        vapour = self.pressure * ratio / (WATER_TO_AIR + ratio)
        self.relative_humidity = vapour / saturated
        self.t_dew = dew_point(t, self.relative_humidity)
        self.enthalpy = AIR_CP * t + ratio * (LATENT + VAPOUR_CP * t)
        self.dry_density = (self.pressure - vapour) / (GAS_CONSTANT * (t + KELVIN))
        self.density = self.dry_density * (1 + ratio)

    @stage
    def find_wet_bulb(self) -> None:
        low, high = self.t_dew - 1, self.t_air
        for _ in range(24):
            middle = (low + high) / 2
            if ratio_by_wet_bulb(self.t_air, middle, self.pressure) > self.humidity_ratio:
                high = middle
            else:
                low = middle
        self.t_wet_bulb = (low + high) / 2

    @stage
    def find_sky(self) -> None:
        self.t_sky = sky_temperature(sky_infrared(self.t_air, self.t_dew, clip(self.cloud_cover, 0.0, 1.0)))
