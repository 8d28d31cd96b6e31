import math

import numpy as np

from sundeck.engine import (
    Array,
    Component,
    Input,
    Internal,
    Output,
    Parameter,
    Passage,
    State,
    StateArray,
    ValidRange,
    growth,
)

PLUGS = 25


def kept(decay: float, first: float, last: float) -> float:
    """The share of its excess temperature that fluid keeps, if it stays for times between the first and the last."""
    return math.exp(-decay * first) * growth(-decay * (last - first))[0]


def merge_closest(masses: Array, temperatures: Array) -> None:
    """Free the first place, by mixing the two neighbours whose mixing changes least."""
    best, least = 0, math.inf
    for i in range(len(masses) - 1):
        both = masses[i] + masses[i + 1]
        harm = masses[i] * masses[i + 1] / both * (temperatures[i] - temperatures[i + 1]) ** 2 if both > 0 else 0.0
        if harm <= least:
            best, least = i, harm
    both = masses[best] + masses[best + 1]
    if both > 0:
        temperatures[best + 1] += masses[best] / both * (temperatures[best] - temperatures[best + 1])
    masses[best + 1] = both
    for i in range(best, 0, -1):
        masses[i], temperatures[i] = masses[i - 1], temperatures[i - 1]


class PlugFlowPipe(Component):
    """A pipe that holds fluid: what enters pushes the rest along unmixed, and all of it cools, with or without flow."""

    citation = "Plug flow, with each plug cooling exponentially for as long as it is in the pipe"

    diameter = Parameter("m", above=0, help="Inside")
    length = Parameter("m", above=0, help="Of the pipe")
    u = Parameter("W/(m2*K)", minimum=0, help="Loss coefficient, by the inner surface")
    t_initial = Parameter("degC", default=20, help="At the start")
    t_around = Input("degC", default="weather.t_air", help="Of the surroundings")
    fluid = Passage("Through the pipe")
    plug_mass = StateArray("kg", help="Of each plug, from the inlet")
    t_plug = StateArray("degC", help="Of each plug, from the inlet")
    temperature = State("degC", initial="t_initial", help="Mean of the fluid in it")
    loss = Output("W", energy="out", help="To the surroundings")
    heat = Output("W", help="Brought in by the flow, less what it takes out")
    gained = Output("J", help="Stored since the start, by the end of the step")
    liquid = ValidRange("temperature", help="That of its fluid, which stays in it with no flow")
    mass = Internal()
    decay = Internal("Rate at which an excess temperature fades")

    def prepare(self) -> None:
        self.liquid = self.fluid.limits
        self.mass = self.fluid.density * self.length * math.pi * self.diameter**2 / 4
        self.decay = self.u * math.pi * self.diameter * self.length / (self.mass * self.fluid.cp)
        self.plug_mass.value, self.t_plug.value = np.full(PLUGS, self.mass / PLUGS), np.full(PLUGS, self.t_initial)

    def step(self, dt: float) -> None:
        flow, around, masses, plugs = max(self.fluid.flow, 0.0), self.t_around, self.plug_mass.end, self.t_plug.end
        moved, whole_step = flow * dt, math.exp(-self.decay * dt)
        gone = excess_out = standing = 0.0
        for i in range(PLUGS):
            mass, excess = self.plug_mass.value[i], self.t_plug.value[i] - around
            masses[i], plugs[i] = mass, around + excess * whole_step
            standing = excess if mass > 1e-9 * self.mass else standing
        for i in range(PLUGS - 1, -1, -1):
            leaving = min(masses[i], moved - gone)
            if leaving > 0:
                share = kept(self.decay, gone / flow, (gone + leaving) / flow)
                excess_out += leaving * share * (self.t_plug.value[i] - around)
                masses[i] -= leaving
                gone += leaving
        if gone > 0:
            entering, stay = self.fluid.t_in - around, gone / flow
            excess_out += (moved - gone) * entering * math.exp(-self.decay * stay)
            merge_closest(masses, plugs)
            masses[0], plugs[0] = gone, around + entering * kept(self.decay, 0.0, stay)
        self.fluid.t_out = around + (excess_out / moved if gone > 0 else standing * kept(self.decay, 0.0, dt))

        held = 0.0
        for i in range(PLUGS):
            held += masses[i] * plugs[i]
            self.plug_mass.mean[i], self.t_plug.mean[i] = masses[i], plugs[i]
        capacity, self.temperature.end = self.mass * self.fluid.cp, held / self.mass
        self.heat = self.fluid.capacity_rate * (self.fluid.t_in - self.fluid.t_out)
        self.loss = self.heat - capacity * (self.temperature.end - self.temperature.value) / dt
        self.gained = capacity * (self.temperature.end - self.t_initial)

    def stored(self) -> float:
        return self.fluid.cp * float(self.plug_mass.value @ self.t_plug.value)
