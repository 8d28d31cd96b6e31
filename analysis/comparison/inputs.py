"""All that a method may take from a deck and its weather."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from sundeck.analysis.comparison.balance import other_losses
from sundeck.analysis.comparison.climate import Climate
from sundeck.analysis.comparison.heat_pumps import AirSource
from sundeck.analysis.comparison.heating import Heating, in_circuit
from sundeck.analysis.comparison.probes import Readings
from sundeck.analysis.comparison.solar import ROCK_CAPACITY, Solar
from sundeck.analysis.comparison.system import Unfit
from sundeck.analysis.methods import (
    AirSystem,
    Bins,
    ClosedLoopSystem,
    Collector,
    HeatPump,
    HotWater,
    House,
    LiquidSystem,
    Radiation,
    WaterHeater,
)
from sundeck.analysis.methods.estimate import SECONDS, WATER_CAPACITY, ratio
from sundeck.weather.arrays import Floats


class Inputs:
    """What a method of your own is given. All is SI; monthly figures are arrays of twelve, and energies J a month.

    Each is worked out when it is first read, and reading one that the deck lacks refuses the deck, with the reason.
    `constants` has the deck's variables and parameters, and `components` its components, by name.
    """

    def __init__(self, readings: Readings) -> None:
        system = readings.system
        self.system, self.readings = system, readings
        self.heating, self.climate = Heating(system), Climate(system)
        self.weather, self.components = self.climate.weather, system.components
        self.constants = {name: quantity.value for name, quantity in system.case.constants.items()}

    @cached_property
    def solar(self) -> Solar:
        return Solar(self.system, self.heating)

    @property
    def t_air(self) -> Floats:
        return self.climate.t_air

    @property
    def horizontal(self) -> Floats:
        """J/m²."""
        return self.climate.horizontal

    @property
    def bins(self) -> Bins:
        return self.climate.bins

    @cached_property
    def space_load(self) -> Floats:
        return self.heating.space_load(self.readings)

    @cached_property
    def load(self) -> Floats:
        """Space heating and hot water."""
        if "load" in self.system.given:
            return self.readings.named_energy("load")
        return self.space_load + self.readings.energy(self.heating.taps, "load")

    @cached_property
    def hot_water(self) -> HotWater:
        if not self.heating.taps:
            raise Unfit("it draws no hot water")
        return self.heating.hot_water(self.readings, self.heating.taps)

    @cached_property
    def house(self) -> House:
        return self.heating.house(self.readings)

    @cached_property
    def losses(self) -> Floats:
        """What pipes and backup tanks lose on the way to `load`, and which a method must therefore supply too."""
        return other_losses(self.heating, self.readings, self.components.values(), self.load)

    def plant_losses(self, load: Floats) -> Floats:
        """The part of `losses` that is in the circuits of the heat pumps and the emitters."""
        piped = self.system.joined([*filter(in_circuit, self.heating.heat_pumps), *self.heating.emitters])
        return other_losses(self.heating, self.readings, piped, load)

    @cached_property
    def heat_pump(self) -> HeatPump:
        return AirSource(self.system, self.heating).table(self.readings, self.bins.t_air)

    @cached_property
    def collector(self) -> Collector:
        """With its flow, its pipes and its exchanger allowed for."""
        return self.solar.collector(self.readings)

    @cached_property
    def incident(self) -> Floats:
        """J/m² on the collectors."""
        return self.solar.incident(self.readings, self.climate)

    @cached_property
    def sun(self) -> Radiation:
        return self.solar.sun(self.readings, self.climate)

    @cached_property
    def solar_system(self) -> LiquidSystem | AirSystem | WaterHeater:
        """As `f_chart` takes it."""
        solar, readings, given = self.solar, self.readings, self.system.given
        if solar.heats_water_alone:
            return self._water_heater()
        load = solar.load(readings) + solar.losses(readings)
        if solar.on_air:
            flow = sum(readings.flow(one, "fluid") / one.fluid.density for one in solar.collectors)
            storage = solar.storage(ROCK_CAPACITY)
            return AirSystem(self.collector, load, storage, given.get("air_flow", flow or None))
        z = given.get("load_exchanger")
        if z is None and (rate := solar.exchanger_rate(readings)) and self.heating.houses:
            z = rate / max(self.house.means()[0], 1e-9)
        z = LiquidSystem.load_exchanger if z is None else z
        return LiquidSystem(self.collector, load, solar.storage(WATER_CAPACITY), z)

    @cached_property
    def closed_loop(self) -> ClosedLoopSystem | WaterHeater:
        """As `phi_f_chart` takes it. Rooms and hot water together are one load, at their mean temperatures."""
        solar, readings = self.solar, self.readings
        if solar.heats_water_alone:
            return self._water_heater()
        load, t_min = solar.load(readings) + solar.losses(readings), solar.t_useful(readings)
        water_load = np.minimum(readings.energy(solar.taps, "load"), load)
        water_share = ratio(water_load, load)
        rise = (1 - water_share) * (load - water_load) / SECONDS / (solar.exchanger_rate(readings) or np.inf)
        if solar.taps:
            water = self.heating.hot_water(readings, solar.taps)
            rise += water_share * (water.t_set - np.asarray(water.t_mains))
            t_min = t_min + water_share * (np.asarray(water.t_mains) - t_min)
        rate = load / SECONDS / np.maximum(rise, 1e-6) + 1e-9
        tank_ua, t_around = self._store_loss()
        return ClosedLoopSystem(self.collector, load, t_min, solar.storage(WATER_CAPACITY), rate, 24, tank_ua, t_around)

    def _store_loss(self) -> tuple[float, float]:
        """UA, and the temperature around."""
        stores = self.solar.stores
        ua = self.system.given.get("tank_ua", sum(float(store.node_ua.sum()) for store in stores))
        return ua, float(self.readings.mean(stores[0], "t_around").mean()) if stores else 20.0

    def _water_heater(self) -> WaterHeater:
        solar, readings = self.solar, self.readings
        water = self.heating.hot_water(readings, solar.taps)
        # [methods] may give another load than the taps' own.
        water = replace(water, daily=ratio(solar.load(readings), water.load) * np.asarray(water.daily))
        standby = solar.losses(readings)
        return WaterHeater(self.collector, water, solar.storage(WATER_CAPACITY), standby, *self._store_loss())
