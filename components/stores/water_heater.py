import math

from sundeck.components.stores._tank_nodes import advance
from sundeck.components.stores._tank_parts import Heater, node_at
from sundeck.components.stores._tank_rows import NOW
from sundeck.components.stores.tank import Tank
from sundeck.engine import Flag, Input, Internal, Output, Parameter, Parts, State, Switch, clip, trip

CLOSE = 1e-7  # K, to which an element meets its set point
ROUNDS = 40


class Element(Heater):
    """An immersion heater with a thermostat of its own."""

    capacity = Parameter("W", minimum=0, help="The most heat that it gives")
    t_set = Input("degC", help="It stops when its thermostat reaches this")
    band = Parameter("K", default=5, minimum=0, help="It starts this far below the set point")
    sensor_height = Parameter("", default=math.nan, minimum=0, maximum=1, help="Of its thermostat, if not its own")
    enable = Input("", default=1, cut_to=(0, 1), help="Multiplies its capacity, as for a timer")
    calling = Switch("Closed while its thermostat asks for heat")
    power = Output("W", energy="in", help="Heat put in")
    running = Output("", is_duty=True, help="Share of the time that it is on")
    t_sensed = State("degC", help="What its thermostat goes by")
    probe = Internal("Node of the thermostat")
    is_held = Internal("1 if the deck holds its switches for whole steps")
    reaches = Internal("1 if it ends the step at rest")
    resting = Internal("1 if it began the step at rest")


class WaterHeater(Tank):
    """A `tank` whose heaters have thermostats, and which vents what would make it boil.

    A heater is either on or off, and the solver finds when it switches. It never overshoots: where switches are held
    for whole steps, it gives just what meets its set point.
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
        self.liquid = self.liquid._replace(high=max(self.liquid.high, self.t_boiling))
        for heater in self.heaters:
            height = heater.height if math.isnan(heater.sensor_height) else heater.sensor_height
            heater.probe, heater.resting = node_at(height, self.shares.tolist()), 1.0
            heater.t_sensed.value, heater.is_held = self.t_node.value[int(heater.probe)], heater.calling.is_held

    def excess(self, heater: Element, power: float, dt: float) -> float:
        """By how much a thermostat ends the step above its set point, with this power."""
        heater.power = power
        advance(self, dt)
        return self.work[NOW, int(heater.probe)] - heater.t_set

    def heat(self, heater: Element, most: float, under: float, dt: float) -> float:
        """Find the power by false position, from the excess `under` with none. Gives the excess at the `most`."""
        low, high = 0.0, most
        over = at_most = self.excess(heater, most, dt)
        found, side = max(over, 0.0), 0
        for _ in range(ROUNDS):
            if abs(found) < CLOSE:
                break
            found = self.excess(heater, low + (high - low) * under / (under - over), dt)
            if found > 0:
                high, over, under, side = heater.power, found, under / 2 if side > 0 else under, 1
            else:
                low, under, over, side = heater.power, found, over / 2 if side < 0 else over, -1
        return at_most

    def step(self, dt: float) -> None:
        for heater in self.heaters:
            heater.power = 0.0
        advance(self, dt)
        free, electricity = 1.0, 0.0
        for heater in self.heaters:
            t_unheated = t_heated = self.work[NOW, int(heater.probe)]
            full = heater.capacity * clip(heater.enable, 0.0, 1.0)
            asks = heater.calling.duty > 0 and t_unheated < heater.t_set - CLOSE
            heater.reaches = 0.0 if asks else 1.0
            if asks and full * free > 0:
                t_heated = heater.t_set + self.heat(
                    heater, full * free * heater.calling.duty, t_unheated - heater.t_set, dt
                )
                heater.reaches = 1.0 if t_heated >= heater.t_set else 0.0
                free -= heater.power / full if self.one_at_a_time else 0.0
            electricity += heater.power
            heater.running = heater.power / full if full > 0 else 0.0
            # To locate the stop, the solver must see the set point passed. A held switch must stay closed instead.
            heater.t_sensed.end = heater.t_sensed.mean = t_unheated if heater.is_held else t_heated
        vented = held = 0.0
        for i in range(len(self.node_ua)):
            vented += self.capacity * self.shares[i] * max(self.work[NOW, i] - self.t_boiling, 0.0)
            self.work[NOW, i] = min(self.work[NOW, i], self.t_boiling)
            held += self.capacity * self.shares[i] * self.work[NOW, i]
        self.electricity, self.vented, self.gained = electricity, vented / dt, held - self.at_start

    def watch(self) -> None:
        for heater in self.heaters:
            off = heater.band * heater.resting if heater.is_held else CLOSE
            trip(heater.calling, heater.t_set - heater.t_sensed.mean, heater.band, off)

    def commit(self) -> None:
        for heater in self.heaters:
            heater.resting = heater.reaches
