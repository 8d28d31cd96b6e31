import math

import numpy as np

from sundeck.components.collectors._flat import QUARTER_DEGREES, whole_curve
from sundeck.components.collectors._rated import RatedCollector
from sundeck.components.site.plane import Plane
from sundeck.engine import Array, Block, Choice, Internal, Link, Series, Table
from sundeck.weather import Plane as Sunlight


class EvacuatedTube(RatedCollector):
    """Tubes, with the equation of `iso_collector` and a beam modifier that is the product of two, along and across.

    Left out, `kd` is that product's mean over an evenly bright hemisphere.
    """

    citation = "ISO 9806; McIntire (1982), Factored approximations for biaxial incident angle modifiers"

    plane = Link(Plane, help="The plane that it lies in")
    tubes = Choice("up-slope", "level", help="Which way the tubes run in that plane")
    angles = Table("deg", minimum=0, maximum=90, increasing=True, min_length=2, help="Of the two tables")
    longitudinal = Table(minimum=0, maximum=5, like="angles", help="Modifier for light that leans along the tubes")
    transversal = Table(minimum=0, maximum=5, like="angles", help="Modifier for light that leans across them")
    effective = Series("W/m2", help="Irradiance after the incidence modifiers")
    diffuse_modifier = Internal()

    def prepare(self) -> None:
        super().prepare()
        self.diffuse_modifier = self._hemisphere_mean() if math.isnan(self.kd) else self.kd

    def _modifier(self, along: Array, across: Array) -> Array:
        lengthwise = np.interp(along, QUARTER_DEGREES, whole_curve(self.angles, self.longitudinal))
        return lengthwise * np.interp(across, QUARTER_DEGREES, whole_curve(self.angles, self.transversal))

    def _hemisphere_mean(self) -> float:
        middles = (np.arange(45) + 0.5) * (math.pi / 90)
        incidence, around = np.meshgrid(middles, middles)
        along, across = np.arctan(np.tan(incidence) * np.array([np.cos(around), np.sin(around)]))
        return float(np.average(self._modifier(along, across), weights=np.sin(2 * incidence)))

    def series(self, block: Block) -> dict[str, object]:
        return {"effective": self.plane.sunlight(block).in_daylight(self._effective)}

    def _effective(self, light: Sunlight) -> Array:
        along, across = light.longitudinal, light.transversal
        beam = self._modifier(along, across) if self.tubes == "up-slope" else self._modifier(across, along)
        return beam * light.beam + self.diffuse_modifier * light.diffuse
