"""Kern and Russell's (1978) fits for their advanced heat pump, with no limits. They take numbers or arrays, in °C."""

from typing import Any


def heating_cop(t_source: Any) -> Any:
    return 2.9054 + 0.02326 * t_source + 0.004957 * t_source**2


def rankine_cop(t_source: Any, t_wet_bulb: Any) -> Any:
    """Cooling over the heat that the engine takes."""
    return 3.97 - 0.120 * t_wet_bulb - (0.0155 - 5.36e-4 * t_wet_bulb) * (1.8 * t_source + 32)


def motor_cop(t_wet_bulb: Any) -> Any:
    """Cooling over the electricity that the motor takes."""
    return 5.84 - 0.065 * t_wet_bulb
