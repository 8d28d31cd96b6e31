import math

import numpy as np

from sundeck.components.stores._ground_response import Field, modes
from sundeck.engine import (
    Alarm,
    Block,
    Component,
    Count,
    Internal,
    InternalArray,
    Output,
    Parameter,
    ParameterError,
    Passage,
    Series,
    Table,
    growth,
    stage,
)

SLENDERNESS = 30
APART = 1.2


class BoreholeField(Component):
    """Equal vertical boreholes in parallel, in a rectangle or at given places, with a g-function from pygfunction.

    The ground remembers all past loads in some thirty exponential modes, so a step of any length costs the same.
    The boreholes themselves hold no heat, which overstates the fluid's swing in the first hour or so of a load.
    Groundwater, freezing and the seasons' reach into the top few metres are left out.
    """

    citation = "Cimmino and Bernier (2014), A semi-analytical method to generate g-functions for geothermal bore fields"

    depth = Parameter("m", above=0, maximum=3000, help="Active length of each borehole")
    rows = Count(default=1, minimum=1, maximum=50, help="Of boreholes in a rectangle")
    columns = Count(default=1, minimum=1, maximum=50, help="Boreholes in each row")
    spacing = Parameter("m", default=6, above=0, help="Between neighbours in that rectangle")
    x = Table("m", default=(), help="Place of each borehole, in place of a rectangle")
    y = Table("m", default=(), like="x", help="Its second coordinate")
    buried = Parameter("m", default=2, minimum=0, maximum=1000, help="From the surface to the top of the active length")
    radius = Parameter("m", default=0.075, minimum=0.01, maximum=1, help="Of each borehole")
    resistance = Parameter("m*K/W", default=0.1, minimum=0.001, help="From fluid to wall at any one depth")
    effective_resistance = Parameter(
        "m*K/W",
        default=math.nan,
        minimum=0.001,
        help="In its place: from the mean of inlet and outlet to the wall, as a response test gives it",
    )
    conductivity = Parameter("W/(m*K)", default=2, above=0, help="Of the ground")
    capacity = Parameter("J/(m3*K)", default=2.2e6, above=0, help="Of the ground")
    t_ground = Parameter(
        "degC", default=math.nan, help="Undisturbed, over the depth; from the mean air and the gradient if left out"
    )
    gradient = Parameter("K/m", default=0.025, help="Rise of the ground's temperature with depth, without t_ground")
    fluid = Passage("Through all the boreholes", fluid="liquid")

    t_undisturbed = Series("degC", smooth=False, help="Of the ground far away")
    t_wall = Output("degC", help="Of the ground at the boreholes")
    heat = Output("W", energy="in", help="From the ground to the fluid; negative while the ground is charged")
    is_local = Alarm(
        "had so little flow that its effective resistance was over a fifth above its resistance; "
        "if that value is from a response test, give it as effective_resistance"
    )
    lacks_flow = Alarm("had too little flow to reach its effective_resistance; use one that was measured at its flow")

    length = Internal("Of all boreholes together")
    resistances = InternalArray("K/W, of each mode once it is steady")
    decays = InternalArray("1/s, of each mode")
    drops = InternalArray("How far each mode has cooled the wall")
    end_shares = InternalArray("Of its way to steady state, that each mode goes in a step")
    mean_shares = InternalArray("The same, as a mean over the step")
    shares_dt = Internal("The step that those shares are for")
    t_unloaded = Internal("The wall's mean if this step took no heat")
    step_resistance = Internal("K/W, by which this step's heat lowers that")

    def prepare(self) -> None:
        if self.depth < SLENDERNESS * self.radius:
            raise ParameterError("depth", f"is too short for a line source; it must be at least {SLENDERNESS} radii")
        x, y = self._places()
        weights, scales = modes(Field(tuple(x), tuple(y), self.depth, self.buried, self.radius))
        self.length = len(x) * self.depth
        self.resistances = weights / (2 * math.pi * self.conductivity * self.length)
        self.decays = self.conductivity / self.capacity / scales
        self.drops, self.end_shares, self.mean_shares = np.zeros((3, len(weights)))
        self.shares_dt = 0.0

    def _places(self) -> tuple[list[float], list[float]]:
        if not len(self.x):
            if self.rows * self.columns > 1 and self.spacing <= 2 * self.radius:
                raise ParameterError("spacing", "must be more than a borehole's diameter")
            x, y = self.spacing * np.indices((self.rows, self.columns)).reshape(2, -1)
            return x.tolist(), y.tolist()
        if not len(self.y):
            raise ParameterError("y", "is needed, with a value for each x")
        if self.rows * self.columns > 1:
            raise ParameterError("x", "give either rows and columns, or x and y, but not both")
        apart = np.hypot(self.x - self.x[:, None], self.y - self.y[:, None])
        for first, second in np.argwhere(np.triu(apart <= 2 * self.radius, 1)) + 1:
            raise ParameterError("x", f"boreholes {first} and {second} overlap; move one")
        return self.x.tolist(), self.y.tolist()

    def series(self, block: Block) -> dict[str, object]:
        if not math.isnan(self.t_ground):
            return {"t_undisturbed": self.t_ground}
        return {"t_undisturbed": block.weather.yearly_t_air + self.gradient * (self.buried + self.depth / 2)}

    @stage
    def recall(self, dt: float) -> None:
        if dt != self.shares_dt:
            self.shares_dt = dt
            for k in range(len(self.decays)):
                elapsed = self.decays[k] * dt
                to_end, to_mean = growth(-elapsed)
                self.end_shares[k], self.mean_shares[k] = elapsed * to_end, elapsed * to_mean
        drop = resistance = 0.0
        for k in range(len(self.decays)):
            drop += self.drops[k] * (1 - self.mean_shares[k])
            resistance += self.resistances[k] * self.mean_shares[k]
        self.t_unloaded, self.step_resistance = self.t_undisturbed - drop, max(resistance, 0.0)

    def effectiveness(self, rate: float) -> float:
        """The share of the way from the inlet's temperature to the wall's that the fluid goes."""
        if math.isnan(self.effective_resistance):
            return -math.expm1(-self.length / (self.resistance * rate))
        return min(1 / (0.5 + rate * self.effective_resistance / self.length), 1.0)

    def step(self) -> None:
        rate = self.fluid.capacity_rate
        effectiveness = self.effectiveness(rate) if rate > 0 else 1.0
        # The effective resistance that this gives, over the one that the deck has.
        given = self.resistance if math.isnan(self.effective_resistance) else self.effective_resistance
        differs = 1.0 if rate > 0 and self.length * (1 / effectiveness - 0.5) > APART * given * rate else 0.0
        self.is_local = differs if math.isnan(self.effective_resistance) else 0.0
        self.lacks_flow = differs - self.is_local
        to_wall = (self.t_unloaded - self.fluid.t_in) / (1 + effectiveness * rate * self.step_resistance)
        self.t_wall = self.fluid.t_in + to_wall
        self.fluid.t_out = self.fluid.t_in + effectiveness * to_wall
        self.heat = effectiveness * rate * to_wall

    def commit(self) -> None:
        for k in range(len(self.decays)):
            self.drops[k] += self.end_shares[k] * (self.heat * self.resistances[k] - self.drops[k])
