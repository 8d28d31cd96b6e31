import math

from sundeck.components.collectors.iso_collector import IsoCollector
from sundeck.engine import Input, Output, Parameter, ParameterError, stage
from sundeck.weather.air import KELVIN, STEFAN_BOLTZMANN


class Unglazed(IsoCollector):
    """A collector that feels the wind and the sky. It adds to `iso_collector`: (a4 - a7 u) L - a3 u ΔT - a6 u G.

    u is the wind above `rated_wind`, L the net long-wave irradiance and G the sunlight. Dew and frost are left out.
    For a rating η0 (1 - bu u) G'' - (b1 + b2 u) ΔT: a1 is b1, a3 is b2, a4 is η0 ε/α, a6 is η0 bu and a7 is a4 bu.
    """

    citation = "ISO 9806, the equation for collectors that are sensitive to wind and infrared"

    a3 = Parameter("J/(m3*K)", minimum=0, help="Rise of the loss coefficient with the wind")
    a4 = Parameter("", minimum=0, help="Share of the net long-wave irradiance that reaches the fluid")
    a6 = Parameter("s/m", default=0, minimum=0, help="Fall of eta0 with the wind")
    a7 = Parameter("s/m", default=0, minimum=0, help="Fall of a4 with the wind")
    rated_wind = Parameter(
        "m/s", default=0, minimum=0, help="At which eta0, a1 and a4 hold: 3 m/s on a certificate to ISO 9806:2017"
    )
    wind_speed = Input("m/s", default="weather.wind_speed", help="Over the collector; often half of the weather's")
    t_sky = Input("degC", default="weather.t_sky", help="Of the sky; the ground is taken to be as warm as the air")
    long_wave = Output("W/m2", help="Long-wave irradiance, less that from surroundings as warm as the air")

    def prepare(self) -> None:
        super().prepare()
        if self.a1 <= self.a3 * self.rated_wind:
            raise ParameterError("a3", "leaves no loss in still air: a1 must be more than a3 times rated_wind")

    @stage
    def absorb(self) -> None:
        wind = max(self.wind_speed, 0.0) - self.rated_wind
        sky_view = 0.5 + 0.5 * math.cos(self.plane.surface_tilt)
        fourth_powers = (self.t_sky + KELVIN) ** 4 - (self.t_air + KELVIN) ** 4
        self.long_wave = sky_view * STEFAN_BOLTZMANN * fourth_powers
        # A gale, far outside the test, may blow away all of a gain but cannot reverse it.
        sun = max(self.eta0 * self.effective - self.a6 * wind * self.plane.total, 0.0)
        self.source = sun + max(self.a4 - self.a7 * wind, 0.0) * self.long_wave
        self.linear = self.a1 + self.a3 * wind
