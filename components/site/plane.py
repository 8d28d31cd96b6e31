import math

from sundeck.engine import Array, Block, Choice, Component, Parameter, Series
from sundeck.weather import SKIES, SPLITS, TRACKING
from sundeck.weather import Plane as Sunlight


class Plane(Component):
    """A surface in the sun: a roof, a wall or a tracker. Collectors, modules and windows lie in one."""

    citation = "Duffie and Beckman, Solar Engineering of Thermal Processes, chapters 1 and 2"

    tilt = Parameter("deg", minimum=0, maximum=180, help="From the horizontal; of the axis, for single-axis tracking")
    azimuth = Parameter(
        "deg", default=math.nan, minimum=0, maximum=360, help="East of north; it faces the equator if left out"
    )
    albedo = Parameter("", default=0.2, minimum=0, maximum=1, help="Reflectance of the ground")
    snow_albedo = Parameter(
        "", default=math.nan, minimum=0, maximum=1, help="The same while the weather has snow lying"
    )
    sky = Choice(*SKIES, help="How diffuse light is spread over the sky")
    split = Choice(*SPLITS, help="Where beam and diffuse come from: the file, or its global")
    tracking = Choice(*TRACKING, help="How the plane follows the sun")
    max_rotation = Parameter("deg", default=90, minimum=0, maximum=180, help="Either way, about a single axis")

    total = Series("W/m2", help="All irradiance")
    beam = Series("W/m2", help="Straight from the sun")
    diffuse = Series("W/m2", help="From the sky and the ground")
    sky_diffuse = Series("W/m2", help="From the sky")
    ground_reflected = Series("W/m2", help="From the ground")
    cos_incidence = Series("", help="Cosine of the beam's angle of incidence; 0 with no sun on the plane")
    incidence = Series("deg", help="The beam's angle of incidence")
    longitudinal = Series("deg", help="That angle projected along the slope")
    transversal = Series("deg", help="That angle projected across the slope")
    surface_tilt = Series("deg", help="The tilt of the moment")
    surface_azimuth = Series("deg", smooth=False, help="The azimuth of the moment")
    reflectance = Series("", help="The albedo of the moment")

    def ground(self, block: Block) -> Array | float:
        if math.isnan(self.snow_albedo):
            return self.albedo
        return self.albedo + (self.snow_albedo - self.albedo) * block.weather.snow_cover

    def sunlight(self, block: Block) -> Sunlight:
        """The radiation on this plane, for the series of whatever lies in it."""
        if self.name in block.shared:
            return block.shared[self.name]
        light = block.shared[self.name] = block.weather.plane(
            self.tilt,
            None if math.isnan(self.azimuth) else self.azimuth,
            albedo=self.ground(block),
            sky=self.sky,
            split=self.split,
            tracking=self.tracking,
            max_rotation=self.max_rotation,
        )
        return light

    def tilt_in(self, light: Sunlight) -> Array | float:
        """The tilt in each step of its `sunlight`; one number if it is fixed."""
        return self.tilt if self.tracking == "fixed" else light.tilt

    def series(self, block: Block) -> object:
        return _Renamed(self.sunlight(block), self.ground(block))


class _Renamed:
    """Gives the outputs whose plain names are taken by parameters, and computes only those that are asked for."""

    def __init__(self, sunlight: Sunlight, reflectance: Array | float) -> None:
        self.sunlight = sunlight
        self.reflectance = reflectance

    def __getattr__(self, name: str) -> object:
        plain = {"sky_diffuse": "sky", "ground_reflected": "ground"}.get(name, name.removeprefix("surface_"))
        return getattr(self.sunlight, plain)
