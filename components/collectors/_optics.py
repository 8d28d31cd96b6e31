"""Incidence angle modifiers."""

import numpy as np

from sundeck.components.site.plane import Plane
from sundeck.engine import Array, Block
from sundeck.weather import Plane as Sunlight


def modifier(cos_incidence: Array | float, b0: float, b1: float = 0.0) -> Array:
    """1 - b0 S - b1 S², S = 1/cos θ - 1, up to 60°. That form fails beyond, so it then falls straight to 0 at 90°."""
    up_to_60 = np.maximum(cos_incidence, 0.5)
    excess = 1.0 / up_to_60 - 1.0
    loss = excess * (b0 + b1 * excess if b1 else b0)
    return (1.0 - loss).clip(0.0, 1.0) * (cos_incidence / up_to_60)


def diffuse_cosines(tilt: Array | float) -> tuple[Array, Array]:
    """Cosines of the beam angles that act like the sky's and the ground's light (Brandemuehl and Beckman, 1980)."""
    degrees = np.degrees(tilt)
    sky = 59.7 - 0.1388 * degrees + 0.001497 * degrees**2
    ground = 90 - 0.5788 * degrees + 0.002693 * degrees**2
    return np.cos(np.radians(sky)), np.cos(np.radians(ground))


def effective_irradiance(plane: Plane, block: Block, b0: float, b1: float = 0.0) -> Array:
    """The beam, the sky and the ground on a plane, each after its `modifier`."""

    def modified(light: Sunlight) -> Array:
        sky, ground = (modifier(cosine, b0, b1) for cosine in diffuse_cosines(plane.tilt_in(light)))
        return light.beam * modifier(light.cos_incidence, b0, b1) + light.sky * sky + light.ground * ground

    return plane.sunlight(block).in_daylight(modified)
