import math

from sundeck.components.electric._array import PvArray, angular_loss
from sundeck.components.electric._modules import find_module
from sundeck.engine import Input, Internal, Output, Parameter, Text
from sundeck.weather.air import KELVIN

T_RATED = 298.15  # K
BOLTZMANN = 8.617333262e-5  # eV/K
BAND_GAP, BAND_GAP_SLOPE = 1.121, -0.0002677  # eV and 1/K: the list's coefficients were fitted with silicon's


def maximum_power_point(light: float, dark: float, thermal: float, series: float, shunt: float) -> tuple[float, float]:
    """Voltage and current, by Newton's method on the diode's voltage, in which both are explicit.

    `light` and `dark` are currents, `thermal` is a voltage, `series` a resistance and `shunt` a conductance.
    """
    open_circuit = math.log1p(light / dark)
    diode = thermal * (open_circuit - math.log1p(open_circuit))
    current = 0.0
    for _ in range(50):
        leak = dark * math.exp(diode / thermal)
        current = light + dark - leak - shunt * diode
        conductance = leak / thermal + shunt
        arm = diode - 2 * series * current
        slope = current - conductance * arm
        bend = 2 * conductance * (1 + series * conductance) + leak / thermal**2 * max(arm, 0.0)
        if abs(slope) < 1e-7 * thermal * bend:
            break
        diode += min(slope / bend, thermal)
    return diode - series * current, current


class PvModule(PvArray):
    """An array of real modules, by name from pvlib's copy of the CEC list, on the single-diode model.

    The cells' temperature is Faiman's: air + irradiance / (u0 + u1 wind).
    """

    citation = "De Soto, Klein and Beckman (2006), with the coefficients of Dobos (2012); Faiman (2008)"

    module = Text(help='Maker and model, such as "Canadian Solar Inc. CS6K-300MS"; a part of a name lists its matches')
    count = Parameter("", default=1, minimum=0, help="Number of modules; it may be an area over one module's")
    angular_loss = angular_loss(0.16)
    u0 = Parameter("W/(m2*K)", default=25, minimum=5, help="Cooling in still air; the default is for an open rack")
    u1 = Parameter("W*s/(m3*K)", default=6.84, minimum=0, help="Further cooling for each m/s of wind")
    wind_speed = Input("m/s", default="weather.wind_speed", help="At the modules")
    voltage = Output("V", help="Of one module")
    current = Output("A", help="Of one module")

    light_current = Internal("This and the rest are at 1000 W/m² and 25 °C")
    light_slope = Internal("A/K")
    dark_current = Internal()
    thermal_voltage = Internal("Times the ideality factor and the cells in series")
    series_resistance = Internal()
    shunt_resistance = Internal()

    def prepare(self) -> None:
        row = find_module(self.module)
        self.light_current, self.dark_current = float(row["I_L_ref"]), float(row["I_o_ref"])
        self.light_slope = float(row["alpha_sc"]) * (1 - float(row["Adjust"]) / 100)
        self.thermal_voltage = float(row["a_ref"])
        self.series_resistance, self.shunt_resistance = float(row["R_s"]), float(row["R_sh_ref"])

    def step(self) -> None:
        self.t_cell = self.t_air + self.plane.total / (self.u0 + self.u1 * max(self.wind_speed, 0.0))
        suns, kelvin = self.effective / 1000, self.t_cell + KELVIN
        self.voltage, self.current = 0.0, 0.0
        if suns > 1e-9:
            gap = BAND_GAP * (1 + BAND_GAP_SLOPE * (kelvin - T_RATED))
            dark = (kelvin / T_RATED) ** 3 * math.exp((BAND_GAP / T_RATED - gap / kelvin) / BOLTZMANN)
            self.voltage, self.current = maximum_power_point(
                suns * (self.light_current + self.light_slope * (kelvin - T_RATED)),
                self.dark_current * dark,
                self.thermal_voltage * kelvin / T_RATED,
                self.series_resistance,
                suns / self.shunt_resistance,
            )
        self.power = self.count * self.voltage * self.current * (1 - self.losses)
        self.converted = self.power
