import math
from itertools import pairwise

import numpy as np

from sundeck.components.stores._tank_nodes import advance, route
from sundeck.components.stores._tank_parts import Coil, Heater, Port, Sensor, node_at
from sundeck.components.stores._tank_rows import (
    BETWEEN,
    BOTTOM_UA,
    MEAN,
    NOW,
    POOLS,
    TOP_UA,
    UA,
    mix_inversions,
    new_row,
    new_work,
)
from sundeck.engine import (
    Component,
    Count,
    Input,
    Internal,
    InternalArray,
    Limits,
    Output,
    Parameter,
    ParameterError,
    Parts,
    State,
    StateArray,
    Table,
    ValidRange,
    stage,
)

SMALLEST = 1e-3  # m3: a tank of no volume is taken as this much, mixed
WATER = (4190.0, 1000.0)
WATER_LIMITS = Limits(0.0, 100.0, "water")


class Tank(Component):
    """An upright tank of nodes: mixed with one, stratified with more. Inversions mix at once.

    It has the ports `source` (in at the top, out at the bottom) and `load` (the other way), and takes any more ports,
    coils, heaters and sensors. Each node gains heat from the fluid that flows into it, by conduction from its
    neighbours, and from coils and heaters, and loses it through the shell. docs/tank.md has the equations.
    """

    citation = "Kleinbach, Beckman and Klein (1993), Performance study of one-dimensional models for stratified tanks"

    volume = Parameter("m3", minimum=0, help="Of the fluid; 0 is taken as one litre, mixed")
    nodes = Count(default=1, minimum=1, maximum=500, help="Layers, each well mixed")
    layers = Table(default=(), above=0, help="Relative heights of the nodes from the top; equal if left out")
    height = Parameter("m", default=math.nan, above=0, help="Twice the diameter if left out")
    u = Parameter("W/(m2*K)", default=0.8, minimum=0, help="Loss coefficient of the shell")
    u_top = Parameter("W/(m2*K)", default=math.nan, minimum=0, help="Of the top, if it differs")
    u_bottom = Parameter("W/(m2*K)", default=math.nan, minimum=0, help="Of the bottom, if it differs")
    ua = Parameter("W/K", default=math.nan, minimum=0, help="The whole loss per kelvin, shared by area, in place of u")
    conductivity = Parameter("W/(m*K)", default=0.6, minimum=0, help="Between the nodes, the wall's share included")
    cp = Parameter(
        "J/(kg*K)", default=math.nan, above=0, help="For a tank with no port in a circuit; water's if left out"
    )
    density = Parameter("kg/m3", default=math.nan, above=0, help="That of the ports' fluid, or water's, if left out")
    t_initial = Parameter("degC", default=20, help="At the start")
    t_initial_nodes = Table("degC", default=(), help="Of each node from the top, in place of t_initial")
    t_around = Input("degC", default=20, help="Of the surroundings")
    t_above = Input("degC", default=math.nan, help="Above the top, if it differs")
    t_below = Input("degC", default=math.nan, help="Below the bottom, if it differs")
    ports = Parts(
        Port,
        default={"source": {"inlet": 1, "outlet": 0}, "load": {"inlet": 0, "outlet": 1}},
        help="Connections to its own fluid",
    )
    coils = Parts(Coil, help="Immersed heat exchangers")
    heaters = Parts(Heater, help="Immersion heaters")
    sensors = Parts(Sensor, help="Thermometers")

    t_node = StateArray("degC", help="Of each node, from the top")
    temperature = State("degC", help="Mean of the nodes")
    t_top = State("degC", help="Of the top node")
    t_bottom = State("degC", help="Of the bottom node")
    loss = Output("W", energy="out", help="To the surroundings")
    top_loss = Output("W", help="The part of it through the top")
    bottom_loss = Output("W", help="The part of it through the bottom")

    liquid = ValidRange("t_top", "t_bottom", help="That of its fluid")
    capacity = Internal("Of the whole tank")
    shares = InternalArray("Of the volume, in each node")
    node_ua = InternalArray("Of each node, with the top or bottom")
    per_least_capacity = Internal("One over the heat capacity of the smallest node")
    still_conductance = Internal("The largest conductance of a node with no flow")
    top_ua = Internal()
    bottom_ua = Internal()
    top_excess = Internal("Of the surroundings above, over those at the side")
    bottom_excess = Internal()
    has_stratified_port = Internal("1 if any port is stratified")
    work = InternalArray(ndim=2)
    pools = InternalArray()

    def prepare(self) -> None:
        n = self.nodes if self.volume > 0 else 1
        volume = self.volume or SMALLEST
        cp, density = self._fluid()
        self.liquid = self._limits(cp)
        if len(self.layers) not in (0, self.nodes):
            raise ParameterError("layers", f"needs {self.nodes} values, one for each node")
        layers = self.layers[:n].tolist() or [1.0] * n
        shares = [layer / sum(layers) for layer in layers]
        self.capacity = volume * density * cp
        self.shares = np.array(shares)
        self.per_least_capacity = 1 / (self.capacity * min(shares))
        self._shape(volume, shares)
        self.has_stratified_port = any(port.stratified for port in self.ports)

        if len(self.t_initial_nodes) not in (0, self.nodes):
            raise ParameterError("t_initial_nodes", f"needs {self.nodes} values, one for each node")
        start = self.t_node.value = np.array(self.t_initial_nodes[:n].tolist() or [self.t_initial] * n)
        mix_inversions(start, self.shares, n)
        self.temperature.value, self.t_top.value, self.t_bottom.value = float(start @ self.shares), start[0], start[-1]
        pairs: list[Port | Coil] = [*self.ports, *self.coils]
        for pair in pairs:
            pair.first, pair.last = node_at(pair.inlet, shares), node_at(pair.outlet, shares)
        for port in self.ports:
            port.inflow, port.downflow = new_row(n), new_row(n)
            route(port, n, port.first)
        for heater in self.heaters:
            heater.node = node_at(heater.height, shares)
            heater.heated = new_row(n)
            heater.heated[int(heater.node)] = 1.0
        for sensor in self.sensors:
            sensor.node = node_at(sensor.height, shares)
            sensor.temperature.value = start[int(sensor.node)]

    def _fluid(self) -> tuple[float, float]:
        streams = [port.fluid for port in self.ports if port.fluid.connected]
        cp, density = (streams[0].cp, streams[0].density) if streams else WATER
        if any(not math.isclose(stream.cp, cp) for stream in streams):
            raise ParameterError("ports", "are in circuits of different fluids, which would mix; put one on a coil")
        if streams and abs(self.cp - cp) > 1e-6:
            raise ParameterError("cp", "differs from that of the fluid in its ports; leave it out")
        return cp if math.isnan(self.cp) else self.cp, density if math.isnan(self.density) else self.density

    def _limits(self, cp: float) -> Limits:
        own = WATER_LIMITS if math.isclose(cp, WATER[0], rel_tol=0.01) else Limits()
        return next((port.fluid.limits for port in self.ports if port.fluid.connected), own)

    def _shape(self, volume: float, shares: list[float]) -> None:
        height = (16 * volume / math.pi) ** (1 / 3) if math.isnan(self.height) else self.height
        end = volume / height
        side = 2 * math.sqrt(math.pi * end) * height
        u = self.u if math.isnan(self.ua) else self.ua / (side + 2 * end)
        self.top_ua, self.bottom_ua = (end * (u if math.isnan(own) else own) for own in (self.u_top, self.u_bottom))
        self.node_ua = u * side * self.shares
        self.node_ua[0] += self.top_ua
        self.node_ua[-1] += self.bottom_ua
        between = [self.conductivity * end / (0.5 * height * (upper + lower)) for upper, lower in pairwise(shares)]
        n, work = len(shares), new_work(self.shares, self.capacity)
        work[UA, :n], work[BETWEEN, : n - 1] = self.node_ua, between
        work[TOP_UA, 0], work[BOTTOM_UA, n - 1] = self.top_ua, self.bottom_ua
        self.work, self.pools = work, new_row(POOLS)
        self.still_conductance = max(self.node_ua.tolist()) + 2 * max(between, default=0.0)

    step = advance

    @stage
    def read_out(self) -> None:
        end, mean, n = self.t_node.end, self.t_node.mean, len(self.node_ua)
        end_sum = mean_sum = loss = 0.0
        for i in range(n):
            end[i], mean[i] = self.work[NOW, i], self.work[MEAN, i]
            end_sum += self.shares[i] * end[i]
            mean_sum += self.shares[i] * mean[i]
            loss += self.node_ua[i] * (mean[i] - self.t_around)
        self.temperature.end, self.temperature.mean = end_sum, mean_sum
        self.t_top.end, self.t_top.mean = end[0], mean[0]
        self.t_bottom.end, self.t_bottom.mean = end[n - 1], mean[n - 1]
        for sensor in self.sensors:
            sensor.temperature.end, sensor.temperature.mean = end[int(sensor.node)], mean[int(sensor.node)]
        self.loss = loss - self.top_ua * self.top_excess - self.bottom_ua * self.bottom_excess
        self.top_loss = self.top_ua * (mean[0] - self.t_around - self.top_excess)
        self.bottom_loss = self.bottom_ua * (mean[n - 1] - self.t_around - self.bottom_excess)

    @stage
    def count_heat(self) -> None:
        for port in self.ports:
            port.heat = port.fluid.capacity_rate * (port.fluid.t_in - port.fluid.t_out)
        for coil in self.coils:
            coil.heat = coil.fluid.capacity_rate * (coil.fluid.t_in - coil.fluid.t_out)

    def stored(self) -> float:
        return self.capacity * float(self.t_node.value @ self.shares)
