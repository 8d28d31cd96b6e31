import math

from sundeck.components.stores._tank_nodes import advance
from sundeck.components.stores._tank_parts import Heater, node_at
from sundeck.components.stores._tank_rows import NOW
from sundeck.components.stores.tank import Tank
from sundeck.engine import Flag, Input, Internal, Output, Parameter, Parts, Switch, clip, trip

CLOSE = 1e-7  # K, to which an element meets its set point
ROUNDS = 40


class Element(Heater):
    """An immersion heater with a thermostat of its own."""

    capacity = Parameter("W", minimum=0, help="The most heat that it gives")
    t_set = Input("degC", help="It stops when its thermostat reaches this")
    band = Parameter("K", default=5, minimum=0, help="It starts this far below the set point")
    sensor_height = Parameter("", default=math.nan, minimum=0, maximum=1, help="Of its thermostat, if not its own")
    enable = Input("", default=1, help="Multiplies its capacity, as for a timer")
    calling = Switch("Closed while its thermostat asks for heat")
    power = Output("W", energy="in", help="Heat put in")
    probe = Internal("Node of the thermostat")
    t_unheated = Internal("Where the thermostat would end the step without it")
    reaches = Internal("1 if it ends the step at rest")
    resting = Internal("1 if it began the step at rest")


class WaterHeater(Tank):
    """A `tank` whose heaters have thermostats, and which vents what would make it boil.

    A heater never overshoots: in a step that is too long for its full power, it gives just what meets its set point.
    """

    heaters = Parts(Element, ordered=True, help="Immersion heaters; the first that is listed has priority")
    one_at_a_time = Flag(help="Whether a heater waits for those before it")
    t_boiling = Parameter("degC", default=100, help="No node ends a step above this")
    electricity = Output("W", help="Used by all the heaters")
    vented = Output("W", energy="out", help="Let go as steam")
    gained = Output("J", help="Stored since the start, by the end of the step")
    at_start = Internal()

    def prepare(self) -> None:
        super().prepare()
        self.at_start = self.stored()
        for heater in self.heaters:
            height = heater.height if math.isnan(heater.sensor_height) else heater.sensor_height
            heater.probe, heater.resting = node_at(height, self.shares.tolist()), 1.0

    def excess(self, heater: Element, power: float, dt: float) -> float:
        """By how much a thermostat ends the step above its set point, with this power."""
        heater.power = power
        advance(self, dt)
        return self.work[NOW, int(heater.probe)] - heater.t_set

    def heat(self, heater: Element, most: float, dt: float) -> None:
        """Find the power by false position. It bends where warm water rises into the thermostat's node."""
        low, high, under, over = 0.0, most, heater.t_unheated - heater.t_set, self.excess(heater, most, dt)
        heater.reaches = 1.0 if over >= 0 else 0.0
        found, side = max(over, 0.0), 0
        for _ in range(ROUNDS):
            if abs(found) < CLOSE:
                break
            found = self.excess(heater, low + (high - low) * under / (under - over), dt)
            if found > 0:
                high, over, under, side = heater.power, found, under / 2 if side > 0 else under, 1
            else:
                low, under, over, side = heater.power, found, over / 2 if side < 0 else over, -1

    def step(self, dt: float) -> None:
        for heater in self.heaters:
            heater.power = 0.0
        advance(self, dt)
        free, electricity = 1.0, 0.0
        for heater in self.heaters:
            heater.t_unheated = self.work[NOW, int(heater.probe)]
            full = heater.capacity * clip(heater.enable, 0.0, 1.0)
            asks = heater.calling.duty > 0 and heater.t_unheated < heater.t_set - CLOSE
            heater.reaches = 0.0 if asks else 1.0
            if asks and full * free > 0:
                self.heat(heater, full * free * heater.calling.duty, dt)
                free -= heater.power / full if self.one_at_a_time else 0.0
            electricity += heater.power
        vented = held = 0.0
        for i in range(len(self.node_ua)):
            vented += self.capacity * self.shares[i] * max(self.work[NOW, i] - self.t_boiling, 0.0)
            self.work[NOW, i] = min(self.work[NOW, i], self.t_boiling)
            held += self.capacity * self.shares[i] * self.work[NOW, i]
        self.electricity, self.vented, self.gained = electricity, vented / dt, held - self.at_start

    def watch(self) -> None:
        for heater in self.heaters:
            trip(heater.calling, heater.t_set - heater.t_unheated, heater.band, heater.band * heater.resting)

    def commit(self) -> None:
        for heater in self.heaters:
            heater.resting = heater.reaches
