"""What photovoltaic arrays share."""

import math

import numpy as np

from sundeck.components.site.plane import Plane
from sundeck.engine import Array, Block, Component, Input, Link, Output, Parameter, Series


def angular_loss(default: float) -> Parameter:
    text = "Martin and Ruiz's coefficient for the light that the glass reflects: 0.16 for clean glass, 0 for none"
    return Parameter("", default=default, minimum=0, maximum=1, help=text)


def temperature_coefficient() -> Parameter:
    text = 'Relative change of the efficiency with the cells\' temperature, such as "-0.4 %/K"'
    return Parameter("1/K", default=-0.004, minimum=-0.02, maximum=0, help=text)


def diffuse_passed(tilt: Array | float, angular_loss: float) -> tuple[Array, Array]:
    """The shares of the sky's and the ground's light that the glass lets through (Martin and Ruiz, 2005)."""
    slope = np.clip(tilt, 1e-6, math.pi - 1e-6)
    sine, cosine = np.sin(slope), np.cos(slope)
    terms = sine + (math.pi - slope - sine) / (1 + cosine), sine + (slope - sine) / (1 - cosine)
    sky, ground = (-np.expm1(-(4 / (3 * math.pi) + (0.5 * angular_loss - 0.154) * x) * x / angular_loss) for x in terms)
    return np.maximum(sky, 0.0), np.maximum(ground, 0.0)


class PvArray(Component):
    """Modules in a plane, held at their maximum power point."""

    plane = Link(Plane, help="The plane that it lies in")
    losses = Parameter("", default=0, minimum=0, maximum=1, help="Share lost to dirt, mismatch and wiring")
    angular_loss = angular_loss(0)
    t_air = Input("degC", default="weather.t_air", help="Around the modules")
    effective = Series("W/m2", help="Irradiance that reaches the cells")
    t_cell = Output("degC", help="Of the cells")
    converted = Output("W", energy="in", help="Sunlight that leaves as electricity")
    power = Output("W", energy="out", help="Direct power given")

    def series(self, block: Block) -> dict[str, object]:
        light = self.plane.sunlight(block)
        if self.angular_loss == 0:
            return {"effective": light.total}
        passed = np.expm1(-light.cos_incidence / self.angular_loss) / math.expm1(-1 / self.angular_loss)
        sky, ground = diffuse_passed(self.plane.tilt_in(light), self.angular_loss)
        return {"effective": light.beam * passed + light.sky * sky + light.ground * ground}
