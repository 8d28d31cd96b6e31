"""What can be fitted to a tank. Heights are shares of the tank's: 0 at the bottom and 1 at the top."""

from collections.abc import Sequence
from itertools import accumulate

from sundeck.engine import Flag, Input, Internal, InternalArray, Output, Parameter, Part, Passage, State


def node_at(height: float, shares: Sequence[float]) -> int:
    """Counted from 0 at the top, among nodes of these shares. A height on a boundary belongs to the node below it."""
    return sum(depth <= 1 - height + 1e-9 for depth in accumulate(shares[:-1]))


class Port(Part):
    """A pair of connections through which the tank's own fluid enters and leaves."""

    inlet = Parameter("", minimum=0, maximum=1, help="Height at which the fluid enters")
    outlet = Parameter("", minimum=0, maximum=1, help="Height at which it leaves")
    stratified = Flag(help="Whether the fluid finds the level of its own temperature, in place of the inlet's")
    fluid = Passage("Through the tank", fluid="liquid", optional=True)
    heat = Output("W", help="Brought into the tank")
    first = Internal("Node of the inlet")
    last = Internal("Node of the outlet")
    inflow = InternalArray("The share of its flow that enters each node")
    downflow = InternalArray("The share that sinks through the bottom of each node")


class Coil(Part):
    """An immersed heat exchanger, which passes evenly through the nodes between its ends."""

    inlet = Parameter("", minimum=0, maximum=1, help="Height at which its fluid enters")
    outlet = Parameter("", minimum=0, maximum=1, help="Height at which it leaves")
    ua = Input("W/K", minimum=0, help="Conductance between its fluid and the tank's")
    fluid = Passage("Through the coil", fluid="liquid")
    heat = Output("W", help="Given to the tank")
    first = Internal("Node of the inlet")
    last = Internal("Node of the outlet")
    effectiveness = Internal("Of its length in one node")


class Heater(Part):
    """An immersion heater. Wire a thermostat into its power."""

    height = Parameter("", minimum=0, maximum=1, help="Where it heats")
    power = Input("W", energy="in", help="Heat put in, such as 3 kW * thermostat.signal")
    node = Internal()
    heated = InternalArray("1 at that node")


class Sensor(Part):
    """A thermometer."""

    height = Parameter("", minimum=0, maximum=1, help="Where it reads")
    temperature = State("degC", help="Of the node that it is in")
    node = Internal()
