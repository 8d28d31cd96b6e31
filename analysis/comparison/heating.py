"""The loads of a deck and the plant that meets them, and what the detailed run says of each."""

from typing import Any

import numpy as np

from sundeck.analysis.comparison.probes import Readings
from sundeck.analysis.comparison.system import System, Unfit
from sundeck.analysis.methods import HotWater
from sundeck.analysis.methods import House as BinHouse
from sundeck.analysis.methods.estimate import DAYS, SECONDS, WATER_CP, ratio
from sundeck.components.buildings.degree_hour_house import DegreeHourHouse
from sundeck.components.buildings.floor_heating import FloorHeating
from sundeck.components.buildings.house import House
from sundeck.components.buildings.radiator import Radiator
from sundeck.components.controls.thermostat import Thermostat
from sundeck.components.hydronics.load_exchanger import LoadExchanger
from sundeck.components.loads.draw import Draw
from sundeck.components.plant._burner import Burner
from sundeck.components.plant._compressor import Compressor
from sundeck.components.plant.air_conditioner import AirConditioner
from sundeck.components.plant.heater import Heater
from sundeck.components.plant.rankine_heat_pump import RankineHeatPump
from sundeck.components.stores.tank import Tank
from sundeck.engine import Component
from sundeck.weather.air import AIR_CP
from sundeck.weather.arrays import Floats

EMITTERS = (LoadExchanger, Radiator, FloorHeating)
HEATERS = (Heater, Burner)
HEAT_PUMPS = (Compressor, RankineHeatPump)
NO_HOUSE = (np.zeros(12), np.full(12, 20.0), np.zeros(12))  # for [methods] to fill in


class Heating:
    """`emitters` pass heat from a circuit to the rooms, as does a house that has air blown through it.

    `heaters` are in a circuit or a tank. A heater outside any gives what is left of the load, and needs no counting.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.taps = system.of(Draw)
        self.heat_pumps: list[Any] = [one for one in system.of(*HEAT_PUMPS) if not isinstance(one, AirConditioner)]
        self.heaters: list[Any] = [one for one in system.of(*HEATERS) if system.network(one, "fluid")]
        self.heaters += [tank for tank in system.of(Tank) if tank.heaters]
        self.emitters: list[Any] = [*system.of(*EMITTERS), *(one for one in system.of(House) if one.air.connected)]
        houses: list[Any] = system.of(DegreeHourHouse, House)
        # A deck may hold a second building that nothing heats, to measure savings against.
        self.houses = [house for house in houses if self._is_served(house)] or houses

    def _is_served(self, house: Component) -> bool:
        blown = isinstance(house, House) and house.air.connected
        return blown or bool(self.system.readers(house, "heating_load") or self._feeders(house))

    def _feeders(self, house: Component) -> list[Component]:
        """The plant and emitters whose heat is wired into a house."""
        wired = {one.name: one for one, output in self.system.sources(house, "heat") if output in ("heat", "room_heat")}
        return self.system.of(*EMITTERS, *HEATERS, *HEAT_PUMPS, among=wired.values())

    def heats_tap_water(self, heater: Component) -> bool:
        """Whether it is on the way to a tap."""
        on_the_way = [self.system.along(self.system.network(tap, "water")) for tap in self.taps]
        return any(heater in components for components in on_the_way)

    def has_backup(self, store: Component) -> bool:
        """Whether it has a heater, or is in a circuit with one that serves no tap or emitter on the way."""
        system, users = self.system, [*self.taps, *self.emitters]
        heaters = [*self.heaters, *filter(in_circuit, self.heat_pumps)]
        circuits = (system.along(system.network(one, "load") or system.network(one, "fluid")) for one in heaters)
        return store in self.heaters or any(
            store in along and not any(one in along for one in users) for along in circuits
        )

    def space_load(self, readings: Readings) -> Floats:
        """J. With no house, it is what the emitters are asked for, as in a process."""
        if not self.houses:
            return readings.energy(self.emitters, "demand") + readings.energy(
                [one for one in self.emitters if not readings.has(one, "demand")], "heat"
            )
        feeders = [one for house in self.houses for one in self._feeders(house)]
        own = readings.energy(self.houses, "heating_load") + readings.energy(self.houses, "blown")
        return own + readings.energy(feeders, "heat")

    def heater_heat(self, readings: Readings, heaters: list[Any]) -> Floats:
        elements = [element for tank in self.system.of(Tank, among=heaters) for element in tank.heaters]
        return readings.energy(heaters, "heat") + readings.energy(elements, "power")

    def space_backup(self, readings: Readings) -> Floats:
        """J for the rooms from neither the sun nor a heat pump, with any load that goes unmet."""
        direct = [one for one in self.heat_pumps if not in_circuit(one)]
        given = readings.energy([*self.emitters, *direct], "heat") + readings.energy(self.emitters, "blown")
        heaters = [one for one in self.heaters if not self.heats_tap_water(one)]
        return self.space_load(readings) - given + self.heater_heat(readings, heaters)

    def water_backup(self, readings: Readings, among: list[Component] | None = None) -> Floats:
        """The same for the hot water, or for the part of it that is `among` some components."""
        taps = [one for one in self.taps if among is None or one in among]
        heaters = [one for one in self.heaters if self.heats_tap_water(one) and (among is None or one in among)]
        return readings.energy(taps, "shortfall") + self.heater_heat(readings, heaters)

    def work(self, readings: Readings) -> Floats:
        """J of electricity for the heat pumps' heating."""
        return readings.energy(self.heat_pumps, "electricity") - readings.energy(self.heat_pumps, "cooling_electricity")

    def hot_water(self, readings: Readings, taps: list[Draw]) -> HotWater:
        """One draw that has the load of all these."""
        loads = [readings.energy([tap], "load") for tap in taps]
        shares = [load.sum() + 1e-9 for load in loads]
        t_cold = np.average([readings.mean(tap, "t_cold") for tap in taps], axis=0, weights=shares)
        t_set = float(np.average([readings.mean(tap, "temperature").mean() for tap in taps], weights=shares))
        t_cold = np.minimum(t_cold, t_set)
        return HotWater(ratio(np.sum(loads, axis=0), DAYS * WATER_CP * (t_set - t_cold)), t_set, t_cold)

    def require_house(self) -> None:
        if not self.houses and "ua" not in self.system.given:
            raise Unfit("it heats no house")

    def house(self, readings: Readings) -> BinHouse:
        """All the houses as one straight line of load against outdoor temperature, for each month."""
        self.require_house()
        lines = np.array([self._line(readings, house) for house in self.houses] or [NO_HOUSE])
        ua, given = lines[:, 0].sum(axis=0), self.system.given
        t_room = np.average(lines[:, 1], axis=0, weights=lines[:, 0] + 1e-9)
        gains = np.maximum(lines[:, 2].sum(axis=0), 0)
        return BinHouse(given.get("ua", ua), given.get("t_room", t_room), given.get("gains", gains))

    def _line(self, readings: Readings, house: DegreeHourHouse | House) -> tuple[Floats, Floats, Floats]:
        """UA, the room's temperature and the gains."""

        def mean(name: str) -> Floats:
            return readings.mean(house, name)

        if isinstance(house, DegreeHourHouse):
            return house.ua * mean("factor"), mean("t_set"), mean("gains") * mean("factor")
        self.system.note(f'"{house.name}" is taken to hold no heat, with its gains spread evenly over each month')
        air = mean("infiltration") + mean("ventilation") * (1 - mean("heat_recovery"))
        # What else is wired into it, such as a wall, is a further conductance if it takes heat, and a gain if not.
        wired = mean("heat") - readings.energy(self._feeders(house), "heat") / SECONDS
        ua = house.fabric + AIR_CP * air + np.maximum(-wired, 0) / np.maximum(mean("temperature") - mean("t_air"), 1.0)
        return ua, self._set_point(readings, house), mean("gains") + mean("solar_gain") + np.maximum(wired, 0)

    def _set_point(self, readings: Readings, house: House) -> Floats:
        if readings.has(house, "t_heating"):
            return readings.mean(house, "t_heating")
        thermostats = self.system.of(Thermostat, among=self.system.readers(house, "temperature"))
        fixed = [one.t_heating for one in thermostats if np.isfinite(one.t_heating)]
        return np.full(12, max(fixed) if fixed else readings.mean(house, "temperature").min())


def in_circuit(heat_pump: Component) -> bool:
    """Whether it heats a stream, and not the rooms themselves."""
    return isinstance(heat_pump, Compressor) and heat_pump.load.connected


def load_in_words(rooms: bool, water: bool) -> str:
    return " and ".join(["space heating"] * rooms + ["hot water"] * water)
