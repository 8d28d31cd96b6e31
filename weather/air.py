"""Moist air and the long-wave sky. Temperatures are in degC, pressures in Pa."""

from typing import TypeVar

import numpy as np

from sundeck.weather.arrays import Floats

Values = TypeVar("Values", Floats, float)  # compiled components use these formulas for single numbers

KELVIN = 273.15
STEFAN_BOLTZMANN = 5.670374419e-8
WATER_TO_AIR = 0.621945  # ratio of molar masses
AIR_CP, VAPOUR_CP, WATER_CP = 1006.0, 1860.0, 4186.0  # J/(kg K)
LATENT = 2.501e6  # J/kg of water, at 0 degC
AIR_DENSITY = 1.2  # kg/m3, at room temperature

# The Magnus form with the constants of Alduchov and Eskridge (1996). Weather records refer to water below 0 degC too.
_A, _B, _C = 610.94, 17.625, 243.04


def vapour_pressure(t_dew: Values) -> Values:
    return _A * np.exp(_B * t_dew / (_C + t_dew))


def dew_point(t_air: Values, relative_humidity: Values) -> Values:
    exponent = np.log(np.maximum(relative_humidity, 0.001)) + _B * t_air / (_C + t_air)
    return _C * exponent / (_B - exponent)


def relative_humidity(t_air: Values, t_dew: Values) -> Values:
    return np.minimum(vapour_pressure(t_dew) / vapour_pressure(t_air), 1)


def humidity_ratio(t_dew: Values, pressure: Values) -> Values:
    vapour = vapour_pressure(t_dew)
    return WATER_TO_AIR * vapour / (pressure - vapour)


def standard_pressure(elevation: float) -> float:
    return 101325 * (1 - 2.25577e-5 * elevation) ** 5.2559


def ratio_before_saturation(t_air: Values, t_wet: Values, saturated: Values) -> Values:
    """The humidity ratio of air that adiabatic saturation brings to `t_wet`, where it holds the ratio `saturated`."""
    latent = (LATENT + (VAPOUR_CP - WATER_CP) * t_wet) * saturated
    return (latent - AIR_CP * (t_air - t_wet)) / (LATENT + VAPOUR_CP * t_air - WATER_CP * t_wet)


def wet_bulb(t_air: Floats, t_dew: Floats, pressure: Floats) -> Floats:
    """The temperature of adiabatic saturation, found by halving the range between dew point and dry bulb."""
    low, high = np.minimum(t_dew, t_air), t_air
    moisture = humidity_ratio(low, pressure)
    for _ in range(18):
        t = (low + high) / 2
        too_warm = ratio_before_saturation(t_air, t, humidity_ratio(t, pressure)) > moisture
        low, high = np.where(too_warm, low, t), np.where(too_warm, t, high)
    return (low + high) / 2


def cloud_cover(diffuse_share: Values) -> Values:
    """Kasten and Czeplak (1980): the diffuse share of global radiation is 0.3 + 0.7 cover**2."""
    return np.sqrt(np.minimum(np.maximum((diffuse_share - 0.3) / 0.7, 0.0), 1.0))


def sky_infrared(t_air: Values, t_dew: Values, opaque_cover: Values) -> Values:
    """Long-wave radiation from the sky in W/m2: Clark and Allen's (1978) clear sky, with Walton's (1983) clouds."""
    tenths = 10 * opaque_cover
    clear = 0.787 + 0.764 * np.log(np.maximum(t_dew + KELVIN, 150) / 273)
    emissivity = clear * (1 + tenths * (0.0224 + tenths * (-0.0035 + tenths * 0.00028)))
    return np.minimum(emissivity, 1) * STEFAN_BOLTZMANN * (t_air + KELVIN) ** 4


def sky_temperature(infrared: Values) -> Values:
    return (infrared / STEFAN_BOLTZMANN) ** 0.25 - KELVIN
