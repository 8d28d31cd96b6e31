"""What lets the sun into a house."""

from sundeck.components.collectors._optics import effective_irradiance
from sundeck.components.site.plane import Plane
from sundeck.engine import Block, Input, Link, Output, Parameter, Part, Series


class Window(Part):
    """Glazing in a plane."""

    plane = Link(Plane, help="The plane that it lies in")
    area = Parameter("m2", minimum=0, help="With its frame, if g and u count the frame")
    g = Parameter("", default=0.6, minimum=0, maximum=1, help="Solar heat gain coefficient at normal incidence")
    u = Parameter("W/(m2*K)", default=0, minimum=0, help="Its loss, unless the house's ua includes that")
    b0 = Parameter("", default=0.1, minimum=0, maximum=1, help="Incidence modifier: 1 - b0 (1/cos θ - 1)")
    shade = Input("", default=0, minimum=0, maximum=1, help="Share of the sun that blinds or surroundings keep out")
    effective = Series("W/m2", help="Irradiance after the incidence modifier")
    gain = Output("W", help="Sun let in")

    def series(self, block: Block) -> dict[str, object]:
        return {"effective": effective_irradiance(self.plane, block, self.b0)}
