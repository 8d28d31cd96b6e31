import math

import numpy as np

from sundeck.engine import (
    Component,
    Count,
    Input,
    Internal,
    InternalArray,
    Output,
    Parameter,
    Passage,
    State,
    StateArray,
    growth,
    stage,
)

SMALLEST = 1e-3  # m3: a bed of no volume is taken as this much
PIECE = 0.5  # of a node's time constant: a front is moved in pieces of time no longer than this
MOST_PIECES = 200


class RockBed(Component):
    """A box of pebbles, which air charges from the top and discharges from the bottom.

    Both streams may run at once. They meet in the spaces above and below the rock, so only the difference of their
    flows crosses it and the rest passes straight from one to the other, as from a collector to a house.
    The front is as sharp as Schumann's while `nodes` is at least half of the number of transfer units.
    """

    citation = "Schumann (1929), Heat transfer: a liquid flowing through a porous prism; Löf and Hawley (1948)"

    volume = Parameter("m3", minimum=0, help="Of the bed with its voids; 0 is taken as one litre")
    height = Parameter("m", default=math.nan, above=0, help="Along the flow; the box is square, and a cube if left out")
    nodes = Count(default=20, minimum=1, maximum=500, help="Layers of equal volume")
    density = Parameter("kg/m3", default=1600, above=0, help="Of the bed with its voids")
    cp = Parameter("J/(kg*K)", default=840, above=0, help="Of the rock")
    pebble = Parameter("m", default=0.025, above=0, help="Diameter of a sphere with the volume of a mean pebble")
    transfer = Parameter(
        "W/(m3*K)", default=math.nan, above=0, help="Between air and rock; 650 (mass flux / pebble)^0.7 if left out"
    )
    conductivity = Parameter("W/(m*K)", default=0.3, minimum=0, help="Of the bed, along the flow")
    u = Parameter("W/(m2*K)", default=0.4, minimum=0, help="Loss coefficient of the box")
    t_initial = Parameter("degC", default=20, help="At the start")
    t_around = Input("degC", default=20, help="Of the surroundings")
    charge = Passage("In at the top and out at the bottom", fluid="air", optional=True)
    discharge = Passage("In at the bottom and out at the top", fluid="air", optional=True)

    t_node = StateArray("degC", help="Of each node's rock, from the top")
    temperature = State("degC", help="Mean of the nodes")
    t_top = State("degC", help="Of the top node")
    t_bottom = State("degC", help="Of the bottom node")
    heat = Output("W", help="From the air to the rock")
    loss = Output("W", energy="out", help="To the surroundings")

    face = Internal("Area across the flow")
    node_volume = Internal()
    node_capacity = Internal()
    node_conductance = Internal("Between neighbours")
    node_ua = InternalArray("Of each node, with the top or bottom")
    rested = InternalArray("The nodes after a step's loss and conduction, before the air's work")
    sweep = InternalArray("Scratch")

    def prepare(self) -> None:
        n, volume = self.nodes if self.volume > 0 else 1, self.volume or SMALLEST
        height = volume ** (1 / 3) if math.isnan(self.height) else self.height
        self.face = volume / height
        self.node_volume = volume / n
        self.node_capacity = self.node_volume * self.density * self.cp
        self.node_conductance = self.conductivity * self.face * n / height
        self.node_ua = np.full(n, self.u * 4 * math.sqrt(self.face) * height / n)
        self.node_ua[0] += self.u * self.face
        self.node_ua[-1] += self.u * self.face
        self.rested, self.sweep = np.zeros(n), np.zeros(n)
        self.t_node.value = np.full(n, self.t_initial)
        self.temperature.value = self.t_top.value = self.t_bottom.value = self.t_initial

    @stage
    def rest(self, dt: float) -> None:
        """Loss and conduction take days, so one implicit step serves: a tridiagonal system."""
        n, inertia, link = len(self.node_ua), self.node_capacity / dt, self.node_conductance
        ratio = excess = 0.0
        for i in range(n):
            below = link if i < n - 1 else 0.0
            above = link * (1 - ratio) if i > 0 else 0.0
            scale = 1 / (inertia + self.node_ua[i] + above + below)
            excess = (inertia * (self.t_node.value[i] - self.t_around) + link * excess) * scale
            ratio = below * scale
            self.rested[i], self.sweep[i] = excess, ratio
        loss = 0.0
        for i in range(n - 1, -1, -1):
            excess = self.rested[i] + self.sweep[i] * excess
            self.rested[i] = self.t_around + excess
            loss += self.node_ua[i] * excess
        self.loss = loss

    def effectiveness(self, rate: float, cp: float) -> float:
        """Of one node. With this form a row of nodes spreads a front just as much as the continuous bed does."""
        flux = rate / (cp * self.face)
        transfer = 650 * (flux / self.pebble) ** 0.7 if math.isnan(self.transfer) else self.transfer
        return min(1 / (0.5 + rate / (transfer * self.node_volume)), 1.0)

    def blow(self, t_in: float, rate: float, cp: float, downward: bool, dt: float) -> float:
        """Pass air through the rock for a step, and give its mean outlet temperature."""
        end, mean, n = self.t_node.end, self.t_node.mean, len(self.node_ua)
        effectiveness = self.effectiveness(rate, cp)
        speed = effectiveness * rate / self.node_capacity
        # Whole pieces and then a remainder, since equal pieces would jump in number as the flow changes.
        longest, left, t_out = max(PIECE / speed, dt / MOST_PIECES), dt, 0.0
        mean[:] = 0.0
        while left > 0:
            piece = min(longest, left)
            left -= piece
            to_end, to_mean = growth(-speed * piece)
            share, air = piece / dt, t_in
            approach = effectiveness * (1 - speed * piece * to_mean)  # of the air to the rock as it starts the piece
            for k in range(n):
                i = k if downward else n - 1 - k
                rock, change = end[i], speed * piece * (air - end[i])
                end[i] = rock + change * to_end
                mean[i] += share * (rock + change * to_mean)
                air = (1 - approach) * air + approach * rock
            t_out += share * air
        return t_out

    def step(self, dt: float) -> None:
        n = len(self.node_ua)
        for i in range(n):
            self.t_node.end[i] = self.t_node.mean[i] = self.rested[i]
        down, up = self.charge.capacity_rate, self.discharge.capacity_rate
        hot, cold = self.charge.t_in, self.discharge.t_in
        self.heat = 0.0
        if down > up:
            leaving = self.blow(hot, down - up, self.charge.cp, True, dt)
            self.heat = (down - up) * (hot - leaving)
            top, bottom = hot, leaving + (cold - leaving) * up / down
        elif up > down:
            leaving = self.blow(cold, up - down, self.discharge.cp, False, dt)
            self.heat = (up - down) * (cold - leaving)
            top, bottom = leaving + (hot - leaving) * down / up, cold
        elif up > 0:
            top, bottom = hot, cold
        else:
            top, bottom = self.rested[0], self.rested[n - 1]
        self.charge.t_out, self.discharge.t_out = bottom, top

    @stage
    def read_out(self) -> None:
        end, mean, n = self.t_node.end, self.t_node.mean, len(self.node_ua)
        self.temperature.end, self.temperature.mean = end.sum() / n, mean.sum() / n
        self.t_top.end, self.t_top.mean = end[0], mean[0]
        self.t_bottom.end, self.t_bottom.mean = end[n - 1], mean[n - 1]

    def stored(self) -> float:
        return self.node_capacity * self.t_node.value.sum()
