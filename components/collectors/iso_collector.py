import math

import numpy as np

from sundeck.components.collectors._flat import FlatCollector
from sundeck.components.collectors._optics import diffuse_cosines
from sundeck.components.site.plane import Plane
from sundeck.engine import Array, Block, Link, Series
from sundeck.weather import Plane as Sunlight


class IsoCollector(FlatCollector):
    """A glazed collector by its certificate: gain = A (eta0 (Kb beam + kd diffuse) - a1 ΔT - a2 ΔT² - capacity dT/dt).

    ΔT is the fluid's temperature above the air's; below the air's, both terms are gains. The rating is corrected for
    flows other than the test flow. With no flow, the outlet is at the absorber's temperature.
    """

    plane = Link(Plane, help="The plane that it lies in")
    effective = Series("W/m2", help="Irradiance after the incidence modifiers")

    def series(self, block: Block) -> dict[str, object]:
        return {"effective": self.plane.sunlight(block).in_daylight(self._effective)}

    def _effective(self, light: Sunlight) -> Array:
        beam = light.beam * np.interp(light.incidence, self.curve_angles, self.curve)
        if not math.isnan(self.kd):
            return beam + self.kd * light.diffuse
        sky, ground = np.interp(np.arccos(diffuse_cosines(self.plane.tilt_in(light))), self.curve_angles, self.curve)
        return beam + sky * light.sky + ground * light.ground
